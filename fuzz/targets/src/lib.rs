//! What the fuzz targets assert.

use cpdl_formats::{Format, Problem, ReadOptions, owl, parse, print, read_bytes};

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
