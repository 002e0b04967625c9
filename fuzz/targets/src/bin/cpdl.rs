//! The reader of the native language.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cpdl_fuzz_targets::formulas(bytes, cpdl_formats::Format::Cpdl));
