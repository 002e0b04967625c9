//! The reference procedures: Pratt's elimination of types, and a search of small finite models. They
//! share no code with the solver or the checker.

mod closure;
mod elimination;
mod finite;
mod gates;
pub(crate) mod languages;

pub use finite::has_small_model;
pub(crate) use finite::is_model;
pub(crate) use gates::Gates;

use crate::Case;

/// With more propositions and one-step diamonds than this, there are too many types.
const MAX_VARIABLES: usize = 15;
/// The size of the models that are searched.
const SMALL_MODEL: usize = 4;

/// Whether the problem has a model (for `prove`, a countermodel).
///
/// `None` if it is too large, or if the languages of its inclusions are not among the known ones.
/// Types cannot count, so with a count, nominal, loop or overlap it is `None` unless a model is small.
pub fn has_model(case: &Case) -> Option<bool> {
    if !case.is_plain() {
        return has_small_model(case, SMALL_MODEL).then_some(true);
    }
    let free = languages::without_inclusions(case)?;
    let closure = closure::Closure::of(&free);
    (closure.variables <= MAX_VARIABLES).then(|| elimination::has_model(&closure))
}
