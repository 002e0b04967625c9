//! What a search for one eventuality is given, and what it must do.

use super::fulfilled::Fulfilled;
use crate::learning::request::Request;
use crate::learning::solvers::Layer;
use crate::learning::successor::Successors;
use crate::learning::worlds::{Status, WorldId};
use crate::normal::Lit;

/// A request whose successor must have a reach term, and a path from there to that term's target.
pub struct Eventuality {
    pub request: Request,
    pub reach: Lit,
}

/// One of a world's links.
#[derive(Clone, Copy)]
pub struct LinkId {
    pub world: WorldId,
    pub position: usize,
    pub is_at_root: bool,
}

pub enum Finding {
    /// The first world of a path. The search has added the path's worlds to `Fulfilled`.
    Path(WorldId),
    /// There is no path, so the world that asked breaks a lemma that every solver now has.
    Refuted,
}

impl Finding {
    pub fn apply(self, successors: &mut Successors, LinkId { world, position, .. }: LinkId) {
        match self {
            Finding::Path(first) => successors.worlds[world].links[position].target = Some(first),
            Finding::Refuted => successors.worlds.refute(world),
        }
    }
}

/// Makes worlds of a path, and returns the first of them. Each step is answered by the parent of the
/// next, and the last step by the world `last`.
pub fn store_path(
    successors: &mut Successors,
    layer: Layer,
    mut steps: Vec<Eventuality>,
    last: WorldId,
    fulfilled: &mut Fulfilled,
) -> WorldId {
    let (Successors { logic, worlds, .. }, mut target) = (successors, last);
    while let Some(Eventuality { request, reach }) = steps.pop() {
        fulfilled.insert((target, reach));
        worlds.remember(request.key(&[reach]), target);
        if steps.is_empty() {
            break;
        }
        let diamond = logic.context.terms.step(request.symbol(), reach);
        let world = worlds.intern(request.parent, layer, logic.meanings);
        let position = worlds.link_position(world, diamond, logic.meanings);
        let is_settled = worlds[world].status == Status::Settled;
        let link = &mut worlds[world].links[position.expect("it took this step")].target;
        // A link that is fulfilled stays, for the new path may well depend on it.
        if !is_settled && !link.is_some_and(|old| fulfilled.contains(&(old, reach))) {
            *link = Some(target);
        }
        target = world;
    }
    target
}
