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

#[cfg(feature = "cli")]
pub mod command;
mod context;
mod doubt;
mod error;
mod evidence;
pub mod explain;
mod hierarchy;
mod inclusions;
mod learning;
mod limits;
mod model;
mod normal;
mod options;
mod polarity;
mod proof;
mod realization;
pub mod report;
mod session;
pub mod show;
mod solution;
mod solve;
mod subset;
mod symbolic;
mod tableau;
#[doc(hidden)]
pub mod tuning;
mod watchdog;

pub use cpdl_formats::certificate::Answer;
pub use error::{Error, Reason};
pub use hierarchy::Hierarchy;
pub use limits::{Limits, Monitor, Phase, Progress};
pub use model::{Edge, Link, Model, World};
pub use options::{Engine, Options};
pub use realization::Realization;
pub use session::Session;
pub use solution::{Solution, Stats};
pub use solve::{classify, realize, solve};
pub use tableau::{Consistency, NodeStatus, Order, TableauFigure, TableauNode, TableauOptions};
pub use watchdog::Watchdog;
