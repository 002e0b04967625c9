//! How to read an ontology.

use std::path::PathBuf;

use crate::input::content::Bounds;
use crate::owl::axioms::{Import, Settings};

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
    /// Keep the axioms in the problem, so that its export is those and not their translation. No
    /// more texts are given than with [`omit_texts`](Self::omit_texts).
    pub for_export: bool,
    /// For tests: take the compact forms of the translation, however small the ontology.
    #[doc(hidden)]
    pub always_compact: bool,
}

impl Options {
    pub(in crate::owl) fn settings<'a>(&'a self, bounds: Bounds<'a>) -> Settings<'a> {
        Settings {
            imports: &self.imports,
            catalog: self.catalog.as_deref(),
            language: self.language.as_deref(),
            is_lenient: self.drop_unsupported,
            bounds,
        }
    }
}
