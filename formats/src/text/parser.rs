//! The parser's state: a cursor over the tokens, the problem so far, and the wording of errors.

use rustc_hash::FxHashMap;

use super::run::Runs;
use super::stacks::Stacks;
use crate::input::error::{count_line_ends, printable};
use crate::lexer::Lexer;
use crate::lexer::token::{Kind, Token};
use crate::{Format, Problem, Program, ReadError, ReadErrorKind, Statement, Warning};

const TEMPORAL_HELP: &str = "the temporal operators of LTL need the actions of the run, as in \
    `prove along send + receive: G(p -> F q)`. There are none of CTL: `[a*]p` says that p always \
    holds, and `<a*>p` that it can be reached";

/// A kind of warning. A file gets only the first of each.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    Arrows,
    Constant,
    Digit,
    Glued,
    Modality,
    Nominal,
    Twin,
}

pub(super) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub token: Token,
    pub previous: Token,
    pub problem: Problem,
    pub automata: FxHashMap<String, Program>,
    pub stacks: Stacks,
    pub runs: Runs,
    pub doubts: Vec<(Doubt, Warning)>,
    /// An offset and its line, so that lines are counted once.
    counted: (usize, usize),
}

impl<'a> Parser<'a> {
    /// Starts where the lexer stands, which is on the given line.
    pub fn new(mut lexer: Lexer<'a>, line: usize) -> Self {
        let offset = lexer.offset();
        Parser {
            token: lexer.next_token(),
            previous: Token { kind: Kind::End, start: offset, end: offset },
            lexer,
            problem: Problem::new(),
            automata: FxHashMap::default(),
            stacks: Stacks::default(),
            runs: Runs::default(),
            doubts: Vec::new(),
            counted: (offset, line),
        }
    }

    /// Takes the current token.
    pub fn advance(&mut self) -> Token {
        self.previous = std::mem::replace(&mut self.token, self.lexer.next_token());
        self.previous
    }

    pub fn seek(&mut self, offset: usize) {
        self.lexer = self.lexer.moved_to(offset);
        self.token = Token { kind: Kind::End, start: offset, end: offset };
        self.advance();
    }

    /// The kinds of the tokens after the current one.
    pub fn peek<const N: usize>(&self) -> [Kind; N] {
        let mut lexer = self.lexer.clone();
        std::array::from_fn(|_| lexer.next_token().kind)
    }

    pub fn accept(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, kind: Kind, expected: &str) -> Result<(), ReadError> {
        if self.accept(kind) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    pub fn at_name(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::Quoted)
    }

    pub fn expect_name(&mut self, expected: &str) -> Result<Token, ReadError> {
        if self.at_name() { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    pub fn at_line_start(&self) -> bool {
        self.lexer.text[self.previous.end..self.token.start].contains(['\n', '\r'])
    }

    /// Adds a statement that starts at this token.
    pub fn add(&mut self, start: Token, mut statement: Statement) -> Result<(), ReadError> {
        let (offset, line) = self.counted;
        self.counted = (start.start, line + count_line_ends(&self.lexer.text[offset..start.start]));
        statement.line = Some(self.counted.1);
        self.problem.push(statement).map_err(|error| self.error(start, error.to_string()))
    }

    pub fn error(&self, token: Token, message: impl Into<String>) -> ReadError {
        ReadError::at(self.lexer.text, token.start, message)
    }

    /// The token's text in backquotes, cut short if it is long.
    pub fn show(&self, token: Token) -> String {
        let source = self.lexer.source(token);
        let shown: String = source.chars().take(40).map(printable).collect();
        format!("`{shown}{}`", if source.chars().nth(40).is_some() { "..." } else { "" })
    }

    /// Whether an operator of LTL or CTL, taken for a name, is why the current token does not fit.
    fn looks_temporal(&self) -> bool {
        let is_prefix = |word: &str| {
            word.len() <= 4 && word.chars().all(|letter| "AEFGXYZOH".contains(letter))
                || ["always", "eventually", "never", "next"].contains(&word)
        };
        let [previous, current] = [self.previous, self.token].map(|token| self.lexer.source(token));
        match (self.previous.kind, self.token.kind) {
            _ if self.lexer.format != Format::Cpdl || self.runs.open.is_some() => false,
            (Kind::OpenBox, Kind::CloseBox) | (Kind::OpenDiamond, Kind::CloseDiamond) => true,
            (_, Kind::Name) if ["U", "W", "R", "V", "S", "until"].contains(&current) => true,
            (Kind::Name, Kind::Name | Kind::Quoted | Kind::Open | Kind::OpenBox | Kind::Not) => {
                is_prefix(previous)
            }
            _ => false,
        }
    }

    /// The error for a current token that is not what the grammar allows.
    pub fn unexpected(&self, expected: &str) -> ReadError {
        let first = self.lexer.source(self.token).chars().next().unwrap_or_default();
        let found = match self.token.kind {
            Kind::End => {
                let what = if self.lexer.format == Format::Lwb { "formula" } else { "input" };
                let message = format!("expected {expected}, found the end of the {what}");
                return ReadError::at(self.lexer.text, self.previous.end, message);
            }
            Kind::UnclosedQuote => {
                return self.error(self.token, "this quote is not closed on its line");
            }
            Kind::Binder => {
                let message = "the binder `down` is not read: it makes hybrid logic undecidable";
                return self.error(self.token, message).of_kind(ReadErrorKind::Unsupported);
            }
            Kind::Keyword(_) => format!("the keyword {}", self.show(self.token)),
            Kind::Stray if !first.is_ascii_graphic() => {
                format!("{} (U+{:04X})", self.show(self.token), u32::from(first))
            }
            _ => self.show(self.token),
        };
        let help = match (self.token.kind, first) {
            (Kind::Stray, '-') => "negation is `~`, implication `->` and converse `^-`",
            (Kind::Stray, '^') => "converse is `^-` and conjunction `&`",
            (Kind::Stray, '/' | '%') => "a comment starts with `#`; conjunction is `&`",
            (Kind::Stray, '□' | '◇' | '◊' | '⋄') => {
                "name the program, as in `[a]p` and `<a>p`"
            }
            (Kind::Stray, '\0') => "this does not look like a text file",
            _ if self.looks_temporal() => TEMPORAL_HELP,
            _ => "",
        };
        self.error(self.token, format!("expected {expected}, found {found}"))
            .with_help((!help.is_empty()).then(|| help.to_owned()))
    }
}
