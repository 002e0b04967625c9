//! Runs a search and certifies what it finds. Where a problem leaves what is decidable, an attempt
//! may settle nothing, and a more costly one follows.

use std::time::Instant;

use cpdl_formats::Problem;

use super::portfolio::Fallbacks;
use crate::answer::evidence::Evidence;
use crate::context::{Alphabet, Approximation, Context};
use crate::model::Model;
use crate::run::limits::Phase;
use crate::{Error, Options, Reason, Solution};

/// Closing a model's relations takes at least about this many steps for each edge.
const CLOSURE_STEPS_PER_EDGE: usize = 100;
/// The first and the last turn of the finder and the refuter, where nothing else is left.
const FINDER_WORK: (u64, u64) = (1 << 18, 1 << 25);

pub fn run(
    problem: &Problem,
    options: &Options,
    alphabet: Alphabet,
    search: impl FnMut(&mut Context) -> Result<Evidence, Reason>,
) -> Result<Solution, Error> {
    let mut attempts = Attempts { problem, options, alphabet, search, started: Instant::now() };
    match attempts.attempt(Approximation::Quick) {
        Err(Error::Unknown(Reason::OpenInclusions(_) | Reason::CountedPaths(_))) => {
            attempts.attempt(Approximation::Thorough)
        }
        outcome => outcome,
    }
}

struct Attempts<'a, S> {
    problem: &'a Problem,
    options: &'a Options,
    alphabet: Alphabet,
    search: S,
    started: Instant,
}

impl<S: FnMut(&mut Context) -> Result<Evidence, Reason>> Attempts<'_, S> {
    fn search(&mut self, approximation: Approximation) -> Result<(Context, Evidence), Reason> {
        let mut context = Context::new(self.problem, self.alphabet, approximation, self.options)?;
        context.budget.enter(Phase::Searching)?;
        let evidence = (self.search)(&mut context)?;
        Ok((context, evidence))
    }

    fn certify(&self, context: &mut Context, evidence: Evidence) -> Result<Solution, Error> {
        Solution::certify(self.problem, context, evidence, self.options.check, self.started)
    }

    /// Where inclusions do not close, the models that were found may be right once their relations are
    /// closed, or wider languages may give others. The cheaper way is tried first.
    fn attempt(&mut self, approximation: Approximation) -> Result<Solution, Error> {
        let (mut context, evidence) = self.search(approximation)?;
        if context.languages.irregular.is_empty() || evidence.models.is_empty() {
            return self.certify(&mut context, evidence);
        }
        let is_refined = approximation == Approximation::Thorough;
        let most_edges = context.tuning.closure_steps / CLOSURE_STEPS_PER_EDGE;
        let is_small = |model: &Model| !model.is_folded() && model.edge_count() < most_edges;
        if !evidence.models.iter().all(is_small) {
            return match self.widened(&mut context, &evidence, is_refined)? {
                Some(solution) => Ok(solution),
                None => self.certify(&mut context, evidence),
            };
        }
        match self.certify(&mut context, evidence.clone()) {
            Err(Error::Unknown(reason @ Reason::OpenInclusions(_))) => {
                self.widened(&mut context, &evidence, is_refined)?.ok_or(reason.into())
            }
            outcome => outcome,
        }
    }

    /// Searches again with more words than the inclusions derive. If that gives the same answer, its
    /// models go with the proofs that were found with too few.
    fn widened(
        &mut self,
        context: &mut Context,
        proved: &Evidence,
        is_refined: bool,
    ) -> Result<Option<Solution>, Error> {
        let irregular = &context.languages.irregular;
        let (wide, found) = match self.search(Approximation::Wide { irregular, is_refined }) {
            Err(Reason::AutomatonSize(_)) => return Ok(None),
            outcome => outcome?,
        };
        if found.models.is_empty() || found.summary != proved.summary {
            return Ok(None);
        }
        let relations = wide.languages.relations().map(|(action, id)| {
            (action, context.terms.add_automaton(wide.terms.automaton(id).clone()))
        });
        let evidence = Evidence {
            claims: proved.claims.clone(),
            relations: Some(relations.collect()),
            ..found
        };
        context.usage.widenings += 1;
        match self.certify(context, evidence) {
            Err(Error::Unknown(Reason::OpenInclusions(_))) => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

/// Looks for a small model or a ground refutation where the search has ended without an answer. Any other error stays.
pub fn last_resort(problem: &Problem, options: &Options, error: Error) -> Result<Solution, Error> {
    let Error::Unknown(
        Reason::OpenInclusions(_) | Reason::CountedPaths(_) | Reason::CountedEventuality,
    ) = error
    else {
        return Err(error);
    };
    let started = Instant::now();
    let mut context = Context::new(problem, Alphabet::Demanded, Approximation::Quick, options)?;
    context.budget.enter(Phase::Searching)?;
    let goals = context.translation.goals(problem.constraints());
    let (mut fallbacks, mut work) = (Fallbacks::default(), FINDER_WORK.0);
    while work <= FINDER_WORK.1 && options.tuning.finite_models_after.is_some() {
        if let Some(verdict) = fallbacks.advance(&mut context, &goals, work)? {
            return Solution::certify(
                problem,
                &mut context,
                verdict.into(),
                options.check,
                started,
            );
        }
        work *= 2;
    }
    Err(error)
}
