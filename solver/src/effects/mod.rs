//! What the formulas say of a step: its preconditions and its effects, as a planner would call them.
//!
//! A literal is *modal* if it speaks of other worlds. A clause with one modal literal is a *rule* for
//! when that literal is *needed*. A clause with several is a choice, so each of them is *valued*: it
//! is a free variable. A box *carries* the conjuncts of its body into the next world, where they are
//! *latched*.

mod closure;
mod conjuncts;
mod rules;

pub use conjuncts::Conjuncts;
pub use rules::{Carry, NeedRule, Rules};
