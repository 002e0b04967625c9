//! Images of sets of states under a step that is kept as a conjunction, after Burch, Clarke and Long,
//! *Symbolic Model Checking with Partitioned Transition Relations*. Each variable is quantified as
//! soon as no later conjunct reads it.

use super::cluster::{Cluster, cluster};
use super::diagram::{Bdd, Halt, Manager, Var};
use super::machine::{Machine, Origin, Part, Register};
use super::plan::{Plan, Role, count_readers, plan, roles};
use crate::symbolic::circuit::{Circuit, Signal};

/// Joining all conjuncts may take a quarter of the work so far, within these bounds, and give so many
/// nodes.
const LEAST_JOINING: u64 = 4_000_000;
const MOST_JOINING: u64 = 40_000_000;
const MOST_JOINED_NODES: usize = 50_000;

/// What follows from a cluster, from the relation's condition, or from both.
#[derive(Clone)]
pub struct Conjunct {
    pub function: Bdd,
    pub cluster: Option<usize>,
    pub has_condition: bool,
}

/// The cycles that meet a condition, as a relation between states.
#[derive(Clone)]
pub struct Relation {
    pub clusters: Vec<Cluster>,
    pub condition: Bdd,
    pub conjuncts: Vec<Conjunct>,
    pub forward: Plan,
    backward: Plan,
    /// A set that no step leaves and that holds every state of interest, and the conjuncts as they
    /// are within it. Only [`Relation::before`] uses these.
    confines: Bdd,
    confined: Vec<Bdd>,
    /// The variables of the latches that it can change, and of their next values.
    now: Bdd,
    next: Bdd,
}

impl Relation {
    pub fn new(
        machine: &mut Machine,
        clusters: &[Cluster],
        condition: &Bdd,
    ) -> Result<Relation, Halt> {
        Relation::changing(machine, clusters, condition, &machine.registers.clone(), &[])
    }

    /// The same cycles, for which [`Relation::before`] also tells the inputs that make each step.
    pub fn with_inputs(&self, machine: &mut Machine) -> Result<Relation, Halt> {
        let proxies = machine.inputs.iter().filter_map(|input| machine.proxies.0[input.node()]);
        let (inputs, all) =
            (Vec::from_iter(proxies.map(|proxy| proxy.var)), machine.registers.clone());
        let mut own = Relation::changing(machine, &self.clusters, &self.condition, &all, &inputs)?;
        own.confine(&mut machine.manager, &self.confines)?;
        Ok(own)
    }

    /// From now on [`Relation::before`] is asked only within this set, which no step leaves.
    pub fn confine(&mut self, manager: &mut Manager, states: &Bdd) -> Result<(), Halt> {
        self.confines = states.clone();
        if let Some(whole) = self.whole_within(manager, states)? {
            let going =
                self.backward.iter().try_fold(Bdd::TRUE, |all, own| manager.and(&all, &own.1));
            (self.confined, self.backward) = (vec![whole], vec![(0, going?)]);
        }
        for function in &mut self.confined {
            *function = manager.shrink(function, states)?;
        }
        Ok(())
    }

    /// The same, where the relation of all steps has been confined.
    pub fn confine_like(&mut self, manager: &mut Manager, any: &Relation) -> Result<(), Halt> {
        let support = manager.support(&self.condition);
        let support = manager.cube(support);
        if !manager.exists(&support, &self.now)?.is_true() {
            return self.confine(manager, &any.confines);
        }
        // The condition speaks of the state alone, so it can come last.
        (self.confines, self.confined) = (any.confines.clone(), any.confined.clone());
        self.backward = any.backward.clone();
        self.backward.push((self.confined.len(), Bdd::TRUE));
        self.confined.push(self.condition.clone());
        Ok(())
    }

    /// The steps from a set of states as one function, if that stays small. A product that goes
    /// backwards through the conjuncts knows nothing of the set, and may grow far larger.
    fn whole_within(&self, manager: &mut Manager, states: &Bdd) -> Result<Option<Bdd>, Halt> {
        if self.conjuncts.len() < 2 || states.is_true() {
            return Ok(None);
        }
        let work = (manager.work() / 4).clamp(LEAST_JOINING, MOST_JOINING);
        let whole = manager.within(work, |manager| {
            let mut all = states.clone();
            for (position, cube) in &self.forward {
                let inner = manager.exists(cube, &self.now)?;
                all = manager.and_exists(&all, &self.conjuncts[*position].function, &inner)?;
            }
            Ok(all)
        })?;
        Ok(whole.filter(|whole| manager.size(whole) <= MOST_JOINED_NODES))
    }

    /// The latches other than `changed` keep their values. The `kept` variables are never quantified.
    fn changing(
        machine: &mut Machine,
        clusters: &[Cluster],
        condition: &Bdd,
        changed: &[Register],
        kept: &[Var],
    ) -> Result<Relation, Halt> {
        let (mut roles, manager) = (roles(machine, changed), &mut machine.manager);
        kept.iter().for_each(|var| roles[var.index()] = Role::Kept);
        let mut conjuncts = Vec::from_iter(clusters.iter().enumerate().map(|(at, cluster)| {
            Conjunct { function: cluster.function.clone(), cluster: Some(at), has_condition: false }
        }));
        if let [only] = &mut conjuncts[..] {
            only.function = manager.and(&only.function, condition)?;
            only.has_condition = true;
        } else if !condition.is_true() || conjuncts.is_empty() {
            conjuncts.push(Conjunct {
                function: condition.clone(),
                cluster: None,
                has_condition: true,
            });
        }
        let mut supports =
            Vec::from_iter(conjuncts.iter().map(|own| manager.support(&own.function)));
        let readers = count_readers(&supports, roles.len());
        for (conjunct, support) in conjuncts.iter_mut().zip(&mut supports) {
            let is_local =
                |var: &mut Var| roles[var.index()] == Role::Inner && readers[var.index()] == 1;
            let local = manager.cube(support.extract_if(.., is_local));
            conjunct.function = manager.exists(&conjunct.function, &local)?;
        }
        Ok(Relation {
            clusters: clusters.to_vec(),
            condition: condition.clone(),
            forward: plan(manager, &supports, &roles, Role::Now)?,
            backward: plan(manager, &supports, &roles, Role::Next)?,
            confines: Bdd::TRUE,
            confined: conjuncts.iter().map(|conjunct| conjunct.function.clone()).collect(),
            conjuncts,
            now: manager.cube(changed.iter().map(|register| register.now)),
            next: manager.cube(changed.iter().map(|register| register.next)),
        })
    }

    /// One relation for each action of a protocol that changes a latch, the lowest in the order first.
    pub fn of_actions(machine: &mut Machine, circuit: &Circuit) -> Result<Vec<Relation>, Halt> {
        let mut choosing = Vec::from_iter(circuit.choices.iter().flat_map(|c| &c.inputs).copied());
        choosing.sort_unstable();
        choosing.dedup();
        let mut keeps = vec![Bdd::TRUE; machine.manager.variable_count()];
        for register in &machine.registers {
            let [now, next] = [register.now, register.next].map(|var| machine.manager.literal(var));
            keeps[register.next.index()] = machine.manager.iff(&now, &next)?;
        }
        let mut actions = Vec::new();
        for choice in &circuit.choices {
            let Machine { manager, proxies, .. } = machine;
            let value =
                |input| Some((proxies.0[Signal::node(input)]?.var, choice.inputs.contains(&input)));
            let chosen = manager.assignment(choosing.iter().copied().filter_map(value));
            let (mut parts, mut is_kept) = (Vec::new(), vec![false; keeps.len()]);
            for &Part { ref function, origin } in &machine.parts {
                let function = manager.restrict(function, &chosen)?;
                match origin {
                    Origin::Update(var) if function == keeps[var.index()] => {
                        is_kept[var.index()] = true
                    }
                    _ => parts.push(Part { function, origin }),
                }
            }
            let changed =
                machine.registers.iter().filter(|register| !is_kept[register.next.index()]);
            let changed = Vec::from_iter(changed.copied());
            let clusters = cluster(manager, &parts)?;
            if let Some(lowest) = changed.iter().map(|register| manager.level(register.now)).max() {
                actions.push((
                    lowest,
                    Relation::changing(machine, &clusters, &chosen, &changed, &[])?,
                ));
            }
        }
        actions.sort_by_key(|&(lowest, _)| std::cmp::Reverse(lowest));
        Ok(actions.into_iter().map(|(_, relation)| relation).collect())
    }

    /// The next values of the cycles that start in these states.
    fn product(&self, manager: &mut Manager, states: &Bdd) -> Result<Bdd, Halt> {
        let mut all = states.clone();
        for (position, cube) in &self.forward {
            all = manager.and_exists(&all, &self.conjuncts[*position].function, cube)?;
        }
        Ok(all)
    }

    /// The states that a step leads to from these.
    pub fn after(&self, manager: &mut Manager, states: &Bdd) -> Result<Bdd, Halt> {
        let next = self.product(manager, states)?;
        manager.rename(&next, &self.next)
    }

    /// Whether one of its cycles starts in one of these states.
    pub fn has_cycle(&self, manager: &mut Manager, states: &Bdd) -> Result<bool, Halt> {
        Ok(!self.product(manager, states)?.is_false())
    }

    /// The states of `within` from which a step leads to one of these.
    pub fn before(&self, manager: &mut Manager, states: &Bdd, within: &Bdd) -> Result<Bdd, Halt> {
        let simpler = manager.shrink(states, &self.confines)?;
        let mut all = manager.rename(&simpler, &self.now)?;
        for (position, cube) in &self.backward {
            all = manager.and_exists(&all, &self.confined[*position], cube)?;
        }
        manager.and(&all, within)
    }

    /// The cycles that lead from one set to the other, in all variables.
    pub fn cycles(&self, manager: &mut Manager, from: &Bdd, to: &Bdd) -> Result<Bdd, Halt> {
        let next = manager.rename(to, &self.now)?;
        let mut all = manager.and(from, &self.condition)?;
        all = manager.and(&all, &next)?;
        self.clusters.iter().try_fold(all, |all, cluster| manager.and(&all, &cluster.function))
    }
}
