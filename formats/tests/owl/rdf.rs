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

#[test]
fn the_order_of_triples_does_not_matter() {
    let value = ":a :p 1 .";
    for (axiom, functional_axiom) in [
        (":p rdfs:domain :A .", "DataPropertyDomain(:p :A)"),
        (":A owl:hasKey ( :p ) .", "HasKey(:A () (:p))"),
        (
            "[] a owl:AllDisjointProperties ; owl:members ( :p :q ) .",
            "DisjointDataProperties(:p :q)",
        ),
        (
            "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ;
                owl:assertionProperty :p ; owl:targetValue 1 .",
            r#"NegativeDataPropertyAssertion(:p :a "1"^^xsd:integer)"#,
        ),
        (
            ":p rdfs:range [ owl:unionOf ( xsd:int :T ) ] .",
            "DataPropertyRange(:p DataUnionOf(xsd:int :T))",
        ),
    ] {
        let assertion = r#"DataPropertyAssertion(:p :a "1"^^xsd:integer)"#;
        for (triples, axioms) in [
            ([axiom, value], [functional_axiom, assertion]),
            ([value, axiom], [assertion, functional_axiom]),
        ] {
            let [rdf, plain] =
                [turtle(&triples.concat()), functional(&axioms.concat())].map(|text| read(&text));
            assert_eq!((constraints(&rdf), kinds(&rdf)), (constraints(&plain), vec![]));
        }
    }
}

#[test]
fn no_facet_is_taken_for_an_annotation() {
    for facets in [
        "owl:withRestrictions ( [ xsd:minInclusive 1 ; xsd:maxInclusive 2 ] )",
        "owl:withRestrictions ( [ xsd:minInclusive 1, 2 ] )",
        "owl:withRestrictions ( [ xsd:minInclusive 1 ] ) ; xsd:maxInclusive 2",
    ] {
        for declaration in ["", "xsd:maxInclusive a owl:AnnotationProperty ."] {
            let triples =
                format!(":p rdfs:range [ owl:onDatatype xsd:int ; {facets} ] . {declaration}");
            assert_eq!(
                kinds(&read(&turtle(&triples))).first(),
                Some(&Kind::Unreadable),
                "{triples}"
            );
        }
    }
}

#[test]
fn triples_that_bear_on_no_answer_are_only_warned_of() {
    for (triples, words) in [
        ("[] owl:qualifiedCardinality 1 .", "no axiom uses its subject"),
        ("[] owl:onProperty :r .", "no axiom uses its subject"),
        ("[] rdf:first :A ; rdf:rest rdf:nil .", "no axiom uses its subject"),
        ("rdfs:altLabel a owl:AnnotationProperty . :A rdfs:altLabel \"x\" .", "has no"),
        ("rdfs:seealso a owl:AnnotationProperty . :A rdfs:seealso :B .", "did you mean"),
        ("rdfs:label a owl:FunctionalProperty .", "annotation properties"),
    ] {
        assert_warns(&turtle(triples), words);
    }
    assert_refuses(&turtle("rdfs:isA a owl:AnnotationProperty . :A rdfs:isA :B ."), "has no");
    let serial = turtle(":p a owl:DatatypeProperty, owl:InverseFunctionalProperty .");
    assert!(error(&serial).contains("cannot be inverse functional"));
}

#[test]
fn a_missing_import_leaves_guessed_kinds_in_doubt() {
    let ontology = read(&turtle(
        "<urn:o> a owl:Ontology ; owl:imports <urn:missing> .
         :p rdfs:domain :A . :a :p :b . :a :q :b . :r a owl:TransitiveProperty .",
    ));
    assert_eq!(constraints(&ontology), ["inclusion r;r <= r"]);
    assert_eq!(ontology.dropped.len(), 4);
}

#[test]
fn no_triple_of_a_conclusion_is_dropped() {
    let folder = tempfile::tempdir().unwrap();
    let entails = |conclusion: String| {
        let mut options = dropping();
        std::fs::write(options.entails.insert(folder.path().join("axioms")), conclusion).unwrap();
        owl::read_text(&turtle(":a :age 5 ."), None, &options)
            .map(|_| ())
            .map_err(|error| error.to_string())
    };
    assert_eq!(entails(turtle(":a :age 5 . <urn:o> a owl:Ontology ; :version 2 .")), Ok(()));
    for (conclusion, words) in [
        (turtle(":a :age 7 ."), "undeclared"),
        (turtle(":A a owl:Class ; :subClassOf :B ."), "undeclared"),
        (turtle("[] owl:minCardinality 1 ."), "part of no axiom"),
        (turtle("rdfs:label a owl:FunctionalProperty ."), "annotation property"),
        (
            functional("DataPropertyAssertion(:age :a \"5\"^^xsd:integer)"),
            "undeclared in the ontology",
        ),
    ] {
        assert!(entails(conclusion).unwrap_err().contains(words), "{words}");
    }
}

#[test]
fn a_preferred_label_is_shown_unless_there_is_a_label() {
    let preferred = "<http://www.w3.org/2004/02/skos/core#prefLabel>";
    let label = |text: String| read(&text).labels[&format!("{NAMESPACE}A")].clone();
    assert_eq!(label(turtle(&format!(":A {preferred} \"x\" ."))), "x");
    assert_eq!(label(turtle(&format!(":A {preferred} \"x\" ; rdfs:label \"y\" ."))), "y");
    assert_eq!(label(functional(&format!("AnnotationAssertion({preferred} :A \"x\")"))), "x");
}
