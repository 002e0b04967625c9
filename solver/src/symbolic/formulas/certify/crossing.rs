//! The steps that lead from a box to a clause about an edge, and back.

use crate::effects::Conjuncts;
use crate::normal::{Lit, Term, Terms};
use crate::proof::{Fact, Proof, StepId};

/// That a conjunction implies a literal that it was made of. Where it is that literal, or the literal
/// is `true`, there is nothing to prove.
pub fn implied(proof: &mut Proof, conjunction: Lit, part: Lit) -> Option<StepId> {
    (conjunction != part && part != Lit::TRUE).then(|| proof.part(conjunction, part))
}

/// Hints for `¬[σ]f ∨ ¬edge σ ∨ swap literal`, where the literal is a conjunct of `f`.
pub fn carried(terms: &mut Terms, proof: &mut Proof, owner: Lit, literal: Lit) -> Vec<StepId> {
    let Term::Step(symbol, then) = *terms.get(owner) else { unreachable!("a box carries it") };
    let failure = terms.successor(symbol, then);
    let mut hints =
        vec![proof.step_as_count(terms, owner).step, proof.witness(terms, failure).step];
    if then != Lit::TRUE {
        hints.push(proof.whole(failure, terms.parts(failure)).step);
    }
    if literal != !then {
        let facts = Conjuncts::derive_one(terms, proof, !then, literal);
        hints.extend(facts.iter().map(|fact| proof.swapped(terms, fact).step));
    }
    hints
}

/// Proves `¬<σ>l ∨ here`. The hints must refute `edge σ`, `swap l` and `¬here` together.
pub fn no_successor(
    terms: &mut Terms,
    proof: &mut Proof,
    diamond: Lit,
    here: Lit,
    hints: &[StepId],
) -> StepId {
    let Term::Step(symbol, then) = *terms.get(diamond) else { unreachable!("it is a diamond") };
    let (body, parts) = (terms.successor(symbol, then), [terms.edge(symbol), terms.swap(then)]);
    let opened = parts.into_iter().filter_map(|part| implied(proof, body, part));
    let hints: Vec<StepId> = opened.chain(hints.iter().copied()).collect();
    let premise = Fact::new(proof.chain(&[!body, here], &hints), [!body, here]);
    let count = terms.count(1, body);
    let hints = [proof.step_as_count(terms, diamond), proof.cover(terms, &premise, count, &[])];
    proof.chain(&[!diamond, here], &hints.map(|fact| fact.step))
}
