//! Models, with listed and with generated relations.

use serde_json::json;

use crate::draft::*;

fn no_edge(from: u32, to: u32) -> String {
    format!("the model: statement 1 demands an edge between worlds {from} and {to}")
}

const NOT_CLOSED: &str = "the model: the relations are not closed under statement 1";

#[test]
fn a_model_with_no_world() {
    Draft::sat("global false").is_rejected("the model: it has no world");
}

#[test]
fn a_local_formula_that_holds_elsewhere() {
    Draft::sat("local p local <a>~p").world(&[P], &[(A, 1)]).world(&[], &[]).verifies();
    Draft::sat("p").world(&[], &[]).world(&[P], &[]).is_rejected(&unmet(1, 0));
}

#[test]
fn a_global_formula_that_fails_at_an_unreachable_world() {
    for failing in [1, 63, 64, 200] {
        let mut draft = Draft::sat("local p global p");
        (0..=200).for_each(|world| _ = draft.world(if world == failing { &[] } else { &[P] }, &[]));
        draft.is_rejected(&unmet(1, failing));
    }
}

#[test]
fn a_countermodel_that_meets_the_conjecture() {
    Draft::new("prove p", "invalid").world(&[], &[]).verifies();
    Draft::new("prove p", "invalid").world(&[P], &[]).is_rejected(&unmet(1, 0));
}

#[test]
fn an_eventuality_put_off_for_ever() {
    Draft::sat("<a*>p").world(&[], &[(A, 1)]).world(&[], &[(A, 0)]).is_rejected(&unmet(1, 0));
    Draft::sat("<(q?)*>p").world(&[Q], &[]).is_rejected(&unmet(1, 0));
}

#[test]
fn one_witness_among_many_successors() {
    // Worlds 0 and 1 see every world from 2 to 150 but one. World 200 sees all of them.
    let fan = |problem: &str, witness: u32, hidden_from: u32| {
        let mut draft = Draft::sat(problem);
        for world in 0..=200 {
            let sees =
                |&to: &u32| [0, 1, 200].contains(&world) && (world, to) != (hidden_from, witness);
            let edges = (2..=150).filter(sees).map(|to| (A, to));
            let edges: Vec<_> = edges.chain((world == 0).then_some((B, 1))).collect();
            draft.world(if world == witness { &[P] } else { &[] }, &edges);
        }
        draft
    };
    for witness in [2, 63, 64, 128, 150] {
        fan("<a>p & [b][a]~p", witness, 1).verifies();
        fan("[a]~p & <b><a>p", witness, 0).verifies();
        fan("<a>p", witness, 0).is_rejected(&unmet(1, 0));
        fan("[a]~p", witness, 1).is_rejected(&unmet(1, 0));
        fan("<b><a>p", witness, 1).is_rejected(&unmet(1, 0));
        fan("<b>[a]~p", witness, 0).is_rejected(&unmet(1, 0));
    }
}

#[test]
fn an_edge_taken_the_wrong_way() {
    Draft::sat("<a^->p").world(&[], &[]).world(&[P], &[(A, 0)]).verifies();
    Draft::sat("<a^->p").world(&[], &[(A, 1)]).world(&[P], &[]).is_rejected(&unmet(1, 0));
}

#[test]
fn a_name_that_the_problem_lacks_stands_for_none_of_its_own() {
    Draft::sat("x").world(&[P, Q, R], &[]).is_rejected(&unmet(1, 0));
    Draft::sat("<x>true").world(&[], &[(A, 0), (B, 0), (C, 0)]).is_rejected(&unmet(1, 0));
}

#[test]
fn an_edge_into_nothing() {
    for target in [1, u32::MAX] {
        let mut draft = Draft::sat("<a>true");
        draft
            .world(&[], &[(A, target), (A, 0)])
            .is_rejected("the model: an edge leads to no world");
    }
}

#[test]
fn an_atom_listed_twice() {
    Draft::sat("p").world(&[P, P], &[]).is_rejected("world 0: it lists atom 1 twice");
}

#[test]
fn a_missing_reflexive_edge() {
    Draft::sat("frame a: reflexive")
        .world(&[], &[(A, 0)])
        .world(&[], &[])
        .is_rejected(&no_edge(1, 1));
}

#[test]
fn a_missing_transitive_edge() {
    let chain = |first: &[(i32, u32)]| {
        let mut draft = Draft::sat("frame a: transitive");
        draft.world(&[], first).world(&[], &[(A, 2)]).world(&[], &[]).clone()
    };
    chain(&[(A, 2), (A, 1)]).verifies();
    chain(&[(A, 1), (B, 2)]).is_rejected(&no_edge(0, 2));
}

#[test]
fn an_inclusion_in_a_converse_met_forwards() {
    let problem = Draft::sat("inclusion a <= b^-");
    problem.clone().world(&[], &[(A, 1)]).world(&[], &[(B, 0)]).verifies();
    problem.clone().world(&[], &[(A, 1), (B, 1)]).world(&[], &[]).is_rejected(&no_edge(1, 0));
}

/// Three worlds in a row along `a`, with `p` at the last.
fn row(problem: &str) -> Draft {
    Draft::sat(problem).world(&[], &[(A, 1)]).world(&[], &[(A, 2)]).world(&[P], &[]).clone()
}

fn generated(problem: &str, program: i32, states: serde_json::Value) -> Draft {
    let mut draft = row(problem);
    let automaton = draft.automaton(states);
    draft.relation(program, automaton).clone()
}

fn a_plus() -> serde_json::Value {
    json!([{"steps": [[A, 1]]}, {"accepting": true, "steps": [[A, 1]]}])
}

#[test]
fn a_generated_relation_that_is_not_closed() {
    generated("frame a: transitive local <a>p", A, a_plus()).verifies();
    let short = json!([{"steps": [[A, 1], [A, 2]]}, {"steps": [[A, 2]]}, {"accepting": true}]);
    generated("frame a: transitive", A, short).is_rejected(NOT_CLOSED);
    generated("frame a: reflexive", A, a_plus()).is_rejected(NOT_CLOSED);
    generated("frame a: symmetric", A, a_plus()).is_rejected(NOT_CLOSED);
}

#[test]
fn a_box_that_ignores_generated_edges() {
    generated("[a]~p", A, a_plus()).is_rejected(&unmet(1, 0));
    generated("[a][a](p -> [a^-]<a^->true)", A, a_plus()).is_rejected(&unmet(1, 0));
}

#[test]
fn a_listed_edge_that_the_relation_leaves_out() {
    generated("<a>true", A, json!([{}])).is_rejected(&unmet(1, 0));
    let mut path = Draft::sat("<a*>p");
    let empty = path.automaton(json!([{}]));
    path.world(&[], &[(A, 1)]).world(&[P], &[]).verifies();
    path.relation(A, empty).is_rejected(&unmet(1, 0));
}

#[test]
fn a_relation_for_one_program_excuses_no_other() {
    generated("frame a: transitive", B, a_plus()).is_rejected(NOT_CLOSED);
    generated("inclusion b <= c", B, a_plus()).is_rejected(NOT_CLOSED);
}

#[test]
fn two_relations_for_one_program() {
    let mut draft = generated("true", A, a_plus());
    draft.relation(A, 1).is_rejected("relation 1: the program has a relation already");
}

#[test]
fn a_relation_with_a_test() {
    let draft =
        generated("frame a: reflexive", A, json!([{"tests": [[P, 1]]}, {"accepting": true}]));
    draft.is_rejected("relation 1: its automaton has a test other than true");
}
