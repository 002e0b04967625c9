//! The order in which an image takes its conjuncts, and when it quantifies each variable.

use super::diagram::{Bdd, Halt, Manager, Var};
use super::machine::{Machine, Register};

/// What it is worth that a variable goes.
const WEIGHT: i64 = 1200;

/// The conjuncts by position, each with the variables to quantify on joining it.
pub type Plan = Vec<(usize, Bdd)>;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Now,
    Next,
    /// Such as the value of a latch that does not change.
    Kept,
    /// An input or a cut gate.
    Inner,
}

/// By variable, where the latches other than `changed` keep their values.
pub fn roles(machine: &Machine, changed: &[Register]) -> Vec<Role> {
    let mut roles = vec![Role::Inner; machine.manager.variable_count()];
    machine.registers.iter().for_each(|register| roles[register.now.index()] = Role::Kept);
    for register in changed {
        (roles[register.now.index()], roles[register.next.index()]) = (Role::Now, Role::Next);
    }
    roles
}

/// By variable: how many of the supports have it.
pub fn count_readers(supports: &[Vec<Var>], variables: usize) -> Vec<u32> {
    let mut readers = vec![0; variables];
    supports.iter().flatten().for_each(|var| readers[var.index()] += 1);
    readers
}

/// Takes next the conjunct that brings most variables nearer to their last reader, and brings in fewest.
/// The set that the product starts from is over the variables of the role `source`.
pub fn plan(
    manager: &mut Manager,
    supports: &[Vec<Var>],
    roles: &[Role],
    source: Role,
) -> Result<Plan, Halt> {
    let goes = |var: &Var| roles[var.index()] == source || roles[var.index()] == Role::Inner;
    let mut readers = count_readers(supports, roles.len());
    let mut is_present =
        Vec::from_iter(roles.iter().map(|&role| role == source || role == Role::Kept));
    let is_unread = |var: &Var| roles[var.index()] == source && readers[var.index()] == 0;
    let mut going = Vec::from_iter(manager.order().iter().copied().filter(is_unread));
    let (mut left, mut plan) = (Vec::from_iter(0..supports.len()), Vec::new());
    while !left.is_empty() {
        let cost = |var: &Var| {
            let gain = if goes(var) { WEIGHT / i64::from(readers[var.index()]).pow(2) } else { 0 };
            match (is_present[var.index()], goes(var)) {
                (true, _) => -gain,
                (false, true) => WEIGHT - gain,
                (false, false) => WEIGHT / 4,
            }
        };
        manager.spend(left.iter().map(|&at| supports[at].len()).sum::<usize>() / 8)?;
        let best =
            (0..left.len()).min_by_key(|&at| supports[left[at]].iter().map(cost).sum::<i64>());
        let position = left.remove(best.unwrap_or(0));
        for var in &supports[position] {
            is_present[var.index()] = true;
            readers[var.index()] -= 1;
            going.extend((goes(var) && readers[var.index()] == 0).then_some(*var));
        }
        plan.push((position, manager.cube(going.drain(..))));
    }
    Ok(plan)
}
