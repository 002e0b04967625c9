//! The commands. The flags of each are in a file of their own.

mod classify;
mod explain;
mod ontology;
mod search;
mod solve;
mod verilog;

use std::path::PathBuf;

use clap::{Parser, Subcommand};

pub use classify::{ClassifyArgs, Flaw, HierarchyForm};
pub use explain::{ConvertArgs, ExplainArgs};
pub use ontology::{ProfileArgs, QueryArgs, ReasonArgs, ReasonerArgs};
pub use solve::{AnswerArgs, EntailsArgs, SolveArgs};
pub use verilog::{SbyArgs, VerilogArgs};

use super::exit::Failure;
use super::member::numbered;
use super::source::Source;
use super::voice::{Form, Voice};

const OVERVIEW: &str = "\
Examples:
  cpdl solve -e 'prove [a*]p -> [a][a]p'
  cpdl solve problem.cpdl --certificate proof.jsonl && cpdl-check problem.cpdl proof.jsonl
  cpdl verilog queue.v --top queue
  cpdl explain problem.cpdl
  cpdl classify pizza.owl
  cpdl reason edit.obo --reduce -o release.owl

Exit codes:
  0  answered
  1  --expect or --fail-on was not met, or an ontology is incoherent
  2  bad input or usage
  3  unknown: a limit or an interrupt
  4  the checker rejected the solver's own answer";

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
    #[command(after_help = solve::EXAMPLES)]
    Solve(SolveArgs),
    /// Check the assertions of a Verilog design, through Yosys
    #[command(after_help = verilog::EXAMPLES, mut_args(verilog::for_circuits))]
    Verilog(VerilogArgs),
    /// Be an engine of SymbiYosys: print 0, 1 or 2, and a witness
    #[command(after_help = verilog::SBY_EXAMPLES, mut_args(verilog::for_circuits))]
    Sby(SbyArgs),
    /// Show the statements to blame and why, or else a model
    #[command(after_help = explain::EXAMPLES)]
    Explain(ExplainArgs),
    /// Print a problem as .cpdl
    #[command(after_help = "Example:\n  cpdl convert k_ph_p.txt --index 3 --logic KT")]
    Convert(ConvertArgs),
    /// Print an ontology's class hierarchy: subclass, tab, superclass
    #[command(after_help = classify::CLASSIFY_EXAMPLES, mut_arg("class", hidden), mut_arg("entails", hidden))]
    Classify(ClassifyArgs),
    /// Print the classes of an ontology's individuals: individual, tab, most specific class
    #[command(after_help = classify::REALIZE_EXAMPLES, mut_arg("class", hidden), mut_arg("entails", hidden))]
    Realize(ClassifyArgs),
    /// Answer valid if an ontology entails all the axioms of a second file, else invalid
    #[command(after_help = "Example:\n  cpdl entails zoo.ofn expected.ofn --expect valid")]
    #[command(mut_arg("class", hidden), mut_arg("entails", hidden), mut_arg("witness", hidden))]
    Entails(EntailsArgs),
    /// Write a whole ontology with what follows from it; exit 1, and no file, if it is incoherent
    #[command(after_help = ontology::REASON_EXAMPLES, mut_arg("class", hidden), mut_arg("entails", hidden), mut_arg("no_check", hidden))]
    Reason(ReasonArgs),
    /// Print the subclasses, superclasses, equivalents or instances of a class expression
    #[command(after_help = ontology::QUERY_EXAMPLES, mut_arg("class", hidden), mut_arg("entails", hidden))]
    Query(QueryArgs),
    /// Print which of DL, EL, QL and RL an ontology is in, and each violation of DL
    #[command(after_help = "Example:\n  cpdl profile pizza.owl")]
    #[command(
        mut_arg("class", hidden),
        mut_arg("entails", hidden),
        mut_arg("drop_unsupported", hidden)
    )]
    Profile(ProfileArgs),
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

impl Command {
    /// How to tell the outcome. Its clock starts now.
    pub fn voice(&self) -> Voice {
        let (source, index, form) = match self {
            Command::Solve(SolveArgs { member: Some(member), answer, .. }) => {
                return member.voice(answer.json);
            }
            Command::Solve(args @ SolveArgs { answer, .. }) => {
                (args.only_source(), answer.read.options().index, answer.form())
            }
            Command::Verilog(args) => return Voice::new(&args.top, args.answer.form()),
            Command::Entails(EntailsArgs { ontology, answer, .. }) => (
                Some(Source::file(ontology)),
                answer.read.options().index,
                Form::json_if(answer.json),
            ),
            Command::Explain(args) => (Some(args.input.source()), None, Form::json_if(args.json)),
            Command::Classify(args) | Command::Realize(args) => {
                (Some(Source::file(&args.ontology)), None, Form::json_if(args.json))
            }
            Command::Reason(ReasonArgs { ontology, json, .. })
            | Command::Query(QueryArgs { ontology, json, .. })
            | Command::Profile(ProfileArgs { ontology, json, .. }) => {
                (Some(Source::file(ontology)), None, Form::json_if(*json))
            }
            Command::Convert(args) => (Some(args.input.source()), None, Form::Document),
            Command::Sby(_) | Command::Completions { .. } | Command::Man { .. } => {
                (None, None, Form::Document)
            }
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
            | Command::Verilog(VerilogArgs { answer, .. })
            | Command::Sby(SbyArgs { answer, .. })
            | Command::Entails(EntailsArgs { answer, .. }) => {
                (&answer.search, answer.draw_tableau.is_some())
            }
            Command::Explain(ExplainArgs { search, .. })
            | Command::Reason(ReasonArgs { reasoner: ReasonerArgs { search, .. }, .. })
            | Command::Query(QueryArgs { reasoner: ReasonerArgs { search, .. }, .. })
            | Command::Classify(ClassifyArgs { search, .. })
            | Command::Realize(ClassifyArgs { search, .. }) => (search, false),
            _ => return Ok(()),
        };
        search.check_engine_flags(draws)
    }
}
