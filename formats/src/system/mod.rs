//! Transition systems: the one form that circuits and models take between their files and the logic.
//!
//! A [`System`] is a netlist as in AIGER 1.9, with its properties and the user's variables. A *cycle*
//! gives every input and latch a value, and so every gate. A *run* is a sequence of cycles that all
//! meet the constraints, in which each latch starts at its reset value and then takes the value that
//! its next-state signal had in the cycle before.
//!
//! ```
//! use std::sync::Arc;
//! use cpdl_formats::system::{Claim, Property, Question, Signal, System};
//!
//! let mut system = System::new();
//! let toggle = system.latch(Some(Signal::FALSE));
//! system.set_next(toggle, !toggle);
//! system.name(toggle, "toggle");
//! system.add_property(Property::new(Claim::Safety(toggle)));
//! let problem = Question::new(Arc::new(system), 0).problem();
//! assert!(cpdl_formats::print::problem(&problem).to_string().ends_with("[step*]~toggle\n"));
//! ```

mod game;
mod hazard;
mod linear;
mod ltl;
mod names;
mod netlist;
mod order;
mod port;
mod property;
mod question;
mod signal;
mod strategy;
mod temporal;
mod variable;

pub use hazard::Hazard;
pub(crate) use names::tidy;
pub use netlist::{Condition, Hazards, Node, System};
pub use order::Loop;
pub(crate) use port::Port;
pub use property::{Claim, Property};
pub use question::Question;
pub use signal::Signal;
pub use strategy::{Strategy, StrategyError};
pub use temporal::{Requirement, Subformula, Temporal, TemporalNode};
pub use variable::{Role, Type, Variable};
