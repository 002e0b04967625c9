//! `cpdl realize`.

use cpdl_tests::Sandbox;
use cpdl_tests::ontology::with;

/// Tom is a cat because Ann owns a cat and can own only one thing.
const PETS: &str = r#"Prefix(:=<urn:>) Ontology(
Declaration(NamedIndividual(:spare))
SubClassOf(:Cat :Pet)
EquivalentClasses(:Owner :Keeper ObjectSomeValuesFrom(:owns :Pet))
FunctionalObjectProperty(:owns)
ObjectPropertyAssertion(:owns :ann :tom)
ClassAssertion(ObjectSomeValuesFrom(:owns :Cat) :ann)
ClassAssertion(:Cat _:stray)
AnnotationAssertion(rdfs:label :tom "Tom")
)"#;

fn pets() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("pets.ofn", PETS);
    sandbox
}

#[test]
fn the_classes_are_the_most_specific_unless_all_are_asked_for() {
    let sandbox = pets();
    let direct = sandbox.cpdl(&["realize", "pets.ofn", "--certificate", "c"]).exits(0).stdout;
    assert_eq!(direct.replace("urn:", ""), "ann\tKeeper\nann\tOwner\ntom\tCat\n");
    let all = sandbox.cpdl(&["realize", "pets.ofn", "--all"]).exits(0).stdout;
    assert_eq!(all, format!("{direct}urn:tom\turn:Pet\n"));
    let check = sandbox.check(&["pets.ofn", "c", "--pairs"]).exits(0);
    assert_eq!(check.stdout, format!("verified realization\n{all}"));
}

#[test]
fn the_report_has_every_named_individual() {
    let report = &pets().cpdl(&["realize", "pets.ofn", "--json"]).exits(0).json_lines()[0];
    assert_eq!([&report["checked"], &report["consistent"]], [true, true]);
    assert_eq!(report["answer"], "realization");
    assert_eq!(report["individuals"], serde_json::json!(["urn:ann", "urn:spare", "urn:tom"]));
    assert_eq!(report["pairs"][2], serde_json::json!(["urn:tom", "urn:Cat"]));
}

#[test]
fn the_ontology_that_is_written_is_entailed_and_says_the_same() {
    let sandbox = pets();
    assert_eq!(sandbox.cpdl(&["realize", "pets.ofn", "-o", "out.ofn"]).exits(0).stdout, "");
    assert!(sandbox.read("out.ofn").contains(r#"rdfs:label <urn:tom> "Tom""#));
    sandbox.cpdl(&["entails", "pets.ofn", "out.ofn", "--expect", "valid"]).exits(0);
    assert_eq!(sandbox.cpdl(&["realize", "out.ofn"]), sandbox.cpdl(&["realize", "pets.ofn"]));
}

#[test]
fn an_odd_result_has_its_note() {
    let sandbox = Sandbox::new();
    sandbox
        .write("absurd.ofn", PETS.replace("SubClassOf(:Cat :Pet", "SubClassOf(:Cat owl:Nothing"));
    let run = sandbox.cpdl(&["realize", "absurd.ofn"]).exits(0);
    assert_eq!(run.stdout.matches("owl#Nothing\n").count(), 3);
    assert!(run.stderr.contains("inconsistent"));
    let run = sandbox.write("bare.ofn", "Ontology()").cpdl(&["realize", "bare.ofn"]).exits(0);
    assert!(run.stdout.is_empty() && run.stderr.contains("no named individual"));
}

#[test]
fn a_class_that_only_the_assertions_empty_gets_a_warning_among_many_individuals() {
    let crowd: String = (0..400).map(|i| format!("ClassAssertion(:Guest :guest{i})")).collect();
    let axioms = format!(
        "{crowd} SubClassOf(:Host :Person) DisjointClasses(:Guest :Staff)
        SubClassOf(:Boss ObjectIntersectionOf(ObjectHasValue(:pays :guest7) ObjectAllValuesFrom(:pays :Staff)))"
    );
    let run = |axioms: &str| with(axioms).cpdl(&["realize", "o.ofn"]).exits(0).stderr;
    assert!(run(&axioms).contains("1 class is unsatisfiable: <http://example.org/Boss>"));
    assert_eq!(run(&axioms.replace(":pays :guest7", ":pays :cook")), "");
}
