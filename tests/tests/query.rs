//! `cpdl query`, and the quick queries of a loaded ontology.

use cpdl_solver::Options;
use cpdl_solver::ontology::{Reasoner, Show};
use cpdl_solver::report::Extent;
use cpdl_tests::Sandbox;
use cpdl_tests::ontology::functional;

const LIMBS: &str = "format-version: 1.4\nontology: l
[Term]\nid: L:1\nname: limb
[Term]\nid: L:2\nname: hand\nrelationship: part_of L:1
[Term]\nid: L:3\nname: finger\nrelationship: part_of L:2
[Term]\nid: L:4\nname: thumb\nis_a: L:3
[Term]\nid: L:5\nname: hand's part\nintersection_of: L:6\nintersection_of: part_of L:2
[Term]\nid: L:3\nis_a: L:6
[Typedef]\nid: part_of\nname: part of\nis_transitive: true
[Instance]\nid: L:8\ninstance_of: L:4
[Instance]\nid: L:9\nrelationship: part_of L:8";

#[test]
fn names_may_be_labels_and_obo_identifiers() {
    let sandbox = Sandbox::new();
    sandbox.write("l.obo", LIMBS);
    for (expression, flags, expected) in [
        ("'part of' some limb", "", "2 5"),
        ("'part of' some L:1", "--all", "2 3 4 5"),
        ("L:6 and part_of some hand", "--show equivalents", "5"),
        ("'hand's part'", "--show subclasses", "3"),
        ("thumb or finger", "--show superclasses", "5"),
        ("thumb or finger", "--show superclasses --all", "5 6"),
        ("part_of some hand", "--show instances", "9"),
        ("part_of some hand", "--show instances --all", "8 9"),
    ] {
        let flags: Vec<_> = flags.split_whitespace().collect();
        let run = sandbox.cpdl(&[&["query", "l.obo", expression], &flags[..]].concat()).exits(0);
        let found = run.stdout.replace("http://purl.obolibrary.org/obo/L_", "").replace('\n', " ");
        assert_eq!(found.trim_end(), expected, "{expression}");
    }
    for (expression, words) in [
        ("fingr", "did you mean"),
        ("part of some limb", "no class `part`"),
        ("limb and", "expected a class"),
    ] {
        assert!(sandbox.cpdl(&["query", "l.obo", expression]).exits(2).stderr.contains(words));
    }
    sandbox.write("claim", "thumb SubClassOf 'part of' some limb\nL:9 Type part_of some hand\n");
    assert_eq!(
        sandbox.cpdl(&["entails", "l.obo", "claim", "--certificate", "c"]).exits(0).stdout,
        "valid\n"
    );
    sandbox.check(&["l.obo", "c", "--entails", "claim"]).exits(0);
}

/// A small generator with a fixed seed.
struct Dice(u64);

impl Dice {
    fn roll(&mut self, sides: u64) -> u64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % sides
    }

    /// A class expression in the functional syntax and in the Manchester syntax.
    fn class(&mut self, depth: u32) -> (String, String) {
        let (name, role, number) = (self.roll(6), self.roll(3), self.roll(3));
        if depth == 0 {
            return (format!(":C{name}"), format!("C{name}"));
        }
        let [(f, m), (g, n)] = [self.class(depth - 1), self.class(0)];
        match self.roll(12) {
            0..=2 => (format!("ObjectSomeValuesFrom(:r{role} {f})"), format!("(r{role} some {m})")),
            3 => (format!("ObjectAllValuesFrom(:r{role} {f})"), format!("(r{role} only {m})")),
            4 => (
                format!("ObjectSomeValuesFrom(ObjectInverseOf(:r{role}) {f})"),
                format!("(inverse r{role} some {m})"),
            ),
            5 | 6 => (format!("ObjectIntersectionOf({f} {g})"), format!("({m} and {n})")),
            7 => (format!("ObjectUnionOf({f} {g})"), format!("({m} or {n})")),
            8 => (format!("ObjectComplementOf({f})"), format!("(not {m})")),
            9 => (
                format!("ObjectExactCardinality({number} :r0 {f})"),
                format!("(r0 exactly {number} {m})"),
            ),
            10 => (format!("ObjectHasValue(:r{role} :a)"), format!("(r{role} value a)")),
            _ => (
                format!("DataHasValue(:d \"{number}\"^^xsd:integer)"),
                format!("(d value {number})"),
            ),
        }
    }
}

#[test]
fn a_quick_query_agrees_with_a_classification_of_the_whole() {
    let (mut dice, options, mut names) = (Dice(7), Options::default(), 0);
    for ontology in 0..60 {
        let mut axioms: String =
            (0..6).map(|class| format!("Declaration(Class(:C{class}))")).collect();
        axioms +=
            "Declaration(DataProperty(:d)) Declaration(NamedIndividual(:a)) ClassAssertion(:C0 :b)
            SubObjectPropertyOf(:r0 :r1) SubObjectPropertyOf(ObjectPropertyChain(:r2 :r1) :r2)";
        for _ in 0..5 {
            let (depth, operator) = (
                u32::from(dice.roll(4) == 0),
                ["EquivalentClasses", "SubClassOf"][dice.roll(4).min(1) as usize],
            );
            axioms += &format!("\n{operator}({} {})", dice.class(depth).0, dice.class(1).0);
        }
        // So many classes are sifted in groups.
        for class in (6..80).filter(|_| ontology >= 40) {
            axioms += &format!("\nSubClassOf(:C{class} :C{})", dice.roll(class));
            if dice.roll(4) == 0 {
                axioms += &format!("SubClassOf(:C{class} {})", dice.class(1).0);
            }
        }
        let loaded = cpdl_formats::owl::load_text(&functional(&axioms), None, &Default::default());
        let reasoner = Reasoner::new(loaded.unwrap(), &options).unwrap();
        for round in 0..12 {
            let expression = dice.class(1 + round % 2).1;
            let shows = [
                Show::Subclasses,
                Show::Subclasses,
                Show::Subclasses,
                Show::Superclasses,
                Show::Equivalents,
                Show::Instances,
            ];
            let (show, extent) = (
                shows[dice.roll(6) as usize],
                [Extent::Direct, Extent::All][dice.roll(2) as usize],
            );
            let [quick, whole] = [Reasoner::query, Reasoner::query_whole].map(|query| {
                query(&reasoner, &expression, show, extent, &options)
                    .map_err(|error| error.to_string())
            });
            assert_eq!(quick, whole, "{show:?} {extent:?} of {expression} in {axioms}");
            names += whole.map_or(0, |found| found.len());
        }
    }
    assert!(names > 50, "{names}");
}
