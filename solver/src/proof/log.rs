//! The steps of a proof, packed into words.

use std::io;

use super::spool::Spool;

/// A step's position in its log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StepId(pub u32);

/// The rule of a step, and what its `extra` words are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Propositional,
    Assumption,
    /// The term, and perhaps a branch.
    Definition,
    /// The diamond.
    Modal,
    /// The term; then for each case its state, its invariant and the number of its premises.
    Induction,
    /// The target literal and the language.
    Inclusion,
}

const KINDS: [Kind; 6] = [
    Kind::Propositional,
    Kind::Assumption,
    Kind::Definition,
    Kind::Modal,
    Kind::Induction,
    Kind::Inclusion,
];

pub struct Entry<'a> {
    pub id: StepId,
    pub kind: Kind,
    pub stamp: Option<u32>,
    pub clause: &'a [u32],
    pub premises: &'a [u32],
    pub extra: &'a [u32],
}

impl<'a> Entry<'a> {
    /// The entry that `words` start with, and its length.
    fn read(id: u32, words: &'a [u32]) -> (Entry<'a>, usize) {
        let (clause, rest) = words[4..].split_at(words[2] as usize);
        let (premises, rest) = rest.split_at(words[3] as usize);
        let extra = &rest[..words[0] as usize >> 3];
        let (kind, stamp) = (KINDS[words[0] as usize & 7], words[1].checked_sub(1));
        let length = 4 + clause.len() + premises.len() + extra.len();
        (Entry { id: StepId(id), kind, stamp, clause, premises, extra }, length)
    }

    /// The positions in `extra` that hold literals.
    pub fn extra_literals(&self) -> impl Iterator<Item = usize> + use<> {
        let invariants = if self.kind == Kind::Induction { self.extra.len() } else { 0 };
        (0..self.extra.len().min(1)).chain((2..invariants).step_by(3))
    }
}

#[derive(Debug, Default)]
pub struct Log {
    spool: Spool,
    steps: u32,
}

impl Log {
    pub fn len(&self) -> usize {
        self.steps as usize
    }

    pub fn push(
        &mut self,
        kind: Kind,
        stamp: Option<u32>,
        clause: impl IntoIterator<Item = u32>,
        premises: impl IntoIterator<Item = u32>,
        extra: &[u32],
    ) -> StepId {
        let words = self.spool.entry();
        let head = words.len();
        words.extend([
            kind as u32 | (extra.len() as u32) << 3,
            stamp.map_or(0, |stamp| stamp + 1),
            0,
            0,
        ]);
        words.extend(clause);
        let middle = words.len();
        words.extend(premises);
        (words[head + 2], words[head + 3]) =
            ((middle - head - 4) as u32, (words.len() - middle) as u32);
        words.extend(extra);
        self.steps += 1;
        StepId(self.steps - 1)
    }

    /// Visits the steps from first to last.
    pub fn forwards<E: From<io::Error>>(
        &self,
        mut visit: impl FnMut(Entry) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut buffer, mut id) = (Vec::new(), 0);
        for index in 0..self.spool.chunk_count() {
            let mut words = self.spool.chunk(index, &mut buffer)?;
            while !words.is_empty() {
                let (entry, length) = Entry::read(id, words);
                visit(entry)?;
                (words, id) = (&words[length..], id + 1);
            }
        }
        Ok(())
    }

    /// Visits the steps from last to first.
    pub fn backwards(&self, mut visit: impl FnMut(Entry)) -> io::Result<()> {
        let (mut buffer, mut starts, mut id) = (Vec::new(), Vec::new(), self.steps);
        for index in (0..self.spool.chunk_count()).rev() {
            let words = self.spool.chunk(index, &mut buffer)?;
            let mut start = 0;
            while start < words.len() {
                starts.push(start);
                start += Entry::read(0, &words[start..]).1;
            }
            while let Some(start) = starts.pop() {
                id -= 1;
                visit(Entry::read(id, &words[start..]).0);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_come_back_from_the_file_in_both_orders() {
        let mut log = Log::default();
        for n in 0..200 {
            log.push(Kind::Modal, Some(n), 0..n % 7, [n, n + 1], &[3 * n]);
        }
        assert!(log.spool.chunk_count() > 10);
        let mut seen = Vec::new();
        let mut look = |entry: Entry| {
            let n = entry.id.0;
            assert_eq!((entry.stamp, entry.clause.len() as u32), (Some(n), n % 7));
            assert_eq!((entry.premises, entry.extra), (&[n, n + 1][..], &[3 * n][..]));
            seen.push(n);
        };
        let forwards = log.forwards(|entry| {
            look(entry);
            io::Result::Ok(())
        });
        forwards.and_then(|()| log.backwards(look)).unwrap();
        assert!(seen.into_iter().eq((0..200).chain((0..200).rev())));
    }
}
