//! What a search says to one question.

use super::worlds::WorldId;
use crate::model::Model;
use crate::proof::Fact;

pub enum Reply {
    /// A settled world that has the goals.
    World(WorldId),
    /// A whole model, which a rival of the search has found.
    Model(Model),
    /// A clause of negated goals.
    Refuted(Fact),
}
