//! Says why an answer is what it is: the statements to blame and an argument, or else a model.
//!
//! ```
//! use cpdl_solver::{Options, explain::Explanation, solve};
//!
//! let problem = cpdl_formats::parse("global no: ~p  local aside: q  local yes: <a>p")?;
//! let options = Options::default();
//! let solution = solve(&problem, &options)?;
//! let why = Explanation::new(&problem, &solution, &options, &Default::default())?;
//! let labels: Vec<_> = why.statements.iter().map(|s| s.label.as_deref().unwrap()).collect();
//! assert_eq!(labels, ["no", "yes"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod abbreviate;
mod argument;
mod invariant;
mod manchester;
mod pairs;
mod paths;
mod phrase;
mod render;
mod requirements;
mod restrict;
mod shapes;

use cpdl_formats::certificate::Answer;
use cpdl_formats::{Constraint, Entry, Problem, print};
use serde::Serialize;

use crate::answer::subset::minimise;
use crate::show::{Diagram, Names};
use crate::{Error, Options, Reason, Solution, solve};
use argument::Argument;
pub use invariant::Invariant;
use phrase::abridged;
use restrict::restrict;

/// Beside an invariant, a minimal set is not looked for past this many statements times the size of
/// the problem and its proof. Each statement costs about one more run of the solver.
const MAX_MINIMISED: usize = 500_000;
/// The work for all of those runs. A protocol that lacks a statement may have only huge countermodels.
const MINIMISING_EFFORT: u64 = 5_000;

/// Why a problem has its answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The answer.
    pub answer: Answer,
    /// Whether the checker has verified the answer, and the refutation of these statements alone.
    pub checked: bool,
    /// The number of statements in the problem.
    pub total_statements: usize,
    /// For `unsat` and `valid`: statements that are enough for the answer.
    pub statements: Vec<Blamed>,
    /// Whether each of them was shown to be needed. A limit can prevent that.
    pub minimal: bool,
    /// For `valid`: the invariant, if the claim was proved by one, and any others that hold part of
    /// the way through its program. For a large proof they take the place of the steps.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub invariants: Vec<Invariant>,
    /// The argument from these statements, or the end of a long one. Steps are numbered from 1.
    pub steps: Vec<Step>,
    /// Names that the steps use for long formulas. Each may use the earlier ones.
    pub abbreviations: Vec<Abbreviation>,
    /// How many steps went before those that are listed.
    pub omitted_steps: usize,
    /// For `sat` and `invalid`: the model or countermodel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<Diagram>,
    /// Whether it speaks in OWL's words.
    #[serde(skip)]
    in_owl: bool,
    /// Whether its statements are the conjuncts of an LTL file.
    #[serde(skip)]
    of_requirements: bool,
}

/// A statement that an answer rests on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Blamed {
    /// Its position among the problem's statements, from 0.
    pub position: usize,
    /// The user's label for it.
    pub label: Option<String>,
    /// The line it starts on.
    pub line: Option<usize>,
    /// The statement; a long one is cut short.
    pub text: String,
    /// Whether it is the `prove` statement.
    pub conjecture: bool,
    /// Whether it speaks of the root alone, as a `local` statement does.
    pub local: bool,
}

/// A formula that holds at every world, given the blamed global formulas and inclusions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The formula; a long one is cut short.
    pub formula: String,
    /// How it follows.
    #[serde(flatten)]
    pub inference: Inference,
    /// The numbers of the earlier steps that it uses.
    pub steps: Vec<usize>,
    /// The statements that it uses, as positions in [`Explanation::statements`].
    pub statements: Vec<usize>,
    /// Whether it also uses steps that are not listed.
    pub uses_omitted_steps: bool,
}

/// A name for a formula.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Abbreviation {
    /// The name, which is no proposition of the statements.
    pub name: String,
    /// What it stands for.
    pub formula: String,
}

/// How a [`Step`] follows from what it uses.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "rule", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Inference {
    /// By propositional logic, the unfolding of programs, and weakening under a box.
    Boolean,
    /// By what would have to hold at a successor.
    Successor {
        /// The atomic program, or its converse, that leads there.
        program: String,
    },
    /// By induction on the length of a path.
    Induction,
    /// Because each of some paths is an edge.
    Inclusion,
    /// By counting worlds.
    Counting,
}

impl Explanation {
    /// Explains the solution of a problem. For a refutation, it solves parts of the problem with the
    /// given options; if their limits end that early, the statements are enough but not minimal.
    pub fn new(
        problem: &Problem,
        solution: &Solution,
        options: &Options,
        names: &Names,
    ) -> Result<Self, Error> {
        Explanation::build(problem, None, solution, options, names)
    }

    /// The same for a problem as it was read: with an ontology's labels, and a circuit's
    /// countermodel as a trace of its inputs and latches.
    pub fn of_entry(entry: &Entry, solution: &Solution, options: &Options) -> Result<Self, Error> {
        Explanation::build(&entry.problem, Some(entry), solution, options, &Names::of_entry(entry))
    }

    fn build(
        problem: &Problem,
        entry: Option<&Entry>,
        solution: &Solution,
        options: &Options,
        names: &Names,
    ) -> Result<Self, Error> {
        if matches!(solution.answer(), Answer::Hierarchy | Answer::Realization) {
            return Err(Error::Question("ask about one subsumption to have it explained"));
        }
        let mut explanation = Explanation {
            answer: solution.answer(),
            checked: solution.checked(),
            total_statements: problem.statements().len(),
            statements: Vec::new(),
            minimal: true,
            invariants: Vec::new(),
            steps: Vec::new(),
            abbreviations: Vec::new(),
            omitted_steps: 0,
            model: None,
            in_owl: names.is_ontology(),
            of_requirements: false,
        };
        let diagram = |model| match entry {
            Some(entry) => Diagram::of_entry(entry, model, &options.limits),
            None => Diagram::new(problem, model, &options.limits),
        };
        let is_circuit = entry.is_some_and(|entry| entry.circuit.is_some());
        match solution.model() {
            Some(model) => explanation.model = Some(diagram(model).renamed(names)),
            None => explanation.blame(problem, is_circuit, solution, options, names)?,
        }
        Ok(explanation)
    }

    fn blame(
        &mut self,
        problem: &Problem,
        is_circuit: bool,
        solution: &Solution,
        options: &Options,
        names: &Names,
    ) -> Result<(), Error> {
        if let Some((system, formula)) = requirements::of_problem(problem) {
            return self.blame_requirements(&system, &formula, options);
        }
        // An ontology has no star, so its inductions only follow chains of properties.
        let wants_invariants = self.answer == Answer::Valid && !self.in_owl;
        let again = wants_invariants.then(|| invariant::prove_again(problem, solution, options));
        let again = again.transpose()?.flatten();
        let solution = again.as_ref().unwrap_or(solution);
        if wants_invariants {
            self.invariants = invariant::invariants(solution, names)?;
        }
        let mut options = options.clone();
        if !self.invariants.is_empty() {
            let size = problem.syntax().formulas().len() + solution.stats().lemmas;
            // The statements of a circuit are its gates, which the user did not write.
            if is_circuit || self.total_statements.saturating_mul(size) > MAX_MINIMISED {
                self.statements =
                    (0..self.total_statements).map(|at| blamed(problem, at)).collect();
                self.minimal = false;
                return Ok(());
            }
            options = invariant::symbolic_first(&options, MINIMISING_EFFORT);
        }
        let (mut smallest, mut failure, mut undecided) = (None, None, Vec::new());
        let positions = minimise((0..self.total_statements).collect(), |positions| {
            let part = restrict(problem, positions);
            match solve(&part, &options) {
                Ok(found) if found.model().is_some() => Some(false),
                Ok(found) => {
                    smallest = Some((part, found));
                    Some(true)
                }
                Err(Error::Unknown(Reason::Time | Reason::Memory | Reason::Cancelled)) => {
                    self.minimal = false;
                    None
                }
                Err(Error::Unknown(_)) => {
                    undecided.push(positions.to_vec());
                    Some(false)
                }
                Err(error) => {
                    failure = Some(error);
                    None
                }
            }
        });
        failure.map_or(Ok(()), Err)?;
        // An undecided part matters only if it may be what showed some statement to be needed.
        self.minimal &= undecided.iter().all(|part| {
            positions.iter().filter(|position| part.binary_search(position).is_err()).count() != 1
        });
        self.statements = positions.iter().map(|&position| blamed(problem, position)).collect();
        let (part, refutation) = smallest.as_ref().map_or((problem, solution), |(p, s)| (p, s));
        self.checked &= refutation.checked();
        if wants_invariants && refutation.stats().usage.invariants > 0 {
            self.invariants = invariant::invariants(refutation, names)?;
        }
        Argument::new(part, refutation, names)?.tell(self);
        Ok(())
    }
}

fn blamed(problem: &Problem, position: usize) -> Blamed {
    let statement = &problem.statements()[position];
    let conjecture = statement.constraints.iter().any(|c| matches!(c, Constraint::Prove(_)));
    let local = statement.constraints.iter().any(|c| matches!(c, Constraint::Local(_)));
    let text = match &statement.text {
        Some(text) => abridged(text),
        None => abridged(print::statement(problem.syntax(), statement)),
    };
    Blamed {
        position,
        label: statement.label.clone(),
        line: statement.line,
        text,
        conjecture,
        local,
    }
}
