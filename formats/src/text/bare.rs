//! Reads InToHyLo and the ANU syntax, whose files are formulas to satisfy.

use super::parser::Parser;
use crate::lexer::token::Kind;
use crate::lexer::{Dialect, Lexer};
use crate::{Constraint, Format, Problem, ReadError, ReadErrorKind, Warning};

type Reading = Result<(Problem, Vec<Warning>), ReadError>;

/// `begin F; G end`: each conjunct is a `local` statement.
pub(crate) fn intohylo(text: &str) -> Reading {
    plain_or(Dialect::HyLoRes, Lexer::new(text, Format::InToHyLo, 0), |parser| {
        let has_begun = parser.accept(Kind::BeginWord);
        local(parser)?;
        while parser.accept(Kind::Semicolon)
            && !matches!(parser.token.kind, Kind::EndWord | Kind::End)
        {
            local(parser)?;
        }
        if parser.accept(Kind::EndWord) {
            parser.expect(Kind::End, "nothing after `end`")?;
        } else if has_begun && parser.token.kind == Kind::End {
            let help = "`begin` has no `end`, so the file may be cut off".to_owned();
            return Err(parser.unexpected("`end`").with_help(help));
        } else {
            parser.expect(Kind::End, "an operator, `;` or `end`")?;
        }
        parser.judge_hylo_names();
        parser.define_universal_program()
    })
}

pub(crate) fn pdl(text: &str) -> Reading {
    plain_or(Dialect::Ppdl, Lexer::new(text, Format::Pdl, 0), |parser| {
        local(parser)?;
        parser.expect(Kind::End, "an operator or the end of the input")
    })
}

/// A text that fits only one tool's dialect was written for that tool, and is read as it reads it.
/// If it fits neither, the error is that of the reading which got further.
fn plain_or(
    dialect: Dialect,
    lexer: Lexer,
    file: fn(&mut Parser) -> Result<(), ReadError>,
) -> Reading {
    let read = |dialect| -> Reading {
        let mut parser = Parser::new(lexer.in_dialect(dialect), 1);
        file(&mut parser)?;
        Ok(parser.finish())
    };
    match read(Dialect::Plain) {
        Err(plain) if plain.kind() == ReadErrorKind::Syntax => read(dialect).map_err(|other| {
            let place = |error: &ReadError| (error.line(), error.column());
            let is_named = other.kind() == ReadErrorKind::Unsupported;
            if is_named || place(&other) > place(&plain) { other } else { plain }
        }),
        reading => reading,
    }
}

fn local(parser: &mut Parser) -> Result<(), ReadError> {
    let start = parser.token;
    let formula = parser.formula()?;
    parser.add(start, Constraint::Local(formula).into())
}
