//! Turns a blocked cube into a strong lemma by dropping literals.
//!
//! A state that prevents a drop may itself be blocked first: Hassan, Bradley and Somenzi, *Better
//! Generalization in IC3*. How hard to try follows Su, Yang and Ci, *Extended CTG Generalization and
//! Dynamic Adjustment of Generalization Strategies in IC3*.

use super::{Cube, Ic3};
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::Cnf;
use crate::symbolic::sat::Literal;

/// After this many literals of a cube in a row had to stay, the more active ones are not tried.
const MAX_FAILURES: usize = 5;
const DECAY: f64 = 0.99;
const MAX_INCREMENT: f64 = 1e100;

/// How often each latch has been in a lemma, recent ones counting more.
pub struct Activity {
    by_variable: Vec<f64>,
    increment: f64,
}

impl Activity {
    pub fn new(cnf: &Cnf) -> Activity {
        Activity { by_variable: vec![0.0; cnf.latches.end], increment: 1.0 }
    }

    fn bump(&mut self, cube: &[Literal]) {
        cube.iter().for_each(|literal| self.by_variable[literal.variable()] += self.increment);
        self.increment /= DECAY;
        if self.increment > MAX_INCREMENT {
            self.by_variable.iter_mut().for_each(|activity| *activity /= MAX_INCREMENT);
            self.increment /= MAX_INCREMENT;
        }
    }

    pub fn sort_most_active_first(&self, cube: &mut [Literal]) {
        // Positive numbers are ordered as their bits are.
        cube.sort_unstable_by_key(|&l| (!self.by_variable[l.variable()].to_bits(), l));
    }
}

/// How hard to try to block the states that prevent a literal from being dropped.
#[derive(Clone, Copy)]
pub struct Effort {
    /// How many of them in a row.
    states: usize,
    /// How many cubes to look at for each, counting its predecessors.
    cubes: usize,
}

impl Effort {
    const NONE: Effort = Effort { states: 0, cubes: 0 };

    /// For a cube that leads to one which has been attempted this often. In a search that has proved
    /// hard, every cube gets some effort.
    pub fn after(attempts: usize, is_hard: bool) -> Effort {
        match attempts + if is_hard { 10 } else { 0 } {
            attempts @ 40.. => {
                Effort { states: 5, cubes: 5 + 2 * (attempts - 39).ilog(6) as usize }
            }
            attempts @ 10.. => Effort { states: 1 + attempts / 10, cubes: 1 },
            _ => Effort::NONE,
        }
    }
}

impl Ic3 {
    /// Generalises a cube with no predecessor at `level`, blocks it as far as it can, and says how far.
    pub(super) fn learn(
        &mut self,
        mut level: usize,
        cube: Cube,
        effort: Effort,
        budget: &mut Budget,
    ) -> Result<usize, Reason> {
        let mut cube = self.generalize(level, cube, effort, budget)?;
        while level < self.frames.last()
            && !self.frames.has_predecessor(level + 1, &cube, budget)?
        {
            level += 1;
            cube = self.frames.core(level, &cube);
        }
        self.activity.bump(&cube);
        self.frames.add(level, &cube);
        Ok(level)
    }

    /// Blocks some part of a cube at the last frame, if a part has no predecessor there. That ends a
    /// chain of obligations which only a far-off count keeps from the reset values.
    pub(super) fn cut_off(&mut self, cube: &[Literal], budget: &mut Budget) -> Result<(), Reason> {
        let last = self.frames.last();
        if let Some(core) = self.shrink(last, cube.to_vec(), &[], Effort::NONE, budget)? {
            self.learn(last, core, Effort::NONE, budget)?;
        }
        Ok(())
    }

    fn generalize(
        &mut self,
        level: usize,
        mut cube: Cube,
        effort: Effort,
        budget: &mut Budget,
    ) -> Result<Cube, Reason> {
        // Literals are dropped from the end. Those of a lemma of the frame before come first, so
        // that the frames tend to agree: Xia and others, *Searching for i-Good Lemmas*.
        self.activity.sort_most_active_first(&mut cube);
        if let Some(parent) = self.frames.parent(level, &cube) {
            cube.sort_by_key(|literal| !parent.contains(literal));
            // That lemma is as small as it gets, so if it holds here too, the work is done.
            let parent = cube[..parent.len()].to_vec();
            if !self.frames.has_predecessor(level, &parent, budget)? {
                return Ok(self.frames.core(level, &parent));
            }
        }
        let (mut kept, mut failures) = (Cube::new(), 0);
        while failures < MAX_FAILURES
            && let Some(position) = cube.iter().rposition(|literal| !kept.contains(literal))
        {
            let mut smaller = cube.clone();
            smaller.remove(position);
            match self.shrink(level, smaller, &kept, effort, budget)? {
                Some(core) => {
                    cube.retain(|literal| core.contains(literal));
                    failures = 0;
                }
                None => {
                    kept.push(cube[position]);
                    failures += 1;
                }
            }
        }
        Ok(cube)
    }

    /// A part of the cube that has no predecessor at `level`, unless that needs to lose one of `kept`.
    fn shrink(
        &mut self,
        level: usize,
        mut cube: Cube,
        kept: &[Literal],
        effort: Effort,
        budget: &mut Budget,
    ) -> Result<Option<Cube>, Reason> {
        let mut blocked = 0;
        while self.excludes_reset(&cube) {
            if !self.frames.has_predecessor(level, &cube, budget)? {
                return Ok(Some(self.frames.core(level, &cube)));
            }
            let model = self.frames.solver(level - 1);
            if kept.iter().any(|&literal| model.is_false(literal) && cube.contains(&literal)) {
                break;
            }
            let shared = cube.iter().copied().filter(|&literal| model.is_true(literal)).collect();
            if blocked < effort.states && level > 1 {
                let state = self.lift_predecessor(level, &cube, budget)?.cube;
                if self.try_to_block(level - 1, state, effort.cubes, budget)? {
                    blocked += 1;
                    continue;
                }
            }
            // A cube with no predecessor outside itself has to take this one in.
            (cube, blocked) = (shared, 0);
        }
        Ok(None)
    }

    /// Blocks a cube at `level` if that takes no more than `allowed` cubes.
    fn try_to_block(
        &mut self,
        level: usize,
        cube: Cube,
        mut allowed: usize,
        budget: &mut Budget,
    ) -> Result<bool, Reason> {
        let mut path = vec![cube];
        while let Some(mut cube) = path.pop() {
            let level = level - path.len();
            if !self.excludes_reset(&cube) {
                return Ok(false);
            }
            self.activity.sort_most_active_first(&mut cube);
            if !self.frames.has_predecessor(level, &cube, budget)? {
                let core = self.frames.core(level, &cube);
                self.learn(level, core, Effort::NONE, budget)?;
            } else if allowed > 1 && level > 1 {
                allowed -= 1;
                let predecessor = self.lift_predecessor(level, &cube, budget)?.cube;
                path.extend([cube, predecessor]);
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
