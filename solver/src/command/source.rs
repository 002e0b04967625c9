//! Where problems come from: files, folders, lists of files, streams and the command line.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cpdl_formats::{Entry, Format, Input, MAX_INPUT_BYTES, ReadOptions};

use super::console;
use super::exit::Failure;

#[derive(Clone)]
pub struct Source {
    pub name: String,
    /// `-` for standard input.
    pub path: PathBuf,
    /// The content, where the path could not give it again.
    pub content: Option<Arc<Vec<u8>>>,
}

fn unreadable(name: impl std::fmt::Display, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::OutOfMemory => crate::Reason::Memory.into(),
        _ => Failure::bad_input(format!("{name}: cannot be read: {error}")),
    }
}

impl Source {
    pub fn file(path: &Path) -> Self {
        let name = if path == Path::new("-") { "<stdin>".into() } else { path.to_string_lossy() };
        Source { name: name.into_owned(), path: path.to_owned(), content: None }
    }

    pub fn text(text: &str) -> Self {
        Source { name: "<text>".into(), path: "-".into(), content: Some(Arc::new(text.into())) }
    }

    /// The name without its folder, for naming output files.
    pub fn stem(&self) -> String {
        match self.path.file_name().filter(|_| self.path != Path::new("-")) {
            Some(name) => name.to_string_lossy().into_owned(),
            None => self.name.replace(['<', '>'], ""),
        }
    }

    /// Takes in standard input or a pipe, which can be read only once.
    pub fn load_stream(&mut self, max_input: Option<usize>) -> Result<(), Failure> {
        let is_pipe = |file: fs::Metadata| !file.is_file() && !file.is_dir();
        let stream: io::Result<Box<dyn Read>> = match &self.path {
            _ if self.content.is_some() => return Ok(()),
            path if path == Path::new("-") => Ok(Box::new(io::stdin())),
            path if fs::metadata(path).is_ok_and(is_pipe) => {
                File::open(path).map(|f| Box::new(f) as _)
            }
            _ => return Ok(()),
        };
        let mut content = Vec::new();
        // One byte more than the limit, so that the reader refuses it.
        let most = max_input.unwrap_or(MAX_INPUT_BYTES).saturating_add(1);
        let read = stream.and_then(|s| s.take(most as u64).read_to_end(&mut content));
        read.map_err(|error| unreadable(&self.name, &error))?;
        self.content = Some(Arc::new(content));
        Ok(())
    }

    pub fn read_input(&mut self, options: &ReadOptions) -> Result<Input, Failure> {
        self.load_stream(options.max_input)?;
        Ok(match &self.content {
            Some(content) => cpdl_formats::read_input_bytes(&self.name, content, options)?,
            None => cpdl_formats::read_input(&self.path, options)?,
        })
    }

    pub fn read_one(&mut self, options: &ReadOptions) -> Result<Entry, Failure> {
        let entries = self.read_input(options)?.into_entries(&options.stop)?;
        let [entry] = entries.try_into().map_err(|several: Vec<_>| {
            let (name, count) = (&self.name, several.len());
            Failure::bad_input(format!("{name} holds {count} problems; choose one with --index"))
        })?;
        Ok(entry)
    }
}

pub fn is_folder(path: &Path) -> bool {
    path != Path::new("-") && path.is_dir()
}

/// The paths in a file, one a line.
pub fn listed(list: &Path) -> Result<Vec<PathBuf>, Failure> {
    let text = cpdl_formats::read_text(list)?;
    Ok(text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).map(PathBuf::from).collect())
}

/// The problem files in a folder and below it, in the order of their names.
pub fn in_folder(folder: &Path, any_extension: bool) -> Result<Vec<PathBuf>, Failure> {
    let (mut found, mut others, mut pending) = (Vec::new(), Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        let items = fs::read_dir(&folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        for item in items.map_err(|error| unreadable(folder.display(), &error))? {
            let name = item.file_name().to_string_lossy().to_ascii_lowercase();
            // The files of the Logics Workbench end in .txt.
            let is_problem = Format::of_file_name(&name).is_some()
                || name.strip_suffix(".gz").unwrap_or(&name).ends_with(".txt");
            match item.file_type() {
                _ if name.starts_with('.') => {}
                Ok(kind) if kind.is_dir() => pending.push(item.path()),
                _ if (is_problem || any_extension) && !item.path().is_dir() => {
                    found.push(item.path())
                }
                _ => others.push(item.path()),
            }
        }
    }
    if let Some(example) = others.iter().min() {
        let (count, example) = (others.len(), example.display());
        console::note(&format!(
            "passed over {count} with no problem file's extension, such as {example}"
        ));
    }
    if found.is_empty() {
        return Err(Failure::bad_input(format!(
            "{}: there is no problem file in it",
            folder.display()
        )));
    }
    found.sort();
    Ok(found)
}
