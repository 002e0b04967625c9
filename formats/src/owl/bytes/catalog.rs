//! Reads an XML catalog, which says where the local copies of imported ontologies are.

use std::path::{Path, PathBuf};

use super::xml::{Event, Xml};
use crate::owl::error::Fault;
use crate::owl::terms::names::has_scheme;

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

#[derive(Default)]
pub(crate) struct Catalog {
    folder: PathBuf,
    entries: Vec<Entry>,
}

struct Entry {
    name: String,
    location: String,
    /// Whether it stands for every IRI that starts with its name.
    is_prefix: bool,
}

impl Catalog {
    pub(crate) fn parse(text: &str, folder: &Path) -> Result<Self, Fault> {
        let mut xml = Xml::new(text, "file:///");
        let mut entries = Vec::new();
        // Locations may climb out of the folder, so they are joined as paths, not as IRIs.
        let mut bases = vec![String::new()];
        loop {
            match xml.next()? {
                Event::Start => {}
                Event::Text => continue,
                Event::End => {
                    bases.pop();
                    continue;
                }
                Event::Finished => return Ok(Catalog { folder: folder.to_owned(), entries }),
            }
            let outer = bases.last().map_or("", String::as_str);
            let base = join(outer, xml.own_base());
            let attributes = match xml.name().strip_prefix(NAMESPACE).unwrap_or(xml.name()) {
                "uri" => Some(("name", "uri", false)),
                "rewriteURI" => Some(("uriStartString", "rewritePrefix", true)),
                _ => None,
            };
            if let Some((name, location, is_prefix)) = attributes {
                let missing = || xml.fault(format!("this entry needs `{name}` and `{location}`"));
                let (name, location) =
                    xml.attribute(name).zip(xml.attribute(location)).ok_or_else(missing)?;
                entries.push(Entry {
                    name: name.to_owned(),
                    location: join(&base, location),
                    is_prefix,
                });
            }
            bases.push(base);
        }
    }

    /// The local file of an IRI. An entry that points to another host gives none.
    pub(crate) fn locate(&self, iri: &str) -> Option<PathBuf> {
        let covers = |entry: &&Entry| entry.is_prefix && iri.starts_with(&entry.name);
        let exact = self.entries.iter().find(|entry| !entry.is_prefix && entry.name == iri);
        let entry = exact
            .or_else(|| self.entries.iter().filter(covers).max_by_key(|entry| entry.name.len()))?;
        let location = [&entry.location, &iri[entry.name.len()..]].concat();
        let path = match location.strip_prefix("file:") {
            Some(path) => path
                .strip_prefix("//localhost")
                .or(path.strip_prefix("//"))
                .map_or(Some(path), |rest| rest.starts_with('/').then_some(rest))?,
            None if has_scheme(&location) => return None,
            None => &location,
        };
        let path = percent_decode(path);
        let names_host = path.chars().take(2).eq("//".chars()) || path.starts_with("\\\\");
        (!names_host).then(|| self.folder.join(path))
    }
}

fn join(base: &str, reference: &str) -> String {
    if has_scheme(reference) || reference.starts_with('/') {
        return reference.to_owned();
    }
    [&base[..base.rfind('/').map_or(0, |slash| slash + 1)], reference].concat()
}

fn percent_decode(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
