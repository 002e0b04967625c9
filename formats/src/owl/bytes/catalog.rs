//! Reads an OASIS XML catalog, which says where the local copies of imported ontologies are.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::xml::{Dtd, Event, Xml};
use crate::owl::error::Fault;
use crate::owl::terms::names::{excerpt, has_scheme, percent_encode};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// The entries for URIs. Locations are references relative to the catalog's folder.
#[derive(Clone, Default)]
pub(crate) struct Catalog {
    exact: FxHashMap<String, String>,
    rewrites: Vec<(String, String)>,
    suffixes: Vec<(String, String)>,
    delegates: Vec<(String, String)>,
    next: Vec<String>,
}

/// What one catalog says about an IRI.
pub(crate) enum Resolution<'a> {
    Location(String),
    /// Ask these catalogs, and no other.
    Delegates(Vec<&'a str>),
    /// Ask these catalogs, before any that are still waiting.
    Next(Vec<&'a str>),
}

impl Catalog {
    pub(crate) fn parse(text: &str) -> Result<Self, Fault> {
        let dtd = Dtd::read(text)?;
        let mut xml = Xml::new(text, &dtd, "file:///");
        let mut catalog = Catalog::default();
        // Locations may climb out of the folder, so they are joined as paths, not as IRIs.
        // An element of another namespace has no base here: it is ignored with all that it holds.
        let mut bases = vec![Some(String::new())];
        loop {
            match xml.next()? {
                Event::Start => {}
                Event::End => {
                    bases.pop();
                    continue;
                }
                Event::Finished => return Ok(catalog),
            }
            let name = xml.name().strip_prefix(NAMESPACE).unwrap_or(xml.name());
            if bases.len() == 1 && !xml.name().ends_with("catalog") {
                let name = excerpt(xml.written_name());
                return Err(xml.fault(format!("the root element <{name}> is not <catalog>")));
            }
            let own = xml.written_attributes().find(|&(name, _)| name == "xml:base");
            let outer = bases.last().and_then(Option::as_deref).filter(|_| !has_scheme(name));
            let base = outer.map(|outer| join(outer, own.map_or("", |(_, base)| base)));
            if let Some(base) = &base {
                catalog.add(&xml, name, base)?;
            }
            bases.push(base);
        }
    }

    fn add(&mut self, xml: &Xml, element: &str, base: &str) -> Result<(), Fault> {
        let value = |name| {
            let missing = || xml.fault(format!("this entry needs the attribute `{name}`"));
            xml.attribute(name).map(str::trim).ok_or_else(missing)
        };
        let entry = |name, location| Ok((normalise(value(name)?), join(base, value(location)?)));
        match element {
            "uri" => {
                let (name, location) = entry("name", "uri")?;
                self.exact.entry(name).or_insert(location);
            }
            "rewriteURI" => self.rewrites.push(entry("uriStartString", "rewritePrefix")?),
            "uriSuffix" => self.suffixes.push(entry("uriSuffix", "uri")?),
            "delegateURI" => self.delegates.push(entry("uriStartString", "catalog")?),
            "nextCatalog" => self.next.push(join(base, value("catalog")?)),
            _ => {}
        }
        Ok(())
    }

    /// Follows XML Catalogs 1.1, 7.2.2.
    pub(crate) fn resolve(&self, iri: &str) -> Resolution<'_> {
        let iri = normalise(iri);
        if let Some(location) = self.exact.get(&iri) {
            return Resolution::Location(location.clone());
        }
        if let Some((start, prefix)) =
            matching(&self.rewrites, |start| iri.starts_with(start)).first()
        {
            return Resolution::Location([prefix, &iri[start.len()..]].concat());
        }
        if let Some((_, location)) = matching(&self.suffixes, |end| iri.ends_with(end)).first() {
            return Resolution::Location(location.clone());
        }
        match &matching(&self.delegates, |start| iri.starts_with(start))[..] {
            [] => Resolution::Next(self.next.iter().map(String::as_str).collect()),
            all => Resolution::Delegates(all.iter().map(|(_, catalog)| catalog.as_str()).collect()),
        }
    }
}

/// The entries whose names pass the test, longest name first.
fn matching(entries: &[(String, String)], test: impl Fn(&str) -> bool) -> Vec<&(String, String)> {
    let mut found: Vec<_> = entries.iter().filter(|(name, _)| test(name)).collect();
    found.sort_by_key(|(name, _)| Reverse(name.len()));
    found
}

/// The form in which URIs are compared, by section 6.3.
fn normalise(iri: &str) -> String {
    percent_encode(iri, |byte| byte.is_ascii_graphic() && !b"\"<>\\^`{|}".contains(&byte))
}

fn join(base: &str, reference: &str) -> String {
    if has_scheme(reference) {
        return reference.to_owned();
    }
    let is_remote = has_scheme(base) && local_path(base, Path::new("")).is_none();
    let kept = match reference.starts_with('/') {
        true if is_remote => base.len(),
        true => 0,
        false if base == ".." || base.ends_with("/..") => return format!("{base}/{reference}"),
        false => base.rfind('/').map_or(if is_remote { base.len() } else { 0 }, |slash| slash + 1),
    };
    [&base[..kept], reference].concat()
}

/// The file that a reference leads to from a folder. One that points to another host gives none.
pub(crate) fn local_path(reference: &str, folder: &Path) -> Option<PathBuf> {
    let path = match reference.get(..5).filter(|scheme| scheme.eq_ignore_ascii_case("file:")) {
        Some(_) => {
            let path = &reference[5..];
            let after_host = path.strip_prefix("//localhost").or(path.strip_prefix("//"));
            after_host.map_or(Some(path), |rest| rest.starts_with('/').then_some(rest))?
        }
        None if has_scheme(reference) => return None,
        None => reference,
    };
    let decoded = percent_decode(path);
    if decoded.starts_with("//") || decoded.starts_with("\\\\") {
        return None;
    }
    // A `#` starts a fragment, unless a file has it in its name.
    let whole = folder.join(decoded);
    Some(match path.split_once('#') {
        Some((before, _)) if !whole.exists() => folder.join(percent_decode(before)),
        _ => whole,
    })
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
