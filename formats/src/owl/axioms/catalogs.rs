//! Looks an IRI up in a catalog and in those that it leads to.

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::read_text;
use crate::input::content::Bounds;
use crate::owl::bytes::{Catalog, Resolution, local_path};
use crate::owl::error::Error;

/// The catalogs that have been read, by canonical path.
#[derive(Clone, Default)]
pub(super) struct Catalogs(FxHashMap<PathBuf, Catalog>);

impl Catalogs {
    /// The local path that the catalog at `first` gives for an IRI. There may be no such file.
    pub(super) fn locate(
        &mut self,
        first: &Path,
        iri: &str,
        bounds: Bounds,
    ) -> Result<Option<PathBuf>, Error> {
        let (mut waiting, mut asked) = (vec![first.to_owned()], FxHashSet::default());
        while let Some(path) = waiting.pop() {
            let key = path.canonicalize().unwrap_or_else(|_| path.clone());
            if !asked.insert(key.clone()) {
                continue;
            }
            let catalog = match self.0.entry(key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    let catalog = Catalog::parse(&read_text(&path, bounds)?.content);
                    new.insert(catalog.map_err(|fault| Error::syntax(Some(&path), fault))?)
                }
            };
            let folder = path.parent().unwrap_or(Path::new(""));
            let others = match catalog.resolve(iri) {
                Resolution::Location(location) => return Ok(local_path(&location, folder)),
                Resolution::Delegates(others) => {
                    waiting.clear();
                    others
                }
                Resolution::Next(others) => others,
            };
            // By section 8 of the standard, a catalog that is not there is passed over.
            let others = others.into_iter().rev().filter_map(|other| local_path(other, folder));
            waiting.extend(others.filter(|other| other.is_file()));
        }
        Ok(None)
    }
}
