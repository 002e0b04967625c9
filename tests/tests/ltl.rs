//! LTL files, through the commands.

use cpdl_tests::Sandbox;

const DOOR: &str = include_str!("../../examples/door.ltl");

#[test]
fn explain_names_the_conjuncts_that_clash() {
    let sandbox = Sandbox::new();
    let report = &sandbox.cpdl(&["explain", "-e", DOOR, "--json"]).exits(0).json_lines()[0];
    let lines: Vec<_> =
        report["statements"].as_array().unwrap().iter().map(|own| &own["line"]).collect();
    assert_eq!(lines, [5, 8, 9, 10]);
    assert_eq!([&report["minimal"], &report["checked"]], [true, true]);
    for form in [&[][..], &["--markdown"]] {
        let run = sandbox.cpdl(&[&["explain", "-e", DOOR], form].concat()).exits(0);
        assert_eq!(run.first_line(), "unsat");
        for wanted in ["4 of 6 statements", "line 8", "G (alarm -> G ~open)"] {
            assert!(run.stdout.contains(wanted), "{}", run.stdout);
        }
        assert!(!run.stdout.contains("moving"), "{}", run.stdout);
    }
}

#[test]
fn without_one_of_them_the_rest_can_hold() {
    let text = DOOR.replace("F alarm", "");
    let run = Sandbox::new().cpdl(&["solve", "--format", "ltl", "-e", &text]).exits(0);
    assert_eq!((run.first_line(), &*run.stderr), ("sat", ""));
}
