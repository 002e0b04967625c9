//! The clauses before the first frame.

use oxiri::Iri;

use super::clauses::{Form, Value};
use super::names::{OBO, OBO_IN_OWL};
use super::output::Output;
use crate::owl::bytes::functional;
use crate::owl::error::Fault;
use crate::owl::terms::Term;
use crate::owl::terms::names::{has_scheme, percent_encode};
use crate::owl::terms::operator::Operator::{Annotation, Import, SubAnnotationPropertyOf};

/// What the header says about every frame.
#[derive(Default)]
pub(super) struct Header {
    pub default_namespace: Option<String>,
    /// The relation under which each definition by `intersection_of` or `union_of` is put.
    pub view: Option<Term>,
}

/// Gives the document its IRI, its version IRI and the usual prefixes.
pub(super) fn name_ontology(out: &mut Output) {
    let names = out.names;
    let iris = match names.ontology.as_deref() {
        None => vec![[OBO, "TEMP"].concat()],
        Some(iri) if iri.contains(':') => vec![iri.to_owned()],
        Some(id) => {
            let version = names.version.iter().map(|text| percent_encode(text, |byte| byte > b' '));
            let versions = version.map(|version| format!("{OBO}{id}/{version}/{id}.owl"));
            [format!("{OBO}{id}.owl")].into_iter().chain(versions).collect()
        }
    };
    out.sink.document.names = iris.iter().map(|iri| out.iri(iri)).collect();
    let prefixes = [("obo", OBO), ("oboInOwl", OBO_IN_OWL)];
    out.sink.document.prefixes.extend(prefixes.map(|(name, iri)| (name.into(), iri.into())));
}

impl Header {
    pub(super) fn clause(&mut self, tag: &str, text: &str, out: &mut Output) -> Result<(), Fault> {
        let form = match tag {
            "subsetdef" => Form::Words(2, 2),
            "synonymtypedef" | "property_value" | "idspace" => Form::Words(2, 3),
            // These are logical, and a header's annotation would silently stand in their place.
            "id" | "is_a" | "relationship" | "intersection_of" => {
                return Err(out.fault(format!("`{tag}` stands before any frame such as `[Term]`")));
            }
            _ => Form::Text,
        };
        let value = Value::parse(tag, text, form, out.line)?;
        let (first, annotations) = (&*value.words[0], out.annotations(&value)?);
        match tag {
            "ontology" | "data-version" => {}
            "idspace" => {
                out.sink.document.prefixes.push((first.into(), value.words[1].to_string()))
            }
            "import" => {
                let iri = out.iri(&import(first, out.sink.location));
                out.state(Import, &[iri], &[])?;
            }
            "owl-axioms" => embedded_axioms(first, out)?,
            "subsetdef" | "synonymtypedef" => {
                let (property, kind, text) =
                    (out.property(first), out.tag(tag)?, out.string(&value.words[1]));
                out.state(SubAnnotationPropertyOf, &[property, kind], &annotations)?;
                out.describe(
                    property,
                    if tag == "subsetdef" { "comment" } else { "name" },
                    text,
                    &[],
                )?;
                if let Some(scope) = value.words.get(2) {
                    let scope = out.tag(scope)?;
                    out.describe(property, "scope", scope, &[])?;
                }
            }
            "property_value" => {
                let pair = out.property_value(&value);
                out.state(Annotation, &pair, &annotations)?;
            }
            _ => {
                let pair = [out.tag(tag)?, out.string(first)];
                out.state(Annotation, &pair, &annotations)?;
            }
        }
        match tag {
            "default-namespace" => self.default_namespace = Some(first.to_owned()),
            "logical-definition-view-relation" => self.view = Some(out.name(first)),
            _ => {}
        }
        Ok(())
    }
}

/// An import is an IRI, a path from the file's own folder, or the identifier of an OBO ontology.
fn import(text: &str, location: &str) -> String {
    if has_scheme(text) {
        text.to_owned()
    } else if text.contains(['.', '/']) {
        Iri::parse_unchecked(location).resolve_unchecked(text).into_inner()
    } else {
        format!("{OBO}{text}.owl")
    }
}

/// Reads the functional syntax that holds what OBO cannot say. All of it is on the clause's line.
fn embedded_axioms(text: &str, out: &mut Output) -> Result<(), Fault> {
    let (line, document) = (out.line, &mut out.sink.document);
    let names = std::mem::take(&mut document.names);
    let lists =
        [&document.axioms, &document.imports, &document.mentions, &document.annotation_properties];
    let (known, warnings) = (lists.map(Vec::len), document.warnings.len());
    let stated = document.contents.as_ref().map_or(0, |contents| contents.axioms.len());
    functional::parse(text, &[], out.sink).map_err(|fault| {
        Fault::new(line, format!("in line {} of `owl-axioms`, {}", fault.line, fault.message))
    })?;
    let document = &mut out.sink.document;
    document.names = names;
    let lists = [
        &mut document.axioms,
        &mut document.imports,
        &mut document.mentions,
        &mut document.annotation_properties,
    ];
    for (list, known) in lists.into_iter().zip(known) {
        list[known..].iter_mut().for_each(|located| located.line = line);
    }
    document.warnings[warnings..].iter_mut().for_each(|warning| warning.line = Some(line));
    let stated = document.contents.iter_mut().flat_map(|contents| &mut contents.axioms[stated..]);
    stated.for_each(|axiom| axiom.line = line);
    Ok(())
}
