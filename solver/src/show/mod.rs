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

mod dot;
mod layout;
mod names;
mod ontology;
mod run;
mod scene;
mod shrink;
mod svg;
mod table;
mod tableau;
mod trace;
mod unfold;
mod values;
mod vcd;
mod witness;
mod witness_circuit;

use cpdl_formats::{Action, Atom, Constraint, Entry, Format, Problem, print};
use serde::Serialize;

use crate::{Limits, Model};
pub(crate) use cpdl_formats::Invention;
pub use names::Names;
pub(crate) use run::recurring;
pub(crate) use table::code_span;
pub(crate) use trace::is_about_paths;
pub use trace::{Change, Trace};
pub use values::Assignment;
pub(crate) use values::{as_in_smv, variables};
pub use vcd::write_vcd;
#[cfg(feature = "cli")]
pub(crate) use witness::open_witness;
pub use witness::{has_witnesses, write_witness, write_witness_of};
pub use witness_circuit::write_witness_circuit;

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
    /// Whether its worlds are an ontology's individuals.
    #[serde(skip)]
    in_owl: bool,
}

/// A world of a [`Diagram`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct World {
    /// The propositions that are true at it.
    pub atoms: Vec<String>,
    /// The edges that leave it. One to a world that is copied leads to each of the copies, except
    /// that a loop stays at one.
    pub edges: Vec<Edge>,
    /// The nominals that name it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nominals: Vec<String>,
    /// In a folded model, the neighbours that are fresh copies of other worlds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<Children>,
    /// For an ontology, the values of its data properties.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Value>,
}

/// Neighbours of a [`World`], each of which is a fresh copy of some world.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Children {
    /// The atomic programs that lead to each of them.
    pub programs: Vec<String>,
    /// Those that lead back from each.
    pub programs_back: Vec<String>,
    /// The position of the world that they are copies of.
    pub of: usize,
    /// How many there are.
    pub times: u64,
}

/// Values that an individual has for a data property.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Value {
    /// The data property.
    pub property: String,
    /// A literal, or else `some` and the datatypes that the values have.
    pub value: String,
    /// How many there are.
    pub times: u64,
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
        let Some((model, derived)) = shrink::shrink(problem, model, limits) else {
            return Diagram::named(problem, model, (!has_inclusions(problem)).then_some(&[]));
        };
        let mut diagram = Diagram::named(problem, &model, derived.as_deref());
        if model.len() > 1
            && derived.is_some_and(|edges| edges.is_empty())
            && is_about_paths(problem)
        {
            diagram.trace = Trace::of_path(&model, problem.syntax());
        }
        diagram
    }

    /// As [`Diagram::new`], except that a system's countermodel becomes a path to its bad state or a
    /// lasso, in its own variables and without the gates; and that an ontology's model has only
    /// individuals, each with its data values.
    pub fn of_entry(entry: &Entry, model: &Model, limits: &Limits) -> Self {
        let problem = &entry.problem;
        if entry.format == Format::Owl {
            return ontology::individuals(Diagram::new(problem, model, limits), entry);
        }
        let of_system = Diagram::of_run(entry, model).or_else(|| Diagram::of_circuit(entry, model));
        of_system
            .unwrap_or_else(|| Diagram::new(problem, model, limits).without_auxiliaries(problem))
    }

    /// For a circuit to which statements were added, so that its problem is no system's any more.
    fn of_circuit(Entry { problem, circuit, .. }: &Entry, model: &Model) -> Option<Self> {
        let circuit = circuit.as_ref()?;
        let shown = run::signals(&[&circuit.inputs[..], &circuit.latches].concat());
        let path = run::to_bad_state(circuit, model)?.with_only(&shown, problem)?;
        let is_claim = |constraint: &Constraint| matches!(constraint, Constraint::Prove(_));
        let claim = problem.statements().iter().find(|s| s.constraints.iter().any(is_claim));
        let name = claim.and_then(|claim| claim.label.clone());
        let violated = Some(name.unwrap_or_else(|| format!("b{}", circuit.property)));
        let trace = Some(Trace { violated, ..Trace::of_path(&path, problem.syntax())? });
        Some(Diagram { trace, ..Diagram::named(problem, &path, Some(&[])) })
    }

    /// Leaves out the propositions by which `along` follows a formula of LTL.
    fn without_auxiliaries(mut self, problem: &Problem) -> Self {
        let syntax = problem.syntax();
        let is_own =
            |name: &String| !syntax.find_atom(name).is_some_and(|a| syntax.is_auxiliary(a));
        let steps = self.trace.iter_mut().flat_map(|trace| &mut trace.steps);
        let changes = steps.flat_map(|step| [&mut step.set, &mut step.cleared]);
        let atoms = self.worlds.iter_mut().map(|world| &mut world.atoms);
        atoms.chain(changes).for_each(|names| names.retain(is_own));
        self
    }

    fn of_run(entry: &Entry, model: &Model) -> Option<Self> {
        let (problem, question) = (&entry.problem, entry.problem.question()?);
        let (run, property) = (run::Run::new(problem, model)?, question.property());
        let system = question.as_asked().system;
        let path = run.with_only(&[system.inputs(), system.latches()].concat(), problem)?;
        let mut trace = Trace::of_path(&path, problem.syntax())?;
        let name = property.label.clone().unwrap_or_else(|| match entry.format {
            Format::Aiger => witness::property_code(question),
            _ => format!("property {}", question.position + 1),
        });
        match (trace.back.is_some(), property.asks_for_run) {
            (true, _) => {}
            (false, true) => trace.reached = Some(name),
            (false, false) => trace.violated = Some(name),
        }
        let mut changes = values::changes(entry, &run).into_iter();
        trace.start = changes.next().unwrap_or_default();
        trace.steps.iter_mut().zip(changes).for_each(|(step, values)| step.values = values);
        Some(Diagram { trace: Some(trace), ..Diagram::named(problem, &path, Some(&[])) })
    }

    fn named(problem: &Problem, model: &Model, derived: Option<&[crate::Edge]>) -> Self {
        let syntax = problem.syntax();
        let edge = |action: Action, to: crate::World, derived| Edge {
            program: syntax[action].to_owned(),
            to: to.index(),
            derived,
        };
        let names = |world, are_nominals| {
            let is_wanted = |&&atom: &&Atom| syntax.is_nominal(atom) == are_nominals;
            model.atoms(world).iter().filter(is_wanted).map(|&a| syntax[a].to_owned()).collect()
        };
        let world = |world| World {
            atoms: names(world, false),
            nominals: names(world, true),
            edges: Vec::new(),
            children: Vec::new(),
            values: Vec::new(),
        };
        let mut worlds: Vec<_> = model.worlds().map(world).collect();
        for (from, action, to) in unfold::edges_apart_from_children(model) {
            worlds[from.index()].edges.push(edge(action, to, false));
        }
        for &(from, action, to) in derived.unwrap_or_default() {
            worlds[from.index()].edges.push(edge(action, to, true));
        }
        for (shown, world) in worlds.iter_mut().zip(model.worlds()) {
            for link in model.links(world).iter().filter(|link| model.is_copied(link.target)) {
                let [programs, programs_back] = [false, true].map(|converse| {
                    let symbols = link.symbols.iter().filter(|symbol| symbol.converse == converse);
                    symbols.map(|symbol| syntax[symbol.action].to_owned()).collect()
                });
                let (of, times) = (link.target.index(), link.times);
                shown.children.push(Children { programs, programs_back, of, times });
            }
        }
        Diagram { worlds, closed: derived.is_some(), trace: None, in_owl: false }
    }

    /// The same model under other names, such as an ontology's labels.
    pub fn renamed(mut self, names: &Names) -> Self {
        for World { atoms, edges, nominals, children, values } in &mut self.worlds {
            let to_children = children
                .iter_mut()
                .flat_map(|one| one.programs.iter_mut().chain(&mut one.programs_back));
            let programs = edges.iter_mut().map(|edge| &mut edge.program).chain(to_children);
            let properties = values.iter_mut().map(|value| &mut value.property);
            for name in atoms.iter_mut().chain(nominals).chain(programs).chain(properties) {
                *name = names.of(name).to_owned();
            }
        }
        for name in self.trace.iter_mut().flat_map(Trace::names_mut) {
            *name = names.of(name).to_owned();
        }
        self
    }

    /// A name as the user would write it.
    fn word(&self, name: &str) -> String {
        match self.in_owl {
            true if name.contains(' ') => printable(&format!("'{name}'")),
            true => printable(name),
            false => shown_name(name),
        }
    }

    /// What the world at this position is called: by its number, or as an ontology's individuals.
    fn title(&self, position: usize) -> String {
        let names = self.worlds[position].nominals.iter().filter(|_| self.in_owl);
        let names: Vec<_> = names.map(|name| self.word(name)).collect();
        if names.is_empty() { format!("w{position}") } else { names.join("=") }
    }

    /// The nominals of a world, unless its title has them.
    fn nominals(&self, world: &World) -> Vec<String> {
        let nominals = world.nominals.iter().filter(|_| !self.in_owl);
        nominals.map(|name| format!("{{{}}}", shown_name(name))).collect()
    }

    /// As in `a & b^-`.
    fn way_to(&self, Children { programs, programs_back, .. }: &Children) -> String {
        let back = programs_back.iter().map(|program| match self.word(program) {
            word if self.in_owl => format!("inverse {word}"),
            word => format!("{word}^-"),
        });
        Vec::from_iter(programs.iter().map(|program| self.word(program)).chain(back)).join(" & ")
    }

    /// As in `age 5` and `code 2 x some xsd:string`.
    fn value(&self, Value { property, value, times }: &Value) -> String {
        let times = if *times == 1 { String::new() } else { format!("{times} x ") };
        format!("{} {times}{}", self.word(property), printable(value))
    }
}

fn has_inclusions(problem: &Problem) -> bool {
    problem.constraints().any(|constraint| matches!(constraint, Constraint::Inclusion(..)))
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
