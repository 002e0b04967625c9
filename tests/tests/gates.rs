//! What a script can rely on: the checker's verdicts, and the input that is refused or doubted.

use cpdl_tests::Sandbox;

#[test]
fn the_checker_rejects_an_answer_that_was_not_expected() {
    let sandbox = Sandbox::new();
    sandbox.write("p.cpdl", "prove p").cpdl(&["solve", "p.cpdl", "--certificate", "c"]).exits(0);
    sandbox.check(&["p.cpdl", "c", "--expect", "invalid"]).exits(0);
    let run = sandbox.check(&["p.cpdl", "c", "--expect", "valid"]).exits(1);
    assert!(run.stdout.starts_with("rejected the answer: expected valid"));
    let json = |args: &[&str], code| sandbox.check(args).exits(code).json_lines().remove(0);
    let verdict = json(&["p.cpdl", "c", "--json"], 0);
    assert!(verdict["verified"] == true && verdict["answer"] == "invalid");
    let verdict = json(&["p.cpdl", "c", "--json", "--expect", "sat"], 1);
    assert!(verdict["verified"] == false && verdict["step"] == "the answer");
    assert!(json(&["p.cpdl", "absent", "--json"], 2)["error"].is_string());
}

#[test]
fn a_rejection_names_the_statement_that_is_gone() {
    let sandbox = Sandbox::new();
    let statements = ["global ready -> [go]done", "local ready", "inclusion run <= go"];
    let problem = |without: &str| {
        let kept = Vec::from_iter(statements.into_iter().filter(|one| *one != without));
        format!("{} prove [run]done", kept.join(" "))
    };
    sandbox.cpdl(&["solve", "-e", &problem(""), "--certificate", "c"]).exits(0);
    for (gone, named) in statements.into_iter().zip([statements[0], statements[1], "for `go`"]) {
        let run = sandbox.write("p.cpdl", problem(gone)).check(&["p.cpdl", "c"]).exits(1);
        assert!(run.stdout.contains(named), "{}", run.stdout);
    }
}

#[test]
fn a_logic_is_not_imposed_on_a_circuit_or_an_ontology() {
    let sandbox = Sandbox::new();
    sandbox.write("toggle.aag", "aag 1 0 1 0 0 1\n2 3\n2\n").write("o.ofn", "Ontology()");
    for file in ["toggle.aag", "o.ofn"] {
        assert!(
            sandbox.cpdl(&["solve", file, "--logic", "KT"]).exits(2).stderr.contains("--logic")
        );
        sandbox.check(&["--export", file, "--logic", "S4"]).exits(2);
        sandbox.cpdl(&["solve", file, "--logic", "K"]).exits(0);
    }
}

#[test]
fn another_languages_constant_gets_a_warning() {
    let warning = |text| Sandbox::new().cpdl(&["solve", "-e", text]).exits(0).stderr;
    assert!(warning("local p & 0").contains("write `false`"));
    assert!(warning("prove [a;1?]p").contains("write `true`"));
    assert!(warning("<a>tt").contains("write `true`"));
    for text in ["p & \"0\"", "(1 | ~2) & 3", "[1]p & <a >= 1>q"] {
        assert_eq!(warning(text), "");
    }
}

#[test]
fn temporal_operators_and_other_languages_are_refused_by_name() {
    let sandbox = Sandbox::new();
    for text in ["local G (p -> F q)", "prove (p U q)", "AG EF p", "[]<>p", "prove A[p U q]"] {
        assert!(sandbox.cpdl(&["solve", "-e", text]).exits(2).stderr.contains("LTL"), "{text}");
    }
    for (file, text, name) in [
        ("m.pml", "bool f; init { f = true }", "Promela"),
        ("m", "bool f;\nactive proctype p() { f = true }", "Promela"),
        ("n", "------- MODULE Clock -------\nVARIABLE hr\n=====", "TLA+"),
        ("m.sv", "module top; endmodule", "cpdl verilog m.sv"),
    ] {
        assert!(sandbox.write(file, text).cpdl(&["solve", file]).exits(2).stderr.contains(name));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_that_was_ignored_stays_ignored() {
    let sandbox = Sandbox::new();
    // Opening the pipe returns once cpdl reads, by when it has set its handlers.
    let script = r#"trap '' INT; mkfifo pipe; "$0" solve pipe &
                    exec 3>pipe; kill -INT $!; sleep 0.2; echo p >&3; exec 3>&-; wait $!"#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script]).arg(cpdl_tests::binary("cpdl")).current_dir(sandbox.path(""));
    assert_eq!(cpdl_tests::Run::from(shell.output().unwrap()).exits(0).stdout, "sat\n");
}
