//! Certificates of format versions 1, 2 and 3. Every later release must verify them: never rewrite these files.

mod second;

use std::path::Path;

use cpdl_checker::Verified;
use cpdl_formats::{Atom, Problem, ReadOptions, parse, read_file};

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

/// The problem `NAME.*` has the certificate `NAME.jsonl`, which the solver wrote. Beside each is its
/// answer, and what it is kept for.
const VERSION_2: [(&str, &str, &[&str]); 11] = [
    ("crowd.cpdl", "unsat", &[r#""by":{"cover""#, r#""by":{"join""#, r#""letter":"#]),
    ("parent.cpdl", "valid", &[r#""by":{"swap""#, r#""by":{"witness""#]),
    ("loop.cpdl", "valid", &[r#""by":{"equality""#, r#""by":{"edge""#]),
    ("nominal.cpdl", "valid", &[r#""by":{"rigid""#, r#""nominals""#]),
    ("hub.cpdl", "unsat", &[r#""by":{"pick""#]),
    ("ring.aag", "valid", &[r#""by":{"induction""#, r#""by":{"swap""#]),
    ("endless.cpdl", "sat", &[r#""copied":true"#]),
    ("chain.cpdl", "sat", &[r#""copied":true"#, r#"{"relation""#]),
    ("children.cpdl", "sat", &[r#""copied":true"#, r#""loops""#]),
    ("classes.cpdl", "hierarchy", &[r#"{"model""#]),
    ("individuals.cpdl", "realization", &[r#"{"subsumption""#]),
];

fn verify_version_2(file: &str, parts: &[&str]) -> (Problem, Verified) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version2").join(file);
    let problem = read_file(&path, &ReadOptions::default()).unwrap().remove(0).problem;
    let certificate = std::fs::read_to_string(path.with_extension("jsonl")).unwrap();
    for part in parts.iter().chain(&[r#""version":2"#]) {
        assert!(certificate.contains(part), "{file} lacks {part}");
    }
    let verdict = second::check(&problem, certificate.as_bytes());
    (problem, verdict.unwrap_or_else(|error| panic!("{file}: {error}")))
}

#[test]
fn version_2_certificates_verify() {
    for (file, answer, parts) in VERSION_2 {
        assert_eq!(verify_version_2(file, parts).1.answer.to_string(), answer, "{file}");
    }
}

#[test]
fn the_realization_of_version_2_gives_each_individual_its_classes() {
    let (problem, verified) = verify_version_2("individuals.cpdl", &[]);
    let name = |atom: &Atom| &problem.syntax()[*atom];
    let pairs = verified.classes.iter().flat_map(|(individual, classes)| {
        classes.iter().flatten().map(|class| format!("{} {}", name(individual), name(class)))
    });
    let expected = ["ann person", "beth doctor", "beth person", "liz doctor", "liz person"];
    assert_eq!(pairs.collect::<Vec<_>>(), expected);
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
        ("reserved.ttl reserved.jsonl", "hierarchy", "assertions about individuals: 1"),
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

/// The release that wrote these had no compact translation, and knew nothing of dates.
#[cfg(feature = "owl")]
#[test]
fn certificates_of_ontologies_verify_if_those_were_read_rightly() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version2/ontologies");
    let check = |name: &str, answer: &str| {
        let file = folder.join(format!("{name}.ofn"));
        let mut options = ReadOptions::default();
        options.owl.for_export = true;
        let problem = read_file(&file, &options).unwrap().remove(0).problem;
        let certificate = std::fs::read(folder.join(format!("{name}.{answer}.jsonl"))).unwrap();
        second::check(&problem, &certificate).map(|verified| (problem, verified))
    };
    for (name, answer) in [("large", "sat"), ("dates", "realization"), ("dates", "hierarchy")] {
        assert_eq!(check(name, answer).unwrap().1.answer.to_string(), answer);
    }
    assert!(check("misread", "sat").is_err());
    let (problem, verified) = check("large", "realization").unwrap();
    let syntax = problem.syntax();
    assert!(syntax.find_atom("_compact").is_some());
    for (individual, class) in [("urn:x:a8", "urn:x:A"), ("urn:x:z", "urn:x:B")] {
        let classes = Some(vec![syntax.find_atom(class).unwrap()]);
        assert!(verified.classes.contains(&(syntax.find_nominal(individual).unwrap(), classes)));
    }
}

/// The model `NAME.smv` has the certificate `NAME.jsonl.gz`, which holds a strategy.
#[test]
fn version_3_certificates_verify() {
    for (name, answer) in
        [("recover", "valid"), ("trap", "invalid"), ("fair", "valid"), ("deadlock", "invalid")]
    {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/version3/{name}.smv"));
        let mut options = ReadOptions::default();
        options.deadlock = name == "deadlock";
        let problem = read_file(&path, &options).unwrap().remove(0).problem;
        let certificate = cpdl_formats::open(&path.with_extension("jsonl.gz")).unwrap();
        let certificate = std::io::read_to_string(certificate).unwrap();
        assert!(certificate.contains(r#""version":3"#) && certificate.contains(r#""strategy""#));
        let verdict = second::check(&problem, certificate.as_bytes());
        assert_eq!(verdict.unwrap().answer.to_string(), answer, "{name}");
    }
}
