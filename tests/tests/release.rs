//! `cpdl reason`, the gates of `classify` and `realize`, `cpdl profile` and `explain --unsatisfiable`.

use cpdl_tests::Sandbox;
use cpdl_tests::ontology::{pairs, with};
use serde_json::{Value, json};

/// What `reason` adds and removes, with local names. Each added axiom must follow by `entails` too,
/// and each syntax must read back to the same hierarchy.
#[track_caller]
fn reason(axioms: &str, flags: &[&str]) -> [Vec<String>; 2] {
    let sandbox = with(axioms);
    let run = |out| sandbox.cpdl(&[&["reason", "o.ofn", "-o", out, "--json"], flags].concat());
    let hierarchy = |file| pairs(sandbox.cpdl(&["classify", file, "--all"]));
    let report = run("out.ofn").exits(0).json_lines().remove(0);
    for out in ["out.owl", "out.ttl.gz"] {
        run(out).exits(0);
        assert_eq!(hierarchy(out), hierarchy("o.ofn"));
    }
    for (premise, conclusion) in [("o.ofn", "out.ofn"), ("out.ofn", "o.ofn")] {
        sandbox.cpdl(&["entails", premise, conclusion, "--expect", "valid"]).exits(0);
    }
    let short = |text: &Value| {
        text.as_str()
            .unwrap()
            .replace("<http://example.org/", "")
            .replace("<http://www.w3.org/", "")
            .replace('>', "")
    };
    ["added", "removed"].map(|key| report[key].as_array().unwrap().iter().map(short).collect())
}

const PETS: &str = "SubClassOf(:Cat :Animal) SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Fish))
    EquivalentClasses(:Hunter ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:eats owl:Thing)))
    SubClassOf(:Kitten :Cat) SubClassOf(Annotation(rdfs:comment \"kept\") :Kitten :Animal)
    SubClassOf(:Puss :Cat) SubClassOf(:Cat :Puss) SubClassOf(:Fish owl:Thing)";

#[test]
fn direct_subclasses_are_added_and_only_plain_redundant_ones_dropped() {
    let added = [
        "SubClassOf(Cat Hunter)",
        "SubClassOf(Hunter Animal)",
        "SubClassOf(Kitten Puss)",
        "SubClassOf(Puss Hunter)",
    ];
    assert_eq!(reason(PETS, &[]), [&added[..], &[]]);
    let removed = ["SubClassOf(Cat Animal)", "SubClassOf(Fish 2002/07/owl#Thing)"];
    assert_eq!(reason(PETS, &["--reduce"]), [&added[..], &removed]);
    assert_eq!(reason(PETS, &["--add", "equivalences"])[0][0], "EquivalentClasses(Cat Puss)");
}

#[test]
fn the_property_hierarchy_includes_what_only_classes_imply() {
    let axioms = "InverseObjectProperties(:has :of) InverseObjectProperties(:owns :ownedBy)
        SubObjectPropertyOf(:owns :has) SubObjectPropertyOf(:of :near) SubObjectPropertyOf(:by :near)
        SubObjectPropertyOf(:near :by) SubDataPropertyOf(:age :number) FunctionalDataProperty(:number)
        SubDataPropertyOf(:years :number) DataPropertyDomain(:age DataSomeValuesFrom(:years rdfs:Literal))";
    let [added, _] = reason(axioms, &["--add", "properties"]);
    let expected = [
        "EquivalentObjectProperties(by near)",
        "SubDataPropertyOf(age years)",
        "SubObjectPropertyOf(of by)",
        "SubObjectPropertyOf(ownedBy of)",
    ];
    assert_eq!(added, expected);
}

#[test]
fn facts_about_individuals_are_added_by_kind() {
    let axioms = "FunctionalObjectProperty(:mother) SubObjectPropertyOf(:mother :kin) TransitiveObjectProperty(:kin)
        ObjectPropertyRange(:mother :Woman) SubDataPropertyOf(:age :number)
        ObjectPropertyAssertion(:mother :a :b) ObjectPropertyAssertion(:mother :a :c) ObjectPropertyAssertion(:kin :z :a)
        DataPropertyAssertion(:age :z \"3\"^^xsd:integer)
        ClassAssertion(ObjectSomeValuesFrom(:likes ObjectOneOf(:a :z)) :z)";
    let added = |kind| reason(axioms, &["--add", kind])[0].join(" ");
    assert_eq!(added("types"), "ClassAssertion(Woman b) ClassAssertion(Woman c)");
    assert_eq!(added("sameAs"), "SameIndividual(b c)");
    assert_eq!(
        added("assertions").replace("ObjectPropertyAssertion", ""),
        "DataPropertyAssertion(number z \"3\"^^2001/XMLSchema#integer) (kin a b) (kin a c) (kin z b) (kin z c)"
    );
}

#[test]
fn an_incoherent_ontology_gives_exit_1_and_no_file() {
    for (axioms, words) in [
        ("SubClassOf(:A owl:Nothing)", "1 class is unsatisfiable: <http://example.org/A>"),
        ("ClassAssertion(owl:Nothing :a)", "inconsistent"),
        ("SymmetricObjectProperty(:r) AsymmetricObjectProperty(:r)", "1 property is unsatisfiable"),
        (
            "DataPropertyRange(:d xsd:string) DataPropertyRange(:d xsd:int)",
            "<http://example.org/d>",
        ),
    ] {
        for kind in ["subclasses", "all"] {
            let sandbox = with(axioms);
            let run = sandbox
                .cpdl(&["reason", "o.ofn", "-o", "out.ofn", "--add", kind, "--certificate", "c"])
                .exits(1);
            assert!(run.stderr.contains(words), "{}", run.stderr);
            assert!(!sandbox.path("out.ofn").exists() && !sandbox.path("c").exists());
        }
    }
}

#[test]
fn a_release_keeps_its_imports_apart_and_replaces_no_input() {
    let sandbox =
        with("Import(<http://example.org/base>) SubClassOf(:A ObjectIntersectionOf(:B :X))");
    sandbox.write(
        "base.ofn",
        "Prefix(:=<http://example.org/>) Ontology(<http://example.org/base> SubClassOf(:B :C))",
    );
    let reason = |out| {
        sandbox.cpdl(&["reason", "o.ofn", "--import", "base.ofn", "--certificate", "c", "-o", out])
    };
    reason("out.ofn").exits(0);
    let written = sandbox.read("out.ofn");
    assert!(
        written.contains("Import(<http://example.org/base>)")
            && written.contains("SubClassOf(:A :B)")
    );
    assert!(!written.contains(":C"));
    sandbox.check(&["o.ofn", "c", "--import", "base.ofn"]).exits(0);
    for out in ["o.ofn", "base.ofn", "out.obo"] {
        reason(out).exits(2);
    }
}

#[test]
fn gates_change_the_exit_code_only_when_asked() {
    let flawed = "SubClassOf(:Empty owl:Nothing) ClassAssertion(:A :a)";
    let twins = "SubClassOf(:B :C) SubClassOf(:C :B) ClassAssertion(:A :a)";
    let by_nominal = "SubClassOf(:Empty ObjectIntersectionOf(ObjectOneOf(:a) ObjectComplementOf(:A))) ClassAssertion(:A :a)";
    for command in ["classify", "realize"] {
        let run =
            |axioms, gates: &[&str]| with(axioms).cpdl(&[&[command, "o.ofn"], gates].concat());
        for axioms in [flawed, by_nominal] {
            let warned = run(axioms, &["--fail-on", "inconsistent,equivalent"]).exits(0);
            assert!(
                warned.stderr.starts_with("warning: 1 class is unsatisfiable"),
                "{}",
                warned.stderr
            );
            assert_eq!(run(axioms, &["--fail-on", "unsatisfiable"]).exits(1).stdout, warned.stdout);
        }
        assert_eq!(run(twins, &["--fail-on", "unsatisfiable"]).exits(0).stderr, "");
        assert!(
            run(twins, &["--fail-on", "equivalent"]).exits(1).stderr.contains("are equivalent")
        );
        run("ClassAssertion(owl:Nothing :a)", &[]).exits(0);
        run("ClassAssertion(owl:Nothing :a)", &["--fail-on", "inconsistent"]).exits(1);
    }
}

#[test]
fn the_profile_of_a_refused_ontology_is_told() {
    let sandbox = with("ObjectPropertyDomain(:p owl:Thing)\nDataPropertyDomain(:p owl:Thing)");
    sandbox.cpdl(&["solve", "o.ofn"]).exits(2);
    let told = sandbox.cpdl(&["profile", "o.ofn"]).exits(0).stdout;
    assert!(told.starts_with("DL\tno\nEL\tno\nQL\tno\nRL\tno\nline 3: "), "{told}");
    let report = with("Declaration(Class(:A)) SubClassOf(owl:Thing :A)")
        .cpdl(&["profile", "o.ofn", "--json"]);
    assert_eq!(
        report.exits(0).json_lines()[0]["profiles"],
        json!({"DL": true, "EL": true, "QL": true, "RL": false})
    );
}

fn roots(sandbox: &Sandbox, flags: &[&str]) -> Value {
    let run = sandbox
        .cpdl(&[&["explain", "o.ofn", "--unsatisfiable", "--json"], flags].concat())
        .exits(0);
    serde_json::from_str(&run.stdout.replace("http://example.org/", "")).unwrap()
}

#[test]
fn roots_are_told_from_derived_classes_and_the_shared_axiom_comes_first() {
    let sandbox = with(
        "SubClassOf(:Hidden ObjectIntersectionOf(ObjectSomeValuesFrom(:r owl:Thing) ObjectAllValuesFrom(:r :One)))
         SubClassOf(:Child :One) SubClassOf(:Part ObjectSomeValuesFrom(:r :Child))
         SubClassOf(:One :A) SubClassOf(:One :B) SubClassOf(:Two :A) SubClassOf(:Two :B)
         SubClassOf(:Two :Mid) SubClassOf(:Mid :B)
         DisjointClasses(:A :B)",
    );
    let found = roots(&sandbox, &["--justifications", "3"]);
    let summary = |root: &Value| {
        json!([root["class"], root["derived"], root["justifications"].as_array().unwrap().len()])
    };
    let all: Vec<_> = found["roots"].as_array().unwrap().iter().map(summary).collect();
    assert_eq!(all, [json!(["One", ["Child", "Hidden", "Part"], 1]), json!(["Two", [], 2])]);
    let first = &found["axioms"][0];
    assert_eq!(
        json!([first["text"], first["line"], first["clears"]]),
        json!(["A DisjointWith B", 7, 5])
    );
    let markdown =
        sandbox.cpdl(&["explain", "o.ofn", "--unsatisfiable", "--markdown"]).exits(0).stdout;
    assert!(markdown.contains("| 5 | 2 | line 7 | `A DisjointWith B` |"), "{markdown}");
}

#[test]
fn a_coherent_ontology_has_no_root_and_an_inconsistent_one_has_owl_thing() {
    assert_eq!(roots(&with("SubClassOf(:A :B)"), &[])["roots"], json!([]));
    let found =
        roots(&with("SubClassOf(:A owl:Nothing) ClassAssertion(:A :a) SubClassOf(:B :C)"), &[]);
    assert_eq!(found["roots"][0]["justifications"][0].as_array().unwrap().len(), 2);
}

#[test]
fn every_link_of_a_long_chain_is_shown_to_be_needed() {
    let chain =
        |link: fn(usize) -> String| (0..400).map(|at| link(at * 7 % 400)).collect::<String>();
    for axioms in [
        chain(|at| format!("ObjectPropertyAssertion(:r :i{at} :i{})\n", at + 1))
            + "SubClassOf(:A ObjectAllValuesFrom(:r :A)) ClassAssertion(:A :i0) ClassAssertion(ObjectComplementOf(:A) :i400)",
        chain(|at| format!("SubClassOf(:A{at} ObjectSomeValuesFrom(:r :A{}))\n", at + 1))
            + "ClassAssertion(:A0 :a) EquivalentClasses(:A400 :B) SubClassOf(:B owl:Nothing)",
    ] {
        let run =
            with(&format!("{axioms} SubClassOf(:C :D)")).cpdl(&["explain", "o.ofn", "--json"]);
        let found = &run.exits(0).json_lines()[0];
        assert_eq!(
            (found["statements"].as_array().unwrap().len(), &found["minimal"]),
            (403, &json!(true))
        );
    }
}

#[test]
fn the_example_is_released() {
    let (sandbox, waters) = (Sandbox::new(), cpdl_tests::workspace().join("examples/waters.obo"));
    sandbox.cpdl(&["reason", waters.to_str().unwrap(), "--reduce", "-o", "waters.ofn"]).exits(0);
    let written = sandbox.read("waters.ofn");
    assert!(
        written.contains("SubClassOf(obo:W_5 obo:W_4)") && !written.contains("(obo:W_5 obo:W_1)")
    );
}
