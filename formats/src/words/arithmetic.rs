//! Comparison and arithmetic modulo a power of two, as SMT-LIB defines them.

use super::{Gates, Word, constant, not, resized, sign};
use crate::system::Signal;

/// About how many gates a multiplier or a divider has for each pair of bits.
const GATES_PER_CELL: usize = 8;

impl Gates {
    pub fn equal(&mut self, one: &[Signal], other: &[Signal]) -> Signal {
        let same = self.bitwise(one, other, Gates::xnor);
        self.all(same)
    }

    pub fn less(&mut self, one: &[Signal], other: &[Signal], is_signed: bool) -> Signal {
        let mut less = Signal::FALSE;
        for (position, (&a, &b)) in one.iter().zip(other).enumerate() {
            let is_sign = is_signed && position + 1 == one.len();
            less = self.majority(!a.negated_if(is_sign), b.negated_if(is_sign), less);
        }
        less
    }

    fn majority(&mut self, a: Signal, b: Signal, c: Signal) -> Signal {
        // A constant sorts first, where it folds to one gate.
        let mut sorted = [a, b, c];
        sorted.sort_unstable();
        let [a, b, c] = sorted;
        if a == Signal::TRUE {
            return self.or(b, c);
        }
        let (both, either) = (self.and(a, b), self.or(a, b));
        let carried = self.and(either, c);
        self.or(both, carried)
    }

    /// The sum, and the carry out of its highest bit.
    pub fn add_carrying(
        &mut self,
        one: &[Signal],
        other: &[Signal],
        mut carry: Signal,
    ) -> (Word, Signal) {
        let sum = self.bitwise(one, other, |gates, a, b| {
            let half = gates.xor(a, b);
            let sum = gates.xor(half, carry);
            carry = gates.majority(a, b, carry);
            sum
        });
        (sum, carry)
    }

    pub fn add(&mut self, one: &[Signal], other: &[Signal]) -> Word {
        self.add_carrying(one, other, Signal::FALSE).0
    }

    pub fn subtract(&mut self, one: &[Signal], other: &[Signal]) -> Word {
        self.add_carrying(one, &not(other), Signal::TRUE).0
    }

    /// Minus the word where the condition holds, and elsewhere the word.
    pub fn negate_if(&mut self, condition: Signal, word: &[Signal]) -> Word {
        let flipped: Word = word.iter().map(|&bit| self.xor(condition, bit)).collect();
        self.add_carrying(&flipped, &constant(0, word.len()), condition).0
    }

    pub fn multiply(&mut self, one: &[Signal], other: &[Signal]) -> Word {
        let rows = |word: &[Signal]| word.iter().filter(|&&bit| bit != Signal::FALSE).count();
        let (word, factor) = if rows(one) < rows(other) { (other, one) } else { (one, other) };
        let mut product = constant(0, word.len());
        if !self.has_room(rows(factor).saturating_mul(word.len() * GATES_PER_CELL / 2)) {
            return product;
        }
        for (shift, &bit) in factor.iter().enumerate().filter(|(_, bit)| **bit != Signal::FALSE) {
            let row: Word =
                word[..word.len() - shift].iter().map(|&own| self.and(own, bit)).collect();
            let sum = self.add(&product[shift..], &row);
            product[shift..].copy_from_slice(&sum);
        }
        product
    }

    /// The quotient, rounded towards zero, and the remainder, which has the sign of the dividend.
    /// A zero divisor leaves the dividend, and gives 1 for a negative one and else all ones.
    pub fn divide(
        &mut self,
        dividend: &[Signal],
        divisor: &[Signal],
        is_signed: bool,
    ) -> [Word; 2] {
        if !is_signed {
            return self.divide_unsigned(dividend, divisor);
        }
        let [top, bottom] = [dividend, divisor].map(|word| self.negate_if(sign(word), word));
        let [quotient, remainder] = self.divide_unsigned(&top, &bottom);
        let is_negative = self.xor(sign(dividend), sign(divisor));
        [self.negate_if(is_negative, &quotient), self.negate_if(sign(dividend), &remainder)]
    }

    /// Long division. After `n` rounds the remainder has at most `n` bits.
    fn divide_unsigned(&mut self, dividend: &[Signal], divisor: &[Signal]) -> [Word; 2] {
        let width = dividend.len();
        let (mut quotient, mut remainder) = (constant(0, width), Word::new());
        if !self.has_room(width.saturating_mul(width * GATES_PER_CELL / 2)) {
            return [quotient.clone(), quotient];
        }
        for position in (0..width).rev() {
            remainder.insert(0, dividend[position]);
            let (low, high) = divisor.split_at(remainder.len());
            let (difference, is_enough) = self.add_carrying(&remainder, &not(low), Signal::TRUE);
            let is_too_long = self.any(high.iter().rev().copied());
            quotient[position] = self.and(is_enough, !is_too_long);
            remainder = self.choose_word(quotient[position], &difference, &remainder);
        }
        [quotient, remainder]
    }

    /// The remainder that has the sign of the divisor.
    pub fn signed_modulo(&mut self, dividend: &[Signal], divisor: &[Signal]) -> Word {
        let [_, remainder] = self.divide(dividend, divisor, true);
        let signs_differ = self.xor(sign(dividend), sign(divisor));
        let is_inexact = self.any(remainder.iter().copied());
        let (must_move, moved) =
            (self.and(signs_differ, is_inexact), self.add(&remainder, divisor));
        self.choose_word(must_move, &moved, &remainder)
    }

    /// Whether an operator's true result does not fit the width. It needs at most `extra` more bits.
    pub fn overflows(
        &mut self,
        operands: [&[Signal]; 2],
        is_signed: bool,
        extra: usize,
        operator: impl FnOnce(&mut Gates, &[Signal], &[Signal]) -> Word,
    ) -> Signal {
        let width = operands[0].len();
        let [one, other] = operands.map(|word| resized(word, width + extra, is_signed));
        let exact = operator(self, &one, &other);
        !self.equal(&exact, &resized(&exact[..width], width + extra, is_signed))
    }
}
