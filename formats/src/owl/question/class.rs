//! Finds the class that a user names.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use crate::owl::terms::names::{excerpt, local_name, nearest};
use crate::owl::terms::vocabulary::{NOTHING, PREFIXES, THING};
use crate::owl::terms::{Term, Terms};

/// One way in which a name may fit a class and its IRI.
type Test<'a> = &'a dyn Fn(Term, &str) -> bool;

/// The class with this full or prefixed IRI, or else the only one with this local name or label.
pub(super) fn find(
    name: &str,
    prefixes: &[(String, String)],
    terms: &Terms,
) -> Result<Term, String> {
    let name = name.trim();
    let name = name.strip_prefix('<').and_then(|inner| inner.strip_suffix('>')).unwrap_or(name);
    let built_in =
        [THING, NOTHING].into_iter().filter_map(|term| Some((term, terms.as_iri(term)?)));
    let classes: Vec<_> = terms.classes().chain(built_in).collect();
    let expanded = name.split_once(':').and_then(|(prefix, local)| {
        let declared = prefixes.iter().rev().map(|(name, iri)| (name.as_str(), iri.as_str()));
        let (_, namespace) = declared.chain(PREFIXES).find(|&(known, _)| known == prefix)?;
        Some([namespace, local].concat())
    });
    // OBO writes `CL:0000540` for an IRI that ends in `CL_0000540`.
    let obo = name.replacen(':', "_", 1);
    let is_name = |text: &str| {
        if text.is_ascii() && name.is_ascii() { text == name } else { text.nfc().eq(name.nfc()) }
    };
    let labelled: FxHashSet<_> =
        terms.all_labels().filter(|(_, label)| is_name(label)).map(|(class, _)| class).collect();
    let tests: [Test; 7] = [
        &|_, iri| iri == name,
        &|_, iri| Some(iri) == expanded.as_deref(),
        &|class, iri| local_name(iri) == name || terms.label(class) == Some(name),
        &|_, iri| local_name(iri) == obo,
        &|_, iri| is_name(iri) || expanded.as_ref().is_some_and(|full| full.nfc().eq(iri.nfc())),
        &|class, iri| is_name(local_name(iri)) || terms.label(class).is_some_and(is_name),
        &|class, _| labelled.contains(&class),
    ];
    let shown = excerpt(name);
    for test in tests {
        let mut found = classes.iter().filter(|&&(class, iri)| test(class, iri));
        match (found.next(), found.next()) {
            (None, _) => {}
            (Some(&(class, _)), None) => return Ok(class),
            (Some((_, first)), Some((_, second))) => {
                let (first, second) = (excerpt(first), excerpt(second));
                return Err(format!(
                    "`{shown}` may mean <{first}> or <{second}>; give the full IRI"
                ));
            }
        }
    }
    let names = classes.iter().flat_map(|&(class, iri)| {
        [local_name(iri)].into_iter().chain(terms.label(class)).map(move |name| (name, iri))
    });
    let hint = nearest(local_name(expanded.as_deref().unwrap_or(name)), names)
        .map(|iri| format!("; did you mean <{}>?", excerpt(iri)));
    Err(format!("the ontology has no class `{shown}`{}", hint.unwrap_or_default()))
}
