//! The fair states in which each subformula holds, after Burch and others, *Symbolic Model Checking:
//! 10²⁰ States and Beyond*.

use cpdl_formats::system::{Subformula, Temporal, TemporalNode};

use super::arena::Arena;
use crate::symbolic::bdd::diagram::{Bdd, Halt};
use crate::symbolic::bdd::fixpoint::{Closure, Direction, FairStates};

pub struct Labels {
    /// The states from which a fair run starts.
    pub fair: Bdd,
    /// By subformula.
    pub holds: Vec<Bdd>,
}

/// The operands of a subformula of CTL.
pub fn operands(node: TemporalNode) -> Vec<Subformula> {
    match node {
        TemporalNode::Not(f) | TemporalNode::SomeNext(f) | TemporalNode::SomeAlways(f) => vec![f],
        TemporalNode::And(f, g) | TemporalNode::SomeUntil(f, g) => vec![f, g],
        _ => Vec::new(),
    }
}

/// By subformula: whether it has no temporal operator.
pub fn propositional(formula: &Temporal) -> Vec<bool> {
    let mut all: Vec<bool> = Vec::new();
    for &node in formula.nodes() {
        let is_boolean =
            matches!(node, TemporalNode::Signal(_) | TemporalNode::Not(_) | TemporalNode::And(..));
        all.push(is_boolean && operands(node).iter().all(|operand| all[operand.index()]));
    }
    all
}

fn fair_within(arena: &mut Arena, within: &Bdd) -> Result<Bdd, Halt> {
    let mut fair = FairStates::unlogged(within);
    fair.settle(&mut arena.machine.manager, &arena.steps, &Bdd::TRUE)?;
    Ok(fair.states)
}

impl Labels {
    pub fn new(arena: &mut Arena, formula: &Temporal) -> Result<Labels, Halt> {
        let mut own =
            Labels { fair: fair_within(arena, &arena.states.clone())?, holds: Vec::new() };
        for &node in formula.nodes() {
            let (manager, of) = (&mut arena.machine.manager, |f: Subformula| &own.holds[f.index()]);
            let holds = match node {
                TemporalNode::Signal(signal) => manager.and(&own.fair, &arena.atoms[&signal])?,
                TemporalNode::Not(f) => own.set(arena, f, false)?,
                TemporalNode::And(f, g) => manager.and(of(f), of(g))?,
                TemporalNode::SomeNext(f) => arena.steps.any.before(manager, of(f), &own.fair)?,
                TemporalNode::SomeUntil(f, g) => {
                    let mut closure =
                        Closure::new(of(g), Direction::Backward, &manager.or(of(f), of(g))?);
                    closure.complete(manager, &arena.steps.moves)?;
                    closure.reached
                }
                TemporalNode::SomeAlways(f) => fair_within(arena, of(f))?,
                // The game refuses an operator of LTL that the root depends on.
                _ => Bdd::FALSE,
            };
            own.holds.push(holds);
        }
        Ok(own)
    }

    /// The fair states in which a subformula has this value.
    pub fn set(&self, arena: &mut Arena, f: Subformula, value: bool) -> Result<Bdd, Halt> {
        arena.machine.manager.and(&self.fair, &self.holds[f.index()].negated_if(!value))
    }
}
