//! The tableau engine against the paper: its example, its errata, its rules and its claims.

use std::collections::BTreeSet;
use std::time::Instant;

use cpdl_formats::certificate::{Record, Rule};
use cpdl_solver::Answer::{Invalid, Sat, Unsat, Valid};
use cpdl_solver::{
    Answer, Consistency, Engine, Error, NodeStatus, Options, Order, Reason, Solution, TableauNode,
    TableauOptions, solve,
};

const EXAMPLE: &str = "inclusion a^-;r <= r  inclusion a <= r  local <a>(p & [r]~p)";

fn options(consistency: Consistency, order: Order) -> Options {
    let (mut own, mut options) = (TableauOptions::default(), Options::default());
    (own.consistency, own.order, own.keep_figure) = (consistency, order, true);
    options.engine = Engine::Tableau(own);
    options
}

fn solved(text: &str, consistency: Consistency, order: Order) -> Solution {
    let problem = cpdl_formats::parse(text).unwrap();
    let solution = solve(&problem, &options(consistency, order))
        .unwrap_or_else(|error| panic!("{text:.200}, {consistency:?}, {order:?}: {error}"));
    assert!(solution.checked());
    solution
}

fn by_default(text: &str) -> Solution {
    solved(text, Consistency::default(), Order::default())
}

/// Both consistency modes in both orders must give this answer, with a verified certificate.
#[track_caller]
fn assert_answer(text: &str, expected: Answer) {
    for consistency in [Consistency::OnTheFly, Consistency::Afterwards] {
        for order in [Order::DepthFirst, Order::BreadthFirst] {
            let answer = solved(text, consistency, order).answer();
            assert_eq!(answer, expected, "{text}, {consistency:?}, {order:?}");
        }
    }
}

fn nodes(solution: &Solution) -> &[TableauNode] {
    &solution.tableau().unwrap().nodes
}

fn numbers(solution: &Solution, wanted: impl Fn(&TableauNode) -> bool) -> Vec<usize> {
    nodes(solution).iter().filter(|node| wanted(node)).map(|node| node.number).collect()
}

/// The stamp and the rule of each lemma.
fn lemmas(solution: &Solution) -> Vec<(Option<u32>, Rule)> {
    let mut lemmas = Vec::new();
    let visit = |record: &Record| {
        if let Record::Lemma { stamp, by, .. } = record {
            lemmas.push((*stamp, by.clone()));
        }
        std::io::Result::Ok(())
    };
    solution.for_each_record(visit).unwrap();
    lemmas
}

#[test]
fn the_example_has_the_papers_nodes_and_its_lemmas_are_the_unsat_ones() {
    for consistency in [Consistency::OnTheFly, Consistency::Afterwards] {
        let solution = solved(EXAMPLE, consistency, Order::DepthFirst);
        assert_eq!((solution.answer(), nodes(&solution).len()), (Unsat, 18));
        assert_eq!(numbers(&solution, |node| node.is_state), [2, 10, 14]);
        assert_eq!(numbers(&solution, |node| node.status == NodeStatus::Incomplete), [2]);
        assert_eq!(numbers(&solution, |node| node.is_deleted), [3, 4, 5, 6]);
        assert_eq!(numbers(&solution, |node| !node.disallowed.is_empty()), [8, 14]);
        let stamp = |&number: &usize| nodes(&solution)[number - 1].stamp.unwrap();
        let mut unsat = numbers(&solution, |node| node.status == NodeStatus::Unsat);
        unsat.sort_by_key(stamp);
        assert_eq!(unsat, [13, 12, 11, 10, 9, 7, 18, 17, 16, 15, 14, 8, 1]);
        let stamped: Vec<u32> = lemmas(&solution).iter().filter_map(|lemma| lemma.0).collect();
        assert_eq!(stamped, unsat.iter().map(stamp).collect::<Vec<_>>());
    }
}

#[test]
fn the_examples_graph_and_certificate() {
    let (solution, mut certificate) = (by_default(EXAMPLE), Vec::new());
    solution.write_certificate(&mut certificate).unwrap();
    insta::assert_snapshot!("example_graph", solution.tableau().unwrap().to_string());
    insta::assert_snapshot!("example_certificate", String::from_utf8(certificate).unwrap());
}

#[test]
fn a_leftover_node_does_not_make_a_sat_state_incomplete() {
    assert_answer("local [b*]<b>true  local <a;a>(p | [a^-]q)", Sat);
    assert_answer("local ~q  local <a>(p | [a^-]q)", Sat);
}

#[test]
fn a_dead_exit_does_not_keep_a_cycle_alive() {
    assert_answer("local <a*>(p & ~p)", Unsat);
}

#[test]
fn traces_are_not_checked_before_conv_has_run() {
    assert_answer("local <a;a>[a^-]p", Sat);
    assert_answer("local ~p  local <a;a*>([a^-]q & [a^-;a^-]r & p)", Sat);
}

#[test]
fn boxes_have_no_traces() {
    assert_answer("local [a]p", Sat);
    assert_answer("global <a>true  local [a*]p", Sat);
}

#[test]
fn the_roots_local_graph_needs_no_compatibility() {
    assert_answer("local [a]p", Sat);
    assert_answer("local [a^-]false", Sat);
}

#[test]
fn a_trace_may_end_in_a_reduced_formula() {
    assert_answer("global p & q  global <a>true  local <a*>(p & q)", Sat);
}

#[test]
fn a_trace_may_end_in_a_formula_that_the_label_had() {
    assert_answer("global p  global <a>true  local <a*>p", Sat);
}

#[test]
fn a_starred_test_makes_no_cycle_in_a_local_graph() {
    assert_answer("local <q?*>p", Sat);
    assert_answer("local <q?*>p & q & ~p", Unsat);
}

#[test]
fn non_states_are_cached_only_in_their_own_local_graph() {
    assert_answer("local <a>[a^-]q", Sat);
    assert_answer("local <b>(q & <a>[a^-]q) & <b>(~q & <a>[a^-]q)", Unsat);
}

#[test]
fn a_rule_may_have_no_conclusions() {
    let dead_end = "automaton D { start 0; accept 2; 0 a 1; 0 b 2 }";
    assert_answer(&format!("{dead_end} local <D>true & [b]false"), Unsat);
    assert_answer(&format!("{dead_end} local [D]false & <a>true"), Sat);
}

#[test]
fn conv_expands_every_predecessor_of_a_cached_state() {
    assert_answer("local <b>(r & <a>[a^-]q) & <c>(r & <a>[a^-]q) & [c]~q", Unsat);
    assert_answer("local <b><a>[a^-]q & <c><a>[a^-]q", Sat);
}

#[test]
fn deleted_nodes_are_not_expanded() {
    let text = "local <a>[a^-]q & <b>(r & (s | <b>t))";
    let solution = solved(text, Consistency::Afterwards, Order::DepthFirst);
    let mut waiting = nodes(&solution).iter().filter(|node| node.label == ["r ∧ (s ∨ <b>t)"]);
    let first = waiting.next().unwrap();
    assert!(first.is_deleted && first.rule.is_none());
    assert_eq!(waiting.next().unwrap().rule, Some("∧"));
}

#[test]
fn every_rule_of_the_calculus_is_used() {
    let solution = by_default("local (p | q) & [p?;a*]r & <a;s?;a*>[a^-]t");
    let used: BTreeSet<&str> = nodes(&solution).iter().filter_map(|node| node.rule).collect();
    let all = "∧ ∨ aut□ aut◇ [A] [A]f <A> <A>f □? ◇? trans forming-state conv";
    assert_eq!(used, all.split(' ').collect());
}

#[test]
fn an_unfulfilled_eventuality_is_refuted_by_induction() {
    let solution = by_default("prove p & [a*](p -> [a]p) -> [a*]p");
    assert_eq!(solution.answer(), Valid);
    assert!(lemmas(&solution).iter().any(|lemma| matches!(lemma.1, Rule::Induction { .. })));
    let removed = nodes(&solution).iter().filter_map(|node| node.unfulfilled.as_deref());
    assert_eq!(removed.collect::<BTreeSet<_>>(), ["<a><A(a*),0>¬p"].into());
}

#[test]
fn eventualities_meet_converse_tests_and_inclusions() {
    assert_answer("global p -> [a^-]p  local ~p & <a*>p", Unsat);
    assert_answer("prove p -> [(a;q?+b)*]<(b^-+q?;a^-)*>p", Valid);
    assert_answer("prove p -> [(a+b)*]<a^-*>p", Invalid);
    assert_answer("frame a: transitive  local ~p & [a]~p & <a*>p", Unsat);
    assert_answer("inclusion a <= b  local [b*]~p & <(a*;c?)*>p", Unsat);
    assert_answer("global <a*>p & <a*>~p & <b*>(q & <a>~q)", Sat);
    assert_answer("global ~p  local <a*><b*>p | <(<b*>p)?;a>true", Unsat);
}

#[test]
fn constants_and_clashes_at_the_root() {
    for text in ["false", "global p  local ~p", "global p  global ~p", "global false", "<a>false"] {
        assert_answer(text, Unsat);
    }
    assert_answer("true", Sat);
    assert_answer("<a>[a^-]true", Sat);
    assert_answer("<a>[a^-]false", Unsat);
}

#[test]
fn the_introductions_example_does_not_branch_on_its_disjunctions() {
    for consistency in [Consistency::OnTheFly, Consistency::Afterwards] {
        let size = |n: u64| {
            let choices: Vec<String> = (0..n).map(|i| format!("(p{i} | q{i})")).collect();
            let text = format!("local p  local <a>[a^-]~p  local [a]({})", choices.join(" & "));
            let solution = solved(&text, consistency, Order::DepthFirst);
            assert_eq!(solution.answer(), Unsat);
            solution.stats().search_worlds
        };
        assert_eq!([10, 100, 1000].map(size), [17; 3]);
    }
}

#[test]
fn the_search_stops_when_the_root_is_decided() {
    let solution = solved("p | <a><a>q", Consistency::Afterwards, Order::DepthFirst);
    assert_eq!(numbers(&solution, |node| node.status == NodeStatus::Unexpanded), [3]);
}

#[test]
fn the_orders_take_the_newest_or_the_oldest_node() {
    let second_branch = |order| {
        let solution = solved("<a><a>p & <b><b>q", Consistency::OnTheFly, order);
        nodes(&solution)[4].successors.clone()
    };
    assert_eq!(
        (second_branch(Order::DepthFirst), second_branch(Order::BreadthFirst)),
        (vec![9], vec![7])
    );
}

#[test]
fn on_the_fly_a_cyclic_model_is_found_without_the_whole_graph() {
    let text = "global <a>true & (p | q) & (r | s) & (t | u)  local <a*>v";
    let size = |consistency| solved(text, consistency, Order::DepthFirst).stats().search_worlds;
    assert!(4 * size(Consistency::OnTheFly) < size(Consistency::Afterwards));
}

#[test]
fn depth_needs_no_stack() {
    let depth = 20_000;
    let run = move || {
        let chain = by_default(&format!("{}p", "<a>".repeat(depth)));
        assert_eq!(chain.model().unwrap().len(), depth + 1);
        let figure = chain.tableau().unwrap();
        assert_eq!(figure.nodes.len() + figure.omitted, 2 * depth + 2);
        assert!(figure.nodes[0].label[0].ends_with('…'));
        let cycle = format!("global ~p  local <({}a)*>p", "a;".repeat(depth));
        assert_eq!(by_default(&cycle).answer(), Unsat);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn limits_end_the_search() {
    let problem = cpdl_formats::parse(EXAMPLE).unwrap();
    let mut late = options(Consistency::default(), Order::default());
    late.limits.deadline = Some(Instant::now());
    assert!(matches!(solve(&problem, &late), Err(Error::Unknown(Reason::Time))));

    // The full graph has 2^60 nodes, so only the cancellation can end this run.
    let choices: String = (0..60).map(|i| format!(" & (p{i} | q{i})")).collect();
    let problem = cpdl_formats::parse(&format!("global <a>true{choices}")).unwrap();
    let endless = options(Consistency::Afterwards, Order::BreadthFirst);
    let monitor = endless.limits.monitor.clone();
    let run = std::thread::spawn(move || solve(&problem, &endless));
    while monitor.progress().worlds < 1000 && !run.is_finished() {
        std::thread::yield_now();
    }
    monitor.cancel();
    assert!(matches!(run.join().unwrap(), Err(Error::Unknown(Reason::Cancelled))));
}
