//! What has been proved of a circuit and of its rewrites.

use rustc_hash::FxHashMap;

use super::FrontEnd;
use super::literals::{Equivalence, Reading};
use super::prover::Prover;
use super::scope::Scope;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::circuit::{Circuit, Signal};

/// What has been proved of a circuit, kept from one of its questions to the next.
pub struct Ledger {
    pub(super) literals: Vec<Option<Lit>>,
    pub(super) scope: Scope,
    has_base: bool,
    /// One for each of the first rewrites.
    pub(super) rewritten: Vec<Rewritten>,
    /// By literal of a latch: the front end's proof of its next value.
    pub(super) next: FxHashMap<Signal, Fact>,
    /// By invariant of the circuit: `¬W ∨ invariant`, and the level of that `W`.
    pub(super) invariants: Vec<(Fact, usize)>,
}

impl Ledger {
    pub fn new(context: &mut Context, front_end: &mut dyn FrontEnd) -> Ledger {
        let (literals, rewritten, next, invariants) = Default::default();
        let mut scope = Scope::new(context, front_end.step());
        let base = front_end.base(context);
        base.iter().for_each(|(literal, closed)| scope.suppose(context, *literal, closed));
        Ledger { literals, scope, has_base: base.is_some(), rewritten, next, invariants }
    }

    pub fn reading<'a>(&'a mut self, circuit: &'a Circuit) -> Reading<'a> {
        Reading { circuit, literals: &mut self.literals }
    }

    /// That `W` gives the front end's base, if it has one.
    pub(super) fn base(&mut self, context: &mut Context) -> Option<Fact> {
        self.has_base.then(|| self.scope.gives_conjunct(context, 1))
    }
}

/// What is proved of one rewrite.
pub struct Rewritten {
    /// That the latches which it merged are equal, as a signal and as a literal.
    pub equalities: (Signal, Lit),
    /// `¬W ∨ equalities`, and the level of that `W`. A rewrite of gates alone needs none.
    pub holds: Option<(Fact, usize)>,
    /// By node: that it equals its image, where the equalities hold.
    pub images: FxHashMap<Signal, Equivalence>,
    pub prover: Option<Prover>,
}
