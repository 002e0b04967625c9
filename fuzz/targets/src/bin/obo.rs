//! The OWL reader and the writers, from seeds in OBO.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cpdl_fuzz_targets::whole_ontology(bytes));
