//! From words to bits: the circuits of the operators that BTOR2 and SMV share.
//!
//! A word is a slice of signals, the lowest bit first. The two operands of an operator have the same
//! width unless it says otherwise.

mod arithmetic;
mod gates;
mod integer;
mod literal;
mod selection;

pub use gates::{Gates, MAX_WIDTH};
pub use integer::Integer;
pub use literal::from_digits;

use crate::system::{Signal, System};

/// The bits of a word.
pub type Word = Vec<Signal>;

/// The lowest bits of a number in two's complement.
pub fn constant(value: i128, width: usize) -> Word {
    (0..width).map(|bit| Signal::from(value >> bit.min(127) & 1 == 1)).collect()
}

/// Every bit negated.
pub fn not(word: &[Signal]) -> Word {
    word.iter().map(|&bit| !bit).collect()
}

/// The highest bit.
pub fn sign(word: &[Signal]) -> Signal {
    word.last().copied().unwrap_or(Signal::FALSE)
}

/// The word cut to a width, or filled up to it with its sign or with zeros.
pub fn resized(word: &[Signal], width: usize, is_signed: bool) -> Word {
    let fill = if is_signed { sign(word) } else { Signal::FALSE };
    word.iter().copied().chain(std::iter::repeat(fill)).take(width).collect()
}

/// The number of bits that the numbers from 0 to `most` need.
pub fn width_for(most: u128) -> usize {
    (u128::BITS - most.leading_zeros()) as usize
}

/// Names the nodes of a word: one bit as the word itself, and several each with its position.
pub fn name(system: &mut System, word: &[Signal], name: &str) {
    match word {
        [only] => system.name(*only, name),
        _ => word
            .iter()
            .enumerate()
            .for_each(|(at, &bit)| system.name(bit, &format!("{name}[{at}]"))),
    }
}
