//! The solver's variables and their negations.

/// A variable or its negation. A variable is often named by its positive literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(pub(super) u32);

impl Literal {
    pub const TRUE: Literal = Literal(0);
    pub const FALSE: Literal = Literal(1);
    /// Assumed by a query with a temporary clause, so that all that rests on the clause has its negation.
    pub(super) const ACTIVATION: Literal = Literal(2);
    /// The variables that every solver starts with.
    pub const RESERVED: usize = 2;

    pub fn of_variable(variable: usize) -> Literal {
        Literal(2 * variable as u32)
    }

    /// A position in a table of literals.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// A position in a table of variables.
    #[inline]
    pub fn variable(self) -> usize {
        self.index() / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn positive(self) -> Literal {
        Literal(self.0 & !1)
    }

    pub fn negated_if(self, condition: bool) -> Literal {
        Literal(self.0 ^ u32::from(condition))
    }
}

impl std::ops::Not for Literal {
    type Output = Literal;

    #[inline]
    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}
