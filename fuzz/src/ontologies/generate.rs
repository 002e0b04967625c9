//! Random small ontologies and conclusions that mix data, keys and rules.

use fastrand::Rng;

use super::term::{Datum, Sort, Term, WORDS, apply, name};

/// The variables from this one on are for data values.
pub(super) const FIRST_DATA_VARIABLE: u8 = 3;
/// Integer and date literals lie in `0..=GREATEST`.
pub(super) const GREATEST: i32 = 5;

#[derive(Clone, Copy, PartialEq)]
enum Theme {
    Integers,
    Booleans,
    Dates,
    Strings,
}

/// Each ontology keeps to a few kinds of axiom and of value, so that its axioms meet.
pub(super) struct Generator<'a> {
    rng: &'a mut Rng,
    theme: Theme,
    individuals: u8,
    /// In tenths.
    share_of_data: u8,
    share_of_rules: u8,
    has_definition: bool,
}

impl<'a> Generator<'a> {
    pub(super) fn new(rng: &'a mut Rng) -> Self {
        use Theme::*;
        Generator {
            theme: [Integers, Integers, Integers, Booleans, Dates, Strings][rng.usize(..6)],
            individuals: [0, 1, 2, 2, 3, 3, 3][rng.usize(..7)],
            share_of_data: [1, 5, 8, 10][rng.usize(..4)],
            share_of_rules: rng.u8(..5),
            has_definition: false,
            rng,
        }
    }

    pub(super) fn premise(&mut self) -> Vec<Term> {
        let mut axioms = Vec::new();
        if self.one_in(8) {
            axioms.push(apply("DatatypeDefinition", [name(Sort::Datatype, ":T"), self.range(1)]));
            self.has_definition = true;
        }
        // Values run short only where every property has few.
        let is_scarce = self.individuals > 1 && self.one_in(3);
        if is_scarce || self.one_in(4) {
            let range = self.narrow_range();
            let narrow =
                |p| apply("DataPropertyRange", [name(Sort::DataProperty, p), range.clone()]);
            axioms.extend([":p", ":q", ":u"].map(narrow));
        }
        if is_scarce {
            let names = &[":a", ":b", ":c"][..self.individuals.into()];
            axioms.push(apply("DifferentIndividuals", self.several(Sort::NamedIndividual, names)));
            axioms.extend((0..self.rng.usize(3..9)).map(|_| self.demand_for_values()));
            return axioms;
        }
        for _ in 0..self.rng.usize(2..10) {
            axioms.push(if self.one_in(20) { self.about_anonymous() } else { self.axiom() });
        }
        axioms
    }

    /// Some of its axioms are the premise's with a few changes, since few random ones follow.
    pub(super) fn conclusion(&mut self, premise: &[Term]) -> Vec<Term> {
        // It may have a named individual where the premise has none.
        self.individuals = self.individuals.max(self.rng.u8(..2));
        let claim = |_| match &premise[self.rng.usize(..premise.len())] {
            _ if self.one_in(8) => self.about_anonymous(),
            _ if self.has_definition && self.one_in(6) => {
                apply("DatatypeDefinition", [name(Sort::Datatype, ":T"), self.narrow_range()])
            }
            own if self.one_in(2) && own.operator() != "DatatypeDefinition" => {
                own.map(&mut |part| match part {
                    _ if !self.one_in(3) => part,
                    Term::Name(Sort::Class, _) => self.named_class(),
                    Term::Number(_) => Term::Number(self.rng.usize(..4)),
                    _ => part,
                })
            }
            _ => self.axiom(),
        };
        let count = [1, 1, 2, 3][premise.len() % 4];
        (0..count).map(claim).filter(|claim| !has_repeated_operand(claim)).collect()
    }

    fn one_in(&mut self, odds: u8) -> bool {
        self.rng.u8(..odds) == 0
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.rng.usize(..all.len())]
    }

    fn is_data(&mut self) -> bool {
        self.rng.u8(..10) < self.share_of_data
    }

    fn named_class(&mut self) -> Term {
        name(Sort::Class, self.pick(&[":A", ":A", ":A", ":B", ":B", "owl:Thing"]))
    }

    fn named_property(&mut self) -> Term {
        name(Sort::ObjectProperty, self.pick(&[":r", ":s"]))
    }

    fn property(&mut self) -> Term {
        let named = self.named_property();
        if self.one_in(5) { apply("ObjectInverseOf", [named]) } else { named }
    }

    fn data_property(&mut self) -> Term {
        name(Sort::DataProperty, self.pick(&[":p", ":p", ":q", ":q", ":u"]))
    }

    fn individual(&mut self) -> Term {
        name(
            Sort::NamedIndividual,
            [":a", ":b", ":c"][usize::from(self.rng.u8(..self.individuals))],
        )
    }

    /// Two or three different names of a sort.
    fn several(&mut self, sort: Sort, names: &[&str]) -> Vec<Term> {
        let mut all: Vec<_> = names.iter().map(|&one| name(sort, one)).collect();
        self.rng.shuffle(&mut all);
        all.truncate(self.rng.usize(2..4));
        all
    }

    fn theme(&mut self) -> Theme {
        use Theme::*;
        if self.one_in(10) { self.pick(&[Integers, Booleans, Dates, Strings]) } else { self.theme }
    }

    fn literal_of(&mut self, theme: Theme) -> Term {
        let datum = match theme {
            Theme::Integers => Datum::Integer(self.rng.i32(0..=GREATEST)),
            Theme::Booleans => Datum::Boolean(self.rng.bool()),
            Theme::Dates => Datum::Date(self.rng.i32(0..=GREATEST)),
            Theme::Strings => Datum::Text(self.pick(&[0, 1, 2, 3, 5, 7]), 0),
        };
        Term::Literal(datum, self.one_in(5))
    }

    fn literal(&mut self) -> Term {
        let theme = self.theme();
        self.literal_of(theme)
    }

    fn narrow_range(&mut self) -> Term {
        if self.theme != Theme::Integers {
            return name(Sort::Datatype, "xsd:boolean");
        }
        let [low, high] = [0, self.rng.i32(0..=GREATEST)]
            .map(|bound| Term::Literal(Datum::Integer(bound), false));
        let [least, most] = ["xsd:minInclusive", "xsd:maxInclusive"].map(Term::Keyword);
        apply("DatatypeRestriction", [name(Sort::Datatype, "xsd:integer"), least, low, most, high])
    }

    fn range(&mut self, depth: u8) -> Term {
        let theme = self.theme();
        let names = ["xsd:integer", "xsd:boolean", "xsd:date", "xsd:string"];
        let datatype = name(Sort::Datatype, names[theme as usize]);
        match (self.rng.u8(..if depth == 0 { 9 } else { 12 }), theme) {
            (0, _) if self.has_definition => name(Sort::Datatype, ":T"),
            (1, _) => name(Sort::Datatype, "rdfs:Literal"),
            (2, _) => apply("DataOneOf", [self.literal(), self.literal()]),
            (4..9, Theme::Integers | Theme::Dates) => {
                let mut arguments = vec![datatype];
                let sides = [
                    ["xsd:minInclusive", "xsd:minExclusive"],
                    ["xsd:maxInclusive", "xsd:maxExclusive"],
                ];
                for facets in &sides[usize::from(self.one_in(4))..] {
                    arguments.extend([Term::Keyword(self.pick(facets)), self.literal_of(theme)]);
                }
                arguments.truncate(if self.one_in(4) { 3 } else { 5 });
                apply("DatatypeRestriction", arguments)
            }
            (4..9, Theme::Strings) => {
                let pattern = Term::Pattern(self.pick(&WORDS));
                apply("DatatypeRestriction", [datatype, Term::Keyword("xsd:pattern"), pattern])
            }
            (9, _) => apply("DataComplementOf", [self.range(depth - 1)]),
            (10, _) => apply("DataUnionOf", [self.range(depth - 1), self.range(depth - 1)]),
            (11, _) => apply("DataIntersectionOf", [self.range(depth - 1), self.range(depth - 1)]),
            _ => datatype,
        }
    }

    fn class(&mut self, depth: u8) -> Term {
        if depth == 0 || self.one_in(4) {
            return self.named_class();
        }
        let number = Term::Number(self.pick(&[0, 1, 1, 2, 2, 3]));
        match self.rng.u8(..10) {
            0 => return apply("ObjectComplementOf", [self.class(depth)]),
            1 => return apply("ObjectUnionOf", [self.class(depth - 1), self.class(depth - 1)]),
            2 => return apply("ObjectIntersectionOf", [self.class(depth - 1), self.class(1)]),
            _ => {}
        }
        if self.is_data() {
            let (property, range) = (self.data_property(), self.range(1));
            let count =
                self.pick(&["DataMinCardinality", "DataMaxCardinality", "DataExactCardinality"]);
            return match self.rng.u8(..8) {
                0 | 1 => apply("DataSomeValuesFrom", [property, range]),
                2 => apply("DataAllValuesFrom", [property, range]),
                3 => apply("DataHasValue", [property, self.literal()]),
                4 => apply("DataMinCardinality", [number, property]),
                5 => apply(count, [number, property]),
                _ => apply(count, [number, property, range]),
            };
        }
        let (property, filler) = (self.property(), self.class(depth - 1));
        match self.rng.u8(..if self.individuals == 0 { 7 } else { 9 }) {
            0 | 1 => apply("ObjectSomeValuesFrom", [property, filler]),
            2 => apply("ObjectAllValuesFrom", [property, filler]),
            3 => apply("ObjectHasSelf", [property]),
            4 => apply("ObjectMinCardinality", [number, property, filler]),
            5 => apply("ObjectMaxCardinality", [number, property]),
            6 => apply(
                "ObjectSomeValuesFrom",
                [name(Sort::ObjectProperty, self.pick(&[":t", "owl:topObjectProperty"])), filler],
            ),
            7 => apply("ObjectHasValue", [property, self.individual()]),
            _ => apply("ObjectOneOf", [self.individual(), self.individual()]),
        }
    }

    fn axiom(&mut self) -> Term {
        let axiom = match self.rng.u8(..20) {
            choice if choice < 2 * self.share_of_rules && self.one_in(3) => self.key(),
            choice if choice < 2 * self.share_of_rules => self.rule(),
            choice if choice % 2 == 0 && self.individuals > 0 => self.assertion(),
            _ if self.one_in(2) => self.property_axiom(),
            _ => {
                let operator = ["SubClassOf", "SubClassOf", "EquivalentClasses", "DisjointClasses"];
                apply(self.pick(&operator), [self.class(1), self.class(2)])
            }
        };
        if has_repeated_operand(&axiom) { self.axiom() } else { axiom }
    }

    fn assertion(&mut self) -> Term {
        let (subject, is_negative) = (self.individual(), self.one_in(5));
        let names = &[":a", ":b", ":c"][..self.individuals.into()];
        match self.rng.u8(..10) {
            0..4 => apply("ClassAssertion", [self.class(2), subject]),
            4 | 5 if names.len() > 1 => {
                let operator = if is_negative { "SameIndividual" } else { "DifferentIndividuals" };
                apply(operator, self.several(Sort::NamedIndividual, names))
            }
            _ if self.is_data() => {
                let operator = ["DataPropertyAssertion", "NegativeDataPropertyAssertion"];
                apply(
                    operator[usize::from(is_negative)],
                    [self.data_property(), subject, self.literal()],
                )
            }
            _ => {
                let operator = ["ObjectPropertyAssertion", "NegativeObjectPropertyAssertion"];
                let arguments = [self.named_property(), subject, self.individual()];
                apply(operator[usize::from(is_negative)], arguments)
            }
        }
    }

    fn about_anonymous(&mut self) -> Term {
        let subject = Term::Anonymous(0);
        match self.rng.u8(..3) {
            0 => apply("DataPropertyAssertion", [self.data_property(), subject, self.literal()]),
            1 if self.individuals > 0 => apply(
                "ObjectPropertyAssertion",
                [self.named_property(), self.individual(), subject],
            ),
            _ => apply("ClassAssertion", [self.class(1), subject]),
        }
    }

    /// Only `:t` is ever implied by a chain, and nothing counts it.
    fn property_axiom(&mut self) -> Term {
        if self.is_data() {
            let (property, all) =
                (self.data_property(), self.several(Sort::DataProperty, &[":p", ":q", ":u"]));
            return match self.rng.u8(..10) {
                0 | 1 => apply("FunctionalDataProperty", [property]),
                2 => apply("DataPropertyDomain", [property, self.class(1)]),
                3 | 4 => apply("DataPropertyRange", [property, self.range(1)]),
                5 | 6 => apply("SubDataPropertyOf", &all[..2]),
                7 => apply("EquivalentDataProperties", &all[..2]),
                _ => apply("DisjointDataProperties", all),
            };
        }
        let (property, both) = (self.property(), self.several(Sort::ObjectProperty, &[":r", ":s"]));
        let composite = name(Sort::ObjectProperty, ":t");
        let characteristics = [
            "FunctionalObjectProperty",
            "InverseFunctionalObjectProperty",
            "ReflexiveObjectProperty",
            "IrreflexiveObjectProperty",
            "SymmetricObjectProperty",
            "AsymmetricObjectProperty",
        ];
        match self.rng.u8(..12) {
            0 => apply("ObjectPropertyDomain", [property, self.class(1)]),
            1 => apply("ObjectPropertyRange", [property, self.class(1)]),
            2 | 3 => apply("SubObjectPropertyOf", both),
            4 => apply("InverseObjectProperties", both),
            5 => apply("DisjointObjectProperties", both),
            6 => apply("SubObjectPropertyOf", [apply("ObjectPropertyChain", both), composite]),
            7 => apply("TransitiveObjectProperty", [composite]),
            _ => apply(self.pick(&characteristics), [property]),
        }
    }

    /// An axiom that asks for values, keeps them apart, or hands them on.
    fn demand_for_values(&mut self) -> Term {
        let mut both = self.several(Sort::DataProperty, &[":p", ":q", ":u"]);
        both.truncate(2);
        let [x, y, value] = [0, 1, FIRST_DATA_VARIABLE].map(Term::Variable);
        let has =
            |at: usize, owner| apply("DataPropertyAtom", [both[at].clone(), owner, value.clone()]);
        let rule = |body, head| apply("DLSafeRule", [apply("Body", body), apply("Head", head)]);
        let some =
            apply("DataMinCardinality", [Term::Number(self.rng.usize(1..4)), both[0].clone()]);
        let thing = name(Sort::Class, "owl:Thing");
        match self.rng.u8(..13) {
            0..3 => apply("ClassAssertion", [some, self.individual()]),
            3 => apply("SubClassOf", [thing, some]),
            4 | 5 => apply("HasKey", [thing, apply("", []), apply("", &both[..1])]),
            6 | 7 => apply("DisjointDataProperties", both),
            8 | 9 => rule(vec![has(0, x)], vec![has(1, self.individual())]),
            10 => rule(vec![has(0, x), has(1, y)], vec![]),
            _ => self.axiom(),
        }
    }

    fn key(&mut self) -> Term {
        let (mut objects, mut data) = (Vec::new(), Vec::new());
        for _ in 0..self.pick(&[1, 1, 1, 2]) {
            if self.is_data() {
                data.push(self.data_property())
            } else {
                objects.push(self.property())
            }
        }
        apply("HasKey", [self.class(1), apply("", objects), apply("", data)])
    }

    fn rule(&mut self) -> Term {
        let mut values = Vec::new();
        let body: Vec<_> =
            (0..self.rng.usize(1..4)).map(|_| self.atom(&mut values, true)).collect();
        let heads = self.pick(&[0, 1, 1, 1, 1, 1, 1, 2]);
        let head: Vec<_> = (0..heads).map(|_| self.atom(&mut values, false)).collect();
        apply("DLSafeRule", [apply("Body", body), apply("Head", head)])
    }

    /// `values` are the data variables that the body has bound so far.
    fn atom(&mut self, values: &mut Vec<u8>, is_body: bool) -> Term {
        let [x, y] = [(); 2].map(|()| match self.individuals > 0 && self.one_in(5) {
            true => self.individual(),
            false => Term::Variable(self.pick(&[0, 0, 0, 1, 1, 2])),
        });
        let bound = (!values.is_empty()).then(|| Term::Variable(self.pick(values)));
        match (self.rng.u8(..10), bound) {
            (0 | 1, _) => apply("ClassAtom", [self.class(1), x]),
            (2, _) => apply(self.pick(&["SameIndividualAtom", "DifferentIndividualsAtom"]), [x, y]),
            (3, Some(value)) => apply("DataRangeAtom", [self.range(1), value]),
            (4, Some(value)) => self.built_in(value),
            _ if !self.is_data() => apply("ObjectPropertyAtom", [self.named_property(), x, y]),
            (_, bound) => {
                let value = match bound {
                    _ if self.one_in(8) => self.literal(),
                    _ if is_body => {
                        values.push(FIRST_DATA_VARIABLE + self.pick(&[0, 0, 0, 1]));
                        Term::Variable(values[values.len() - 1])
                    }
                    bound => bound.unwrap_or_else(|| self.literal()),
                };
                apply("DataPropertyAtom", [self.data_property(), x, value])
            }
        }
    }

    fn built_in(&mut self, value: Term) -> Term {
        let names = [
            "swrlb:equal",
            "swrlb:notEqual",
            "swrlb:lessThan",
            "swrlb:lessThanOrEqual",
            "swrlb:greaterThan",
            "swrlb:greaterThanOrEqual",
        ];
        let constant = self.literal();
        if let Term::Literal(Datum::Text(..), _) = constant {
            let (name, constant) = match self.rng.bool() {
                true => (self.pick(&names[..2]), constant),
                false => ("swrlb:matches", Term::Pattern(self.pick(&WORDS))),
            };
            return apply("BuiltInAtom", [Term::Keyword(name), value, constant]);
        }
        let mut operands = [value, constant];
        self.rng.shuffle(&mut operands);
        let [left, right] = operands;
        apply("BuiltInAtom", [Term::Keyword(self.pick(&names)), left, right])
    }
}

/// Tools differ on what it means to keep an operand from itself.
fn has_repeated_operand(axiom: &Term) -> bool {
    let sorted = |term: &Term| {
        term.map(&mut |part| match part {
            Term::Apply(operator, mut all) if operator.ends_with("Of") => {
                all.sort_by_key(Term::to_string);
                all.dedup();
                Term::Apply(operator, all)
            }
            other => other,
        })
    };
    matches!(axiom.arguments(), [left, right] if sorted(left) == sorted(right))
}
