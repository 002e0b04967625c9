//! k-liveness, after Claessen and Sörensson, *A Liveness Checking Algorithm that Counts*: with no fair
//! run, the fair signals can take their turns only so many times. IC3 looks for such a bound.
//!
//! The count is a row of latches, of which the first `i` are true after `i` turns. It starts again
//! whenever a signal changes that is constant in the end.

use std::sync::Arc;

use super::lasso::lasso_in;
use super::stable::Stabiliser;
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::certify::{Ranking, Settled};
use crate::symbolic::circuit::{Circuit, Signal};
use crate::symbolic::search::ic3::{Ic3, Reachability, Style};
use crate::symbolic::search::{Finding, Found, Known, Search, Started, Subject};

/// The search for constant signals gets this much work for each literal of the circuit, and some more.
const STABILISING_WORK: u64 = 2_000;
const LEAST_STABILISING_WORK: u64 = 150_000_000;

/// The questions about the values at which latches settle, and the work for each.
const MOST_QUESTIONS: usize = 12;
const QUESTION_WORK: u64 = 200_000;

struct Counting {
    subject: Arc<Subject>,
    stabiliser: Stabiliser,
    /// Invariants that the stabiliser has been given, and the questions that are still to be asked for
    /// more: whether a latch can stay true in a cycle with the fair signal at some position.
    unreachable: Vec<Vec<Vec<Signal>>>,
    questions: Option<Vec<(Signal, usize)>>,
    counter: Option<Counter>,
    /// The work on smaller bounds.
    spent: u64,
}

/// The circuit with its count, and the search for a run that fills it.
struct Counter {
    circuit: Circuit,
    row: Vec<Signal>,
    /// That no settled signal changes in this step.
    is_steady: Signal,
    /// An input. The count may pass over any turn, so it restricts no run.
    counts: Signal,
    search: Option<Ic3>,
}

pub fn start(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    let stabiliser = Stabiliser::new(&subject.circuit);
    Ok(Some(Box::new(Counting {
        subject: subject.clone(),
        stabiliser,
        unreachable: Vec::new(),
        questions: None,
        counter: None,
        spent: 0,
    })))
}

impl Counter {
    fn new(original: &Circuit, settled: &[Settled]) -> Counter {
        let (mut circuit, mut steady) = (original.clone(), Vec::new());
        for own in settled {
            match *own {
                Settled::Absent { signal, .. } => steady.push(!signal),
                Settled::Monotone(signal) => {
                    steady.extend(circuit.as_latch(signal).map(|l| circuit.equal(signal, l.next)))
                }
            }
        }
        circuit.fair.clear();
        let (is_steady, counts) = (circuit.and(steady), circuit.input());
        Counter { circuit, row: Vec::new(), is_steady, counts, search: None }
    }

    /// Makes room for half as many rounds of turns again. Returns the work of doing so.
    fn extend(&mut self, subject: &Subject, budget: &mut Budget) -> Result<u64, Reason> {
        let (circuit, fair) = (&mut self.circuit, &subject.circuit.fair);
        let rounds = 1 + self.row.len() / fair.len() / 2;
        for _ in 0..rounds {
            // One step may take all the turns of a round, but none of the next.
            let mut reached = self.row.last().copied().unwrap_or(Signal::TRUE);
            for &signal in fair {
                let latch = circuit.latch(Some(false));
                let turn = circuit.and([reached, signal, self.counts]);
                reached = circuit.or([latch, turn]);
                let next = circuit.and([self.is_steady, reached]);
                circuit.set_next(latch, next);
                self.row.push(latch);
                circuit.bad = latch;
            }
        }
        let longer = Subject::new(circuit.clone(), budget)?;
        let mut search = Ic3::new(longer.cnf.clone(), Style::of(subject));
        search.assume_monotone(&self.row);
        let earlier = self.search.take();
        earlier.iter().for_each(|earlier| search.inherit(&earlier.blocked()));
        self.search = Some(search);
        Ok(longer.work() + earlier.map_or(0, |earlier| earlier.work()))
    }

    /// By number of turns: the cubes that no state has from that count on.
    fn layers(&self, cubes: Vec<Vec<Signal>>) -> Vec<Vec<Vec<Signal>>> {
        let mut layers = vec![Vec::new(); self.row.len() + 1];
        for mut cube in cubes {
            let turns = |signal: &Signal| self.row.binary_search(signal).ok().map(|at| at + 1);
            let least = cube.iter().filter_map(turns).max().unwrap_or(0);
            cube.retain(|signal| turns(signal).is_none());
            layers[least].push(cube);
        }
        layers
    }
}

impl Counting {
    /// The value at which a latch settles may follow only from how the runs start, as in the product
    /// with `F G p`. This asks one such question, if any is left.
    fn seek_invariant(&mut self, budget: &mut Budget) -> Result<bool, Reason> {
        let (original, stabiliser) = (&self.subject.circuit, &mut self.stabiliser);
        let questions = self.questions.get_or_insert_with(|| {
            let latches = stabiliser.undecided().filter(|&own| original.as_latch(own).is_some());
            let all =
                latches.flat_map(|own| (0..original.fair.len().min(2)).map(move |at| (own, at)));
            Vec::from_iter(all.take(MOST_QUESTIONS)).into_iter().rev().collect()
        });
        let Some((signal, fair)) = questions.pop() else { return Ok(false) };
        let mut circuit = original.clone();
        let next = circuit.as_latch(signal).map(|latch| latch.next);
        let fair = std::mem::take(&mut circuit.fair)[fair];
        circuit.bad = circuit.and(next.into_iter().chain([signal, fair]));
        let safety = Subject::new(circuit, budget)?;
        let mut search = Ic3::abstracted(safety.cnf.clone(), Style::of(&self.subject));
        let outcome = search.advance(QUESTION_WORK, budget)?;
        self.spent += safety.work() + search.work();
        if let Some(Reachability::Safe(cubes)) = outcome {
            stabiliser.exclude(original, &cubes);
            self.unreachable.push(cubes);
        }
        Ok(true)
    }
}

impl Search for Counting {
    fn work(&self) -> u64 {
        let search = self.counter.as_ref().and_then(|counter| counter.search.as_ref());
        self.stabiliser.work() + self.spent + search.map_or(0, Search::work)
    }

    fn run(&mut self, until: u64, _: &Known, budget: &mut Budget) -> Found {
        let patience = LEAST_STABILISING_WORK + STABILISING_WORK * self.subject.cnf.size() as u64;
        while let Some(left) = until.checked_sub(self.work()).filter(|&left| left > 0) {
            if self.stabiliser.is_over && self.counter.is_none() && self.seek_invariant(budget)? {
                continue;
            }
            let (circuit, stabiliser) = (&self.subject.circuit, &mut self.stabiliser);
            let proof = |settled: &[Settled], layers| {
                let (unreachable, settled) = (self.unreachable.clone(), settled.to_vec());
                Ok(Some(Finding::Proof(Box::new(Ranking { unreachable, settled, layers }))))
            };
            if !stabiliser.is_over && stabiliser.work() < patience {
                stabiliser.step(circuit, budget)?;
                if stabiliser.is_conclusive() {
                    return proof(&stabiliser.settled, Vec::new());
                }
                continue;
            }
            let counter =
                self.counter.get_or_insert_with(|| Counter::new(circuit, &stabiliser.settled));
            if let Some(search) = &mut counter.search {
                match search.advance(search.work().saturating_add(left), budget)? {
                    None => break,
                    Some(Reachability::Safe(cubes)) => {
                        return proof(&stabiliser.settled, counter.layers(cubes));
                    }
                    Some(Reachability::Unsafe(run)) => {
                        if let Some(lasso) = lasso_in(circuit, &run) {
                            return Ok(Some(Finding::Run(lasso)));
                        }
                    }
                }
            }
            self.spent += counter.extend(&self.subject, budget)?;
        }
        Ok(None)
    }

    fn is_promising(&self, known: &Known) -> bool {
        known.has_met || self.counter.is_none()
    }
}
