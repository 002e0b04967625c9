//! Makes plain models out of folded ones.

use rustc_hash::FxHashMap;

use crate::model::Edge;
use crate::{Link, Model, World};

const MAX_COPIES: usize = 60;

/// The edges of a link from one world to another.
fn edges_of(link: &Link, from: World, to: World) -> impl Iterator<Item = Edge> {
    link.symbols.iter().map(move |symbol| match symbol.converse {
        false => (from, symbol.action, to),
        true => (to, symbol.action, from),
    })
}

/// Which of the copies that a folded model describes become one world.
#[derive(Clone, Copy)]
pub(super) enum Sharing {
    /// So the result is the same model.
    None,
    /// The n-th children of all parents whose depths agree modulo this number. That is a guess,
    /// which may break a maximum on a converse.
    Layers(usize),
}

/// The model with the copies made. `None` if there are too many.
pub(super) fn unfold(model: &Model, sharing: Sharing) -> Option<Model> {
    // The single worlds keep their positions. Those of the copied ones stay empty and unconnected.
    let mut originals: Vec<World> = model.worlds().collect();
    let singles = model.worlds().filter(|&world| !model.is_copied(world));
    let mut pending: Vec<_> = singles.map(|world| (world, 0)).collect();
    let (mut copies, mut edges) = (FxHashMap::default(), Vec::new());
    while let Some((world, depth)) = pending.pop() {
        let original = originals[world.index()];
        edges.extend(model.loops(original).iter().map(|&action| (world, action, world)));
        let family = match sharing {
            Sharing::None => world.index(),
            Sharing::Layers(layers) => depth % layers,
        };
        let mut made = FxHashMap::<World, usize>::default();
        for link in model.links(original) {
            if !model.is_copied(link.target) {
                edges.extend(edges_of(link, world, link.target));
                continue;
            }
            for _ in 0..link.times {
                let rank = made.entry(link.target).or_default();
                *rank += 1;
                let copy = *copies.entry((link.target, family, *rank)).or_insert_with(|| {
                    pending.push((World::new(originals.len()), depth + 1));
                    originals.push(link.target);
                    World::new(originals.len() - 1)
                });
                if copies.len() > MAX_COPIES {
                    return None;
                }
                edges.extend(edges_of(link, world, copy));
            }
        }
    }
    Some(Model::new(originals.iter().map(|&world| model.atoms(world).iter().copied()), edges))
}

/// The base edges in order, but for those of links that make copies.
pub(super) fn edges_apart_from_children(model: &Model) -> Vec<Edge> {
    let mut edges = Vec::new();
    for world in model.worlds() {
        if !model.is_folded() {
            edges.extend(model.edges(world).iter().map(|&(action, to)| (world, action, to)));
        }
        edges.extend(model.loops(world).iter().map(|&action| (world, action, world)));
        for link in model.links(world).iter().filter(|link| !model.is_copied(link.target)) {
            edges.extend(edges_of(link, world, link.target));
        }
    }
    edges.sort_unstable();
    edges
}
