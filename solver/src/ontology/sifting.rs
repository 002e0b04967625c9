//! Keeps a [`Sieve`] for the queries whose candidates are many.
//!
//! The models of a classification have as few classes and edges as they can, so nearly every class
//! seems to imply an expression with `not` or `only`.

use std::sync::{Mutex, PoisonError};

use cpdl_formats::{Atom, Formula, Invention, Problem};
use rustc_hash::FxHashSet;

use crate::decide::Sieve;
use crate::part::gate::{Gate, Node};
use crate::{Error, Hierarchy, Options};

/// Fewer candidates are classified as quickly.
const FEWEST_CANDIDATES: usize = 32;
/// Up to this many atoms, the first query makes the sieve, so that no later one waits for it.
const MOST_PREPARED: usize = 20_000;

/// An ontology with no question, and its classes.
type Known<'a> = (&'a Problem, &'a Hierarchy);

#[derive(Default)]
enum State {
    #[default]
    Unmade,
    Ready(Box<Sieve>),
    /// The ontology can have none.
    Unsuited,
}

#[derive(Default)]
pub(super) struct SharedSieve(Mutex<State>);

fn make((problem, hierarchy): Known, options: &Options) -> Result<State, Error> {
    // Rules are grounded for the properties of one question, and may then be too weak for another.
    let has_rules = problem.inventions().iter().any(|own| own.1 == Invention::NamedIndividuals);
    let made = if has_rules { None } else { Sieve::new(problem, hierarchy, options)? };
    let Some(mut sieve) = made else { return Ok(State::Unsuited) };
    Ok(if sieve.prepare(hierarchy)? { State::Ready(Box::new(sieve)) } else { State::Unsuited })
}

/// Whether a formula has only classes and object properties that the ontology's own problem has.
/// Anything else can change how the other axioms are translated.
fn is_known(known: &Problem, problem: &Problem, formula: Formula) -> bool {
    let (base, syntax) = (known.syntax(), problem.syntax());
    let (mut pending, mut seen) = (vec![Node::Formula(formula)], FxHashSet::default());
    while let Some(node) = pending.pop() {
        let is_known = match node {
            Node::Atom(atom) => syntax.is_class(atom) && base.find_atom(&syntax[atom]).is_some(),
            Node::Action(action) => {
                !problem.data_properties().contains(&action)
                    && base.find_action(&syntax[action]).is_some()
            }
            Node::Program(_) | Node::Formula(_) => true,
        };
        if !is_known {
            return false;
        }
        let inputs = Gate::of(syntax, node).inputs.into_iter().map(|input| input.0);
        pending.extend(inputs.filter(|&input| seen.insert(input)));
    }
    true
}

impl SharedSieve {
    /// Runs a task on the sieve, if there can be one. A task that fails takes the sieve with it.
    fn with(
        &self,
        known: Known,
        options: &Options,
        task: impl FnOnce(&mut Sieve) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut state = match std::mem::take(&mut *kept) {
            State::Ready(sieve) if !sieve.is_worn() => State::Ready(sieve),
            State::Unsuited => State::Unsuited,
            State::Ready(_) | State::Unmade => make(known, options)?,
        };
        if let State::Ready(sieve) = &mut state {
            task(sieve)?;
        }
        *kept = state;
        Ok(())
    }

    pub(super) fn prepare(&self, known: Known, options: &Options) -> Result<(), Error> {
        let is_unmade = self.0.try_lock().is_ok_and(|state| matches!(*state, State::Unmade));
        if is_unmade
            && (FEWEST_CANDIDATES..=MOST_PREPARED).contains(&known.0.syntax().atoms().len())
        {
            return self.with(known, options, |_| Ok(()));
        }
        Ok(())
    }

    /// Drops candidates that do not imply the formula, which is one of the query's problem.
    pub(super) fn sift(
        &self,
        known: Known,
        query: (&Problem, Formula),
        candidates: &mut FxHashSet<Atom>,
        options: &Options,
    ) -> Result<(), Error> {
        if candidates.len() < FEWEST_CANDIDATES || !is_known(known.0, query.0, query.1) {
            return Ok(());
        }
        self.with(known, options, |sieve| Ok(sieve.sift(query, known.1, candidates, options)?))
    }
}
