//! Reads OWL 2 ontologies, in functional syntax, OWL/XML, RDF/XML or Turtle, as problems.
//!
//! Every named class is an atom, every individual a nominal and every property a program, named
//! by its full IRI. Every axiom is one [`Statement`]. What is not OWL 2 DL is refused, or dropped
//! and listed.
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

// Data flows one way through `bytes`, `axioms`, `problem` and `question`, and each of them uses
// only those before it. All four work on `terms`, and report through `error` and `unsupported`.
mod axioms;
mod bytes;
mod datatypes;
mod error;
mod problem;
mod question;
mod terms;
mod unsupported;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

pub use axioms::Import;
pub use error::{Cause, Error};
pub use question::{NOTHING, Ontology, THING, write_hierarchy, write_realization};
pub use unsupported::{Kind, Omission, Unsupported};

use crate::input::content::{self, Bounds};
use crate::input::decode::decode;
use crate::{Stop, Warning};
use axioms::{Loader, Settings};
use problem::Texts;
use question::Question;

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
    /// The language to show labels in, as a tag such as `es`; without one, English.
    pub language: Option<String>,
    /// Ask whether this class is satisfiable: a full or prefixed IRI, a local name or a label.
    pub class: Option<String>,
    /// Ask whether the axioms in this file follow.
    pub entails: Option<PathBuf>,
    /// Give no [`text`](crate::Statement::text) to the statements that have a line, except for
    /// inclusions. It saves time and memory where they will not be printed or explained.
    pub omit_texts: bool,
}

/// Reads the content of a file, which may be gzipped. The path locates its catalog.
pub fn read(bytes: &[u8], path: Option<&Path>, options: &Options) -> Result<Ontology, Error> {
    let stop = Stop::default();
    let bounds = Bounds::new(None, &stop);
    let text = content::of_bytes(bytes.into(), bounds).and_then(|bytes| decode(bytes, path));
    let text = text.map_err(|error| Error::new(path, Cause::Input(error)))?;
    read_within(&mut text.content.into(), text.guess, path, options, bounds)
}

/// Reads text that has been decoded already.
pub fn read_text(text: &str, path: Option<&Path>, options: &Options) -> Result<Ontology, Error> {
    read_within(&mut text.into(), None, path, options, Bounds::new(None, &Stop::default()))
}

/// `guess` is the warning about the text's encoding, if there is one. A large text is emptied.
pub(crate) fn read_within(
    text: &mut Cow<str>,
    guess: Option<Warning>,
    path: Option<&Path>,
    options: &Options,
    bounds: Bounds,
) -> Result<Ontology, Error> {
    let question = match (&options.class, &options.entails) {
        (None, None) => Question::Consistent,
        (Some(name), None) => Question::Satisfiable(name),
        (None, Some(axioms)) => Question::Entails(axioms),
        (Some(_), Some(_)) => {
            let message = "ask about a class or about axioms, not both".to_owned();
            return Err(Error::new(path, Cause::Question(message)));
        }
    };
    let mut loader = Loader::new(Settings {
        imports: &options.imports,
        catalog: options.catalog.as_deref(),
        language: options.language.as_deref(),
        is_lenient: options.drop_unsupported,
        bounds,
    });
    loader.warnings.extend(guess);
    let premise = loader.premise(text, path, options.entails.as_deref())?;
    let texts = if options.omit_texts { Texts::Few } else { Texts::All };
    question::ask(loader, &premise, path, question, options.drop_unsupported, texts, bounds.stop)
}
