//! Finds a graph's header: the ontology's names and its imports.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::Warning;
use crate::owl::bytes::{Document, Located, Triple};
use crate::owl::terms::{Term, Terms, vocabulary as v};

/// Follows the Mapping to RDF Graphs, 3.1.2. Old files also give the type `owl:Ontology` to what
/// they import or mention, so the header is the ontology that no other points to.
pub(crate) fn read_header(document: &mut Document, terms: &Terms) {
    let mut ontologies = IndexSet::<Term, FxBuildHasher>::default();
    let (mut imports, mut versions) = (Vec::new(), Vec::new());
    for &triple in &document.triples {
        match (triple.predicate, triple.object) {
            (v::TYPE, v::ONTOLOGY) => _ = ontologies.insert(triple.subject),
            (v::IMPORTS, _) => imports.push(triple),
            (v::VERSION_IRI, _) => versions.push(triple),
            _ => {}
        }
    }
    let mut mentioned: FxHashSet<_> = imports.iter().map(|import| import.object).collect();
    if ontologies.len() > 1 {
        let links = document.triples.iter().filter(|triple| ontologies.contains(&triple.subject));
        mentioned.extend(links.filter(|link| link.subject != link.object).map(|link| link.object));
    }
    let mut headers: Vec<_> =
        ontologies.iter().copied().filter(|name| !mentioned.contains(name)).collect();
    let is_clear = headers.len() == 1;
    if headers.is_empty() {
        // An ontology may import itself. One that only something else imports is not this file.
        let importers: FxHashSet<_> = imports.iter().map(|import| import.subject).collect();
        let is_candidate = |name: &Term| importers.is_empty() || importers.contains(name);
        headers.extend(ontologies.iter().copied().filter(is_candidate));
    }
    let own: FxHashSet<_> = headers.iter().copied().collect();
    let versions = versions.iter().filter(|version| own.contains(&version.subject));
    let names = headers.iter().copied().chain(versions.map(|version| version.object)).collect();
    if is_clear || ontologies.len() == 1 {
        document.names = names;
    } else {
        document.possible_names = names;
    }
    let stray = imports.iter().find(|import| is_clear && !own.contains(&import.subject));
    document.warnings.extend(stray.map(|&Triple { subject, object, line, .. }| {
        let (subject, object) = (terms.describe(subject), terms.describe(object));
        let message = format!(
            "the import of {object} is followed, as by the OWL API; OWL 2 would not, since \
             {subject} is not the header"
        );
        Warning::at(line as usize, message)
    }));
    document.imports =
        imports.iter().map(|one| Located { term: one.object, line: one.line as usize }).collect();
}
