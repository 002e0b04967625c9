//! From OBO's identifiers and tags to IRIs, by section 5.9 of its specification.

use rustc_hash::FxHashMap;

use super::clauses::{Form, Line, Value, lines};
use crate::owl::error::Fault;
use crate::owl::terms::names::percent_encode;
use crate::owl::terms::vocabulary::{OWL, PREFIXES, RDFS};

pub(super) const OBO: &str = "http://purl.obolibrary.org/obo/";
pub(super) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// What the header and the `[Typedef]` frames say about names. They bear on earlier frames too.
#[derive(Default)]
pub(super) struct Names {
    /// The identifier of the ontology.
    pub ontology: Option<String>,
    pub version: Option<String>,
    spaces: FxHashMap<String, String>,
    relations: FxHashMap<String, Relation>,
}

#[derive(Default)]
pub(super) struct Relation {
    references: Vec<String>,
    /// It is an annotation property.
    pub is_metadata: bool,
    /// It relates a class to a class, which is then an individual.
    pub is_class_level: bool,
}

impl Names {
    pub(super) fn read(text: &str) -> Result<Self, Fault> {
        let (mut names, mut frame, mut id) = (Names::default(), None, None);
        for line in lines(text) {
            let (line, tag, value) = match line? {
                (_, Line::Frame(kind)) => {
                    (frame, id) = (Some(kind), None);
                    continue;
                }
                (line, Line::Clause(tag, value)) => (line, tag, value),
            };
            let parse = |form| Value::parse(tag, value, form, line);
            let word = |form| parse(form).map(|value| value.words[0].to_string());
            match (frame, tag, &id) {
                (None, "ontology", _) => names.ontology = Some(word(Form::Words(1, 1))?),
                (None, "data-version", _) => names.version = Some(word(Form::Text)?),
                (None, "idspace", _) => {
                    let words = parse(Form::Words(2, 3))?.words;
                    names.spaces.insert(words[0].to_string(), words[1].to_string());
                }
                (Some("Typedef"), "id", None) => id = Some(word(Form::Words(1, 1))?),
                (Some("Typedef"), "xref" | "is_metadata_tag" | "is_class_level", Some(id)) => {
                    let relation = names.relations.entry(String::clone(id)).or_default();
                    let flag = || parse(Form::Words(1, 1))?.boolean(line);
                    match tag {
                        "xref" => relation.references.push(word(Form::Reference)?),
                        "is_metadata_tag" => relation.is_metadata = flag()?,
                        _ => relation.is_class_level = flag()?,
                    }
                }
                _ => {}
            }
        }
        Ok(names)
    }

    pub(super) fn relation(&self, id: &str) -> Option<&Relation> {
        self.relations.get(id)
    }

    /// The identifiers of the relations that are annotation properties.
    pub(super) fn metadata(&self) -> impl Iterator<Item = &str> {
        self.relations.iter().filter(|(_, relation)| relation.is_metadata).map(|(id, _)| &**id)
    }

    /// What a relation's shorthand, such as `part_of`, stands for: its last cross-reference to RO
    /// or BFO, or else its first.
    pub(super) fn expansion(&self, id: &str) -> Option<&str> {
        let references = &self.relation(id).filter(|_| !id.contains(':'))?.references;
        let others = || references.iter().map(String::as_str).filter(|&other| other != id);
        let is_standard = |other: &&str| other.starts_with("RO") || other.starts_with("BFO");
        others().rfind(is_standard).or_else(|| others().next())
    }

    /// The IRI of an identifier that is used as a property. RO's and BFO's names replace any other.
    pub(super) fn property(&self, id: &str) -> String {
        let mut references = self.relation(id).into_iter().flat_map(|one| &one.references);
        let standard =
            references.find(|other| other.starts_with("RO:") || other.starts_with("BFO:"));
        self.iri(standard.map_or(id, String::as_str))
    }

    pub(super) fn iri(&self, id: &str) -> String {
        let id = self.expansion(id).unwrap_or(id);
        let encoded = |local| {
            percent_encode(local, |byte| byte.is_ascii_alphanumeric() || b"-_.*".contains(&byte))
        };
        let Some((space, local)) = id.split_once(':') else {
            let ontology = self.ontology.as_deref().unwrap_or("TEMP");
            return format!("{OBO}{ontology}#{}", encoded(id));
        };
        let standard = || PREFIXES.iter().find(|(name, _)| *name == space).map(|&(_, iri)| iri);
        match self.spaces.get(space).map(String::as_str).or_else(standard) {
            _ if matches!(space, "http" | "https" | "ftp" | "urn") => id.to_owned(),
            Some(namespace) => [namespace, local].concat(),
            None if local.contains('_') => [OBO, space, "#_", &encoded(local)].concat(),
            None => [OBO, space, "_", &encoded(local)].concat(),
        }
    }

    /// The annotation property of a tag or a qualifier, and the label that it is given.
    pub(super) fn tag(&self, tag: &str) -> (String, Option<&'static str>) {
        let (namespace, local, label) = match tag {
            "name" => return ([RDFS, "label"].concat(), None),
            "comment" | "remark" => return ([RDFS, "comment"].concat(), None),
            "is_obsolete" => return ([OWL, "deprecated"].concat(), None),
            "def" => (OBO, "IAO_0000115", "definition"),
            "expand_expression_to" => (OBO, "IAO_0000424", "expand expression to"),
            "expand_assertion_to" => (OBO, "IAO_0000425", "expand assertion to"),
            "is_anti_symmetric" => (OBO, "IAO_0000427", "antisymmetric property"),
            "replaced_by" => (OBO, "IAO_0100001", "term replaced by"),
            "shorthand" => (OBO_IN_OWL, "shorthand", "shorthand"),
            "consider" => (OBO_IN_OWL, "consider", "consider"),
            "format-version" => (OBO_IN_OWL, "hasOBOFormatVersion", "has_obo_format_version"),
            "namespace" => (OBO_IN_OWL, "hasOBONamespace", "has_obo_namespace"),
            "xref" => (OBO_IN_OWL, "hasDbXref", "database_cross_reference"),
            "alt_id" => (OBO_IN_OWL, "hasAlternativeId", "has_alternative_id"),
            "subset" => (OBO_IN_OWL, "inSubset", "in_subset"),
            "scope" => (OBO_IN_OWL, "hasScope", "has_scope"),
            "BROAD" => (OBO_IN_OWL, "hasBroadSynonym", "has_broad_synonym"),
            "NARROW" => (OBO_IN_OWL, "hasNarrowSynonym", "has_narrow_synonym"),
            "EXACT" => (OBO_IN_OWL, "hasExactSynonym", "has_exact_synonym"),
            "RELATED" => (OBO_IN_OWL, "hasRelatedSynonym", "has_related_synonym"),
            "has_synonym_type" => (OBO_IN_OWL, "hasSynonymType", "has_synonym_type"),
            "subsetdef" => (OBO_IN_OWL, "SubsetProperty", "subset_property"),
            "synonymtypedef" => (OBO_IN_OWL, "SynonymTypeProperty", "synonym_type_property"),
            "namespace-id-rule" => (OBO_IN_OWL, "NamespaceIdRule", "namespace-id-rule"),
            _ if tag.contains(':') => return (self.iri(tag), None),
            _ => return ([OBO_IN_OWL, tag].concat(), None),
        };
        ([namespace, local].concat(), Some(label))
    }
}
