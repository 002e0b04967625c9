//! The profiles of OWL 2.

use cpdl_formats::owl::{self, Profile, Profiles};

use super::{dropping, functional};

fn profiles(axioms: &str) -> Profiles {
    let kinds = [
        ("Class", "A B C"),
        ("ObjectProperty", "r s t"),
        ("DataProperty", "d"),
        ("Datatype", "T U"),
    ];
    let declare = |(kind, names): (&'static str, &'static str)| {
        names.split(' ').map(move |name| format!("Declaration({kind}(:{name}))"))
    };
    let declarations: String = kinds.into_iter().flat_map(declare).collect();
    owl::load_text(&functional(&format!("{declarations}\n{axioms}")), None, &dropping())
        .unwrap()
        .profiles()
}

#[test]
fn each_grammar_has_its_own_axioms() {
    for (axioms, expected) in [
        ("SubClassOf(:A :B) AnnotationAssertion(owl:deprecated :A \"true\"^^xsd:boolean)", "EQR"),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "EQ"),
        ("SubClassOf(ObjectSomeValuesFrom(:r :B) :A)", "ER"),
        ("SubClassOf(:A ObjectAllValuesFrom(:r ObjectMaxCardinality(1 :s)))", "R"),
        ("SubClassOf(:A ObjectMaxCardinality(2 :s))", ""),
        ("SubClassOf(:A ObjectComplementOf(:B)) InverseObjectProperties(:r :s)", "QR"),
        ("SubClassOf(owl:Thing :A) ReflexiveObjectProperty(:r)", "EQ"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)", "ER"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r) ObjectPropertyRange(:r :A)", "R"),
        ("DataPropertyAssertion(:d :a \"1\"^^xsd:int)", "R"),
        ("ClassAssertion(:A _:x)", "R"),
    ] {
        let found = profiles(axioms);
        assert_eq!(found.violations, [], "{axioms}");
        let all = [(Profile::El, 'E'), (Profile::Ql, 'Q'), (Profile::Rl, 'R')];
        let letters: String = all.iter().filter(|one| found.has(one.0)).map(|one| one.1).collect();
        assert_eq!(letters, expected, "{axioms}");
    }
}

#[test]
fn each_violation_of_dl_has_its_line_and_cause() {
    for (axioms, words) in [
        ("SubClassOf(:A :D) SubClassOf(:B :D)", "is not declared"),
        (
            "SubClassOf(Annotation(:note \"x\") :A :B)",
            "an annotation property, and is not declared",
        ),
        (
            "Declaration(AnnotationProperty(:r)) TransitiveObjectProperty(:r)",
            "an annotation property too",
        ),
        ("ClassAssertion(:A rdf:nil)", "is reserved"),
        (
            "TransitiveObjectProperty(:r) InverseObjectProperties(:r :s) FunctionalObjectProperty(:s)",
            "a simple property",
        ),
        ("SubObjectPropertyOf(ObjectPropertyChain(:s :r :t) :r)", "irregular"),
        (
            "SubObjectPropertyOf(ObjectPropertyChain(:s :t) :r) SubObjectPropertyOf(:r :s)",
            "irregular",
        ),
        ("DatatypeDefinition(:T DataComplementOf(:T))", "defined by itself"),
        ("DataPropertyAssertion(:d :a \"old\"^^xsd:integer)", "no value of its datatype"),
        ("DataPropertyAssertion(:d :a \"2001-01-01\"^^xsd:date)", "not in OWL 2's datatype map"),
        (
            "DataPropertyRange(:d DatatypeRestriction(xsd:integer xsd:length \"1\"^^xsd:integer))",
            "no facet `length`",
        ),
    ] {
        let found = profiles(axioms);
        let [only] = &found.violations[..] else { panic!("{axioms}: {found}") };
        assert!(only.line == Some(2) && only.message.contains(words), "{axioms}: {found}");
        assert!(!found.has(Profile::Dl) && !found.has(Profile::El));
    }
}
