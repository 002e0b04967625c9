//! The clauses of `[Term]`, `[Typedef]` and `[Instance]` frames, by sections 5.2 to 5.7 of the
//! specification.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::clauses::{Form, Value};
use super::header::Header;
use super::names::OBO;
use super::output::{LOGICAL_QUALIFIERS, Output};
use crate::owl::bytes::contents::AnnotationId;
use crate::owl::error::Fault;
use crate::owl::terms::Term;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{DEPRECATED, LABEL};

/// A frame whose `id` has been read.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The operator of its declaration.
    kind: Operator,
    subject: Term,
}

/// The clauses of one class that make one intersection or union.
struct Definition {
    operands: Vec<Term>,
    annotations: Vec<AnnotationId>,
    line: usize,
}

/// What is known only after the last frame, since frames with the same `id` are one.
#[derive(Default)]
pub(super) struct Frames {
    definitions: IndexMap<(Term, Operator), Definition, FxBuildHasher>,
    has_namespace: IndexMap<Term, bool, FxBuildHasher>,
    /// The IRIs of the relations that are annotation properties.
    metadata: FxHashSet<String>,
}

fn characteristic(tag: &str) -> Option<Operator> {
    Some(match tag {
        "is_transitive" => TransitiveObjectProperty,
        "is_reflexive" => ReflexiveObjectProperty,
        "is_symmetric" => SymmetricObjectProperty,
        "is_asymmetric" => AsymmetricObjectProperty,
        "is_functional" => FunctionalObjectProperty,
        "is_inverse_functional" => InverseFunctionalObjectProperty,
        _ => return None,
    })
}

fn is_boolean(tag: &str) -> bool {
    let of_relation = ["is_anti_symmetric", "is_cyclic", "is_metadata_tag", "is_class_level"];
    matches!(tag, "is_anonymous" | "is_obsolete" | "builtin")
        || of_relation.contains(&tag)
        || characteristic(tag).is_some()
}

/// `None` for a tag that OBO 1.4 lacks.
fn form(tag: &str) -> Option<Form> {
    Some(match tag {
        "name" | "comment" | "created_by" | "creation_date" | "namespace" | "subset" => Form::Text,
        "def" | "expand_assertion_to" | "expand_expression_to" => Form::Sourced(0),
        "exact_synonym" | "narrow_synonym" | "broad_synonym" | "related_synonym" => {
            Form::Sourced(0)
        }
        "synonym" => Form::Sourced(2),
        "xref" => Form::Reference,
        "property_value" => Form::Words(2, 3),
        "intersection_of" => Form::Words(1, 2),
        "relationship" | "holds_over_chain" | "equivalent_to_chain" => Form::Words(2, 2),
        "alt_id" | "replaced_by" | "consider" | "is_a" | "union_of" | "equivalent_to" => {
            Form::Words(1, 1)
        }
        "disjoint_from" | "domain" | "range" | "inverse_of" | "instance_of" => Form::Words(1, 1),
        "transitive_over" | "disjoint_over" => Form::Words(1, 1),
        _ if is_boolean(tag) => Form::Words(1, 1),
        _ => return None,
    })
}

impl Frames {
    pub(super) fn new(out: &Output) -> Self {
        let metadata = out.names.metadata().map(|id| out.names.property(id)).collect();
        Frames { metadata, ..Frames::default() }
    }

    /// Declares what the frame of this `kind` is about, by the value of its `id`.
    pub(super) fn open(
        &mut self,
        kind: &str,
        text: &str,
        out: &mut Output,
    ) -> Result<Frame, Fault> {
        let value = Value::parse("id", text, Form::Words(1, 1), out.line)?;
        let id = &*value.words[0];
        let frame = match kind {
            "Term" => Frame { kind: Class, subject: out.name(id) },
            "Instance" => Frame { kind: NamedIndividual, subject: out.name(id) },
            _ => {
                let kind =
                    if self.is_metadata(id, out) { AnnotationProperty } else { ObjectProperty };
                Frame { kind, subject: out.property(id) }
            }
        };
        out.declare(frame.kind, frame.subject)?;
        let (text, annotations) = (out.string(id), out.annotations(&value)?);
        out.describe(frame.subject, "id", text, &annotations)?;
        if kind == "Typedef" && out.names.expansion(id).is_some() {
            out.describe(frame.subject, "shorthand", text, &[])?;
        }
        self.has_namespace.entry(frame.subject).or_default();
        Ok(frame)
    }

    fn is_metadata(&self, id: &str, out: &Output) -> bool {
        !self.metadata.is_empty() && self.metadata.contains(&out.names.property(id))
    }

    pub(super) fn clause(
        &mut self,
        frame: Frame,
        tag: &str,
        text: &str,
        out: &mut Output,
    ) -> Result<(), Fault> {
        if tag == "id" {
            return Err(out.fault("this frame has an `id` already; start another, as by `[Term]`"));
        } else if form(tag).is_none() {
            out.warn(format!("OBO 1.4 has no tag `{}`; it is read as an annotation", excerpt(tag)));
        }
        let value = Value::parse(tag, text, form(tag).unwrap_or(Form::Text), out.line)?;
        let mut annotations = out.annotations(&value)?;
        expect_fitting_qualifiers(frame, tag, &value, out)?;
        let (subject, first) = (frame.subject, &*value.words[0]);
        let (operator, arguments) = match (frame.kind, tag) {
            (_, "relationship") if self.is_metadata(first, out) => {
                (AnnotationAssertion, vec![out.property(first), subject, out.name(&value.words[1])])
            }
            (Class, "is_a" | "relationship" | "disjoint_from" | "equivalent_to") => {
                let operator = match tag {
                    "disjoint_from" => DisjointClasses,
                    "equivalent_to" => EquivalentClasses,
                    _ => SubClassOf,
                };
                (operator, vec![in_context(subject, &value, out)?, class(&value, out)?])
            }
            (Class, "intersection_of" | "union_of") => {
                let operator = if tag == "union_of" { ObjectUnionOf } else { ObjectIntersectionOf };
                let new =
                    Definition { operands: Vec::new(), annotations: Vec::new(), line: out.line };
                let definition = self.definitions.entry((subject, operator)).or_insert(new);
                definition.operands.push(class(&value, out)?);
                definition.annotations.extend(annotations);
                return Ok(());
            }
            (NamedIndividual, "instance_of") => (ClassAssertion, vec![out.name(first), subject]),
            (NamedIndividual, "relationship") => (
                ObjectPropertyAssertion,
                vec![out.property(first), subject, out.name(&value.words[1])],
            ),
            (AnnotationProperty, "is_a") => {
                (SubAnnotationPropertyOf, vec![subject, out.property(first)])
            }
            (ObjectProperty, "is_a") => (SubObjectPropertyOf, vec![subject, out.property(first)]),
            (ObjectProperty, "inverse_of") => {
                (InverseObjectProperties, vec![subject, out.property(first)])
            }
            (ObjectProperty, "disjoint_from") => {
                (DisjointObjectProperties, vec![subject, out.property(first)])
            }
            (ObjectProperty, "equivalent_to") => {
                (EquivalentObjectProperties, vec![subject, out.property(first)])
            }
            (ObjectProperty, "domain") => (ObjectPropertyDomain, vec![subject, out.name(first)]),
            (ObjectProperty, "range") => (ObjectPropertyRange, vec![subject, out.name(first)]),
            (ObjectProperty, "transitive_over" | "holds_over_chain" | "equivalent_to_chain") => {
                let mut links = Vec::from_iter((tag == "transitive_over").then_some(subject));
                links.extend(value.words.iter().map(|link| out.property(link)));
                if tag == "equivalent_to_chain" {
                    // OWL cannot say that the relation implies the chain.
                    let mark = out.iri(&[OBO, "IAO_isReversiblePropertyChain"].concat());
                    let truth = out.string("true");
                    annotations.extend(out.annotation(mark, truth)?);
                }
                (SubObjectPropertyOf, vec![out.apply(ObjectPropertyChain, &links)?, subject])
            }
            _ => match characteristic(tag).filter(|_| frame.kind == ObjectProperty) {
                Some(operator) if value.boolean(out.line)? => (operator, vec![subject]),
                _ => return self.annotate(frame, tag, &value, annotations, out),
            },
        };
        out.state(operator, &arguments, &annotations)
    }

    /// A clause that has no logical meaning.
    fn annotate(
        &mut self,
        Frame { kind, subject }: Frame,
        tag: &str,
        value: &Value,
        mut annotations: Vec<AnnotationId>,
        out: &mut Output,
    ) -> Result<(), Fault> {
        let (first, second) = (&*value.words[0], value.words.get(1));
        let (mut name, mut target) = (tag, out.string(first));
        match tag {
            "property_value" => {
                let [property, target] = out.property_value(value);
                return out.state(AnnotationAssertion, &[property, subject, target], &annotations);
            }
            "exact_synonym" => name = "EXACT",
            "narrow_synonym" => name = "NARROW",
            "broad_synonym" => name = "BROAD",
            "related_synonym" => name = "RELATED",
            "synonym" => {
                let is_scope =
                    |word: &&str| matches!(*word, "EXACT" | "NARROW" | "BROAD" | "RELATED");
                let mut words = value.words[1..].iter().map(|word| &**word).peekable();
                name = words.next_if(is_scope).unwrap_or("RELATED");
                for kind in words {
                    let (property, kind) = (out.tag("has_synonym_type")?, out.property(kind));
                    annotations.extend(out.annotation(property, kind)?);
                }
            }
            "xref" => {
                if let Some(description) = second.map(|text| out.string(text)) {
                    annotations.extend(out.annotation(LABEL, description)?);
                }
            }
            "subset" => target = out.property(first),
            "namespace" => _ = self.has_namespace.insert(subject, true),
            "alt_id" if matches!(kind, Class | ObjectProperty) => {
                retire(first, kind, subject, out)?
            }
            _ if is_boolean(tag) => target = out.boolean(value.boolean(out.line)?),
            "replaced_by" | "consider" | "alt_id" | "disjoint_over" => {}
            _ if kind != AnnotationProperty && matches!(form(tag), Some(Form::Words(..))) => {
                out.warn(format!(
                    "OWL has no axiom for `{tag}` in such a frame; it is read as an annotation"
                ));
                target = out.string(&value.words.join(" "));
            }
            _ => {}
        }
        out.describe(subject, name, target, &annotations)
    }

    pub(super) fn finish(self, header: &Header, out: &mut Output) -> Result<(), Fault> {
        for ((class, operator), Definition { operands, annotations, line }) in self.definitions {
            out.line = line;
            if operands.len() == 1 {
                let tag = if operator == ObjectUnionOf { "union_of" } else { "intersection_of" };
                out.warn(format!("OBO forbids a single `{tag}`; it is read as an equivalence"));
            }
            let mut definition = out.apply(operator, &operands)?;
            if let Some(view) = header.view {
                definition = out.apply(ObjectSomeValuesFrom, &[view, definition])?;
            }
            out.state(EquivalentClasses, &[class, definition], &annotations)?;
        }
        let Some(namespace) = header.default_namespace.as_ref().map(|name| out.string(name)) else {
            return Ok(());
        };
        let mut lacking = self.has_namespace.into_iter().filter(|&(_, has)| !has);
        lacking.try_for_each(|(subject, _)| out.describe(subject, "namespace", namespace, &[]))
    }
}

/// A qualifier that is meant to change a clause must not be passed over.
fn expect_fitting_qualifiers(
    frame: Frame,
    tag: &str,
    value: &Value,
    out: &mut Output,
) -> Result<(), Fault> {
    let has = |name| value.qualifier(name).is_some();
    if has("gci_relation") != has("gci_filler") {
        return Err(out.fault("`gci_relation` and `gci_filler` need each other"));
    }
    let takes = |name: &str| match name.starts_with("gci") {
        true => matches!(tag, "is_a" | "relationship" | "disjoint_from" | "equivalent_to"),
        false => matches!(tag, "relationship" | "intersection_of") && value.words.len() == 2,
    };
    for name in LOGICAL_QUALIFIERS {
        if has(name) && !(frame.kind == Class && takes(name)) {
            out.warn(format!("`{name}` means nothing on this `{}`, and is left out", excerpt(tag)));
        }
    }
    Ok(())
}

/// A class, or a relation and a class.
fn class(value: &Value, out: &mut Output) -> Result<Term, Fault> {
    match &value.words[..] {
        [relation, filler] => out.restriction(relation, filler, value),
        words => Ok(out.name(&words[0])),
    }
}

/// The class, narrowed by `gci_relation` and `gci_filler` if the clause has them.
fn in_context(class: Term, value: &Value, out: &mut Output) -> Result<Term, Fault> {
    let Some((relation, filler)) =
        value.qualifier("gci_relation").zip(value.qualifier("gci_filler"))
    else {
        return Ok(class);
    };
    let context = out.restriction(relation, filler, &Value::default())?;
    out.apply(ObjectIntersectionOf, &[class, context])
}

/// Declares an alternative identifier as deprecated, since its term was merged into `successor`.
fn retire(id: &str, kind: Operator, successor: Term, out: &mut Output) -> Result<(), Fault> {
    let (old, truth) = (out.name(id), out.boolean(true));
    let [replaced_by, reason, merged] =
        ["IAO_0100001", "IAO_0000231", "IAO_0000227"].map(|local| out.iri(&[OBO, local].concat()));
    out.declare(kind, old)?;
    [(DEPRECATED, truth), (replaced_by, successor), (reason, merged)].into_iter().try_for_each(
        |(property, value)| out.state(AnnotationAssertion, &[property, old, value], &[]),
    )
}
