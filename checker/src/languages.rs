//! Operations on automata that start in state 0. A test that is `true` is a move on no letter.

use cpdl_formats::certificate::State;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::automata::Fuel;
use crate::error::Fault;
use crate::terms::{Symbol, TRUE};

/// Stands for the empty word in a list of letters. It is its own converse.
pub const STAY: Symbol = 0;

/// An automaton for the one word `letter`.
pub fn letter(letter: Symbol) -> Vec<State> {
    let start = State { steps: vec![(letter, 1)], ..State::default() };
    vec![start, State { accepting: true, ..State::default() }]
}

/// Each word backwards, with the converse of each letter. Each state's steps are in order.
pub fn mirror(language: &[State]) -> Vec<State> {
    let mut states = vec![State::default(); language.len() + 1];
    states[1].accepting = true;
    for (state, p) in language.iter().zip(1..) {
        states[0].tests.extend(state.accepting.then_some((TRUE, p)));
        state.tests.iter().for_each(|&(test, q)| states[q as usize + 1].tests.push((test, p)));
        state.steps.iter().for_each(|&(s, q)| states[q as usize + 1].steps.push((-s, p)));
    }
    states.iter_mut().for_each(|state| state.steps.sort_unstable());
    states
}

/// Appends a copy of `part` that moves on to `exit` from the states that `ends`; returns its state 0.
pub fn embed(
    into: &mut Vec<State>,
    part: &[State],
    exit: u32,
    ends: impl Fn(&State) -> bool,
) -> u32 {
    let first = into.len() as u32;
    let shifted =
        |moves: &[(i32, u32)]| moves.iter().map(|&(x, q)| (x, first + q)).collect::<Vec<_>>();
    for state in part {
        let mut tests = shifted(&state.tests);
        tests.extend(ends(state).then_some((TRUE, exit)));
        into.push(State { accepting: false, tests, steps: shifted(&state.steps) });
    }
    first
}

/// `P* L S*`, where `Pσ` and `σS` are in `L`.
pub fn looped(language: &[State], symbol: Symbol) -> Vec<State> {
    let mut states = vec![State::default(), State { accepting: true, ..State::default() }];
    let ends_prefix = |state: &State| {
        state.steps.iter().any(|&(s, q)| s == symbol && language[q as usize].accepting)
    };
    let prefix = embed(&mut states, language, 0, ends_prefix);
    let word = embed(&mut states, language, 1, |state| state.accepting);
    states[0].tests = vec![(TRUE, prefix), (TRUE, word)];
    // A suffix runs through the same states as the word does after a first σ.
    let after_symbol = language[0].steps.iter().filter(|&&(s, _)| s == symbol);
    states[1].tests = after_symbol.map(|&(_, q)| (TRUE, word + q)).collect();
    states
}

/// Puts each letter's language in its place, or beside it if `keep_letters`.
pub fn substitute<'a>(
    outer: &[State],
    inner: impl Fn(Symbol) -> Option<&'a [State]>,
    keep_letters: bool,
) -> Result<Vec<State>, Fault> {
    let targets: FxHashSet<_> = outer.iter().flat_map(|state| &state.steps).collect();
    let (mut states, mut copies) = (outer.to_vec(), FxHashMap::default());
    let mut fuel = Fuel::default();
    targets.iter().filter_map(|step| inner(step.0)).try_for_each(|part| fuel.copy(part))?;
    for (p, state) in outer.iter().enumerate() {
        states[p].steps.retain(|&(symbol, _)| keep_letters || inner(symbol).is_none());
        for &(symbol, q) in &state.steps {
            let Some(part) = inner(symbol) else { continue };
            let copy = || embed(&mut states, part, q, |state| state.accepting);
            let start = *copies.entry((symbol, q)).or_insert_with(copy);
            states[p].tests.push((TRUE, start));
        }
    }
    Ok(states)
}

/// The given states and all that they lead to on no letter, in order.
pub fn closure(language: &[State], start: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut seen = FxHashSet::default();
    let mut states: Vec<u32> = start.filter(|&q| seen.insert(q)).collect();
    let mut next = 0;
    while let Some(&p) = states.get(next) {
        states.extend(language[p as usize].tests.iter().map(|t| t.1).filter(|&q| seen.insert(q)));
        next += 1;
    }
    states.sort_unstable();
    states
}

/// The words of a language that have at most one letter.
pub struct ShortWords {
    /// In order, with [`STAY`] for the empty word.
    pub letters: Vec<Symbol>,
    /// Whether no run takes two steps, so that there is no other word.
    pub are_all: bool,
}

/// The short words of a language, over the letters that are `in_use`.
pub fn short_words(language: &[State], in_use: impl Fn(Symbol) -> bool) -> ShortWords {
    let steps = |states: Vec<u32>| {
        let all = states.into_iter().flat_map(|q| &language[q as usize].steps);
        all.filter(|step| in_use(step.0)).copied().collect::<Vec<_>>()
    };
    let first = steps(closure(language, [0].into_iter()));
    let are_all = steps(closure(language, first.iter().map(|step| step.1))).is_empty();
    // These states accept the empty word. In the mirror, state `q` has become `q + 1`.
    let last = closure(&mirror(language), [0].into_iter());
    let words = first
        .into_iter()
        .chain([(STAY, 0)])
        .filter(|step| last.binary_search(&(step.1 + 1)).is_ok());
    let mut letters: Vec<Symbol> = words.map(|step| step.0).collect();
    letters.sort_unstable();
    letters.dedup();
    ShortWords { letters, are_all }
}

/// Is every word of `small`, over the letters that are `in_use`, a word of `large`?
///
/// Follows `small` with the set of states that `large` can be in.
pub fn is_included(
    small: &[State],
    large: &[State],
    in_use: impl Fn(Symbol) -> bool,
) -> Result<bool, Fault> {
    let mut subsets = IndexSet::<Vec<u32>, FxBuildHasher>::default();
    subsets.insert(closure(large, [0].into_iter()));
    let (mut successors, mut fuel) = (FxHashMap::default(), Fuel::default());
    let (mut seen, mut pending) = (FxHashSet::default(), vec![(0, 0)]);
    while let Some((p, subset)) = pending.pop() {
        let (state, before) = (&small[p as usize], seen.len());
        if state.accepting && !subsets[subset].iter().any(|&q| large[q as usize].accepting) {
            return Ok(false);
        }
        let mut moves = Vec::new();
        let silent = state.tests.iter().map(|&(_, q)| (q, subset));
        pending.extend(silent.filter(|&pair| seen.insert(pair)));
        for &(symbol, q) in state.steps.iter().filter(|step| in_use(step.0)) {
            let next = match successors.get(&(subset, symbol)) {
                Some(&next) => next,
                None => {
                    if moves.is_empty() {
                        moves
                            .extend(subsets[subset].iter().flat_map(|&r| &large[r as usize].steps));
                        moves.sort_unstable();
                    }
                    let from = &moves[moves.partition_point(|&(s, _)| s < symbol)..];
                    let targets =
                        closure(large, from.iter().take_while(|m| m.0 == symbol).map(|m| m.1));
                    let size = targets.len();
                    let (next, new) = subsets.insert_full(targets);
                    fuel.burn(4 + if new { 16 + size } else { size / 64 })?;
                    successors.insert((subset, symbol), next);
                    next
                }
            };
            pending.extend(seen.insert((q, next)).then_some((q, next)));
        }
        // Work that keeps nothing is charged too, at a low rate, so that it also has a bound.
        let work = state.tests.len() + state.steps.len() + moves.len() + subsets[subset].len();
        fuel.burn(4 * (seen.len() - before) + work / 64)?;
    }
    Ok(true)
}
