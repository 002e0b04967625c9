//! What an engine hands over to be made into a certificate.

use crate::Hierarchy;
use crate::model::Model;
use crate::proof::StepId;

/// What an engine found.
pub enum Verdict {
    /// Its root meets the goals. The inclusions hold once its relations are closed.
    Model(Model),
    /// This step's clause has only negated goals.
    Refuted(StepId),
}

/// What a certificate is made of.
#[derive(Default)]
pub struct Evidence {
    pub model: Option<Model>,
    /// The last step of a refutation, or the subsumptions of a hierarchy.
    pub claims: Vec<StepId>,
    pub hierarchy: Option<Hierarchy>,
}

impl From<Verdict> for Evidence {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Model(model) => Evidence { model: Some(model), ..Evidence::default() },
            Verdict::Refuted(step) => Evidence { claims: vec![step], ..Evidence::default() },
        }
    }
}
