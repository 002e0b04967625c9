//! The finder and the refuter decide counts and nominals without the search. Every answer is checked.

use cpdl_formats::parse;
use cpdl_solver::Answer::{self, Invalid, Sat, Unsat, Valid};
use cpdl_solver::{Options, Solution, classify, realize, solve};

fn without_search() -> Options {
    let mut options = Options::default();
    (options.tuning.finite_models_after, options.tuning.shortest_turn) = (Some(0), u64::MAX);
    options
}

#[track_caller]
fn answers(text: &str, expected: Answer) -> Solution {
    let solution = solve(&parse(text).unwrap(), &without_search()).unwrap();
    assert_eq!((solution.answer(), solution.checked()), (expected, true), "{text}");
    let usage = &solution.stats().usage;
    assert_eq!(usage.finite_models + usage.ground_refutations, 1, "{text}");
    solution
}

#[test]
fn models_that_must_be_infinite_or_huge_are_found() {
    for text in [
        "global <a^- <= 1>true & <a>true local [a^-]false",
        "global <a^- <= 1>true & <a>true & <b>{o} local [a^-]false & [a*]~{o}",
        "inclusion a <= t frame t: transitive frame a: injective global <a>true local [t^-]false & [t]p",
        "local <a >= 1000>true & [a](p | q) & <a <= 500>p & <a <= 500>q",
        "global p -> <a >= 4000000000>p & <a^- <= 1>true local p & ~loop(a)",
    ] {
        assert!(answers(text, Sat).model().unwrap().is_folded(), "{text}");
    }
    answers("prove <a >= 600>p & <a >= 600>q & <a <= 1000>true -> <a >= 201>(p & q)", Invalid);
}

#[test]
fn each_kind_of_instance_has_a_proof() {
    for text in [
        "prove {o} & p -> [a]({o} -> p)",
        "prove <a>(<a^- <= 1>true & <a^->p) -> p",
        "inclusion a <= f inclusion b <= f global <f <= 1>true prove <a>p & <b>q -> <a>(p & q)",
        "frame t: transitive prove <t><t>{o} -> <t>{o}",
        "frame a: reflexive prove <a <= 1>true & <a>p -> p",
        "prove loop(a) & [a]p -> p",
        "prove <a>{o} & <b>{o} -> overlap(a, b)",
        "prove {o} & <a>{o} -> loop(a)",
        "prove <a >= 2>p & <a >= 2>~p -> <a >= 4>true",
    ] {
        answers(text, Valid);
    }
    answers("global {o} & <a >= 2>true", Unsat);
}

#[test]
fn a_cap_at_a_nominal_bounds_an_endless_chain() {
    let text = |cap: &str| {
        format!("global p -> <a>p & <b>{{o}} frame a: injective {cap} local p & [a^-]false")
    };
    answers(&text("global {o} -> <b^- <= 3>true"), Unsat);
    answers(&text("global {o} -> <b^- <= 3>q"), Sat);
}

#[test]
fn pair_by_pair_gives_what_the_classifier_does() {
    for text in [
        "global a -> <r >= 2>b global <r>true -> c global d -> a & <r <= 1>true global {o} -> a | e
         global e -> c global f global {i} -> <r>{o} & [r]g",
        "global {o} -> a & <r>{i} global a -> [r]false global b -> c",
    ] {
        let problem = parse(text).unwrap();
        let [usual, slow] = [Options::default(), without_search()].map(|options| {
            let both = [classify, realize].map(|ask| ask(&problem, &options).unwrap());
            let summaries: u64 = both.iter().map(|one| one.stats().usage.pairwise_summaries).sum();
            (summaries, both[0].hierarchy().cloned(), both[1].realization().cloned())
        });
        assert_eq!((usual.0, slow.0), (0, 2));
        assert_eq!((usual.1, usual.2), (slow.1, slow.2), "{text}");
    }
}
