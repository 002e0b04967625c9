//! The prefixes that a written ontology shortens its IRIs with.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::owl::terms::names::has_scheme;
use crate::owl::terms::vocabulary::PREFIXES;

#[derive(Default)]
pub(super) struct Prefixes<'a> {
    pub by_name: BTreeMap<&'a str, &'a str>,
    by_namespace: FxHashMap<&'a str, &'a str>,
}

/// Whether every syntax and every tool takes it as a prefix or a local name.
fn is_plain(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
}

impl<'a> Prefixes<'a> {
    /// The standard prefixes, and those of the input that every syntax can declare.
    pub(super) fn new(declared: &'a [(String, String)]) -> Self {
        let is_fit = |&(name, iri): &(&str, &str)| {
            let is_name =
                name.is_empty() || is_plain(name) && !name.to_ascii_lowercase().starts_with("xml");
            let is_odd = |c: char| c <= ' ' || "<>\"{}|^`\\".contains(c);
            is_name
                && has_scheme(iri)
                && !iri.contains(is_odd)
                && !iri.starts_with("http://www.w3.org/XML/")
        };
        let own = declared.iter().map(|(name, iri)| (&**name, &**iri)).filter(is_fit);
        let by_name: BTreeMap<_, _> = own.chain(PREFIXES).collect();
        let names = by_name.iter().map(|(&name, &iri)| (name, iri)).chain(PREFIXES);
        Prefixes { by_namespace: names.map(|(name, iri)| (iri, name)).collect(), by_name }
    }

    pub(super) fn of_namespace(&self, namespace: &str) -> Option<&'a str> {
        self.by_namespace.get(namespace).copied()
    }

    /// The prefix and the local name of an IRI, if it has them.
    pub(super) fn split<'i>(&self, iri: &'i str) -> Option<(&'a str, &'i str)> {
        let (namespace, local) = iri.split_at(iri.rfind(['#', '/'])? + 1);
        Some((self.of_namespace(namespace).filter(|_| is_plain(local))?, local))
    }
}
