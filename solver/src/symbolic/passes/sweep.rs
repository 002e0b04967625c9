//! SAT sweeping, after Mishchenko and others, *FRAIGs: A Unifying Representation for Logic Synthesis and
//! Verification*: finds the gates that compute the same function of the inputs and latches.
//!
//! Simulation proposes the pairs. They are proved from the leaves up, so that each proof can use those
//! below it, and each counterexample is simulated in turn.

use rustc_hash::FxHashMap;

use super::Equalities;
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Circuit, Encoder, Signal, Simulator};
use crate::symbolic::random::Random;
use crate::symbolic::sat::{Answer, Solver};

/// The words of random values that each node is first simulated with.
const FIRST_WORDS: usize = 16;
/// The work that one query may take.
const PATIENCE: u64 = 100_000;
/// It gets one part in so many of its work at first, and earns the rest. A pair is worth its share
/// of the circuit in a search of this much work.
const FIRST_PART: u64 = 12;
const WORTH: u64 = 2_000_000_000;
/// The work of sorting one node into its class.
const NODE_WORK: u64 = 6;

/// Tells nodes apart by their simulated values.
struct Signatures {
    simulator: Simulator,
    leaves: Vec<Signal>,
    random: Random,
    /// By node: its signal that is false when all leaves are, and a hash of that signal's values.
    by_node: Vec<(Signal, u64)>,
    /// By hash: the first such signal.
    firsts: FxHashMap<u64, Signal>,
    /// How many lanes have a counterexample that is still to be simulated.
    lanes: u32,
    work: u64,
}

pub fn find(circuit: &Circuit, allowed: u64, budget: &mut Budget) -> Result<Equalities, Reason> {
    // The slices of a protocol rest on the gates that choose its actions.
    if !circuit.choices.is_empty() {
        return Ok((Vec::new(), 0));
    }
    let (mut signatures, mut encoder) = (Signatures::new(circuit), Encoder::new(Solver::new()));
    let gates =
        (0..circuit.len()).map(Signal::of_node).filter(|&node| !circuit.parts(node).is_empty());
    let (mut open, mut pairs): (Vec<Signal>, _) = (gates.collect(), Vec::new());
    while !open.is_empty() {
        for gate in std::mem::take(&mut open) {
            let other = signatures.first_like(gate);
            let earned = allowed / FIRST_PART + pairs.len() as u64 * (WORTH / circuit.len() as u64);
            if other == gate || signatures.work + encoder.work() > allowed.min(earned) {
                continue;
            }
            let differences = [[gate.at(0), !other.at(0)], [!gate.at(0), other.at(0)]];
            let mut answer = Answer::Unsatisfiable;
            for difference in &differences {
                if answer == Answer::Unsatisfiable {
                    answer = encoder.solve_nearby_first(circuit, difference, PATIENCE, budget)?;
                }
            }
            match answer {
                Answer::Paused => {}
                Answer::Satisfiable => {
                    signatures.note(|leaf| encoder.value(leaf.at(0)));
                    open.push(gate);
                }
                Answer::Unsatisfiable => {
                    let clauses = differences.map(|difference| difference.map(|literal| !literal));
                    clauses.iter().for_each(|clause| encoder.add_implied(circuit, clause, 0));
                    pairs.push((gate, other));
                }
            }
        }
        signatures.refine();
    }
    Ok((pairs, signatures.work + encoder.work()))
}

impl Signatures {
    fn new(circuit: &Circuit) -> Signatures {
        let mut simulator = Simulator::whole(circuit);
        simulator.evaluate();
        let nodes = (0..circuit.len()).map(Signal::of_node);
        let by_node = nodes.map(|node| (node.negated_if(simulator.get(node) != 0), 0)).collect();
        let leaves =
            circuit.inputs().chain(circuit.latches.iter().map(|latch| latch.signal)).collect();
        let (random, firsts) = (Random::new(2), FxHashMap::default());
        let mut own = Signatures { simulator, leaves, random, by_node, firsts, lanes: 0, work: 0 };
        (0..FIRST_WORDS).for_each(|_| own.simulate());
        own.refine();
        own
    }

    /// Takes in the present values of the leaves, and gives them new random ones.
    fn simulate(&mut self) {
        self.simulator.evaluate();
        for (signal, hash) in &mut self.by_node {
            *hash = Random::new(*hash ^ self.simulator.get(*signal)).word();
        }
        self.leaves.iter().for_each(|&leaf| self.simulator.set(leaf, self.random.word()));
        self.work += self.simulator.cost() + self.by_node.len() as u64;
        self.lanes = 0;
    }

    fn refine(&mut self) {
        self.simulate();
        self.firsts.clear();
        self.by_node
            .iter()
            .for_each(|&(signal, hash)| _ = self.firsts.entry(hash).or_insert(signal));
        self.work += NODE_WORK * self.by_node.len() as u64;
    }

    /// The earliest signal that no simulation has told from this node.
    fn first_like(&self, node: Signal) -> Signal {
        let (signal, hash) = self.by_node[node.node()];
        self.firsts[&hash].negated_if(signal.is_negated())
    }

    fn note(&mut self, counterexample: impl Fn(Signal) -> Option<bool>) {
        for &leaf in &self.leaves {
            let Some(value) = counterexample(leaf) else { continue };
            let others = self.simulator.get(leaf) & !(1 << self.lanes);
            self.simulator.set(leaf, others | u64::from(value) << self.lanes);
        }
        self.work += 2 * self.leaves.len() as u64;
        self.lanes += 1;
        if self.lanes == u64::BITS {
            self.refine();
        }
    }
}
