//! Which rule of Table 1 a formula has, and what that gives.

use std::rc::Rc;

use super::formulas::{Fml, Formulas, Mode, Shape};
use super::kinds::{Class, TableauRule};
use crate::Reason;

impl Formulas<'_> {
    pub fn classify(&self, shape: &Shape) -> (Option<TableauRule>, Class) {
        let (rule, class) = match *shape {
            Shape::Constant(_) | Shape::Atom(..) => return (None, Class::Literal),
            Shape::Step(Mode::Box, ..) => return (None, Class::BoxStep),
            Shape::Step(Mode::Diamond, ..) => return (None, Class::DiamondStep),
            Shape::And(_) => (TableauRule::And, Class::And),
            Shape::Or(_) => (TableauRule::Or, Class::Or),
            Shape::Modal(Mode::Box, ..) => (TableauRule::AutBox, Class::AutBox),
            Shape::Modal(Mode::Diamond, ..) => (TableauRule::AutDiamond, Class::UnaryDiamond),
            Shape::Test(Mode::Box, ..) => (TableauRule::BoxTest, Class::Or),
            Shape::Test(Mode::Diamond, ..) => (TableauRule::DiamondTest, Class::UnaryDiamond),
            Shape::Automaton(mode, piece, q, _) => match (mode, self.outline(piece, q)) {
                (Mode::Box, (true, _)) => (TableauRule::BoxFinal, Class::BoxFinal),
                (Mode::Box, (false, _)) => (TableauRule::Box, Class::Box),
                (Mode::Diamond, (true, 0)) => (TableauRule::DiamondFinal, Class::UnaryDiamond),
                (Mode::Diamond, (true, _)) => (TableauRule::DiamondFinal, Class::BranchingDiamond),
                (Mode::Diamond, (false, 0 | 1)) => (TableauRule::Diamond, Class::UnaryDiamond),
                (Mode::Diamond, (false, _)) => (TableauRule::Diamond, Class::BranchingDiamond),
            },
        };
        (Some(rule), class)
    }

    /// The formulas below the line of the static rule with this principal formula.
    pub fn conclusions(&mut self, principal: Fml) -> Result<Rc<[Fml]>, Reason> {
        if let Some(known) = &self[principal].conclusions {
            return Ok(known.clone());
        }
        let conclusions: Rc<[Fml]> = match self[principal].shape {
            Shape::And(ref parts) | Shape::Or(ref parts) => parts.clone(),
            Shape::Modal(mode, alpha, then) => [self.initial_state(mode, alpha, then)?].into(),
            Shape::Automaton(mode, piece, q, then) => self.unfold(mode, piece, q, then)?.into(),
            Shape::Test(Mode::Box, test, then) => [self.base(!self[test].literal), then].into(),
            Shape::Test(Mode::Diamond, test, then) => [test, then].into(),
            Shape::Constant(_) | Shape::Atom(..) | Shape::Step(..) => [].into(),
        };
        self.remember_conclusions(principal, conclusions.clone());
        Ok(conclusions)
    }

    /// The conclusions of a formula that has been a principal formula.
    pub fn obtained_from(&self, principal: Fml) -> &Rc<[Fml]> {
        self[principal].conclusions.as_ref().expect("its rule was applied")
    }
}
