//! A safe circuit's invariant as a witness circuit, which Certifaiger checks.
//!
//! The witness has the circuit's inputs and latches, and a stronger property that is inductive. For an
//! invariant that needs k cycles it also keeps the last k - 1 of them, after Yu, Froleyks, Biere and
//! Heljanko, *Stratified Certification for k-Induction*.

use std::io::{self, Write};

use cpdl_formats::system::{Claim, Node, Property, Signal, System};

use crate::Invariant;

/// For one cycle, the witness's signal for each node of the circuit.
struct Frame(Vec<Signal>);

impl Frame {
    /// Takes the inputs and then the latches from `leaves`, and builds the gates anew.
    fn new(circuit: &System, order: &[Signal], leaves: &[Signal], witness: &mut System) -> Frame {
        let mut frame = Frame(vec![Signal::FALSE; circuit.nodes().len()]);
        for (own, &leaf) in circuit.inputs().iter().chain(circuit.latches()).zip(leaves) {
            frame.0[own.node()] = leaf;
        }
        for gate in order {
            if let Node::And([one, other]) = circuit.nodes()[gate.node()] {
                frame.0[gate.node()] = witness.and(frame.of(one), frame.of(other));
            }
        }
        frame
    }

    fn of(&self, signal: Signal) -> Signal {
        self.0[signal.node()].negated_if(signal.is_negated())
    }
}

/// Each latch with its next-state signal and its reset.
fn latches(circuit: &System) -> impl Iterator<Item = (Signal, Signal, Option<Signal>)> {
    circuit.latches().iter().filter_map(|&latch| match circuit.nodes()[latch.node()] {
        Node::Latch { next, reset } => Some((latch, next, reset)),
        _ => None,
    })
}

fn all_equal(witness: &mut System, pairs: impl Iterator<Item = (Signal, Signal)>) -> Signal {
    pairs.fold(Signal::TRUE, |all, (one, other)| {
        let differ = witness.xor(one, other);
        witness.and(all, !differ)
    })
}

/// Writes a witness, in binary AIGER, that the safety properties at these positions hold. The
/// invariant must imply all of them. Give it a buffered output.
pub fn write_witness_circuit(
    invariant: &Invariant,
    positions: &[usize],
    out: impl Write,
) -> io::Result<()> {
    let (circuit, witness) = (&invariant.system, &mut System::new());
    let order = circuit.order().map_err(io::Error::other)?;
    let bad = positions.iter().flat_map(|&position| circuit.properties()[position].claim.signals());
    let claimed = Vec::from_iter(bad.map(|bad| !bad).chain([invariant.holds]));
    let constraints = Vec::from_iter(circuit.constraints().iter().map(|own| own.signal));
    let all = |witness: &mut System, frame: &Frame, signals: &[Signal]| {
        signals.iter().fold(Signal::TRUE, |all, &signal| witness.and(all, frame.of(signal)))
    };

    // With no symbols, Certifaiger matches the first inputs and latches by their order.
    let mut leaves = Vec::from_iter(circuit.inputs().iter().map(|_| witness.input()));
    leaves.extend(circuit.latches().iter().map(|_| witness.latch(None)));
    let mut later = Frame::new(circuit, &order, &leaves, witness);
    for (latch, next, reset) in latches(circuit) {
        witness.set_next(later.of(latch), later.of(next));
        witness.set_reset(later.of(latch), reset.map(|reset| later.of(reset)));
    }
    constraints.iter().for_each(|&constraint| witness.add_constraint(later.of(constraint)));

    let (mut holds, mut has_later) = (all(witness, &later, &claimed), Signal::TRUE);
    for _ in 1..invariant.cycles {
        let mut delayed = |signal: Signal| {
            let latch = witness.latch(Some(Signal::FALSE));
            witness.set_next(latch, signal);
            latch
        };
        let has_earlier = delayed(has_later);
        leaves = leaves.into_iter().map(delayed).collect();
        let earlier = Frame::new(circuit, &order, &leaves, witness);
        // Either the earlier cycle was a good one that led to the later, or the later is the first.
        let steps = latches(circuit).map(|(latch, next, _)| (later.of(latch), earlier.of(next)));
        let resets =
            latches(circuit).filter_map(|(l, _, reset)| Some((later.of(l), later.of(reset?))));
        let (leads_on, is_first) = (all_equal(witness, steps), all_equal(witness, resets));
        let was_good = all(witness, &earlier, &[&claimed[..], &constraints].concat());
        let goes_on = [was_good, leads_on].into_iter().fold(has_later, |a, b| witness.and(a, b));
        let starts = witness.or(!has_later, is_first);
        let fits = witness.choose(has_earlier, goes_on, starts);
        (holds, later, has_later) = (witness.and(holds, fits), earlier, has_earlier);
    }
    witness.add_property(Property::new(Claim::Safety(!holds)));
    witness.write_aiger(out)
}
