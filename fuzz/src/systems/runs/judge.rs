//! Compares the solver's answer with the reference, and replays the run in its model.

use cpdl_formats::Problem;
use cpdl_formats::certificate::Record;
use cpdl_formats::system::Claim;
use cpdl_solver::Solution;
use fastrand::Rng;

use super::branching::random_strategy;
use super::formula::Lasso;
use super::{Goal, Machine};
use crate::judge::{answered, guarded, has_model, records};
use crate::systems::{State, holds};
use crate::{Case, EngineName, Failure, Fault, Judge, Tally};

impl Judge {
    /// Runs the tests of one machine. A failure has the machine's text in its detail.
    pub(crate) fn examine_machine(
        &self,
        machine: &Machine,
        seed: u64,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        let tested = guarded(&Case::default(), || {
            let (problem, expected) = (machine.entry().problem, machine.has_run());
            let case = &Case::from(&problem);
            // Its bare formulas take another way through the solver.
            let is_stated = problem.question().is_some_and(|question| question.is_stated());
            if seed.is_multiple_of(8) && is_stated {
                self.examine_against(|| Some(expected), case, seed / 8, &mut Tally::default())?;
            }
            tally.count("problems");
            tally.count("problems that the reference decided");
            let judge = self.for_machine(machine, seed);
            let outcome = guarded(case, || Ok(judge.solve(&problem, EngineName::Learning, 0)))?;
            let Some(solution) = answered(outcome, "Learning", case, true, tally)? else {
                return Ok(());
            };
            tally.certificate(EngineName::Learning, &solution);
            tally.count(if expected { "problems with a model" } else { "problems with no model" });
            if has_model(solution.answer()) != expected {
                let detail =
                    format!("Learning proves {}, against the reference", solution.answer());
                return Err(Fault::Disagreement.on(case, detail));
            }
            if !is_stated {
                self.forge_strategies(&problem, expected, seed, tally)?;
            }
            if expected && matches!(machine.goal, Goal::Recur(_) | Goal::Meet(_)) {
                tally.count("lassos replayed");
                if !lasso(&solution).is_some_and(|lasso| machine.accepts(&lasso)) {
                    return Err(
                        Fault::Forgery.on(case, "the run in a verified model is not as asked")
                    );
                }
            }
            Ok(())
        });
        tested.map_err(|failure| Failure {
            detail: format!("{}\n{machine}", failure.detail),
            ..failure
        })
    }

    /// Decision diagrams seldom come first on a small machine, so one time in four they are alone.
    /// As often they are off, so that CTL tries single runs first.
    fn for_machine(&self, machine: &Machine, seed: u64) -> Judge {
        let mut judge = self.clone();
        if seed % 4 == 1 && !matches!(machine.goal, Goal::Reach { depth: Some(_), .. }) {
            let others =
                cpdl_solver::techniques().into_iter().filter(|name| !name.ends_with("bdd"));
            judge.tuning.switched_off = others.map(String::from).collect();
        } else if seed % 4 == 2 {
            judge.tuning.switched_off.push("bdd".to_owned());
        }
        // A small machine is settled long before the passes are due.
        judge.tuning.passes_after = seed.is_multiple_of(3).then_some(0);
        judge
    }

    /// No strategy for the wrong answer may win its game.
    fn forge_strategies(
        &self,
        problem: &Problem,
        fails: bool,
        seed: u64,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        let (question, rng) =
            (problem.question().expect("it is a system"), &mut Rng::with_seed(seed));
        let Claim::Ctl(formula) = &question.property().claim else { return Ok(()) };
        for _ in 0..4 {
            let strategy = random_strategy(rng, question, formula);
            let game = question.game(&strategy).expect("it reads only latches").problem();
            let has_won = self.verified(&game) == Some(false);
            tally.add("random strategies that won", has_won.into());
            if has_won && strategy.start.is_some() != fails {
                let detail = format!("{strategy:?} wins for the wrong answer");
                return Err(Fault::Forgery.on(&Case::from(&game), detail));
            }
        }
        Ok(())
    }
}

impl Machine {
    fn accepts(&self, lasso: &Lasso) -> bool {
        let Lasso { cycles, start } = lasso;
        let recurs = |signal| cycles[*start..].iter().any(|&cycle| holds(signal, cycle));
        let goes_on = |(time, &cycle): (usize, &State)| {
            holds(&self.constraint, cycle)
                && self.successor(cycle) == self.state(cycles[lasso.after(time)])
        };
        let is_wanted = match &self.goal {
            Goal::Reach { .. } | Goal::Fail(_) => false,
            Goal::Recur(justice) => justice.iter().all(recurs),
            Goal::Meet(formula) => lasso.meets(formula),
        };
        is_wanted
            && self.is_first(cycles[0])
            && cycles.iter().enumerate().all(goes_on)
            && self.fairness.iter().all(recurs)
    }
}

/// A run from the root that takes each world's edges in turn. In the end it goes round a part of the
/// model that it cannot leave, through all of its worlds.
fn lasso(solution: &Solution) -> Option<Lasso> {
    let bit = |atom: &u32| {
        let name = &solution.header().atoms[*atom as usize - 1];
        Some(1 << name.strip_prefix('p')?.parse::<u32>().ok()?)
    };
    let world = |record| match record {
        Record::World { atoms, edges, .. } => Some((atoms.iter().filter_map(bit).sum(), edges)),
        _ => None,
    };
    let worlds: Vec<(State, _)> = records(solution).into_iter().filter_map(world).collect();
    let (mut at, mut turns) = (0, vec![0; worlds.len()]);
    let (mut times, mut cycles) = (std::collections::HashMap::new(), Vec::new());
    loop {
        if let Some(start) = times.insert((at, turns.clone()), cycles.len()) {
            return Some(Lasso { cycles, start });
        }
        let (cycle, edges) = worlds.get(at)?;
        let &(_, target) = edges.get(turns[at])?;
        cycles.push(*cycle);
        turns[at] = (turns[at] + 1) % edges.len();
        at = target as usize;
    }
}
