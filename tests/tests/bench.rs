//! The benchmark runner, with shell commands in the place of provers.

use std::process::Command;

use cpdl_tests::{Run, Sandbox};

fn bench(sandbox: &Sandbox, args: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cpdl-bench"));
    command.current_dir(sandbox.path("")).args(args).output().unwrap().into()
}

fn outcomes(sandbox: &Sandbox) -> Vec<String> {
    let cells = |line: &str| line.split('\t').take(4).collect::<Vec<_>>().join(" ");
    sandbox.read("r.tsv").lines().skip(1).map(cells).collect()
}

const RUN: [&str; 5] = ["run", "set", "--results", "r.tsv", "--peers-only"];

#[test]
fn a_peer_gets_the_negated_formula_and_the_command_of_its_logic() {
    let sandbox = Sandbox::new();
    sandbox.write("set/kt_t_p.txt", "title\nbegin\n1: (box p0) -> p0\n2: true\nend\n");
    let peers = [
        ["--peer", "mock", "cegarbox", "sh -c 'echo Satisfiable'"],
        ["--peer", "mock@KT", "cegarbox", "sh -c 'cat {file} >> seen; echo Unsatisfiable'"],
    ];
    let run = bench(&sandbox, &[&RUN[..], &peers.concat()].concat()).exits(0);
    assert_eq!(sandbox.read("seen"), "~([1]p1 => p1)\n~$true\n");
    assert_eq!(outcomes(&sandbox), [1, 2].map(|n| format!("set KT kt_t_p.txt:{n} mock valid")));
    assert!(run.stdout.contains("| set KT | mock | 2 of 2 |"), "{}", run.stdout);
}

#[test]
fn an_answer_against_the_index_is_reported_and_not_counted() {
    let sandbox = Sandbox::new();
    sandbox.write("set/a.cpdl", "p & ~p").write("index.tsv", "file\tanswer\nset/a.cpdl\tunsat\n");
    let rest = ["--index", "index.tsv", "--peer", "mock", "ksp", "sh -c 'echo Satisfiable.'"];
    let run = bench(&sandbox, &[&RUN[..], &rest].concat()).exits(1);
    assert!(run.stdout.contains("| 0 of 1 |"), "{}", run.stdout);
    assert!(run.stdout.contains("- set, a.cpdl: expected: unsat; mock: sat"), "{}", run.stdout);
}

#[test]
fn a_family_is_given_up_and_a_run_can_be_resumed() {
    let sandbox = Sandbox::new();
    sandbox.write("set/f-9.cpdl", "p").write("set/f-10.cpdl", "p").write("set/g.cpdl", "<a*>p");
    let rest = ["--give-up=1", "--timeout=0.01", "--peer", "mock", "ksp", "sh -c 'sleep 60'"];
    bench(&sandbox, &[&RUN[..], &rest].concat()).exits(0);
    bench(&sandbox, &[&RUN[..], &rest, &["--resume"]].concat()).exits(0);
    let expected =
        ["set f-9.cpdl mock timeout", "set f-10.cpdl mock skipped", "set g.cpdl mock unsupported"];
    assert_eq!(outcomes(&sandbox), expected);
}

#[test]
fn the_ratio_is_a_geometric_mean_over_what_takes_the_peer_time() {
    let rows = [
        "s a cpdl sat 9 1024 10 ",
        "s a cpdl sat 0.5 1024 10 ",
        "s a <peer> sat 1 4096 10 ",
        "s b cpdl sat 1 2048 10 ",
        "s b <peer> sat 8 1024 10 ",
        "s c cpdl sat 0.001 1024 10 ",
        "s c <peer> sat 0.1 1024 10 ",
        "s d cpdl sat 0.3125 1024 10 ",
        "s d <peer> timeout 10 9999 10 ",
    ];
    let sandbox = Sandbox::new();
    sandbox.write("r.tsv", rows.join("\n").replace(' ', "\t"));
    let run = bench(&sandbox, &["report", "r.tsv", "--plot", "p.svg"]).exits(0);
    assert!(run.stdout.contains("| s | <peer> | 3 of 4 | 4.0× (2) | 8.0× (3) | 4 |"), "{run:?}");
    let plot = sandbox.read("p.svg");
    assert!(plot.contains("&lt;peer&gt;") && plot.matches("<polyline").count() == 2, "{plot}");
}

#[test]
fn a_missing_prover_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("set/a.cpdl", "p");
    let run = bench(&sandbox, &[&RUN[..], &["--peer", "x", "ksp", "./absent"]].concat()).exits(2);
    assert!(run.stderr.starts_with("error: ./absent: "), "{}", run.stderr);
}

#[cfg(unix)]
#[test]
fn abc_gets_the_circuit_beside_a_protocol() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    sandbox.write("set/lock-2.cpdl", "prove true").write("set/lock-2.aig", "aig 0 0 0 1 0\n0\n");
    sandbox.write("set/free.aig", "aig 1 0 1 1 0\n2 2\n2\n").write("set/other.cpdl", "p");
    sandbox.write("set/index.tsv", "lock-2\tvalid\nfree.aig\tinvalid\n");
    let script = "#!/bin/sh\ncase $3 in *undc*) echo was asserted in frame 0;; *) echo Property proved;; esac";
    sandbox.write("abc", script);
    std::fs::set_permissions(sandbox.path("abc"), PermissionsExt::from_mode(0o755)).unwrap();
    bench(&sandbox, &[&RUN[..], &["--abc", "./abc", "--index", "set/index.tsv"]].concat()).exits(0);
    let expected =
        ["set free.aig abc invalid", "set lock-2.cpdl abc valid", "set other.cpdl abc unsupported"];
    assert_eq!(outcomes(&sandbox), expected);
    assert!(sandbox.read("r.tsv").contains("\t10\tvalid\n"));
}

#[test]
fn each_growing_family_has_the_answer_of_its_construction() {
    let sandbox = Sandbox::new();
    let cpdl = cpdl_tests::binary("cpdl").display().to_string();
    let run = bench(&sandbox, &["growth", "--scale", "0.02", "--cpdl", &cpdl]).exits(0);
    assert!(run.stdout.contains("| `merged-names` | 200 |"), "{}", run.stdout);
    let run = bench(&sandbox, &["growth", "own-rooms", "--cpdl", "true"]).exits(1);
    assert!(run.stdout.contains("at n = 200, not sat"), "{}", run.stdout);
    bench(&sandbox, &["growth", "no-such-family"]).exits(2);
}
