//! Maps triples to axioms. A triple that is no part of any becomes an unreadable axiom.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expressions::{Mapper, Shape, atom_of_type, is_constructor};
use super::graph::REIFICATION;
use super::inference::Guesses;
use super::skipped::{Reason, Skipped};
use crate::owl::bytes::{Located, Triple};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{self as v, is_reserved};
use crate::owl::terms::{Term, Terms, Usage};

/// What one triple says.
enum Reading {
    /// An axiom, or `None` if it is a malformed one.
    Axiom(Option<Shape>),
    /// What OWL 2 forbids, and why.
    Forbidden(&'static str),
    /// A declaration or an annotation.
    NoLogic,
    /// A logical axiom, but about annotation properties.
    AboutAnnotations,
    /// Nothing by itself: it may be part of another triple's axiom.
    Part,
    /// Its predicate is undeclared, and no axiom speaks of that.
    Undeclared,
}

/// The logical axioms of a graph, in the order of their main triples. What is assumed on the way is
/// added to `guesses`. `note` is told each axiom that has a main triple, with the position of that.
pub(super) fn map(
    triples: &[Triple],
    terms: &mut Terms,
    guesses: &mut Guesses,
    mut note: impl FnMut(usize, Term),
) -> Vec<Located> {
    let Guesses { kinds, properties, skipped } = guesses;
    let mut mapper = Mapper::new(triples, terms, kinds);
    let (mut axioms, mut undeclared) = (Vec::new(), Vec::new());
    let mut add = |at, triple: Triple, term| {
        note(at, term);
        axioms.push(Located { term, line: triple.line as usize });
    };
    for (at, &written) in triples.iter().enumerate() {
        let triple = mapper.annotated(written).unwrap_or(written);
        match mapper.read(triple) {
            Reading::Axiom(shape) => add(at, triple, mapper.build(triple, shape)),
            Reading::Forbidden(why) => {
                let term = mapper.unreadable(triple);
                add(at, triple, mapper.terms.refused(term, why));
            }
            Reading::NoLogic => {}
            Reading::AboutAnnotations => {
                skipped.push(Skipped { triple, reason: Reason::AboutAnnotations });
            }
            Reading::Part => continue,
            Reading::Undeclared => undeclared.push((at, triple)),
        }
        mapper.graph.used[at] = true;
    }
    // All are judged before any is built, since building marks the predicate as a property.
    let reasons: Vec<_> = undeclared.iter().map(|&(_, one)| mapper.why_no_assertion(one)).collect();
    for ((at, triple), reason) in undeclared.into_iter().zip(reasons) {
        if let Some(reason) = reason {
            skipped.push(Skipped { triple, reason });
        } else {
            let arguments = vec![triple.predicate, triple.subject, triple.object];
            add(at, triple, mapper.build(triple, Some((ObjectPropertyAssertion, arguments))));
            properties.insert(triple.predicate);
        }
    }
    axioms.extend(mapper.leftovers(skipped));
    axioms
}

/// Whether it is a reserved class that says nothing about the structure of the graph.
fn is_idle_class(iri: &str) -> bool {
    iri.strip_prefix(v::OWL) == Some("Datatype") || iri.strip_prefix(v::RDFS) == Some("Resource")
}

/// Whether a node of this type stands for an axiom or an annotation, and carries its annotations.
pub(super) fn is_carrying(class: Term) -> bool {
    matches!(
        class,
        v::AXIOM
            | v::ANNOTATION
            | v::ALL_DISJOINT_CLASSES
            | v::ALL_DISJOINT_PROPERTIES
            | v::ALL_DIFFERENT
            | v::NEGATIVE_ASSERTION
            | v::RULE
    )
}

fn axiom(operator: Operator, arguments: &[Term]) -> Reading {
    Reading::Axiom(Some((operator, arguments.to_vec())))
}

impl Mapper<'_> {
    /// The triple that an `owl:Axiom` annotates. Like Protégé, we assert it even if the file does
    /// not repeat it; if it does, the two are the same axiom.
    fn annotated(&mut self, triple: Triple) -> Option<Triple> {
        let annotated = self.graph.reified(triple)?;
        let parts = REIFICATION.map(|predicate| self.take(triple.subject, predicate));
        parts.iter().all(Option::is_some).then_some(annotated)
    }

    /// Makes an unreadable axiom of each triple that is still unused, unless it is a piece of an
    /// expression that no axiom uses. Such an expression says nothing.
    fn leftovers(&mut self, skipped: &mut Vec<Skipped>) -> Vec<Located> {
        let triples = self.graph.triples;
        let unused =
            |all: &Self| Vec::from_iter((0..triples.len()).filter(|&at| !all.graph.used[at]));
        let mut is_idle = FxHashMap::default();
        for Triple { subject, .. } in unused(self).into_iter().map(|at| triples[at]) {
            is_idle.entry(subject).or_insert_with(|| {
                let is_used =
                    |at: usize| self.graph.used[at] && self.is_piece(triples[at].predicate);
                self.terms.is_blank(subject)
                    && !self.is_mapped(subject)
                    && !self.graph.about(subject).any(is_used)
            });
        }
        let mut strays = Vec::new();
        for triple in unused(self).into_iter().map(|at| triples[at]) {
            if is_constructor(triple.predicate) && is_idle[&triple.subject] {
                let term = self.expression(triple.subject);
                strays.extend((!self.terms.is_readable(term)).then_some(triple));
            }
        }
        let (mut axioms, mut reported) = (Vec::new(), FxHashSet::default());
        for triple in unused(self).into_iter().map(|at| triples[at]) {
            if self.is_piece(triple.predicate) && is_idle[&triple.subject] {
                strays.push(triple);
            } else if !self.terms.is_blank(triple.subject) || reported.insert(triple.subject) {
                axioms.push(Located { term: self.unreadable(triple), line: triple.line as usize });
            }
        }
        skipped.extend(strays.into_iter().map(|triple| Skipped { triple, reason: Reason::Stray }));
        axioms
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
            v::RANGE if self.kinds.is(object, Usage::Datatype) && !self.is_annotation(subject) => {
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
            v::INVERSE_FUNCTIONAL if self.is_data_property(subject) => Reading::Forbidden(
                "a data property cannot be inverse functional in OWL 2 DL; use owl:hasKey",
            ),
            v::REFLEXIVE | v::IRREFLEXIVE | v::SYMMETRIC | v::ASYMMETRIC | v::TRANSITIVE
                if self.is_data_property(subject) =>
            {
                Reading::Forbidden(
                    "only an object property can be that, and this is a data property",
                )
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
                if !self.kinds.is(subject, Usage::Class) =>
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
        let is = |term, usage| self.kinds.is(term, usage);
        let (is_literal, is_blank) =
            (self.terms.as_literal(object).is_some(), self.terms.is_blank(subject));
        let about_individual = !is(subject, Usage::Class) && !is(subject, Usage::ObjectProperty);
        let may_assert = about_individual || !is(predicate, Usage::AnnotationProperty);
        self.terms.offer_label(subject, predicate, object);
        // No declaration makes an annotation of the vocabulary of expressions.
        if self.is_piece(predicate) && (is_blank || self.graph.has(subject, v::ON_DATATYPE)) {
            Reading::Part
        } else if may_assert && is(predicate, Usage::DataProperty) && is_literal {
            axiom(DataPropertyAssertion, &[predicate, subject, object])
        } else if may_assert && is(predicate, Usage::ObjectProperty) && !is_literal {
            axiom(ObjectPropertyAssertion, &[predicate, subject, object])
        } else if is(predicate, Usage::AnnotationProperty) {
            if !is_literal || (is_blank && self.is_reserved(predicate) && !self.is_remark(subject))
            {
                self.terms.mark(predicate, Usage::Link);
            }
            Reading::NoLogic
        } else if is(predicate, Usage::DataProperty) || is(predicate, Usage::ObjectProperty) {
            Reading::Axiom(None)
        } else if self.is_reserved(predicate) {
            Reading::Part
        } else if predicate == v::PREFERRED_LABEL && is_literal {
            Reading::NoLogic
        } else {
            Reading::Undeclared
        }
    }

    /// An undeclared predicate gives an assertion only from an individual to another node.
    fn why_no_assertion(&self, Triple { subject, object, .. }: Triple) -> Option<Reason> {
        if self.terms.as_literal(object).is_none() && self.is_individual(subject) {
            return None;
        }
        Some(if self.is_remark(subject) { Reason::Remark } else { Reason::Undeclared })
    }

    /// Whether what is said of the node is said of an ontology, an axiom or an annotation.
    fn is_remark(&self, node: Term) -> bool {
        self.graph.objects(node, v::TYPE).any(|class| class == v::ONTOLOGY || is_carrying(class))
    }

    /// Whether nothing shows the node to be a class, a property, an ontology or an axiom.
    fn is_individual(&self, node: Term) -> bool {
        let is_structural =
            |class| self.is_reserved(class) && !matches!(class, v::NAMED_INDIVIDUAL | v::THING);
        !self.terms.has_usage(node) && !self.graph.objects(node, v::TYPE).any(is_structural)
    }

    fn equivalence(&self, left: Term, right: Term) -> Reading {
        let defines_datatype = self.is_range(left) || self.is_range(right);
        axiom(if defines_datatype { DatatypeDefinition } else { EquivalentClasses }, &[left, right])
    }

    /// An axiom that RDF spells alike for object, data and annotation properties.
    fn by_kind(
        &self,
        properties: &[Term],
        operators: [Operator; 2],
        arguments: &[Term],
    ) -> Reading {
        let all = |usage| properties.iter().all(|&property| self.kinds.is(property, usage));
        if all(Usage::ObjectProperty) {
            axiom(operators[0], arguments)
        } else if all(Usage::DataProperty) {
            axiom(operators[1], arguments)
        } else if all(Usage::AnnotationProperty) {
            match operators[0] {
                SubObjectPropertyOf | ObjectPropertyDomain | ObjectPropertyRange => {
                    Reading::NoLogic
                }
                _ => Reading::AboutAnnotations,
            }
        } else if properties.iter().any(|&property| self.is_annotation(property)) {
            Reading::Axiom(None)
        } else {
            let is_data = properties.iter().any(|&property| self.is_data_property(property));
            axiom(operators[usize::from(is_data)], arguments)
        }
    }

    fn is_annotation(&self, property: Term) -> bool {
        let is = |usage| self.kinds.is(property, usage);
        is(Usage::AnnotationProperty) && !is(Usage::ObjectProperty) && !is(Usage::DataProperty)
    }

    fn is_reserved(&self, term: Term) -> bool {
        self.terms.as_iri(term).is_some_and(is_reserved)
    }

    fn with_members(&mut self, operator: Operator, first: Term, list: Term) -> Reading {
        Reading::Axiom(self.list(list).map(|rest| (operator, [vec![first], rest].concat())))
    }

    fn members(&mut self, node: Term) -> Option<Vec<Term>> {
        let has_members = self.graph.has(node, v::MEMBERS);
        let head = self.take(node, if has_members { v::MEMBERS } else { v::DISTINCT_MEMBERS })?;
        self.list(head)
    }

    fn negative_assertion(&mut self, node: Term) -> Option<Shape> {
        let source = self.take(node, v::SOURCE_INDIVIDUAL)?;
        let property = self.take(node, v::ASSERTION_PROPERTY)?;
        let (operator, target) = match self.graph.has(node, v::TARGET_INDIVIDUAL) {
            true => (NegativeObjectPropertyAssertion, v::TARGET_INDIVIDUAL),
            false => (NegativeDataPropertyAssertion, v::TARGET_VALUE),
        };
        Some((operator, vec![property, source, self.take(node, target)?]))
    }
}
