//! Takes names apart, shortens them for messages, and finds what a mistyped one meant.

/// Each base is resolved against the one before, so without a limit they could grow quadratically.
pub(crate) const MAX_BASE_BYTES: usize = 2048;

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
    let is_plain = || text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if text.len() <= LENGTH && (is_plain() || !text.contains(char::is_control)) {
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

/// Whether a name may start so, in XML (an NCName), SPARQL and Turtle alike.
pub(crate) fn is_name_start(c: char) -> bool {
    matches!(c, 'a'..='z' | 'A'..='Z' | '_'
        | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}' | '\u{f8}'..='\u{2ff}'
        | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}'..='\u{200d}'
        | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}'
        | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}' | '\u{10000}'..='\u{effff}')
}

/// Whether a name may go on so. The formats differ on the dot, which is left to them.
pub(crate) fn is_name_part(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '0'..='9' | '-' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}' | '\u{2040}')
}

/// Names a character so that one that cannot be seen can be found.
pub(crate) fn describe_character(c: char) -> String {
    match c {
        ' ' => "a space".to_owned(),
        ',' => "a comma".to_owned(),
        '\u{a0}' => "a no-break space (U+00A0)".to_owned(),
        _ if c.is_ascii_graphic() => format!("`{c}`"),
        _ if c.is_whitespace() => format!("the white space U+{:04X}", u32::from(c)),
        _ => format!("the character U+{:04X}", u32::from(c)),
    }
}

/// The message for a character that a prefixed name may not hold.
pub(crate) fn not_in_a_name(name: &str, odd: char) -> String {
    format!(
        "`{}` has {}, which is no part of a prefixed name",
        excerpt(name),
        describe_character(odd)
    )
}

/// Writes as `%XX` each byte that is not kept. Only ASCII is kept.
pub(crate) fn percent_encode(text: &str, is_kept: impl Fn(u8) -> bool) -> String {
    let mut encoded = String::with_capacity(text.len());
    for byte in text.bytes() {
        if byte.is_ascii() && is_kept(byte) {
            encoded.push(char::from(byte));
        } else {
            encoded += &format!("%{byte:02X}");
        }
    }
    encoded
}
