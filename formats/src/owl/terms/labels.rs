//! Chooses the label that a name is shown by.

use super::term::Term;

/// Every `rdfs:label` and `skos:prefLabel`, and the one that each subject is shown by.
#[derive(Clone)]
pub(super) struct Labels {
    /// The language that the user asked for.
    language: Option<String>,
    /// Each subject and literal, in the order of the files.
    pub all: Vec<(Term, Term)>,
    /// By the index of the subject.
    chosen: Vec<Option<((Preference, bool), Term)>>,
}

/// Best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Preference {
    Wanted,
    /// The same language with another region or script.
    Related,
    English,
    Untagged,
    Other,
}

impl Labels {
    pub(super) fn new(language: Option<&str>) -> Self {
        Labels { language: language.map(str::to_owned), all: Vec::new(), chosen: Vec::new() }
    }

    /// Among labels of equal preference an `rdfs:label` is shown, and among those the first.
    pub(super) fn offer(&mut self, subject: Term, label: Term, language: &str, is_skos: bool) {
        let is_like = |other: &str| primary(language).eq_ignore_ascii_case(primary(other));
        let preference = match self.language.as_deref() {
            Some(wanted) if wanted.eq_ignore_ascii_case(language) => Preference::Wanted,
            Some(wanted) if is_like(wanted) => Preference::Related,
            _ if is_like("en") => Preference::English,
            _ if language.is_empty() => Preference::Untagged,
            _ => Preference::Other,
        };
        let preference = (preference, is_skos);
        self.all.push((subject, label));
        if self.chosen.len() <= subject.index() {
            self.chosen.resize(subject.index() + 1, None);
        }
        let chosen = &mut self.chosen[subject.index()];
        if chosen.is_none_or(|(old, _)| preference < old) {
            *chosen = Some((preference, label));
        }
    }

    pub(super) fn of(&self, subject: Term) -> Option<Term> {
        self.chosen.get(subject.index())?.map(|(_, label)| label)
    }
}

fn primary(language: &str) -> &str {
    language.split(['-', '_']).next().unwrap_or_default()
}
