//! Short names to show in place of an ontology's IRIs, and of what its translation invents.

use cpdl_formats::{Entry, Format};
use rustc_hash::{FxHashMap, FxHashSet};

/// What to call propositions and programs. By default, each is called by its own name.
#[derive(Clone, Debug, Default)]
pub struct Names {
    short: FxHashMap<String, String>,
    /// The atoms that the translation of an ontology has invented.
    invented: FxHashSet<String>,
    is_ontology: bool,
}

/// What an atom of an ontology's translation stands for. `docs/owl.md` lists their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Invention<'a> {
    /// The value of this literal.
    Value(&'a str),
    /// This datatype, or restriction of one.
    Datatype(&'a str),
    /// The individuals, as opposed to the data values.
    Individuals,
    NamedIndividuals,
    /// It means nothing to a user.
    Bookkeeping,
}

impl<'a> Invention<'a> {
    fn named(name: &'a str) -> Self {
        match name.split_once(' ').unwrap_or((name, "")) {
            ("value", literal) => Invention::Value(literal),
            ("type", datatype) => Invention::Datatype(datatype),
            ("_individual", _) => Invention::Individuals,
            ("_named", _) => Invention::NamedIndividuals,
            _ => Invention::Bookkeeping,
        }
    }
}

impl Names {
    /// For an ontology, each IRI's label or else its last part, unless two would then read the same.
    pub fn of_entry(entry: &Entry) -> Self {
        if entry.format != Format::Owl {
            return Names::default();
        }
        let syntax = entry.problem.syntax();
        let is_invented = |&atom: &_| {
            let name: &str = &syntax[atom];
            let is_device =
                ["_:value", "_:any value", "_:hub"].iter().any(|one| name.starts_with(one));
            syntax.is_auxiliary(atom) || syntax.is_nominal(atom) && is_device
        };
        let (invented, own): (Vec<_>, Vec<_>) = syntax.atoms().partition(is_invented);
        let iris =
            own.iter().map(|&atom| &syntax[atom]).chain(syntax.actions().map(|a| &syntax[a]));
        let mut claims = FxHashMap::<&str, Vec<&str>>::default();
        for iri in iris {
            let last_part = iri.rsplit(['#', '/']).next().filter(|part| !part.is_empty());
            let short = entry.labels.get(iri).map(String::as_str).or(last_part).unwrap_or(iri);
            claims.entry(short).or_default().push(iri);
        }
        claims.retain(|_, iris| iris.iter().all(|iri| *iri == iris[0]));
        let short = claims.into_iter().map(|(short, iris)| (iris[0].to_owned(), short.to_owned()));
        let invented = invented.iter().map(|&atom| &syntax[atom]);
        let in_owl = invented.clone().filter_map(|name| {
            let class = match Invention::named(name) {
                Invention::Value(literal) => format!("{{{literal}}}"),
                Invention::Datatype(datatype) => datatype.to_owned(),
                Invention::Individuals => "owl:Thing".to_owned(),
                Invention::NamedIndividuals => "owl:NamedIndividual".to_owned(),
                Invention::Bookkeeping => return None,
            };
            Some((name.to_owned(), class))
        });
        let short = short.chain(in_owl).collect();
        Names { short, invented: invented.map(str::to_owned).collect(), is_ontology: true }
    }

    /// What this name is shown as.
    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.short.get(name).map_or(name, String::as_str)
    }

    /// Whether to speak in OWL's words.
    pub(crate) fn is_ontology(&self) -> bool {
        self.is_ontology
    }

    pub(crate) fn invention<'a>(&self, name: &'a str) -> Option<Invention<'a>> {
        self.invented.contains(name).then(|| Invention::named(name))
    }
}
