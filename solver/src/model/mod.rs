//! Kripke models.

mod closure;
mod folding;
mod records;

use cpdl_formats::threads::Threads;
use cpdl_formats::{Action, Atom, Problem};

use crate::inclusions::inclusions_of;
use crate::normal::{Terms, Translation};
use crate::run::limits::{Budget, Limits};
pub(crate) use closure::derived_edges;
pub(crate) use folding::Element;
pub use folding::Link;
pub(crate) use records::for_each_record;

/// A world of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct World(u32);

impl World {
    /// The world at which the local formulas hold.
    pub const ROOT: World = World(0);

    /// Its number in the certificate, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn new(index: usize) -> World {
        World(index as u32)
    }
}

/// Source, program and target.
pub type Edge = (World, Action, World);

/// Worlds, their true atoms and the base edges. The relations are the least ones that hold the base
/// edges and obey the inclusions; [`Model::closure`] lists the rest of them.
///
/// With counts, a model may be *folded*: a world then stands for many copies, perhaps infinitely many.
/// See [`Model::links`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Model {
    atoms: Vec<Atom>,
    /// Where each world's atoms end.
    atom_ends: Vec<usize>,
    edges: Vec<(Action, World)>,
    edge_ends: Vec<usize>,
    /// By world; empty unless some world is copied.
    folding: Vec<Element>,
}

fn slice<'a, T>(items: &'a [T], ends: &[usize], world: World) -> &'a [T] {
    &items[world.index().checked_sub(1).map_or(0, |before| ends[before])..ends[world.index()]]
}

impl Model {
    /// The model with these atoms at each world in turn, and these edges in any order.
    pub(crate) fn new<A: IntoIterator<Item = Atom>>(
        worlds: impl IntoIterator<Item = A>,
        edges: Vec<Edge>,
    ) -> Model {
        Model::without_edges(worlds).with_edges(edges)
    }

    fn without_edges<A: IntoIterator<Item = Atom>>(worlds: impl IntoIterator<Item = A>) -> Model {
        let (mut model, mut own) = (Model::default(), Vec::new());
        for atoms in worlds {
            own.extend(atoms);
            own.sort_unstable();
            own.dedup();
            model.atoms.append(&mut own);
            model.atom_ends.push(model.atoms.len());
        }
        model
    }

    pub(crate) fn with_edges(mut self, mut edges: Vec<Edge>) -> Model {
        // Most come by source, and then many short sorts do the work of one long one.
        if !edges.is_sorted_by_key(|edge| edge.0) {
            edges.sort_unstable();
        }
        edges.chunk_by_mut(|one, next| one.0 == next.0).for_each(<[Edge]>::sort_unstable);
        edges.dedup();
        let mut edges = edges.into_iter().peekable();
        for world in self.worlds() {
            while let Some((_, action, target)) = edges.next_if(|edge| edge.0 == world) {
                self.edges.push((action, target));
            }
            self.edge_ends.push(self.edges.len());
        }
        self
    }

    /// The atoms of so many worlds, gathered side by side. It is a model after [`Model::with_edges`].
    pub(crate) fn atoms_on_threads<A: IntoIterator<Item = Atom>>(
        threads: Threads,
        worlds: usize,
        atoms: impl Fn(usize) -> A + Sync,
    ) -> Model {
        let parts = threads.parts(0..worlds, &|part| Model::without_edges(part.map(&atoms)));
        let join = |mut all: Model, part: Model| {
            all.atom_ends.extend(part.atom_ends.iter().map(|end| all.atoms.len() + end));
            all.atoms.extend(part.atoms);
            all
        };
        parts.into_iter().reduce(join).unwrap_or_default()
    }

    /// The number of worlds.
    pub fn len(&self) -> usize {
        self.atom_ends.len()
    }

    /// Only the model of a hierarchy whose assumptions contradict each other has no world.
    pub fn is_empty(&self) -> bool {
        self.atom_ends.is_empty()
    }

    /// Every world, the root first.
    pub fn worlds(&self) -> impl ExactSizeIterator<Item = World> + use<> {
        (0..self.len()).map(World::new)
    }

    /// The atoms that are true at a world, in order.
    pub fn atoms(&self, world: World) -> &[Atom] {
        slice(&self.atoms, &self.atom_ends, world)
    }

    /// The base edges that leave a world, in order.
    pub fn edges(&self, world: World) -> &[(Action, World)] {
        slice(&self.edges, &self.edge_ends, world)
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The further edges that the problem's inclusions demand, in order, or `None` if finding them
    /// takes more than about `budget` steps.
    pub fn closure(&self, problem: &Problem, budget: usize) -> Option<Vec<Edge>> {
        let mut translation = Translation::default();
        translation.update(problem.syntax(), &mut Terms::default()).ok()?;
        let inclusions = inclusions_of(problem, &mut translation).ok()?;
        let mut unlimited = Budget::new(&Limits::default());
        derived_edges(self, problem.syntax(), &inclusions, budget, &mut unlimited).ok()?
    }
}
