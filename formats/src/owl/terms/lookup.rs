//! Finds what a user names: by a full or prefixed IRI, an OBO identifier, a local name or a label.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use unicode_normalization::UnicodeNormalization;

use super::names::{excerpt, local_name, nearest};
use super::table::{Terms, Usage};
use super::term::Term;
use super::vocabulary::PREFIXES;

/// One way in which a name may fit a term and its IRI.
type Test<'a> = &'a dyn Fn(Term, &str) -> bool;

pub(crate) struct Lookup {
    prefixes: Vec<(String, String)>,
    /// Each entity under the key of its local name, in order.
    by_local_name: Vec<(u64, Term)>,
    /// Each position in [`Terms::all_labels`] under the key of its label, in order.
    by_label: Vec<(u64, usize)>,
}

/// The same for texts that are equal in Unicode NFC.
fn key(text: &str) -> u64 {
    if text.is_ascii() {
        FxBuildHasher.hash_one(text)
    } else {
        FxBuildHasher.hash_one(&*String::from_iter(text.nfc()))
    }
}

fn under<'a, T: Copy>(index: &'a [(u64, T)], text: &str) -> impl Iterator<Item = T> + use<'a, T> {
    let key = key(text);
    let from = &index[index.partition_point(|entry| entry.0 < key)..];
    from.iter().take_while(move |entry| entry.0 == key).map(|entry| entry.1)
}

impl Usage {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Usage::Class => "class",
            Usage::Datatype => "datatype",
            Usage::ObjectProperty => "object property",
            Usage::DataProperty => "data property",
            Usage::AnnotationProperty => "annotation property",
            Usage::Individual => "individual",
            Usage::Variable | Usage::Link => "name",
        }
    }
}

impl Lookup {
    pub(crate) fn new(terms: &Terms, prefixes: &[(String, String)]) -> Self {
        let entities = terms.all().filter(|&term| terms.usages(term) != 0);
        let keyed = entities.filter_map(|term| Some((key(local_name(terms.as_iri(term)?)), term)));
        let mut by_local_name: Vec<_> = keyed.collect();
        let mut by_label: Vec<_> =
            terms.all_labels().map(|(_, label)| key(label)).zip(0..).collect();
        by_local_name.sort_unstable();
        by_label.sort_unstable();
        Lookup { prefixes: prefixes.to_vec(), by_local_name, by_label }
    }

    /// The entity with one of these usages and this full or prefixed IRI, or else the only one with
    /// this local name or label. A message calls it `what`.
    pub(crate) fn find(
        &self,
        name: &str,
        usages: &[Usage],
        what: &str,
        terms: &Terms,
    ) -> Result<Term, String> {
        let name = name.trim();
        let name = name.strip_prefix('<').and_then(|inner| inner.strip_suffix('>')).unwrap_or(name);
        let expanded = name.split_once(':').and_then(|(prefix, local)| {
            let declared =
                self.prefixes.iter().rev().map(|(name, iri)| (name.as_str(), iri.as_str()));
            let (_, namespace) = declared.chain(PREFIXES).find(|&(known, _)| known == prefix)?;
            Some([namespace, local].concat())
        });
        // OBO writes `CL:0000540` for an IRI that ends in `CL_0000540`.
        let obo = name.replacen(':', "_", 1);
        let is_name = |text: &str| text.nfc().eq(name.nfc());
        let labels = under(&self.by_label, name).map(|position| terms.label_at(position));
        let labelled: Vec<_> =
            labels.filter(|(_, label)| is_name(label)).map(|(term, _)| term).collect();
        let locals =
            [name, local_name(name), &obo, local_name(expanded.as_deref().unwrap_or(name))];
        let with_iri = |term| {
            Some((
                term,
                terms.as_iri(term).filter(|_| usages.iter().any(|&one| terms.is(term, one)))?,
            ))
        };
        let candidates = locals.into_iter().flat_map(|local| under(&self.by_local_name, local));
        let mut candidates: Vec<_> =
            candidates.chain(labelled.iter().copied()).filter_map(with_iri).collect();
        candidates.sort_unstable();
        candidates.dedup();
        let tests: [Test; 7] = [
            &|_, iri| iri == name,
            &|_, iri| Some(iri) == expanded.as_deref(),
            &|term, iri| local_name(iri) == name || terms.label(term) == Some(name),
            &|_, iri| local_name(iri) == obo,
            &|_, iri| {
                is_name(iri) || expanded.as_ref().is_some_and(|full| full.nfc().eq(iri.nfc()))
            },
            &|term, iri| is_name(local_name(iri)) || terms.label(term).is_some_and(is_name),
            &|term, _| labelled.contains(&term),
        ];
        let shown = excerpt(name);
        for test in tests {
            let mut found = candidates.iter().filter(|&&(term, iri)| test(term, iri));
            match (found.next(), found.next()) {
                (None, _) => {}
                (Some(&(term, _)), None) => return Ok(term),
                (Some((_, first)), Some((_, second))) => {
                    let (first, second) = (excerpt(first), excerpt(second));
                    return Err(format!(
                        "`{shown}` may mean <{first}> or <{second}>; give the full IRI"
                    ));
                }
            }
        }
        Err(format!("the ontology has no {what} `{shown}`"))
    }

    /// As [`find`](Self::find), and suggests a name that is near. That takes a look at all of them.
    pub(crate) fn find_or_suggest(
        &self,
        name: &str,
        usages: &[Usage],
        what: &str,
        terms: &Terms,
    ) -> Result<Term, String> {
        self.find(name, usages, what, terms).map_err(|message| {
            let fitting = terms.all().filter(|&term| usages.iter().any(|&one| terms.is(term, one)));
            let names = fitting.filter_map(|term| Some((term, terms.as_iri(term)?))).flat_map(
                |(term, iri)| {
                    [local_name(iri)]
                        .into_iter()
                        .chain(terms.label(term))
                        .map(move |name| (name, iri))
                },
            );
            let local = local_name(name.trim().trim_end_matches('>'));
            let wanted = local.rsplit(':').next().unwrap_or(local);
            let hint = nearest(wanted, names).filter(|_| !message.ends_with("full IRI"));
            message
                + &hint.map(|iri| format!("; did you mean <{}>?", excerpt(iri))).unwrap_or_default()
        })
    }
}
