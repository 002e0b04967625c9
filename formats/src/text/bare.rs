//! Reads InToHyLo and the ANU syntax, whose files are formulas to satisfy.

use super::lexer::Kind;
use super::parser::Parser;
use crate::{Constraint, Format, Problem, ReadError};

/// `begin F; G end`: each conjunct is a `local` statement.
pub(crate) fn intohylo(text: &str) -> Result<Problem, ReadError> {
    let mut parser = Parser::new(text, Format::InToHyLo, 0, 1);
    parser.accept(Kind::BeginWord);
    local(&mut parser)?;
    while parser.accept(Kind::Semicolon) && !matches!(parser.token.kind, Kind::EndWord | Kind::End)
    {
        local(&mut parser)?;
    }
    let ended = parser.accept(Kind::EndWord);
    parser.expect(
        Kind::End,
        if ended { "nothing after `end`" } else { "an operator, `;` or `end`" },
    )?;
    Ok(parser.problem)
}

pub(crate) fn pdl(text: &str) -> Result<Problem, ReadError> {
    let mut parser = Parser::new(text, Format::Pdl, 0, 1);
    local(&mut parser)?;
    parser.expect(Kind::End, "an operator or the end of the input")?;
    Ok(parser.problem)
}

fn local(parser: &mut Parser) -> Result<(), ReadError> {
    let start = parser.token;
    let formula = parser.formula()?;
    parser.add(start, Constraint::Local(formula).into())
}
