//! Turns what a search has found into lemmas of the certificate.
//!
//! The searches log nothing. Each hands over an [`Argument`], which is proved here from the facts of a
//! [`FrontEnd`], so a fault in a pass or a search cannot go further than a rejection.
//!
//! The comments write `E` for a step from `x` to `y`, `W` for all that is known to hold along the runs,
//! and `H` for a step with `W` at both ends. A signal stands for its literal.

mod confinement;
mod fairness;
mod ground;
mod horizon;
mod invariant;
mod ledger;
mod literals;
mod named_path;
mod prover;
mod ranking;
mod rewriting;
mod scope;
mod view;

use super::circuit::{Circuit, Cone, Signal};
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::Fact;
pub use confinement::{Confined, Confinement, Trap};
pub use ground::Ground;
pub use horizon::{Horizon, Inductive};
pub use invariant::Invariant;
pub use ledger::Ledger;
pub use literals::{Equivalence, Reading, definition, derive};
pub use ranking::{Ranking, Settled, Shoal, Shoals};

/// Why a circuit has no run of the kind that it asks for.
pub trait Argument: Send + Sync {
    /// Proves `¬W ∨ ¬bad`, or `¬W` if the circuit asks for a fair run. It may strengthen `W` first.
    fn prove(&self, stage: &mut Stage, context: &mut Context) -> Result<Fact, Reason>;

    /// If it is a plain invariant: the conjunctions that no run enters.
    fn cubes(&self) -> Option<&[Vec<Signal>]> {
        None
    }

    /// If its shape is inductive: a signal of the whole circuit which, together with `¬bad`, is
    /// inductive over so many cycles.
    fn invariant(&self, stage: &mut Stage) -> Option<(Signal, usize)> {
        self.cubes().map(|cubes| (stage.none_of(cubes), 1))
    }
}

/// What an argument is proved on. The ground speaks of the whole circuit, and the search saw a cone.
pub struct Stage<'a, 'b> {
    pub ground: &'a mut Ground<'b>,
    /// The circuit that was searched.
    pub circuit: &'a Circuit,
    pub cone: &'a Cone,
}

impl Stage<'_, '_> {
    /// The signal of the whole circuit which says that none of these cubes of the cone holds.
    pub fn none_of(&mut self, cubes: &[Vec<Signal>]) -> Signal {
        let outer = |cube: &Vec<Signal>| cube.iter().map(|&s| self.cone.outer(s)).collect();
        self.ground.circuit.none_of(cubes.iter().map(outer))
    }
}

/// How a circuit is read in the logic. Signals are those of the circuit before any pass.
pub trait FrontEnd {
    /// The literal of an input or a latch. Only that of a step input may depend on `y`.
    fn leaf(&mut self, context: &mut Context, leaf: Signal) -> Lit;

    /// `¬E ∨ ¬next ∨ swap latch`, for a latch of either sign and its next value.
    fn next(&mut self, reading: &mut Reading, context: &mut Context, latch: Signal) -> Proved;

    /// The constraint at this position, as a unit clause. If it depends on a step input, with `¬E`.
    fn constraint(
        &mut self,
        reading: &mut Reading,
        context: &mut Context,
        position: usize,
    ) -> Proved;

    /// A world literal that holds from the start on, with `¬E ∨ ¬base ∨ swap base`. The facts of next
    /// values and constraints may have its negation, and so will the last clause.
    fn base(&mut self, _: &mut Context) -> Option<(Lit, Fact)> {
        None
    }

    /// `E`
    fn step(&self) -> Lit;

    /// The literal which says that some steps, or none, lead to the target.
    fn reach(&mut self, context: &mut Context, target: Lit) -> Lit;

    /// `¬target ∨ reach`
    fn here(&mut self, context: &mut Context, target: Lit) -> Fact;

    /// `¬E ∨ ¬swap reach ∨ reach`
    fn onward(&mut self, context: &mut Context, target: Lit) -> Fact;

    /// `¬invariant ∨ ¬reach`, from `¬invariant ∨ ¬target` and `¬E ∨ ¬invariant ∨ swap invariant`.
    fn induction(
        &mut self,
        context: &mut Context,
        target: Lit,
        invariant: Lit,
        premises: [&Fact; 2],
    ) -> Fact;
}

pub type Proved = Result<Fact, Reason>;

/// How a front end reads the claim that a fair run starts at a world.
pub struct Fairness {
    /// `F`, a world literal.
    pub literal: Lit,
    /// `¬E ∨ ¬F ∨ swap F`
    pub closed: Fact,
    /// One for each fair signal of the circuit.
    pub recurrences: Vec<Recurrence>,
}

/// That a fair run comes to a world with a target `T`, and takes a step from there with a fair signal.
pub struct Recurrence {
    /// Of the circuit before any pass.
    pub signal: Signal,
    pub target: Lit,
    /// `¬F ∨ reach(T)`
    pub ahead: Fact,
    /// A literal `count 1 body`, and `¬F ∨ ¬T ∨ count 1 body`.
    pub step: Lit,
    pub leaves: Fact,
    /// From these, the body and `T` give `E` and the signal by unit propagation.
    pub shows: Vec<Fact>,
}
