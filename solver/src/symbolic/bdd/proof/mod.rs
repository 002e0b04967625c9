//! Proves what the search found: that its invariant is closed under steps, and then that no bad cycle
//! is within it, or that each removed set of states is dead.

mod nodes;
mod signals;
mod steps;

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::diagram::{Bdd, Edge, pace};
use super::fixpoint::Removal;
use super::gates::ALL_CUTS;
use super::machine::{Machine, Origin};
use super::relation::Relation;
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::{Fact, StepId};
use crate::symbolic::certify::{Argument, Ground, Proved, Stage};
use crate::symbolic::circuit::{Circuit, Cone, Signal};
use nodes::Nodes;
use signals::Gates;

/// Why no run within the invariant counts.
pub enum Ending {
    /// None of these cycles, which are the bad ones, starts there.
    Safe(Relation),
    /// From `start`, the removals leave no state of the invariant. The relations are those of the
    /// fairness conditions.
    Unfair { fair: Vec<Relation>, start: Bdd, removals: Vec<Removal> },
}

pub struct Sets {
    pub machine: Mutex<Machine>,
    pub invariant: Bdd,
    /// All steps.
    pub any: Relation,
    pub ending: Ending,
}

struct Prover<'a, 'b> {
    ground: &'a mut Ground<'b>,
    circuit: &'a Circuit,
    cone: &'a Cone,
    context: &'a mut Context,
    machine: &'a mut Machine,
    nodes: Nodes,
    gates: Gates,
    /// By the parts of a cluster: the lemma that gives it.
    clusters: FxHashMap<Vec<Origin>, StepId>,
    of_step: steps::Known,
}

impl Argument for Sets {
    fn prove(&self, stage: &mut Stage, context: &mut Context) -> Proved {
        let machine = &mut *self.machine.lock().unwrap_or_else(PoisonError::into_inner);
        machine.manager.freeze(pace(&context.budget.limits));
        let Stage { ground, circuit, cone } = stage;
        let literals =
            machine.meanings.iter().map(|&signal| ground.literal(context, cone.outer(signal)));
        let nodes = Nodes::new(literals.collect(), context);
        let (gates, clusters, of_step) = Default::default();
        let mut prover =
            Prover { ground, circuit, cone, context, machine, nodes, gates, clusters, of_step };
        prover.prove_gates(&[&circuit.fair[..], &[circuit.bad]].concat())?;
        let holds = prover.establish(&self.any, &self.invariant)?;
        match &self.ending {
            Ending::Safe(bad) => {
                let mut hints = vec![prover.nodes.truth, holds.step];
                hints.extend(prover.constraints(false)?);
                hints.extend(prover.read(circuit.bad, ALL_CUTS).1);
                prover.no_cycle(bad, &self.invariant, &Bdd::TRUE, &mut hints)?;
                let clause = [!prover.ground.within(), !prover.signal(circuit.bad)];
                Ok(prover.fact(&clause, &hints))
            }
            Ending::Unfair { fair, start, removals } => {
                let (mut alive, mut known) = (start, holds.clone());
                for removal in removals {
                    known = prover.remove(&self.any, fair, (alive, &known), removal)?;
                    alive = &removal.left;
                }
                let (clause, hints) =
                    ([!prover.ground.within()], [prover.nodes.truth, holds.step, known.step]);
                Ok(prover.fact(&clause, &hints))
            }
        }
    }
}

impl Prover<'_, '_> {
    fn signal(&mut self, signal: Signal) -> Lit {
        self.ground.literal(self.context, self.cone.outer(signal))
    }

    fn lit(&mut self, function: &Bdd) -> Lit {
        self.nodes.lit(&self.machine.manager, self.context, function.edge())
    }

    fn clash(&mut self, edges: [Edge; 3]) -> Result<Option<StepId>, Reason> {
        self.nodes.clash(&self.machine.manager, self.context, edges)
    }

    fn fact(&mut self, clause: &[Lit], hints: &[StepId]) -> Fact {
        Fact::new(self.context.proof.chain(clause, hints), clause)
    }

    /// Takes the invariant into `W`, and returns `¬W ∨ invariant`.
    fn establish(&mut self, any: &Relation, invariant: &Bdd) -> Proved {
        let (literal, first) = (self.lit(invariant), self.machine.first_states());
        let (mut clause, mut hints) = (vec![literal], vec![self.nodes.truth]);
        hints.extend(self.clash([first.edge(), !invariant.edge(), Edge::TRUE])?);
        // The reset values lead down the cube of the first states.
        let (manager, mut rest) = (&self.machine.manager, first.edge());
        while !rest.is_constant() {
            let var = manager.top(rest);
            let side = usize::from(manager.branches(rest, var)[0] == Edge::FALSE);
            clause.push(!self.nodes.side(var, side));
            hints.extend(self.nodes.descend(manager, self.context, !rest, side));
            rest = manager.branches(rest, var)[side];
        }
        let initially = self.fact(&clause, &hints);

        let hints = self.no_step(any, invariant, &!invariant)?;
        let clause = [!self.ground.hypothesis(), !literal, self.context.terms.swap(literal)];
        let closed = self.fact(&clause, &hints);
        self.of_step = steps::Known::default();
        Ok(self.ground.assume(self.context, literal, &initially, &closed))
    }

    /// From the states that are known to be alive, `¬W ∨ left`.
    fn remove(
        &mut self,
        any: &Relation,
        fair: &[Relation],
        (alive, known): (&Bdd, &Fact),
        removal: &Removal,
    ) -> Proved {
        let Removal { left, missed } = removal;
        let (gone, kept) = (self.machine.manager.and(alive, &!left)?, self.lit(left));
        let parts = self.ground.hypothesis_parts();
        let mut given = vec![self.nodes.truth, parts[1].step, parts[2].step, known.step];
        given.push(self.context.proof.swapped(&mut self.context.terms, known).step);
        given.extend(self.clash([alive.edge(), !left.edge(), !gone.edge()])?);
        let (step, kept_there) = (self.ground.hypothesis(), self.context.terms.swap(kept));
        let Some(position) = *missed else {
            given.extend(self.no_step(any, &gone, alive)?);
            let stuck = self.fact(&[!step, kept], &given);
            return self.ground.dead(self.context, !kept, 0, [&stuck, &stuck]);
        };
        let hints = [given.clone(), self.no_step(any, &gone, left)?].concat();
        let closed = self.fact(&[!step, kept, !kept_there], &hints);
        let signal = self.circuit.fair[position];
        given.extend(self.read(signal, ALL_CUTS).1);
        given.extend(self.no_step(&fair[position], &gone, alive)?);
        let clause = [!step, kept, !self.signal(signal)];
        let unfair = self.fact(&clause, &given);
        self.ground.dead(self.context, !kept, position, [&closed, &unfair])
    }
}
