//! An ontology that is read once, and then asked any number of questions.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::ask::{Question, ask};
use super::ontology::Ontology;
use super::options::Options;
use crate::input::content::Bounds;
use crate::owl::axioms::{Closure, Loader};
use crate::owl::error::{Cause, Error};
use crate::owl::profile::{Profiles, profiles};
use crate::owl::terms::lookup::Lookup;
use crate::{Stop, Warning};

/// An ontology and its imports, with all their declarations and annotations.
///
/// ```
/// use cpdl_formats::owl::{self, Question};
///
/// let text = "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:Cat :Pet))";
/// let pets = owl::load_text(text, None, &owl::Options::default())?;
/// for class in ["Cat", "Pet"] {
///     let asked = pets.ask(Question::Satisfiable(class), &Default::default())?;
///     assert_eq!(asked.problem.statements().len(), 2);
/// }
/// # Ok::<(), owl::Error>(())
/// ```
pub struct Loaded {
    pub(in crate::owl) loader: Loader,
    pub(in crate::owl) premise: Closure,
    pub(in crate::owl) path: Option<PathBuf>,
    pub(in crate::owl) options: Options,
    max_bytes: usize,
    lookup: OnceLock<Lookup>,
    /// Whether a warning is an error.
    pub(crate) is_strict: bool,
    /// The imports and catalogs that were read.
    pub(crate) other_files: Vec<PathBuf>,
}

impl Loaded {
    /// `guess` is the warning about the text's encoding, if there is one. A large text is emptied.
    pub(crate) fn new(
        text: &mut Cow<str>,
        guess: Option<Warning>,
        path: Option<&Path>,
        options: &Options,
        bounds: Bounds,
    ) -> Result<Self, Error> {
        if options.class.is_some() || options.entails.is_some() {
            let message = "this takes the ontology alone, with no class or axioms to ask about";
            return Err(Error::new(path, Cause::Question(message.to_owned())));
        }
        let settings = options.settings(bounds);
        let mut loader = Loader::keeping_contents(settings);
        loader.warnings.extend(guess);
        let premise = loader.premise(text, path, None, settings)?;
        let (path, options) = (path.map(Path::to_owned), options.clone());
        Ok(Loaded {
            loader,
            premise,
            path,
            options,
            max_bytes: bounds.max_bytes(),
            lookup: OnceLock::new(),
            is_strict: false,
            other_files: Vec::new(),
        })
    }

    /// The problem that answers a question. No question changes the problem of another.
    pub fn ask(&self, question: Question, stop: &Stop) -> Result<Ontology, Error> {
        let bounds = Bounds::new(Some(self.max_bytes), stop);
        let (loader, path) = (Cow::Borrowed(&self.loader), self.path.as_deref());
        ask(loader, &self.premise, path, question, &self.options, bounds)
    }

    /// Which of DL, EL, QL and RL it is in. To judge an ontology that uses a name as OWL 2 forbids,
    /// load it with [`drop_unsupported`](Options::drop_unsupported).
    pub fn profiles(&self) -> Profiles {
        profiles(&self.loader.terms, &self.premise)
    }

    pub(super) fn lookup(&self) -> &Lookup {
        self.lookup.get_or_init(|| Lookup::new(&self.loader.terms, &self.premise.prefixes))
    }

    pub(crate) fn name(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new("<text>"))
    }

    /// What the readers had to assume. [`Ontology::warnings`] adds what the translation had to.
    pub fn warnings(&self) -> &[Warning] {
        &self.loader.warnings
    }
}

// The Python package asks from any thread.
const _: fn() = || {
    fn is_shared_freely<T: Send + Sync>() {}
    is_shared_freely::<Loaded>();
};
