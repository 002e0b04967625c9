//! Why there is no answer.

/// Why there is no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The solver could not decide.
    #[error("{0}")]
    Unknown(#[from] Reason),
    /// The checker rejected the solver's own certificate. This is a fault of the solver.
    #[error("the checker rejected the solver's answer: {0}")]
    Rejected(cpdl_checker::Error),
    /// The temporary file of a long proof, or a certificate's output, failed.
    #[error("{0}")]
    Io(#[from] std::io::Error),
    /// The request makes no sense for this problem.
    #[error("{0}")]
    Question(&'static str),
    /// A session's question cannot be added to its problem.
    #[error("{0}")]
    Problem(#[from] cpdl_formats::ProblemError),
    /// An expression of the model can have no value.
    #[error("{0}")]
    IllDefined(Box<IllDefined>),
}

/// A place in a model where an expression has no value in some state of the declared types.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IllDefined {
    /// The line, counted from 1.
    pub line: usize,
    /// What goes wrong.
    pub cause: String,
    /// Such a state, reachable or not: the name and the value of each variable that has a part in it.
    pub state: Vec<(String, String)>,
}

impl std::fmt::Display for IllDefined {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)?;
        for (position, (name, value)) in self.state.iter().enumerate() {
            let lead = if position == 0 { ", for example where" } else { "," };
            write!(f, "{lead} {name} = {value}")?;
        }
        Ok(())
    }
}

/// Why the answer is `unknown`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// The deadline passed.
    #[error("the time limit was reached")]
    Time,
    /// The process outgrew the memory limit.
    #[error("the memory limit was reached")]
    Memory,
    /// [`Monitor::cancel`](crate::Monitor::cancel) was called.
    #[error("the run was interrupted")]
    Cancelled,
    /// A program or a set of inclusions needs a larger automaton than this limit allows.
    #[error("an automaton needs more than {0} states and transitions")]
    AutomatonSize(usize),
    /// These statements, each named by its label or line, depend on each other in a cycle that gave
    /// no automaton, and neither too few words nor too many settled the question.
    #[error(
        "these inclusions did not close: {}. They lead from a chain back to a part of that chain, which \
         OWL 2 DL forbids. In an ontology, remove one of them or give it a property of its own. In a \
         .cpdl file, if the words that they derive for a program `r` are regular, \
         declare `automaton A {{ … }}` for those words and add `inclusion A <= r`",
        .0.join(", ")
    )]
    OpenInclusions(Vec<String>),
    /// These statements, each named by its label or line, bound a program that longer paths imply.
    /// That is undecidable in general, and neither a refutation nor a model was found.
    #[error(
        "these statements count a program that is transitive or that a chain implies, which is \
         undecidable in general: {}",
        .0.join(", ")
    )]
    CountedPaths(Vec<String>),
    /// An eventuality has a path only if counts and nominals are ignored, and no short one otherwise.
    #[error(
        "the counts or nominals leave an eventuality no short path, and no proof was found that it \
         has none"
    )]
    CountedEventuality,
    /// A system's property is of a kind, named here, that is not decided.
    #[error("{0}")]
    Specification(String),
    /// A formula of CTL needs decision diagrams of more nodes or variables than are allowed.
    #[error("the decision diagrams grew too large")]
    DiagramSize,
    /// Checking the answer would pass one of the checker's limits.
    #[error("the checker reached a limit: {0}")]
    CheckerLimit(String),
    /// The problem has constructs, named here, that the chosen engine does not handle.
    #[error("this engine does not handle {0}")]
    Unsupported(&'static str),
}

impl From<cpdl_checker::Error> for Error {
    fn from(error: cpdl_checker::Error) -> Self {
        match error {
            cpdl_checker::Error::Limit(what) => Reason::CheckerLimit(what).into(),
            cpdl_checker::Error::Io(error) => error.into(),
            rejection => Error::Rejected(rejection),
        }
    }
}
