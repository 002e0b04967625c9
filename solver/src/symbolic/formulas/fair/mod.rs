//! Goals that ask for an infinite run, such as `[a*](<a*>p & <a*>q)`, as a circuit with fairness.
//!
//! A model of such goals branches, but it has one run that meets every diamond under the box in turn,
//! again and again. So if the circuit has no fair run, there is no model. A lasso is only a candidate.

mod argue;
mod refute;
mod ways;

use rustc_hash::{FxHashMap, FxHashSet};

use super::certify::Star;
use super::recover::{PathQuestion, Recovered};
use crate::Reason;
use crate::context::Context;
use crate::effects::{Conjuncts, Rules};
use crate::normal::{Lit, Sym, Terms};
use crate::symbolic::circuit::Signal;
pub use argue::{Condition, Fairness};
use argue::{Premises, argue};
use ways::recurrences;

/// How many of the goals' stars are tried as the run's program.
const MAX_STARS: usize = 4;

fn leaves(terms: &Terms, roots: &[Lit]) -> Vec<Lit> {
    Conjuncts::of(terms, roots).leaves(terms).map(|leaf| leaf.1).collect()
}

/// The target of a reach term that starts at state 0, whatever its sign.
fn target(terms: &Terms, literal: Lit) -> Option<Lit> {
    terms.as_reach(literal).filter(|reach| reach.1 == 0).map(|reach| reach.2)
}

fn is_box(terms: &Terms, literal: Lit) -> bool {
    !literal.is_positive() && target(terms, literal).is_some()
}

/// The circuit and what its fairness rests on, if the goals are of this kind.
pub fn recover(
    context: &mut Context,
    goals: &[Lit],
) -> Result<Option<(Recovered, Fairness)>, Reason> {
    let (terms, mut seen) = (&context.terms, FxHashSet::default());
    let start = leaves(terms, goals);
    let leads_to_box = |literal: &Lit| {
        let target = target(terms, *literal).filter(|_| literal.is_positive());
        target.is_some_and(|target| leaves(terms, &[target]).iter().any(|&l| is_box(terms, l)))
    };
    let boxes = start.iter().copied().filter(|&literal| is_box(terms, literal));
    let boxes = boxes.filter(|&literal| seen.insert(terms.as_reach(literal).map(|reach| reach.0)));
    let stars: Vec<Lit> = start.iter().copied().filter(leads_to_box).chain(boxes).collect();
    for literal in stars.into_iter().take(MAX_STARS) {
        if let Some(found) = recover_along(context, goals, literal)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The run follows the star of this literal of the goals: a box, or a diamond that leads to a box.
fn recover_along(
    context: &mut Context,
    goals: &[Lit],
    literal: Lit,
) -> Result<Option<(Recovered, Fairness)>, Reason> {
    let question = PathQuestion { start: goals.to_vec(), reach: literal.positive() };
    let terms = &mut context.terms;
    let (Some(star), Some(start)) = (Star::of(terms, question.reach), question.leaves(terms))
    else {
        return Ok(None);
    };
    let prefix = target(terms, literal).filter(|_| literal.is_positive());
    let after = leaves(terms, &[star.after]);
    if !after.iter().all(|literal| start.contains(literal)) {
        return Ok(None);
    }
    let at_start = start.iter().copied().filter(|&l| is_box(terms, l) || after.contains(&l));
    let at_start: Vec<Lit> = at_start.collect();
    let later = prefix.map_or(Vec::new(), |target| leaves(terms, &[target]));
    let boxes = at_start.iter().chain(&later).filter(|&&l| is_box(terms, l));
    let bodies: FxHashMap<Lit, Lit> =
        boxes.filter_map(|&l| Some((!target(terms, l)?, l))).collect();
    let mut roots: Vec<Lit> = bodies.keys().copied().collect();
    roots.sort_unstable();
    let always = Conjuncts::of(terms, &[&context.globals[..], &roots].concat());
    let formulas: Vec<Lit> = always.leaves(terms).map(|leaf| leaf.1).collect();
    let symbols: Vec<Sym> = star.control.moves.iter().map(|step| step.symbol).collect();
    let recurrences = recurrences(terms, &symbols.iter().copied().collect(), &formulas);
    if recurrences.is_empty() {
        return Ok(None);
    }
    let mut control = star.control.clone();
    control.target = Lit::FALSE;
    let guards = recurrences.iter().flat_map(|own| &own.ways).flat_map(|way| &way.guards);
    let tested: Vec<Lit> = guards.chain(&later).copied().chain(control.conditions(terms)).collect();
    let rules = Rules::new(context, &symbols, &start, &tested, &after)?;
    let premises = Premises { goals, star: &star, at_start, prefix, later, always, bodies };
    let Some(fairness) = argue(context, &rules, premises, &recurrences)? else { return Ok(None) };
    let constants = fairness.constants.clone();
    let may_idle = !fairness.is_serial;
    let mut recovered = Recovered::for_runs(
        &context.terms,
        question,
        control,
        rules,
        (constants, &tested),
        may_idle,
    );
    let all = |condition| signal(&context.terms, &mut recovered, &fairness, condition);
    recovered.encoding.circuit.fair = fairness.conditions.iter().map(all).collect();
    Ok(Some((recovered, fairness)))
}

/// The signal that is true in a cycle that meets the condition.
fn signal(
    terms: &Terms,
    recovered: &mut Recovered,
    fairness: &Fairness,
    condition: &Condition,
) -> Signal {
    let mut ways = Vec::new();
    for witness in &condition.witnesses {
        let mut parts: Vec<Signal> =
            witness.guards.iter().map(|&guard| recovered.evaluate(terms, guard)).collect();
        parts.extend(witness.symbol.map(|symbol| recovered.encoding.agrees_with(symbol)));
        ways.push(recovered.encoding.circuit.and(parts));
    }
    let mut parts: Vec<Signal> =
        fairness.later.iter().map(|&literal| recovered.evaluate(terms, literal)).collect();
    parts.push(recovered.encoding.circuit.or(ways));
    parts.extend(fairness.is_serial.then_some(recovered.encoding.moves));
    recovered.encoding.circuit.and(parts)
}
