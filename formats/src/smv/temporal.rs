//! Writes each temporal operator with the few that a [`Temporal`] has.

use super::syntax::{Bounds, Connective, Modality, Quantifier, Shape};
use crate::system::{Signal, Subformula, Temporal, TemporalNode};

pub fn connect(
    formula: &mut Temporal,
    connective: Connective,
    f: Subformula,
    g: Subformula,
) -> Subformula {
    match connective {
        Connective::And => formula.add(TemporalNode::And(f, g)),
        Connective::Or => formula.or(f, g),
        Connective::Implies => {
            let not_f = formula.not(f);
            formula.or(not_f, g)
        }
        Connective::Iff => {
            let [forth, back] =
                [[f, g], [g, f]].map(|[f, g]| connect(formula, Connective::Implies, f, g));
            formula.add(TemporalNode::And(forth, back))
        }
        Connective::Xor => {
            let same = connect(formula, Connective::Iff, f, g);
            formula.not(same)
        }
    }
}

/// `operands` has as many as the operator takes.
pub fn apply(
    formula: &mut Temporal,
    Modality(quantifier, shape): Modality,
    bounds: Option<Bounds>,
    operands: &[Subformula],
) -> Subformula {
    let (f, g) = (operands[0], operands[operands.len() - 1]);
    let opposite = match quantifier {
        Quantifier::SomePath => Quantifier::AllPaths,
        Quantifier::AllPaths => Quantifier::SomePath,
        linear => linear,
    };
    let dual = match shape {
        Shape::Next => return step(formula, quantifier, f),
        Shape::Until => return until(formula, quantifier, bounds, f, g),
        Shape::Eventually => {
            let truth = formula.add(TemporalNode::Signal(Signal::TRUE));
            return until(formula, quantifier, bounds, truth, f);
        }
        Shape::WeakNext => Shape::Next,
        Shape::Always => Shape::Eventually,
        Shape::Release => Shape::Until,
    };
    let negated = [f, g].map(|operand| formula.not(operand));
    let inner = apply(formula, Modality(opposite, dual), bounds, &negated);
    formula.not(inner)
}

fn step(formula: &mut Temporal, quantifier: Quantifier, f: Subformula) -> Subformula {
    match quantifier {
        Quantifier::Future => formula.add(TemporalNode::Next(f)),
        Quantifier::Past => formula.add(TemporalNode::Yesterday(f)),
        Quantifier::SomePath => formula.add(TemporalNode::SomeNext(f)),
        Quantifier::AllPaths => {
            let not_f = formula.not(f);
            let escape = formula.add(TemporalNode::SomeNext(not_f));
            formula.not(escape)
        }
    }
}

fn until(
    formula: &mut Temporal,
    quantifier: Quantifier,
    bounds: Option<Bounds>,
    f: Subformula,
    g: Subformula,
) -> Subformula {
    let is_true = formula.nodes()[f.index()] == TemporalNode::Signal(Signal::TRUE);
    if let Some([first, last]) = bounds {
        return (0..last).rev().fold(g, |later, position| {
            let later = step(formula, quantifier, later);
            let waits = if is_true { later } else { formula.add(TemporalNode::And(f, later)) };
            if position < first { waits } else { formula.or(g, waits) }
        });
    }
    match quantifier {
        Quantifier::Future => formula.add(TemporalNode::Until(f, g)),
        Quantifier::Past => formula.add(TemporalNode::Since(f, g)),
        Quantifier::SomePath => formula.add(TemporalNode::SomeUntil(f, g)),
        Quantifier::AllPaths => {
            let not_g = formula.not(g);
            let mut fails = formula.add(TemporalNode::SomeAlways(not_g));
            if !is_true {
                let not_f = formula.not(f);
                let neither = formula.add(TemporalNode::And(not_f, not_g));
                let stops = formula.add(TemporalNode::SomeUntil(not_g, neither));
                fails = formula.or(stops, fails);
            }
            formula.not(fails)
        }
    }
}

/// `G F f`
pub fn recurs(formula: &mut Temporal, signal: Signal) -> Subformula {
    let atom = formula.add(TemporalNode::Signal(signal));
    [Shape::Eventually, Shape::Always].into_iter().fold(atom, |inner, shape| {
        apply(formula, Modality(Quantifier::Future, shape), None, &[inner])
    })
}
