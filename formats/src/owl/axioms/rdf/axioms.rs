//! Maps triples to axioms. A triple that is no part of any becomes an unreadable axiom.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::expressions::{Mapper, Shape, atom_of_type, is_constructor};
use crate::owl::bytes::{Located, Triple};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{self as v, is_reserved};
use crate::owl::terms::{Term, Terms, Usage};

/// What one triple says.
enum Reading {
    /// An axiom, or `None` if it is a malformed one.
    Axiom(Option<Shape>),
    /// A declaration or an annotation.
    NoLogic,
    /// Nothing by itself: it is part of another triple's axiom, or its predicate is undeclared.
    Part,
}

/// The logical axioms of a graph, in the order of their main triples. Properties that are
/// read as annotations for want of a declaration are added to `undeclared`. `note` is told each
/// axiom that has a main triple, with the position of that.
pub(super) fn map(
    triples: &[Triple],
    terms: &mut Terms,
    undeclared: &mut BTreeSet<Term>,
    mut note: impl FnMut(usize, Term),
) -> Vec<Located> {
    let mut mapper = Mapper::new(triples, terms);
    let mut axioms = Vec::new();
    for (at, &written) in triples.iter().enumerate() {
        let triple = mapper.annotated(written).unwrap_or(written);
        match mapper.read(triple) {
            Reading::Axiom(shape) => {
                let term = mapper.build(triple, shape);
                note(at, term);
                axioms.push(Located { term, line: triple.line as usize });
            }
            Reading::NoLogic => {}
            Reading::Part
                if triple.predicate != written.predicate
                    && !mapper.is_reserved(triple.predicate) =>
            {
                undeclared.insert(triple.predicate);
            }
            Reading::Part => continue,
        }
        mapper.graph.used[at] = true;
    }
    // A well-formed expression that no axiom uses says nothing.
    for &Triple { subject, predicate, line, .. } in triples {
        if is_constructor(predicate) && !mapper.is_mapped(subject) {
            let term = mapper.expression(subject);
            if !mapper.terms.is_readable(term) {
                axioms.push(Located { term, line: line as usize });
            }
        }
    }
    let mut reported = FxHashSet::default();
    for (at, &triple) in triples.iter().enumerate() {
        if mapper.graph.used[at] {
            continue;
        }
        let (Triple { subject, predicate, object, .. }, line) = (triple, triple.line as usize);
        if mapper.is_reserved(predicate) {
            if !mapper.terms.is_blank(subject) || reported.insert(subject) {
                axioms.push(Located { term: mapper.unreadable(triple), line });
            }
        } else if mapper.terms.as_literal(object).is_none() && mapper.is_individual(subject) {
            let shape = (ObjectPropertyAssertion, vec![predicate, subject, object]);
            let term = mapper.build(triple, Some(shape));
            note(at, term);
            axioms.push(Located { term, line });
        } else {
            // No axiom speaks of this property, so no reading of it would change an answer.
            undeclared.insert(predicate);
        }
    }
    axioms
}

/// Whether it is a reserved class that says nothing about the structure of the graph.
fn is_idle_class(iri: &str) -> bool {
    iri.strip_prefix(v::OWL) == Some("Datatype") || iri.strip_prefix(v::RDFS) == Some("Resource")
}

fn axiom(operator: Operator, arguments: &[Term]) -> Reading {
    Reading::Axiom(Some((operator, arguments.to_vec())))
}

impl Mapper<'_> {
    /// The triple that an `owl:Axiom` annotates. Like Protégé, we assert it even if the file does
    /// not repeat it; if it does, the two are the same axiom.
    fn annotated(&mut self, triple: Triple) -> Option<Triple> {
        if triple.predicate != v::TYPE || !matches!(triple.object, v::AXIOM | v::ANNOTATION) {
            return None;
        }
        let [subject, predicate, object] =
            [v::ANNOTATED_SOURCE, v::ANNOTATED_PROPERTY, v::ANNOTATED_TARGET]
                .map(|predicate| self.take(triple.subject, predicate));
        Some(Triple {
            subject: subject?,
            predicate: predicate?,
            object: object?,
            line: triple.line,
        })
    }

    fn read(&mut self, triple: Triple) -> Reading {
        let Triple { subject, predicate, object, .. } = triple;
        let pair = [subject, object];
        let is_named = !self.terms.is_blank(subject);
        match predicate {
            v::TYPE => self.typing(triple),
            v::IMPORTS | v::VERSION_IRI => Reading::NoLogic,
            v::SUB_CLASS_OF => axiom(SubClassOf, &pair),
            v::EQUIVALENT_CLASS => self.equivalence(subject, object),
            v::DISJOINT_WITH => axiom(DisjointClasses, &pair),
            v::DISJOINT_UNION_OF => self.with_members(DisjointUnion, subject, object),
            v::HAS_KEY => self.with_members(HasKey, subject, object),
            v::SAME_AS => axiom(SameIndividual, &pair),
            v::DIFFERENT_FROM => axiom(DifferentIndividuals, &pair),
            v::INVERSE_OF if is_named => axiom(InverseObjectProperties, &pair),
            v::PROPERTY_CHAIN => {
                let chain = self.list(object).map(|links| (ObjectPropertyChain, links));
                axiom(SubObjectPropertyOf, &[self.build(triple, chain), subject])
            }
            v::SUB_PROPERTY_OF => {
                self.by_kind(&pair, [SubObjectPropertyOf, SubDataPropertyOf], &pair)
            }
            v::EQUIVALENT_PROPERTY => {
                self.by_kind(&pair, [EquivalentObjectProperties, EquivalentDataProperties], &pair)
            }
            v::PROPERTY_DISJOINT_WITH => {
                self.by_kind(&pair, [DisjointObjectProperties, DisjointDataProperties], &pair)
            }
            v::DOMAIN => {
                self.by_kind(&[subject], [ObjectPropertyDomain, DataPropertyDomain], &pair)
            }
            v::RANGE if self.terms.is(object, Usage::Datatype) && !self.is_annotation(subject) => {
                axiom(DataPropertyRange, &pair)
            }
            v::RANGE => self.by_kind(&[subject], [ObjectPropertyRange, DataPropertyRange], &pair),
            // OWL 1 defines a named class by giving it the triples of an expression.
            _ if is_named && is_constructor(predicate) => {
                let shape = self.shape(triple);
                let definition = self.build(triple, shape);
                self.equivalence(subject, definition)
            }
            _ => self.assertion(triple),
        }
    }

    fn typing(&mut self, triple: Triple) -> Reading {
        let Triple { subject, object: class, .. } = triple;
        match class {
            v::FUNCTIONAL => {
                let operators = [FunctionalObjectProperty, FunctionalDataProperty];
                self.by_kind(&[subject], operators, &[subject])
            }
            v::INVERSE_FUNCTIONAL => axiom(InverseFunctionalObjectProperty, &[subject]),
            v::REFLEXIVE => axiom(ReflexiveObjectProperty, &[subject]),
            v::IRREFLEXIVE => axiom(IrreflexiveObjectProperty, &[subject]),
            v::SYMMETRIC => axiom(SymmetricObjectProperty, &[subject]),
            v::ASYMMETRIC => axiom(AsymmetricObjectProperty, &[subject]),
            v::TRANSITIVE => axiom(TransitiveObjectProperty, &[subject]),
            v::ALL_DISJOINT_CLASSES => {
                Reading::Axiom(self.members(subject).map(|members| (DisjointClasses, members)))
            }
            v::ALL_DIFFERENT => {
                Reading::Axiom(self.members(subject).map(|members| (DifferentIndividuals, members)))
            }
            v::ALL_DISJOINT_PROPERTIES => match self.members(subject) {
                Some(all) => {
                    self.by_kind(&all, [DisjointObjectProperties, DisjointDataProperties], &all)
                }
                None => Reading::Axiom(None),
            },
            v::NEGATIVE_ASSERTION => Reading::Axiom(self.negative_assertion(subject)),
            v::RULE => Reading::Axiom(Some(self.rule(triple))),
            v::CLASS | v::RDFS_CLASS | v::DEPRECATED_CLASS
                if !self.terms.is(subject, Usage::Class) =>
            {
                Reading::Axiom(None)
            }
            v::CLASS | v::RDFS_CLASS | v::DEPRECATED_CLASS | v::RESTRICTION => Reading::NoLogic,
            v::DATATYPE | v::DATA_RANGE | v::NAMED_INDIVIDUAL | v::ONTOLOGY => Reading::NoLogic,
            v::OBJECT_PROPERTY | v::DATATYPE_PROPERTY | v::ANNOTATION_PROPERTY => Reading::NoLogic,
            v::ONTOLOGY_PROPERTY | v::DEPRECATED_PROPERTY | v::PROPERTY => Reading::NoLogic,
            v::LIST | v::ATOM_LIST | v::VARIABLE | v::BUILTIN_TYPE => Reading::NoLogic,
            _ if atom_of_type(class).is_some() => Reading::NoLogic,
            _ if self.terms.as_iri(class).is_some_and(is_idle_class) => {
                axiom(ClassAssertion, &[class, subject])
            }
            _ if self.is_reserved(class) && !matches!(class, v::THING | v::NOTHING) => {
                Reading::Axiom(None)
            }
            _ => axiom(ClassAssertion, &[class, subject]),
        }
    }

    /// A triple whose predicate is the ontology's own, or one that builds expressions and lists.
    fn assertion(&mut self, Triple { subject, predicate, object, .. }: Triple) -> Reading {
        let is = |term, usage| self.terms.is(term, usage);
        let is_literal = self.terms.as_literal(object).is_some();
        let about_individual = !is(subject, Usage::Class) && !is(subject, Usage::ObjectProperty);
        let may_assert = about_individual || !is(predicate, Usage::AnnotationProperty);
        if may_assert && is(predicate, Usage::DataProperty) && is_literal {
            axiom(DataPropertyAssertion, &[predicate, subject, object])
        } else if may_assert && is(predicate, Usage::ObjectProperty) && !is_literal {
            axiom(ObjectPropertyAssertion, &[predicate, subject, object])
        } else if is(predicate, Usage::AnnotationProperty) {
            if predicate == v::LABEL {
                self.terms.offer_label(subject, object);
            }
            Reading::NoLogic
        } else if is(predicate, Usage::DataProperty) || is(predicate, Usage::ObjectProperty) {
            Reading::Axiom(None)
        } else {
            Reading::Part
        }
    }

    /// Whether nothing shows the node to be a class, a property, an ontology or an axiom.
    fn is_individual(&self, node: Term) -> bool {
        let is_structural =
            |class| self.is_reserved(class) && !matches!(class, v::NAMED_INDIVIDUAL | v::THING);
        !self.terms.has_usage(node) && !self.graph.objects(node, v::TYPE).any(is_structural)
    }

    fn equivalence(&self, left: Term, right: Term) -> Reading {
        let is_range =
            |term| self.terms.is(term, Usage::Datatype) && !self.terms.is(term, Usage::Class);
        let defines_datatype = is_range(left) || is_range(right);
        axiom(if defines_datatype { DatatypeDefinition } else { EquivalentClasses }, &[left, right])
    }

    /// An axiom that RDF spells alike for object, data and annotation properties.
    fn by_kind(
        &self,
        properties: &[Term],
        operators: [Operator; 2],
        arguments: &[Term],
    ) -> Reading {
        let all = |usage| properties.iter().all(|&property| self.terms.is(property, usage));
        if all(Usage::ObjectProperty) {
            axiom(operators[0], arguments)
        } else if all(Usage::DataProperty) {
            axiom(operators[1], arguments)
        } else if all(Usage::AnnotationProperty) {
            Reading::NoLogic
        } else if properties.iter().any(|&property| self.is_annotation(property)) {
            Reading::Axiom(None)
        } else {
            let is_data = properties.iter().any(|&property| self.is_data_property(property));
            axiom(operators[usize::from(is_data)], arguments)
        }
    }

    fn is_annotation(&self, property: Term) -> bool {
        let is = |usage| self.terms.is(property, usage);
        is(Usage::AnnotationProperty) && !is(Usage::ObjectProperty) && !is(Usage::DataProperty)
    }

    fn is_reserved(&self, term: Term) -> bool {
        self.terms.as_iri(term).is_some_and(is_reserved)
    }

    fn with_members(&mut self, operator: Operator, first: Term, list: Term) -> Reading {
        Reading::Axiom(self.list(list).map(|rest| (operator, [vec![first], rest].concat())))
    }

    fn members(&mut self, node: Term) -> Option<Vec<Term>> {
        let head = self.take(node, v::MEMBERS).or_else(|| self.take(node, v::DISTINCT_MEMBERS))?;
        self.list(head)
    }

    fn negative_assertion(&mut self, node: Term) -> Option<Shape> {
        let source = self.take(node, v::SOURCE_INDIVIDUAL)?;
        let property = self.take(node, v::ASSERTION_PROPERTY)?;
        let (operator, target) = match self.take(node, v::TARGET_INDIVIDUAL) {
            Some(target) => (NegativeObjectPropertyAssertion, target),
            None => (NegativeDataPropertyAssertion, self.take(node, v::TARGET_VALUE)?),
        };
        Some((operator, vec![property, source, target]))
    }
}
