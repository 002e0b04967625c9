//! Remembers where the runs have met rare values of the latches.

use std::sync::Arc;

use crate::symbolic::circuit::Simulator;
use crate::symbolic::random::Random;

/// The latches are counted in groups of so many, since neighbours tend to make up one number.
const GROUP: usize = 8;

/// All lanes at one time.
pub struct Snapshot {
    /// The number of the episode, and how many of its cycles were over.
    pub episode: usize,
    pub cycles: u64,
    pub latches: Box<[u64]>,
}

/// A state that a run has reached.
#[derive(Clone)]
pub struct Spot {
    pub snapshot: Arc<Snapshot>,
    pub lane: u32,
}

/// Both by group of latches, and then by its value.
pub struct Rarity {
    counts: Vec<u32>,
    spots: Vec<Option<Spot>>,
    pub work: u64,
}

impl Rarity {
    pub fn new(latches: usize) -> Rarity {
        let values = latches.div_ceil(GROUP) << GROUP;
        Rarity { counts: vec![0; values], spots: vec![None; values], work: values as u64 / 2 }
    }

    /// Says whether some group has a value that it never had.
    pub fn note(&mut self, simulator: &Simulator, episode: usize, cycles: u64) -> bool {
        let mut is_new = false;
        let latches = simulator.latch_lanes().collect();
        let snapshot = Arc::new(Snapshot { episode, cycles, latches });
        for (group, latches) in snapshot.latches.chunks(GROUP).enumerate() {
            for (lane, value) in (0..).zip(by_lane(latches)) {
                let position = group << GROUP | usize::from(value);
                let count = &mut self.counts[position];
                *count = count.saturating_add(1);
                is_new |= *count == 1;
                // A later visit may come with other values of the other groups.
                if count.is_power_of_two() {
                    self.spots[position] = Some(Spot { snapshot: snapshot.clone(), lane });
                }
            }
        }
        self.work += 32 + 3 * snapshot.latches.len() as u64;
        is_new
    }

    /// Up to so many spots, each with the rarest value of some group.
    pub fn pick(&mut self, most: usize, random: &mut Random) -> Vec<Spot> {
        let rarest = |(group, counts): (usize, &[u32])| {
            let seen = (0..).zip(counts).filter(|&(_, &count)| count > 0);
            let (value, &count) = seen.min_by_key(|&(_, &count)| count)?;
            // Chance keeps the same few groups from winning every time.
            Some((u64::from(count) * (16 + random.word() % 48), group << GROUP | value))
        };
        let mut all = Vec::from_iter(self.counts.chunks(1 << GROUP).enumerate().filter_map(rarest));
        all.sort_unstable();
        all.truncate(most);
        all.iter().for_each(|&(_, at)| self.counts[at] = self.counts[at].saturating_add(1));
        self.work += self.counts.len() as u64 / 8;
        all.into_iter().filter_map(|(_, position)| self.spots[position].clone()).collect()
    }
}

/// For each lane, its bits of up to eight words.
fn by_lane(words: &[u64]) -> impl Iterator<Item = u8> {
    let spread = |byte: u64| {
        let apart = (byte * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
        (apart + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101
    };
    (0..64).step_by(8).flat_map(move |shift| {
        words.iter().fold(0, |bytes, word| bytes << 1 | spread(word >> shift & 0xff)).to_le_bytes()
    })
}
