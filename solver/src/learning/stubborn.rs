//! Notices a diamond whose successors keep failing, and gives it one lemma by regression instead.

use rustc_hash::FxHashMap;

use super::cdcl::Rule;
use super::meaning::Logic;
use super::regression::Regression;
use super::solvers::Solvers;
use crate::Reason;
use crate::normal::Lit;

/// Reading this many global formulas takes about as long as one failure.
const GLOBALS_PER_FAILURE: usize = 64;

#[derive(Default)]
pub struct Stubborn {
    /// By diamond: how often it has failed.
    failures: FxHashMap<Lit, usize>,
    regression: Option<Regression>,
}

impl Stubborn {
    /// Takes note that a diamond's request has failed.
    pub fn note_failure(
        &mut self,
        logic: &mut Logic,
        solvers: &mut Solvers,
        diamond: Lit,
    ) -> Result<(), Reason> {
        let (context, (symbol, body)) = (&mut *logic.context, logic.meanings.diamond(diamond));
        let Some(patience) = context.tuning.regression_after else { return Ok(()) };
        if context.globals.is_empty() || context.terms.operands(body).next().is_none() {
            return Ok(());
        }
        let count = *self.failures.entry(diamond).and_modify(|count| *count += 1).or_default();
        if count != patience + context.globals.len() / GLOBALS_PER_FAILURE {
            return Ok(());
        }
        let regression = match &mut self.regression {
            Some(regression) => regression,
            none => none.insert(Regression::new(context)?),
        };
        if let Some(cause) = regression.cause(context, (symbol, !body))? {
            context.usage.regressions += 1;
            logic.meanings.meet_problem(&context.terms);
            let lemma = Rule::new([diamond], [!cause.formula], cause.fact.step);
            solvers.iter_mut().for_each(|solver| solver.add_lemma(logic, &lemma));
        }
        Ok(())
    }
}
