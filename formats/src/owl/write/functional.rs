//! Writes the functional syntax, one axiom a line.

use std::io::{self, Write};

use super::order::Sorted;
use super::spelling::{Speller, unwritable};
use crate::owl::bytes::{Contents, Stated};
use crate::owl::terms::Terms;
use crate::owl::terms::names::excerpt;

/// An axiom that has no annotation, with full IRIs.
pub(in crate::owl) fn spell(terms: &Terms, axiom: &Stated) -> io::Result<String> {
    let (contents, (prefixes, blanks)) = (&Contents::default(), Default::default());
    Speller { terms, contents, prefixes, blanks }.axiom(axiom)
}

pub(super) fn write(ontology: &Sorted, output: &mut dyn Write) -> io::Result<()> {
    let terms = ontology.speller.terms;
    let has_no_spelling = |iri: &&str| iri.contains(['<', '>', '\n']) || iri.trim() != *iri;
    if let Some(iri) = terms.all().filter_map(|term| terms.as_iri(term)).find(has_no_spelling) {
        let iri = excerpt(iri);
        return Err(unwritable(format!(
            "the functional syntax cannot spell the IRI `{iri}`; RDF/XML can"
        )));
    }
    for (name, iri) in &ontology.speller.prefixes.by_name {
        writeln!(output, "Prefix({name}:=<{iri}>)")?;
    }
    let names =
        ontology.names.iter().filter_map(|&name| Some(format!("<{}>", terms.as_iri(name)?)));
    writeln!(output, "\nOntology({}", Vec::from_iter(names).join("\n"))?;
    ontology.imports.iter().try_for_each(|iri| writeln!(output, "Import(<{iri}>)"))?;
    ontology.annotations.iter().try_for_each(|(_, text)| writeln!(output, "{text}"))?;
    for group in ontology.groups() {
        writeln!(output)?;
        group.iter().try_for_each(|entry| writeln!(output, "{}", entry.text))?;
    }
    writeln!(output, ")")
}
