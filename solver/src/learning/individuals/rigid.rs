//! Proofs about what holds at an individual.
//!
//! The hybrid formula `@name l` is written `count 1 (swap name ∧ swap l)`: some world has both. It is
//! *rigid*, true at all worlds or at none, so it can carry a fact between worlds that no edge joins.

use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::learning::counting::facts::{self, Unique};
use crate::learning::counting::{Argument, rule};
use crate::learning::meaning::{Kind, Logic};
use crate::normal::{Branch, Lit, Term};
use crate::proof::{Case, Fact, StepId};

/// Some world has both literals. With `true` for one, it says that the other holds somewhere.
pub fn at(logic: &mut Logic, name: Lit, literal: Lit) -> Lit {
    let terms = &mut logic.context.terms;
    let parts = vec![terms.swap(name), terms.swap(literal)];
    let body = terms.and(parts);
    let rigid = terms.count(1, body);
    logic.meanings.meet(terms);
    rigid
}

/// `¬name ∨ ¬literal ∨ at(name, literal)`
pub fn here(logic: &mut Logic, name: Lit, literal: Lit) -> Fact {
    let rigid = at(logic, name, literal);
    let Context { terms, proof, .. } = logic.context;
    let (mut there, body) = (Argument::default(), terms.counted(rigid).1);
    there.define(terms, body);
    there.add(&proof.witness(terms, body));
    let assumed = [terms.swap(name), terms.swap(literal), !rigid];
    let there = there.refute(proof, terms, &assumed);
    let mut here = Argument::default();
    here.add(&proof.swapped(terms, &there));
    here.add(&proof.rigid(terms, rigid));
    here.refute(proof, terms, &[name, literal, !rigid])
}

/// Adds that if `at(name, literal)` holds, then a `y` with the name has the literal.
pub fn transfer(logic: &mut Logic, argument: &mut Argument, name: Lit, rigid: Lit) {
    let unique = Unique { body: logic.swap(name), cap: None };
    argument.add(&facts::only(logic, rigid, unique));
    argument.define(&logic.context.terms, logic.context.terms.counted(rigid).1);
}

/// From a core of some world, a rule for the choices. The world is the one that `exists` speaks of,
/// and `argument` says why it has the core's other assumptions.
pub fn failure(logic: &mut Logic, mut argument: Argument, exists: Lit, core: &Fact) -> Rule {
    let mut thens = core.clause.clone();
    thens.retain(|&literal| logic.kind(literal) == Kind::Rigid);
    argument.add(&facts::swapped(logic, core));
    for &then in &thens {
        argument.add(&logic.context.proof.rigid(&mut logic.context.terms, then));
        argument.assume(!then);
    }
    let fact = facts::conclude(logic, argument, exists, &[]);
    rule(&without_existence(logic, fact, exists), &thens, &[])
}

/// Drops the condition that some world has a nominal. A pick may have none.
fn without_existence(logic: &mut Logic, fact: Fact, exists: Lit) -> Fact {
    let name = logic.swap(logic.context.terms.counted(exists).1);
    if !is_nominal(logic, name) {
        return fact;
    }
    let mut clause = fact.clause;
    clause.retain(|&literal| literal != !exists);
    let hints = [facts::exists(logic, name).step, fact.step];
    Fact::new(logic.context.proof.chain(&clause, &hints), clause)
}

pub fn is_nominal(logic: &Logic, name: Lit) -> bool {
    logic.meanings.individual(name).is_some()
        && matches!(logic.context.terms.get(name), Term::Atom(_))
}

/// The rule `target → literal`, if the argument shows that a `y` with the name `target` has the literal
/// wherever `x` has the nominal `source`.
pub fn certain(
    logic: &mut Logic,
    argument: &Argument,
    (source, target): (Lit, Lit),
    literal: Lit,
) -> Option<Rule> {
    let exists = at(logic, source, Lit::TRUE);
    let Context { terms, proof, .. } = logic.context;
    let assumed = [source, terms.swap(target), terms.swap(!literal)];
    let seen = argument.try_refute(proof, terms, &assumed)?;
    let turned = proof.swapped(terms, &seen);
    let covered = proof.cover(terms, &turned, exists, &[]);
    Some(rule(&without_existence(logic, covered, exists), &[literal], &[target]))
}

/// `second → first`, from the step that the first of two nominals implies the second.
pub fn converse(logic: &mut Logic, [first, second]: [Lit; 2], step: StepId) -> StepId {
    let mut argument = Argument::default();
    argument.add(&Fact::new(step, [!first, second]));
    argument.add(&here(logic, second, first));
    let both = at(logic, second, first);
    transfer(logic, &mut argument, second, both);
    certain(logic, &argument, (first, second), first).expect("they name one world").step
}

/// `¬<A,q>l ∨ at(true, l)`: the target of an eventuality holds somewhere. That is the invariant of every state.
pub fn reached(logic: &mut Logic, reach: Lit) -> Fact {
    let (automaton, _, target) = logic.context.terms.as_reach(reach).expect("an eventuality");
    let (invariant, mut cases) = (at(logic, Lit::TRUE, target), Vec::new());
    let mut known = Argument::default();
    known.add(&logic.context.proof.whole(Lit::TRUE, &[]));
    known.add(&here(logic, Lit::TRUE, target));
    known.add(&logic.context.proof.rigid(&mut logic.context.terms, invariant));
    known.assume(!invariant);
    for (own, state) in logic.context.terms.automaton(automaton).clone().iter().zip(0..) {
        let premise = |branch: Branch| {
            let (terms, mut argument) = (&mut logic.context.terms, known.clone());
            let literal = terms.branch(branch, target, |_, _| invariant);
            argument.define(terms, literal);
            match branch {
                Branch::Step(..) => {
                    facts::open(logic, &mut argument, literal);
                    facts::conclude(logic, argument, literal, &[]).step
                }
                Branch::Accept | Branch::Test(..) => {
                    facts::refute(logic, &argument, &[literal]).step
                }
            }
        };
        cases.push(Case {
            state,
            invariant,
            premises: own.branches().into_iter().map(premise).collect(),
        });
    }
    Fact::new(logic.context.proof.induction(reach, invariant, &cases), [!reach, invariant])
}
