//! Format 2: a netlist and the user's own property. `cpdl-verified` translates them itself.

use std::io::{self, Write};

use cpdl_formats::system::{Claim, Node, Question, Signal, System, Temporal, TemporalNode};
use cpdl_formats::{Syntax, flat_model};

use super::{escaped, line};

/// `translated` is the question of the problem that has this syntax. With the text of a BTOR2 file,
/// or for a model in SMV, the question is about that, and the netlist only tells the numbers of its gates.
pub fn write(
    translated: &Question,
    syntax: &Syntax,
    btor2: Option<&str>,
    note: Option<&str>,
    mut out: impl Write,
) -> io::Result<()> {
    writeln!(out, "cpdl-export 2")?;
    note.iter().try_for_each(|note| writeln!(out, "note {}", escaped(note)))?;
    for (node, atom) in translated.system.nodes().iter().skip(1).zip(syntax.atoms()) {
        let kind = match node {
            Node::Input => "input",
            Node::Latch { .. } => "latch",
            Node::False | Node::And(_) => "gate",
        };
        writeln!(out, "atom {kind} {}", escaped(&syntax[atom]))?;
    }
    let question = translated.as_asked();
    write_netlist(&question.system, &mut out)?;
    let (model, lines) = flat_model(&question);
    out.write_all(model.as_bytes())?;
    let asked = |signal: &Signal| *lines.get(signal).unwrap_or(signal);
    for text in btor2.iter().flat_map(|text| text.split(['\n', '\r'])) {
        writeln!(out, "btor2 {}", escaped(text))?;
    }
    let property = match (&question.property().claim, question.depth) {
        (_, depth) if btor2.is_some() => {
            line("btor2", [question.position]) + &depth.map_or(String::new(), |n| format!(" {n}"))
        }
        (Claim::Safety(bad), None) => with_literals("safety", [asked(bad)]),
        (Claim::Safety(bad), Some(n)) => with_literals(&format!("bounded {n}"), [asked(bad)]),
        (_, Some(_)) => "other a depth for this kind of property".to_owned(),
        (Claim::Justice(signals), _) => with_literals("justice", signals.iter().map(asked)),
        (Claim::Ltl(formula), _) => write_formula("ltl", formula, asked, &mut out)?,
        (Claim::Ctl(formula), _) => write_formula("ctl", formula, asked, &mut out)?,
        (Claim::Unsupported(kind), _) => format!("other {}", escaped(kind)),
        _ => "other this kind of property".to_owned(),
    };
    let verb = if question.property().asks_for_run { "cover" } else { "prove" };
    writeln!(out, "{verb} {property}\nend")?;
    out.flush()
}

fn write_netlist(system: &System, out: &mut impl Write) -> io::Result<()> {
    for (number, node) in system.nodes().iter().enumerate() {
        let text = match *node {
            Node::False => continue,
            Node::Input => format!("input {number}"),
            Node::Latch { next, reset } => {
                with_literals(&format!("latch {number}"), [next].into_iter().chain(reset))
            }
            Node::And(operands) => with_literals(&format!("gate {number}"), operands),
        };
        writeln!(out, "{text}")?;
    }
    for (keyword, conditions) in
        [("constraint", system.constraints()), ("fairness", system.fairness())]
    {
        conditions
            .iter()
            .try_for_each(|own| writeln!(out, "{}", with_literals(keyword, [own.signal])))?;
    }
    Ok(())
}

/// Writes the subformulas, and returns the property that names the whole.
fn write_formula(
    logic: &str,
    formula: &Temporal,
    asked: impl Fn(&Signal) -> Signal,
    out: &mut impl Write,
) -> io::Result<String> {
    for (position, node) in formula.nodes().iter().enumerate() {
        let text = match *node {
            TemporalNode::Signal(signal) => with_literals("signal", [asked(&signal)]),
            TemporalNode::Not(f) => line("not", [f.index()]),
            TemporalNode::And(f, g) => line("and", [f.index(), g.index()]),
            TemporalNode::Next(f) => line("next", [f.index()]),
            TemporalNode::Until(f, g) => line("until", [f.index(), g.index()]),
            TemporalNode::Yesterday(f) => line("yesterday", [f.index()]),
            TemporalNode::Since(f, g) => line("since", [f.index(), g.index()]),
            TemporalNode::SomeNext(f) => line("ex", [f.index()]),
            TemporalNode::SomeUntil(f, g) => line("eu", [f.index(), g.index()]),
            TemporalNode::SomeAlways(f) => line("eg", [f.index()]),
            _ => return Err(io::Error::other("the export has no form for one of its operators")),
        };
        writeln!(out, "subformula {} {text}", position + 1)?;
    }
    Ok(line(logic, [formula.root().index()]))
}

/// Signals are numbered as in AIGER: twice the node, plus 1 for its negation.
fn with_literals(keyword: &str, signals: impl IntoIterator<Item = Signal>) -> String {
    let literal = |signal: Signal| 2 * signal.node() + usize::from(signal.is_negated());
    signals
        .into_iter()
        .fold(keyword.to_owned(), |line, signal| line + &format!(" {}", literal(signal)))
}
