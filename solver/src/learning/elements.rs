//! Turns worlds of the search, which are labels with links, into the elements of a model.

use super::meaning::Meanings;
use super::worlds::{WorldId, Worlds};
use crate::context::Context;
use crate::model::{Model, World};

/// The model with one element for each of `listed`, which must include all that they lead to.
pub fn listed_model(
    context: &Context,
    meanings: &Meanings,
    worlds: &Worlds,
    listed: &[WorldId],
) -> Model {
    let mut numbers = vec![World::ROOT; worlds.len()];
    listed.iter().enumerate().for_each(|(at, world)| numbers[world.index()] = World::new(at));
    let mut edges = Vec::new();
    for &world in listed {
        for link in &worlds[world].links {
            let symbol = meanings.diamond(link.diamond).0;
            let edge = |target: WorldId| {
                context.edge(numbers[world.index()], symbol, numbers[target.index()])
            };
            edges.extend(link.target.map(edge));
        }
    }
    Model::new(listed.iter().map(|&world| worlds.atoms(world, &context.terms)), edges)
}
