//! Large input, time and memory limits, signals, and outputs that fail.

use std::io::Write;

use cpdl_tests::counter::endless;
use cpdl_tests::{Run, Sandbox};

fn file_names(sandbox: &Sandbox) -> Vec<String> {
    let items = std::fs::read_dir(sandbox.path("")).unwrap();
    let mut names: Vec<_> =
        items.map(|item| item.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn deep_and_wide_problems_are_ordinary() {
    let n = 100_000;
    let conjuncts: String = (0..2 * n).map(|i| format!("p{i} & ")).collect();
    let chain = (0..41).map(|i| format!("p{i}")).collect::<Vec<_>>().join(" <-> ");
    let sandbox = Sandbox::new();
    for (problem, answer) in [
        (format!("{}p{}", "~(".repeat(n), ")".repeat(n)), "sat"),
        (format!("{}p", "<a>".repeat(n)), "sat"),
        (format!("{}p & {}~p", "<a>".repeat(n), "[a]".repeat(n)), "unsat"),
        (format!("{conjuncts}~p7"), "unsat"),
        (chain, "sat"),
    ] {
        let run = sandbox.write("p.cpdl", problem).cpdl(&["solve", "p.cpdl", "--certificate", "c"]);
        assert_eq!(run.exits(0).first_line(), answer);
        sandbox.check(&["p.cpdl", "c"]).exits(0);
        sandbox.cpdl(&["convert", "p.cpdl"]).exits(0);
    }
}

#[test]
fn a_limit_ends_in_unknown_with_its_reason_and_leaves_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write("p.cpdl", endless());
    for (flag, value, reason) in
        [("--timeout", "0.2", "time limit"), ("--memory", "20", "memory limit")]
    {
        let run = sandbox.cpdl(&["solve", "p.cpdl", flag, value, "--certificate", "c"]).exits(3);
        assert_eq!(run.stdout, "unknown\n");
        assert!(run.stderr.contains(reason), "{}", run.stderr);
        assert_eq!(file_names(&sandbox), ["p.cpdl"]);
    }
}

#[test]
fn in_a_batch_each_problem_has_its_own_limits() {
    let sandbox = Sandbox::new();
    sandbox.write("hard.cpdl", endless()).write("easy.cpdl", "p");
    let run =
        sandbox.cpdl(&["solve", "hard.cpdl", "easy.cpdl", "--memory", "24", "--json"]).exits(3);
    let reports = run.json_lines();
    assert_eq!(reports[0]["reason"], "the memory limit was reached");
    assert_eq!([&reports[0]["answer"], &reports[1]["answer"]], ["unknown", "sat"]);
}

#[test]
fn the_time_limit_holds_while_input_is_awaited() {
    let sandbox = Sandbox::new();
    for command in ["solve", "explain", "classify", "realize"] {
        let mut child =
            sandbox.command("cpdl", &[command, "-", "--timeout", "0.1"]).spawn().unwrap();
        let _never_closed = child.stdin.take();
        assert_eq!(Run::from(child.wait_with_output().unwrap()).exits(3).stdout, "unknown\n");
    }
}

#[test]
fn a_small_file_cannot_unpack_past_the_limit() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    member.write_all(&vec![b' '; 1 << 20]).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("p.cpdl.gz", member.finish().unwrap().repeat(1_000));
    let run = sandbox.cpdl(&["solve", "p.cpdl.gz", "--max-input", "256"]);
    assert!(run.exits(2).stderr.contains("256 MiB"));
    assert_eq!(
        sandbox.cpdl(&["solve", "p.cpdl.gz", "--memory", "32"]).exits(3).stdout,
        "unknown\n"
    );
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let sandbox = Sandbox::new();
    for args in [&["solve", "-", "--model"][..], &["convert", "-"], &["explain", "-"]] {
        let mut child = sandbox.command("cpdl", args).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(b"<a>p").unwrap();
        assert_eq!(Run::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_in_unknown() {
    let sandbox = Sandbox::new();
    sandbox.write("easy.cpdl", "p");
    for (args, expected) in [
        (&["solve", "-"][..], "unknown\n"),
        (&["solve", "-", "easy.cpdl"], "<stdin>\tunknown\neasy.cpdl\tunknown\n"),
    ] {
        let mut child = sandbox.command("cpdl", args).spawn().unwrap();
        // More than a pipe holds: once it is written, the process reads, and so listens for signals.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(&vec![b' '; 2 << 20]).unwrap();
        let signal = format!("kill -INT {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        let run = Run::from(child.wait_with_output().unwrap()).exits(3);
        assert_eq!(run.stdout, expected);
        assert!(run.stderr.contains("interrupted"));
    }
}

/// A problem with a certificate, for which both commands need over 60 MiB.
#[cfg(target_os = "linux")]
fn hungry() -> Sandbox {
    let sandbox = Sandbox::new();
    let conjuncts: String = (0..400_000).map(|i| format!("p{i} & ")).collect();
    sandbox.write("p.cpdl", format!("{conjuncts}~p7")).write("easy.cpdl", "p");
    sandbox.cpdl(&["solve", "p.cpdl", "--no-check", "--certificate", "c"]).exits(0);
    sandbox
}

/// Each command ends with exit 3 and this reason when `run` caps it, and small work is still done.
#[cfg(target_os = "linux")]
fn ends_in_good_order(sandbox: &Sandbox, reason: &str, run: impl Fn(&str, &[&str]) -> Run) {
    let before = file_names(sandbox);
    let refused = |command, args: &[&str]| {
        let run = run(command, args).exits(3);
        assert!(run.stderr.contains(reason), "{args:?}: {}", run.stderr);
        run
    };
    assert_eq!(refused("cpdl", &["solve", "p.cpdl", "--certificate", "d"]).stdout, "unknown\n");
    let report = &refused("cpdl", &["explain", "p.cpdl", "--json"]).json_lines()[0];
    assert_eq!([&report["name"], &report["answer"]], ["p.cpdl", "unknown"]);
    let batch = refused("cpdl", &["solve", "p.cpdl", "easy.cpdl"]);
    assert_eq!(batch.stdout, "p.cpdl\tunknown\neasy.cpdl\tsat\n");
    assert_eq!(refused("cpdl-check", &["p.cpdl", "c"]).stdout, "");
    assert_eq!(file_names(sandbox), before);

    run("cpdl", &["solve", "easy.cpdl", "--expect", "unsat", "--certificate", "d"]).exits(1);
    assert_eq!(run("cpdl-check", &["easy.cpdl", "d"]).exits(0).stdout, "verified sat\n");
    run("cpdl-check", &["easy.cpdl", "easy.cpdl"]).exits(1);
}

#[cfg(target_os = "linux")]
fn under_ulimit(sandbox: &Sandbox, limit: &str, name: &str) -> std::process::Command {
    let mut command = std::process::Command::new("sh");
    command.args(["-c", &format!("ulimit {limit}; exec \"$0\" \"$@\"")]);
    command.arg(cpdl_tests::binary(name)).current_dir(sandbox.path(""));
    command
}

#[cfg(target_os = "linux")]
#[test]
fn a_refused_allocation_ends_with_exit_3() {
    let sandbox = hungry();
    for (flag, mebibytes) in [("-v", 100), ("-d", 30)] {
        let reason = format!("memory limit was reached: `ulimit {flag}` allows {mebibytes} MiB");
        ends_in_good_order(&sandbox, &reason, |name, args| {
            let mut command = under_ulimit(&sandbox, &format!("{flag} {}", mebibytes << 10), name);
            command.args(args).output().unwrap().into()
        });
    }
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_ulimit_an_interrupt_reaches_the_work() {
    use std::process::Stdio;
    let sandbox = Sandbox::new();
    let mut command = under_ulimit(&sandbox, "-v 1000000", "cpdl");
    command.args(["solve", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&vec![b' '; 2 << 20]).unwrap();
    let signal = format!("kill -TERM {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    assert_eq!(Run::from(child.wait_with_output().unwrap()).exits(3).stdout, "unknown\n");
}

#[cfg(target_os = "linux")]
#[test]
fn the_limit_of_a_control_group_ends_with_exit_3() {
    let sandbox = hungry();
    for (root, file) in [("v1", "memory/memory.limit_in_bytes"), ("v2", "memory.max")] {
        sandbox.write(&format!("{root}/{file}"), format!("{}\n", 40 << 20));
        ends_in_good_order(&sandbox, "the control group allows 40 MiB", |name, args| {
            sandbox.command(name, args).env("CPDL_CGROUP_ROOT", root).output().unwrap().into()
        });
    }
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_earlier_certificate_alone() {
    let sandbox = Sandbox::new();
    sandbox
        .write("p.cpdl", format!("{}p & {}~p", "<a>".repeat(99), "[a]".repeat(99)))
        .write("c", "earlier");
    let output = std::process::Command::new("sh")
        .args(["-c", "ulimit -f 1; exec \"$0\" solve p.cpdl --certificate c"])
        .arg(cpdl_tests::binary("cpdl"))
        .current_dir(sandbox.path(""))
        .output();
    let run = Run::from(output.unwrap()).exits(2);
    assert!(run.stdout.is_empty() && run.stderr.contains("cannot write c"), "{run:?}");
    assert_eq!((sandbox.read("c"), file_names(&sandbox).len()), ("earlier".to_owned(), 2));
}
