//! Finds choices that have too few holes among them. Literals are known here by their positions.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

/// Which literals cannot hold together.
pub struct Exclusions {
    /// By literal.
    terms: Vec<usize>,
    degrees: Vec<usize>,
    /// A bit for each ordered pair.
    pairs: Vec<u64>,
}

/// One pigeon more than there are holes.
pub struct Shortage {
    /// Positions among the choices.
    pub pigeons: Vec<usize>,
    /// By pigeon and hole: the literal that puts it there.
    pub seats: Vec<Vec<Option<usize>>>,
}

impl Exclusions {
    pub fn new(terms: impl Iterator<Item = usize>) -> Self {
        let terms: Vec<usize> = terms.collect();
        let pairs = vec![0; terms.len().pow(2).div_ceil(64)];
        Exclusions { degrees: vec![0; terms.len()], terms, pairs }
    }

    pub fn add(&mut self, one: usize, other: usize) {
        if !self.has(one, other) {
            for (from, to) in [(one, other), (other, one)] {
                let bit = from * self.terms.len() + to;
                self.pairs[bit / 64] |= 1 << (bit % 64);
                self.degrees[from] += 1;
            }
        }
    }

    fn has(&self, one: usize, other: usize) -> bool {
        let bit = one * self.terms.len() + other;
        self.pairs[bit / 64] >> (bit % 64) & 1 == 1
    }

    /// Pigeons and holes are picked greedily, so a shortage may be missed.
    pub fn shortage(&self, choices: &[Vec<usize>], max_holes: usize) -> Option<Shortage> {
        let pigeons = self.pigeons(choices);
        let rows: Vec<&[usize]> = pigeons.iter().map(|&at| &choices[at][..]).collect();
        let hole_of = self.holes(&rows);
        let (crowd, holes) = crowded(&rows, &hole_of).filter(|found| found.1.len() <= max_holes)?;
        let seats_of = |&pigeon: &usize| {
            let seat = |hole: &usize| rows[pigeon].iter().copied().find(|&l| hole_of[l] == *hole);
            holes.iter().map(seat).collect()
        };
        let seats = crowd.iter().map(seats_of).collect();
        Some(Shortage { pigeons: crowd.iter().map(|&pigeon| pigeons[pigeon]).collect(), seats })
    }

    /// Choices that share no term, the longest and most contested first.
    fn pigeons(&self, choices: &[Vec<usize>]) -> Vec<usize> {
        let contest = |at: usize| choices[at].iter().map(|&l| self.degrees[l]).min().unwrap_or(0);
        let mut pigeons: Vec<usize> = (0..choices.len()).filter(|&at| contest(at) > 0).collect();
        pigeons.sort_by_key(|&at| Reverse((choices[at].len(), contest(at))));
        let mut taken = FxHashSet::default();
        pigeons.retain(|&at| {
            let terms = choices[at].iter().map(|&literal| self.terms[literal]);
            let is_free = terms.clone().all(|term| !taken.contains(&term));
            taken.extend(terms.filter(|_| is_free));
            is_free
        });
        pigeons
    }

    /// By literal: the first literal of its hole, which has at most one of each row.
    fn holes(&self, rows: &[&[usize]]) -> Vec<usize> {
        let mut hole_of = vec![usize::MAX; self.terms.len()];
        for (pigeon, row) in rows.iter().enumerate() {
            for &first in *row {
                if hole_of[first] != usize::MAX {
                    continue;
                }
                let mut hole = vec![first];
                for later in &rows[pigeon + 1..] {
                    let fits = |&literal: &usize| {
                        hole_of[literal] == usize::MAX && hole.iter().all(|&l| self.has(l, literal))
                    };
                    hole.extend(later.iter().copied().find(fits));
                }
                hole.into_iter().for_each(|literal| hole_of[literal] = first);
            }
        }
        hole_of
    }
}

/// Seats the pigeons along augmenting paths. If one finds no seat, the pigeons that it could displace
/// and their holes break Hall's condition.
fn crowded(rows: &[&[usize]], hole_of: &[usize]) -> Option<(Vec<usize>, Vec<usize>)> {
    let mut owners: Vec<Option<usize>> = vec![None; hole_of.len()];
    'pigeons: for pigeon in 0..rows.len() {
        // The pigeon at `crowd[n + 1]` owns `holes[n]`, which the one at `wanted_by[n]` could take.
        let (mut crowd, mut holes, mut wanted_by) = (vec![pigeon], Vec::new(), Vec::new());
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(&seeker) = crowd.get(next) {
            for hole in rows[seeker].iter().map(|&l| hole_of[l]).filter(|&hole| seen.insert(hole)) {
                let Some(owner) = owners[hole] else {
                    owners[hole] = Some(seeker);
                    while let Some(left) = next.checked_sub(1) {
                        next = wanted_by[left];
                        owners[holes[left]] = Some(crowd[next]);
                    }
                    continue 'pigeons;
                };
                crowd.push(owner);
                holes.push(hole);
                wanted_by.push(next);
            }
            next += 1;
        }
        return Some((crowd, holes));
    }
    None
}
