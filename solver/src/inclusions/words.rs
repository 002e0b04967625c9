//! Automata as sets of words: union, mirror image, looping, substitution and the subset construction.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::minimize::minimize;
use crate::normal::{Automaton, Lit, State, Sym};

/// An automaton under construction. Every test is a move on no letter.
pub struct Nfa(Automaton);

const START: u32 = 0;
const END: u32 = 1;

impl Nfa {
    /// Accepts nothing.
    fn empty() -> Nfa {
        Nfa(vec![State::default(), State { accepting: true, ..State::default() }])
    }

    fn skip(&mut self, from: u32, to: u32) {
        self.0[from as usize].tests.push((Lit::TRUE, to));
    }

    /// Copies `part`, with a way to `exit` from each state that `ends`; returns the copy's state 0.
    fn splice(&mut self, part: &[State], exit: u32, ends: impl Fn(&State) -> bool) -> u32 {
        let offset = self.0.len() as u32;
        self.0.extend(part.iter().map(|state| {
            let inner = state.tests.iter().map(|&(test, next)| (test, offset + next));
            State {
                accepting: false,
                tests: inner.chain(ends(state).then_some((Lit::TRUE, exit))).collect(),
                steps: state.steps.iter().map(|&(letter, next)| (letter, offset + next)).collect(),
            }
        }));
        offset
    }

    /// The word `letter`, if there is one, and the words of `others`.
    pub fn union<'a>(letter: Option<Sym>, others: impl Iterator<Item = &'a Automaton>) -> Nfa {
        let mut nfa = Nfa::empty();
        nfa.0[START as usize].steps.extend(letter.map(|letter| (letter, END)));
        for other in others {
            let entry = nfa.splice(other, END, |state| state.accepting);
            nfa.skip(START, entry);
        }
        nfa
    }

    /// The words of the rule at position `start`. A rule accepts its letter, or a word of its automaton in
    /// which a letter with a `position` calls that rule. A call may return to any place that calls it.
    pub fn network(
        rules: &[(Sym, Automaton)],
        position: impl Fn(Sym) -> Option<usize>,
        start: usize,
    ) -> Nfa {
        let (mut nfa, entry) = (Nfa::empty(), |at: usize| 2 + 2 * at as u32);
        nfa.0.resize(entry(rules.len()) as usize, State::default());
        nfa.skip(START, entry(start));
        nfa.skip(entry(start) + 1, END);
        for (at, (letter, words)) in rules.iter().enumerate() {
            nfa.0[entry(at) as usize].steps.push((*letter, entry(at) + 1));
            let first = nfa.splice(words, entry(at) + 1, |state| state.accepting);
            nfa.skip(entry(at), first);
            for source in first..nfa.0.len() as u32 {
                for (letter, target) in std::mem::take(&mut nfa.0[source as usize].steps) {
                    match position(letter) {
                        Some(called) => {
                            nfa.skip(source, entry(called));
                            nfa.skip(entry(called) + 1, target);
                        }
                        None => nfa.0[source as usize].steps.push((letter, target)),
                    }
                }
            }
        }
        nfa
    }

    pub fn mirror(dfa: &[State]) -> Nfa {
        let mut nfa = Nfa::empty();
        nfa.0.resize(dfa.len() + 1, State::default());
        for (state, source) in dfa.iter().zip(END..) {
            if state.accepting {
                nfa.skip(START, source);
            }
            for &(letter, next) in &state.steps {
                nfa.0[(END + next) as usize].steps.push((letter.converse(), source));
            }
        }
        nfa
    }

    /// `P* L S*`, where `P` has the words `w` with `wσ` in `L`, and `S` those with `σw` in `L`.
    pub fn looped(dfa: &[State], symbol: Sym) -> Nfa {
        let mut nfa = Nfa::empty();
        let before_last =
            |state: &State| next(state, symbol).is_some_and(|q| dfa[q as usize].accepting);
        let prefix = nfa.splice(dfa, START, before_last);
        let word = nfa.splice(dfa, END, |state| state.accepting);
        nfa.skip(START, prefix);
        nfa.skip(START, word);
        if let Some(after_first) = next(&dfa[0], symbol) {
            nfa.skip(END, word + after_first);
        }
        nfa
    }

    /// Puts the language that `inner` has for a letter in its place. `None` past `limit` states.
    pub fn substituted<'a>(
        dfa: &[State],
        inner: impl Fn(Sym) -> Option<&'a Automaton>,
        limit: usize,
    ) -> Option<Nfa> {
        let (mut nfa, mut entries) = (Nfa(dfa.to_vec()), FxHashMap::default());
        for (state, source) in dfa.iter().zip(0..) {
            nfa.0[source as usize].steps.retain(|step| inner(step.0).is_none());
            for &(letter, target) in &state.steps {
                let Some(part) = inner(letter) else { continue };
                let copy = || nfa.splice(part, target, |state| state.accepting);
                let entry = *entries.entry((letter, target)).or_insert_with(copy);
                nfa.skip(source, entry);
                if nfa.0.len() > limit {
                    return None;
                }
            }
        }
        Some(nfa)
    }

    /// The minimal automaton of the words whose letters are all `allowed`: deterministic, with steps
    /// in order, and numbered so that equal languages are equal. `None` if it takes more than `limit`
    /// units of work.
    pub fn minimal(&self, allowed: impl Fn(Sym) -> bool, limit: usize) -> Option<Automaton> {
        let mut marks = vec![0; self.0.len()];
        let mut subsets = IndexSet::<Vec<u32>, FxBuildHasher>::default();
        subsets.insert(self.closure(vec![START], &mut marks, 1));
        // Many letters lead to the same states, whose closure is then looked up.
        let mut known = FxHashMap::<Vec<u32>, u32>::default();
        let (mut dfa, mut moves, mut work) = (Automaton::new(), Vec::new(), 0);
        while let Some(subset) = subsets.get_index(dfa.len()) {
            let members = || subset.iter().map(|&q| &self.0[q as usize]);
            let mut state = State { accepting: members().any(|m| m.accepting), ..State::default() };
            moves.clear();
            moves.extend(members().flat_map(|m| &m.steps).filter(|step| allowed(step.0)));
            work += moves.len() + subset.len();
            moves.sort_unstable();
            moves.dedup();
            for group in moves.chunk_by(|x: &(Sym, u32), y| x.0 == y.0) {
                let round = known.len() as u32 + 2;
                let targets = known.entry(group.iter().map(|step| step.1).collect());
                let target = targets.or_insert_with_key(|targets| {
                    let closed = self.closure(targets.clone(), &mut marks, round);
                    work += closed.len();
                    subsets.insert_full(closed).0 as u32
                });
                state.steps.push((group[0].0, *target));
            }
            if work > limit {
                return None;
            }
            dfa.push(state);
        }
        Some(minimize(&dfa))
    }

    /// What distinct `states` lead to on no letter, less the states that only lead on in that way.
    fn closure(&self, mut states: Vec<u32>, marks: &mut [u32], round: u32) -> Vec<u32> {
        states.iter().for_each(|&q| marks[q as usize] = round);
        let mut done = 0;
        while let Some(&q) = states.get(done) {
            let targets = self.0[q as usize].tests.iter().map(|test| test.1);
            states.extend(
                targets.filter(|&r| std::mem::replace(&mut marks[r as usize], round) != round),
            );
            done += 1;
        }
        states.retain(|&q| self.0[q as usize].accepting || !self.0[q as usize].steps.is_empty());
        states.sort_unstable();
        states
    }
}

/// Where a state of a minimal automaton goes on a letter.
pub fn next(state: &State, letter: Sym) -> Option<u32> {
    state.steps.binary_search_by_key(&letter, |step| step.0).ok().map(|at| state.steps[at].1)
}
