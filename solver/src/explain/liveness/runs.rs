//! What the explanation needs to know about the runs of a system or a protocol.

use std::ops::Range;

use cpdl_formats::{Problem, Stop};

use crate::Model;

/// One of the things that a run against the claim must do.
pub struct Demand {
    pub text: String,
    /// Fairness says nothing of the end by itself.
    pub is_fairness: bool,
}

/// A variable or an action, with its *events*: what may happen to it in a step, such as that it has some
/// value. It is stable as far as these do not recur.
pub struct Topic {
    pub events: Range<usize>,
    /// The event that it changes.
    pub change: Option<usize>,
    pub is_in_claim: bool,
}

/// Is there such a run?
#[derive(Clone)]
pub struct Query {
    /// Without the model, the variables take any values.
    pub has_model: bool,
    pub demands: Vec<usize>,
    /// The events that do not recur on it.
    pub absent: Vec<usize>,
    /// Events of which at least one recurs.
    pub any_of: Option<Vec<usize>>,
}

pub trait Runs {
    fn demands(&self) -> &[Demand];

    /// Their events are numbered from 0, in order.
    fn topics(&self) -> &[Topic];

    /// A problem that has a model just if there is such a run. `None` if it was stopped.
    fn problem(&self, query: &Query, stop: &Stop) -> Option<Problem>;

    /// For each event, whether it may recur on the run in a model of that problem.
    fn recurring(&self, problem: &Problem, model: &Model) -> Option<Vec<bool>>;

    /// What it means that these of a topic's events do not happen.
    fn phrase(&self, topic: usize, absent: &[bool]) -> Vec<String>;
}
