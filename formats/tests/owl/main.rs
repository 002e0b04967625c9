//! Tests of the OWL readers.
#![cfg(feature = "owl")]

mod imports;
mod loaded;
mod manchester;
mod mapping;
mod names;
mod obo;
mod profiles;
mod rdf;
mod syntaxes;
mod turtle;
mod writing;
mod xml;

use cpdl_formats::owl::{self, Kind, Ontology, Options};
use cpdl_formats::{Problem, print};

const NAMESPACE: &str = "http://example.org/zoo#";

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<{NAMESPACE}>) Ontology({axioms})")
}

fn turtle(triples: &str) -> String {
    format!(
        "@prefix : <{NAMESPACE}> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
         @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
         @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
         @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . {triples}"
    )
}

fn rdf_xml(nodes: &str) -> String {
    format!(
        "<rdf:RDF xml:base='{NAMESPACE}' xmlns='http://www.w3.org/2002/07/owl#' \
         xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' \
         xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#'>{nodes}</rdf:RDF>"
    )
}

fn owl_xml(axioms: &str) -> String {
    format!(
        "<Ontology xml:base='{NAMESPACE}' xmlns='http://www.w3.org/2002/07/owl#'>{axioms}</Ontology>"
    )
}

fn dropping() -> Options {
    let mut options = Options::default();
    options.drop_unsupported = true;
    options
}

#[track_caller]
fn read(text: &str) -> Ontology {
    owl::read(text.as_bytes(), None, &dropping()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn error(text: &str) -> String {
    owl::read(text.as_bytes(), None, &Options::default()).expect_err("a refusal").to_string()
}

#[track_caller]
fn assert_refuses(text: &str, words: &str) {
    let error = error(text);
    assert!(error.starts_with("line ") && error.contains(words), "{error}");
}

#[track_caller]
fn assert_warns(text: &str, words: &str) {
    let ontology = owl::read(text.as_bytes(), None, &Options::default());
    let warnings = ontology.unwrap_or_else(|error| panic!("{error}")).warnings;
    let fits =
        |warning: &cpdl_formats::Warning| warning.line.is_some() && warning.message.contains(words);
    assert!(warnings.iter().any(fits), "{warnings:?} for {text}");
}

/// The constraints as `.cpdl`, with local names.
fn constraints(ontology: &Ontology) -> Vec<String> {
    constraints_of(&ontology.problem)
}

fn constraints_of(problem: &Problem) -> Vec<String> {
    let shorten = |text: String| {
        text.replace(NAMESPACE, "").replace("http://www.w3.org/2002/07/owl#", "").replace('"', "")
    };
    let show = |constraint| print::constraint(problem.syntax(), constraint).to_string();
    problem.constraints().map(show).map(shorten).collect()
}

fn kinds(ontology: &Ontology) -> Vec<Kind> {
    ontology.dropped.iter().map(|omission| omission.kind).collect()
}
