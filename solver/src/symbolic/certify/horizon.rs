//! Proofs about the next few cycles: that none is bad, and the step of k-induction.

use super::ground::Ground;
use super::literals::{definition, derive};
use super::named_path::NamedPath;
use super::prover::Prover;
use super::{Argument, Invariant, Proved, Stage};
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::circuit::Signal;

/// So many good cycles in a row are followed by another, and the first so many are good.
pub struct Inductive {
    pub cycles: usize,
}

/// That no cycle is bad up to so many steps ahead.
struct Reach {
    safe: Lit,
    /// A step to a world that is not safe for one step fewer.
    escape: Option<Lit>,
    /// The definitions of both, and that such a step counts.
    facts: Vec<Fact>,
}

/// The literals which say that no bad cycle lies within 0, 1, 2, ... steps along `H`.
pub struct Horizon {
    bad: Signal,
    reaches: Vec<Reach>,
}

impl Horizon {
    /// For up to so many cycles, which is at least 1.
    pub fn new(ground: &mut Ground, context: &mut Context, bad: Signal, cycles: usize) -> Horizon {
        let good = ground.literal(context, !bad);
        let safe = context.terms.name(vec![good]);
        let mut reaches = vec![Reach { safe, escape: None, facts: definition(context, safe) }];
        while reaches.len() < cycles {
            let later = context.terms.swap(reaches[reaches.len() - 1].safe);
            let escape = context.terms.name(vec![ground.hypothesis(), !later]);
            let escapes = context.terms.count(1, escape);
            let safe = context.terms.name(vec![good, !escapes]);
            let mut facts = [definition(context, safe), definition(context, escape)].concat();
            facts.push(context.proof.witness(&mut context.terms, escape));
            reaches.push(Reach { safe, escape: Some(escape), facts });
        }
        Horizon { bad, reaches }
    }

    /// That none of so many cycles, from this one on, is bad. With it come facts that give, by unit
    /// propagation, that this cycle is good, and that `H` leads to the same for one cycle fewer.
    pub fn safe(&self, cycles: usize) -> (Lit, &[Fact]) {
        let reach = &self.reaches[cycles - 1];
        (reach.safe, &reach.facts)
    }

    /// A clause of `safe(cycles)`, `¬W` and negated reset values. None of the first so many cycles may
    /// be bad.
    pub fn initially(
        &self,
        ground: &mut Ground,
        context: &mut Context,
        resets: &[Signal],
        cycles: usize,
    ) -> Proved {
        let mut literals: Vec<Lit> =
            resets.iter().map(|&reset| ground.literal(context, reset)).collect();
        literals.push(!self.safe(cycles).0);
        let (mut path, mut prover) =
            (NamedPath::new(ground, context, &literals), Prover::default());
        for (reset, has) in resets.iter().zip(path.has()[1..].to_vec()) {
            let fact = path.transport(context, &[reset.at(0)], &[&has]);
            prover.add(&path, &[reset.at(0)], fact.step);
        }
        for (cycle, reach) in (0..).zip(self.reaches[..cycles].iter().rev()) {
            give_all(&mut prover, &path, cycle);
            let good = prover.prove(&mut path, context, &[!self.bad.at(cycle)])?;
            prover.add(&path, &[!self.bad.at(cycle)], good.step);
            let facts =
                [&[path.at_last_world(context, !self.bad, &good)], &reach.facts[..]].concat();
            let Some(escape) = reach.escape else { return Ok(path.refute(context, &facts)) };
            let later = !self.safe(cycles - 1 - cycle as usize).0;
            path.extend(context, &[later], escape, &facts, &reach.facts);
        }
        unreachable!("the last world has no step")
    }

    /// `¬W ∨ ¬safe(cycles) ∨ safe(cycles + 1)`: a path that is good for so many cycles cannot go bad in
    /// the next.
    fn step(&self, ground: &mut Ground, context: &mut Context, cycles: usize) -> Proved {
        let literals = [self.safe(cycles).0, !self.safe(cycles + 1).0];
        let (mut path, mut prover) =
            (NamedPath::new(ground, context, &literals), Prover::default());
        for (cycle, left) in (0..).zip((1..=cycles).rev()) {
            give_all(&mut prover, &path, cycle);
            let (safe, facts) = (&self.reaches[left - 1], &self.reaches[left].facts);
            let is_safe = path.has()[path.has().len() - 2].clone();
            let good = path.transport(context, &[!self.bad.at(cycle)], &[&is_safe, &safe.facts[0]]);
            prover.add(&path, &[!self.bad.at(cycle)], good.step);
            let later = (left > 1).then(|| self.safe(left - 1).0).into_iter().chain([!safe.safe]);
            let (escape, facts) = (self.reaches[left].escape, [&safe.facts[..], facts].concat());
            path.extend(
                context,
                &Vec::from_iter(later),
                escape.expect("it has a step"),
                &facts,
                &facts,
            );
        }
        give_all(&mut prover, &path, cycles as u32);
        let good = prover.prove(&mut path, context, &[!self.bad.at(cycles as u32)])?;
        let facts =
            [&[path.at_last_world(context, !self.bad, &good)], &self.reaches[0].facts[..]].concat();
        Ok(path.refute(context, &facts))
    }
}

fn give_all(prover: &mut Prover, path: &NamedPath, cycle: u32) {
    for (position, given) in path.ground.given.iter().enumerate().filter(|own| !own.1.is_of_step) {
        prover.give(path, &given.clause, position, cycle);
    }
}

impl Argument for Inductive {
    fn prove(&self, stage: &mut Stage, context: &mut Context) -> Proved {
        // One step needs no names. It is no plain cube, though: it may rest on the constraints of both cycles.
        if self.cycles == 1 {
            return Invariant { cubes: vec![vec![stage.circuit.bad]] }.prove(stage, context);
        }
        let resets: Vec<Signal> =
            stage.circuit.resets().map(|reset| stage.cone.outer(reset)).collect();
        let (ground, bad) = (&mut *stage.ground, stage.cone.outer(stage.circuit.bad));
        let horizon = Horizon::new(ground, context, bad, self.cycles + 1);
        let initially = horizon.initially(ground, context, &resets, self.cycles)?;
        let step = horizon.step(ground, context, self.cycles)?;
        let ((safe, facts), (_, onwards)) =
            (horizon.safe(self.cycles), horizon.safe(self.cycles + 1));
        let clause = [!ground.hypothesis(), !safe, context.terms.swap(safe)];
        let closed = derive(
            context,
            clause,
            [&ground.hypothesis_parts()[1], &step].into_iter().chain(onwards),
        );
        let holds = ground.assume(context, safe, &initially, &closed);
        let clause = [!ground.within(), ground.literal(context, !bad)];
        Ok(derive(context, clause, [&holds, &facts[0]]))
    }

    fn invariant(&self, _: &mut Stage) -> Option<(Signal, usize)> {
        Some((Signal::TRUE, self.cycles))
    }
}
