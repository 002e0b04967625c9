//! Why a design cannot be exported.

use std::path::PathBuf;

/// Why a design cannot be exported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Yosys could not be started.
    #[error(
        "cannot run Yosys as `{}`: {cause}\n help: install it, with `apt install yosys`, \
         `brew install yosys` or `conda install -c conda-forge yosys`, or name it with --yosys",
        program.display()
    )]
    NoYosys {
        /// What was tried.
        program: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// Yosys refused the design, in these words.
    #[error("Yosys: {0}")]
    Yosys(String),
    /// The project or its design does not pose a question that can be answered.
    #[error("{0}")]
    Design(String),
    /// The caller ended the work.
    #[error(transparent)]
    Stopped(#[from] cpdl_formats::Stopped),
    /// A temporary file failed.
    #[error("a temporary file failed: {0}")]
    Io(#[from] std::io::Error),
}
