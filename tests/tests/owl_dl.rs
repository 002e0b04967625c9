//! Individuals, counts, data, keys and rules: the answers that OWL 2's direct semantics demands.

use cpdl_tests::ontology::{assert_clashes, assert_entails, pairs, with};

fn between(datatype: &str, least: &str, greatest: &str) -> String {
    format!(
        r#"DatatypeRestriction({datatype} xsd:minInclusive "{least}"^^{datatype} xsd:maxInclusive "{greatest}"^^{datatype})"#
    )
}

/// A rule, with `?x` for `Variable(:x)`.
fn rule(body: &str, head: &str) -> String {
    let text = format!("DLSafeRule(Body({body}) Head({head}))");
    ["x", "y", "z", "v"]
        .iter()
        .fold(text, |text, name| text.replace(&format!("?{name}"), &format!("Variable(:{name})")))
}

#[test]
fn assertions_follow_or_not() {
    assert_entails(
        "FunctionalObjectProperty(:mother) InverseObjectProperties(:mother :child)
         ObjectPropertyAssertion(:mother :bo :ann) ObjectPropertyAssertion(:child :annie :bo)
         ClassAssertion(:Vet :annie) ClassAssertion(ObjectComplementOf(:Vet) :cy)",
        &[
            "SameIndividual(:ann :annie) ClassAssertion(:Vet :ann)",
            "DifferentIndividuals(:ann :cy)",
            "ObjectPropertyAssertion(:child :ann :bo)",
            "NegativeObjectPropertyAssertion(:mother :bo :cy)",
        ],
        &[
            "DifferentIndividuals(:ann :cy :bo)",
            "SameIndividual(:bo :cy)",
            "NegativeObjectPropertyAssertion(:mother :cy :ann)",
            "ClassAssertion(:Vet :stranger)",
        ],
    );
}

#[test]
fn an_anonymous_individual_in_a_conclusion_is_a_variable() {
    assert_entails(
        "ClassAssertion(ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :A)) :a)
         ClassAssertion(:B _:lonely)",
        &[
            "ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:s _:x _:y) ClassAssertion(:A _:y)",
            "ClassAssertion(:B _:x) ClassAssertion(:A _:y)",
        ],
        &["ClassAssertion(:B _:x) ClassAssertion(:A _:x)", "ObjectPropertyAssertion(:s :a _:x)"],
    );
}

#[test]
fn characteristics_of_properties_follow_or_not() {
    assert_entails(
        "AsymmetricObjectProperty(:parent) SubObjectPropertyOf(:mother :parent)
         SubClassOf(owl:Thing ObjectMaxCardinality(1 :parent :Woman))
         ObjectPropertyRange(:mother :Woman) ObjectPropertyRange(:father ObjectComplementOf(:Woman))",
        &[
            "IrreflexiveObjectProperty(:mother) AsymmetricObjectProperty(:mother)",
            "FunctionalObjectProperty(:mother)",
            "InverseFunctionalObjectProperty(ObjectInverseOf(:mother))",
            "DisjointObjectProperties(:mother :father)",
            "DisjointClasses(ObjectHasSelf(:parent) owl:Thing)",
        ],
        &[
            "FunctionalObjectProperty(:parent)",
            "InverseFunctionalObjectProperty(:mother)",
            "IrreflexiveObjectProperty(:father)",
            "DisjointObjectProperties(:parent :father)",
        ],
    );
}

#[test]
fn many_different_individuals_all_differ() {
    let all: String = (0..37).map(|n| format!(":i{n} ")).collect();
    assert_clashes(
        &format!("DifferentIndividuals({all})"),
        &["SameIndividual(:i0 :i36)", "SameIndividual(:i16 :i17)", "SameIndividual(:i31 :i32)"],
        &["SameIndividual(:i0 :other)"],
    );
}

#[test]
fn one_name_may_be_a_class_a_property_and_an_individual() {
    let sandbox = with(
        "SubClassOf(:Eagle :Bird) ClassAssertion(:Species :Eagle) ClassAssertion(:Eagle :harry)
         ObjectPropertyAssertion(:Eagle :harry :Eagle) Declaration(NamedIndividual(:idle))
         SubClassOf(owl:Thing :Entity) ClassAssertion(:Bird _:unnamed)",
    );
    assert_eq!(
        pairs(sandbox.cpdl(&["realize", "o.ofn", "--certificate", "c"])),
        ["Eagle<Species", "harry<Eagle", "idle<Entity"]
    );
    assert_eq!(sandbox.check(&["o.ofn", "c"]).exits(0).first_line(), "verified realization");
}

#[test]
fn the_top_property_joins_individuals_that_nothing_else_does() {
    assert_clashes(
        r#"ClassAssertion(ObjectAllValuesFrom(owl:topObjectProperty :A) :a)
           DataPropertyAssertion(:p :a "1")"#,
        &["ClassAssertion(ObjectComplementOf(:A) :b)"],
        &["ClassAssertion(:A :b) SubClassOf(:A ObjectOneOf(:a))"],
    );
}

#[test]
fn equality_is_of_values() {
    let also = |literal: &str| format!("DataPropertyAssertion(:p :a {literal})");
    let same = [r#""01"^^xsd:byte"#, r#""1.0"^^xsd:decimal"#, r#""2/2"^^owl:rational"#].map(also);
    let other = [r#""1"^^xsd:float"#, r#""1""#, r#""2"^^xsd:int"#, r#""1"^^xsd:boolean"#].map(also);
    assert_clashes(
        &format!("FunctionalDataProperty(:p) {}", also(r#""1"^^xsd:integer"#)),
        &other.each_ref().map(String::as_str),
        &same.each_ref().map(String::as_str),
    );
}

#[test]
fn a_range_has_only_so_many_values() {
    let two_letters = r#"DatatypeRestriction(xsd:string xsd:pattern "[ab]{1,2}")"#;
    for (range, size) in [
        ("xsd:boolean", 2),
        (&between("xsd:integer", "-1", "3"), 5),
        (&between("xsd:float", "0", "0"), 2),
        ("DataIntersectionOf(xsd:nonNegativeInteger xsd:nonPositiveInteger)", 1),
        (r#"DataOneOf("1"^^xsd:int "01"^^xsd:integer "1")"#, 2),
        (two_letters, 6),
        ("xsd:byte", 256),
    ] {
        let least = |count: u32| format!("ClassAssertion(DataMinCardinality({count} :p) :a)");
        assert_clashes(
            &format!("DataPropertyRange(:p {range})"),
            &[&least(size + 1)],
            &[&least(size)],
        );
    }
}

#[test]
fn disjoint_properties_share_out_the_values() {
    let has = |property| format!("ClassAssertion(DataSomeValuesFrom({property} xsd:boolean) :a)");
    assert_clashes(
        &format!("DisjointDataProperties(:p :q :r) {} {}", has(":p"), has(":q")),
        &[&has(":r"), r#"DataPropertyAssertion(:r :a "true"^^xsd:boolean)"#],
        &[r#"DataPropertyAssertion(:r :a "true")"#],
    );
}

#[test]
fn data_axioms_follow_or_not() {
    let (teen, young) = (between("xsd:integer", "13", "19"), between("xsd:integer", "0", "25"));
    assert_entails(
        &format!(
            r#"DatatypeDefinition(:teen {teen}) SubDataPropertyOf(:age :number)
               FunctionalDataProperty(:number) DataPropertyRange(:age xsd:unsignedByte)
               DataPropertyDomain(:number :Counted) DataPropertyRange(:name xsd:string)
               EquivalentClasses(:Teen DataSomeValuesFrom(:age :teen))
               DataPropertyAssertion(:age :bo "14"^^xsd:int)"#
        ),
        &[
            &format!("SubClassOf(:Teen DataAllValuesFrom(:number {young}))"),
            "ClassAssertion(:Teen :bo) DataPropertyDomain(:age :Counted)",
            r#"DataPropertyAssertion(:number :bo "14.0"^^xsd:decimal)"#,
            r#"NegativeDataPropertyAssertion(:age :bo "15"^^xsd:int)"#,
            "FunctionalDataProperty(:age) DisjointDataProperties(:age :name)",
            "DataPropertyRange(:age xsd:short) SubDataPropertyOf(:age :number)",
            &format!("DatatypeDefinition(:teen {})", between("xsd:byte", "13", "19")),
        ],
        &[
            "DataPropertyRange(:age xsd:byte)",
            "EquivalentDataProperties(:age :number)",
            "DisjointDataProperties(:number :name)",
            &format!("DatatypeDefinition(:teen {young})"),
            r#"NegativeDataPropertyAssertion(:name :bo "Bo")"#,
        ],
    );
}

#[test]
fn data_values_are_no_individuals() {
    let premise = r#"ClassAssertion(DataMinCardinality(3 :p) :a) DataPropertyAssertion(:p :a "x")"#;
    for bound in [
        "SubClassOf(owl:Thing ObjectOneOf(:a))",
        "ReflexiveObjectProperty(:r) ObjectPropertyRange(:r ObjectOneOf(:a))",
    ] {
        assert_entails(
            &format!("{premise} {bound}"),
            &["SubClassOf(owl:Thing DataMinCardinality(3 :p))"],
            &["SubClassOf(owl:Thing DataMinCardinality(4 :p))"],
        );
    }
}

#[test]
fn a_datatype_outside_the_map_is_read_with_a_warning() {
    let sandbox = with(
        r#"DataPropertyRange(:born xsd:gDay) DataPropertyAssertion(:born :a "---03"^^xsd:gDay)"#,
    );
    let run = sandbox.cpdl(&["solve", "o.ofn"]).exits(0);
    assert_eq!(run.first_line(), "sat");
    assert!(run.stderr.contains("datatype map lacks xsd:gDay, so nothing is assumed"));
}

#[test]
fn a_key_binds_named_individuals_only() {
    assert_entails(
        r#"HasKey(:Car (:country) (:plate)) ObjectPropertyDomain(:country :Car)
           ObjectPropertyAssertion(:country :a :fi) DataPropertyAssertion(:plate :a "7"^^xsd:int)
           ObjectPropertyAssertion(:country :b :fi) DataPropertyAssertion(:plate :b "07"^^xsd:byte)
           ObjectPropertyAssertion(:country :c :se) DataPropertyAssertion(:plate :c "7"^^xsd:int)
           ObjectPropertyAssertion(:country _:x :fi) DataPropertyAssertion(:plate _:x "7"^^xsd:int)
           ClassAssertion(:Red _:x) SubClassOf(:Van :Car)"#,
        &["SameIndividual(:a :b)", "HasKey(:Van (:country :owner) (:plate))"],
        &["SameIndividual(:a :c)", "ClassAssertion(:Red :a)", "HasKey(:Car () (:plate))"],
    );
}

#[test]
fn a_key_can_run_out_of_values() {
    assert_clashes(
        "HasKey(:A () (:p)) SubClassOf(:A DataSomeValuesFrom(:p xsd:boolean))
         ClassAssertion(:A :a) ClassAssertion(:A :b) ClassAssertion(:A :c)",
        &["DifferentIndividuals(:a :b :c)"],
        &["DifferentIndividuals(:a :b) DifferentIndividuals(:b :c)"],
    );
}

#[test]
fn rules_apply_to_named_individuals_only() {
    let to_uncle = "ObjectPropertyAtom(:parent ?x ?y) ObjectPropertyAtom(:brother ?y ?z)";
    let uncle = rule(to_uncle, "ObjectPropertyAtom(:uncle ?x ?z) ClassAtom(:Uncle ?z)");
    assert_entails(
        &format!(
            "{uncle} ObjectPropertyAssertion(:parent :a :b) ObjectPropertyAssertion(:brother :b :c)
             ClassAssertion(ObjectSomeValuesFrom(:parent ObjectHasValue(:brother :e)) :d)"
        ),
        &[
            "ObjectPropertyAssertion(:uncle :a :c) ClassAssertion(:Uncle :c)",
            &rule(to_uncle, "ClassAtom(ObjectSomeValuesFrom(:uncle :Uncle) ?x)"),
        ],
        &[
            "ObjectPropertyAssertion(:uncle :d :e)",
            "SubObjectPropertyOf(ObjectPropertyChain(:parent :brother) :uncle)",
            &rule(to_uncle, "ClassAtom(:Uncle ?y)"),
        ],
    );
}

#[test]
fn a_body_may_have_cycles_values_and_separate_parts() {
    let rules = [
        rule("ObjectPropertyAtom(:r ?x ?y) ObjectPropertyAtom(:s ?x ?y)", "ClassAtom(:Both ?x)"),
        rule("ClassAtom(:Both ?x) ClassAtom(:B ?y)", "ObjectPropertyAtom(:sees ?x ?y)"),
        rule("DataPropertyAtom(:p ?x ?v) DataRangeAtom(xsd:byte ?v)", "DataPropertyAtom(:q ?x ?v)"),
        rule("DataPropertyAtom(:q ?x ?v) DataPropertyAtom(:p ?y ?v)", "SameIndividualAtom(?x ?y)"),
    ];
    assert_entails(
        &format!(
            r#"{} ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:s :a :b)
               ObjectPropertyAssertion(:r :c :a) ObjectPropertyAssertion(:s :c :b) ClassAssertion(:B :d)
               DataPropertyAssertion(:p :e "5"^^xsd:int) DataPropertyAssertion(:p :f "5"^^xsd:int)
               DataPropertyAssertion(:p :g "500"^^xsd:int) DataPropertyAssertion(:p :h "500"^^xsd:int)"#,
            rules.concat()
        ),
        &[
            "ClassAssertion(:Both :a) ObjectPropertyAssertion(:sees :a :d)",
            r#"DataPropertyAssertion(:q :e "5"^^xsd:int) SameIndividual(:e :f)"#,
        ],
        &["ClassAssertion(:Both :c)", "SameIndividual(:g :h)"],
    );
}

#[test]
fn a_datatype_that_is_declared_a_class_is_none() {
    let sandbox =
        with("Declaration(Class(xsd:int)) Declaration(Class(:A)) SubClassOf(owl:Thing :B)");
    let run = sandbox.cpdl(&["classify", "o.ofn"]);
    assert!(run.stderr.contains("`xsd:int` is a datatype"), "{}", run.stderr);
    assert_eq!(pairs(run), ["A<B"]);
}

fn harbour(question: &[&str], axioms: &str) -> String {
    let (sandbox, file) = (with(""), cpdl_tests::workspace().join("examples/harbour.ofn"));
    sandbox.write("q", axioms);
    let arguments = [&question[..1], &[file.to_str().unwrap()], &question[1..]].concat();
    sandbox.cpdl(&arguments).exits(0).stdout.replace("http://example.org/harbour#", "")
}

#[test]
fn the_example_has_the_classes_that_the_manual_gives() {
    assert_eq!(harbour(&["realize"], ""), "ann\tPilot\nannie\tPilot\ngull\tDinghy\ntern\tCrewed\n");
}

#[test]
fn an_explanation_speaks_owl() {
    for (axiom, blamed) in [
        ("ClassAssertion(:Pilot :ann)", "gull skipper annie"),
        ("ClassAssertion(:Dinghy :gull)", "gull metres 4.2"),
        ("ClassAssertion(:Crewed :tern)", "Crewed EquivalentTo Boat and (crew min 2)"),
    ] {
        let text = harbour(&["explain", "--entails", "q"], axiom);
        assert!(text.starts_with("valid") && text.contains(blamed), "{text}");
        for jargon in ["_", "term ", "world", "->", "~"] {
            assert!(!text.contains(jargon), "{jargon} in {text}");
        }
    }
}

#[test]
fn a_model_shows_individuals_with_their_values() {
    let table = harbour(&["entails", "q", "--model"], "ClassAssertion(:Dinghy :tern)");
    let row = |start| table.lines().find(|row| row.starts_with(start)).expect(start);
    assert!(row("gull").contains("skipper -> ann=annie") && row("gull").contains("metres 4.2"));
    assert!(!row("tern (root)").contains("Dinghy") && !table.contains('_'), "{table}");
}

#[test]
fn a_model_with_too_many_individuals_is_shown_folded() {
    let sandbox = with(
        "ClassAssertion(ObjectMinCardinality(1000 ObjectInverseOf(:livesIn) :Bee) :hive)
         ClassAssertion(DataMinCardinality(200 :cell xsd:byte) :hive)",
    );
    let table = sandbox.cpdl(&["solve", "o.ofn", "--model", "--draw", "m.dot"]).exits(0).stdout;
    assert!(table.contains("inverse livesIn -> 1000 new w"), "{table}");
    assert!(table.contains("cell 200 x some xsd:byte"), "{table}");
    assert!(sandbox.read("m.dot").contains("inverse livesIn (1000 new)"));
}
