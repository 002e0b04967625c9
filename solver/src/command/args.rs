//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use cpdl_formats::ReadArgs;
use cpdl_formats::certificate::Answer;

use super::exit::Failure;
use super::guard::Allowance;
use super::member::{Member, numbered};
use super::source::{Source, is_folder};
use super::voice::{Form, Voice};
use crate::{Consistency, Engine, Limits, Options, Order, TableauOptions};

const OVERVIEW: &str = "\
Examples:
  cpdl solve -e 'prove [a*]p -> [a][a]p'
  cpdl solve problem.cpdl --certificate proof.jsonl && cpdl-check problem.cpdl proof.jsonl
  cpdl explain problem.cpdl
  cpdl classify pizza.owl

Exit codes:
  0  answered
  1  --expect was not met
  2  bad input or usage
  3  unknown: a limit or an interrupt
  4  the checker rejected the solver's own answer";

const SOLVE_EXAMPLES: &str = "\
Examples:
  cpdl solve -e '[a*]p & <a;a>~p'
  cpdl solve -e 'prove [k]p -> [k][k]p' --logic KT --model --draw countermodel.svg
  cpdl solve problem.cpdl --expect valid --certificate proof.jsonl.gz
  cpdl solve circuit.aig --witness circuit.aiw --model
  cpdl solve problems/ --jobs 4 --timeout 10 --json --certificate proofs/
  cpdl solve pizza.owl --class IceCream";

const EXPLAIN_EXAMPLES: &str = "\
Examples:
  cpdl explain problem.cpdl --markdown
  cpdl explain pizza.owl --class IceCream";

const CLASSIFY_EXAMPLES: &str = "\
Examples:
  cpdl classify zoo.ofn --all --certificate hierarchy.jsonl.gz
  cpdl classify pizza.owl --output inferred.ofn";

const REALIZE_EXAMPLES: &str = "\
Examples:
  cpdl realize family.ofn --all --certificate realization.jsonl.gz
  cpdl realize family.ofn --output inferred.ofn";

/// A certifying solver for propositional dynamic logic with converse and regular inclusions
#[derive(Parser)]
#[command(name = "cpdl", version, propagate_version = true, after_help = OVERVIEW)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Answer sat or unsat; for a problem with `prove`, valid or invalid
    #[command(after_help = SOLVE_EXAMPLES)]
    Solve(SolveArgs),
    /// Show the statements to blame and why, or else a model
    #[command(after_help = EXPLAIN_EXAMPLES)]
    Explain(ExplainArgs),
    /// Print a problem as .cpdl
    #[command(after_help = "Example:\n  cpdl convert k_ph_p.txt --index 3 --logic KT")]
    Convert(ConvertArgs),
    /// Print an ontology's class hierarchy: subclass, tab, superclass
    #[command(after_help = CLASSIFY_EXAMPLES, mut_arg("class", hidden), mut_arg("entails", hidden))]
    Classify(ClassifyArgs),
    /// Print the classes of an ontology's individuals: individual, tab, most specific class
    #[command(after_help = REALIZE_EXAMPLES, mut_arg("class", hidden), mut_arg("entails", hidden))]
    Realize(ClassifyArgs),
    /// Answer valid if an ontology entails all the axioms of a second file, else invalid
    #[command(after_help = "Example:\n  cpdl entails zoo.ofn expected.ofn --expect valid")]
    #[command(mut_arg("class", hidden), mut_arg("entails", hidden), mut_arg("witness", hidden))]
    Entails(EntailsArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(cpdl completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, or write a page for each command into a folder
    #[command(after_help = "Examples:\n  cpdl man | man -l -\n  cpdl man ~/.local/share/man/man1")]
    Man {
        /// The folder
        folder: Option<PathBuf>,
    },
}

fn hidden(arg: clap::Arg) -> clap::Arg {
    arg.hide(true)
}

#[derive(Args)]
pub struct SolveArgs {
    /// Problem files, or folders of them; - is standard input
    #[arg(value_name = "FILE", required_unless_present_any = ["expression", "files_from"])]
    pub files: Vec<PathBuf>,
    /// The problem itself, in place of a file
    #[arg(short, long, value_name = "TEXT", conflicts_with_all = ["files", "files_from"])]
    pub expression: Option<String>,
    /// Also solve the files that LIST names, one a line; - is standard input
    #[arg(long, value_name = "LIST")]
    pub files_from: Option<PathBuf>,
    /// How many problems to solve at a time; the limits hold for each
    #[arg(short, long, value_name = "N", default_value = "1")]
    pub jobs: NonZeroUsize,
    /// Set by a batch for the process that solves one of its problems.
    #[arg(long, hide = true)]
    pub member: Option<Member>,
    #[command(flatten)]
    pub answer: AnswerArgs,
}

#[derive(Args)]
pub struct EntailsArgs {
    /// The ontology; - is standard input
    pub ontology: PathBuf,
    /// An ontology that holds the class and property axioms in question
    #[arg(conflicts_with_all = ["class", "entails"])]
    pub axioms: PathBuf,
    #[command(flatten)]
    pub answer: AnswerArgs,
}

/// What `solve` and `entails` share.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct AnswerArgs {
    /// Exit 1 on any other answer
    #[arg(long, value_name = "ANSWER", value_parser = answer(), ignore_case = true)]
    pub expect: Option<Answer>,
    /// Write the certificate, gzipped if OUT ends in .gz; for several problems, a folder or a name with {}
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    /// Print one JSON object a problem: answer, checked, times, sizes
    #[arg(long)]
    pub json: bool,
    /// Print the model after the answer
    #[arg(long)]
    pub model: bool,
    /// Draw the model as .svg or .dot; for several problems, a folder or a name with {}
    #[arg(long, value_name = "OUT")]
    pub draw: Option<PathBuf>,
    /// For a circuit: write the answer in AIGER's witness format; for several problems, as --draw
    #[arg(long, value_name = "OUT")]
    pub witness: Option<PathBuf>,
    /// With --engine tableau: draw its graph as .svg or .dot; for several problems, as --draw
    #[arg(long, value_name = "OUT")]
    pub draw_tableau: Option<PathBuf>,
    /// Print times and sizes to standard error
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct ExplainArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print Markdown
    #[arg(long, conflicts_with = "json")]
    pub markdown: bool,
    /// Draw the model as .svg or .dot
    #[arg(long, value_name = "OUT")]
    pub draw: Option<PathBuf>,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct ConvertArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub read: ReadArgs,
}

/// What `classify` and `realize` share.
#[derive(Args)]
pub struct ClassifyArgs {
    /// The ontology; - is standard input
    pub ontology: PathBuf,
    /// Print every entailed pair, not just the direct ones
    #[arg(long)]
    pub all: bool,
    /// Write the pairs to a file, gzipped if OUT ends in .gz
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The form of the pairs [default: owl if OUT ends in .ofn or .owl, else tsv]
    #[arg(long, value_name = "FORM", conflicts_with = "json")]
    pub to: Option<HierarchyForm>,
    /// Print one JSON object, with the pairs, times and sizes
    #[arg(long)]
    pub json: bool,
    /// Write the certificate of the whole answer, gzipped if OUT ends in .gz
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    /// Print times and sizes to standard error
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum HierarchyForm {
    /// Tab-separated IRIs
    Tsv,
    /// An ontology in functional syntax, which Protégé opens
    #[value(alias = "ofn")]
    Owl,
}

/// One problem.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct InputArgs {
    /// The problem file; - is standard input
    pub file: Option<PathBuf>,
    /// The problem itself, in place of a file
    #[arg(short, long, value_name = "TEXT")]
    pub expression: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// The decision procedure
    #[arg(long, value_name = "NAME", default_value = "learning")]
    engine: EngineName,
    /// With --engine tableau: when to check eventualities [default: on-the-fly]
    #[arg(long, value_name = "WHEN")]
    consistency: Option<ConsistencyName>,
    /// With --engine tableau: which node to expand next [default: depth-first]
    #[arg(long, value_name = "ORDER")]
    order: Option<OrderName>,
    /// Skip the checker; by default no answer is printed before it has accepted
    #[arg(long)]
    no_check: bool,
    /// Answer unknown after this much wall-clock time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
    /// Answer unknown once the process holds this many mebibytes
    #[arg(long, value_name = "MIB")]
    memory: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum EngineName {
    Learning,
    Tableau,
}

#[derive(Clone, Copy, ValueEnum)]
enum ConsistencyName {
    OnTheFly,
    #[value(alias = "algorithm-1")]
    Afterwards,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderName {
    #[value(alias = "dfs")]
    DepthFirst,
    #[value(alias = "bfs")]
    BreadthFirst,
}

impl Command {
    /// How to tell the outcome. Its clock starts now.
    pub fn voice(&self) -> Voice {
        let (source, index, form) = match self {
            Command::Solve(SolveArgs { member: Some(member), answer, .. }) => {
                return member.voice(answer.json);
            }
            Command::Solve(args @ SolveArgs { answer, .. }) => {
                (args.only_source(), answer.read.options().index, Form::json_if(answer.json))
            }
            Command::Entails(EntailsArgs { ontology, answer, .. }) => (
                Some(Source::file(ontology)),
                answer.read.options().index,
                Form::json_if(answer.json),
            ),
            Command::Explain(args) => (Some(args.input.source()), None, Form::json_if(args.json)),
            Command::Classify(args) | Command::Realize(args) => {
                (Some(Source::file(&args.ontology)), None, Form::json_if(args.json))
            }
            Command::Convert(args) => (Some(args.input.source()), None, Form::Document),
            Command::Completions { .. } | Command::Man { .. } => (None, None, Form::Document),
        };
        match source {
            Some(source) => Voice::new(&numbered(&source.name, index), form),
            None => Voice::new("", Form::Document),
        }
    }

    /// Refuses a flag that the chosen engine would ignore.
    pub fn check_engine_flags(&self) -> Result<(), Failure> {
        let (search, draws) = match self {
            Command::Solve(SolveArgs { answer, .. })
            | Command::Entails(EntailsArgs { answer, .. }) => {
                (&answer.search, answer.draw_tableau.is_some())
            }
            Command::Explain(ExplainArgs { search, .. })
            | Command::Classify(ClassifyArgs { search, .. })
            | Command::Realize(ClassifyArgs { search, .. }) => (search, false),
            _ => return Ok(()),
        };
        let flags = [
            ("--consistency", search.consistency.is_some()),
            ("--order", search.order.is_some()),
            ("--draw-tableau", draws),
        ];
        match flags.iter().find(|(_, given)| *given && search.engine != EngineName::Tableau) {
            Some((flag, _)) => Err(Failure::bad_input(format!("{flag} needs --engine tableau"))),
            None => Ok(()),
        }
    }
}

impl SolveArgs {
    /// The input, unless several are named.
    pub fn only_source(&self) -> Option<Source> {
        match (&self.expression, &self.files[..], &self.files_from) {
            (Some(text), ..) => Some(Source::text(text)),
            (None, [file], None) if !is_folder(file) => Some(Source::file(file)),
            _ => None,
        }
    }
}

impl InputArgs {
    pub fn source(&self) -> Source {
        let text = || Source::text(self.expression.as_deref().unwrap_or_default());
        self.file.as_deref().map_or_else(text, Source::file)
    }
}

impl AnswerArgs {
    pub fn options(&self, limits: Limits) -> Options {
        let mut options = self.search.options(limits);
        if let Engine::Tableau(tableau) = &mut options.engine {
            tableau.keep_figure = self.draw_tableau.is_some();
        }
        options
    }
}

impl SearchArgs {
    pub fn allowance(&self) -> Allowance {
        Allowance { time: self.timeout, mebibytes: self.memory }
    }

    fn tableau_options(&self) -> TableauOptions {
        let consistency = match self.consistency {
            Some(ConsistencyName::OnTheFly) | None => Consistency::OnTheFly,
            Some(ConsistencyName::Afterwards) => Consistency::Afterwards,
        };
        let order = match self.order {
            Some(OrderName::DepthFirst) | None => Order::DepthFirst,
            Some(OrderName::BreadthFirst) => Order::BreadthFirst,
        };
        TableauOptions { consistency, order, ..TableauOptions::default() }
    }

    pub fn options(&self, limits: Limits) -> Options {
        let engine = match self.engine {
            EngineName::Learning => Engine::Learning,
            EngineName::Tableau => Engine::Tableau(self.tableau_options()),
        };
        Options { engine, check: !self.no_check, limits, ..Options::default() }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}

fn answer() -> impl TypedValueParser<Value = Answer> {
    PossibleValuesParser::new(["sat", "unsat", "valid", "invalid"]).map(|word| {
        match word.to_ascii_lowercase().as_str() {
            "sat" => Answer::Sat,
            "unsat" => Answer::Unsat,
            "valid" => Answer::Valid,
            _ => Answer::Invalid,
        }
    })
}
