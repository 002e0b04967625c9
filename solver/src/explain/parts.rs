//! Finds the assignments, constraints and fairness conditions that a specification in SMV rests on.

use std::sync::Arc;

use cpdl_formats::system::{Claim, Question};
use cpdl_formats::{Parts, Problem};

use super::abridge::abridged;
use super::clauses::clauses;
use super::explanation::{Blamed, Explanation, Subject};
use super::invariant::Invariant;
use crate::answer::subset::minimise;
use crate::{Error, Options, Solution, solve};

/// The work for one model with fewer parts, in looks at the limits: this much, and a share that grows
/// with the proof. Such a model has more behaviour, and can be far harder than the whole.
const LEAST_EFFORT: u64 = 2_000;
const LEMMAS_PER_EFFORT: u64 = 20;
/// After so many of them were left open, the rest is kept.
const MAX_UNDECIDED: usize = 16;

impl Explanation {
    /// Returns whether the problem is a specification in SMV. Its statements are gates and latches,
    /// which mean nothing to the author, so there is no argument.
    pub(super) fn blame_parts(
        &mut self,
        problem: &Problem,
        proof: &Solution,
        options: &Options,
    ) -> Result<bool, Error> {
        let Some(question) = problem.question().map(Question::as_asked) else { return Ok(false) };
        let effort = LEAST_EFFORT + proof.stats().lemmas as u64 / LEMMAS_PER_EFFORT;
        let blamed = Parts::of(&question, |parts| {
            let all = (0..parts.count()).collect();
            // To leave out a part adds paths, which can only help a claim that some path exists.
            let is_universal = matches!(question.property().claim, Claim::Safety(_))
                || question.linear_formula().is_some();
            self.minimal = is_universal;
            let kept =
                if is_universal { self.fewest_parts(parts, all, effort, options)? } else { all };
            let blamed = kept.into_iter().map(|position| {
                let part = parts.get(position);
                // A line stands for a statement in each instance of its module.
                let note = if part.text.starts_with(&part.label) {
                    String::new()
                } else {
                    format!("  -- {}", part.label)
                };
                let (label, line, text) =
                    (Some(part.label), Some(part.line), abridged(part.text) + &note);
                Blamed { position, label, line, text, conjecture: false, local: false }
            });
            (self.statements, self.total_statements) = (blamed.collect(), parts.count());
            self.subject = if is_universal { Subject::Model } else { Subject::BranchingModel };
            Ok(true)
        });
        if blamed.is_some() {
            self.invariants.extend(invariant(problem, &question, effort, options)?);
        }
        blamed.unwrap_or(Ok(false))
    }

    fn fewest_parts(
        &mut self,
        parts: &Parts,
        all: Vec<usize>,
        effort: u64,
        options: &Options,
    ) -> Result<Vec<usize>, Error> {
        let (mut options, mut undecided, mut failure) = (options.clone(), 0, None);
        let kept = minimise(all, |kept| {
            options.limits.effort = Some(Arc::new(effort.into()));
            match parts
                .question(kept, &options.limits.stop())
                .map(|question| solve(&question.problem(), &options))
            {
                Ok(Ok(found)) => {
                    self.checked &= found.checked();
                    Some(found.model().is_none())
                }
                Ok(Err(Error::Unknown(_))) | Err(_) => {
                    undecided += 1;
                    (undecided < MAX_UNDECIDED && options.limits.reached().is_none())
                        .then_some(false)
                }
                Ok(Err(error)) => {
                    failure = Some(error);
                    None
                }
            }
        });
        self.minimal = undecided == 0;
        failure.map_or(Ok(kept), Err)
    }
}

/// For an `INVARSPEC`, what makes it inductive, if that is soon found and can be read.
fn invariant(
    problem: &Problem,
    question: &Question,
    effort: u64,
    options: &Options,
) -> Result<Option<Invariant>, Error> {
    let (property, mut options) = (question.property(), options.clone());
    let Claim::Safety(bad) = property.claim else { return Ok(None) };
    (options.keeps_invariant, options.limits.effort) = (true, Some(Arc::new(effort.into())));
    let proof = match solve(problem, &options) {
        Err(Error::Unknown(_)) => return Ok(None),
        outcome => outcome?,
    };
    let found = proof.invariant().and_then(|own| clauses(&own.system, own.holds, !bad));
    let gives = abridged(property.text.as_deref().unwrap_or_default());
    Ok(found.filter(|clauses| !clauses.is_empty()).map(|clauses| Invariant { clauses, gives }))
}
