//! OWL 2's Direct Semantics, table by table, over a given number of individuals and of values.
//!
//! Each membership of an interpretation is a variable for a SAT solver. It shares nothing with the
//! translation: there are no worlds and no regions, and a rule is tried with every binding.

use std::collections::BTreeMap;

use batsat::Lit;

use super::generate::FIRST_DATA_VARIABLE;
use super::term::{Datum, Sort, Term, signature};
use super::values::{passes, values};
use crate::reference::Gates;

/// A rule with more bindings than this would take gigabytes.
const MAX_BINDINGS: usize = 200_000;

/// An interpretation has at most this many individuals, and this many values of each kind that has
/// infinitely many.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub individuals: usize,
    pub spare_values: usize,
}

/// Whether some interpretation of this size is a model of the premise and none of the conclusion.
/// `None` if the search gives up.
pub(super) fn has_model(premise: &[Term], conclusion: Option<&[Term]>, size: Size) -> Option<bool> {
    let all = Vec::from_iter(premise.iter().chain(conclusion.into_iter().flatten()));
    let mut own = Interpretation::new(&all, premise, size);
    let mut rules = all.iter().filter(|axiom| axiom.operator() == "DLSafeRule");
    if rules.any(|rule| own.variables(rule).values().product::<usize>() > MAX_BINDINGS) {
        return None;
    }
    own.anonymous = own.one_individual();
    let are_named = own.are_named(premise);
    own.gates.require([are_named]);
    for axiom in premise {
        let holds = own.axiom(axiom);
        own.gates.require([holds]);
    }
    if let Some(claims) = conclusion {
        let (open, closed): (Vec<_>, Vec<_>) = claims.iter().partition(|one| one.has_anonymous());
        // Each claim is to follow over the vocabulary that it has with the premise.
        let closed = own.all(closed, |own, claim| {
            let (are_named, holds) = (own.are_named([claim]), own.axiom(claim));
            own.gates.or(!are_named, holds)
        });
        let are_named = own.are_named(open.iter().copied());
        let open = own.some_individual(|own, x| {
            own.anonymous = own.only(x);
            own.all(&open, |own, claim| own.axiom(claim))
        });
        let open = own.gates.or(!are_named, open);
        own.gates.require([!closed, !open]);
    }
    own.gates.decide()
}

struct Interpretation<'a> {
    gates: Gates,
    /// Which of the candidates are in the domain, and which of those are in `NAMED`.
    exists: Vec<Lit>,
    named: Vec<Lit>,
    values: Vec<Datum>,
    /// The members of each class, and where each individual is.
    sets: BTreeMap<&'a str, Vec<Lit>>,
    /// By source, then by the target individual or value.
    relations: BTreeMap<&'a str, Vec<Vec<Lit>>>,
    anonymous: Vec<Lit>,
    definition: Option<&'a Term>,
}

impl<'a> Interpretation<'a> {
    fn new(axioms: &[&'a Term], premise: &'a [Term], size: Size) -> Self {
        let mut gates = Gates::new();
        let mut exists = vec![gates.constant(true)];
        for _ in 1..size.individuals {
            let (before, next) = (exists[exists.len() - 1], gates.input());
            exists.push(gates.and(before, next));
        }
        let definition = premise.iter().find(|axiom| axiom.operator() == "DatatypeDefinition");
        let mut own = Interpretation {
            gates,
            exists,
            named: Vec::new(),
            values: values(axioms, size.spare_values),
            sets: BTreeMap::new(),
            relations: BTreeMap::new(),
            anonymous: Vec::new(),
            definition: definition.map(|axiom| &axiom.arguments()[1]),
        };
        own.named = own.subset(&own.exists.clone());
        for (sort, name) in signature(axioms.iter().copied()) {
            let (exists, yes) = (own.exists.clone(), own.gates.constant(true));
            match sort {
                Sort::Class => {
                    let members = own.subset(&exists);
                    own.sets.insert(name, members);
                }
                Sort::NamedIndividual => {
                    let place = own.one_individual();
                    own.sets.insert(name, place);
                }
                Sort::ObjectProperty | Sort::DataProperty => {
                    let is_data = sort == Sort::DataProperty;
                    let targets =
                        if is_data { vec![yes; own.values.len()] } else { exists.clone() };
                    let row = |&source: &Lit| {
                        let row = own.subset(&targets);
                        row.into_iter().map(|edge| own.gates.and(source, edge)).collect()
                    };
                    let rows = exists.iter().map(row).collect();
                    own.relations.insert(name, rows);
                }
                Sort::Datatype => {}
            }
        }
        own
    }

    /// Whether the named individuals of these axioms are in `NAMED`.
    fn are_named<'t>(&mut self, axioms: impl IntoIterator<Item = &'t Term>) -> Lit {
        let names = signature(axioms).into_iter().filter(|one| one.0 == Sort::NamedIndividual);
        self.all(names, |own, (_, name)| own.includes(&own.sets[name].clone(), &own.named.clone()))
    }

    fn subset(&mut self, whole: &[Lit]) -> Vec<Lit> {
        let member = |&inside: &Lit| {
            let chosen = self.gates.input();
            self.gates.and(inside, chosen)
        };
        whole.iter().map(member).collect()
    }

    fn one_individual(&mut self) -> Vec<Lit> {
        let place = self.subset(&self.exists.clone());
        let [one, two] = [1, 2].map(|number| self.gates.share(number, &place, &place));
        self.gates.require([one]);
        self.gates.require([!two]);
        place
    }

    fn only(&self, x: usize) -> Vec<Lit> {
        (0..self.exists.len()).map(|other| self.gates.constant(other == x)).collect()
    }

    fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut test: impl FnMut(&mut Self, T) -> Lit,
    ) -> Lit {
        items.into_iter().fold(self.gates.constant(true), |before, item| {
            let next = test(self, item);
            self.gates.and(before, next)
        })
    }

    fn each_individual(&mut self, mut test: impl FnMut(&mut Self, usize) -> Lit) -> Lit {
        self.all(0..self.exists.len(), |own, x| {
            let passes = test(own, x);
            own.gates.or(!own.exists[x], passes)
        })
    }

    fn some_individual(&mut self, mut test: impl FnMut(&mut Self, usize) -> Lit) -> Lit {
        !self.each_individual(|own, x| !test(own, x))
    }

    fn meets(&mut self, left: &[Lit], right: &[Lit]) -> Lit {
        self.gates.share(1, left, right)
    }

    fn includes(&mut self, part: &[Lit], whole: &[Lit]) -> Lit {
        !self.meets(part, &Vec::from_iter(whole.iter().map(|&inside| !inside)))
    }

    /// The pairs of a property, of an inverse or of a chain.
    fn relation(&mut self, property: &Term) -> Vec<Vec<Lit>> {
        let size = 0..self.exists.len();
        let column = |rows: &[Vec<Lit>], y: usize| Vec::from_iter(rows.iter().map(|row| row[y]));
        match (property, property.arguments()) {
            (Term::Name(_, name), _) if name == "owl:topObjectProperty" => {
                let exists = self.exists.clone();
                let row = |&x: &Lit| exists.iter().map(|&y| self.gates.and(x, y)).collect();
                exists.iter().map(row).collect()
            }
            (Term::Name(_, name), _) => self.relations[name.as_str()].clone(),
            (_, [inverted]) => {
                let rows = self.relation(inverted);
                size.map(|y| column(&rows, y)).collect()
            }
            (_, links) => {
                let (first, second) = (self.relation(&links[0]), self.relation(&links[1]));
                let row = |row: &Vec<Lit>| {
                    size.clone().map(|y| self.meets(row, &column(&second, y))).collect()
                };
                first.iter().map(row).collect()
            }
        }
    }

    fn is_in(&self, value: Datum, range: &Term) -> bool {
        let has = |part| self.is_in(value, part);
        match (range, range.arguments()) {
            (Term::Name(_, name), _) => match name.as_str() {
                ":T" => self.definition.is_some_and(has),
                "xsd:integer" => matches!(value, Datum::Integer(_)),
                "xsd:boolean" => matches!(value, Datum::Boolean(_)),
                "xsd:date" => matches!(value, Datum::Date(_) | Datum::ZonedDate(..)),
                "xsd:string" => matches!(value, Datum::Text(..) | Datum::Lines(..)),
                _ => true,
            },
            (&Term::Literal(own, _), _) => own == value,
            (Term::Apply("DataComplementOf", _), [inner]) => !has(inner),
            (Term::Apply("DataIntersectionOf", _), parts) => parts.iter().all(has),
            (Term::Apply("DatatypeRestriction", _), [base, facets @ ..]) => {
                has(base) && facets.chunks(2).all(|pair| passes(value, &pair[0], &pair[1]))
            }
            (_, parts) => parts.iter().any(has),
        }
    }

    /// The members of a class or of a data range; or an individual or a literal, as a set of one.
    fn set(&mut self, term: &Term) -> Vec<Lit> {
        match term {
            Term::Name(Sort::Class, name) if name == "owl:Thing" => self.exists.clone(),
            Term::Name(Sort::Class | Sort::NamedIndividual, name) => {
                self.sets[name.as_str()].clone()
            }
            Term::Anonymous(_) => self.anonymous.clone(),
            Term::Apply(operator, arguments)
                if operator.starts_with("Object")
                    || !(operator.ends_with("Of") || operator.ends_with("Restriction")) =>
            {
                let members = self.members(operator, arguments);
                let exists = self.exists.clone();
                members.into_iter().zip(exists).map(|(x, y)| self.gates.and(x, y)).collect()
            }
            range => {
                self.values.iter().map(|&one| self.gates.constant(self.is_in(one, range))).collect()
            }
        }
    }

    fn members(&mut self, operator: &str, arguments: &[Term]) -> Vec<Lit> {
        let kind = operator.trim_start_matches("Object").trim_start_matches("Data");
        if kind.ends_with("Of") {
            let sets: Vec<_> = arguments.iter().map(|one| self.set(one)).collect();
            let member = |x: usize| match kind {
                "IntersectionOf" => self.all(&sets, |_, set| set[x]),
                "ComplementOf" => !sets[0][x],
                _ => !self.all(&sets, |_, set| !set[x]),
            };
            return (0..sets[0].len()).map(member).collect();
        }
        let (number, rest) = match arguments {
            [Term::Number(number), rest @ ..] => (*number, rest),
            _ => (1, arguments),
        };
        let (rows, filler) = (self.relation(&rest[0]), rest.get(1).map(|one| self.set(one)));
        let member = |(x, row): (usize, &Vec<Lit>)| {
            let filler = filler.as_ref().unwrap_or(row);
            match kind {
                "HasSelf" => row[x],
                "AllValuesFrom" => self.includes(row, filler),
                "MaxCardinality" => !self.gates.share(number + 1, row, filler),
                "ExactCardinality" => {
                    let [enough, more] = [0, 1].map(|n| self.gates.share(number + n, row, filler));
                    self.gates.and(enough, !more)
                }
                _ => self.gates.share(number, row, filler),
            }
        };
        rows.iter().enumerate().map(member).collect()
    }

    /// Whether an edge leads from the one set to the other.
    fn joins(&mut self, rows: &[Vec<Lit>], sources: &[Lit], targets: &[Lit]) -> Lit {
        let reaching: Vec<_> = rows.iter().map(|row| self.meets(row, targets)).collect();
        self.meets(&reaching, sources)
    }

    fn axiom(&mut self, axiom: &Term) -> Lit {
        let (operator, arguments) = (axiom.operator(), axiom.arguments());
        if operator == "DLSafeRule" {
            return self.rule(axiom);
        }
        if operator == "HasKey" {
            return self.key(&arguments[0], arguments[1].arguments(), arguments[2].arguments());
        }
        let is_property = |term: &Term| match term {
            Term::Name(sort, _) => matches!(sort, Sort::ObjectProperty | Sort::DataProperty),
            _ => matches!(term.operator(), "ObjectInverseOf" | "ObjectPropertyChain"),
        };
        // A relation is a set of pairs, here row after row.
        let extent =
            |one| if is_property(one) { self.relation(one).concat() } else { self.set(one) };
        let sets: Vec<_> = arguments.iter().map(extent).collect();
        let pairs =
            (0..sets.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        match operator {
            "SubClassOf" | "SubObjectPropertyOf" | "SubDataPropertyOf" => {
                self.includes(&sets[0], &sets[1])
            }
            "ClassAssertion" => self.includes(&sets[1], &sets[0]),
            "EquivalentClasses"
            | "EquivalentDataProperties"
            | "SameIndividual"
            | "DatatypeDefinition" => {
                let both_ways =
                    pairs.flat_map(|(first, second)| [(first, second), (second, first)]);
                self.all(both_ways, |own, (part, whole)| own.includes(&sets[part], &sets[whole]))
            }
            _ if operator.starts_with("Disjoint") || operator == "DifferentIndividuals" => {
                self.all(pairs, |own, (first, second)| !own.meets(&sets[first], &sets[second]))
            }
            _ => {
                let rows = self.relation(&arguments[0]);
                self.property_axiom(operator, &rows, &sets[1..])
            }
        }
    }

    fn property_axiom(&mut self, operator: &str, rows: &[Vec<Lit>], rest: &[Vec<Lit>]) -> Lit {
        let size = rows.len();
        let column = |y: usize| Vec::from_iter(rows.iter().map(|row| row[y]));
        if operator.ends_with("Assertion") {
            let holds = self.joins(rows, &rest[0], &rest[1]);
            return if operator.starts_with("Negative") { !holds } else { holds };
        }
        self.each_individual(|own, x| match (operator, &rows[x]) {
            ("ObjectPropertyDomain" | "DataPropertyDomain", row) => {
                let has_edge = own.meets(row, row);
                own.gates.or(!has_edge, rest[0][x])
            }
            ("ObjectPropertyRange" | "DataPropertyRange", row) => own.includes(row, &rest[0]),
            ("FunctionalObjectProperty" | "FunctionalDataProperty", row) => {
                !own.gates.share(2, row, row)
            }
            ("InverseFunctionalObjectProperty", _) => !own.gates.share(2, &column(x), &column(x)),
            ("ReflexiveObjectProperty", row) => row[x],
            ("IrreflexiveObjectProperty", row) => !row[x],
            ("SymmetricObjectProperty", row) => own.includes(row, &column(x)),
            ("AsymmetricObjectProperty", row) => !own.meets(row, &column(x)),
            ("TransitiveObjectProperty", row) => own.all(0..size, |own, y| {
                let goes_on = own.includes(&rows[y], row);
                own.gates.or(!row[y], goes_on)
            }),
            ("InverseObjectProperties", _) => {
                let (into, other) = (column(x), &rest[0][x * size..][..size]);
                own.all([(&into[..], other), (other, &into[..])], |own, (a, b)| own.includes(a, b))
            }
            _ => unreachable!("{operator} is not generated"),
        })
    }

    fn key(&mut self, class: &Term, objects: &[Term], data: &[Term]) -> Lit {
        let (members, named) = (self.set(class), self.named.clone());
        let relations: Vec<_> = objects.iter().chain(data).map(|one| self.relation(one)).collect();
        let pairs = (0..named.len()).flat_map(|y| (0..y).map(move |x| (x, y)));
        self.all(pairs, |own, (x, y)| {
            let agree = own.all(relations.iter().enumerate(), |own, (at, rows)| {
                let mut own_row = rows[x].clone();
                if at < objects.len() {
                    own_row.iter_mut().zip(&named).for_each(|(z, &n)| *z = own.gates.and(*z, n));
                }
                own.meets(&own_row, &rows[y])
            });
            !own.all([members[x], members[y], named[x], named[y], agree], |_, one| one)
        })
    }

    /// The variables of a rule, each with the number of its values.
    fn variables(&self, rule: &Term) -> BTreeMap<u8, usize> {
        let with_size = |part: &Term| match *part {
            Term::Variable(one) if one < FIRST_DATA_VARIABLE => Some((one, self.exists.len())),
            Term::Variable(one) => Some((one, self.values.len())),
            _ => None,
        };
        rule.parts().into_iter().filter_map(with_size).collect()
    }

    fn rule(&mut self, rule: &Term) -> Lit {
        let [body, head] = [0, 1].map(|at| rule.arguments()[at].arguments());
        let mut bindings = vec![BTreeMap::new()];
        for (variable, size) in self.variables(rule) {
            let extend = |old: &BTreeMap<u8, usize>| {
                Vec::from_iter(
                    (0..size).map(|at| old.clone().into_iter().chain([(variable, at)]).collect()),
                )
            };
            bindings = bindings.iter().flat_map(extend).collect();
        }
        let mut tables = |atoms: &[Term]| Vec::from_iter(atoms.iter().map(|atom| self.table(atom)));
        let (body, head) = (tables(body), tables(head));
        self.all(bindings, |own, binding| {
            let individuals = binding.range(..FIRST_DATA_VARIABLE);
            let is_named = own.all(individuals, |own, (_, &x)| own.named[x]);
            let [applies, follows] =
                [&body, &head].map(|all| own.all(all, |_, one| one.at(&binding)));
            let follows = if head.is_empty() { own.gates.constant(false) } else { follows };
            !own.all([is_named, applies, !follows], |_, one| one)
        })
    }

    /// The truth of an atom for all values of its variables.
    fn table(&mut self, atom: &Term) -> Table {
        let (operator, arguments) = (atom.operator(), atom.arguments());
        let size = self.exists.len();
        let (rows, operands) = match (operator, arguments) {
            ("ClassAtom" | "DataRangeAtom", [set, operand]) => {
                (self.set(set).into_iter().map(|member| vec![member]).collect(), vec![operand])
            }
            ("BuiltInAtom", [test, left, right]) => {
                let passing = |&value: &Datum| match left {
                    &Term::Literal(own, _) => passes(own, test, &Term::Literal(value, false)),
                    _ => passes(value, test, right),
                };
                let rows = self.values.iter().map(|one| vec![self.gates.constant(passing(one))]);
                (rows.collect(), vec![if let Term::Variable(_) = left { left } else { right }])
            }
            (_, [property, source, target]) => (self.relation(property), vec![source, target]),
            _ => {
                let is_same = operator == "SameIndividualAtom";
                let row = |x| (0..size).map(|y| self.gates.constant((x == y) == is_same)).collect();
                ((0..size).map(row).collect(), arguments.iter().collect())
            }
        };
        let mut table = Table { rows, variables: [None; 2] };
        for (side, operand) in operands.into_iter().enumerate() {
            if let &Term::Variable(variable) = operand {
                table.variables[side] = Some(variable);
                continue;
            }
            let (place, rows) = (self.set(operand), &table.rows);
            let column = |y: usize| Vec::from_iter(rows.iter().map(|row| row[y]));
            table.rows = match side {
                0 => vec![(0..rows[0].len()).map(|y| self.meets(&column(y), &place)).collect()],
                _ => rows.iter().map(|row| vec![self.meets(row, &place)]).collect(),
            };
        }
        table
    }
}

/// A side without a variable has one position.
struct Table {
    rows: Vec<Vec<Lit>>,
    variables: [Option<u8>; 2],
}

impl Table {
    fn at(&self, binding: &BTreeMap<u8, usize>) -> Lit {
        let [x, y] = self.variables.map(|variable| variable.map_or(0, |one| binding[&one]));
        self.rows[x][y]
    }
}
