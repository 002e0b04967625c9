//! Runs cpdl and other provers side by side, cross-checks their answers and reports the times.

mod abc;
mod copies;
mod families;
mod growth;
mod hierarchy;
mod plot;
mod report;
mod results;
mod runner;
mod solver;
mod task;

use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser};
use cpdl_fuzz::prover::Budget;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// Runs cpdl and other provers side by side. Exits 1 if two answers contradict each other.
#[derive(Parser)]
#[command(name = "cpdl-bench", version)]
enum Command {
    /// Run every solver on every problem, append to the results, and report on them
    Run(Run),
    /// Report on earlier runs; of two rows for the same problem and solver, the later counts
    Report {
        /// Files that `run` wrote
        #[arg(required = true)]
        results: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Run ontologies that grow with a number at two sizes. Exits 1 unless all are answered rightly
    Growth(growth::Growth),
    /// Print a larger ontology, made of copies of one in functional syntax or RDF/XML
    Copies {
        /// The declared names that each copy renames; it shares all others
        renamed: copies::Renamed,
        /// How many copies, with the original
        #[arg(value_parser = clap::value_parser!(u32).range(1..))]
        count: u32,
        /// The ontology
        ontology: PathBuf,
    },
    /// Starts one run from a small process, since a child's peak memory counts its parent's.
    #[command(hide = true)]
    Measure {
        #[command(flatten)]
        limits: Limits,
        folder: PathBuf,
        #[arg(last = true)]
        words: Vec<String>,
    },
}

#[derive(Args)]
struct Run {
    /// Problem files, or folders of them. An LWB file's name starts with its logic, as in `kt_`
    #[arg(required = true)]
    problems: Vec<PathBuf>,
    /// The table of raw results to append to
    #[arg(long, value_name = "TSV")]
    results: PathBuf,
    /// Skip the runs that the results have already
    #[arg(long)]
    resume: bool,
    /// The cpdl binary [default: beside this program]
    #[arg(long, value_name = "PATH")]
    cpdl: Option<PathBuf>,
    /// Run cpdl under this name with these flags, as in `--ours tableau '--engine tableau'`
    /// [default: `cpdl` with no flags]
    #[arg(long, num_args = 2, value_names = ["NAME", "FLAGS"], allow_hyphen_values = true)]
    ours: Vec<String>,
    /// Run only the peers
    #[arg(long, conflicts_with = "ours")]
    peers_only: bool,
    /// Another prover. NAME@KT gives its command for one logic; a plain NAME is for K. DIALECT is
    /// cpdl, intohylo, cegarbox, ksp, pdl, mlsolver, owl, or `original` for the file as it is. In
    /// COMMAND, {file} is the problem, and {out} a file to write classes or types to, in OWL/XML
    #[arg(long, num_args = 3, value_names = ["NAME", "DIALECT", "COMMAND"])]
    peer: Vec<String>,
    /// Run this build of ABC as the peer `abc`, with `pdr`. For X.cpdl it gets the X.aig beside it
    #[arg(long, value_name = "PATH")]
    abc: Option<PathBuf>,
    /// Realize ontologies. The pairs expected of X.ofn are those of X.types.tsv or X.types.tsv.gz
    #[arg(long, conflicts_with = "classify")]
    realize: bool,
    /// Classify ontologies. The pairs expected of X.ofn are those of X.tsv or X.tsv.gz beside it
    #[arg(long)]
    classify: bool,
    /// Expected answers: a table whose first columns are a path, relative to it, and an answer.
    /// The path may lack its extensions
    #[arg(long, value_name = "TSV")]
    index: Option<PathBuf>,
    /// Of a file that numbers its problems, run only these, as in 1,7,21
    #[arg(long, value_delimiter = ',', value_name = "NUMBERS")]
    only: Vec<usize>,
    /// Stop running a solver on a family that grows with a number after N timeouts in a row
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    give_up: Option<u32>,
    /// Runs at a time
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    jobs: u32,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
}

/// What is asked of each problem.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    Solve,
    Classify,
    Realize,
}

impl Run {
    fn question(&self) -> Question {
        match (self.classify, self.realize) {
            (true, _) => Question::Classify,
            (_, true) => Question::Realize,
            _ => Question::Solve,
        }
    }
}

#[derive(Args, Clone, Copy)]
struct Limits {
    /// CPU time for each run
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0, value_parser = seconds)]
    timeout: f64,
    /// Address space for each run
    #[arg(long, value_name = "MIB", default_value_t = 8192)]
    memory: u64,
}

impl Limits {
    fn budget(self) -> Budget {
        Budget { seconds: self.timeout, memory: self.memory }
    }
}

fn seconds(text: &str) -> std::result::Result<f64, &'static str> {
    let number = text.parse().ok().filter(|seconds| (0.001..=1e6).contains(seconds));
    number.ok_or("expected a number from 0.001 to 1000000")
}

#[derive(Args)]
struct Output {
    /// Write the Markdown table here as well as to standard output
    #[arg(long, value_name = "MD")]
    table: Option<PathBuf>,
    /// Draw a cactus plot
    #[arg(long, value_name = "SVG")]
    plot: Option<PathBuf>,
    /// Add a table of the problems solved in each family
    #[arg(long)]
    families: bool,
    /// The solver that the others are compared with [default: `cpdl`, or else the first]
    #[arg(long, value_name = "NAME")]
    base: Option<String>,
}

/// Returns whether all answers agree.
fn execute(command: Command) -> Result<bool> {
    match command {
        Command::Run(run) => {
            runner::run(&run)?;
            report::write(&results::read(&[run.results])?, &run.output)
        }
        Command::Report { results, output } => report::write(&results::read(&results)?, &output),
        Command::Growth(growth) => growth::run(&growth),
        Command::Copies { renamed, count, ontology } => {
            let text = String::from_utf8(task::content(&ontology)?).map_err(at(&ontology))?;
            let mut out = io::BufWriter::new(io::stdout().lock());
            copies::write(&text, renamed, count, &mut out).map_err(at(&ontology))?;
            out.flush()?;
            Ok(true)
        }
        Command::Measure { limits, folder, words } => {
            solver::measure_here(&words, limits, &folder).map(|()| true)
        }
    }
}

/// Names the file in an error.
fn at<E: std::fmt::Display>(path: &std::path::Path) -> impl Fn(E) -> String {
    move |error| format!("{}: {error}", path.display())
}

fn main() -> ExitCode {
    match execute(Command::parse()) {
        Ok(agreed) => ExitCode::from(u8::from(!agreed)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
