//! The reader of BTOR2.
#![no_main]

use cpdl_formats::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cpdl_fuzz_targets::system(bytes, Format::Btor2));
