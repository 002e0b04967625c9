//! The mapping from RDF: nothing is lost, and nothing is guessed that could strengthen an axiom.

use super::*;

#[test]
fn triples_that_are_no_axiom_are_reported() {
    for triples in [
        ":A rdfs:subclassOf :B .",
        ":A <https://www.w3.org/2000/01/rdf-schema#subClassOf> :B .",
        ":A a owl:class .",
        ":A rdfs:subClassOf \"B\" .",
        ":A rdfs:subClassOf [] .",
        ":A rdfs:subClassOf [ owl:someValuesFrom :B ] .",
        ":A rdfs:subClassOf [ owl:onProperty :r ] .",
        ":A rdfs:subClassOf [ owl:onProperty :r, :s ; owl:someValuesFrom :B ] .",
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B, :C ] .",
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ; owl:allValuesFrom :C ] .",
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 0 ; owl:onClass :B ] .",
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxQualifiedCardinality 0 ] .",
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality -1 ] .",
        ":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .",
        ":A owl:unionOf _:list . _:list rdf:first :B .",
        ":A owl:unionOf _:list . _:list rdf:first :B, :C ; rdf:rest rdf:nil .",
        ":A owl:unionOf [ rdf:first :B ; rdf:rest _:x ] . _:x rdf:first :C ; rdf:rest _:x .",
        "[] a owl:AllDisjointClasses .",
        "[] owl:members ( :A :B ) .",
        "[] a owl:Axiom ; owl:annotatedSource :A .",
        ":r a owl:ObjectProperty ; rdfs:subPropertyOf rdfs:label .",
        ":r a owl:ObjectProperty . :a :r 5 .",
    ] {
        let ontology = read(&turtle(triples));
        assert!(ontology.problem.statements().is_empty(), "{triples}");
        assert_eq!(kinds(&ontology).first(), Some(&Kind::Unreadable), "{triples}");
    }
}

#[test]
fn old_and_unusual_forms_are_read() {
    for (triples, expected) in [
        (":A owl:complementOf :B .", "global A <-> ~B"),
        (":A owl:onProperty :r ; owl:someValuesFrom :B .", "global A <-> <r>B"),
        (":A owl:unionOf () .", "global A <-> false"),
        (":A owl:intersectionOf () .", "global A <-> true"),
        (":A owl:disjointWith :A .", "global ~(A & A)"),
        ("[ owl:unionOf ( :A :B ) ] rdfs:subClassOf :C .", "global A | B -> C"),
        ("[ owl:inverseOf :r ] rdfs:subPropertyOf :s .", "inclusion r^- <= s"),
        (":r rdfs:subPropertyOf [ owl:inverseOf :s ] .", "inclusion r <= s^-"),
        (
            "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
                owl:annotatedTarget :B .",
            "global A -> B",
        ),
    ] {
        let ontology = read(&turtle(triples));
        assert_eq!((constraints(&ontology), kinds(&ontology)), (vec![expected.to_owned()], vec![]));
    }
}

#[test]
fn a_property_has_the_kind_that_its_use_shows() {
    let same = |triples, axioms| {
        let [rdf, plain] = [turtle(triples), functional(axioms)].map(|text| read(&text));
        assert_eq!((constraints(&rdf), kinds(&rdf)), (constraints(&plain), vec![]));
    };
    same(":p rdfs:domain :A .", "ObjectPropertyDomain(:p :A)");
    same(":p rdfs:domain :A ; rdfs:subPropertyOf rdfs:label .", "");
    same(
        ":p rdfs:domain :A ; rdfs:range xsd:int .",
        "DataPropertyDomain(:p :A) DataPropertyRange(:p xsd:int)",
    );
    same(
        ":p a owl:DatatypeProperty . :A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 2 ] .",
        "SubClassOf(:A DataMinCardinality(2 :p))",
    );
    same(":a :p :b .", "ObjectPropertyAssertion(:p :a :b)");
}

#[test]
fn undeclared_annotation_properties_are_named() {
    let ontology = read(&turtle(":A :note \"x\" ; :subClassOf :B ; rdfs:subClassOf :C ."));
    assert!(ontology.dropped.is_empty());
    assert_eq!(ontology.undeclared, ["note", "subClassOf"].map(|name| [NAMESPACE, name].concat()));
}

#[test]
fn shared_blank_nodes_are_not_copied() {
    let level = |n| format!("_:n{n} owl:unionOf ( _:n{0} _:n{0} ) . ", n + 1);
    let tower: String = (0..200).map(level).collect();
    let ontology =
        read(&turtle(&format!(":A rdfs:subClassOf _:n0 . {tower} _:n200 owl:complementOf :B .")));
    assert_eq!(ontology.problem.syntax().formulas().len(), 204);
}
