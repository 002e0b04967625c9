//! Hopcroft's minimisation, for deterministic automata with missing transitions.

use std::ops::Range;

use crate::normal::{Automaton, State, Sym};

/// States in blocks that can be split in time linear in the smaller half.
struct Partition {
    members: Vec<u32>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Range<usize>>,
    /// How many members at the front of each block are marked.
    marked: Vec<usize>,
}

impl Partition {
    fn new(members: Vec<u32>, states: usize) -> Self {
        let mut position = vec![0; states];
        members.iter().enumerate().for_each(|(at, &q)| position[q as usize] = at);
        let blocks = std::iter::once(0..members.len()).collect();
        Partition { members, position, block_of: vec![0; states], blocks, marked: vec![0] }
    }

    /// Parts these distinct states from the others of their blocks. The smaller halves are new blocks.
    fn split(&mut self, states: impl Iterator<Item = u32>) {
        let mut touched = Vec::new();
        for q in states {
            let (block, from) = (self.block_of[q as usize], self.position[q as usize]);
            let to = self.blocks[block].start + self.marked[block];
            self.members.swap(from, to);
            self.position[self.members[from] as usize] = from;
            self.position[q as usize] = to;
            touched.extend((self.marked[block] == 0).then_some(block));
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle == end {
                continue;
            }
            let mut halves = [start..middle, middle..end];
            halves.sort_by_key(Range::len);
            let [small, large] = halves;
            self.members[small.clone()]
                .iter()
                .for_each(|&q| self.block_of[q as usize] = self.blocks.len());
            self.blocks[block] = large;
            self.blocks.push(small);
            self.marked.push(0);
        }
    }
}

/// The minimal automaton, numbered breadth first. Every state of `dfa` must be reachable.
pub fn minimize(dfa: &[State]) -> Automaton {
    let mut incoming: Vec<Vec<(Sym, u32)>> = vec![Vec::new(); dfa.len()];
    for (state, source) in dfa.iter().zip(0..) {
        state
            .steps
            .iter()
            .for_each(|&(letter, next)| incoming[next as usize].push((letter, source)));
    }
    let accepting = || (0..dfa.len() as u32).filter(|&q| dfa[q as usize].accepting);
    let mut is_live: Vec<bool> = dfa.iter().map(|state| state.accepting).collect();
    let (mut live, mut done): (Vec<u32>, _) = (accepting().collect(), 0);
    while let Some(&q) = live.get(done) {
        let sources = incoming[q as usize].iter().map(|step| step.1);
        live.extend(sources.filter(|&p| !std::mem::replace(&mut is_live[p as usize], true)));
        done += 1;
    }
    if !is_live[0] {
        return vec![State::default()];
    }
    let mut partition = Partition::new(live, dfa.len());
    partition.split(accepting());
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        let members = partition.members[block.clone()].iter();
        let mut steps: Vec<(Sym, u32)> =
            members.flat_map(|&q| &incoming[q as usize]).copied().collect();
        steps.sort_unstable();
        for group in steps.chunk_by(|x, y| x.0 == y.0) {
            partition.split(group.iter().map(|step| step.1));
        }
        splitter += 1;
    }
    let mut numbers = vec![None; partition.blocks.len()];
    numbers[partition.block_of[0]] = Some(0);
    let (mut minimal, mut samples) = (Automaton::new(), vec![0]);
    while let Some(&sample) = samples.get(minimal.len()) {
        let State { accepting, steps, .. } = &dfa[sample as usize];
        let steps = steps.iter().filter(|step| is_live[step.1 as usize]).map(|&(letter, next)| {
            let number = numbers[partition.block_of[next as usize]].get_or_insert_with(|| {
                samples.push(next);
                samples.len() as u32 - 1
            });
            (letter, *number)
        });
        minimal.push(State { accepting: *accepting, tests: Vec::new(), steps: steps.collect() });
    }
    minimal
}
