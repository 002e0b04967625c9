//! Tells the format of a text by its content.

use crate::Format;
use crate::lexer::Lexer;
use crate::lexer::token::Kind;
use crate::text::lwb;

/// The format that a text looks like. A formula that several formats allow means the same in each.
pub(super) fn format_of(text: &str) -> Format {
    if looks_like_owl(text) {
        return Format::Owl;
    }
    if crate::smv::looks_like(text) {
        return Format::Smv;
    }
    if crate::btor2::looks_like(text) {
        return Format::Btor2;
    }
    if lwb::looks_like(text) {
        return Format::Lwb;
    }
    let mut lexer = Lexer::new(text, Format::InToHyLo, 0);
    let (first, second) = (lexer.next_token(), lexer.next_token());
    let operator = [Kind::And, Kind::Or, Kind::Implies, Kind::Iff, Kind::End];
    if lexer.source(first).eq_ignore_ascii_case("begin") && !operator.contains(&second.kind) {
        return Format::InToHyLo;
    }
    if crate::ltl::looks_like(text) {
        return Format::Ltl;
    }
    let mut lexer = Lexer::new(text, Format::Cpdl, 0);
    let mut token = lexer.next_token();
    let (mut previous, mut brackets) = (Kind::End, 0_usize);
    loop {
        use Kind::*;
        match (previous, token.kind) {
            (_, End | Keyword(_)) => return Format::Cpdl,
            (OpenBox | OpenDiamond | Open | Semicolon | Plus, Star | Question) => {
                return Format::Pdl;
            }
            (Name | Close, Name) if brackets > 0 && lexer.source(token) == "U" => {
                return Format::Pdl;
            }
            (_, OpenBox | OpenDiamond) => brackets += 1,
            (_, CloseBox | CloseDiamond) => brackets = brackets.saturating_sub(1),
            (_, Semicolon) if brackets == 0 && !text.contains("<=") => return Format::InToHyLo,
            (Name | True | False | Close, Name) if lexer.source(token) == "end" => {
                return Format::InToHyLo;
            }
            _ => {}
        }
        (previous, token) = (token.kind, lexer.next_token());
    }
}

fn looks_like_owl(text: &str) -> bool {
    let mut rest = text.trim_start();
    while rest.starts_with('#') {
        rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start();
    }
    let followed_by = |word: &str, next: &[char]| {
        rest.split_at_checked(word.len()).is_some_and(|(start, after)| {
            start.eq_ignore_ascii_case(word) && after.trim_start().starts_with(next)
        })
    };
    // No diamond has a colon outside quotes, while every XML root and every IRI has one.
    let tag = rest.strip_prefix('<').and_then(|tag| tag.split(['>', '"']).next());
    ["<?xml", "<!", "@prefix", "@base", "_:"].iter().any(|start| rest.starts_with(start))
        || ["Prefix:", "Ontology:", "ontology:", "format-version:", "data-version:"]
            .iter()
            .any(|start| rest.starts_with(start))
        || rest.starts_with("[Term]") && rest["[Term]".len()..].trim_start().starts_with("id:")
        || tag.is_some_and(|tag| tag.contains(':') || tag.contains("xmlns"))
        || followed_by("Prefix", &['('])
        || followed_by("Ontology", &['('])
        || followed_by("BASE ", &['<']) && rest.contains(':')
        || rest.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("PREFIX "))
            && rest.lines().next().is_some_and(|line| line.contains(':'))
}
