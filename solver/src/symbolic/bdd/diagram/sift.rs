//! Reorders the variables in place, after Rudell, *Dynamic Variable Ordering for Ordered Binary
//! Decision Diagrams*. A pair of variables moves as one *block*.

use super::{Edge, Halt, Manager, Var};

/// Variables are first reordered at this many live nodes, and again whenever those have doubled.
const FIRST_SIFTING: usize = 3_000;
/// Sifting may take this many steps, and earns so many more for 100 steps of the operations.
const FREE_STEPS: u64 = 300_000;
const BEST_RATE: u64 = 100;
/// The rate is halved, down to this, by a sifting that saves fewer of 100 nodes than the following.
const WORST_RATE: u64 = 25;
const LEAST_GAIN: usize = 20;
/// It waits until it has earned so many steps for each node.
const STEPS_PER_NODE: u64 = 30;
/// A sifting goes on for so many steps for each node, and so many more for each 1% that it has saved.
const PATIENCE: (u64, u64) = (8, 2);
/// A block turns back when the nodes exceed the best count by more than this part of it.
const GROWTH_DIVISOR: usize = 10;

struct Sifting<'a> {
    manager: &'a mut Manager,
    /// By node: the pointers to it.
    uses: Vec<u32>,
    parents: Vec<Edge>,
}

/// When to sift, and for how long.
pub struct Schedule {
    /// The live nodes at which it is due.
    due_at: usize,
    credit: u64,
    rate: u64,
    /// The steps up to which the credit is counted.
    counted: u64,
}

impl Default for Schedule {
    fn default() -> Self {
        Schedule { due_at: FIRST_SIFTING, credit: FREE_STEPS, rate: BEST_RATE, counted: 0 }
    }
}

impl Manager {
    /// The next sifting waits for this many live nodes.
    pub fn sift_from(&mut self, nodes: usize) {
        self.sifting.due_at = nodes.max(FIRST_SIFTING);
    }

    /// There must be no garbage. An operation that `has_overflowed` is a reason too, whatever it left.
    pub(super) fn sift_if_due(&mut self, has_overflowed: bool) -> Result<(), Halt> {
        let (own, before, started) = (&mut self.sifting, self.nodes.len(), self.steps);
        own.credit += (started - std::mem::replace(&mut own.counted, started)) * own.rate / 100;
        let least = if has_overflowed { own.due_at / 4 } else { own.due_at };
        // Sets that double with each image never earn the credit, and need the sifting most.
        if before >= 4 * own.due_at || own.rate == BEST_RATE && before >= own.due_at {
            own.credit = own.credit.max(2 * STEPS_PER_NODE * before as u64);
        }
        if before < least || own.credit < STEPS_PER_NODE * before as u64 {
            return Ok(());
        }
        let end = started + own.credit;
        self.sift(end)?;
        let (own, after) = (&mut self.sifting, self.nodes.len());
        let has_paid = 100 * (before - after) >= LEAST_GAIN * before;
        own.rate = if has_paid { BEST_RATE } else { (own.rate / 2).max(WORST_RATE) };
        (own.credit, own.counted) = (end.saturating_sub(self.steps), self.steps);
        own.due_at = FIRST_SIFTING.max(2 * after);
        Ok(())
    }

    /// Moves each block, the largest first, to where the nodes are fewest, until the steps reach `end`.
    pub(super) fn sift(&mut self, end: u64) -> Result<(), Halt> {
        let mut blocks = self.order.clone();
        blocks.retain(|&var| self.level(var) <= self.level(self.partner(var)));
        let weight = |var: Var| self.nodes.count(var) + self.nodes.count(self.partner(var));
        blocks.sort_by_key(|&var| std::cmp::Reverse(weight(var)));
        self.cache.clear();
        let (before, started) = (self.nodes.len() as u64, self.steps);
        let uses = self.nodes.uses(self.holds.iter().map(|hold| **hold));
        let mut sifting = Sifting { manager: self, uses, parents: Vec::new() };
        for block in blocks {
            // The largest blocks gain most. If they have gained little, the others will too.
            let gain = 100 * before.saturating_sub(sifting.manager.nodes.len() as u64) / before;
            let patience = before * (PATIENCE.0 + PATIENCE.1 * gain);
            if sifting.manager.steps >= end.min(started + patience.max(FREE_STEPS / 2)) {
                break;
            }
            sifting.place(block)?;
        }
        Ok(())
    }
}

impl Sifting<'_> {
    fn place(&mut self, block: Var) -> Result<(), Halt> {
        let start = self.manager.level(block);
        let mut best = (self.manager.nodes.len(), start);
        let is_low = start as usize > self.manager.order.len() / 2;
        for is_down in [is_low, !is_low] {
            while self.pass(block, is_down)? {
                let (size, level) = (self.manager.nodes.len(), self.manager.level(block));
                if size < best.0 {
                    best = (size, level);
                }
                if size > best.0 + best.0 / GROWTH_DIVISOR && (level > start) == is_down {
                    break;
                }
            }
        }
        while self.manager.level(block) != best.1 {
            self.pass(block, self.manager.level(block) < best.1)?;
        }
        Ok(())
    }

    /// Moves a block past its neighbour, if it has one on that side.
    fn pass(&mut self, block: Var, is_down: bool) -> Result<bool, Halt> {
        let width = |var: Var| 1 + usize::from(self.manager.partner(var) != var);
        let (level, own) = (self.manager.level(block) as usize, width(block));
        let beside = if is_down { level + own } else { level.wrapping_sub(1) };
        let Some(other) = self.manager.order.get(beside).map(|&var| width(var)) else {
            return Ok(false);
        };
        let (top, upper, lower) =
            if is_down { (level, own, other) } else { (level - other, other, own) };
        for from in (top..top + upper).rev() {
            (from..from + lower).for_each(|level| self.swap(level));
        }
        self.manager.spend(0).map(|()| true)
    }

    /// Exchanges the variable at this level with the one below. Each node keeps its function.
    fn swap(&mut self, level: usize) {
        let Manager { order, levels, nodes, steps, .. } = &mut *self.manager;
        let (upper, lower) = (order[level], order[level + 1]);
        order.swap(level, level + 1);
        levels.swap(upper.index(), lower.index());
        *steps += 1 + nodes.count(upper) as u64 / 4;
        nodes.take_parents(upper, lower, &mut self.parents);
        *steps += 2 * self.parents.len() as u64;
        while let Some(parent) = self.parents.pop() {
            let [low, high] = self.manager.branches(parent, upper);
            let [f00, f01] = self.manager.branches(low, lower);
            let [f10, f11] = self.manager.branches(high, lower);
            let (new_low, new_high) =
                (self.acquire(upper, f00, f10), self.acquire(upper, f01, f11));
            self.release(low);
            self.release(high);
            self.manager.nodes.put(parent, lower, new_low, new_high);
        }
    }

    fn acquire(&mut self, var: Var, low: Edge, high: Edge) -> Edge {
        let edge = self.manager.nodes.make(var, low, high);
        self.uses.resize(self.manager.nodes.capacity(), 0);
        if self.uses[edge.node()] == 0 {
            self.uses[low.node()] += 1;
            self.uses[high.node()] += 1;
        }
        self.uses[edge.node()] += 1;
        edge
    }

    /// The children of a node that dies here have just got new parents, so they live on.
    fn release(&mut self, edge: Edge) {
        self.uses[edge.node()] -= 1;
        if self.uses[edge.node()] == 0 {
            let node = *self.manager.nodes.get(edge);
            self.uses[node.low.node()] -= 1;
            self.uses[node.high.node()] -= 1;
            self.manager.nodes.remove(edge);
        }
    }
}
