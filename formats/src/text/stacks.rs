//! What the expression parser has begun and not finished.

use rustc_hash::FxHashSet;

use crate::lexer::temporal::Prefix;
use crate::{Formula, Program, Symbol};

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Connective {
    Iff,
    Implies,
    Or,
    And,
}

/// A temporal operator with two operands. It binds tighter than any connective.
#[derive(Clone, Copy)]
pub(super) enum Infix {
    Until,
    Release,
    WeakUntil,
    Since,
    Trigger,
}

/// An operator or a bracket that waits for its right side. Brackets know their offsets.
#[derive(Clone, Copy)]
pub(super) enum Pending {
    Not,
    Box(Program),
    Diamond(Program),
    Count(Count),
    Prefix(Prefix),
    Infix(Infix),
    /// HyLoRes's `n1:` or `@n1`, with the nominal.
    At(Formula),
    Connective(Connective),
    Group(usize),
    TestGroup(usize),
    ProgramGroup(usize),
    OpenBox(usize),
    OpenDiamond(usize),
    Sequence(Program),
    Choice(Program),
    PrefixStar,
    PrefixTest,
    /// PPDL's `?`, which takes the longest formula.
    WideTest,
}

/// The end of `Stacks::formulas` from `start` on: one formula, or the members of an open chain.
/// Neighbouring chains of one connective join without moving, which keeps flattening linear.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub start: usize,
    pub chain: Option<Connective>,
}

#[derive(Default)]
pub(super) struct Stacks {
    pub pending: Vec<Pending>,
    pub operands: Vec<Operand>,
    pub formulas: Vec<Formula>,
    /// The offsets, below `scouted`, of the `(` whose `)` is followed by `?`.
    pub tests: FxHashSet<usize>,
    pub scouted: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Comparison {
    AtLeast,
    AtMost,
    Exactly,
}

/// What stands between the brackets of `<a >= 2>p`.
#[derive(Clone, Copy)]
pub(super) struct Count {
    pub symbol: Symbol,
    pub comparison: Comparison,
    pub number: u32,
}
