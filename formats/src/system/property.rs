//! What is claimed of a system.

use super::{Signal, Temporal, TemporalNode};

/// A claim about the runs of a [`System`](super::System).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// No run, finite or not and fair or not, has a cycle in which this *bad* signal is true.
    Safety(Signal),
    /// No fair run makes each of these signals true again and again.
    Justice(Vec<Signal>),
    /// The formula, which has no path quantifier, holds at the start of every fair run.
    Ltl(Temporal),
    /// The formula holds in every first state from which a fair run starts, and its paths are fair. A
    /// state gives each latch a value, so neither its signals nor a reset may depend on an input.
    Ctl(Temporal),
    /// A kind of specification that is read but not decided, named for the user.
    Unsupported(String),
}

impl Claim {
    /// The signals that it speaks of.
    pub fn signals(&self) -> Vec<Signal> {
        let atom = |node: &TemporalNode| match *node {
            TemporalNode::Signal(signal) => Some(signal),
            _ => None,
        };
        match self {
            Claim::Safety(bad) => vec![*bad],
            Claim::Justice(signals) => signals.clone(),
            Claim::Ltl(formula) | Claim::Ctl(formula) => {
                formula.nodes().iter().filter_map(atom).collect()
            }
            Claim::Unsupported(_) => Vec::new(),
        }
    }
}

/// One of the problems that a system poses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property {
    /// What it claims.
    pub claim: Claim,
    /// Whether the user asks for a run against the claim, as with a cover. The answer is then `sat`
    /// in place of `invalid`, and `unsat` in place of `valid`.
    pub asks_for_run: bool,
    /// What the user calls it.
    pub label: Option<String>,
    /// The file that it comes from, if that is not the system's own.
    pub file: Option<String>,
    /// The line that it comes from, counted from 1.
    pub line: Option<usize>,
    /// How the user wrote it.
    pub text: Option<String>,
    /// Its position among a model's specifications, by which a [`Hazard`](super::Hazard) names it.
    pub(crate) specification: Option<usize>,
}

impl Property {
    /// The question whether a claim holds, with no label, line or text.
    pub fn new(claim: Claim) -> Property {
        Property {
            claim,
            asks_for_run: false,
            label: None,
            file: None,
            line: None,
            text: None,
            specification: None,
        }
    }
}
