//! The hints of one proof step. They are found backwards, and the checker needs them in trail order.

use crate::proof::StepId;

#[derive(Default)]
pub struct Hints {
    /// By place on the trail: the step that implies the literal there, if its bit is set.
    steps: Vec<StepId>,
    bits: Vec<u64>,
    /// The words of `bits` that are not zero. Sorting these is far cheaper than sorting the hints.
    used_words: Vec<u32>,
    ordered: Vec<StepId>,
}

impl Hints {
    /// Makes room for a trail of all the terms, and a conflict after it.
    pub fn grow(&mut self, terms: usize) {
        self.steps.resize(terms + 1, StepId(0));
        self.bits.resize(terms / 64 + 1, 0);
    }

    #[inline]
    pub fn add(&mut self, position: u32, step: StepId) {
        let word = &mut self.bits[position as usize / 64];
        if *word == 0 {
            self.used_words.push(position / 64);
        }
        *word |= 1 << (position % 64);
        self.steps[position as usize] = step;
    }

    /// The hints in order; none is left.
    pub fn take(&mut self) -> &[StepId] {
        self.ordered.clear();
        self.used_words.sort_unstable();
        for index in self.used_words.drain(..) {
            let mut word = std::mem::take(&mut self.bits[index as usize]);
            while word != 0 {
                self.ordered.push(self.steps[(64 * index + word.trailing_zeros()) as usize]);
                word &= word - 1;
            }
        }
        &self.ordered
    }
}
