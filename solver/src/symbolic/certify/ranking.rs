//! The arguments that there is no fair run. Each rules out one set of states after another.

use super::ground::Ground;
use super::literals::derive;
use super::view::StepProver;
use super::{Argument, Proved, Stage};
use crate::context::Context;
use crate::proof::Fact;
use crate::symbolic::circuit::Signal;

/// What every fair run does in the end, given the findings before.
#[derive(Clone, Copy)]
pub enum Settled {
    /// The signal cannot fall, so it becomes constant.
    Monotone(Signal),
    /// The signal is constant, and excludes the fair signal at this position. So it is false.
    Absent { signal: Signal, fair: usize },
}

/// A bound on the turns of the fair signals, once some signals have settled.
pub struct Ranking {
    /// Cubes that no run enters, as in an [`Invariant`](super::Invariant). Each list may rest on those
    /// before it, and all the rest on these.
    pub unreachable: Vec<Vec<Vec<Signal>>>,
    pub settled: Vec<Settled>,
    /// Set `i` has the states with no cube of the layers up to `i`. Set 0 is an invariant, no step leaves
    /// a set, a step with fair signal `i` leads on to set `i + 1`, and the last set has no step. There
    /// is no layer if what is settled leaves no fair run.
    pub layers: Vec<Vec<Vec<Signal>>>,
}

/// The states with none of the cubes. A fair run cannot leave them, nor meet this fair signal there.
pub struct Shoal {
    pub cubes: Vec<Vec<Signal>>,
    pub fair: usize,
}

/// Each may rest on those before it, and the last has the reset values.
pub struct Shoals(pub Vec<Shoal>);

impl Ground<'_> {
    /// `¬W ∨ ¬set`, which later proofs are given, for a set like a [`Shoal`].
    pub(super) fn rule_out(
        &mut self,
        context: &mut Context,
        set: Signal,
        fair: usize,
        closed: &Fact,
    ) -> Proved {
        let clause = [!self.fair(fair).at(0)];
        let unfair = StepProver::new(self, context, set).prove(self, context, &clause)?;
        let literal = self.literal(context, set);
        let dead = self.dead(context, literal, fair, [closed, &unfair])?;
        self.give(vec![!set.at(0)], false, dead.clone());
        Ok(dead)
    }
}

impl Argument for Shoals {
    fn prove(&self, stage: &mut Stage, context: &mut Context) -> Proved {
        let mut last = None;
        for Shoal { cubes, fair } in &self.0 {
            let set = stage.none_of(cubes);
            let closed = stage.ground.closed(context, set)?;
            let dead = stage.ground.rule_out(context, set, *fair, &closed)?;
            last = Some((set, closed, dead));
        }
        let (ground, (set, closed, dead)) = (&mut *stage.ground, last.expect("there is a shoal"));
        let (literal, before) = (ground.literal(context, set), ground.ledger.scope.position());
        if set == Signal::TRUE {
            return Ok(derive(context, [!ground.within()], [&dead]));
        }
        let initially = ground.initially(context, set)?;
        let holds = ground.assume(context, literal, &initially, &closed);
        let dead = ground.ledger.scope.restate(context, &dead, before);
        Ok(derive(context, [!ground.within()], [&holds, &dead]))
    }
}

impl Argument for Ranking {
    fn prove(&self, stage: &mut Stage, context: &mut Context) -> Proved {
        let layers: Vec<Signal> = self.layers.iter().map(|cubes| stage.none_of(cubes)).collect();
        let invariants = Vec::from_iter(self.unreachable.iter().map(|cubes| stage.none_of(cubes)));
        let (ground, mut monotone, mut refuted) = (&mut *stage.ground, Vec::new(), None);
        for &invariant in invariants.iter().chain(layers.first()) {
            ground.establish(context, invariant)?;
        }
        for &settled in &self.settled {
            match settled {
                Settled::Monotone(signal) => {
                    let signal = stage.cone.outer(signal);
                    let mut prover = StepProver::new(ground, context, Signal::TRUE);
                    let rises = prover.prove(ground, context, &[!signal.at(0), signal.at(1)])?;
                    ground.settle(context, signal, &rises);
                    monotone.push(signal);
                }
                Settled::Absent { signal, fair } => {
                    let signal = stage.cone.outer(signal);
                    let closed = ground.closed(context, signal)?;
                    refuted = Some(ground.rule_out(context, signal, fair, &closed)?);
                }
            }
        }
        if !layers.is_empty() {
            refuted = Some(count_down(ground, context, &layers[1..], stage.circuit.fair.len())?);
        }
        let mut refuted = derive(context, [!ground.within()], &refuted);
        for &signal in monotone.iter().rev() {
            refuted = ground.unsettle(context, signal, &refuted)?;
        }
        Ok(refuted)
    }
}

/// `¬W`, from the layers after the first. Each is the conjunction of what its set adds.
fn count_down(
    ground: &mut Ground,
    context: &mut Context,
    layers: &[Signal],
    fair_count: usize,
) -> Proved {
    let mut sets = vec![Signal::TRUE];
    for &layer in layers {
        sets.push(ground.circuit.and([sets[sets.len() - 1], layer]));
    }
    let mut prover = StepProver::new(ground, context, Signal::TRUE);
    let hypothesis = ground.hypothesis();
    // By set: that no step leaves it, and that a fair step from the set before enters it.
    let truth = derive(context, [!hypothesis, crate::normal::Lit::TRUE], []);
    let (mut closed, mut entered) = (vec![truth], Vec::new());
    for (before, &layer) in layers.iter().enumerate() {
        let (set, fair) = (sets[before + 1], ground.fair(before % fair_count));
        let mut lead_into = |ground: &mut Ground, from: &[Signal]| -> Proved {
            let mut clause: Vec<_> = from.iter().map(|&signal| !signal.at(0)).collect();
            let mut facts = ground.gate(context, set);
            facts.truncate(if set == sets[before] || set == layer { 0 } else { 2 });
            facts.push(closed[before].clone());
            for conjunct in ground.circuit.conjuncts(&layer).to_vec() {
                clause.push(conjunct.at(1));
                facts.push(prover.prove(ground, context, &clause)?);
                clause.pop();
            }
            if set == layer && sets[before] != Signal::TRUE || set == Signal::FALSE {
                clause.push(set.at(1));
                facts.push(prover.prove(ground, context, &clause)?);
            }
            for whole in [layer, set]
                .into_iter()
                .filter_map(|s| ground.whole(context, s))
                .collect::<Vec<_>>()
            {
                facts.push(context.proof.swapped(&mut context.terms, &whole));
            }
            let mut wanted: Vec<_> = from.iter().map(|&s| !ground.literal(context, s)).collect();
            let there = ground.literal(context, set);
            wanted.extend([!hypothesis, context.terms.swap(there)]);
            Ok(derive(context, wanted, &facts))
        };
        let (stays, enters) =
            (lead_into(ground, &[set])?, lead_into(ground, &[sets[before], fair])?);
        closed.push(stays);
        entered.push(enters);
    }
    let last = layers.len();
    let stuck = prover.prove(ground, context, &[!sets[last].at(0)])?;
    let literal = ground.literal(context, sets[last]);
    let mut dead = ground.dead(context, literal, 0, [&closed[last], &stuck])?;
    for position in (0..last).rev() {
        let (fair, later) =
            (position % fair_count, context.proof.swapped(&mut context.terms, &dead));
        let [set, met] = [sets[position], ground.fair(fair)].map(|s| ground.literal(context, s));
        let facts = [&ground.hypothesis_parts()[2], &later, &entered[position]];
        let unfair = derive(context, [!hypothesis, !set, !met], facts);
        dead = ground.dead(context, set, fair, [&closed[position], &unfair])?;
    }
    Ok(dead)
}
