//! The certificate reader and the checker.
#![no_main]

use cpdl_formats::certificate::Answer;
use cpdl_formats::parse;
use cpdl_fuzz::{Case, reference};

/// The reference procedure recurses, and is exponential.
const MAX_PROBLEM_BYTES: usize = 400;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| certificate(bytes));

/// The bytes are a problem and then its certificate. Whatever verifies must be true.
fn certificate(bytes: &[u8]) {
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
