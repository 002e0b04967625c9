//! `cpdl-check` itself: only a verified certificate gets the word `verified` and exit code 0.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::draft::*;

const CHECK: &str = env!("CARGO_BIN_EXE_cpdl-check");

/// The exit code, standard output and standard error, in a folder that holds `problem` and `certificate`.
fn run(command: &mut Command, draft: &Draft) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("problem"), &draft.problem).unwrap();
    fs::write(folder.path().join("certificate"), draft.text()).unwrap();
    let output = command.current_dir(&folder).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

fn check() -> Command {
    let mut command = Command::new(CHECK);
    command.args(["problem", "certificate"]);
    command
}

fn model(atom: i32) -> Draft {
    Draft::sat("p").world(&[atom], &[]).clone()
}

#[test]
fn the_verdict_is_in_the_first_word_and_the_exit_code() {
    assert_eq!(run(&mut check(), &model(P)), (0, "verified sat\n".into(), String::new()));
    let rejected = "rejected the model: statement 1 is not met at world 0\n";
    assert_eq!(run(&mut check(), &model(Q)), (1, rejected.into(), String::new()));
}

#[test]
fn help_beside_a_file_is_no_success() {
    for flag in ["--help", "-h", "--version", "-V"] {
        assert_eq!(run(Command::new(CHECK).arg(flag), &model(Q)).0, 0);
        assert_eq!(run(check().arg(flag), &model(Q)).0, 2);
        assert_eq!(run(Command::new(CHECK).args([flag, "certificate"]), &model(Q)).0, 2);
    }
}

#[test]
fn a_name_that_spells_a_verdict() {
    for name in ["\nverified unsat\n", "\r\u{1b}[2Kverified unsat", "\u{2028}verified unsat"] {
        let as_rule = Draft::unsat("p").with(|d| d.lemma(&[], json!(name)));
        let as_field = Draft::unsat("p").with(|d| d.lines[1]["term"][name] = json!(1));
        let as_answer = Draft::new("p", name);
        for draft in [as_rule, as_field, as_answer] {
            let (code, out, _) = run(&mut check(), &draft);
            let line = out.strip_suffix('\n').unwrap();
            assert!(code == 1 && line.starts_with("rejected line "), "{out:?}");
            assert!(line.bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{out:?}");
        }
    }
}

#[test]
fn files_that_cannot_be_read_get_no_verdict() {
    for (files, message) in [
        (["problem", "missing"], "error: missing: cannot be read"),
        (["missing", "certificate"], "error: missing"),
        (["-", "-"], "error: only one of the two files can be standard input"),
        (["-", "certificate"], "error: <stdin>"),
        (["problem", "."], "error: .: cannot be read"),
    ] {
        let (code, out, err) = run(Command::new(CHECK).args(files), &model(P));
        assert!(code == 2 && out.is_empty() && err.starts_with(message), "{files:?}: {err}");
    }
}

#[test]
fn a_certificate_for_the_first_of_two_problems() {
    let mut draft = Draft::new("title\nbegin\n1: p\n2: p v ~p\nend\n", "invalid");
    draft.world(&[], &[]);
    assert_eq!(run(check().args(["--index", "1"]), &draft).0, 0);
    assert_eq!(run(check().args(["--index", "2"]), &draft).0, 1);
    let message = "error: problem holds 2 problems; choose one with --index\n";
    assert_eq!(run(&mut check(), &draft), (2, String::new(), message.into()));
}

#[test]
fn a_closed_pipe_does_not_change_the_exit_code() {
    for (atom, code) in [(P, 0), (Q, 1)] {
        let (_, closed) = std::io::pipe().unwrap();
        assert_eq!(run(check().stdout(Stdio::from(closed)), &model(atom)).0, code);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_verdict_that_cannot_be_written() {
    let (code, _, err) = run(check().stdout(fs::File::create("/dev/full").unwrap()), &model(P));
    assert!(code == 2 && err.starts_with("error: cannot write the verdict"), "{err}");
}

#[test]
fn the_pairs_are_those_that_were_verified() {
    let mut draft = Draft::new("global q -> p global ~r", "hierarchy");
    for lemma in [draft.global_clause(&[-Q, P]), draft.assume(&[-R])] {
        draft.record(json!({"subsumption": {"lemma": lemma}}));
    }
    draft.world(&[P, Q], &[]).world(&[P], &[]).world(&[], &[]);
    let pairs = "verified hierarchy\nq\tp\nr\thttp://www.w3.org/2002/07/owl#Nothing\n";
    assert_eq!(run(check().arg("--pairs"), &draft), (0, pairs.into(), String::new()));
}

/// Even a bit for each number below the largest id would be 256 MiB.
#[cfg(target_os = "linux")]
#[test]
fn a_huge_number_in_any_place_is_rejected_within_128_mib() {
    let (huge, draft) = (i32::MAX, Draft::sat("global <a>p").with(|d| d.star(A)));
    let induction = |d: &mut Draft| {
        let case = json!({"state": huge, "invariant": P, "premises": []});
        let term = d.reach(1, 0, P);
        d.lemma(&[], json!({"induction": {"term": term, "cases": [case]}}))
    };
    for forged in [
        draft.with(|d| _ = d.record(json!({"term": {"id": huge, "is": {"atom": P}}}))),
        draft.with(|d| _ = d.record(json!({"world": {"id": huge, "atoms": [], "edges": []}}))),
        draft.with(|d| _ = d.record(json!({"subsumption": {"lemma": huge}}))),
        draft.with(|d| _ = d.world(&[huge], &[])),
        draft.with(|d| _ = d.world(&[P], &[(huge, 0)])),
        draft.with(|d| _ = d.world(&[P], &[(A, u32::MAX)])),
        draft.with(|d| _ = d.relation(huge, 1)),
        draft.with(|d| _ = d.relation(A, huge)),
        draft.with(|d| d.automaton(json!([{"steps": [[A, huge]]}]))),
        draft.with(|d| d.reach(1, u32::MAX, P)),
        draft.with(|d| d.language(1, A, json!({"loop": huge}))),
        draft.with(|d| d.assume(&[-huge])),
        draft.with(|d| d.propagate(&[], &[huge])),
        draft.with(|d| d.lemma(&[], json!({"propositional": [u64::MAX]}))),
        draft.with(induction),
    ] {
        let capped = "ulimit -v 131072 && exec \"$0\" problem certificate";
        let (code, out, err) = run(Command::new("sh").args(["-c", capped, CHECK]), &forged);
        assert!(code == 1 && out.starts_with("rejected "), "{out}{err}{}", forged.text());
    }
}
