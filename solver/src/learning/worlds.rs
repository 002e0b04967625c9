//! The worlds found so far, indexed so that one that covers a request is quickly found.

use std::hash::BuildHasher;

use cpdl_formats::Atom;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::label::{Base, Label};
use super::meaning::{Kind, Meanings};
use super::solvers::Layer;
use crate::normal::{Lit, Sym, Terms};

/// A subset query looks at no more than this many blocks of 64 worlds, the newest first, so that
/// its cost does not grow with a long path. Equal requests and equal worlds are always found.
const MAX_BLOCKS: usize = 32;
/// After this many queries in a row have found nothing, most look at the newest blocks only.
const DROUGHT: u32 = 256;
/// The root of so many goals is not indexed. It has too much to fit a parent, and would slow every query.
pub const MANY_GOALS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WorldId(u32);

impl WorldId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Its diamonds may lack live successors.
    Unvisited,
    /// At this place among the worlds whose component is still being visited.
    Open(u32),
    /// In this round, every diamond below it had a successor.
    Complete(u32),
    /// Part of a model: complete, with every eventuality fulfilled.
    Settled,
    Refuted,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub diamond: Lit,
    pub target: Option<WorldId>,
}

/// What the links of a world are, in a problem with counts or nominals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Unplanned,
    /// Each diamond has a successor of its own, and no cap is near.
    Plain,
    /// The links are those of its plan: the plain diamonds, then the bundles of children.
    Bundled {
        names_individuals: bool,
    },
}

/// A label, and a successor for each of its diamonds. It describes elements of a model, and may stand
/// for many of them.
pub struct World {
    pub label: Label,
    /// One for each diamond, those along the same symbol together; but see `layout`.
    pub links: Box<[Link]>,
    pub layout: Layout,
    /// Whether its label says something about its parent.
    pub knows_parent: bool,
    pub status: Status,
    /// The layer of the solver that found it.
    pub maker: Layer,
}

/// The worlds of one block that have a literal.
#[derive(Clone, Copy)]
struct Posting {
    block: u32,
    worlds: u64,
}

#[derive(Default)]
pub struct Worlds {
    all: Vec<World>,
    base: Base,
    base_diamonds: Vec<Lit>,
    /// By literal.
    postings: Vec<Vec<Posting>>,
    /// By block: the worlds that are not refuted.
    live: Vec<u64>,
    /// By the hash of a request that it answered, and by the hash of its literals.
    by_hash: FxHashMap<u64, WorldId>,
    candidates: Vec<Posting>,
    misses: u32,
    /// By world; all false between uses.
    marks: Vec<bool>,
}

impl std::ops::Index<WorldId> for Worlds {
    type Output = World;

    fn index(&self, id: WorldId) -> &World {
        &self.all[id.index()]
    }
}

impl std::ops::IndexMut<WorldId> for Worlds {
    fn index_mut(&mut self, id: WorldId) -> &mut World {
        &mut self.all[id.index()]
    }
}

impl World {
    pub fn names_individuals(&self) -> bool {
        self.layout == Layout::Bundled { names_individuals: true }
    }

    pub fn targets(&self) -> impl Iterator<Item = WorldId> {
        self.links.iter().filter_map(|link| link.target)
    }
}

fn is_diamond(meanings: &Meanings, literal: Lit) -> bool {
    matches!(meanings.kind(literal), Kind::Diamond(..))
}

fn link_order(meanings: &Meanings, diamond: Lit) -> (Option<Sym>, Lit) {
    match meanings.kind(diamond) {
        Kind::Diamond(symbol, _) => (Some(symbol), diamond),
        _ => (None, diamond),
    }
}

impl Worlds {
    pub fn new(base: Base, meanings: &Meanings) -> Worlds {
        let literals = base.literals().iter().copied();
        let base_diamonds = literals.filter(|&literal| is_diamond(meanings, literal)).collect();
        Worlds { base, base_diamonds, ..Worlds::default() }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn base(&self) -> &Base {
        &self.base
    }

    #[inline]
    pub fn has(&self, world: WorldId, literal: Lit) -> bool {
        self.base.or_label_has(&self[world].label, literal)
    }

    /// The atoms that are true at a world.
    pub fn atoms(&self, world: WorldId, terms: &Terms) -> impl Iterator<Item = Atom> {
        self.base.atoms_with(&self[world].label, terms)
    }

    /// The place of a diamond among a world's links, if it has that diamond.
    pub fn link_position(
        &self,
        world: WorldId,
        diamond: Lit,
        meanings: &Meanings,
    ) -> Option<usize> {
        let sought = link_order(meanings, diamond);
        let links = &self[world].links;
        links.binary_search_by_key(&sought, |link| link_order(meanings, link.diamond)).ok()
    }

    /// The worlds that `roots` lead to, breadth first, stopping at those that are not `wanted`.
    pub fn reachable(
        &mut self,
        roots: &[WorldId],
        wanted: impl Fn(Status) -> bool,
    ) -> Vec<WorldId> {
        let Worlds { all, marks, .. } = self;
        marks.resize(all.len(), false);
        let mut is_new = |world: &WorldId| {
            wanted(all[world.index()].status) && !std::mem::replace(&mut marks[world.index()], true)
        };
        let mut found: Vec<WorldId> = roots.iter().copied().filter(&mut is_new).collect();
        let mut done = 0;
        while let Some(&world) = found.get(done) {
            let targets = all[world.index()].links.iter().filter_map(|link| link.target);
            found.extend(targets.filter(&mut is_new));
            done += 1;
        }
        found.iter().for_each(|world| marks[world.index()] = false);
        found
    }

    /// The worlds that are not refuted.
    pub fn live(&self) -> impl Iterator<Item = WorldId> {
        (0..self.all.len() as u32).map(WorldId).filter(|&world| self.is_live(world))
    }

    pub fn is_live(&self, world: WorldId) -> bool {
        self[world].status != Status::Refuted
    }

    /// The live world with this label, which is made if there is none.
    pub fn intern(&mut self, label: Label, maker: Layer, meanings: &Meanings) -> WorldId {
        let hash = FxBuildHasher.hash_one(&label);
        if let Some(known) = self.recall(hash).filter(|&known| self[known].label == label) {
            return known;
        }
        let id = self.add(label, maker, meanings);
        self.remember(hash, id);
        self.publish(id);
        id
    }

    /// A new world that no query finds.
    pub fn add(&mut self, label: Label, maker: Layer, meanings: &Meanings) -> WorldId {
        let own = label.iter().filter(|&&literal| is_diamond(meanings, literal));
        let mut links: Box<[Link]> =
            own.chain(&self.base_diamonds).map(|&diamond| Link { diamond, target: None }).collect();
        links.sort_unstable_by_key(|link| link_order(meanings, link.diamond));
        let id = WorldId(self.all.len() as u32);
        let knows_parent = meanings.has_links()
            && label.iter().any(|&l| matches!(meanings.kind(l), Kind::Link | Kind::Parent(_)));
        let (layout, status) = (Layout::Unplanned, Status::Unvisited);
        self.all.push(World { label, links, layout, knows_parent, status, maker });
        self.live.resize(self.all.len().div_ceil(64), 0);
        id
    }

    /// For the newest world.
    fn publish(&mut self, id: WorldId) {
        let (block, bit) = (id.0 / 64, 1 << (id.0 % 64));
        self.live[block as usize] |= bit;
        let literals = &*self.all[id.index()].label;
        let needed = literals.last().map_or(0, |last| last.index() + 1);
        self.postings.resize_with(self.postings.len().max(needed), Vec::new);
        for literal in literals {
            let postings = &mut self.postings[literal.index()];
            match postings.last_mut() {
                Some(posting) if posting.block == block => posting.worlds |= bit,
                _ => postings.push(Posting { block, worlds: bit }),
            }
        }
    }

    pub fn refute(&mut self, id: WorldId) {
        self[id] = World {
            label: Label::default(),
            links: Box::default(),
            layout: Layout::Unplanned,
            knows_parent: false,
            status: Status::Refuted,
            maker: Layer::ROOT,
        };
        self.live[id.index() / 64] &= !(1 << (id.0 % 64));
    }

    pub fn remember(&mut self, hash: u64, world: WorldId) {
        self.by_hash.insert(hash, world);
    }

    /// The caller must make sure that it is the world that was meant.
    pub fn recall(&self, hash: u64) -> Option<WorldId> {
        self.by_hash.get(&hash).copied().filter(|&world| self.is_live(world))
    }

    /// Up to `limit` live worlds that have all these literals, the newest first.
    pub fn covering(
        &mut self,
        literals: impl Iterator<Item = Lit> + Clone,
        limit: usize,
    ) -> Vec<WorldId> {
        let blocks =
            if self.misses > DROUGHT && !self.misses.is_multiple_of(32) { 2 } else { MAX_BLOCKS };
        self.misses = self.misses.wrapping_add(1);
        let Worlds { base, postings, live, candidates, .. } = self;
        let (literals, mut found) = (literals.filter(|&literal| !base.has(literal)), Vec::new());
        let postings_of =
            |literal: Lit| postings.get(literal.index()).map_or(&[][..], Vec::as_slice);
        candidates.clear();
        if let Some(rarest) =
            literals.clone().map(postings_of).min_by_key(|postings| postings.len())
        {
            let alive =
                |p: &Posting| Posting { block: p.block, worlds: p.worlds & live[p.block as usize] };
            candidates.extend(
                rarest
                    .iter()
                    .rev()
                    .take(16 * blocks)
                    .map(alive)
                    .filter(|p| p.worlds != 0)
                    .take(blocks),
            );
        } else {
            let newest = live.iter().zip(0..live.len() as u32).rev().take(blocks);
            candidates.extend(newest.map(|(&worlds, block)| Posting { block, worlds }));
        }
        for literal in literals {
            if candidates.is_empty() {
                return found;
            }
            let mut rest = postings_of(literal);
            candidates.retain_mut(|candidate| {
                // Blocks are distinct, so the one that is sought is no further back than this.
                let distance = rest
                    .last()
                    .map_or(0, |last| last.block.saturating_sub(candidate.block) as usize);
                let from = rest.len().saturating_sub(distance + 1);
                rest = &rest[..from + rest[from..].partition_point(|p| p.block <= candidate.block)];
                candidate.worlds &=
                    rest.last().filter(|p| p.block == candidate.block).map_or(0, |p| p.worlds);
                candidate.worlds != 0
            });
        }
        for &Posting { block, mut worlds } in candidates.iter() {
            self.misses = 0;
            while worlds != 0 && found.len() < limit {
                found.push(WorldId(64 * block + worlds.ilog2()));
                worlds ^= 1 << worlds.ilog2();
            }
        }
        found
    }
}
