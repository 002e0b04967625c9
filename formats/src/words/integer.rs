//! Integers with exact arithmetic. Each knows bounds on its value, and has just the bits for them.
//!
//! An operator works out the bounds of its result, and then computes modulo a power of two that
//! exceeds their distance. It gives `None` if a bound does not fit in 64 bits.

use super::{Gates, Word, constant, resized, width_for};
use crate::system::Signal;

/// The number `low + bits`, which is at most `high`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Integer {
    pub low: i64,
    pub high: i64,
    pub bits: Word,
}

fn width_between(low: i64, high: i64) -> usize {
    width_for(high.abs_diff(low).into())
}

impl Integer {
    pub fn constant(value: i64) -> Integer {
        Integer { low: value, high: value, bits: Word::new() }
    }

    /// 1 where the signal is true, and elsewhere 0.
    pub fn of_bit(bit: Signal) -> Integer {
        Integer { low: 0, high: 1, bits: vec![bit] }.tightened()
    }

    /// The number that a word spells.
    pub fn of_word(word: &[Signal], is_signed: bool) -> Option<Integer> {
        let (mut bits, is_signed) =
            (word.to_vec(), is_signed && super::sign(word) != Signal::FALSE);
        while !is_signed && bits.last() == Some(&Signal::FALSE) {
            bits.pop();
        }
        let count = 1_i128 << (bits.len() <= 64).then_some(bits.len())?;
        let low = if is_signed { -count / 2 } else { 0 };
        if let Some(top) = bits.last_mut() {
            *top = top.negated_if(is_signed);
        }
        let (low, high) = (low.try_into().ok()?, (low + count - 1).try_into().ok()?);
        Some(Integer { low, high, bits }.tightened())
    }

    pub fn as_constant(&self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    /// With bits that are all constant, the bounds meet.
    fn tightened(self) -> Integer {
        let digit = |value: u64, bit: &Signal| {
            (bit.node() == 0).then(|| 2 * value + u64::from(bit.is_negated()))
        };
        let above = self.bits.iter().rev().try_fold(0, digit);
        above.map_or(self.clone(), |above| Integer::constant(self.low.wrapping_add_unsigned(above)))
    }

    fn bounds(&self) -> [i128; 2] {
        [self.low.into(), self.high.into()]
    }
}

impl Gates {
    /// The number minus `base`, modulo two to the width.
    pub fn above(&mut self, number: &Integer, base: i128, width: usize) -> Word {
        let offset = constant(i128::from(number.low) - base, width);
        self.add(&resized(&number.bits, width, false), &offset)
    }

    /// The integer within these bounds that is `base` more than what `word` gives for a width.
    fn bounded(
        &mut self,
        [low, high]: [i128; 2],
        base: i128,
        word: impl FnOnce(&mut Gates, usize) -> Word,
    ) -> Option<Integer> {
        let (low, high) = (i64::try_from(low).ok()?, i64::try_from(high).ok()?);
        let width = width_between(low, high);
        let word = word(self, width);
        let bits = self.add(&word, &constant(base - i128::from(low), width));
        Some(Integer { low, high, bits }.tightened())
    }

    pub fn sum(&mut self, one: &Integer, other: &Integer) -> Option<Integer> {
        let ([a, b], [c, d]) = (one.bounds(), other.bounds());
        self.bounded([a + c, b + d], a + c, |gates, width| {
            gates.add(&resized(&one.bits, width, false), &resized(&other.bits, width, false))
        })
    }

    pub fn difference(&mut self, one: &Integer, other: &Integer) -> Option<Integer> {
        let ([a, b], [c, d]) = (one.bounds(), other.bounds());
        self.bounded([a - d, b - c], a - c, |gates, width| {
            gates.subtract(&resized(&one.bits, width, false), &resized(&other.bits, width, false))
        })
    }

    pub fn product(&mut self, one: &Integer, other: &Integer) -> Option<Integer> {
        let ([a, b], [c, d]) = (one.bounds(), other.bounds());
        let mut corners = [a * c, a * d, b * c, b * d];
        corners.sort_unstable();
        self.bounded([corners[0], corners[3]], 0, |gates, width| {
            let [one, other] = [one, other].map(|number| gates.above(number, 0, width));
            gates.multiply(&one, &other)
        })
    }

    /// The quotient and the remainder as in C. A zero divisor counts as 1.
    pub fn division(&mut self, dividend: &Integer, divisor: &Integer) -> Option<[Integer; 2]> {
        let is_zero = self.equal_integers(divisor, &Integer::constant(0));
        let divisor = &self.choose_integer(is_zero, &Integer::constant(1), divisor);
        let ([a, b], [c, d]) = (dividend.bounds(), divisor.bounds());
        let is_signed = a < 0 || c < 0;
        let (largest, largest_divisor) = (a.abs().max(b.abs()), c.abs().max(d.abs()));
        let width = width_for(largest.max(largest_divisor) as u128) + usize::from(is_signed);
        let [top, bottom] = [dividend, divisor].map(|number| self.above(number, 0, width));
        let [quotient, remainder] = self.divide(&top, &bottom, is_signed);
        let quotients = match c < 0 {
            true => [-largest, largest],
            false => [a.min(0) / c.max(1), b.max(0) / c.max(1)],
        };
        let remainders = [a.clamp(1 - largest_divisor, 0), b.clamp(0, largest_divisor - 1)];
        Some([
            self.bounded(quotients, 0, |_, width| resized(&quotient, width, is_signed))?,
            self.bounded(remainders, 0, |_, width| resized(&remainder, width, is_signed))?,
        ])
    }

    /// Both numbers as words of one width, above the lower of their bounds.
    fn aligned(&mut self, one: &Integer, other: &Integer) -> [Word; 2] {
        let low = one.low.min(other.low);
        let width = width_between(low, one.high.max(other.high));
        [one, other].map(|number| self.above(number, low.into(), width))
    }

    pub fn choose_integer(
        &mut self,
        condition: Signal,
        then: &Integer,
        otherwise: &Integer,
    ) -> Integer {
        match condition {
            Signal::TRUE => then.clone(),
            Signal::FALSE => otherwise.clone(),
            _ => {
                let [one, other] = self.aligned(then, otherwise);
                let bits = self.choose_word(condition, &one, &other);
                Integer {
                    low: then.low.min(otherwise.low),
                    high: then.high.max(otherwise.high),
                    bits,
                }
            }
        }
    }

    pub fn equal_integers(&mut self, one: &Integer, other: &Integer) -> Signal {
        if one.high < other.low || other.high < one.low {
            return Signal::FALSE;
        }
        let [one, other] = self.aligned(one, other);
        self.equal(&one, &other)
    }

    pub fn less_integer(&mut self, one: &Integer, other: &Integer) -> Signal {
        if one.high < other.low || other.high <= one.low {
            return Signal::from(one.high < other.low);
        }
        let [one, other] = self.aligned(one, other);
        self.less(&one, &other, false)
    }
}
