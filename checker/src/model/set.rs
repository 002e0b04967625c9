//! Sets of worlds whose cost follows their content, and not the size of the model.

use std::sync::Arc;

/// A world's position among the worlds of all the certificate's models.
pub type World = u32;

/// The worlds `64 * index + b`, for each bit `b` that is set. Some bit is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Word {
    pub index: u32,
    pub bits: u64,
}

/// The worlds of some words or, if it is negated, all other numbers. A clone is cheap.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Set {
    /// By rising index.
    words: Arc<[Word]>,
    is_negated: bool,
}

/// Drops the words before this index.
fn seek(words: &[Word], index: u32) -> &[Word] {
    // Indices rise, so no more than this many words come before it. In a dense set all of them do.
    let most = words.first().map_or(0, |first| index.saturating_sub(first.index) as usize);
    let (before, rest) = words.split_at(most.min(words.len()));
    match before.last() {
        Some(last) if last.index >= index => &words[before.partition_point(|w| w.index < index)..],
        _ => rest,
    }
}

impl Set {
    /// The union of these words, in any order.
    pub fn of_words(mut words: Vec<Word>) -> Set {
        words.sort_by_key(|word| word.index);
        words.dedup_by(|next, kept| {
            kept.bits |= if next.index == kept.index { next.bits } else { 0 };
            next.index == kept.index
        });
        Set::of_ordered(words)
    }

    /// The empty set, which is the commonest, takes no memory.
    fn of_ordered(words: Vec<Word>) -> Set {
        let words = if words.is_empty() { Arc::default() } else { words.into() };
        Set { words, is_negated: false }
    }

    /// The union of sets that are not negated.
    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Set>) -> Set {
        Set::of_words(sets.into_iter().flat_map(|set| set.words.iter().copied()).collect())
    }

    /// It is negated only if all the sets are.
    pub fn intersection(sets: &[Set]) -> Set {
        let Some(smallest) = Set::smallest(sets) else {
            // `union` reads the words alone, which here are the worlds that are left out.
            return !Set::union(sets);
        };
        let mut words = smallest.words.to_vec();
        for set in sets.iter().filter(|&set| !std::ptr::eq(set, smallest)) {
            let mut rest = &set.words[..];
            words.retain_mut(|word| {
                rest = seek(rest, word.index);
                word.bits &= set.bits_at_front(rest, word.index);
                word.bits != 0
            });
        }
        Set::of_ordered(words)
    }

    /// About the number of words that [`Set::intersection`] visits.
    pub fn cost_of_intersection(sets: &[Set]) -> usize {
        Set::smallest(sets).map_or_else(|| sets.iter().map(Set::size).sum(), Set::size)
    }

    fn smallest(sets: &[Set]) -> Option<&Set> {
        sets.iter().filter(|set| !set.is_negated).min_by_key(|set| set.size())
    }

    pub fn and(&self, other: &Set) -> Set {
        Set::intersection(&[self.clone(), other.clone()])
    }

    /// The number of words.
    pub fn size(&self) -> usize {
        self.words.len()
    }

    /// The number of worlds of a set that is not negated.
    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.bits.count_ones() as usize).sum()
    }

    fn bits_at_front(&self, rest: &[Word], index: u32) -> u64 {
        let bits = rest.first().filter(|word| word.index == index).map_or(0, |word| word.bits);
        if self.is_negated { !bits } else { bits }
    }

    #[inline]
    fn bits(&self, index: u32) -> u64 {
        self.bits_at_front(seek(&self.words, index), index)
    }

    #[inline]
    pub fn contains(&self, world: World) -> bool {
        self.bits(world / 64) >> (world % 64) & 1 == 1
    }

    /// Whether a set that is not negated lies within the other.
    pub fn is_within(&self, other: &Set) -> bool {
        self.words.iter().all(|word| word.bits & !other.bits(word.index) == 0)
    }

    /// The worlds of a set that is not negated, in order.
    pub fn worlds(&self) -> impl Iterator<Item = World> {
        self.words.iter().flat_map(|&Word { index, bits }| {
            let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * index + rest.trailing_zeros())
        })
    }
}

impl std::ops::Not for Set {
    type Output = Set;

    fn not(self) -> Set {
        Set { is_negated: !self.is_negated, ..self }
    }
}

/// Adds a world to the words of a set to come. Worlds that come in order share words.
pub fn insert(words: &mut Vec<Word>, world: World) {
    let (index, bits) = (world / 64, 1 << (world % 64));
    match words.last_mut() {
        Some(last) if last.index == index => last.bits |= bits,
        _ => words.push(Word { index, bits }),
    }
}

impl FromIterator<World> for Set {
    fn from_iter<I: IntoIterator<Item = World>>(worlds: I) -> Set {
        let mut words = Vec::new();
        worlds.into_iter().for_each(|world| insert(&mut words, world));
        Set::of_words(words)
    }
}
