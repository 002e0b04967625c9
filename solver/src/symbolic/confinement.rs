//! Finds the constraints that a circuit keeps in a latch, after Claessen and Sörensson, *A Liveness
//! Checking Algorithm that Counts*.
//!
//! A translator often says "all was well so far" with a latch that a fair signal asks for. Once that is
//! false it stays so, and then every fair run has its next value true in each cycle. The searches do far
//! better with the conjuncts of that value as constraints.

use rustc_hash::FxHashSet;

use super::bdd::machine::atomic_conjuncts;
use super::certify::{Confinement, Trap};
use super::circuit::{Circuit, Cone, Encoder, Signal};
use super::sat::{Answer, Solver};
use crate::Reason;
use crate::run::limits::Budget;

/// By this name it can be switched off.
pub const NAME: &str = "hidden-constraints";

/// The work that one query may take, and the number of queries.
const PATIENCE: u64 = 200_000;
const MOST_QUERIES: usize = 32;

/// What holds on the fair runs of `part`, which is a cone of `whole`, in the signals of the whole.
pub fn find(
    whole: &mut Circuit,
    (part, cone): (&Circuit, &Cone),
    budget: &mut Budget,
) -> Result<Confinement, Reason> {
    let mut found = Confinement::default();
    if !part.step_inputs.is_empty() {
        return Ok(found);
    }
    // These hold in every cycle but the first, where the latch that is sought may have to be false.
    let constant = part.latches.iter().filter(|latch| latch.next.positive() == Signal::TRUE);
    let later = Vec::from_iter(constant.map(|own| own.signal.negated_if(own.next.is_negated())));
    let outer_later = Vec::from_iter(later.iter().map(|&signal| cone.outer(signal)));
    let (mut encoder, mut asked) = (Encoder::new(Solver::new()), FxHashSet::default());
    for (fair, &signal) in part.fair.iter().enumerate() {
        for latch in
            atomic_conjuncts(part, &[signal]).into_iter().filter_map(|own| part.as_latch(own))
        {
            if latch.next.positive() == Signal::TRUE
                || asked.len() == MOST_QUERIES
                || !asked.insert(latch.signal)
            {
                continue;
            }
            let query = later.iter().copied().chain([!latch.signal, latch.next]).map(|s| s.at(0));
            if encoder.solve(part, &Vec::from_iter(query), PATIENCE, budget)?
                == Answer::Unsatisfiable
            {
                let failed =
                    whole.and(outer_later.iter().copied().chain([!cone.outer(latch.signal)]));
                let next = cone.outer(latch.next);
                found.traps.extend([failed, !next].map(|set| Trap { set, fair }));
                found.constraints.extend(split(whole, next, &outer_later));
            }
        }
    }
    Ok(found)
}

/// The conjuncts of a signal. One that says `g → a ∧ b`, where `g` or its negation is among the guards,
/// becomes `g → a` and `g → b`.
fn split(circuit: &mut Circuit, signal: Signal, guards: &[Signal]) -> Vec<Signal> {
    let is_guard = |signal: Signal| guards.iter().any(|guard| guard.node() == signal.node());
    let mut all = Vec::new();
    for conjunct in atomic_conjuncts(circuit, &[signal]) {
        let (guard, guarded) = match *circuit.parts(conjunct) {
            [one, other] if is_guard(one) => (one, !other),
            [one, other] if is_guard(other) => (other, !one),
            _ => (Signal::TRUE, conjunct),
        };
        all.extend(
            atomic_conjuncts(circuit, &[guarded]).into_iter().map(|own| circuit.or([!guard, own])),
        );
    }
    all.retain(|&own| own.positive() != Signal::TRUE);
    all
}
