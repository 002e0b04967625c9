//! Runs the real `cpdl` and `cpdl-check` binaries for the end-to-end tests.

pub mod counter;
pub mod ontology;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;

/// The top of the workspace.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the package lies in the workspace")
}

/// The path of `cpdl` or `cpdl-check`.
///
/// Cargo does not build another package's binaries for a test, so the first call builds them, in
/// the caller's profile. `CPDL_BIN_DIR` names a folder of binaries to take instead.
pub fn binary(name: &str) -> PathBuf {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    let folder = FOLDER.get_or_init(|| match std::env::var_os("CPDL_BIN_DIR") {
        Some(folder) => workspace().join(folder),
        None => build(),
    });
    folder.join(name).with_extension(std::env::consts::EXE_EXTENSION)
}

fn build() -> PathBuf {
    let caller = std::env::current_exe().expect("the running program has a path");
    let folder = caller.ancestors().skip(1).find(|folder| !folder.ends_with("deps"));
    let folder = folder.expect("the running program lies in a target folder");
    let profile = folder.file_name().filter(|name| *name != "debug").unwrap_or("dev".as_ref());
    let output = Command::new(env!("CARGO"))
        .current_dir(workspace())
        .args(["build", "--workspace", "--bin", "cpdl", "--bin", "cpdl-check"])
        // Naming a test selects the features of `cargo test`, so nothing is compiled twice.
        .args(["--test", "solve", "--profile"])
        .arg(profile)
        .arg("--target-dir")
        .arg(folder.parent().expect("a profile's folder has a parent"))
        .output()
        .expect("cargo starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    folder.to_owned()
}

/// What a finished run left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// The exit code; `None` after a signal.
    pub code: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "stdout: {}\nstderr: {}", self.stdout, self.stderr);
        self
    }

    /// The first line of standard output.
    pub fn first_line(&self) -> &str {
        self.stdout.lines().next().unwrap_or_default()
    }

    /// Each line of standard output, as JSON.
    #[track_caller]
    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).expect("a line of JSON"))
            .collect()
    }
}

/// A temporary folder in which the binaries run, so that messages hold only relative paths.
#[derive(Debug)]
pub struct Sandbox(tempfile::TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Sandbox(tempfile::tempdir().expect("a temporary folder"))
    }
}

impl Sandbox {
    /// An empty folder.
    pub fn new() -> Self {
        Sandbox::default()
    }

    /// The full path of a file in it.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().expect("a parent")).expect("a new folder");
        std::fs::write(path, content).expect("a new file");
        self
    }

    /// Reads a text file.
    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).expect("a text file")
    }

    /// A command for one of the binaries, with its three streams piped.
    pub fn command(&self, name: &str, args: &[&str]) -> Command {
        let mut command = Command::new(binary(name));
        command.args(args).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs one of the binaries with this standard input.
    pub fn run(&self, name: &str, args: &[&str], input: &[u8]) -> Run {
        let mut child = self.command(name, args).spawn().expect("the binary starts");
        let mut stdin = child.stdin.take().expect("a pipe");
        std::thread::scope(|scope| {
            // The binary may stop without reading it all.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().expect("the binary ends").into()
        })
    }

    /// Runs `cpdl`.
    pub fn cpdl(&self, args: &[&str]) -> Run {
        self.run("cpdl", args, &[])
    }

    /// Runs `cpdl-check`.
    pub fn check(&self, args: &[&str]) -> Run {
        self.run("cpdl-check", args, &[])
    }
}

/// Runs the code in the manual's page on the libraries.
#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct LibraryPage;
