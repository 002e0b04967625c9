//! Snapshots of both engines' models and refutations, which must not change from run to run.
//!
//! A change to the search may change them: review with `cargo insta review`, or accept with
//! `INSTA_UPDATE=always cargo test -p cpdl-tests --test snapshots`.

use cpdl_tests::{Sandbox, workspace};

const ENGINES: [&str; 2] = ["learning", "tableau"];

/// Solves `problem.cpdl`, has the certificate verified, and returns the output and the certificate.
fn solve(sandbox: &Sandbox, engine: &str) -> String {
    let flags =
        ["solve", "problem.cpdl", "--model", "--certificate", "c.jsonl", "--engine", engine];
    let run = sandbox.cpdl(&flags).exits(0);
    let verdict = sandbox.check(&["problem.cpdl", "c.jsonl"]).exits(0);
    assert_eq!(verdict.first_line(), format!("verified {}", run.first_line()));
    format!("{}\n{}", run.stdout, sandbox.read("c.jsonl"))
}

fn snapshot(names: &[&str]) {
    for name in names {
        let path = workspace().join(format!("checker/tests/version1/{name}.cpdl"));
        let sandbox = Sandbox::new();
        sandbox.write("problem.cpdl", std::fs::read(path).unwrap());
        for engine in ENGINES {
            insta::assert_snapshot!(format!("{name}-{engine}"), solve(&sandbox, engine));
        }
    }
}

#[test]
fn refutations() {
    snapshot(&["modal", "converse", "induction", "inclusion"]);
}

#[test]
fn models() {
    snapshot(&["eventualities", "countermodel"]);
}

#[test]
fn running_out_of_time() {
    let sandbox = Sandbox::new();
    sandbox.write("counter.cpdl", cpdl_tests::counter::endless());
    for engine in ENGINES {
        let run = sandbox.cpdl(&["solve", "counter.cpdl", "--timeout=0.05", "--engine", engine]);
        let run = run.exits(3);
        insta::assert_snapshot!(format!("timeout-{engine}"), run.stdout + &run.stderr);
    }
}

#[test]
fn two_processes_write_the_same_bytes() {
    let sandbox = Sandbox::new();
    let cases = (0..).map(|seed| cpdl_fuzz::generate(seed, cpdl_fuzz::Language::Full));
    let decidable = |case: &_| cpdl_fuzz::reference::has_model(case).is_some();
    for case in cases.filter(|case| case.size() > 30).filter(decidable).take(15) {
        sandbox.write("problem.cpdl", case.to_string());
        for engine in ENGINES {
            assert_eq!(solve(&sandbox, engine), solve(&sandbox, engine), "{engine} on\n{case}");
        }
    }
}
