//! Reads Turtle 1.1, and so N-Triples. Any name that fits the grammar is accepted, as in RDF/XML.

mod lexer;

use std::borrow::Cow;

use oxiri::Iri;
use rustc_hash::FxHashMap;

use super::lines::Lines;
use super::sink::Sink;
use crate::owl::error::Fault;
use crate::owl::terms::names::{MAX_BASE_BYTES, excerpt, has_scheme};
use crate::owl::terms::vocabulary::{FIRST, NIL, REST, TYPE, XSD};
use crate::owl::terms::{Tag, Term};
use lexer::{Lexer, Token};

/// A node whose description is open.
#[derive(Clone, Copy)]
enum Frame {
    /// The subject of the statement or of a `[ ]`, and its current predicate.
    Node(Term, Option<Term>),
    /// The latest cell of a `( )`.
    Cell(Term),
}

#[derive(Clone, Copy)]
enum Expect {
    Predicate,
    PredicateOrEnd,
    Object,
    /// An object, or a bracketed subject, has just ended.
    Separator,
}

struct Parser<'p, 's, 't> {
    lexer: Lexer<'t>,
    token: Token<'t>,
    lines: Lines<'t>,
    line: usize,
    base: Iri<String>,
    prefixes: FxHashMap<&'t str, String>,
    frames: Vec<Frame>,
    buffer: String,
    sink: &'p mut Sink<'s>,
}

pub(super) fn parse(text: &str, sink: &mut Sink) -> Result<(), Fault> {
    let (lexer, lines) = (Lexer::new(text), Lines::new(text));
    let base = Iri::parse_unchecked(sink.location.to_owned());
    let (prefixes, frames, buffer) = Default::default();
    let mut parser =
        Parser { lexer, token: Token::End, lines, line: 1, base, prefixes, frames, buffer, sink };
    parser.advance()?;
    loop {
        match parser.token {
            Token::End => return Ok(()),
            Token::At(word @ ("prefix" | "base")) => {
                parser.directive(word == "prefix")?;
                parser.expect(b'.', "`.` after the directive")?;
            }
            Token::Word(word) if word.eq_ignore_ascii_case("prefix") => parser.directive(true)?,
            Token::Word(word) if word.eq_ignore_ascii_case("base") => parser.directive(false)?,
            _ => parser.statement()?,
        }
    }
}

impl<'t> Parser<'_, '_, 't> {
    /// Takes the current token.
    fn advance(&mut self) -> Result<Token<'t>, Fault> {
        let next = self.lexer.next();
        if next != Ok(Token::End) {
            self.line = self.lines.at(self.lexer.start);
        }
        let next = next.map_err(|message| self.malformed(&message))?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn accept(&mut self, mark: u8) -> Result<bool, Fault> {
        let is_there = matches!(self.token, Token::Mark(found) if found == mark);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    fn expect(&mut self, mark: u8, expected: &str) -> Result<(), Fault> {
        if self.accept(mark)? { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    fn directive(&mut self, is_prefix: bool) -> Result<(), Fault> {
        self.advance()?;
        let prefix = match &self.token {
            _ if !is_prefix => None,
            Token::Prefixed(prefix, local) if local.is_empty() => Some(*prefix),
            _ => return Err(self.unexpected("a prefix and its colon")),
        };
        if prefix.is_some() {
            self.advance()?;
        }
        let Token::Iri(reference) = &self.token else { return Err(self.unexpected("an IRI")) };
        let iri = resolve(&self.base, reference).into_owned();
        match prefix {
            Some(prefix) => {
                self.sink.document.prefixes.push((prefix.to_owned(), iri.clone()));
                self.prefixes.insert(prefix, iri);
            }
            None if iri.len() > MAX_BASE_BYTES => {
                return Err(
                    self.malformed(&format!("the base is longer than {MAX_BASE_BYTES} bytes"))
                );
            }
            None => self.base = Iri::parse_unchecked(iri),
        }
        self.advance().map(drop)
    }

    fn statement(&mut self) -> Result<(), Fault> {
        let (subject, inner) = self.node("a subject")?;
        let is_list = matches!(inner, Some(Frame::Cell(_)));
        self.frames.push(Frame::Node(subject, None));
        let mut expect = self.enter(inner).unwrap_or(Expect::Predicate);
        while let Some(&frame) = self.frames.last() {
            let line = self.line;
            self.sink.poll(line)?;
            expect = match (expect, frame) {
                (Expect::Object, _) => {
                    let (object, inner) = self.object()?;
                    match frame {
                        Frame::Node(subject, Some(predicate)) => {
                            self.sink.triple(subject, predicate, object, line);
                        }
                        Frame::Cell(cell) => self.sink.triple(cell, FIRST, object, line),
                        Frame::Node(_, None) => unreachable!("an object follows a predicate"),
                    }
                    self.enter(inner).unwrap_or(Expect::Separator)
                }
                (_, Frame::Cell(cell)) => {
                    self.frames.pop();
                    let rest = if self.accept(b')')? { NIL } else { self.sink.terms.blank() };
                    self.sink.triple(cell, REST, rest, line);
                    self.enter((rest != NIL).then_some(Frame::Cell(rest)))
                        .unwrap_or(Expect::Separator)
                }
                (Expect::Separator, Frame::Node(_, None)) if is_list => Expect::Predicate,
                (Expect::Separator, Frame::Node(_, None)) => Expect::PredicateOrEnd,
                (Expect::Separator, _) if self.accept(b',')? => Expect::Object,
                (Expect::Separator, _) if self.accept(b';')? => {
                    while self.accept(b';')? {}
                    Expect::PredicateOrEnd
                }
                (Expect::Separator | Expect::PredicateOrEnd, _) if self.close()? => {
                    Expect::Separator
                }
                (Expect::Separator, _) => return Err(self.unclosed()),
                (_, Frame::Node(subject, _)) => {
                    let predicate = match self.token {
                        Token::Word("a") => self.advance().map(|_| TYPE)?,
                        _ => self.iri("a predicate")?,
                    };
                    self.frames.pop();
                    self.frames.push(Frame::Node(subject, Some(predicate)));
                    Expect::Object
                }
            };
        }
        Ok(())
    }

    /// Opens a frame, if there is one, and returns what starts it.
    fn enter(&mut self, frame: Option<Frame>) -> Option<Expect> {
        self.frames.push(frame?);
        Some(if let Frame::Cell(_) = frame? { Expect::Object } else { Expect::Predicate })
    }

    /// Ends the innermost node, if its closing mark is next.
    fn close(&mut self) -> Result<bool, Fault> {
        let is_closed = self.accept(if self.frames.len() == 1 { b'.' } else { b']' })?;
        self.frames.pop_if(|_| is_closed);
        Ok(is_closed)
    }

    /// A name or a blank node, and the frame that it opens.
    fn node(&mut self, expected: &str) -> Result<(Term, Option<Frame>), Fault> {
        if self.accept(b'[')? {
            let node = self.sink.terms.blank();
            Ok((node, (!self.accept(b']')?).then_some(Frame::Node(node, None))))
        } else if self.accept(b'(')? {
            let head = if self.accept(b')')? { NIL } else { self.sink.terms.blank() };
            Ok((head, (head != NIL).then_some(Frame::Cell(head))))
        } else if let Token::Blank(name) = self.token {
            self.advance()?;
            Ok((self.sink.named_blank(name), None))
        } else {
            Ok((self.iri(expected)?, None))
        }
    }

    fn object(&mut self) -> Result<(Term, Option<Frame>), Fault> {
        let (text, datatype) = match &mut self.token {
            &mut Token::Number(text, datatype) => (text, datatype),
            &mut Token::Word(text @ ("true" | "false")) => (text, "boolean"),
            Token::String(text) => {
                let text = std::mem::take(text);
                return Ok((self.string(&text)?, None));
            }
            _ => return self.node("an object"),
        };
        self.advance()?;
        self.buffer.clear();
        self.buffer.extend([XSD, datatype]);
        let datatype = self.sink.terms.iri(&self.buffer);
        Ok((self.sink.terms.literal(text, Tag::Datatype(datatype)), None))
    }

    /// The literal whose string is the current token.
    fn string(&mut self, text: &str) -> Result<Term, Fault> {
        self.advance()?;
        let tag = match self.token {
            Token::At(language) => self.advance().map(|_| Tag::Language(language))?,
            Token::Carets => {
                self.advance().and_then(|_| self.iri("a datatype")).map(Tag::Datatype)?
            }
            _ => Tag::None,
        };
        Ok(self.sink.terms.literal(text, tag))
    }

    fn iri(&mut self, expected: &str) -> Result<Term, Fault> {
        let term = match &self.token {
            Token::Iri(reference) => self.sink.iri(&resolve(&self.base, reference), self.line),
            Token::Prefixed(prefix, local) => {
                let Some(namespace) = self.prefixes.get(prefix) else {
                    let prefix = excerpt(prefix);
                    return Err(self.malformed(&format!("the prefix `{prefix}:` is not declared")));
                };
                self.buffer.clear();
                self.buffer.extend([namespace.as_str(), local]);
                self.sink.iri(&self.buffer, self.line)
            }
            _ => return Err(self.unexpected(expected)),
        };
        self.advance()?;
        Ok(term)
    }

    /// The fault of a token that follows an object.
    fn unclosed(&mut self) -> Fault {
        if self.frames.len() > 1 {
            return self.unexpected("`,`, `;` or `]`");
        }
        let fault = self.unexpected("`,`, `;` or `.`");
        let is_graph = matches!(self.token, Token::Iri(_) | Token::Blank(_));
        if is_graph && self.lexer.next() == Ok(Token::Mark(b'.')) {
            let advice = "if this is N-Quads, convert it with `rapper -i nquads -o turtle FILE`";
            return Fault { message: format!("{}; {advice}", fault.message), ..fault };
        }
        fault
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let is_graph = |word: &str| word.eq_ignore_ascii_case("graph");
        let found = match self.token {
            Token::End => "the end of the file".to_owned(),
            _ if self.token == Token::Mark(b'{') || is_graph(self.lexer.source()) => {
                let message = "this looks like TriG or Notation3, which are not read; convert \
                               TriG with `rapper -i trig -o turtle FILE`";
                return Fault::new(self.line, message);
            }
            _ => format!("`{}`", excerpt(self.lexer.source())),
        };
        self.malformed(&format!("expected {expected}, found {found}"))
    }

    fn malformed(&self, message: &str) -> Fault {
        Fault::new(self.line, format!("malformed Turtle: {message}"))
    }
}

fn resolve<'r>(base: &Iri<String>, reference: &'r str) -> Cow<'r, str> {
    match has_scheme(reference) {
        true => reference.into(),
        false => base.resolve_unchecked(reference).into_inner().into(),
    }
}
