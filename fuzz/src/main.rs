//! The command that runs a campaign.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{fs, io};

use clap::{Parser, ValueEnum};
use cpdl_formats::{Logic, parse, print, read_text};
use cpdl_fuzz::prover::{Budget, Dialect, Prover, Template};
use cpdl_fuzz::{Campaign, EngineName, Event, Failure, Family, Judge};

/// So many problems reach every technique and every proof rule.
const FULL_COUNT: u64 = 100_000;

/// Compares cpdl's engines, its checker and a reference procedure on random problems, or tests
/// someone else's prover against verified certificates. Exits 1 if anything failed.
#[derive(Parser)]
#[command(name = "cpdl-fuzz", version)]
struct Arguments {
    /// The number of problems
    #[arg(long, value_name = "N", default_value_t = FULL_COUNT)]
    count: u64,
    /// The first problem's seed; the others follow it
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after this long, even if problems are left
    #[arg(long, value_name = "N")]
    seconds: Option<u32>,
    /// Problems at a time
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// The kinds of problem
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "plain,counting,protocols,circuits,netlists,liveness,ltl"
    )]
    family: Vec<Family>,
    /// Put random ontologies to the laws of the OWL readers and translation, instead of a campaign
    #[arg(long, conflicts_with_all = ["prover", "replay", "family", "engine", "jobs"])]
    ontologies: bool,
    /// Make every test on this saved failure, instead of a campaign
    #[arg(long, value_name = "FILE", conflicts_with = "prover")]
    replay: Option<PathBuf>,
    /// The engines to test
    #[arg(long, value_delimiter = ',', default_value = "learning,tableau")]
    engine: Vec<EngineName>,
    /// The time for each call of the learning engine or of the prover
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 2000)]
    patience: u32,
    /// The time for each call of the tableau engine; running out of it is no failure
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 10)]
    tableau_patience: u32,
    /// Count no answer as a failure on any decidable problem, even if the reference leaves it open
    #[arg(long)]
    insist: bool,
    /// Make every further test on every problem: variants, forgeries, classification, sessions
    #[arg(long)]
    thorough: bool,
    /// Fail if a technique or a proof rule is never reached [default: after 100,000 problems, unless --family or --engine leaves some out]
    #[arg(long, conflicts_with = "prover")]
    reach_all: bool,
    /// Stop after this many failures
    #[arg(long, value_name = "N", default_value_t = 5)]
    max_failures: usize,
    /// The time for shrinking each failure
    #[arg(long, value_name = "SECONDS", default_value_t = 20)]
    shrinking: u32,
    /// Where to write each shrunk failure
    #[arg(long, value_name = "FOLDER", default_value = "fuzz/regressions")]
    save: PathBuf,
    /// Test this command instead; {file} stands for the problem. It must print a word such as
    /// `sat`, `unsatisfiable` or `consistent`
    #[arg(long, value_name = "COMMAND", requires = "dialect")]
    prover: Option<Template>,
    /// What the prover reads
    #[arg(long, requires = "prover")]
    dialect: Option<Dialect>,
    /// The logic that the prover's flags select, such as KT or S4
    #[arg(long, value_name = "NAME", requires = "prover")]
    logic: Option<Logic>,
}

/// The failure as a problem file, with the story in comments.
fn describe(seed: u64, failure: &Failure, prover: Option<&Prover>) -> String {
    let Failure { fault, detail, case } = failure;
    let mut story = format!("{fault:?}, from seed {seed}: {detail}\n");
    let problem = prover.map_or_else(|| case.problem(), |prover| prover.meaning(case));
    if let Some(Ok(input)) = prover.map(|prover| prover.dialect.print(&case.problem())) {
        story += &format!("The prover's input:\n{input}");
    }
    let comments: String = story.lines().map(|line| format!("# {line}\n")).collect();
    format!("{comments}{}", print::problem(&problem))
}

fn save(folder: &Path, seed: u64, failure: &Failure, text: &str) -> io::Result<PathBuf> {
    let path = folder.join(format!("{:?}-{seed}.cpdl", failure.fault).to_lowercase());
    fs::create_dir_all(folder)?;
    fs::write(&path, text).map(|()| path)
}

fn replay(judge: &Judge, path: &Path) -> ExitCode {
    let verdict = match read_text(path).and_then(|text| parse(&text)) {
        Ok(problem) => judge.replay(path, &problem),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::from(2);
        }
    };
    match &verdict {
        Ok(()) => println!("no failure"),
        Err(Failure { fault, detail, case }) => print!("{fault:?}: {detail}\n{case}"),
    }
    ExitCode::from(u8::from(verdict.is_err()))
}

fn test_ontologies(campaign: &Campaign) -> ExitCode {
    let (seeds, patience) = (campaign.seeds.clone(), campaign.judge.patience);
    match cpdl_fuzz::test_ontologies(seeds, campaign.deadline, patience, campaign.max_failures) {
        Ok((tally, failures)) => {
            failures.iter().for_each(|failure| println!("{failure}"));
            println!("{tally}\n{} failures", failures.len());
            ExitCode::from(u8::from(!failures.is_empty()))
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// The seeds that are being tested, and since when.
static IN_HAND: Mutex<BTreeMap<u64, Instant>> = Mutex::new(BTreeMap::new());

/// Reports progress, and shows a problem on which the solver seems to ignore its deadline.
fn watch(campaign: &Campaign) {
    const PERIOD: Duration = Duration::from_secs(30);
    let start = Instant::now();
    loop {
        std::thread::sleep(PERIOD);
        let in_hand = IN_HAND.lock().map(|all| all.clone()).unwrap_or_default();
        if let Some(seed) = in_hand.keys().last() {
            eprintln!(
                "{} problems in {} s",
                seed - campaign.seeds.start,
                start.elapsed().as_secs()
            );
        }
        for (seed, since) in in_hand {
            if campaign.prover.is_none() && (3 * PERIOD..4 * PERIOD).contains(&since.elapsed()) {
                eprintln!("# Seed {seed} has not ended:\n{}", campaign.case(seed));
            }
        }
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let (start, patience) = (Instant::now(), Duration::from_millis(arguments.patience.into()));
    let budget = Budget { seconds: patience.as_secs_f64(), memory: 8192 };
    let prover = arguments.prover.zip(arguments.dialect);
    let logic = arguments.logic;
    let is_whole = prover.is_none()
        && Family::value_variants().iter().all(|family| arguments.family.contains(family))
        && arguments.engine.contains(&EngineName::Learning);
    let campaign = Campaign {
        seeds: arguments.seed..arguments.seed.saturating_add(arguments.count),
        families: arguments.family,
        deadline: arguments.seconds.map(|seconds| start + Duration::from_secs(seconds.into())),
        jobs: arguments.jobs.into(),
        max_failures: arguments.max_failures,
        shrinking: Duration::from_secs(arguments.shrinking.into()),
        judge: Judge {
            engines: arguments.engine,
            patience,
            tableau_patience: Duration::from_millis(arguments.tableau_patience.into()),
            insist: arguments.insist,
            thorough: arguments.thorough,
            ..Judge::default()
        },
        prover: prover.map(|(command, dialect)| Prover { command, dialect, logic, budget }),
    };
    if let Some(path) = &arguments.replay {
        return replay(&campaign.judge, path);
    }
    if arguments.ontologies {
        return test_ontologies(&campaign);
    }
    // A panic is reported once, with its shrunk problem, and not at each step of shrinking.
    std::panic::set_hook(Box::new(cpdl_fuzz::remember_panic));

    let (prover, watched) = (campaign.prover.as_ref(), campaign.clone());
    std::thread::spawn(move || watch(&watched));
    let outcome = campaign.run(|event| match event {
        Event::Started(seed) => _ = IN_HAND.lock().map(|mut all| all.insert(seed, Instant::now())),
        Event::Ended(seed) => _ = IN_HAND.lock().map(|mut all| all.remove(&seed)),
        Event::Failed(seed, failure) => {
            let text = describe(seed, failure, prover);
            match save(&arguments.save, seed, failure, &text) {
                Ok(path) => eprintln!("{text}# saved as {}\n", path.display()),
                Err(error) => eprintln!("{text}# not saved: {error}\n"),
            }
        }
    });
    let (tally, failures) = match outcome {
        Ok(outcome) => outcome,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::from(2);
        }
    };
    println!("{tally}\n{} failures in {:.1} s", failures.len(), start.elapsed().as_secs_f64());
    if let Some((seed, failure)) = failures.first() {
        print!("\nThe smallest:\n{}", describe(*seed, failure, prover));
    } else if prover.is_some() && tally.get("problems that the prover answered") == 0 {
        eprintln!("error: the prover answered nothing; check its command and --dialect");
        return ExitCode::from(2);
    }
    let must_reach_all = arguments.reach_all || is_whole && tally.get("problems") >= FULL_COUNT;
    let unreached = if must_reach_all { tally.unreached() } else { Vec::new() };
    unreached.iter().for_each(|name| println!("never reached: {name}"));
    ExitCode::from(u8::from(!failures.is_empty() || !unreached.is_empty()))
}
