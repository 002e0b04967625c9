//! Sums the results up in Markdown, and lists the answers that contradict each other.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io::{self, Write};

use crate::results::{Outcome, Row, distinct};
use crate::{Output, Result, at, plot, task};

/// Below this a peer's time is mostly that of starting a process.
const THRESHOLD: f64 = 0.1;
/// The least time that is believed, so that a ratio is never infinite.
const RESOLUTION: f64 = 0.001;

/// Returns whether all answers agree.
pub fn write(rows: &[Row], output: &Output) -> Result<bool> {
    let mut solvers = distinct(rows.iter().map(|row| &*row.solver));
    let base = output.base.as_deref().unwrap_or("cpdl");
    solvers.sort_by_key(|&solver| solver != base);
    if solvers.first().is_none_or(|&first| output.base.is_some() && first != base) {
        return Err(format!("there are no results of `{base}`").into());
    }
    let mut sets = distinct(rows.iter().map(|row| &*row.set));
    sets.sort_by_key(|set| set.split(' ').next().map(|folder| (first_row(rows, folder), *set)));

    let mut text = summary(rows, &sets, &solvers);
    if output.families {
        text += &families(rows, &solvers);
    }
    let conflicts = conflicts(rows);
    if !conflicts.is_empty() {
        text += &format!("\nContradicted or rejected answers:\n\n{}", conflicts.concat());
    }
    if let Some(path) = &output.table {
        fs::write(path, &text).map_err(at(path))?;
    }
    if let Some(path) = &output.plot {
        fs::write(path, plot::cactus(rows, &sets, &solvers)).map_err(at(path))?;
    }
    io::stdout().write_all(text.as_bytes())?;
    Ok(conflicts.is_empty())
}

fn first_row(rows: &[Row], folder: &str) -> Option<usize> {
    rows.iter().position(|row| row.set.split(' ').next() == Some(folder))
}

fn line(cells: &[String]) -> String {
    let cells: Vec<_> = cells.iter().map(|cell| cell.replace('|', "\\|")).collect();
    format!("| {} |\n", cells.join(" | "))
}

fn summary(rows: &[Row], sets: &[&str], solvers: &[&str]) -> String {
    let base = solvers[0];
    let mut text = String::from(
        "| Set | Solver | Solved | Ratio, both solved | Ratio, either solved | Peak MiB |\n\
         |---|---|--:|--:|--:|--:|\n",
    );
    for &set in sets {
        let of = |solver: &str| -> Vec<&Row> {
            rows.iter().filter(|row| row.set == set && row.solver == solver).collect()
        };
        let ours: HashMap<_, _> = of(base).into_iter().map(|row| (&row.problem, row)).collect();
        for &solver in solvers {
            let runs = of(solver);
            if runs.iter().all(|row| row.outcome == Outcome::Unsupported) {
                continue;
            }
            let solved: Vec<_> = runs.iter().filter(|row| row.solved()).collect();
            let peak = solved.iter().map(|row| row.peak.div_ceil(1024)).max();
            let pairs = runs.iter().filter_map(|&row| Some((row, *ours.get(&row.problem)?)));
            let pairs: Vec<_> = pairs.filter(|_| solver != base).collect();
            text += &line(&[
                set.to_owned(),
                solver.to_owned(),
                format!("{} of {}", solved.len(), runs.len()),
                ratio(pairs.iter().filter(|(peer, ours)| peer.solved() && ours.solved())),
                ratio(pairs.iter().filter(|(peer, ours)| peer.solved() || ours.solved())),
                peak.map(|peak| peak.to_string()).unwrap_or_default(),
            ]);
        }
    }
    let limits = distinct(rows.iter().map(|row| row.limit.to_string())).join(" or ");
    let skipped = rows.iter().filter(|row| row.outcome == Outcome::Skipped).count();
    text += &format!(
        "\nThe limit is {limits} s of CPU time. A ratio is the geometric mean of the solver's time \
         over that of {base}, on the problems (counted in brackets) where the solver needs more \
         than {THRESHOLD} s. Under \"either solved\" a run without an answer counts as the limit. \
         Peak memory is the largest on a solved problem.\n"
    );
    if skipped > 0 {
        text += &format!("{skipped} runs count as unsolved because smaller ones timed out.\n");
    }
    text
}

fn ratio<'a>(pairs: impl Iterator<Item = &'a (&'a Row, &'a Row)>) -> String {
    let cost = |row: &Row| match row.outcome {
        Outcome::Answer(_) if row.solved() => Some(row.seconds.max(RESOLUTION)),
        Outcome::Answer(_) | Outcome::Unsupported => None,
        _ => Some(row.limit),
    };
    let costs = pairs.filter_map(|(peer, ours)| cost(peer).zip(cost(ours)));
    let logs: Vec<f64> = costs.filter(|c| c.0 > THRESHOLD).map(|c| (c.0 / c.1).ln()).collect();
    let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
    let digits = if mean < 1.0 { 2 } else { usize::from(mean < 100.0) };
    if logs.is_empty() { String::new() } else { format!("{mean:.digits$}× ({})", logs.len()) }
}

fn families(rows: &[Row], solvers: &[&str]) -> String {
    let mut families = BTreeMap::<_, Vec<&Row>>::new();
    for row in rows {
        let first_word = || row.problem.split(['_', '-', '.']).next().unwrap_or_default();
        let family = task::family(&row.problem).map_or_else(first_word, |(family, _)| family);
        families.entry((&row.set, family)).or_default().push(row);
    }
    let titles: Vec<_> = ["Set", "Family"].iter().chain(solvers).map(|&s| s.to_owned()).collect();
    let mut text = format!("\n{}|---|---|{}\n", line(&titles), "--:|".repeat(solvers.len()));
    for ((set, family), rows) in families {
        let cell = |solver: &&str| {
            let runs = rows.iter().filter(|row| row.solver == *solver);
            let times: Vec<_> = runs.clone().filter(|r| r.solved()).map(|r| r.seconds).collect();
            match runs.count() {
                0 => String::new(),
                all if times.is_empty() => format!("0 of {all}"),
                all => format!("{} of {all} in {:.2} s", times.len(), times.iter().sum::<f64>()),
            }
        };
        let cells = [set.clone(), family.to_owned()].into_iter().chain(solvers.iter().map(cell));
        text += &line(&cells.collect::<Vec<_>>());
    }
    text
}

fn conflicts(rows: &[Row]) -> Vec<String> {
    let mut problems = BTreeMap::<_, Vec<(&str, &str)>>::new();
    for row in rows {
        let claims = problems.entry((&row.set, &row.problem)).or_default();
        claims.extend((!row.expected.is_empty()).then_some(("expected", &*row.expected)));
        let rejected = (row.outcome == Outcome::Rejected).then_some("rejected");
        claims.extend(row.answer().or(rejected).map(|answer| (&*row.solver, answer)));
    }
    let disputed = problems.into_iter().filter(|(_, claims)| {
        claims.iter().any(|&(_, answer)| answer != claims[0].1 || answer == "rejected")
    });
    let describe = |((set, problem), claims): ((&String, &String), Vec<(&str, &str)>)| {
        let claims = distinct(claims.into_iter().map(|(who, answer)| format!("{who}: {answer}")));
        format!("- {set}, {problem}: {}\n", claims.join("; "))
    };
    disputed.map(describe).collect()
}
