//! The worlds found so far, indexed so that one that covers a request is quickly found.

use std::hash::BuildHasher;

use cpdl_formats::Atom;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::meaning::{Meanings, Role};
use crate::normal::{Lit, Sym, Terms};

/// A subset query looks at no more than this many blocks of 64 worlds, the newest first, so that
/// its cost does not grow with a long path. Equal requests and equal worlds are always found.
const MAX_BLOCKS: usize = 32;
/// After this many queries in a row have found nothing, most look at the newest blocks only.
const DROUGHT: u32 = 256;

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

pub struct World {
    /// In order, without the base.
    pub literals: Box<[Lit]>,
    /// One for each diamond, those along the same symbol together.
    pub links: Box<[Link]>,
    pub status: Status,
    /// The layer of the solver that found it.
    pub maker: u8,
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
    /// The literals of every world, in order, and the same by literal.
    base: Vec<Lit>,
    is_base: Vec<bool>,
    base_diamonds: Vec<Lit>,
    base_atoms: Vec<Atom>,
    /// By literal.
    postings: Vec<Vec<Posting>>,
    /// By block: the worlds that are not refuted.
    live: Vec<u64>,
    /// By the hash of a request that it answered, and by the hash of its literals.
    by_hash: FxHashMap<u64, WorldId>,
    candidates: Vec<Posting>,
    misses: u32,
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

fn is_diamond(meanings: &Meanings, literal: Lit) -> bool {
    matches!(meanings.role(literal), Role::Diamond(..))
}

impl Worlds {
    pub fn new(base: &[Lit], meanings: &Meanings, terms: &Terms) -> Worlds {
        let mut base = base.to_vec();
        base.sort_unstable();
        let mut is_base = vec![false; base.last().map_or(0, |last| last.index() + 1)];
        base.iter().for_each(|literal| is_base[literal.index()] = true);
        let base_diamonds = base.iter().copied().filter(|&l| is_diamond(meanings, l)).collect();
        let base_atoms = base.iter().filter_map(|&literal| terms.as_atom(literal)).collect();
        Worlds { base, is_base, base_diamonds, base_atoms, ..Worlds::default() }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn base(&self) -> &[Lit] {
        &self.base
    }

    #[inline]
    pub fn is_base(&self, literal: Lit) -> bool {
        self.is_base.get(literal.index()) == Some(&true)
    }

    pub fn has(&self, world: WorldId, literal: Lit) -> bool {
        self.is_base(literal) || self[world].literals.binary_search(&literal).is_ok()
    }

    /// The atoms that are true at a world.
    pub fn atoms(&self, world: WorldId, terms: &Terms) -> impl Iterator<Item = Atom> {
        let own = self[world].literals.iter().filter_map(|&literal| terms.as_atom(literal));
        own.chain(self.base_atoms.iter().copied())
    }

    /// The place among a world's links of a diamond along `symbol`, if it has that diamond.
    pub fn link_position(
        &self,
        world: WorldId,
        diamond: Lit,
        symbol: Sym,
        meanings: &Meanings,
    ) -> Option<usize> {
        let key = |link: &Link| (meanings.diamond(link.diamond).0, link.diamond);
        self[world].links.binary_search_by_key(&(symbol, diamond), key).ok()
    }

    pub fn is_live(&self, world: WorldId) -> bool {
        self[world].status != Status::Refuted
    }

    /// The live world with these ordered literals, which is made if there is none.
    pub fn intern(&mut self, literals: Box<[Lit]>, maker: usize, meanings: &Meanings) -> WorldId {
        let hash = FxBuildHasher.hash_one(&literals);
        if let Some(known) = self.recall(hash).filter(|&known| self[known].literals == literals) {
            return known;
        }
        let id = self.add(literals, maker, meanings);
        self.remember(hash, id);
        self.publish(id);
        id
    }

    /// A new world that no query finds.
    pub fn add(&mut self, literals: Box<[Lit]>, maker: usize, meanings: &Meanings) -> WorldId {
        let own = literals.iter().filter(|&&literal| is_diamond(meanings, literal));
        let mut links: Box<[Link]> =
            own.chain(&self.base_diamonds).map(|&diamond| Link { diamond, target: None }).collect();
        links.sort_unstable_by_key(|link| (meanings.diamond(link.diamond).0, link.diamond));
        let id = WorldId(self.all.len() as u32);
        self.all.push(World { literals, links, status: Status::Unvisited, maker: maker as u8 });
        self.live.resize(self.all.len().div_ceil(64), 0);
        id
    }

    /// For the newest world.
    fn publish(&mut self, id: WorldId) {
        let (block, bit) = (id.0 / 64, 1 << (id.0 % 64));
        self.live[block as usize] |= bit;
        let literals = &self.all[id.index()].literals;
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
            literals: Box::default(),
            links: Box::default(),
            status: Status::Refuted,
            maker: 0,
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

    /// Puts up to `limit` live worlds that have all these literals into `found`, the newest first.
    pub fn covering(
        &mut self,
        literals: impl Iterator<Item = Lit> + Clone,
        limit: usize,
        found: &mut Vec<WorldId>,
    ) {
        let blocks =
            if self.misses > DROUGHT && !self.misses.is_multiple_of(32) { 2 } else { MAX_BLOCKS };
        self.misses = self.misses.wrapping_add(1);
        let Worlds { postings, live, candidates, .. } = self;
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
                return;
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
    }
}
