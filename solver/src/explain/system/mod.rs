//! Explains a proof about a system. The statements of its problem are gates and latches, which mean
//! nothing to the author, so there is no argument from them.

mod assumptions;
mod clauses;
mod dialect;
mod induction;
mod parts;
mod requirements;
mod runs;
mod temporal;
mod trials;
mod values;
mod wording;

use cpdl_formats::Problem;
use cpdl_formats::system::{Claim, Question};

use super::explanation::Explanation;
use super::liveness;
use crate::{Error, Options, Solution};
use dialect::Dialect;
use trials::Trials;
use wording::Wording;

impl Explanation {
    /// The question is the problem's, as it was asked.
    pub(super) fn blame_system(
        &mut self,
        problem: &Problem,
        question: &Question,
        proof: &Solution,
        options: &Options,
    ) -> Result<(), Error> {
        if let Some(formula) = requirements::of_question(question) {
            return self.blame_requirements(&question.system, &formula, options);
        }
        let trials = &mut Trials::new(proof, options);
        let is_smv = self.blame_parts(question, trials)?;
        if !is_smv {
            self.blame_assumptions(problem, question, trials)?;
        }
        self.checked &= trials.checked;
        let variables = crate::show::variables(problem).into_owned();
        let dialect =
            if is_smv { Dialect::Smv } else { Dialect::of_circuit(&question.system, &variables) };
        if let Claim::Safety(_) = question.property().claim {
            return self.find_induction(
                problem,
                question,
                (variables, dialect),
                &trials.for_proof(),
            );
        }
        let wording = Wording::new(&question.system, variables, dialect);
        if let Some(runs) = runs::SystemRuns::new(question, &wording) {
            self.liveness = Some(liveness::explain(&runs, proof, options)?);
        }
        Ok(())
    }
}
