//! The steps of a proof, in order.

use std::io;

use super::spool::Spool;
use super::step::{Packed, Step, StepId};

#[derive(Debug)]
pub struct Log {
    spool: Spool,
    steps: u32,
}

impl Log {
    /// Past `words_in_memory`, the older steps move to a temporary file.
    pub fn new(words_in_memory: usize) -> Log {
        Log { spool: Spool::new(words_in_memory), steps: 0 }
    }

    pub fn empty_like(&self) -> Log {
        Log::new(self.spool.words_in_memory)
    }

    pub fn len(&self) -> usize {
        self.steps as usize
    }

    /// How many times steps have moved to the file.
    pub fn spills(&self) -> usize {
        self.spool.chunk_count() - 1
    }

    #[inline]
    pub fn push(&mut self, step: Step) -> StepId {
        step.pack(self.spool.entry());
        self.steps += 1;
        StepId(self.steps - 1)
    }

    /// Visits the steps from first to last.
    pub(super) fn forwards<E: From<io::Error>>(
        &self,
        mut visit: impl FnMut(StepId, Packed) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut buffer, mut id) = (Vec::new(), 0);
        for index in 0..self.spool.chunk_count() {
            let mut words = self.spool.chunk(index, &mut buffer)?;
            while !words.is_empty() {
                let (step, rest) = Packed::split(words);
                visit(StepId(id), step)?;
                (words, id) = (rest, id + 1);
            }
        }
        Ok(())
    }

    /// Visits the steps from last to first.
    pub(super) fn backwards(&self, mut visit: impl FnMut(StepId, Packed)) -> io::Result<()> {
        let (mut buffer, mut starts, mut id) = (Vec::new(), Vec::new(), self.steps);
        for index in (0..self.spool.chunk_count()).rev() {
            let words = self.spool.chunk(index, &mut buffer)?;
            let mut rest = words;
            while !rest.is_empty() {
                starts.push(words.len() - rest.len());
                rest = Packed::split(rest).1;
            }
            while let Some(start) = starts.pop() {
                id -= 1;
                visit(StepId(id), Packed::split(&words[start..]).0);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::normal::Lit;
    use crate::proof::step::{Room, Why};

    #[test]
    fn steps_come_back_from_the_file_in_both_orders() {
        let why = |n: u32| Why::Modal { premise: StepId(n + 1), diamond: Lit(3 * n) };
        let clause = |n: u32| (0..n % 7).map(Lit).collect::<Vec<_>>();
        let mut log = Log::new(64);
        for n in 0..200 {
            log.push(Step { stamp: Some(n), clause: &clause(n), why: why(n) });
        }
        assert!(log.spills() > 10);
        let (mut seen, mut room) = (Vec::new(), Room::default());
        let mut look = |StepId(n), packed: Packed| {
            let expected = Step { stamp: Some(n), clause: &clause(n), why: why(n) };
            assert_eq!(packed.unpack(&mut room, |premise| premise), expected);
            seen.push(n);
        };
        let forwards = log.forwards(|id, packed| {
            look(id, packed);
            io::Result::Ok(())
        });
        forwards.and_then(|()| log.backwards(look)).unwrap();
        assert!(seen.into_iter().eq((0..200).chain((0..200).rev())));
    }
}
