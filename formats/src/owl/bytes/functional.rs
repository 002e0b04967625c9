//! Reads the functional syntax.

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::document::{Blanks, Document, Lines};
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator;
use crate::owl::terms::vocabulary::PREFIXES;
use crate::owl::terms::{Tag, Term, Terms};

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Equals,
    Iri(&'a str),
    /// The text between the quotes, with its escapes.
    Quoted(&'a str),
    Word(&'a str),
    End,
}

struct Parser<'a> {
    text: &'a str,
    position: usize,
    token_start: usize,
    lines: Lines<'a>,
    prefixes: FxHashMap<&'a str, &'a str>,
    blanks: Blanks,
    buffer: String,
    terms: &'a mut Terms,
}

/// Reads `Prefix(…)`s and an `Ontology(…)`, or bare axioms, which may use the `inherited` prefixes.
pub(super) fn parse(
    text: &str,
    inherited: &[(String, String)],
    terms: &mut Terms,
) -> Result<Document, Fault> {
    let inherited = inherited.iter().map(|(name, iri)| (name.as_str(), iri.as_str()));
    let mut parser = Parser {
        text,
        position: 0,
        token_start: 0,
        lines: Lines::new(text),
        prefixes: PREFIXES.into_iter().chain(inherited).collect(),
        blanks: Blanks::default(),
        buffer: String::new(),
        terms,
    };
    let mut builder = Builder::default();
    let mut token = parser.next()?;
    while token == Token::Word("Prefix") {
        builder.document.prefixes.push(parser.prefix()?);
        token = parser.next()?;
    }
    let wrapped = token == Token::Word("Ontology");
    if wrapped {
        parser.expect(Token::Open, "`(` after `Ontology`")?;
        token = parser.next()?;
        while builder.document.names.len() < 2
            && let Some(name) = parser.iri(token)?
        {
            builder.document.names.push(name);
            token = parser.next()?;
        }
    } else if token == Token::End {
        return Err(parser.unexpected(token, "`Ontology(`"));
    }
    match (parser.axioms(token, &mut builder)?, wrapped) {
        (Token::End, false) => {}
        (Token::Close, true) => parser.expect(Token::End, "nothing after the ontology's `)`")?,
        (token, true) => return Err(parser.unexpected(token, "the `)` that closes `Ontology(`")),
        (token, false) => return Err(parser.unexpected(token, "an axiom")),
    }
    Ok(builder.document)
}

impl<'a> Parser<'a> {
    fn prefix(&mut self) -> Result<(String, String), Fault> {
        const FORM: &str = "`Prefix(name:=<IRI>)`";
        self.expect(Token::Open, FORM)?;
        let name = match self.next()? {
            Token::Word(word) if word.ends_with(':') => &word[..word.len() - 1],
            token => return Err(self.unexpected(token, FORM)),
        };
        self.expect(Token::Equals, FORM)?;
        let iri = match self.next()? {
            Token::Iri(iri) => iri,
            token => return Err(self.unexpected(token, FORM)),
        };
        self.expect(Token::Close, FORM)?;
        self.prefixes.insert(name, iri);
        Ok((name.to_owned(), iri.to_owned()))
    }

    /// Reads axioms up to the first unmatched `)` or the end, and returns that token.
    fn axioms(&mut self, mut token: Token<'a>, builder: &mut Builder) -> Result<Token<'a>, Fault> {
        loop {
            let line = self.line();
            let innermost = builder.innermost();
            match token {
                Token::Close if !builder.close(self.terms)? => return Ok(token),
                Token::Close => {}
                Token::End => {
                    let Some((operator, line)) = innermost else { return Ok(token) };
                    let name = operator.signature().name;
                    return Err(Fault::new(line, format!("the file ends inside this `{name}`")));
                }
                Token::Open if matches!(innermost, Some((Operator::HasKey, _))) => {
                    builder.open(Operator::List, line)?;
                }
                Token::Word(word) if is_keyword(word) => {
                    let operator = Operator::parse(word).map_err(|why| Fault::new(line, why))?;
                    self.expect(Token::Open, "`(`")?;
                    builder.open(operator, line)?;
                }
                _ => builder.argument(self.leaf(token)?, line, self.terms)?,
            }
            token = self.next()?;
        }
    }

    fn leaf(&mut self, token: Token<'a>) -> Result<Term, Fault> {
        match token {
            Token::Quoted(text) => self.literal(text),
            Token::Word(word) if word.starts_with("_:") => Ok(self.blanks.named(word, self.terms)),
            Token::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(self.terms.literal(word, Tag::None))
            }
            _ => self.iri(token)?.ok_or_else(|| self.unexpected(token, "an IRI or an expression")),
        }
    }

    fn iri(&mut self, token: Token<'a>) -> Result<Option<Term>, Fault> {
        let word = match token {
            Token::Iri(iri) => return Ok(Some(self.terms.iri(iri))),
            Token::Word(word) => word,
            _ => return Ok(None),
        };
        let Some((prefix, local)) = word.split_once(':') else { return Ok(None) };
        let Some(namespace) = self.prefixes.get(prefix) else {
            return Err(self.fault(format!("the prefix `{}:` is not declared", excerpt(prefix))));
        };
        self.buffer.clear();
        self.buffer.extend([namespace, local]);
        Ok(Some(self.terms.iri(&self.buffer)))
    }

    fn literal(&mut self, escaped: &str) -> Result<Term, Fault> {
        self.position = self.text.len() - skip_blank(&self.text[self.position..]).len();
        let rest = &self.text[self.position..];
        let mut tag = Tag::None;
        if rest.starts_with("^^") {
            self.position += 2;
            let token = self.next()?;
            let datatype = self.iri(token)?;
            tag = Tag::Datatype(
                datatype.ok_or_else(|| self.unexpected(token, "a datatype after `^^`"))?,
            );
        } else if rest.starts_with('@')
            && let Token::Word(word) = self.next()?
        {
            tag = Tag::Language(&word[1..]);
        }
        self.buffer.clear();
        let mut rest = escaped;
        while let Some((before, after)) = rest.split_once('\\') {
            let kept = usize::from(after.starts_with('\\'));
            self.buffer.extend([before, &after[..kept]]);
            rest = &after[kept..];
        }
        self.buffer.push_str(rest);
        Ok(self.terms.literal(&self.buffer, tag))
    }

    fn next(&mut self) -> Result<Token<'a>, Fault> {
        let rest = skip_blank(&self.text[self.position..]);
        self.token_start = self.text.len() - rest.len();
        let (token, length) = match rest.as_bytes().first() {
            None => (Token::End, 0),
            Some(b'(') => (Token::Open, 1),
            Some(b')') => (Token::Close, 1),
            Some(b'=') => (Token::Equals, 1),
            Some(b'<') => {
                let stop = rest.bytes().skip(1).position(|byte| b"<>\n".contains(&byte));
                match stop.map(|length| length + 1).filter(|&end| rest.as_bytes()[end] == b'>') {
                    Some(end) => (Token::Iri(&rest[1..end]), end + 1),
                    None => return Err(self.fault("this IRI has no closing `>`")),
                }
            }
            Some(b'"') => {
                let end =
                    closing_quote(rest).ok_or_else(|| self.fault("this `\"` is not closed"))?;
                (Token::Quoted(&rest[1..end]), end + 1)
            }
            Some(_) => {
                let ends =
                    |byte| matches!(byte, 0..=b' ' | b'(' | b')' | b'=' | b'<' | b'"' | b'#');
                let end = rest.bytes().position(ends).unwrap_or(rest.len()).max(1);
                (Token::Word(&rest[..end]), end)
            }
        };
        self.position = self.token_start + length;
        if let Token::Word(word) = token
            && self.text[self.position..].starts_with('#')
            && word.contains(':')
        {
            // Taking the rest of the line for a comment would silently change the name.
            let word = excerpt(word);
            return Err(
                self.fault(format!("`#` follows `{word}`; write a full IRI in `<` and `>`"))
            );
        }
        Ok(token)
    }

    fn expect(&mut self, expected: Token, description: &str) -> Result<(), Fault> {
        let token = self.next()?;
        if token == expected { Ok(()) } else { Err(self.unexpected(token, description)) }
    }

    fn unexpected(&mut self, token: Token, expected: &str) -> Fault {
        let found = match token {
            Token::End => "the end of the file".to_owned(),
            _ => format!("`{}`", excerpt(&self.text[self.token_start..self.position])),
        };
        self.fault(format!("expected {expected}, found {found}"))
    }

    fn line(&mut self) -> usize {
        self.lines.at(self.token_start)
    }

    fn fault(&mut self, message: impl Into<String>) -> Fault {
        Fault::new(self.line(), message)
    }
}

fn is_keyword(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic()) && !word.contains(':')
}

fn closing_quote(text: &str) -> Option<usize> {
    let mut end = 0;
    loop {
        end += 1 + text[end + 1..].find('"')?;
        let backslashes = text[..end].bytes().rev().take_while(|&byte| byte == b'\\').count();
        if backslashes % 2 == 0 {
            return Some(end);
        }
    }
}

/// The text after any white space and `#` comments.
pub(super) fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with('#') {
            return text;
        }
        text = text.find(['\n', '\r']).map_or("", |end| &text[end..]);
    }
}
