//! Puts one problem to the engines, the checker and the reference procedure, and compares.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, PanicHookInfo, catch_unwind};
use std::path::Path;
use std::time::Duration;

use cpdl_formats::certificate::{Answer, Record};
use cpdl_formats::{Problem, print};
use cpdl_solver::tuning::Tuning;
use cpdl_solver::{Consistency, Engine, Error, Options, Order, Reason, Solution, TableauOptions};

use crate::case::Names;
use crate::{Case, Tally, Variant, forge, patience, reference, techniques};

/// Up to this size the tableau engine is also made to build its whole graph.
const SMALL: usize = 32;
/// From this size on the tableau engine seldom finishes.
const LARGE: usize = 100;

/// The time for a question that the solver may leave open.
const HURRY: Duration = Duration::from_millis(200);

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fault {
    /// The solver or the checker panicked.
    Panic,
    /// The checker rejected an engine's certificate.
    Rejected,
    /// Two answers to the same question differ.
    Disagreement,
    /// An engine gave no answer where one is due.
    Unanswered,
    /// The checker accepted a certificate of a false claim.
    Forgery,
    /// A printed problem did not read back, or two runs wrote different certificates.
    Unfaithful,
    /// Someone else's prover contradicts a verified certificate.
    Prover,
}

/// A fault and the problem that shows it.
#[derive(Clone, Debug)]
pub struct Failure {
    /// Its kind.
    pub fault: Fault,
    /// Who said what.
    pub detail: String,
    /// The problem.
    pub case: Case,
}

impl Fault {
    pub(crate) fn on(self, case: &Case, detail: impl Into<String>) -> Failure {
        Failure { fault: self, detail: detail.into(), case: case.clone() }
    }
}

/// An engine of the solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum EngineName {
    /// Clause learning
    Learning,
    /// The paper's tableau
    Tableau,
}

/// What is asked of each problem.
#[derive(Clone, Debug)]
pub struct Judge {
    /// The engines to compare.
    pub engines: Vec<EngineName>,
    /// The time for each call of the learning engine.
    pub patience: Duration,
    /// The time for each call of the tableau engine, whose graph can be huge on a small problem.
    pub tableau_patience: Duration,
    /// Whether the learning engine must also answer the decidable problems that the reference leaves open.
    pub insist: bool,
    /// Whether to make every further test, instead of the few that the seed picks.
    pub thorough: bool,
    /// The learning engine's switches and thresholds.
    pub tuning: Tuning,
}

impl Default for Judge {
    fn default() -> Self {
        Judge {
            engines: vec![EngineName::Learning, EngineName::Tableau],
            patience: Duration::from_secs(20),
            tableau_patience: Duration::from_millis(50),
            insist: false,
            thorough: false,
            tuning: Tuning::default(),
        }
    }
}

pub(crate) fn has_model(answer: Answer) -> bool {
    matches!(answer, Answer::Sat | Answer::Invalid)
}

pub(crate) fn records(solution: &Solution) -> Vec<Record> {
    let mut records = Vec::new();
    let read = solution.for_each_record(|record| -> std::io::Result<()> {
        records.push(record.clone());
        Ok(())
    });
    read.map(|()| records).expect("the solver can read its own proof")
}

impl Judge {
    /// The same judge, with the solver's techniques set as this seed picks.
    #[must_use]
    pub fn tuned(&self, seed: u64) -> Judge {
        Judge { tuning: techniques::tuning(seed), ..self.clone() }
    }

    /// Makes every test on a saved failure, with the usual tuning and with that of its seed. The seed
    /// ends the file's name, and also picks the variants and the further questions.
    pub fn replay(&self, path: &Path, problem: &Problem) -> Result<(), Failure> {
        let seed =
            path.file_stem().and_then(|stem| stem.to_str()?.rsplit('-').next()?.parse().ok());
        let (case, seed) = (Case::from(problem), seed.unwrap_or(0));
        let usual = Judge { thorough: true, insist: true, ..self.clone() };
        usual.examine(&case, seed, &mut Tally::default())?;
        usual.tuned(seed).examine(&case, seed, &mut Tally::default())
    }

    /// Runs the tests of one problem.
    pub fn examine(&self, case: &Case, seed: u64, tally: &mut Tally) -> Result<(), Failure> {
        self.examine_against(|| reference::has_model(case), case, seed, tally)
    }

    /// The same, where `decide` tells whether the problem has a model.
    pub(crate) fn examine_against(
        &self,
        decide: impl FnOnce() -> Option<bool>,
        case: &Case,
        seed: u64,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        guarded(case, || {
            let expected = decide();
            tally.count("problems");
            tally.add("problems that the reference decided", expected.is_some().into());
            // The tableau seldom finishes a larger problem, so it gets only one in seven. It cannot count.
            let mut judge = self.clone();
            let is_large = expected.is_none() || case.size() > LARGE;
            if !case.is_plain() || is_large && !seed.is_multiple_of(7) && judge.engines.len() > 1 {
                judge.engines.retain(|&engine| engine != EngineName::Tableau);
            }
            judge.run_tests(case, seed, expected, tally)
        })
    }

    fn run_tests(
        &self,
        case: &Case,
        seed: u64,
        expected: Option<bool>,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        let Some((model, solution)) = self.compare(case, expected, tally)? else { return Ok(()) };
        tally.count(if model { "problems with a model" } else { "problems with no model" });
        if model && !case.is_plain() {
            let is_model = reference::is_model(case, solution.header(), &records(&solution));
            if is_model == Some(false) {
                return Err(Fault::Forgery.on(case, "a verified model fails the reference's test"));
            }
            let is_confirmed = is_model.or(expected).is_some();
            tally.add("models that only the checker could confirm", (!is_confirmed).into());
        }
        let picked = |turn: u64| self.thorough || seed % 32 == turn;
        for (turn, variant) in (0..).zip(Variant::ALL) {
            if picked(turn) || picked(turn + 16) {
                self.variant(case, variant, seed, model, tally)?;
            }
        }
        if picked(5) {
            self.round_trip(case, model, tally)?;
        }
        if picked(6) {
            forge::attack(self, case, &solution, seed, tally)?;
        }
        if picked(7) || !case.is_plain() && seed % 8 == 7 {
            self.classify(case, seed, tally)?;
        }
        if !case.is_plain() && (self.thorough || seed % 8 == 6) {
            self.realize(case, seed, tally)?;
        }
        if picked(8) {
            self.session(case, seed, tally)?;
        }
        Ok(())
    }

    /// The same judge, which does not wait long unless an answer is `due`.
    pub(crate) fn hurried_unless(&self, due: bool) -> Judge {
        Judge {
            patience: if due { self.patience } else { self.patience.min(HURRY) },
            ..self.clone()
        }
    }

    /// Puts a question to the learning engine.
    pub(crate) fn ask(
        &self,
        question: impl FnMut(&Options) -> Result<Solution, Error>,
    ) -> Result<Solution, Error> {
        let mut options = Options::default();
        options.tuning = self.tuning.clone();
        patience::within(self.patience, options, question)
    }

    /// `pick` chooses among the tableau's strategies.
    pub(crate) fn solve(
        &self,
        problem: &Problem,
        engine: EngineName,
        pick: usize,
    ) -> Result<Solution, Error> {
        let question = |options: &Options| cpdl_solver::solve(problem, options);
        if engine == EngineName::Learning {
            return self.ask(question);
        }
        let (mut options, mut strategy) = (Options::default(), TableauOptions::default());
        if pick.is_multiple_of(3) {
            strategy.order = Order::BreadthFirst;
        }
        if pick.is_multiple_of(5) && pick < SMALL {
            strategy.consistency = Consistency::Afterwards;
        }
        options.engine = Engine::Tableau(strategy);
        patience::within(self.tableau_patience, options, question)
    }

    /// The first engine's verified answer to whether there is a model.
    pub(crate) fn verified(&self, problem: &Problem) -> Option<bool> {
        let solution = self.solve(problem, *self.engines.first()?, 1);
        solution.ok().map(|solution| has_model(solution.answer()))
    }

    /// The answer that all who gave one agree on, with one engine's certificate.
    fn compare(
        &self,
        case: &Case,
        expected: Option<bool>,
        tally: &mut Tally,
    ) -> Result<Option<(bool, Solution)>, Failure> {
        let (problem, mut agreed) = (case.problem(), None::<(bool, Solution)>);
        let due = (expected.is_some() || self.insist) && case.is_decidable();
        for &engine in &self.engines {
            let outcome = guarded(case, || {
                Ok(self.hurried_unless(due).solve(&problem, engine, case.size()))
            })?;
            if engine == EngineName::Tableau && matches!(outcome, Err(Error::Unknown(Reason::Time)))
            {
                tally.count("unknown: the tableau ran out of time");
                continue;
            }
            let Some(solution) = answered(outcome, &format!("{engine:?}"), case, due, tally)?
            else {
                continue;
            };
            let (answer, model) = (solution.answer(), has_model(solution.answer()));
            let others = [("reference", expected), ("other engine", agreed.as_ref().map(|a| a.0))];
            if let Some((other, _)) = others.iter().find(|(_, said)| *said == Some(!model)) {
                let detail = format!("{engine:?} proves {answer}, against the {other}");
                return Err(Fault::Disagreement.on(case, detail));
            }
            tally.certificate(engine, &solution);
            // Either engine's certificate gets its turn at the further tests.
            if agreed.is_none() || case.size().is_multiple_of(2) {
                agreed = Some((model, solution));
            }
        }
        Ok(agreed)
    }

    fn variant(
        &self,
        case: &Case,
        variant: Variant,
        seed: u64,
        model: bool,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        tally.count("variants");
        match self.compare(&variant.apply(case, seed), None, tally)? {
            Some((changed, _)) if changed != model => {
                Err(Fault::Disagreement.on(case, format!("the answer changes when {variant:?}")))
            }
            _ => Ok(()),
        }
    }

    /// Through text, as between the two binaries; twice, for the same bytes.
    fn round_trip(&self, case: &Case, model: bool, tally: &mut Tally) -> Result<(), Failure> {
        tally.count("round trips through text");
        let problem = case.problem_with(Names::Awkward);
        let read = cpdl_formats::parse(&print::problem(&problem).to_string());
        let read = read.map_err(|error| Fault::Unfaithful.on(case, error.to_string()))?;
        for &engine in &self.engines {
            let certificate = || {
                let mut text = Vec::new();
                let solution = self.solve(&read, engine, case.size()).ok()?;
                solution.write_certificate(&mut text).ok().map(|()| text)
            };
            let (Some(text), Some(again)) = (certificate(), certificate()) else { continue };
            if text != again {
                return Err(Fault::Unfaithful.on(case, format!("two runs of {engine:?} differ")));
            }
            let on_text = |what: String| format!("{engine:?}, on the printed problem: {what}");
            let verdict = cpdl_checker::check(&read, &text[..]);
            let verified = verdict.map_err(|e| Fault::Rejected.on(case, on_text(e.to_string())))?;
            if has_model(verified.answer) != model {
                return Err(Fault::Disagreement.on(case, on_text(verified.answer.to_string())));
            }
        }
        Ok(())
    }
}

/// Sorts the solver's errors into faults and, unless an answer is `due`, excusable silence.
pub(crate) fn answered(
    outcome: Result<Solution, Error>,
    who: &str,
    case: &Case,
    due: bool,
    tally: &mut Tally,
) -> Result<Option<Solution>, Failure> {
    match outcome {
        Ok(solution) if solution.checked() => Ok(Some(solution)),
        Ok(_) => Err(Fault::Rejected.on(case, format!("{who} skipped the checker"))),
        Err(Error::Rejected(error)) => Err(Fault::Rejected.on(case, format!("{who}: {error}"))),
        // The solver does not promise to decide an eventuality beside counts or nominals.
        Err(Error::Unknown(Reason::CountedEventuality)) => {
            tally.count("unknown: an eventuality beside counts or nominals");
            Ok(None)
        }
        Err(Error::Unknown(reason)) if !due => {
            tally.count(match reason {
                _ if !case.is_decidable() => "unknown: maybe undecidable",
                Reason::OpenInclusions(_) => "unknown: regular inclusions did not close",
                Reason::Time => "unknown: out of time",
                _ => "unknown: another limit",
            });
            Ok(None)
        }
        Err(error) => Err(Fault::Unanswered.on(case, format!("{who}: {error}"))),
    }
}

thread_local! {
    static LAST_PANIC: Cell<Option<String>> = const { Cell::new(None) };
}

/// A panic hook that prints nothing, and keeps the place of the panic for its [`Failure`].
pub fn remember_panic(panic: &PanicHookInfo) {
    LAST_PANIC.set(Some(panic.to_string()));
}

pub(crate) fn guarded<T>(
    case: &Case,
    work: impl FnOnce() -> Result<T, Failure>,
) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied());
        Err(Fault::Panic.on(case, LAST_PANIC.take().as_deref().or(text).unwrap_or("no message")))
    })
}
