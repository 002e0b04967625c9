//! The RDF of axioms and annotations, by the Mapping to RDF Graphs, 2.1 to 2.3.

use std::io;

use rustc_hash::FxHashSet;

use super::nodes::{Object, Property, first_cell, list, typed, unfold};
use super::order::{Entry, Sorted};
use super::spelling::{flattened, unwritable};
use crate::owl::bytes::{AnnotationId, Stated};
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::vocabulary as v;
use crate::owl::terms::{Node, Term};

/// Triples with one subject. A blank node that nothing refers to needs none.
pub(super) struct Block {
    pub subject: Option<Object>,
    pub properties: Vec<Property>,
}

struct Graph<'a> {
    ontology: &'a Sorted<'a>,
    /// The triples about the group's subject, and its other blocks.
    own: Block,
    others: Vec<Block>,
    /// The hash of the current axiom's text. Labels come from it, so that an edit changes no others.
    seed: u64,
    labels: FxHashSet<u64>,
}

/// Visits the header, and then the blocks of each subject in turn.
pub(super) fn for_each_block(
    ontology: &Sorted,
    mut visit: impl FnMut(Block) -> io::Result<()>,
) -> io::Result<()> {
    let empty = |subject: Option<Term>| Block {
        subject: subject.map(Object::Term),
        properties: Vec::new(),
    };
    let mut graph = Graph {
        ontology,
        own: empty(None),
        others: Vec::new(),
        seed: 0,
        labels: FxHashSet::default(),
    };
    graph.header();
    graph.others.drain(..).try_for_each(&mut visit)?;
    for group in ontology.groups() {
        graph.own = empty(group[0].subject);
        group.iter().try_for_each(|entry| graph.entry(entry))?;
        let own = std::mem::replace(&mut graph.own, empty(None));
        let mut blocks = [own]
            .into_iter()
            .chain(graph.others.drain(..))
            .filter(|block| !block.properties.is_empty());
        blocks.try_for_each(&mut visit)?;
    }
    let terms = ontology.speller.terms;
    let rules = ontology.entries.iter().filter(|entry| entry.axiom.operator == DLSafeRule);
    let atoms =
        rules.flat_map(|rule| &rule.axiom.arguments).flat_map(|&side| terms.arguments(side));
    let arguments = atoms.flat_map(|&atom| terms.arguments(atom)).copied();
    let variables = arguments.filter(|&term| terms.operator(term) == Some(Variable));
    let mut names: Vec<_> = variables.map(|variable| terms.arguments(variable)[0]).collect();
    names.sort_by_key(|&name| terms.as_iri(name));
    names.dedup();
    names.into_iter().try_for_each(|name| {
        visit(Block { properties: typed(v::VARIABLE, []), ..empty(Some(name)) })
    })
}

/// FNV-1a, which is the same on every machine.
fn hash(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

impl Graph<'_> {
    fn header(&mut self) {
        let Sorted { names, imports, annotations, .. } = self.ontology;
        let version = names.get(1).map(|&version| (v::VERSION_IRI, Object::Term(version)));
        let imports = imports.iter().map(|&iri| (v::IMPORTS, Object::Iri(iri.to_owned())));
        let annotations: Vec<_> = annotations.iter().map(|&(id, _)| id).collect();
        let name = names.first().copied().map(Object::Term);
        self.annotated(name, typed(v::ONTOLOGY, version.into_iter().chain(imports)), &annotations);
    }

    fn entry(&mut self, Entry { axiom, text, .. }: &Entry) -> io::Result<()> {
        self.seed = hash(text);
        let has_none = || {
            unwritable(format!(
                "RDF has no triples for `{}`; the functional syntax can write it",
                excerpt(text)
            ))
        };
        self.axiom(axiom).ok_or_else(has_none)
    }

    fn axiom(&mut self, Stated { operator, arguments, annotations, .. }: &Stated) -> Option<()> {
        let terms = self.ontology.speller.terms;
        let at = |position: usize| Object::Term(arguments[position]);
        let inverted = |position: usize| match terms.node(arguments[position]) {
            Node::Apply(ObjectInverseOf, &[property]) => Some(property),
            _ => None,
        };
        let of_type = |class| (at(0), v::TYPE, Object::Term(class));
        let members = |class| typed(class, [(v::MEMBERS, list(arguments))]);
        let denied = |target| {
            typed(
                v::NEGATIVE_ASSERTION,
                [(v::SOURCE_INDIVIDUAL, at(1)), (v::ASSERTION_PROPERTY, at(0)), (target, at(2))],
            )
        };
        let node = match (operator, arguments.len() == 2) {
            (DisjointClasses, false) => members(v::ALL_DISJOINT_CLASSES),
            (DisjointObjectProperties | DisjointDataProperties, false) => {
                members(v::ALL_DISJOINT_PROPERTIES)
            }
            (DifferentIndividuals, false) => members(v::ALL_DIFFERENT),
            (NegativeObjectPropertyAssertion, _) => denied(v::TARGET_INDIVIDUAL),
            (NegativeDataPropertyAssertion, _) => denied(v::TARGET_VALUE),
            (DLSafeRule, _) => typed(v::RULE, [(v::BODY, at(0)), (v::HEAD, at(1))]),
            _ => Vec::new(),
        };
        if !node.is_empty() {
            self.annotated(None, node, annotations);
            return Some(());
        }
        let mut chain = |predicate| {
            let pairs = arguments.iter().zip(&arguments[usize::from(arguments.len() > 1)..]);
            for (&one, &next) in pairs {
                self.triple(Object::Term(one), predicate, Object::Term(next), annotations);
            }
            Some(())
        };
        let (subject, predicate, object) = match operator {
            EquivalentClasses | DatatypeDefinition => return chain(v::EQUIVALENT_CLASS),
            EquivalentObjectProperties | EquivalentDataProperties => {
                return chain(v::EQUIVALENT_PROPERTY);
            }
            SameIndividual => return chain(v::SAME_AS),
            Class => of_type(v::CLASS),
            Datatype => of_type(v::DATATYPE),
            ObjectProperty => of_type(v::OBJECT_PROPERTY),
            DataProperty => of_type(v::DATATYPE_PROPERTY),
            AnnotationProperty => of_type(v::ANNOTATION_PROPERTY),
            NamedIndividual => of_type(v::NAMED_INDIVIDUAL),
            FunctionalObjectProperty | FunctionalDataProperty => of_type(v::FUNCTIONAL),
            InverseFunctionalObjectProperty => of_type(v::INVERSE_FUNCTIONAL),
            ReflexiveObjectProperty => of_type(v::REFLEXIVE),
            IrreflexiveObjectProperty => of_type(v::IRREFLEXIVE),
            SymmetricObjectProperty => of_type(v::SYMMETRIC),
            AsymmetricObjectProperty => of_type(v::ASYMMETRIC),
            TransitiveObjectProperty => of_type(v::TRANSITIVE),
            SubClassOf => (at(0), v::SUB_CLASS_OF, at(1)),
            DisjointClasses => (at(0), v::DISJOINT_WITH, at(1)),
            DisjointUnion => (at(0), v::DISJOINT_UNION_OF, list(&arguments[1..])),
            HasKey => (at(0), v::HAS_KEY, list(&flattened(terms, &arguments[1..]))),
            SubObjectPropertyOf if terms.operator(arguments[0]) == Some(ObjectPropertyChain) => {
                (at(1), v::PROPERTY_CHAIN, at(0))
            }
            SubObjectPropertyOf | SubDataPropertyOf | SubAnnotationPropertyOf => {
                (at(0), v::SUB_PROPERTY_OF, at(1))
            }
            DisjointObjectProperties | DisjointDataProperties => {
                (at(0), v::PROPERTY_DISJOINT_WITH, at(1))
            }
            ObjectPropertyDomain | DataPropertyDomain | AnnotationPropertyDomain => {
                (at(0), v::DOMAIN, at(1))
            }
            ObjectPropertyRange | DataPropertyRange | AnnotationPropertyRange => {
                (at(0), v::RANGE, at(1))
            }
            // A blank subject of `owl:inverseOf` would be read as an expression, and no axiom.
            InverseObjectProperties => match (inverted(0), inverted(1)) {
                (None, _) => (at(0), v::INVERSE_OF, at(1)),
                (Some(_), None) => (at(1), v::INVERSE_OF, at(0)),
                (Some(one), Some(other)) => (Object::Term(one), v::INVERSE_OF, Object::Term(other)),
            },
            DifferentIndividuals => (at(0), v::DIFFERENT_FROM, at(1)),
            ClassAssertion => (at(1), v::TYPE, at(0)),
            ObjectPropertyAssertion | DataPropertyAssertion | AnnotationAssertion => {
                match inverted(0) {
                    Some(property) => (at(2), property, at(1)),
                    None => (at(1), arguments[0], at(2)),
                }
            }
            _ => return None,
        };
        terms.as_iri(predicate)?;
        self.triple(subject, predicate, object, annotations);
        Some(())
    }

    fn triple(
        &mut self,
        subject: Object,
        predicate: Term,
        object: Object,
        annotations: &[AnnotationId],
    ) {
        if annotations.is_empty() {
            return self.add(subject, (predicate, object));
        }
        let (subject, object) = (self.labelled(subject), self.labelled(object));
        self.add(subject.clone(), (predicate, object.clone()));
        self.annotated(None, reification(v::AXIOM, subject, predicate, object), annotations);
    }

    fn add(&mut self, subject: Object, property: Property) {
        match (unfold(self.ontology.speller.terms, subject), &self.own.subject) {
            (Object::Term(one), &Some(Object::Term(own))) if one == own => {
                self.own.properties.push(property)
            }
            (Object::Node(mut properties), _) => {
                properties.push(property);
                self.others.push(Block { subject: None, properties });
            }
            (subject, _) => {
                self.others.push(Block { subject: Some(subject), properties: vec![property] })
            }
        }
    }

    /// Gives an expression or a list a block of its own, so that two triples can refer to it.
    fn labelled(&mut self, object: Object) -> Object {
        let object = match unfold(self.ontology.speller.terms, object) {
            Object::List(members) => first_cell(members),
            other => other,
        };
        let Object::Node(properties) = object else { return object };
        let label = self.new_label();
        self.others.push(Block { subject: Some(label.clone()), properties });
        label
    }

    fn new_label(&mut self) -> Object {
        while !self.labels.insert(self.seed) {
            self.seed = self.seed.wrapping_add(1);
        }
        Object::Label(format!("n{:016x}", self.seed))
    }

    /// Adds a node with its annotations, and a node for each of those that has its own.
    fn annotated(
        &mut self,
        subject: Option<Object>,
        properties: Vec<Property>,
        annotations: &[AnnotationId],
    ) {
        let speller = &self.ontology.speller;
        let mut pending = vec![(Block { subject, properties }, annotations)];
        while let Some((mut block, annotations)) = pending.pop() {
            for id in speller.in_order(annotations) {
                let annotation = &speller.contents[id];
                let (property, value) = (annotation.property, Object::Term(annotation.value));
                block.properties.push((property, value.clone()));
                if !annotation.annotations.is_empty() {
                    let source = block.subject.get_or_insert_with(|| self.new_label()).clone();
                    let properties = reification(v::ANNOTATION, source, property, value);
                    pending.push((Block { subject: None, properties }, &annotation.annotations));
                }
            }
            self.others.push(block);
        }
    }
}

fn reification(class: Term, source: Object, property: Term, target: Object) -> Vec<Property> {
    let property = (v::ANNOTATED_PROPERTY, Object::Term(property));
    typed(class, [(v::ANNOTATED_SOURCE, source), property, (v::ANNOTATED_TARGET, target)])
}
