//! What may be a name, what a name may be used as, and how it is found and written again.

use super::*;

#[test]
fn punctuation_is_no_part_of_a_prefixed_name() {
    for (operands, words) in [
        (":A, :B", "a comma"),
        (":A; :B", "`;`"),
        (":A\u{a0}:B :C", "no-break space"),
        (":A\u{200b} :B", "U+200B"),
        (":A:B :C", "two colons"),
        (":A. :B :A", "may not end in `.`"),
        ("<urn:a > :B", "with a space"),
    ] {
        assert_refuses(&functional(&format!("EquivalentClasses({operands})")), words);
    }
    assert_refuses(&format!("Prefix(:=<urn:x>) {}", functional("")), "declared twice");
}

#[test]
fn a_doubtful_name_is_read_with_a_warning() {
    for (axiom, words) in [
        ("SubClassOf(:A/B :C)", "one name"),
        ("Declaration(Class(owl:Idle))", "has no <"),
        ("AnnotationAssertion(rdfs:lable :A \"a\")", "rdf-schema#label>?"),
        ("SubClassOf(<A> :C)", "is relative"),
        ("SubClassOf(:A <owl:Nothing>)", "not as a name with the prefix"),
        ("SubClassOf(:A <urn:a\u{a0}b>)", "no-break space"),
        ("SubClassOf(:é :e\u{301})", "NFC"),
        ("SubClassOf(:A rdfs:Resource)", "`rdfs:Resource` is read as an ordinary class"),
        ("SubClassOf(:A ObjectSomeValuesFrom(rdf:type :B))", "ordinary object property"),
        ("Declaration(AnnotationProperty(:r)) SymmetricObjectProperty(:r)", "read as unrelated"),
    ] {
        assert_warns(&functional(axiom), words);
    }
    assert_warns(&turtle(":a a owl:Datatype ."), "`owl:Datatype` is read as an ordinary class");
}

#[test]
fn a_forbidden_use_is_refused_unless_dropping_is_asked_for() {
    for (text, words) in [
        (functional("SubClassOf(:A owl:thing)"), "owl#Thing>?"),
        (functional("AnnotationAssertion(rdfs:subclassOf :A :B)"), "rdf-schema#subClassOf>?"),
        (functional("DataPropertyRange(:p xsd:Integer)"), "XMLSchema#integer>?"),
        (turtle(":A owl:subClassOf :B ."), "rdf-schema#subClassOf>?"),
        (turtle(":A rdfs:subClassOf <https://www.w3.org/2002/07/owl#Nothing> ."), "did you mean"),
        (functional("FunctionalDataProperty(:p) SymmetricObjectProperty(:p)"), "both a data"),
        (turtle(":p a owl:ObjectProperty, owl:DatatypeProperty ."), "both a data"),
        (functional("Declaration(Datatype(:D)) SubClassOf(:A :D)"), "both a datatype and a class"),
    ] {
        assert_refuses(&text, words);
        assert!(read(&text).warnings[0].message.contains(words), "{text}");
    }
}

#[test]
fn operands_are_a_set() {
    for (text, expected) in [
        (functional("DisjointClasses(:A :B :B)"), "global ~(A & B)"),
        (turtle("[] a owl:AllDisjointClasses ; owl:members (:A :B :A) ."), "global ~(A & B)"),
        (functional("DisjointUnion(:A :B :B)"), "global A <-> B"),
        (
            functional("DisjointClasses(:C ObjectUnionOf(:A :B) ObjectUnionOf(:B :A :B))"),
            "global ~(C & (A | B))",
        ),
    ] {
        assert_eq!(constraints(&read(&text)), [expected]);
        assert_warns(&text, "twice");
    }
    assert_refuses(&functional("DisjointObjectProperties(:r)"), "needs two operands");
}

#[test]
fn labels_are_chosen_by_language_and_matched_under_nfc() {
    let text = turtle(":A a owl:Class ; rdfs:label 'ni\\u00F1o'@es, 'kid', 'child'@en-GB .");
    for (language, expected) in [(None, "child"), (Some("es-MX"), "niño"), (Some("fi"), "child")] {
        let mut options = Options::default();
        (options.language, options.class) = (language.map(Into::into), Some("nin\u{303}o".into()));
        let ontology = owl::read_text(&text, None, &options).unwrap();
        assert_eq!(ontology.labels[&format!("{NAMESPACE}A")], expected);
        assert_eq!(constraints(&ontology), ["local A"]);
    }
}

#[test]
fn two_names_are_never_written_as_one() {
    let write = |nodes| {
        let (ontology, mut output) = (read(&rdf_xml(nodes)), Vec::new());
        let written =
            owl::write_hierarchy(&mut output, ontology.problem.syntax(), &ontology.labels, []);
        (written.is_ok(), String::from_utf8(output).unwrap().contains("a%22b"))
    };
    assert_eq!(write("<Class rdf:about='#a\"b'/>"), (true, true));
    assert_eq!(write("<Class rdf:about='#a\"b'/><Class rdf:about='#a%22b'/>"), (false, false));
    let merges = |axiom| print::merging_names(read(&functional(axiom)).problem.syntax()).is_some();
    assert!(merges("SubClassOf(:é :e\u{301})"));
    assert!(!merges("SubClassOf(:é ObjectSomeValuesFrom(:e\u{301} :B))"));
}
