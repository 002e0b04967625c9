//! Small ontologies through both binaries: the answers that OWL 2's direct semantics demands.

use cpdl_tests::Sandbox;
use cpdl_tests::ontology::{assert_entails, functional, pairs, with};

#[test]
fn class_axioms() {
    assert_entails(
        "DisjointUnion(:Coin :Head :Tail) EquivalentClasses(:Head :Obverse :Front)",
        &[
            "EquivalentClasses(:Tail ObjectIntersectionOf(:Coin ObjectComplementOf(:Front)))",
            "DisjointClasses(:Obverse :Tail) SubClassOf(:Front :Coin)",
            "SubClassOf(:New owl:Thing)",
        ],
        &["SubClassOf(:Coin :Head)", "SubClassOf(:Head :Coin) SubClassOf(:New :Coin)"],
    );
}

#[test]
fn cardinalities_that_do_not_count() {
    assert_entails(
        "SubClassOf(:A ObjectMinCardinality(1 :r :B)) SubClassOf(:C ObjectMaxCardinality(0 :r :B))",
        &["DisjointClasses(:A :C)", "SubClassOf(owl:Thing ObjectMinCardinality(0 :r :B))"],
        &["SubClassOf(:C ObjectExactCardinality(0 :r))"],
    );
}

#[test]
fn property_axioms() {
    assert_entails(
        "InverseObjectProperties(:hasPart :partOf) TransitiveObjectProperty(:partOf)
         ReflexiveObjectProperty(:partOf)
         SubObjectPropertyOf(ObjectPropertyChain(:hasPart :partOf) :overlaps)",
        &[
            "TransitiveObjectProperty(:hasPart)",
            "ReflexiveObjectProperty(:overlaps)",
            "SubObjectPropertyOf(:partOf :overlaps) SubObjectPropertyOf(:hasPart :overlaps)",
            "EquivalentObjectProperties(:hasPart ObjectInverseOf(:partOf))",
        ],
        &["TransitiveObjectProperty(:overlaps)", "SymmetricObjectProperty(:partOf)"],
    );
}

#[test]
fn a_chain_passes_on_its_range_and_its_emptiness() {
    assert_entails(
        "SubObjectPropertyOf(ObjectPropertyChain(:parent :brother) :uncle)
         ObjectPropertyRange(:uncle :Man) ObjectPropertyDomain(:never owl:Nothing)",
        &[
            "ObjectPropertyRange(:parent ObjectAllValuesFrom(:brother :Man))",
            "SubObjectPropertyOf(:never :uncle)",
        ],
        &["ObjectPropertyRange(:brother :Man)"],
    );
}

#[test]
fn the_top_property_reaches_everything() {
    assert_entails(
        "SubClassOf(:Judge ObjectAllValuesFrom(owl:topObjectProperty :Seen))",
        &[
            "SubClassOf(:Judge :Seen)",
            "SubClassOf(ObjectSomeValuesFrom(:r :Judge) ObjectAllValuesFrom(:s :Seen))",
            "SymmetricObjectProperty(owl:topObjectProperty)",
        ],
        &["SubClassOf(owl:Thing :Seen)", "SubObjectPropertyOf(owl:topObjectProperty :r)"],
    );
    assert_entails(
        "SubObjectPropertyOf(owl:topObjectProperty :r)",
        &["SubObjectPropertyOf(:s :r)", "TransitiveObjectProperty(:r)"],
        &["SubObjectPropertyOf(:r :s)"],
    );
}

#[test]
fn the_bottom_property_is_empty() {
    assert_entails(
        "SubObjectPropertyOf(:r owl:bottomObjectProperty)",
        &[
            "ObjectPropertyRange(:r owl:Nothing)",
            "SubObjectPropertyOf(owl:bottomObjectProperty :s)",
        ],
        &["SubObjectPropertyOf(:s owl:bottomObjectProperty)"],
    );
}

#[test]
fn a_large_disjointness_axiom_separates_every_pair() {
    const COUNT: usize = 70;
    let classes: String = (0..COUNT).map(|n| format!(":C{n} ")).collect();
    let all_pairs =
        (0..COUNT).flat_map(|i| (0..i).map(move |j| format!("DisjointClasses(:C{i} :C{j})")));
    assert_entails(
        &format!("DisjointClasses({classes})"),
        &[&all_pairs.collect::<String>()],
        &["SubClassOf(:C0 owl:Nothing)", "SubClassOf(:C69 owl:Nothing)"],
    );
}

#[test]
fn an_inconsistent_ontology_is_unsat() {
    let sandbox = with("ReflexiveObjectProperty(:r) ObjectPropertyRange(:r owl:Nothing)");
    assert_eq!(sandbox.cpdl(&["solve", "o.ofn"]).exits(0).first_line(), "unsat");
}

#[test]
fn each_syntax_is_told_by_content_and_gives_the_same_hierarchy() {
    let sandbox = Sandbox::new();
    for extension in ["ofn", "owx", "rdf", "ttl"] {
        let path = format!("formats/tests/owl/zoo/zoo.{extension}");
        sandbox.write("zoo", std::fs::read(cpdl_tests::workspace().join(path)).unwrap());
        let run = sandbox.cpdl(&["classify", "zoo", "--drop-unsupported", "--certificate", "c"]);
        let direct: Vec<_> = pairs(run).iter().map(|pair| pair.replace("zoo#", "")).collect();
        assert_eq!(direct, ["Cat<Animal", "Pet<Tame", "Tame<Animal", "Wild<Animal"]);
        let check = sandbox.check(&["zoo", "c", "--drop-unsupported"]).exits(0);
        assert_eq!(check.first_line(), "verified hierarchy");
    }
}

#[test]
fn a_hierarchy_written_as_an_ontology_has_the_same_hierarchy() {
    let sandbox = with(
        "EquivalentClasses(:A ObjectSomeValuesFrom(:r :C) :B) ObjectPropertyDomain(:r :D)
         SubClassOf(:E ObjectIntersectionOf(:A ObjectComplementOf(:D)))",
    );
    sandbox.cpdl(&["classify", "o.ofn", "--output", "inferred.ofn"]).exits(0);
    for file in ["o.ofn", "inferred.ofn"] {
        let all = pairs(sandbox.cpdl(&["classify", file, "--all"]));
        assert_eq!(all, ["A<B", "A<D", "B<A", "B<D", "E<Nothing"]);
    }
    assert_eq!(sandbox.cpdl(&["entails", "o.ofn", "inferred.ofn"]).exits(0).first_line(), "valid");
}

#[test]
fn what_is_beyond_the_logic_is_refused_or_listed() {
    let rule = |name| format!("DLSafeRule(Body(BuiltInAtom(:{name} \"1\")) Head())");
    let sandbox = with(&format!("SubClassOf(:A :B)\n{}\n{}", rule("odd"), rule("even")));
    let refusal = sandbox.cpdl(&["solve", "o.ofn"]).exits(2);
    assert!(refusal.stdout.is_empty());
    assert!(refusal.stderr.contains("rules: 2\n    line 4: "), "{}", refusal.stderr);
    assert!(refusal.stderr.contains("the built-in <http://example.org/odd>"));

    let run =
        sandbox.cpdl(&["solve", "o.ofn", "--drop-unsupported", "--certificate", "c"]).exits(0);
    assert_eq!(run.first_line(), "sat");
    assert!(run.stderr.contains("line 5: even("));
    sandbox.check(&["o.ofn", "c"]).exits(2);
    let check = sandbox.check(&["o.ofn", "c", "--drop-unsupported"]).exits(0);
    assert!((check.stdout + &check.stderr).contains("only of the part that was kept"));

    sandbox.write("q", rule("odd"));
    let conclusion = sandbox.cpdl(&["entails", "o.ofn", "q", "--drop-unsupported"]).exits(2);
    assert!(conclusion.stderr.contains("q: some of the axioms to be entailed"));
}

#[test]
fn imports_come_from_a_flag_or_a_catalog() {
    let sandbox = with("Import(<urn:upper>) SubClassOf(:A :B)");
    sandbox.write("lib/upper.ofn", functional("<urn:upper> SubClassOf(:B :C)"));
    assert!(sandbox.cpdl(&["classify", "o.ofn"]).exits(2).stderr.contains("missing imports: 1"));
    let flagged = sandbox.cpdl(&["classify", "o.ofn", "--import", "lib/upper.ofn"]);
    assert_eq!(pairs(flagged), ["A<B", "B<C"]);

    sandbox.write(
        "catalog-v001.xml",
        "<catalog><uri name='urn:upper' uri='lib/upper.ofn'/></catalog>",
    );
    assert_eq!(pairs(sandbox.cpdl(&["classify", "o.ofn", "--certificate", "c"])), ["A<B", "B<C"]);
    sandbox.check(&["o.ofn", "c"]).exits(0);
    sandbox.write("lib/upper.ofn", functional("<urn:upper> SubClassOf(:C :B)"));
    sandbox.check(&["o.ofn", "c"]).exits(1);
}

#[test]
fn an_undeclared_property_draws_a_warning() {
    let sandbox = Sandbox::new();
    let class = "<http://www.w3.org/2002/07/owl#Class>";
    sandbox.write("o.ttl", format!("<urn:A> a {class} ; <urn:subClassOf> <urn:B> ."));
    let run = sandbox.cpdl(&["solve", "o.ttl"]).exits(0);
    assert!(run.stderr.contains("read as annotations: <urn:subClassOf>"));
}
