//! Turns a search that found no path into a proof.
//!
//! The invariant of state `q` is `now(q) ∧ reach(q)`. It contradicts every cube that was blocked for
//! `q`, so it implies `later(q)`, and that closes it backwards. The cores then hold of `reach(q)` alone.

use rustc_hash::FxHashMap;

use super::tracker::{Tracked, Tracker};
use crate::context::Context;
use crate::learning::request::Request;
use crate::normal::{Branch, Lit};
use crate::proof::{Case, Fact, StepId};

pub struct Blocked {
    pub state: u32,
    pub cube: Lit,
    /// The position of the failure whose core covers it.
    pub failure: usize,
}

pub struct Failure {
    pub request: Request,
    pub state: u32,
    /// `clause ∨ ¬now ∨ ¬reach`, or a part of that.
    pub core: Fact,
    pub clause: Vec<Lit>,
}

fn part(context: &mut Context, conjunction: Lit, part: Lit) -> Fact {
    Fact::new(context.proof.part(conjunction, part), [!conjunction, part])
}

fn parts(context: &mut Context, conjunction: Lit) -> Vec<Fact> {
    context
        .terms
        .parts(conjunction)
        .to_vec()
        .into_iter()
        .map(|each| part(context, conjunction, each))
        .collect()
}

fn whole(context: &mut Context, conjunction: Lit) -> Fact {
    context.proof.whole(conjunction, context.terms.parts(conjunction))
}

/// Each failure with its clause `clause ∨ ¬reach`.
pub fn conclude<'a>(
    context: &mut Context,
    tracker: &Tracker,
    blocked: &[Blocked],
    failures: &'a [Failure],
) -> Vec<(&'a Failure, Fact)> {
    let named = |(&q, own): (&u32, &Tracked)| (q, context.terms.name(vec![own.now, own.reach]));
    let invariants: FxHashMap<u32, Lit> = tracker.states.iter().map(named).collect();
    let onward = imply_later(context, tracker, &invariants, blocked, failures);
    let case = |&state: &u32| close_backwards(context, tracker, &invariants, &onward, state);
    let cases: Vec<Case> = tracker.states.keys().map(case).collect();
    let terms = &mut context.terms;
    let implication = |(&q, own): (&u32, &Tracked)| (q, terms.or([!own.reach, invariants[&q]]));
    let implications: FxHashMap<u32, Lit> = tracker.states.iter().map(implication).collect();
    let all = terms.and(implications.values().copied().collect());
    let start = tracker.states[&tracker.start].reach;
    let induction = Fact::new(context.proof.induction_for_all(start, all, &cases), [all]);
    let mut concluded = Vec::new();
    for failure in failures {
        let (reach, implication) =
            (tracker.states[&failure.state].reach, implications[&failure.state]);
        let mut facts = vec![induction.clone()];
        facts.extend((all != implication).then(|| part(context, all, implication)));
        facts.push(whole(context, !implication));
        facts.extend(
            parts(context, invariants[&failure.state]).into_iter().chain([failure.core.clone()]),
        );
        concluded.push((
            failure,
            context.proof.derive([&failure.clause[..], &[!reach]].concat(), &facts),
        ));
    }
    concluded
}

/// By state: the step that its invariant implies `later`.
fn imply_later(
    context: &mut Context,
    tracker: &Tracker,
    invariants: &FxHashMap<u32, Lit>,
    blocked: &[Blocked],
    failures: &[Failure],
) -> FxHashMap<u32, StepId> {
    let mut facts: FxHashMap<u32, Vec<Fact>> =
        tracker.states.keys().map(|&q| (q, parts(context, invariants[&q]))).collect();
    for &Blocked { state, cube, failure } in blocked {
        let (own, core) = (facts.entry(state).or_default(), &failures[failure]);
        let mut reasons: Vec<Fact> =
            core.clause.iter().map(|&literal| part(context, cube, !literal)).collect();
        reasons.extend(own[..2].iter().chain([&core.core]).cloned());
        own.push(context.proof.derive([!invariants[&state], !cube], &reasons));
    }
    let implied = tracker.states.iter().map(|(&state, own)| {
        let reasons = facts.entry(state).or_default();
        reasons.push(whole(context, own.later));
        (state, context.proof.derive([!invariants[&state], own.later], reasons).step)
    });
    implied.collect()
}

/// Each branch, with invariants for the next states, implies both the tracked and the plain branch.
fn close_backwards(
    context: &mut Context,
    tracker: &Tracker,
    invariants: &FxHashMap<u32, Lit>,
    onward: &FxHashMap<u32, StepId>,
    state: u32,
) -> Case {
    let (Tracked { reach, now, .. }, invariant) = (tracker.states[&state], invariants[&state]);
    let branches = context.terms.automaton(tracker.automaton)[state as usize].branches();
    let (plain_branches, mut premises) = (context.terms.unfolding(reach), Vec::new());
    for (position, (branch, plain)) in branches.into_iter().zip(plain_branches).enumerate() {
        let strong = context.terms.branch(branch, tracker.then, |_, next| invariants[&next]);
        let tracked = !context.terms.parts(now)[position];
        let mut facts = Vec::new();
        match branch {
            Branch::Accept => {}
            Branch::Test(test, next) => {
                facts.extend(parts(context, invariants[&next]));
                if test != Lit::TRUE {
                    facts.extend(parts(context, strong));
                    facts.extend([whole(context, tracked), whole(context, plain)]);
                }
            }
            Branch::Step(_, next) => {
                let step = context.proof.modal(&[!strong, tracked], onward[&next], strong);
                facts.push(Fact::new(step, [!strong, tracked]));
                facts.push(Fact::new(tracker.moves[&tracked].link, [!tracked, plain]));
            }
        }
        let folded = Fact::new(context.proof.fold(reach, position, plain), [!plain, reach]);
        facts.extend([part(context, !now, !tracked), folded, whole(context, invariant)]);
        premises.push(context.proof.derive([!strong, invariant], &facts).step);
    }
    Case { state, invariant, premises }
}
