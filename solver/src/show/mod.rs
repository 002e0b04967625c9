//! Models for people to read: shrunk, checked again, and shown as a table, a trace or a picture.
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

mod circuit;
mod dot;
mod layout;
mod names;
mod scene;
mod shrink;
mod svg;
mod table;
mod tableau;
mod trace;

use cpdl_formats::{Action, Entry, Problem, print};
use serde::Serialize;

use crate::{Limits, Model};
pub use circuit::write_witness;
pub(crate) use names::Invention;
pub use names::Names;
pub(crate) use table::code_span;
pub(crate) use trace::is_about_paths;
pub use trace::{Change, Trace};

/// A model with names in place of ids. World 0 is the root.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagram {
    /// The worlds, nearest to the root first.
    pub worlds: Vec<World>,
    /// Whether the derived edges are listed. They are not where they would be too many.
    pub closed: bool,
    /// The same as a trace, if the model is one path and the problem has a star.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Trace>,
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
        let mut diagram = Diagram::named(problem, &model, derived.as_deref());
        if model.len() > 1
            && derived.is_some_and(|edges| edges.is_empty())
            && is_about_paths(problem)
        {
            diagram.trace = Trace::of_path(&model, problem.syntax());
        }
        diagram
    }

    /// As [`Diagram::new`], except that a circuit's countermodel becomes the clock cycles up to its
    /// bad state, with the inputs and latches but not the gates.
    pub fn of_entry(entry: &Entry, model: &Model, limits: &Limits) -> Self {
        let problem = &entry.problem;
        let of_circuit = entry.circuit.as_ref().and_then(|circuit| {
            let path = circuit::counterexample(circuit, problem, model)?;
            let violated = Some(circuit::property_name(circuit, problem));
            let trace = Some(Trace { violated, ..Trace::of_path(&path, problem.syntax())? });
            Some(Diagram { trace, ..Diagram::named(problem, &path, Some(&[])) })
        });
        of_circuit.unwrap_or_else(|| Diagram::new(problem, model, limits))
    }

    fn named(problem: &Problem, model: &Model, derived: Option<&[crate::Edge]>) -> Self {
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
        for &(from, action, to) in derived.unwrap_or_default() {
            worlds[from.index()].edges.push(edge(action, to, true));
        }
        Diagram { worlds, closed: derived.is_some(), trace: None }
    }

    /// The same model under other names, such as an ontology's labels.
    pub fn renamed(mut self, names: &Names) -> Self {
        for World { atoms, edges } in &mut self.worlds {
            for name in atoms.iter_mut().chain(edges.iter_mut().map(|edge| &mut edge.program)) {
                *name = names.of(name).to_owned();
            }
        }
        for name in self.trace.iter_mut().flat_map(Trace::names_mut) {
            *name = names.of(name).to_owned();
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
