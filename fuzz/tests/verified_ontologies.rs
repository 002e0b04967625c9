//! `cpdl-verified` on ontologies that random ones seldom are. `checker/verified/compare` runs this.

mod second_checker;

use cpdl_formats::Entry;
use second_checker::{certificate, export, second};

/// The entailment that an ontology is asked about, as its export and a certificate.
fn entailment(premise: &str, conclusion: &str) -> (String, Vec<u8>) {
    let ontology = |axioms| format!("Prefix(:=<urn:>) Ontology({axioms})");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, ontology(conclusion)).unwrap();
    let mut options = cpdl_formats::owl::Options::default();
    (options.for_export, options.entails) = (true, Some(file.path().to_owned()));
    let problem = cpdl_formats::owl::read_text(&ontology(premise), None, &options).unwrap().problem;
    let entry = Entry::of_problem("ontology", problem);
    (String::from_utf8(export(&entry)).unwrap(), certificate(&entry))
}

/// The answer that the verified checker confirms, with no warning, and the export.
fn proved(premise: &str, conclusion: &str) -> (String, String) {
    let (text, proof) = entailment(premise, conclusion);
    let said = second(text.as_bytes(), &proof, &[]).1;
    let answer = said.strip_prefix("verified ").and_then(|rest| rest.strip_suffix('\n'));
    (answer.unwrap_or(&said).to_owned(), text)
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn compact_patterns_are_under_the_theorem() {
    let like =
        |pattern: &str| format!(r#"DatatypeRestriction(xsd:string xsd:pattern "{pattern}")"#);
    let has = |property: &str, range: &str| format!("DataSomeValuesFrom(:{property} {range})");
    let words = ["heart", "art", "lung", "skin", "bone", "nose", "hand"];
    let classes = words.map(|word| {
        format!("EquivalentClasses(:{word} {})", has("name", &like(&format!(".*{word}.*"))))
    });
    let (bit, two) = (like("[01]"), "SubClassOf(:Two DataMinCardinality(2 :code))");
    let premise = format!(
        r#"{} DatatypeDefinition(:Bit {bit}) DataPropertyRange(:code :Bit) {two}
        FunctionalDataProperty(:name) DataPropertyAssertion(:name :a "handbone")
        DataPropertyRange(:when DataUnionOf(xsd:date {bit})) DataPropertyAssertion(:when :a "2021-01-01"^^xsd:date)
        DataPropertyAssertion(:born :a "2020-01-01"^^xsd:date) DatatypeDefinition(:Idle DataOneOf("x"))"#,
        classes.concat()
    );
    let rule = |property| {
        let value = format!("DataPropertyAtom(:{property} Variable(:x) Variable(:v))");
        format!("DLSafeRule(Body({value}) Head(DataRangeAtom({} Variable(:v))))", like("[0-9]"))
    };
    for (conclusion, answer) in [
        ("SubClassOf(:heart :art)".to_owned(), "valid"),
        ("SubClassOf(:art :heart)".to_owned(), "invalid"),
        (
            "ClassAssertion(ObjectIntersectionOf(:bone ObjectComplementOf(:lung)) :a)".to_owned(),
            "valid",
        ),
        ("SubClassOf(DataMinCardinality(3 :code) owl:Nothing)".to_owned(), "valid"),
        ("SubClassOf(:Two owl:Nothing)".to_owned(), "invalid"),
        (rule("code"), "valid"),
        (rule("born"), "invalid"),
        (rule("when"), "invalid"),
    ] {
        let (said, text) = proved(&premise, &conclusion);
        assert_eq!(said, answer, "{conclusion}");
        assert!(
            text.contains("\nkeywords ") && text.matches("\npartition\n").count() > 3,
            "{text}"
        );
    }
    // A value of one part is no value of another.
    let (text, proof) = entailment(&premise, "SubClassOf(:Two owl:Nothing)");
    let mut members: Vec<_> =
        text.lines().filter(|line| line.starts_with("hint members")).collect();
    let before = members.join("\n");
    members.reverse();
    assert_eq!(second(text.replace(&before, &members.join("\n")).as_bytes(), &proof, &[]).0, 2);
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn a_conclusion_may_bring_the_only_named_individuals() {
    let all_are = |class| {
        format!(
            "DLSafeRule(Body(ClassAtom(owl:Thing Variable(:x))) Head(ClassAtom(:{class} Variable(:x))))"
        )
    };
    let value = "DataPropertyAtom(:p Variable(:x) Variable(:v))";
    let small = format!("DLSafeRule(Body({value}) Head(DataRangeAtom(xsd:byte Variable(:v))))");
    let premise = format!("{} SubClassOf(:A :B) {small}", all_are("A"));
    for (conclusion, answer) in [
        (format!("{} SubClassOf(:A :B)", all_are("B")), "valid"),
        (format!("{small} SubClassOf(:A :B)"), "valid"),
        (format!("{} SubClassOf(:A :B)", all_are("C")), "invalid"),
        (format!("{} ClassAssertion(:A _:someone)", all_are("B")), "invalid"),
        ("ClassAssertion(:B :a) ClassAssertion(:A _:someone)".to_owned(), "invalid"),
        ("ClassAssertion(:B :a) SubClassOf(:A :B)".to_owned(), "valid"),
    ] {
        let (said, text) = proved(&premise, &conclusion);
        assert_eq!(said, answer, "{conclusion}");
        assert!(text.contains("\nnameless"), "{text}");
    }
    for (other, answer) in [("SubClassOf(:B :A)", "valid"), ("SubClassOf(:A :B)", "invalid")] {
        let premise = "HasKey(:A () (:p)) SubClassOf(:B :A)";
        assert_eq!(proved(premise, &format!("HasKey(:B () (:p)) {other}")).0, answer);
    }
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn a_property_may_be_disjoint_from_that_of_a_key_beside_few_values() {
    let keyed = "HasKey(:A () (:q)) DataPropertyRange(:q xsd:boolean) ClassAssertion(:A :a) ClassAssertion(:A :b)";
    for (range, answer) in [("xsd:boolean", "invalid"), ("xsd:byte", "valid")] {
        let premise = format!("{keyed} DataPropertyRange(:p {range})");
        assert_eq!(proved(&premise, "DisjointDataProperties(:p :q)").0, answer);
    }
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn rare_ontologies_are_under_the_theorem() {
    let said = |(text, proof): &(String, Vec<u8>)| second(text.as_bytes(), proof, &[]).1;
    let lasts = r#"DataPropertyAssertion(:p :a "P1D"^^xsd:duration)"#;
    let has = |datatype| format!("ClassAssertion(DataSomeValuesFrom(:p {datatype}) :a)");
    assert_eq!(said(&entailment(lasts, &has("xsd:duration"))), "verified valid\n");
    assert!(said(&entailment(lasts, &has("xsd:integer"))).contains("only unsat and entailments"));

    let twice = r#"ClassAssertion(DataMinCardinality(2 :p DataOneOf("P1D"^^xsd:duration)) :a)"#;
    assert_eq!(said(&entailment(twice, "ClassAssertion(:A :a)")), "verified valid\n");

    let keyed = "HasKey(:A () (:q)) ClassAssertion(:A :a) DataPropertyRange(:p xsd:string)";
    assert_eq!(said(&entailment(keyed, "DisjointDataProperties(:p :q)")), "verified invalid\n");

    let names: String = (1..=40).map(|n| format!(" :r{n}")).collect();
    for kind in ["Object", "Data"] {
        let many = format!("Disjoint{kind}Properties({names})");
        let (text, proof) = entailment(&many, &format!("Disjoint{kind}Properties(:r1 :r40)"));
        assert_eq!(second(text.as_bytes(), &proof, &[]).1, "verified valid\n");
        // A group must be new, and must have one meaning.
        let hint = text.lines().find(|line| line.starts_with("hint halved")).unwrap();
        let words: Vec<_> = hint.split(' ').collect();
        for taken in ["1", "3", words[4]] {
            let forged = [&words[..3], &[taken], &words[4..]].concat().join(" ");
            assert_eq!(second(text.replace(hint, &forged).as_bytes(), &proof, &[]).0, 2, "{taken}");
        }
    }
}
