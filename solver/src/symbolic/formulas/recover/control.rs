//! The part of an eventuality's automaton that can be reached, in an order to evaluate it in.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::normal::{AutomatonId, Lit, State, Sym, Terms};

/// A step of the automaton.
#[derive(Clone, Copy)]
pub struct Move {
    pub from: u32,
    pub symbol: Sym,
    pub to: u32,
}

#[derive(Clone)]
pub struct Control {
    pub automaton: AutomatonId,
    pub target: Lit,
    /// The states in which a path enters a world: the first, and those that a step leads to.
    pub entries: IndexSet<u32, FxBuildHasher>,
    /// Each state comes after those with a test that leads to it.
    pub states: Vec<u32>,
    pub moves: Vec<Move>,
}

impl Control {
    pub fn new(terms: &Terms, reach: Lit) -> Control {
        let (automaton, start, target) = terms.as_reach(reach).expect("a reach term");
        let state = |q: u32| &terms.automaton(automaton)[q as usize];
        let mut reached: IndexSet<u32, FxBuildHasher> = [start].into_iter().collect();
        let (mut entries, mut moves) = (reached.clone(), Vec::new());
        let (mut tests_into, mut done) = (FxHashMap::<u32, usize>::default(), 0);
        while let Some(&from) = reached.get_index(done) {
            for &(symbol, to) in &state(from).steps {
                moves.push(Move { from, symbol, to });
                entries.insert(to);
                reached.insert(to);
            }
            for &(_, to) in &state(from).tests {
                *tests_into.entry(to).or_default() += 1;
                reached.insert(to);
            }
            done += 1;
        }
        // The automaton is guarded, so its tests form no cycle.
        let mut states: Vec<u32> =
            reached.into_iter().filter(|q| !tests_into.contains_key(q)).collect();
        let mut done = 0;
        while let Some(&from) = states.get(done) {
            for &(_, to) in &state(from).tests {
                let left = tests_into.entry(to).and_modify(|count| *count -= 1).or_default();
                states.extend((*left == 0).then_some(to));
            }
            done += 1;
        }
        Control { automaton, target, entries, states, moves }
    }

    /// If the automaton is a star whose rounds each take one step and then pass the same test: the
    /// part before the steps, whose only entry is the start, and that test.
    pub fn folded(mut self, terms: &Terms) -> Option<(Control, Lit)> {
        let start = self.start();
        let test_after = |to: u32| match self.state(terms, to) {
            _ if to == start => Some(Lit::TRUE),
            State { accepting: false, tests, steps } if steps.is_empty() => match tests[..] {
                [(test, back)] if back == start => Some(test),
                _ => None,
            },
            _ => None,
        };
        let after = test_after(self.moves.first()?.to)?;
        let is_before = |q: &u32| *q == start || !self.entries.contains(q);
        let states: Vec<u32> = self.states.iter().copied().filter(is_before).collect();
        let is_plain = |&q: &u32| {
            let State { accepting, tests, .. } = self.state(terms, q);
            *accepting == (q == start) && tests.iter().all(|test| !self.entries.contains(&test.1))
        };
        if !states.iter().all(is_plain)
            || self.moves.iter().any(|m| test_after(m.to) != Some(after))
        {
            return None;
        }
        debug_assert_eq!(states[0], start, "tests lead from the start to all others");
        self.entries.truncate(1);
        Some((Control { states, ..self }, after))
    }

    pub fn start(&self) -> u32 {
        self.entries[0]
    }

    pub fn state<'a>(&self, terms: &'a Terms, state: u32) -> &'a State {
        &terms.automaton(self.automaton)[state as usize]
    }

    /// The target and the tests.
    pub fn conditions(&self, terms: &Terms) -> Vec<Lit> {
        let tests = self.states.iter().flat_map(|&q| &self.state(terms, q).tests);
        tests.map(|test| test.0).chain([self.target]).collect()
    }
}
