//! Splits a goal that is a long disjunction, such as the negation of a whole ontology, into its cases.
//!
//! Inside one request each refuted case would send the solver through the whole clause again.

use rustc_hash::FxHashSet;

use super::cdcl::Theory;
use super::meaning::{Logic, disjuncts, is_conjunction};
use crate::normal::Lit;
use crate::proof::{Fact, Proof, StepId};

pub struct Cases {
    /// The position of the disjunction among the goals.
    pub position: usize,
    /// The cheapest first.
    pub literals: Vec<Lit>,
    /// The hints that make it false once they all are.
    definitions: Vec<StepId>,
}

impl Cases {
    /// The cases of the first goal that has enough of them.
    pub fn find(logic: &mut Logic, goals: &[Lit]) -> Option<Cases> {
        let context = &mut *logic.context;
        let split = |(position, &goal): (usize, &Lit)| {
            let mut opened = FxHashSet::default();
            let opens = |inner| opened.insert(inner);
            is_conjunction(&context.terms, !goal).then_some(())?;
            let (mut literals, definitions) =
                disjuncts(&context.terms, &mut context.proof, goal, opens);
            literals.retain(|literal| !opened.contains(literal));
            (literals.len() >= context.tuning.goal_cases).then_some(Cases {
                position,
                literals,
                definitions,
            })
        };
        let mut cases = goals.iter().enumerate().find_map(split)?;
        cases.literals.sort_by_key(|&literal| logic.cost(literal));
        Some(cases)
    }

    /// The clause of the negated goals, from a refutation of them with each case in its place.
    pub fn conclude(self, proof: &mut Proof, goals: &[Lit], mut refutations: Vec<StepId>) -> Fact {
        let clause: Vec<Lit> = goals.iter().map(|&goal| !goal).collect();
        refutations.extend(self.definitions);
        Fact::new(proof.chain(&clause, &refutations), clause)
    }
}
