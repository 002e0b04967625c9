//! Takes a literal apart into the literals that it says at once.

use rustc_hash::FxHashSet;

use crate::normal::{Lit, Term, Terms};
use crate::proof::{Fact, Proof};

/// The literals whose conjunction this one is, if it is one. A box over an automaton that has
/// nothing left to do is its body.
fn parts_of(terms: &Terms, literal: Lit) -> Option<Vec<Lit>> {
    match *terms.get(literal) {
        Term::And(ref parts) if literal.is_positive() => Some(parts.to_vec()),
        Term::Reach(automaton, state, then) if !literal.is_positive() => {
            let state = &terms.automaton(automaton)[state as usize];
            let is_over = state.accepting && state.tests.is_empty() && state.steps.is_empty();
            is_over.then(|| vec![!then])
        }
        _ => None,
    }
}

/// All that some literals say at once, each with the position of the literal that it is part of.
pub struct Conjuncts(Vec<(Lit, Option<usize>)>);

impl Conjuncts {
    pub fn of(terms: &Terms, roots: &[Lit]) -> Conjuncts {
        let mut seen = FxHashSet::default();
        let roots = roots.iter().filter(|&&root| seen.insert(root));
        let mut all: Vec<_> = roots.map(|&root| (root, None)).collect();
        let mut done = 0;
        while let Some(&(literal, _)) = all.get(done) {
            let parts = parts_of(terms, literal).into_iter().flatten();
            all.extend(parts.filter(|&part| seen.insert(part)).map(|part| (part, Some(done))));
            done += 1;
        }
        Conjuncts(all)
    }

    /// Whether a literal is its own only conjunct.
    pub fn is_leaf(terms: &Terms, literal: Lit) -> bool {
        parts_of(terms, literal).is_none()
    }

    /// Those that cannot be taken apart further, with their positions.
    pub fn leaves(&self, terms: &Terms) -> impl Iterator<Item = (usize, Lit)> {
        let literals = self.0.iter().map(|entry| entry.0).enumerate();
        literals.filter(|&(_, literal)| Conjuncts::is_leaf(terms, literal))
    }

    /// The facts that lead from a literal to one of its leaves.
    pub fn derive_one(terms: &Terms, proof: &mut Proof, root: Lit, leaf: Lit) -> Vec<Fact> {
        let own = Conjuncts::of(terms, &[root]);
        let position = own.0.iter().position(|entry| entry.0 == leaf).expect("it is a conjunct");
        own.derive(terms, proof, position).1
    }

    /// The root that the literal at this position comes from, and the facts that lead from there to it.
    pub fn derive(&self, terms: &Terms, proof: &mut Proof, position: usize) -> (Lit, Vec<Fact>) {
        let ((mut part, mut above), mut facts) = (self.0[position], Vec::new());
        while let Some((whole, next)) = above.map(|position| self.0[position]) {
            let step = match terms.as_reach(whole) {
                Some(_) => proof.fold(!whole, 0, !part),
                None => proof.part(whole, part),
            };
            facts.push(Fact::new(step, [!whole, part]));
            (part, above) = (whole, next);
        }
        facts.reverse();
        (part, facts)
    }
}
