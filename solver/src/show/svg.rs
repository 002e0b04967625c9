//! A scene as an SVG picture.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::layout::{Extent, Layout, Route};
use super::scene::{Arrow, Border, Frame, Scene};

/// The advance of a 13-pixel monospace font, rounded up.
const CHAR_WIDTH: f64 = 7.9;
const LINE_HEIGHT: f64 = 17.0;
const PADDING: f64 = 9.0;
const MARGIN: f64 = 16.0;
const LOOP_WIDTH: f64 = 30.0;
const LOOP_HEIGHT: f64 = 24.0;
const PORT_SPACING: f64 = 13.0;
const INK: &str = "#1f2933";
const DERIVED_INK: &str = "#b45309";
const DASHES: &str = r#" stroke-dasharray="5 3""#;

impl Scene {
    pub fn svg(&self) -> String {
        let (loops, links): (Vec<&Arrow>, Vec<&Arrow>) =
            self.arrows.iter().partition(|arrow| arrow.from == arrow.to);
        let loops_at =
            |id| loops.iter().copied().filter(|arrow| arrow.from == id).collect::<Vec<_>>();
        let extents: Vec<_> = (self.boxes.iter().enumerate())
            .map(|(id, frame)| box_extent(id, &frame.lines, &loops_at(id), &links))
            .collect();
        let spans = links.iter().map(|arrow| {
            let height = if arrow.label.is_empty() { 0.0 } else { LINE_HEIGHT };
            let label = Extent { left: 0.0, right: width(&arrow.label) + 5.0, height };
            (arrow.from.min(arrow.to), arrow.from.max(arrow.to), label)
        });
        let layout = Layout::new(&extents, &spans.collect::<Vec<_>>());
        let mut canvas = Canvas { body: String::new(), layout: &layout };
        for (id, frame) in self.boxes.iter().enumerate() {
            canvas.frame(id, frame, &loops_at(id));
        }
        links.iter().zip(&layout.routes).for_each(|(arrow, route)| canvas.link(arrow, route));
        canvas.finish(self.title, &self.caption)
    }
}

fn width(text: &str) -> f64 {
    text.width() as f64 * CHAR_WIDTH
}

/// A box is `2 * left` wide; its loops take the rest of `right`.
fn box_extent(id: usize, lines: &[String], loops: &[&Arrow], links: &[&Arrow]) -> Extent {
    let touching = links.iter().filter(|arrow| arrow.from == id || arrow.to == id);
    let below = touching.clone().filter(|arrow| arrow.from.max(arrow.to) > id).count();
    let ports = below.max(touching.count() - below) as f64 * PORT_SPACING;
    let left = lines.iter().map(|line| width(line)).fold(ports.max(30.0), f64::max) / 2.0 + PADDING;
    let beside = loops.iter().map(|arrow| LOOP_WIDTH + width(&arrow.label)).fold(0.0, f64::max);
    let height = lines.len() as f64 * LINE_HEIGHT + 2.0 * PADDING;
    Extent {
        left,
        right: left + beside,
        height: height.max(loops.len() as f64 * LOOP_HEIGHT + 8.0),
    }
}

struct Canvas<'a> {
    body: String,
    layout: &'a Layout,
}

impl Canvas<'_> {
    fn frame(&mut self, id: usize, Frame { lines, border, fill }: &Frame, loops: &[&Arrow]) {
        let slot = &self.layout.slots[id];
        let (x, y, Extent { left, height, .. }) = (slot.x, slot.y, slot.extent);
        let insets: &[f64] = if *border == Border::Double { &[0.0, 3.0] } else { &[0.0] };
        let dashes = if *border == Border::Dashed { DASHES } else { "" };
        for inset in insets {
            _ = writeln!(
                self.body,
                r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{}" fill="{fill}" stroke="{INK}"{dashes}/>"#,
                x - left + inset,
                y - height / 2.0 + inset,
                2.0 * (left - inset),
                height - 2.0 * inset,
                8.0 - inset,
            );
        }
        let spread = |position: usize, count: usize| position as f64 - (count - 1) as f64 / 2.0;
        for (position, line) in lines.iter().enumerate() {
            let weight = if position == 0 { r#" font-weight="bold""# } else { "" };
            let style = format!(r#"fill="{INK}" text-anchor="middle"{weight}"#);
            self.text(x, y + spread(position, lines.len()) * LINE_HEIGHT, &style, line);
        }
        for (position, arrow) in loops.iter().enumerate() {
            let (x, y) = (x + left, y + spread(position, loops.len()) * LOOP_HEIGHT);
            self.stroke(arrow, &format!("M{x:.1} {:.1}c32 -9 32 20 1 12", y - 6.0), false, true);
            self.label(x + LOOP_WIDTH, y, arrow);
        }
    }

    fn link(&mut self, arrow: &Arrow, route: &Route) {
        let (slots, last) = (&self.layout.slots, route.slots.len() - 1);
        let mut path = String::new();
        let mut previous = (0.0, 0.0);
        for (position, &id) in route.slots.iter().enumerate() {
            let slot = &slots[id];
            let x = match position {
                0 => self.port(id, route.slots[1], |route| route.first_chunk().copied()),
                _ if position == last => self.port(id, route.slots[last - 1], |route| {
                    route.last_chunk().map(|&[next, end]| [end, next])
                }),
                _ => slot.x,
            };
            let (top, bottom) = (slot.y - slot.row_height / 2.0, slot.y + slot.row_height / 2.0);
            if position == 0 {
                // A straight stub at each end keeps the heads square to the boxes.
                let start = slot.y + slot.extent.height / 2.0;
                previous = (x, bottom.max(start + 7.0));
                _ = write!(path, "M{x:.1} {start:.1}V{:.1}", previous.1);
                continue;
            }
            let end = if position == last { slot.y - slot.extent.height / 2.0 } else { bottom };
            let top = top.min(end - 7.0);
            let middle = (previous.1 + top) / 2.0;
            _ = write!(
                path,
                "C{:.1} {middle:.1} {x:.1} {middle:.1} {x:.1} {top:.1}V{end:.1}",
                previous.0
            );
            previous = (x, end);
        }
        let downwards = arrow.from < arrow.to;
        self.stroke(arrow, &path, !downwards || arrow.both_ways, downwards || arrow.both_ways);
        self.label(slots[route.label_slot].x + 5.0, slots[route.label_slot].y, arrow);
    }

    /// Where on a box's edge the link towards `next` attaches. `end` gives a route's box and next slot.
    fn port(&self, id: usize, next: usize, end: impl Fn(&[usize]) -> Option<[usize; 2]>) -> f64 {
        let Layout { slots, routes, .. } = self.layout;
        let ends = routes.iter().filter_map(|route| end(&route.slots));
        let rivals: Vec<f64> = ends.filter(|end| end[0] == id).map(|end| slots[end[1]].x).collect();
        let position = rivals.iter().filter(|&&x| x < slots[next].x).count();
        let share = (position as f64 + 0.5) / rivals.len() as f64 - 0.5;
        slots[id].x + share * 2.0 * (slots[id].extent.left - 6.0)
    }

    fn stroke(&mut self, arrow: &Arrow, path: &str, head_at_start: bool, head_at_end: bool) {
        let (ink, kind, dashes) = match arrow.dashed {
            true => (DERIVED_INK, "derived", DASHES),
            false => (INK, "base", ""),
        };
        _ = write!(
            self.body,
            r#"<path class="{kind}" d="{path}" fill="none" stroke="{ink}"{dashes}"#
        );
        for (end, wanted) in [("start", head_at_start), ("end", head_at_end)] {
            if wanted {
                _ = write!(self.body, r#" marker-{end}="url(#{kind}-{end})""#);
            }
        }
        self.body += "/>\n";
    }

    fn label(&mut self, x: f64, y: f64, arrow: &Arrow) {
        let ink = if arrow.dashed { DERIVED_INK } else { INK };
        if !arrow.label.is_empty() {
            self.text(x, y, &format!(r#"fill="{ink}""#), &arrow.label);
        }
    }

    /// One line, centred on the height `y`.
    fn text(&mut self, x: f64, y: f64, style: &str, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        _ = writeln!(self.body, r#"<text x="{x:.1}" y="{:.1}" {style}>{text}</text>"#, y + 4.5);
    }

    fn finish(mut self, title: &str, caption: &[String]) -> String {
        let (mut right, mut bottom) = (self.layout.width, self.layout.height + MARGIN);
        for line in caption {
            self.text(0.0, bottom + LINE_HEIGHT / 2.0, r##"fill="#52606d" font-size="11""##, line);
            (right, bottom) = (right.max(width(line) * 11.0 / 13.0), bottom + LINE_HEIGHT);
        }
        let (width, height) = ((right + 2.0 * MARGIN).ceil(), (bottom + 2.0 * MARGIN).ceil());
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13">
<title>{title}</title>
<rect width="100%" height="100%" fill="white"/>
"#
        );
        for (kind, ink) in [("base", INK), ("derived", DERIVED_INK)] {
            for (end, tip, shape) in
                [("start", 0, "M8 0L0 3.5L8 7z"), ("end", 8, "M0 0L8 3.5L0 7z")]
            {
                _ = writeln!(
                    svg,
                    r#"<marker id="{kind}-{end}" markerWidth="8" markerHeight="7" refX="{tip}" refY="3.5" orient="auto"><path d="{shape}" fill="{ink}"/></marker>"#
                );
            }
        }
        format!("{svg}<g transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n</svg>\n", self.body)
    }
}
