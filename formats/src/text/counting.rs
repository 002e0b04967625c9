//! Parses what `.cpdl` has beyond plain CPDL: counts, nominals, loops and overlaps.

use super::parser::Parser;
use super::stacks::{Comparison, Count};
use crate::lexer::token::Kind;
use crate::{
    Format, Formula, FormulaNode, Operator, Program, ProgramNode, ReadError, Symbol, Syntax,
};

/// "At most `n`" is stored as "not at least `n + 1`", which must fit.
const MAX_NUMBER: u32 = u32::MAX - 1;

impl Count {
    /// The formula that counts the successors that have `body`.
    pub fn of(self, body: Formula, syntax: &mut Syntax) -> Operator {
        let at_least = |number| Operator::AtLeast(number, self.symbol, body);
        let at_most = |syntax: &mut Syntax| FormulaNode::Not(syntax.add(at_least(self.number + 1)));
        match self.comparison {
            Comparison::AtLeast => at_least(self.number),
            Comparison::AtMost => at_most(syntax).into(),
            Comparison::Exactly => {
                let halves = [at_least(self.number), at_most(syntax).into()];
                FormulaNode::And(halves.map(|half| syntax.add(half)).into()).into()
            }
        }
    }
}

impl Parser<'_> {
    /// Reads `{o}`, `loop(a)` or `overlap(a, b)`, if one starts here.
    pub fn leaf_beyond_cpdl(&mut self) -> Result<Option<Operator>, ReadError> {
        if self.lexer.format != Format::Cpdl {
            return Ok(None);
        }
        if self.accept(Kind::OpenBrace) {
            let name = self.expect_name("the name of a nominal")?;
            self.expect(Kind::CloseBrace, "`}`")?;
            let nominal = self.problem.syntax_mut().nominal(&self.lexer.name(name));
            return Ok(Some(Operator::Nominal(nominal)));
        }
        // With no bracket after them, these words are propositions.
        let word = self.lexer.source(self.token);
        if !matches!(word, "loop" | "overlap") || self.peek() != [Kind::Open] {
            return Ok(None);
        }
        self.advance();
        self.advance();
        let first = self.symbol()?;
        let operator = if word == "loop" {
            Operator::Loop(first.action)
        } else {
            self.expect(Kind::Comma, "`,` and a second program")?;
            Operator::Overlap(first, self.symbol()?)
        };
        self.expect(Kind::Close, "`)`")?;
        Ok(Some(operator))
    }

    /// Reads the comparison and the number after a diamond's program, if they are there.
    pub fn count(&mut self, mut program: Program) -> Result<Option<Count>, ReadError> {
        let comparison = match (self.lexer.format, self.token.kind) {
            (Format::Cpdl, Kind::AtLeast) => Comparison::AtLeast,
            (Format::Cpdl, Kind::Included) => Comparison::AtMost,
            (Format::Cpdl, Kind::Exactly) => Comparison::Exactly,
            _ => return Ok(None),
        };
        let (syntax, mut converse) = (self.problem.syntax(), false);
        while let ProgramNode::Converse(inner) = syntax[program] {
            (program, converse) = (inner, !converse);
        }
        let ProgramNode::Action(action) = syntax[program] else {
            let message = "only an atomic program, or its converse, can be counted";
            return Err(self.error(self.token, message));
        };
        self.advance();
        let number = self.lexer.source(self.token).parse().ok().filter(|&n| n <= MAX_NUMBER);
        let number =
            number.ok_or_else(|| self.unexpected(&format!("a number from 0 to {MAX_NUMBER}")))?;
        self.advance();
        Ok(Some(Count { symbol: Symbol { action, converse }, comparison, number }))
    }
}
