//! What the command gives for SMV and BTOR2.

use cpdl_tests::Sandbox;

const COUNTER: &str =
    "MODULE main\nVAR n : 0..3; up : boolean; idle : boolean;\nASSIGN init(n) := 0;\n";

#[test]
fn an_ill_defined_model_is_refused_with_a_line_and_a_state() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "m.smv",
        format!("{COUNTER}next(n) := up ? n + 1 : 0;\nINVARSPEC n < 9 INVARSPEC n < 2"),
    );
    for command in [
        &["solve", "m.smv"][..],
        &["solve", "m.smv", "--index", "2"],
        &["explain", "m.smv", "--index", "1"],
    ] {
        let run = sandbox.cpdl(command).exits(2);
        let cause = "line 4: `next(n)` can be assigned a value outside its type, for example where n = 3, up = TRUE\n";
        assert!(
            run.stdout.is_empty() && run.stderr.ends_with(cause) && run.stderr.lines().count() == 1,
            "{}",
            run.stderr
        );
    }
}

#[test]
fn an_ill_defined_specification_stops_no_other_that_is_asked_for_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("m.smv", format!("{COUNTER}next(n) := n;\nINVARSPEC 6 / n > 1\nINVARSPEC n = 0"));
    assert!(
        sandbox
            .cpdl(&["solve", "m.smv"])
            .exits(2)
            .stderr
            .contains("line 5: the divisor can be zero")
    );
    let run = sandbox.cpdl(&[
        "solve",
        "m.smv",
        "--index",
        "2",
        "--certificate",
        "c",
        "--fail-on",
        "vacuous",
    ]);
    assert_eq!(run.exits(0).stdout, "valid\n");
    assert_eq!(sandbox.check(&["m.smv", "c", "--index", "2"]).exits(0).stdout, "verified valid\n");
}

#[test]
fn a_counterexample_is_written_in_the_witness_format_of_btor2() {
    let sandbox = Sandbox::new();
    let circuit = "1 sort bitvec 2\n2 sort bitvec 1\n3 zero 1\n4 state 1 n\n5 init 1 4 3\n6 input 1 by\n7 add 1 4 6\n\
                   8 next 1 4 7\n9 constd 1 2\n10 eq 2 6 9\n11 constraint 10\n12 eq 2 4 9\n13 bad 12\n14 redand 2 4\n15 bad 14\n";
    let witness = |index| {
        sandbox
            .write("c.btor", circuit)
            .cpdl(&["solve", "c.btor", "--index", index, "--witness", "-"])
            .exits(0)
            .stdout
    };
    assert_eq!(witness("1"), "sat\nb0\n#0\n@0\n0 10 by@0\n@1\n0 10 by@1\n.\n");
    assert_eq!(witness("2"), "unsat\nb1\n.\n");
}

#[test]
fn explain_names_the_assignments_and_fairness_that_are_needed() {
    let model = "MODULE cell(go)\nVAR done : boolean;\nASSIGN init(done) := FALSE;\nnext(done) := done | go;\nFAIRNESS go\n\
                 MODULE main\nVAR p : boolean; q : boolean; a : cell(p); b : cell(q);\nINVAR p -> !q\n\
                 LTLSPEC F b.done INVARSPEC !(p & q) INVARSPEC p | !p";
    let sandbox = Sandbox::new();
    let why = |index| {
        sandbox.write("m.smv", model).cpdl(&["explain", "m.smv", "--index", index]).exits(0).stdout
    };
    let needed = "2 of 7 statements are enough, and each is needed:\n\n  line 4  next(done) := done | go;  -- next(b.done)\n  \
                  line 5  FAIRNESS go  -- FAIRNESS IN b\n";
    assert!(why("1").ends_with(needed), "{}", why("1"));
    assert!(
        why("2").contains("1 of 7 statements is enough:\n\n  line 8  INVAR p -> !q\n"),
        "{}",
        why("2")
    );
    assert!(why("3").contains("whatever the variables do"));
}

#[test]
fn an_invariant_is_written_in_smv_and_holds() {
    let model = "MODULE main VAR s : {idle, busy, done}; n : 1..6; w : word[3]; big : -1..600; p : boolean;\n\
                 ASSIGN init(s) := idle; init(n) := 1; init(w) := 0ud3_0; init(big) := -1; init(p) := FALSE;\n\
                 next(s) := s = done ? done : {idle, busy}; next(n) := n < 3 ? {1, 2} : n; next(w) := w + 0ud3_2;\n\
                 next(big) := big < 500 ? big + 2 : big; next(p) := {p, p | s = done | n = 5 | w = 0ud3_7 | big = 598};\n";
    let sandbox = Sandbox::new();
    let run = sandbox
        .write("m.smv", format!("{model}INVARSPEC !p"))
        .cpdl(&["explain", "m.smv", "--json"]);
    let why = &run.exits(0).json_lines()[0];
    let clauses =
        why["invariants"][0]["clauses"].as_array().unwrap().iter().map(|own| own.as_str().unwrap());
    let invariant = Vec::from_iter(clauses).join(") & (");
    assert!(invariant.contains("s != done") && invariant.contains("w"), "{invariant}");
    sandbox.write("again.smv", format!("{model}INVARSPEC ({invariant})"));
    assert_eq!(sandbox.cpdl(&["solve", "again.smv"]).exits(0).stdout, "valid\n");
}

#[test]
fn the_example_has_the_answers_that_its_comment_gives() {
    let example = cpdl_tests::workspace().join("examples/mutex.smv");
    let run = Sandbox::new().cpdl(&["solve", example.to_str().unwrap()]).exits(0);
    let answers = Vec::from_iter(run.stdout.lines().filter_map(|line| line.split('\t').nth(1)));
    assert_eq!(answers, ["valid", "valid", "invalid", "valid"]);
}

#[test]
fn the_checker_says_that_it_supposes_a_model_well_defined() {
    let sandbox = Sandbox::new();
    for (next, supposes) in [("n < 2 ? n + 1 : n", true), ("n", false)] {
        let model =
            format!("MODULE main VAR n : 0..3;\nASSIGN next(n) := {next};\nINVARSPEC n < 4");
        sandbox
            .write("m.smv", model)
            .cpdl(&["solve", "m.smv", "--certificate", "c.jsonl"])
            .exits(0);
        let run = sandbox.check(&["m.smv", "c.jsonl"]).exits(0);
        assert_eq!(run.stdout, "verified valid\n");
        assert_eq!(run.stderr.contains("well defined, as on line 2"), supposes, "{}", run.stderr);
    }
}
