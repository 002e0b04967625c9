//! Searches for an eventuality's path over sets of worlds, as a hardware model checker does.
//!
//! `recover` turns the question into a circuit, and `search` decides whether that reaches a bad cycle.
//! If it does not, `certify` proves the invariant. `docs/symbolic.md` has the whole story.

mod certify;
mod recover;

use crate::Reason;
use crate::context::Context;
use crate::model::Model;
use crate::proof::Fact;
use crate::symbolic::circuit::Trace;
use crate::symbolic::search::{Outcome, Portfolio};
pub use recover::{Cycles, PathQuestion, Recovered};

/// The work of making one rule or gate of a system.
const BUILDING_WORK: u64 = 60;

pub enum Conclusion {
    /// A clause of negated literals of the question.
    Refuted(Fact),
    /// A run of the circuit. It is a path unless some world of it fails on a diamond.
    Run(Trace),
}

/// The search for one question, which can be paused.
pub struct Symbolic {
    pub recovered: Recovered,
    /// It is made at the first turn.
    portfolio: Option<Portfolio>,
    /// The run that was found, until a lemma rules it out.
    run: Option<Trace>,
}

impl Symbolic {
    pub fn new(context: &mut Context, question: PathQuestion) -> Result<Option<Symbolic>, Reason> {
        let recovered = Recovered::new(context, question)?;
        Ok(recovered.map(|recovered| Symbolic { recovered, portfolio: None, run: None }))
    }

    /// Its work so far, in about the time that it takes to look at a clause.
    pub fn work(&self) -> u64 {
        BUILDING_WORK * self.recovered.size() as u64
            + self.portfolio.as_ref().map_or(0, Portfolio::work)
    }

    pub fn has_run(&self) -> bool {
        self.run.is_some()
    }

    /// Goes on for about this much work.
    pub fn advance(
        &mut self,
        context: &mut Context,
        work: u64,
    ) -> Result<Option<Conclusion>, Reason> {
        if let Some(trace) = &self.run {
            return Ok(Some(Conclusion::Run(trace.clone())));
        }
        // A search that a limit interrupts is dropped.
        let mut portfolio = match self.portfolio.take() {
            Some(portfolio) => portfolio,
            None => Portfolio::new(&self.recovered.encoding.circuit, &mut context.budget)?,
        };
        let outcome = portfolio.run(
            &self.recovered.encoding.circuit,
            portfolio.work().saturating_add(work),
            &mut context.budget,
        )?;
        self.portfolio = Some(portfolio);
        Ok(match outcome {
            None => None,
            Some(Outcome::Unsafe(trace)) => Some(Conclusion::Run(self.run.insert(trace).clone())),
            Some(Outcome::Safe(cubes)) => {
                context.usage.invariants += 1;
                Some(Conclusion::Refuted(certify::refute(context, &self.recovered, &cubes)?))
            }
        })
    }

    /// The model that a run makes, unless its worlds need more than the circuit knows of.
    pub fn model(&self, context: &mut Context, trace: &Trace) -> Result<Option<Model>, Reason> {
        let model = self.recovered.model(context, trace);
        context.usage.symbolic_paths += u64::from(model.is_some());
        Ok(model)
    }

    /// A smaller model than this one, whose root has the question's start, if it is a path that can be
    /// shortened.
    pub fn shorten(
        &mut self,
        context: &mut Context,
        model: &Model,
    ) -> Result<Option<Model>, Reason> {
        let (Some(portfolio), recovered) = (&mut self.portfolio, &self.recovered) else {
            return Ok(None);
        };
        let trace = recovered.follow(context, model);
        let short = portfolio.shorten(&recovered.encoding.circuit, &trace, &mut context.budget)?;
        Ok(short
            .filter(|t| t.cycles.len() < model.len())
            .and_then(|t| recovered.model(context, &t)))
    }

    /// Rules out the run that was found, by a lemma that the circuit can express.
    pub fn refine(
        &mut self,
        context: &mut Context,
        lemma: Fact,
        cycles: &Cycles,
    ) -> Result<(), Reason> {
        self.recovered.refine(lemma, cycles);
        context.usage.refinements += 1;
        self.run = None;
        if let Some(mut portfolio) = self.portfolio.take() {
            portfolio.refine(&self.recovered.encoding.circuit, &mut context.budget)?;
            self.portfolio = Some(portfolio);
        }
        Ok(())
    }
}
