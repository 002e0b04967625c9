//! Gives the symbolic search its turns. Shares are counted in work, so every run is the same.
//!
//! The searches that build one world after another are called *explicit* here: the walk over the
//! graph, and the depth-first search for a path.

use rustc_hash::FxHashSet;

use super::candidate::{Built, build};
use super::fulfilled::{Fulfilled, eventuality};
use super::search::Finding;
use crate::Reason;
use crate::answer::evidence::Verdict;
use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::learning::lift::lift;
use crate::learning::meaning::Logic;
use crate::learning::request::Request;
use crate::learning::successor::Successors;
use crate::learning::worlds::WorldId;
use crate::model::Model;
use crate::normal::{AutomatonId, Lit};
use crate::symbolic::formulas::{Conclusion, Conjuncts, Question, Symbolic};

/// The work of a conflict, beyond that of the worlds that are found.
const CONFLICT_WORK: u64 = 1500;
/// On a transition system, the symbolic search does this many times the work of the explicit ones.
const SYMBOLIC_RATIO: u64 = 8;
/// On anything else, they do this many times its work.
const EXPLICIT_RATIO: u64 = 64;
/// The work that a transition system gets before any world is built.
const HEAD_START: u64 = 200_000_000;
/// A turn adds at least this fraction to the work of the symbolic search, so there are few turns.
const GROWTH: u64 = 4;
const SHORTEST_TURN: u64 = 200_000;

/// A link of a world, whose diamond is an eventuality.
#[derive(Clone, Copy)]
pub struct Place {
    pub world: WorldId,
    pub position: usize,
    pub is_root: bool,
}

#[derive(Default)]
pub struct Turns {
    goals: Vec<Lit>,
    current: Option<Symbolic>,
    /// Questions that are left to the explicit searches.
    abandoned: FxHashSet<Question>,
    /// The work of the symbolic search for these goals.
    spent: u64,
    /// The work of the explicit searches at which the next turn is due.
    due: u64,
    /// The first world of a path from the goals.
    new_root: Option<WorldId>,
    /// The eventuality whose path the root was made for. Only that one may replace the root again, or
    /// two could go on undoing each other's paths.
    rooted: Option<Lit>,
    /// Whether there will be no other question, so that a model needs no worlds in the graph.
    is_only_question: bool,
    /// A run from the goals that is a model by itself.
    model: Option<Model>,
}

fn explicit_work(context: &Context) -> u64 {
    context.budget.work + CONFLICT_WORK * context.budget.progress.conflicts
}

/// The automaton and the target of an eventuality, which are the same all along its path.
fn aim(logic: &Logic, diamond: Lit) -> Option<(AutomatonId, Lit)> {
    let (automaton, _, target) = logic.context.terms.as_reach(eventuality(logic, diamond)?)?;
    Some((automaton, target))
}

impl Turns {
    /// Lets the symbolic search go first if the goals ask for a path of a transition system. That
    /// often saves setting up the explicit searches at all.
    pub fn head_start(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
    ) -> Result<Option<Verdict>, Reason> {
        self.is_only_question = true;
        let terms = &context.terms;
        if context.tuning.symbolic_after.is_none()
            || context.globals.len() < context.tuning.system_globals
        {
            return Ok(None);
        }
        let conjuncts = Conjuncts::of(terms, goals);
        let is_reach = |literal: &Lit| literal.is_positive() && terms.as_reach(*literal).is_some();
        let Some(reach) = conjuncts.leaves(terms).map(|leaf| leaf.1).find(is_reach) else {
            return Ok(None);
        };
        self.current = Symbolic::new(context, Question { start: goals.to_vec(), reach })?;
        let Some(symbolic) = self.current.as_mut().filter(|own| own.system.is_favoured(context))
        else {
            return Ok(None);
        };
        Ok(match symbolic.advance(context, HEAD_START)? {
            Some(Conclusion::Refuted(fact)) => Some(Verdict::Refuted(fact.step)),
            Some(Conclusion::Run(trace)) => {
                let model = symbolic.system.model(context, &trace);
                context.usage.symbolic_paths += u64::from(model.is_some());
                model.map(Verdict::Model)
            }
            None => None,
        })
    }

    /// The depth-first search wanders, so a path that it found through a transition system is
    /// shortened as one of the symbolic search is.
    pub fn shorten(&mut self, context: &mut Context, model: Model) -> Result<Model, Reason> {
        let is_apt = |own: &&mut Symbolic| {
            own.system.question.start == self.goals
                && own.system.is_favoured(context)
                && !own.has_run()
        };
        let Some(symbolic) = self.current.as_mut().filter(is_apt) else { return Ok(model) };
        Ok(symbolic.shorten(context, &model)?.unwrap_or(model))
    }

    pub fn begin(&mut self, context: &Context, goals: &[Lit]) {
        goals.clone_into(&mut self.goals);
        let has_run = self.current.as_ref().is_some_and(Symbolic::has_run);
        let wait = if has_run { 0 } else { context.tuning.symbolic_after.unwrap_or(u64::MAX) };
        (self.spent, self.new_root, self.rooted) = (0, None, None);
        self.due = explicit_work(context).saturating_add(wait);
    }

    #[inline]
    pub fn is_due(&self, context: &Context) -> bool {
        explicit_work(context) >= self.due
    }

    /// The model that a turn has found, in place of the root that it has dropped.
    pub fn take_model(&mut self) -> Option<Model> {
        self.model.take()
    }

    /// A root to take in place of the one that a turn has dropped.
    pub fn take_root(&mut self) -> Option<WorldId> {
        self.new_root.take()
    }

    /// For the walk over the graph, which is about to give successors to `world`, and has come there
    /// by the links of `path`. If those follow one eventuality, the turn goes to where that began.
    /// Says whether the graph has changed.
    pub fn interrupt(
        &mut self,
        successors: &mut Successors,
        path: impl DoubleEndedIterator<Item = Place>,
        world: WorldId,
    ) -> Result<bool, Reason> {
        let Successors { logic, worlds, .. } = successors;
        let aim_at = |place: &Place| aim(logic, worlds[place.world].links[place.position].diamond);
        let mut path = path.rev().peekable();
        let Some(followed) = path.peek().and_then(aim_at) else { return Ok(false) };
        let open =
            worlds[world].links.iter().filter(|l| !l.target.is_some_and(|t| worlds.is_live(t)));
        if !open.into_iter().any(|link| aim(logic, link.diamond) == Some(followed)) {
            return Ok(false);
        }
        let Some(place) = path.take_while(|place| aim_at(place) == Some(followed)).last() else {
            return Ok(false);
        };
        let finding = self.take(successors, place, &mut Fulfilled::default())?;
        Ok(finding.map(|finding| finding.apply(successors, place)).is_some())
    }

    /// One turn for the eventuality at this place.
    pub fn take(
        &mut self,
        successors: &mut Successors,
        place: Place,
        fulfilled: &mut Fulfilled,
    ) -> Result<Option<Finding>, Reason> {
        let (question, request) = self.question(successors, place);
        let (context, mut before) = (&mut *successors.logic.context, 0);
        match &self.current {
            Some(symbolic) if symbolic.system.question == question => before = symbolic.work(),
            _ if self.abandoned.contains(&question) => self.current = None,
            _ => self.current = Symbolic::new(context, question)?,
        }
        let length = SHORTEST_TURN.max(self.spent.max(before) / GROWTH);
        let Some(mut symbolic) = self.current.take() else {
            self.due = explicit_work(context) + length * EXPLICIT_RATIO;
            return Ok(None);
        };
        // A run that is already known costs nothing to offer again. It counts as a whole turn all the
        // same, or it would keep replacing the root and the explicit searches would never go on.
        let is_known = symbolic.has_run() || (request.is_none() && self.rooted.is_some());
        let least = if is_known { length } else { 0 };
        let (limit, mut finding, mut is_stuck) = (symbolic.work() + length, None, false);
        while finding.is_none() && !is_stuck && symbolic.work() < limit {
            let built = match symbolic.advance(successors.logic.context, limit - symbolic.work())? {
                None => break,
                Some(Conclusion::Run(trace)) => {
                    if self.is_only_question && request.is_none() {
                        self.model = symbolic.system.model(successors.logic.context, &trace);
                    }
                    if self.model.is_some() {
                        successors.logic.context.usage.symbolic_paths += 1;
                        return Ok(Some(Finding::Refuted));
                    }
                    // A circuit whose state is modal formulas ignores their diamonds, so its runs are
                    // seldom paths. Trying them would only disturb the explicit searches.
                    if symbolic.system.steps_on_atoms(successors.logic.context) {
                        build(successors, &mut symbolic, &trace, request.clone(), fulfilled)?
                    } else {
                        Built::Stuck
                    }
                }
                Some(Conclusion::Refuted(core)) => {
                    let Successors { logic, solvers, .. } = successors;
                    let reach = symbolic.system.question.reach;
                    let lemma = match &request {
                        Some(request) => {
                            let diamond = logic.context.terms.step(request.symbol(), reach);
                            lift(logic, request, diamond, reach, &core)
                        }
                        None => Rule::new(
                            core.clause.iter().map(|&l| !l).collect::<Vec<_>>(),
                            [],
                            core.step,
                        ),
                    };
                    solvers.iter_mut().for_each(|solver| solver.add_lemma(logic, &lemma));
                    finding = Some(Finding::Refuted);
                    break;
                }
            };
            match built {
                Built::Path(first) if request.is_some() => finding = Some(Finding::Path(first)),
                Built::Path(root) => {
                    self.rooted = Some(symbolic.system.question.reach);
                    (self.new_root, finding) = (Some(root), Some(Finding::Refuted))
                }
                Built::Refined => {}
                Built::Stuck => is_stuck = true,
            }
            successors.logic.context.usage.symbolic_paths += u64::from(finding.is_some());
        }
        let (context, done) = (&*successors.logic.context, least.max(symbolic.work() - before));
        let share = if symbolic.system.is_favoured(context) {
            done / SYMBOLIC_RATIO
        } else {
            done * EXPLICIT_RATIO
        };
        (self.spent, self.due) = (self.spent + done, explicit_work(context) + share);
        if is_stuck {
            self.abandoned.insert(symbolic.system.question);
        } else {
            self.current = Some(symbolic);
        }
        Ok(finding)
    }

    /// At the root, the question is about the goals, which settles all of the root's choices at once.
    /// Elsewhere it is about the successor, and comes with the request for that.
    fn question(&self, successors: &mut Successors, place: Place) -> (Question, Option<Request>) {
        let world = &successors.worlds[place.world];
        let (label, diamond) = (world.label.clone(), world.links[place.position].diamond);
        let (logic, base) = (&successors.logic, successors.worlds.base());
        let is_origin = |literal: &&Lit| {
            let reach = logic.context.terms.as_reach(**literal).filter(|_| literal.is_positive());
            reach.is_some_and(|(automaton, _, target)| {
                aim(logic, diamond) == Some((automaton, target))
            })
        };
        if place.is_root
            && let Some(&reach) = label.iter().chain(base.literals()).filter(is_origin).min()
            && self.rooted.is_none_or(|rooted| rooted == reach)
        {
            return (Question { start: self.goals.clone(), reach }, None);
        }
        let (symbol, reach) = logic.meanings.diamond(diamond);
        let request = successors.request(&label, &[symbol]);
        (Question { start: request.needed().collect(), reach }, Some(request))
    }
}
