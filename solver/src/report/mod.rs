//! What a run found, in the forms that `cpdl` prints. Each report serializes as `--json` does.
//!
//! ```
//! use cpdl_solver::report::Report;
//!
//! let entry = &cpdl_formats::read_bytes("p.cpdl", b"p & ~p", &Default::default())?[0];
//! let solution = cpdl_solver::solve(&entry.problem, &Default::default())?;
//! let json = serde_json::to_value(Report::new(entry, &solution))?;
//! assert_eq!((&json["name"], &json["answer"]), (&"p.cpdl".into(), &"unsat".into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod classes;
mod individuals;
mod outcome;
mod pairs;
mod syntaxes;

pub use classes::Classes;
pub use individuals::Individuals;
pub use outcome::{Report, Scope, Unanswered};
#[cfg(feature = "cli")]
pub(crate) use pairs::field;
pub use pairs::{Extent, Pairs};
