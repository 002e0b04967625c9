//! Ontologies and other problems that grow with a number, each with the answer that its construction gives.

use std::ops::Range;

pub enum Expected {
    /// The first line.
    Word(&'static str),
    /// The number of direct pairs, by size.
    Pairs(fn(usize) -> usize),
}

pub struct Family {
    pub name: &'static str,
    /// `entails` gets the ontology twice.
    pub verb: &'static str,
    pub size: usize,
    pub expected: Expected,
    axioms: fn(usize) -> String,
}

impl Family {
    /// The name of its file, and the text. Only an ontology has names with a colon.
    pub fn file(&self, size: usize) -> (&'static str, String) {
        let text = (self.axioms)(size);
        if !text.contains(':') {
            return ("family.cpdl", text);
        }
        ("family.ofn", format!("Prefix(:=<http://example.org/growth#>)\nOntology(\n{text}\n)\n"))
    }
}

fn each(numbers: Range<usize>, axiom: impl Fn(usize) -> String) -> String {
    numbers.map(|i| axiom(i) + "\n").collect()
}

fn names(stem: &str, count: usize) -> String {
    (0..count).map(|i| format!(" :{stem}{i}")).collect()
}

/// A fixed jumble of the numbers below `n`.
fn scattered(i: usize, n: usize) -> usize {
    (i * 7919 + 13) % n
}

use Expected::{Pairs, Word};

pub const FAMILIES: [Family; 29] = [
    Family {
        name: "round-robin",
        verb: "solve",
        size: 1000,
        expected: Word("valid"),
        axioms: |n| {
            let turn = |i| format!("global turn{i} -> ~idle & [pass]turn{}", (i + 1) % n);
            each(0..n, turn) + "prove turn0 -> [pass*]~idle"
        },
    },
    Family {
        name: "long-explanation",
        verb: "explain",
        size: 1000,
        expected: Word("unsat"),
        axioms: |n| {
            let boxes =
                each(0..n, |i| format!("ObjectPropertyAssertion(:holds :box{i} :box{})", i + 1));
            format!(
                "TransitiveObjectProperty(:holds) {boxes} ClassAssertion(:Wet :box{n})
                ClassAssertion(ObjectAllValuesFrom(:holds ObjectComplementOf(:Wet)) :box0)"
            )
        },
    },
    Family {
        name: "subclass-chain",
        verb: "classify",
        size: 4000,
        expected: Pairs(|n| n),
        axioms: |n| each(0..n, |i| format!("SubClassOf(:Level{} :Level{i})", i + 1)),
    },
    Family {
        name: "parts",
        verb: "classify",
        size: 100_000,
        expected: Pairs(|n| 2 * (n - 1)),
        axioms: |n| {
            let part = |i| format!("ObjectSomeValuesFrom(:partOf :Organ{i})");
            let organs = each(1..n, |i| format!("SubClassOf(:Organ{i} {})", part((i - 1) / 4)));
            let defined = each(0..n, |i| format!("EquivalentClasses(:PartOf{i} {})", part(i)));
            format!("TransitiveObjectProperty(:partOf) {organs} {defined}")
        },
    },
    Family {
        name: "diets",
        verb: "classify",
        size: 3000,
        expected: Pairs(|n| 2 * (n - 1)),
        axioms: |n| {
            each(1..n, |i| {
                let diet =
                    format!("ObjectIntersectionOf(:Animal ObjectAllValuesFrom(:eats :Food{i}))");
                format!(
                    "SubClassOf(:Food{i} :Food{}) EquivalentClasses(:Diet{i} {diet})",
                    (i - 1) / 4
                )
            })
        },
    },
    Family {
        name: "exact-counts",
        verb: "classify",
        size: 1000,
        expected: Pairs(|n| n),
        axioms: |n| {
            each(1..n + 1, |i| {
                let team =
                    format!("ObjectIntersectionOf(:Team ObjectExactCardinality({i} :player))");
                format!("EquivalentClasses(:TeamOf{i} {team})")
            })
        },
    },
    Family {
        name: "thresholds",
        verb: "classify",
        size: 200,
        expected: Pairs(|n| n - 1),
        axioms: |n| {
            each(0..n, |i| {
                let range = format!(
                    "DatatypeRestriction(xsd:integer xsd:minInclusive \"{}\"^^xsd:integer)",
                    5 * i
                );
                format!("EquivalentClasses(:AtLeast{i} DataSomeValuesFrom(:age {range}))")
            })
        },
    },
    Family {
        name: "count-at-individual",
        verb: "classify",
        size: 1000,
        expected: Pairs(|_| 1),
        axioms: |n| {
            format!(
                "SubClassOf(:Juror ObjectIntersectionOf(:Citizen ObjectHasValue(:on :jury)))
                SubClassOf(:Juror ObjectSomeValuesFrom(:trusts :Juror))
                ClassAssertion(ObjectExactCardinality({n} ObjectInverseOf(:on) :Juror) :jury)"
            )
        },
    },
    Family {
        name: "endless-queue",
        verb: "solve",
        size: 20,
        expected: Word("unsat"),
        axioms: |n| {
            format!(
                "SubClassOf(:Guest ObjectIntersectionOf(ObjectHasValue(:in :lobby) ObjectSomeValuesFrom(:before :Guest)))
                InverseFunctionalObjectProperty(:before)
                ClassAssertion(ObjectMaxCardinality({n} ObjectInverseOf(:in)) :lobby)
                ClassAssertion(ObjectIntersectionOf(:Guest ObjectMaxCardinality(0 ObjectInverseOf(:before))) :first)"
            )
        },
    },
    Family {
        name: "full-house",
        verb: "realize",
        size: 2000,
        expected: Pairs(|_| 1),
        axioms: |n| {
            let guests = each(0..n, |i| format!("ObjectPropertyAssertion(:hosts :inn :guest{i})"));
            format!(
                "EquivalentClasses(:Full ObjectMinCardinality({n} :hosts)) {guests} DifferentIndividuals({})",
                names("guest", n)
            )
        },
    },
    Family {
        name: "own-rooms",
        verb: "solve",
        size: 200,
        expected: Word("sat"),
        axioms: |n| {
            let guests = each(0..n, |i| {
                format!("ClassAssertion(ObjectSomeValuesFrom(:sleepsIn :Room) :guest{i})")
            });
            format!(
                "EquivalentClasses(:Room ObjectOneOf({})) InverseFunctionalObjectProperty(:sleepsIn) DifferentIndividuals({}) {guests}",
                names("room", n),
                names("guest", n)
            )
        },
    },
    Family {
        name: "merged-names",
        verb: "realize",
        size: 10_000,
        expected: Pairs(|n| n),
        axioms: |n| {
            let aliases =
                each(0..n, |i| format!("ObjectPropertyAssertion(:author :book :alias{i})"));
            format!(
                "FunctionalObjectProperty(:author) {aliases} ClassAssertion(:Writer :alias{})",
                n / 2
            )
        },
    },
    Family {
        name: "chained-names",
        verb: "realize",
        size: 10_000,
        expected: Pairs(|n| n + 1),
        axioms: |n| {
            let by =
                |book, alias| format!("ObjectPropertyAssertion(:author :book{book} :alias{alias})");
            let books = each(0..n, |i| by(i, i) + &by(i, i + 1));
            format!("FunctionalObjectProperty(:author) {books} ClassAssertion(:Writer :alias{n})")
        },
    },
    Family {
        name: "qualified-names",
        verb: "realize",
        size: 10_000,
        expected: Pairs(|n| n),
        axioms: |n| {
            let aliases = each(0..n, |i| format!("ObjectPropertyAssertion(:by :book :alias{i})"));
            format!(
                "ClassAssertion(ObjectMaxCardinality(1 :by :Person) :book) ObjectPropertyRange(:by :Person)
                SubClassOf(:Writer :Person) ClassAssertion(:Writer :alias0) {aliases}"
            )
        },
    },
    Family {
        name: "two-parents",
        verb: "solve",
        size: 10_000,
        expected: Word("sat"),
        axioms: |n| {
            let parent = |i: usize| {
                let class = ["Mother", "Father"][i % 2];
                format!(
                    "ObjectPropertyAssertion(:parent :kim :p{i}) ClassAssertion(:{class} :p{i})"
                )
            };
            each(0..n, parent)
                + "DisjointClasses(:Mother :Father) ClassAssertion(ObjectMaxCardinality(2 :parent) :kim)"
        },
    },
    Family {
        name: "shared-key",
        verb: "realize",
        size: 10_000,
        expected: Pairs(|n| n),
        axioms: |n| {
            let record = |i| {
                format!("ClassAssertion(:Car :car{i}) ObjectPropertyAssertion(:plate :car{i} :k)")
            };
            each(0..n, record)
                + "HasKey(:Car (:plate) ()) SubClassOf(:Taxi :Car) ClassAssertion(:Taxi :car0)"
        },
    },
    Family {
        name: "closed-crew",
        verb: "solve",
        size: 2000,
        expected: Word("unsat"),
        axioms: |n| {
            let member = |i| {
                format!("ObjectPropertyAssertion(:crew :ship :m{i}) ClassAssertion(:Sober :m{i})")
            };
            format!(
                "ObjectPropertyRange(:crew :Sailor) DifferentIndividuals({}) {}
                ClassAssertion(ObjectExactCardinality({n} :crew :Sailor) :ship)
                ClassAssertion(ObjectSomeValuesFrom(:crew ObjectComplementOf(:Sober)) :ship)",
                names("m", n),
                each(0..n, member)
            )
        },
    },
    Family {
        name: "collectors",
        verb: "classify",
        size: 10_000,
        expected: Pairs(|n| 2 * n - 2),
        axioms: |n| {
            each(1..n, |i| {
                let two = format!("ObjectMinCardinality(2 :owns :Kind{i})");
                format!(
                    "SubClassOf(:Kind{i} :Kind{}) EquivalentClasses(:Fan{i} ObjectIntersectionOf(:Person {two}))",
                    i / 4
                )
            })
        },
    },
    Family {
        name: "mistaken-identity",
        verb: "explain",
        size: 1000,
        expected: Word("unsat"),
        axioms: |n| {
            each(0..n, |i| format!("SameIndividual(:id{i} :id{})", i + 1))
                + &format!("DifferentIndividuals(:id0 :id{n})")
        },
    },
    Family {
        name: "same-names",
        verb: "realize",
        size: 10_000,
        expected: Pairs(|n| n),
        axioms: |n| {
            format!("SameIndividual({}) ClassAssertion(:Writer :alias0)", names("alias", n))
        },
    },
    Family {
        name: "reflexive-property",
        verb: "solve",
        size: 12_000,
        expected: Word("sat"),
        axioms: |n| {
            let links = each(0..n, |i| {
                format!("ObjectPropertyAssertion(:near :town{} :town{})", i / 2, scattered(i, n))
            });
            format!("ReflexiveObjectProperty(:near) {links}")
        },
    },
    Family {
        name: "top-property",
        verb: "realize",
        size: 10_000,
        expected: Pairs(|n| n),
        axioms: |n| {
            let links = each(0..n, |i| {
                format!("ObjectPropertyAssertion(:near :town{i} :town{})", scattered(i, n))
            });
            format!(
                "EquivalentClasses(:Alarmed ObjectSomeValuesFrom(owl:topObjectProperty :Burning)) ClassAssertion(:Burning :town0) {links}"
            )
        },
    },
    Family {
        name: "undecided-members",
        verb: "realize",
        size: 10_000,
        expected: Pairs(|n| n),
        axioms: |n| {
            let members =
                each(0..n, |i| format!("ObjectPropertyAssertion(:has :club{} :member{i})", i % 7));
            format!(
                "DisjointUnion(:Member :Junior :Senior) ObjectPropertyRange(:has :Member) {members}"
            )
        },
    },
    Family {
        name: "entailed-terminology",
        verb: "entails",
        size: 10_000,
        expected: Word("valid"),
        axioms: |n| {
            each(1..n, |i| {
                let other = format!("ObjectSomeValuesFrom(:needs :Kind{})", scattered(i, n));
                format!("SubClassOf(:Kind{i} :Kind{}) SubClassOf(:Kind{i} {other})", (i - 1) / 4)
            })
        },
    },
    Family {
        name: "entailed-disjointness",
        verb: "entails",
        size: 1000,
        expected: Word("valid"),
        axioms: |n| format!("DisjointClasses({})", names("Kind", n)),
    },
    Family {
        name: "disjoint-properties",
        verb: "classify",
        size: 2000,
        expected: Pairs(|_| 0),
        axioms: |n| {
            let uses =
                each(0..n, |i| format!("SubClassOf(:Kind{i} ObjectSomeValuesFrom(:link{i} :End))"));
            format!("DisjointObjectProperties({}) {uses}", names("link", n))
        },
    },
    Family {
        name: "patterns",
        verb: "classify",
        size: 100,
        expected: Pairs(|_| 0),
        axioms: |n| {
            each(0..n, |i| {
                let range = format!(
                    "DatatypeRestriction(xsd:string xsd:pattern \".*k{}x.*\")",
                    scattered(i, 9973)
                );
                format!(
                    "DataPropertyRange(:code{i} {range}) SubClassOf(:Kind{i} DataSomeValuesFrom(:code{i} xsd:string))"
                )
            })
        },
    },
    Family {
        name: "many-rules",
        verb: "realize",
        size: 700,
        expected: Pairs(|n| n),
        axioms: |n| {
            let kinds = n.div_ceil(4);
            let rules = each(0..kinds, |i| {
                let body = format!(
                    "ObjectPropertyAtom(:owns{i} Variable(:x) Variable(:y)) ObjectPropertyAtom(:in Variable(:y) Variable(:z))"
                );
                let head = format!("ObjectPropertyAtom(:paysTo{i} Variable(:x) Variable(:z))");
                format!(
                    "DLSafeRule(Body({body}) Head({head})) ObjectPropertyDomain(:paysTo{i} :Payer{i})"
                )
            });
            let owned =
                |i| format!("ObjectPropertyAssertion(:owns{} :owner{i} :plot{i})", i % kinds);
            rules
                + &each(0..n, |i| {
                    format!("{} ObjectPropertyAssertion(:in :plot{i} :town{i})", owned(i))
                })
        },
    },
    Family {
        name: "cyclic-rule",
        verb: "realize",
        size: 10_000,
        expected: Pairs(|n| (0..n).filter(|i| i % 5 == i / 8 % 5).count()),
        axioms: |n| {
            let atom = |(link, from, to)| {
                format!("ObjectPropertyAtom(:{link} Variable(:{from}) Variable(:{to}))")
            };
            let body = [("attends", "x", "y"), ("in", "y", "z"), ("livesIn", "x", "z")]
                .map(atom)
                .join(" ");
            let pupils = each(0..n, |i| {
                let school =
                    format!("ObjectPropertyAssertion(:in :school{} :town{})", i / 8, i / 8 % 5);
                let home = format!("ObjectPropertyAssertion(:livesIn :pupil{i} :town{})", i % 5);
                format!(
                    "ObjectPropertyAssertion(:attends :pupil{i} :school{}) {school} {home}",
                    i / 8
                )
            });
            format!("DLSafeRule(Body({body}) Head(ClassAtom(:Walker Variable(:x)))) {pupils}")
        },
    },
];
