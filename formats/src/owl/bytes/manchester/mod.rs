//! Reads the Manchester syntax, by Horridge and Patel-Schneider's note for the W3C, with the rules
//! of the OWL API: files, single class expressions, and axioms as `explain` prints them.

mod expressions;
mod frames;
mod notation;
mod parser;
mod tokens;

use super::functional::skip_blank;
use super::sink::Sink;
use crate::owl::error::Fault;
use crate::owl::terms::Term;
use crate::owl::terms::lookup::Lookup;
use parser::{FRAMES, Parser, Scope};
use tokens::{Token, Tokens, first_token, tokenize};

/// Whether a text starts as a file in this syntax does.
pub(super) fn looks_like(text: &str) -> bool {
    let is_opening =
        |word| FRAMES.contains(&word) || matches!(word, "Prefix:" | "Ontology:" | "Import:");
    matches!(first_token(skip_blank(text)), Ok((Token::Word(word), _)) if is_opening(word))
}

pub(super) fn parse(text: &str, sink: &mut Sink) -> Result<(), Fault> {
    let tokens = tokenize(text)?;
    Parser::new(Tokens::new(&tokens), Scope::File(Default::default()), sink).file()
}

/// Whether a text that starts with no header has a mark of [`parse_axioms`]'s notation, which
/// neither bare axioms in the functional syntax nor Turtle can have.
pub(super) fn has_notation(text: &str) -> bool {
    let is_header =
        |word: &str| ["prefix", "base", "ontology"].contains(&&*word.to_ascii_lowercase());
    match first_token(skip_blank(text)) {
        Ok((Token::Language(_), _)) | Ok((_, 0)) => return false,
        Ok((Token::Word(word), _)) if is_header(word) => return false,
        _ => {}
    }
    let Ok(all) = tokenize(text) else { return skip_blank(text).starts_with('\'') };
    let mut tokens = Tokens::new(&all);
    let ends_in_dot = matches!(all.last(), Some((Token::Word(word), _)) if word.ends_with('.'));
    let is_subject = matches!(tokens.peek(0), Token::Iri(_) | Token::Word("[" | "("))
        || tokens.word(0).contains(':');
    if ends_in_dot && is_subject {
        return false;
    }
    let is_call = tokens.word(1) == "(" && tokens.word(0).chars().all(|c| c.is_ascii_alphabetic());
    while tokens.peek(0) != Token::End {
        let word = tokens.word(0);
        let is_bare =
            word.starts_with(char::is_alphabetic) && !word.contains(':') && tokens.word(1) != "(";
        if !is_call || is_bare || word.starts_with('?') || matches!(tokens.peek(0), Token::Label(_))
        {
            return true;
        }
        tokens.advance();
    }
    false
}

/// Reads one axiom a line, over the names of an ontology.
pub(super) fn parse_axioms(text: &str, names: &Lookup, sink: &mut Sink) -> Result<(), Fault> {
    let tokens = tokenize(text)?;
    tokens.chunk_by(|one, next| one.1 == next.1).try_for_each(|line| {
        Parser::new(Tokens::new(line), Scope::Question(names), sink).axiom_on_a_line()
    })
}

/// Reads one class expression over the names of an ontology.
pub(crate) fn parse_class(text: &str, names: &Lookup, sink: &mut Sink) -> Result<Term, Fault> {
    let tokens = tokenize(text)?;
    let mut parser = Parser::new(Tokens::new(&tokens), Scope::Question(names), sink);
    let class = parser.class()?;
    match parser.tokens.peek(0) {
        Token::End => Ok(class),
        _ => Err(parser
            .tokens
            .unexpected("`and`, `or` or the end; a label of several words needs single quotes")),
    }
}
