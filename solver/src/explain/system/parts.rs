//! Finds the assignments, constraints and fairness conditions that a specification in SMV rests on.

use cpdl_formats::Parts;
use cpdl_formats::system::{Claim, Question};

use super::trials::Trials;
use crate::Error;
use crate::explain::abridge::abridged;
use crate::explain::explanation::{Blamed, Explanation, Subject};

impl Explanation {
    /// Returns whether the question is a specification in SMV.
    pub(super) fn blame_parts(
        &mut self,
        question: &Question,
        trials: &mut Trials,
    ) -> Result<bool, Error> {
        let blamed = Parts::of(question, |parts| {
            // To leave out a part adds paths, which can only help a claim that some path exists.
            let is_universal = matches!(question.property().claim, Claim::Safety(_))
                || question.linear_formula().is_some();
            let kept = match is_universal {
                true => {
                    trials.fewest(parts.count(), |kept, stop| parts.question(kept, stop).ok())?
                }
                false => (0..parts.count()).collect(),
            };
            self.minimal = is_universal && trials.were_decided();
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
        blamed.unwrap_or(Ok(false))
    }
}
