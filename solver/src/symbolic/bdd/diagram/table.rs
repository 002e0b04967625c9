//! The table that keeps each node once, and the cache of results.

use super::{Edge, Var};

#[derive(Clone, Copy)]
pub struct Node {
    pub var: Var,
    pub low: Edge,
    /// It is never negated, which makes the form canonical.
    pub high: Edge,
    /// The next node of its bucket, or the next free one; 0 at the end.
    next: u32,
}

/// The nodes of one variable, in chains.
struct Subtable {
    buckets: Vec<u32>,
    count: usize,
}

impl Subtable {
    fn with_room(nodes: usize) -> Subtable {
        Subtable { buckets: vec![0; (2 * nodes).next_power_of_two()], count: 0 }
    }

    #[inline]
    fn bucket(&self, low: Edge, high: Edge) -> usize {
        mix(low.0, high.0, 0) & (self.buckets.len() - 1)
    }
}

#[inline]
fn mix(a: u32, b: u32, c: u32) -> usize {
    let pair = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((pair ^ (pair >> 32) ^ u64::from(c)).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as usize
}

pub struct Nodes {
    nodes: Vec<Node>,
    subtables: Vec<Subtable>,
    free: u32,
    used: usize,
}

impl Nodes {
    pub fn new() -> Nodes {
        let constant = Node { var: Var(0), low: Edge::TRUE, high: Edge::TRUE, next: 0 };
        Nodes { nodes: vec![constant], subtables: vec![Subtable::with_room(0)], free: 0, used: 0 }
    }

    pub fn add_variable(&mut self) {
        self.subtables.push(Subtable::with_room(2));
    }

    /// The nodes in use, garbage included.
    pub fn len(&self) -> usize {
        self.used
    }

    /// One more than the highest position of a node.
    pub fn capacity(&self) -> usize {
        self.nodes.len()
    }

    pub fn count(&self, var: Var) -> usize {
        self.subtables[var.index()].count
    }

    #[inline]
    pub fn get(&self, edge: Edge) -> &Node {
        &self.nodes[edge.node()]
    }

    /// The function that is `high` where the variable is true, and `low` elsewhere.
    #[inline]
    pub fn make(&mut self, var: Var, low: Edge, high: Edge) -> Edge {
        if low == high {
            return low;
        }
        let flip = high.is_negated();
        let (low, high) = (low.negated_if(flip), high.regular());
        let subtable = &self.subtables[var.index()];
        let mut at = subtable.buckets[subtable.bucket(low, high)];
        while at != 0 {
            let node = &self.nodes[at as usize];
            if node.low == low && node.high == high {
                return Edge(2 * at).negated_if(flip);
            }
            at = node.next;
        }
        let node = Node { var, low, high, next: 0 };
        if self.free == 0 {
            at = self.nodes.len() as u32;
            self.nodes.push(node);
        } else {
            at = self.free;
            self.free = self.nodes[at as usize].next;
        }
        self.used += 1;
        self.put(Edge(2 * at), var, low, high);
        Edge(2 * at).negated_if(flip)
    }

    /// Gives a node that is in no chain its contents, and chains it.
    #[inline]
    pub fn put(&mut self, edge: Edge, var: Var, low: Edge, high: Edge) {
        let subtable = &self.subtables[var.index()];
        if subtable.count >= subtable.buckets.len() {
            self.resize(var);
        }
        let subtable = &mut self.subtables[var.index()];
        let bucket = subtable.bucket(low, high);
        let next = std::mem::replace(&mut subtable.buckets[bucket], edge.node() as u32);
        self.nodes[edge.node()] = Node { var, low, high, next };
        subtable.count += 1;
    }

    #[cold]
    fn resize(&mut self, var: Var) {
        let fresh = Subtable::with_room(self.count(var) + 1);
        for mut at in std::mem::replace(&mut self.subtables[var.index()], fresh).buckets {
            while at != 0 {
                let Node { low, high, next, .. } = self.nodes[at as usize];
                self.put(Edge(2 * at), var, low, high);
                at = next;
            }
        }
    }

    /// Takes the nodes of `upper` that have a child of `lower` out of their chains.
    pub fn take_parents(&mut self, upper: Var, lower: Var, taken: &mut Vec<Edge>) {
        if self.subtables[upper.index()].buckets.len() > 8 * self.count(upper) + 8 {
            self.resize(upper);
        }
        let Nodes { nodes, subtables, .. } = self;
        let subtable = &mut subtables[upper.index()];
        for first in &mut subtable.buckets {
            let mut at = std::mem::take(first);
            while at != 0 {
                let Node { low, high, next, .. } = nodes[at as usize];
                if nodes[low.node()].var == lower || nodes[high.node()].var == lower {
                    taken.push(Edge(2 * at));
                    subtable.count -= 1;
                } else {
                    nodes[at as usize].next = std::mem::replace(first, at);
                }
                at = next;
            }
        }
    }

    /// Frees a node that nothing points to.
    pub fn remove(&mut self, edge: Edge) {
        let (own, Node { var, low, high, next }) = (edge.node() as u32, *self.get(edge));
        let subtable = &mut self.subtables[var.index()];
        let bucket = subtable.bucket(low, high);
        let mut link = &mut subtable.buckets[bucket];
        while *link != own {
            let at = *link as usize;
            link = &mut self.nodes[at].next;
        }
        *link = next;
        subtable.count -= 1;
        self.nodes[edge.node()].next = std::mem::replace(&mut self.free, own);
        self.used -= 1;
    }

    /// By node: how many of the roots, and of the nodes below them, point to it.
    pub fn uses(&self, roots: impl Iterator<Item = Edge>) -> Vec<u32> {
        let (mut uses, mut pending) = (vec![0; self.nodes.len()], Vec::from_iter(roots));
        uses[0] = 1;
        while let Some(edge) = pending.pop() {
            uses[edge.node()] += 1;
            if uses[edge.node()] == 1 {
                pending.extend([self.get(edge).low, self.get(edge).high]);
            }
        }
        uses
    }

    /// Frees every node that no root leads to, and tells by node which are left.
    pub fn collect(&mut self, roots: impl Iterator<Item = Edge>) -> Vec<bool> {
        let is_live: Vec<bool> = self.uses(roots).into_iter().map(|uses| uses > 0).collect();
        for subtable in &mut self.subtables {
            *subtable = Subtable::with_room(subtable.count / 2 + 1);
        }
        (self.free, self.used) = (0, 0);
        for at in (1..self.nodes.len()).rev() {
            if is_live[at] {
                let Node { var, low, high, .. } = self.nodes[at];
                self.put(Edge(2 * at as u32), var, low, high);
                self.used += 1;
            } else {
                self.nodes[at].next = std::mem::replace(&mut self.free, at as u32);
            }
        }
        is_live
    }
}

/// The operands of a cached operation. The last is a cube, or one of the tags below. No cube is
/// negated, so they cannot be confused.
pub type Key = [Edge; 3];
pub const AND: Edge = Edge(u32::MAX);
pub const RESTRICT: Edge = Edge(u32::MAX - 2);
pub const RENAME: Edge = Edge(u32::MAX - 4);

/// No operation looks up constants alone.
const EMPTY: (Key, Edge) = ([Edge::TRUE; 3], Edge::TRUE);
const MOST_ENTRIES: usize = 1 << 22;

/// Results of operations. A new one replaces whatever has its place.
pub struct Cache(Vec<(Key, Edge)>);

impl Cache {
    pub fn new(entries: usize) -> Cache {
        Cache(vec![EMPTY; entries])
    }

    #[inline]
    fn place(&self, key: Key) -> usize {
        mix(key[0].0, key[1].0, key[2].0) & (self.0.len() - 1)
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<Edge> {
        let (own, result) = self.0[self.place(key)];
        (own[0] == key[0] && own[1] == key[1] && own[2] == key[2]).then_some(result)
    }

    #[inline]
    pub fn set(&mut self, key: Key, result: Edge) -> Edge {
        let place = self.place(key);
        self.0[place] = (key, result);
        result
    }

    pub fn grow_for(&mut self, wanted: usize) {
        if wanted > self.0.len() && self.0.len() < MOST_ENTRIES {
            let larger = Cache::new(2 * self.0.len());
            for (key, result) in std::mem::replace(self, larger).0 {
                self.set(key, result);
            }
        }
    }

    /// Forgets what speaks of a freed node.
    pub fn retain(&mut self, is_live: &[bool]) {
        let is_kept = |edge: &Edge| is_live.get(edge.node()) != Some(&false);
        for entry in &mut self.0 {
            if !(entry.0.iter().all(is_kept) && is_kept(&entry.1)) {
                *entry = EMPTY;
            }
        }
    }

    pub fn clear(&mut self) {
        self.0.fill(EMPTY);
    }
}
