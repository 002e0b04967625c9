//! Says why an answer is what it is: the statements to blame and an argument, or else a model.
//!
//! ```
//! use cpdl_solver::{Options, explain::Explanation, solve};
//!
//! let problem = cpdl_formats::parse("global no: ~p  local aside: q  local yes: <a>p")?;
//! let options = Options::default();
//! let solution = solve(&problem, &options)?;
//! let why = Explanation::new(&problem, &solution, &options, &Default::default())?;
//! let labels: Vec<_> = why.statements.iter().map(|s| s.label.as_deref().unwrap()).collect();
//! assert_eq!(labels, ["no", "yes"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod abbreviate;
mod abridge;
mod argument;
mod blame;
mod core;
mod explanation;
mod incoherence;
mod invariant;
mod justify;
mod liveness;
mod manchester;
mod needed;
mod pairs;
mod paths;
mod phrase;
mod render;
mod roots;
mod shapes;
mod system;

pub use explanation::{Abbreviation, Blamed, Explanation, Inference, Step};
pub use incoherence::{Culprit, Incoherence, Root};
pub use invariant::Invariant;
pub use liveness::{Grounds, Liveness, Stage};
