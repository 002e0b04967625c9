//! Proves that a conjunction of signals holds in every cycle, one conjunct at a time.

use super::ground::Ground;
use super::literals::derive;
use super::view::{Cycle, StepProver};
use super::{Argument, Proved, Stage};
use crate::Reason;
use crate::context::Context;
use crate::proof::Fact;
use crate::symbolic::circuit::{Signal, Timed};

/// No first cycle is in one of the cubes, no step enters one from outside all of them, and every bad
/// cycle is in one.
pub struct Invariant {
    pub cubes: Vec<Vec<Signal>>,
}

impl Argument for Invariant {
    fn prove(&self, stage: &mut Stage, context: &mut Context) -> Proved {
        let (invariant, bad) = (stage.none_of(&self.cubes), stage.cone.outer(stage.circuit.bad));
        stage.ground.establish(context, invariant)?;
        let mut prover = stage.ground.prover_of_cycle();
        prover.prove(&mut Cycle(stage.ground), context, &[!bad.at(0)])
    }

    fn cubes(&self) -> Option<&[Vec<Signal>]> {
        Some(&self.cubes)
    }
}

impl Ground<'_> {
    /// Takes an invariant into `W`, and gives it to later proofs.
    pub(super) fn establish(
        &mut self,
        context: &mut Context,
        invariant: Signal,
    ) -> Result<(), Reason> {
        if invariant != Signal::TRUE {
            let (closed, initially) =
                (self.closed(context, invariant)?, self.initially(context, invariant)?);
            let literal = self.literal(context, invariant);
            let holds = self.assume(context, literal, &initially, &closed);
            self.give(vec![invariant.at(0)], false, holds);
        }
        Ok(())
    }

    /// `¬H ∨ ¬set ∨ swap set`
    pub(super) fn closed(&mut self, context: &mut Context, set: Signal) -> Proved {
        let mut prover = StepProver::new(self, context, set);
        let conjuncts = self.circuit.conjuncts(&set).to_vec();
        let facts = conjuncts.into_iter().map(|part| prover.prove(self, context, &[part.at(1)]));
        let facts = facts.collect::<Result<Vec<_>, _>>()?;
        Ok(self.closed_by_conjuncts(context, set, facts))
    }

    /// The same, from such a fact for each of its conjuncts.
    pub(super) fn closed_by_conjuncts(
        &mut self,
        context: &mut Context,
        set: Signal,
        mut facts: Vec<Fact>,
    ) -> Fact {
        let literal = self.literal(context, set);
        facts.extend(
            self.whole(context, set).map(|f| context.proof.swapped(&mut context.terms, &f)),
        );
        let clause = [!self.hypothesis(), !literal, context.terms.swap(literal)];
        derive(context, clause, &facts)
    }

    /// That the conjuncts of a signal imply it, unless it is its own only one.
    pub(super) fn whole(&mut self, context: &mut Context, set: Signal) -> Option<Fact> {
        let (literal, is_split) =
            (self.literal(context, set), self.circuit.conjuncts(&set).len() > 1);
        is_split.then(|| context.proof.whole(literal, context.terms.parts(literal)))
    }

    /// A clause of the signal, negated reset values, and perhaps `¬W`.
    pub(super) fn initially(&mut self, context: &mut Context, set: Signal) -> Proved {
        let (mut clause, mut facts, mut prover) = (Vec::new(), Vec::new(), None);
        for conjunct in self.circuit.conjuncts(&set).to_vec() {
            let is_reset =
                |s: &Signal| self.circuit.as_latch(*s).is_some_and(|l| l.reset == Some(true));
            let cube = if conjunct.is_negated() { self.circuit.parts(conjunct) } else { &[] };
            match [conjunct].into_iter().chain(cube.iter().map(|&part| !part)).find(is_reset) {
                Some(reset) => {
                    let [conjunct, reset] = [conjunct, reset].map(|s| self.literal(context, s));
                    let part = (conjunct != reset).then(|| context.proof.part(!conjunct, !reset));
                    facts.extend(part.map(|step| Fact::new(step, [conjunct, !reset])));
                    clause.push(!reset);
                }
                None => {
                    let resets = self.circuit.resets().map(|reset| !reset.at(0));
                    let wanted: Vec<Timed> = resets.chain([conjunct.at(0)]).collect();
                    let prover = prover.get_or_insert_with(|| self.prover_of_cycle());
                    let fact = prover.prove(&mut Cycle(self), context, &wanted)?;
                    let own = self.literal(context, conjunct);
                    clause.extend(fact.clause.iter().filter(|&&literal| literal != own));
                    facts.push(fact);
                }
            }
        }
        facts.extend(self.whole(context, set));
        clause.push(self.literal(context, set));
        clause.sort_unstable();
        clause.dedup();
        Ok(derive(context, clause, &facts))
    }
}
