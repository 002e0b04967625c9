//! Reads the invariant of a refutation's last induction out of its certificate.
//!
//! Only the symbolic search finds invariants that are worth reading. Those of the other searches
//! list the worlds that were visited, and contain the claim itself.

use std::io;
use std::sync::Arc;

use cpdl_formats::certificate::{Case, Record, Rule, Term};
use cpdl_formats::{Problem, print};
use indexmap::IndexMap;
use serde::Serialize;

use super::abridge::{abridged, abridged_to};
use super::phrase::Phrases;
use crate::run::options::Aim;
use crate::show::{Names, is_about_paths};
use crate::{Engine, Error, Options, Solution, solve};

/// An invariant is meant to be copied into a specification, so only a huge part is cut short.
const MAX_CLAUSE_BYTES: usize = 10_000;
/// The work for a second proof, in looks at the limits.
const SECOND_PROOF_EFFORT: u64 = 5_000;

/// Formulas whose conjunction an induction shows to be kept along the paths of a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Invariant {
    /// The formulas, in the user's names.
    pub clauses: Vec<String>,
    /// The box that holds wherever all of them do, such as `[(a + b)*]safe`; for a system, the claim.
    pub gives: String,
    /// How many steps in a row the induction supposes them for.
    pub steps: usize,
}

/// Options that ask for a proof by an invariant, for a bounded effort in all.
pub(super) fn invariant_first(options: &Options, effort: u64) -> Options {
    let mut options = Options { aim: Aim::Invariant, ..options.clone() };
    options.limits.effort = Some(Arc::new(effort.into()));
    options
}

/// For a refutation whose induction another search found: one by the symbolic search, if that
/// takes little work.
pub(super) fn prove_again(
    problem: &Problem,
    refutation: &Solution,
    options: &Options,
) -> Result<Option<Solution>, Error> {
    if refutation.has_invariant() || options.engine != Engine::Learning || !is_about_paths(problem)
    {
        return Ok(None);
    }
    match solve(problem, &invariant_first(options, SECOND_PROOF_EFFORT)) {
        Err(Error::Unknown(_)) => Ok(None),
        outcome => Ok(Some(outcome?).filter(Solution::has_invariant)),
    }
}

/// The invariant at the start of the program, and then each different one that holds part of the
/// way through it. Empty if the refutation has no induction by the symbolic search.
pub(super) fn invariants(refutation: &Solution, names: &Names) -> io::Result<Vec<Invariant>> {
    if !refutation.has_invariant() {
        return Ok(Vec::new());
    }
    let mut phrases = Phrases::new(refutation.header(), names);
    let (mut terms, mut last) = (Vec::new(), None);
    refutation.for_each_record(|record| -> io::Result<()> {
        match record {
            Record::Term { is, .. } => {
                phrases.add_term(is);
                terms.push(if let Term::Reach(a, q, l) = *is { Some((a, q, l)) } else { None });
            }
            Record::Automaton { states, .. } => phrases.add_automaton(states),
            Record::Lemma { by: Rule::Induction { term, cases }, .. } => {
                let cases = cases.iter().map(|&Case { state, invariant, .. }| (state, invariant));
                last = terms[*term as usize - 1].map(|reach| (reach, Vec::from_iter(cases)));
            }
            _ => {}
        }
        Ok(())
    })?;
    let Some(((automaton, start, goal), mut cases)) = last else { return Ok(Vec::new()) };
    cases.sort_by_key(|&(state, _)| state != start);
    // A case says where the goal may be reached from. Its negation is what stays true.
    let mut states = IndexMap::new();
    for (state, invariant) in cases {
        if state == start || phrases.has_steps(automaton, state) {
            states.entry(phrases.conjuncts(-invariant)).or_insert(state);
        }
    }
    let invariants = states.into_iter().map(|(clauses, state)| {
        let gives = phrases.never(automaton, state, goal);
        let text =
            |formula| abridged_to(print::formula(&phrases.syntax, formula), MAX_CLAUSE_BYTES);
        let clauses = clauses.into_iter().map(text).collect();
        Invariant { clauses, gives: abridged(print::formula(&phrases.syntax, gives)), steps: 1 }
    });
    Ok(invariants.collect())
}
