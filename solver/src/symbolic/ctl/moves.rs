//! The prover's decisions, as functions of the state.

use cpdl_formats::system::{Subformula, Temporal, TemporalNode};

use super::arena::Arena;
use super::labels::{Labels, operands, propositional};
use crate::symbolic::bdd::diagram::{Bdd, Halt};
use crate::symbolic::bdd::fixpoint::{Closure, Direction};
use crate::symbolic::bdd::relation::Relation;

/// Where the prover takes the first of two ways.
#[derive(Clone)]
pub enum Choice {
    States(Bdd),
    /// Where this subformula, which has no temporal operator, has this value. That is right in every
    /// state, and not only in those of the arena.
    Value(Subformula, bool),
}

/// The parts of a [`Strategy`](cpdl_formats::system::Strategy), in its order.
pub struct Plan {
    pub choices: Vec<[Choice; 2]>,
    pub moves: Vec<Vec<Vec<Bdd>>>,
}

/// By subformula: whether a play can come to claim it, and its negation.
fn claims(formula: &Temporal, root_holds: bool) -> Vec<[bool; 2]> {
    let mut claims = vec![[false; 2]; formula.nodes().len()];
    claims[formula.root().index()] = [root_holds, !root_holds];
    for (position, &node) in formula.nodes().iter().enumerate().rev() {
        let flip = usize::from(matches!(node, TemporalNode::Not(_)));
        for (operand, side) in operands(node).into_iter().flat_map(|f| [(f, 0), (f, 1)]) {
            claims[operand.index()][side ^ flip] |= claims[position][side];
        }
    }
    claims
}

/// The decisions that defend the formula, or its negation.
pub fn plan(
    arena: &mut Arena,
    formula: &Temporal,
    labels: &Labels,
    holds: bool,
) -> Result<Plan, Halt> {
    let (is_plain, mut plan) =
        (propositional(formula), Plan { choices: Vec::new(), moves: Vec::new() });
    let mut mover = Mover { any: arena.steps.any.with_inputs(&mut arena.machine)?, arena };
    for ((&node, claimed), own) in
        formula.nodes().iter().zip(claims(formula, holds)).zip(&labels.holds)
    {
        let ways = match node {
            TemporalNode::And(_, g) if is_plain[g.index()] => [None, Some((g, true))],
            TemporalNode::And(f, _) | TemporalNode::SomeAlways(f) => [None, Some((f, false))],
            TemporalNode::SomeUntil(f, g) => [Some((g, true)), Some((f, false))],
            _ => [None, None],
        };
        let mut choose = |side: usize| match ways[side].filter(|_| claimed[side]) {
            None => Ok(Choice::States(Bdd::FALSE)),
            Some((f, value)) if is_plain[f.index()] => Ok(Choice::Value(f, value)),
            Some((f, value)) => {
                let (states, care) =
                    (labels.holds[f.index()].negated_if(!value), own.negated_if(side == 1));
                let manager = &mut mover.arena.machine.manager;
                let care = manager.and(&care, &labels.fair)?;
                manager.restrict(&states, &care).map(Choice::States)
            }
        };
        plan.choices.push([choose(0)?, choose(1)?]);
        plan.moves.push(match node {
            TemporalNode::SomeNext(f) if claimed[0] => {
                let cycles = mover.any.before(
                    &mut mover.arena.machine.manager,
                    &labels.holds[f.index()],
                    own,
                )?;
                vec![mover.inputs(cycles)?]
            }
            TemporalNode::SomeUntil(_, g) if claimed[0] => {
                let cycles = mover.approach(&labels.holds[g.index()], own)?;
                vec![mover.inputs(cycles)?]
            }
            TemporalNode::SomeAlways(_) if claimed[0] => mover.stay(own)?,
            _ => Vec::new(),
        });
    }
    let has_moves = !holds || plan.moves.iter().any(|own| !own.is_empty());
    plan.moves.push(if has_moves { mover.stay(&labels.fair)? } else { Vec::new() });
    Ok(plan)
}

struct Mover<'a, 'b> {
    arena: &'a mut Arena<'b>,
    /// All steps, with their inputs.
    any: Relation,
}

impl Mover<'_, '_> {
    /// The cycles that bring a state of `within` nearer to the targets.
    fn approach(&mut self, targets: &Bdd, within: &Bdd) -> Result<Bdd, Halt> {
        let (manager, steps) = (&mut self.arena.machine.manager, &self.arena.steps);
        let (mut closure, mut all) =
            (Closure::new(targets, Direction::Backward, within), Bdd::FALSE);
        while closure.reached != *within
            && let Some(layer) = closure.grow(manager, &steps.moves)?
        {
            let cycles = self.any.before(manager, &layer.source, &layer.fresh)?;
            all = manager.or(&all, &cycles)?;
        }
        Ok(all)
    }

    /// For each fairness condition, the inputs that keep a run within a set and bring that about.
    fn stay(&mut self, within: &Bdd) -> Result<Vec<Vec<Bdd>>, Halt> {
        let conditions = self.arena.steps.fair.len();
        let for_condition = |position: usize| {
            let Arena { machine, steps, .. } = &mut *self.arena;
            let fair = &steps.fair[position];
            let meeting =
                fair.with_inputs(machine)?.before(&mut machine.manager, within, within)?;
            let targets = fair.before(&mut machine.manager, within, within)?;
            let nearing = self.approach(&targets, within)?;
            let cycles = self.arena.machine.manager.or(&meeting, &nearing)?;
            self.inputs(cycles)
        };
        (0..conditions).map(for_condition).collect()
    }

    /// For each input of the system, a function of the state and the inputs before it. Together they
    /// make one of the cycles, in every state that has one.
    fn inputs(&mut self, mut cycles: Bdd) -> Result<Vec<Bdd>, Halt> {
        let mut functions = vec![Bdd::FALSE; self.arena.system.inputs().len()];
        for (function, &input) in functions.iter_mut().zip(self.arena.system.inputs()).rev() {
            let Some(proxy) = self.arena.machine.proxies.0[self.arena.leaf(input).node()] else {
                continue;
            };
            let manager = &mut self.arena.machine.manager;
            let is_true = manager.literal(proxy.var).negated_if(proxy.is_negated);
            let [when_false, when_true] =
                [manager.restrict(&cycles, &!&is_true)?, manager.restrict(&cycles, &is_true)?];
            let is_free = manager.iff(&when_false, &when_true)?;
            if !is_free.is_true() {
                *function = manager.restrict(&when_true, &!&is_free)?;
            }
            cycles = manager.or(&when_false, &when_true)?;
        }
        Ok(functions)
    }
}
