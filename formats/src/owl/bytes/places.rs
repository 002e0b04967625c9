//! Names the IRIs that are relative to a file's own location.
//!
//! Such IRIs are resolved against the real location, so that two of them are equal exactly when
//! RFC 3986 says so. They are then named without the folder, so that a certificate stays valid
//! when the files are moved together.

use std::path::{Component, Path};

use rustc_hash::FxHashMap;

use crate::owl::terms::names::percent_encode;

/// Real locations start so, which tells them from the `file:` IRIs that a document spells out.
pub(super) const LOCAL: &str = "file://./";
const NAMED: &str = "file:///";

/// Both tables hold IRIs without their fragments.
#[derive(Clone, Default)]
pub(crate) struct Places {
    names: FxHashMap<String, String>,
    locations: FxHashMap<String, String>,
    /// The location of the first file that had a relative IRI named.
    origin: Option<String>,
}

/// The name of a relative IRI.
pub(super) struct Named {
    pub iri: String,
    /// The name that it could not have, since an IRI from another folder has it.
    pub taken: Option<String>,
}

/// The base of a file that sets none.
pub(crate) fn location(path: Option<&Path>) -> String {
    let folder = path.and_then(Path::parent).filter(|folder| *folder != Path::new(""));
    let folder = folder.unwrap_or(Path::new("."));
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let is_kept = |byte: u8| byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
    let mut base = LOCAL.to_owned();
    for part in folder.components().filter(|part| *part != Component::RootDir) {
        base += &percent_encode(&part.as_os_str().to_string_lossy(), is_kept);
        base.push('/');
    }
    let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    base + &percent_encode(name.strip_suffix(".gz").unwrap_or(&name), is_kept)
}

impl Places {
    /// Names an IRI that starts with [`LOCAL`], which the file at `from` mentions.
    pub(super) fn name(&mut self, iri: &str, from: &str) -> Named {
        let (place, fragment) = iri.split_at(iri.find('#').unwrap_or(iri.len()));
        if let Some(name) = self.names.get(place) {
            return Named { iri: [name, fragment].concat(), taken: None };
        }
        let origin = self.origin.get_or_insert_with(|| from.to_owned());
        let mut name = [NAMED, relative(place, from).trim_start_matches("../")].concat();
        let taken = self.locations.contains_key(&name).then(|| [&name, fragment].concat());
        if taken.is_some() {
            name = [NAMED, &relative(place, origin)].concat();
            while self.locations.contains_key(&name) {
                name.insert_str(NAMED.len(), "./");
            }
        }
        self.names.insert(place.to_owned(), name.clone());
        self.locations.insert(name.clone(), place.to_owned());
        Named { iri: name + fragment, taken }
    }

    /// If this is the name of a relative IRI, the reference to it from the file at `from`.
    pub(crate) fn reference(&self, name: &str, from: &str) -> Option<String> {
        Some(relative(self.locations.get(name.split('#').next()?)?, from))
    }
}

/// The relative reference that leads to `place` from the file at `from`.
fn relative(place: &str, from: &str) -> String {
    let same = place.bytes().zip(from.bytes()).take_while(|(a, b)| a == b).count();
    let folder = from[..same].rfind('/').map_or(0, |slash| slash + 1);
    "../".repeat(from[folder..].matches('/').count()) + &place[folder..]
}
