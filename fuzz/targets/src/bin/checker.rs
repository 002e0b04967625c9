//! The certificate reader and the checker.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cpdl_fuzz_targets::certificate(bytes));
