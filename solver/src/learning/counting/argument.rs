//! Small propositional arguments about one pair of worlds.

use rustc_hash::FxHashMap;

use crate::learning::cdcl::Rule;
use crate::normal::{Lit, Terms};
use crate::proof::{Fact, Proof, StepId};

/// A definition enters the proof only if an argument uses it.
#[derive(Clone, Copy)]
enum Origin {
    Proved(StepId),
    Part(Lit, Lit),
    Whole(Lit),
}

/// Clauses and assumed literals, from which unit propagation reaches a conflict.
#[derive(Clone, Default)]
pub struct Argument {
    /// All the clauses, one after another.
    literals: Vec<Lit>,
    /// Each with the end of its literals.
    clauses: Vec<(usize, Origin)>,
    assumed: Vec<Lit>,
}

impl Argument {
    fn push(&mut self, clause: impl IntoIterator<Item = Lit>, origin: Origin) {
        self.literals.extend(clause);
        self.clauses.push((self.literals.len(), origin));
    }

    fn clause(&self, position: usize) -> &[Lit] {
        let start = position.checked_sub(1).map_or(0, |before| self.clauses[before].0);
        &self.literals[start..self.clauses[position].0]
    }

    pub fn add(&mut self, fact: &Fact) {
        self.push(fact.clause.iter().copied(), Origin::Proved(fact.step));
    }

    /// Adds what it means for the literal's term to be a conjunction, if it is one.
    pub fn define(&mut self, terms: &Terms, literal: Lit) {
        let (whole, parts) = (literal.positive(), terms.parts(literal));
        if !parts.is_empty() {
            parts.iter().for_each(|&part| self.push([!whole, part], Origin::Part(whole, part)));
            self.push(parts.iter().map(|&part| !part).chain([whole]), Origin::Whole(whole));
        }
    }

    pub fn assume(&mut self, literal: Lit) {
        self.assumed.push(literal);
    }

    pub fn take_assumptions(&mut self) -> Vec<Lit> {
        std::mem::take(&mut self.assumed)
    }

    /// Proves the clause that some assumption, or some literal of `also`, is false. It lists only
    /// those that the conflict rests on.
    ///
    /// # Panics
    /// If there is no conflict, which is a fault of the caller.
    pub fn refute(&self, proof: &mut Proof, terms: &Terms, also: &[Lit]) -> Fact {
        self.try_refute(proof, terms, also).expect("the argument ends in a conflict")
    }

    pub fn try_refute(&self, proof: &mut Proof, terms: &Terms, also: &[Lit]) -> Option<Fact> {
        // By true literal: the clause that implied it, unless it is assumed.
        let mut reasons = FxHashMap::<Lit, Option<usize>>::default();
        reasons.reserve(also.len() + self.assumed.len() + self.clauses.len());
        for &literal in also.iter().chain(&self.assumed) {
            if reasons.contains_key(&!literal) {
                return Some(Fact::new(
                    proof.chain(&[literal, !literal], &[]),
                    [literal, !literal],
                ));
            }
            reasons.insert(literal, None);
        }
        let mut used = self.propagate(&mut reasons)?;
        let mut wanted = vec![false; self.clauses.len()];
        wanted[used[used.len() - 1]] = true;
        let mut clause = Vec::new();
        for &position in used.iter().rev() {
            let literals = if wanted[position] { self.clause(position) } else { &[] };
            for &literal in literals {
                match reasons.get(&!literal) {
                    Some(&Some(reason)) => wanted[reason] = true,
                    Some(None) => clause.push(literal),
                    None => {}
                }
            }
        }
        clause.sort_unstable();
        clause.dedup();
        used.retain(|&position| wanted[position]);
        let step_of = |&position: &usize| match self.clauses[position].1 {
            Origin::Proved(step) => step,
            Origin::Part(whole, part) => proof.part(whole, part),
            Origin::Whole(whole) => proof.whole(whole, terms.parts(whole)).step,
        };
        let hints: Vec<StepId> = used.iter().map(step_of).collect();
        let step = if let [only] = hints[..] { only } else { proof.chain(&clause, &hints) };
        Some(Fact::new(step, clause))
    }

    /// Tells which literals unit propagation finds from the assumptions and `also`. After a conflict
    /// that is all.
    pub fn consequences(&self, also: &[Lit]) -> impl Fn(Lit) -> bool + use<> {
        let mut reasons = also.iter().chain(&self.assumed).map(|&given| (given, None)).collect();
        let is_absurd = self.propagate(&mut reasons).is_some();
        move |literal| is_absurd || reasons.contains_key(&literal)
    }

    /// The clauses that become unit, in order, and last the one that is false.
    fn propagate(&self, reasons: &mut FxHashMap<Lit, Option<usize>>) -> Option<Vec<usize>> {
        let (mut used, count) = (Vec::new(), self.clauses.len());
        // Passes alternate in direction, so that a chain of definitions takes one in either order.
        for pass in 0.. {
            let before = used.len();
            for position in (0..count).map(|at| if pass % 2 == 0 { at } else { count - 1 - at }) {
                let mut open =
                    self.clause(position).iter().filter(|&&l| !reasons.contains_key(&!l));
                let Some(&unit) = open.next() else {
                    used.push(position);
                    return Some(used);
                };
                if !reasons.contains_key(&unit) && open.all(|&other| other == unit) {
                    reasons.insert(unit, Some(position));
                    used.push(position);
                }
            }
            if used.len() == before {
                break;
            }
        }
        None
    }
}

/// The clause as a rule whose results are its literals among `thens`. It waits for the `guards` too.
pub fn rule(fact: &Fact, thens: &[Lit], guards: &[Lit]) -> Rule {
    let (mut thens, conditions): (Vec<Lit>, Vec<Lit>) =
        fact.clause.iter().partition(|literal| thens.contains(literal));
    let mut ifs: Vec<Lit> = conditions.iter().map(|&l| !l).chain(guards.iter().copied()).collect();
    for literals in [&mut ifs, &mut thens] {
        literals.sort_unstable();
        literals.dedup();
    }
    Rule::new(ifs, thens, fact.step)
}
