//! From a problem to a checked answer.

use cpdl_formats::system::{Claim, Question};
use cpdl_formats::{Constraint, Problem};

use super::attempts::{last_resort, run};
use super::engines::Engines;
use super::pairwise::{self, Subjects};
use super::turns::{Turns, Wanted};
use super::universal;
use super::{ctl, system};
use crate::context::Alphabet;
use crate::learning::{self, Search, Terminology, saturation};
use crate::{Engine, Error, Options, Reason, Solution, tableau};

/// Decides whether the problem has a model, or whether its `prove` formula follows.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution, Error> {
    if let Some(question) = problem.question().map(|own| own.as_asked()) {
        super::defined::check_defined(&question.system, &[question.position], &options.limits)?;
    }
    match problem.question() {
        Some(question) if !question.is_stated() => {
            return match (&question.property().claim, question.depth, &options.engine) {
                (Claim::Ctl(formula), None, Engine::Learning) => {
                    ctl::decide(problem, question, formula, options)
                }
                (Claim::Ctl(_), None, _) => Err(Reason::Unsupported("CTL").into()),
                _ => Err(undecided(question).into()),
            };
        }
        Some(question) if options.engine == Engine::Learning => {
            return system::solve(problem, question, options);
        }
        _ => {}
    }
    match &options.engine {
        Engine::Learning => run(problem, options, Alphabet::Demanded, |context| {
            let goals = context.translation.goals(problem.constraints());
            Ok(Engines::for_one_question().decide(problem, context, &goals)?.into())
        })
        .or_else(|error| last_resort(problem, options, error)),
        Engine::Tableau(own) => {
            if let Some(constructs) = problem.syntax().extension() {
                return Err(Reason::Unsupported(constructs).into());
            }
            let mut figure = None;
            let mut solution = run(problem, options, Alphabet::All, |context| {
                let verdict;
                (verdict, figure) = tableau::decide(problem, context, *own)?;
                Ok(verdict.into())
            })?;
            solution.tableau = figure;
            Ok(solution)
        }
    }
}

fn undecided(question: &Question) -> Reason {
    Reason::Specification(match &question.property().claim {
        Claim::Unsupported(kind) => format!("{kind} is read, but not decided"),
        _ if question.depth.is_some() => "a depth bounds only safety properties".to_owned(),
        _ => "this kind of property is read, but not decided".to_owned(),
    })
}

/// Finds which of the problem's propositions imply which, under its global formulas and inclusions.
///
/// ```
/// let problem = cpdl_formats::parse("global cat -> <eats>fish  global <eats>true -> animal")?;
/// let solution = cpdl_solver::classify(&problem, &Default::default())?;
/// let [cat, animal] = ["cat", "animal"].map(|name| problem.syntax().find_atom(name).unwrap());
/// assert_eq!(solution.hierarchy().unwrap().parents(cat), [animal]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn classify(problem: &Problem, options: &Options) -> Result<Solution, Error> {
    refuse_goals(problem, "a hierarchy has no root, so it takes no `local` or `prove` statement")?;
    run(problem, options, Alphabet::Demanded, |context| {
        universal::classify(problem, |syntax| {
            let mut terminology = Terminology::new(context);
            if let Some(evidence) = saturation::classify(context, &mut terminology, syntax)? {
                return Ok(evidence);
            }
            let mut search = Search::for_terminology(context, terminology)?;
            pairwise::beside(context, (syntax, Subjects::Classes), |context| {
                learning::classify(&mut search, &mut Turns::new(Wanted::Worlds), context, syntax)
            })
        })
    })
}

/// Finds which propositions hold at each nominal, under the global formulas and inclusions. The atoms
/// of the result are those of [`Problem::with_individuals`].
///
/// ```
/// let problem = cpdl_formats::parse("global {tom} -> <eats>{jerry} & [eats]prey")?;
/// let solution = cpdl_solver::realize(&problem, &Default::default())?;
/// let (jerry, prey) = (problem.syntax().find_nominal("jerry"), problem.syntax().find_atom("prey"));
/// assert_eq!(solution.realization().unwrap().most_specific(jerry.unwrap()), [prey.unwrap()]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn realize(problem: &Problem, options: &Options) -> Result<Solution, Error> {
    refuse_goals(
        problem,
        "a realization has no root, so it takes no `local` or `prove` statement",
    )?;
    let problem = &*problem.with_individuals();
    run(problem, options, Alphabet::Demanded, |context| {
        let (mut search, syntax) = (Search::for_many_questions(context)?, problem.syntax());
        pairwise::beside(context, (syntax, Subjects::Individuals), |context| {
            learning::realize(&mut search, &mut Turns::new(Wanted::Worlds), context, syntax)
        })
    })
}

fn refuse_goals(problem: &Problem, why: &'static str) -> Result<(), Error> {
    let is_goal = |constraint| matches!(constraint, Constraint::Local(_) | Constraint::Prove(_));
    if problem.constraints().any(is_goal) { Err(Error::Question(why)) } else { Ok(()) }
}
