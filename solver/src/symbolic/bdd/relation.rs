//! Images of sets of states under a step that is kept as a conjunction, after Burch, Clarke and Long,
//! *Symbolic Model Checking with Partitioned Transition Relations*. Each variable is quantified as
//! soon as no later conjunct reads it.

use super::diagram::{Bdd, Halt, Manager, Var};
use super::machine::{Machine, Origin, Part, Register};
use crate::symbolic::circuit::{Circuit, Signal};

/// Parts are joined into clusters of up to so many nodes.
const CLUSTER_NODES: usize = 2_500;
/// A protocol's actions share little, so that one cluster is hardly larger than many. A part joins
/// it unless that takes more steps than this.
const PROTOCOL_STEPS: u64 = 60_000;

/// Joining all conjuncts may take a quarter of the work so far, within these bounds, and give so many
/// nodes.
const LEAST_JOINING: u64 = 4_000_000;
const MOST_JOINING: u64 = 40_000_000;
const MOST_JOINED_NODES: usize = 50_000;

/// The conjunction of some parts, which are listed in the order in which they were joined.
#[derive(Clone)]
pub struct Cluster {
    pub function: Bdd,
    pub members: Vec<Part>,
}

pub fn cluster(
    manager: &mut Manager,
    parts: &[Part],
    is_protocol: bool,
) -> Result<Vec<Cluster>, Halt> {
    let mut sorted = Vec::new();
    for part in parts {
        let levels = match part.origin {
            Origin::Update(var) | Origin::Cut(var) => vec![var],
            Origin::Constraint(_) => manager.support(&part.function),
        };
        sorted.push((levels.into_iter().map(|var| manager.level(var)).max(), part));
    }
    sorted.sort_by_key(|&(level, _)| std::cmp::Reverse(level));
    let steps = if is_protocol { PROTOCOL_STEPS } else { 4 * CLUSTER_NODES as u64 };
    let mut clusters: Vec<Cluster> = Vec::new();
    for (_, part) in sorted {
        if let Some(last) = clusters.last_mut()
            && let Some(both) = manager.and_within(&last.function, &part.function, steps)?
            && (is_protocol || manager.size(&both) <= CLUSTER_NODES)
        {
            last.function = both;
            last.members.push(part.clone());
        } else {
            clusters.push(Cluster { function: part.function.clone(), members: vec![part.clone()] });
        }
    }
    Ok(clusters)
}

/// What follows from a cluster, from the relation's condition, or from both.
#[derive(Clone)]
pub struct Conjunct {
    pub function: Bdd,
    pub cluster: Option<usize>,
    pub has_condition: bool,
}

/// The conjuncts by position, each with the variables to quantify on joining it.
type Plan = Vec<(usize, Bdd)>;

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

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Now,
    Next,
    /// Such as the value of a latch that does not change.
    Kept,
    /// An input or a cut gate.
    Inner,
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
        let Machine { manager, registers, .. } = machine;
        let mut roles = vec![Role::Inner; manager.variable_count()];
        registers.iter().for_each(|register| roles[register.now.index()] = Role::Kept);
        for register in changed {
            (roles[register.now.index()], roles[register.next.index()]) = (Role::Now, Role::Next);
        }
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
            let clusters = cluster(manager, &parts, false)?;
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

/// By variable: how many of the supports have it.
fn count_readers(supports: &[Vec<Var>], variables: usize) -> Vec<u32> {
    let mut readers = vec![0; variables];
    supports.iter().flatten().for_each(|var| readers[var.index()] += 1);
    readers
}

/// Takes next the conjunct that lets most variables go and brings in fewest. The set that the product
/// starts from is over the variables of the role `source`.
fn plan(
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
        let cost =
            |var: &Var| match (is_present[var.index()], goes(var) && readers[var.index()] == 1) {
                (true, true) => -2,
                (false, false) => 1,
                _ => 0,
            };
        manager.spend(left.iter().map(|&at| supports[at].len()).sum::<usize>() / 8)?;
        let best =
            (0..left.len()).min_by_key(|&at| supports[left[at]].iter().map(cost).sum::<i32>());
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
