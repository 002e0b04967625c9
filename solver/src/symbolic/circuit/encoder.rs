//! Gives a SAT solver the gates of a circuit as its queries reach them, in any number of cycles.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Circuit, Signal};
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::sat::{Answer, Literal, Solver};

/// A query first looks at this many variables near its assumptions, which often suffices.
const NEARBY: usize = 48;
/// The work of encoding one operand.
const OPERAND_WORK: u64 = 40;

/// A signal in one of the cycles, counted from 0. The latches of cycle 0 are free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Timed {
    pub signal: Signal,
    pub cycle: u32,
}

impl Signal {
    pub fn at(self, cycle: u32) -> Timed {
        Timed { signal: self, cycle }
    }
}

impl std::ops::Not for Timed {
    type Output = Timed;

    fn not(self) -> Timed {
        (!self.signal).at(self.cycle)
    }
}

/// What the encoder needs to know of a circuit.
pub trait Netlist {
    /// The operands of a gate, whatever its sign.
    fn parts(&self, signal: Signal) -> &[Signal];

    /// The next value of a latch, negated if the signal is.
    fn next(&self, signal: Signal) -> Option<Signal>;
}

impl Netlist for Circuit {
    fn parts(&self, signal: Signal) -> &[Signal] {
        Circuit::parts(self, signal)
    }

    fn next(&self, signal: Signal) -> Option<Signal> {
        self.as_latch(signal).map(|latch| latch.next)
    }
}

/// What a clause of the solver says.
#[derive(Clone, Copy)]
pub enum Source {
    Truth,
    /// A gate implies its operand.
    Part(Timed, Signal),
    /// A gate's operands imply it.
    Whole(Timed),
    /// This literal of a latch holds if its next value did in the cycle before.
    Next(Timed),
    /// It was added with this number.
    Added(usize),
}

pub struct Encoder {
    pub solver: Solver,
    variables: FxHashMap<Timed, Literal>,
    /// By variable: what it stands for, and where its operands are.
    meanings: Vec<(Timed, Range<u32>)>,
    operands: Vec<Literal>,
    /// By tag.
    sources: Vec<Source>,
    /// By variable: it is pinned, or in the domain that is being collected.
    is_reached: Vec<bool>,
}

impl Encoder {
    pub fn new(solver: Solver) -> Encoder {
        Encoder {
            solver,
            variables: FxHashMap::default(),
            meanings: vec![(Signal::TRUE.at(0), 0..0); Literal::RESERVED],
            operands: Vec::new(),
            sources: vec![Source::Truth],
            is_reached: vec![true; Literal::RESERVED],
        }
    }

    pub fn work(&self) -> u64 {
        self.solver.work + OPERAND_WORK * self.operands.len() as u64
    }

    pub fn source(&self, tag: u32) -> Source {
        self.sources[tag as usize]
    }

    pub fn meaning(&self, literal: Literal) -> Timed {
        let Timed { signal, cycle } = self.meanings[literal.variable()].0;
        signal.negated_if(literal.is_negated()).at(cycle)
    }

    fn find(&self, Timed { signal, cycle }: Timed) -> Option<Literal> {
        let variable = match signal.positive() {
            Signal::TRUE => Literal::TRUE,
            node => *self.variables.get(&node.at(cycle))?,
        };
        Some(variable.negated_if(signal.is_negated()))
    }

    /// Its value in the model of the last query, unless that did not depend on it.
    pub fn value(&self, timed: Timed) -> Option<bool> {
        let literal = self.find(timed)?;
        [false, true].into_iter().find(|&value| self.solver.is_false(literal.negated_if(value)))
    }

    pub fn literal(&mut self, circuit: &impl Netlist, wanted: Timed) -> Literal {
        let (mut pending, mut operands) = (Vec::new(), Vec::new());
        pending.extend(self.find(wanted).is_none().then_some(wanted));
        while let Some(&Timed { signal, cycle }) = pending.last() {
            let (node, waiting) = (signal.positive().at(cycle), pending.len());
            operands.clear();
            operands.extend(circuit.parts(signal).iter().map(|part| part.at(cycle)));
            let latch = (cycle > 0).then(|| circuit.next(node.signal)).flatten();
            operands.extend(latch.map(|next| next.at(cycle - 1)));
            pending.extend(operands.iter().filter(|&&operand| self.find(operand).is_none()));
            if pending.len() == waiting {
                pending.pop();
                if self.find(node).is_none() {
                    self.define(node, &operands, latch.is_some());
                }
            }
        }
        self.find(wanted).expect("it was just encoded")
    }

    fn define(&mut self, node: Timed, operands: &[Timed], is_latch: bool) {
        let (variable, first) = (self.solver.new_variable(), self.operands.len());
        let mut whole = Vec::with_capacity(operands.len() + 1);
        for &operand in operands {
            let literal = self.find(operand).expect("operands are encoded first");
            let source =
                if is_latch { Source::Next(!node) } else { Source::Part(node, operand.signal) };
            self.add(&[!variable, literal], source);
            self.operands.push(literal);
            whole.push(!literal);
        }
        if !operands.is_empty() {
            whole.push(variable);
            self.add(&whole, if is_latch { Source::Next(node) } else { Source::Whole(node) });
        }
        self.variables.insert(node, variable);
        self.meanings.push((node, first as u32..self.operands.len() as u32));
        self.is_reached.push(false);
    }

    fn add(&mut self, clause: &[Literal], source: Source) {
        self.solver.add_clause(clause, self.sources.len() as u32);
        self.sources.push(source);
    }

    /// Adds a clause that follows from those that are there.
    pub fn add_implied(&mut self, circuit: &impl Netlist, clause: &[Timed], number: usize) {
        let literals: Vec<Literal> = clause.iter().map(|&l| self.literal(circuit, l)).collect();
        self.add(&literals, Source::Added(number));
    }

    /// Adds a clause that every later query has to meet.
    pub fn require(&mut self, circuit: &impl Netlist, clause: &[Timed], number: usize) {
        self.add_implied(circuit, clause, number);
        self.observe(circuit, clause);
    }

    /// Makes every later model give these signals a value.
    pub fn observe(&mut self, circuit: &impl Netlist, signals: &[Timed]) {
        let literals: Vec<Literal> = signals.iter().map(|&l| self.literal(circuit, l)).collect();
        self.solver.end_query();
        self.reach(&literals, usize::MAX).into_iter().for_each(|literal| self.solver.pin(literal));
    }

    /// Marks and lists the unmarked variables that these depend on, the nearest first, until it has
    /// more than `limit`.
    fn reach(&mut self, roots: &[Literal], limit: usize) -> Vec<Literal> {
        let mut is_new = |l: &Literal| !std::mem::replace(&mut self.is_reached[l.variable()], true);
        let mut cone: Vec<Literal> =
            roots.iter().map(|l| l.positive()).filter(&mut is_new).collect();
        let mut done = 0;
        while let Some(literal) = cone.get(done).filter(|_| cone.len() <= limit) {
            let Range { start, end } = self.meanings[literal.variable()].1;
            let operands = self.operands[start as usize..end as usize].iter();
            cone.extend(operands.map(|operand| operand.positive()).filter(&mut is_new));
            done += 1;
        }
        cone
    }

    /// Whether these signals can all be true. It pauses after about this much work.
    pub fn solve(
        &mut self,
        circuit: &impl Netlist,
        assumptions: &[Timed],
        work: u64,
        budget: &mut Budget,
    ) -> Result<Answer, Reason> {
        self.solve_among(circuit, assumptions, usize::MAX, work, budget)
    }

    /// The same, for a query that is likely to fail for a reason close to its assumptions.
    pub fn solve_nearby_first(
        &mut self,
        circuit: &impl Netlist,
        assumptions: &[Timed],
        work: u64,
        budget: &mut Budget,
    ) -> Result<Answer, Reason> {
        match self.solve_among(circuit, assumptions, NEARBY, work, budget)? {
            Answer::Unsatisfiable => Ok(Answer::Unsatisfiable),
            _ => self.solve(circuit, assumptions, work, budget),
        }
    }

    fn solve_among(
        &mut self,
        circuit: &impl Netlist,
        assumptions: &[Timed],
        variables: usize,
        work: u64,
        budget: &mut Budget,
    ) -> Result<Answer, Reason> {
        let literals: Vec<Literal> =
            assumptions.iter().map(|&l| self.literal(circuit, l)).collect();
        let domain = self.reach(&literals, variables);
        domain.iter().for_each(|literal| self.is_reached[literal.variable()] = false);
        self.solver.focus(&domain);
        self.solver.solve_within(&literals, None, self.solver.work.saturating_add(work), budget)
    }
}
