//! `cpdl solve`, `cpdl convert` and `cpdl-check` on one problem: words, files and exit codes.

use cpdl_tests::Sandbox;

const VALID: &str = "frame k: transitive\nprove [k]p -> [k][k]p\n";
const LWB: &str = "title\nbegin\n1: (box p) -> p\n2: p v ~p\nend\n";

#[test]
fn each_answer_is_one_word_that_the_checker_confirms() {
    let sandbox = Sandbox::new();
    for (problem, answer) in [
        ("<a>p", "sat"),
        ("[a*]p & <a;a>~p", "unsat"),
        (VALID, "valid"),
        ("prove [a]p -> p", "invalid"),
    ] {
        sandbox.write("p.cpdl", problem);
        for certificate in ["c.jsonl", "c.jsonl.gz"] {
            let run = sandbox.cpdl(&["solve", "p.cpdl", "--certificate", certificate]).exits(0);
            assert_eq!((run.stdout, run.stderr), (format!("{answer}\n"), String::new()));
            let check = sandbox.check(&["p.cpdl", certificate]).exits(0);
            assert_eq!(check.stdout, format!("verified {answer}\n"));
        }
    }
    assert!(std::fs::read(sandbox.path("c.jsonl.gz")).unwrap().starts_with(&[0x1f, 0x8b]));
}

#[test]
fn problems_come_from_standard_input_and_the_command_line() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("cpdl", &["solve", "-"], VALID.as_bytes()).exits(0).stdout, "valid\n");
    sandbox.cpdl(&["solve", "-e", VALID, "--certificate", "c"]).exits(0);
    assert_eq!(sandbox.run("cpdl-check", &["-", "c"], VALID.as_bytes()).stdout, "verified valid\n");
}

#[test]
fn logic_and_index_mean_the_same_to_both_binaries() {
    let sandbox = Sandbox::new();
    sandbox.write("f.txt", LWB);
    assert_eq!(sandbox.cpdl(&["solve", "f.txt", "--index", "1"]).stdout, "invalid\n");
    let run =
        sandbox.cpdl(&["solve", "f.txt", "--index", "1", "--logic", "KT", "--certificate", "c"]);
    assert_eq!(run.stdout, "valid\n");
    sandbox.check(&["f.txt", "c", "--index", "1", "--logic", "KT"]).exits(0);
    assert!(
        sandbox.check(&["f.txt", "c", "--index", "1"]).exits(1).stdout.starts_with("rejected ")
    );
    sandbox.check(&["f.txt", "c"]).exits(2);
    let converted = sandbox.cpdl(&["convert", "f.txt", "--index", "1", "--logic", "KT"]).exits(0);
    assert_eq!(converted.stdout, "prove [r1]p -> p\nframe r1: reflexive\n");
    let audit = sandbox.check(&["f.txt", "c", "--index", "1", "--logic", "KT", "--print"]).exits(0);
    assert_eq!(audit.stdout, format!("verified valid\n{}", converted.stdout));
}

#[test]
fn expect_decides_the_exit_code() {
    let sandbox = Sandbox::new();
    sandbox.cpdl(&["solve", "-e", "p", "--expect", "sat"]).exits(0);
    assert_eq!(sandbox.cpdl(&["solve", "-e", "p", "--expect", "unsat"]).exits(1).stdout, "sat\n");
    sandbox.cpdl(&["solve", "-e", "p", "--expect", "sat", "--timeout", "0"]).exits(3);
}

#[test]
fn json_has_the_answer_times_and_sizes() {
    let sandbox = Sandbox::new();
    let report = &sandbox.cpdl(&["solve", "-e", "~p & <a>p", "--json", "--model"]).json_lines()[0];
    assert_eq!((&report["answer"], &report["checked"]), (&"sat".into(), &true.into()));
    assert_eq!(report["sizes"]["worlds"], 2);
    assert!(report["times"]["total"].as_f64() >= report["times"]["solve"].as_f64());
    assert_eq!(report["model"]["worlds"][1]["atoms"][0], "p");
    let unchecked = &sandbox.cpdl(&["solve", "-e", "p", "--json", "--no-check"]).json_lines()[0];
    assert_eq!(unchecked["checked"], false);
    let bad = &sandbox.cpdl(&["solve", "-e", "p &", "--json"]).exits(2).json_lines()[0];
    assert!(bad["answer"].is_null() && bad["error"].is_string());
}

#[test]
fn stats_go_to_standard_error() {
    let run = Sandbox::new().cpdl(&["solve", "-e", "p", "--stats"]).exits(0);
    assert_eq!(run.stdout, "sat\n");
    assert!(run.stderr.contains("certificate  worlds 1, edges 0, lemmas 0, checked"));
}

#[test]
fn a_cut_off_certificate_is_rejected_and_a_missing_one_is_bad_input() {
    let sandbox = Sandbox::new();
    sandbox.write("p.cpdl", VALID);
    for name in ["c", "c.gz"] {
        sandbox.cpdl(&["solve", "p.cpdl", "--certificate", name]).exits(0);
        let whole = std::fs::read(sandbox.path(name)).unwrap();
        for length in [0, 1, whole.len() / 2, whole.len() - 3] {
            sandbox.write("cut", &whole[..length]);
            assert!(sandbox.check(&["p.cpdl", "cut"]).exits(1).stdout.starts_with("rejected "));
        }
    }
    assert_eq!(sandbox.check(&["p.cpdl", "missing"]).exits(2).stdout, "");
}

#[test]
fn an_output_never_replaces_the_problem() {
    let sandbox = Sandbox::new();
    sandbox.write("p.cpdl", VALID).cpdl(&["solve", "p.cpdl", "--certificate", "./p.cpdl"]).exits(2);
    assert_eq!(sandbox.read("p.cpdl"), VALID);
}

#[test]
fn colour_is_off_in_a_pipe_and_under_no_color() {
    let sandbox = Sandbox::new();
    let with = |variables: &[(&str, &str)]| {
        let mut command = sandbox.command("cpdl", &["solve", "-e", "p"]);
        command.env_remove("NO_COLOR").envs(variables.iter().copied()).output().unwrap().stdout
    };
    assert_eq!(with(&[]), b"sat\n");
    assert!(with(&[("CLICOLOR_FORCE", "1")]).starts_with(b"\x1b["));
    assert_eq!(with(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]), b"sat\n");
}

#[test]
fn help_version_completions_and_manual_are_there() {
    let sandbox = Sandbox::new();
    let version = env!("CARGO_PKG_VERSION");
    assert_eq!(sandbox.cpdl(&["--version"]).stdout, format!("cpdl {version}\n"));
    assert_eq!(sandbox.check(&["--version"]).stdout, format!("cpdl-check {version}\n"));
    for command in ["solve", "explain", "convert", "classify", "entails"] {
        assert!(sandbox.cpdl(&[command, "--help"]).exits(0).stdout.contains("Example"));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.cpdl(&["completions", shell]).exits(0).stdout.contains("drop-unsupported"));
    }
    assert!(sandbox.cpdl(&["man"]).exits(0).stdout.contains(".TH cpdl 1"));
    sandbox.cpdl(&["man", "man1"]).exits(0);
    assert!(sandbox.read("man1/cpdl-solve.1").contains("timeout"));
}

#[cfg(unix)]
#[test]
fn a_descriptor_or_a_link_is_written_through_and_not_replaced() {
    let sandbox = Sandbox::new();
    sandbox.write("log", "earlier\n").write("real", "");
    let log = std::fs::File::options().append(true).open(sandbox.path("log")).unwrap();
    let mut command =
        sandbox.command("cpdl", &["solve", "-e", "p", "--certificate", "/dev/stderr"]);
    assert!(command.stderr(log).output().unwrap().status.success());
    assert!(sandbox.read("log").starts_with("earlier\n{\"format\""));
    sandbox.cpdl(&["solve", "-e", "p", "--certificate", "/dev/stdout"]).exits(2);
    std::os::unix::fs::symlink("real", sandbox.path("link")).unwrap();
    sandbox.cpdl(&["solve", "-e", "p", "--certificate", "link"]).exits(0);
    assert!(sandbox.path("link").is_symlink() && sandbox.read("real").starts_with("{\"format\""));
}
