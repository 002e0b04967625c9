//! Formulas of CTL, and the decision diagrams behind them.

use cpdl_formats::{Problem, ReadOptions, read_bytes};
use cpdl_solver::{Answer, Options, Solution, solve, techniques};

/// A counter that may be cleared until it has reached 5, where it stays.
const COUNTER: &str = "MODULE main IVAR clear: boolean; VAR n: 0..5;
    ASSIGN init(n) := 0; next(n) := case n = 5: 5; clear: 0; TRUE: n + 1; esac;";

fn model(text: &str) -> Problem {
    read_bytes("model.smv", text.as_bytes(), &ReadOptions::default()).unwrap().remove(0).problem
}

fn only(is_on: impl Fn(&str) -> bool) -> Options {
    let mut options = Options::default();
    options.tuning.switched_off =
        techniques().into_iter().filter(|name| !is_on(name)).map(String::from).collect();
    options
}

fn certificate(solution: &Solution) -> Vec<u8> {
    let mut text = Vec::new();
    solution.write_certificate(&mut text).unwrap();
    text
}

#[test]
fn each_formula_gets_the_lowest_version_that_it_needs() {
    for (formula, answer, has_strategy) in [
        ("AG (n = 5 -> AX n = 5)", Answer::Valid, false),
        ("AG (n = 1 -> AF n = 5)", Answer::Invalid, false),
        ("EF n = 5", Answer::Valid, true),
        ("AG EF n = 5", Answer::Valid, true),
        ("AG EF n = 0", Answer::Invalid, true),
        ("EG n < 2 & AF AG n = 5", Answer::Invalid, true),
    ] {
        let problem = model(&format!("{COUNTER} SPEC {formula}"));
        let solution = solve(&problem, &Options::default()).unwrap();
        assert_eq!(solution.header().version == 3, has_strategy, "{formula}");
        let verified = cpdl_checker::check(&problem, &certificate(&solution)[..]).unwrap();
        assert_eq!(verified.answer, answer, "{formula}");
    }
}

#[test]
fn a_false_recovery_shows_the_path_to_the_state_that_cannot_recover() {
    let solution = solve(&model(&format!("{COUNTER} SPEC AG EF n = 0")), &Options::default());
    assert_eq!(solution.unwrap().model().unwrap().len(), 6);
}

#[test]
fn a_certificate_does_not_serve_a_model_whose_step_is_missing() {
    let solution = solve(&model(&format!("{COUNTER} SPEC EF n = 5")), &Options::default()).unwrap();
    let hindered = model(&format!("{COUNTER} TRANS clear SPEC EF n = 5"));
    let verdict = cpdl_checker::check(&hindered, &certificate(&solution)[..]);
    assert!(matches!(verdict, Err(cpdl_checker::Error::Rejected { .. })), "{verdict:?}");
}

#[test]
fn reachability_needs_no_diagram_of_the_system() {
    let options = only(|name| !name.ends_with("bdd"));
    for (formula, answer) in
        [("EF n = 5", Answer::Valid), ("EF (n = 5 & EX n = 0)", Answer::Invalid)]
    {
        let solution = solve(&model(&format!("{COUNTER} SPEC {formula}")), &options).unwrap();
        assert_eq!((solution.answer(), solution.checked()), (answer, true));
        assert!(!solution.stats().usage.on_circuits.contains_key("fair-bdd"));
    }
}

#[test]
fn diagrams_alone_prove_that_a_queue_counts_and_repeat_their_bytes() {
    let problem = model(
        "MODULE main IVAR put: boolean; VAR head: word[5]; tail: word[5]; size: word[5];
         ASSIGN init(head) := 0d5_0; init(tail) := 0d5_0; init(size) := 0d5_0;
         next(tail) := put ? tail + 0d5_1 : tail; next(head) := put ? head : head + 0d5_1;
         next(size) := put ? size + 0d5_1 : size - 0d5_1; INVARSPEC head + size = tail",
    );
    let [one, other] = [(); 2].map(|()| solve(&problem, &only(|name| name == "bdd")).unwrap());
    assert_eq!((one.answer(), one.checked()), (Answer::Valid, true));
    assert!(certificate(&one) == certificate(&other));
}

#[test]
fn a_strategy_chooses_a_free_variable_where_the_relation_was_joined() {
    let problem = model(
        "MODULE main VAR x : word[5]; y : word[5]; z : word[5];
        ASSIGN init(y) := 0ud5_1; init(z) := 0ud5_0;
        next(y) := x * z | 0ud5_1; next(z) := (z * y + x) & 0ud5_30; SPEC AG EX (x = y)",
    );
    assert_eq!(solve(&problem, &Options::default()).unwrap().answer(), Answer::Valid);
}
