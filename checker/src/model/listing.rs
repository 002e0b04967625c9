//! Collects the records of the models. Several models are stored side by side, as one.

use std::ops::Range;

use cpdl_formats::certificate::{self, State};
use rustc_hash::FxHashMap;

use super::set::World;
use crate::automata::Fuel;
use crate::declarations::Declarations;
use crate::error::{Fault, ensure, next_id};
use crate::languages::mirror;
use crate::terms::Symbol;

const TOO_MANY: Fault = Fault::Limit("more than 2^32 worlds or links");

pub struct Link {
    pub from: World,
    pub to: World,
    pub times: u64,
    /// A part of [`Listing::labels`].
    pub label: Range<usize>,
}

#[derive(Default)]
pub struct Listing {
    /// By world.
    pub is_copied: Vec<bool>,
    /// The first world of each model that has one.
    pub models: Vec<World>,
    /// The true atoms of all worlds, in the order of the worlds.
    pub atoms: Vec<(World, u32)>,
    pub loops: Vec<(World, Symbol)>,
    pub links: Vec<Link>,
    pub labels: Vec<Symbol>,
    /// The automata of the generated relations, over the listed edges.
    pub relations: FxHashMap<Symbol, Vec<State>>,
    /// The number of worlds of the current model, and the number that its links call for.
    listed: u32,
    needed: u64,
    /// By atom: the last world that had it.
    last_at: Vec<Option<World>>,
    fuel: Fuel,
}

impl Listing {
    /// Starts a world. Its loops and links follow.
    pub fn add_world(
        &mut self,
        id: u32,
        atoms: &[u32],
        is_copied: bool,
        declared: &Declarations,
    ) -> Result<(), Fault> {
        next_id(id, self.listed as usize)?;
        let world = u32::try_from(self.is_copied.len() + 1).map_err(|_| TOO_MANY)? - 1;
        self.models.extend((id == 0).then_some(world));
        self.is_copied.push(is_copied);
        self.listed += 1;
        for &number in atoms {
            let atom = declared.atom(number)?;
            self.last_at.resize(self.last_at.len().max(atom + 1), None);
            ensure!(
                self.last_at[atom].replace(world) != Some(world),
                "it lists atom {number} twice"
            );
            self.atoms.push((world, u32::try_from(atom).map_err(|_| TOO_MANY)?));
        }
        Ok(())
    }

    fn last_world(&self) -> World {
        self.is_copied.len() as World - 1
    }

    pub fn add_edges(
        &mut self,
        edges: &[(u32, u32)],
        declared: &Declarations,
    ) -> Result<(), Fault> {
        edges.iter().try_for_each(|&(program, to)| self.add_link([declared.action(program)], to, 1))
    }

    pub fn add_links(
        &mut self,
        loops: &[u32],
        links: &[certificate::Link],
        declared: &Declarations,
    ) -> Result<(), Fault> {
        for &program in loops {
            self.loops.push((self.last_world(), declared.action(program)?));
        }
        for certificate::Link { label, target, times } in links {
            ensure!(!label.is_empty(), "a link has an empty label");
            ensure!(*times > 0, "a link is taken 0 times");
            self.add_link(label.iter().map(|&program| declared.symbol(program)), *target, *times)?;
        }
        Ok(())
    }

    fn add_link(
        &mut self,
        label: impl IntoIterator<Item = Result<Symbol, Fault>>,
        target: u32,
        times: u64,
    ) -> Result<(), Fault> {
        u32::try_from(self.links.len() + 1).map_err(|_| TOO_MANY)?;
        let start = self.labels.len();
        for symbol in label {
            self.labels.push(symbol?);
        }
        // `end_model` rejects a target that is out of range, before anything reads it.
        self.needed = self.needed.max(u64::from(target) + 1);
        let from = self.last_world();
        let to = (from + 1 - self.listed).wrapping_add(target);
        self.links.push(Link { from, to, times, label: start..self.labels.len() });
        Ok(())
    }

    pub fn end_model(&mut self) -> Result<(), Fault> {
        ensure!(self.needed <= u64::from(self.listed), "an edge leads to no world");
        (self.listed, self.needed) = (0, 0);
        Ok(())
    }

    pub fn add_relation(&mut self, symbol: Symbol, automaton: &[State]) -> Result<(), Fault> {
        (0..2).try_for_each(|_| self.fuel.copy(automaton))?;
        let earlier = self.relations.insert(symbol, automaton.to_vec());
        ensure!(earlier.is_none(), "the program has a relation already");
        self.relations.insert(-symbol, mirror(automaton));
        Ok(())
    }
}
