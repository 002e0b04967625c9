//! The language rules, and the inclusion rule that uses them.

use serde_json::{Value, json};

use crate::draft::*;

/// A draft whose language 1 is a word of `program` by the axioms.
fn axiom(problem: &str, word: &[i32], program: i32) -> Draft {
    let mut draft = Draft::unsat(problem);
    claim(&mut draft, word, program, json!("axioms"));
    draft
}

fn claim(draft: &mut Draft, word: &[i32], program: i32, by: Value) -> i32 {
    let automaton = draft.word(word);
    draft.language(automaton, program, by)
}

fn not_given(language: i32) -> String {
    format!("language {language}: its automaton accepts a word that the rule does not give")
}

/// Of all words of up to four letters, the rule must give exactly those that `expected` accepts.
#[track_caller]
fn gives(draft: &Draft, program: i32, by: Value, letters: &[i32], expected: impl Fn(&str) -> bool) {
    let mut words = vec![Vec::new()];
    while let Some(word) = words.pop() {
        let spelt: String =
            word.iter().map(|x| "CBA abc".as_bytes()[(x + 3) as usize] as char).collect();
        let mut attempt = draft.clone();
        let id = claim(&mut attempt, &word, program, by.clone());
        let refused =
            attempt.check().is_err_and(|error| error.to_string().starts_with(&not_given(id)));
        assert_eq!(!refused, expected(&spelt), "the word `{spelt}`; capitals are converses");
        if !refused {
            attempt.is_sound();
        }
        let longer = letters.iter().map(|&letter| [&word[..], &[letter]].concat());
        words.extend(longer.filter(|word| word.len() <= 4));
    }
}

#[test]
fn an_axiom_that_the_problem_lacks() {
    let draft = Draft::unsat("inclusion a;b^- <= c inclusion b;b <= a inclusion b;a <= c^-");
    let letters = [A, -A, B, -B];
    gives(&draft, C, json!("axioms"), &letters, |word| ["aB", "AB"].contains(&word));
    gives(&draft, -C, json!("axioms"), &letters, |word| ["bA", "ba"].contains(&word));
    gives(&draft, B, json!("axioms"), &[B, -B], |word| word == "b");
    gives(&draft, -B, json!("axioms"), &[B, -B], |word| word == "B");
}

#[test]
fn the_empty_word_without_reflexivity() {
    axiom("frame a: reflexive", &[], A).is_sound();
    axiom("frame a: transitive", &[], A).is_rejected(&not_given(1));
}

#[test]
fn a_word_behind_a_silent_move_or_a_loop() {
    let problem = Draft::unsat("inclusion a + a;a <= b");
    let silent = json!([{"tests": [[TRUE, 1]]}, {"steps": [[C, 2]]}, {"accepting": true}]);
    let repeated = json!([{"steps": [[A, 1]]}, {"accepting": true, "steps": [[A, 1]]}]);
    for states in [silent, repeated] {
        let mut draft = problem.clone();
        let automaton = draft.automaton(states);
        draft.language(automaton, B, json!("axioms"));
        draft.is_rejected(&not_given(1));
    }
}

#[test]
fn a_language_with_a_test() {
    for test in [P, -TRUE] {
        let mut draft = Draft::unsat("frame a: reflexive");
        let automaton = draft.automaton(json!([{"tests": [[test, 1]]}, {"accepting": true}]));
        draft.language(automaton, A, json!("axioms"));
        draft.is_rejected("language 1: its automaton has a test other than true");
    }
}

#[test]
fn a_mirror_that_does_not_reverse_and_converse() {
    let draft = axiom("inclusion a;b <= c", &[A, B], C);
    gives(&draft, -C, json!({"mirror": 1}), &[A, -A, B, -B], |word| word == "BA");
}

#[test]
fn a_mirror_of_the_same_program() {
    let mut draft = axiom("inclusion a;b <= c", &[A, B], C);
    claim(&mut draft, &[-B, -A], C, json!({"mirror": 1}));
    draft.is_rejected("language 2: language 1 is about another program");
}

#[test]
fn a_loop_repeats_only_what_stands_beside_the_program() {
    let mut draft = Draft::unsat("inclusion a;c + c;b + b;a + b;c;a <= c");
    let words = draft.automaton(json!([
        {"steps": [[A, 1], [C, 2], [B, 3], [C, 5]]},
        {"steps": [[C, 5]]},
        {"steps": [[B, 5]]},
        {"steps": [[A, 5], [C, 4]]},
        {"steps": [[A, 5]]},
        {"accepting": true},
    ]));
    draft.language(words, C, json!("axioms"));
    gives(&draft, C, json!({"loop": 1}), &[A, B, C], |word| {
        ["c", "ba", "bca"].contains(&word.trim_start_matches('a').trim_end_matches('b'))
    });
}

#[test]
fn a_loop_on_the_converse_letter() {
    let draft = axiom("inclusion c^-;a;c^- <= c", &[-C, A, -C], C);
    gives(&draft, C, json!({"loop": 1}), &[A, -C], |word| word == "CaC");
    let draft = axiom("inclusion c^-;a <= c", &[-C, A], C);
    gives(&draft, C, json!({"loop": 1}), &[A, -C], |word| word == "Ca");
}

#[test]
fn a_loop_or_substitution_of_another_programs_language() {
    for by in [json!({"loop": 1}), json!({"substitute": {"outer": 1, "inner": []}})] {
        let mut draft = axiom("inclusion a <= b", &[A], B);
        claim(&mut draft, &[A], C, by);
        draft.is_rejected("language 2: language 1 is about another program");
    }
}

#[test]
fn a_substitution_for_the_wrong_letter() {
    let mut draft = axiom("inclusion b;b^-;b <= c inclusion a;a <= b", &[B, -B, B], C);
    let inner = claim(&mut draft, &[A, A], B, json!("axioms"));
    let by = json!({"substitute": {"outer": 1, "inner": [inner]}});
    gives(&draft, C, by, &[A, B, -B], |word| ["bBb", "aaBb", "bBaa"].contains(&word));
}

#[test]
fn a_language_that_cites_itself() {
    let inner = json!({"substitute": {"outer": 1, "inner": [2]}});
    for by in [json!({"loop": 2}), json!({"mirror": 2}), inner] {
        let mut draft = axiom("true", &[A], A);
        claim(&mut draft, &[B], A, by);
        draft.is_rejected("language 2: there is no earlier language 2");
    }
}

#[test]
fn an_inclusion_lemma_that_departs_from_its_language() {
    let mut draft = axiom("inclusion a <= b", &[A], B);
    let other = draft.word(&[C]);
    let (path, edge) = (draft.reach(1, 0, P), draft.step(B, P));
    let forgeries = [
        [path, -edge],
        [path, edge],
        [-draft.reach(1, 1, P), edge],
        [-draft.reach(other, 0, P), edge],
        [-draft.reach(1, 0, Q), edge],
        [-path, draft.step(B, Q)],
        [-path, draft.step(-B, P)],
        [-path, draft.step(C, P)],
    ];
    let by = json!({"inclusion": {"language": 1, "then": P}});
    draft.with(|d| d.lemma(&[-path, edge], by.clone())).is_sound();
    for clause in forgeries {
        draft.with(|d| d.lemma(&clause, by.clone())).is_rejected(&lacks(1));
    }
}

#[test]
fn an_inclusion_lemma_without_a_language() {
    let by = json!({"inclusion": {"language": 1, "then": P}});
    let forged = Draft::unsat("true").with(|d| d.lemma(&[], by));
    forged.is_rejected("lemma 1: there is no earlier language 1");
}
