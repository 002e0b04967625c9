//! Small certificates that would unfold into huge automata end at a limit, and not in a verdict.

use cpdl_checker::{Checker, Error};
use cpdl_formats::certificate::{Answer, Header, LanguageRule, Record, State};

const A: i32 = 1;
const B: i32 = 2;

/// The message of the limit at which the records stop.
fn limit(problem: &str, programs: usize, records: impl IntoIterator<Item = Record>) -> String {
    let names = ["a".into(), "b".into()].into_iter().chain((2..programs).map(|n| format!("r{n}")));
    let header = Header::new(Answer::Sat, Vec::new(), names.collect());
    let mut checker = Checker::new(&cpdl_formats::parse(problem).unwrap(), &header).unwrap();
    let mut records = records.into_iter().chain([Record::End {}]);
    match records.try_for_each(|record| checker.push(&record)).and_then(|()| checker.finish()) {
        Err(Error::Limit(message)) => message,
        other => panic!("expected a limit, got {other:?}"),
    }
}

fn state(accepting: bool, steps: &[(i32, u32)]) -> State {
    State { accepting, tests: Vec::new(), steps: steps.to_vec() }
}

/// A ring of states along `a` that accepts nothing.
fn ring(id: u32, size: u32) -> Record {
    Record::Automaton { id, states: (1..=size).map(|q| state(false, &[(A, q % size)])).collect() }
}

fn language(id: u32, automaton: u32, program: i32, by: LanguageRule) -> Record {
    Record::Language { id, automaton, program, by }
}

#[test]
fn an_automaton_substituted_into_itself() {
    let square = LanguageRule::Substitute { outer: 1, inner: vec![1] };
    let records =
        [ring(1, 5000), language(1, 1, A, LanguageRule::Axioms), language(2, 1, A, square)];
    assert_eq!(limit("true", 2, records), "language 2: its automata need more than 2^26 cells");
}

#[test]
fn one_automaton_as_the_relation_of_many_programs() {
    let relations = (1..=10_000).map(|program| Record::Relation { program, automaton: 1 });
    let message = limit("true", 10_000, [ring(1, 100_000)].into_iter().chain(relations));
    assert!(message.ends_with("its automata need more than 2^26 cells"), "{message}");
}

#[test]
fn a_subset_construction_that_explodes() {
    // Every word is accepted, and besides the automaton remembers its last 40 letters.
    let mut states = vec![state(true, &[(A, 0), (B, 0), (A, 1)])];
    states.extend((1..=40).map(|q| state(false, &[(A, q + 1), (B, q + 1)])));
    states.push(state(false, &[]));
    let records = [
        Record::Automaton { id: 1, states },
        Record::Automaton { id: 2, states: vec![state(true, &[(A, 0), (B, 0)])] },
        language(1, 1, A, LanguageRule::Axioms),
        language(2, 2, A, LanguageRule::Loop(1)),
    ];
    let message = limit("inclusion (a + b)* <= a", 2, records);
    assert!(message.ends_with("its automata need more than 2^26 cells"), "{message}");
}

#[test]
fn too_many_worlds_times_states() {
    // Without a listed edge, the neighbours alone would settle the diamond.
    let worlds = (0..140_000).map(|id| Record::World { id, atoms: vec![], edges: vec![(1, id)] });
    let records = [ring(1, 140_000), Record::Relation { program: 1, automaton: 1 }];
    let message = limit("<a>true", 2, records.into_iter().chain(worlds));
    assert_eq!(message, "the model: more than 2^34 pairs of a world and an automaton's state");
}
