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
