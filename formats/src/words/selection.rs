//! Operators that move bits by a variable amount: shifts, rotations and arrays.
//!
//! An array is one long word: its elements side by side, from index 0 on.

use super::{Gates, Word};
use crate::system::Signal;

impl Gates {
    /// Shifts towards the lowest bit, by an unsigned amount of any width.
    pub fn shift_right(&mut self, word: &[Signal], amount: &[Signal], fill: Signal) -> Word {
        let (mut word, mut distance, mut is_beyond) = (word.to_vec(), 1, Signal::FALSE);
        for &bit in amount {
            if distance >= word.len() {
                is_beyond = self.or(is_beyond, bit);
                continue;
            }
            let shifted = [&word[distance..], &vec![fill; distance]].concat();
            word = self.choose_word(bit, &shifted, &word);
            distance *= 2;
        }
        self.choose_word(is_beyond, &vec![fill; word.len()], &word)
    }

    pub fn shift_left(&mut self, word: &[Signal], amount: &[Signal]) -> Word {
        reversed(&self.shift_right(&reversed(word), amount, Signal::FALSE))
    }

    /// Rotates towards the lowest bit, by the amount modulo the width.
    pub fn rotate_right(&mut self, word: &[Signal], amount: &[Signal]) -> Word {
        let (mut word, mut distance) = (word.to_vec(), 1 % word.len());
        for &bit in amount {
            if distance == 0 || !self.spend(0) {
                break;
            }
            word = self.choose_word(bit, &[&word[distance..], &word[..distance]].concat(), &word);
            distance = 2 * distance % word.len();
        }
        word
    }

    pub fn rotate_left(&mut self, word: &[Signal], amount: &[Signal]) -> Word {
        reversed(&self.rotate_right(&reversed(word), amount))
    }

    /// The element at an index.
    pub fn read(&mut self, array: &[Signal], index: &[Signal]) -> Word {
        let mut rest = array.to_vec();
        for &bit in index.iter().rev() {
            let (low, high) = rest.split_at(rest.len() / 2);
            rest = self.choose_word(bit, high, low);
        }
        rest
    }

    /// The array with another element at an index.
    pub fn write(&mut self, array: &[Signal], index: &[Signal], element: &[Signal]) -> Word {
        let mut is_meant = vec![Signal::TRUE];
        for &bit in index.iter().rev() {
            let halves = is_meant.iter().flat_map(|&above| [(above, !bit), (above, bit)]);
            is_meant = halves.map(|(above, bit)| self.and(above, bit)).collect();
        }
        let elements = is_meant.into_iter().zip(array.chunks(element.len()));
        elements.flat_map(|(is_meant, old)| self.choose_word(is_meant, element, old)).collect()
    }
}

fn reversed(word: &[Signal]) -> Word {
    word.iter().rev().copied().collect()
}
