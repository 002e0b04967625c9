//! Assumptions, definitions, unit propagation, the modal rule and the last lemma.

use serde_json::json;

use crate::draft::*;

const NOT_GLOBAL: &str = "lemma 1: it is not a global formula";
const NOT_A_GOAL: &str = "the last lemma: it has a literal that is not the negation of a goal";

#[test]
fn assuming_a_local_formula() {
    Draft::unsat("global p local ~p").with(|d| d.assume(&[P])).verifies();
    Draft::unsat("local p local ~p").with(|d| d.assume(&[P])).is_rejected(NOT_GLOBAL);
}

#[test]
fn assuming_the_negation_of_a_global_formula() {
    Draft::unsat("global p local p").with(|d| d.assume(&[-P])).is_rejected(NOT_GLOBAL);
}

#[test]
fn assuming_the_conjecture_or_the_empty_clause() {
    Draft::new("prove p", "valid").with(|d| d.assume(&[P])).is_rejected(NOT_GLOBAL);
    Draft::unsat("global p").with(|d| d.assume(&[])).is_rejected(NOT_GLOBAL);
}

#[test]
fn assuming_a_name_that_the_problem_lacks() {
    Draft::unsat("global x").with(|d| d.assume(&[P])).is_rejected(NOT_GLOBAL);
    let mut draft = Draft::unsat("global <x>true");
    let step = draft.step(A, TRUE);
    draft.with(|d| d.assume(&[step])).is_rejected(NOT_GLOBAL);
}

#[test]
fn confusing_two_programs_or_a_program_and_its_converse() {
    let mut draft = Draft::unsat("global <a>p local <b>q local <c>q");
    let steps = [A, -A, B, C].map(|program| draft.step(program, P));
    draft.with(|d| d.assume(&steps[..1])).is_sound();
    draft.with(|d| d.assume(&steps[1..])).is_rejected(NOT_GLOBAL);
}

#[test]
fn a_conjunction_gives_only_its_parts() {
    let mut draft = Draft::unsat("true");
    let both = draft.and(&[Q, -P]);
    for part in [Q, -P] {
        draft.with(|d| d.define(&[-both, part], both)).is_sound();
    }
    for clause in [&[-both, R][..], &[-both, P], &[-both], &[Q], &[both, Q]] {
        draft.with(|d| d.define(clause, both)).is_rejected(&lacks(1));
    }
}

#[test]
fn a_conjunction_needs_all_its_parts() {
    let mut draft = Draft::unsat("true");
    let both = draft.and(&[P, Q]);
    draft.with(|d| d.define(&[-P, -Q, both], both)).is_sound();
    for clause in [&[-P, both][..], &[-P, -Q], &[P, Q, both], &[-P, -Q, -both]] {
        draft.with(|d| d.define(clause, both)).is_rejected(&lacks(1));
    }
}

#[test]
fn defining_a_negated_term() {
    let mut draft = Draft::unsat("true");
    let both = draft.and(&[P, Q]);
    draft.with(|d| d.define(&[both, P], -both)).is_rejected("lemma 1: the defined term is negated");
}

#[test]
fn defining_an_atom_or_a_step() {
    let mut draft = Draft::unsat("true");
    for term in [P, draft.step(A, P)] {
        draft.with(|d| d.define(&[term], term)).is_rejected("lemma 1: the term has no definition");
    }
}

/// A reach term whose branches are: accept, the test `q`, a step `a` and a step `b^-`.
fn unfolding() -> (Draft, i32, [i32; 4]) {
    let mut draft = Draft::unsat("true");
    let first = json!({"accepting": true, "tests": [[Q, 1]], "steps": [[A, 0], [-B, 1]]});
    let automaton = draft.automaton(json!([first, {"steps": [[C, 0]]}]));
    let [here, next] = [0, 1].map(|state| draft.reach(automaton, state, P));
    let branches = [P, draft.and(&[Q, next]), draft.step(A, here), draft.step(-B, next)];
    (draft, here, branches)
}

#[test]
fn an_unfolding_that_forgets_a_literal() {
    let (draft, term, branches) = unfolding();
    let clause = [&[-term][..], &branches].concat();
    draft.with(|d| d.define(&clause, term)).is_sound();
    for at in 0..clause.len() {
        let mut flipped = clause.clone();
        flipped[at] = -clause[at];
        draft.with(|d| d.define(&flipped, term)).is_rejected(&lacks(1));
    }
}

#[test]
fn a_folding_from_the_wrong_branch() {
    let (draft, term, branches) = unfolding();
    let fold = |clause: &[i32], branch: usize| {
        draft.with(|d| d.lemma(clause, json!({"definition": {"term": term, "branch": branch}})))
    };
    for (at, branch) in branches.into_iter().enumerate() {
        fold(&[-branch, term], at).is_sound();
        fold(&[-branch, term], (at + 1) % 4).is_rejected(&lacks(1));
        fold(&[branch, term], at).is_rejected(&lacks(1));
        fold(&[-branch, -term], at).is_rejected(&lacks(1));
    }
    fold(&[term], 4).is_rejected("lemma 1: there is no branch 4");
}

#[test]
fn stopping_in_a_state_that_does_not_accept() {
    let mut draft = Draft::unsat("true");
    let automaton = draft.word(&[A]);
    let term = draft.reach(automaton, 0, P);
    draft.lemma(&[-P, term], json!({"definition": {"term": term, "branch": 0}}));
    draft.is_rejected(&lacks(1));
}

#[test]
fn a_hint_with_two_open_literals() {
    let mut draft = Draft::unsat("global p | q global ~p");
    let hints = [draft.global_clause(&[P, Q]), draft.assume(&[-P])];
    draft.with(|d| d.propagate(&[Q], &hints)).is_sound();
    let forged = draft.with(|d| d.propagate(&[], &hints));
    forged.is_rejected("lemma 5: hint 3 is neither unit nor false");
}

#[test]
fn hints_that_reach_no_conflict() {
    let mut draft = Draft::unsat("global p");
    let unit = draft.assume(&[P]);
    for (clause, hints) in
        [(&[][..], &[][..]), (&[Q], &[unit]), (&[-P], &[unit]), (&[], &[unit; 2])]
    {
        let forged = draft.with(|d| d.propagate(clause, hints));
        forged.is_rejected("lemma 2: its hints end without a conflict");
    }
}

#[test]
fn a_repeated_literal_is_no_tautology() {
    Draft::unsat("true").with(|d| d.propagate(&[P, -P], &[])).is_sound();
    let forged = Draft::unsat("true").with(|d| d.propagate(&[P, P], &[]));
    forged.is_rejected("lemma 1: its hints end without a conflict");
}

#[test]
fn what_one_lemma_took_as_false_does_not_last() {
    let mut draft = Draft::unsat("global p");
    let unit = draft.assume(&[P]);
    draft.propagate(&[], &[unit]);
    draft.is_rejected("lemma 2: its hints end without a conflict");
}

#[test]
fn a_lemma_that_cites_itself() {
    let forged = Draft::unsat("true").with(|d| d.propagate(&[], &[1]));
    forged.is_rejected("lemma 1: there is no earlier lemma 1");
}

const MAY_HOLD: &str = "lemma 4: a literal of lemma 3 may hold at the successor";

#[test]
fn a_box_of_another_program_or_polarity() {
    let mut draft = Draft::unsat("global ~p | q local <a>p local [a]~q");
    let premise = draft.global_clause(&[-P, Q]);
    let [diamond, right] = [P, Q].map(|then| draft.step(A, then));
    draft.with(|d| d.modal(&[-diamond, right], premise, diamond)).verifies();
    for wrong in [draft.step(B, Q), draft.step(-A, Q), draft.step(A, -Q), -right, Q] {
        draft.with(|d| d.modal(&[-diamond, wrong], premise, diamond)).is_rejected(MAY_HOLD);
    }
}

#[test]
fn boxes_that_clash_without_a_diamond() {
    let mut draft = Draft::unsat("global ~p | q");
    let premise = draft.global_clause(&[-P, Q]);
    let [diamond, other] = [P, Q].map(|then| draft.step(A, then));
    draft.with(|d| d.modal(&[other], premise, diamond)).is_rejected(&lacks(4));
    draft.with(|d| d.modal(&[diamond, other], premise, diamond)).is_rejected(&lacks(4));
}

#[test]
fn a_diamond_that_agrees_with_the_premise() {
    let mut draft = Draft::unsat("global p | q");
    let premise = draft.global_clause(&[P, Q]);
    let [diamond, other] = [P, Q].map(|then| draft.step(A, then));
    draft.with(|d| d.modal(&[-diamond, other], premise, diamond)).is_rejected(MAY_HOLD);
}

#[test]
fn a_diamond_that_is_a_box_or_no_step() {
    let mut draft = Draft::unsat("global ~p");
    let (premise, step) = (draft.assume(&[-P]), draft.step(A, P));
    for diamond in [-step, P] {
        let forged = draft.with(|d| d.modal(&[-diamond], premise, diamond));
        forged.is_rejected("lemma 2: its diamond is not a step term");
    }
}

#[test]
fn only_a_box_of_the_converse_speaks_of_the_parent() {
    let back = |global: &str, program: i32, sign: i32, at_parent: i32| {
        let mut draft = Draft::unsat(&format!("global ~p | {global} local <a>p local <b>q"));
        let step = draft.step(program, Q);
        let (premise, diamond) = (draft.global_clause(&[-P, sign * step]), draft.step(A, P));
        draft.with(|d| d.modal(&[-diamond, at_parent], premise, diamond))
    };
    back("[a^-]~q", -A, -1, -Q).is_sound();
    back("[a^-]~q", -A, -1, Q).is_rejected(MAY_HOLD);
    back("<a^->q", -A, 1, -Q).is_rejected(MAY_HOLD);
    back("[a]~q", A, -1, -Q).is_rejected(MAY_HOLD);
    back("[b^-]~q", -B, -1, -Q).is_rejected(MAY_HOLD);
}

#[test]
fn a_refutation_with_no_lemma() {
    Draft::unsat("false").is_rejected("the last lemma: there is none");
}

#[test]
fn a_last_lemma_that_is_not_about_the_goals() {
    Draft::unsat("global p local p").with(|d| d.assume(&[P])).is_rejected(NOT_A_GOAL);
    Draft::unsat("global p local ~q").with(|d| d.assume(&[P, Q])).is_rejected(NOT_A_GOAL);
}

#[test]
fn proving_the_negation_of_the_conjecture() {
    Draft::new("global p prove p", "valid").with(|d| d.assume(&[P])).verifies();
    Draft::new("global ~p prove p", "valid").with(|d| d.assume(&[-P])).is_rejected(NOT_A_GOAL);
}

#[test]
fn a_stamp_that_goes_back() {
    let stamped = |stamps: [Option<u32>; 3]| {
        let mut draft = Draft::unsat("global p local ~p");
        for (id, stamp) in (1..).zip(stamps) {
            let lemma = json!({"id": id, "stamp": stamp, "clause": [P], "by": "assumption"});
            draft.record(json!({"lemma": lemma}));
        }
        draft
    };
    stamped([Some(5), Some(5), Some(6)]).verifies();
    stamped([Some(5), None, Some(4)]).is_rejected("lemma 3: its stamp is earlier than 5");
}

#[test]
fn a_repeated_part_of_a_conjunction_is_dropped() {
    Draft::unsat("global p & p local ~p").with(|d| d.assume(&[P])).verifies();
}
