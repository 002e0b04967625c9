//! Hands the proofs of `argue` to the certifier, so that it can prove that no run is fair.

use super::argue::{Condition, Fairness};
use crate::Reason;
use crate::context::Context;
use crate::proof::Fact;
use crate::symbolic::certify::{
    self, Argument, FrontEnd, Ground, Proved, Reading, Stage, definition,
};
use crate::symbolic::circuit::Signal;
use crate::symbolic::formulas::certify::{Embedding, Glue, distinct, in_terms_of_start};
use crate::symbolic::formulas::recover::Recovered;
use crate::symbolic::machine::{Machine, Task};

impl Fairness {
    /// A clause of negated goals.
    pub fn refute(
        &self,
        context: &mut Context,
        recovered: &Recovered,
        (machine, task): (&mut Machine, &Task),
        argument: &dyn Argument,
    ) -> Proved {
        let mut embedding = Embedding::new(context, recovered, &self.star);
        machine.on_stage(task, &mut embedding, context, |_, _| Ok(()))?;
        let (reading, mut recurrences) = (&mut machine.reading(), Vec::new());
        for (condition, &signal) in self.conditions.iter().zip(&recovered.encoding.circuit.fair) {
            recurrences.push(self.recurrence(
                context,
                &mut embedding,
                reading,
                condition,
                signal,
            )?);
        }
        let (literal, closed) = embedding.base(context).expect("it is that a fair run starts");
        let fairness = certify::Fairness { literal, closed, recurrences };
        let refuted = machine.on_stage(task, &mut embedding, context, |stage, context| {
            let (circuit, cone) = (stage.circuit, stage.cone);
            let argue = |ground: &mut Ground, context: &mut Context| {
                argument.prove(&mut Stage { ground, circuit, cone }, context)
            };
            stage.ground.refute_fair_run(context, fairness, argue)
        })?;
        let resets = refuted.clause.iter().chain(&self.at_first.clause).copied();
        let clause = distinct(resets.filter(|literal| literal.positive() != self.alive));
        Ok(in_terms_of_start(context, recovered, &clause, vec![self.at_first.clone(), refuted]))
    }

    /// Proves that each witness of the condition has a step in which the signal is true.
    fn recurrence(
        &self,
        context: &mut Context,
        embedding: &mut Embedding,
        reading: &mut Reading,
        Condition { target, reached, cases, witnesses }: &Condition,
        signal: Signal,
    ) -> Result<certify::Recurrence, Reason> {
        let parts = vec![embedding.step(), embedding.literal(reading, context, signal)];
        let body = context.terms.name(parts);
        let (step, mut facts) = (context.terms.count(1, body), Vec::new());
        for witness in witnesses {
            let mut known: Vec<Fact> = Vec::new();
            for latch in reading.circuit.latches.iter().filter(|_| witness.symbol.is_some()) {
                known.push(embedding.next(reading, context, latch.signal)?);
                known.push(embedding.next(reading, context, !latch.signal)?);
            }
            let clause = [!self.alive, !self.settled, !witness.literal, !witness.step, body];
            let premise = embedding.prove(reading, context, &clause, &Vec::from_iter(&known))?;
            let whole = context.terms.count(1, witness.step);
            let counted = context.proof.cover(&context.terms, &premise, whole, &[step]);
            let clause = [!self.alive, !self.settled, !witness.literal, step];
            facts.push(Glue::new(context).using([&witness.exists, &counted]).derive(clause));
        }
        let glue = Glue::new(context).opening([*target]).using(&facts).using([cases]);
        let leaves = glue.derive([!self.alive, !*target, step]);
        let (ahead, shows) = (reached.clone(), definition(context, body));
        Ok(certify::Recurrence { signal, target: *target, ahead, step, leaves, shows })
    }
}
