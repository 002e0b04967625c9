//! Finds an invariant of a system that its author can read.

use cpdl_formats::Problem;
use cpdl_formats::system::{Claim, Question, Variable};

use super::clauses::clauses;
use super::dialect::Dialect;
use super::wording::{Wording, title};
use crate::explain::abridge::abridged;
use crate::explain::explanation::Explanation;
use crate::explain::invariant::Invariant;
use crate::run::options::Aim;
use crate::{Engine, Error, Options, solve};

impl Explanation {
    /// Proves a safety property again, first by clauses of latches alone, since those read best.
    pub(super) fn find_induction(
        &mut self,
        problem: &Problem,
        question: &Question,
        (variables, dialect): (Vec<Variable>, Dialect),
        options: &impl Fn() -> Options,
    ) -> Result<(), Error> {
        let property = question.property();
        let (&Claim::Safety(bad), None) = (&property.claim, question.depth) else { return Ok(()) };
        for aim in [Aim::Invariant, Aim::Answer] {
            let options =
                Options { aim, engine: Engine::Learning, keeps_invariant: true, ..options() };
            let proof = match solve(problem, &options) {
                Err(Error::Unknown(_)) => continue,
                outcome => outcome?,
            };
            let Some(invariant) = proof.invariant() else { continue };
            let wording = Wording::new(&invariant.system, variables.clone(), dialect);
            if let Some(clauses) = clauses(&wording, invariant.holds, !bad, aim == Aim::Invariant) {
                let gives = match (&property.text, &property.label) {
                    (Some(text), _) => abridged(text),
                    (_, Some(_)) => abridged(title(property)),
                    _ => wording
                        .phrase(!bad)
                        .map_or("the claim".to_owned(), |own| abridged(own.text)),
                };
                self.invariants.push(Invariant { clauses, gives, steps: invariant.cycles });
                break;
            }
        }
        Ok(())
    }
}
