//! Turns the SAT solver's refutation into lemmas. An instance is proved only if that uses it.

use super::instance::{At, Instance, Why};
use super::state::Clauses;
use crate::Reason;
use crate::context::Context;
use crate::learning::counting::facts::{self, Unique};
use crate::learning::counting::{Argument, cell};
use crate::learning::individuals::{nearness, rigid};
use crate::learning::meaning::Logic;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::sat::{Derivation, DerivationId, Literal};

/// The clause of negated goals, once the solver has found that the root has no world.
pub fn conclude(
    logic: &mut Logic,
    clauses: &Clauses,
    (root, goals): (Lit, &[Lit]),
) -> Result<Fact, Reason> {
    let derivations = clauses.solver.derivations();
    let (mut steps, mut pending) = (vec![None; derivations.len()], vec![derivations.conclusion()]);
    while let Some(&id) = pending.last() {
        logic.context.budget.tick()?;
        let known = |id: &DerivationId| steps[id.0 as usize];
        let step = match (known(&id), derivations.get(id)) {
            (Some(step), _) => step,
            (None, Derivation::Given(tag)) => {
                prove(logic, &clauses.instances[tag as usize - 1]).step
            }
            (None, Derivation::Chain { clause, premises }) => {
                let Some(hints) = premises.iter().map(known).collect::<Option<Vec<_>>>() else {
                    pending.extend(premises.iter().filter(|&premise| known(premise).is_none()));
                    continue;
                };
                let literal = |own: &Literal| {
                    let atom =
                        literal(logic, clauses.variables[own.variable() - Literal::RESERVED]);
                    if own.is_negated() { !atom } else { atom }
                };
                let clause = Vec::from_iter(clause.iter().map(literal));
                logic.context.proof.chain(&clause, &hints)
            }
        };
        steps[id.0 as usize] = Some(step);
        pending.pop();
    }
    let step = steps[derivations.conclusion().0 as usize].expect("it was written last");
    let (mut argument, all) = (with_truth(logic), logic.context.terms.and(goals.to_vec()));
    argument.add(&Fact::new(step, [!literal(logic, At::exists(root))]));
    argument.add(&rigid::here(logic, Lit::TRUE, all));
    let Context { terms, proof, .. } = logic.context;
    argument.add(&proof.picked(terms, all)[2]);
    argument.define(terms, all);
    Ok(facts::refute(logic, &argument, goals))
}

/// The rigid literal. Where the name has a world, a negation may stand inside it or outside.
fn literal(logic: &mut Logic, At { name, literal }: At) -> Lit {
    let atom = rigid::at(logic, name, literal.positive());
    if literal.is_positive() { atom } else { !atom }
}

fn with_truth(logic: &mut Logic) -> Argument {
    let mut argument = Argument::default();
    argument.add(&logic.context.proof.whole(Lit::TRUE, &[]));
    argument
}

/// Adds that a rigid literal is the same seen from `y`.
fn add_rigidity(logic: &mut Logic, argument: &mut Argument, atom: Lit) {
    let Context { terms, proof, .. } = logic.context;
    [atom, !atom].into_iter().for_each(|sign| argument.add(&proof.rigid(terms, sign)));
}

fn add_both_ways(logic: &mut Logic, argument: &mut Argument, fact: &Fact) {
    argument.add(fact);
    argument.add(&facts::swapped(logic, fact));
}

/// Adds that the rigid literal says what the literal does at `x` or `y`, whichever has the name.
fn add_meaning(logic: &mut Logic, argument: &mut Argument, at: At) {
    let (term, mut seen) = (at.literal.positive(), with_truth(logic));
    let atom = rigid::at(logic, at.name, term);
    add_rigidity(logic, argument, atom);
    let here = rigid::here(logic, at.name, term);
    add_both_ways(logic, argument, &here);
    if term != Lit::TRUE && term != at.name {
        rigid::transfer(logic, &mut seen, at.name, atom);
        let assumed = [atom, logic.swap(at.name), logic.swap(!term)];
        let there = facts::refute(logic, &seen, &assumed);
        add_both_ways(logic, argument, &there);
    }
    if let Some((symbol, to)) = at.as_edge(logic) {
        let unique = Unique { body: logic.swap(to), cap: None };
        let body = cell::body(&mut logic.context.terms, at.literal);
        let mut only = Argument::default();
        only.add(&facts::only(logic, at.literal, unique));
        only.define(&logic.context.terms, body);
        let assumed = [at.literal, unique.body, !logic.context.terms.edge(symbol)];
        for fact in
            [facts::refute(logic, &only, &assumed), facts::plain_crossing(logic, symbol, !to)]
        {
            add_both_ways(logic, argument, &fact);
        }
    }
}

/// Supposes that the instance fails, with `x` and `y` at its names, and then that they are anywhere.
fn prove(logic: &mut Logic, instance: &Instance) -> Fact {
    let [first, second] = instance.pair;
    if let Why::Nominal = instance.why {
        return facts::exists(logic, first);
    }
    let mut argument = with_truth(logic);
    let mut rigids = Vec::new();
    let ifs = instance.conditions().into_iter().map(|at| (at, true));
    for (at, holds) in ifs.chain(instance.thens.iter().map(|&at| (at, false))) {
        add_meaning(logic, &mut argument, at);
        let rigid = literal(logic, at);
        rigids.push(if holds { rigid } else { !rigid });
    }
    rigids.iter().chain([&first]).for_each(|&assumed| argument.assume(assumed));
    argument.add(&facts::namesake_is_same(logic, second));
    let Context { terms, proof, .. } = logic.context;
    argument.add(&proof.equality(terms, !second));
    add_reason(logic, &mut argument, instance);
    let [has_first, has_second] = instance.pair.map(|name| literal(logic, At::exists(name)));
    let at_first = facts::conclude(logic, argument, has_second, &[]);
    let mut anywhere = Argument::default();
    anywhere.add(&facts::swapped(logic, &at_first));
    for rigid in rigids {
        add_rigidity(logic, &mut anywhere, rigid);
        anywhere.assume(rigid);
    }
    facts::conclude(logic, anywhere, has_first, &[])
}

fn add_reason(logic: &mut Logic, argument: &mut Argument, instance: &Instance) {
    let Instance { pair: [first, second], ref ifs, ref thens, ref why } = *instance;
    let clause = ifs.iter().map(|at| !at.literal).chain(thens.iter().map(|at| at.literal));
    let clause = Vec::from_iter(clause);
    match *why {
        Why::Nominal | Why::Naming => {}
        Why::Global => argument.add(&Fact::new(logic.context.proof.assumption(clause[0]), clause)),
        Why::Clause(step) => argument.add(&Fact::new(step, clause)),
        Why::Inclusion(link) => facts::close(logic, argument, &[link]),
        Why::Box(carried) => argument.add(&facts::crossing(logic, carried)),
        Why::Cap(cap, ref members) => add_crowd(logic, argument, cap, members),
        Why::Picked => {
            let body = cell::body(&mut logic.context.terms, ifs[0].literal);
            let (near, [is_near, _]) = nearness(logic, first, body);
            let [.., is_chosen] = logic.context.proof.picked(&mut logic.context.terms, near);
            let mut pair = Argument::default();
            pair.add(&is_near);
            pair.assume(first);
            argument.add(&facts::conclude(logic, pair, ifs[0].literal, &[!is_chosen.clause[0]]));
            argument.add(&is_chosen);
        }
        Why::Reached => {
            let Context { terms, proof, .. } = logic.context;
            let (.., target) = terms.as_reach(ifs[0].literal).expect("an eventuality");
            argument.add(&proof.picked(terms, target)[2]);
            argument.add(&rigid::reached(logic, ifs[0].literal));
        }
        Why::Neighbour(body) => {
            let (near, [_, has_body]) = nearness(logic, first, body);
            let [is_among, ..] = logic.context.proof.picked(&mut logic.context.terms, near);
            argument.add(&facts::swapped(logic, &is_among));
            argument.add(&has_body);
            argument.define(&logic.context.terms, body);
        }
        Why::Rest => {
            let (there, mut pair) = (logic.swap(second), with_truth(logic));
            let alone = facts::at_most_one(logic, there);
            facts::open(logic, &mut pair, ifs[0].literal);
            let pieces = [!alone.clause[0], thens[0].literal];
            argument.add(&facts::conclude(logic, pair, ifs[0].literal, &pieces));
            argument.add(&alone);
        }
    }
}

/// Adds that the members, which the argument supposes to differ, are more than the cap allows.
fn add_crowd(logic: &mut Logic, argument: &mut Argument, cap: Lit, members: &[Lit]) {
    let (supposed, counted) = (argument.clone(), logic.context.terms.counted(cap).1);
    let (mut sum, mut unions, mut unlike) = (None, Argument::default(), vec![counted]);
    for &member in members {
        let (there, exists) = (logic.swap(member), literal(logic, At::exists(member)));
        let mut own = supposed.clone();
        own.add(&facts::namesake_is_same(logic, member));
        let terms = &mut logic.context.terms;
        let body = terms.and([&unlike[..], &[there]].concat());
        let count = terms.count(1, body);
        own.define(terms, counted);
        argument.add(&facts::conclude(logic, own, exists, &[count]));
        unlike.push(!there);
        // It is none of the earlier members, and is counted.
        let Context { terms, proof, .. } = logic.context;
        unions.define(terms, body);
        let Some(before) = sum.replace(count) else { continue };
        let apart = unions.refute(proof, terms, &[terms.counted(before).1, body]);
        let joined = proof.join(terms, &apart, before, count);
        unions.define(terms, terms.counted(joined.clause[0]).1);
        argument.add(&joined);
        sum = Some(joined.clause[0]);
    }
    let sum = sum.expect("a crowd has a member");
    argument.add(&facts::widen(logic, &unions, sum, !cap));
}
