//! Proves constraints that hold on all fair runs, before an argument that rests on them.

use super::view::Cycle;
use super::{Argument, Proved, Stage};
use crate::context::Context;
use crate::symbolic::circuit::Signal;

/// A set that no step leaves, and in which the fair signal at this position is false.
#[derive(Clone, Copy)]
pub struct Trap {
    pub set: Signal,
    pub fair: usize,
}

/// In the signals of the whole circuit.
#[derive(Clone, Default)]
pub struct Confinement {
    /// Each may rest on those before it.
    pub traps: Vec<Trap>,
    /// They hold outside the traps.
    pub constraints: Vec<Signal>,
}

pub struct Confined {
    pub confinement: Confinement,
    pub argument: Box<dyn Argument>,
}

impl Argument for Confined {
    fn prove(&self, stage: &mut Stage, context: &mut Context) -> Proved {
        let ground = &mut *stage.ground;
        for &Trap { set, fair } in &self.confinement.traps {
            let closed = ground.closed(context, set)?;
            ground.rule_out(context, set, fair, &closed)?;
        }
        let mut prover = ground.prover_of_cycle();
        for constraint in &self.confinement.constraints {
            let fact = prover.prove_nearby(&mut Cycle(ground), context, &[constraint.at(0)])?;
            ground.give(vec![constraint.at(0)], false, fact);
        }
        self.argument.prove(stage, context)
    }
}
