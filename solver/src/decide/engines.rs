//! Decides goals with the learning engine and the symbolic search together.

use cpdl_formats::Problem;

use super::portfolio::Portfolio;
use super::turns::{HEAD_START, SYMBOLIC_RATIO, Turns, Wanted, may_be_system, path_of_goals};
use crate::Reason;
use crate::answer::evidence::Verdict;
use crate::context::{Context, with_effort};
use crate::learning::{FEW_NOMINALS, Search, Shortcut, first_turn, saturation};
use crate::normal::Lit;
use crate::symbolic::formulas::{Conclusion, Symbolic};

/// The work that the learning engine does between two looks at the limits, roughly.
const WORK_PER_CHECK: u64 = 20_000;

/// The engines for one set of global formulas, and all that they have learned.
pub struct Engines {
    /// It is made only when needed, since the symbolic search often has the answer before.
    learning: Option<Search>,
    make_learning: fn(&mut Context) -> Result<Search, Reason>,
}

impl Engines {
    pub fn for_one_question() -> Engines {
        Engines { learning: None, make_learning: Search::for_one_question }
    }

    pub fn for_many_questions() -> Engines {
        Engines { learning: None, make_learning: Search::for_many_questions }
    }

    /// The context must be that of the problem.
    pub fn decide(
        &mut self,
        problem: &Problem,
        context: &mut Context,
        goals: &[Lit],
    ) -> Result<Verdict, Reason> {
        if self.learning.is_none()
            && !context.languages.irregular.is_empty()
            && let Some(verdict) = saturation::decide(context, goals)?
        {
            return Ok(verdict);
        }
        let mut turns = Turns::new(Wanted::Model(problem));
        if context.is_plain() {
            match turns.head_start(context, goals)? {
                Some(Shortcut::Model(model)) => return Ok(Verdict::Model(model)),
                Some(Shortcut::Refuted(core)) => return Ok(Verdict::Refuted(core.step)),
                Some(Shortcut::Root(_)) | None => {}
            }
        } else if may_be_system(context)
            && let Some(verdict) = self.beside_counts(context, goals)?
        {
            return Ok(verdict);
        }
        if let Some(checks) = context.tuning.finite_models_after.filter(|_| !context.is_plain()) {
            return self.in_rounds(problem, context, goals, checks);
        }
        Ok(match self.learning(context)?.decide(context, goals, &mut turns)? {
            Verdict::Model(model) => Verdict::Model(turns.shorten(context, model)?),
            other => other,
        })
    }

    /// Decides a problem with counts or nominals. A model of many individuals is sought as a
    /// realization seeks its first: with and without avoiding classes, in turn.
    fn in_rounds(
        &mut self,
        problem: &Problem,
        context: &mut Context,
        goals: &[Lit],
        checks: u64,
    ) -> Result<Verdict, Reason> {
        let (search, syntax) = (self.learning(context)?, problem.syntax());
        let mut avoids = context.nominals.len() >= FEW_NOMINALS;
        let classes = syntax.atoms().take_while(|_| avoids).filter(|&atom| syntax.is_class(atom));
        let classes = Vec::from_iter(classes.map(|class| context.terms.atom(class)));
        let mut portfolio =
            Portfolio::new(goals, if avoids { first_turn(context) } else { checks });
        loop {
            if !classes.is_empty() {
                search.set_avoided(context, &classes, avoids);
            }
            if let Some(verdict) = portfolio.round(context, search)? {
                return Ok(verdict);
            }
            avoids = !avoids;
        }
    }

    fn learning(&mut self, context: &mut Context) -> Result<&mut Search, Reason> {
        Ok(match &mut self.learning {
            Some(search) => search,
            none => none.insert((self.make_learning)(context)?),
        })
    }

    /// The circuit ignores counts, and takes nominals for propositions. That only adds runs, so a
    /// refutation stands. A run is spelt out as a formula, for the learning engine to complete.
    ///
    /// Beside counts the engine does not pause for a rival. It is stopped as at a limit instead, and
    /// goes on later from what it has learned.
    fn beside_counts(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
    ) -> Result<Option<Verdict>, Reason> {
        let symbolic = match Symbolic::for_fair_run(context, goals)? {
            None => path_of_goals(context, goals)?,
            fair => fair,
        };
        let Some(mut symbolic) = symbolic.filter(|own| own.recovered.is_favoured(context)) else {
            return Ok(None);
        };
        let (mut work, mut turns) = (HEAD_START, Turns::new(Wanted::Worlds));
        let trace = loop {
            match symbolic.advance(context, work)? {
                Some(Conclusion::Refuted(fact)) => return Ok(Some(Verdict::Refuted(fact.step))),
                Some(Conclusion::Run(lasso)) if lasso.loop_start.is_some() => return Ok(None),
                Some(Conclusion::Run(trace)) => break trace,
                None => {}
            }
            let (search, checks) =
                (self.learning(context)?, work / SYMBOLIC_RATIO / WORK_PER_CHECK);
            match with_effort(context, checks, |context| search.decide(context, goals, &mut turns))?
            {
                None | Some(Verdict::Candidate(_)) => work = work.saturating_mul(2),
                verdict => return Ok(verdict),
            }
        };
        let spelt_out = symbolic.recovered.spell_out(context, &trace);
        let verdict = self.learning(context)?.decide(context, &spelt_out, &mut turns)?;
        let is_model = matches!(verdict, Verdict::Model(_));
        context.usage.symbolic_paths += u64::from(is_model);
        Ok(is_model.then_some(verdict))
    }
}
