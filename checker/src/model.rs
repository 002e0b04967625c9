//! A Kripke model, and the check that its relations obey the inclusions.

use cpdl_formats::certificate::State;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::Fuel;
use crate::declarations::Declarations;
use crate::error::{Fault, ensure, next_id};
use crate::evaluate::evaluate;
use crate::languages::{closure, is_included, letter, mirror, substitute};
use crate::terms::Symbol;
use crate::translate::Theory;

#[derive(Default)]
pub struct Model {
    pub worlds: u32,
    /// The worlds of each atom, in order.
    valuation: FxHashMap<usize, Vec<u32>>,
    /// The listed edges of each symbol as source and target, in order.
    edges: FxHashMap<Symbol, Vec<(u32, u32)>>,
    /// The automata of the generated relations, over the listed edges.
    relations: FxHashMap<Symbol, Vec<State>>,
    fuel: Fuel,
}

impl Model {
    pub fn add_world(
        &mut self,
        id: u32,
        atoms: &[u32],
        edges: &[(u32, u32)],
        declared: &Declarations,
    ) -> Result<(), Fault> {
        next_id(id, self.worlds as usize)?;
        self.worlds = id.checked_add(1).ok_or(Fault::Limit("more than 2^32 worlds"))?;
        for &atom in atoms {
            let worlds = self.valuation.entry(declared.atom(atom)?).or_default();
            ensure!(worlds.last() != Some(&id), "it lists atom {atom} twice");
            worlds.push(id);
        }
        for &(program, target) in edges {
            let symbol = declared.action(program)?;
            self.edges.entry(symbol).or_default().push((id, target));
            self.edges.entry(-symbol).or_default().push((target, id));
        }
        Ok(())
    }

    pub fn add_relation(&mut self, symbol: Symbol, automaton: &[State]) -> Result<(), Fault> {
        (0..2).try_for_each(|_| self.fuel.copy(automaton))?;
        let earlier = self.relations.insert(symbol, automaton.to_vec());
        ensure!(earlier.is_none(), "the program has a relation already");
        self.relations.insert(-symbol, mirror(automaton));
        Ok(())
    }

    pub fn worlds_of(&self, atom: usize) -> &[u32] {
        self.valuation.get(&atom).map_or(&[], Vec::as_slice)
    }

    /// The listed edges of a symbol that leave these worlds.
    pub fn edges_from(&self, symbol: Symbol, worlds: std::ops::Range<u32>) -> &[(u32, u32)] {
        let edges = self.edges.get(&symbol).map_or(&[][..], Vec::as_slice);
        let edges = &edges[edges.partition_point(|edge| edge.0 < worlds.start)..];
        &edges[..edges.partition_point(|edge| edge.0 < worlds.end)]
    }

    /// For each world, the symbol and target of each listed edge that leaves it.
    pub fn outgoing(&self) -> Vec<Vec<(Symbol, u32)>> {
        let mut outgoing = vec![Vec::new(); self.worlds as usize];
        for (&symbol, edges) in &self.edges {
            edges.iter().for_each(|&(from, to)| outgoing[from as usize].push((symbol, to)));
        }
        outgoing
    }

    pub fn relation(&self, symbol: Symbol) -> Option<&[State]> {
        self.relations.get(&symbol).map(Vec::as_slice)
    }

    /// An automaton over the listed edges, with the paths that this one has over the relations.
    pub fn over_edges(&self, automaton: &[State]) -> Result<Vec<State>, Fault> {
        substitute(automaton, |symbol| self.relation(symbol), false)
    }

    pub fn verify(&mut self, theory: &Theory, needs_root: bool) -> Result<(), Fault> {
        ensure!(self.worlds > 0 || !needs_root, "it has no world");
        ensure!(theory.nominals.is_empty(), "nominals are not evaluated");
        self.edges.values_mut().for_each(|edges| edges.sort_unstable());
        let last = self.edges.values().filter_map(|edges| edges.last()).map(|edge| edge.0).max();
        ensure!(last.is_none_or(|world| world < self.worlds), "an edge leads to no world");
        for &(left, right, statement) in &theory.inclusions {
            let left = &theory.terms.automata[left];
            if self.relations.is_empty() {
                self.verify_edges(left, right, statement)?;
            } else {
                let listed = letter(right);
                let right = self.relation(right).unwrap_or(&listed);
                let in_use = |symbol| self.edges.contains_key(&symbol);
                let closed = is_included(&self.over_edges(left)?, right, in_use)?;
                ensure!(closed, "the relations are not closed under statement {statement}");
            }
        }
        evaluate(self, theory)
    }

    /// Every path of `left` must be a listed edge of `right`.
    fn verify_edges(&self, left: &[State], right: Symbol, statement: usize) -> Result<(), Fault> {
        let first = closure(left, [0].into_iter());
        let first = || first.iter().map(|&q| &left[q as usize]);
        let mut starts: Vec<u32> = if first().any(|state| state.accepting) {
            (0..self.worlds).collect()
        } else {
            let symbols: FxHashSet<Symbol> =
                first().flat_map(|state| &state.steps).map(|s| s.0).collect();
            symbols.iter().flat_map(|&s| self.edges_from(s, 0..self.worlds)).map(|e| e.0).collect()
        };
        starts.sort_unstable();
        starts.dedup();
        for start in starts {
            let listed = self.edges_from(right, start..start + 1);
            let (mut seen, mut pending) = (FxHashSet::default(), vec![(0, start)]);
            while let Some((q, world)) = pending.pop() {
                let state = &left[q as usize];
                ensure!(
                    !state.accepting || listed.binary_search(&(start, world)).is_ok(),
                    "statement {statement} demands an edge between worlds {start} and {world}"
                );
                let stay = state.tests.iter().map(|&(_, next)| (next, world));
                let go = state.steps.iter().flat_map(|&(symbol, next)| {
                    self.edges_from(symbol, world..world + 1).iter().map(move |edge| (next, edge.1))
                });
                pending.extend(stay.chain(go).filter(|&pair| seen.insert(pair)));
            }
        }
        Ok(())
    }
}
