//! Builds the gates of a system, within limits.

use super::Word;
use crate::system::{Signal, System};
use crate::{ReadError, ReadErrorKind, Stop};

/// The most bits of one word.
pub const MAX_WIDTH: usize = 1 << 16;
const MAX_SIGNALS: usize = 1 << 24;
/// Constants fold and equal gates are shared, so the signals alone would not bound the time.
const MAX_OPERATIONS: usize = 1 << 27;

/// A system under construction. Past a limit its methods do no more work and give meaningless bits
/// of the right number, and [`Gates::check`] fails from then on.
#[derive(Default)]
pub struct Gates {
    pub system: System,
    operations: usize,
    is_full: bool,
}

impl Gates {
    /// Fails past a limit, and once `stop` says so.
    pub fn check(&self, stop: &Stop) -> Result<(), ReadError> {
        if self.is_full {
            let message = format!(
                "as a circuit this is past the limit of {MAX_SIGNALS} signals, or of \
                 {MAX_OPERATIONS} operations on bits"
            );
            return Err(ReadError::new(ReadErrorKind::TooLarge, message));
        }
        Ok(stop.poll()?)
    }

    /// Counts work, and tells whether it is within the limits.
    pub fn spend(&mut self, operations: usize) -> bool {
        self.operations = self.operations.saturating_add(operations);
        self.is_full |= self.operations > MAX_OPERATIONS || self.system.nodes().len() > MAX_SIGNALS;
        !self.is_full
    }

    /// Whether one operator may go on to make about this many gates. Asking first makes a refusal quick.
    pub fn has_room(&mut self, gates: usize) -> bool {
        self.is_full |= gates.saturating_add(self.system.nodes().len()) > MAX_SIGNALS;
        !self.is_full
    }

    pub fn inputs(&mut self, width: usize) -> Word {
        (0..width).map(|_| self.system.input()).collect()
    }

    pub fn and(&mut self, one: Signal, other: Signal) -> Signal {
        if self.spend(1) { self.system.and(one, other) } else { Signal::FALSE }
    }

    pub fn or(&mut self, one: Signal, other: Signal) -> Signal {
        !self.and(!one, !other)
    }

    pub fn xor(&mut self, one: Signal, other: Signal) -> Signal {
        self.choose(one.min(other), !one.max(other), one.max(other))
    }

    pub fn xnor(&mut self, one: Signal, other: Signal) -> Signal {
        !self.xor(one, other)
    }

    pub fn implies(&mut self, one: Signal, other: Signal) -> Signal {
        self.or(!one, other)
    }

    pub fn choose(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        match (then, otherwise) {
            (Signal::TRUE, _) => self.or(condition, otherwise),
            (_, Signal::TRUE) => self.or(!condition, then),
            _ if self.spend(1) => self.system.choose(condition, then, otherwise),
            _ => Signal::FALSE,
        }
    }

    pub fn all(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        signals.into_iter().fold(Signal::TRUE, |all, signal| self.and(all, signal))
    }

    pub fn any(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        !self.all(signals.into_iter().map(|signal| !signal))
    }

    pub fn bitwise(
        &mut self,
        one: &[Signal],
        other: &[Signal],
        mut gate: impl FnMut(&mut Gates, Signal, Signal) -> Signal,
    ) -> Word {
        debug_assert_eq!(one.len(), other.len());
        one.iter().zip(other).map(|(&one, &other)| gate(self, one, other)).collect()
    }

    pub fn choose_word(
        &mut self,
        condition: Signal,
        then: &[Signal],
        otherwise: &[Signal],
    ) -> Word {
        self.bitwise(then, otherwise, |gates, one, other| gates.choose(condition, one, other))
    }
}
