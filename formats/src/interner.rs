//! A table that stores each value once, and stays fast when it outgrows the processor's caches.
//!
//! A hash table costs a cache miss for each new value. But most formulas are the first to use their
//! newest operand, which was made a moment ago. So each operand has a slot for its first user, and
//! only the later users are hashed. The slots speed things up; equality alone decides a match.

use std::hash::{BuildHasher, Hash};
use std::ops::Deref;

use hashbrown::HashTable;
use indexmap::Equivalent;
use rustc_hash::FxBuildHasher;

/// What a value is built on.
#[derive(Clone, Copy, Debug)]
pub enum Anchor {
    /// The position of an earlier value of the same table, best the latest of its operands.
    Operand(usize),
    /// The index of a name, such as that of an atom.
    Name(usize),
}

/// A value for an [`Interner`]. Equal values must have the same anchor.
pub trait Anchored: Hash {
    /// Without one, the value is always hashed.
    fn anchor(&self) -> Option<Anchor> {
        None
    }
}

/// Fewer than 2^32 different values, in the order of their first insertion.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    /// For each anchor, the position of the first value that has it.
    slots: Vec<Option<u32>>,
    /// The hash and position of each other value. With the hash at hand, growing reads no value.
    others: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), slots: Vec::new(), others: HashTable::new() }
    }
}

impl<T> Deref for Interner<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}

fn slot_of(value: &impl Anchored) -> Option<usize> {
    value.anchor().map(|anchor| match anchor {
        Anchor::Operand(position) => 2 * position,
        Anchor::Name(index) => 2 * index + 1,
    })
}

fn short_hash(value: &impl Hash) -> u32 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ (hash >> 32)) as u32
}

/// The hash table uses both the lowest and the highest bits.
fn spread(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

impl<T: Anchored + Eq> Interner<T> {
    /// Makes room for so many more values.
    pub fn reserve(&mut self, more: usize) {
        self.values.reserve(more);
    }

    /// The position of the value that equals the key, which must hash and anchor as that one does.
    pub fn find(&self, key: &(impl Anchored + Equivalent<T>)) -> Option<usize> {
        let is_at = |position: u32| key.equivalent(&self.values[position as usize]);
        if let Some(slot) = slot_of(key) {
            // While a slot is empty, no value has its anchor.
            let first = (*self.slots.get(slot)?)?;
            if is_at(first) {
                return Some(first as usize);
            }
        }
        let hash = short_hash(key);
        let found = self.others.find(spread(hash), |&(other, at)| other == hash && is_at(at));
        found.map(|&(_, position)| position as usize)
    }

    /// The position of the value, and whether it is new.
    pub fn insert(&mut self, value: T) -> (usize, bool) {
        if let Some(position) = self.find(&value) {
            return (position, false);
        }
        let (position, slot) = (self.values.len(), slot_of(&value));
        if let Some(slot) = slot.filter(|&slot| slot >= self.slots.len()) {
            self.slots.resize(slot + 1, None);
        }
        match slot.map(|slot| &mut self.slots[slot]) {
            Some(empty @ None) => *empty = Some(position as u32),
            _ => {
                let entry = (short_hash(&value), position as u32);
                self.others.insert_unique(spread(entry.0), entry, |&(hash, _)| spread(hash));
            }
        }
        self.values.push(value);
        (position, true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Anchored for usize {
        fn anchor(&self) -> Option<Anchor> {
            [None, Some(Anchor::Operand(self % 50)), Some(Anchor::Name(self / 4))][self % 3]
        }
    }

    #[test]
    fn it_numbers_values_as_an_index_set_does() {
        let (mut interner, mut reference) = (Interner::default(), indexmap::IndexSet::new());
        for value in (0..20_000_usize).map(|step| step * step % 4093) {
            assert_eq!(interner.find(&value), reference.get_index_of(&value));
            assert_eq!(interner.insert(value), reference.insert_full(value));
        }
        assert!(interner.iter().eq(&reference));
    }
}
