//! The terms and rules of version 2, and what keeps the older rules away from pair literals.

use serde_json::{Value, json};

use crate::draft::*;

fn unsat(problem: &str) -> Draft {
    Draft::unsat(problem).version_2()
}

/// The rule gives this clause, and none with a literal left out or negated.
#[track_caller]
fn gives_exactly(draft: &Draft, clause: &[i32], by: &Value) {
    draft.with(|d| d.lemma(clause, by.clone())).is_sound();
    for position in 0..clause.len() {
        let (mut forged, mut other) = (draft.clone(), clause.to_vec());
        other[position] *= -1;
        let lemma = forged.lemma(&other, by.clone());
        forged.is_rejected(&lacks(lemma));
        other.remove(position);
        draft.with(|d| d.lemma(&other, by.clone())).is_rejected(&lacks(lemma));
    }
}

/// The last record is rejected for this reason.
#[track_caller]
fn ends_in(draft: &Draft, reason: &str) {
    let (kind, fields) = draft.lines.last().unwrap().as_object().unwrap().iter().next().unwrap();
    draft.is_rejected(&format!("{kind} {}: {reason}", fields["id"]));
}

fn cover(premise: i32, whole: i32, pieces: &[i32]) -> Value {
    json!({"cover": {"premise": premise, "whole": whole, "pieces": pieces}})
}

fn join(premise: i32, first: i32, second: i32) -> Value {
    json!({"join": {"premise": premise, "first": first, "second": second}})
}

#[test]
fn anything_new_under_a_header_of_version_1() {
    for is in [
        json!({"edge": A}),
        json!("same"),
        json!({"swap": P}),
        json!({"count": [1, P]}),
        json!({"pick": P}),
    ] {
        ends_in(&Draft::unsat("p").with(|d| d.term(is)), "it needs version 2");
    }
    let old = Draft::unsat("p").with(|d| d.propagate(&[P, -P], &[]));
    let rules = ["swap", "witness", "equality", "rigid", "pick"].map(|rule| json!({rule: 1}));
    for by in
        rules.into_iter().chain([cover(1, P, &[]), join(1, P, P), json!({"edge": {"language": 1}})])
    {
        ends_in(&old.with(|d| d.lemma(&[P, -P], by)), "it needs version 2");
    }
    Draft::sat("p").single(&[P], json!([])).is_rejected("world 0: it needs version 2");
    let hierarchy = Draft::new("global p", "hierarchy");
    hierarchy
        .clone()
        .record(json!({"model": {}}))
        .is_rejected("a model record: it needs version 2");
    hierarchy
        .with(|d| d.lines[0]["nominals"] = json!([R]))
        .is_rejected("the header: it needs version 2");
    Draft::new("global p", "realization").is_rejected("the header: it needs version 2");
}

#[test]
fn a_nominal_past_the_atoms() {
    for position in [0, 4] {
        let forged = unsat("p").with(|d| d.lines[0]["nominals"] = json!([position]));
        forged.is_rejected(&format!("the header: there is no earlier atom {position}"));
    }
}

#[test]
fn a_count_of_zero() {
    ends_in(&unsat("p").with(|d| d.count(0, P)), "a count is at least 1");
}

#[test]
fn a_pair_literal_where_a_world_literal_belongs() {
    let mut draft = unsat("p");
    let (edge, same, there, star) = (draft.edge(A), draft.same(), draft.swap(P), draft.star(A));
    let (mixed, language) = (draft.and(&[P, edge]), draft.word(&[A]));
    let (swapped_back, successors) = (draft.swap(mixed), draft.count(1, edge));
    let elsewhere = draft.swap(successors);
    let (language, reach) = (draft.language(language, A, json!("axioms")), draft.reach(star, 0, P));
    for pair in [edge, same, there, -there, mixed, swapped_back, elsewhere] {
        let body = "the body of a term is not a world literal";
        ends_in(&draft.with(|d| d.step(A, pair)), body);
        ends_in(&draft.with(|d| d.reach(star, 0, pair)), body);
        ends_in(&draft.with(|d| d.pick(pair)), body);
        ends_in(&draft.with(|d| d.lemma(&[], json!({"pick": pair}))), body);
        ends_in(
            &draft
                .with(|d| d.lemma(&[], json!({"inclusion": {"language": language, "then": pair}}))),
            body,
        );
        ends_in(
            &draft.with(|d| d.automaton(json!([{"tests": [[pair, 0]]}]))),
            "a test is not a world literal",
        );
        let cases = json!([{"state": 0, "invariant": pair, "premises": []}]);
        let induction = json!({"induction": {"term": reach, "cases": cases}});
        ends_in(&draft.with(|d| d.lemma(&[], induction)), "an invariant is not a world literal");
    }
}

#[test]
fn a_pair_literal_carried_across_the_modal_rule() {
    let mut draft = unsat("p");
    let (edge, diamond) = (draft.edge(A), draft.step(A, P));
    let premise = draft.propagate(&[edge, -edge], &[]);
    draft.modal(&[-diamond, edge, -edge], premise, diamond);
    ends_in(&draft, "a literal of lemma 1 may hold at the successor");
}

#[test]
fn a_swap_is_simplified_by_one_level() {
    let mut draft = unsat("p");
    let (forth, back, same, there, both) =
        (draft.edge(A), draft.edge(-A), draft.same(), draft.swap(P), draft.and(&[P, Q]));
    for (literal, swapped) in
        [(forth, back), (same, same), (-TRUE, -TRUE), (there, P), (-P, -there)]
    {
        let declared = draft.swap(literal);
        draft.with(|d| d.propagate(&[declared, -swapped], &[])).is_sound();
    }
    let (whole, other) = (draft.swap(both), draft.swap(Q));
    let parts = draft.and(&[there, other]);
    for (literal, unlike) in [(forth, back), (P, there), (whole, parts)] {
        ends_in(
            &draft.with(|d| d.propagate(&[literal, -unlike], &[])),
            "its hints end without a conflict",
        );
    }
}

#[test]
fn the_swap_rule() {
    let mut draft = unsat("p");
    let (edge, back, there) = (draft.edge(A), draft.edge(-A), draft.swap(P));
    let both = draft.and(&[edge, P]);
    let (premise, whole) = (draft.define(&[both, -edge, -P], both), draft.swap(both));
    gives_exactly(&draft, &[whole, -back, -there], &json!({"swap": premise}));
}

#[test]
fn the_witness_rule() {
    let mut draft = unsat("p");
    let edge = draft.edge(A);
    let (one, two) = (draft.count(1, edge), draft.count(2, edge));
    gives_exactly(&draft, &[-edge, one], &json!({"witness": edge}));
    draft.with(|d| d.lemma(&[-edge, two], json!({"witness": edge}))).is_rejected(&lacks(1));
}

#[test]
fn the_definition_of_a_step() {
    let mut draft = unsat("p");
    let (step, edge, there) = (draft.step(A, P), draft.edge(A), draft.swap(P));
    let (body, here) = (draft.and(&[edge, there]), draft.and(&[edge, P]));
    let (count, by) = (draft.count(1, body), json!({"definition": {"term": step}}));
    gives_exactly(&draft, &[-step, count], &by);
    gives_exactly(&draft, &[step, -count], &by);
    for wrong in [draft.count(2, body), draft.count(1, here)] {
        draft.with(|d| d.define(&[-step, wrong], step)).is_rejected(&lacks(1));
    }
    ends_in(&draft.with(|d| d.define(&[count], count)), "the term has no definition");
}

/// Proves `¬(edge a ∧ edge b) ∨ …` by the definition, and gives the lemma, the conjunction and its parts.
fn conjunction(draft: &mut Draft) -> (i32, i32, [i32; 2]) {
    let parts = [draft.edge(A), draft.edge(B)];
    let both = draft.and(&parts);
    (draft.define(&[both, -parts[0], -parts[1]], both), both, parts)
}

#[test]
fn pieces_with_room_for_the_whole() {
    let mut draft = unsat("p");
    let (premise, both, [a, b]) = conjunction(&mut draft);
    let (with, without) = (draft.count(3, both), draft.count(4, -b));
    let (six, five) = (draft.count(6, a), draft.count(5, a));
    gives_exactly(&draft, &[-six, with, without], &cover(premise, six, &[with, without]));
    let room = "its pieces have room for the whole";
    ends_in(
        &draft.with(|d| d.lemma(&[-five, with, without], cover(premise, five, &[with, without]))),
        room,
    );
    // These add up to 2⁶⁴, which would wrap round to 0.
    let huge = [draft.count(u64::MAX, both), draft.count(3, -b)];
    ends_in(&draft.with(|d| d.lemma(&[-six, huge[0], huge[1]], cover(premise, six, &huge))), room);
}

#[test]
fn a_side_literal_that_depends_on_the_counted_world() {
    let mut draft = unsat("p");
    let (premise, both, [a, b]) = conjunction(&mut draft);
    let (whole, piece, other) = (draft.count(1, a), draft.count(1, both), draft.count(1, b));
    let uncounted = "lemma 1 has a pair literal that is not counted";
    ends_in(
        &draft.with(|d| d.lemma(&[-whole, piece, -b], cover(premise, whole, &[piece]))),
        uncounted,
    );
    let either = draft.and(&[-a, -b]);
    let sum = draft.count(2, -either);
    ends_in(
        &draft.with(|d| d.lemma(&[-whole, -other, sum, both], join(premise, whole, other))),
        uncounted,
    );
}

#[test]
fn a_side_literal_left_out() {
    let mut draft = unsat("p");
    let edge = draft.edge(A);
    let both = draft.and(&[edge, P]);
    let (premise, whole) = (draft.define(&[-both, P], both), draft.count(1, both));
    gives_exactly(&draft, &[-whole, P], &cover(premise, whole, &[]));
}

#[test]
fn something_else_in_the_place_of_a_count() {
    let mut draft = unsat("p");
    let (premise, count) = (draft.propagate(&[P, -P], &[]), draft.count(1, P));
    for other in [-count, P] {
        for by in [
            cover(premise, other, &[]),
            cover(premise, count, &[other]),
            join(premise, other, count),
            join(premise, count, other),
        ] {
            ends_in(
                &draft.with(|d| d.lemma(&[count, -count, P, -P], by)),
                "it needs a count where it has another literal",
            );
        }
    }
}

#[test]
fn the_join_rule() {
    let mut draft = unsat("p");
    let edge = draft.edge(A);
    let guarded = draft.and(&[edge, P]);
    let (premise, neither) =
        (draft.define(&[guarded, -edge, -P], guarded), draft.and(&[-edge, guarded]));
    let (first, second) = (draft.count(2, edge), draft.count(3, -guarded));
    let (five, six) = (draft.count(5, -neither), draft.count(6, -neither));
    gives_exactly(&draft, &[-first, -second, five, -P], &join(premise, first, second));
    draft
        .with(|d| d.lemma(&[-first, -second, six, -P], join(premise, first, second)))
        .is_rejected(&lacks(2));
    let (huge, wrapped) = (draft.count(u64::MAX, -guarded), draft.count(1, -neither));
    draft.lemma(&[-first, -huge, wrapped, -P], join(premise, first, huge));
    ends_in(&draft, "its sum does not fit in 64 bits");
}

#[test]
fn the_equality_rule() {
    let mut draft = unsat("p");
    let (same, there) = (draft.same(), draft.swap(P));
    let (one, two) = (draft.count(1, same), draft.count(2, same));
    for clause in [&[one][..], &[-two], &[-same, -P, there]] {
        gives_exactly(&draft, clause, &json!({"equality": P}));
    }
}

#[test]
fn a_count_that_is_not_rigid() {
    let mut draft = unsat("p");
    let (there, edge) = (draft.swap(P), draft.edge(A));
    let rigid = draft.count(2, there);
    let swapped = draft.swap(rigid);
    gives_exactly(&draft, &[-swapped, rigid], &json!({"rigid": rigid}));
    gives_exactly(&draft, &[swapped, -rigid], &json!({"rigid": -rigid}));
    let (mixed, step) = (draft.and(&[there, Q]), draft.step(A, TRUE));
    for literal in [
        P,
        there,
        step,
        draft.pick(TRUE),
        draft.count(1, edge),
        draft.count(1, P),
        draft.count(1, mixed),
    ] {
        let mut forged = draft.clone();
        let swapped = forged.swap(literal);
        forged.lemma(&[-swapped, literal], json!({"rigid": literal}));
        ends_in(&forged, "its literal depends on a world");
    }
}

#[test]
fn the_pick_rule() {
    let mut draft = unsat("p");
    let pick = draft.pick(P);
    let (there, picked) = (draft.swap(P), draft.swap(pick));
    let (some, one, two) = (draft.count(1, there), draft.count(1, picked), draft.count(2, picked));
    for clause in [&[-pick, P][..], &[-two], &[-some, one]] {
        gives_exactly(&draft, clause, &json!({"pick": P}));
        draft.with(|d| d.lemma(clause, json!({"pick": Q}))).is_rejected(&lacks(1));
    }
}

#[test]
fn an_assumption_about_something_that_is_no_nominal() {
    let mut draft = unsat("{r} & p");
    let (nominal, other, proposition) = (draft.swap(R), draft.swap(-R), draft.swap(P));
    let [one, two, three] = [1, 2, 3].map(|number| draft.count(number, nominal));
    draft.with(|d| (d.assume(&[one]), d.assume(&[-two]))).is_sound();
    let (others, many) = (draft.count(1, other), draft.count(2, other));
    for literal in [-one, two, three, others, -many, draft.count(1, proposition), draft.count(1, R)]
    {
        ends_in(&draft.with(|d| d.assume(&[literal])), "it is not a global formula");
    }
    // The header calls `r` a nominal, but the problem has none.
    draft.problem = "r".into();
    ends_in(&draft.with(|d| d.assume(&[one])), "it is not a global formula");
}

#[test]
fn an_edge_that_the_language_does_not_give() {
    let mut draft = unsat("inclusion a^- <= b inclusion c;c <= b inclusion true? <= c");
    let (a, back, b, c, same) =
        (draft.edge(A), draft.edge(-A), draft.edge(B), draft.edge(C), draft.same());
    let mut language = |word: &[i32], program| {
        let automaton = draft.word(word);
        draft.language(automaton, program, json!("axioms"))
    };
    let (letter, long, empty) = (language(&[-A], B), language(&[C, C], B), language(&[], C));
    let by =
        |language, letter: Option<i32>| json!({"edge": {"language": language, "letter": letter}});
    gives_exactly(&draft, &[-back, b], &by(letter, Some(-A)));
    gives_exactly(&draft, &[-same, c], &by(empty, None));
    for (from, by) in [(a, by(letter, Some(A))), (c, by(long, Some(C))), (same, by(letter, None))] {
        ends_in(&draft.with(|d| d.lemma(&[-from, b], by)), "its language lacks the word");
    }
    ends_in(
        &draft.with(|d| d.lemma(&[-same, c], by(empty, Some(0)))),
        "there is no earlier program 0",
    );
}

#[test]
fn the_translation_of_counts_loops_and_overlaps() {
    let mut draft = unsat("p");
    let (a, back, same, there) = (draft.edge(A), draft.edge(-B), draft.same(), draft.swap(P));
    let mut count = |number, parts: &[i32]| {
        let body = if let [only] = parts { *only } else { draft.and(parts) };
        draft.count(number, body)
    };
    let formulas = [
        ("<b^- >= 2>~p", count(2, &[back, -there])),
        ("<a <= 1>true", -count(2, &[a])),
        ("loop(a)", count(1, &[a, same])),
        ("overlap(a, b^-)", count(1, &[a, back])),
        ("<a >= 1>p", draft.step(A, P)),
        ("<a >= 0>p", TRUE),
        ("{r}", R),
    ];
    for (formula, literal) in formulas {
        draft.problem = format!("global {formula}");
        draft.with(|d| d.assume(&[literal])).is_sound();
    }
}
