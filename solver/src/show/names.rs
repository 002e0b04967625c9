//! Short names to show in place of an ontology's IRIs, and of what its translation invents.

use cpdl_formats::{Atom, Entry, Format, Invention};
use rustc_hash::FxHashMap;

/// What to call propositions and programs. By default, each is called by its own name.
#[derive(Clone, Debug, Default)]
pub struct Names {
    short: FxHashMap<String, String>,
    /// The atoms that the translation of an ontology has invented.
    invented: FxHashMap<String, Invention<String>>,
    is_ontology: bool,
}

impl Names {
    /// For an ontology, each IRI's label or else its last part, unless two would then read the same.
    pub fn of_entry(entry: &Entry) -> Self {
        if entry.format != Format::Owl {
            return Names::default();
        }
        let syntax = entry.problem.syntax();
        let auxiliary = syntax.atoms().filter(|&atom| syntax.is_auxiliary(atom));
        let inventions = auxiliary.map(|atom| (atom, Invention::Bookkeeping));
        let inventions: FxHashMap<_, _> =
            inventions.chain(entry.problem.inventions().iter().cloned()).collect();
        let own = syntax.atoms().filter(|atom| !inventions.contains_key(atom));
        let iris = own.map(|atom| &syntax[atom]).chain(syntax.actions().map(|a| &syntax[a]));
        let mut claims = FxHashMap::<&str, Vec<&str>>::default();
        for iri in iris {
            let last_part = iri.rsplit(['#', '/']).next().filter(|part| !part.is_empty());
            let short = entry.labels.get(iri).map(String::as_str).or(last_part).unwrap_or(iri);
            claims.entry(short).or_default().push(iri);
        }
        claims.retain(|_, iris| iris.iter().all(|iri| *iri == iris[0]));
        let short = claims.into_iter().map(|(short, iris)| (iris[0].to_owned(), short.to_owned()));
        let by_name = |(atom, invention): (Atom, _)| (syntax[atom].to_owned(), invention);
        let invented: FxHashMap<_, _> = inventions.into_iter().map(by_name).collect();
        let in_owl = invented.iter().filter_map(|(name, invention)| {
            let class = match invention.as_deref() {
                Invention::Value(literal) => format!("{{{literal}}}"),
                Invention::Datatype(datatype) => datatype.to_owned(),
                Invention::Individuals => "owl:Thing".to_owned(),
                Invention::NamedIndividuals => "owl:NamedIndividual".to_owned(),
                Invention::Bookkeeping => return None,
            };
            Some((name.clone(), class))
        });
        Names { short: short.chain(in_owl).collect(), invented, is_ontology: true }
    }

    /// What this name is shown as.
    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.short.get(name).map_or(name, String::as_str)
    }

    /// Whether to speak in OWL's words.
    pub(crate) fn is_ontology(&self) -> bool {
        self.is_ontology
    }

    pub(crate) fn invention(&self, name: &str) -> Option<Invention<&str>> {
        self.invented.get(name).map(Invention::as_deref)
    }
}
