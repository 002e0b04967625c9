//! Notices a diamond whose successors keep failing on long cores, and gives it one lemma instead.

use rustc_hash::FxHashMap;

use crate::Reason;
use crate::learning::cdcl::Rule;
use crate::learning::successor::Successors;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::Regression;

/// Reading this many global formulas takes about as long as one failure.
const GLOBALS_PER_FAILURE: usize = 64;

#[derive(Default)]
pub struct Stubborn {
    /// By diamond: how many long cores it has had.
    failures: FxHashMap<Lit, usize>,
    regression: Option<Regression>,
}

/// Takes note that a diamond's request has this core.
pub fn note_failure(successors: &mut Successors, diamond: Lit, core: &Fact) -> Result<(), Reason> {
    let Successors { logic, solvers, stubborn, .. } = successors;
    let context = &mut *logic.context;
    let Some((length, patience)) = context.tuning.regression_after else { return Ok(()) };
    if core.clause.len() < length || context.globals.is_empty() {
        return Ok(());
    }
    let count = *stubborn.failures.entry(diamond).and_modify(|count| *count += 1).or_default();
    if count != patience + context.globals.len() / GLOBALS_PER_FAILURE {
        return Ok(());
    }
    let regression = match &mut stubborn.regression {
        Some(regression) => regression,
        none => none.insert(Regression::new(context)?),
    };
    let (symbol, body) = logic.meanings.diamond(diamond);
    if let Some(cause) = regression.cause(context, (symbol, !body))? {
        context.usage.regressions += 1;
        logic.meanings.meet_problem(&context.terms);
        let lemma = Rule::new([diamond], [!cause.formula], cause.fact.step);
        solvers.iter_mut().for_each(|solver| solver.add_lemma(logic, &lemma));
    }
    Ok(())
}
