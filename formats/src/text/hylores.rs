//! What HyLoRes reads in an InToHyLo file: its words, its nominals and its universal modality.

use super::lexer::Kind;
use super::parser::Parser;
use crate::{Constraint, Frame, Operator, Program, ProgramNode, ReadError};

/// The program that joins every two worlds. No file can spell this name without quotes.
const UNIVERSAL: &str = "any world";

/// HyLoRes's token at the start of a word, and its length. Its words need no space between them.
pub(super) fn piece(word: &str) -> Option<(Kind, usize)> {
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
pub(super) fn pieces(mut word: &str) -> Option<Vec<(Kind, &str)>> {
    let mut pieces = Vec::new();
    while !word.is_empty() {
        let (kind, length) = piece(word)?;
        pieces.push((kind, &word[..length]));
        word = &word[length..];
    }
    Some(pieces)
}

/// Whether the name is a `p`, an `r` or an `x` with a number, whose letter case HyLoRes ignores.
pub(super) fn is_numbered(name: &str) -> bool {
    piece(name) == Some((Kind::Name, name.len()))
}

impl Parser<'_> {
    /// Takes the current token as a nominal.
    pub fn nominal(&mut self) -> Result<Operator, ReadError> {
        if self.token.kind != Kind::Nominal {
            return Err(self.unexpected("a nominal, such as `n1`"));
        }
        let token = self.advance();
        let name = self.lexer.source(token).to_ascii_lowercase();
        Ok(Operator::Nominal(self.problem.syntax_mut().nominal(&name)))
    }

    pub fn universal_program(&mut self) -> Program {
        self.named_program(UNIVERSAL)
    }

    /// If that program is used, makes it an equivalence that holds every other program and reaches
    /// every nominal. The worlds that it reaches from the root are then a model by themselves.
    pub fn define_universal_program(&mut self) -> Result<(), ReadError> {
        let syntax = self.problem.syntax_mut();
        let Some(all) = syntax.actions().find(|&action| &syntax[action] == UNIVERSAL) else {
            return Ok(());
        };
        let frames = [Frame::Reflexive, Frame::Symmetric, Frame::Transitive];
        let mut statements = vec![Frame::statement(syntax, all, &frames)];
        for action in syntax.actions().filter(|&action| action != all).collect::<Vec<_>>() {
            let path = syntax.program(ProgramNode::Action(action));
            statements.push(Constraint::Inclusion(path, all.into()).into());
        }
        let anywhere = syntax.program(ProgramNode::Action(all));
        for nominal in syntax.nominals().collect::<Vec<_>>() {
            let named = syntax.add(Operator::Nominal(nominal));
            let exists = syntax.formula(crate::FormulaNode::Diamond(anywhere, named));
            statements.push(Constraint::Local(exists).into());
        }
        let pushed = statements.into_iter().try_for_each(|statement| self.problem.push(statement));
        pushed.map_err(|error| self.error(self.previous, error.to_string()))
    }
}
