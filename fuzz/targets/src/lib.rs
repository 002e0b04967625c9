//! What the fuzz targets assert.

use cpdl_formats::certificate::Answer;
use cpdl_formats::{Format, Problem, ReadOptions, owl, parse, print, read_bytes};
use cpdl_fuzz::{Case, reference};

/// The reference procedure recurses, and is exponential.
const MAX_PROBLEM_BYTES: usize = 400;

/// Any bytes give an error that can be shown, or problems that survive printing.
pub fn formulas(bytes: &[u8], format: Format) {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    match read_bytes("input", bytes, &options) {
        Ok(entries) => entries.iter().for_each(|entry| reads_back(&entry.problem)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// The same for an ontology. It has no path, so no import leads to a file.
pub fn ontology(bytes: &[u8]) {
    let mut options = owl::Options::default();
    options.drop_unsupported = !bytes.len().is_multiple_of(4);
    match owl::read(bytes, None, &options) {
        Ok(ontology) => reads_back(&ontology.problem),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

fn reads_back(problem: &Problem) {
    let reprint = |text: &str| match parse(text) {
        Ok(problem) => print::problem(&problem).to_string(),
        Err(error) => panic!("{error}\nin the printed problem\n{text}"),
    };
    // The first printing may show where statements came from, in comments that are not read back.
    let text = reprint(&print::problem(problem).to_string());
    assert_eq!(reprint(&text), text);
}

/// The bytes are a problem and then its certificate. Whatever verifies must be true.
pub fn certificate(bytes: &[u8]) {
    let Some(end) = bytes.windows(3).position(|three| three == b"\n{\"") else { return };
    let Ok(Ok(problem)) = std::str::from_utf8(&bytes[..end]).map(parse) else { return };
    let model = match cpdl_checker::check(&problem, &bytes[end + 1..]).map(|claim| claim.answer) {
        Ok(Answer::Sat | Answer::Invalid) => true,
        Ok(Answer::Unsat | Answer::Valid) => false,
        _ => return,
    };
    if end <= MAX_PROBLEM_BYTES {
        let expected = reference::has_model(&Case::from(&problem));
        assert_ne!(expected, Some(!model), "a false claim was verified");
    }
}
