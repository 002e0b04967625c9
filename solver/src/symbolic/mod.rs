//! Searches over sets of states, as a hardware model checker does. See `docs/symbolic.md`.
//!
//! A front end, `netlist` or `formulas`, makes a circuit. A [`machine`] runs `passes` and `search` on
//! it, and `certify` turns what they find into lemmas.

mod advice;
pub mod bdd;
mod certify;
mod circuit;
mod confinement;
pub mod ctl;
pub mod formulas;
pub mod hazards;
mod machine;
pub mod netlist;
mod passes;
mod random;
pub mod sat;
mod search;

pub use advice::Advice;
pub use circuit::Trace;
pub use machine::{Decision, Task};
pub use search::Shape;

/// The names of the passes and the searches, each once.
pub fn techniques() -> Vec<&'static str> {
    let mut names: Vec<_> = passes::PASSES
        .iter()
        .map(|pass| pass.name)
        .chain([confinement::NAME])
        .chain(search::names())
        .collect();
    names.sort_unstable();
    names.dedup();
    names
}
