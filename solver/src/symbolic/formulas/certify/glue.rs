//! Small propositional steps from a few facts and definitions, by unit propagation.

use crate::context::Context;
use crate::normal::{Lit, Term};
use crate::proof::Fact;
use crate::symbolic::certify::definition;

pub struct Glue<'a> {
    context: &'a mut Context,
    facts: Vec<Fact>,
}

/// The clause without repeats.
pub fn distinct(clause: impl IntoIterator<Item = Lit>) -> Vec<Lit> {
    let mut clause = Vec::from_iter(clause);
    clause.sort_unstable();
    clause.dedup();
    clause
}

impl<'a> Glue<'a> {
    pub fn new(context: &'a mut Context) -> Self {
        let facts = vec![context.proof.whole(Lit::TRUE, &[])];
        Glue { context, facts }
    }

    pub fn using<'f>(mut self, facts: impl IntoIterator<Item = &'f Fact>) -> Self {
        self.facts.extend(facts.into_iter().cloned());
        self
    }

    /// Adds a fact as said of the next world.
    pub fn using_there(mut self, fact: &Fact) -> Self {
        self.facts.push(self.context.proof.swapped(&mut self.context.terms, fact));
        self
    }

    /// Adds the definitions of those literals that are conjunctions or disjunctions.
    pub fn opening(mut self, literals: impl IntoIterator<Item = Lit>) -> Self {
        for literal in literals {
            self.facts.extend(definition(self.context, literal));
        }
        self
    }

    pub fn opening_there(self, literal: Lit) -> Self {
        definition(self.context, literal).iter().fold(self, Glue::using_there)
    }

    /// Adds just the one clause that a conjunction implies this part.
    pub fn with_part(mut self, conjunction: Lit, part: Lit) -> Self {
        let step = self.context.proof.part(conjunction, part);
        self.facts.push(Fact::new(step, [!conjunction, part]));
        self
    }

    pub fn derive(self, clause: impl IntoIterator<Item = Lit>) -> Fact {
        self.context.proof.derive(distinct(clause), &self.facts)
    }
}

/// Takes a clause about a σ-successor with `l` back to one world, where it has `¬<σ>l`. Apart from
/// `¬edge σ` and `¬swap l`, the clause has world literals and at most the pair literal `piece`, which
/// becomes `count 1 piece`.
pub fn for_some_successor(
    context: &mut Context,
    diamond: Lit,
    fact: &Fact,
    piece: Option<Lit>,
) -> Fact {
    let terms = &mut context.terms;
    let Term::Step(symbol, then) = *terms.get(diamond) else { unreachable!("it is a diamond") };
    let (body, given) = (terms.successor(symbol, then), [terms.edge(symbol), terms.swap(then)]);
    let rest = fact.clause.iter().copied().filter(|&literal| !given.contains(&!literal));
    let premise = Glue::new(context).opening([body]).using([fact]).derive(rest.chain([!body]));
    let Context { terms, proof, .. } = context;
    let (count, pieces) = (terms.count(1, body), Vec::from_iter(piece.map(|l| terms.count(1, l))));
    let facts = [proof.step_as_count(terms, diamond), proof.cover(terms, &premise, count, &pieces)];
    let clause = facts[1].clause.iter().map(|&l| if l == !count { !diamond } else { l });
    proof.derive(distinct(clause), &facts)
}
