//! From Verilog to a system, through the user's own Yosys.
//!
//! Yosys turns the design into gates and flip-flops, and is trusted to do that rightly.
//!
//! ```no_run
//! use cpdl_solver::verilog::{Project, export};
//!
//! let exported = export(&Project::new(["queue.v"], "queue"), &Default::default())?;
//! let entries = cpdl_formats::read_bytes("queue.aig", &exported.aiger, &Default::default())?;
//! let solution = cpdl_solver::solve(&entries[0].problem, &Default::default())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checks;
mod clock;
mod division;
mod error;
mod gates;
mod json;
mod project;
mod universal;
mod wires;
mod yosys;

use std::path::PathBuf;

use cpdl_formats::Stop;

pub use error::Error;
pub use project::Project;

/// A design as a circuit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// A binary AIGER file. It has a property for each assertion, or else for each cover, and the
    /// names of the design's signals in its comment.
    pub aiger: Vec<u8>,
    /// What Yosys warned of.
    pub warnings: Vec<String>,
    /// The files that it read, with those that they include.
    pub sources: Vec<PathBuf>,
}

/// Runs Yosys on the project. Once `stop` says so, Yosys is ended.
pub fn export(project: &Project, stop: &Stop) -> Result<Exported, Error> {
    let run = yosys::run(project, stop)?;
    let module = json::top_module(&run.netlist)?;
    let mut gates = gates::Gates::new(&module)?;
    let clock = clock::find(&module)?;
    checks::add(&module, project, &run.aliases, &mut gates)?;
    gates.connect_latches()?;
    universal::expand(&mut gates.system, &gates.universal, project.cover)?;
    wires::add(&module, clock, &mut gates)?;
    gates.connect_latches()?;
    let mut aiger = Vec::new();
    gates.system.write_aiger(&mut aiger)?;
    Ok(Exported { aiger, warnings: run.warnings, sources: run.sources })
}
