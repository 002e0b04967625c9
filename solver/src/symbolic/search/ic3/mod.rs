//! IC3, from Bradley's *SAT-Based Model Checking without Unrolling*, in the form of Eén, Mishchenko
//! and Brayton's *Efficient Implementation of Property Directed Reachability*.
//!
//! Frame `k` is a set of lemmas that hold for the first `k` steps. A bad cube at the last frame is an
//! *obligation*: either it has a predecessor in the frame before, which is the next obligation, or
//! it is generalised to a lemma. Two equal frames are an invariant.

mod frames;
mod generalize;
mod lemma;
mod lift;
mod obligations;
mod refine;

use std::sync::Arc;

use super::{Finding, Known, Search, Subject};
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::certify::Invariant;
use crate::symbolic::circuit::{Cnf, Signal, Trace};
use crate::symbolic::sat::Literal;
use frames::Frames;
use generalize::{Activity, Effort};
use lift::Lifter;
use obligations::{ObligationId, Obligations};
use refine::Examined;

/// A conjunction of literals of latches.
type Cube = Vec<Literal>;

#[derive(Clone, Copy)]
pub struct Style {
    /// The work from which the search counts as hard, and tries harder to generalise.
    pub hard_after: u64,
}

impl Style {
    pub const CIRCUIT: Style = Style { hard_after: 30_000_000 };
    /// In a protocol, trying harder to generalise does not pay.
    pub const PROTOCOL: Style = Style { hard_after: u64::MAX };

    pub fn of(subject: &Subject) -> Style {
        if subject.circuit.choices.is_empty() { Style::CIRCUIT } else { Style::PROTOCOL }
    }
}

/// By frame from 1: the cubes that no run enters within that many steps.
pub type Blocked = Vec<Vec<Vec<Signal>>>;

pub enum Reachability {
    /// Cubes of latches. No first cycle is in one, no cycle enters one from outside all of them,
    /// and every bad cycle is in one.
    Safe(Vec<Vec<Signal>>),
    Unsafe(Trace),
}

pub fn start(subject: &Arc<Subject>, _: &mut Budget) -> super::Started {
    let mut ic3 = Ic3::new(subject.cnf.clone(), Style::of(subject));
    ic3.inherit(&subject.blocked);
    Ok(Some(Box::new(ic3)))
}

/// The slices of a protocol are small anyway.
pub fn abstracted(subject: &Arc<Subject>, _: &mut Budget) -> super::Started {
    let is_apt = !subject.circuit.constraints.is_empty() && subject.circuit.choices.is_empty();
    Ok(is_apt.then(|| Box::new(Ic3::abstracted(subject.cnf.clone(), Style::CIRCUIT)) as _))
}

impl Search for Ic3 {
    fn work(&self) -> u64 {
        self.frames.work + self.lifter.work()
    }

    fn run(&mut self, until: u64, _: &Known, budget: &mut Budget) -> super::Found {
        Ok(self.advance(until, budget)?.map(|outcome| match outcome {
            Reachability::Safe(cubes) => Finding::Proof(Box::new(Invariant { cubes })),
            Reachability::Unsafe(trace) => Finding::Run(trace),
        }))
    }

    /// Of two searches that differ in their constraints, the one with fewer is likelier to finish.
    fn is_promising(&self, known: &Known) -> bool {
        !self.hidden.is_empty() || !known.is_abstracted
    }

    fn learned(&self) -> Known {
        Known {
            depth: self.frames.last(),
            is_abstracted: !self.hidden.is_empty(),
            ..Known::default()
        }
    }

    fn blocked(&self) -> Blocked {
        let cubes = |level| self.frames.cubes(level).map(|cube| self.signals(cube)).collect();
        (1..=self.frames.last()).map(cubes).collect()
    }
}

pub struct Ic3 {
    cnf: Arc<Cnf>,
    frames: Frames,
    lifter: Lifter,
    obligations: Obligations,
    activity: Activity,
    style: Style,
    /// The constraints that it does not know of so far, in order.
    hidden: Vec<Literal>,
}

impl Ic3 {
    pub fn new(cnf: Arc<Cnf>, style: Style) -> Ic3 {
        let mut ic3 = Ic3::abstracted(cnf, style);
        ic3.reveal(ic3.hidden.clone());
        ic3
    }

    /// It takes a constraint in only once a path needs that: see [`refine`].
    pub fn abstracted(cnf: Arc<Cnf>, style: Style) -> Ic3 {
        let (gates, mut hidden) = (cnf.solver(), cnf.constraints.clone());
        let mut frames = Frames::new(cnf.clone(), gates.clone());
        frames.assume(&cnf.invariants);
        hidden.sort_unstable();
        hidden.dedup();
        Ic3 {
            frames,
            hidden,
            lifter: Lifter::new(cnf.clone(), gates),
            obligations: Obligations::default(),
            activity: Activity::new(&cnf),
            cnf,
            style,
        }
    }

    /// The constraints must be in order.
    fn reveal(&mut self, constraints: Vec<Literal>) {
        self.hidden.retain(|own| constraints.binary_search(own).is_err());
        self.frames.assume(&constraints);
        self.lifter.constraints.extend(constraints);
        self.obligations.clear();
    }

    /// The run of a path from the reset values, unless hidden constraints rule it out.
    fn run_of(
        &mut self,
        first: ObligationId,
        budget: &mut Budget,
    ) -> Result<Option<Trace>, Reason> {
        if self.hidden.is_empty() {
            return Ok(Some(self.obligations.trace(first, &self.cnf)));
        }
        let cubes = self.obligations.cubes(first);
        let (examined, work) = refine::examine(&self.cnf, &self.hidden, cubes, budget)?;
        self.frames.work += work;
        match examined {
            Examined::Run(trace) => return Ok(Some(trace)),
            Examined::Needs(constraints) => self.reveal(constraints),
        }
        Ok(None)
    }

    /// Takes over the lemmas of a search of the same circuit with fewer constraints or latches.
    pub fn inherit(&mut self, blocked: &Blocked) {
        for cubes in blocked {
            self.frames.extend();
            for cube in cubes {
                let cube: Option<Cube> = cube.iter().map(|&s| self.cnf.literal(s)).collect();
                cube.into_iter().for_each(|cube| self.frames.add(self.frames.last(), &cube));
            }
        }
    }

    /// Keeps the negations of these latches out of all lemmas. A state must be able to do whatever
    /// it could with fewer of them true.
    pub fn assume_monotone(&mut self, latches: &[Signal]) {
        self.lifter.irrelevant = latches.iter().filter_map(|&l| self.cnf.literal(!l)).collect();
    }

    /// Searches until it has an outcome, or its work in all has reached `until`.
    pub fn advance(
        &mut self,
        until: u64,
        budget: &mut Budget,
    ) -> Result<Option<Reachability>, Reason> {
        while self.work() < until {
            if let Some(outcome) = self.step(budget)? {
                return Ok(Some(outcome));
            }
        }
        Ok(None)
    }

    fn signals(&self, cube: &[Literal]) -> Vec<Signal> {
        cube.iter().map(|&literal| self.cnf.signal(literal)).collect()
    }

    /// Settles one obligation, finds a new one, or opens the next frame.
    fn step(&mut self, budget: &mut Budget) -> Result<Option<Reachability>, Reason> {
        let last = self.frames.last();
        if let Some((level, obligation)) = self.obligations.pop(last) {
            return self.block(level, obligation, budget);
        }
        if self.frames.has_bad(last, budget)? {
            let lifted = self.lifter.lift(
                self.frames.solver(last),
                &[self.cnf.bad],
                &self.activity,
                budget,
            )?;
            let obligation = self.obligations.add(lifted, None);
            self.obligations.schedule(last, obligation);
            return Ok(None);
        }
        self.frames.extend();
        self.obligations.trim();
        self.push_lemmas(budget)
    }

    fn block(
        &mut self,
        level: usize,
        obligation: ObligationId,
        budget: &mut Budget,
    ) -> Result<Option<Reachability>, Reason> {
        let mut cube = self.obligations.cube(obligation).to_vec();
        if !self.excludes_reset(&cube) {
            return Ok(self.run_of(obligation, budget)?.map(Reachability::Unsafe));
        }
        if self.obligations.is_milestone(obligation) {
            self.cut_off(&cube, budget)?;
        }
        if let Some(blocked) = self.frames.highest_blocking(level, &cube) {
            self.obligations.schedule(blocked + 1, obligation);
            return Ok(None);
        }
        let effort = Effort::after(
            self.obligations.attempt(obligation),
            self.work() > self.style.hard_after,
        );
        self.activity.sort_most_active_first(&mut cube);
        if self.frames.has_predecessor(level, &cube, budget)? {
            let lifted = self.lift_predecessor(level, &cube, budget)?;
            let predecessor = self.obligations.add(lifted, Some(obligation));
            self.obligations.schedule(level - 1, predecessor);
            self.obligations.schedule(level, obligation);
        } else {
            let core = self.frames.core(level, &cube);
            let reached = self.learn(level, core, effort, budget)?;
            self.obligations.schedule(reached + 1, obligation);
        }
        Ok(None)
    }

    fn excludes_reset(&self, cube: &[Literal]) -> bool {
        cube.iter().any(|&literal| self.cnf.contradicts_reset(literal))
    }

    /// For the predecessor that was just found.
    fn lift_predecessor(
        &mut self,
        level: usize,
        cube: &[Literal],
        budget: &mut Budget,
    ) -> Result<lift::Lifted, Reason> {
        let targets: Vec<Literal> = cube.iter().map(|&literal| self.cnf.next(literal)).collect();
        self.lifter.lift(self.frames.solver(level - 1), &targets, &self.activity, budget)
    }

    /// Moves each lemma to the next frame where it holds there too.
    fn push_lemmas(&mut self, budget: &mut Budget) -> Result<Option<Reachability>, Reason> {
        for level in self.frames.take_first_changed()..self.frames.last() {
            let mut cubes: Vec<Cube> = self.frames.movable(level);
            cubes.sort_by_key(Vec::len);
            for mut cube in cubes {
                if self.frames.highest_blocking(level + 1, &cube).is_some() {
                    continue;
                }
                self.activity.sort_most_active_first(&mut cube);
                if !self.frames.enters(level + 1, &cube, budget)? {
                    let core = self.frames.core(level + 1, &cube);
                    self.frames.add(level + 1, &core);
                } else {
                    self.frames.note_entry(level, &cube);
                }
            }
            if self.frames.cubes(level).next().is_none() {
                let cubes = (level + 1..=self.frames.last()).flat_map(|k| self.frames.cubes(k));
                return Ok(Some(Reachability::Safe(
                    cubes.map(|cube| self.signals(cube)).collect(),
                )));
            }
        }
        self.frames.take_first_changed();
        Ok(None)
    }
}
