//! Which literals a search can come to need, found by pushing negations inwards.

use crate::inclusions::Capped;
use crate::normal::{Lit, Term, Terms};

pub struct Needs {
    /// By atomic program: can a step along it be demanded?
    pub demanded: Vec<bool>,
    pub capped: Vec<Capped>,
    pub has_counts: bool,
    /// By literal.
    seen: Vec<bool>,
}

impl Needs {
    pub fn new(terms: &Terms, actions: usize) -> Needs {
        let (demanded, seen) = (vec![false; actions], vec![false; 2 * terms.len()]);
        Needs { demanded, capped: Vec::new(), has_counts: false, seen }
    }

    /// Adds what can be needed where these literals are.
    pub fn add(&mut self, terms: &Terms, mut pending: Vec<Lit>) {
        while let Some(literal) = pending.pop() {
            if std::mem::replace(&mut self.seen[literal.index()], true) {
                continue;
            }
            let positive = literal.is_positive();
            let signed = |operand: Lit| if positive { operand } else { !operand };
            pending.extend(terms.operands(literal).map(signed));
            match *terms.get(literal) {
                Term::Step(symbol, _) | Term::Edge(symbol) if positive => {
                    self.demanded[symbol.action()] = true
                }
                Term::Reach(automaton, ..) if positive => {
                    let steps = terms.automaton(automaton).iter().flat_map(|state| &state.steps);
                    steps.for_each(|step| self.demanded[step.0.action()] = true);
                }
                Term::Count(least, ref body) => {
                    self.has_counts = true;
                    for &part in terms.conjuncts(body).iter().filter(|_| !positive) {
                        match *terms.get(part) {
                            Term::Edge(symbol) => self.capped.push(Capped {
                                cap: literal,
                                symbol,
                                is_exclusion: least == 1,
                            }),
                            // A neighbour may have to decide whether it is one of those counted.
                            _ => pending.push(part),
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
