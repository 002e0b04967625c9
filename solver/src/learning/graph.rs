//! Builds the graph below a world depth first, and repairs only what a refuted world was part of.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Search;
use super::meaning::Rule;
use super::worlds::{Status, WorldId};
use crate::Reason;
use crate::context::Context;

/// A dive may enter this many worlds, and this many more for each that the next would enter again.
const DIVE_WORLDS: usize = 64;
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
    fn is_spent(&self) -> bool {
        self.entered > DIVE_WORLDS + DIVE_FACTOR * self.most_open + self.number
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
    /// Its own place in `Search::open`, and the lowest place that it leads to.
    place: u32,
    low: u32,
}

impl Search {
    fn enter(&mut self, world: WorldId, dive: &mut Dive) -> Frame {
        let place = self.open.len() as u32;
        self.open.push(world);
        self.worlds[world].status = Status::Open(place);
        (dive.entered, dive.most_open) = (dive.entered + 1, dive.most_open.max(self.open.len()));
        let first = dive.first_link(world, self.worlds[world].links.len());
        Frame { world, cursor: 0, first, place, low: place }
    }

    /// Closes the open worlds from `place` on.
    pub(super) fn close(&mut self, place: u32, status: Status) {
        self.open.drain(place as usize..).for_each(|world| self.worlds[world].status = status);
    }

    /// Gives every diamond below `root` a successor; returns false if `root` is refuted instead.
    ///
    /// A cycle is taken on trust. As in Tarjan's algorithm, a world stays open until all that it leads
    /// to is complete, so a refutation can only concern the worlds that were opened after it.
    pub(super) fn complete(
        &mut self,
        context: &mut Context,
        root: WorldId,
    ) -> Result<bool, Reason> {
        if self.worlds[root].status == Status::Settled {
            return Ok(true);
        }
        let mut dive = Dive::default();
        let mut path = vec![self.enter(root, &mut dive)];
        while let Some((frame, above)) = path.split_last_mut() {
            context.budget.tick()?;
            let Frame { world, cursor, first, place, low } = *frame;
            let links = &self.worlds[world].links;
            if cursor as usize == links.len() {
                match above.last_mut() {
                    Some(parent) if low < place => parent.low = parent.low.min(low),
                    _ => self.close(place, Status::Complete(self.round)),
                }
                path.pop();
                continue;
            }
            let link = links[(first + cursor) as usize % links.len()];
            match link.target.map(|target| (target, self.worlds[target].status)) {
                None | Some((_, Status::Refuted)) => {
                    let depth = above.len();
                    let lemmas =
                        self.link(context, world, above.last().map(|parent| parent.world), depth)?;
                    if !lemmas.is_empty() {
                        self.learn(context, world, depth, &lemmas)?;
                        self.close(place, Status::Unvisited);
                        self.worlds.refute(world);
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
                Some(_) if dive.is_spent() => {
                    self.close(0, Status::Unvisited);
                    dive = Dive { number: dive.number + 1, ..Dive::default() };
                    path = vec![self.enter(root, &mut dive)];
                }
                Some((target, _)) => path.push(self.enter(target, &mut dive)),
            }
        }
        Ok(self.worlds.is_live(root))
    }

    /// Teaches the lemmas that a world breaks to the solver that made it, which must not make it again,
    /// and to the one that will be asked for its replacement at this depth.
    fn learn(
        &mut self,
        context: &mut Context,
        world: WorldId,
        depth: usize,
        lemmas: &[Rule],
    ) -> Result<(), Reason> {
        let (next, maker) = (self.layer(context, depth)?, usize::from(self.worlds[world].maker));
        for layer in [next].into_iter().chain((maker != next).then_some(maker)) {
            lemmas.iter().for_each(|lemma| {
                self.solvers[layer].add_lemma(context, &mut self.meanings, lemma)
            });
        }
        Ok(())
    }

    /// The worlds that `roots` lead to, breadth first, stopping at those that are not `wanted`.
    pub(super) fn reachable(
        &mut self,
        roots: &[WorldId],
        wanted: impl Fn(Status) -> bool,
    ) -> Vec<WorldId> {
        let is_new = |world: &WorldId, marks: &mut Vec<bool>| {
            wanted(self.worlds[*world].status)
                && !std::mem::replace(&mut marks[world.index()], true)
        };
        let marks = &mut self.marks;
        marks.resize(self.worlds.len(), false);
        let (mut found, mut done): (Vec<WorldId>, _) =
            (roots.iter().copied().filter(|w| is_new(w, marks)).collect(), 0);
        while let Some(&world) = found.get(done) {
            let targets = self.worlds[world].links.iter().filter_map(|link| link.target);
            found.extend(targets.filter(|w| is_new(w, marks)));
            done += 1;
        }
        found.iter().for_each(|world| marks[world.index()] = false);
        found
    }
}
