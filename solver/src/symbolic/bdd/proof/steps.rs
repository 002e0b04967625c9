//! Proves that no step leads from one set of states to another, by computing the image once more.

use rustc_hash::FxHashMap;

use super::Prover;
use crate::Reason;
use crate::proof::{Fact, StepId};
use crate::symbolic::bdd::cluster::Cluster;
use crate::symbolic::bdd::diagram::{Bdd, Edge, Var};
use crate::symbolic::bdd::gates::ALL_CUTS;
use crate::symbolic::bdd::machine::{Origin, Part, conjuncts, constraints_of_state};
use crate::symbolic::bdd::relation::Relation;

/// Lemmas that have the present `H`.
#[derive(Default)]
pub struct Known {
    /// [`Prover::constraints`] of a step.
    constraints: Option<Vec<StepId>>,
    /// By set of states: [`Prover::arrival`].
    arrivals: FxHashMap<Edge, StepId>,
    /// By the variable of a latch, and a side: that `y` has it only if the next value does.
    latches: FxHashMap<(Var, usize), StepId>,
}

impl Prover<'_, '_> {
    /// Hints that make each conjunct of each constraint true, given `H`; or given `W`, those that do
    /// not speak of the step.
    pub(super) fn constraints(&mut self, is_of_step: bool) -> Result<Vec<StepId>, Reason> {
        let mut hints = Vec::from_iter(is_of_step.then(|| self.ground.hypothesis_parts()[1].step));
        for fact in self.ground.given_signals(self.context)? {
            hints.extend(
                (is_of_step || !fact.clause.contains(&!self.ground.hypothesis()))
                    .then_some(fact.step),
            );
        }
        let own = if is_of_step {
            self.circuit.constraints.clone()
        } else {
            constraints_of_state(self.circuit)
        };
        for (part, gate) in conjuncts(self.circuit, &own) {
            let Some(gate) = gate else { continue };
            let [gate, part] = [gate, part].map(|signal| self.signal(signal));
            hints.push(self.context.proof.part(gate, part));
        }
        Ok(hints)
    }

    /// Hints that refute `H`, `from`, `swap to` and the relation's condition together.
    pub(super) fn no_step(
        &mut self,
        relation: &Relation,
        from: &Bdd,
        to: &Bdd,
    ) -> Result<Vec<StepId>, Reason> {
        if self.of_step.constraints.is_none() {
            self.of_step.constraints = Some(self.constraints(true)?);
        }
        let next = self.machine.next(to)?;
        let mut hints = vec![self.nodes.truth];
        hints.extend(self.of_step.constraints.iter().flatten());
        hints.extend(self.arrival(to.edge(), next.edge())?);
        self.no_cycle(relation, from, &next, &mut hints)?;
        Ok(hints)
    }

    /// Adds hints that refute the constraints, the relation's condition, `from` and `next` together.
    pub(super) fn no_cycle(
        &mut self,
        relation: &Relation,
        from: &Bdd,
        next: &Bdd,
        hints: &mut Vec<StepId>,
    ) -> Result<(), Reason> {
        let mut so_far = from.clone();
        for (done, (position, cube)) in relation.forward.iter().enumerate() {
            if so_far.is_false() {
                break;
            }
            let (conjunct, mut sources) = (&relation.conjuncts[*position], [Edge::TRUE; 2]);
            if let Some(cluster) = conjunct.cluster.map(|at| &relation.clusters[at]) {
                sources[0] = cluster.function.edge();
                hints.push(self.cluster(cluster)?);
            }
            if conjunct.has_condition {
                sources[1] = relation.condition.edge();
            }
            hints.extend(self.clash([sources[0], sources[1], !conjunct.function.edge()])?);
            let product = match done + 1 == relation.forward.len() {
                true => !next,
                false => self.machine.manager.and_exists(&so_far, &conjunct.function, cube)?,
            };
            hints.extend(self.clash([so_far.edge(), conjunct.function.edge(), !product.edge()])?);
            so_far = product;
        }
        Ok(())
    }

    /// That the signals of the constraints among its parts imply a cluster.
    fn cluster(&mut self, cluster: &Cluster) -> Result<StepId, Reason> {
        let key = Vec::from_iter(cluster.members.iter().map(|part| part.origin));
        if let Some(&known) = self.clusters.get(&key) {
            return Ok(known);
        }
        let (mut clause, mut hints) = (vec![self.lit(&cluster.function)], vec![self.nodes.truth]);
        for part in &cluster.members {
            if let Origin::Constraint(signal) = part.origin {
                clause.push(!self.signal(signal));
                hints.extend(self.read(signal, ALL_CUTS).1);
            }
            hints.extend(self.defining(part)?);
        }
        // One after another, each part would rebuild most of the cluster, so they are joined in pairs.
        let mut functions = Vec::from_iter(cluster.members.iter().map(|own| own.function.clone()));
        while functions.len() > 1 {
            let joined = functions.chunks(2).map(|own| self.conjoin(own, &mut hints));
            functions = joined.collect::<Result<_, _>>()?;
        }
        Ok(*self.clusters.entry(key).or_insert(self.context.proof.chain(&clause, &hints)))
    }

    /// Adds hints by which these functions give their conjunction.
    fn conjoin(&mut self, functions: &[Bdd], hints: &mut Vec<StepId>) -> Result<Bdd, Reason> {
        functions.iter().try_fold(Bdd::TRUE, |so_far, function| {
            let both = self.machine.manager.and(&so_far, function)?;
            hints.extend(self.clash([so_far.edge(), function.edge(), !both.edge()])?);
            Ok(both)
        })
    }

    /// The unit clause of a part that defines a variable. That has the literal of its signal.
    fn defining(&mut self, part: &Part) -> Result<Option<StepId>, Reason> {
        let Some((var, reader)) = part.origin.definition() else { return Ok(None) };
        let (signal, variable) =
            (self.machine.meanings[var.index()], self.machine.manager.literal(var));
        let (whole, mut step) = (self.lit(&part.function), None);
        for flip in [true, false] {
            let mut hints = Vec::from_iter([self.nodes.truth].into_iter().chain(step));
            let (function, fact) = self.read(signal.negated_if(flip), reader);
            hints.extend(fact);
            hints.extend(self.clash([
                variable.edge().negated_if(flip),
                function.edge(),
                !part.function.edge(),
            ])?);
            let clause = [whole, self.signal(signal)];
            step = Some(self.context.proof.chain(&clause[..1 + usize::from(flip)], &hints));
        }
        Ok(step)
    }

    /// `¬H ∨ ¬swap set ∨ next`, where `next` is the same diagram in the variables of the next values.
    fn arrival(&mut self, set: Edge, next: Edge) -> Result<Option<StepId>, Reason> {
        if set.is_constant() {
            return Ok(None);
        }
        if let Some(&known) = self.of_step.arrivals.get(&set) {
            return Ok(Some(known));
        }
        self.context.budget.tick()?;
        let manager = &self.machine.manager;
        let var = manager.top(set);
        let (sets, nexts) =
            (manager.branches(set, var), manager.branches(next, manager.partner(var)));
        let below = [self.arrival(sets[0], nexts[0])?, self.arrival(sets[1], nexts[1])?];
        let step = self.arrival_by_sides([set, next], var, below)?;
        self.of_step.arrivals.insert(set, step);
        Ok(Some(step))
    }

    fn arrival_by_sides(
        &mut self,
        [set, next]: [Edge; 2],
        var: Var,
        below: [Option<StepId>; 2],
    ) -> Result<StepId, Reason> {
        let latches = [self.latch(var, 0)?, self.latch(var, 1)?];
        let (manager, context) = (&self.machine.manager, &mut *self.context);
        let [here, wanted] = [set, next].map(|edge| self.nodes.lit(manager, context, edge));
        let [there, is_set] =
            [here, self.nodes.side(var, 1)].map(|literal| context.terms.swap(literal));
        let (clause, mut hints) = ([!self.ground.hypothesis(), !there, wanted, is_set], Vec::new());
        // The first lemma has one more literal, and rules the first side out for the second.
        let mut last = None;
        for side in 0..2 {
            hints.clear();
            hints.extend(last.into_iter().chain([latches[side]]));
            if let Some(step) = self.nodes.descend(manager, context, set, side) {
                let fact = Fact::new(step, self.nodes.descent(manager, context, set, side));
                hints.push(context.proof.swapped(&mut context.terms, &fact).step);
            }
            hints.extend(below[side]);
            hints.extend(self.nodes.descend(manager, context, !next, side));
            last = Some(context.proof.chain(&clause[..4 - side], &hints));
        }
        Ok(last.expect("there are two sides"))
    }

    fn latch(&mut self, var: Var, side: usize) -> Result<StepId, Reason> {
        if let Some(&known) = self.of_step.latches.get(&(var, side)) {
            return Ok(known);
        }
        let other = self.cone.outer(self.machine.meanings[var.index()].negated_if(side == 1));
        let step = self.ground.next(self.context, other)?.step;
        self.of_step.latches.insert((var, side), step);
        Ok(step)
    }
}
