//! The two questions about a circuit: whether a run reaches a bad cycle, and whether one is fair.

use rustc_hash::FxHashSet;

use super::cluster::{all_clusters, cluster};
use super::diagram::{Bdd, Halt, Manager, Var};
use super::fixpoint::{Closure, Direction, FairStates, Steps};
use super::machine::{Machine, Origin, atomic_conjuncts, constraints_of_state};
use super::proof::{Ending, Sets};
use super::relation::Relation;
use super::runs::Run;
use super::safety::{Safety, search};
use super::widening::Widening;
use crate::symbolic::circuit::{Circuit, Signal, Trace};

/// A protocol's next values mix all actions, and mislead the sifting. So until each action has its
/// relation, that waits for this many nodes.
const PROTOCOL_SIFTING: usize = 300_000;
/// The reachable states first get this much work, and then twice as much each time. In between, the
/// fair states are sought without them, for one part of it in so many.
const FIRST_ALLOWANCE: u64 = 1_000_000;
const UNRESTRICTED_DIVISOR: u64 = 4;
/// What a proof costs, roughly, for each node that it speaks of. In a protocol each action adds more.
const WORK_PER_PROVED_NODE: u64 = 80;

/// An invariant is proved as cubes if those have at most so many literals for each latch and for each node
/// of its diagram, and finding them takes at most this much work.
const LITERALS_PER_NODE: usize = 2;
const LITERALS_PER_LATCH: usize = 24;
const COVERING_WORK: u64 = 30_000_000;

pub enum Decided {
    Run(Trace),
    /// An invariant that few conjunctions of latches describe: no run enters one.
    Cubes(Vec<Vec<Signal>>),
    /// With the work that proving it will take.
    Proof(Box<Sets>, u64),
}

enum Fixpoint {
    Run(Trace),
    Cubes(Vec<Vec<Signal>>),
    /// An inductive invariant, the relation of all steps, and why no run within it counts.
    Proof(Bdd, Box<Relation>, Box<Ending>),
}

/// It calls `tell_reached` once it has the reachable states, and goes on to look for fair ones.
pub fn decide(
    manager: Manager,
    circuit: &Circuit,
    tell_reached: impl Fn(),
) -> Result<Decided, Halt> {
    let goals = if circuit.fair.is_empty() { &[circuit.bad][..] } else { &circuit.fair };
    let mut machine = Machine::declare(manager, circuit, goals, &circuit.order)?;
    if !circuit.choices.is_empty() {
        machine.manager.sift_from(PROTOCOL_SIFTING);
    }
    let widening = Widening::new(&mut machine, circuit)?;
    machine.define(circuit, goals)?;
    let outcome = if circuit.fair.is_empty() {
        safety(&mut machine, circuit)
    } else {
        liveness(&mut machine, circuit, widening, tell_reached)
    };
    let (invariant, any, ending) = match outcome? {
        Fixpoint::Run(trace) => return Ok(Decided::Run(trace)),
        Fixpoint::Cubes(cubes) => return Ok(Decided::Cubes(cubes)),
        Fixpoint::Proof(invariant, any, ending) => (invariant, *any, *ending),
    };
    let manager = &mut machine.manager;
    let mut nodes = manager.size(&invariant);
    if let Ending::Unfair { removals, .. } = &ending {
        nodes += removals.iter().map(|removal| manager.size(&removal.left)).sum::<usize>();
    }
    let clusters: usize = any.clusters.iter().map(|own| manager.size(&own.function)).sum();
    let proved = nodes * (any.conjuncts.len() + 2 * circuit.choices.len()) + clusters;
    // This drops the worker's pace, which tells the other thread that the search is over.
    manager.freeze(Box::new(|_| Ok(u64::MAX)));
    let sets = Sets { machine: machine.into(), invariant, any, ending };
    Ok(Decided::Proof(Box::new(sets), WORK_PER_PROVED_NODE * proved as u64))
}

fn all_steps(machine: &mut Machine, circuit: &Circuit) -> Result<Relation, Halt> {
    let clusters = all_clusters(machine, !circuit.choices.is_empty())?;
    Relation::new(machine, &clusters, &Bdd::TRUE)
}

/// The bad cycles that meet these constraints. They need no next state.
fn bad_cycles(
    machine: &mut Machine,
    circuit: &Circuit,
    constraints: &[Signal],
) -> Result<Relation, Halt> {
    let conjuncts = FxHashSet::from_iter(atomic_conjuncts(circuit, constraints));
    let parts = machine.parts.iter().filter(|part| match part.origin {
        Origin::Update(_) => false,
        Origin::Cut(_) => true,
        Origin::Constraint(signal) => conjuncts.contains(&signal),
    });
    let clusters = cluster(&mut machine.manager, &Vec::from_iter(parts.cloned()))?;
    Relation::new(machine, &clusters, &machine.conditions[0].clone())
}

fn safety(machine: &mut Machine, circuit: &Circuit) -> Result<Fixpoint, Halt> {
    let bad = bad_cycles(machine, circuit, &constraints_of_state(circuit))?;
    let is_protocol = !circuit.choices.is_empty();
    let mut moves = if is_protocol {
        Relation::of_actions(machine, circuit)?
    } else {
        vec![all_steps(machine, circuit)?]
    };
    machine.manager.sift_from(0);
    let first = machine.first_states();
    match search(&mut machine.manager, &moves, &first, &bad)? {
        Safety::Invariant(invariant) => {
            if let Some(cubes) = cubes_outside(machine, &invariant)? {
                return Ok(Fixpoint::Cubes(cubes));
            }
            let any = if is_protocol { all_steps(machine, circuit)? } else { moves.remove(0) };
            Ok(Fixpoint::Proof(invariant, any.into(), Ending::Safe(bad).into()))
        }
        Safety::RunWithin(states) => {
            let bad = bad_cycles(machine, circuit, &circuit.constraints)?;
            let targets = bad.before(&mut machine.manager, &Bdd::TRUE, &states)?;
            let mut run = Run::between(machine, &moves, [&first, &targets, &states])?;
            run.step(machine, &bad, &Bdd::TRUE)?;
            Ok(Fixpoint::Run(run.trace(machine, None)))
        }
    }
}

/// The states outside an invariant, if few cubes cover them. The proof then needs no diagram, and is
/// far shorter.
fn cubes_outside(machine: &mut Machine, invariant: &Bdd) -> Result<Option<Vec<Vec<Signal>>>, Halt> {
    let Machine { manager, meanings, registers, .. } = machine;
    let literals =
        (LITERALS_PER_LATCH * registers.len()).min(LITERALS_PER_NODE * manager.size(invariant));
    let cubes = manager.within(COVERING_WORK, |manager| manager.cover(&!invariant, literals))?;
    let signal = |(var, value): (Var, bool)| meanings[var.index()].negated_if(!value);
    let signals = |cube: Vec<_>| cube.into_iter().map(signal).collect();
    Ok(cubes.flatten().map(|cubes| cubes.into_iter().map(signals).collect()))
}

fn liveness(
    machine: &mut Machine,
    circuit: &Circuit,
    widening: Option<Widening>,
    tell_reached: impl Fn(),
) -> Result<Fixpoint, Halt> {
    let clusters = all_clusters(machine, !circuit.choices.is_empty())?;
    let mut steps = Steps::new(machine, &clusters, &machine.conditions.clone())?;
    if !circuit.choices.is_empty() {
        steps.moves = Relation::of_actions(machine, circuit)?;
    }
    machine.manager.sift_from(0);
    let (first, manager) = (machine.first_states(), &mut machine.manager);
    let mut closure = match widening {
        Some(widening) => Closure::closed(&widening.close(manager, &steps.any, &first)?),
        None => Closure::new(&first, Direction::Forward, &Bdd::TRUE),
    };
    let mut fair = FairStates::logged(&Bdd::TRUE);
    let mut allowance = FIRST_ALLOWANCE;
    let reached = loop {
        if manager.within(allowance, |manager| closure.complete(manager, &steps.moves))?.is_some() {
            tell_reached();
            fair = FairStates::logged(&closure.reached);
            steps.confine(manager, &closure.reached)?;
            fair.settle(manager, &steps, &closure.reached)?;
            break Some(closure.reached);
        }
        if manager
            .within(allowance / UNRESTRICTED_DIVISOR, |manager| {
                fair.settle(manager, &steps, &first)
            })?
            .is_some()
        {
            break None;
        }
        allowance *= 2;
    };
    let starts = manager.and(&first, &fair.states)?;
    if let Some(values) = manager.pick(&starts) {
        let mut run = Run { cycles: Vec::new(), end: machine.state(&values) };
        let loop_start = run.close_loop(machine, &steps, &fair.states)?;
        return Ok(Fixpoint::Run(run.trace(machine, Some(loop_start))));
    }
    let (start, invariant) = reached.map_or((Bdd::TRUE, !&fair.states), |set| (set.clone(), set));
    let ending =
        Ending::Unfair { fair: steps.fair, start, removals: fair.removals.unwrap_or_default() };
    Ok(Fixpoint::Proof(invariant, steps.any.into(), ending.into()))
}
