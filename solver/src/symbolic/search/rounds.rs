//! Bounded model checking for protocols. A *round* offers every action once, in a fixed order.
//!
//! One round holds many steps, and independent actions have only one order in it, so a few rounds
//! reach what takes the plain unrolling dozens of cycles. Planners call these ∃-step plans: Rintanen,
//! Heljanko and Niemelä, *Planning as Satisfiability*.

use std::sync::Arc;

use super::{Finding, Found, Known, Search, Started, Subject};
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Choice, Circuit, Signal, Slice, Trace};
use crate::symbolic::sat::{Answer, Literal, Solver};

/// The unrolling stops at this many literals.
const MAX_LITERALS: usize = 1 << 21;
/// The work of adding one literal.
const LITERAL_WORK: u64 = 30;
/// All slices together may be this many times as large as the circuit.
const MAX_GROWTH: usize = 32;

/// The work for one number of rounds: at least, and for each literal of the unrolling.
const LEAST_PATIENCE: u64 = 50_000;
const PATIENCE: u64 = 300;

struct Action {
    choice: Choice,
    slice: Slice,
    /// Where this is false, it is never taken.
    is_allowed: Literal,
}

/// One offer of an action.
struct Offer {
    action: usize,
    is_taken: Literal,
    inputs: Vec<(Signal, Literal)>,
}

pub struct Rounds {
    solver: Solver,
    actions: Vec<Action>,
    ending: Slice,
    /// By node: its literal after the last offer.
    literals: Vec<Literal>,
    start: Vec<(Signal, Literal)>,
    offers: Vec<Offer>,
    /// That the state after the last round is bad, and the inputs that make it so.
    goal: Literal,
    last_inputs: Vec<(Signal, Literal)>,
    /// The work at which the present query gives way to one with more rounds.
    patience: u64,
    size: usize,
    slicing_work: u64,
}

/// Rounds tend to find a bug soon or never, so they count as promising for this much work.
const LEAD: u64 = 8_000_000;
/// The work after which a query looks at its patience again.
const TURN: u64 = 20_000;

pub fn start(subject: &Arc<Subject>, budget: &mut Budget) -> Started {
    let rounds = Rounds::new(&subject.circuit, &subject.circuit.choices, budget)?;
    Ok(rounds.map(|rounds| Box::new(rounds) as _))
}

impl Search for Rounds {
    fn work(&self) -> u64 {
        self.solver.work + LITERAL_WORK * self.size as u64 + self.slicing_work
    }

    fn run(&mut self, until: u64, _: &Known, budget: &mut Budget) -> Found {
        while self.work() < until && !self.is_exhausted() {
            if let Some(trace) = self.try_for(TURN, budget)? {
                return Ok(Some(Finding::Run(trace)));
            }
        }
        Ok(None)
    }

    fn is_exhausted(&self) -> bool {
        self.size >= MAX_LITERALS
    }

    fn is_promising(&self, _: &Known) -> bool {
        self.work() < LEAD
    }
}

impl Rounds {
    /// There is none if these actions do not cut the circuit into small slices.
    pub fn new(
        circuit: &Circuit,
        choices: &[Choice],
        budget: &mut Budget,
    ) -> Result<Option<Rounds>, Reason> {
        if choices.is_empty() {
            return Ok(None);
        }
        let (mut solver, mut actions, mut size) = (Solver::new(), Vec::new(), 0);
        for choice in choices {
            budget.tick()?;
            let slice = circuit.slice(Some(choice));
            size += slice.size();
            if size > MAX_GROWTH * circuit.len() {
                return Ok(None);
            }
            actions.push(Action {
                choice: choice.clone(),
                slice,
                is_allowed: solver.new_variable(),
            });
        }
        let (mut literals, mut start) = (vec![Literal::TRUE; circuit.len()], Vec::new());
        for latch in &circuit.latches {
            let reset = latch.reset.map(|value| Literal::TRUE.negated_if(!value));
            literals[latch.signal.node()] = reset.unwrap_or_else(|| solver.new_variable());
            start.extend(reset.is_none().then_some((latch.signal, literals[latch.signal.node()])));
        }
        Ok(Some(Rounds {
            solver,
            slicing_work: Rounds::slicing_work(circuit, actions.len()),
            actions,
            ending: circuit.slice(None),
            literals,
            start,
            offers: Vec::new(),
            goal: Literal::FALSE,
            last_inputs: Vec::new(),
            patience: 0,
            size: 0,
        }))
    }

    pub fn slicing_work(circuit: &Circuit, actions: usize) -> u64 {
        (2 * actions * circuit.len()) as u64
    }

    /// Does about this much work.
    fn try_for(&mut self, work: u64, budget: &mut Budget) -> Result<Option<Trace>, Reason> {
        if self.solver.work >= self.patience {
            self.add_rounds(1 + self.offers.len() / self.actions.len() / 4);
            self.patience = self.solver.work + LEAST_PATIENCE + PATIENCE * self.size as u64;
        }
        match self.solver.solve_within(&[self.goal], None, self.solver.work + work, budget)? {
            Answer::Satisfiable => return Ok(Some(self.trace())),
            Answer::Unsatisfiable => self.patience = 0,
            Answer::Paused => {}
        }
        Ok(None)
    }

    /// After a trace was found: one that does without as many of its actions as it can, in twice the
    /// rounds. That drops the processes that only helped it along.
    pub fn spare_actions(&mut self, work: u64, budget: &mut Budget) -> Result<Trace, Reason> {
        let (mut trace, mut is_used) = (self.trace(), self.used());
        self.add_rounds(self.offers.len() / self.actions.len());
        let limit = self.solver.work + work;
        for action in 0..self.actions.len() {
            if !is_used[action] || self.solver.work >= limit {
                continue;
            }
            for (unused, _) in self.actions.iter().zip(&is_used).filter(|pair| !pair.1) {
                self.solver.add_clause(&[!unused.is_allowed], 0);
            }
            let (assumptions, share) = ([!self.actions[action].is_allowed, self.goal], work / 8);
            match self.solver.solve_within(&assumptions, None, self.solver.work + share, budget)? {
                Answer::Satisfiable => (trace, is_used) = (self.trace(), self.used()),
                Answer::Unsatisfiable | Answer::Paused => {}
            }
        }
        Ok(trace)
    }

    fn taken(&self) -> impl Iterator<Item = &Offer> {
        self.offers.iter().filter(|offer| self.solver.is_true(offer.is_taken))
    }

    /// By action: whether the solver's model takes it.
    fn used(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.actions.len()];
        self.taken().for_each(|offer| is_used[offer.action] = true);
        is_used
    }

    fn trace(&self) -> Trace {
        let true_ones = |pairs: &[(Signal, Literal)]| -> Vec<Signal> {
            pairs.iter().filter(|pair| self.solver.is_true(pair.1)).map(|pair| pair.0).collect()
        };
        let cycle = |offer: &Offer| {
            [true_ones(&offer.inputs), self.actions[offer.action].choice.inputs.clone()].concat()
        };
        let cycles = self.taken().map(cycle).chain([true_ones(&self.last_inputs)]).collect();
        Trace::new(true_ones(&self.start), cycles)
    }

    fn add_rounds(&mut self, count: usize) {
        self.solver.end_query();
        let mut own = Copier { solver: &mut self.solver, literals: &mut self.literals };
        for (action, Action { choice, slice, is_allowed }) in
            self.actions.iter().enumerate().cycle().take(count * self.actions.len())
        {
            let is_taken = own.solver.new_variable();
            own.literals[choice.signal.node()] = is_taken;
            let (inputs, conditions) = own.copy(slice);
            for condition in conditions.into_iter().chain([*is_allowed]) {
                own.solver.add_clause(&[!is_taken, condition], 0);
            }
            let next: Vec<Literal> = slice.changes.iter().map(|change| own.get(change.1)).collect();
            slice.changes.iter().zip(next).for_each(|(c, next)| own.literals[c.0.node()] = next);
            self.offers.push(Offer { action, is_taken, inputs });
            self.size += slice.size();
        }
        let (inputs, conditions) = own.copy(&self.ending);
        (self.goal, self.last_inputs) = (own.and(conditions), inputs);
        self.size += self.ending.size();
    }
}

struct Copier<'a> {
    solver: &'a mut Solver,
    literals: &'a mut [Literal],
}

impl Copier<'_> {
    fn get(&self, signal: Signal) -> Literal {
        self.literals[signal.node()].negated_if(signal.is_negated())
    }

    /// Returns the slice's new inputs, and what it requires.
    fn copy(&mut self, slice: &Slice) -> (Vec<(Signal, Literal)>, Vec<Literal>) {
        slice
            .inputs
            .iter()
            .for_each(|input| self.literals[input.node()] = self.solver.new_variable());
        for (gate, parts) in &slice.gates {
            self.literals[gate.node()] =
                self.and(parts.iter().map(|&part| self.get(part)).collect());
        }
        let conditions =
            slice.constraints.iter().chain(&slice.goal).map(|&signal| self.get(signal));
        (slice.inputs.iter().map(|&input| (input, self.get(input))).collect(), conditions.collect())
    }

    fn and(&mut self, mut parts: Vec<Literal>) -> Literal {
        parts.retain(|&part| !self.solver.is_true(part));
        if parts.iter().any(|&part| self.solver.is_false(part)) {
            return Literal::FALSE;
        }
        if parts.len() < 2 {
            return parts.first().copied().unwrap_or(Literal::TRUE);
        }
        let gate = self.solver.new_variable();
        parts.iter().for_each(|&part| self.solver.add_clause(&[!gate, part], 0));
        parts.iter_mut().for_each(|part| *part = !*part);
        parts.push(gate);
        self.solver.add_clause(&parts, 0);
        gate
    }
}
