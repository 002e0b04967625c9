//! What the fuzz targets assert.

use std::time::{Duration, Instant};

use cpdl_formats::{Format, Input, Problem, ReadOptions, Stop};
use cpdl_formats::{owl, parse, print, read_bytes, read_input_bytes};

/// Any bytes give an error that can be shown, or problems that survive printing.
pub fn formulas(bytes: &[u8], format: Format) {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    match read_bytes("input", bytes, &options) {
        Ok(entries) => entries.iter().for_each(|entry| reads_back(&entry.problem)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// Any bytes give an error that can be shown, or a system without a loop whose first property has a
/// problem. A few bytes can describe a large system, so the reading ends after some work.
pub fn system(bytes: &[u8], format: Format) {
    let (mut options, started) = (ReadOptions::default(), Instant::now());
    options.format = Some(format);
    options.stop = Stop::when(move || started.elapsed() > Duration::from_millis(200));
    match read_input_bytes("input", bytes, &options) {
        Ok(Input::System(design)) => {
            assert!(design.system.order().is_ok());
            if let Ok(entry) = design.entry(0, &options.stop) {
                assert!(entry.problem.question().is_some());
            }
        }
        Ok(_) => panic!("{format} gave no system"),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// As [`formulas`], for an ontology. It has no path, so no import leads to a file.
pub fn ontology(bytes: &[u8]) {
    let mut options = owl::Options::default();
    options.drop_unsupported = !bytes.len().is_multiple_of(4);
    match owl::read(bytes, None, &options) {
        Ok(ontology) => reads_back(&ontology.problem),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// As [`ontology`], and what is loaded has profiles and can be written in each syntax, or is refused.
pub fn whole_ontology(bytes: &[u8]) {
    use owl::OutputSyntax::{Functional, RdfXml, Turtle};
    ontology(bytes);
    let mut options = owl::Options::default();
    options.drop_unsupported = true;
    let Ok(loaded) = owl::load_text(&String::from_utf8_lossy(bytes), None, &options) else {
        return;
    };
    assert!(loaded.profiles().violations.iter().all(|violation| !violation.message.is_empty()));
    for syntax in [Functional, RdfXml, Turtle] {
        if let Err(error) = loaded.write(syntax, std::io::sink()) {
            assert_eq!(error.kind(), std::io::ErrorKind::InvalidData);
        }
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
