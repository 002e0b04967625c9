//! The nodes of the canonical model, and why each has its literals.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::rules::RuleId;
use crate::normal::Lit;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// What holds everywhere by the rules alone. It is no world, and the other nodes do not repeat it.
    pub const BASE: NodeId = NodeId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One literal of one node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address {
    pub node: NodeId,
    pub position: u32,
}

#[derive(Clone, Copy)]
pub enum Cause {
    Seed,
    Rule(RuleId),
    /// The node has this literal and its negation.
    Clash(Lit),
    /// The position of an [`Arrival`]. These are few, and a cause is stored for every literal.
    Successor(u32),
}

/// A converse box of a successor, or its `false`, that came back along one of a node's links.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub link: u32,
    pub from: Address,
}

/// A literal with its cause. These are most of the memory, so the cause is packed into one word.
#[derive(Clone, Copy)]
pub struct Entry {
    pub literal: Lit,
    cause: u32,
}

impl Entry {
    /// The numbers in a cause must stay below this.
    pub const ROOM: usize = 1 << 30;

    #[inline]
    pub fn new(literal: Lit, cause: Cause) -> Entry {
        let cause = match cause {
            Cause::Seed => 0,
            Cause::Rule(RuleId(rule)) => rule << 2 | 1,
            Cause::Clash(Lit(other)) => other << 2 | 2,
            Cause::Successor(arrival) => arrival << 2 | 3,
        };
        Entry { literal, cause }
    }

    pub fn cause(self) -> Cause {
        let number = self.cause >> 2;
        [
            Cause::Seed,
            Cause::Rule(RuleId(number)),
            Cause::Clash(Lit(number)),
            Cause::Successor(number),
        ][self.cause as usize & 3]
    }
}

#[derive(Clone, Copy)]
pub struct Link {
    pub diamond: Lit,
    pub target: NodeId,
    /// The number of the request that it was made for.
    pub request: u32,
    /// How many of the target's boxes the source has taken up.
    pub boxes_seen: u32,
    /// Whether the source has since got more boxes, and a later link stands for this one.
    pub is_outdated: bool,
}

/// What follows from a set of *seeds*. In the literature this is a context, and the seeds are its core.
#[derive(Default)]
pub struct Node {
    /// In the order in which they were derived, so the seeds come first.
    pub entries: SmallVec<[Entry; 2]>,
    /// The boxes among them, each with its position.
    pub boxes: SmallVec<[(Lit, u32); 2]>,
    pub links: Vec<Link>,
    /// The place of its latest parent in [`Nodes::parents`].
    last_parent: Option<u32>,
    /// The rules that have some of their conditions here.
    pub waiting: SmallVec<[RuleId; 4]>,
    /// The position of `false`.
    pub refutation: Option<u32>,
    pub is_started: bool,
    pub is_queued: bool,
}

impl Node {
    pub fn seeds(&self) -> impl Iterator<Item = Lit> {
        let seeds = self.entries.iter().take_while(|entry| matches!(entry.cause(), Cause::Seed));
        seeds.map(|entry| entry.literal)
    }

    pub fn current_links(&self) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(|link| !link.is_outdated)
    }
}

pub struct Nodes {
    all: Vec<Node>,
    /// Each with the place of the one before it. A list for each node would cost more to allocate
    /// than to use.
    parents: Vec<(NodeId, Option<u32>)>,
    /// By literal: the node with that one seed, or the base.
    by_seed: Vec<NodeId>,
    by_seeds: FxHashMap<Box<[Lit]>, NodeId>,
}

impl Nodes {
    pub fn new() -> Nodes {
        let (parents, by_seed, by_seeds) = Default::default();
        Nodes { all: vec![Node::default()], parents, by_seed, by_seeds }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Returns false if that is its latest parent already.
    pub fn add_parent(&mut self, id: NodeId, parent: NodeId) -> bool {
        let last = self[id].last_parent;
        let is_new = last.is_none_or(|place| self.parents[place as usize].0 != parent);
        if is_new {
            self[id].last_parent = Some(self.parents.len() as u32);
            self.parents.push((parent, last));
        }
        is_new
    }

    /// Queues those of its parents that are not waiting already.
    pub fn queue_parents(&mut self, id: NodeId, queue: &mut VecDeque<NodeId>) {
        let mut place = self[id].last_parent;
        while let Some((parent, before)) = place.map(|place| self.parents[place as usize]) {
            if !std::mem::replace(&mut self[parent].is_queued, true) {
                queue.push_back(parent);
            }
            place = before;
        }
    }

    /// The node with these seeds, which are in order.
    pub fn intern(&mut self, seeds: &[Lit]) -> NodeId {
        let slot = match *seeds {
            [only] => {
                self.by_seed.resize(self.by_seed.len().max(only.index() + 1), NodeId::BASE);
                &mut self.by_seed[only.index()]
            }
            _ => self.by_seeds.entry(seeds.into()).or_insert(NodeId::BASE),
        };
        if *slot == NodeId::BASE {
            *slot = NodeId(self.all.len() as u32);
            let entries = seeds.iter().map(|&literal| Entry::new(literal, Cause::Seed));
            self.all.push(Node { entries: entries.collect(), ..Node::default() });
        }
        *slot
    }
}

impl std::ops::Index<NodeId> for Nodes {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.all[id.index()]
    }
}

impl std::ops::IndexMut<NodeId> for Nodes {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.all[id.index()]
    }
}
