//! The facts about a circuit, after its passes, from which an argument is proved.

use super::ledger::Ledger;
use super::literals::{definition, derive};
use super::{FrontEnd, Proved};
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::circuit::{Circuit, Cone, Signal, Timed};
use crate::symbolic::passes::Rewrite;

/// A clause over a cycle or a step that every proof may use.
pub(super) struct Given {
    pub clause: Vec<Timed>,
    /// Whether it holds only where there is a step.
    pub is_of_step: bool,
    why: Why,
}

#[derive(Clone)]
enum Why {
    Constraint(usize),
    Invariant(usize),
    /// A fact, and its level.
    Proved(Fact, usize),
}

pub struct Ground<'a> {
    pub front_end: &'a mut dyn FrontEnd,
    /// Its constraints and next values are those from before any pass.
    pub circuit: &'a mut Circuit,
    /// Those that the searched circuit has been through.
    pub(super) rewrites: &'a [Rewrite],
    pub(super) ledger: &'a mut Ledger,
    pub(super) given: Vec<Given>,
    /// While a fair run is being refuted: the claim, and the level at which `W` took it in.
    pub(super) fairness: Option<(super::Fairness, usize)>,
}

impl<'a> Ground<'a> {
    pub fn new(
        front_end: &'a mut dyn FrontEnd,
        circuit: &'a mut Circuit,
        rewrites: &'a [Rewrite],
        ledger: &'a mut Ledger,
    ) -> Ground<'a> {
        Ground { front_end, circuit, rewrites, ledger, given: Vec::new(), fairness: None }
    }

    /// Proves the rewrites, and gives the constraints and those invariants that the cone has.
    pub fn prepare(&mut self, cone: &Cone, context: &mut Context) -> Result<(), Reason> {
        self.establish_rewrites(context)?;
        let step_inputs = &self.circuit.step_inputs;
        let of_step =
            (!step_inputs.is_empty()).then(|| self.circuit.depending_on(step_inputs.clone()));
        for (position, &original) in self.circuit.constraints.iter().enumerate() {
            let is_of_step = of_step.as_ref().is_some_and(|of_step| of_step[original.node()]);
            let clause = vec![self.image(original).at(0)];
            self.given.push(Given { clause, is_of_step, why: Why::Constraint(position) });
        }
        for (position, &invariant) in self.circuit.invariants.iter().enumerate() {
            let (clause, why) = (vec![self.image(invariant).at(0)], Why::Invariant(position));
            let is_inside = cone.inner(clause[0].signal).is_some();
            self.given.extend(is_inside.then_some(Given { clause, is_of_step: false, why }));
        }
        Ok(())
    }

    /// What the passes have made of a signal.
    pub fn image(&self, signal: Signal) -> Signal {
        Rewrite::image_after(self.rewrites, signal)
    }

    /// `W`
    pub fn within(&self) -> Lit {
        self.ledger.scope.now().within
    }

    /// `H`
    pub fn hypothesis(&self) -> Lit {
        self.ledger.scope.now().hypothesis
    }

    /// `¬E ∨ ¬W ∨ swap W`
    pub fn closure(&self) -> &Fact {
        &self.ledger.scope.now().closed
    }

    /// That `H` gives `E`, `W` and `swap W`, and last that those give `H`.
    pub fn hypothesis_parts(&self) -> &[Fact] {
        &self.ledger.scope.now().parts
    }

    pub fn literal(&mut self, context: &mut Context, signal: Signal) -> Lit {
        let mut reading = self.ledger.reading(self.circuit);
        reading.literal(context, signal, |context, leaf| self.front_end.leaf(context, leaf))
    }

    /// If the signal is a gate: that it implies each operand, and last that they imply it.
    pub fn gate(&mut self, context: &mut Context, signal: Signal) -> Vec<Fact> {
        let literal = self.literal(context, signal);
        if self.circuit.parts(signal).is_empty() {
            Vec::new()
        } else {
            definition(context, literal)
        }
    }

    /// `¬H ∨ ¬next ∨ swap latch`, for a latch of either sign and the image of its next value.
    pub fn next(&mut self, context: &mut Context, latch: Signal) -> Proved {
        self.next_after(context, latch, self.rewrites.len())
    }

    /// The same after the first so many rewrites.
    pub(super) fn next_after(
        &mut self,
        context: &mut Context,
        latch: Signal,
        rewrites: usize,
    ) -> Proved {
        let original = match self.ledger.next.get(&latch) {
            Some(known) => known.clone(),
            None => {
                let mut reading = self.ledger.reading(self.circuit);
                let fact = self.front_end.next(&mut reading, context, latch)?;
                self.ledger.next.entry(latch).or_insert(fact).clone()
            }
        };
        let next = self.circuit.as_latch(latch).expect("it is a latch").next;
        let mut facts = self.equate(context, next, rewrites)?;
        facts.extend(self.ledger.base(context));
        let image = self.literal(context, Rewrite::image_after(&self.rewrites[..rewrites], next));
        let here = self.literal(context, latch);
        let clause = [!self.hypothesis(), !image, context.terms.swap(here)];
        let parts = &self.hypothesis_parts()[..if facts.is_empty() { 1 } else { 2 }];
        Ok(derive(context, clause, parts.iter().chain(&facts).chain([&original])))
    }

    /// Each signal that is known to hold along the runs, the images of the constraints among them. Its
    /// clause has `¬W`, or `¬H` if it depends on a step input.
    pub fn given_signals(&mut self, context: &mut Context) -> Result<Vec<Fact>, Reason> {
        let units =
            (0..self.given.len()).filter(|&position| self.given[position].clause.len() == 1);
        Vec::from_iter(units)
            .into_iter()
            .map(|position| self.given_fact(context, position))
            .collect()
    }

    /// The given clause at this position, with `¬W` or `¬H`.
    pub(super) fn given_fact(&mut self, context: &mut Context, position: usize) -> Proved {
        let (original, facts) = match self.given[position].why.clone() {
            Why::Proved(fact, level) => {
                return Ok(self.ledger.scope.restate(context, &fact, level));
            }
            Why::Constraint(position) => {
                let mut reading = self.ledger.reading(self.circuit);
                let fact = self.front_end.constraint(&mut reading, context, position)?;
                (self.circuit.constraints[position], fact)
            }
            Why::Invariant(position) => {
                let (fact, level) = self.ledger.invariants[position].clone();
                (
                    self.circuit.invariants[position],
                    self.ledger.scope.restate(context, &fact, level),
                )
            }
        };
        let mut bridge = self.equate(context, original, self.rewrites.len())?;
        bridge.extend(self.ledger.base(context));
        let is_of_step = self.given[position].is_of_step;
        let guard = if is_of_step { self.hypothesis() } else { self.within() };
        let clause = [!guard, self.literal(context, self.image(original))];
        let parts = &self.hypothesis_parts()[..if is_of_step { 2 } else { 0 }];
        let fact = derive(context, clause, parts.iter().chain([&facts]).chain(&bridge));
        self.given[position].why = Why::Proved(fact.clone(), self.ledger.scope.position());
        Ok(fact)
    }

    /// Lets later proofs use a clause, whose fact has the present `¬W`, or `¬H` if it is of a step.
    pub(super) fn give(&mut self, clause: Vec<Timed>, is_of_step: bool, fact: Fact) {
        let why = Why::Proved(fact, self.ledger.scope.position());
        self.given.push(Given { clause, is_of_step, why });
    }

    /// Strengthens `W`, given `¬H ∨ ¬invariant ∨ swap invariant`. The clause of `initially` has the
    /// invariant, negated reset values, and perhaps `¬W`. Returns `¬W ∨ invariant`, for the new `W`.
    pub fn assume(
        &mut self,
        context: &mut Context,
        invariant: Lit,
        initially: &Fact,
        closed: &Fact,
    ) -> Fact {
        self.ledger.scope.push(context, invariant, closed, Some(initially))
    }

    /// Makes a signal an invariant of the circuit for its later questions, given `¬W ∨ signal`.
    pub fn remember(&mut self, signal: Signal, fact: Fact) {
        debug_assert_eq!(self.circuit.invariants.len(), self.ledger.invariants.len());
        self.circuit.invariants.push(signal);
        self.ledger.invariants.push((fact, self.ledger.scope.position()));
    }

    /// The signals that this argument has shown to hold in every cycle become invariants.
    pub fn remember_given(&mut self, context: &mut Context) {
        for position in self.circuit.constraints.len()..self.given.len() {
            let Given { clause, why: Why::Proved(fact, level), is_of_step: false } =
                &self.given[position]
            else {
                continue;
            };
            let (&[Timed { signal, .. }], fact, level) = (&clause[..], fact.clone(), *level) else {
                continue;
            };
            if signal != Signal::TRUE
                && !self.circuit.invariants.iter().any(|&own| self.image(own) == signal)
            {
                let fact = self.ledger.scope.restate(context, &fact, level);
                self.remember(signal, fact);
            }
        }
    }

    /// A clause of `¬reach(target)` and negated reset values. The facts must give `¬W ∨ ¬target`.
    pub fn unreachable(&mut self, context: &mut Context, target: Lit, facts: &[Fact]) -> Fact {
        let level = self.ledger.scope.now();
        let safe = derive(context, [!level.within, !target], facts);
        let premises = [&safe, &level.closed];
        let induction = self.front_end.induction(context, target, level.within, premises);
        self.at_start(context, &induction)
    }

    /// A fact with negated reset values in the place of its `¬W`.
    pub fn at_start(&self, context: &mut Context, fact: &Fact) -> Fact {
        let level = self.ledger.scope.now();
        let started = level.started.as_ref().expect("it holds from the start");
        let mut clause = [&started.clause[..], &fact.clause].concat();
        clause.retain(|literal| literal.positive() != level.within);
        derive(context, clause, [started, fact])
    }
}
