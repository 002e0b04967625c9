//! Finds justifications: minimal sets of statements that have no model.

use std::collections::{BTreeSet, VecDeque};

use cpdl_formats::{Constraint, Problem};

use super::core::core;
use super::needed::Needed;
use crate::part::{Locality, restrict};
use crate::{Error, Options, Reason, Solution, solve};

/// Up to this many statements are tried from the last to the first, so that of two alternatives the
/// earlier stays. More are tried in a scattered order, which soon finds both ends of a chain.
const MAX_ORDERED: usize = 32;
/// The search for further justifications tries this many parts for each that is asked for.
const TRIALS_EACH: usize = 64;

/// Statements of a problem that have no model.
pub(super) struct Justification {
    /// In order.
    pub positions: Vec<usize>,
    /// Whether each was shown to be needed.
    pub minimal: bool,
    /// The problem made of them and its refutation, unless a limit came before the first.
    pub refuted: Option<(Problem, Solution)>,
}

enum Trial {
    Refuted(Box<(Problem, Solution)>),
    Satisfied,
    /// The logic is undecidable here.
    Undecided,
    LimitReached,
}

fn attempt(problem: &Problem, positions: &[usize], options: &Options) -> Result<Trial, Error> {
    if options.limits.reached().is_some() {
        return Ok(Trial::LimitReached);
    }
    let part = restrict(problem, positions);
    match solve(&part, options) {
        Ok(found) if found.model().is_some() => Ok(Trial::Satisfied),
        Ok(found) => Ok(Trial::Refuted(Box::new((part, found)))),
        Err(Error::Unknown(Reason::Time | Reason::Memory | Reason::Cancelled)) => {
            Ok(Trial::LimitReached)
        }
        Err(Error::Unknown(_)) => Ok(Trial::Undecided),
        Err(error) => Err(error),
    }
}

struct Search<'a> {
    problem: &'a Problem,
    options: &'a Options,
    kept: Justification,
}

impl Search<'_> {
    /// Goes on with these statements if they are refuted, and then with those that the proof uses.
    /// It returns the trial, unless that was a refutation.
    fn shrink_to(&mut self, mut positions: Vec<usize>) -> Result<Option<Trial>, Error> {
        let mut has_shrunk = false;
        loop {
            let refuted = match attempt(self.problem, &positions, self.options)? {
                Trial::Refuted(refuted) => *refuted,
                _ if has_shrunk => return Ok(None),
                other => return Ok(Some(other)),
            };
            let used: Vec<_> =
                core(&refuted.0, &refuted.1)?.into_iter().map(|at| positions[at]).collect();
            let is_whole = used.len() == positions.len();
            (self.kept.positions, self.kept.refuted) = (positions, Some(refuted));
            if is_whole {
                return Ok(None);
            }
            (positions, has_shrunk) = (used, true);
        }
    }

    /// Leaves out one statement after another, and twice as many after each success.
    fn minimise(mut self) -> Result<Justification, Error> {
        let (mut needed, mut undecided) = (Vec::new(), BTreeSet::new());
        let mut run = 1;
        loop {
            let positions = self.kept.positions.clone();
            let Some((part, _)) = &self.kept.refuted else { return Ok(self.kept) };
            let mut known = Needed::new(part);
            known.extend(
                needed
                    .iter()
                    .filter_map(|position| positions.binary_search(position).ok())
                    .collect(),
            );
            let mut order: Vec<_> = (0..positions.len()).rev().collect();
            if order.len() > MAX_ORDERED {
                order.sort_by_key(|&at| {
                    (!known.separates(at), (at as u32).wrapping_mul(0x9E37_79B9))
                });
            }
            loop {
                order.retain(|&at| !known.has(at) && !undecided.contains(&positions[at]));
                let Some(&first) = order.first() else {
                    self.kept.minimal = (0..positions.len()).all(|at| known.has(at));
                    return Ok(self.kept);
                };
                let left_out = BTreeSet::from_iter(order.iter().take(run));
                let rest = (0..positions.len())
                    .filter(|at| !left_out.contains(at))
                    .map(|at| positions[at]);
                match self.shrink_to(rest.collect())? {
                    None => break,
                    Some(Trial::LimitReached) => return Ok(self.kept),
                    Some(_) if left_out.len() > 1 => {}
                    Some(Trial::Satisfied) => {
                        needed.push(positions[first]);
                        known.extend(vec![first]);
                    }
                    Some(_) => _ = undecided.insert(positions[first]),
                }
                run = 1;
            }
            run *= 2;
        }
    }
}

/// A justification within a problem that has this refutation.
pub(super) fn justify(
    problem: &Problem,
    refutation: &Solution,
    options: &Options,
) -> Result<Justification, Error> {
    let all: Vec<_> = (0..problem.statements().len()).collect();
    let kept = Justification { positions: all.clone(), minimal: false, refuted: None };
    let mut search = Search { problem, options, kept };
    if search.shrink_to(core(problem, refutation)?)?.is_some() {
        search.shrink_to(all)?;
    }
    search.minimise()
}

/// A justification within some statements of a problem, if they are refuted within the limits.
pub(super) fn justify_within(
    problem: &Problem,
    positions: Vec<usize>,
    options: &Options,
) -> Result<Option<Justification>, Error> {
    let kept = Justification { positions: Vec::new(), minimal: false, refuted: None };
    let mut search = Search { problem, options, kept };
    match search.shrink_to(positions)? {
        None => search.minimise().map(Some),
        Some(_) => Ok(None),
    }
}

/// At most `most` justifications besides the first, by the hitting sets of Reiter, *A Theory of
/// Diagnosis from First Principles*: any other one lacks a statement of each that is known.
pub(super) fn alternatives(
    problem: &Problem,
    first: &[usize],
    most: usize,
    options: &Options,
) -> Result<Vec<Justification>, Error> {
    let mut found: Vec<Justification> = Vec::new();
    let module = if most == 0 { return Ok(found) } else { Locality::new(problem).module([]) };
    let is_question = |&position: &usize| {
        let statement = &problem.statements()[position];
        let is_goal = |one: &Constraint| matches!(one, Constraint::Local(_) | Constraint::Prove(_));
        statement.line.is_none() && statement.constraints.iter().any(is_goal)
    };
    let (mut pending, mut seen) = (VecDeque::from([BTreeSet::new()]), BTreeSet::new());
    let mut repairs: Vec<BTreeSet<usize>> = Vec::new();
    for _ in 0..most.saturating_mul(TRIALS_EACH) {
        let is_open =
            |removed: &BTreeSet<usize>| !repairs.iter().any(|repair| repair.is_subset(removed));
        let Some(removed) = std::iter::from_fn(|| pending.pop_front()).find(is_open) else { break };
        if found.len() == most || options.limits.reached().is_some() {
            break;
        }
        let is_intact = |one: &&[usize]| !one.iter().any(|position| removed.contains(position));
        let known =
            [first].into_iter().chain(found.iter().map(|one| &one.positions[..])).find(is_intact);
        let mut intact = known.map(<[_]>::to_vec);
        if intact.is_none() {
            let rest = module.iter().copied().filter(|position| !removed.contains(position));
            let new = justify_within(problem, rest.collect(), options)?;
            intact = new.as_ref().map(|one| one.positions.clone());
            found.extend(new);
        }
        let Some(intact) = intact else {
            repairs.push(removed);
            continue;
        };
        for position in intact.into_iter().filter(|position| !is_question(position)) {
            let next: BTreeSet<_> = removed.iter().copied().chain([position]).collect();
            pending.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    Ok(found)
}
