//! A problem as a pickle holds it. Every id survives, so the copy gets the same certificate.

use std::collections::BTreeMap;

use cpdl_formats::owl::Unsupported;
use cpdl_formats::{Atom, Circuit, Entry, Invention, Problem, Syntax, Version1Part, Warning};
use serde::{Deserialize, Serialize};

use crate::fault::Fault;
use crate::statements::Statements;

#[derive(Serialize, Deserialize)]
pub struct Stored {
    name: String,
    index: Option<usize>,
    format: String,
    problem: StoredProblem,
    circuit: Option<Signals>,
    labels: BTreeMap<String, String>,
    dropped: Unsupported,
    warnings: Vec<Warning>,
}

#[derive(Serialize, Deserialize)]
struct StoredProblem {
    atoms: Vec<(Sort, String)>,
    actions: Vec<String>,
    statements: Statements,
    unused_individuals: Vec<String>,
    data_properties: Vec<String>,
    #[serde(default)]
    inventions: Vec<(usize, Invention<String>)>,
    needs_version_2: bool,
    version_1_part: Option<(Box<StoredProblem>, String)>,
}

#[derive(Serialize, Deserialize)]
enum Sort {
    Proposition,
    Nominal,
    Auxiliary,
}

/// A [`Circuit`], with each atom's index.
#[derive(Serialize, Deserialize)]
struct Signals {
    inputs: Vec<usize>,
    latches: Vec<usize>,
    bad: Option<(usize, bool)>,
    property: usize,
}

fn sort(syntax: &Syntax, atom: Atom) -> Sort {
    match (syntax.is_nominal(atom), syntax.is_auxiliary(atom)) {
        (true, _) => Sort::Nominal,
        (false, true) => Sort::Auxiliary,
        (false, false) => Sort::Proposition,
    }
}

impl Stored {
    pub fn new(entry: &Entry) -> Result<Stored, Fault> {
        Ok(Stored {
            name: entry.name.clone(),
            index: entry.index,
            format: entry.format.to_string(),
            problem: StoredProblem::new(&entry.problem)?,
            circuit: entry.circuit.as_ref().map(Signals::new),
            labels: entry.labels.clone().into_iter().collect(),
            dropped: entry.dropped.clone(),
            warnings: entry.warnings.clone(),
        })
    }

    pub fn restore(self) -> Result<Entry, Fault> {
        let mut entry = Entry::of_problem(&self.name, self.problem.restore()?);
        let atoms = Vec::from_iter(entry.problem.syntax().atoms());
        (entry.index, entry.format) = (self.index, self.format.parse()?);
        entry.circuit = self.circuit.map(|signals| signals.restore(&atoms));
        entry.labels = self.labels.into_iter().collect();
        (entry.dropped, entry.warnings) = (self.dropped, self.warnings);
        Ok(entry)
    }
}

impl StoredProblem {
    fn new(problem: &Problem) -> Result<StoredProblem, Fault> {
        let syntax = problem.syntax();
        let version_1_part = match problem.version_1_part() {
            Some(part) => Some((StoredProblem::new(&part.problem)?.into(), part.left_out.clone())),
            None => None,
        };
        Ok(StoredProblem {
            atoms: syntax.atoms().map(|a| (sort(syntax, a), syntax[a].to_owned())).collect(),
            actions: syntax.actions().map(|action| syntax[action].to_owned()).collect(),
            statements: Statements::of_problem(problem)?,
            unused_individuals: problem.unused_individuals().to_vec(),
            data_properties: Vec::from_iter(
                problem.data_properties().iter().map(|&action| syntax[action].to_owned()),
            ),
            inventions: Vec::from_iter(
                problem.inventions().iter().map(|(atom, one)| (atom.index(), one.clone())),
            ),
            needs_version_2: problem.needs_version_2(),
            version_1_part,
        })
    }

    fn restore(self) -> Result<Problem, Fault> {
        let mut problem = Problem::new();
        let syntax = problem.syntax_mut();
        for (sort, name) in &self.atoms {
            match sort {
                Sort::Proposition => syntax.atom(name),
                Sort::Nominal => syntax.nominal(name),
                Sort::Auxiliary => syntax.auxiliary(name),
            };
        }
        for name in &self.actions {
            syntax.action(name);
        }
        let data_properties = self.data_properties.iter().map(|name| syntax.action(name)).collect();
        let atoms = Vec::from_iter(syntax.atoms());
        let inventions =
            self.inventions.into_iter().filter_map(|(at, one)| Some((*atoms.get(at)?, one)));
        problem.set_inventions(inventions.collect());
        problem.set_data_properties(data_properties);
        self.statements.add_to(&mut problem)?;
        problem.set_unused_individuals(self.unused_individuals);
        if let Some((kept, left_out)) = self.version_1_part {
            let mut part = Version1Part::default();
            (part.problem, part.left_out) = (kept.restore()?, left_out);
            problem.go_beyond_version_1(Some(part));
        } else if self.needs_version_2 {
            problem.go_beyond_version_1(None);
        }
        Ok(problem)
    }
}

impl Signals {
    fn new(circuit: &Circuit) -> Signals {
        let indices = |atoms: &[Atom]| atoms.iter().map(|atom| atom.index()).collect();
        Signals {
            inputs: indices(&circuit.inputs),
            latches: indices(&circuit.latches),
            bad: circuit.bad.map(|(atom, value)| (atom.index(), value)),
            property: circuit.property,
        }
    }

    fn restore(self, atoms: &[Atom]) -> Circuit {
        let mut circuit = Circuit::default();
        circuit.inputs = self.inputs.iter().map(|&index| atoms[index]).collect();
        circuit.latches = self.latches.iter().map(|&index| atoms[index]).collect();
        circuit.bad = self.bad.map(|(index, value)| (atoms[index], value));
        circuit.property = self.property;
        circuit
    }
}
