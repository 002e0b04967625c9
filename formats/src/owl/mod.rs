//! Reads OWL 2 ontologies, in functional syntax, OWL/XML, RDF/XML, Turtle, the Manchester syntax
//! or OBO, as problems.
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
// `profile` and `write` take the axioms as they were written, for `question`.
mod axioms;
mod bytes;
mod datatypes;
mod entities;
mod error;
mod partition;
mod problem;
mod profile;
mod question;
mod terms;
mod unsupported;
mod write;

use std::borrow::Cow;
use std::path::Path;

pub use axioms::Import;
pub use error::{Cause, Error};
pub use profile::{Profile, Profiles, Violation};
#[doc(hidden)]
pub use question::{Edits, Fact, Id, Probe};
pub use question::{
    Loaded, NOTHING, Ontology, Options, Question, THING, write_hierarchy, write_realization,
};
pub use unsupported::{Kind, Omission, Unsupported};
pub use write::OutputSyntax;

use crate::input::content::{self, Bounds};
use crate::input::decode::decode;
use crate::{Stop, Warning};
use axioms::Loader;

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

/// Reads text that has been decoded already, for many questions. [`Loaded::from_file`]
/// does the same for a file.
pub fn load_text(text: &str, path: Option<&Path>, options: &Options) -> Result<Loaded, Error> {
    Loaded::new(&mut text.into(), None, path, options, Bounds::new(None, &Stop::default()))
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
    let settings = options.settings(bounds);
    let mut loader = Loader::new(settings);
    loader.warnings.extend(guess);
    let premise = loader.premise(text, path, options.entails.as_deref(), settings)?;
    question::ask(Cow::Owned(loader), &premise, path, question, options, bounds)
}
