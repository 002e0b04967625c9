//! A model as a table of worlds or of steps, in plain text or Markdown.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::trace::{self, Moment};
use super::{Diagram, Trace, World, counted, shown_name};

/// A longer cell pushes its row's later cells aside and does not widen its column.
const MAX_COLUMN_WIDTH: usize = 120;
/// Where a cell is cut in a table that has a limit.
const MAX_CELL_CHARS: usize = 400;

impl Diagram {
    /// A table, aligned for a terminal. With a limit it has that many worlds, and long cells are cut.
    ///
    /// A [`Trace`] gets a row for each step, and with a limit it loses its middle.
    pub fn table(&self, limit: Option<usize>) -> String {
        let rows = self.rows(limit);
        let width = |column: usize| {
            let widths = rows.iter().map(|row| row[column].width());
            widths.filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
        let mut text = String::new();
        for row in &rows {
            for (cell, width) in row.iter().zip(&widths) {
                _ = write!(text, "{cell}{:1$}", "", width.saturating_sub(cell.width()) + 2);
            }
            text.truncate(text.trim_end().len());
            text.push('\n');
        }
        text.extend(self.remarks(limit).map(|remark| format!("({remark})\n")));
        text
    }

    /// The same table in Markdown.
    pub fn markdown(&self, limit: Option<usize>) -> String {
        let rows = self.rows(limit);
        let mut text = format!("| {} |\n|{}\n", rows[0].join(" | "), "---|".repeat(rows[0].len()));
        for row in &rows[1..] {
            let cells: Vec<_> =
                row.iter().map(|cell| code_span(cell).replace('|', "\\|")).collect();
            _ = writeln!(text, "| {} |", cells.join(" | "));
        }
        text.extend(self.remarks(limit).map(|remark| format!("\n({remark})\n")));
        text
    }

    fn rows(&self, limit: Option<usize>) -> Vec<Vec<String>> {
        if let Some(trace) = &self.trace {
            return self.rows_of_steps(trace, limit);
        }
        let shown = &self.worlds[..limit.unwrap_or(usize::MAX).min(self.worlds.len())];
        let any_derived = shown.iter().flat_map(|world| &world.edges).any(|edge| edge.derived);
        let columns = if any_derived { 4 } else { 3 };
        let heading = ["world", "true", "edges", "derived edges"].map(String::from);
        let rows = shown.iter().enumerate().map(|(id, world)| {
            let name = if id == 0 { "w0 (root)".to_owned() } else { format!("w{id}") };
            let atoms: Vec<_> = world.atoms.iter().map(|atom| shown_name(atom)).collect();
            [name, atoms.join(" "), edges(world, false), edges(world, true)]
                .map(|cell| fitted(cell, limit))
        });
        [heading]
            .into_iter()
            .chain(rows)
            .map(|row| row.into_iter().take(columns).collect())
            .collect()
    }

    fn rows_of_steps(&self, trace: &Trace, limit: Option<usize>) -> Vec<Vec<String>> {
        let rows = trace.moments(limit).into_iter().map(|moment| match moment {
            Moment::State(step) => {
                let atoms = self.worlds[step].atoms.iter().map(|atom| shown_name(atom));
                let action = if step == 0 { "(start)" } else { "(state)" };
                [step.to_string(), action.to_owned(), Vec::from_iter(atoms).join(" ")]
            }
            Moment::Step(step, change) => {
                let literal = |(name, is_set)| {
                    format!("{}{}", if is_set { "" } else { "~" }, shown_name(name))
                };
                let literals = Vec::from_iter(change.literals().map(literal));
                [step.to_string(), shown_name(&change.program), literals.join(" ")]
            }
            Moment::Gap(steps) => ["...".to_owned(), "...".to_owned(), trace::gap(steps)],
        });
        let heading = ["step", "action", "true at first, then the changes"].map(String::from);
        [heading]
            .into_iter()
            .chain(rows)
            .map(|row| row.map(|cell| fitted(cell, limit)).into())
            .collect()
    }

    /// What a view of the first `limit` worlds leaves out, or how a trace ends.
    pub(super) fn remarks(&self, limit: Option<usize>) -> impl Iterator<Item = String> {
        let limit = limit.filter(|_| self.trace.is_none());
        let hidden = limit.map_or(0, |limit| self.worlds.len().saturating_sub(limit));
        let worlds = (hidden > 0).then(|| format!("{} not shown", counted(hidden, "more world")));
        let edges = (!self.closed).then(|| "the derived edges are too many to list".to_owned());
        worlds.into_iter().chain(edges).chain(self.trace.as_ref().and_then(Trace::ending))
    }
}

fn fitted(cell: String, limit: Option<usize>) -> String {
    match limit.and(cell.char_indices().nth(MAX_CELL_CHARS)) {
        Some((cut, _)) => format!("{} ...", &cell[..cut]),
        None if cell.is_empty() => "-".to_owned(),
        None => cell,
    }
}

/// As in `a -> w1 w2, b -> w0`.
fn edges(world: &World, derived: bool) -> String {
    let (mut text, mut program) = (String::new(), None);
    for edge in world.edges.iter().filter(|edge| edge.derived == derived) {
        if program.replace(&edge.program) != Some(&edge.program) {
            let comma = if text.is_empty() { "" } else { ", " };
            _ = write!(text, "{comma}{} ->", shown_name(&edge.program));
        }
        _ = write!(text, " w{}", edge.to);
    }
    text
}

/// Markdown that shows one line of text as it is.
pub(crate) fn code_span(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{gap}{text}{gap}{fence}")
}
