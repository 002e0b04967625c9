//! The `cpdl-fuzz` command: its report, its exit codes and the files that it saves.

use std::path::Path;
use std::process::Command;

use cpdl_fuzz::{Case, reference};

/// The exit code, and standard output followed by standard error.
fn fuzz(save: &Path, arguments: &[&str]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cpdl-fuzz"));
    command.args(["--count", "40", "--patience", "20000", "--save"]).arg(save).args(arguments);
    let output = command.output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn a_clean_campaign_counts_the_rules_and_saves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (code, text) = fuzz(folder.path(), &[]);
    assert!(code == 0 && text.contains(" 40  problems\n"), "{text}");
    assert!(text.contains("\ninduction ") && text.contains("\n0 failures"), "{text}");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_wrong_prover_leaves_a_problem_file_that_shows_it() {
    let folder = tempfile::tempdir().unwrap();
    let prover = ["--prover", "sh -c 'echo unsat'", "--dialect", "pdl", "--max-failures", "1"];
    let (code, text) = fuzz(folder.path(), &prover);
    let file = folder.path().read_dir().unwrap().next().unwrap().unwrap().path();
    let saved = std::fs::read_to_string(file).unwrap();
    assert!(code == 1 && text.contains(&format!("The smallest:\n{saved}")), "{text}");
    let case = Case::from(&cpdl_formats::parse(&saved).unwrap());
    assert_eq!((reference::has_model(&case), case.size()), (Some(true), 1), "{saved}");
}

#[test]
fn a_prover_that_says_nothing_does_not_pass() {
    let folder = tempfile::tempdir().unwrap();
    let (code, text) = fuzz(folder.path(), &["--prover", "true", "--dialect", "ksp"]);
    assert!(code == 2 && text.contains("the prover answered nothing"), "{text}");
}

#[test]
fn a_campaign_that_must_reach_every_rule_fails_if_it_does_not() {
    let folder = tempfile::tempdir().unwrap();
    let (code, text) = fuzz(folder.path(), &["--reach-all", "--family", "plain"]);
    assert!(code == 1 && text.contains("\n0 failures"), "{text}");
    assert!(text.contains("never reached: pick\n") && text.contains("reached: technique: crowds"));
    assert!(!text.contains("never reached: modal"), "{text}");
}
