//! The circuits of choices, of enumerations and of types.
//!
//! `cpdl-verified` does not trust them: it builds the same gates by functions that are proved correct.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::value::{Coded, Constant, Domain, Enumeration};
use crate::system::Signal;
use crate::words::{self, Gates, Integer, Word};

/// A value of enumerations, as in [`Scalar::Listed`](super::value::Scalar::Listed).
pub type Entries = [(Signal, Coded)];

impl Gates {
    /// Both ends count.
    pub(super) fn between(&mut self, number: &Integer, low: i64, high: i64) -> Signal {
        if low == high {
            return self.equal_integers(number, &Integer::constant(low));
        }
        let is_below = self.less_integer(number, &Integer::constant(low));
        let is_above = self.less_integer(&Integer::constant(high), number);
        self.and(!is_below, !is_above)
    }

    /// Whether the bits spell a value of the type.
    pub(super) fn is_in(&mut self, bits: &[Signal], domain: &Domain) -> Signal {
        let last = domain.last_code().map(|last| words::constant(last.into(), bits.len()));
        last.map_or(Signal::TRUE, |last| !self.less(&last, bits, false))
    }

    /// Where the bits spell a position.
    fn is_at(&mut self, bits: &[Signal], position: usize) -> Signal {
        let matching = bits.iter().enumerate().rev();
        self.all(matching.map(|(own, bit)| bit.negated_if(position >> own & 1 == 0)))
    }

    /// Each constant that a value may be, with the signal that is true where it is. One may come twice.
    pub(super) fn cases(&mut self, entries: &Entries) -> Vec<(Constant, Signal)> {
        let mut cases = Vec::new();
        for (guard, Coded { constants, bits }) in entries {
            for (position, &constant) in constants.iter().enumerate() {
                let is_meant = self.is_at(bits, position);
                cases.push((constant, self.and(*guard, is_meant)));
            }
        }
        cases
    }

    /// The word whose signal is true, or zeros if none is. No two are true at once.
    pub(super) fn select_word(&mut self, words: Vec<(Signal, Word)>, width: usize) -> Word {
        let mut distinct = IndexMap::<_, _, FxBuildHasher>::default();
        for (guard, word) in words {
            let so_far = distinct.entry(word).or_insert(Signal::FALSE);
            *so_far = self.or(*so_far, guard);
        }
        distinct.into_iter().fold(words::constant(0, width), |selected, (word, guard)| {
            self.bitwise(&selected, &word, |gates, so_far, bit| {
                let own = gates.and(guard, bit);
                gates.or(so_far, own)
            })
        })
    }

    /// The number whose signal is true. In each state exactly one is.
    pub(super) fn select_integer(&mut self, mut numbers: Vec<(Signal, Integer)>) -> Integer {
        numbers.retain(|(guard, _)| *guard != Signal::FALSE);
        let low = numbers.iter().map(|(_, number)| number.low).min().unwrap_or(0);
        let high = numbers.iter().map(|(_, number)| number.high).max().unwrap_or(0);
        let width = words::width_for(high.abs_diff(low).into());
        let aligned =
            numbers.iter().map(|(guard, number)| (*guard, self.above(number, low.into(), width)));
        let aligned = aligned.collect();
        Integer { low, high, bits: self.select_word(aligned, width) }
    }

    /// The same for values of enumerations.
    pub(super) fn select_listed(
        &mut self,
        values: Vec<(Signal, Vec<(Signal, Coded)>)>,
    ) -> Vec<(Signal, Coded)> {
        let mut groups = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for (guard, entries) in values {
            for (inner, Coded { constants, bits }) in entries {
                self.spend(constants.len() / 8);
                groups.entry(constants).or_default().push((self.and(guard, inner), bits));
            }
        }
        let entries = groups.into_iter().map(|(constants, mut words)| {
            let (guard, width) = (self.any(words.iter().map(|own| own.0)), words[0].1.len());
            let bits =
                if words.len() == 1 { words.remove(0).1 } else { self.select_word(words, width) };
            (guard, Coded { constants, bits })
        });
        entries.collect()
    }

    pub(super) fn equal_listed(&mut self, entries: &Entries, others: &Entries) -> Signal {
        let mut same = Signal::FALSE;
        self.spend(entries.len() * others.len());
        for (guard, coded) in entries {
            for (other_guard, other) in others {
                let is_equal = self.equal_coded(coded, other);
                let here = self.all([is_equal, *guard, *other_guard]);
                same = self.or(same, here);
            }
        }
        same
    }

    pub(super) fn is_number(&mut self, entries: &Entries, number: &Integer) -> Signal {
        let mut same = Signal::FALSE;
        for (guard, coded) in entries {
            let is_equal = self.any_of(coded, |gates, constant| match constant {
                Constant::Number(own) => gates.between(number, own, own),
                Constant::Symbol(_) => Signal::FALSE,
            });
            let here = self.and(*guard, is_equal);
            same = self.or(same, here);
        }
        same
    }

    fn equal_coded(&mut self, one: &Coded, other: &Coded) -> Signal {
        if one.constants == other.constants {
            return self.equal(&one.bits, &other.bits);
        }
        let (short, long) =
            if one.constants.len() < other.constants.len() { (one, other) } else { (other, one) };
        self.any_of(short, |gates, constant| match long.constants.binary_search(&constant) {
            Ok(position) => {
                gates.equal(&long.bits, &words::constant(position as i128, long.bits.len()))
            }
            Err(_) => Signal::FALSE,
        })
    }

    /// Where a value is a constant whose test is true.
    fn any_of(
        &mut self,
        coded: &Coded,
        mut test: impl FnMut(&mut Gates, Constant) -> Signal,
    ) -> Signal {
        let mut any = Signal::FALSE;
        for (position, &constant) in coded.constants.iter().enumerate() {
            let passes = test(self, constant);
            if self.spend(1) && passes != Signal::FALSE {
                let is_meant = self.is_at(&coded.bits, position);
                let here = self.and(passes, is_meant);
                any = self.or(any, here);
            }
        }
        any
    }

    /// The bits of a number in a range, and where it is in that range. Elsewhere they are all false.
    pub(super) fn in_range(&mut self, number: &Integer, low: i64, high: i64) -> (Word, Signal) {
        let width = Domain::Range(low, high).width();
        let (bits, fits) = (self.above(number, low.into(), width), self.between(number, low, high));
        (self.select_word(vec![(fits, bits)], width), fits)
    }

    /// The same for a value of enumerations in another enumeration.
    pub(super) fn listed_among(&mut self, entries: &Entries, all: &Enumeration) -> (Word, Signal) {
        let width = words::width_for(all.len() as u128 - 1);
        let (mut words, mut is_outside) = (Vec::new(), Signal::FALSE);
        for entry @ (guard, coded) in entries {
            if coded.constants == *all {
                words.push((*guard, coded.bits.clone()));
                continue;
            }
            for (constant, is_it) in self.cases(std::slice::from_ref(entry)) {
                match all.binary_search(&constant) {
                    Ok(position) => words.push((is_it, words::constant(position as i128, width))),
                    Err(_) => is_outside = self.or(is_outside, is_it),
                }
            }
        }
        (self.select_word(words, width), !is_outside)
    }

    /// The same for a number in an enumeration.
    pub(super) fn number_among(&mut self, number: &Integer, all: &Enumeration) -> (Word, Signal) {
        let width = words::width_for(all.len() as u128 - 1);
        let words = all.iter().zip(0..).filter_map(|(constant, position)| match *constant {
            Constant::Number(own) => {
                Some((self.between(number, own, own), words::constant(position, width)))
            }
            Constant::Symbol(_) => None,
        });
        let words: Vec<_> = words.collect();
        let fits = self.any(words.iter().map(|own| own.0));
        (self.select_word(words, width), fits)
    }
}
