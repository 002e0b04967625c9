//! A certifying solver for CPDLreg: propositional dynamic logic with converse, regular inclusion
//! axioms and global assumptions.
//!
//! ```
//! use cpdl_solver::{Answer, Options, solve};
//!
//! let problem = cpdl_formats::parse("frame k: transitive  prove [k]p -> [k][k]p")?;
//! let solution = solve(&problem, &Options::default())?;
//! assert_eq!(solution.answer(), Answer::Valid);
//! assert!(solution.checked());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod answer;
#[cfg(feature = "cli")]
pub mod command;
mod context;
mod decide;
mod effects;
pub mod explain;
mod finite;
mod inclusions;
mod learning;
mod model;
mod normal;
pub mod ontology;
mod part;
mod proof;
pub mod report;
mod run;
pub mod show;
mod symbolic;
mod tableau;
pub mod vacuity;
pub mod verilog;

pub use answer::hierarchy::Hierarchy;
pub use answer::realization::Realization;
pub use answer::solution::{Solution, Stats};
pub use cpdl_formats::certificate::Answer;
pub use decide::{Decided, Session, check_defined, classify, realize, solve, solve_design};
pub use model::{Edge, Link, Model, World};
pub use run::error::{Error, IllDefined, Reason};
pub use run::limits::{Limits, Monitor, Phase, Progress};
pub use run::options::{Consistency, Engine, Options, Order, TableauOptions};
#[doc(hidden)]
pub use run::tuning;
pub use run::watchdog::Watchdog;
pub use symbolic::netlist::Invariant;
#[doc(hidden)]
pub use symbolic::techniques;
pub use tableau::{NodeStatus, TableauFigure, TableauNode};
