//! Takes a formula of LTL apart, and writes its parts.

use cpdl_formats::system::{Signal, Subformula, Temporal, TemporalNode};
use indexmap::IndexSet;

use super::dialect::{Level, Phrase};
use super::wording::Wording;

/// Anything deeper is left out.
const MAX_DEPTH: usize = 8;

/// A subformula, and whether it is to hold.
pub type Signed = (Subformula, bool);

/// The conjuncts of the formula's negation.
pub fn against(formula: &Temporal) -> IndexSet<Signed> {
    let (mut open, mut seen, mut found) =
        (vec![(formula.root(), false)], IndexSet::new(), IndexSet::new());
    while let Some((own, holds)) = open.pop() {
        match formula.nodes()[own.index()] {
            _ if !seen.insert((own, holds)) => {}
            TemporalNode::Not(inner) => open.push((inner, !holds)),
            TemporalNode::And(one, other) if holds => open.extend([(other, true), (one, true)]),
            _ => _ = found.insert((own, holds)),
        }
    }
    found
}

/// The formula which says that these do not all hold.
pub fn denial(formula: &Temporal, conjuncts: &[Signed]) -> Temporal {
    Temporal::new(|own| {
        formula.nodes().iter().for_each(|&node| _ = own.add(node));
        let mut all = own.add(TemporalNode::Signal(Signal::TRUE));
        for &(conjunct, holds) in conjuncts {
            let conjunct = if holds { conjunct } else { own.not(conjunct) };
            all = own.add(TemporalNode::And(all, conjunct));
        }
        own.not(all)
    })
}

pub fn phrase(wording: &Wording, formula: &Temporal, (own, holds): Signed, depth: usize) -> Phrase {
    let dialect = wording.dialect;
    let inner = |own, holds| phrase(wording, formula, (own, holds), depth + 1);
    let prefix = |operators: [char; 2], own| {
        let text = inner(own, holds).at(Level::Comparison);
        Phrase {
            text: format!("{} {text}", operators[usize::from(holds)]),
            level: Level::Comparison,
        }
    };
    let infix = |operators: [char; 2], one, other| {
        let [one, other] = [one, other].map(|own| inner(own, holds).at(Level::Atom));
        Phrase::atom(format!("({one} {} {other})", operators[usize::from(holds)]))
    };
    let is_true =
        |own: Subformula| formula.nodes()[own.index()] == TemporalNode::Signal(Signal::TRUE);
    match formula.nodes()[own.index()] {
        TemporalNode::Not(own) => phrase(wording, formula, (own, !holds), depth),
        TemporalNode::Signal(signal) => {
            wording.phrase(signal.negated_if(!holds)).unwrap_or_else(|| Phrase::atom("(...)"))
        }
        _ if depth >= MAX_DEPTH => Phrase::atom("(...)"),
        TemporalNode::And(one, other) => {
            dialect.join(holds, [inner(one, holds), inner(other, holds)])
        }
        TemporalNode::Next(own) => prefix(['X', 'X'], own),
        TemporalNode::Yesterday(own) => prefix(['Z', 'Y'], own),
        TemporalNode::Until(one, other) if is_true(one) => prefix(['G', 'F'], other),
        TemporalNode::Since(one, other) if is_true(one) => prefix(['H', 'O'], other),
        TemporalNode::Until(one, other) => infix(['V', 'U'], one, other),
        TemporalNode::Since(one, other) => infix(['T', 'S'], one, other),
        _ => Phrase::atom("(...)"),
    }
}
