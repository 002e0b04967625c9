//! The part of an export that is trusted: the axioms, the question and the regions of values.

use rustc_hash::{FxHashMap, FxHashSet};

use super::numbers::{Numbers, line, variables};
use crate::owl::problem::query::{Condition, Edge, Fact, Query, Relation, Vertex};
use crate::owl::problem::select::is_about_anonymous;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::operator::Sort;
use crate::owl::terms::vocabulary::{LITERAL, NOTHING, THING};
use crate::owl::terms::{Node, Term};
use crate::{Formula, FormulaNode, Operator as Connective};

/// What is asked, with each axiom as its term.
pub(in crate::owl::problem) enum Asked {
    Consistency,
    Instance(Term),
    Conclusion(Vec<Term>),
}

struct Writer<'a> {
    numbers: &'a Numbers<'a>,
    /// For each term: is it needed as a class expression, and as a data range?
    is_needed: Vec<[bool; 2]>,
    datatypes: FxHashSet<Formula>,
    literals: FxHashSet<Formula>,
}

pub(super) fn write(numbers: &Numbers, premise: &[Term], asked: &Asked, out: &mut String) {
    let (terms, data) = (numbers.of.terms, &numbers.of.data);
    let ranges = data.ranges.iter().chain(&data.calendar_types).chain(&data.calendar_ranges);
    let literals = data.values.values().chain(data.calendar_values.values());
    let mut writer = Writer {
        numbers,
        is_needed: vec![[false; 2]; terms.len()],
        datatypes: ranges.map(|&(atom, _)| atom).chain(numbers.foreign.keys().copied()).collect(),
        literals: literals.chain(numbers.foreign.values().flatten()).copied().collect(),
    };
    let mut axioms = String::new();
    premise.iter().for_each(|&axiom| writer.axiom("axiom", axiom, &mut axioms));
    match asked {
        Asked::Consistency => {}
        &Asked::Instance(class) => line(&mut axioms, "instance", [writer.class(class)]),
        Asked::Conclusion(all) => {
            let nameless = numbers.of.nameless.as_ref();
            let (nameless_part, rest): (Vec<Term>, Vec<Term>) =
                all.iter().partition(|axiom| nameless.is_some_and(|all| all.contains(axiom)));
            writer.conclusion(&rest, "follows", &mut axioms);
            if nameless.is_some() {
                writer.conclusion(&nameless_part, "nameless", &mut axioms);
            }
        }
    }
    // A term comes after its arguments, so all its uses are known when its turn comes.
    let mut expressions = Vec::new();
    for term in (0..terms.len()).rev().map(Term::at) {
        let [is_class, is_range] = writer.is_needed[term.index()];
        expressions.extend(is_class.then(|| writer.class_expression(term)));
        expressions.extend(is_range.then(|| writer.data_range(term)));
    }
    line(out, "named", terms.individuals().map(|(term, _)| numbers.individual(term)));
    out.extend(expressions.into_iter().rev());
    *out += &axioms;
    write_regions(numbers, out);
}

fn write_regions(numbers: &Numbers, out: &mut String) {
    let (data, number) = (&numbers.of.data, |&formula: &Formula| numbers.atom(formula));
    let sizes: FxHashMap<_, _> = data.regions.iter().map(|own| (own.atom, own.size)).collect();
    let is_plain = |signed: &Formula| {
        !matches!(numbers.of.build.syntax.operator(*signed), Connective::Plain(FormulaNode::Not(_)))
    };
    for (keyword, atoms) in numbers.of.build.notes.iter().flatten() {
        match *keyword {
            "part" => line(out, "partition", [0; 0]),
            "sizes" => {
                atoms.iter().for_each(|one| line(out, "region", [number(one) as u64, sizes[one]]))
            }
            "matches" => {
                let signs = atoms[1..].iter().map(|signed| usize::from(is_plain(signed)));
                line(out, keyword, [number(&atoms[0])].into_iter().chain(signs));
            }
            "common" => line(out, keyword, data.calendar_parts.iter().map(|at| at + 1)),
            "datatype" | "having" | "literal" | "keywords" | "narrower" => {
                line(out, keyword, atoms.iter().map(number));
            }
            _ => {}
        }
    }
    for (datatype, literals) in &numbers.foreign {
        line(out, "foreign", [datatype].into_iter().chain(literals).map(number));
    }
    if data.has_whole_calendar_types() {
        for (datatype, _) in &data.calendar_types {
            line(out, "region", [number(datatype) as u64, u64::MAX]);
            line(out, "datatype", [number(datatype); 3]);
        }
        numbers.typed_values().for_each(|pair| line(out, "literal", pair.iter().map(number)));
    }
}

impl Writer<'_> {
    fn class(&mut self, term: Term) -> i64 {
        self.is_needed[term.index()][0] = true;
        term.index() as i64 + 1
    }

    fn range(&mut self, term: Term) -> i64 {
        self.is_needed[term.index()][1] = true;
        term.index() as i64 + 1
    }

    fn conclusion(&mut self, axioms: &[Term], last: &str, out: &mut String) {
        let terms = self.numbers.of.terms;
        let (anonymous, others): (Vec<Term>, Vec<Term>) =
            axioms.iter().partition(|&&axiom| is_about_anonymous(terms, axiom));
        others.into_iter().for_each(|axiom| self.axiom("conclusion", axiom, out));
        let query = Query::of_assertions(terms, &anonymous).expect("they were selected");
        line(out, last, self.atoms(&query, &query.body));
    }

    /// A chain gives its links.
    fn arguments(&mut self, operator: Operator, arguments: &[Term]) -> Vec<i64> {
        let (numbers, terms, mut all) = (self.numbers, self.numbers.of.terms, Vec::new());
        for (position, &term) in arguments.iter().enumerate() {
            match (operator.sort_at(position), terms.node(term)) {
                (_, Node::Apply(ObjectPropertyChain, links)) => {
                    all.extend(links.iter().map(|&link| numbers.property(link)));
                }
                (Some(Sort::Path | Sort::Property | Sort::DataProperty), _) => {
                    all.push(numbers.property(term));
                }
                (Some(Sort::Class), _) => all.push(self.class(term)),
                (Some(Sort::Individual), _) => all.push(numbers.individual(term) as i64),
                (Some(Sort::Literal), _) => all.push(numbers.literal(term) as i64),
                (Some(Sort::Number), _) => all.extend(terms.as_number(term).map(|n| n as i64)),
                _ => all.push(self.range(term)),
            }
        }
        all
    }

    fn application(&mut self, start: &str, term: Term, out: &mut String) {
        let Node::Apply(operator, arguments) = self.numbers.of.terms.node(term) else { return };
        let keyword = format!("{start} {}", operator.signature().name);
        let mut arguments = arguments.to_vec();
        if operator == DisjointDataProperties && start == "conclusion" {
            // The proof counts a common value of two properties as one of the first.
            arguments.sort_by_key(|&property| !self.numbers.of.is_shared(property));
        }
        line(out, &keyword, self.arguments(operator, &arguments));
    }

    fn class_expression(&mut self, term: Term) -> String {
        let (start, mut out) = (format!("expression {}", term.index() + 1), String::new());
        match term {
            THING => line(&mut out, &start, ["Thing"]),
            NOTHING => line(&mut out, &start, ["Nothing"]),
            _ if self.numbers.of.terms.operator(term).is_some() => {
                self.application(&start, term, &mut out)
            }
            _ => line(&mut out, &(start + " Class"), [self.numbers.class(term)]),
        }
        out
    }

    fn data_range(&mut self, term: Term) -> String {
        let (start, mut out) = (format!("range {}", term.index() + 1), String::new());
        match (self.numbers.of.terms.operator(term), self.numbers.mapped(term)) {
            _ if term == LITERAL => line(&mut out, &start, ["Literal"]),
            (Some(DataOneOf | DataIntersectionOf | DataUnionOf | DataComplementOf), _) => {
                self.application(&start, term, &mut out);
            }
            (_, Some(formula)) => line(&mut out, &start, [self.mapped_range(formula)]),
            (_, None) => line(&mut out, &(start + " Datatype"), [self.numbers.apart(term)]),
        }
        out
    }

    /// A datatype, a restriction of one, or the values that pass a built-in.
    fn mapped_range(&self, formula: Formula) -> String {
        let number = |formula| self.numbers.atom(formula);
        match *self.numbers.of.build.syntax.operator(formula) {
            Connective::Plain(FormulaNode::Not(atom)) => format!("not {}", self.mapped_range(atom)),
            Connective::Plain(FormulaNode::And(ref both)) => {
                format!("Datatype {} {}", number(both[0]), number(both[1]))
            }
            _ if self.datatypes.contains(&formula) => format!("Datatype {}", number(formula)),
            _ if self.literals.contains(&formula) => format!("DataOneOf {}", number(formula)),
            _ => format!("Defined {}", number(formula)),
        }
    }

    fn axiom(&mut self, start: &str, axiom: Term, out: &mut String) {
        let (numbers, terms) = (self.numbers, self.numbers.of.terms);
        let Some(query) = Query::of_axiom(terms, axiom) else {
            return self.application(start, axiom, out);
        };
        let query = query.expect("it was selected");
        if let Node::Apply(HasKey, &[class, ..]) = terms.node(axiom) {
            let (mut objects, mut data) = (Vec::new(), Vec::new());
            for fact in &query.body {
                match *fact {
                    Fact::Binary(Edge { relation: Relation::Object(one), from: 0, .. }) => {
                        objects.push(numbers.property(one));
                    }
                    Fact::Binary(Edge { relation: Relation::Data(one), from: 0, .. }) => {
                        data.push(numbers.property(one));
                    }
                    _ => {}
                }
            }
            let first = vec![self.class(class), objects.len() as i64];
            return line(out, &format!("{start} HasKey"), [first, objects, data].concat());
        }
        let [body, head] = [&query.body, &query.heads].map(|facts| self.atoms(&query, facts));
        line(out, &format!("{start} DLSafeRule"), [body, vec!["->".to_owned()], head].concat());
    }

    /// A variable for individuals is negative.
    fn atoms(&mut self, query: &Query, facts: &[Fact]) -> Vec<String> {
        let (numbers, variables) = (self.numbers, variables(query));
        let at = |vertex: usize| match query.vertices[vertex] {
            Vertex::Constant(individual) => numbers.individual(individual) as i64,
            Vertex::Value => variables[vertex] as i64,
            Vertex::Named | Vertex::Anonymous => -(variables[vertex] as i64),
        };
        let atom = |&fact: &Fact| match fact {
            Fact::Unary(Condition::Class(class), x) => {
                format!("Class {} {}", self.class(class), at(x))
            }
            Fact::Unary(Condition::Range(range) | Condition::BuiltIn(range), v) => {
                format!("DataRange {} {}", self.range(range), at(v))
            }
            Fact::Unary(Condition::HasValue(property, literal), x) => {
                format!(
                    "HasValue {} {} {}",
                    numbers.property(property),
                    at(x),
                    numbers.literal(literal)
                )
            }
            Fact::Binary(Edge { relation, from, to }) => {
                let kind = match relation {
                    Relation::Object(property) => {
                        format!("ObjectProperty {}", numbers.property(property))
                    }
                    Relation::Data(property) => {
                        format!("DataProperty {}", numbers.property(property))
                    }
                    Relation::Same => "Same".to_owned(),
                    Relation::Different => "Different".to_owned(),
                };
                format!("{kind} {} {}", at(from), at(to))
            }
        };
        facts.iter().map(atom).collect()
    }
}
