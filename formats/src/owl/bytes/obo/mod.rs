//! Reads the OBO format, by Mungall and others, *OBO Flat File Format 1.4 Syntax and Semantics*.
//! Where that leaves a choice, the axioms are those of the OWL API.

mod clauses;
mod frames;
mod header;
mod names;
mod output;

use super::sink::Sink;
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;
use clauses::{Line, lines};
use frames::{Frame, Frames};
use header::Header;
use names::Names;
use output::Output;

enum Section<'t> {
    Header,
    /// A frame of this kind has started on this line, and its `id` is next.
    Opening(&'t str, usize),
    Frame(Frame),
}

/// Whether a text starts as only an OBO file does. Turtle, too, may start with a word and a colon.
pub(super) fn looks_like(text: &str) -> bool {
    const OPENINGS: [&str; 9] = [
        "format-version",
        "data-version",
        "ontology",
        "date",
        "saved-by",
        "auto-generated-by",
        "default-namespace",
        "remark",
        "import",
    ];
    match lines(text).next() {
        Some(Ok((_, Line::Frame(kind)))) => matches!(kind, "Term" | "Typedef" | "Instance"),
        Some(Ok((_, Line::Clause(tag, _)))) => OPENINGS.contains(&tag),
        _ => false,
    }
}

/// Whether the first line is a clause or starts a frame.
pub(super) fn may_be(text: &str) -> bool {
    matches!(lines(text).next(), Some(Ok(_)))
}

pub(super) fn parse(text: &str, sink: &mut Sink) -> Result<(), Fault> {
    let names = Names::read(text)?;
    let out = &mut Output::new(&names, sink);
    header::name_ontology(out);
    let (mut header, mut frames) = (Header::default(), Frames::new(out));
    let mut section = Section::Header;
    let no_id = |line| Fault::new(line, "the first clause of this frame must be its `id`");
    for line in lines(text) {
        let (number, line) = line?;
        out.line = number;
        match (&section, line) {
            (&Section::Opening(kind, _), Line::Clause("id", value)) => {
                section = Section::Frame(frames.open(kind, value, out)?);
            }
            (&Section::Opening(_, line), _) => return Err(no_id(line)),
            (_, Line::Frame(kind @ ("Term" | "Typedef" | "Instance"))) => {
                section = Section::Opening(kind, number);
            }
            (_, Line::Frame(kind)) => {
                let kind = excerpt(kind);
                return Err(out.fault(format!(
                    "a frame is `[Term]`, `[Typedef]` or `[Instance]`, not `[{kind}]`"
                )));
            }
            (Section::Header, Line::Clause(tag, value)) => header.clause(tag, value, out)?,
            (&Section::Frame(frame), Line::Clause(tag, value)) => {
                frames.clause(frame, tag, value, out)?
            }
        }
    }
    match section {
        Section::Opening(_, line) => Err(no_id(line)),
        _ => frames.finish(&header, out),
    }
}
