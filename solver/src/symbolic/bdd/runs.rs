//! Single runs through sets of states.

use super::diagram::{Bdd, Halt};
use super::fixpoint::{Closure, Direction, Layer, Steps};
use super::machine::Machine;
use super::relation::Relation;
use crate::symbolic::circuit::{Signal, Trace};

/// The cycles of a run, each as the values of all variables, and the one state that they lead to.
pub struct Run {
    pub cycles: Vec<Vec<bool>>,
    pub end: Bdd,
}

fn pick(machine: &Machine, set: &Bdd) -> Vec<bool> {
    machine.manager.pick(set).expect("the fixpoint promised a member")
}

/// A cycle from one of the states to one of the others, and the state that it starts in.
fn cycle(
    machine: &mut Machine,
    step: &Relation,
    from: &Bdd,
    to: &Bdd,
) -> Result<(Vec<bool>, Bdd), Halt> {
    let sources = step.before(&mut machine.manager, to, from)?;
    let source = machine.state(&pick(machine, &sources));
    let cycles = step.cycles(&mut machine.manager, &source, to)?;
    Ok((pick(machine, &cycles), source))
}

/// How a search for a path ended.
pub enum Way {
    Found(Run),
    /// There is none. This is a run to one of the last states that the search met.
    Furthest(Run),
}

/// A run from one set to another that stays within a third.
pub fn path(
    machine: &mut Machine,
    steps: &[Relation],
    [from, to, within]: [&Bdd; 3],
) -> Result<Way, Halt> {
    let (mut closure, mut layers) = (Closure::new(from, Direction::Forward, within), Vec::new());
    let mut newest = from.clone();
    let (ends, way): (_, fn(Run) -> Way) = loop {
        let hit = machine.manager.and(&newest, to)?;
        if !hit.is_false() {
            break (hit, Way::Found);
        }
        let Some(layer) = closure.grow(&mut machine.manager, steps)? else {
            break (newest, Way::Furthest);
        };
        newest = layer.fresh.clone();
        layers.push(layer);
    };
    let mut values = pick(machine, &ends);
    let (end, mut cycles) = (machine.state(&values), Vec::new());
    let mut here = end.clone();
    while let Some(Layer { fresh, step, source }) = layers.pop() {
        if machine.manager.holds(&fresh, &values) {
            (values, here) = cycle(machine, &steps[step], &source, &here)?;
            cycles.push(values.clone());
        }
    }
    cycles.reverse();
    Ok(way(Run { cycles, end }))
}

impl Run {
    /// A run from one set to another, where there is known to be one.
    pub fn between(
        machine: &mut Machine,
        steps: &[Relation],
        sets: [&Bdd; 3],
    ) -> Result<Run, Halt> {
        let Way::Found(run) = path(machine, steps, sets)? else {
            panic!("the fixpoint promised a path")
        };
        Ok(run)
    }

    pub fn append(&mut self, later: Run) {
        self.cycles.extend(later.cycles);
        self.end = later.end;
    }

    /// Adds one cycle of a relation, which leads into the set.
    pub fn step(&mut self, machine: &mut Machine, step: &Relation, into: &Bdd) -> Result<(), Halt> {
        let cycles = step.cycles(&mut machine.manager, &self.end, into)?;
        let values = pick(machine, &cycles);
        let next = machine.registers.iter().map(|r| (r.now, values[r.next.index()]));
        self.end = machine.manager.assignment(next);
        self.cycles.push(values);
        Ok(())
    }

    /// Goes on within the fair states until it closes a fair loop, and returns where that starts.
    pub fn close_loop(
        &mut self,
        machine: &mut Machine,
        steps: &Steps,
        fair: &Bdd,
    ) -> Result<usize, Halt> {
        let targets = steps.fair.iter().map(|own| own.before(&mut machine.manager, fair, fair));
        let targets = targets.collect::<Result<Vec<_>, _>>()?;
        loop {
            let (loop_start, anchor) = (self.cycles.len(), self.end.clone());
            for (step, target) in steps.fair.iter().zip(&targets) {
                self.append(Run::between(machine, &steps.moves, [&self.end, target, fair])?);
                self.step(machine, step, fair)?;
            }
            match path(machine, &steps.moves, [&self.end, &anchor, fair])? {
                Way::Found(back) => {
                    self.append(back);
                    return Ok(loop_start);
                }
                // The run has left a component for good, and the last one must hold a loop.
                Way::Furthest(onward) => self.append(onward),
            }
        }
    }

    pub fn trace(&self, machine: &Machine, loop_start: Option<usize>) -> Trace {
        let true_ones = |values: &[bool], leaves: &[Signal]| {
            Vec::from_iter(leaves.iter().copied().filter(|&leaf| machine.value(values, leaf)))
        };
        let free = machine.registers.iter().filter(|register| register.latch.reset.is_none());
        let start = true_ones(&self.cycles[0], &Vec::from_iter(free.map(|r| r.latch.signal)));
        let cycles = self.cycles.iter().map(|values| true_ones(values, &machine.inputs)).collect();
        Trace { start, cycles, loop_start }
    }
}
