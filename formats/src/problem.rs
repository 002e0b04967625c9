//! A problem: the user's statements over one [`Syntax`].

use std::borrow::Cow;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::system::Question;
use crate::{Action, Atom, Formula, Invention, Program, Stop, Symbol, Syntax};

/// One demand on a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constraint {
    /// The formula holds at every world.
    Global(Formula),
    /// The formula holds at the root.
    Local(Formula),
    /// The question is whether the formula follows at the root from the rest.
    Prove(Formula),
    /// Every path of the program is an edge of the symbol.
    Inclusion(Program, Symbol),
}

/// What the user wrote as one statement or axiom. A frame or an OWL axiom makes several demands.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// What it demands.
    pub constraints: Vec<Constraint>,
    /// The user's label for it.
    pub label: Option<String>,
    /// The line it starts on, counted from 1.
    pub line: Option<usize>,
    /// How to show it, where the constraints are a translation of what was written.
    pub text: Option<String>,
}

impl Statement {
    /// A statement with no label, line or text.
    pub fn new(constraints: impl IntoIterator<Item = Constraint>) -> Self {
        Statement { constraints: constraints.into_iter().collect(), ..Statement::default() }
    }
}

impl From<Constraint> for Statement {
    fn from(constraint: Constraint) -> Self {
        Statement::new([constraint])
    }
}

/// Why a statement cannot be part of a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// There is a `prove` statement already.
    #[error("a problem has at most one `prove` statement")]
    SecondProve,
    /// The left side of an inclusion has a test other than `true?`.
    #[error("the only test allowed on the left side of an inclusion is `true?`")]
    TestInInclusion,
    /// An id is not from this problem's [`Syntax`].
    #[error("the statement uses a formula or program of another problem")]
    ForeignId,
}

/// Statements and the question they pose: is there a model, or does the `prove` formula follow?
///
/// A problem can be built without text:
///
/// ```
/// use cpdl_formats::{Constraint, FormulaNode, Frame, Problem, ProgramNode, print};
///
/// let mut problem = Problem::new();
/// let syntax = problem.syntax_mut();
/// let (k, p) = (syntax.action("k"), syntax.atom("p"));
/// let (step, p) = (syntax.program(ProgramNode::Action(k)), syntax.formula(FormulaNode::Atom(p)));
/// let known = syntax.formula(FormulaNode::Box(step, p));
/// let claim = syntax.formula(FormulaNode::Implies(known, p));
/// let frame = Frame::statement(syntax, k, &[Frame::Reflexive]);
/// problem.push(frame)?;
/// problem.push(Constraint::Prove(claim))?;
/// assert_eq!(print::problem(&problem).to_string(), "frame k: reflexive\nprove [k]p -> p\n");
/// # Ok::<(), cpdl_formats::ProblemError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Problem {
    syntax: Syntax,
    statements: Vec<Statement>,
    conjecture: Option<Formula>,
    /// The individuals of an ontology that no axiom uses.
    unused_individuals: Vec<String>,
    data_properties: Vec<Action>,
    needs_version_2: bool,
    pub(crate) version_1_part: Option<Box<Version1Part>>,
    question: Option<Question>,
    inventions: Vec<(Atom, Invention<String>)>,
    pub(crate) plain_form: Option<PlainForm>,
    pub(crate) axioms: Option<Result<String, &'static str>>,
}

/// Translates an ontology again, unless it is stopped or past a limit.
type Translate = dyn Fn(&Stop) -> Option<Problem> + Send + Sync + RefUnwindSafe;

/// The plain translation of an ontology that has been given a compact one. Both have the same
/// answers. It is made on demand, since it may be far larger.
#[derive(Clone)]
#[cfg_attr(not(feature = "owl"), allow(dead_code))]
pub(crate) struct PlainForm {
    /// An atom that only the compact translation has.
    pub mark: Atom,
    /// Whether an export is to have it.
    pub is_exported: bool,
    pub translate: Arc<Translate>,
}

impl std::fmt::Debug for PlainForm {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PlainForm").field("mark", &self.mark).finish_non_exhaustive()
    }
}

/// What `--drop-unsupported` kept of an ontology when certificates were of version 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Version1Part {
    /// The axioms that it kept, and the question. Each class has the same [`Atom`](crate::Atom)
    /// as in the whole problem.
    pub problem: Problem,
    /// What it left out, and what an answer means without that, for the user to see.
    pub left_out: String,
}

impl Problem {
    /// A problem with no statement.
    pub fn new() -> Self {
        Problem::default()
    }

    /// Its names, formulas and programs.
    pub fn syntax(&self) -> &Syntax {
        &self.syntax
    }

    /// Where to build the formulas and programs of further statements. Add to it; do not replace it.
    pub fn syntax_mut(&mut self) -> &mut Syntax {
        &mut self.syntax
    }

    /// Adds a statement.
    pub fn push(&mut self, statement: impl Into<Statement>) -> Result<(), ProblemError> {
        let statement = statement.into();
        self.admit(&statement)?;
        self.statements.push(statement);
        Ok(())
    }

    /// Gives a problem that has no statement all of them at once, without a second copy.
    #[cfg(feature = "owl")]
    pub(crate) fn fill(&mut self, statements: Vec<Statement>) -> Result<(), ProblemError> {
        statements.iter().try_for_each(|statement| self.admit(statement))?;
        self.statements = statements;
        Ok(())
    }

    fn admit(&mut self, statement: &Statement) -> Result<(), ProblemError> {
        let mut conjecture = self.conjecture;
        for &constraint in &statement.constraints {
            self.validate(constraint)?;
            if let Constraint::Prove(formula) = constraint
                && conjecture.replace(formula).is_some()
            {
                return Err(ProblemError::SecondProve);
            }
        }
        self.conjecture = conjecture;
        self.forget_origin();
        Ok(())
    }

    fn validate(&self, constraint: Constraint) -> Result<(), ProblemError> {
        let syntax = &self.syntax;
        match constraint {
            Constraint::Global(f) | Constraint::Local(f) | Constraint::Prove(f) => {
                syntax.owns_formula(f).then_some(()).ok_or(ProblemError::ForeignId)
            }
            Constraint::Inclusion(x, s)
                if !syntax.owns_program(x) || !syntax.owns_action(s.action) =>
            {
                Err(ProblemError::ForeignId)
            }
            Constraint::Inclusion(x, _) if syntax.has_test(x) => Err(ProblemError::TestInInclusion),
            Constraint::Inclusion(..) => Ok(()),
        }
    }

    /// The statements, in the order they were added.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// The demands of all statements, in order.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> + '_ {
        self.statements.iter().flat_map(|statement| statement.constraints.iter().copied())
    }

    /// The `prove` formula, if the question is one of validity.
    pub fn conjecture(&self) -> Option<Formula> {
        self.conjecture
    }

    /// The problem with a nominal for each individual that its ontology only declares. Ids stay
    /// valid. A realization is about this problem; no other answer depends on those individuals.
    pub fn with_individuals(&self) -> Cow<'_, Problem> {
        let mut whole = Cow::Borrowed(self);
        for name in &self.unused_individuals {
            whole.to_mut().syntax.nominal(name);
        }
        whole
    }

    /// For an ontology, the programs whose targets stand for data values. Only displays need this.
    pub fn data_properties(&self) -> &[Action] {
        &self.data_properties
    }

    #[doc(hidden)]
    pub fn set_data_properties(&mut self, properties: Vec<Action>) {
        self.data_properties = properties;
    }

    /// For an ontology, what its invented atoms stand for. Any other auxiliary atom is bookkeeping.
    #[doc(hidden)]
    pub fn inventions(&self) -> &[(Atom, Invention<String>)] {
        &self.inventions
    }

    #[doc(hidden)]
    pub fn set_inventions(&mut self, inventions: Vec<(Atom, Invention<String>)>) {
        self.inventions = inventions;
    }

    /// The atom that stands for `owl:Thing`, if `true` holds of data values too.
    #[doc(hidden)]
    pub fn individuals_atom(&self) -> Option<Atom> {
        self.inventions.iter().find(|one| one.1 == Invention::Individuals).map(|one| one.0)
    }

    /// The plain translation of an ontology, if this is a compact one that a certificate with these
    /// atoms is not about. Each class has the same [`Atom`] in both.
    #[doc(hidden)]
    pub fn plain_form_for(&self, atoms: &[String], stop: &Stop) -> Option<Problem> {
        let PlainForm { mark, translate, .. } = self.plain_form.as_ref()?;
        atoms.iter().all(|name| *name != self.syntax[*mark]).then(|| translate(stop))?
    }

    /// For a compact translation: the atom that marks it, and the plain one if an export is to have it.
    #[doc(hidden)]
    pub fn plain_form_to_export(&self) -> Option<(Atom, Option<Problem>)> {
        let PlainForm { mark, is_exported, translate } = self.plain_form.as_ref()?;
        Some((*mark, is_exported.then(|| translate(&Stop::default())).flatten()))
    }

    /// For an ontology that was read for an export: the lines of its axioms, or what it has that
    /// keeps the export to its translation.
    #[doc(hidden)]
    pub fn exported_axioms(&self) -> Option<Result<&str, &str>> {
        self.axioms.as_ref().map(|axioms| axioms.as_deref().map_err(|&what| what))
    }

    /// Whether it has axioms that a certificate of version 1 does not speak of.
    pub fn needs_version_2(&self) -> bool {
        self.needs_version_2
    }

    /// What a certificate of version 1 is about, if that is less than the whole. Only an ontology
    /// that was read with `drop_unsupported` has such a part, and a change to it discards the part.
    pub fn version_1_part(&self) -> Option<&Version1Part> {
        self.version_1_part.as_deref()
    }

    /// The question about a system that this problem was made from. A change to the statements
    /// discards it, unless they do not [state](Question::is_stated) it and so mean nothing alone.
    pub fn question(&self) -> Option<&Question> {
        self.question.as_ref()
    }

    pub(crate) fn set_question(&mut self, question: Question) {
        self.question = Some(question);
    }

    fn forget_origin(&mut self) {
        (self.version_1_part, self.plain_form, self.axioms) = (None, None, None);
        self.question.take_if(|question| question.is_stated());
    }

    /// This and the next two are for the OWL reader, and for storing a problem as it was read.
    #[doc(hidden)]
    pub fn unused_individuals(&self) -> &[String] {
        &self.unused_individuals
    }

    #[doc(hidden)]
    pub fn set_unused_individuals(&mut self, names: Vec<String>) {
        self.unused_individuals = names;
    }

    #[doc(hidden)]
    pub fn go_beyond_version_1(&mut self, part: Option<Version1Part>) {
        (self.needs_version_2, self.version_1_part) = (true, part.map(Box::new));
    }

    /// Keeps the statements that `keep` accepts, given with their positions. Ids stay valid.
    pub fn retain(&mut self, mut keep: impl FnMut(usize, &Statement) -> bool) {
        self.forget_origin();
        let mut positions = 0..;
        self.statements.retain(|statement| positions.next().is_some_and(|at| keep(at, statement)));
        if !self.constraints().any(|constraint| matches!(constraint, Constraint::Prove(_))) {
            self.conjecture = None;
        }
    }
}
