//! Sets of formulas as hash-consed Patricia tries with 64-bit leaves.
//!
//! Equal sets get equal ids, so the caches compare words, and a label that differs from its
//! predecessor's in one formula costs only one path. No trie is more than 27 levels deep.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::formulas::Fml;
use super::kinds::Class;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Set(u32);

impl Set {
    pub const EMPTY: Set = Set(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trie {
    /// The members `base + i`, for each bit i.
    Leaf { base: u32, bits: u64 },
    /// `middle` is the members' common prefix, followed by a one and then zeros.
    Fork { middle: u32, low: Set, high: Set },
}

impl Trie {
    /// The least and the greatest key that belong under it.
    fn span(self) -> (u32, u32) {
        match self {
            Trie::Leaf { base, .. } => (base, base + 63),
            Trie::Fork { middle, .. } => (middle & (middle - 1), middle | (middle - 1)),
        }
    }
}

pub struct Sets(IndexSet<Trie, FxBuildHasher>);

impl Default for Sets {
    fn default() -> Self {
        Sets([Trie::Leaf { base: 0, bits: 0 }].into_iter().collect())
    }
}

fn bit(member: Fml) -> u64 {
    1 << (member.0 % 64)
}

impl Sets {
    fn get(&self, set: Set) -> Trie {
        self.0[set.0 as usize]
    }

    fn intern(&mut self, trie: Trie) -> Set {
        match trie {
            Trie::Leaf { bits: 0, .. } => Set::EMPTY,
            Trie::Fork { low: Set::EMPTY, high: only, .. }
            | Trie::Fork { low: only, high: Set::EMPTY, .. } => only,
            _ => Set(self.0.insert_full(trie).0 as u32),
        }
    }

    pub fn contains(&self, mut set: Set, member: Fml) -> bool {
        loop {
            match self.get(set) {
                Trie::Leaf { base, bits } => {
                    return base == member.0 & !63 && bits & bit(member) != 0;
                }
                Trie::Fork { middle, low, high } => {
                    set = if member.0 < middle { low } else { high }
                }
            }
        }
    }

    pub fn with(&mut self, set: Set, member: Fml) -> Set {
        let (trie, key) = (self.get(set), member.0);
        let (least, greatest) = trie.span();
        if key < least || key > greatest {
            let single = self.intern(Trie::Leaf { base: key & !63, bits: bit(member) });
            let level = (key ^ least).ilog2();
            let (low, high) = if key < least { (single, set) } else { (set, single) };
            return self.intern(Trie::Fork { middle: (key >> level | 1) << level, low, high });
        }
        self.change(trie, member, Self::with, |bits| bits | bit(member))
    }

    pub fn without(&mut self, set: Set, member: Fml) -> Set {
        match self.get(set) {
            Trie::Leaf { base, .. } if base != member.0 & !63 => set,
            trie => self.change(trie, member, Self::without, |bits| bits & !bit(member)),
        }
    }

    /// Rebuilds the part of a trie in which `member` belongs.
    fn change(
        &mut self,
        mut trie: Trie,
        member: Fml,
        in_half: fn(&mut Self, Set, Fml) -> Set,
        in_leaf: impl Fn(u64) -> u64,
    ) -> Set {
        match &mut trie {
            Trie::Leaf { bits, .. } => *bits = in_leaf(*bits),
            Trie::Fork { middle, low, high } => {
                let half = if member.0 < *middle { low } else { high };
                *half = in_half(self, *half, member);
            }
        }
        self.intern(trie)
    }

    pub fn first(&self, mut set: Set) -> Option<Fml> {
        loop {
            match self.get(set) {
                Trie::Leaf { base, bits } => {
                    return (bits != 0).then(|| Fml(base + bits.trailing_zeros()));
                }
                Trie::Fork { low, .. } => set = low,
            }
        }
    }

    pub fn members(&self, set: Set) -> impl Iterator<Item = Fml> {
        self.members_from(set, Fml(0))
    }

    pub fn of_class(&self, set: Set, class: Class) -> impl Iterator<Item = Fml> {
        self.members_from(set, Fml::first_of(class)).take_while(move |member| member.is(class))
    }

    /// The members in order, without the leaves that lie before `start`.
    fn members_from(&self, set: Set, start: Fml) -> impl Iterator<Item = Fml> {
        let (mut pending, mut leaf) = (vec![set], (0, 0u64));
        std::iter::from_fn(move || {
            while leaf.1 == 0 {
                match self.get(pending.pop()?) {
                    trie if trie.span().1 < start.0 => {}
                    Trie::Leaf { base, bits } => leaf = (base, bits),
                    Trie::Fork { low, high, .. } => pending.extend([high, low]),
                }
            }
            let member = Fml(leaf.0 + leaf.1.trailing_zeros());
            leaf.1 &= leaf.1 - 1;
            Some(member)
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn sets_agree_with_ordered_sets_and_equal_ones_share_an_id() {
        let (mut sets, mut set, mut expected) = (Sets::default(), Set::EMPTY, BTreeSet::new());
        let mut seed = 1u32;
        for _ in 0..2000 {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let member = Fml((seed >> 8) % 10 * (1 << 28) + (seed >> 16) % 12 * 37);
            assert_eq!(sets.contains(set, member), expected.contains(&member));
            if seed >> 31 == 0 {
                set = sets.with(set, member);
                expected.insert(member);
            } else {
                set = sets.without(set, member);
                expected.remove(&member);
            }
            assert!(sets.members(set).eq(expected.iter().copied()));
            assert!(
                sets.of_class(set, Class::Or)
                    .eq(expected.iter().copied().filter(|f| f.is(Class::Or)))
            );
            assert_eq!(sets.first(set), expected.first().copied());
            assert_eq!(expected.iter().rev().fold(Set::EMPTY, |all, &f| sets.with(all, f)), set);
        }
    }
}
