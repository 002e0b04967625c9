//! Models for people to read: shrunk, checked again, and shown as a table or a picture.
//!
//! ```
//! use cpdl_solver::{Options, show::Diagram, solve};
//!
//! let problem = cpdl_formats::parse("local ~p & <a>p & [a][a]false")?;
//! let solution = solve(&problem, &Options::default())?;
//! let diagram = Diagram::new(&problem, solution.model().unwrap(), &Default::default());
//! assert_eq!(diagram.worlds[1].atoms, ["p"]);
//! assert!(diagram.svg().starts_with("<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod dot;
mod layout;
mod names;
mod scene;
mod shrink;
mod svg;
mod table;
mod tableau;

use cpdl_formats::{Action, Problem, print};
use serde::Serialize;

use crate::{Limits, Model};
pub use names::Names;
pub(crate) use table::code_span;

/// A model with names in place of ids. World 0 is the root.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagram {
    /// The worlds, nearest to the root first.
    pub worlds: Vec<World>,
    /// Whether the derived edges are listed. They are not where they would be too many.
    pub closed: bool,
}

/// A world of a [`Diagram`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct World {
    /// The propositions that are true at it.
    pub atoms: Vec<String>,
    /// The edges that leave it.
    pub edges: Vec<Edge>,
}

/// An edge of a [`Diagram`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Edge {
    /// The atomic program.
    pub program: String,
    /// The position of its target.
    pub to: usize,
    /// Whether the inclusions derive it from the base edges.
    pub derived: bool,
}

impl Diagram {
    /// Shrinks a model of the problem, for a bounded effort and within the limits.
    ///
    /// Every change is one that the checker has accepted, so the result is as sure as the model given.
    pub fn new(problem: &Problem, model: &Model, limits: &Limits) -> Self {
        let (model, derived) = shrink::shrink(problem, model, limits);
        let syntax = problem.syntax();
        let edge = |action: Action, to: crate::World, derived| Edge {
            program: syntax[action].to_owned(),
            to: to.index(),
            derived,
        };
        let world = |world| World {
            atoms: model.atoms(world).iter().map(|&atom| syntax[atom].to_owned()).collect(),
            edges: model.edges(world).iter().map(|&(action, to)| edge(action, to, false)).collect(),
        };
        let mut worlds: Vec<_> = model.worlds().map(world).collect();
        for &(from, action, to) in derived.iter().flatten() {
            worlds[from.index()].edges.push(edge(action, to, true));
        }
        Diagram { worlds, closed: derived.is_some() }
    }

    /// The same model under other names, such as an ontology's labels.
    pub fn renamed(mut self, names: &Names) -> Self {
        for World { atoms, edges } in &mut self.worlds {
            for name in atoms.iter_mut().chain(edges.iter_mut().map(|edge| &mut edge.program)) {
                *name = names.of(name).to_owned();
            }
        }
        self
    }
}

/// A name as it is written in a problem, made printable.
fn shown_name(name: &str) -> String {
    printable(&print::name(name).to_string())
}

/// Text without the characters that a terminal or XML cannot take.
fn printable(text: &str) -> String {
    let unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(unfit, "\u{fffd}")
}

/// As in `1 world` and `2 worlds`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
