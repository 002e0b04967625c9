//! The reader of the native language.
#![no_main]

use cpdl_formats::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cpdl_fuzz_targets::formulas(bytes, Format::Cpdl));
