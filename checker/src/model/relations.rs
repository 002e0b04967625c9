//! The programs' relations, in terms of the listed edges, and the check that they obey the inclusions.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use cpdl_formats::certificate::State;
use rustc_hash::FxHashMap;

use super::graph::{Edge, Graph, Kind};
use super::paths::{Route, Searcher};
use super::set::{Set, World};
use crate::error::{Fault, ensure, reject};
use crate::languages::{STAY, closure, is_included, letter, short_words, substitute};
use crate::terms::{AutomatonId, Symbol, Terms};
use crate::translate::Theory;

/// The part of a relation that joins a world to itself and to its neighbours by a listed edge.
pub struct Near {
    /// The symbols of those edges, in order.
    pub letters: Vec<Symbol>,
    /// Their converses, in order.
    pub converses: Vec<Symbol>,
    /// The worlds that have such an edge.
    pub sources: Set,
    /// Whether that is the whole relation.
    pub is_simple: bool,
}

/// What a path follows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Program {
    Symbol(Symbol),
    Automaton(AutomatonId),
}

pub struct Relations<'a> {
    graph: &'a Graph,
    terms: &'a Terms,
    /// A symbol that is missing here has its listed edges.
    generated: FxHashMap<Symbol, Vec<State>>,
    near: FxHashMap<Symbol, Rc<Near>>,
    routes: FxHashMap<Program, Rc<Route>>,
}

impl<'a> Relations<'a> {
    pub fn new(
        graph: &'a Graph,
        terms: &'a Terms,
        generated: FxHashMap<Symbol, Vec<State>>,
    ) -> Self {
        Relations { graph, terms, generated, near: <_>::default(), routes: <_>::default() }
    }

    pub fn near(&mut self, symbol: Symbol) -> Rc<Near> {
        let Relations { graph, generated, .. } = self;
        let make = || {
            let words = generated.get(&symbol).map(|states| short_words(states, |x| graph.uses(x)));
            let (letters, is_simple) =
                words.map_or((vec![symbol], true), |w| (w.letters, w.are_all));
            let converses = letters.iter().rev().map(|letter| -letter).collect();
            let sources = graph.sources(letters.iter().copied());
            Rc::new(Near { letters, converses, sources, is_simple })
        };
        self.near.entry(symbol).or_insert_with(make).clone()
    }

    pub fn route(&mut self, program: Program) -> Result<Rc<Route>, Fault> {
        let slot = match self.routes.entry(program) {
            Entry::Occupied(known) => return Ok(known.get().clone()),
            Entry::Vacant(slot) => slot,
        };
        let states = match program {
            Program::Symbol(symbol) => over_edges(&letter(symbol), &self.generated)?,
            Program::Automaton(id) => over_edges(&self.terms.automata[id], &self.generated)?,
        };
        Ok(slot.insert(Rc::new(Route::new(states))).clone())
    }

    pub fn verify(&self, theory: &Theory, searcher: &mut Searcher) -> Result<(), Fault> {
        for &(left, right, statement) in &theory.inclusions {
            let left = &theory.terms.automata[left];
            if !self.generated.is_empty() {
                let listed = letter(right);
                let right = self.generated.get(&right).unwrap_or(&listed);
                let left = over_edges(left, &self.generated)?;
                let closed = is_included(&left, right, |symbol| self.graph.uses(symbol))?;
                ensure!(closed, "the relations are not closed under statement {statement}");
            } else if let Some((from, to)) = self.missing_edge(left, right, searcher)? {
                reject!("statement {statement} demands an edge between worlds {from} and {to}");
            }
        }
        Ok(())
    }

    /// The ends of a path of `left` that are not sure to be joined by a listed edge of `right`.
    fn missing_edge(
        &self,
        left: &[State],
        right: Symbol,
        searcher: &mut Searcher,
    ) -> Result<Option<(World, World)>, Fault> {
        let graph = self.graph;
        let (words, route) = (short_words(left, |x| graph.uses(x)), Route::new(left.to_vec()));
        let first =
            closure(left, [0].into_iter()).into_iter().flat_map(|q| &left[q as usize].steps);
        let stay = words.letters.iter().copied().filter(|&letter| letter == STAY);
        for from in graph.sources(first.map(|step| step.0).chain(stay)).worlds() {
            let listed = graph.edges(from, right, right);
            let lacks = |to, kind| listed.binary_search(&Edge { symbol: right, to, kind }).is_err();
            let missing = if words.are_all {
                graph.edges_along(from, &words.letters).find(|e| lacks(e.to, e.kind)).map(|e| e.to)
            } else {
                // A longer path may end at any copy, and only an edge to a single world reaches them all.
                let is_single = !graph.is_copied[from as usize];
                let kind = |to| if is_single && to == from { Kind::Loop } else { Kind::Single };
                searcher.ends(&route, from, |_| true)?.worlds().find(|&to| lacks(to, kind(to)))
            };
            if let Some(to) = missing {
                return Ok(Some((from, to)));
            }
        }
        Ok(None)
    }
}

/// An automaton over the listed edges, with the paths that this one has over the relations.
fn over_edges(
    automaton: &[State],
    generated: &FxHashMap<Symbol, Vec<State>>,
) -> Result<Vec<State>, Fault> {
    substitute(automaton, |symbol| generated.get(&symbol).map(Vec::as_slice), false)
}
