//! Looks for a small model with a SAT solver, as MACE does (McCune, *A Davis-Putnam Program and Its
//! Application to Finite First-Order Model Search*).
//!
//! It takes over where the search for counts and nominals is incomplete, or has not ended so far. It
//! refutes nothing.

mod folded;
mod formulas;
mod gates;
mod listed;
mod neighbours;
mod sizes;

use crate::Reason;
use crate::context::Context;
use crate::model::Model;
use crate::normal::Lit;
use folded::Folded;
use formulas::Formulas;
use listed::Listed;
use sizes::Attempts;

pub struct Finder {
    formulas: Formulas,
    attempts: Shape,
}

enum Shape {
    /// Where every problem with a model has a folded one.
    Folded(Attempts<Folded>),
    Listed(Attempts<Listed>),
}

impl Finder {
    pub fn new(context: &Context, goals: &[Lit]) -> Finder {
        let formulas = Formulas::new(context, goals);
        let folds = context.languages.irregular.is_empty()
            && context.edges.not_simple.is_empty()
            && !formulas.has_eventuality;
        let attempts =
            if folds { Shape::Folded(Attempts::new()) } else { Shape::Listed(Attempts::new()) };
        Finder { formulas, attempts }
    }

    /// Does about this much work.
    pub fn advance(&mut self, context: &mut Context, work: u64) -> Result<Option<Model>, Reason> {
        let model = match &mut self.attempts {
            Shape::Listed(attempts) => attempts.advance(context, &self.formulas, work)?,
            Shape::Folded(attempts) => attempts.advance(context, &self.formulas, work)?,
        };
        context.usage.folded_models += u64::from(model.as_ref().is_some_and(Model::is_folded));
        context.usage.finite_models += u64::from(model.is_some());
        Ok(model)
    }
}
