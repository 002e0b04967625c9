//! Decides one safety or justice property of a system.

use std::time::Instant;

use cpdl_formats::Problem;
use cpdl_formats::system::Question;

use crate::answer::evidence::Verdict;
use crate::context::{Alphabet, Approximation, Context};
use crate::run::limits::Phase;
use crate::run::options::Aim;
use crate::symbolic::netlist::Netlist;
use crate::symbolic::{Advice, Decision, Shape};
use crate::{Error, Options, Reason, Solution};

/// The searches take the system itself, so the context starts with none of the problem's formulas.
pub fn context(options: &Options) -> Result<Context, Reason> {
    let mut context =
        Context::new(&Problem::new(), Alphabet::Demanded, Approximation::Quick, options)?;
    context.budget.enter(Phase::Searching)?;
    Ok(context)
}

pub fn shape(options: &Options) -> Shape {
    match (options.keeps_invariant, options.aim) {
        (true, Aim::Invariant) => Shape::Cubes,
        (true, Aim::Answer) => Shape::Inductive,
        (false, _) => Shape::Any,
    }
}

/// The problem must state the question.
pub fn solve(problem: &Problem, question: &Question, options: &Options) -> Result<Solution, Error> {
    solve_with_advice(problem, question, &Advice::default(), options)
}

pub fn solve_with_advice(
    problem: &Problem,
    question: &Question,
    advice: &Advice,
    options: &Options,
) -> Result<Solution, Error> {
    let (started, context, positions) =
        (Instant::now(), &mut context(options)?, [question.position]);
    let mut netlist = Netlist::new(question, problem, context)?;
    netlist.take_advice(advice);
    let mut task = netlist.task(&positions, shape(options));
    let (verdict, has_invariant) = loop {
        let argument = match netlist.advance(&mut task, u64::MAX, context)? {
            Some(Decision::Run(trace)) => match netlist.run(&mut task, &trace, context)? {
                Some(run) => break (Verdict::Model(netlist.model(&run, run.len())), false),
                None => continue,
            },
            Some(Decision::Proof(argument)) => Some(argument),
            Some(Decision::Cleared) => None,
            None => continue,
        };
        context.budget.enter(Phase::Certifying)?;
        let claims = netlist.prove(&task, &positions, argument.as_deref(), context)?;
        break (Verdict::Refuted(claims[0].step), argument.is_some() && task.is_about_safety());
    };
    let invariant =
        (has_invariant && options.keeps_invariant).then(|| Box::new(netlist.invariant()));
    drop((task, netlist));
    let mut solution = Solution::certify(problem, context, verdict.into(), options.check, started)?;
    solution.invariant = invariant;
    Ok(solution)
}
