//! How an engine ends.

use crate::model::Model;
use crate::proof::StepId;

/// What an engine found.
pub enum Verdict {
    /// Its root meets the goals. The inclusions hold once its relations are closed.
    Model(Model),
    /// The same, except that some eventuality was not seen to be fulfilled. The checker decides.
    Candidate(Model),
    /// This step's clause has only negated goals.
    Refuted(StepId),
}
