//! The states in which an expression has no value, and the places to blame.
//!
//! A failure passes from an operand to its operator unless something guards it, as a `case` guards its
//! values. So failures form a graph without circles, whose leaves are the places where they arise.

use std::collections::BTreeMap;

use super::gates::Gates;
use crate::system::Signal;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Failure(usize);

/// A place in the text, and what goes wrong there.
pub struct Cause {
    pub offset: usize,
    pub message: String,
}

enum Origin {
    Arises(Cause),
    /// Each of these counts where its signal is true.
    Passes(Vec<(Signal, Failure)>),
}

/// Each failure with the signal that is true where it occurs. Each comes after those that it passes on.
#[derive(Default)]
pub struct Failures(Vec<(Signal, Origin)>);

impl Failures {
    fn add(&mut self, occurs: Signal, origin: impl FnOnce() -> Origin) -> Option<Failure> {
        (occurs != Signal::FALSE).then(|| {
            self.0.push((occurs, origin()));
            Failure(self.0.len() - 1)
        })
    }

    pub fn raise(&mut self, occurs: Signal, cause: impl FnOnce() -> Cause) -> Option<Failure> {
        self.add(occurs, || Origin::Arises(cause()))
    }

    pub fn occurs(&self, failure: Option<Failure>) -> Signal {
        failure.map_or(Signal::FALSE, |failure| self.0[failure.0].0)
    }

    /// The failure of an expression in which each of these counts where its signal is true.
    pub fn pass(&mut self, gates: &mut Gates, parts: Vec<(Signal, Failure)>) -> Option<Failure> {
        if let [(Signal::TRUE, only)] = parts[..] {
            return Some(only);
        }
        let each: Vec<_> =
            parts.iter().map(|&(guard, part)| gates.and(guard, self.0[part.0].0)).collect();
        self.add(gates.bits.any(each), || Origin::Passes(parts))
    }

    /// The causes of these failures, inner ones first, each with the signal that is true where it
    /// makes one of them occur.
    pub fn causes(&self, gates: &mut Gates, roots: &[Failure]) -> Vec<(Signal, &Cause)> {
        let mut counting: BTreeMap<_, _> = roots.iter().map(|&root| (root, Signal::TRUE)).collect();
        let mut causes = Vec::new();
        while let Some((failure, counts)) = counting.pop_last().filter(|_| gates.spend(8)) {
            match &self.0[failure.0] {
                (occurs, Origin::Arises(cause)) => causes.push((gates.and(counts, *occurs), cause)),
                (_, Origin::Passes(parts)) => {
                    for &(guard, part) in parts {
                        let (here, so_far) = (
                            gates.and(counts, guard),
                            counting.entry(part).or_insert(Signal::FALSE),
                        );
                        *so_far = gates.or(*so_far, here);
                    }
                }
            }
        }
        causes.into_iter().rev().filter(|(signal, _)| *signal != Signal::FALSE).collect()
    }
}
