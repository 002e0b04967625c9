//! The searches for goals that ask for an infinite run.

use cpdl_formats::Problem;

use super::judge::if_model;
use crate::Reason;
use crate::context::Context;
use crate::learning::Shortcut;
use crate::normal::Lit;
use crate::symbolic::formulas::{Conclusion, Linear, Symbolic};

pub enum Infinite {
    Unstarted,
    /// For a fair run, which every model has.
    Fair(Box<Symbolic>),
    /// That has found a lasso which is no model. This one looks for nothing but models.
    Linear(Box<Linear>),
    /// The goals are of another kind, or they are left to the explicit search.
    Over,
}

impl Infinite {
    pub fn start(&mut self, context: &mut Context, goals: &[Lit]) -> Result<(), Reason> {
        if let Infinite::Unstarted = self {
            let symbolic = Symbolic::for_fair_run(context, goals)?;
            *self = symbolic.map_or(Infinite::Over, |own| Infinite::Fair(Box::new(own)));
        }
        Ok(())
    }

    /// Whether it is about a transition system.
    pub fn is_favoured(&self, context: &Context) -> bool {
        matches!(self, Infinite::Fair(own) if own.recovered.is_favoured(context))
    }

    pub fn work(&self) -> u64 {
        match self {
            Infinite::Fair(own) => own.work(),
            Infinite::Linear(own) => own.work(),
            Infinite::Unstarted | Infinite::Over => 0,
        }
    }

    /// Goes on for about this much work.
    pub fn advance(
        &mut self,
        problem: &Problem,
        context: &mut Context,
        goals: &[Lit],
        work: u64,
    ) -> Result<Option<Shortcut>, Reason> {
        let guess = match self {
            Infinite::Unstarted | Infinite::Over => return Ok(None),
            Infinite::Fair(own) => match own.advance(context, work)? {
                None => return Ok(None),
                Some(Conclusion::Refuted(fact)) => {
                    // The explicit search may ask again, and a search cannot go on past its proof.
                    *self = Infinite::Over;
                    return Ok(Some(Shortcut::Refuted(fact)));
                }
                Some(Conclusion::Run(lasso)) => own.guess(context, &lasso)?,
            },
            Infinite::Linear(own) => match own.advance(context, work) {
                Ok(None) => return Ok(None),
                // It runs only the searches for lassos, which all end when there is none.
                Err(Reason::Unsupported(_)) => None,
                guess => guess?,
            },
        };
        let model = if_model(problem, context, guess)?;
        let is_next = model.is_none() && matches!(self, Infinite::Fair(_));
        let linear = if is_next { Linear::new(context, goals)? } else { None };
        *self = linear.map_or(Infinite::Over, |own| Infinite::Linear(Box::new(own)));
        Ok(model.map(Shortcut::Model))
    }
}
