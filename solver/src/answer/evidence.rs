//! What an engine hands over to be made into a certificate.

pub use crate::context::Verdict;
use crate::model::Model;
use crate::normal::AutomatonId;
use crate::proof::StepId;
use crate::{Hierarchy, Realization};

/// The answer to a question about all classes or all individuals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Summary {
    Hierarchy(Hierarchy),
    Realization(Realization),
}

/// What a certificate is made of.
#[derive(Clone, Default)]
pub struct Evidence {
    /// Only a summary may need more than one.
    pub models: Vec<Model>,
    /// The last step of a refutation, or the subsumptions of a summary.
    pub claims: Vec<StepId>,
    pub summary: Option<Summary>,
    /// Whether the search has given up on an eventuality, which the models may leave unfulfilled.
    pub has_open_eventuality: bool,
    /// By atomic program: the automata of the models' relations, if they are not those of the context.
    pub relations: Option<Vec<(usize, AutomatonId)>>,
}

impl From<Verdict> for Evidence {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Model(model) => Evidence { models: vec![model], ..Evidence::default() },
            Verdict::Candidate(model) => {
                Evidence { has_open_eventuality: true, ..Verdict::Model(model).into() }
            }
            Verdict::Refuted(step) => Evidence { claims: vec![step], ..Evidence::default() },
        }
    }
}
