//! From axioms and questions to formulas, and from a hierarchy back to axioms.

use super::*;

fn mapped(axioms: &str) -> Vec<String> {
    constraints(&read(&functional(axioms)))
}

#[test]
fn cardinalities_count_only_where_they_must() {
    for (restriction, formula) in [
        ("MinCardinality(0 :r :B)", "true"),
        ("MinCardinality(1 :r :B)", "<r>B"),
        ("MaxCardinality(0 :r)", "[r]false"),
        ("ExactCardinality(0 ObjectInverseOf(:r) :B)", "[r^-]~B"),
        ("MinCardinality(2 :r :B)", "<r >= 2>B"),
        ("ExactCardinality(1 :r)", "<r>true & <r <= 1>true"),
    ] {
        assert_eq!(
            mapped(&format!("SubClassOf(:A Object{restriction})")),
            [format!("global A -> {formula}")]
        );
    }
}

const TOO_MANY: &str = "ObjectMaxCardinality(18446744073709551616 :r)";

#[test]
fn an_axiom_is_dropped_whole_and_its_classes_stay() {
    let ontology = read(&functional(&format!("SubClassOf(ObjectUnionOf(:A {TOO_MANY}) :B)")));
    assert_eq!(kinds(&ontology), [Kind::Cardinality]);
    assert!(ontology.problem.statements().is_empty());
    assert_eq!(ontology.problem.syntax().atoms().len(), 2);
}

#[test]
fn a_refusal_counts_each_kind_and_shows_one() {
    let text = functional(
        r#"
        DataPropertyAssertion(:age :a "old"^^xsd:integer)
        DataPropertyAssertion(:age :b "300"^^xsd:byte)
        DLSafeRule(Body(BuiltInAtom(:odd "1")) Head())"#,
    );
    assert_eq!(
        error(&text),
        r#"part of the ontology is missing or beyond the logic
  data properties and datatypes: 2
    line 2: a age "old"^^xsd:integer ("old" is no value of its datatype)
  rules: 1
    line 4: odd("1") ->  (it has the built-in <http://example.org/zoo#odd>)
 help: --drop-unsupported goes on without this part"#
    );
    assert!(format!("{:#}", read(&text).dropped).contains(r#"line 3: b age "300"^^xsd:byte"#));
}

#[test]
fn top_and_bottom_properties_are_defined_where_used() {
    assert_eq!(mapped("SubObjectPropertyOf(:r owl:topObjectProperty)"), ["global true"]);
    assert_eq!(
        mapped("ObjectPropertyRange(owl:topObjectProperty ObjectSomeValuesFrom(:r owl:Thing))"),
        [
            "global [topObjectProperty]<r>true",
            "inclusion true? <= topObjectProperty",
            "inclusion topObjectProperty^- <= topObjectProperty",
            "inclusion topObjectProperty;topObjectProperty <= topObjectProperty",
            "inclusion r <= topObjectProperty",
        ]
    );
    assert_eq!(
        mapped("SubObjectPropertyOf(:r owl:bottomObjectProperty)"),
        ["inclusion r <= bottomObjectProperty", "global [bottomObjectProperty]false"]
    );
}

#[test]
fn an_axiom_counts_once() {
    let axioms =
        "DisjointClasses(:A :B) DisjointClasses(:B :A) SubClassOf(:A :C) SubClassOf(:C :A)";
    assert_eq!(mapped(axioms), ["global ~(A & B)", "global A -> C", "global C -> A"]);
}

#[test]
fn large_disjointness_is_not_quadratic() {
    let classes: String = (0..2000).map(|n| format!(":C{n} ")).collect();
    let ontology = read(&functional(&format!("DisjointClasses({classes})")));
    assert_eq!(ontology.problem.syntax().atoms().len(), 2000);
    assert!(ontology.problem.constraints().count() < 2000 * 20);
}

#[test]
fn a_class_is_found_by_iri_name_or_label() {
    let text = functional(
        "SubClassOf(:Lion :CL_1) Declaration(Class(<urn:other#CL_1>)) Declaration(Class(:GO_2))
         AnnotationAssertion(rdfs:label :Lion \"big cat\")",
    );
    let ask = |class: &str| {
        let mut options = Options::default();
        options.class = Some(class.to_owned());
        match owl::read_text(&text, None, &options) {
            Ok(ontology) => constraints(&ontology).pop().unwrap(),
            Err(error) => error.to_string(),
        }
    };
    for name in
        [&format!("{NAMESPACE}Lion"), &format!("<{NAMESPACE}Lion>"), ":Lion", "Lion", "big cat"]
    {
        assert_eq!(ask(name), "local Lion");
    }
    assert_eq!(ask("GO:2"), "local GO_2");
    assert_eq!(ask("owl:Nothing"), "local false");
    assert_eq!(
        ask("Loin"),
        format!("the ontology has no class `Loin`; did you mean <{NAMESPACE}Lion>?")
    );
    assert!(ask("http://example.org/Lion").ends_with("zoo#Lion>?"));
    assert!(ask("CL_1").ends_with("give the full IRI"));
}

#[test]
fn a_conclusion_is_one_conjecture_and_is_never_dropped() {
    let folder = tempfile::tempdir().unwrap();
    let entails = |axioms: &str| {
        let mut options = dropping();
        let path = options.entails.insert(folder.path().join("axioms"));
        std::fs::write(path, axioms).unwrap();
        owl::read_text(&functional(""), None, &options).map(|ontology| constraints(&ontology))
    };
    assert_eq!(
        entails("SubClassOf(:A :B) TransitiveObjectProperty(:r)").unwrap(),
        ["prove (A -> B) & (<r;r>any class -> <r>any class)"]
    );
    assert_eq!(entails(&turtle(":A a owl:Class .")).unwrap(), ["prove true"]);
    let too_many = format!("SubClassOf(:A :B) SubClassOf(:A {TOO_MANY})");
    for axioms in [&too_many, "ObjectPropertyAssertion(:r _:x _:x)"] {
        assert!(matches!(entails(axioms).unwrap_err().cause, owl::Cause::UnsupportedConclusion(_)));
    }
}

#[test]
fn a_printed_hierarchy_reads_back() {
    let ontology = read(&functional(
        r#"DisjointClasses(:A :B :C :D :E) AnnotationAssertion(rdfs:label :A "a \\ \"b\"")"#,
    ));
    let [a, b, c, d] = ["A", "B", "C", "D"].map(|name| format!("{NAMESPACE}{name}"));
    let pairs = [(&*b, &*a), (&*a, &*b), (&*a, &*c), (&*d, owl::NOTHING)];
    let mut output = Vec::new();
    owl::write_hierarchy(&mut output, ontology.problem.syntax(), &ontology.labels, pairs).unwrap();
    let printed = read(std::str::from_utf8(&output).unwrap());
    assert_eq!(constraints(&printed), ["global A <-> B", "global A -> C", "global D <-> false"]);
    assert_eq!(printed.problem.syntax().atoms().len(), 5);
    assert_eq!(printed.labels[&a], r#"a \ "b""#);
}
