//! Dates, built-ins, patterns, XML literals, and the compact forms of the translation.

use cpdl_tests::ontology::{assert_clashes, assert_entails, functional, pairs, with};

const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";

fn has(property: &str, literal: &str) -> String {
    format!("DataPropertyAssertion({property} :a {literal})")
}

fn refs(all: &[String]) -> Vec<&str> {
    all.iter().map(String::as_str).collect()
}

fn matching(pattern: &str) -> String {
    format!(r#"DatatypeRestriction(xsd:string xsd:pattern "{pattern}")"#)
}

/// A functional property takes the `same` literals beside the first, and none of the `others`.
#[track_caller]
fn assert_values(first: &str, same: &[&str], others: &[&str]) {
    let [same, others] =
        [same, others].map(|all| Vec::from_iter(all.iter().map(|one| has(":p", one))));
    let premise = format!("FunctionalDataProperty(:p) {}", has(":p", first));
    assert_clashes(&premise, &refs(&others), &refs(&same));
}

#[test]
fn dates_times_and_years_are_values() {
    assert_values(
        r#""2020-01-02Z"^^xsd:date"#,
        &[r#""2020-01-02+00:00"^^xsd:date"#],
        &[
            r#""2020-01-02"^^xsd:date"#,
            r#""2020-01-02T00:00:00Z"^^xsd:dateTime"#,
            r#""2020"^^xsd:gYear"#,
        ],
    );
    assert_values(r#""24:00:00"^^xsd:time"#, &[r#""00:00:00.0"^^xsd:time"#], &[r#""00:00:00""#]);
    let run = with(&has(":p", r#""2021-02-29"^^xsd:date"#)).cpdl(&["solve", "o.ofn"]).exits(2);
    assert!(run.stderr.contains("is no value of its datatype"), "{}", run.stderr);
}

#[test]
fn a_range_of_years_has_only_so_many() {
    // The zoned years 2001 and 2002, in 1,681 zones each, lie well within the bounds too.
    let years = r#"DatatypeRestriction(xsd:gYear xsd:minInclusive "2000"^^xsd:gYear xsd:maxExclusive "2003"^^xsd:gYear)"#;
    let least = |count: u32| format!("ClassAssertion(DataMinCardinality({count} :p) :a)");
    assert_clashes(
        &format!("DataPropertyRange(:p {years})"),
        &[&least(3366), &has(":p", r#""2003"^^xsd:gYear"#), &has(":p", r#""2001"^^xsd:integer"#)],
        &[&least(3365), &has(":p", r#""2000"^^xsd:gYear"#)],
    );
}

#[test]
fn xml_literals_are_equal_in_canonical_form() {
    let xml = |text: &str| format!(r#""{text}"^^rdf:XMLLiteral"#);
    let same = [
        "<a  y='2' x='1'><![CDATA[<]]><b></b><!--c--></a>",
        "<a xmlns:u='urn:u' x='1' y='2'>&#60;<b /><!--c--></a>",
    ];
    let others = ["<a x='1' y='2'>&lt;<b/></a>", "<a x='1' y='2'>&lt;<b/><!--c--><?p?></a>"];
    let [same, others] = [same, others].map(|all| all.map(xml));
    assert_values(&xml("<a x='1' y='2'>&lt;<b/><!--c--></a>"), &refs(&same), &refs(&others));
    for broken in ["<a>", "</fragment><fragment>", "<u:a/>", "&nbsp;"] {
        with(&has(":p", &xml(broken))).cpdl(&["solve", "o.ofn"]).exits(2);
    }
}

fn forbidding(name: &str, arguments: &str) -> String {
    let arguments = arguments.replace("?v", "Variable(:v)");
    format!(
        "DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:v)) BuiltInAtom(<{SWRLB}{name}> {arguments})) Head(ClassAtom(:Hit Variable(:x))))"
    )
}

#[test]
fn a_built_in_tests_a_value_against_a_constant() {
    type Case<'a> = (&'a str, &'a str, &'a [&'a str], &'a [&'a str]);
    let cases: &[Case] = &[
        (
            "greaterThan",
            "?v 8^integer",
            &["8.5^decimal", "9^float", "INF^double"],
            &["8^double", "9^string", "NaN^float"],
        ),
        ("lessThanOrEqual", "8^integer ?v", &["8^byte"], &["7^integer"]),
        (
            "equal",
            "?v 0.1^double",
            &["0.1^decimal", "0.1^double"],
            &["0.1^float", "0.10000000000000002^decimal"],
        ),
        ("lessThan", "?v 0.1^double", &["0.099999994^float"], &["0.1^float", "0.1^decimal"]),
        ("notEqual", "?v x^string", &["y^string", "1^integer"], &["x^token"]),
        (
            "lessThan",
            "?v 2020-01-02^date",
            &["2020-01-01^date"],
            &["2020-01-02^date", "2019^gYear"],
        ),
        (
            "lessThan",
            "?v bb^string",
            &["^string", "b^string", "baz^string"],
            &["bb^string", "c^string"],
        ),
        ("greaterThan", "?v b-^string", &["b-a^string", "b.^string"], &["b-^string", "b^string"]),
        ("contains", "?v a.b^string", &["xa.by^string"], &["axb^string"]),
        ("containsIgnoreCase", "?v Ab^string", &["xaB^string"], &["a^string"]),
        ("startsWith", "?v ab^string", &["abc^string"], &["cab^string"]),
        ("endsWith", "?v ab^string", &["cab^string"], &["abc^string"]),
        ("stringEqualIgnoreCase", "ab^string ?v", &["AB^string"], &["ABC^string"]),
        (
            "matches",
            "?v ^a[$|]|b+c$|d^string",
            &["a$x^string", "xbbc^string", "xdx^string"],
            &["xa|^string", "bcx^string"],
        ),
    ];
    let literal = |word: &str| match word.rsplit_once('^') {
        Some((text, datatype)) => format!(r#""{text}"^^xsd:{datatype}"#),
        None => word.to_owned(),
    };
    for &(name, arguments, passing, failing) in cases {
        let mut axioms =
            forbidding(name, &Vec::from_iter(arguments.split(' ').map(literal)).join(" "));
        for (number, value) in passing.iter().chain(failing).enumerate() {
            axioms += &format!("DataPropertyAssertion(:p :i{number} {})", literal(value));
        }
        let hits = Vec::from_iter((0..passing.len()).map(|number| format!("i{number}<Hit")));
        let mut found = pairs(with(&axioms).cpdl(&["realize", "o.ofn"]));
        found.retain(|pair| pair.ends_with("<Hit"));
        assert_eq!(found, hits, "{name}({arguments})");
    }
}

#[test]
fn any_other_built_in_is_refused_by_name() {
    for (name, arguments) in [
        ("add", r#"?v "1"^^xsd:int "2"^^xsd:int"#),
        ("lessThan", "?v ?v"),
        ("contains", r#""abc" ?v"#),
        ("matches", r#"?v "(^a)""#),
        ("matches", r#"?v "a" "i""#),
        ("lessThan", r#"?v "00"^^xsd:hexBinary"#),
    ] {
        let run = with(&forbidding(name, arguments)).cpdl(&["solve", "o.ofn"]).exits(2);
        assert!(run.stderr.contains(&format!("<{SWRLB}{name}>")), "{}", run.stderr);
    }
}

#[test]
fn a_rule_can_gather_more_values_than_there_are() {
    let six = r#"DatatypeRestriction(xsd:int xsd:minInclusive "1"^^xsd:int xsd:maxInclusive "6"^^xsd:int)"#;
    let least = |count: u32| format!("ClassAssertion(DataMinCardinality({count} :t) :a)");
    assert_clashes(
        &format!(
            "DataPropertyRange(:p {six}) DataPropertyRange(:t {six}) DisjointDataProperties(:t :s)
             HasKey(:A () (:p)) SubClassOf(:A DataMinCardinality(2 :p))
             ClassAssertion(:A :a) ClassAssertion(:A :b) DifferentIndividuals(:a :b)
             DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:v)))
                        Head(DataPropertyAtom(:s :a Variable(:v))))"
        ),
        &[&least(3)],
        &[&least(2)],
    );
}

#[test]
fn the_variables_of_one_claim_are_no_individuals_for_another() {
    let rule =
        "DLSafeRule(Body(ClassAtom(owl:Thing Variable(:x))) Head(ClassAtom(:A Variable(:x))))";
    let with_rule = |claim| format!("{rule} {claim}");
    assert_entails(
        rule,
        &[&with_rule("SubClassOf(:A :A) ClassAssertion(:A :new)")],
        &[&with_rule("ClassAssertion(:A _:y)"), "ClassAssertion(:A :new) ClassAssertion(:A _:y)"],
    );
}

#[test]
fn a_class_of_every_individual_is_universal_beside_data() {
    let sandbox = with(&format!(
        "SubClassOf(owl:Thing ObjectUnionOf(:A :B)) SubClassOf(:B :A)
         SubClassOf(:B ObjectHasValue(:r :a)) {}",
        has(":p", r#""1""#)
    ));
    let run = sandbox.cpdl(&["classify", "o.ofn", "--json"]).exits(0);
    assert!(run.stdout.contains(r#""universal":["http://example.org/A"]"#), "{}", run.stdout);
}

#[test]
fn patterns_of_unrelated_properties_share_no_automaton() {
    let range = |n| format!("DataPropertyRange(:p{n} {})", matching(&format!(".*{n}.{{6}}")));
    assert_clashes(
        &String::from_iter((0..9).map(range)),
        &[
            &has(":p1", r#""2......""#),
            &format!("SubDataPropertyOf(:q :p3) {}", has(":q", r#""3""#)),
        ],
        &[&(has(":p1", r#""21......""#) + &has(":p2", r#""21.....""#))],
    );
}

#[test]
fn many_keywords_combine_freely() {
    let words = (0..40).map(|n| format!("w{n}x")).chain(["w1xy".to_owned()]);
    let class = |word: String| {
        let range = matching(&format!(".*{word}.*"));
        format!("EquivalentClasses(:{word} DataSomeValuesFrom(:p {range}))")
    };
    let premise = format!("FunctionalDataProperty(:p) {}", String::from_iter(words.map(class)));
    assert_eq!(pairs(with(&premise).cpdl(&["classify", "o.ofn"])), ["w1xy<w1x"]);
    let short =
        r#"DataPropertyRange(:p DatatypeRestriction(xsd:string xsd:maxLength "2"^^xsd:int))"#;
    assert_clashes(
        &format!(
            "{premise} ClassAssertion(ObjectIntersectionOf(:w2x :w3x ObjectComplementOf(:w4x)) :a)"
        ),
        &[&has(":p", r#""w2x w3x w4x""#), &has(":p", r#""w2x""#), short],
        &[&has(":p", r#""w3xw2x""#)],
    );
}

/// Axioms that take the compact forms of a rule and of a disjointness.
fn large() -> String {
    let link =
        |n| format!("ObjectPropertyAssertion(:r :a{n} :b{n}) ObjectPropertyAssertion(:s :b{n} :c)");
    format!(
        "DLSafeRule(Body(ObjectPropertyAtom(:r Variable(:x) Variable(:y)) ObjectPropertyAtom(:s Variable(:y) Variable(:z)))
                    Head(ObjectPropertyAtom(:t Variable(:x) Variable(:z))))
         DisjointObjectProperties({}) {}",
        String::from_iter((0..40).map(|n| format!(":d{n} "))),
        String::from_iter((0..130).map(link)),
    )
}

#[test]
fn the_compact_forms_say_the_same() {
    let denied = |from, to| format!("NegativeObjectPropertyAssertion(:t {from} {to})");
    assert_clashes(
        &large(),
        &[
            &denied(":a3", ":c"),
            &(denied(":a3", ":e")
                + "ObjectPropertyAssertion(:u :e :b3) InverseObjectProperties(:u :s)"),
            &(denied(":a3", ":e") + "ClassAssertion(ObjectHasValue(:s :e) :b3)"),
            &(denied(":a3", ":e") + "ObjectPropertyAssertion(:s :b3 _:n) SameIndividual(_:n :e)"),
            "ObjectPropertyAssertion(:d7 :c :e) ObjectPropertyAssertion(:d38 :c :e)",
        ],
        &[
            &denied(":b3", ":c"),
            "ObjectPropertyAssertion(:d7 :c :e) ObjectPropertyAssertion(:d8 :e :c)",
        ],
    );
    let printed = with(&large()).cpdl(&["convert", "o.ofn"]).exits(0).stdout;
    let count = |word| {
        printed.lines().filter(|line| line.starts_with("global") && line.contains(word)).count()
    };
    assert_eq!((count("overlap"), count("/t\"")), (39, 1));
}

#[test]
fn a_key_gives_its_properties_their_kinds() {
    let sandbox = with("HasKey(:C (:k) ()) ClassAssertion(:C :a)");
    sandbox.write("q", functional(&has(":k", r#""1""#)));
    for flags in [&[][..], &["--drop-unsupported"]] {
        let run = sandbox.cpdl(&[&["entails", "o.ofn", "q"], flags].concat()).exits(2);
        assert!(
            run.stderr.contains("both a data property and an object property"),
            "{}",
            run.stderr
        );
    }
}
