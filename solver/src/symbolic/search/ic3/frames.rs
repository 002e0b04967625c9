//! The lemmas of each frame, and a solver for each that knows them.

use std::sync::Arc;

use super::Cube;
use super::lemma::{Entry, Lemma, signature};
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Cnf, Support};
use crate::symbolic::sat::{Literal, Solver};

/// The frames' solvers may hold this many literals of gates together. Past it they are dropped, and
/// built again when they are needed.
const MAX_LITERALS: usize = 8 << 20;
/// The work of a query apart from its search.
const QUERY_WORK: u64 = 60;

#[derive(Default)]
struct Frame {
    /// The lemmas that hold up to this frame and are not known to hold in the next.
    lemmas: Vec<Lemma>,
    /// It has the lemmas of this frame and of all later ones; for frame 0, the reset values.
    solver: Option<Solver>,
    /// The latches, in order, whose next values its solver's domain covers.
    focus: Vec<Literal>,
    /// How many of its solver's lemmas are subsumed.
    stale: usize,
    /// How many lemmas its solver has.
    held: usize,
}

pub struct Frames {
    cnf: Arc<Cnf>,
    /// The gates and the constraints.
    base: Solver,
    frames: Vec<Frame>,
    solvers_left: usize,
    size: usize,
    /// By tag: is the lemma still in a frame? Tag 0 is that of all other clauses.
    is_live: Vec<bool>,
    first_changed: usize,
    /// Counts the lemmas that were added.
    clock: u64,
    cone: Support,
    /// By literal; all false between uses.
    marks: Vec<bool>,
    assumptions: Vec<Literal>,
    clause: Vec<Literal>,
    pub work: u64,
}

impl Frames {
    /// They assume nothing yet.
    pub fn new(cnf: Arc<Cnf>, base: Solver) -> Frames {
        Frames {
            marks: vec![false; 2 * cnf.latches.end],
            size: cnf.size(),
            cnf,
            base,
            frames: vec![Frame::default()],
            solvers_left: 0,
            is_live: vec![true],
            first_changed: 1,
            cone: Support::default(),
            clock: 0,
            assumptions: Vec::new(),
            clause: Vec::new(),
            work: 0,
        }
    }

    /// From now on these hold in every cycle.
    pub fn assume(&mut self, literals: &[Literal]) {
        let cone = self.cone.of(&self.cnf, literals.iter().copied());
        let solvers = self.frames.iter_mut().filter_map(|frame| frame.solver.as_mut());
        for solver in solvers.chain([&mut self.base]) {
            solver.end_query();
            cone.iter().for_each(|&variable| solver.pin(variable));
            literals.iter().for_each(|&literal| solver.add_clause(&[literal], 0));
        }
        self.frames.iter_mut().flat_map(|frame| &mut frame.lemmas).for_each(|own| own.entry = None);
        self.first_changed = 1;
    }

    pub fn last(&self) -> usize {
        self.frames.len() - 1
    }

    pub fn extend(&mut self) {
        self.frames.push(Frame::default());
    }

    /// The cubes that are blocked up to this level and no further.
    pub fn cubes(&self, level: usize) -> impl Iterator<Item = &[Literal]> {
        self.frames[level].lemmas.iter().map(|lemma| &lemma.cube[..])
    }

    /// The same, without those that some state of this frame is known to enter.
    pub fn movable(&mut self, level: usize) -> Vec<Cube> {
        let own = &mut self.frames[level].lemmas;
        let mut entries = Vec::from_iter(own.iter_mut().map(|lemma| lemma.entry.take()));
        let since = entries.iter().flatten().map(|entry| entry.seen).min().unwrap_or(u64::MAX);
        let frames = self.frames[level..].iter();
        let newer = frames.flat_map(|own| own.lemmas.iter().rev().take_while(|l| l.added > since));
        let newer = Vec::from_iter(newer);
        for entry in &mut entries {
            self.work += 1 + entry.as_ref().map_or(0, |_| newer.len() as u64 / 2);
            entry.take_if(|entry| newer.iter().any(|lemma| entry.may_break(lemma)));
            entry.iter_mut().for_each(|entry| entry.seen = self.clock);
        }
        let mut cubes = Vec::new();
        for (lemma, entry) in self.frames[level].lemmas.iter_mut().zip(entries) {
            cubes.extend(entry.is_none().then(|| lemma.cube.to_vec()));
            lemma.entry = entry;
        }
        cubes
    }

    /// Takes note that the last query of this frame has found a way into the cube of one of its lemmas.
    pub fn note_entry(&mut self, level: usize, cube: &[Literal]) {
        let Frame { lemmas, solver: Some(solver), .. } = &mut self.frames[level] else { return };
        self.work += (lemmas.len() + self.cnf.latches.len()) as u64 / 2;
        let signature = signature(cube);
        let is_same = |own: &&mut Lemma| {
            own.signature == signature && own.cube.iter().all(|literal| cube.contains(literal))
        };
        if let Some(lemma) = lemmas.iter_mut().find(is_same) {
            lemma.entry = Some(Entry::new(solver, self.cnf.latches.clone(), self.clock));
        }
    }

    /// The first frame that may have changed since the last call.
    pub fn take_first_changed(&mut self) -> usize {
        std::mem::replace(&mut self.first_changed, self.frames.len() - 1).max(1)
    }

    /// A frame's solver, which holds the model of its last query.
    pub fn solver(&mut self, level: usize) -> &mut Solver {
        if self.frames[level].solver.is_none() {
            self.build_solver(level);
        }
        self.frames[level].solver.as_mut().expect("it was just built")
    }

    fn build_solver(&mut self, level: usize) {
        if self.solvers_left == 0 {
            self.frames.iter_mut().for_each(|frame| frame.solver = None);
            self.solvers_left = (MAX_LITERALS / (self.size + 1000)).max(8);
        }
        self.solvers_left -= 1;
        let (mut solver, mut held) = (self.base.clone(), 0);
        if level == 0 {
            self.cnf.resets().for_each(|literal| solver.add_clause(&[literal], 0));
        } else {
            for lemma in self.frames[level..].iter().flat_map(|frame| &frame.lemmas) {
                teach(&mut solver, lemma, &mut self.clause);
                held += 1;
            }
        }
        self.work += 4 * (self.size + held) as u64;
        let lemmas = std::mem::take(&mut self.frames[level].lemmas);
        self.frames[level] = Frame { lemmas, solver: Some(solver), held, ..Frame::default() };
    }

    pub fn has_bad(&mut self, level: usize, budget: &mut Budget) -> Result<bool, Reason> {
        self.solver(level);
        let (Frame { solver: Some(solver), focus, .. }, bad) =
            (&mut self.frames[level], self.cnf.bad)
        else {
            unreachable!("it was just built")
        };
        solver.focus(self.cone.of(&self.cnf, [bad]));
        focus.clear();
        let answer = solver.solve(&[bad], None, budget);
        self.work += QUERY_WORK + std::mem::take(&mut solver.work);
        answer
    }

    /// Whether a state of the frame before `level` that is outside the cube leads into it.
    pub fn has_predecessor(
        &mut self,
        level: usize,
        cube: &[Literal],
        budget: &mut Budget,
    ) -> Result<bool, Reason> {
        let mut clause = std::mem::take(&mut self.clause);
        clause.clear();
        clause.extend(cube.iter().map(|&literal| !literal));
        let answer = self.query(level - 1, cube, Some(&clause), budget);
        self.clause = clause;
        answer
    }

    /// The same for a cube that the frame before `level` blocks already.
    pub fn enters(
        &mut self,
        level: usize,
        cube: &[Literal],
        budget: &mut Budget,
    ) -> Result<bool, Reason> {
        self.query(level - 1, cube, None, budget)
    }

    fn query(
        &mut self,
        level: usize,
        cube: &[Literal],
        temporary: Option<&[Literal]>,
        budget: &mut Budget,
    ) -> Result<bool, Reason> {
        self.solver(level);
        let Frame { solver: Some(solver), focus, .. } = &mut self.frames[level] else {
            unreachable!("it was just built")
        };
        self.assumptions.clear();
        self.assumptions.extend(cube.iter().map(|&literal| self.cnf.next(literal)));
        // A domain serves the next few queries of a generalisation too.
        let is_covered = |literal: &Literal| focus.binary_search(&literal.positive()).is_ok();
        if 4 * (cube.len() + 1) < 3 * focus.len() || !cube.iter().all(is_covered) {
            solver.focus(self.cone.of(&self.cnf, self.assumptions.iter().chain(cube).copied()));
            focus.clear();
            focus.extend(cube.iter().map(|literal| literal.positive()));
            focus.sort_unstable();
        }
        let answer = solver.solve(&self.assumptions, temporary, budget);
        self.work += QUERY_WORK + std::mem::take(&mut solver.work);
        answer
    }

    /// The part of a cube that the last query, which found no predecessor, needed. It still excludes
    /// the reset values.
    pub fn core(&mut self, level: usize, cube: &[Literal]) -> Cube {
        let cnf = self.cnf.clone();
        let solver = self.solver(level - 1);
        let mut core: Cube =
            cube.iter().copied().filter(|&l| solver.take_from_core(cnf.next(l))).collect();
        if !core.iter().any(|&literal| cnf.contradicts_reset(literal)) {
            core.extend(cube.iter().find(|&&literal| cnf.contradicts_reset(literal)));
        }
        core
    }

    fn mark(&mut self, cube: &[Literal], value: bool) {
        cube.iter().for_each(|literal| self.marks[literal.index()] = value);
    }

    /// The first lemma of these levels that blocks the cube, with its level.
    fn find_blocking(
        &mut self,
        mut levels: impl Iterator<Item = usize>,
        cube: &[Literal],
    ) -> Option<(usize, usize)> {
        self.mark(cube, true);
        let outside = !signature(cube);
        let found = levels.find_map(|level| {
            let lemmas = &self.frames[level].lemmas;
            self.work += 1 + lemmas.len() as u64 / 4;
            let blocks = |lemma: &Lemma| {
                lemma.signature & outside == 0 && lemma.cube.iter().all(|l| self.marks[l.index()])
            };
            Some((level, lemmas.iter().position(blocks)?))
        });
        self.mark(cube, false);
        found
    }

    /// The last frame from `level` on in which one lemma blocks the cube.
    pub fn highest_blocking(&mut self, level: usize, cube: &[Literal]) -> Option<usize> {
        self.find_blocking((level..self.frames.len()).rev(), cube).map(|(level, _)| level)
    }

    /// A cube that is blocked up to just the frame before `level`, and that is part of this one.
    pub fn parent(&mut self, level: usize, cube: &[Literal]) -> Option<&[Literal]> {
        let (level, position) = self.find_blocking(level - 1..level, cube)?;
        Some(&self.frames[level].lemmas[position].cube)
    }

    /// Blocks a cube up to this level, and drops the lemmas that it subsumes.
    pub fn add(&mut self, level: usize, cube: &[Literal]) {
        debug_assert!(level <= self.last());
        debug_assert!(
            cube.iter().any(|&l| self.cnf.contradicts_reset(l)),
            "it blocks a first cycle"
        );
        self.clock += 1;
        let tag = self.is_live.len() as u32;
        let mut lemma = Lemma {
            cube: cube.into(),
            signature: signature(cube),
            tag,
            added: self.clock,
            entry: None,
        };
        self.is_live.push(true);
        self.mark(cube, true);
        let (mut first, mut subsumed) = (1, 0);
        for (below, frame) in self.frames.iter_mut().enumerate().take(level + 1).skip(1).rev() {
            self.work += 1 + frame.lemmas.len() as u64 / 4;
            frame.lemmas.retain(|other| {
                let shared = || other.cube.iter().filter(|l| self.marks[l.index()]).count();
                if lemma.signature & !other.signature != 0 || shared() < cube.len() {
                    return true;
                }
                // An equal lemma moves up, and the solvers that have it keep it.
                if other.cube.len() == cube.len() {
                    (first, lemma.tag) = (below + 1, other.tag);
                } else {
                    self.is_live[other.tag as usize] = false;
                    subsumed += 1;
                }
                false
            });
            frame.stale += subsumed;
            if first > 1 {
                break;
            }
        }
        self.mark(cube, false);
        for frame in &mut self.frames[first..=level] {
            let Some(solver) = &mut frame.solver else { continue };
            teach(solver, &lemma, &mut self.clause);
            self.work += 20 + 2 * cube.len() as u64;
            frame.held += 1;
            if 3 * frame.stale > frame.held + self.size / 50 {
                solver.retain(|tag| self.is_live[tag as usize]);
                frame.held = frame.held.saturating_sub(std::mem::take(&mut frame.stale));
            }
        }
        self.first_changed = self.first_changed.min(first);
        self.frames[level].lemmas.push(lemma);
    }
}

fn teach(solver: &mut Solver, lemma: &Lemma, clause: &mut Vec<Literal>) {
    clause.clear();
    clause.extend(lemma.cube.iter().map(|&literal| !literal));
    solver.add_clause(clause, lemma.tag);
    clause.iter().for_each(|&literal| solver.pin(literal));
}
