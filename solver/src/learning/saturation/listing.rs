//! Lists the nodes as the worlds of a model.

use std::cmp::Reverse;

use cpdl_formats::Atom;

use super::canonical::Canonical;
use super::nodes::{Address, NodeId};
use crate::learning::meaning::Logic;
use crate::model::{Model, World};
use crate::normal::{Lit, Terms};

/// Some of the atoms, by their literals. It is asked about every literal of every node, so it is small.
pub struct Atoms {
    /// By term: its position in `atoms` plus 1, or 0.
    slots: Vec<u32>,
    atoms: Vec<Atom>,
}

impl Atoms {
    pub fn new(terms: &Terms, is_wanted: impl Fn(Atom) -> bool) -> Atoms {
        let (mut slots, mut atoms) = (vec![0; terms.len()], Vec::new());
        for (slot, literal) in slots.iter_mut().zip((0..).map(Lit::of_term)) {
            if let Some(atom) = terms.as_atom(literal).filter(|&atom| is_wanted(atom)) {
                atoms.push(atom);
                *slot = atoms.len() as u32;
            }
        }
        Atoms { slots, atoms }
    }

    #[inline]
    fn get(&self, literal: Lit) -> Option<Atom> {
        let position = self.slots.get(literal.term())?.checked_sub(1)?;
        literal.is_positive().then(|| self.atoms[position as usize])
    }

    /// Those that a node has beyond the base, each with its place.
    pub fn at(&self, model: &Canonical, node: NodeId) -> impl Iterator<Item = (Atom, Address)> {
        let entries = model.nodes[node].entries.iter().zip(0..);
        entries.filter_map(move |(entry, position)| {
            Some((self.get(entry.literal)?, Address { node, position }))
        })
    }
}

/// The model of these nodes, which are not refuted, and of all that they lead to.
pub fn model(canonical: &Canonical, roots: impl IntoIterator<Item = NodeId>) -> Model {
    let Canonical { logic: Logic { context, meanings }, nodes, .. } = canonical;
    let (mut listed, mut numbers) = (Vec::new(), vec![None; nodes.len()]);
    let mut number = |listed: &mut Vec<NodeId>, node: NodeId| {
        *numbers[node.index()].get_or_insert_with(|| {
            listed.push(node);
            World::new(listed.len() - 1)
        })
    };
    roots.into_iter().for_each(|root| _ = number(&mut listed, root));
    let (mut links, mut ends) = (Vec::new(), vec![0]);
    while let Some(&node) = listed.get(ends.len() - 1) {
        let own = nodes[node].current_links();
        links.extend(own.map(|link| (link.diamond, number(&mut listed, link.target))));
        ends.push(links.len());
    }
    let (atoms, threads) =
        (Atoms::new(&context.terms, |_| true), context.threads_for(listed.len()));
    let of = |node| atoms.at(canonical, node).map(|pair| pair.0);
    let everywhere = Vec::from_iter(of(NodeId::BASE));
    let all = |world: usize| of(listed[world]).chain(everywhere.iter().copied());
    let model = Model::atoms_on_threads(threads, listed.len(), all);
    // A class inherits the diamonds of its superclasses, and mostly its own successors meet them too.
    let parts = threads.parts(0..listed.len(), &|worlds| {
        let (mut edges, mut own, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        for world in worlds {
            own.extend(links[ends[world]..ends[world + 1]].iter().map(|&(diamond, target)| {
                (meanings.diamond(diamond), target, Reverse(model.atoms(target).len()))
            }));
            own.sort_by_key(|link| link.2);
            for ((symbol, body), target, _) in own.drain(..) {
                let has = |other, atom| model.atoms(other).binary_search(&atom).is_ok();
                let meets = |atom| kept.iter().any(|&(along, to)| along == symbol && has(to, atom));
                kept.extend((!atoms.get(body).is_some_and(meets)).then_some((symbol, target)));
            }
            edges.extend(
                kept.drain(..).map(|(along, to)| context.edge(World::new(world), along, to)),
            );
        }
        edges
    });
    model.with_edges(parts.concat())
}
