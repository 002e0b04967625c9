//! The flags of `solve` and `entails`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use cpdl_formats::ReadArgs;
use cpdl_formats::certificate::Answer;

use super::search::SearchArgs;
use crate::command::member::Member;
use crate::command::source::{Source, is_folder};
use crate::command::voice::Form;
use crate::{Engine, Limits, Options};

pub const EXAMPLES: &str = "\
Examples:
  cpdl solve -e '[a*]p & <a;a>~p'
  cpdl solve -e 'prove [k]p -> [k][k]p' --logic KT --model --draw countermodel.svg
  cpdl solve problem.cpdl --expect valid --certificate proof.jsonl.gz
  cpdl solve circuit.aig --witness circuit.aiw --model
  cpdl solve problems/ --jobs 4 --timeout 10 --json --certificate proofs/
  cpdl solve pizza.owl --class IceCream";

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
    /// Exit 1 if a claim holds only because no state, run or action meets the assumptions
    #[arg(long, value_name = "KIND,...", value_delimiter = ',')]
    fail_on: Vec<Fault>,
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
    /// For a circuit: write the answer in its witness format; - is standard output; for several problems, as --draw
    #[arg(long, value_name = "OUT")]
    pub witness: Option<PathBuf>,
    /// For a safe circuit: write its invariant as one witness circuit, which Certifaiger checks
    #[arg(long, value_name = "OUT", conflicts_with = "depth")]
    pub witness_circuit: Option<PathBuf>,
    /// Write a trace as a waveform; for several problems, as --draw
    #[arg(long, value_name = "OUT")]
    pub vcd: Option<PathBuf>,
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

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Fault {
    Vacuous,
}

/// A flag that names a file to write.
pub struct Output<'a> {
    pub flag: &'static str,
    pub out: Option<&'a Path>,
    /// What ends the file's name in a folder.
    pub extension: &'static str,
}

impl Output<'_> {
    pub fn is_picture(&self) -> bool {
        self.extension.ends_with("svg")
    }
}

impl AnswerArgs {
    pub fn outputs(&self) -> [Output<'_>; 5] {
        let witness = self.witness.as_deref().filter(|_| !self.prints_witnesses());
        [
            ("--certificate", self.certificate.as_deref(), "jsonl"),
            ("--draw", self.draw.as_deref(), "svg"),
            ("--draw-tableau", self.draw_tableau.as_deref(), "tableau.svg"),
            ("--witness", witness, "aiw"),
            ("--vcd", self.vcd.as_deref(), "vcd"),
        ]
        .map(|(flag, out, extension)| Output { flag, out, extension })
    }

    pub fn prints_witnesses(&self) -> bool {
        self.witness.as_deref() == Some(Path::new("-"))
    }

    pub fn form(&self) -> Form {
        if self.prints_witnesses() { Form::Document } else { Form::json_if(self.json) }
    }

    /// Whether a model or a file is asked for, which takes a certificate of its own.
    pub fn needs_solution(&self) -> bool {
        self.model || self.outputs().iter().any(|one| one.out.is_some())
    }

    pub fn fails_on_vacuity(&self) -> bool {
        self.fail_on.contains(&Fault::Vacuous)
    }

    pub fn options(&self, limits: Limits) -> Options {
        let mut options = self.search.options(limits);
        options.keeps_invariant = self.witness_circuit.is_some();
        if let Engine::Tableau(tableau) = &mut options.engine {
            tableau.keep_figure = self.draw_tableau.is_some();
        }
        options
    }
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
