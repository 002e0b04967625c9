//! Cuts a word as HyLoRes does, whose tokens need no space between them.

use super::token::Kind;

/// HyLoRes's token at the start of a word, and its length.
pub(crate) fn piece(word: &str) -> Option<(Kind, usize)> {
    const FIXED: [(&str, Kind); 7] = [
        ("begin", Kind::BeginWord),
        ("end", Kind::EndWord),
        ("true", Kind::True),
        ("false", Kind::False),
        ("box", Kind::BoxWord),
        ("dia", Kind::DiamondWord),
        ("down", Kind::Binder),
    ];
    // Another tool takes the first four in any letter case.
    let fits = |&(position, &(fixed, _)): &(usize, &(&str, Kind))| {
        word.get(..fixed.len()).is_some_and(|start| {
            start == fixed || position < 4 && start.eq_ignore_ascii_case(fixed)
        })
    };
    if let Some((_, &(fixed, kind))) = FIXED.iter().enumerate().find(fits) {
        return Some((kind, fixed.len()));
    }
    let digits = word.bytes().skip(1).take_while(u8::is_ascii_digit).count();
    let kind = match (word.bytes().next()?, digits) {
        (b'v', 0) => Kind::Or,
        (b'A', 0) => Kind::Everywhere,
        (b'E', 0) => Kind::Somewhere,
        (b'p' | b'P' | b'r' | b'R' | b'x' | b'X', 1..) => Kind::Name,
        (b'n' | b'N', 1..) => Kind::Nominal,
        _ => return None,
    };
    Some((kind, 1 + digits))
}

/// The tokens that HyLoRes makes of a word, if it can read all of it.
pub(crate) fn pieces(mut word: &str) -> Option<Vec<(Kind, &str)>> {
    let mut pieces = Vec::new();
    while !word.is_empty() {
        let (kind, length) = piece(word)?;
        pieces.push((kind, &word[..length]));
        word = &word[length..];
    }
    Some(pieces)
}

/// Whether the name is a `p`, an `r` or an `x` with a number, whose letter case HyLoRes ignores.
pub(crate) fn is_numbered(name: &str) -> bool {
    piece(name) == Some((Kind::Name, name.len()))
}
