//! The problem as shared terms, the form that both engines and the certificate speak of.

mod guarded;
mod terms;
mod translate;

pub use terms::{Automaton, AutomatonId, Branch, Lit, Literals, State, Sym, Term, Terms};
pub use translate::Translation;
