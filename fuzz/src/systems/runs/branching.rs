//! CTL as a tree that has every operator, its meaning on the listed states, and forged strategies.

use std::fmt;

use cpdl_formats::system::{Question, Signal, Strategy, Subformula, Temporal, TemporalNode};
use fastrand::Rng;

use super::Machine;
use super::formula::connective;
use crate::systems::{State, holds};

#[derive(Clone, Debug)]
pub enum Ctl {
    /// A latch.
    Atom(usize),
    Not(Box<Ctl>),
    /// One of `&|`, or `>` for implication or `=` for equivalence.
    Infix(char, Box<[Ctl; 2]>),
    /// `A` or `E`, and one of `XFG`.
    Prefix([char; 2], Box<Ctl>),
    /// `A` or `E`.
    Until(char, Box<[Ctl; 2]>),
}

impl fmt::Display for Ctl {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ctl::Atom(index) => write!(out, "p{index}"),
            Ctl::Not(f) => write!(out, "!{f}"),
            Ctl::Infix(operator, both) => write!(out, "({} {operator} {})", both[0], both[1]),
            Ctl::Prefix([paths, operator], f) => write!(out, "{paths}{operator} {f}"),
            Ctl::Until(paths, both) => write!(out, "{paths}[{} U {}]", both[0], both[1]),
        }
    }
}

impl Ctl {
    pub fn random(rng: &mut Rng, latches: usize, size: usize) -> Ctl {
        let (paths, left) = (if rng.u32(..3) == 0 { 'A' } else { 'E' }, rng.usize(..size.max(1)));
        let both =
            |rng: &mut Rng| [left, size - 1 - left].map(|n| Ctl::random(rng, latches, n)).into();
        match (size, rng.usize(..12)) {
            (0, ..7) => Ctl::Atom(rng.usize(..latches)),
            (0, _) => Ctl::Not(Ctl::Atom(rng.usize(..latches)).into()),
            (_, 0) => Ctl::Not(Ctl::random(rng, latches, size - 1).into()),
            (_, pick @ 1..5) => Ctl::Infix(['&', '|', '>', '='][pick - 1], both(rng)),
            (_, 5..7) => Ctl::Until(paths, both(rng)),
            (_, pick) => Ctl::Prefix(
                [paths, ['X', 'F', 'G'][pick % 3]],
                Ctl::random(rng, latches, size - 1).into(),
            ),
        }
    }

    /// The formulas that are its operands.
    pub fn operands(&self) -> &[Ctl] {
        match self {
            Ctl::Atom(_) => &[],
            Ctl::Not(f) | Ctl::Prefix(_, f) => std::slice::from_ref(f),
            Ctl::Infix(_, both) | Ctl::Until(_, both) => &both[..],
        }
    }

    /// The same with the operators of the library.
    pub fn add_to(&self, own: &mut Temporal, latches: &[Signal]) -> Subformula {
        let all = Vec::from_iter(self.operands().iter().map(|f| f.add_to(own, latches)));
        let truth = own.add(TemporalNode::Signal(Signal::TRUE));
        let (f, g) = (*all.first().unwrap_or(&truth), *all.last().unwrap_or(&truth));
        let [not_f, not_g] = [own.not(f), own.not(g)];
        let negation = match *self {
            Ctl::Atom(index) => TemporalNode::Signal(!latches[index]),
            Ctl::Not(_) => return not_f,
            Ctl::Infix('&', _) => return own.add(TemporalNode::And(f, g)),
            Ctl::Infix('|', _) => TemporalNode::And(not_f, not_g),
            Ctl::Infix('>', _) => TemporalNode::And(f, not_g),
            Ctl::Infix(..) => TemporalNode::And(own.or(f, g), own.or(not_f, not_g)),
            Ctl::Prefix(['E', 'X'], _) => return own.add(TemporalNode::SomeNext(f)),
            Ctl::Prefix(['E', 'F'], _) => return own.add(TemporalNode::SomeUntil(truth, f)),
            Ctl::Prefix(['E', _], _) => return own.add(TemporalNode::SomeAlways(f)),
            Ctl::Prefix([_, 'X'], _) => TemporalNode::SomeNext(not_f),
            Ctl::Prefix([_, 'F'], _) => TemporalNode::SomeAlways(not_f),
            Ctl::Prefix(..) => TemporalNode::SomeUntil(truth, not_f),
            Ctl::Until('E', _) => return own.add(TemporalNode::SomeUntil(f, g)),
            Ctl::Until(..) => {
                let neither = own.add(TemporalNode::And(not_f, not_g));
                let failures =
                    [TemporalNode::SomeUntil(not_g, neither), TemporalNode::SomeAlways(not_g)];
                let [early, never] = failures.map(|node| own.add(node));
                let fails = own.or(early, never);
                return own.not(fails);
            }
        };
        let negation = own.add(negation);
        own.not(negation)
    }
}

/// A bit for each state.
type States = u64;

/// The steps of a machine, each with its cycle.
struct Graph<'a> {
    machine: &'a Machine,
    steps: Vec<(State, State, State)>,
}

impl Graph<'_> {
    /// The states that a path within the set leads to from this one, in no steps or more.
    fn reached(&self, from: State, within: States) -> States {
        let (mut all, mut before) = (within & 1 << from, 0);
        while all != std::mem::replace(&mut before, all) {
            all |=
                within & self.steps.iter().fold(0, |next, &(s, _, t)| next | (all >> s & 1) << t);
        }
        all
    }

    fn such(&self, test: impl Fn(State) -> bool) -> States {
        (0..1 << self.machine.latches.len()).map(|state| States::from(test(state)) << state).sum()
    }

    /// Where a fair path stays within the set: it comes to a component that has each kind of step.
    fn lasting(&self, within: States) -> States {
        let looping = self.such(|state| {
            let ahead = self.reached(state, within);
            let own = self.such(|other| {
                ahead >> other & 1 == 1 && self.reached(other, within) >> state & 1 == 1
            });
            let inner = self.steps.iter().filter(|&&(s, _, t)| own >> s & own >> t & 1 == 1);
            let recurs = |fair| inner.clone().any(|&(_, cycle, _)| holds(fair, cycle));
            inner.clone().next().is_some() && self.machine.fairness.iter().all(recurs)
        });
        self.such(|state| self.reached(state, within) & looping != 0)
    }

    fn next(&self, targets: States) -> States {
        self.steps.iter().fold(0, |all, &(s, _, t)| all | (targets >> t & 1) << s)
    }

    fn until(&self, f: States, g: States) -> States {
        g | self.such(|state| self.reached(state, f) & self.next(g) != 0)
    }

    /// Right in the `fair` states.
    fn states(&self, formula: &Ctl, fair: States) -> States {
        let all = Vec::from_iter(formula.operands().iter().map(|f| self.states(f, fair)));
        let (f, g) = (*all.first().unwrap_or(&0), *all.last().unwrap_or(&0));
        match *formula {
            Ctl::Atom(index) => self.such(|state| state >> index & 1 == 1),
            Ctl::Not(_) => !f,
            Ctl::Infix(operator, _) => {
                self.such(|s| connective(operator, f >> s & 1 == 1, g >> s & 1 == 1))
            }
            Ctl::Prefix(['E', 'X'], _) => self.next(f & fair),
            Ctl::Prefix(['E', 'F'], _) => self.until(!0, f & fair),
            Ctl::Prefix(['E', _], _) => self.lasting(f),
            Ctl::Prefix([_, 'X'], _) => !self.next(!f & fair),
            Ctl::Prefix([_, 'F'], _) => !self.lasting(!f),
            Ctl::Prefix(..) => !self.until(!0, !f & fair),
            Ctl::Until('E', _) => self.until(f, g & fair),
            Ctl::Until(..) => !self.until(!g, !f & !g & fair) & !self.lasting(!g),
        }
    }
}

impl Machine {
    /// The first states that have a fair path, and in which the formula fails.
    pub(super) fn failures(&self, formula: &Ctl) -> States {
        let steps = self.cycles().map(|cycle| (self.state(cycle), cycle, self.successor(cycle)));
        let graph = Graph { machine: self, steps: steps.collect() };
        let fair = graph.lasting(!0);
        graph.such(|state| self.is_first(state)) & fair & !graph.states(formula, fair)
    }
}

/// A strategy that decides by single latches and constants. In a small system that wins now and then.
pub fn random_strategy(rng: &mut Rng, question: &Question, formula: &Temporal) -> Strategy {
    let (system, mut strategy) = (&question.system, Strategy::default());
    strategy.start = rng.bool().then(|| system.latches().iter().map(|_| rng.bool()).collect());
    let mut wire = || {
        let latch = rng.choice(system.latches()).filter(|_| rng.bool());
        2 * latch.map_or(0, |latch| latch.node() as u32) + rng.u32(..2)
    };
    strategy.unfair = Some(wire()).filter(|_| wire() % 2 == 0).unwrap_or(0);
    strategy.choices = formula.nodes().iter().map(|_| [wire(), wire()]).collect();
    let mut lists = || {
        Vec::from_iter(
            (0..=system.fairness().len()).map(|_| system.inputs().iter().map(|_| wire()).collect()),
        )
    };
    strategy.moves = (0..=formula.nodes().len()).map(|_| lists()).collect();
    strategy
}
