//! The writers, and all that a loaded ontology keeps for them.

use cpdl_formats::owl::{self, OutputSyntax};

use super::{dropping, functional, turtle};

pub const PORT: &str = include_str!("whole/port.ofn");

fn try_write(text: &str, syntax: OutputSyntax) -> std::io::Result<String> {
    let loaded = owl::load_text(text, None, &dropping()).unwrap_or_else(|error| panic!("{error}"));
    let mut bytes = Vec::new();
    loaded.write(syntax, &mut bytes).map(|()| String::from_utf8(bytes).unwrap())
}

#[track_caller]
pub fn written(text: &str, syntax: OutputSyntax) -> String {
    try_write(text, syntax).unwrap()
}

/// The ontology's lines in the functional syntax, without the prefixes.
#[track_caller]
pub fn axioms(text: &str) -> Vec<String> {
    let text = written(text, OutputSyntax::Functional);
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with("Prefix"))
        .map(Into::into)
        .collect()
}

#[test]
fn every_syntax_reads_back_whole() {
    let expected = axioms(PORT);
    assert_eq!(expected.len(), 69, "{expected:#?}");
    for syntax in [OutputSyntax::Functional, OutputSyntax::RdfXml, OutputSyntax::Turtle] {
        let text = written(PORT, syntax);
        assert_eq!(axioms(&text), expected, "{text}");
        assert_eq!(written(&text, syntax), text, "writing it again changes nothing");
    }
}

#[test]
fn another_parser_takes_the_turtle() {
    let text = written(PORT, OutputSyntax::Turtle);
    let triples: Result<Vec<_>, _> =
        oxttl::TurtleParser::new().for_slice(text.as_bytes()).collect();
    assert!(triples.unwrap().len() > 200);
}

#[test]
fn the_order_of_the_input_does_not_matter_and_an_axiom_only_adds_lines() {
    let annotated = |name: &str| {
        format!("SubClassOf(Annotation(rdfs:comment \"c\") :{name} ObjectSomeValuesFrom(:r :Z))")
    };
    let [a, b, c] = ["A", "B", "C"].map(annotated);
    for syntax in [OutputSyntax::Functional, OutputSyntax::RdfXml, OutputSyntax::Turtle] {
        let write = |axioms: &[&str]| written(&functional(&axioms.join(" ")), syntax);
        let (few, more) = (write(&[&a, &c]), write(&[&c, &b, &a]));
        assert_eq!(more, write(&[&a, &b, &c]));
        let mut lines = more.lines();
        assert!(few.lines().all(|line| lines.any(|other| other == line)), "{few}\n{more}");
    }
}

#[test]
fn rdf_gets_the_declarations_that_it_needs() {
    let text = functional(
        "DataPropertyDomain(:age :A) AnnotationAssertion(:seen :A :B) Import(<http://example.org/other>)",
    );
    let read_back = axioms(&written(&text, OutputSyntax::Turtle)).join("\n");
    for part in [
        "DataPropertyDomain(:age :A)",
        "AnnotationAssertion(:seen :A :B)",
        "Import(<http://example.org/other>)",
    ] {
        assert!(read_back.contains(part), "{read_back}");
    }
}

#[test]
fn what_a_syntax_cannot_spell_is_refused() {
    let numbered = functional("ObjectPropertyAssertion(<http://example.org/7> :a :b)");
    let control = functional("AnnotationAssertion(rdfs:comment :a \"\u{1}\")");
    for (text, words) in [(numbered, "ends in no XML name"), (control, "U+0001")] {
        assert!(try_write(&text, OutputSyntax::RdfXml).unwrap_err().to_string().contains(words));
        assert_eq!(axioms(&written(&text, OutputSyntax::Turtle)).last(), axioms(&text).last());
    }
}

#[test]
fn annotations_that_annotate_each_other_end() {
    let text = turtle(
        ":o a owl:Ontology; rdfs:comment 'x'.
         _:a a owl:Annotation; owl:annotatedSource :o, _:a; owl:annotatedProperty rdfs:comment;
             owl:annotatedTarget 'x'; rdfs:comment 'x'.",
    );
    assert!(axioms(&text).iter().any(|line| line.starts_with("Annotation(")));
}

#[test]
fn depth_does_not_reach_the_stack() {
    let deep = format!("{}:B{}", "ObjectComplementOf(".repeat(30_000), ")".repeat(30_000));
    let text = functional(&format!("SubClassOf(:A {deep})"));
    for syntax in [OutputSyntax::Functional, OutputSyntax::RdfXml, OutputSyntax::Turtle] {
        assert!(written(&text, syntax).matches("omplementOf").count() >= 30_000);
    }
}
