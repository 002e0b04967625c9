//! Reads the functional syntax.

mod lexer;

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::document::Located;
use super::lines::Lines;
use super::sink::{Doubt, Sink};
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator;
use crate::owl::terms::vocabulary::PREFIXES;
use crate::owl::terms::{Tag, Term};
pub(super) use lexer::skip_blank;
use lexer::{Lexer, Token};

struct Parser<'p, 's, 't> {
    lexer: Lexer<'t>,
    lines: Lines<'t>,
    /// The line of the latest token.
    line: usize,
    prefixes: FxHashMap<&'t str, &'t str>,
    /// The prefixed names that end in a dot.
    dotted: Vec<Located>,
    builder: Builder,
    buffer: String,
    sink: &'p mut Sink<'s>,
}

/// Reads `Prefix(…)`s and an `Ontology(…)`, or bare axioms, which may use the `inherited` prefixes.
pub(super) fn parse(
    text: &str,
    inherited: &[(String, String)],
    sink: &mut Sink,
) -> Result<(), Fault> {
    let inherited = inherited.iter().map(|(name, iri)| (name.as_str(), iri.as_str()));
    let prefixes = PREFIXES.into_iter().chain(inherited).collect();
    let (lexer, lines) = (Lexer::new(text), Lines::new(text));
    let (builder, (dotted, buffer)) = (Builder::new(sink), Default::default());
    let mut parser = Parser { lexer, lines, line: 1, prefixes, dotted, builder, buffer, sink };
    let mut token = parser.next()?;
    while token == Token::Word("Prefix") {
        parser.prefix()?;
        token = parser.next()?;
    }
    let wrapped = token == Token::Word("Ontology");
    if wrapped {
        parser.expect(Token::Open, "`(` after `Ontology`")?;
        token = parser.next()?;
        while parser.sink.document.names.len() < 2
            && let Some(name) = parser.iri(token)?
        {
            parser.sink.document.names.push(name);
            token = parser.next()?;
        }
    } else if token == Token::End {
        return Err(parser.unexpected(token, "`Ontology(`"));
    }
    match (parser.axioms(token)?, wrapped) {
        (Token::End, false) => {}
        (Token::Close, true) => parser.expect(Token::End, "nothing after the ontology's `)`")?,
        (token, true) => return Err(parser.unexpected(token, "the `)` that closes `Ontology(`")),
        (token, false) => return Err(parser.unexpected(token, "an axiom")),
    }
    parser.expect_no_full_stops()
}

impl<'t> Parser<'_, '_, 't> {
    fn prefix(&mut self) -> Result<(), Fault> {
        const FORM: &str = "`Prefix(name:=<IRI>)`";
        self.expect(Token::Open, FORM)?;
        let name = match self.next()? {
            Token::Prefixed(name, "") => name,
            token => return Err(self.unexpected(token, FORM)),
        };
        self.expect(Token::Equals, FORM)?;
        let iri = match self.next()? {
            Token::Iri(iri) => iri,
            token => return Err(self.unexpected(token, FORM)),
        };
        self.expect(Token::Close, FORM)?;
        self.prefixes.insert(name, iri);
        self.sink.prefix(name, iri, self.line)
    }

    /// Reads axioms up to the first unmatched `)` or the end, and returns that token.
    fn axioms(&mut self, mut token: Token<'t>) -> Result<Token<'t>, Fault> {
        loop {
            let line = self.line;
            match token {
                Token::Close if !self.builder.close(self.sink)? => return Ok(token),
                Token::Close => {}
                Token::End => {
                    let Some((operator, line)) = self.builder.innermost() else { return Ok(token) };
                    let name = operator.signature().name;
                    return Err(Fault::new(line, format!("the file ends inside this `{name}`")));
                }
                Token::Open if matches!(self.builder.innermost(), Some((Operator::HasKey, _))) => {
                    self.builder.open(Operator::List, line)?;
                }
                Token::Word(word) if word.as_bytes()[0].is_ascii_alphabetic() => {
                    let operator = Operator::parse(word).map_err(|why| Fault::new(line, why))?;
                    self.expect(Token::Open, "`(`")?;
                    self.builder.open(operator, line)?;
                }
                _ => {
                    let leaf = self.leaf(token)?;
                    self.builder.argument(leaf, line, self.sink.terms)?;
                }
            }
            token = self.next()?;
        }
    }

    fn leaf(&mut self, token: Token<'t>) -> Result<Term, Fault> {
        match token {
            Token::Quoted(text) => self.literal(text),
            Token::Prefixed("_", name) => Ok(self.sink.named_blank(name)),
            Token::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(self.sink.terms.literal(word, Tag::None))
            }
            _ => self.iri(token)?.ok_or_else(|| self.unexpected(token, "an IRI or an expression")),
        }
    }

    fn iri(&mut self, token: Token<'t>) -> Result<Option<Term>, Fault> {
        let (prefix, local) = match token {
            Token::Iri(iri) => return Ok(Some(self.sink.iri(iri, self.line))),
            Token::Prefixed(prefix, local) => (prefix, local),
            _ => return Ok(None),
        };
        let Some(namespace) = self.prefixes.get(prefix) else {
            return Err(self.fault(format!("the prefix `{}:` is not declared", excerpt(prefix))));
        };
        self.buffer.clear();
        self.buffer.push_str(namespace);
        self.buffer.push_str(local);
        let term = self.sink.iri(&self.buffer, self.line);
        if local.bytes().any(|byte| matches!(byte, b':' | b'/')) || local.ends_with('.') {
            self.loose_name(prefix, local, term)?;
        }
        Ok(Some(term))
    }

    /// Judges a name that the specification forbids and the OWL API accepts.
    fn loose_name(&mut self, prefix: &str, local: &str, term: Term) -> Result<(), Fault> {
        let shown = excerpt(self.lexer.source());
        if let Some((before, _)) = local.split_once(':')
            && before.ends_with(prefix)
        {
            return Err(
                self.fault(format!("`{shown}` has two colons; put a space between two names"))
            );
        }
        self.dotted.extend(local.ends_with('.').then_some(Located { term, line: self.line }));
        self.sink.warn(Doubt::LooseName, self.line, || {
            format!("`{shown}` is read as one name, as by the OWL API; OWL 2 allows no such prefixed name")
        });
        Ok(())
    }

    /// A final dot is punctuation if the name occurs without it too.
    fn expect_no_full_stops(&self) -> Result<(), Fault> {
        let terms = &*self.sink.terms;
        for &Located { term, line } in &self.dotted {
            let iri = terms.as_iri(term).unwrap_or_default();
            if terms.find_iri(iri.trim_end_matches('.')).is_some() {
                let name = excerpt(iri);
                let message =
                    format!("a prefixed name may not end in `.`, as that of <{name}> does");
                return Err(Fault::new(line, message));
            }
        }
        Ok(())
    }

    fn literal(&mut self, escaped: &str) -> Result<Term, Fault> {
        let line = self.line;
        let tag = match self.lexer.is_before_tag().then(|| self.next()).transpose()? {
            None => Tag::None,
            Some(Token::Language(language)) => Tag::Language(language),
            Some(Token::Carets) => {
                let token = self.next()?;
                let datatype = self.iri(token)?;
                Tag::Datatype(
                    datatype.ok_or_else(|| self.unexpected(token, "a datatype after `^^`"))?,
                )
            }
            Some(token) => return Err(self.unexpected(token, "`^^`")),
        };
        let mut rest = if self.builder.needs_text(self.sink.terms) { escaped } else { "" };
        self.buffer.clear();
        while let Some((before, after)) = rest.split_once('\\') {
            self.buffer.push_str(before);
            if after.starts_with(['\\', '"']) {
                self.buffer.push_str(&after[..1]);
                rest = &after[1..];
                continue;
            }
            self.sink.warn(Doubt::Backslash, line, || {
                let escape: String = after.chars().take(1).collect();
                let escape = excerpt(&escape);
                format!(
                    "`\\{escape}` is read as two characters; OWL 2 escapes only `\\\\` and `\\\"`"
                )
            });
            self.buffer.push('\\');
            rest = after;
        }
        self.buffer.push_str(rest);
        Ok(self.sink.terms.literal(&self.buffer, tag))
    }

    fn next(&mut self) -> Result<Token<'t>, Fault> {
        let token = self.lexer.next();
        self.line = self.lines.at(self.lexer.start);
        token.map_err(|message| self.fault(message))
    }

    fn expect(&mut self, expected: Token, description: &str) -> Result<(), Fault> {
        let token = self.next()?;
        if token == expected { Ok(()) } else { Err(self.unexpected(token, description)) }
    }

    fn unexpected(&self, token: Token, expected: &str) -> Fault {
        let found = match token {
            Token::End => "the end of the file".to_owned(),
            _ => format!("`{}`", excerpt(self.lexer.source())),
        };
        self.fault(format!("expected {expected}, found {found}"))
    }

    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.line, message)
    }
}
