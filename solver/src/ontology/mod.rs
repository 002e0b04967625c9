//! Releases and queries of an ontology that is loaded once.
//!
//! Each question is reduced to a classification or a realization with new classes, so every axiom
//! and every name in a result rests on a certificate of a kind that the checker knows.
//!
//! ```
//! use cpdl_solver::ontology::{Reasoner, Show};
//! use cpdl_solver::{Options, report::Extent};
//!
//! let text = "Prefix: : <urn:zoo#>  Class: Cat SubClassOf: eats some Fish";
//! let loaded = cpdl_formats::owl::load_text(text, None, &Default::default())?;
//! let options = Options::default();
//! let zoo = Reasoner::new(loaded, &options)?;
//! assert_eq!(zoo.query("eats some owl:Thing", Show::Subclasses, Extent::All, &options)?, ["urn:zoo#Cat"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coherence;
mod facts;
mod placement;
mod query;
mod reasoner;
mod release;
mod sifting;
mod worlds;

pub use coherence::Incoherent;
#[cfg(feature = "cli")]
pub(crate) use coherence::keep_classes;
pub use placement::Show;
pub use reasoner::{Error, Reasoner};
pub use release::{Addition, Release};
