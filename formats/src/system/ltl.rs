//! From LTL with past to latches, constraints and one justice property, after Clarke, Grumberg and
//! Hamaguchi, *Another Look at LTL Model Checking*. The product has a fair run just where the system
//! has one against the formula.
//!
//! `checker/verified/theories/Product.v` makes the same nodes in the same order, and is proved. So
//! no gate is folded or shared here.

use super::{Claim, Signal, Subformula, System, Temporal, TemporalNode};
use crate::{Stop, Stopped};

/// When a run against the formula needs a subformula to have some value.
#[derive(Clone, Copy, PartialEq)]
enum When {
    First,
    Always,
    Recurring,
    /// Wherever the subformula's signal has that value.
    Signalled,
}

const TIMES: [When; 4] = [When::First, When::Always, When::Recurring, When::Signalled];

#[derive(Clone, Copy, PartialEq)]
struct Demand {
    of: Subformula,
    when: When,
    value: bool,
}

/// The demands on one subformula, by [`When`] and then by value.
type Demands = [[bool; 2]; 4];

/// The product of a system with the negation of a linear formula. Its justice property takes the
/// place of the property at this position.
pub fn product(
    mut system: System,
    position: usize,
    formula: &Temporal,
    stop: &Stop,
) -> Result<System, Stopped> {
    let first = system.latch(Some(Signal::TRUE));
    system.set_next(first, Signal::FALSE);
    let mut own = Product { system, signals: Vec::new(), justice: Vec::new() };
    for (of, demands) in formula.subformulas().zip(demands(formula, stop)?) {
        stop.poll()?;
        let signal = match demands[When::Signalled as usize] {
            [false, false] => Signal::FALSE,
            polarity => own.signal(formula.nodes()[of.index()], polarity),
        };
        own.signals.push(signal);
        for Demand { when, value, .. } in
            listed(of, demands).filter(|&d| split(formula, d).is_none())
        {
            let wanted = signal.negated_if(!value);
            match when {
                When::First => own.forbid(first, !wanted),
                When::Always => own.system.add_constraint(wanted),
                When::Recurring => own.justice.push(wanted),
                When::Signalled => {}
            }
        }
    }
    let Product { mut system, justice, .. } = own;
    let mut properties = system.take_properties();
    properties[position].claim = Claim::Justice(justice);
    for property in properties {
        system.add_property(property);
    }
    Ok(system)
}

fn listed(of: Subformula, demands: Demands) -> impl Iterator<Item = Demand> {
    let all = TIMES
        .into_iter()
        .flat_map(move |when| [false, true].map(|value| Demand { of, when, value }));
    all.filter(move |demand| demands[demand.when as usize][usize::from(demand.value)])
}

/// What is demanded of each subformula, if the whole is to be false in the first cycle.
fn demands(formula: &Temporal, stop: &Stop) -> Result<Vec<Demands>, Stopped> {
    let mut all = vec![Demands::default(); formula.nodes().len()];
    all[formula.root().index()][When::First as usize][0] = true;
    for of in formula.subformulas().rev() {
        stop.poll()?;
        for when in TIMES {
            for value in [false, true] {
                let demand = Demand { of, when, value };
                if all[of.index()][when as usize][usize::from(value)] {
                    for next in split(formula, demand).unwrap_or_else(|| signalled(formula, demand))
                    {
                        all[next.of.index()][next.when as usize][usize::from(next.value)] = true;
                    }
                }
            }
        }
    }
    Ok(all)
}

/// Demands on the operands that together say the same. So the `G f` and `G F f` among a formula's
/// conjuncts become constraints and justice, and need no latch.
fn split(formula: &Temporal, demand: Demand) -> Option<Vec<Demand>> {
    use {TemporalNode::*, When::*};
    let on = |of, when, value| Demand { of, when, value };
    let is_true = |f: Subformula| formula.nodes()[f.index()] == Signal(super::Signal::TRUE);
    Some(match (formula.nodes()[demand.of.index()], demand.when, demand.value) {
        (Not(f), when @ (First | Always | Recurring), value) => vec![on(f, when, !value)],
        (And(f, g), when @ (First | Always), true) => vec![on(f, when, true), on(g, when, true)],
        (Until(f, g), First | Always, false) if is_true(f) => vec![on(g, Always, false)],
        (Until(f, g), Always, true) if is_true(f) => vec![on(g, Recurring, true)],
        _ => return None,
    })
}

/// The signals that a demand rests on, if it is not split.
fn signalled(formula: &Temporal, Demand { of, when, value }: Demand) -> Vec<Demand> {
    use TemporalNode::*;
    let on = |of, value| Demand { of, when: When::Signalled, value };
    match formula.nodes()[of.index()] {
        _ if when != When::Signalled => vec![on(of, value)],
        Not(f) => vec![on(f, !value)],
        Next(f) | Yesterday(f) => vec![on(f, value)],
        And(f, g) | Until(f, g) | Since(f, g) => vec![on(f, value), on(g, value)],
        Signal(_) | SomeNext(_) | SomeUntil(..) | SomeAlways(_) => Vec::new(),
    }
}

struct Product {
    system: System,
    /// By subformula.
    signals: Vec<Signal>,
    justice: Vec<Signal>,
}

impl Product {
    /// A signal for a subformula. The polarity tells, for false and for true, whether the subformula
    /// must have that value wherever the signal has.
    fn signal(&mut self, node: TemporalNode, polarity: [bool; 2]) -> Signal {
        let of = |f: Subformula| self.signals[f.index()];
        match node {
            TemporalNode::Signal(signal) => signal,
            TemporalNode::Not(f) => !of(f),
            TemporalNode::And(f, g) => self.gate(of(f), of(g)),
            TemporalNode::Next(f) => {
                let (f, guess) = (of(f), self.system.input());
                self.promise(guess, f, polarity);
                guess
            }
            TemporalNode::Until(f, g) => {
                let (f, g, guess) = (of(f), of(g), self.system.input());
                let until = self.unfold(f, g, guess);
                self.promise(guess, until, polarity);
                if polarity[1] {
                    let is_waiting = self.gate(until, !g);
                    self.justice.push(!is_waiting);
                }
                until
            }
            TemporalNode::Yesterday(f) => {
                let (f, before) = (of(f), self.system.latch(Some(Signal::FALSE)));
                self.system.set_next(before, f);
                before
            }
            TemporalNode::Since(f, g) => {
                let (f, g, before) = (of(f), of(g), self.system.latch(Some(Signal::FALSE)));
                let since = self.unfold(f, g, before);
                self.system.set_next(before, since);
                since
            }
            TemporalNode::SomeNext(_)
            | TemporalNode::SomeUntil(..)
            | TemporalNode::SomeAlways(_) => {
                unreachable!("only a linear formula has a product")
            }
        }
    }

    /// `g ∨ (f ∧ rest)`
    fn unfold(&mut self, f: Signal, g: Signal, rest: Signal) -> Signal {
        let goes_on = self.gate(f, rest);
        !self.gate(!g, !goes_on)
    }

    /// Keeps a guess in a latch, and holds the next cycle to it. The first cycle owes nothing.
    fn promise(&mut self, guess: Signal, kept: Signal, [if_false, if_true]: [bool; 2]) {
        let promised = self.system.latch((!(if_false && if_true)).then_some(if_false.into()));
        self.system.set_next(promised, guess);
        if if_false {
            self.forbid(!promised, kept);
        }
        if if_true {
            self.forbid(promised, !kept);
        }
    }

    fn forbid(&mut self, one: Signal, other: Signal) {
        let both = self.gate(one, other);
        self.system.add_constraint(!both);
    }

    fn gate(&mut self, one: Signal, other: Signal) -> Signal {
        self.system.gate_as_written([one, other], 2 * self.system.nodes().len() as u32)
    }
}
