//! Turtle, beside what the crate `oxttl` makes of it.

use std::path::Path;

use super::*;

fn sorted_constraints(text: &str) -> Vec<String> {
    let mut constraints = constraints(&read(text));
    constraints.sort();
    constraints
}

#[test]
fn a_text_means_the_triples_that_another_parser_finds() {
    for triples in [
        ":A rdfs:subClassOf :B, :C ;; owl:disjointWith :D ; . # :A rdfs:subClassOf :E .",
        ":a.b rdfs:subClassOf :1:x, :\\-y\\.%41, :. :c rdfs:subClassOf <urn:\\u00e9\\U0001F600>.",
        "BASE <http://example.org/a/b/c> prefix x: <../d#> @base <e/> . x:A rdfs:subClassOf <?q>, </f> .",
        "[ owl:unionOf (:A [owl:complementOf :B] [owl:intersectionOf ()]) ] rdfs:subClassOf :C .",
        "[ a owl:AllDisjointClasses ; owl:members ( :A _:x.y ) ] . _:x.y owl:complementOf :C.",
        ":A rdfs:subClassOf [owl:onProperty :r; owl:minCardinality +2], [owl:onProperty :r; owl:hasSelf true].",
        ":p a owl:DatatypeProperty . :a :p 1. :b :p -.5, 1.e2, 'a\\t\"', \"\"\"b\n\"\"c\"\"\"@en, '''7'''^^xsd:int .",
    ] {
        let text = turtle(triples);
        let parser = oxttl::TurtleParser::new().for_slice(&text);
        let lines: Vec<_> = parser.map(|triple| format!("{} .", triple.unwrap())).collect();
        let expected = sorted_constraints(&lines.join("\n"));
        assert!(!expected.is_empty() && read(&text).dropped.is_empty(), "{triples}");
        assert_eq!(sorted_constraints(&text), expected, "{triples}");
    }
}

#[test]
fn what_another_parser_refuses_is_refused() {
    for triples in [
        ":A rdfs:subClassOf :B",
        ":A rdfs:subClassOf :B :C .",
        ":A rdfs:subClassOf :B, .",
        ":A rdfs:subClassOf :B\u{a0}.",
        ":A rdfs:subClassOf <urn:a b> .",
        ":A rdfs:subClassOf ( :B .",
        ":A rdfs:label 'a\nb' .",
        ":A rdfs:label '\\q' .",
        ":A rdfs:label 'a'@en- .",
        "'a' a :B .",
        "[] .",
        "( :A ) .",
        ":A [] :B .",
        "@prefix x <urn:x> .",
    ] {
        let text = turtle(triples);
        assert!(
            oxttl::TurtleParser::new().for_slice(&text).any(|triple| triple.is_err()),
            "{triples}"
        );
        assert_refuses(&text, "malformed Turtle");
    }
    assert_refuses(&turtle(":g { :A a :B }"), "TriG");
    assert_refuses(&turtle(":A a :B <urn:g> ."), "N-Quads");
}

#[test]
fn names_and_tags_need_only_fit_the_grammar() {
    let text = turtle("<urn:a#b#%zz> rdfs:label 'x'@nederlands-x ; rdfs:subClassOf :B .");
    assert_eq!(constraints(&read(&text)), ["global urn:a#b#%zz -> B"]);
}

#[test]
fn only_a_file_named_as_turtle_may_be_empty() {
    let read = |name| owl::read_text("# none\n", Some(Path::new(name)), &Options::default());
    let empty = read("a.ttl.gz").unwrap();
    assert_eq!((empty.problem.statements().len(), empty.warnings.len()), (0, 1));
    assert!(read("a.owl").is_err());
}
