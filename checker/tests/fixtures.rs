//! Certificates of format version 1. Every later release must verify them: never rewrite these files.

mod second;

use std::path::Path;

use cpdl_formats::parse;

/// A certificate `NAME.*.jsonl` belongs to the problem `NAME.cpdl`.
const FIXTURES: [(&str, &str); 17] = [
    ("converse.learning", "unsat"),
    ("converse.tableau", "unsat"),
    ("countermodel.learning", "invalid"),
    ("countermodel.tableau", "invalid"),
    ("euclidean.learning", "valid"),
    ("euclidean.tableau", "valid"),
    ("eventualities.learning", "sat"),
    ("eventualities.tableau", "sat"),
    ("inclusion.learning", "valid"),
    ("inclusion.tableau", "valid"),
    ("induction.learning", "unsat"),
    ("induction.tableau", "unsat"),
    ("modal.learning", "valid"),
    ("modal.tableau", "valid"),
    ("generated.written", "sat"),
    ("classes.learning", "hierarchy"),
    ("programs.learning", "valid"),
];

#[test]
fn version_1_certificates_verify() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version1");
    for (fixture, answer) in FIXTURES {
        let problem = std::fs::read_to_string(folder.join(fixture).with_extension("cpdl")).unwrap();
        let certificate = std::fs::read(folder.join(format!("{fixture}.jsonl"))).unwrap();
        let verdict = second::check(&parse(&problem).unwrap(), &certificate);
        let verdict = verdict.map_or_else(|error| error.to_string(), |v| v.answer.to_string());
        assert_eq!(verdict, answer, "{fixture}");
    }
}

/// Made with `--drop-unsupported`. Both ontologies are inconsistent when they are read whole.
#[cfg(all(feature = "cli", feature = "owl"))]
#[test]
fn version_1_certificates_verify_against_what_version_1_kept() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version1/dropped");
    let check = |arguments: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_cpdl-check"));
        let output = command.args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        (output.status.success(), String::from_utf8(output.stdout).unwrap())
    };
    for (arguments, answer, left_out) in [
        ("farm.ofn sat.jsonl", "sat", "line 10: daisy Type Fasting"),
        ("farm.ofn unsat.jsonl --class Fasting", "unsat", "keys: 1"),
        ("farm.ofn hierarchy.jsonl", "hierarchy", "rules: 1"),
        ("farm.ofn valid.jsonl --entails follows.txt", "valid", "nominals: 1"),
        ("farm.ofn invalid.jsonl --entails open.txt", "invalid", "line 12: Calf SubClassOf Cow"),
        ("farm.ttl turtle.jsonl", "hierarchy", "data properties and datatypes: 3"),
    ] {
        let (is_verified, said) = check(&format!("{arguments} --drop-unsupported"));
        assert!(is_verified && said.starts_with(&format!("verified {answer}\n")), "{said}");
        assert!(said.contains("version 1, which leaves out") && said.contains(left_out), "{said}");
    }
    for claims_a_model in ["sat.jsonl", "hierarchy.jsonl", "invalid.jsonl --entails open.txt"] {
        let (is_verified, said) = check(&format!("farm.ofn {claims_a_model}"));
        assert!(!is_verified && said.starts_with("rejected"), "{said}");
    }
}
