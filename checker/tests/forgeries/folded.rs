//! Folded models: what makes one well formed, and what its copies may be counted on for.

use serde_json::{Value, json};

use crate::draft::*;

fn sat(problem: &str) -> Draft {
    Draft::sat(problem).version_2()
}

/// The root, and under it an endless chain along `a`.
fn chain(problem: &str) -> Draft {
    sat(problem).single(&[P], json!([[[A], 1, 1]])).copied(&[], json!([[[A], 1, 1]])).clone()
}

fn transitive(mut draft: Draft) -> Draft {
    let plus =
        draft.automaton(json!([{"steps": [[A, 1]]}, {"accepting": true, "steps": [[A, 1]]}]));
    draft.relation(A, plus).clone()
}

#[test]
fn a_problem_with_only_infinite_models() {
    let problem = "frame a: injective global <a>true local [a^-]false";
    chain(problem).verifies();
    let lasso = sat(problem).world(&[], &[(A, 1)]).world(&[], &[(A, 1)]).clone();
    lasso.is_rejected(&unmet(1, 1));
}

#[test]
fn a_copied_world_with_no_copy() {
    let orphan =
        |world| format!("the model: the copied world {world} has no link from an earlier world");
    sat("true").copied(&[], json!([[[A], 0, 1]])).is_rejected(&orphan(0));
    let mut cycle = sat("true");
    cycle
        .single(&[], json!([]))
        .copied(&[], json!([[[A], 2, 1]]))
        .copied(&[], json!([[[A], 1, 1]]));
    cycle.is_rejected(&orphan(1));
}

#[test]
fn a_malformed_link() {
    let linked =
        |link: Value| sat("true").single(&[], json!([link])).single(&[], json!([])).clone();
    linked(json!([[A], 1, 1])).verifies();
    linked(json!([[], 1, 1])).is_rejected("world 0: a link has an empty label");
    linked(json!([[A], 1, 0])).is_rejected("world 0: a link is taken 0 times");
    linked(json!([[0], 1, 1])).is_rejected("world 0: there is no earlier program 0");
    linked(json!([[A], 2, 1])).is_rejected("the model: an edge leads to no world");
    linked(json!([[A], 1, 2]))
        .is_rejected("the model: world 0 links 2 times to the single world 1");
}

#[test]
fn one_neighbour_counted_twice() {
    let mut twice = sat("<a >= 2>true");
    twice.single(&[], json!([[[A, A], 1, 1], [[A, B], 1, 1]])).single(&[], json!([[[-A], 0, 1]]));
    twice.is_rejected(&unmet(1, 0));
    let mut looped = sat("<a >= 2>true");
    looped
        .folded(json!({"atoms": [], "loops": [A, A], "links": [[[A], 0, 1]]}))
        .is_rejected(&unmet(1, 0));
    let mut parent = sat("<a><a^- >= 2>true");
    parent.single(&[], json!([[[A], 1, 1]])).copied(&[], json!([[[-A], 0, 1]]));
    parent.is_rejected("the model: world 1 links to its parent, world 0");
}

#[test]
fn links_between_two_single_worlds_add_up_their_labels() {
    let joined = |problem| {
        sat(problem).single(&[], json!([[[A], 1, 1]])).single(&[], json!([[[-B], 0, 1]])).clone()
    };
    joined("overlap(a, b)").verifies();
    joined("~overlap(a, b)").is_rejected(&unmet(1, 0));
    joined("overlap(a, b^-)").is_rejected(&unmet(1, 0));
}

#[test]
fn two_links_to_a_copied_world_make_different_children() {
    let forked = |problem| {
        sat(problem)
            .single(&[], json!([[[A], 1, 2], [[B], 1, 1], [[A], 1, 3]]))
            .copied(&[], json!([]))
            .clone()
    };
    forked("<a = 5>true & ~overlap(a, b)").verifies();
    forked("overlap(a, b)").is_rejected(&unmet(1, 0));
    forked("<a <= 4>true").is_rejected(&unmet(1, 0));
    forked("<a >= 6>true").is_rejected(&unmet(1, 0));
}

#[test]
fn numbers_of_children_that_would_wrap_round() {
    let links = json!([[[A], 1, u64::MAX], [[A], 1, 2]]);
    let crowd = |problem| sat(problem).single(&[], links.clone()).copied(&[], json!([])).clone();
    crowd("<a >= 4000000000>true").verifies();
    crowd("<a <= 1>true").is_rejected(&unmet(1, 0));
}

#[test]
fn a_link_from_a_copied_world_to_itself_is_no_loop() {
    chain("frame a: irreflexive asymmetric").verifies();
    chain("<a>loop(a)").is_rejected(&unmet(1, 0));
}

#[test]
fn a_parent_that_only_some_copies_have() {
    chain("[a]<a^- = 1>true").verifies();
    chain("global p | <a^->p").is_rejected(&unmet(1, 1));
    chain("global [a^-]~p").is_rejected(&unmet(1, 1));
    chain("global [a^-]p").is_rejected(&unmet(1, 1));
}

#[test]
fn a_single_world_that_every_copy_links_to() {
    let hub = |problem| {
        sat(problem)
            .single(&[], json!([[[A], 2, 1]]))
            .single(&[R], json!([]))
            .copied(&[], json!([[[A], 2, 1], [[B], 1, 1]]))
            .clone()
    };
    hub("global {r} -> <b^->true global [a]<b = 1>{r}").verifies();
    hub("global {r} -> <b^- <= 1000>true").is_rejected(&unmet(1, 1));
    let once = sat("global {r} -> <b^- >= 2>true")
        .single(&[], json!([[[A], 2, 1]]))
        .single(&[R], json!([]))
        .copied(&[], json!([[[B], 1, 1]]))
        .clone();
    once.is_rejected(&unmet(1, 1));
}

#[test]
fn a_nominal_at_no_world_or_at_several() {
    let not_once = "the model: the nominal that is atom 1 does not hold at exactly one world";
    sat("{r}").world(&[R], &[]).world(&[], &[]).verifies();
    sat("~{r}").world(&[], &[]).is_rejected(not_once);
    sat("{r}").world(&[R], &[]).world(&[R], &[]).is_rejected(not_once);
    let mut copies = sat("<a >= 2>{r}");
    copies.single(&[], json!([[[A], 1, 2]])).copied(&[R], json!([]));
    copies.is_rejected("the model: the nominal that is atom 1 holds at a copied world");
}

#[test]
fn a_proposition_passed_off_as_the_nominal_of_its_name() {
    let not_once = "the model: the nominal that is atom 1 does not hold at exactly one world";
    Draft::sat("{r}").world(&[R], &[]).is_rejected(not_once);
    sat("{r} & r").world(&[R], &[]).is_rejected(&unmet(1, 0));
}

#[test]
fn version_1_need_not_place_a_nominal_that_no_formula_mentions() {
    let mut problem = cpdl_formats::parse("p").unwrap();
    problem.syntax_mut().nominal("r");
    let check =
        |mut draft: Draft| crate::second::check(&problem, draft.world(&[P], &[]).text().as_bytes());
    check(Draft::sat("p")).unwrap();
    assert_rejected(
        check(sat("p")),
        "the model: the nominal that is atom 2 does not hold at exactly one world",
    );
}

#[test]
fn going_up_ends_but_going_down_need_not() {
    chain("global <(a^-)*>p").verifies();
    chain("global <((~p)?;a^-)*>p").verifies();
    chain("global <((~p)?;a^-)*;a*;(a^-)*>p global <(a^-)*;p?;a>~p").verifies();
    // This is true, but a step down forgets which parent it came from.
    chain("<a;a^->p").is_rejected(&unmet(1, 0));
    chain("global <a*>p").is_rejected(&unmet(1, 1));
    chain("global <(p?;a^-)*>p").is_rejected(&unmet(1, 1));
    chain("global [(a^-)*]~q & [a*]~q").verifies();
    chain("[a][a][(a^-)*]~p").is_rejected(&unmet(1, 0));
}

#[test]
fn a_way_up_that_one_parent_bars() {
    let mut draft = sat("global <(a^-)*>p");
    draft.single(&[P], json!([[[A], 1, 1]])).copied(&[], json!([[[A], 1, 1], [[B], 1, 1]]));
    draft.is_rejected(&unmet(1, 1));
}

#[test]
fn a_way_up_that_goes_down_again_for_ever() {
    // Up, and then down twice: the steps up would end, but the path never does.
    chain("[a]<(a^-;(~p)?;a;a)*>p").is_rejected(&unmet(1, 0));
}

#[test]
fn a_transitive_relation_over_copies() {
    transitive(chain("frame a: transitive irreflexive serial global p | <a^->p")).verifies();
    transitive(chain("frame a: transitive local <a <= 1000>true")).is_rejected(&unmet(2, 0));
    transitive(chain("frame a: transitive local <a>loop(a)")).is_rejected(&unmet(2, 0));
    let cycle = |problem| {
        transitive(
            sat(problem)
                .single(&[], json!([[[A], 1, 1]]))
                .copied(&[], json!([[[A], 2, 1]]))
                .single(&[], json!([[[A], 0, 1]]))
                .clone(),
        )
    };
    cycle("loop(a) & <a >= 3>true").verifies();
    cycle("~loop(a)").is_rejected(&unmet(1, 0));
    cycle("<a>true & [a]~loop(a)").is_rejected(&unmet(1, 0));
}

#[test]
fn a_closed_relation_that_lacks_the_edges_of_copies() {
    let missing =
        |from, to| format!("the model: statement 1 demands an edge between worlds {from} and {to}");
    // Each link is listed, but no copy is joined to its grandchild.
    chain("frame a: transitive").is_rejected(&missing(0, 1));
    chain("frame a: symmetric").is_rejected(&missing(1, 0));
    let looped =
        |links: Value| sat("inclusion a <= b").single(&[], links).copied(&[], json!([])).clone();
    looped(json!([[[A, B], 1, 1]])).verifies();
    looped(json!([[[A], 1, 1], [[B], 1, 1]])).is_rejected(&missing(0, 1));
    let mut reflexive = sat("frame a: reflexive");
    reflexive.folded(json!({"atoms": [], "loops": [A], "links": [[[A], 1, 1]]}));
    reflexive.copied(&[], json!([[[A], 1, 1]])).is_rejected(&missing(1, 1));
}
