//! Searches depth first for a path that fulfils one diamond.
//!
//! Each request is blocked on entry, so that no path comes back to it, and its core on the way back,
//! which covers far more. If no path appears, the blocked cubes are the invariant of an induction.
//!
//! On entry only the *relevant* part of a request is blocked, so that the path cannot wander through
//! differences that do not matter. That is a guess. Where the core on the way back has a literal that
//! the guess left out, the literal becomes relevant, and a search that fails is run again.

use rustc_hash::FxHashSet;

use super::fulfilled::{Fulfilled, ends_here};
use super::induction::{Blocked, Failure, conclude};
use super::rival::{Pause, Rival, Settlement};
use super::search::{Eventuality, Finding, LinkId, store_path};
use super::tracker::{Move, Tracked, Tracker};
use crate::Reason;
use crate::context::Context;
use crate::learning::cdcl::{Assumption, Cdcl, Clause};
use crate::learning::label::Label;
use crate::learning::lift::lift;
use crate::learning::request::Request;
use crate::learning::solvers::Layer;
use crate::learning::successor::{Attempt, Successors};
use crate::learning::worlds::WorldId;
use crate::normal::{Lit, Sym};
use crate::proof::Fact;

/// The first run gives up once it has blocked more cubes than this.
const PROBE_CUBES: usize = 4;
/// A run may teach only one relevant literal, which on a ring of n states takes n runs. So from this
/// many runs on, each doubling of their number brings a longer probe.
const RUNS_BEFORE_PROBE: usize = 16;

#[derive(Default)]
pub struct DepthFirst {
    /// A tracker that has blocked nothing, which the next search for its reach term can use.
    spare: Option<Tracker>,
}

/// A request on the current path.
struct Visit {
    request: Request,
    state: u32,
    /// Its position in `Run::blocked`, once the search has gone on from it.
    blocked: Option<usize>,
}

/// One run of the search, with one tracker.
struct Run<'a, 'b> {
    successors: &'a mut Successors<'b>,
    tracker: &'a Tracker,
    layer: Layer,
    path: Vec<Visit>,
    blocked: Vec<Blocked>,
    failures: Vec<Failure>,
    watched: Vec<Clause>,
    /// Negated assumptions.
    relevant: &'a mut FxHashSet<Lit>,
    guessed_wrong: bool,
    /// A probe blocks whole requests, and gives up past this many cubes. The first run is one, for
    /// often the first request is the invariant.
    probe: Option<usize>,
}

enum Ending {
    Found(WorldId),
    Refuted,
    /// Cubes were blocked on too few conditions.
    Restart,
    /// The rival was faster.
    Overtaken(Settlement),
}

impl DepthFirst {
    /// The rival takes its turns in between, and may settle the eventuality of its link first.
    pub fn find(
        &mut self,
        successors: &mut Successors,
        &Eventuality { ref request, reach }: &Eventuality,
        mut rival: Option<(&mut dyn Rival, LinkId)>,
        fulfilled: &mut Fulfilled,
    ) -> Result<Settlement, Reason> {
        let layer = successors.solvers.deepest_layer(&mut successors.logic)?;
        let (mut relevant, mut runs, mut cubes) = (FxHashSet::default(), 0_usize, 0);
        loop {
            let is_due = runs >= RUNS_BEFORE_PROBE && runs.is_power_of_two();
            let probe = (runs == 0 || is_due).then(|| PROBE_CUBES + (runs * runs).min(cubes / 2));
            let spare = self.spare.take_if(|spare| spare.states[&spare.start].reach == reach);
            let tracker = spare.unwrap_or_else(|| {
                let (tracker, rules) = Tracker::new(successors.logic.context, reach);
                let Successors { logic, solvers, .. } = successors;
                rules.iter().for_each(|rule| _ = solvers[layer].add_rule(logic, rule));
                tracker
            });
            let mut run = Run {
                successors,
                tracker: &tracker,
                layer,
                path: Vec::new(),
                blocked: Vec::new(),
                failures: Vec::new(),
                watched: Vec::new(),
                relevant: &mut relevant,
                guessed_wrong: false,
                probe,
            };
            run.enter(&request.parent, request.symbol(), tracker.start);
            let ending = run.run(&mut rival, fulfilled);
            let Run { blocked, failures, watched, .. } = run;
            successors.solvers[layer].unwatch(&watched);
            (runs, cubes) = (runs + 1, cubes + blocked.len());
            match ending? {
                Ending::Restart => {}
                Ending::Overtaken(settlement) => return Ok(settlement),
                Ending::Found(first) => {
                    self.spare = blocked.is_empty().then_some(tracker);
                    return Ok(Settlement::Link(Finding::Path(first)));
                }
                Ending::Refuted => {
                    learn_failures(successors, &tracker, &blocked, &failures);
                    return Ok(Settlement::Link(Finding::Refuted));
                }
            }
        }
    }
}

fn learn_failures(
    Successors { logic, solvers, .. }: &mut Successors,
    tracker: &Tracker,
    blocked: &[Blocked],
    failures: &[Failure],
) {
    let concluded = conclude(logic.context, tracker, blocked, failures);
    for (position, (failure, core)) in concluded.into_iter().enumerate() {
        let reach = tracker.states[&failure.state].reach;
        let diamond = logic.context.terms.step(failure.request.symbol(), reach);
        let lemma = lift(logic, &failure.request, diamond, reach, &core);
        // The last failure is the first request's, and the only one that the search must heed.
        let add = if position + 1 == failures.len() { Cdcl::add_lemma } else { Cdcl::add_hint };
        solvers.iter_mut().for_each(|solver| add(solver, logic, &lemma));
    }
}

impl Run<'_, '_> {
    fn enter(&mut self, parent: &Label, symbol: Sym, state: u32) {
        let request = self.successors.request(parent, &[symbol]);
        self.path.push(Visit { request, state, blocked: None });
    }

    fn run(
        &mut self,
        rival: &mut Option<(&mut dyn Rival, LinkId)>,
        fulfilled: &mut Fulfilled,
    ) -> Result<Ending, Reason> {
        while let Some(visit) = self.path.last() {
            if let Some((rival, link)) = rival
                && rival.is_due(self.successors.logic.context)
            {
                let settled = match rival.work_on_goals(self.successors.logic.context)? {
                    Some(shortcut) => Some(Settlement::Goals(shortcut)),
                    None => {
                        rival.work_on_eventuality(Pause::new(self.successors, *link, fulfilled))?
                    }
                };
                if let Some(settlement) = settled {
                    return Ok(Ending::Overtaken(settlement));
                }
            }
            let Tracked { reach, now, .. } = self.tracker.states[&visit.state];
            let (successors, request) = (&mut *self.successors, &visit.request);
            let is_fulfilled = |world| fulfilled.contains(&(world, reach));
            if visit.blocked.is_none()
                && let Some(known) = successors.cover(request, &[reach], &[], is_fulfilled)
            {
                return Ok(self.finish(known, fulfilled));
            }
            let own = [Assumption::need(now), Assumption::forbid(!reach)];
            match successors.attempt(self.layer, request, &own, &[])? {
                Attempt::Failed(core) => self.leave(core),
                Attempt::Refused(refused) => {
                    successors.requests.forbid(&refused);
                    if let Some(Visit { request, .. }) = self.path.last_mut() {
                        *request = successors.request(&request.parent, &request.symbols);
                    }
                }
                Attempt::Found(label) => {
                    let (label, onward) = self.untrack(&label, reach);
                    let Some(onward) = onward else {
                        let Successors { logic, worlds, .. } = self.successors;
                        let last = worlds.intern(label, self.layer, logic.meanings);
                        return Ok(self.finish(last, fulfilled));
                    };
                    if self.probe.is_some_and(|most| self.blocked.len() > most) {
                        return Ok(Ending::Restart);
                    } else if visit.blocked.is_none() {
                        // Blocking may rule out the step that was just chosen, so it is chosen again.
                        self.block_entry();
                    } else {
                        self.enter(&label, onward.symbol, onward.state);
                    }
                }
            }
        }
        Ok(if self.guessed_wrong { Ending::Restart } else { Ending::Refuted })
    }

    /// A candidate as an ordinary label that has `reach`, and its next step unless the path ends there.
    fn untrack(&self, found: &[Lit], reach: Lit) -> (Label, Option<Move>) {
        let (terms, base) = (&self.successors.logic.context.terms, self.successors.worlds.base());
        let is_tracking = |literal: Lit| self.tracker.moves.contains_key(&literal);
        let mut literals: Vec<Lit> =
            found.iter().copied().filter(|&literal| !is_tracking(literal)).collect();
        if let (Err(at), false) = (literals.binary_search(&reach), base.has(reach)) {
            literals.insert(at, reach);
        }
        let label = Label::new(&literals);
        let has = |literal| base.or_label_has(&label, literal);
        let onward = (!ends_here(terms, reach, has, |_, _| ())).then(|| {
            *found
                .iter()
                .find_map(|literal| self.tracker.moves.get(literal))
                .expect("a branch was chosen")
        });
        (label, onward)
    }

    fn finish(&mut self, last: WorldId, fulfilled: &mut Fulfilled) -> Ending {
        let step = |Visit { request, state, .. }| Eventuality {
            request,
            reach: self.tracker.states[&state].reach,
        };
        let steps = std::mem::take(&mut self.path).into_iter().map(step).collect();
        Ending::Found(store_path(self.successors, self.layer, steps, last, fulfilled))
    }

    fn block_entry(&mut self) {
        let Some(mut visit) = self.path.pop() else { return };
        visit.blocked = Some(self.blocked.len());
        let clause = visit.request.assumptions.iter().map(|assumption| !assumption.literal);
        let clause = clause
            .filter(|literal| self.probe.is_some() || self.relevant.contains(literal))
            .collect();
        self.block(&visit.request, visit.state, clause);
        self.path.push(visit);
    }

    /// Backs out of the last request, which has this core.
    fn leave(&mut self, core: Fact) {
        let Some(Visit { request, state, blocked, .. }) = self.path.pop() else { return };
        let Tracked { reach, now, .. } = self.tracker.states[&state];
        let clause: Vec<Lit> =
            core.clause.iter().copied().filter(|&l| l != !now && l != !reach).collect();
        if let Some(entry) = blocked {
            self.blocked[entry].failure = self.failures.len();
            let guess: FxHashSet<&Lit> = self
                .successors
                .logic
                .context
                .terms
                .parts(self.blocked[entry].cube)
                .iter()
                .collect();
            self.guessed_wrong |= clause.iter().any(|&literal| !guess.contains(&!literal));
            self.relevant.extend(&clause);
        }
        self.block(&request, state, clause.clone());
        self.failures.push(Failure { request, state, clause, core });
    }

    /// Keeps `later(state)` out of the cube that is the negation of `clause`.
    fn block(&mut self, request: &Request, state: u32, mut clause: Vec<Lit>) {
        let Successors { logic, solvers, .. } = self.successors;
        let Context { terms, proof, .. } = logic.context;
        let later = self.tracker.states[&state].later;
        let cube = terms.name(clause.iter().map(|&literal| !literal).collect());
        terms.extend(later, !cube);
        self.blocked.push(Blocked { state, cube, failure: self.failures.len() });
        let hints = [proof.part(later, !cube), proof.whole(cube, terms.parts(cube)).step];
        clause.push(!later);
        let core = Fact::new(proof.chain(&clause, &hints), clause);
        let diamond = terms.step(request.symbol(), later);
        let rule = lift(logic, request, diamond, later, &core);
        self.watched.extend(solvers[self.layer].add_temporary(logic, &rule));
    }
}
