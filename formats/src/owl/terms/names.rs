//! Takes names apart, shortens them for messages, and finds what a mistyped one meant.

/// The value of the first candidate that is nearest to `wanted`, if any is near, ignoring case.
pub(crate) fn nearest<'a, T>(
    wanted: &str,
    candidates: impl Iterator<Item = (&'a str, T)>,
) -> Option<T> {
    let wanted = (wanted.len() <= 200).then(|| wanted.to_lowercase())?;
    let limit = (wanted.len() / 3).clamp(1, 4);
    candidates
        .filter(|(name, _)| name.len().abs_diff(wanted.len()) <= limit)
        .map(|(name, value)| (strsim::osa_distance(&wanted, &name.to_lowercase()), value))
        .filter(|&(distance, _)| distance <= limit)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, value)| value)
}

/// What follows an IRI's last `#` or `/`, or all of it if nothing does.
pub(crate) fn local_name(iri: &str) -> &str {
    let start = iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/')).map_or(0, |at| at + 1);
    if start < iri.len() { &iri[start..] } else { iri }
}

/// The start of a user's text, fit for one line of a terminal.
pub(crate) fn excerpt(text: &str) -> std::borrow::Cow<'_, str> {
    const LENGTH: usize = 160;
    if text.len() <= LENGTH && !text.contains(char::is_control) {
        return text.into();
    }
    let mut characters = text.chars();
    let mut excerpt = String::new();
    for character in characters.by_ref().take(LENGTH) {
        if character.is_control() {
            excerpt.extend(character.escape_default());
        } else {
            excerpt.push(character);
        }
    }
    excerpt.extend(characters.next().map(|_| '…'));
    excerpt.into()
}

pub(crate) fn has_scheme(reference: &str) -> bool {
    let is_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let length = reference.bytes().take_while(is_scheme).count();
    length > 0 && reference[length..].starts_with(':')
}
