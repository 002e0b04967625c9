//! The clauses of conjunctions and disjunctions.
//!
//! What occurs in one place only is flattened into its parent, and merged with its like:
//! `[a]p & [a]q` becomes `[a](p & q)`, and `<a>p | <a>q` becomes `<a>(p | q)`. Shared terms keep their
//! own literal, so that what is learned about them serves every place.

use super::Meanings;
use crate::context::Context;
use crate::learning::cdcl::Expansion;
use crate::normal::{Lit, Sym, Term, Terms};
use crate::proof::{Proof, StepId};

pub fn is_conjunction(terms: &Terms, literal: Lit) -> bool {
    literal.is_positive() && matches!(terms.get(literal), Term::And(_))
}

/// The disjuncts of a disjunction, through the inner disjunctions that it `opens`, with the hints
/// that falsify it when they are all false.
pub fn disjuncts(
    terms: &Terms,
    proof: &mut Proof,
    disjunction: Lit,
    mut opens: impl FnMut(Lit) -> bool,
) -> (Vec<Lit>, Vec<StepId>) {
    let (mut leaves, mut hints, mut opened) = (Vec::new(), Vec::new(), Vec::new());
    let mut pending = vec![disjunction];
    while let Some(next) = pending.pop() {
        opened.push(next);
        for &part in terms.parts(next) {
            if is_conjunction(terms, part) && opens(!part) { &mut pending } else { &mut leaves }
                .push(!part);
        }
    }
    // A term comes after its parts, so this order is from the inside out.
    opened.sort_unstable();
    hints.extend(opened.iter().map(|&inner| proof.whole(!inner, terms.parts(inner)).step));
    leaves.sort_unstable();
    leaves.dedup();
    (leaves, hints)
}

impl Meanings {
    /// The symbol and body of a diamond that may be merged with others.
    fn mergeable(&self, terms: &Terms, diamond: Lit) -> Option<(Sym, Lit)> {
        match *terms.get(diamond) {
            Term::Step(symbol, then) if diamond.is_positive() && !self.is_shared(diamond) => {
                (then.positive() != Lit::TRUE).then_some((symbol, then))
            }
            _ => None,
        }
    }

    pub(super) fn conjunction(&self, context: &mut Context, whole: Lit, expansion: &mut Expansion) {
        let mut boxes: Vec<(Sym, Lit, Lit, StepId)> = Vec::new();
        let mut pending = vec![(whole, None)];
        while let Some((inner, reached)) = pending.pop() {
            for position in 0..context.terms.parts(inner).len() {
                let Context { terms, proof, .. } = context;
                let part = terms.parts(inner)[position];
                let mut step = proof.part(inner, part);
                if let Some(reached) = reached {
                    step = proof.chain(&[!whole, part], &[reached, step]);
                }
                if let Some((symbol, then)) = self.mergeable(terms, !part) {
                    boxes.push((symbol, !then, part, step));
                } else if self.is_shared(part) || !matches!(terms.get(part), Term::And(_)) {
                    expansion.consequences.push((part, step));
                } else if part.is_positive() {
                    pending.push((part, Some(step)));
                } else {
                    let (thens, step) = self.disjunction(context, part, Some((whole, step)));
                    expansion.choose(whole, thens, step, None);
                }
            }
        }
        boxes.sort_unstable();
        boxes.dedup_by_key(|entry| entry.2);
        let Context { terms, proof, .. } = context;
        for group in boxes.chunk_by(|x, y| x.0 == y.0) {
            if let [(_, _, only, step)] = *group {
                expansion.consequences.push((only, step));
                continue;
            }
            let body = terms.and(group.iter().map(|entry| entry.1).collect());
            let merged = terms.every_step(group[0].0, body);
            let premise = proof.whole(body, terms.parts(body)).step;
            let clause: Vec<Lit> = group.iter().map(|entry| !entry.2).chain([merged]).collect();
            let lifted = proof.modal(&clause, premise, !merged);
            let hints: Vec<StepId> = group.iter().map(|entry| entry.3).chain([lifted]).collect();
            expansion.consequences.push((merged, proof.chain(&[!whole, merged], &hints)));
        }
    }

    /// Its disjuncts, and the step that it implies one of them; or that `guard` does, given the step
    /// that `guard` implies it.
    pub(super) fn disjunction(
        &self,
        context: &mut Context,
        whole: Lit,
        guard: Option<(Lit, StepId)>,
    ) -> (Vec<Lit>, StepId) {
        // In a folded model, `<a>(p | q)` may be met by a parent that has `p` for one copy and `q` for
        // another, and the checker would see neither diamond hold at every copy.
        let merges = context.is_plain();
        let Context { terms, proof, .. } = context;
        let (mut thens, definitions) =
            disjuncts(terms, proof, whole, |inner| !self.is_shared(inner));
        let mut diamonds = Vec::new();
        thens.retain(|&then| {
            self.mergeable(terms, then)
                .filter(|_| merges)
                .map(|(symbol, body)| diamonds.push((symbol, body, then)))
                .is_none()
        });
        diamonds.sort_unstable();
        let mut hints: Vec<StepId> = guard.iter().map(|guard| guard.1).collect();
        for group in diamonds.chunk_by(|x, y| x.0 == y.0) {
            let body = terms.or(group.iter().map(|entry| entry.1));
            let merged = terms.step(group[0].0, body);
            thens.push(merged);
            for &(_, own_body, diamond) in group.iter().filter(|_| group.len() > 1) {
                let premise = proof.part(!body, !own_body);
                hints.push(proof.modal(&[!diamond, merged], premise, diamond));
            }
        }
        thens.sort_unstable();
        thens.dedup();
        hints.extend(definitions);
        if let [only] = hints[..] {
            return (thens, only);
        }
        thens.push(!guard.map_or(whole, |guard| guard.0));
        let step = proof.chain(&thens, &hints);
        thens.pop();
        (thens, step)
    }
}
