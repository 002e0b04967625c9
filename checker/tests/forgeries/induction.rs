//! The induction rule.

use serde_json::{Value, json};

use crate::draft::*;

/// Everything for `<a*>p -> q`, from `p -> q` and `<a>q -> q`.
struct Setting {
    draft: Draft,
    term: i32,
    base: i32,
    step: i32,
}

fn setting() -> Setting {
    let mut draft = Draft::unsat("global p -> q global <a>q -> q local <a*>p local ~q");
    let (star, next) = (draft.star(A), draft.step(A, Q));
    let term = draft.reach(star, 0, P);
    let (base, step) = (draft.global_clause(&[-P, Q]), draft.global_clause(&[-next, Q]));
    Setting { draft, term, base, step }
}

fn case(state: u32, invariant: i32, premises: &[i32]) -> Value {
    json!({"state": state, "invariant": invariant, "premises": premises})
}

fn induct(draft: &Draft, clause: &[i32], term: i32, cases: &[Value]) -> Draft {
    draft.with(|d| d.lemma(clause, json!({"induction": {"term": term, "cases": cases}})))
}

#[test]
fn a_conclusion_other_than_the_invariant() {
    let Setting { draft, term, base, step } = setting();
    let cases = [case(0, Q, &[base, step])];
    induct(&draft, &[-term, Q], term, &cases).verifies();
    for clause in [&[-term][..], &[Q], &[-term, -Q], &[term, Q]] {
        induct(&draft, clause, term, &cases).is_rejected(&lacks(7));
    }
}

#[test]
fn a_missing_or_extra_premise() {
    let Setting { draft, term, base, step } = setting();
    for premises in [&[base][..], &[], &[base, step, step]] {
        let forged = induct(&draft, &[-term, Q], term, &[case(0, Q, premises)]);
        forged.is_rejected("lemma 7: state 0 needs 2 premises");
    }
}

#[test]
fn an_invariant_that_fails_at_the_goal() {
    let Setting { draft, term, step, .. } = setting();
    let forged = induct(&draft, &[-term, Q], term, &[case(0, Q, &[step, step])]);
    forged.is_rejected("lemma 7: lemma 6 does not close branch 0 of state 0");
}

#[test]
fn an_invariant_that_a_step_breaks() {
    let Setting { draft, term, base, .. } = setting();
    let forged = induct(&draft, &[-term, Q], term, &[case(0, Q, &[base, base])]);
    forged.is_rejected("lemma 7: lemma 3 does not close branch 1 of state 0");
}

#[test]
fn a_premise_with_a_side_condition() {
    let Setting { mut draft, term, base, step } = setting();
    let weaker = draft.propagate(&[-P, Q, R], &[base]);
    let forged = induct(&draft, &[-term, Q, R], term, &[case(0, Q, &[weaker, step])]);
    forged.is_rejected("lemma 8: lemma 7 does not close branch 0 of state 0");
}

#[test]
fn an_induction_on_a_box_or_an_atom() {
    let Setting { draft, term, base, step } = setting();
    for term in [-term, P] {
        let forged = induct(&draft, &[-term, Q], term, &[case(0, Q, &[base, step])]);
        forged.is_rejected("lemma 7: its term is not a reach term");
    }
}

#[test]
fn no_case_at_all() {
    let Setting { draft, term, .. } = setting();
    induct(&draft, &[-term], term, &[]).is_rejected("lemma 7: state 0 has no case");
    induct(&draft, &[], term, &[]).is_rejected(&lacks(7));
}

#[test]
fn two_invariants_for_one_state() {
    let Setting { draft, term, base, step } = setting();
    let cases = [case(0, Q, &[base, step]), case(0, R, &[base, step])];
    induct(&draft, &[-term, R], term, &cases).is_rejected("lemma 7: state 0 has two cases");
}

#[test]
fn a_case_for_a_state_that_the_automaton_lacks() {
    let Setting { draft, term, base, step } = setting();
    let cases = [case(0, Q, &[base, step]), case(1, Q, &[])];
    induct(&draft, &[-term, Q], term, &cases).is_rejected("lemma 7: there is no state 1");
}

/// `<q?>p -> r`, where state 1 has the invariant `p`.
#[test]
fn a_later_state_without_a_case_or_in_the_place_of_the_first() {
    let mut draft = Draft::unsat("global q & p -> r");
    let automaton = draft.automaton(json!([{"tests": [[Q, 1]]}, {"accepting": true}]));
    let (term, both) = (draft.reach(automaton, 0, P), draft.and(&[P, Q]));
    let (test, goal) = (draft.global_clause(&[-both, R]), draft.propagate(&[-P, P], &[]));
    let cases = [case(0, R, &[test]), case(1, P, &[goal])];
    induct(&draft, &[-term, R], term, &cases).is_sound();
    induct(&draft, &[-term, R], term, &cases[..1]).is_rejected("lemma 5: state 1 has no case");
    let later = draft.reach(automaton, 1, P);
    induct(&draft, &[-later, R], later, &cases).is_rejected(&lacks(5));
}

/// `<q?>p -> r` and `p -> p`, as one conjunction.
#[test]
fn conclusions_for_all_states_that_the_cases_do_not_give() {
    let mut draft = Draft::unsat("global q & p -> r");
    let automaton = draft.automaton(json!([{"tests": [[Q, 1]]}, {"accepting": true}]));
    let ([first, second], both) =
        ([0, 1].map(|q| draft.reach(automaton, q, P)), draft.and(&[P, Q]));
    let (test, goal) = (draft.global_clause(&[-both, R]), draft.propagate(&[-P, P], &[]));
    let cases = [case(0, R, &[test]), case(1, P, &[goal])];
    let conclude = |implications: [(i32, i32); 2], sign: i32, cases: &[Value]| {
        let mut draft = draft.clone();
        let parts = implications.map(|(term, invariant)| -draft.and(&[term, -invariant]));
        let all = draft.and(&parts);
        induct(&draft, &[sign * all], first, cases)
    };
    let genuine = [(first, R), (second, P)];
    conclude(genuine, 1, &cases).is_sound();
    conclude(genuine, -1, &cases).is_rejected(&lacks(5));
    conclude(genuine, 1, &cases[1..]).is_rejected(&lacks(5));
    conclude([(first, P), (second, R)], 1, &cases).is_rejected(&lacks(5));
    conclude([(-first, R), (-second, P)], 1, &cases).is_rejected(&lacks(5));
}
