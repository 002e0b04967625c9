//! The names of the rules of Table 1, with (forming-state) and (conv), and their priorities.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableauRule {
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

impl TableauRule {
    pub fn name(self) -> &'static str {
        match self {
            TableauRule::And => "∧",
            TableauRule::Or => "∨",
            TableauRule::AutBox => "aut□",
            TableauRule::AutDiamond => "aut◇",
            TableauRule::Box => "[A]",
            TableauRule::BoxFinal => "[A]f",
            TableauRule::Diamond => "<A>",
            TableauRule::DiamondFinal => "<A>f",
            TableauRule::BoxTest => "□?",
            TableauRule::DiamondTest => "◇?",
            TableauRule::Trans => "trans",
            TableauRule::FormingState => "forming-state",
            TableauRule::Conv => "conv",
        }
    }

    /// Whether each formula that it gives makes a successor of its own.
    pub fn branches(self) -> bool {
        matches!(
            self,
            TableauRule::Or
                | TableauRule::Diamond
                | TableauRule::DiamondFinal
                | TableauRule::BoxTest
        )
    }

    /// Whether its principal formula goes into RFmls. An eventuality must be free to come back.
    pub fn reduces_once(self) -> bool {
        !matches!(self, TableauRule::Diamond | TableauRule::DiamondFinal | TableauRule::DiamondTest)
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
