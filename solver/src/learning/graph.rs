//! Builds the graph below a world depth first, and repairs only what a refuted world was part of.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::eventuality::{Change, LinkId, Shortcut};
use super::link::{Linker, Visit};
use super::successor::Successors;
use super::worlds::{Status, WorldId, Worlds};
use crate::Reason;

/// A dive may enter this many further worlds for each that the next dive would enter again.
const DIVE_FACTOR: usize = 4;

/// One descent from the root. A failure may lie behind a sibling whose model is huge, so a dive that
/// goes on for long gives way to one that takes the links in another order. No world is lost.
#[derive(Default)]
struct Dive {
    number: usize,
    entered: usize,
    most_open: usize,
}

impl Dive {
    /// Each dive may be longer than the last, so one of them finishes.
    fn is_spent(&self, first_dive_worlds: usize) -> bool {
        self.entered > first_dive_worlds + DIVE_FACTOR * self.most_open + self.number
    }

    fn first_link(&self, world: WorldId, links: usize) -> u32 {
        let shuffled = || FxBuildHasher.hash_one((self.number as u64, world)) as u32 >> 8;
        if self.number == 0 || links < 2 { 0 } else { shuffled() % links as u32 }
    }
}

struct Frame {
    world: WorldId,
    /// How many links it has followed, going round from the `first`.
    cursor: u32,
    first: u32,
    links: u32,
    /// Its own place in `Graph::open`, and the lowest place that it leads to.
    place: u32,
    low: u32,
    /// Whether the linker has seen it on this visit, or need not.
    is_checked: bool,
}

impl Frame {
    /// The link that it is following.
    fn link(&self) -> LinkId {
        let position = ((self.first + self.cursor) % self.links) as usize;
        LinkId { world: self.world, position, is_at_root: self.place == 0 }
    }
}

pub enum Completion {
    /// Every diamond below the root has a successor.
    Complete,
    RootRefuted,
    /// A rival of the search has made the root needless.
    Overtaken(Shortcut),
}

impl Completion {
    pub fn is_complete(&self) -> bool {
        matches!(self, Completion::Complete)
    }
}

/// The state of the walk over the worlds.
#[derive(Default)]
pub struct Graph {
    /// The worlds whose status is `Open`.
    open: Vec<WorldId>,
    /// A world counts as complete only in the round in which it was found so.
    round: u32,
}

impl Graph {
    /// Makes the next walk visit again all worlds that are not settled.
    pub fn start_round(&mut self) {
        self.round += 1;
    }

    fn enter(&mut self, worlds: &mut Worlds, world: WorldId, dive: &mut Dive) -> Frame {
        let place = self.open.len() as u32;
        self.open.push(world);
        worlds[world].status = Status::Open(place);
        (dive.entered, dive.most_open) = (dive.entered + 1, dive.most_open.max(self.open.len()));
        let links = worlds[world].links.len();
        let first = dive.first_link(world, links);
        Frame { world, cursor: 0, first, links: links as u32, place, low: place, is_checked: false }
    }

    /// Closes the open worlds from `place` on.
    fn close(&mut self, worlds: &mut Worlds, place: u32, status: Status) {
        for world in self.open.drain(place as usize..) {
            if worlds.is_live(world) {
                worlds[world].status = status;
            }
        }
    }

    /// Whether the open worlds from `place` on lead to no individual, so that they fit any model.
    fn is_independent(&self, worlds: &Worlds, place: u32) -> bool {
        let is_fixed = |world| matches!(worlds[world].status, Status::Settled | Status::Open(_));
        let mut members = self.open[place as usize..].iter().map(|&world| &worlds[world]);
        members.all(|world| !world.names_individuals() && world.targets().all(is_fixed))
    }

    /// Gives every diamond below `root` a successor.
    ///
    /// A link to an open world closes a cycle, and counts as met. As in Tarjan's algorithm, a world
    /// stays open until all that it leads to is complete. So when a world is refuted, only those that
    /// were opened after it have to be visited again.
    pub fn complete<L: Linker>(
        &mut self,
        successors: &mut Successors,
        linker: &mut L,
        root: WorldId,
    ) -> Result<Completion, Reason> {
        // An earlier walk may have ended at a limit.
        self.close(successors.worlds, 0, Status::Unvisited);
        if successors.worlds[root].status == Status::Settled {
            return Ok(Completion::Complete);
        }
        let (mut dive, dive_worlds) =
            (Dive::default(), successors.logic.context.tuning.dive_worlds);
        let mut path = vec![self.enter(successors.worlds, root, &mut dive)];
        while let Some((frame, above)) = path.split_last_mut() {
            successors.logic.context.budget.tick()?;
            let Frame { world, cursor, first, place, low, is_checked, .. } = *frame;
            let (worlds, depth) = (&mut *successors.worlds, above.len());
            let links = &worlds[world].links;
            let must_check = L::CHECKS_EVERY_WORLD && !is_checked;
            if cursor as usize == links.len() && !must_check {
                let settles = L::CHECKS_EVERY_WORLD && !successors.logic.meanings.has_eventualities;
                match above.last_mut() {
                    Some(parent) if low < place => parent.low = parent.low.min(low),
                    _ if settles && self.is_independent(worlds, place) => {
                        self.close(worlds, place, Status::Settled)
                    }
                    _ => self.close(worlds, place, Status::Complete(self.round)),
                }
                path.pop();
                continue;
            }
            let next = || links[(first + cursor) as usize % links.len()].target;
            let target = if must_check { None } else { next() };
            match target.map(|target| (target, worlds[target].status)) {
                None | Some((_, Status::Refuted)) => {
                    let links = above.iter().map(Frame::link);
                    if let Some(change) = linker.interrupt(successors, links, world)? {
                        self.close(successors.worlds, 0, Status::Unvisited);
                        self.start_round();
                        if let Change::Goals(shortcut) = change {
                            return Ok(Completion::Overtaken(shortcut));
                        }
                        let root = Some(root).filter(|&root| successors.worlds.is_live(root));
                        path = Vec::from_iter(
                            root.map(|r| self.enter(successors.worlds, r, &mut dive)),
                        );
                        continue;
                    }
                    let predecessor = above.last().map(|parent| parent.world);
                    let visit = Visit { world, predecessor, depth };
                    let lemmas = linker.link(successors, visit)?;
                    frame.is_checked = true;
                    if !lemmas.is_empty() {
                        self.close(successors.worlds, place, Status::Unvisited);
                        let layer = successors.layer_at(depth)?;
                        successors.refute(world, layer, &lemmas);
                        path.pop();
                    }
                }
                Some((_, Status::Open(other))) => {
                    (frame.low, frame.cursor) = (low.min(other), cursor + 1)
                }
                Some((_, status))
                    if status == Status::Settled || status == Status::Complete(self.round) =>
                {
                    frame.cursor += 1
                }
                Some(_) if dive_worlds.is_some_and(|first| dive.is_spent(first)) => {
                    self.close(worlds, 0, Status::Unvisited);
                    dive = Dive { number: dive.number + 1, ..Dive::default() };
                    path = vec![self.enter(worlds, root, &mut dive)];
                    successors.logic.context.usage.dives += 1;
                }
                Some((target, _)) => path.push(self.enter(worlds, target, &mut dive)),
            }
        }
        debug_assert!(self.open.is_empty());
        let is_live = successors.worlds.is_live(root);
        Ok(if is_live { Completion::Complete } else { Completion::RootRefuted })
    }
}
