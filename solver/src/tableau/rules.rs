//! The rules of Table 1, with (forming-state) and (conv), and their priorities.

use std::rc::Rc;

use super::formulas::{Fml, Formulas, Mode, Shape};
use crate::Reason;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    And,
    Or,
    AutBox,
    AutDiamond,
    Box,
    BoxFinal,
    Diamond,
    DiamondFinal,
    BoxTest,
    DiamondTest,
    Trans,
    FormingState,
    Conv,
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Rule::And => "∧",
            Rule::Or => "∨",
            Rule::AutBox => "aut□",
            Rule::AutDiamond => "aut◇",
            Rule::Box => "[A]",
            Rule::BoxFinal => "[A]f",
            Rule::Diamond => "<A>",
            Rule::DiamondFinal => "<A>f",
            Rule::BoxTest => "□?",
            Rule::DiamondTest => "◇?",
            Rule::Trans => "trans",
            Rule::FormingState => "forming-state",
            Rule::Conv => "conv",
        }
    }

    /// Whether each formula that it gives makes a successor of its own.
    pub fn branches(self) -> bool {
        matches!(self, Rule::Or | Rule::Diamond | Rule::DiamondFinal | Rule::BoxTest)
    }

    /// Whether its principal formula goes into RFmls. An eventuality must be free to come back.
    pub fn reduces_once(self) -> bool {
        !matches!(self, Rule::Diamond | Rule::DiamondFinal | Rule::DiamondTest)
    }
}

/// Formulas by the priority of their rule, strongest first.
#[derive(Clone, Copy)]
pub enum Class {
    // Priority 5: the unary static rules.
    And,
    BoxFinal,
    AutBox,
    Box,
    UnaryDiamond,
    // Priority 4: the other static rules.
    BranchingDiamond,
    Or,
    // No static rule: a label of these alone gets (forming-state), and then (trans).
    DiamondStep,
    BoxStep,
    Literal,
}

impl Class {
    pub const COUNT: usize = Class::Literal as usize + 1;
}

impl Formulas<'_> {
    pub fn classify(&self, shape: &Shape) -> (Option<Rule>, Class) {
        let (rule, class) = match *shape {
            Shape::Constant(_) | Shape::Atom(..) => return (None, Class::Literal),
            Shape::Step(Mode::Box, ..) => return (None, Class::BoxStep),
            Shape::Step(Mode::Diamond, ..) => return (None, Class::DiamondStep),
            Shape::And(_) => (Rule::And, Class::And),
            Shape::Or(_) => (Rule::Or, Class::Or),
            Shape::Modal(Mode::Box, ..) => (Rule::AutBox, Class::AutBox),
            Shape::Modal(Mode::Diamond, ..) => (Rule::AutDiamond, Class::UnaryDiamond),
            Shape::Test(Mode::Box, ..) => (Rule::BoxTest, Class::Or),
            Shape::Test(Mode::Diamond, ..) => (Rule::DiamondTest, Class::UnaryDiamond),
            Shape::Automaton(mode, piece, q, _) => match (mode, self.outline(piece, q)) {
                (Mode::Box, (true, _)) => (Rule::BoxFinal, Class::BoxFinal),
                (Mode::Box, (false, _)) => (Rule::Box, Class::Box),
                (Mode::Diamond, (true, 0)) => (Rule::DiamondFinal, Class::UnaryDiamond),
                (Mode::Diamond, (true, _)) => (Rule::DiamondFinal, Class::BranchingDiamond),
                (Mode::Diamond, (false, 0 | 1)) => (Rule::Diamond, Class::UnaryDiamond),
                (Mode::Diamond, (false, _)) => (Rule::Diamond, Class::BranchingDiamond),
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
