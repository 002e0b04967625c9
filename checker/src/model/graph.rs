//! The listed worlds and edges of a well-formed folded model. A plain model has no copied world.

use rustc_hash::{FxHashMap, FxHashSet};

use super::listing::{Link, Listing};
use super::set::{Set, Word, World, insert};
use crate::error::{Fault, ensure, reject};
use crate::languages::STAY;
use crate::terms::Symbol;

/// Reading this many edges is quicker than searching them.
const FEW_EDGES: usize = 8;

/// Which copies of another world an edge reaches, from one copy of its own world.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// That copy itself.
    Loop,
    /// The one copy of a single world, which a link of either world leads to.
    Single,
    /// The children by the link with this number.
    Child(u32),
    /// The parent, for those copies that the link with this number made. Other copies lack the edge.
    Parent(u32),
    /// From a single world: every copy of a copied world that links to it.
    Many,
}

/// Two edges of a world reach the same copies if `to` and `kind` are equal, and else no common one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub symbol: Symbol,
    pub to: World,
    pub kind: Kind,
}

pub struct Graph {
    pub everywhere: Set,
    /// By world.
    pub is_copied: Vec<bool>,
    pub is_folded: bool,
    /// By world: the number of links that make copies of it.
    pub parents: Vec<u32>,
    /// By link.
    pub times: Vec<u64>,
    /// Each world's edges in order, with the converse of each. Every world has a [`STAY`] loop.
    edges: Vec<Edge>,
    starts: Vec<usize>,
    /// The worlds that each symbol leaves, for the symbols that are in use.
    sources: FxHashMap<Symbol, Set>,
}

impl Graph {
    pub fn new(listing: &Listing) -> Result<Graph, Fault> {
        let worlds = listing.is_copied.len();
        let mut graph = Graph {
            everywhere: (0..worlds as World).collect(),
            is_copied: listing.is_copied.clone(),
            is_folded: listing.is_copied.contains(&true),
            parents: count_parents(listing)?,
            times: listing.links.iter().map(|link| link.times).collect(),
            edges: Vec::new(),
            starts: Vec::new(),
            sources: FxHashMap::default(),
        };
        // A counting sort by source: each start moves down from its world's end as edges are put in.
        let mut starts = vec![0; worlds + 1];
        graph.for_each_edge(listing, |from, _| starts[from as usize] += 1);
        (0..worlds).for_each(|world| starts[world + 1] += starts[world]);
        let mut edges = vec![Edge { symbol: STAY, to: 0, kind: Kind::Loop }; starts[worlds]];
        graph.for_each_edge(listing, |from, edge| {
            starts[from as usize] -= 1;
            edges[starts[from as usize]] = edge;
        });
        let mut sources = FxHashMap::<Symbol, Vec<Word>>::default();
        for (bounds, world) in starts.windows(2).zip(0..) {
            let own = &mut edges[bounds[0]..bounds[1]];
            own.sort_unstable();
            for run in own.chunk_by(|x, y| x.symbol == y.symbol) {
                insert(sources.entry(run[0].symbol).or_default(), world);
            }
        }
        graph.sources = sources.into_iter().map(|(x, words)| (x, Set::of_words(words))).collect();
        Ok(Graph { edges, starts, ..graph })
    }

    fn for_each_edge(&self, listing: &Listing, mut visit: impl FnMut(World, Edge)) {
        let mut both_ways = |from, edge: Edge| {
            visit(from, edge);
            if edge.symbol != STAY {
                visit(edge.to, self.reversed(from, edge));
            }
        };
        let stays = self.everywhere.worlds().map(|world| (world, STAY));
        for (world, symbol) in stays.chain(listing.loops.iter().copied()) {
            both_ways(world, Edge { symbol, to: world, kind: Kind::Loop });
        }
        for (&Link { from, to, ref label, .. }, number) in listing.links.iter().zip(0..) {
            let to_single = if from == to { Kind::Loop } else { Kind::Single };
            let kind = if self.is_copied[to as usize] { Kind::Child(number) } else { to_single };
            for &symbol in &listing.labels[label.clone()] {
                both_ways(from, Edge { symbol, to, kind });
            }
        }
    }

    /// An edge of `from` as its other end sees it.
    pub fn reversed(&self, from: World, edge: Edge) -> Edge {
        let kind = match edge.kind {
            Kind::Loop => Kind::Loop,
            Kind::Single if self.is_copied[from as usize] => Kind::Many,
            Kind::Single | Kind::Many => Kind::Single,
            Kind::Child(link) => Kind::Parent(link),
            Kind::Parent(link) => Kind::Child(link),
        };
        Edge { symbol: -edge.symbol, to: from, kind }
    }

    pub fn len(&self) -> usize {
        self.is_copied.len()
    }

    /// The edges of a world whose symbols lie from `least` to `most`, in order.
    pub fn edges(&self, world: World, least: Symbol, most: Symbol) -> &[Edge] {
        let all = self.all_edges(world);
        let rest = &all[all.partition_point(|edge| edge.symbol < least)..];
        &rest[..rest.partition_point(|edge| edge.symbol <= most)]
    }

    fn all_edges(&self, world: World) -> &[Edge] {
        &self.edges[self.starts[world as usize]..self.starts[world as usize + 1]]
    }

    /// A run of a world's edges that has all those with a symbol in this range, and few others.
    #[inline]
    pub fn edges_around(&self, world: World, range: Option<(Symbol, Symbol)>) -> &[Edge] {
        match (self.all_edges(world), range) {
            (_, None) => &[],
            (all, _) if all.len() <= FEW_EDGES => all,
            (_, Some((least, most))) => self.edges(world, least, most),
        }
    }

    /// The edges of a world that have one of these letters, which are in order.
    pub fn edges_along(&self, world: World, letters: &[Symbol]) -> impl Iterator<Item = Edge> {
        let fits = move |edge: &Edge| match letters {
            [only] => edge.symbol == *only,
            _ => letters.binary_search(&edge.symbol).is_ok(),
        };
        self.edges_around(world, span(letters)).iter().copied().filter(fits)
    }

    pub fn uses(&self, symbol: Symbol) -> bool {
        self.sources.contains_key(&symbol)
    }

    /// The worlds that have an edge with one of these letters.
    pub fn sources(&self, letters: impl IntoIterator<Item = Symbol>) -> Set {
        Set::union(letters.into_iter().filter_map(|letter| self.sources.get(&letter)))
    }
}

/// The least and the greatest of these letters, which are in order.
pub fn span(letters: &[Symbol]) -> Option<(Symbol, Symbol)> {
    letters.first().copied().zip(letters.last().copied())
}

/// Also checks that every world has a copy, and that no two links join the same two copies.
fn count_parents(listing: &Listing) -> Result<Vec<u32>, Fault> {
    let is_copied = |world: World| listing.is_copied[world as usize];
    let mut parents = vec![0_u32; listing.is_copied.len()];
    let (mut lacks_copy, mut children) = (listing.is_copied.clone(), FxHashSet::default());
    for &Link { from, to, .. } in listing.links.iter().filter(|link| is_copied(link.to)) {
        parents[to as usize] += 1;
        lacks_copy[to as usize] &= from >= to;
        children.extend((!is_copied(from)).then_some((from, to)));
    }
    for &Link { from, to, times, .. } in listing.links.iter().filter(|link| !is_copied(link.to)) {
        ensure!(times == 1, "world {from} links {times} times to the single world {to}");
        ensure!(!children.contains(&(to, from)), "world {from} links to its parent, world {to}");
    }
    match lacks_copy.iter().position(|&lacks| lacks) {
        Some(world) => reject!("the copied world {world} has no link from an earlier world"),
        None => Ok(parents),
    }
}
