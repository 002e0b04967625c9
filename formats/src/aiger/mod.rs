//! Reads circuits in AIGER 1.9, as Biere, Heljanko and Wieringa define it in *AIGER 1.9 and Beyond*.

pub(crate) mod maps;
mod netlist;
mod notes;
mod parse;
mod scanner;
mod write;

use crate::system::{Claim, Signal};
use crate::{Atom, Problem};
pub(crate) use parse::parse;

/// Where a circuit's signals are in the problem that it was translated to.
///
/// A world is one clock cycle, with that cycle's latches, inputs and gates. The problem's one atomic
/// program leads to the next cycle.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Circuit {
    /// The inputs, in the file's order.
    pub inputs: Vec<Atom>,
    /// The latches, in the file's order.
    pub latches: Vec<Atom>,
    /// The atom of the bad-state signal, and its value in a bad state. A constant has no atom.
    pub bad: Option<(Atom, bool)>,
    /// The position of the property, from 0, as in the `b0` of a witness.
    pub property: usize,
}

impl Circuit {
    /// For the problem of a safety property.
    pub(crate) fn of_problem(problem: &Problem) -> Option<Circuit> {
        let (question, atoms) = (problem.question()?, Vec::from_iter(problem.syntax().atoms()));
        let Claim::Safety(bad) = question.property().claim else { return None };
        let atom = |signal: &Signal| Some(atoms[signal.node().checked_sub(1)?]);
        Some(Circuit {
            inputs: question.system.inputs().iter().filter_map(atom).collect(),
            latches: question.system.latches().iter().filter_map(atom).collect(),
            bad: atom(&bad).map(|atom| (atom, !bad.is_negated())),
            property: question.position,
        })
    }
}

pub(crate) fn looks_like(bytes: &[u8]) -> bool {
    matches!(scanner::without_mark(bytes), [b'a', b'a' | b'i', b'g', b' ', b'0'..=b'9', ..])
}
