//! The states and steps on which a formula is evaluated: those of a whole system, or a few known ones.

use cpdl_formats::system::{self, Node, System, Temporal, TemporalNode};
use rustc_hash::FxHashMap;

use crate::symbolic::bdd::cluster::{Cluster, all_clusters};
use crate::symbolic::bdd::diagram::{Bdd, Halt, Manager};
use crate::symbolic::bdd::fixpoint::Steps;
use crate::symbolic::bdd::machine::Machine;
use crate::symbolic::circuit::{Circuit, Signal};

/// The value of each node of a system in one cycle.
#[derive(Clone)]
pub struct Cycle(pub Vec<bool>);

impl Cycle {
    pub fn has(&self, signal: system::Signal) -> bool {
        self.0[signal.node()] != signal.is_negated()
    }
}

/// A system as a circuit, node for node.
struct Copy {
    circuit: Circuit,
    /// By node of the system.
    signals: Vec<Signal>,
    /// That each latch with a reset function has that value.
    resets: Vec<Signal>,
}

impl Copy {
    fn new(system: &System) -> Copy {
        let signals = vec![Signal::FALSE; system.nodes().len()];
        let mut own = Copy { circuit: Circuit::default(), signals, resets: Vec::new() };
        for (position, node) in system.nodes().iter().enumerate() {
            own.signals[position] = match *node {
                Node::Input => own.circuit.input(),
                Node::Latch { reset, .. } => {
                    own.circuit.latch(reset.filter(|r| r.node() == 0).map(|r| r.is_negated()))
                }
                Node::False | Node::And(_) => continue,
            };
        }
        for signal in system.order().expect("a system with a game has no loop") {
            if let Node::And(operands) = system.nodes()[signal.node()] {
                own.signals[signal.node()] =
                    own.circuit.and(operands.map(|operand| own.get(operand)));
            }
        }
        for (position, &latch) in system.latches().iter().enumerate() {
            let Node::Latch { next, reset } = system.nodes()[latch.node()] else { continue };
            own.circuit.latches[position].next = own.get(next);
            if let Some(reset) = reset.filter(|reset| reset.node() != 0) {
                let [latch, reset] = [own.get(latch), own.get(reset)];
                let both = [own.circuit.or([!latch, reset]), own.circuit.or([latch, !reset])];
                own.resets.push(own.circuit.and(both));
            }
        }
        own.circuit.constraints = system.constraints().iter().map(|c| own.get(c.signal)).collect();
        own
    }

    fn get(&self, signal: system::Signal) -> Signal {
        self.signals[signal.node()].negated_if(signal.is_negated())
    }
}

pub struct Arena<'a> {
    pub system: &'a System,
    pub machine: Machine,
    pub steps: Steps,
    /// The first states, and a set that holds them and is closed under steps.
    pub first: Bdd,
    pub states: Bdd,
    /// The states of each signal in the formula.
    pub atoms: FxHashMap<system::Signal, Bdd>,
    /// By node of the system: its signal in the machine. And the other way round for inputs and latches.
    signals: Vec<Signal>,
    origins: Vec<system::Signal>,
}

/// The variables for a formula, and the signals of the system that it reads.
struct Declared {
    copy: Copy,
    machine: Machine,
    atoms: Vec<system::Signal>,
    fairness: Vec<system::Signal>,
}

impl Declared {
    fn new(manager: Manager, system: &System, formula: &Temporal) -> Result<Declared, Halt> {
        let atom = |node: &TemporalNode| {
            if let TemporalNode::Signal(signal) = *node { Some(signal) } else { None }
        };
        let (copy, atoms) =
            (Copy::new(system), Vec::from_iter(formula.nodes().iter().filter_map(atom)));
        let fairness = Vec::from_iter(system.fairness().iter().map(|own| own.signal));
        let signals = atoms.iter().chain(&fairness).map(|&signal| copy.get(signal));
        let signals = Vec::from_iter(signals.chain(copy.resets.iter().copied()));
        let machine = Machine::declare(manager, &copy.circuit, &signals, &[])?;
        Ok(Declared { copy, machine, atoms, fairness })
    }

    /// An arena in which no state is a first one.
    fn into_arena(self, system: &System, steps: Steps, atoms: Vec<Bdd>) -> Arena<'_> {
        let Declared { copy: Copy { circuit, signals, .. }, machine, .. } = self;
        let mut origins = vec![system::Signal::TRUE; circuit.len()];
        for &leaf in system.inputs().iter().chain(system.latches()) {
            origins[signals[leaf.node()].node()] = leaf;
        }
        let atoms = self.atoms.into_iter().zip(atoms).collect();
        Arena {
            system,
            machine,
            steps,
            first: Bdd::FALSE,
            states: Bdd::TRUE,
            atoms,
            signals,
            origins,
        }
    }
}

impl<'a> Arena<'a> {
    pub fn whole(manager: Manager, system: &'a System, formula: &Temporal) -> Result<Self, Halt> {
        let mut declared = Declared::new(manager, system, formula)?;
        let Declared { copy, machine, atoms, fairness } = &mut declared;
        let [atoms, fairness] =
            [atoms, fairness].map(|all| Vec::from_iter(all.iter().map(|&s| copy.get(s))));
        machine.define(&copy.circuit, &fairness)?;
        let clusters = all_clusters(machine, false)?;
        let steps = Steps::new(machine, &clusters, &machine.conditions.clone())?;
        let (atoms, mut first) = (machine.uncut(&copy.circuit, &atoms)?, machine.first_states());
        for reset in machine.uncut(&copy.circuit, &copy.resets)? {
            first = machine.manager.and(&first, &reset)?;
        }
        Ok(Arena { first, ..declared.into_arena(system, steps, atoms) })
    }

    /// From now on only these states count. They must hold the first ones, and no step may leave them.
    pub fn confine(&mut self, states: Bdd) -> Result<(), Halt> {
        self.steps.confine(&mut self.machine.manager, &states)?;
        self.states = states;
        Ok(())
    }

    /// Only these cycles are steps. Each must meet the constraints.
    pub fn part(
        manager: Manager,
        system: &'a System,
        formula: &Temporal,
        cycles: &[Cycle],
    ) -> Result<Self, Halt> {
        let mut declared = Declared::new(manager, system, formula)?;
        let Declared { copy, machine, atoms, fairness } = &mut declared;
        let (mut all, mut fair) = (Bdd::FALSE, vec![Bdd::FALSE; fairness.len()]);
        let mut states = vec![Bdd::FALSE; atoms.len()];
        for cycle in cycles {
            let values = values(machine, &copy.signals, cycle);
            let variables = machine.manager.order().to_vec().into_iter();
            let step = machine.manager.assignment(variables.map(|var| (var, values[var.index()])));
            all = machine.manager.or(&all, &step)?;
            for (sets, signals, new) in
                [(&mut fair, &*fairness, step), (&mut states, &*atoms, machine.state(&values))]
            {
                for (set, _) in
                    sets.iter_mut().zip(signals).filter(|(_, signal)| cycle.has(**signal))
                {
                    *set = machine.manager.or(set, &new)?;
                }
            }
        }
        let steps = Steps::new(machine, &[Cluster { function: all, members: Vec::new() }], &fair)?;
        Ok(declared.into_arena(system, steps, states))
    }

    /// The set of the one state in which a cycle starts.
    pub fn state_of(&mut self, cycle: &Cycle) -> Bdd {
        self.machine.state(&values(&self.machine, &self.signals, cycle))
    }

    /// An input or a latch of the system, as the machine knows it.
    pub fn leaf(&self, signal: system::Signal) -> Signal {
        self.signals[signal.node()]
    }

    /// The other way round.
    pub fn origin(&self, leaf: Signal) -> system::Signal {
        self.origins[leaf.node()].negated_if(leaf.is_negated())
    }
}

/// By variable: its value in a cycle.
fn values(machine: &Machine, signals: &[Signal], cycle: &Cycle) -> Vec<bool> {
    let by_node: FxHashMap<usize, bool> = signals
        .iter()
        .zip(&cycle.0)
        .map(|(own, &value)| (own.node(), value != own.is_negated()))
        .collect();
    machine.meanings.iter().map(|signal| by_node[&signal.node()] != signal.is_negated()).collect()
}
