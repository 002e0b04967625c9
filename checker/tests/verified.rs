//! The export, and `cpdl-verified` as a command. `checker/verified/compare` runs the ignored tests.
#![cfg(all(feature = "cli", feature = "owl", unix))]

use std::fs;
use std::path::Path;
use std::process::Command;

const HEADER: &str =
    r#"{"format":"cpdl-certificate","version":1,"answer":"sat","atoms":["p"],"programs":["a"]}"#;

/// A model of one world that has `p` and sees itself.
fn model() -> String {
    let world = r#"{"world":{"id":0,"atoms":[1],"edges":[[1,0]]}}"#;
    format!("{HEADER}\n{world}\n{{\"end\":{{}}}}\n")
}

/// Runs a shell line in a folder with these files. `$check` and `$verified` are the two checkers.
fn shell(line: &str, files: &[(&str, &str)]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", line]).current_dir(&folder).env("check", env!("CARGO_BIN_EXE_cpdl-check"));
    command.env("verified", std::env::var_os("CPDL_VERIFIED").unwrap_or_default());
    command.env("fixtures", Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version1"));
    let output = command.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

fn verdict(problem: &str, certificate: &str) -> (i32, String) {
    // Both limits are set, so that the program cannot raise its own.
    let line = r#"ulimit -s 1024; "$check" --export p.cpdl > export && "$verified" export c"#;
    shell(line, &[("p.cpdl", problem), ("c", certificate)])
}

#[test]
fn the_export_is_flat_and_numbered() {
    let problem = "inclusion a;a <= b^-  global <a >= 2>{o}  prove [(p?;a)*]\"two\\ words\"";
    let (code, export) = shell(r#""$check" --export p.cpdl"#, &[("p.cpdl", problem)]);
    let expected = [
        "cpdl-export 1",
        "nominal 1 o",
        "class 2 p",
        "class 3 two\\x5c words",
        "action 1 a",
        "action 2 b",
        "formula 1 nominal 1",
        "formula 2 atleast 2 1 1",
        "formula 3 proposition 2",
        "formula 4 proposition 3",
        "program 1 action 1",
        "program 2 sequence 1 1",
        "program 3 test 3",
        "program 4 sequence 3 1",
        "program 5 star 4",
        "formula 5 box 5 4",
        "inclusion 2 -2",
        "global 2",
        "prove 5",
        "end",
    ];
    assert_eq!((code, export.lines().collect::<Vec<_>>()), (0, expected.to_vec()));
}

#[test]
fn an_export_beside_a_certificate_is_bad_usage() {
    let files = [("p.cpdl", "p"), ("c", &model())];
    assert_eq!(shell(r#""$check" --export p.cpdl c"#, &files), (2, String::new()));
    assert_eq!(shell(r#""$check" p.cpdl"#, &files), (2, String::new()));
}

#[test]
#[ignore = "needs cpdl-verified"]
fn no_depth_or_length_overflows_the_stack() {
    let (size, verified) = (300_000, (0, "verified sat\n".to_owned()));
    assert_eq!(verdict(&("<a>".repeat(size) + "p"), &model()), verified);
    assert_eq!(verdict(&format!("<({}a)*>p", "a;".repeat(size / 10)), &model()), verified);
    let wide = (0..size).map(|n| format!("q{n} | ")).collect::<String>() + "p";
    assert_eq!(verdict(&wide, &model()), verified);
    let (code, said) = verdict("p", &format!("{HEADER}\n{}", "[".repeat(size)));
    assert_eq!((code, &*said), (1, "rejected line 2: it is nested too deeply\n"));
}

#[test]
#[ignore = "needs cpdl-verified"]
fn a_damaged_export_is_not_judged() {
    let export = "cpdl-export 1\nclass 1 p\nformula 1 proposition 1\nlocal 1\nend\n";
    let run = |export: &str| shell(r#""$verified" e c"#, &[("e", export), ("c", &model())]);
    assert_eq!(run(export), (0, "verified sat\n".into()));
    for end in 0..export.len() {
        assert_eq!(run(&export[..end]), (2, String::new()), "{end}");
    }
    for (right, wrong) in [("local 1", "local 0"), ("local", "loco"), ("export 1", "export 2")] {
        assert_eq!(run(&export.replace(right, wrong)), (2, String::new()), "{wrong}");
    }
    assert_eq!(run(&export.replace("local 1", "local 2")), (2, String::new()));
}

#[test]
#[ignore = "needs cpdl-verified"]
fn files_may_be_gzipped_or_piped() {
    let run = |line: &str| {
        let line = format!(r#""$check" --export p.cpdl > e; gzip -k c e; {line}"#);
        shell(&line, &[("p.cpdl", "p"), ("c", &model())])
    };
    for line in
        [r#""$verified" e.gz c.gz"#, r#""$verified" - c < e"#, r#"cat c.gz | "$verified" e -"#]
    {
        assert_eq!(run(line), (0, "verified sat\n".into()), "{line}");
    }
    let cut = "rejected the certificate: it is damaged or cut off\n";
    assert_eq!(run(r#"head -c 60 c.gz | "$verified" e -"#), (1, cut.into()));
    for arguments in ["e missing", "missing c", "- -", "e", "e c --help", "e c c"] {
        assert_eq!(run(&format!(r#""$verified" {arguments}"#)), (2, String::new()), "{arguments}");
    }
}

#[test]
#[ignore = "needs cpdl-verified"]
fn both_checkers_say_the_same_of_the_part_that_version_1_kept() {
    for (problem, certificate) in [
        ("farm.ofn", "sat"),
        ("farm.ofn --class Fasting", "unsat"),
        ("farm.ofn", "hierarchy"),
        ("farm.ofn --entails follows.txt", "valid"),
        ("farm.ofn --entails open.txt", "invalid"),
        ("farm.ttl", "turtle"),
    ] {
        let check = format!(r#"cd "$fixtures/dropped"; "$check" --drop-unsupported {problem}"#);
        let first = shell(&format!("{check} {certificate}.jsonl --pairs"), &[]);
        let line = format!(r#"{check} --export | "$verified" - {certificate}.jsonl --pairs"#);
        assert_eq!((first.0, &first), (0, &shell(&line, &[])), "{certificate}");
    }
}

const ZOO: &str = "Prefix(:=<urn:>) Ontology(
    SubClassOf(:Cat DataMinCardinality(2 :tame xsd:boolean))
    ObjectPropertyAssertion(ObjectInverseOf(:owns) :tom _:someone)
    DLSafeRule(Body(ObjectPropertyAtom(:owns Variable(:x) :tom)) Head(ClassAtom(:Cat Variable(:x)))))";

#[test]
fn the_export_of_an_ontology_is_its_axioms() {
    let run =
        |ontology: &str| shell(r#""$check" --export o.ofn --class :Cat"#, &[("o.ofn", ontology)]).1;
    let export = run(ZOO);
    let kinds = ["cpdl-export ", "named ", "axiom ", "instance ", "formula ", "uncovered "];
    let said = export.lines().filter(|line| kinds.iter().any(|kind| line.starts_with(kind)));
    let number =
        |kind| export.lines().find_map(|line| line.strip_prefix("expression ")?.strip_suffix(kind));
    let cat = number(" Class 1").unwrap();
    let boolean =
        export.lines().find_map(|line| line.strip_prefix("range ")?.strip_suffix(" Datatype 2"));
    let tame = format!(" DataMinCardinality 2 3 {}", boolean.unwrap());
    let expected = [
        "cpdl-export 3",
        "named 3",
        &format!("axiom SubClassOf {cat} {}", number(&tame).unwrap()),
        "axiom ObjectPropertyAssertion -4 3 4",
        &format!("axiom DLSafeRule ObjectProperty 4 -1 3 -> Class {cat} -1"),
        &format!("instance {cat}"),
    ];
    assert_eq!(said.collect::<Vec<_>>(), expected, "{export}");
    assert!(export.lines().any(|line| line.starts_with("region ") && line.ends_with(" 2")));
    let foreign = run(&ZOO.replace("xsd:boolean", "xsd:duration"));
    assert!(foreign.contains("\nforeign 2\n"), "{foreign}");
    let circular =
        run(&ZOO.replace("xsd:boolean))", ":T)) DatatypeDefinition(:T DataComplementOf(:T))"));
    assert!(circular.contains("\nuncovered a definition of a datatype "), "{circular}");
}

#[test]
#[ignore = "needs cpdl-verified"]
fn hints_that_leave_out_what_the_proof_needs_get_no_verdict() {
    let header = HEADER.replace(r#""p""#, "").replace(r#""a""#, "");
    let model = format!(
        "{header}\n{{\"world\":{{\"id\":0,\"atoms\":[],\"edges\":[]}}}}\n{{\"end\":{{}}}}\n"
    );
    let ontology = "Prefix(:=<urn:>) Ontology(SubClassOf(:A DataMinCardinality(3 :p xsd:boolean)))";
    let run = |change: &str| {
        let line = format!(r#""$check" --export o.ofn | sed '{change}' | "$verified" - c"#);
        shell(&line, &[("o.ofn", ontology), ("c", &model)])
    };
    assert_eq!(run(""), (0, "verified sat\n".into()));
    for hint in ["identity", "bounded", "data", "cover", "regions"] {
        assert_eq!(run(&format!("/^hint {hint}/d")), (2, String::new()), "{hint}");
    }
    assert_eq!(run("s/^axiom SubClassOf/axiom SubClassOn/"), (2, String::new()));
}
