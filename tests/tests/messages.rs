//! Snapshots of what the binaries say about bad input and bad usage.

use std::fmt::Write;

use cpdl_tests::Sandbox;

/// Solves each text as a file of this name, and collects the errors.
fn errors(name: &str, texts: &[&str]) -> String {
    let (sandbox, mut all) = (Sandbox::new(), String::new());
    for text in texts {
        let run = sandbox.write(name, text).cpdl(&["solve", name]).exits(2);
        assert_eq!(run.stdout, "");
        assert_eq!(sandbox.check(&[name, "certificate"]).exits(2).stderr, run.stderr);
        writeln!(all, "{}", run.stderr).unwrap();
    }
    all
}

#[test]
fn formulas() {
    let long = format!("local {}& q{}", "p & ".repeat(500), " & p".repeat(500));
    insta::assert_snapshot!(errors(
        "bad.cpdl",
        &[
            "# only a comment\n",
            "local p &\n",
            "local p &\nglobal q",
            "local p & frame",
            "global (p | q\nlocal r",
            "local p)",
            "local [a>p",
            "local <a|b>p",
            "local <(p & q)>r",
            "local [*a]p",
            "local <a->p",
            "local\t日本 @ q",
            "local □p",
            "local \"open\nlocal q",
            "local p \u{1b}[2J",
            &long,
        ]
    ));
}

#[test]
fn statements() {
    insta::assert_snapshot!(errors(
        "bad.cpdl",
        &[
            "gloabl p",
            "local p\r\nProve q",
            "p & q\nglobal r",
            "frame k: reflexive transitiv",
            "frame k: S4",
            "frame k reflexive",
            "prove p\nprove q",
            "inclusion p?;a <= b",
            "inclusion a <= b;c",
            "inclusion a = b",
            "automaton A { strat 0; accept 1 }",
            "automaton A { start 0 accept 1 }",
            "automaton A { start 0; 0 a 1 }",
            "automaton A { start 0; accept 0 }\ninclusion a <= A",
            "automaton A { start 0; accept 0 }\nautomaton A { start 0; accept 0 }",
        ]
    ));
}

#[test]
fn other_formats() {
    insta::assert_snapshot!(
        errors("bad.intohylo", &["begin p q end", "begin p end q", "title\nbegin\n1: p\nend"])
            + &errors("bad.pdl", &["[a*]p"])
            + &errors(
                "bad.lwb",
                &["1: p", "t\nbegin\n1: p\n2: box", "t\nbegin\n1: p v\n2: q\nend"]
            )
            + &errors("bad.ofn", &["Prefix(:=<x:>)\nOntology(\n  SubClasOf(:A :B)\n)"])
    );
}

#[test]
fn usage() {
    let (sandbox, mut all) = (Sandbox::new(), String::new());
    sandbox.write("two.txt", "title\nbegin\n1: p\n2: q\nend").write("p.cpdl", "p");
    for line in [
        "solve missing.cpdl",
        "solve p.cpdl --logic S3",
        "solve p.cpdl --format intohilo",
        "solve p.cpdl --timeout -1",
        "solve p.cpdl --index 2",
        "solve two.txt --index 9",
        "solve p.cpdl --class A",
        "solve p.cpdl --draw model.png",
        "solve p.cpdl --certificate missing/proof.jsonl",
        "solve - -",
        "convert two.txt",
    ] {
        let run = sandbox.cpdl(&line.split(' ').collect::<Vec<_>>()).exits(2);
        writeln!(all, "$ cpdl {line}\n{}{}", run.stdout, run.stderr).unwrap();
    }
    insta::assert_snapshot!(all);
}
