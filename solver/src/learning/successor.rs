//! Gives each diamond of a world a successor: a known world that covers it, or a new one.

use super::Search;
use super::cdcl::Assumption;
use super::meaning::Rule;
use super::request::{Demand, Request};
use super::worlds::WorldId;
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::Fact;

/// How many covering worlds to try before solving, where converse boxes may rule them out.
const MAX_COVERS: usize = 16;
/// A world that has failed is asked for further failures, up to this many cores in all.
const MAX_CORES: usize = 3;
/// A new successor is offered further diamonds until this many more have failed than it took on.
const SHARING_PATIENCE: usize = 6;

pub enum Attempt {
    /// The literals of a world that fits the parent, in order.
    Found(Box<[Lit]>),
    Failed(Fact),
    /// The world has these converse boxes, which the parent does not honour.
    Refused(Vec<Demand>),
}

impl Search {
    /// Solves a request with the solver for `depth`. Where it can, the world also answers the diamonds
    /// of `siblings`, which saves calls and shrinks the model.
    pub(super) fn attempt(
        &mut self,
        context: &mut Context,
        depth: usize,
        request: &Request,
        own: &[Assumption],
        siblings: impl Iterator<Item = Lit>,
    ) -> Result<Attempt, Reason> {
        let layer = self.layer(context, depth)?;
        let (solver, request_levels) = (&mut self.solvers[layer], [&request.assumptions[..], own]);
        if let Some(core) = solver.solve(context, &mut self.meanings, request_levels)? {
            return Ok(Attempt::Failed(core));
        }
        let mut patience = SHARING_PATIENCE;
        for sibling in siblings {
            if patience == 0 {
                break;
            }
            let body = self.meanings.diamond(sibling).1;
            if !solver.is_ruled_out(body) {
                solver.wish(body);
                if let Some(core) = solver.solve(context, &mut self.meanings, request_levels)? {
                    return Ok(Attempt::Failed(core));
                }
            }
            patience = if solver.is_needed(body) { patience + 1 } else { patience - 1 };
        }
        let literals = self.found(context, layer);
        let mut refused = self.refused_by_base(context, request.symbol);
        if self.meanings.has_boxes_along(request.symbol.converse()) {
            refused.extend(
                literals.iter().filter_map(|&owner| self.refusal(context, request.symbol, owner)),
            );
        }
        Ok(if refused.is_empty() { Attempt::Found(literals) } else { Attempt::Refused(refused) })
    }

    /// What a stored world keeps of the one that a solver has just found.
    pub(super) fn found(&mut self, context: &mut Context, layer: usize) -> Box<[Lit]> {
        context.budget.progress.worlds += 1;
        self.scratch.clear();
        self.scratch
            .extend(self.solvers[layer].world().iter().filter(|&&l| self.meanings.is_kept(l)));
        self.scratch.sort_unstable();
        self.scratch[..].into()
    }

    fn honours(&mut self, context: &mut Context, request: &Request, world: WorldId) -> bool {
        !self.meanings.has_boxes_along(request.symbol.converse())
            || (0..self.worlds[world].literals.len()).all(|at| {
                self.refusal(context, request.symbol, self.worlds[world].literals[at]).is_none()
            })
    }

    /// A live world that answers the request and that `suits`; those of `likely` are tried first.
    pub(super) fn cover(
        &mut self,
        context: &mut Context,
        request: &Request,
        body: Lit,
        likely: impl Iterator<Item = WorldId>,
        suits: impl Fn(WorldId) -> bool,
    ) -> Option<WorldId> {
        if !self.refused_by_base(context, request.symbol).is_empty() {
            return None;
        }
        for world in likely.chain(self.worlds.recall(request.key(body))) {
            let covers =
                self.worlds.has(world, body) && request.bodies().all(|l| self.worlds.has(world, l));
            if covers && suits(world) && self.honours(context, request, world) {
                return Some(world);
            }
        }
        let mut covers = Vec::new();
        let own = (!self.worlds.is_base(body)).then_some(body);
        self.worlds.covering(own.into_iter().chain(request.bodies()), MAX_COVERS, &mut covers);
        covers.into_iter().find(|&world| suits(world) && self.honours(context, request, world))
    }

    /// Links every diamond of a world at `depth` to a live successor, or else returns the lemmas that
    /// the world breaks. All successors are found before any is explored, as they share their boxes.
    pub(super) fn link(
        &mut self,
        context: &mut Context,
        world: WorldId,
        predecessor: Option<WorldId>,
        depth: usize,
    ) -> Result<Vec<Rule>, Reason> {
        let (mut lemmas, mut current, mut cores) = (Vec::new(), None::<Request>, 0);
        let diamonds: Vec<Lit> = self.worlds[world].links.iter().map(|link| link.diamond).collect();
        for position in 0..diamonds.len() {
            let link = self.worlds[world].links[position];
            if link.target.is_some_and(|target| self.worlds.is_live(target)) {
                continue;
            }
            let (symbol, body) = self.meanings.diamond(link.diamond);
            if current.is_none() {
                self.parent.set(&self.worlds[world].literals);
            }
            let mut request = current
                .filter(|r| r.symbol == symbol)
                .unwrap_or_else(|| self.request(context, symbol));
            let mut target =
                self.cover(context, &request, body, [world].into_iter().chain(predecessor), |_| {
                    true
                });
            while target.is_none() {
                let along = self.worlds[world]
                    .links
                    .partition_point(|link| self.meanings.diamond(link.diamond).0 <= symbol);
                // With converse or with many questions, worlds that hold no more than they must fit more places.
                let shares = self.layers > 1 && !self.meanings.has_boxes_along(symbol.converse());
                let siblings = diamonds[position + 1..along].iter().copied().take_while(|_| shares);
                match self.attempt(
                    context,
                    depth + 1,
                    &request,
                    &[Assumption::need(body)],
                    siblings,
                )? {
                    Attempt::Found(literals) => {
                        let maker = self.layer(context, depth + 1)?;
                        let successor = self.worlds.intern(literals, maker, &self.meanings);
                        self.worlds.remember(request.key(body), successor);
                        target = Some(successor);
                    }
                    Attempt::Failed(core) => {
                        lemmas.push(self.lift(context, &request, link.diamond, body, &core));
                        cores += 1;
                        break;
                    }
                    Attempt::Refused(refused) => {
                        let cores = self.forced_refusals(context, depth + 1, &refused)?;
                        if !cores.is_empty() {
                            lemmas.extend(cores.iter().map(|core| {
                                self.lift(context, &request, link.diamond, body, core)
                            }));
                            break;
                        }
                        self.by_symbol.contest(symbol, refused);
                        request = self.request(context, symbol);
                    }
                }
            }
            if cores == MAX_CORES {
                break;
            }
            self.worlds[world].links[position].target = target;
            current = Some(request);
        }
        Ok(lemmas)
    }

    /// The cores of the refused boxes that the successor had no choice about. They need no forbidding:
    /// the parent simply has to honour them.
    fn forced_refusals(
        &mut self,
        context: &mut Context,
        depth: usize,
        refused: &[Demand],
    ) -> Result<Vec<Fact>, Reason> {
        let layer = self.layer(context, depth)?;
        let solver = &mut self.solvers[layer];
        let forced: Vec<Lit> =
            refused.iter().map(|demand| demand.owner).filter(|&l| solver.is_forced(l)).collect();
        Ok(forced.into_iter().map(|owner| solver.explain(&mut context.proof, owner)).collect())
    }
}
