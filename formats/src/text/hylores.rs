//! What HyLoRes reads in an InToHyLo file: its nominals and its universal modality.

use super::parser::Parser;
use crate::lexer::token::Kind;
use crate::{Constraint, Frame, Operator, Program, ProgramNode, ReadError};

/// The program that joins every two worlds. No file can spell this name without quotes.
const UNIVERSAL: &str = "any world";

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
