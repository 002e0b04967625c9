//! Certificates of format version 1. Every later release must verify them: never rewrite these files.

use std::path::Path;

use cpdl_formats::{open, parse};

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
        let certificate = open(&folder.join(format!("{fixture}.jsonl"))).unwrap();
        let verdict = cpdl_checker::check(&parse(&problem).unwrap(), certificate);
        let verdict = verdict.map_or_else(|error| error.to_string(), |v| v.answer.to_string());
        assert_eq!(verdict, answer, "{fixture}");
    }
}
