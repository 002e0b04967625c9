//! Answers a formula of CTL that is not LTL in disguise: finds a strategy, and refutes its game.

use std::time::Instant;

use cpdl_formats::Problem;
use cpdl_formats::system::{Question, Strategy, StrategyError, Temporal};

use super::system;
use crate::symbolic::Advice;
use crate::symbolic::bdd::diagram::Halt;
use crate::symbolic::ctl::{self, Cycle, Defence, Path};
use crate::{Error, Model, Options, Reason, Solution, World};

/// The work on decision diagrams before single runs are tried for a formula such as `EF p`.
const WORK_BEFORE_RUNS: u64 = 30_000_000;
/// The games that may be lost before single runs are given up. Each loss brings one more run.
const MOST_GUESSES: usize = 12;

struct Prover<'a> {
    question: &'a Question,
    formula: &'a Temporal,
    /// For the games. Only the last certificate is checked, and as an answer to the formula.
    options: Options,
}

pub fn decide(
    problem: &Problem,
    question: &Question,
    formula: &Temporal,
    options: &Options,
) -> Result<Solution, Error> {
    let started = Instant::now();
    if let Err(StrategyError::Property(why)) = question.game(&Strategy::default()) {
        return Err(Reason::Specification(why.to_owned()).into());
    }
    let prover = Prover { question, formula, options: Options { check: false, ..options.clone() } };
    let by_diagrams = |work| ctl::decide(&question.system, formula, work, &options.limits);
    let head_start = if options.tuning.is_on("bdd") { WORK_BEFORE_RUNS } else { 0 };
    let first_work = formula.is_shown_by_path(true).then_some(head_start);
    let (defence, solution) = match by_diagrams(first_work) {
        Err(Halt::Spent | Halt::TooLarge) if first_work.is_some() => match prover.by_runs()? {
            Some(won) => won,
            None => prover.win(by_diagrams(None).map_err(Reason::from)?)?,
        },
        found => prover.win(found.map_err(Reason::from)?)?,
    };
    let path = defence.path.map(|path| model(problem, &path));
    solution.for_formula(problem, defence.strategy, path, options, started)
}

impl Prover<'_> {
    /// The answer to the game of a strategy. It has a model if the prover can lose.
    fn play(
        &self,
        strategy: &Strategy,
        advice: &Advice,
        options: &Options,
    ) -> Result<Solution, Error> {
        let game = self.question.game(strategy).expect("the strategy is well formed");
        let stopped = |_| options.limits.reached().unwrap_or(Reason::Memory);
        let problem = game.problem_within(&options.limits.stop()).map_err(stopped)?;
        system::solve_with_advice(&problem, &game, advice, options)
    }

    /// A strategy that comes from decision diagrams is best checked with them, in the same order.
    fn win(&self, defence: Defence) -> Result<(Defence, Solution), Error> {
        let (mut options, others) = (self.options.clone(), crate::techniques().into_iter());
        options.tuning.switched_off =
            others.filter(|&name| name != "fair-bdd").map(String::from).collect();
        let solution = match self.play(&defence.strategy, &defence.advice, &options) {
            Err(Error::Unknown(Reason::Unsupported(_))) => Err(Reason::DiagramSize.into()),
            outcome => outcome,
        }?;
        assert!(solution.model().is_none(), "the labels make a winning strategy");
        Ok((defence, solution))
    }

    /// For a formula that one run can show true. A lost game yields a fair run from a first state that
    /// the strategy does not cover. The prover then claims that the formula fails there, and if that is
    /// lost too, it yields the run that covers the state.
    fn by_runs(&self) -> Result<Option<(Defence, Solution)>, Error> {
        let (system, mut known, mut doubted) = (&*self.question.system, Vec::new(), None);
        for _ in 0..MOST_GUESSES {
            let guess =
                ctl::guess(system, self.formula, &known, doubted.as_ref(), &self.options.limits);
            let defence = guess.map_err(Reason::from)?;
            let solution = self.play(&defence.strategy, &Advice::default(), &self.options)?;
            let Some(model) = solution.model() else { return Ok(Some((defence, solution))) };
            let cycle = |world: World| {
                let mut values = vec![false; system.nodes().len()];
                let own = model.atoms(world).iter().map(|atom| atom.index() + 1);
                own.filter(|&node| node < system.nodes().len())
                    .for_each(|node| values[node] = true);
                Cycle(values)
            };
            let is_step =
                |cycle: &Cycle| system.constraints().iter().all(|own| cycle.has(own.signal));
            known.extend(model.worlds().map(cycle).filter(is_step));
            doubted = Some(cycle(World::ROOT));
        }
        Ok(None)
    }
}

/// A world for each cycle of a path.
fn model(problem: &Problem, path: &Path) -> Model {
    let (syntax, cycles) = (problem.syntax(), &path.cycles);
    let atoms = cycles.iter().map(|cycle| syntax.atoms().filter(|atom| cycle.0[atom.index() + 1]));
    let targets = (1..cycles.len()).chain(path.loop_start).enumerate();
    let edges = targets.flat_map(|(from, to)| {
        syntax.actions().map(move |step| (World::new(from), step, World::new(to)))
    });
    Model::new(atoms, edges.collect())
}
