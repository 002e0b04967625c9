//! Output files. One gets its final name only when it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use cpdl_formats::Entry;
use flate2::{Compression, write::GzEncoder};
use tempfile::TempPath;

use super::exit::Failure;
use super::taken::{Taken, is_stream, resolve};
use crate::TableauFigure;
use crate::show::Diagram;

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    // The temporary file's name would only confuse.
    let cause = error.to_string();
    let cause = cause.split(" at path ").next().unwrap_or_default();
    Failure::bad_input(format!("cannot write {}: {cause}", path.display()))
}

/// Whether OUT names a folder, and not a file or a pattern.
fn is_folder(out: &Path, in_batch: bool) -> bool {
    let text = out.to_string_lossy();
    !text.contains("{}") && (in_batch || out.is_dir() || text.ends_with(std::path::is_separator))
}

/// Makes the folder that a batch writes into.
pub fn prepare_folder(out: &Path, in_batch: bool) -> Result<(), Failure> {
    let made = if is_folder(out, in_batch) { fs::create_dir_all(out) } else { Ok(()) };
    made.map_err(|error| {
        let advice = "for several problems, name a folder or a file with {} in its name";
        Failure::bad_input(format!("{}; {advice}", unwritable(out, &error).message))
    })
}

/// The stem of one problem of a file.
pub fn numbered_stem(stem: &str, index: Option<usize>) -> String {
    index.map_or(stem.to_owned(), |index| format!("{stem}.{index}"))
}

/// The file that `out` names for the problem with this stem.
pub fn path_of(out: &Path, stem: &str, extension: &str, in_batch: bool) -> PathBuf {
    match out.to_str() {
        _ if is_folder(out, in_batch) => out.join(format!("{stem}.{extension}")),
        Some(pattern) => pattern.replace("{}", stem).into(),
        None => out.to_owned(),
    }
}

/// Names one problem's files, none of which may replace an input or each other.
pub struct Naming {
    /// What stands for `{}`, and starts the name of a file in a folder.
    stem: String,
    index: Option<usize>,
    in_batch: bool,
    taken: Taken,
}

impl Naming {
    /// For a problem that was read from `input`, and from the entry's other files.
    pub fn new(stem: &str, in_batch: bool, input: &Path, entry: &Entry) -> Self {
        let inputs = entry.other_files.iter().map(PathBuf::as_path).chain([input]);
        Naming::with(stem, in_batch, Taken::inputs(inputs))
    }

    pub fn with(stem: &str, in_batch: bool, taken: Taken) -> Self {
        Naming { stem: stem.to_owned(), index: None, in_batch, taken }
    }

    /// Goes on to the files of the problem with this number.
    pub fn turn_to(&mut self, index: Option<usize>, in_batch: bool) {
        (self.index, self.in_batch) = (index, in_batch);
    }

    /// Adds inputs that became known after an output was named.
    pub fn protect(&mut self, inputs: &[PathBuf]) -> Result<(), Failure> {
        inputs.iter().try_for_each(|input| self.taken.protect(input))
    }

    /// Where the flag's `out` leads, if it is given. It is tried at once, so that a long run does
    /// not end in a typing error.
    pub fn destination(
        &mut self,
        flag: &str,
        out: Option<&Path>,
        extension: &str,
    ) -> Result<Option<Destination>, Failure> {
        let Some(out) = out else { return Ok(None) };
        if ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| out == Path::new(name)) {
            return Err(Failure::bad_input("standard output is kept for the answer; name a file"));
        }
        let path = path_of(out, &numbered_stem(&self.stem, self.index), extension, self.in_batch);
        self.taken.take(flag, &path)?;
        // Writing through a link must not replace the link.
        let destination = Destination { target: (!is_stream(&path)).then(|| resolve(&path)), path };
        if let Some(target) = &destination.target {
            let folder = target.parent().filter(|_| destination.path != out);
            let trial = folder.map_or(Ok(()), fs::create_dir_all).and_then(|()| start(target));
            trial.map_err(|error| unwritable(&destination.path, &error))?;
        }
        Ok(Some(destination))
    }

    /// A destination for a picture, whose extension tells its kind. In a folder it gets `ending`.
    pub fn picture(
        &mut self,
        flag: &str,
        out: Option<&Path>,
        ending: &str,
    ) -> Result<Option<Destination>, Failure> {
        match self.destination(flag, out, ending)? {
            Some(other) if !other.ends_in(&["svg", "dot", "gv"]) => Err(Failure::bad_input(
                format!("a picture's name ends in .svg or .dot, unlike {}", other.path.display()),
            )),
            picture => Ok(picture),
        }
    }
}

/// Opens a file beside the target that has no name, so that nothing is left however the process ends.
fn start(target: &Path) -> io::Result<File> {
    tempfile::tempfile_in(folder_of(target))
}

fn folder_of(target: &Path) -> &Path {
    target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// An output that is whole.
pub enum Written {
    /// A pipe or a device has it already.
    Sent,
    Unnamed {
        file: File,
        target: PathBuf,
    },
}

impl Written {
    /// Puts the file in the place of its target, in one step.
    pub fn publish(self) -> Result<(), Failure> {
        let Written::Unnamed { file, target } = self else { return Ok(()) };
        let named = name(file, folder_of(&target));
        let published = named.and_then(|part| {
            inherit_access(&target, &part)?;
            Ok(part.persist(&target)?)
        });
        published.map_err(|error| unwritable(&target, &error))
    }
}

/// Gives a file the mode of the one that it replaces, and its owner where that is allowed.
fn inherit_access(replaced: &Path, file: &Path) -> io::Result<()> {
    let Ok(old) = fs::metadata(replaced) else { return Ok(()) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, chown};
        _ = chown(file, Some(old.uid()), Some(old.gid())).or(chown(file, None, Some(old.gid())));
    }
    fs::set_permissions(file, old.permissions())
}

/// Gives a temporary name to the file, or to a copy where the system cannot do that.
fn name(mut file: File, folder: &Path) -> io::Result<TempPath> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".cpdl-").suffix(".part");
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, CWD, linkat};
        let open = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&file));
        let link = |to: &Path| Ok(linkat(CWD, &open, CWD, to, AtFlags::SYMLINK_FOLLOW)?);
        if let Ok(part) = builder.make_in(folder, link) {
            return Ok(part.into_temp_path());
        }
    }
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let (mut copy, part) = builder.tempfile_in(folder)?.into_parts();
    file.rewind()?;
    io::copy(&mut file, &mut copy)?;
    Ok(part)
}

pub struct Destination {
    pub path: PathBuf,
    /// The file to replace; a pipe or a device has none, and is written directly.
    target: Option<PathBuf>,
}

impl Destination {
    /// Whether the extension, before any `.gz`, is one of these.
    pub fn ends_in(&self, extensions: &[&str]) -> bool {
        let name = self.path.to_string_lossy().to_ascii_lowercase();
        let last = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.');
        last.is_some_and(|(_, extension)| extensions.contains(&extension))
    }

    /// Writes the content, gzipped if the name ends in `.gz`. It takes its name at [`Written::publish`].
    pub fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Written, Failure> {
        let file = self
            .target
            .as_deref()
            .map_or_else(|| File::options().append(true).open(&self.path), start);
        let written = file.and_then(|file| {
            if self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
                buffered(GzEncoder::new(file, Compression::fast()), content)?.finish()
            } else {
                buffered(file, content)
            }
        });
        let file = written.map_err(|error| unwritable(&self.path, &error))?;
        Ok(self.target.clone().map_or(Written::Sent, |target| Written::Unnamed { file, target }))
    }

    pub fn draw(&self, diagram: &Diagram) -> Result<Written, Failure> {
        let picture = if self.ends_in(&["svg"]) { diagram.svg() } else { diagram.dot() };
        self.write(|out| out.write_all(picture.as_bytes()))
    }

    pub fn draw_tableau(&self, figure: &TableauFigure) -> Result<Written, Failure> {
        let picture = if self.ends_in(&["svg"]) { figure.svg() } else { figure.dot() };
        self.write(|out| out.write_all(picture.as_bytes()))
    }
}

fn buffered<W: Write>(
    out: W,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<W> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    content(&mut out)?;
    out.into_inner().map_err(io::IntoInnerError::into_error)
}
