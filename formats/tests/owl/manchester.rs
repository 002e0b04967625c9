//! The Manchester syntax, and axioms as `explain` prints them.

use cpdl_formats::owl::{self, Ontology, Question};

use super::writing::{PORT, axioms};
use super::{NAMESPACE, assert_refuses, constraints, dropping, read};

fn manchester(frames: &str) -> String {
    format!("Prefix: : <{NAMESPACE}>\nOntology:\n{frames}")
}

fn ask(claim: &str) -> Result<Ontology, owl::Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, claim).unwrap();
    owl::load_text(PORT, None, &dropping())?
        .ask(Question::Entails(file.path()), &Default::default())
}

#[test]
fn every_construct_is_read_as_in_the_functional_syntax() {
    let text = include_str!("whole/port.omn");
    assert_eq!(axioms(text), axioms(PORT));
    assert_eq!(read(text).problem.statements().len(), read(PORT).problem.statements().len());
}

#[test]
fn a_restriction_binds_tighter_than_and_and_that_tighter_than_or() {
    let ontology =
        read(&manchester("Class: A SubClassOf: not r some B and C or D that s only not E"));
    assert_eq!(constraints(&ontology), ["global A -> ~<r>B & C | D & [s]~E"]);
}

#[test]
fn the_filler_tells_the_kind_of_an_undeclared_property() {
    let read = axioms(&manchester(
        "Class: A SubClassOf: p some (not {1}), q min 1 xsd:int, r value 2, s some B",
    ))
    .join(" ");
    for part in [
        "DataSomeValuesFrom(:p",
        "DataMinCardinality(1 :q",
        "DataHasValue(:r",
        "ObjectSomeValuesFrom(:s",
    ] {
        assert!(read.contains(part), "{read}");
    }
}

#[test]
fn faults_have_their_line_and_cause() {
    for (frames, words) in [
        ("Class: A SubClassOf: B C", "line 3: expected a comma"),
        (
            "Class: A\nSubClassOf: (B and C\nClass: D",
            "line 5: expected `and`, `or` or `)`, found `Class:`",
        ),
        ("Class: A SubclassOf: B", "found `SubclassOf:`"),
        ("Class: A Domain: B", "a section of `Class:`"),
        ("Class: A SubClassOf: r some", "expected a class, found nothing more"),
        ("Class: A SubClassOf: r min B", "a number from 0 up"),
        ("Class: x:A", "the prefix `x:`"),
        ("Class: 'a label'", "a label is none"),
        ("ObjectProperty: r Characteristics: Transitiv", "a characteristic"),
        ("DataProperty: d Individual: a Facts: d b", "a literal"),
    ] {
        assert_refuses(&manchester(frames), words);
    }
}

#[test]
fn depth_does_not_reach_the_stack() {
    let (open, close) = ("not (r some ".repeat(30_000), ")".repeat(30_000));
    let notes = format!("{}{}", "Annotations: ".repeat(30_000), "rdfs:comment 1 ".repeat(30_000));
    let text = manchester(&format!("Class: A SubClassOf: {notes} {open}B{close}"));
    assert_eq!(read(&text).problem.statements().len(), 1);
    assert_eq!(axioms(&text).concat().matches("Annotation(").count(), 30_000);
}

#[test]
fn each_axiom_is_read_back_from_the_text_that_shows_it() {
    let port = read(PORT);
    let stated = port.problem.statements().iter().filter(|statement| statement.line.is_some());
    let texts: Vec<_> =
        stated.filter_map(|one| one.text.as_deref()).filter(|text| !text.contains("[]")).collect();
    assert!(texts.len() > 35);
    for text in texts {
        let asked = ask(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let mut shown =
            asked.problem.statements().iter().filter(|statement| statement.line.is_none());
        assert!(shown.any(|statement| statement.text.as_deref() == Some(text)), "{text}");
    }
}

#[test]
fn a_question_may_use_only_the_names_of_its_ontology() {
    let error = ask("'tug boat' SubClassOf Boat\n'tug bot' SubClassOf Boat").unwrap_err();
    assert_eq!(error.line, Some(2));
    assert!(
        error
            .to_string()
            .ends_with("no class `tug bot`; did you mean <http://example.org/port#Tug>?")
    );
}
