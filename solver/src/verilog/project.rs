//! What the user says about a design.

use std::path::PathBuf;

/// The files of a design, and how to read them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Project {
    /// Verilog or SystemVerilog, read in this order with `FORMAL` defined.
    pub files: Vec<PathBuf>,
    /// The name of the top module.
    pub top: String,
    /// Macros, each as `NAME` or `NAME=TEXT`.
    pub defines: Vec<String>,
    /// Parameters of the top module, each as `NAME=NUMBER`.
    pub parameters: Vec<String>,
    /// Where to look for included files.
    pub includes: Vec<PathBuf>,
    /// Whether a step is a moment at which any clock may change, and not a cycle of the one clock.
    pub multiclock: bool,
    /// Whether to export the covers in place of the assertions.
    pub cover: bool,
    /// The program to run.
    pub yosys: PathBuf,
}

impl Project {
    /// The assertions of a design with one clock, through the `yosys` on the path.
    pub fn new(files: impl IntoIterator<Item = impl Into<PathBuf>>, top: &str) -> Project {
        Project {
            files: files.into_iter().map(Into::into).collect(),
            top: top.to_owned(),
            defines: Vec::new(),
            parameters: Vec::new(),
            includes: Vec::new(),
            multiclock: false,
            cover: false,
            yosys: "yosys".into(),
        }
    }
}
