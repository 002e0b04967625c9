//! Many questions against the same assumptions.

use std::time::Instant;

use cpdl_formats::{Constraint, Operator, Problem, Statement, Syntax};

use super::engines::Engines;
use crate::context::{Alphabet, Approximation, Context};
use crate::run::limits::Phase;
use crate::{Error, Options, Solution};

/// Answers questions against one problem, and keeps the clauses and worlds that it learns.
///
/// ```
/// use cpdl_formats::{Constraint, FormulaNode};
/// use cpdl_solver::{Answer, Options, Session};
///
/// let mut session = Session::new(cpdl_formats::parse("global p -> q")?);
/// let syntax = session.syntax_mut();
/// let [p, q] = ["p", "q"].map(|name| {
///     let atom = syntax.atom(name);
///     syntax.formula(FormulaNode::Atom(atom))
/// });
/// let options = Options::default();
/// let forwards = session.ask(&[Constraint::Local(p), Constraint::Prove(q)], &options)?;
/// let backwards = session.ask(&[Constraint::Local(q), Constraint::Prove(p)], &options)?;
/// assert_eq!((forwards.answer(), backwards.answer()), (Answer::Valid, Answer::Invalid));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Session {
    problem: Problem,
    learned: Option<(Context, Engines)>,
}

impl Session {
    /// Every question is asked together with all of the problem's statements.
    pub fn new(problem: Problem) -> Session {
        Session { problem, learned: None }
    }

    /// The assumptions. With a question added as one statement, it is what a certificate is about.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Where to build the formulas of questions. A new atomic program, count or nominal makes the
    /// session start afresh.
    pub fn syntax_mut(&mut self) -> &mut Syntax {
        self.problem.syntax_mut()
    }

    /// Solves the problem with these `Local` and `Prove` constraints added. A question that ends at
    /// a limit leaves the session usable.
    pub fn ask(&mut self, question: &[Constraint], options: &Options) -> Result<Solution, Error> {
        if !question.iter().all(|c| matches!(c, Constraint::Local(_) | Constraint::Prove(_))) {
            return Err(Error::Question("a question has only `local` and `prove` formulas"));
        }
        let assumptions = self.problem.statements().len();
        self.problem.push(Statement::new(question.iter().copied()))?;
        let outcome = self.solve(options);
        self.problem.retain(|position, _| position < assumptions);
        outcome
    }

    fn solve(&mut self, options: &Options) -> Result<Solution, Error> {
        let (started, problem) = (Instant::now(), &self.problem);
        let syntax = problem.syntax();
        let is_extension = |formula| !matches!(syntax.operator(formula), Operator::Plain(_));
        self.learned.take_if(|(context, _)| {
            context.actions.len() != syntax.actions().len()
                || context.nominals.len() != syntax.nominals().count()
                || syntax.formulas().skip(context.translation.len()).any(is_extension)
        });
        let (context, engines) = match &mut self.learned {
            Some(learned) => learned,
            none => {
                let context =
                    Context::new(problem, Alphabet::All, Approximation::Thorough, options)?;
                none.insert((context, Engines::for_many_questions()))
            }
        };
        context.budget.limits = options.limits.clone();
        context.budget.enter(Phase::Searching)?;
        context.translation.update(problem.syntax(), &mut context.terms)?;
        let goals = context.translation.goals(problem.constraints());
        let verdict = engines.decide(problem, context, &goals)?;
        Solution::certify(problem, context, verdict.into(), options.check, started)
    }
}

// Programs keep a session behind a lock and use it from any thread, as the Python package does.
const _: fn() = || {
    fn is_shared_freely<T: Send + Sync>() {}
    is_shared_freely::<Session>();
    is_shared_freely::<Solution>();
};
