//! The searches against explicit reachability, on small random circuits.

use super::bounded::Bounded;
use super::ic3::{Ic3, Reachability, Style};
use super::rounds::Rounds;
use super::*;
use crate::Limits;
use crate::symbolic::circuit::{Choice, Signal, Simulator};
use crate::symbolic::random::Random;

const INPUTS: usize = 2;
const LATCHES: usize = 7;

fn random_circuit(random: &mut Random) -> Circuit {
    let mut circuit = Circuit::default();
    let mut signals: Vec<Signal> = (0..INPUTS).map(|_| circuit.input()).collect();
    let resets = [None, Some(true), Some(false), Some(false), Some(false), Some(false)];
    signals.extend((0..LATCHES).map(|_| circuit.latch(resets[random.below(6)])));
    let pick = |random: &mut Random, signals: &[Signal]| {
        signals[random.below(signals.len())].negated_if(random.below(2) == 0)
    };
    for _ in 0..20 {
        let [x, y, z] = [(); 3].map(|()| pick(random, &signals));
        let halves = [circuit.and([x, y]), circuit.and([!x, z])];
        signals.push(if random.below(3) == 0 { halves[0] } else { circuit.or(halves) });
    }
    (0..LATCHES).for_each(|position| circuit.latches[position].next = pick(random, &signals));
    circuit.bad = circuit.and([(); 4].map(|()| pick(random, &signals[INPUTS..][..LATCHES + 2])));
    for _ in 0..random.below(3) {
        let constraint = circuit.or([(); 2].map(|()| pick(random, &signals)));
        circuit.constraints.push(constraint);
    }
    circuit
}

/// A state has a bit for each latch.
struct Explicit {
    initial: Vec<usize>,
    is_bad: Vec<bool>,
    successors: Vec<Vec<usize>>,
}

impl Explicit {
    fn new(circuit: &Circuit) -> Explicit {
        let mut simulator = Simulator::whole(circuit);
        let bit = |state: usize, position: usize| state >> position & 1 == 1;
        let is_initial = |&state: &usize| {
            (0..LATCHES).all(|at| circuit.latches[at].reset != Some(!bit(state, at)))
        };
        let initial = (0..1 << LATCHES).filter(is_initial).collect();
        let (mut is_bad, mut successors) = (Vec::new(), Vec::new());
        simulator.set(simulator.inputs[0], 0b1010);
        simulator.set(simulator.inputs[1], 0b1100);
        for state in 0..1 << LATCHES {
            for (at, latch) in circuit.latches.iter().enumerate() {
                simulator.set(latch.signal, if bit(state, at) { !0 } else { 0 });
            }
            let allowed = simulator.evaluate() & 0b1111;
            is_bad.push(allowed & simulator.bad() != 0);
            let next = |lane: usize| -> usize {
                let value =
                    |at: usize| simulator.get(circuit.latches[at].next) as usize >> lane & 1;
                (0..LATCHES).map(|at| value(at) << at).sum()
            };
            successors.push((0..4).filter(|lane| allowed >> lane & 1 == 1).map(next).collect());
        }
        Explicit { initial, is_bad, successors }
    }

    /// The number of cycles of a shortest trace.
    fn shortest(&self) -> Option<usize> {
        let mut states = self.initial.clone();
        (1..=1 << LATCHES).find(|_| {
            let is_reached = states.iter().any(|&state| self.is_bad[state]);
            states = states.iter().flat_map(|&state| self.successors[state].clone()).collect();
            states.sort_unstable();
            states.dedup();
            is_reached
        })
    }

    fn judge(&self, circuit: &Circuit, outcome: &Reachability) {
        match outcome {
            Reachability::Unsafe(trace) => {
                let replayed = Simulator::whole(circuit).replay(&trace.start, &trace.cycles);
                assert!(replayed.is_some() && self.shortest().is_some());
            }
            Reachability::Safe(cubes) => {
                let holds = |state: usize, signal: &Signal| {
                    (state >> (signal.node() - 1 - INPUTS) & 1 == 0) == signal.is_negated()
                };
                let is_out =
                    |&state: &usize| cubes.iter().any(|c| c.iter().all(|l| holds(state, l)));
                assert!(!self.initial.iter().any(is_out));
                for state in (0..1 << LATCHES).filter(|state| !is_out(state)) {
                    assert!(!self.is_bad[state] && !self.successors[state].iter().any(is_out));
                }
            }
        }
    }
}

/// The run that a search finds while it may go on.
fn run_of<S: Search>(
    search: &mut S,
    goes_on: impl Fn(&S) -> bool,
    budget: &mut Budget,
) -> Option<Trace> {
    while goes_on(search) {
        if let Some(Finding::Run(trace)) =
            search.run(search.work() + 500, &Known::default(), budget).unwrap()
        {
            return Some(trace);
        }
    }
    None
}

#[test]
fn each_search_agrees_with_explicit_reachability() {
    let (mut random, budget) = (Random::new(3), &mut Budget::new(&Limits::default()));
    let (mut safe, mut deep) = (0, 0);
    for _ in 0..1500 {
        let circuit = random_circuit(&mut random);
        let explicit = Explicit::new(&circuit);
        let cnf = Arc::new(Cnf::new(&circuit, budget).unwrap());
        let style = [Style { hard_after: 0 }, Style::PROTOCOL][random.below(2)];
        for start in [Ic3::new, Ic3::abstracted] {
            let outcome = start(cnf.clone(), style).advance(u64::MAX, budget).unwrap();
            explicit.judge(&circuit, &outcome.unwrap());
        }
        let mut bounded = Bounded::new(cnf);
        let trace = run_of(&mut bounded, |own| own.learned().depth < 20, budget);
        assert_eq!(
            trace.as_ref().map(|t| t.cycles.len()).filter(|&n| n <= 20),
            explicit.shortest().filter(|&n| n <= 20)
        );
        trace.into_iter().for_each(|trace| explicit.judge(&circuit, &Reachability::Unsafe(trace)));
        safe += usize::from(explicit.shortest().is_none());
        deep += usize::from(explicit.shortest() > Some(3));
    }
    assert!(safe > 200 && deep > 50, "{safe} safe, {deep} deep");
}

#[test]
fn induction_and_diagrams_need_no_other_search() {
    let (mut random, budget) = (Random::new(6), &mut Budget::new(&Limits::default()));
    // By search: the runs, the proofs that are cubes, and the others.
    let mut counts = [[0; 3]; 2];
    for _ in 0..400 {
        let subject = Arc::new(Subject::new(random_circuit(&mut random), budget).unwrap());
        let (circuit, explicit) = (&subject.circuit, Explicit::new(&subject.circuit));
        for (start, counts) in [induction::start, diagrams::start].into_iter().zip(&mut counts) {
            let mut search = start(&subject, budget).unwrap().unwrap();
            let kind = match search.run(1 << 40, &Known::default(), budget).unwrap() {
                None => continue,
                Some(Finding::Run(trace)) => {
                    explicit.judge(circuit, &Reachability::Unsafe(trace));
                    0
                }
                Some(Finding::Proof(argument)) => {
                    assert_eq!(explicit.shortest(), None);
                    let cubes = argument.cubes().map(|cubes| Reachability::Safe(cubes.to_vec()));
                    cubes.iter().for_each(|cubes| explicit.judge(circuit, cubes));
                    1 + usize::from(cubes.is_none())
                }
            };
            counts[kind] += 1;
        }
    }
    assert!(counts.as_flattened().iter().all(|&count| count > 0), "{counts:?}");
}

/// Four guarded actions, each of which sets or clears two latches.
fn random_protocol(random: &mut Random) -> Circuit {
    let mut circuit = Circuit::default();
    let bits = [(); INPUTS].map(|()| circuit.input());
    let latches = [(); LATCHES].map(|()| circuit.latch(Some(false)));
    let mut literal = || latches[random.below(LATCHES)].negated_if(random.below(2) == 0);
    for action in 0..4 {
        let chosen = [0, 1].map(|bit| bits[bit].negated_if(action >> bit & 1 == 0));
        let signal = circuit.and(chosen);
        let inputs = chosen.into_iter().filter(|bit| !bit.is_negated()).collect();
        circuit.choices.push(Choice { signal, inputs });
        let taken = circuit.and([signal, literal()]);
        for effect in [literal(), literal()] {
            let position = effect.node() - latches[0].node();
            let old = circuit.latches[position].next.negated_if(effect.is_negated());
            circuit.latches[position].next =
                circuit.or([taken, old]).negated_if(effect.is_negated());
        }
    }
    circuit.bad = circuit.and([literal(), literal(), literal()]);
    circuit
}

#[test]
fn rounds_find_the_bugs_of_protocols() {
    let (mut random, budget) = (Random::new(5), &mut Budget::new(&Limits::default()));
    let mut long = 0;
    for _ in 0..1000 {
        let circuit = random_protocol(&mut random);
        let explicit = Explicit::new(&circuit);
        let mut rounds = Rounds::new(&circuit, &circuit.choices, budget).unwrap().unwrap();
        let trace = run_of(&mut rounds, |own| own.work() < 300_000, budget);
        assert_eq!(trace.is_some(), explicit.shortest().is_some());
        if let Some(trace) = trace {
            explicit.judge(&circuit, &Reachability::Unsafe(trace));
            explicit.judge(
                &circuit,
                &Reachability::Unsafe(rounds.spare_actions(1 << 40, budget).unwrap()),
            );
            long += usize::from(explicit.shortest() > Some(2));
        }
    }
    assert!(long > 20, "{long} long");
}

#[test]
fn ic3_stays_right_with_the_frames_of_a_circuit_with_fewer_constraints() {
    let (mut random, budget) = (Random::new(4), &mut Budget::new(&Limits::default()));
    for _ in 0..500 {
        let (mut circuit, mut blocked) = (random_circuit(&mut random), Blocked::new());
        for _ in 0..3 {
            let mut ic3 = Ic3::new(Arc::new(Cnf::new(&circuit, budget).unwrap()), Style::CIRCUIT);
            ic3.inherit(&blocked);
            Explicit::new(&circuit)
                .judge(&circuit, &ic3.advance(u64::MAX, budget).unwrap().unwrap());
            let latches = [(); 2].map(|()| circuit.latches[random.below(LATCHES)].signal);
            let constraint = !circuit.and(latches);
            circuit.constraints.push(constraint);
            blocked = ic3.blocked();
        }
    }
}
