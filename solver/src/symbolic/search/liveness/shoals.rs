//! rlive, after Xia, Cimatti, Griggio and Li, *Avoiding the Shoals: A New Approach to Liveness Checking*.
//!
//! It walks depth first from one fair step to the next, and IC3 finds each leg. Where there is no
//! further leg, IC3's invariant is a *shoal*: a set of states from which no fair run starts. Later legs
//! avoid it. The walk ends when it closes a loop, or when a shoal holds the reset values.

use std::sync::Arc;

use super::lasso::Follower;
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::certify::{Shoal, Shoals};
use crate::symbolic::circuit::{Circuit, Cnf, Signal, Trace};
use crate::symbolic::search::ic3::{Ic3, Reachability, Style};
use crate::symbolic::search::{Finding, Found, Known, Search, Started, Subject};

/// The work of setting IC3 up, for each literal of the circuit.
const SETUP_WORK: u64 = 20;

struct Leg {
    run: Trace,
    /// The literals of the latches after its last cycle.
    end: Vec<Signal>,
}

struct Walk {
    subject: Arc<Subject>,
    /// The circuit that stays out of the shoals.
    avoiding: Circuit,
    /// For each shoal: that the next cycle is outside it.
    stays_out: Vec<Signal>,
    shoals: Vec<Shoal>,
    /// By fair signal: the clauses that ask for a step with it, until there is another shoal.
    clauses: Vec<Option<Cnf>>,
    /// Leg `i` ends with fair signal `i`, counted round and round.
    legs: Vec<Leg>,
    /// It has been through all the legs.
    follower: Option<Follower>,
    search: Option<Ic3>,
    spent: u64,
}

pub fn start(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    let mut avoiding = subject.circuit.clone();
    let clauses = std::mem::take(&mut avoiding.fair).iter().map(|_| None).collect();
    let (stays_out, shoals, legs, follower, search, spent) = Default::default();
    let subject = subject.clone();
    Ok(Some(Box::new(Walk {
        subject,
        avoiding,
        stays_out,
        shoals,
        clauses,
        legs,
        follower,
        search,
        spent,
    })))
}

impl Walk {
    fn awaited(&self) -> usize {
        self.legs.len() % self.clauses.len()
    }

    fn next_search(&mut self, budget: &mut Budget) -> Result<Ic3, Reason> {
        let awaited = self.awaited();
        let cnf = match &mut self.clauses[awaited] {
            Some(cnf) => cnf,
            none => {
                let fair = self.subject.circuit.fair[awaited];
                self.avoiding.bad = self.avoiding.and(self.stays_out.iter().copied().chain([fair]));
                let cnf = none.insert(Cnf::new(&self.avoiding, budget)?);
                self.spent += 3 * SETUP_WORK * cnf.size() as u64;
                cnf
            }
        };
        self.spent += SETUP_WORK * cnf.size() as u64;
        let cnf = self.legs.last().map_or_else(|| cnf.clone(), |leg| cnf.starting_in(&leg.end));
        Ok(Ic3::new(Arc::new(cnf), Style::of(&self.subject)))
    }

    /// Goes one leg further, and returns the lasso if that closes one.
    fn add_leg(&mut self, run: Trace) -> Option<Trace> {
        let before = self.follower.as_ref().map_or(0, Follower::work);
        let follower = self.follower.get_or_insert_with(|| {
            let start = &self.legs.first().map_or(&run, |leg| &leg.run).start;
            let mut follower = Follower::new(&self.subject.circuit, start);
            self.legs.iter().for_each(|leg| _ = follower.follow(&leg.run.cycles));
            follower
        });
        let lasso = follower.follow(&run.cycles);
        self.spent += follower.work() - before;
        self.legs.push(Leg { run, end: follower.state() });
        lasso
    }

    /// Takes note of a shoal that holds the end of the last leg, and goes back to before it.
    fn add_shoal(&mut self, cubes: Vec<Vec<Signal>>) {
        let (fair, circuit) = (self.awaited(), &mut self.avoiding);
        let next = |latch: &Signal| circuit.as_latch(*latch).expect("a cube is of latches").next;
        let later: Vec<Vec<Signal>> = cubes.iter().map(|c| c.iter().map(next).collect()).collect();
        self.stays_out.push(!circuit.none_of(later));
        let inside = circuit.none_of(cubes.iter().cloned());
        circuit.constraints.push(!inside);
        let is_inside = |leg: &Leg| {
            !cubes.iter().any(|cube| cube.iter().all(|l| leg.end.binary_search(l).is_ok()))
        };
        while self.legs.pop_if(|leg| is_inside(leg)).is_some() {}
        self.shoals.push(Shoal { cubes, fair });
        self.clauses.fill(None);
        self.follower = None;
    }
}

impl Search for Walk {
    fn work(&self) -> u64 {
        self.spent + self.search.as_ref().map_or(0, Search::work)
    }

    fn run(&mut self, until: u64, _: &Known, budget: &mut Budget) -> Found {
        while self.work() < until {
            let mut search = match self.search.take() {
                Some(search) => search,
                None => self.next_search(budget)?,
            };
            let Some(outcome) = search.advance(until.saturating_sub(self.spent), budget)? else {
                self.search = Some(search);
                break;
            };
            self.spent += search.work();
            match outcome {
                Reachability::Unsafe(run) => {
                    if let Some(lasso) = self.add_leg(run) {
                        return Ok(Some(Finding::Run(lasso)));
                    }
                }
                Reachability::Safe(cubes) => {
                    let is_last = self.legs.is_empty();
                    self.add_shoal(cubes);
                    if is_last {
                        let shoals = Shoals(std::mem::take(&mut self.shoals));
                        return Ok(Some(Finding::Proof(Box::new(shoals))));
                    }
                }
            }
        }
        Ok(None)
    }

    fn learned(&self) -> Known {
        Known { has_met: !self.legs.is_empty() || !self.shoals.is_empty(), ..Known::default() }
    }
}
