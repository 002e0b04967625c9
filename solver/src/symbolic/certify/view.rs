//! Reads the prover's cycles as the two worlds of a lemma.

use super::Proved;
use super::ground::Ground;
use super::literals::derive;
use super::prover::{Prover, View};
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::{Fact, StepId};
use crate::symbolic::circuit::{Netlist, Signal, Source, Timed};

impl Netlist for &Ground<'_> {
    fn parts(&self, signal: Signal) -> &[Signal] {
        self.circuit.parts(signal)
    }

    fn next(&self, signal: Signal) -> Option<Signal> {
        self.circuit.as_latch(signal).map(|latch| self.image(latch.next))
    }
}

impl Ground<'_> {
    /// The clause of a gate, or of a latch's next value, as it holds of `x` or of a step from `x`.
    pub(super) fn axiom(&mut self, context: &mut Context, source: Source) -> Proved {
        Ok(match source {
            Source::Part(gate, part) => {
                let [gate, part] = [gate.signal, part].map(|signal| self.literal(context, signal));
                Fact::new(context.proof.part(gate, part), [!gate, part])
            }
            Source::Whole(gate) => {
                let gate = self.literal(context, gate.signal);
                context.proof.whole(gate, context.terms.parts(gate))
            }
            Source::Next(latch) => self.next(context, latch.signal)?,
            Source::Truth | Source::Added(_) => unreachable!("the prover knows these itself"),
        })
    }

    /// A prover for the view [`Cycle`], with all that is given of a cycle.
    pub(super) fn prover_of_cycle(&mut self) -> Prover {
        let (mut prover, view) = (Prover::default(), Cycle(self));
        for (position, given) in view.0.given.iter().enumerate().filter(|own| !own.1.is_of_step) {
            prover.give(&view, &given.clause, position, 0);
        }
        prover
    }
}

/// The gates of one cycle, with no guard.
pub struct Gates<'a, 'b>(pub &'a mut Ground<'b>);

impl View for Gates<'_, '_> {
    fn netlist(&self) -> impl Netlist {
        &*self.0
    }

    fn guard(&self) -> Vec<Lit> {
        Vec::new()
    }

    fn literal(&mut self, context: &mut Context, timed: Timed) -> Lit {
        self.0.literal(context, timed.signal)
    }

    fn justify(&mut self, context: &mut Context, source: Source) -> Result<StepId, Reason> {
        Ok(self.0.axiom(context, source)?.step)
    }

    fn given(&mut self, _: &mut Context, _: usize, _: u32) -> Result<StepId, Reason> {
        unreachable!("a given clause needs a guard")
    }
}

/// One cycle, under `W`.
pub struct Cycle<'a, 'b>(pub &'a mut Ground<'b>);

impl View for Cycle<'_, '_> {
    fn netlist(&self) -> impl Netlist {
        &*self.0
    }

    fn guard(&self) -> Vec<Lit> {
        vec![!self.0.within()]
    }

    fn literal(&mut self, context: &mut Context, timed: Timed) -> Lit {
        self.0.literal(context, timed.signal)
    }

    fn justify(&mut self, context: &mut Context, source: Source) -> Result<StepId, Reason> {
        Ok(self.0.axiom(context, source)?.step)
    }

    fn given(&mut self, context: &mut Context, position: usize, _: u32) -> Result<StepId, Reason> {
        Ok(self.0.given_fact(context, position)?.step)
    }
}

/// Cycle 0 is `x` and cycle 1 is `y`, under `H` and one more literal of `x`.
struct Step<'a, 'b> {
    ground: &'a mut Ground<'b>,
    assumed: Option<Lit>,
}

impl View for Step<'_, '_> {
    fn netlist(&self) -> impl Netlist {
        &*self.ground
    }

    fn guard(&self) -> Vec<Lit> {
        [self.ground.hypothesis()].into_iter().chain(self.assumed).map(|l| !l).collect()
    }

    fn literal(&mut self, context: &mut Context, timed: Timed) -> Lit {
        let literal = self.ground.literal(context, timed.signal);
        if timed.cycle == 0 { literal } else { context.terms.swap(literal) }
    }

    fn justify(&mut self, context: &mut Context, source: Source) -> Result<StepId, Reason> {
        let fact = self.ground.axiom(context, source)?;
        Ok(match source {
            Source::Part(Timed { cycle: 1, .. }, _) | Source::Whole(Timed { cycle: 1, .. }) => {
                context.proof.swapped(&mut context.terms, &fact).step
            }
            _ => fact.step,
        })
    }

    fn given(
        &mut self,
        context: &mut Context,
        position: usize,
        cycle: u32,
    ) -> Result<StepId, Reason> {
        let mut fact = self.ground.given_fact(context, position)?;
        if self.ground.given[position].is_of_step {
            return Ok(fact.step);
        }
        if cycle == 1 {
            fact = context.proof.swapped(&mut context.terms, &fact);
        }
        let holds = self.literal(context, self.ground.given[position].clause[0].signal.at(cycle));
        let within = &self.ground.hypothesis_parts()[1 + cycle as usize];
        Ok(derive(context, [!self.ground.hypothesis(), holds], [within, &fact]).step)
    }
}

/// Proves clauses about a step, while `W` stays as it is.
pub struct StepProver {
    prover: Prover,
    assumed: Option<Lit>,
    /// How many of the ground's given clauses it has for each of the two cycles.
    given: [usize; 2],
}

impl StepProver {
    /// Its lemmas have `¬H`, and the negation of the `assumed` signal unless that is true.
    pub fn new(ground: &mut Ground, context: &mut Context, assumed: Signal) -> StepProver {
        let literal = (assumed != Signal::TRUE).then(|| ground.literal(context, assumed));
        let mut prover = Prover::default();
        if let Some(literal) = literal {
            let step = context.proof.chain(&[!literal, literal], &[]);
            prover.add(&Step { ground, assumed: None }, &[assumed.at(0)], step);
        }
        StepProver { prover, assumed: literal, given: [0; 2] }
    }

    /// What is given of the second cycle is seldom needed, and costs as much again. So it comes last.
    pub fn prove(
        &mut self,
        ground: &mut Ground,
        context: &mut Context,
        clause: &[Timed],
    ) -> Proved {
        let mut view = Step { ground, assumed: self.assumed };
        for cycle in 0..2 {
            let all = view.ground.given.iter().enumerate().skip(self.given[cycle]);
            for (position, given) in all.filter(|own| cycle == 0 || !own.1.is_of_step) {
                self.prover.give(&view, &given.clause, position, cycle as u32);
            }
            self.given[cycle] = view.ground.given.len();
            if let Some(fact) = self.prover.try_to_prove(&mut view, context, clause)? {
                return Ok(fact);
            }
        }
        unreachable!("the search has seen that it follows")
    }
}
