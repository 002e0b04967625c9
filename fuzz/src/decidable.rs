//! Which problems lie in a logic that is known to be decidable.

use crate::case::{Case, Role};
use crate::expr::Op;
use crate::reference::languages::is_regular;

impl Case {
    /// Whether no inclusion makes a longer path an edge of this action. OWL counts only such programs.
    pub(crate) fn is_simple(&self, action: usize) -> bool {
        let mut complex = Vec::new();
        // Each round passes the mark on through at least one more inclusion.
        for _ in &self.statements {
            for (role, left) in &self.statements {
                let is_long = |op: &Op| match op {
                    Op::Action(index) => complex.contains(index),
                    _ => matches!(op, Op::Sequence | Op::Star | Op::Automaton(_)),
                };
                match *role {
                    Role::Inclusion(index, _) if left.contains(&is_long) => complex.push(index),
                    _ => {}
                }
            }
        }
        !complex.contains(&action)
    }

    /// Its inclusions are regular, it counts only simple programs, and it does not have all of stars,
    /// counts and nominals.
    pub(crate) fn is_decidable(&self) -> bool {
        let counts_paths = self.contains(|op| op.letters().iter().any(|x| !self.is_simple(x.0)));
        let has_all = self.contains(|op| matches!(op, Op::Star | Op::Automaton(_)))
            && self.contains(|op| matches!(op, Op::AtLeast(..)))
            && self.nominals() > 0;
        !counts_paths && !has_all && is_regular(self)
    }
}
