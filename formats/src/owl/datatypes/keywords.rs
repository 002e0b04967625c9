//! Finds that patterns such as `.*heart.*` can be met and failed in every combination.
//!
//! One automaton for n of them has 2ⁿ states. Instead each gets a word, with a separator after it,
//! that takes its own automaton from a rejecting state to an accepting one, and leaves the others
//! where they are. The words of any set of patterns, and some padding, then match just that set.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::line::{Cut, Line};
use super::pattern::Pattern;
use super::restriction::Restriction;
use super::strings::Classes;
use super::value::Value;

/// This many pads to choose from, in as many places, give 2⁶⁴ strings.
const PADS: usize = 16;

pub(crate) struct Keywords {
    /// By the source of the pattern.
    automata: IndexMap<String, Classes>,
    /// The pairs of patterns of which the first has only matches of the second. No other
    /// combination is ruled out.
    pub implications: Vec<(usize, usize)>,
    /// The length of the shortest match of any.
    shortest: usize,
}

/// An automaton and its states after a separator, without a match and with one.
struct Switch<'a> {
    automaton: &'a Classes,
    off: usize,
    on: usize,
}

impl Switch<'_> {
    /// Whether the word turns it on, or `None` if the word leads to a third state.
    fn is_turned_by(&self, word: &str) -> Option<bool> {
        let [off, on] = [self.off, self.on].map(|state| self.automaton.run(state, word));
        (on == self.on && [self.off, self.on].contains(&off)).then_some(off == self.on)
    }
}

impl Keywords {
    /// `None` unless all patterns are such, and all lengths leave room for every combination.
    pub(crate) fn of(restrictions: &[&Restriction]) -> Option<Self> {
        let all = restrictions.iter().flat_map(|restriction| &restriction.patterns);
        let patterns: IndexMap<&str, &Pattern> = all.map(|one| (&*one.source, one)).collect();
        let automaton = |one: &&Pattern| Some((one.source.clone(), Classes::new(&[one]).ok()?));
        let automata: IndexMap<_, _> = patterns.values().map(automaton).collect::<Option<_>>()?;
        let words: Vec<_> =
            automata.values().map(Classes::shortest_match).collect::<Option<_>>()?;
        let lengths = words.iter().map(|word| word.chars().count());
        let shortest = lengths.clone().min()?;
        let needed = lengths.map(|length| length + 1).sum::<usize>() + 1;
        has_room(restrictions, shortest as u64, needed as u64).then_some(())?;
        let mut separators = " #q".chars();
        let implications = separators.find_map(|one| side_effects(&automata, &words, one))?;
        let is_implied = |&(first, second): &(usize, usize)| {
            Classes::new(&[patterns[first], patterns[second]]).is_ok_and(|both| {
                (0..both.len()).all(|class| !both.matches(class, 0) || both.matches(class, 1))
            })
        };
        implications.iter().all(is_implied).then_some(Keywords { automata, implications, shortest })
    }

    pub(crate) fn len(&self) -> usize {
        self.automata.len()
    }

    /// The restriction without its patterns, and their numbers.
    pub(crate) fn strip(&self, restriction: &Restriction) -> (Restriction, Vec<usize>) {
        let mut rest = restriction.clone();
        let patterns = std::mem::take(&mut rest.patterns);
        for stretch in rest.stretches.iter_mut().filter(|_| !patterns.is_empty()) {
            stretch.from = Cut::before(self.shortest).max(stretch.from.clone());
        }
        (rest, patterns.iter().filter_map(|one| self.automata.get_index_of(&one.source)).collect())
    }

    /// Whether the value matches each pattern. Nothing for a value without text.
    pub(crate) fn matched_by(&self, value: &Value) -> Vec<bool> {
        let (Value::Uri(text) | Value::String(text) | Value::Tagged(text, _)) = value else {
            return Vec::new();
        };
        self.automata.values().map(|automaton| automaton.accepts(automaton.run(0, text))).collect()
    }
}

/// Whether, between any two lengths that are told apart, the words and the pads fit.
fn has_room(restrictions: &[&Restriction], shortest: u64, needed: u64) -> bool {
    let stretches = restrictions.iter().flat_map(|restriction| &restriction.stretches);
    let cuts = stretches.filter(|one| one.line >= Line::Uris).flat_map(|one| [&one.from, &one.to]);
    let lengths = cuts.map(|cut| cut.next_length().max(shortest)).chain([shortest]);
    let lengths = Vec::from_iter(BTreeSet::from_iter(lengths));
    lengths.windows(2).all(|pair| pair[0].max(needed) + 2 * (PADS as u64 + 1) <= pair[1])
}

/// The pairs of patterns of which the first's word matches the second too.
fn side_effects(
    automata: &IndexMap<String, Classes>,
    words: &[String],
    separator: char,
) -> Option<Vec<(usize, usize)>> {
    let words: Vec<_> = words.iter().map(|word| format!("{word}{separator}")).collect();
    let mut switches = Vec::new();
    for (automaton, word) in automata.values().zip(&words) {
        let off = automaton.run(0, &separator.to_string());
        let on = automaton.run(off, word);
        (!automaton.accepts(off) && automaton.accepts(on)).then_some(())?;
        switches.push(Switch { automaton, off, on });
    }
    let is_idle = |pad: &String| switches.iter().all(|one| one.is_turned_by(pad) == Some(false));
    ('!'..='~').map(|pad| format!("{pad}{separator}")).filter(is_idle).nth(PADS - 1)?;
    let mut pairs = Vec::new();
    for (first, word) in words.iter().enumerate() {
        for (second, switch) in switches.iter().enumerate() {
            if switch.is_turned_by(word)? && first != second {
                pairs.push((first, second));
            }
        }
    }
    Some(pairs)
}
