//! The OBO format. The expected axioms agree with the OWL API's for the same file.

use super::writing::axioms;
use super::{assert_refuses, assert_warns, read};

const LIMB: &str = include_str!("whole/limb.obo");

fn obo(frames: &str) -> String {
    format!("format-version: 1.4\nontology: t\n{frames}")
}

#[track_caller]
fn assert_states(text: &str, expected: &[&str]) {
    let shorten =
        |line: &String| line.replace("http://purl.obolibrary.org/obo/", "").replace("obo:", "");
    let all: Vec<_> = axioms(text).iter().map(shorten).collect();
    for line in expected {
        assert!(all.iter().any(|one| one == line), "{line} is not in {all:#?}");
    }
}

#[test]
fn logical_clauses_become_axioms() {
    let logical = [
        "SubClassOf(ObjectUnionOf(L_2 L_3) L_1)",
        "EquivalentClasses(L_1 ObjectUnionOf(L_2 L_3))",
        "EquivalentClasses(L_2 ObjectIntersectionOf(L_1 ObjectIntersectionOf(ObjectSomeValuesFrom(BFO_0000050 L_4) ObjectAllValuesFrom(BFO_0000050 L_4))))",
        "DisjointClasses(L_2 L_3)",
        "SubClassOf(Annotation(oboInOwl:is_inferred \"true\") ObjectIntersectionOf(L_2 ObjectSomeValuesFrom(BFO_0000050 L_6)) L_5)",
        "SubClassOf(L_3 ObjectExactCardinality(5 <limb#has_digit> L_7))",
        "SubClassOf(L_3 ObjectIntersectionOf(ObjectMinCardinality(1 <limb#has_digit> L_8) ObjectMaxCardinality(2 <limb#has_digit> L_8)))",
        "SubClassOf(L_3 ObjectAllValuesFrom(<limb#has_digit> ObjectComplementOf(L_5)))",
        "SubClassOf(L_3 ObjectHasValue(<limb#drawn_like> L_2))",
        "EquivalentClasses(L_3 <L#_a_b>)",
        "TransitiveObjectProperty(BFO_0000050)",
        "InverseObjectProperties(BFO_0000050 <limb#has_part>)",
        "SubObjectPropertyOf(<limb#has_digit> <limb#has_part>)",
        "ObjectPropertyDomain(<limb#has_digit> L_1)",
        "ObjectPropertyRange(<limb#has_digit> L_7)",
        "SubObjectPropertyOf(ObjectPropertyChain(<limb#has_part> <limb#has_digit>) <limb#has_part>)",
        "SubObjectPropertyOf(ObjectPropertyChain(<limb#has_digit> <limb#has_digit>) <limb#has_part>)",
    ];
    assert_states(LIMB, &logical);
    let ontology = read(LIMB);
    assert_eq!(
        (ontology.problem.statements().len(), &ontology.warnings[..]),
        (logical.len(), &[][..])
    );
    assert_eq!(ontology.problem.statements()[0].line, Some(9));
}

#[test]
fn other_clauses_become_annotations() {
    assert_states(
        LIMB,
        &[
            "Ontology(<limb.owl>",
            "<limb/2/limb.owl>",
            "Annotation(rdfs:comment \"Made for tests\")",
            "AnnotationAssertion(rdfs:label L_1 \"limb\")",
            "AnnotationAssertion(Annotation(oboInOwl:hasDbXref \"PMID:1\") Annotation(oboInOwl:hasDbXref \"http://x.org/a,b\") Annotation(oboInOwl:source \"Gray\") IAO_0000115 L_1 \"A \\\"paired\\\" appendage.",
            "AnnotationAssertion(Annotation(oboInOwl:hasDbXref \"ISBN:2\") Annotation(oboInOwl:hasSynonymType <limb#PLURAL>) oboInOwl:hasExactSynonym L_1 \"limbs\")",
            "AnnotationAssertion(L_weight L_1 \"3\"^^xsd:integer)",
            "AnnotationAssertion(IAO_0100001 L_9 L_1)",
            "AnnotationAssertion(<limb#seen_in> L_3 L_6)",
            "AnnotationAssertion(oboInOwl:hasOBONamespace L_1 \"anatomy\")",
            "AnnotationAssertion(oboInOwl:hasOBONamespace L_2 \"upper\")",
        ],
    );
}

#[test]
fn instances_id_spaces_and_split_frames_follow_the_specification() {
    let text = obo("idspace: ex http://example.org/\nimport: ro\n\
         [Instance]\nid: ex:a\ninstance_of: T:1\nrelationship: ex:r ex:b\n\
         [Term]\nid: T:1\nintersection_of: T:2\r\n[Term]\r\nid: T:1\nintersection_of: T:3");
    let expected = [
        "Import(<ro.owl>)",
        "ClassAssertion(T_1 ex:a)",
        "ObjectPropertyAssertion(ex:r ex:a ex:b)",
        "EquivalentClasses(T_1 ObjectIntersectionOf(T_2 T_3))",
    ];
    assert_states(&text, &expected);
}

#[test]
fn faults_have_their_line_and_cause() {
    for (frames, words) in [
        ("[Term]\nid: T:1\nis_a: T:2 T:3", "line 5: in this `is_a`, expected the end of the line"),
        ("[Term]\nid: T:1\nrelationship: r", "expected an identifier"),
        ("[Term]\nid: T:1\nis_a T:2", "expected `tag: value`"),
        ("[Term]\nid: T:1\nid: T:2", "has an `id` already"),
        ("[Term]\nname: x", "line 3: the first clause"),
        ("[Trem]\nid: T:1", "not `[Trem]`"),
        ("is_a: T:1", "before any frame"),
        ("[Term]\nid: T:1\ndef: \"open []", "is not closed"),
        ("[Term]\nid: T:1\nis_a: T:2 {gci_relation=\"r\"}", "need each other"),
        ("[Term]\nid: T:1\nrelationship: r T:2 {cardinality=\"two\"}", "a number from 0 up"),
        ("[Typedef]\nid: r\nis_transitive: yes", "`true` or `false`"),
        ("owl-axioms: Ontology(\\nSubClassOf(<a:b>))", "line 3: in line 2 of `owl-axioms`"),
    ] {
        assert_refuses(&obo(frames), words);
    }
}

#[test]
fn what_looks_logical_and_is_not_gets_a_warning() {
    assert_warns(&obo("[Term]\nid: T:1\nisa: T:2"), "no tag `isa`");
    assert_warns(&obo("[Term]\nid: T:1\ndomain: T:2"), "no axiom for `domain`");
    assert_warns(&obo("[Typedef]\nid: r\nunion_of: s"), "no axiom for `union_of`");
    assert_warns(
        &obo("[Term]\nid: T:1\nis_a: T:2 {cardinality=\"1\"}"),
        "`cardinality` means nothing",
    );
}
