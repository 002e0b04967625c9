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
        let heading = if self.in_owl {
            ["individual", "classes", "properties", "derived properties"]
        } else {
            ["world", "true", "edges", "derived edges"]
        };
        let rows = shown.iter().enumerate().map(|(id, world)| {
            let name = self.title(id) + if id == 0 { " (root)" } else { "" };
            let mut atoms = self.nominals(world);
            atoms.extend(world.atoms.iter().map(|atom| self.word(atom)));
            let mut base = self.edges(world, false);
            base.extend(world.children.iter().map(|children| {
                format!("{} -> {} new w{}", self.way_to(children), children.times, children.of)
            }));
            base.extend(world.values.iter().map(|value| self.value(value)));
            [name, atoms.join(" "), base.join(", "), self.edges(world, true).join(", ")]
                .map(|cell| fitted(cell, limit))
        });
        let heading = heading.map(String::from);
        [heading]
            .into_iter()
            .chain(rows)
            .map(|row| row.into_iter().take(columns).collect())
            .collect()
    }

    /// As in `a -> w1 w2`, for each program.
    fn edges(&self, world: &World, derived: bool) -> Vec<String> {
        let edges: Vec<_> = world.edges.iter().filter(|edge| edge.derived == derived).collect();
        let of_program = edges.chunk_by(|one, other| one.program == other.program).map(|edges| {
            let targets: Vec<_> = edges.iter().map(|edge| self.title(edge.to)).collect();
            format!("{} -> {}", self.word(&edges[0].program), targets.join(" "))
        });
        of_program.collect()
    }

    fn rows_of_steps(&self, trace: &Trace, limit: Option<usize>) -> Vec<Vec<String>> {
        let number =
            |step| format!("{step}{}", if trace.loops_from(step) { " (loop)" } else { "" });
        let rows = trace.moments(limit).into_iter().map(|moment| {
            let (step, action, literals) = match moment {
                Moment::State(step) => {
                    let atoms = self.worlds[step].atoms.iter().map(|atom| shown_name(atom));
                    let action = if step == 0 { "(start)" } else { "(state)" };
                    (number(step), action.to_owned(), Vec::from_iter(atoms))
                }
                Moment::Step(step, change) => {
                    let literal = |(name, is_set)| {
                        format!("{}{}", if is_set { "" } else { "~" }, shown_name(name))
                    };
                    let literals = change.literals().map(literal).collect();
                    (number(step), shown_name(&change.program), literals)
                }
                Moment::Gap(steps) => ("...".into(), "...".into(), vec![trace::gap(steps)]),
            };
            [step, action, trace.values(&moment).map_or(literals.join(" "), |own| own.join(", "))]
        });
        let first = if trace.start.is_empty() { "true" } else { "values" };
        let heading =
            ["step".into(), "action".into(), format!("{first} at first, then the changes")];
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
        let more = if self.in_owl { "more individual" } else { "more world" };
        let worlds = (hidden > 0).then(|| format!("{} not shown", counted(hidden, more)));
        let is_folded = self.worlds.iter().any(|world| !world.children.is_empty());
        let copies =
            is_folded.then(|| "new: fresh copies, each with neighbours of its own".to_owned());
        let why = if is_folded { "not listed" } else { "too many to list" };
        let edges = (!self.closed).then(|| format!("the derived edges are {why}"));
        let ending = self.trace.as_ref().and_then(Trace::ending);
        worlds.into_iter().chain(copies).chain(edges).chain(ending)
    }
}

fn fitted(cell: String, limit: Option<usize>) -> String {
    match limit.and(cell.char_indices().nth(MAX_CELL_CHARS)) {
        Some((cut, _)) => format!("{} ...", &cell[..cut]),
        None if cell.is_empty() => "-".to_owned(),
        None => cell,
    }
}

/// Markdown that shows one line of text as it is.
pub(crate) fn code_span(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{gap}{text}{gap}{fence}")
}
