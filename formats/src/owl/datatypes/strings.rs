//! Sorts all strings into classes by the patterns that they match, and counts each class.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::ClassUnicode;

use super::line::{MANY, Size};
use super::pattern::{Pattern, Piece, characters};
use super::powers::{self, Row};

/// The bytes that each stage of building the automaton may take.
const MAX_AUTOMATON_BYTES: usize = 16 << 20;
/// The transitions that counting may follow.
const MAX_COUNTING_STEPS: usize = 200_000_000;

/// A range of lengths whose counts still change after this many is crossed by squaring.
const LEAP_AFTER: u64 = 256;

const TOO_LARGE: &str = "the patterns need too large an automaton";

/// A complete deterministic automaton for all the patterns at once. It starts in state 0.
pub(super) struct Classes {
    /// The letters: sets of characters that no pattern tells apart.
    letters: Vec<ClassUnicode>,
    /// For each state, its class and its successor by each letter.
    states: Vec<(usize, Vec<usize>)>,
    /// For each class, the patterns that its strings match, in order.
    matched: Vec<Vec<usize>>,
}

impl Classes {
    pub(super) fn new(patterns: &[&Pattern]) -> Result<Self, String> {
        let letters = letters(patterns).ok_or(TOO_LARGE)?;
        let expressions: Vec<_> = patterns.iter().map(|all| expression(all, &letters)).collect();
        let limit = Some(MAX_AUTOMATON_BYTES);
        let config = dense::Config::new().match_kind(MatchKind::All).accelerate(false);
        let config = config.start_kind(StartKind::Anchored);
        let dfa = dense::Builder::new()
            .configure(config.dfa_size_limit(limit).determinize_size_limit(limit))
            .syntax(syntax::Config::new().unicode(false).utf8(false))
            .thompson(thompson::Config::new().utf8(false).nfa_size_limit(limit))
            .build_many(&expressions)
            .map_err(|_| TOO_LARGE)?;
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes));
        let mut found = IndexSet::from([start.map_err(|_| TOO_LARGE)?]);
        let mut rows = Vec::new();
        while let Some(&state) = found.get_index(rows.len()) {
            let end = dfa.next_eoi_state(state);
            let count = if dfa.is_match_state(end) { dfa.match_len(end) } else { 0 };
            let mut own: Vec<_> =
                (0..count).map(|at| dfa.match_pattern(end, at).as_usize()).collect();
            own.sort_unstable();
            let next = |letter| found.insert_full(dfa.next_state(state, letter as u8)).0;
            rows.push((own, (0..letters.len()).map(next).collect()));
        }
        // In sorted order, the classes of one pattern tend to be neighbours.
        let matched = Vec::from_iter(BTreeSet::from_iter(rows.iter().map(|(own, _)| own.clone())));
        let class = |own: &Vec<usize>| matched.partition_point(|other| other < own);
        let states = rows.into_iter().map(|(own, next)| (class(&own), next)).collect();
        Ok(Classes { letters, states, matched })
    }

    pub(super) fn len(&self) -> usize {
        self.matched.len()
    }

    pub(super) fn matches(&self, class: usize, pattern: usize) -> bool {
        self.matched[class].binary_search(&pattern).is_ok()
    }

    pub(super) fn class_of(&self, text: &str) -> usize {
        if self.len() == 1 { 0 } else { self.states[self.run(0, text)].0 }
    }

    /// The state that a text leads to.
    pub(super) fn run(&self, state: usize, text: &str) -> usize {
        text.chars().fold(state, |state, character| {
            let letter = self.letters.iter().position(|letter| contains(letter, character));
            self.states[state].1[letter.expect("a value has only characters of XML")]
        })
    }

    /// Whether the strings that lead to the state match the first pattern.
    pub(super) fn accepts(&self, state: usize) -> bool {
        self.matches(self.states[state].0, 0)
    }

    /// A shortest string that matches the first pattern.
    pub(super) fn shortest_match(&self) -> Option<String> {
        // The states are numbered breadth first, so the first edge to each is on a shortest path.
        let mut entries = vec![None; self.states.len()];
        for (state, (_, targets)) in self.states.iter().enumerate() {
            for (&target, letter) in targets.iter().zip(&self.letters) {
                entries[target].get_or_insert((state, letter.ranges()[0].start()));
            }
        }
        let mut state = (0..self.states.len()).find(|&state| self.accepts(state))?;
        let mut backwards = Vec::new();
        while let Some((before, character)) = entries[state].filter(|_| state != 0) {
            backwards.push(character);
            state = before;
        }
        Some(backwards.into_iter().rev().collect())
    }

    /// For each of the ascending `lengths`, which start with 0, and each class: how many strings
    /// have that length or more, but less than the next.
    pub(super) fn count(&self, lengths: &[u64]) -> Result<Vec<Vec<Size>>, String> {
        let size = |letter: &ClassUnicode| letter.iter().map(|range| range.len() as Size).sum();
        let weights: Vec<Size> = self.letters.iter().map(size).collect();
        // How many strings of the current length lead to each state.
        let mut current = vec![0; self.states.len()];
        current[0] = 1;
        let (mut table, mut steps) = (Vec::new(), 0);
        for pair in lengths.windows(2) {
            let mut sizes = vec![0; self.len()];
            for length in pair[0]..pair[1] {
                if length - pair[0] == LEAP_AFTER
                    && self.leap(&mut current, pair[1] - length, &weights, &mut sizes)
                {
                    break;
                }
                steps += self.states.len() * weights.len();
                if steps > MAX_COUNTING_STEPS {
                    return Err("the patterns and lengths take too long to count".into());
                }
                let mut next = vec![0; current.len()];
                for (state, &strings) in current.iter().enumerate() {
                    self.extend(state, strings, &weights, &mut next);
                }
                let is_steady = next == current;
                self.add_up(&current, if is_steady { pair[1] - length } else { 1 }, &mut sizes);
                current = next;
                if is_steady {
                    break;
                }
            }
            table.push(sizes);
        }
        let mut sizes = vec![0; self.len()];
        self.add_up(&self.with_all_longer(current, &weights), 1, &mut sizes);
        table.push(sizes);
        Ok(table)
    }

    /// Makes the strings so many `lengths` longer, and adds those on the way to `sizes`, unless the
    /// automaton is too large for that.
    fn leap(
        &self,
        counts: &mut [Size],
        lengths: u64,
        weights: &[Size],
        sizes: &mut [Size],
    ) -> bool {
        let row =
            |targets: &[usize]| targets.iter().copied().zip(weights.iter().copied()).collect();
        let step = self.states.iter().map(|(_, targets)| row(targets)).collect();
        let classes = self.states.iter().map(|&(class, _)| vec![(class, 1)]).collect();
        let strings: Row = counts.iter().copied().enumerate().filter(|one| one.1 > 0).collect();
        let Some((strings, passed)) = powers::advance(step, classes, strings, lengths) else {
            return false;
        };
        counts.fill(0);
        strings.into_iter().for_each(|(state, count)| counts[state] = count);
        for (class, count) in passed {
            sizes[class] = sizes[class].saturating_add(count);
        }
        true
    }

    /// Adds to `counts` the strings that are one character longer than `strings` at `state`.
    fn extend(&self, state: usize, strings: Size, weights: &[Size], counts: &mut [Size]) {
        for (&target, &weight) in self.states[state].1.iter().zip(weights) {
            counts[target] = counts[target].saturating_add(strings.saturating_mul(weight));
        }
    }

    fn add_up(&self, counts: &[Size], times: u64, sizes: &mut [Size]) {
        for (&(class, _), &count) in self.states.iter().zip(counts) {
            sizes[class] = sizes[class].saturating_add(count.saturating_mul(times));
        }
    }

    /// Extends the strings in topological order. The states that are left lie on or after a cycle,
    /// and have infinitely many strings above any length.
    fn with_all_longer(&self, mut counts: Vec<Size>, weights: &[Size]) -> Vec<Size> {
        let mut waiting = vec![0usize; counts.len()];
        self.states.iter().flat_map(|(_, next)| next).for_each(|&target| waiting[target] += 1);
        let mut ready = Vec::from_iter((waiting[0] == 0).then_some(0));
        while let Some(state) = ready.pop() {
            self.extend(state, counts[state], weights, &mut counts);
            for &target in &self.states[state].1 {
                waiting[target] -= 1;
                ready.extend((waiting[target] == 0).then_some(target));
            }
        }
        counts
            .iter()
            .zip(waiting)
            .map(|(&count, left)| if left > 0 { MANY } else { count })
            .collect()
    }
}

fn contains(class: &ClassUnicode, character: char) -> bool {
    let at = class.ranges().partition_point(|range| range.end() < character);
    class.ranges().get(at).is_some_and(|range| range.start() <= character)
}

/// Splits the characters by every class of the patterns, unless that gives more letters than bytes.
fn letters(patterns: &[&Pattern]) -> Option<Vec<ClassUnicode>> {
    let mut letters = vec![characters()];
    for piece in patterns.iter().flat_map(|pattern| &pattern.pieces) {
        let Piece::OneOf(class) = piece else { continue };
        let split = |mut outside: ClassUnicode| {
            let mut inside = outside.clone();
            inside.intersect(class);
            outside.difference(class);
            [inside, outside]
        };
        letters = letters.into_iter().flat_map(split).collect();
        letters.retain(|letter| !letter.ranges().is_empty());
        if letters.len() > 256 {
            return None;
        }
    }
    Some(letters)
}

/// The pattern as an expression over bytes, each of which stands for a letter.
fn expression(pattern: &Pattern, letters: &[ClassUnicode]) -> String {
    let spell = |piece: &Piece| match piece {
        Piece::Operator(text) => text.clone(),
        Piece::OneOf(class) => {
            let inside = |&at: &usize| contains(class, letters[at].ranges()[0].start());
            let bytes: String =
                (0..letters.len()).filter(inside).map(|at| format!(r"\x{at:02X}")).collect();
            if bytes.is_empty() { r"[^\x00-\xFF]".into() } else { format!("[{bytes}]") }
        }
    };
    pattern.pieces.iter().map(spell).collect()
}
