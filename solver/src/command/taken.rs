//! The files that a run reads or writes, so that no output replaces one of them.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::exit::Failure;

/// A chain of links that is longer is taken for a circle.
const MAX_LINKS: usize = 40;

#[derive(Clone)]
enum Use {
    Input,
    /// The flag that writes it.
    Output(String),
    /// The shell has sent this stream to it.
    Stream(&'static str),
}

/// By resolved path.
#[derive(Clone)]
pub struct Taken(HashMap<PathBuf, Use>);

/// The one name of a file that has many, even if it does not exist yet.
pub fn resolve(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MAX_LINKS {
        if let Ok(existing) = fs::canonicalize(&path) {
            return existing;
        }
        let Some(folder) = path.parent() else { break };
        match (fs::read_link(&path), path.file_name()) {
            (Ok(target), _) => path = folder.join(target),
            (Err(_), Some(name)) => return resolve_folder(folder).join(name),
            (Err(_), None) => break,
        }
    }
    path
}

/// Resolves the part that exists. The rest may be made before the file is written.
fn resolve_folder(folder: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for part in folder.components() {
        match part {
            std::path::Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(part),
        }
        resolved = fs::canonicalize(&resolved).unwrap_or(resolved);
    }
    resolved
}

/// Whether the path leads to a pipe, a device or an open descriptor, which is written and not replaced.
pub fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stderr", "/dev/fd", "/proc"].iter().any(|at| path.starts_with(at));
    is_descriptor || fs::metadata(path).is_ok_and(|file| !file.is_file())
}

fn replaces(input: &Path, flag: &str) -> String {
    format!("{} is an input, which {flag} must not replace", input.display())
}

impl Taken {
    /// `-` is standard input, which may be a file too.
    pub fn inputs<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        let file = |path: &Path| fs::canonicalize(path).ok().filter(|file| file.is_file());
        let streams = [("/dev/stdout", "standard output"), ("/dev/stderr", "standard error")];
        let streams = streams.map(|(path, name)| (Path::new(path), Use::Stream(name)));
        let inputs = inputs.into_iter().map(|path| {
            (if path == Path::new("-") { Path::new("/dev/stdin") } else { path }, Use::Input)
        });
        let uses = streams.into_iter().chain(inputs);
        Taken(uses.filter_map(|(path, usage)| Some((file(path)?, usage))).collect())
    }

    pub fn protect(&mut self, input: &Path) -> Result<(), Failure> {
        match self.0.insert(resolve(input), Use::Input) {
            Some(Use::Output(flag)) => Err(Failure::bad_input(replaces(input, &flag))),
            _ => Ok(()),
        }
    }

    /// Takes the file at `path` for the output of this flag.
    pub fn take(&mut self, flag: &str, path: &Path) -> Result<(), Failure> {
        let (resolved, shown) = (resolve(path), path.display());
        let message = match self.0.get(&resolved) {
            Some(Use::Input) => replaces(path, flag),
            _ if is_stream(path) => return Ok(()),
            Some(Use::Output(other)) => format!("{other} and {flag} name the same file, {shown}"),
            Some(Use::Stream(name)) => format!("{name} and {flag} name the same file, {shown}"),
            None => {
                self.0.insert(resolved, Use::Output(flag.to_owned()));
                return Ok(());
            }
        };
        Err(Failure::bad_input(message))
    }
}
