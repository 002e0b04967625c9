//! Shares the time between the symbolic search and the *explicit* one, which is the learning engine
//! building one world after another. Shares are counted in work, so every run is the same.

use cpdl_formats::Problem;
use rustc_hash::FxHashSet;

use super::candidate::{Built, build};
use super::infinite::Infinite;
use super::judge::if_model;
use crate::Reason;
use crate::context::Context;
use crate::effects::Conjuncts;
use crate::learning::{Origin, Pause, Rival, Settlement, Shortcut};
use crate::model::Model;
use crate::normal::{Lit, Term};
use crate::symbolic::formulas::{Conclusion, PathQuestion, Symbolic};

/// The work of a conflict, beyond that of the worlds that are found.
const CONFLICT_WORK: u64 = 1500;
/// On a transition system, the symbolic search does this many times the work of the explicit one.
pub const SYMBOLIC_RATIO: u64 = 8;
/// On anything else, the explicit search does this many times its work.
const EXPLICIT_RATIO: u64 = 64;
/// That is this many if the goals ask for an infinite run, where its time is heavy-tailed.
const INFINITE_RATIO: u64 = 4;
/// The work that a transition system gets before any world is built.
pub const HEAD_START: u64 = 200_000_000;
/// Where worlds are sparse, the explicit search goes first instead, with this much for each global formula.
const SPARSE_WORK_PER_GLOBAL: u64 = 20_000;
/// The head start for a fair run. It is shorter, since listing a few states can beat ranking them.
const INFINITE_HEAD_START: u64 = 30_000_000;
/// A fair run of a single formula is favoured only for this much work. A satisfiable counter has no
/// short lasso, and listing its worlds is far quicker.
const FORMULA_LEAD: u64 = 10_000_000;
/// A turn adds at least this fraction to the work of the symbolic search, so there are few turns.
const GROWTH: u64 = 4;
const SHORTEST_TURN: u64 = 200_000;

/// What the caller can do with a run from the goals.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    /// A run that is a model of this problem needs no worlds in the engine's graph.
    Model(&'a Problem),
    /// A classification joins the worlds of many questions in one model.
    Worlds,
}

pub struct Turns<'a> {
    wanted: Wanted<'a>,
    infinite: Infinite,
    /// The work of the explicit search at which that has its next turn.
    infinite_due: u64,
    goals: Vec<Lit>,
    current: Option<Symbolic>,
    /// Questions that are left to the explicit search.
    abandoned: FxHashSet<PathQuestion>,
    /// The work of the symbolic search for these goals.
    spent: u64,
    /// The work of the explicit search at which the next turn on an eventuality is due.
    due: u64,
    /// The eventuality whose path the root was made for. Only that one may replace the root again, or
    /// two could go on undoing each other's paths.
    rooted: Option<Lit>,
    /// The least work of the explicit search before the first turn on an eventuality.
    explicit_start: u64,
}

/// How a turn ends.
enum TurnEnd {
    Paused,
    Settled(Settlement),
    /// The circuit has a run that is no path, and cannot be told why.
    Stuck,
}

fn explicit_work(context: &Context) -> u64 {
    context.budget.work + CONFLICT_WORK * context.budget.progress.conflicts
}

/// Whether the problem has enough global formulas to be a transition system.
pub fn may_be_system(Context { tuning, globals, .. }: &Context) -> bool {
    tuning.symbolic_after.is_some() && globals.len() >= tuning.system_globals
}

/// Whether each global formula waits for an atom, as in a list of states with their transitions. A
/// world then costs only what it holds, while IC3 needs a frame for each step of a long cycle.
fn has_sparse_worlds(Context { terms, globals, .. }: &Context) -> bool {
    let is_atom = |&part: &Lit| terms.as_atom(part).is_some();
    globals.iter().all(|&global| match *terms.get(global) {
        Term::Step(_, body) => body.positive() == Lit::TRUE,
        _ => !global.is_positive() && terms.parts(global).iter().any(is_atom),
    })
}

/// The search for a path that the goals ask for.
pub fn path_of_goals(context: &mut Context, goals: &[Lit]) -> Result<Option<Symbolic>, Reason> {
    let terms = &context.terms;
    let conjuncts = Conjuncts::of(terms, goals);
    let is_reach = |literal: &Lit| literal.is_positive() && terms.as_reach(*literal).is_some();
    let Some(reach) = conjuncts.leaves(terms).map(|leaf| leaf.1).find(is_reach) else {
        return Ok(None);
    };
    Symbolic::new(context, PathQuestion { start: goals.to_vec(), reach })
}

impl<'a> Turns<'a> {
    pub fn new(wanted: Wanted<'a>) -> Self {
        let (goals, abandoned, current, rooted) = Default::default();
        let infinite = match wanted {
            Wanted::Model(_) => Infinite::Unstarted,
            Wanted::Worlds => Infinite::Over,
        };
        Turns {
            wanted,
            infinite,
            infinite_due: 0,
            goals,
            current,
            abandoned,
            spent: 0,
            due: 0,
            rooted,
            explicit_start: 0,
        }
    }

    /// Lets the symbolic search go first if the goals ask for a path or a fair run of a transition
    /// system. That often saves setting up the explicit search at all.
    pub fn head_start(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
    ) -> Result<Option<Shortcut>, Reason> {
        let (Wanted::Model(problem), true) = (self.wanted, may_be_system(context)) else {
            return Ok(None);
        };
        self.current = path_of_goals(context, goals)?;
        if context.tuning.symbolic_after != Some(0) && has_sparse_worlds(context) {
            self.explicit_start = SPARSE_WORK_PER_GLOBAL * context.globals.len() as u64;
        } else if let Some(symbolic) =
            self.current.as_mut().filter(|own| own.recovered.is_favoured(context))
        {
            let model = match symbolic.advance(context, HEAD_START)? {
                Some(Conclusion::Refuted(fact)) => return Ok(Some(Shortcut::Refuted(fact))),
                Some(Conclusion::Run(trace)) => match symbolic.model(context, &trace) {
                    None => {
                        let guess = symbolic.guess(context, &trace)?;
                        if_model(problem, context, guess)?
                    }
                    model => model,
                },
                None => None,
            };
            if let Some(model) = model {
                return Ok(Some(Shortcut::Model(model)));
            }
        }
        self.infinite.start(context, goals)?;
        match self.infinite.is_favoured(context) {
            true => self.infinite.advance(problem, context, goals, INFINITE_HEAD_START),
            false => Ok(None),
        }
    }

    /// The depth-first search wanders, so a path that it found through a transition system is
    /// shortened as one of the symbolic search is.
    pub fn shorten(&mut self, context: &mut Context, model: Model) -> Result<Model, Reason> {
        let is_apt = |own: &&mut Symbolic| {
            own.recovered.question.start == self.goals
                && own.recovered.is_favoured(context)
                && !own.has_run()
        };
        let Some(symbolic) = self.current.as_mut().filter(is_apt) else { return Ok(model) };
        Ok(symbolic.shorten(context, &model)?.unwrap_or(model))
    }

    /// At the root, the question is about the goals, which settles all of the root's choices at once.
    /// Elsewhere it is about the successor.
    fn origin(&self, pause: &mut Pause) -> Origin {
        match pause.reach_at_root().filter(|&reach| self.rooted.is_none_or(|own| own == reach)) {
            Some(reach) => Origin::root(&self.goals, reach),
            None => pause.successor(),
        }
    }

    /// Searches until the work of `symbolic` is at the limit.
    fn take_turn(
        &self,
        symbolic: &mut Symbolic,
        pause: &mut Pause,
        origin: &Origin,
        limit: u64,
    ) -> Result<TurnEnd, Reason> {
        while symbolic.work() < limit {
            let trace = match symbolic.advance(pause.context(), limit - symbolic.work())? {
                None => break,
                Some(Conclusion::Run(trace)) => trace,
                Some(Conclusion::Refuted(core)) => {
                    return Ok(TurnEnd::Settled(pause.learn(origin, &core)));
                }
            };
            if matches!(self.wanted, Wanted::Model(_))
                && origin.is_root()
                && let Some(model) = symbolic.model(pause.context(), &trace)
            {
                return Ok(TurnEnd::Settled(Settlement::Goals(Shortcut::Model(model))));
            }
            // A circuit whose state is modal formulas ignores their diamonds, so its runs are
            // seldom paths. Trying them would only disturb the explicit search.
            if !symbolic.recovered.steps_on_atoms(pause.context()) {
                return Ok(TurnEnd::Stuck);
            }
            match build(pause.path(origin)?, symbolic, &trace)? {
                Built::Path(settlement) => {
                    pause.context().usage.symbolic_paths += 1;
                    return Ok(TurnEnd::Settled(settlement));
                }
                Built::Refined => {}
                Built::Stuck => return Ok(TurnEnd::Stuck),
            }
        }
        Ok(TurnEnd::Paused)
    }
}

impl Rival for Turns<'_> {
    fn begin(&mut self, context: &Context, goals: &[Lit]) {
        goals.clone_into(&mut self.goals);
        let has_run = self.current.as_ref().is_some_and(Symbolic::has_run);
        let wait = if has_run { 0 } else { context.tuning.symbolic_after.unwrap_or(u64::MAX) };
        (self.spent, self.rooted) = (0, None);
        self.due = explicit_work(context).saturating_add(wait.max(self.explicit_start));
        self.infinite_due = match (&self.infinite, context.tuning.symbolic_after) {
            (Infinite::Over, _) | (_, None) => u64::MAX,
            (_, Some(wait)) => explicit_work(context).saturating_add(wait),
        };
    }

    fn is_due(&self, context: &Context) -> bool {
        explicit_work(context) >= self.due.min(self.infinite_due)
    }

    fn work_on_goals(&mut self, context: &mut Context) -> Result<Option<Shortcut>, Reason> {
        let (Wanted::Model(problem), true) =
            (self.wanted, explicit_work(context) >= self.infinite_due)
        else {
            return Ok(None);
        };
        self.infinite.start(context, &self.goals)?;
        let length = SHORTEST_TURN.max(self.infinite.work() / GROWTH);
        let shortcut = self.infinite.advance(problem, context, &self.goals, length)?;
        self.infinite_due = match self.infinite {
            Infinite::Over => u64::MAX,
            _ if self.infinite.is_favoured(context)
                && (may_be_system(context) || self.infinite.work() < FORMULA_LEAD) =>
            {
                explicit_work(context) + length / SYMBOLIC_RATIO
            }
            _ => explicit_work(context) + length * INFINITE_RATIO,
        };
        Ok(shortcut)
    }

    fn work_on_eventuality(&mut self, mut pause: Pause) -> Result<Option<Settlement>, Reason> {
        if explicit_work(pause.context()) < self.due {
            return Ok(None);
        }
        let origin = self.origin(&mut pause);
        let question = PathQuestion { start: origin.literals.clone(), reach: origin.reach };
        let mut before = 0;
        match &self.current {
            Some(symbolic) if symbolic.recovered.question == question => before = symbolic.work(),
            _ if self.abandoned.contains(&question) => self.current = None,
            _ => self.current = Symbolic::new(pause.context(), question)?,
        }
        let length = SHORTEST_TURN.max(self.spent.max(before) / GROWTH);
        let Some(mut symbolic) = self.current.take() else {
            self.due = explicit_work(pause.context()) + length * EXPLICIT_RATIO;
            return Ok(None);
        };
        // A run that is already known costs nothing to offer again. It counts as a whole turn all the
        // same, or it would keep replacing the root and the explicit search would never go on.
        let is_known = symbolic.has_run() || (origin.is_root() && self.rooted.is_some());
        let (least, limit) = (if is_known { length } else { 0 }, symbolic.work() + length);
        let end = self.take_turn(&mut symbolic, &mut pause, &origin, limit)?;
        let (context, done) = (&*pause.context(), least.max(symbolic.work() - before));
        let is_favoured = symbolic.recovered.is_favoured(context);
        let share = if is_favoured { done / SYMBOLIC_RATIO } else { done * EXPLICIT_RATIO };
        (self.spent, self.due) = (self.spent + done, explicit_work(context) + share);
        let settlement = match end {
            TurnEnd::Paused => None,
            TurnEnd::Settled(settlement) => Some(settlement),
            TurnEnd::Stuck => {
                self.abandoned.insert(symbolic.recovered.question);
                return Ok(None);
            }
        };
        if let Some(Settlement::Goals(Shortcut::Root(_))) = settlement {
            self.rooted = Some(origin.reach);
        }
        self.current = Some(symbolic);
        Ok(settlement)
    }
}
