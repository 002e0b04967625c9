//! Finds the constraints and fairness conditions that a property of a circuit rests on.

use cpdl_formats::Problem;
use cpdl_formats::system::{Claim, Question, System};

use super::trials::Trials;
use crate::Error;
use crate::explain::abridge::abridged;
use crate::explain::explanation::{Blamed, Explanation, Subject};

/// The question with only the conditions at these positions, which count the constraints first.
fn with_only(question: &Question, kept: &[usize]) -> Question {
    let mut system = System::clone(&question.system);
    let (constraints, fairness) = (system.take_constraints(), system.take_fairness());
    for &position in kept {
        match position.checked_sub(constraints.len()) {
            None => system.add_constraint(constraints[position].clone()),
            Some(fair) => system.add_fairness(fairness[fair].clone()),
        }
    }
    let mut part = question.clone();
    part.system = system.into();
    part
}

impl Explanation {
    pub(super) fn blame_assumptions(
        &mut self,
        problem: &Problem,
        question: &Question,
        trials: &mut Trials,
    ) -> Result<(), Error> {
        let (system, claim) = (&question.system, &question.property().claim);
        let constraints = system.constraints();
        let fairness = if matches!(claim, Claim::Safety(_)) { &[] } else { system.fairness() };
        let count = constraints.len() + fairness.len();
        let is_universal = !matches!(claim, Claim::Ctl(_)) || question.linear_formula().is_some();
        let kept = match is_universal {
            true => trials.fewest(count, |kept, _| Some(with_only(question, kept)))?,
            false => (0..count).collect(),
        };
        // The problem ends with the constraints, and then the claim, which holds the fairness.
        let last = problem.statements().len() - 1;
        let first = last - problem.question().map_or(0, |own| own.system.constraints().len());
        let blamed = |at: usize| {
            let (condition, position, name) = match at.checked_sub(constraints.len()) {
                None => (&constraints[at], first + at, format!("constraint c{at}")),
                Some(fair) => (&fairness[fair], last, format!("fairness f{fair}")),
            };
            let (label, line) = (condition.label.clone(), condition.line);
            let text = label.as_ref().map_or(name, abridged);
            Blamed { position, label, line, text, conjecture: false, local: false }
        };
        (self.statements, self.total_statements) = (kept.into_iter().map(blamed).collect(), count);
        self.minimal = is_universal && trials.were_decided();
        self.subject = if is_universal { Subject::Circuit } else { Subject::BranchingModel };
        Ok(())
    }
}
