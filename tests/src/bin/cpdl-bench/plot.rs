//! Cactus plots in SVG: for each set, how many problems each solver answers within a time.

use crate::results::Row;

/// Okabe and Ito's colours, which stay apart for readers with colour blindness.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES: [&str; 3] = ["none", "7 3", "2 2"];
const PANEL: (f64, f64) = (330.0, 270.0);
/// The corner and the size of the axes within a panel.
const CORNER: (f64, f64) = (62.0, 30.0);
const AXES: (f64, f64) = (250.0, 195.0);
const LEGEND: f64 = 34.0;
const SHORTEST: f64 = 0.001;

fn text(x: f64, y: f64, anchor: &str, style: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' {style}>{content}</text>\n")
}

fn stroke(solver: usize) -> String {
    let (colour, dashes) = (COLOURS[solver % COLOURS.len()], DASHES[solver % DASHES.len()]);
    format!("fill='none' stroke='{colour}' stroke-width='2' stroke-dasharray='{dashes}'")
}

pub fn cactus(rows: &[Row], sets: &[&str], solvers: &[&str]) -> String {
    let mut body = String::new();
    let mut x = CORNER.0;
    for (at, solver) in solvers.iter().enumerate() {
        body += &format!("<path d='M{x} 18h26' {}/>\n", stroke(at));
        body += &text(x + 32.0, 22.0, "start", "", solver);
        x += 52.0 + 8.0 * solver.chars().count() as f64;
    }
    let columns = if sets.len() == 4 { 2 } else { sets.len().clamp(1, 3) };
    for (at, set) in sets.iter().enumerate() {
        let (x, y) = (PANEL.0 * (at % columns) as f64, LEGEND + PANEL.1 * (at / columns) as f64);
        let rows: Vec<_> = rows.iter().filter(|row| row.set == *set).collect();
        let place = format!("translate({} {})", x + CORNER.0, y + CORNER.1);
        body += &format!("<g transform='{place}'>\n{}</g>\n", panel(set, &rows, solvers));
    }
    let width = (PANEL.0 * columns as f64).max(x);
    let height = LEGEND + PANEL.1 * sets.len().div_ceil(columns) as f64;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='12' fill='#222'>\n\
         <title>Problems solved within a time</title>\n\
         <rect width='100%' height='100%' fill='#fff'/>\n{body}</svg>\n"
    )
}

fn panel(set: &str, rows: &[&Row], solvers: &[&str]) -> String {
    let (width, height) = AXES;
    let of = |solver: &str| rows.iter().filter(|row| row.solver == solver).collect::<Vec<_>>();
    let total = solvers.iter().map(|solver| of(solver).len()).max().unwrap_or(1);
    let limit = rows.iter().map(|row| row.limit).fold(10.0 * SHORTEST, f64::max);
    let x = |count: usize| width * count as f64 / total as f64;
    let y = |time: f64| height * (limit / time.max(SHORTEST)).ln() / (limit / SHORTEST).ln();

    let mut svg = text(0.0, -10.0, "start", "font-weight='bold'", &format!("{set} ({total})"));
    for time in (-3..7).map(|power| 10_f64.powi(power)).filter(|&time| time <= limit) {
        svg += &format!("<path d='M0 {:.1}h{width}' stroke='#ddd'/>\n", y(time));
        svg += &text(-6.0, y(time) + 4.0, "end", "", &time.to_string());
    }
    let strides = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    let stride = strides.into_iter().find(|stride| total / stride <= 6).unwrap_or(total);
    for count in (0..=total).step_by(stride) {
        svg += &format!("<path d='M{:.1} {height}v4' stroke='#888'/>\n", x(count));
        svg += &text(x(count), height + 17.0, "middle", "", &count.to_string());
    }
    svg += &format!("<rect width='{width}' height='{height}' fill='none' stroke='#888'/>\n");
    svg += &text(width / 2.0, height + 33.0, "middle", "", "problems solved");
    svg += &text(-height / 2.0, -46.0, "middle", "transform='rotate(-90)'", "CPU seconds each");
    for (at, solver) in solvers.iter().enumerate().rev() {
        let mut times: Vec<_> =
            of(solver).iter().filter(|r| r.solved()).map(|r| r.seconds).collect();
        times.sort_by(f64::total_cmp);
        let Some(&last) = times.last() else { continue };
        let points = (1..).zip(&times).map(|(count, &t)| format!("{:.1},{:.1}", x(count), y(t)));
        let points = points.collect::<Vec<_>>().join(" ");
        svg += &format!("<polyline points='{points}' {}/>\n", stroke(at));
        let (x, y, colour) = (x(times.len()), y(last), COLOURS[at % COLOURS.len()]);
        svg += &format!("<circle cx='{x:.1}' cy='{y:.1}' r='3' fill='{colour}'/>\n");
    }
    svg
}
