//! Searches depth first for a path that fulfils one diamond.
//!
//! Each request is blocked on entry, so that no path comes back to it, and its core on the way back,
//! which covers far more. If no path appears, the blocked cubes are the invariant of an induction.
//!
//! On entry only the *relevant* part of a request is blocked, so that the path cannot wander through
//! differences that do not matter. That is a guess. Where the core on the way back has a literal that
//! the guess left out, the literal becomes relevant, and a search that fails is run again.

use rustc_hash::FxHashSet;

use super::induction::{Blocked, Failure, conclude};
use super::tracker::{Move, Tracked, Tracker};
use super::{Fulfilled, ends_here};
use crate::Reason;
use crate::context::Context;
use crate::learning::Search;
use crate::learning::cdcl::{Assumption, Cdcl, Clause};
use crate::learning::request::Request;
use crate::learning::successor::Attempt;
use crate::learning::worlds::{Status, WorldId};
use crate::normal::{Lit, Sym};
use crate::proof::Fact;

const PROBE_CUBES: usize = 4;

/// A request on the current path.
struct Visit {
    request: Request,
    state: u32,
    /// The literals of the world that makes it.
    parent: Box<[Lit]>,
    /// Its position in `PathSearch::blocked`, once the search has gone on from it.
    blocked: Option<usize>,
}

struct PathSearch<'a> {
    search: &'a mut Search,
    context: &'a mut Context,
    tracker: &'a Tracker,
    layer: usize,
    path: Vec<Visit>,
    blocked: Vec<Blocked>,
    failures: Vec<Failure>,
    watched: Vec<Clause>,
    /// Negated assumptions.
    relevant: &'a mut FxHashSet<Lit>,
    guessed_wrong: bool,
    /// A first, short run blocks whole requests, for often the first request is the invariant.
    is_probe: bool,
}

enum Outcome {
    Found(WorldId),
    Refuted,
    /// Cubes were blocked on too few conditions.
    Restart,
}

impl Search {
    /// The first world of a path that fulfils a world's diamond. If there is none, the solvers learn
    /// lemmas that refute the world. `spare` holds a tracker that has blocked nothing.
    pub(super) fn find_path(
        &mut self,
        context: &mut Context,
        world: WorldId,
        diamond: Lit,
        fulfilled: &mut Fulfilled,
        spare: &mut Option<Tracker>,
    ) -> Result<Option<WorldId>, Reason> {
        let (symbol, reach) = self.meanings.diamond(diamond);
        self.parent.set(&self.worlds[world].literals);
        let request = self.request(context, symbol);
        let known = self
            .cover(context, &request, reach, [].into_iter(), |w| fulfilled.contains(&(w, reach)));
        if known.is_some() {
            return Ok(known);
        }
        let layer = self.layer(context, usize::MAX)?;
        let (mut relevant, mut is_first) = (FxHashSet::default(), true);
        loop {
            let tracker =
                spare.take_if(|t| t.states[&t.start].reach == reach).unwrap_or_else(|| {
                    let (tracker, rules) = Tracker::new(context, reach);
                    rules.iter().for_each(|rule| {
                        _ = self.solvers[layer].add_rule(context, &mut self.meanings, rule)
                    });
                    tracker
                });
            let parent = self.worlds[world].literals.clone();
            let mut own = PathSearch {
                search: self,
                context,
                tracker: &tracker,
                layer,
                path: Vec::new(),
                blocked: Vec::new(),
                failures: Vec::new(),
                watched: Vec::new(),
                relevant: &mut relevant,
                guessed_wrong: false,
                is_probe: std::mem::take(&mut is_first),
            };
            own.enter(parent, symbol, tracker.start);
            let outcome = own.run(fulfilled);
            let PathSearch { blocked, failures, watched, .. } = own;
            self.solvers[layer].unwatch(&watched);
            match outcome? {
                Outcome::Restart => {}
                Outcome::Found(first) => {
                    *spare = blocked.is_empty().then_some(tracker);
                    return Ok(Some(first));
                }
                Outcome::Refuted => {
                    self.learn_failures(context, &tracker, &blocked, &failures);
                    return Ok(None);
                }
            }
        }
    }

    fn learn_failures(
        &mut self,
        context: &mut Context,
        tracker: &Tracker,
        blocked: &[Blocked],
        failures: &[Failure],
    ) {
        for (position, (failure, core)) in
            conclude(context, tracker, blocked, failures).into_iter().enumerate()
        {
            let reach = tracker.states[&failure.state].reach;
            let diamond = context.terms.step(failure.request.symbol, reach);
            let lemma = self.lift(context, &failure.request, diamond, reach, &core);
            // The last failure is the first request's, and the only one that the search must heed.
            let add = if position + 1 == failures.len() { Cdcl::add_lemma } else { Cdcl::add_hint };
            self.solvers
                .iter_mut()
                .for_each(|solver| add(solver, context, &mut self.meanings, &lemma));
        }
    }
}

impl PathSearch<'_> {
    fn enter(&mut self, parent: Box<[Lit]>, symbol: Sym, state: u32) {
        self.search.parent.set(&parent);
        let request = self.search.request(self.context, symbol);
        self.path.push(Visit { request, state, parent, blocked: None });
    }

    fn run(&mut self, fulfilled: &mut Fulfilled) -> Result<Outcome, Reason> {
        while let Some(visit) = self.path.last() {
            let Tracked { reach, now, .. } = self.tracker.states[&visit.state];
            let (search, request) = (&mut *self.search, &visit.request);
            search.parent.set(&visit.parent);
            if visit.blocked.is_none()
                && let Some(known) =
                    search.cover(self.context, request, reach, [].into_iter(), |w| {
                        fulfilled.contains(&(w, reach))
                    })
            {
                return Ok(Outcome::Found(self.store_path(known, fulfilled)));
            }
            let own = [Assumption::need(now), Assumption::forbid(!reach)];
            match search.attempt(self.context, self.layer, request, &own, [].into_iter())? {
                Attempt::Failed(core) => self.leave(core),
                Attempt::Refused(refused) => {
                    let symbol = request.symbol;
                    search.by_symbol.contest(symbol, refused);
                    if let Some(visit) = self.path.last_mut() {
                        visit.request = search.request(self.context, symbol);
                    }
                }
                Attempt::Found(literals) => {
                    let (literals, onward) = self.untrack(&literals, reach);
                    let Some(onward) = onward else {
                        let last =
                            self.search.worlds.intern(literals, self.layer, &self.search.meanings);
                        return Ok(Outcome::Found(self.store_path(last, fulfilled)));
                    };
                    if self.is_probe && self.blocked.len() > PROBE_CUBES {
                        return Ok(Outcome::Restart);
                    } else if visit.blocked.is_none() {
                        // Blocking may rule out the step that was just chosen, so it is chosen again.
                        self.block_entry();
                    } else {
                        self.enter(literals, onward.symbol, onward.state);
                    }
                }
            }
        }
        Ok(if self.guessed_wrong { Outcome::Restart } else { Outcome::Refuted })
    }

    /// A candidate as an ordinary world that has `reach`, and its next step unless the path ends there.
    fn untrack(&self, found: &[Lit], reach: Lit) -> (Box<[Lit]>, Option<Move>) {
        let terms = &self.context.terms;
        let is_tracking = |literal: Lit| self.tracker.moves.contains_key(&literal);
        let mut literals: Vec<Lit> =
            found.iter().copied().filter(|&literal| !is_tracking(literal)).collect();
        if let (Err(at), false) =
            (literals.binary_search(&reach), self.search.worlds.is_base(reach))
        {
            literals.insert(at, reach);
        }
        let has = |literal| {
            self.search.worlds.is_base(literal) || literals.binary_search(&literal).is_ok()
        };
        let onward = (!ends_here(terms, reach, has, |_, _| ())).then(|| {
            *found
                .iter()
                .find_map(|literal| self.tracker.moves.get(literal))
                .expect("a branch was chosen")
        });
        (literals.into(), onward)
    }

    /// Makes worlds of the path that ends in `last`, and returns the first of them.
    fn store_path(&mut self, last: WorldId, fulfilled: &mut Fulfilled) -> WorldId {
        let Search { worlds, meanings, .. } = &mut *self.search;
        let mut target = last;
        while let Some(Visit { request, state, parent, .. }) = self.path.pop() {
            let reach = self.tracker.states[&state].reach;
            fulfilled.insert((target, reach));
            worlds.remember(request.key(reach), target);
            if self.path.is_empty() {
                break;
            }
            let (world, diamond) = (
                worlds.intern(parent, self.layer, meanings),
                self.context.terms.step(request.symbol, reach),
            );
            let position = worlds
                .link_position(world, diamond, request.symbol, meanings)
                .expect("it took this step");
            let is_settled = worlds[world].status == Status::Settled;
            let link = &mut worlds[world].links[position].target;
            // A link that is fulfilled stays, for the new path may well depend on it.
            if !is_settled && !link.is_some_and(|old| fulfilled.contains(&(old, reach))) {
                *link = Some(target);
            }
            target = world;
        }
        target
    }

    fn block_entry(&mut self) {
        let Some(mut visit) = self.path.pop() else { return };
        visit.blocked = Some(self.blocked.len());
        let clause = visit.request.assumptions.iter().map(|assumption| !assumption.literal);
        let clause =
            clause.filter(|literal| self.is_probe || self.relevant.contains(literal)).collect();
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
            let guess: FxHashSet<&Lit> =
                self.context.terms.parts(self.blocked[entry].cube).iter().collect();
            self.guessed_wrong |= clause.iter().any(|&literal| !guess.contains(&!literal));
            self.relevant.extend(&clause);
        }
        self.block(&request, state, clause.clone());
        self.failures.push(Failure { request, state, clause, core });
    }

    /// Keeps `later(state)` out of the cube that is the negation of `clause`.
    fn block(&mut self, request: &Request, state: u32, mut clause: Vec<Lit>) {
        let Context { terms, proof, .. } = self.context;
        let later = self.tracker.states[&state].later;
        let cube = terms.name(clause.iter().map(|&literal| !literal).collect());
        terms.extend(later, !cube);
        self.blocked.push(Blocked { state, cube, failure: self.failures.len() });
        let hints = [proof.part(later, !cube), proof.whole(cube, terms.parts(cube)).step];
        clause.push(!later);
        let core = Fact::new(proof.chain(&clause, &hints), clause);
        let diamond = terms.step(request.symbol, later);
        let rule = self.search.lift(self.context, request, diamond, later, &core);
        let Search { solvers, meanings, .. } = &mut *self.search;
        self.watched.extend(solvers[self.layer].add_temporary(self.context, meanings, &rule));
    }
}
