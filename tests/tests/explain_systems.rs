//! `cpdl explain` on systems and on claims of liveness.

use cpdl_tests::Sandbox;
use serde_json::{Value, json};

fn explain(file: &str, text: &str) -> (String, Value) {
    let sandbox = Sandbox::new();
    sandbox.write(file, text);
    let report = sandbox.cpdl(&["explain", file, "--json"]).exits(0).json_lines().remove(0);
    assert_eq!([&report["answer"], &report["checked"]], [&json!("valid"), &json!(true)]);
    (sandbox.cpdl(&["explain", file]).exits(0).stdout, report)
}

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|own| own.as_str().unwrap()).collect()
}

/// `n` counts to 10, `copy` follows it, and `n` is never 15. Only the first constraint is needed.
const COUNTER: &str = "1 sort bitvec 1\n2 sort bitvec 4\n3 zero 2\n4 state 2 n\n5 init 2 4 3\n\
    6 state 2 copy\n7 init 2 6 3\n8 input 1 up\n9 input 1 spare\n10 uext 2 8 3\n11 add 2 4 10\n\
    12 next 2 4 11\n13 add 2 6 10\n14 next 2 6 13\n15 constd 2 10\n16 eq 1 4 15\n17 nand 1 16 8\n\
    18 constraint 17 stops\n19 constraint 9 idle\n20 ones 2\n";

#[test]
fn the_invariant_of_a_circuit_is_about_its_words() {
    let (text, report) = explain("c.btor2", &format!("{COUNTER}21 eq 1 4 20\n22 bad 21\n"));
    assert_eq!(texts(&report["invariants"][0]["clauses"]), ["n <= 10"]);
    assert!(text.ends_with("1 of 2 assumptions is enough:\n\n  stops\n"), "{text}");
    assert!(text.contains("together with n != 15."), "{text}");
}

#[test]
fn equal_bits_make_an_equation() {
    let model = "MODULE main VAR a : word[3]; b : word[3]; p : boolean; IVAR i : word[3];\n\
        ASSIGN init(a) := 0ud3_0; init(b) := 0ud3_0; init(p) := FALSE;\n\
        next(a) := i; next(b) := i; next(p) := a != b;\nINVARSPEC !p";
    assert_eq!(texts(&explain("m.smv", model).1["invariants"][0]["clauses"]), ["a = b"]);
}

#[test]
fn the_invariant_of_single_bits_is_in_their_symbols() {
    let circuit = "aag 2 0 2 0 0 1\n2 2\n4 2\n4\nl0 first bit\nl1 second\n";
    let (text, report) = explain("c.aag", circuit);
    assert_eq!(texts(&report["invariants"][0]["clauses"]), ["~\"first bit\""]);
    assert!(text.ends_with("with ~second.\n\nThe claim needs no assumption.\n"), "{text}");
}

const WORKERS: &str = "MODULE main VAR turn : {a, b}; n : 0..3; s : {idle, busy, done}; noise : boolean;\n\
    ASSIGN init(n) := 0; init(s) := idle;\n\
    next(n) := turn = a & n < 3 ? n + 1 : n;\n\
    next(s) := case turn = a : s; s = idle : busy; n = 3 : done; TRUE : s; esac;\n";

#[test]
fn liveness_is_told_in_stages_that_each_hold() {
    let model =
        format!("{WORKERS}FAIRNESS noise FAIRNESS turn = a FAIRNESS turn = b LTLSPEC F s = done");
    let (text, report) = explain("m.smv", &model);
    let why = &report["liveness"];
    let demands = texts(&why["demands"]);
    assert_eq!(demands, ["G F turn = a", "G F turn = b", "G s != done"]);
    assert!(text.contains("(2) turn does not change\n        by (1) and the model\n"), "{text}");

    let stages = why["stages"].as_array().unwrap();
    let positions = |list: &Value| {
        Vec::from_iter(list.as_array().unwrap().iter().map(|at| at.as_u64().unwrap() as usize))
    };
    let in_the_end = |at: usize| {
        let holds = texts(&stages[at]["holds"]).join(" & ");
        format!("F G ({})", holds.replace("turn does not change", "(turn = a <-> X turn = a)"))
    };
    let claims = (0..stages.len()).map(|at| (&stages[at], in_the_end(at)));
    for (grounds, claim) in claims.chain([(&why["impossible"], "FALSE".to_owned())]) {
        let given = positions(&grounds["demands"]).into_iter().map(|at| demands[at].to_owned());
        let given = given.chain(positions(&grounds["stages"]).into_iter().map(in_the_end));
        let given = String::from_iter(given.map(|premise| format!("({premise}) -> ")));
        let model =
            if grounds["model"] == true { WORKERS } else { WORKERS.lines().next().unwrap() };
        let sandbox = Sandbox::new();
        sandbox.write("step.smv", format!("{model}\nLTLSPEC {given}{claim}"));
        sandbox.cpdl(&["solve", "step.smv", "--expect", "valid"]).exits(0);
    }
}

#[test]
fn a_number_of_many_values_is_watched_where_the_claim_compares_it() {
    let model = "MODULE main VAR n : word[5]; go : boolean; ASSIGN init(n) := 0ud5_0;\n\
        next(n) := go ? n + 0ud5_1 : n; FAIRNESS go LTLSPEC G F n = 0ud5_31";
    let (text, _) = explain("m.smv", model);
    for wanted in ["(1) n != 0ud5_31", "(2) !go", "that keeps to (2) meets A."] {
        assert!(text.contains(wanted), "{text}");
    }
}

#[test]
fn a_justice_property_is_told_in_the_circuits_symbols() {
    // `done` rises with `go`, which is fair. The justice literal is its negation.
    let circuit = "aag 3 1 1 0 1 0 0 1 1\n2\n4 7\n1\n5\n2\n6 3 5\ni0 go\nl0 done\n";
    let (text, report) = explain("c.aag", circuit);
    assert_eq!(texts(&report["liveness"]["demands"]), ["G F go", "G F ~done"]);
    assert!(text.contains("(1) done\n        by A and the model\n"), "{text}");
    assert!(text.contains("No run of the model that keeps to (1) meets B."), "{text}");
}

#[test]
fn a_claim_along_runs_is_told_in_its_authors_words() {
    let protocol = "global [serve]\"F\" & (\"F\" -> [wait]\"F\") & (~\"F\" -> [wait]~\"F\")\n\
        prove along: along wait + serve: (G F (do(serve)) & G F other) -> F G \"F\"";
    let sandbox = Sandbox::new();
    let run = sandbox.cpdl(&["explain", "-e", protocol, "--markdown"]).exits(0);
    insta::assert_snapshot!(run.stdout, @r#"
    valid

    A run against the claim would meet:

    - A: `G F (do(serve))`
    - B: `~(F G "F")`

    From some step on, these would hold for ever:

    - (1) `F`, by A and the model

    No run of the model that keeps to (1) meets B.
    "#);
}
