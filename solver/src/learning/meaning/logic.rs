//! The meanings of literals as the theory of a CDCL solver.

use super::Meanings;
use crate::Reason;
use crate::context::Context;
use crate::learning::cdcl::{Cost, Expansion, Ledger, Theory};
use crate::normal::{Lit, Sym};

/// A literal that crosses an edge: the `body` that the box `owner` asks of the world at the far end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Carried {
    pub body: Lit,
    pub owner: Lit,
    /// The edge, seen from the owner's world.
    pub symbol: Sym,
}

pub struct Logic<'a> {
    pub context: &'a mut Context,
    pub meanings: &'a mut Meanings,
}

impl Logic<'_> {
    /// What a needed literal carries along an edge, if it is a box for that edge.
    #[inline(always)]
    pub fn carried(&mut self, owner: Lit, symbol: Sym) -> Option<Carried> {
        let body = self.meanings.along(self.context, owner, symbol)?;
        Some(Carried { body, owner, symbol })
    }
}

impl Theory for Logic<'_> {
    #[inline]
    fn ledger(&mut self) -> Ledger<'_> {
        let Context { terms, proof, budget, usage, .. } = self.context;
        Ledger { terms, proof, budget, usage }
    }

    #[inline]
    fn term_count(&mut self) -> usize {
        self.meanings.meet(&self.context.terms);
        self.context.terms.len()
    }

    fn expand(&mut self, literal: Lit) -> Result<Expansion, Reason> {
        self.meanings.expand(self.context, literal)
    }

    #[inline]
    fn cost(&self, literal: Lit) -> Cost {
        self.meanings.costs[literal.index()]
    }
}
