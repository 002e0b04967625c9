//! The reference procedure: Pratt's elimination of types. It shares no code with the solver.

mod closure;
mod elimination;
pub(crate) mod languages;

use crate::Case;

/// With more propositions and one-step diamonds than this, there are too many types.
const MAX_VARIABLES: usize = 15;

/// Whether the problem has a model (for `prove`, a countermodel).
///
/// `None` if it is too large, or if the languages of its inclusions are not among the known ones.
pub fn has_model(case: &Case) -> Option<bool> {
    let free = languages::without_inclusions(case)?;
    let closure = closure::Closure::of(&free);
    (closure.variables <= MAX_VARIABLES).then(|| elimination::has_model(&closure))
}
