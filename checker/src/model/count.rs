//! Finds the worlds that surely, or possibly, have enough neighbours of some kind.

use std::rc::Rc;

use super::graph::{Edge, Graph, Kind, span};
use super::paths::{Route, Searcher};
use super::relations::Near;
use super::set::{Set, World};
use crate::error::Fault;
use crate::languages::STAY;
use crate::terms::{Literal, Symbol, TRUE, Term, Terms};

/// At least `number` worlds have `then`, and are reached along `symbol` and along `also`.
/// Every step, count, loop and overlap of the problem has this form. A loop is `also` along [`STAY`].
#[derive(Clone, Copy)]
pub struct Count {
    pub number: u64,
    pub symbol: Symbol,
    pub also: Option<Symbol>,
    pub then: Literal,
}

impl Count {
    /// `None` for any other term.
    pub fn of(term: &Term, terms: &Terms) -> Option<Count> {
        let (number, body) = match term {
            &Term::Step(symbol, then) => {
                return Some(Count { number: 1, symbol, also: None, then });
            }
            Term::Count(number, body) if *body > 0 => (*number, body),
            _ => return None,
        };
        let parts = match terms.get(*body) {
            Term::And(parts) => parts,
            _ => std::slice::from_ref(body),
        };
        let along = |part: Literal| match *terms.get(part) {
            Term::Edge(symbol) if part > 0 => Some(symbol),
            _ => None,
        };
        let (symbol, other) = match *parts {
            [x] => (along(x)?, TRUE),
            [x, y] => along(x).map(|symbol| (symbol, y)).or(along(y).map(|symbol| (symbol, x)))?,
            _ => return None,
        };
        let (also, then) = match *terms.get(other) {
            _ if other.abs() == TRUE => (None, other),
            Term::Swap(then) => (None, then * other.signum()),
            Term::Same if other > 0 => (Some(STAY), TRUE),
            _ => (Some(along(other)?), TRUE),
        };
        Some(Count { number, symbol, also, then })
    }

    pub fn symbols(self) -> impl Iterator<Item = Symbol> {
        [self.symbol].into_iter().chain(self.also)
    }
}

/// The near edges of one relation that leave a region.
pub struct Hop {
    near: Rc<Near>,
    sources: Set,
    pub targets: Set,
    /// The two ends of each, by source.
    edges: Vec<(World, World)>,
}

/// A world, and some copies next to it.
type Hit = (World, World, Kind);

impl Hop {
    pub fn new(graph: &Graph, near: Rc<Near>, region: &Set) -> Hop {
        let (sources, mut edges) = (region.and(&near.sources), Vec::new());
        for from in sources.worlds() {
            edges.extend(graph.edges_along(from, &near.letters).map(|edge| (from, edge.to)));
        }
        edges.shrink_to_fit();
        let targets = edges.iter().map(|edge| edge.1).collect();
        Hop { near, sources, targets, edges }
    }

    /// Whether fewer edges lead into these targets than out of the sources. It guides only the cost.
    fn is_quicker_back(&self, graph: &Graph, targets: &Set) -> bool {
        let mut cost = 0;
        4 * targets.count() < self.edges.len()
            && targets.worlds().all(|to| {
                cost += graph.edges_around(to, span(&self.near.converses)).len();
                cost < self.edges.len()
            })
    }

    /// The region's worlds that may have a neighbour in `then`. It may add other worlds that do.
    fn reaching(&self, graph: &Graph, then: &Set) -> Set {
        let (converses, targets) = (&self.near.converses, then.and(&self.targets));
        if self.is_quicker_back(graph, &targets) {
            let back = targets.worlds().flat_map(|to| graph.edges_along(to, converses));
            return back.map(|edge| edge.to).collect();
        }
        self.edges.iter().filter(|edge| targets.contains(edge.1)).map(|edge| edge.0).collect()
    }

    /// The neighbours in `then` of the region's worlds, in order. It may add some hits of other worlds.
    fn hits(&self, graph: &Graph, then: &Set) -> Vec<Hit> {
        let (Near { letters, converses, .. }, targets) = (&*self.near, then.and(&self.targets));
        let mut hits = Vec::new();
        if self.is_quicker_back(graph, &targets) {
            for to in targets.worlds() {
                let back = graph.edges_along(to, converses);
                hits.extend(back.map(|edge| (edge.to, to, graph.reversed(to, edge).kind)));
            }
        } else {
            for from in self.sources.worlds() {
                let fitting =
                    graph.edges_along(from, letters).filter(|edge| targets.contains(edge.to));
                hits.extend(fitting.map(|edge| (from, edge.to, edge.kind)));
            }
        }
        hits.sort_unstable();
        hits.dedup();
        hits
    }
}

/// Counts the neighbours along the near edges of `hop` and of `also`. If `is_sure`, it finds the worlds
/// whose copies all have enough, and else those where some copy may.
pub fn count_near(
    graph: &Graph,
    number: u64,
    (hop, also): (&Hop, Option<&Hop>),
    then: &Set,
    is_sure: bool,
) -> Set {
    if number == 1 && also.is_none() && !(is_sure && graph.is_folded) {
        return hop.reaching(graph, then);
    }
    let mut hits = hop.hits(graph, then);
    if let Some(also) = also {
        let others = also.hits(graph, then);
        hits.retain(|hit| others.binary_search(hit).is_ok());
    }
    let has_enough = |hits: &&[Hit]| {
        let (mut total, mut parents) = (0_u64, 0);
        for &(_, _, kind) in *hits {
            match kind {
                Kind::Parent(_) => parents += 1,
                Kind::Child(link) => total = total.saturating_add(graph.times[link as usize]),
                Kind::Many if !is_sure => total = u64::MAX,
                Kind::Loop | Kind::Single | Kind::Many => total = total.saturating_add(1),
            }
        }
        // A copy has one parent, which may be by any of the links into its world.
        let has_parent = parents > 0 && (!is_sure || parents == graph.parents[hits[0].0 as usize]);
        total.saturating_add(has_parent.into()) >= number
    };
    hits.chunk_by(|x, y| x.0 == y.0).filter(has_enough).map(|hits| hits[0].0).collect()
}

/// The same question for one world, along relations that are not simple. `routes` has one for each of
/// the count's symbols. With no copied world the answer is exact.
pub fn count_far(
    (graph, searcher): (&Graph, &mut Searcher),
    count: Count,
    routes: &[Rc<Route>],
    (world, then): (World, &Set),
    is_sure: bool,
) -> Result<bool, Fault> {
    let (mut ends, mut only_descends) = (vec![then.clone()], true);
    for route in routes {
        let follows = |edge: &Edge| {
            only_descends &= matches!(edge.kind, Kind::Loop | Kind::Child(_));
            !(is_sure && matches!(edge.kind, Kind::Parent(_)))
        };
        ends.push(searcher.ends(route, world, follows)?);
    }
    if count.also == Some(STAY) {
        // A path of loops stays at its copy, and one that only goes down never comes back.
        let stays =
            searcher.ends(&routes[0], world, |edge| edge.kind == Kind::Loop)?.contains(world);
        if stays || only_descends {
            return Ok(stays && count.number == 1);
        }
    }
    // Two paths to a copied world may end at different copies, and one path may reach any number.
    let weight = |end: World| match (graph.is_copied[end as usize], is_sure) {
        (false, _) => 1,
        (true, true) => u64::from(count.also.is_none()),
        (true, false) => u64::MAX,
    };
    Ok(Set::intersection(&ends).worlds().map(weight).fold(0, u64::saturating_add) >= count.number)
}
