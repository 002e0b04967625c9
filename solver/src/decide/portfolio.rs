//! Beside counts and nominals the search is not known to end. So it takes turns with a finder of models
//! and a refuter, which together do. Each round is twice as long as the last.

use super::turns::{Turns, Wanted};
use crate::Reason;
use crate::context::{Context, Verdict, with_effort};
use crate::finite::Finder;
use crate::learning::{Refuter, Search};
use crate::normal::Lit;

/// The work of the finder, and of the refuter, for each look that the search takes at the limits. A
/// search that has piled up lemmas does ever more between two looks, so its watches count too.
const WORK_PER_CHECK: u64 = 10_000;
const WORK_PER_WATCH: u64 = 6;

/// The finder and the refuter of one question. Each is made when it first gets a turn.
#[derive(Default)]
pub struct Fallbacks {
    finder: Option<Finder>,
    refuter: Option<Refuter>,
}

impl Fallbacks {
    /// Gives each about this much work.
    pub fn advance(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
        work: u64,
    ) -> Result<Option<Verdict>, Reason> {
        let finder = self.finder.get_or_insert_with(|| Finder::new(context, goals));
        if let Some(model) = finder.advance(context, work)? {
            return Ok(Some(Verdict::Model(model)));
        }
        if work < Refuter::cost(context) {
            return Ok(None);
        }
        let refuter = self.refuter.get_or_insert_with(|| Refuter::new(context, goals));
        Ok(refuter.advance(context, work)?.map(Verdict::Refuted))
    }
}

/// One question that is being decided.
pub struct Portfolio {
    goals: Vec<Lit>,
    /// The length of the search's next turn.
    pub checks: u64,
    turns: Turns<'static>,
    fallbacks: Fallbacks,
}

impl Portfolio {
    pub fn new(goals: &[Lit], checks: u64) -> Portfolio {
        let (turns, fallbacks) = (Turns::new(Wanted::Worlds), Fallbacks::default());
        Portfolio { goals: goals.to_vec(), checks, turns, fallbacks }
    }

    /// Whether the search has had a turn and not answered.
    pub fn has_stalled(&self) -> bool {
        self.fallbacks.finder.is_some()
    }

    /// Gives each of the three a turn.
    pub fn round(
        &mut self,
        context: &mut Context,
        search: &mut Search,
    ) -> Result<Option<Verdict>, Reason> {
        let Portfolio { goals, checks, turns, fallbacks } = self;
        let before = context.budget.watches;
        if *checks >= context.tuning.shortest_turn
            && let Some(verdict) =
                with_effort(context, *checks, |context| search.decide(context, goals, turns))?
        {
            return Ok(Some(verdict));
        }
        let watches = context.budget.watches - before;
        *checks = checks.saturating_mul(2).max(1);
        let work = checks.saturating_mul(WORK_PER_CHECK).max(watches * WORK_PER_WATCH);
        fallbacks.advance(context, goals, work)
    }
}
