//! The abstract syntax that all four syntaxes are read into: one flat table of shared terms.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Kind;
use super::operator::{Operator, Sort, Tail};
use super::render::excerpt;
use super::vocabulary::{self as v, XSD};

/// An IRI, blank node, literal, expression or axiom. Its arguments have smaller indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

impl Term {
    pub(super) const fn at(index: usize) -> Self {
        Term(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) enum Node {
    Iri(Rc<str>),
    Blank,
    /// A range of the table's text, and whether it is in English or in no language.
    Literal {
        start: usize,
        end: usize,
        english: bool,
    },
    Apply(Operator, Rc<[Term]>),
}

/// What an IRI is declared or used as. It may be several things at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Usage {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
}

struct Entry {
    node: Node,
    usages: u8,
    beyond: Option<Kind>,
}

pub(super) struct Terms {
    entries: Vec<Entry>,
    text: String,
    iris: FxHashMap<Rc<str>, Term>,
    applications: FxHashMap<(Operator, Rc<[Term]>), Term>,
    /// Only the literals inside axioms: most others are annotations, which are never compared.
    literals: FxHashMap<String, Term>,
    /// The literal that labels an IRI.
    labels: FxHashMap<Term, Term>,
}

impl Terms {
    pub(super) fn new() -> Self {
        let mut terms = Terms {
            entries: Vec::new(),
            text: String::new(),
            iris: FxHashMap::default(),
            applications: FxHashMap::default(),
            literals: FxHashMap::default(),
            labels: FxHashMap::default(),
        };
        for iri in v::IRIS {
            terms.iri(iri);
        }
        let mut mark = |usage, all: &[Term]| all.iter().for_each(|&term| terms.mark(term, usage));
        mark(Usage::Class, &[v::THING, v::NOTHING]);
        mark(Usage::ObjectProperty, &[v::TOP_PROPERTY, v::BOTTOM_PROPERTY]);
        mark(Usage::DataProperty, &[v::TOP_DATA_PROPERTY, v::BOTTOM_DATA_PROPERTY]);
        mark(Usage::Datatype, &[v::LITERAL, v::REAL, v::RATIONAL, v::HTML]);
        mark(Usage::Datatype, &[v::PLAIN_LITERAL, v::XML_LITERAL, v::LANG_STRING]);
        mark(Usage::AnnotationProperty, &[v::LABEL, v::COMMENT, v::SEE_ALSO, v::IS_DEFINED_BY]);
        mark(Usage::AnnotationProperty, &[v::VERSION_INFO, v::DEPRECATED, v::PRIOR_VERSION]);
        mark(Usage::AnnotationProperty, &[v::BACKWARD_COMPATIBLE_WITH, v::INCOMPATIBLE_WITH]);
        terms
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    fn push(&mut self, node: Node, beyond: Option<Kind>) -> Term {
        self.entries.push(Entry { node, usages: 0, beyond });
        Term::at(self.entries.len() - 1)
    }

    pub(super) fn iri(&mut self, iri: &str) -> Term {
        if let Some(&term) = self.iris.get(iri) {
            return term;
        }
        let name: Rc<str> = iri.into();
        let term = self.push(Node::Iri(name.clone()), None);
        self.iris.insert(name, term);
        if iri.starts_with(XSD) {
            self.mark(term, Usage::Datatype);
        }
        term
    }

    pub(super) fn blank(&mut self) -> Term {
        self.push(Node::Blank, None)
    }

    pub(super) fn literal(&mut self, text: &str, language: &str) -> Term {
        let start = self.text.len();
        self.text.push_str(text);
        let primary = language.split('-').next().unwrap_or_default();
        let english = primary.is_empty() || primary.eq_ignore_ascii_case("en");
        self.push(Node::Literal { start, end: self.text.len(), english }, None)
    }

    pub(super) fn as_iri(&self, term: Term) -> Option<&str> {
        match &self[term] {
            Node::Iri(iri) => Some(iri),
            _ => None,
        }
    }

    pub(super) fn as_literal(&self, term: Term) -> Option<&str> {
        match self[term] {
            Node::Literal { start, end, .. } => Some(&self.text[start..end]),
            _ => None,
        }
    }

    /// The value of a cardinality; very large ones are all alike.
    pub(super) fn as_number(&self, term: Term) -> Option<u64> {
        let text = self.as_literal(term)?.trim();
        let digits = text.strip_prefix('+').unwrap_or(text);
        (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
            .then(|| digits.parse().unwrap_or(u64::MAX))
    }

    pub(super) fn is_blank(&self, term: Term) -> bool {
        matches!(self[term], Node::Blank)
    }

    pub(super) fn operator(&self, term: Term) -> Option<Operator> {
        match self[term] {
            Node::Apply(operator, _) => Some(operator),
            _ => None,
        }
    }

    pub(super) fn arguments(&self, term: Term) -> &[Term] {
        match &self[term] {
            Node::Apply(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub(super) fn mark(&mut self, term: Term, usage: Usage) {
        self.entries[term.index()].usages |= 1 << usage as u8;
    }

    pub(super) fn is(&self, term: Term, usage: Usage) -> bool {
        self.entries[term.index()].usages & (1 << usage as u8) != 0
    }

    pub(super) fn has_usage(&self, term: Term) -> bool {
        self.entries[term.index()].usages != 0
    }

    /// The outermost reason why the logic cannot express this term.
    pub(super) fn beyond(&self, term: Term) -> Option<Kind> {
        self.entries[term.index()].beyond
    }

    /// The named classes, in order of first mention, without `owl:Thing` and `owl:Nothing`.
    pub(super) fn classes(&self) -> impl Iterator<Item = (Term, &str)> {
        (0..self.len())
            .map(Term::at)
            .filter(|&term| self.is(term, Usage::Class) && !matches!(term, v::THING | v::NOTHING))
            .filter_map(|term| Some((term, self.as_iri(term)?)))
    }

    /// Keeps the first English label of an IRI, or failing that its first label.
    pub(super) fn offer_label(&mut self, subject: Term, label: Term) {
        let Node::Literal { english, .. } = self[label] else { return };
        let settled = self.labels.get(&subject).is_some_and(|&old| {
            !english || matches!(self[old], Node::Literal { english: true, .. })
        });
        if !settled && self.as_literal(label).is_some_and(|text| !text.trim().is_empty()) {
            self.labels.insert(subject, label);
        }
    }

    pub(super) fn label(&self, term: Term) -> Option<&str> {
        self.as_literal(*self.labels.get(&term)?).map(str::trim)
    }

    /// Every labelled IRI with its label, in no order.
    pub(super) fn labels(&self) -> impl Iterator<Item = (&str, &str)> {
        self.labels.keys().filter_map(|&term| Some((self.as_iri(term)?, self.label(term)?)))
    }

    /// Applies an operator, if the arguments are what it takes, and notes how their IRIs are used.
    pub(super) fn apply(&mut self, operator: Operator, arguments: &[Term]) -> Result<Term, String> {
        let signature = operator.signature();
        let (name, required) = (signature.name, signature.required);
        if let Some(missing) = required.get(arguments.len()) {
            return Err(format!("`{name}` lacks {}", missing.description()));
        }
        let sort_at = |position: usize| match (required.get(position), signature.tail) {
            (Some(&sort), _) | (None, Tail::Many(sort)) => Some(sort),
            (None, Tail::Optional(sort)) if position == required.len() => Some(sort),
            _ => None,
        };
        if signature.result == Sort::Entity && self.as_iri(arguments[0]).is_none() {
            return Err(format!("`{name}` takes an IRI"));
        }
        let mut fitted = Vec::with_capacity(arguments.len());
        for (position, &argument) in arguments.iter().enumerate() {
            let sort =
                sort_at(position).ok_or_else(|| format!("`{name}` has too many arguments"))?;
            fitted.push(self.fit(argument, sort).ok_or_else(|| {
                let (place, found) = (position + 1, self.describe(argument));
                format!("argument {place} of `{name}` must be {}, not {found}", sort.description())
            })?);
        }
        for (position, argument) in fitted.iter_mut().enumerate() {
            let usage = match sort_at(position) {
                Some(Sort::Class) => Some(Usage::Class),
                Some(Sort::Property | Sort::Path) => Some(Usage::ObjectProperty),
                Some(Sort::DataProperty) => Some(Usage::DataProperty),
                Some(Sort::DataRange) => Some(Usage::Datatype),
                _ if operator == Operator::AnnotationProperty => Some(Usage::AnnotationProperty),
                _ => None,
            };
            if let Some(text) = self.as_literal(*argument).map(str::to_owned) {
                *argument = *self.literals.entry(text).or_insert(*argument);
            } else if let Some(usage) = usage {
                self.mark(*argument, usage);
            }
        }
        Ok(self.intern(operator, fitted.into()))
    }

    /// Stands for RDF that the mapping to OWL does not cover. It fits in every place.
    pub(super) fn unreadable(&mut self, triple: [Term; 3]) -> Term {
        self.intern(Operator::Triple, triple.into())
    }

    fn intern(&mut self, operator: Operator, arguments: Rc<[Term]>) -> Term {
        let key = (operator, arguments);
        if let Some(&term) = self.applications.get(&key) {
            return term;
        }
        let largest_expressible = match operator {
            Operator::ObjectMinCardinality => Some(1),
            Operator::ObjectMaxCardinality | Operator::ObjectExactCardinality => Some(0),
            _ => None,
        };
        let counts =
            largest_expressible.is_some() && self.as_number(key.1[0]) > largest_expressible;
        let beyond = (operator.signature().beyond)
            .or(counts.then_some(Kind::Cardinality))
            .or_else(|| key.1.iter().find_map(|&argument| self.beyond(argument)));
        let term = self.push(Node::Apply(operator, key.1.clone()), beyond);
        self.applications.insert(key, term);
        term
    }

    /// The term as it stands in a place of this sort: OWL/XML's `Class(iri)` becomes `iri`.
    fn fit(&self, term: Term, sort: Sort) -> Option<Term> {
        let accepts = |given| given == sort || (given, sort) == (Sort::Property, Sort::Path);
        let fits = match &self[term] {
            Node::Apply(Operator::Triple, _) => true,
            Node::Apply(operator, arguments) => {
                let signature = operator.signature();
                if signature.result == Sort::Entity && sort != Sort::Entity {
                    let fits = sort == Sort::Any || accepts(signature.required[0]);
                    return fits.then_some(arguments[0]);
                }
                accepts(signature.result) || (sort == Sort::Any && signature.result != Sort::Axiom)
            }
            _ if sort == Sort::Any => true,
            Node::Iri(iri) => {
                !matches!(sort, Sort::Literal | Sort::Number | Sort::Entity)
                    && !iri.bytes().any(|byte| byte.is_ascii_control())
            }
            Node::Blank => sort == Sort::Individual,
            Node::Literal { .. } => {
                sort == Sort::Literal || (sort == Sort::Number && self.as_number(term).is_some())
            }
        };
        fits.then_some(term)
    }

    /// Names a term in an error message.
    pub(super) fn describe(&self, term: Term) -> String {
        match &self[term] {
            Node::Iri(iri) => format!("<{}>", excerpt(iri)),
            Node::Blank => "an anonymous individual".to_owned(),
            Node::Literal { start, end, .. } => {
                format!("\"{}\"", excerpt(&self.text[*start..*end]))
            }
            Node::Apply(operator, _) => format!("`{}`", operator.signature().name),
        }
    }
}

impl std::ops::Index<Term> for Terms {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.entries[term.index()].node
    }
}

/// The blank nodes that one document has given names.
#[derive(Default)]
pub(super) struct Blanks(FxHashMap<String, Term>);

impl Blanks {
    pub(super) fn named(&mut self, name: &str, terms: &mut Terms) -> Term {
        match self.0.get(name) {
            Some(&term) => term,
            None => *self.0.entry(name.to_owned()).or_insert(terms.blank()),
        }
    }
}
