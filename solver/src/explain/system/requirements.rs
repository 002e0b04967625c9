//! Finds the conjuncts of an LTL file that clash.

use std::sync::Arc;

use cpdl_formats::Problem;
use cpdl_formats::system::{Claim, Question, System, Temporal};

use crate::answer::subset::minimise;
use crate::explain::abridge::abridged;
use crate::explain::explanation::{Blamed, Explanation, Subject};
use crate::{Error, Options, Reason, solve};

/// The formula, if the question is that of an LTL file.
pub fn of_question(question: &Question) -> Option<Temporal> {
    Some(question.linear_formula().filter(|own| !own.requirements().is_empty())?.into_owned())
}

impl Explanation {
    /// Solves parts of an unsatisfiable file.
    pub(super) fn blame_requirements(
        &mut self,
        system: &System,
        formula: &Temporal,
        options: &Options,
    ) -> Result<(), Error> {
        let (all, mut failure) = (formula.requirements(), None);
        let positions = minimise((0..all.len()).collect(), |positions| {
            match solve(&part(system, formula.with_requirements(positions)), options) {
                Ok(found) => {
                    self.checked &= found.checked();
                    Some(found.model().is_none())
                }
                Err(Error::Unknown(reason)) => {
                    self.minimal = false;
                    (!matches!(reason, Reason::Time | Reason::Memory | Reason::Cancelled))
                        .then_some(false)
                }
                Err(error) => {
                    failure = Some(error);
                    None
                }
            }
        });
        let blamed = |position: usize| Blamed {
            position,
            label: None,
            line: Some(all[position].line),
            text: abridged(&all[position].text),
            conjecture: false,
            local: true,
        };
        self.statements = positions.into_iter().map(blamed).collect();
        (self.total_statements, self.subject) = (all.len(), Subject::Requirements);
        failure.map_or(Ok(()), Err)
    }
}

fn part(system: &System, formula: Temporal) -> Problem {
    let mut system = system.clone();
    let mut property = system.take_properties().remove(0);
    property.claim = Claim::Ltl(formula);
    system.add_property(property);
    Question::new(Arc::new(system), 0).problem()
}
