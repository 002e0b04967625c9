//! Answers one request: with a known world that covers it, with a new label, or with a failure.

use super::cdcl::{Assumption, Outcome, Rule};
use super::label::Label;
use super::meaning::{Carried, Logic};
use super::request::{Request, Requests};
use super::solvers::{Layer, Solvers};
use super::stubborn::Stubborn;
use super::worlds::{WorldId, Worlds};
use crate::Reason;
use crate::normal::{Lit, Sym, Term};
use crate::proof::Fact;

/// How many covering worlds to try before solving, where converse boxes may rule them out.
const MAX_COVERS: usize = 16;
/// A new successor is offered further diamonds until this many more have failed than it took on.
const SHARING_PATIENCE: usize = 6;
/// How deep to evaluate a diamond's body at a sibling's successor.
const BOOLEAN_DEPTH: usize = 2;
/// The work of finding a world, and for each literal of it.
const WORLD_WORK: u64 = 600;
const LITERAL_WORK: u64 = 30;

pub enum Attempt {
    /// A label that fits the parent.
    Found(Label),
    /// A clause of negated assumptions.
    Failed(Fact),
    /// The label has these converse boxes, whose bodies the parent lacks.
    Refused(Vec<Carried>),
}

/// The parts of a search that finding a successor takes.
pub struct Successors<'a> {
    pub logic: Logic<'a>,
    pub solvers: &'a mut Solvers,
    pub worlds: &'a mut Worlds,
    pub requests: &'a mut Requests,
    pub stubborn: &'a mut Stubborn,
}

impl Successors<'_> {
    pub fn request(&mut self, parent: &Label, symbols: &[Sym]) -> Request {
        self.requests.request(&mut self.logic, self.worlds.base(), parent, symbols)
    }

    pub fn layer_at(&mut self, depth: usize) -> Result<Layer, Reason> {
        self.solvers.layer_at(&mut self.logic, depth)
    }

    /// Solves a request together with the diamond's `own` assumptions. Where it can, the label also
    /// takes on the bodies of `siblings`, which saves calls and shrinks the model.
    pub fn attempt(
        &mut self,
        layer: Layer,
        request: &Request,
        own: &[Assumption],
        siblings: &[Lit],
    ) -> Result<Attempt, Reason> {
        let (solver, levels) = (&mut self.solvers[layer], [&request.assumptions[..], own]);
        if let Outcome::Core(core) = solver.solve(&mut self.logic, levels)? {
            return Ok(Attempt::Failed(core));
        }
        let mut patience = SHARING_PATIENCE;
        for &sibling in siblings {
            if patience == 0 {
                break;
            }
            let body = self.logic.meanings.diamond(sibling).1;
            if !solver.is_ruled_out(body) {
                solver.offer(body);
                if let Outcome::Core(core) = solver.solve(&mut self.logic, levels)? {
                    return Ok(Attempt::Failed(core));
                }
            }
            self.logic.context.usage.shared_successors += u64::from(solver.is_needed(body));
            patience = if solver.is_needed(body) { patience + 1 } else { patience - 1 };
        }
        let (label, mut refused) = (self.found(layer), Vec::new());
        self.refusals(request, &label, |carried| {
            refused.push(carried);
            true
        });
        Ok(if refused.is_empty() { Attempt::Found(label) } else { Attempt::Refused(refused) })
    }

    /// The label of the world that a solver has just found.
    pub fn found(&mut self, layer: Layer) -> Label {
        self.logic.context.budget.progress.worlds += 1;
        let (meanings, needed) = (&*self.logic.meanings, self.solvers[layer].world());
        self.logic.context.budget.work += WORLD_WORK + LITERAL_WORK * needed.len() as u64;
        // A filter would branch, and no processor can guess which literals are kept.
        let (mut kept, mut count) = (needed.to_vec(), 0);
        for &literal in needed {
            kept[count] = literal;
            count += usize::from(meanings.is_kept(literal));
        }
        kept.truncate(count);
        kept.sort_unstable();
        Label::new(&kept)
    }

    fn refusals(
        &mut self,
        request: &Request,
        boxes: &[Lit],
        refuse: impl FnMut(Carried) -> bool,
    ) -> bool {
        let link = (&request.parent, &request.symbols[..]);
        self.requests.refusals(&mut self.logic, self.worlds.base(), link, boxes, refuse)
    }

    /// Whether the request's parent has all that the world's converse boxes ask of it.
    pub fn fits_parent(&mut self, request: &Request, world: WorldId) -> bool {
        let (link, label) = ((&request.parent, &request.symbols[..]), &self.worlds[world].label);
        self.requests.refusals(&mut self.logic, self.worlds.base(), link, label, |_| false)
    }

    /// A live world that answers the request with these bodies, and that `suits`. Those of `likely`
    /// are tried first.
    pub fn cover(
        &mut self,
        request: &Request,
        bodies: &[Lit],
        likely: &[WorldId],
        suits: impl Fn(WorldId) -> bool,
    ) -> Option<WorldId> {
        self.cover_where(request, bodies, likely, |_, world| suits(world))
    }

    /// The same, for a test that looks at the worlds.
    pub fn cover_where(
        &mut self,
        request: &Request,
        bodies: &[Lit],
        likely: &[WorldId],
        suits: impl Fn(&Self, WorldId) -> bool,
    ) -> Option<WorldId> {
        if !self.refusals(request, &[], |_| false) {
            return None;
        }
        let mut recalled = request.keys(bodies).map(|key| self.worlds.recall(key));
        let recalled = [recalled.next().flatten(), recalled.next().flatten()];
        for world in likely.iter().copied().chain(recalled.into_iter().flatten()) {
            let (base, mut reader) = (self.worlds.base(), self.worlds[world].label.reader());
            let mut wanted = bodies.iter().copied().chain(request.needed());
            let covers = wanted.all(|literal| base.has(literal) || reader.has(literal));
            if covers && suits(self, world) && self.fits_parent(request, world) {
                return Some(world);
            }
        }
        let covers =
            self.worlds.covering(bodies.iter().copied().chain(request.needed()), MAX_COVERS);
        covers.into_iter().find(|&world| suits(self, world) && self.fits_parent(request, world))
    }

    /// Whether a Boolean body is true at a world that may not need it, as the model makes only needed
    /// atoms true. So one successor can serve `<r>~C` for thousands of classes `C`.
    pub fn happens_to_meet(&self, world: WorldId, body: Lit) -> bool {
        self.meets_within(world, body, BOOLEAN_DEPTH)
    }

    fn meets_within(&self, world: WorldId, body: Lit, depth: usize) -> bool {
        let (terms, label) = (&self.logic.context.terms, &self.worlds[world].label);
        if self.logic.meanings.holds(terms, self.worlds.base(), label, body) {
            return true;
        }
        let meets = |part| self.meets_within(world, part, depth - 1);
        match terms.get(body) {
            Term::And(parts) if depth > 0 && body.is_positive() => {
                parts.iter().all(|&part| meets(part))
            }
            Term::And(parts) if depth > 0 => parts.iter().any(|&part| meets(!part)),
            _ => false,
        }
    }

    /// The cores of the refused boxes that the successor had no choice about. They need no forbidding:
    /// the parent simply has to have their bodies.
    pub fn forced_refusals(&mut self, layer: Layer, refused: &[Carried]) -> Vec<Fact> {
        let (solver, proof) = (&mut self.solvers[layer], &mut self.logic.context.proof);
        let owners = refused.iter().map(|carried| carried.owner);
        let forced: Vec<Lit> = owners.filter(|&owner| solver.is_forced(owner)).collect();
        forced.into_iter().map(|owner| solver.explain(proof, owner)).collect()
    }

    /// Drops a world that breaks these lemmas. They go to the solver that made it, which must not make
    /// it again, and to the one that will be asked for its replacement.
    pub fn refute(&mut self, world: WorldId, next: Layer, lemmas: &[Rule]) {
        let maker = self.worlds[world].maker;
        for layer in [next].into_iter().chain((maker != next).then_some(maker)) {
            lemmas.iter().for_each(|lemma| self.solvers[layer].add_lemma(&mut self.logic, lemma));
        }
        self.worlds.refute(world);
    }
}
