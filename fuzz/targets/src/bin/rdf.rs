//! The OWL reader, from seeds in RDF/XML.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cpdl_fuzz_targets::ontology(bytes));
