//! The restrictions of OWL 2 DL.

use rustc_hash::FxHashSet;

use super::datatypes::standard;
use super::properties::Properties;
use crate::owl::axioms::{Closure, Source};
use crate::owl::bytes::{AnnotationId, Contents, Stated};
use crate::owl::datatypes;
use crate::owl::entities::{Walk, is_built_in};
use crate::owl::problem::render;
use crate::owl::terms::names::{excerpt, has_scheme, local_name};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::operator::Sort;
use crate::owl::terms::vocabulary as v;
use crate::owl::terms::{Node, Tag, Term, Terms};

pub(super) struct Restrictions<'a> {
    terms: &'a Terms,
    properties: &'a Properties<'a>,
    /// These three hold names with the operators of their declarations.
    declared: FxHashSet<(Term, Operator)>,
    signature: FxHashSet<(Term, Operator)>,
    judged: FxHashSet<(Term, Operator)>,
}

fn noun(kind: Operator) -> &'static str {
    match kind {
        Class => "a class",
        Datatype => "a datatype",
        ObjectProperty => "an object property",
        DataProperty => "a data property",
        AnnotationProperty => "an annotation property",
        _ => "an individual",
    }
}

/// The reserved names that may be entities of this kind, other than datatypes.
fn predefined(kind: Operator) -> &'static [Term] {
    match kind {
        Class => &[v::THING, v::NOTHING],
        ObjectProperty => &[v::TOP_PROPERTY, v::BOTTOM_PROPERTY],
        DataProperty => &[v::TOP_DATA_PROPERTY, v::BOTTOM_DATA_PROPERTY],
        AnnotationProperty => &v::ANNOTATION_PROPERTIES,
        _ => &[],
    }
}

impl<'a> Restrictions<'a> {
    pub(super) fn new(terms: &'a Terms, closure: &Closure, properties: &'a Properties<'a>) -> Self {
        let (mut declared, mut signature, mut walk) =
            (FxHashSet::default(), FxHashSet::default(), Walk::new(terms));
        for Source { contents, .. } in &closure.sources {
            signature
                .extend(contents.annotations.iter().map(|one| (one.property, AnnotationProperty)));
            for axiom in &contents.axioms {
                walk.axiom(axiom, |term, kind| signature.extend(kind.map(|kind| (term, kind))));
                if axiom.operator.signature().result == Sort::Entity {
                    declared.insert((axiom.arguments[0], axiom.operator));
                }
            }
        }
        Restrictions { terms, properties, declared, signature, judged: FxHashSet::default() }
    }

    pub(super) fn header(&mut self, source: &Source) -> Vec<String> {
        let reserved = source.names.iter().filter(|&&name| is_built_in(self.terms, name));
        let mut faults: Vec<_> = reserved
            .map(|&name| {
                format!("{} is reserved, and names an ontology", self.terms.describe(name))
            })
            .collect();
        faults.extend(source.names.iter().filter_map(|&name| self.relative(name)));
        faults.extend(self.annotations(&source.contents.header, &source.contents));
        faults
    }

    fn annotations(&mut self, annotations: &[AnnotationId], contents: &Contents) -> Vec<String> {
        let (mut pending, mut faults) = (annotations.to_vec(), Vec::new());
        while let Some(id) = pending.pop() {
            pending.extend(&contents[id].annotations);
            faults.extend(self.entity(contents[id].property, AnnotationProperty));
        }
        faults
    }

    /// What is wrong with an axiom itself and with its annotations.
    pub(super) fn axiom(&mut self, axiom: &Stated, contents: &Contents) -> Vec<String> {
        let mut faults = self.annotations(&axiom.annotations, contents);
        faults.extend(self.application(axiom.operator, &axiom.arguments));
        faults
    }

    /// What is wrong with one part of an axiom, which is an entity if it has a kind.
    pub(super) fn part(&mut self, term: Term, kind: Option<Operator>) -> Option<String> {
        match (self.terms.node(term), kind) {
            (Node::Iri(_), Some(kind)) => self.entity(term, kind),
            (Node::Iri(_), None) => self.relative(term),
            (Node::Apply(operator, arguments), _) if operator != Triple => {
                self.application(operator, arguments)
            }
            _ => None,
        }
    }

    fn relative(&self, name: Term) -> Option<String> {
        let iri = self.terms.as_iri(name).filter(|iri| !has_scheme(iri))?;
        Some(format!("<{}> is no absolute IRI", excerpt(iri)))
    }

    fn entity(&mut self, name: Term, kind: Operator) -> Option<String> {
        let iri = self.terms.as_iri(name).filter(|_| self.judged.insert((name, kind)))?;
        let rivals: &[_] = match kind {
            Class => &[Datatype],
            Datatype => &[Class],
            NamedIndividual => &[],
            _ => &[ObjectProperty, DataProperty, AnnotationProperty],
        };
        let rival =
            rivals.iter().find(|&&other| other != kind && self.signature.contains(&(name, other)));
        let is_predefined =
            predefined(kind).contains(&name) || kind == Datatype && standard(iri).is_some();
        // XML Schema's other datatypes may be declared like any.
        let is_reserved =
            is_built_in(self.terms, name) && !(kind == Datatype && iri.starts_with(v::XSD));
        let (shown, what) = (self.terms.describe(name), noun(kind));
        match rival {
            Some(&other) => Some(format!("{shown} is used as {what}, and is {} too", noun(other))),
            None if is_predefined => None,
            None if is_reserved => Some(format!("{shown} is reserved, and is used as {what}")),
            None if kind != NamedIndividual && !self.declared.contains(&(name, kind)) => {
                Some(format!("{shown} is used as {what}, and is not declared as one"))
            }
            None => self.relative(name),
        }
    }

    fn application(&self, operator: Operator, arguments: &[Term]) -> Option<String> {
        let (terms, name) = (self.terms, operator.signature().name);
        let shown = |term| render(terms, term);
        let simple = |properties: &[Term]| {
            let property = *properties.iter().find(|&&one| !self.properties.is_simple(one))?;
            Some(format!(
                "`{name}` needs a simple property, but a chain or a transitive property implies {}",
                shown(property)
            ))
        };
        let several = |operands: &[Term]| {
            operands
                .iter()
                .all(|&one| one == operands[0])
                .then(|| format!("`{name}` needs two different operands"))
        };
        let own = match operator {
            Triple => {
                let parts: Vec<_> = arguments.iter().take(3).map(|&one| shown(one)).collect();
                return Some(format!("this is no OWL 2 axiom: {}", parts.join(" ")));
            }
            AnnotationAssertion => return None,
            ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality => {
                simple(&arguments[1..2])
            }
            ObjectHasSelf | FunctionalObjectProperty | InverseFunctionalObjectProperty => {
                simple(arguments)
            }
            IrreflexiveObjectProperty | AsymmetricObjectProperty => simple(arguments),
            DisjointObjectProperties => several(arguments).or_else(|| simple(arguments)),
            ObjectIntersectionOf | ObjectUnionOf | DataIntersectionOf | DataUnionOf
            | SameIndividual => several(arguments),
            EquivalentClasses | EquivalentObjectProperties | EquivalentDataProperties => {
                several(arguments)
            }
            DisjointClasses | DisjointDataProperties | DifferentIndividuals => several(arguments),
            DisjointUnion => several(&arguments[1..]),
            DataOneOf if arguments.is_empty() => Some("`DataOneOf` needs a literal".to_owned()),
            HasKey
                if arguments[1..].iter().all(|&one| terms.node(one) == Node::Apply(List, &[])) =>
            {
                Some("`HasKey` needs a property".to_owned())
            }
            SubDataPropertyOf if arguments[0] == v::TOP_DATA_PROPERTY => {
                Some("owl:topDataProperty may only be a superproperty".to_owned())
            }
            SubObjectPropertyOf => self.chain(arguments[0], arguments[1]),
            DatatypeDefinition if is_built_in(terms, arguments[0]) => {
                Some(format!("{} is reserved, and cannot be defined", shown(arguments[0])))
            }
            DatatypeDefinition if self.properties.are_in_a_cycle(arguments[1], arguments[0]) => {
                Some(format!("the datatype {} is defined by itself", shown(arguments[0])))
            }
            DatatypeRestriction => self.facets(arguments[0], &arguments[1..]),
            _ => None,
        };
        own.or_else(|| arguments.iter().find_map(|&one| self.literal(one)))
    }

    fn chain(&self, chain: Term, implied: Term) -> Option<String> {
        let Node::Apply(ObjectPropertyChain, links) = self.terms.node(chain) else { return None };
        let others = match links {
            [] | [_] => return Some("a chain needs two properties".to_owned()),
            _ if implied == v::TOP_PROPERTY || links == [implied, implied] => return None,
            [first, rest @ ..] if *first == implied => rest,
            [rest @ .., last] if *last == implied => rest,
            _ => links,
        };
        let cause = *others.iter().find(|&&link| self.properties.are_in_a_cycle(link, implied))?;
        let [chain, implied, cause] = [chain, implied, cause].map(|term| render(self.terms, term));
        Some(format!(
            "{chain} SubPropertyOf {implied} makes the hierarchy irregular, since {cause} depends on {implied}"
        ))
    }

    fn facets(&self, datatype: Term, facets: &[Term]) -> Option<String> {
        let allowed =
            self.terms.as_iri(datatype).and_then(standard).map_or(&[][..], |known| known.facets);
        let name = |&facet: &Term| {
            self.terms.as_iri(*self.terms.arguments(facet).first().unwrap_or(&facet))
        };
        let odd = facets
            .iter()
            .filter_map(name)
            .map(local_name)
            .find(|facet| !allowed.contains(facet))?;
        Some(format!("{} has no facet `{}`", render(self.terms, datatype), excerpt(odd)))
    }

    fn literal(&self, term: Term) -> Option<String> {
        let Node::Literal(text, Tag::Datatype(datatype)) = self.terms.node(term) else {
            return None;
        };
        let (iri, shown) = (self.terms.as_iri(datatype)?, || render(self.terms, term));
        if standard(iri).is_none() {
            return Some(format!("the datatype of {} is not in OWL 2's datatype map", shown()));
        }
        let why = datatypes::Datatype::named(iri)?.value(text).err()?;
        Some(format!("{} {why}", shown()))
    }
}
