//! What `explain --unsatisfiable` finds, as data, as text and as Markdown.

use std::fmt::Write;

use serde::Serialize;

use super::abridge::abridged;
use super::explanation::Blamed;
use crate::show::code_span;

/// The axioms that the text and the Markdown rank.
const MAX_RANKED: usize = 10;

/// The unsatisfiable classes of an ontology, and why they are.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Incoherence {
    /// Whether there is a model at all. If not, the one root is `owl:Thing`.
    pub consistent: bool,
    /// Whether the checker has verified the hierarchy.
    pub checked: bool,
    /// Every unsatisfiable class, in order.
    pub unsatisfiable: Vec<String>,
    /// Those that were not found to be unsatisfiable because of another, the weightiest first.
    pub roots: Vec<Root>,
    /// The axioms of the roots' justifications, those that clear the most classes first.
    pub axioms: Vec<Culprit>,
}

/// A class that is unsatisfiable for reasons of its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Root {
    /// Its IRI.
    pub class: String,
    /// What it is shown as.
    pub label: String,
    /// The classes that are unsatisfiable because it is, in order. A class may have several roots.
    pub derived: Vec<String>,
    /// Sets of axioms, each of which makes it unsatisfiable.
    pub justifications: Vec<Vec<Blamed>>,
    /// Whether each axiom of each set was shown to be needed. A limit can prevent that.
    pub minimal: bool,
}

/// An axiom to blame.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Culprit {
    /// The axiom.
    #[serde(flatten)]
    pub axiom: Blamed,
    /// How many roots have it in a justification.
    pub roots: usize,
    /// How many classes those roots and their derived classes are.
    pub classes: usize,
    /// For the first few: how many classes become satisfiable if it alone is removed.
    pub clears: Option<usize>,
}

fn classes(count: usize) -> String {
    format!("{count} {}", if count == 1 { "class" } else { "classes" })
}

impl Incoherence {
    /// For a terminal.
    pub fn text(&self) -> String {
        let mut text = format!("{}\n", self.summary());
        if !self.axioms.is_empty() {
            text += "\nThe axioms to blame, by the classes that removing each one clears:\n\n  clears  roots\n";
        }
        for Culprit { axiom, roots, clears, .. } in self.axioms.iter().take(MAX_RANKED) {
            _ = writeln!(
                text,
                "  {:>6}  {roots:>5}  {}  {}",
                count(*clears),
                axiom.place(),
                axiom.text
            );
        }
        for root in &self.roots {
            _ = writeln!(
                text,
                "\n{} <{}>{}",
                abridged(&root.label),
                abridged(&root.class),
                root.remark()
            );
            for (number, set) in root.justifications.iter().enumerate() {
                text += if number > 0 { " or\n" } else { "" };
                set.iter()
                    .for_each(|axiom| _ = writeln!(text, "  {}  {}", axiom.place(), axiom.text));
            }
        }
        text
    }

    /// As Markdown, for a pull request.
    pub fn markdown(&self) -> String {
        let mut text = format!("## Unsatisfiable classes\n\n{}\n", self.summary());
        if !self.axioms.is_empty() {
            text += "\n| Removing it clears | Roots | Where | Axiom |\n|--:|--:|---|---|\n";
        }
        for Culprit { axiom, roots, clears, .. } in self.axioms.iter().take(MAX_RANKED) {
            let cell = code_span(&axiom.text).replace('|', "\\|");
            _ = writeln!(text, "| {} | {roots} | {} | {cell} |", count(*clears), axiom.place());
        }
        for root in &self.roots {
            let [label, class] = [&root.label, &root.class].map(|name| code_span(&abridged(name)));
            _ = writeln!(text, "\n### {label}\n\n{class}{}\n", root.remark());
            for (number, set) in root.justifications.iter().enumerate() {
                text += if number > 0 { "\nor\n\n" } else { "" };
                set.iter().for_each(|axiom| {
                    _ = writeln!(text, "- {}: {}", axiom.place(), code_span(&axiom.text))
                });
            }
        }
        text
    }

    fn summary(&self) -> String {
        match (self.consistent, self.unsatisfiable.len(), self.roots.len()) {
            (false, ..) => "The ontology is inconsistent.".to_owned(),
            (_, 0, _) => "Every class is satisfiable.".to_owned(),
            (_, 1, _) => "1 class is unsatisfiable.".to_owned(),
            (_, all, 1) => format!("{all} classes are unsatisfiable, and 1 of them is the root."),
            (_, all, roots) => {
                format!("{all} classes are unsatisfiable, and {roots} of them are roots.")
            }
        }
    }
}

impl Root {
    fn remark(&self) -> String {
        let derived = (!self.derived.is_empty())
            .then(|| format!(", with {} derived from it", classes(self.derived.len())));
        let doubt = match (self.justifications.is_empty(), self.minimal) {
            (true, _) => "; a limit came before a justification was found",
            (false, false) => "; a limit left it open whether each axiom is needed",
            (false, true) => "",
        };
        derived.unwrap_or_default() + doubt
    }
}

fn count(clears: Option<usize>) -> String {
    clears.map_or("?".to_owned(), |count| count.to_string())
}
