//! Format 2: a netlist and the user's own property. `cpdl-verified` translates them itself.

use std::io::{self, Write};

use cpdl_formats::Syntax;
use cpdl_formats::system::{Claim, Node, Question, Signal, System, Temporal, TemporalNode};

use super::{escaped, line};

/// `translated` is the question of the problem that has this syntax.
pub fn write(translated: &Question, syntax: &Syntax, mut out: impl Write) -> io::Result<()> {
    writeln!(out, "cpdl-export 2")?;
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
    let property = match (&question.property().claim, question.linear_formula(), question.depth) {
        (&Claim::Safety(bad), _, None) => with_literals("safety", [bad]),
        (&Claim::Safety(bad), _, Some(depth)) => with_literals(&format!("bounded {depth}"), [bad]),
        (.., Some(_)) => "other a depth for this kind of property".to_owned(),
        (Claim::Justice(signals), ..) => with_literals("justice", signals.iter().copied()),
        (_, Some(formula), _) => {
            write_subformulas(&formula, &mut out)?;
            line("ltl", [formula.root().index()])
        }
        (Claim::Unsupported(kind), ..) => format!("other {}", escaped(kind)),
        _ => "other CTL".to_owned(),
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

fn write_subformulas(formula: &Temporal, out: &mut impl Write) -> io::Result<()> {
    for (position, node) in formula.nodes().iter().enumerate() {
        let text = match *node {
            TemporalNode::Signal(signal) => with_literals("signal", [signal]),
            TemporalNode::Not(f) => line("not", [f.index()]),
            TemporalNode::And(f, g) => line("and", [f.index(), g.index()]),
            TemporalNode::Next(f) => line("next", [f.index()]),
            TemporalNode::Until(f, g) => line("until", [f.index(), g.index()]),
            TemporalNode::Yesterday(f) => line("yesterday", [f.index()]),
            TemporalNode::Since(f, g) => line("since", [f.index(), g.index()]),
            _ => return Err(io::Error::other("the export has no form for one of its operators")),
        };
        writeln!(out, "subformula {} {text}", position + 1)?;
    }
    Ok(())
}

/// Signals are numbered as in AIGER: twice the node, plus 1 for its negation.
fn with_literals(keyword: &str, signals: impl IntoIterator<Item = Signal>) -> String {
    let literal = |signal: Signal| 2 * signal.node() + usize::from(signal.is_negated());
    signals
        .into_iter()
        .fold(keyword.to_owned(), |line, signal| line + &format!(" {}", literal(signal)))
}
