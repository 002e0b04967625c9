//! Reads OWL 2 ontologies, in functional syntax, OWL/XML, RDF/XML or Turtle, as problems.
//!
//! Every named class is an atom and every object property a program, named by its full IRI. Every
//! axiom is one [`Statement`]. What the logic cannot express is refused, or dropped and listed.
//!
//! ```
//! use cpdl_formats::owl;
//!
//! let text = "Prefix(:=<http://example.org/>)
//!             Ontology(SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Fish)))";
//! let ontology = owl::read_text(text, None, &owl::Options::default())?;
//! let axiom = &ontology.problem.statements()[0];
//! assert_eq!(axiom.text.as_deref(), Some("Cat SubClassOf eats some Fish"));
//! # Ok::<(), owl::Error>(())
//! ```

mod catalog;
mod class;
mod document;
mod error;
mod functional;
mod hierarchy;
mod load;
mod operator;
mod owl_xml;
mod rdf;
mod render;
mod suggest;
mod terms;
mod translate;
mod unsupported;
mod vocabulary;
mod xml;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub use error::{Cause, Error};
pub use hierarchy::write_hierarchy;
pub use unsupported::{Kind, Omission, Unsupported};

use crate::read::decode::{decode, read_bounded};
use crate::{Constraint, Problem, ReadError, Statement};
use load::{Closure, Loader};
use render::render;
use terms::{Term, Terms};
use translate::Translator;

/// The IRI of `owl:Thing`.
pub const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
/// The IRI of `owl:Nothing`.
pub const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

/// How to read an ontology, and what to ask of it. With no question it is: is it consistent?
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Leave out the axioms beyond the logic and the missing imports, instead of refusing them.
    pub drop_unsupported: bool,
    /// Local files for imports.
    pub imports: Vec<Import>,
    /// The XML catalog of imports; without one, `catalog-v001.xml` beside the ontology.
    pub catalog: Option<PathBuf>,
    /// Ask whether this class is satisfiable: a full or prefixed IRI, a local name or a label.
    pub class: Option<String>,
    /// Ask whether the axioms in this file follow.
    pub entails: Option<PathBuf>,
}

/// A local copy of an imported ontology. It parses from `FILE` or `IRI=FILE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The import that it answers. Without one, the file is always read, and answers the imports
    /// of its own ontology IRI and version IRI.
    pub iri: Option<String>,
    /// The file.
    pub path: PathBuf,
}

impl std::str::FromStr for Import {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match text.rsplit_once('=').filter(|(iri, _)| xml::has_scheme(iri)) {
            Some((iri, path)) => Import { iri: Some(iri.to_owned()), path: path.into() },
            None => Import { iri: None, path: text.into() },
        })
    }
}

/// An ontology and its imports, with the question that was asked of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ontology {
    /// The axioms that were kept, and the question.
    pub problem: Problem,
    /// The `rdfs:label` of each IRI that has one; English is preferred.
    pub labels: HashMap<String, String>,
    /// What was left out. Unless it is empty, a model is one of the kept axioms only, while
    /// inconsistency and entailments hold of the whole ontology.
    pub dropped: Unsupported,
    /// The RDF properties that were read as annotations because nothing declares them and no axiom
    /// speaks of them. One may be a misspelling.
    pub undeclared: Vec<String>,
}

impl Ontology {
    /// One line on the [`undeclared`](Self::undeclared) properties, if there are any.
    pub fn warning(&self) -> Option<String> {
        const SHOWN: usize = 5;
        let shown =
            self.undeclared.iter().take(SHOWN).map(|iri| format!("<{}>", render::excerpt(iri)));
        let rest = self.undeclared.len().checked_sub(SHOWN).filter(|&rest| rest > 0);
        let names: Vec<_> = shown.chain(rest.map(|rest| format!("and {rest} more"))).collect();
        (!names.is_empty()).then(|| {
            format!("undeclared properties were read as annotations: {}", names.join(", "))
        })
    }
}

/// Reads the content of a file, which may be gzipped. The path locates its catalog.
pub fn read(bytes: &[u8], path: Option<&Path>, options: &Options) -> Result<Ontology, Error> {
    let text = crate::decompress(bytes).map_err(ReadError::from).and_then(read_bounded);
    let text = text.and_then(decode).map_err(|error| Error::new(path, Cause::Input(error)))?;
    read_text(&text, path, options)
}

/// Reads text that has been decoded already.
pub fn read_text(text: &str, path: Option<&Path>, options: &Options) -> Result<Ontology, Error> {
    let bad_question = |message| Error::new(path, Cause::Question(message));
    if options.class.is_some() && options.entails.is_some() {
        return Err(bad_question("ask about a class or about axioms, not both".to_owned()));
    }
    let mut loader = Loader::new(options);
    let unnamed = options.imports.iter().filter(|import| import.iri.is_none());
    let extra: Vec<_> = unnamed.map(|import| import.path.as_path()).collect();
    let premise = loader.load(text, path, &extra, &[])?;
    if !options.drop_unsupported && !premise.unsupported.is_empty() {
        return Err(Error::new(path, Cause::Unsupported(premise.unsupported)));
    }
    let conclusion = options.entails.as_deref().map(|path| {
        let closure = loader.load(&load::read_text(path)?, Some(path), &[], &premise.prefixes)?;
        if closure.unsupported.is_empty() {
            Ok(closure)
        } else {
            Err(Error::new(Some(path), Cause::UnsupportedConclusion(closure.unsupported)))
        }
    });
    let conclusion = conclusion.transpose()?;
    let terms = &loader.terms;
    let class = options.class.as_ref().map(|name| class::find(name, &premise.prefixes, terms));
    let class = class.transpose().map_err(bad_question)?;
    Ok(Ontology {
        problem: problem(terms, &premise, class, conclusion.as_ref()),
        labels: terms.labels().map(|(iri, label)| (iri.to_owned(), label.to_owned())).collect(),
        dropped: premise.unsupported,
        undeclared: loader
            .undeclared
            .iter()
            .filter_map(|&iri| terms.as_iri(iri))
            .map(str::to_owned)
            .collect(),
    })
}

fn problem(
    terms: &Terms,
    premise: &Closure,
    class: Option<Term>,
    conclusion: Option<&Closure>,
) -> Problem {
    let mut problem = Problem::new();
    let mut translator = Translator::new(terms, problem.syntax_mut());
    let mut statements = Vec::with_capacity(premise.axioms.len() + 1);
    for (axiom, file) in &premise.axioms {
        let mut text = render(terms, axiom.term);
        text.extend(file.as_ref().map(|file| format!(" ({file}:{})", axiom.line)));
        let line = file.is_none().then_some(axiom.line);
        statements.push(Statement { line, ..described(translator.axiom(axiom.term), text) });
    }
    let satisfiable = class.map(|class| {
        let text = format!("{} has an instance", render(terms, class));
        described(vec![Constraint::Local(translator.class(class))], text)
    });
    let entailed = conclusion.map(|conclusion| {
        let axioms = conclusion.axioms.iter().map(|(axiom, _)| axiom.term);
        let text = match &conclusion.axioms[..] {
            [] => "no logical axiom".to_owned(),
            [(only, _)] => render(terms, only.term),
            [(first, _), rest @ ..] => {
                format!("{}, and {} more", render(terms, first.term), rest.len())
            }
        };
        described(vec![Constraint::Prove(translator.conjecture(axioms))], text)
    });
    statements.extend(translator.built_in_properties());
    for statement in statements.into_iter().chain(satisfiable).chain(entailed) {
        problem.push(statement).expect("one conjecture, the problem's own ids, and no tests");
    }
    problem
}

fn described(constraints: Vec<Constraint>, text: String) -> Statement {
    Statement { text: Some(text), ..Statement::new(constraints) }
}
