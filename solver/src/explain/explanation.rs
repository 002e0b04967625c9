//! What an explanation holds.

use cpdl_formats::certificate::Answer;
use cpdl_formats::{Constraint, Problem, print};
use serde::Serialize;

use super::abridge::abridged;
use super::invariant::Invariant;
use super::liveness::Liveness;
use crate::show::Diagram;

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
    /// Other such sets, if [`find_alternatives`](Self::find_alternatives) has found any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<Vec<Blamed>>,
    /// For `valid`: the invariant, if the claim was proved by one, and any others that hold part of
    /// the way through its program. For a large proof they take the place of the steps.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub invariants: Vec<Invariant>,
    /// For a claim of LTL, or a justice property: why no run breaks it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub liveness: Option<Liveness>,
    /// For a proof that plain formulas have no fair run: the propositions that would stop changing on one, in that order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub settling: Option<Vec<String>>,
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
    pub(super) in_owl: bool,
    #[serde(skip)]
    pub(super) subject: Subject,
}

/// What the blamed statements are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    /// Those of the problem itself.
    Problem,
    /// The conjuncts of an LTL file.
    Requirements,
    /// The parts of a model in SMV that a claim about all paths needs.
    Model,
    /// The constraints and fairness conditions of a circuit.
    Circuit,
    /// All the parts of a model, since the claim is one of CTL that is no LTL.
    BranchingModel,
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

impl Blamed {
    pub(super) fn new(problem: &Problem, position: usize) -> Self {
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

    /// Statements that come from a flag or from an import have no line in the file.
    pub(super) fn place(&self) -> String {
        self.line.map_or("added".to_owned(), |line| format!("line {line}"))
    }
}
