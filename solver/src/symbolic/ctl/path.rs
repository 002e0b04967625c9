//! The run that shows a user why a formula fails, as far as one run can.

use cpdl_formats::system::{Node, Subformula, Temporal, TemporalNode};

use super::arena::{Arena, Cycle};
use super::labels::{Labels, propositional};
use crate::symbolic::bdd::diagram::{Bdd, Halt};
use crate::symbolic::bdd::runs::Run;

pub struct Path {
    pub cycles: Vec<Cycle>,
    /// The cycle that follows the last, if it is a lasso.
    pub loop_start: Option<usize>,
}

/// By subformula and value: whether a step can help to show that it has that value.
fn has_steps(formula: &Temporal) -> Vec<[bool; 2]> {
    let mut all: Vec<[bool; 2]> = Vec::new();
    for &node in formula.nodes() {
        all.push(match node {
            TemporalNode::Signal(_) => [false; 2],
            TemporalNode::Not(f) => [all[f.index()][1], all[f.index()][0]],
            TemporalNode::And(f, g) => {
                [0, 1].map(|value| all[f.index()][value] || all[g.index()][value])
            }
            _ => [false, true],
        });
    }
    all
}

/// From a state in which the formula fails, it follows the existential parts of the negation.
pub fn follow(
    arena: &mut Arena,
    formula: &Temporal,
    labels: &Labels,
    start: &Bdd,
) -> Result<Path, Halt> {
    let (mut run, mut loop_start) = (Run { cycles: Vec::new(), end: start.clone() }, None);
    let (has_steps, is_plain) = (has_steps(formula), propositional(formula));
    let (mut claim, mut value) = (formula.root(), false);
    while has_steps[claim.index()][usize::from(value)] && loop_start.is_none() {
        let Arena { machine, steps, .. } = arena;
        let holds = |f: Subformula| &labels.holds[f.index()];
        match formula.nodes()[claim.index()] {
            TemporalNode::Not(f) => (claim, value) = (f, !value),
            TemporalNode::And(f, g) if value => claim = if has_steps[f.index()][1] { f } else { g },
            TemporalNode::And(f, g) => {
                let [simpler, other] = if is_plain[g.index()] { [g, f] } else { [f, g] };
                claim = if machine.manager.and(&run.end, holds(simpler))?.is_false() {
                    simpler
                } else {
                    other
                };
            }
            TemporalNode::SomeNext(f) => {
                run.step(machine, &steps.any, holds(f))?;
                claim = f;
            }
            TemporalNode::SomeUntil(_, g) => {
                run.append(Run::between(
                    machine,
                    &steps.moves,
                    [&run.end, holds(g), holds(claim)],
                )?);
                claim = g;
            }
            _ => loop_start = Some(run.close_loop(machine, steps, holds(claim))?),
        }
    }
    if loop_start.is_none() {
        run.step(&mut arena.machine, &arena.steps.any, &labels.fair)?;
    }
    Ok(simulate(arena, &run, loop_start))
}

/// Gives every node of the system its values along a run.
fn simulate(arena: &Arena, run: &Run, loop_start: Option<usize>) -> Path {
    let (system, machine) = (arena.system, &arena.machine);
    let (order, mut cycles) =
        (system.order().expect("a system with a game has no loop"), Vec::<Cycle>::new());
    for values in &run.cycles {
        let mut cycle = Cycle(vec![false; system.nodes().len()]);
        for &signal in &order {
            cycle.0[signal.node()] = match (system.nodes()[signal.node()], cycles.last()) {
                (Node::False, _) => false,
                (Node::And([f, g]), _) => cycle.has(f) && cycle.has(g),
                (Node::Latch { next, .. }, Some(last)) => last.has(next),
                (Node::Latch { reset: Some(reset), .. }, None) => cycle.has(reset),
                (Node::Input | Node::Latch { .. }, _) => machine.value(values, arena.leaf(signal)),
            };
        }
        cycles.push(cycle);
    }
    // A latch that the formula does not depend on need not have come round with the others.
    let returns = |&start: &usize| {
        system.latches().iter().all(|&latch| match (system.nodes()[latch.node()], cycles.last()) {
            (Node::Latch { next, .. }, Some(last)) => last.has(next) == cycles[start].has(latch),
            _ => true,
        })
    };
    Path { loop_start: loop_start.filter(returns), cycles }
}
