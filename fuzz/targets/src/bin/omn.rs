//! The OWL reader and the writers, from seeds in the Manchester syntax.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cpdl_fuzz_targets::whole_ontology(bytes));
