//! The flags of `verilog` and `sby`.

use std::path::PathBuf;

use clap::Args;

use super::solve::AnswerArgs;
use crate::verilog::Project;

pub const EXAMPLES: &str = "\
Examples:
  cpdl verilog queue.v --top queue --expect valid --fail-on vacuous
  cpdl verilog queue.v --top queue -D BUG --vcd waves/
  cpdl verilog queue.v --top queue --cover --model";

pub const SBY_EXAMPLES: &str = "\
Name the engine `aiger suprove` in the .sby file, or `aiger aigbmc` for the mode bmc. Then:
  sby --suprove 'cpdl sby' --aigbmc 'cpdl sby' design.sby";

#[derive(Args)]
pub struct VerilogArgs {
    /// Verilog or SystemVerilog files, read in this order with FORMAL defined
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The top module
    #[arg(long, value_name = "NAME")]
    pub top: String,
    /// Define a macro; may be repeated
    #[arg(short = 'D', long = "define", value_name = "NAME[=TEXT]")]
    defines: Vec<String>,
    /// Set a parameter of the top module; may be repeated
    #[arg(short = 'P', long = "parameter", value_name = "NAME=NUMBER")]
    parameters: Vec<String>,
    /// Look for included files here too; may be repeated
    #[arg(short = 'I', long = "include", value_name = "FOLDER")]
    includes: Vec<PathBuf>,
    /// Model several or gated clocks: a step is then a moment at which any clock may change
    #[arg(long)]
    multiclock: bool,
    /// Keep the circuit, against which cpdl-check verifies a certificate
    #[arg(long, value_name = "OUT")]
    pub aiger: Option<PathBuf>,
    /// The Yosys to run [default: $YOSYS, else yosys]
    #[arg(long, value_name = "PROGRAM")]
    yosys: Option<PathBuf>,
    #[command(flatten)]
    pub answer: AnswerArgs,
}

#[derive(Args)]
pub struct SbyArgs {
    /// What SymbiYosys passes: +simple_liveness or the last step to try, if any, and the circuit
    #[arg(value_name = "ARGUMENT", required = true, num_args = 1..=2)]
    pub words: Vec<String>,
    #[command(flatten)]
    pub answer: AnswerArgs,
}

/// Hides the flags that are about other kinds of input.
pub fn for_circuits(arg: clap::Arg) -> clap::Arg {
    let id = arg.get_id().as_str();
    let is_other =
        arg.get_help_heading() == Some("Ontologies") || ["format", "logic"].contains(&id);
    if is_other { arg.hide(true) } else { arg }
}

impl VerilogArgs {
    pub fn project(&self) -> Project {
        let project = Project::new(&self.files, &self.top);
        let yosys = self.yosys.clone().or(std::env::var_os("YOSYS").map(PathBuf::from));
        Project {
            defines: self.defines.clone(),
            parameters: self.parameters.clone(),
            includes: self.includes.clone(),
            multiclock: self.multiclock,
            cover: self.answer.read.options().cover,
            yosys: yosys.unwrap_or(project.yosys.clone()),
            ..project
        }
    }
}
