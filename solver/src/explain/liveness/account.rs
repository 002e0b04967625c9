//! What an explanation of liveness holds, and its text.

use std::fmt::Write;

use serde::Serialize;

use crate::explain::abridge::list;
use crate::show::code_span;

/// The most formulas of one stage that the text has.
const MAX_SHOWN: usize = 16;

/// Why there is no run against a claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Liveness {
    /// What such a run would have to meet, as far as it matters: fairness, and the claim's negation.
    pub demands: Vec<String>,
    /// What would then hold for ever, from some step on.
    pub stages: Vec<Stage>,
    /// What no run meets all of.
    pub impossible: Grounds,
}

/// Formulas that hold in the end on every run that meets the grounds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stage {
    /// The formulas, and the variables that do not change.
    pub holds: Vec<String>,
    /// What they follow from.
    #[serde(flatten)]
    pub grounds: Grounds,
}

/// What is supposed of a run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Grounds {
    /// Whether it is a run of the model, and not just any sequence of values.
    pub model: bool,
    /// Positions in [`Liveness::demands`].
    pub demands: Vec<usize>,
    /// Positions in [`Liveness::stages`].
    pub stages: Vec<usize>,
}

/// A, B and so on.
fn letter(position: usize) -> String {
    let letter = char::from(b'A' + (position % 26) as u8);
    if position < 26 { letter.into() } else { format!("{letter}{}", position / 26) }
}

impl Grounds {
    fn stages(&self) -> Vec<String> {
        self.stages.iter().map(|stage| format!("({})", stage + 1)).collect()
    }

    fn demands(&self) -> Vec<String> {
        self.demands.iter().map(|&demand| letter(demand)).collect()
    }
}

impl Liveness {
    pub(crate) fn text(&self) -> String {
        self.tell(str::to_owned, "  ", "\n        ")
    }

    pub(crate) fn markdown(&self) -> String {
        self.tell(code_span, "- ", ", ")
    }

    fn tell(&self, code: fn(&str) -> String, bullet: &str, pause: &str) -> String {
        let mut text = String::new();
        if !self.demands.is_empty() {
            text += "\nA run against the claim would meet:\n\n";
        }
        for (position, demand) in self.demands.iter().enumerate() {
            _ = writeln!(text, "{bullet}{}: {}", letter(position), code(demand));
        }
        if !self.stages.is_empty() {
            text += "\nFrom some step on, these would hold for ever:\n\n";
        }
        for (Stage { holds, grounds }, number) in self.stages.iter().zip(1..) {
            let mut shown = Vec::from_iter(holds.iter().take(MAX_SHOWN).map(|own| code(own)));
            shown.extend(
                (holds.len() > MAX_SHOWN).then(|| format!("and {} more", holds.len() - MAX_SHOWN)),
            );
            let model = Vec::from_iter(grounds.model.then(|| "the model".to_owned()));
            let grounds = list(&[grounds.demands(), grounds.stages(), model].concat());
            _ = writeln!(text, "{bullet}({number}) {}{pause}by {grounds}", shown.join(", "));
        }
        let runs = if self.impossible.model { "No run of the model" } else { "No run at all" };
        let (stages, demands) = (list(&self.impossible.stages()), list(&self.impossible.demands()));
        _ = match (&*stages, &*demands) {
            ("", "") => writeln!(text, "\n{runs} goes on for ever."),
            ("", _) => writeln!(text, "\n{runs} meets {demands}."),
            (_, "") => writeln!(text, "\n{runs} keeps to {stages} for ever."),
            _ => writeln!(text, "\n{runs} that keeps to {stages} meets {demands}."),
        };
        text
    }
}
