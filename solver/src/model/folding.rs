//! Folded models, in which a world may stand for many copies of itself.

use cpdl_formats::{Action, Atom, Symbol};

use super::{Model, World};

/// What joins each copy of a world to some neighbours.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The programs, or converses, with a base edge from the world to each of these neighbours.
    pub symbols: Vec<Symbol>,
    /// A copied world gives fresh children, and a single one is joined itself.
    pub target: World,
    /// How many neighbours there are.
    pub times: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Element {
    pub is_copied: bool,
    pub loops: Vec<Action>,
    pub links: Vec<Link>,
}

impl Model {
    /// The model with these atoms and elements. It is not folded if no element is copied.
    pub(crate) fn folded<A: IntoIterator<Item = Atom>>(
        atoms: impl IntoIterator<Item = A>,
        mut elements: Vec<Element>,
    ) -> Model {
        let mut edges = Vec::new();
        for (element, world) in elements.iter_mut().zip((0..).map(World)) {
            element.loops.sort_unstable();
            element.loops.dedup();
            edges.extend(element.loops.iter().map(|&action| (world, action, world)));
            for &Link { ref symbols, target, .. } in &element.links {
                edges.extend(symbols.iter().map(|symbol| match symbol.converse {
                    false => (world, symbol.action, target),
                    true => (target, symbol.action, world),
                }));
            }
        }
        let is_folded = elements.iter().any(|element| element.is_copied);
        Model { folding: if is_folded { elements } else { Vec::new() }, ..Model::new(atoms, edges) }
    }

    /// Whether some world is copied. If so, [`Model::edges`] only shows which worlds have copies that
    /// are joined, and [`Model::links`] and [`Model::loops`] describe the model.
    pub fn is_folded(&self) -> bool {
        !self.folding.is_empty()
    }

    /// Whether the world stands for all the children that links make of it, and not for one element.
    pub fn is_copied(&self, world: World) -> bool {
        self.folding.get(world.index()).is_some_and(|element| element.is_copied)
    }

    /// The links that each copy of the world has. Empty unless the model is folded.
    pub fn links(&self, world: World) -> &[Link] {
        self.folding.get(world.index()).map_or(&[], |element| &element.links)
    }

    /// The programs with a base edge from each copy to itself. Empty unless the model is folded.
    pub fn loops(&self, world: World) -> &[Action] {
        self.folding.get(world.index()).map_or(&[], |element| &element.loops)
    }
}
