//! The reader of LTL.
#![no_main]

use cpdl_formats::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cpdl_fuzz_targets::system(bytes, Format::Ltl));
