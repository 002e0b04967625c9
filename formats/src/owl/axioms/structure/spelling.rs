//! Warns of an IRI that is read as it is written, but is probably not what its author meant.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::findings::{Finding, Severity};
use super::kinds::Used;
use crate::owl::terms::Terms;
use crate::owl::terms::names::{describe_character, excerpt, has_scheme};
use crate::owl::terms::vocabulary::PREFIXES;

pub(super) fn judge(iri: &str, used: Used, terms: &Terms) -> Option<Finding> {
    if !used.matters() {
        return None;
    }
    let is_invisible =
        |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{ad}');
    let is_plain = iri.bytes().fold(true, |all, byte| all & byte.is_ascii_graphic());
    let scheme = iri.split_once(':').map_or("", |(scheme, _)| scheme);
    let doubt = if !has_scheme(iri) {
        "is relative, and is read as it is written; OWL 2 allows only full IRIs".to_owned()
    } else if PREFIXES.iter().any(|&(prefix, _)| prefix == scheme) {
        format!("is read as a full IRI, not as a name with the prefix `{scheme}:`")
    } else if is_plain {
        return None;
    } else if let Some(odd) = iri.chars().find(|&c| is_invisible(c)) {
        format!(
            "is read with {} in it, which other tools refuse or encode",
            describe_character(odd)
        )
    } else if !is_nfc(iri) && terms.find_iri(&iri.nfc().collect::<String>()).is_some() {
        "is another name than the IRI that looks the same and is in Unicode NFC".to_owned()
    } else {
        return None;
    };
    Some(Finding::new(Severity::Doubtful, format!("<{}> {doubt}", excerpt(iri))))
}
