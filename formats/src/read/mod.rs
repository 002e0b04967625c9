//! Reads problems from files, bytes and text, in every format.

#[cfg(feature = "clap")]
mod args;
mod design;
mod detect;
#[cfg(feature = "owl")]
mod ontology;

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

#[cfg(feature = "clap")]
pub use args::ReadArgs;
pub use design::{Design, Input};

use crate::input::content::{self, Bounds};
use crate::input::decode;
use crate::input::foreign;
use crate::text::{bare, lwb, statement};
use crate::{Circuit, aiger, btor2, smv};
use crate::{Format, Logic, Problem, ReadError, ReadErrorKind, Stop, Stopped, Warning};

/// How to read an input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format; without one it is told by the extension, else by the content.
    pub format: Option<Format>,
    /// Frame conditions to add for every atomic program. A system or an ontology takes none.
    pub logic: Option<Logic>,
    /// The number of the one problem to read from a file that holds several.
    pub index: Option<usize>,
    /// Asks a system's safety properties only of this many first cycles.
    pub depth: Option<usize>,
    /// Asks of an SMV model, in place of its specifications, whether every reachable state has a
    /// successor.
    pub deadlock: bool,
    /// Asks of each of a system's properties whether a run breaks it: `sat` or `unsat`.
    pub cover: bool,
    /// Ends the reading early, with [`ReadErrorKind::Stopped`].
    pub stop: Stop,
    /// Makes every [`Warning`] an error.
    pub strict: bool,
    /// The most bytes that a file may have after decompression; without a number,
    /// [`MAX_INPUT_BYTES`](crate::MAX_INPUT_BYTES). It holds for each import too.
    pub max_input: Option<usize>,
    /// How to read an ontology, and what to ask of it.
    #[cfg(feature = "owl")]
    pub owl: crate::owl::Options,
}

impl ReadOptions {
    fn bounds(&self) -> Bounds<'_> {
        Bounds::new(self.max_input, &self.stop)
    }
}

/// One problem of an input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name of the input, and for a numbered problem a colon and its number.
    pub name: String,
    /// Its number, in a format that numbers its problems.
    pub index: Option<usize>,
    /// The format it was read in.
    pub format: Format,
    /// The problem.
    pub problem: Problem,
    /// For a circuit, where its signals are in the problem.
    pub circuit: Option<Circuit>,
    /// For an ontology, the label of each IRI that has one.
    pub labels: HashMap<String, String>,
    /// For an ontology, what was left out of the problem.
    #[cfg(feature = "owl")]
    pub dropped: crate::owl::Unsupported,
    /// What the reader had to assume, for the user to see.
    pub warnings: Vec<Warning>,
    /// The same as text, one warning a line, if there is any.
    pub warning: Option<String>,
    /// For BTOR2, the text of the file, which its export carries.
    #[doc(hidden)]
    pub source: Option<std::sync::Arc<str>>,
    /// The further files that were read for it, such as imports and catalogs.
    pub other_files: Vec<PathBuf>,
}

impl Entry {
    /// An entry for a problem that was built and not read.
    pub fn of_problem(name: &str, problem: Problem) -> Entry {
        Entry::new(Path::new(name), None, Format::Cpdl, problem)
    }

    fn new(path: &Path, index: Option<usize>, format: Format, problem: Problem) -> Entry {
        Entry {
            name: format!("{}{}", path.display(), index.map_or(String::new(), |n| format!(":{n}"))),
            index,
            format,
            problem,
            circuit: None,
            labels: HashMap::new(),
            #[cfg(feature = "owl")]
            dropped: Default::default(),
            warnings: Vec::new(),
            warning: None,
            source: None,
            other_files: Vec::new(),
        }
    }

    /// What an answer means, if part of an ontology was left out.
    pub fn caveat(&self) -> Option<String> {
        #[cfg(feature = "owl")]
        if !self.dropped.is_empty() {
            return Some(self.dropped.caveat());
        }
        None
    }
}

/// Reads `.cpdl` text.
///
/// ```
/// let problem = cpdl_formats::parse("frame k: transitive  prove [k]p -> [k][k]p")?;
/// assert_eq!(problem.statements().len(), 2);
/// # Ok::<(), cpdl_formats::ReadError>(())
/// ```
pub fn parse(text: &str) -> Result<Problem, ReadError> {
    statement::parse(text).map(|(problem, _)| problem)
}

/// Reads the problems of a file, or of standard input for `-`. There is at least one.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Vec<Entry>, ReadError> {
    read_input(path, options)?.into_entries(&options.stop)
}

/// Reads the problems of a file's content. The name tells the format and appears in errors.
pub fn read_bytes(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Vec<Entry>, ReadError> {
    read_input_bytes(name, bytes, options)?.into_entries(&options.stop)
}

/// As [`read_file`], but a system stays one, however many properties it has.
pub fn read_input(path: &Path, options: &ReadOptions) -> Result<Input, ReadError> {
    let path_as_name = if path == Path::new("-") { Path::new("<stdin>") } else { path };
    let mut input = read_content(path_as_name, content::of_file(path, options.bounds()), options)?;
    if let Input::System(design @ Design { format: Format::Aiger, .. }) = &mut input {
        let (system, bounds) = (std::sync::Arc::make_mut(&mut design.system), options.bounds());
        design.other_files = aiger::maps::read_beside(path, system, &mut design.warnings, bounds);
        let strictness = check_strictness(&design.warnings, options);
        strictness.map_err(|error| error.in_file(&design.name))?;
    }
    Ok(input)
}

/// As [`read_bytes`], but a system stays one, however many properties it has.
pub fn read_input_bytes(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Input, ReadError> {
    read_content(Path::new(name), content::of_bytes(bytes.into(), options.bounds()), options)
}

/// Reads any text file as problem files are read: gzipped or not, in any of the encodings.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    let text = decode::text_of_file(path, ReadOptions::default().bounds());
    text.map(|text| text.content).map_err(|error| error.in_file(&path.to_string_lossy()))
}

fn read_content(
    path: &Path,
    bytes: Result<Vec<u8>, ReadError>,
    options: &ReadOptions,
) -> Result<Input, ReadError> {
    let input = bytes.and_then(|bytes| input_of(bytes, path, options));
    input.and_then(|input| finish(input, options)).map_err(|error| {
        let error = if options.stop.has_stopped() { ReadError::from(Stopped) } else { error };
        error.in_file(&path.to_string_lossy())
    })
}

/// Applies the options that do not depend on the reader.
fn finish(mut input: Input, options: &ReadOptions) -> Result<Input, ReadError> {
    match &mut input {
        Input::System(design) => {
            options.logic.map_or(Ok(()), |logic| check_logic(logic, design.format))?;
            check_strictness(&design.warnings, options)?;
        }
        Input::Problems(entries) => {
            for entry in entries {
                if options.depth.is_some() || options.cover {
                    let flag = if options.cover { "--cover" } else { "--depth" };
                    let message = format!("{flag} needs a system, but this is {}", entry.format);
                    return Err(ReadError::new(ReadErrorKind::Options, message));
                }
                if let Some(logic) = options.logic {
                    check_logic(logic, entry.format)?;
                    check_runs(logic, &entry.problem)?;
                    logic.impose(&mut entry.problem);
                }
                entry.warning = joined(&entry.warnings);
                check_strictness(&entry.warnings, options)?;
            }
        }
    }
    Ok(input)
}

fn joined(warnings: &[Warning]) -> Option<String> {
    let lines: Vec<_> = warnings.iter().map(Warning::to_string).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn check_strictness(warnings: &[Warning], options: &ReadOptions) -> Result<(), ReadError> {
    let Some(lines) = joined(warnings).filter(|_| options.strict) else { return Ok(()) };
    let message =
        format!("with --strict, a warning is an error\n  {}", lines.replace('\n', "\n  "));
    Err(ReadError::new(ReadErrorKind::Strict, message))
}

fn input_of(bytes: Vec<u8>, path: &Path, options: &ReadOptions) -> Result<Input, ReadError> {
    let named = options.format.or(Format::of_file_name(&path.to_string_lossy()));
    let is_circuit = aiger::looks_like(&bytes);
    if named.map_or(is_circuit, |format| format == Format::Aiger) {
        return circuit(&bytes, path, options).map_err(|error| {
            let refusal = foreign::binary(&bytes, Some(path)).filter(|_| !is_circuit);
            refusal.map_or(error, |refusal| ReadError::new(ReadErrorKind::Syntax, refusal))
        });
    }
    let advice = |read: Format, likely: Format| {
        (likely != read && likely != Format::Cpdl)
            .then(|| format!("this was read as {read}; try `--format {likely}`"))
    };
    let as_circuit = named.filter(|_| is_circuit).and_then(|read| advice(read, Format::Aiger));
    let text = decode::decode(bytes, Some(path));
    let text = text.map_err(|error| error.with_help(as_circuit.clone()))?;
    let (mut text, guess) = (Cow::from(text.content), text.guess);
    let format = named.unwrap_or_else(|| detect::format_of(&text));
    text_input(&mut text, guess, path, format, options).map_err(|error| {
        let is_misfit = matches!(error.kind(), ReadErrorKind::Syntax | ReadErrorKind::Options);
        // A comment in SMV can look like the head of a module in TLA+.
        let is_misfit = is_misfit && !smv::looks_like(&text);
        if let Some(refusal) = foreign::textual(&text, Some(path)).filter(|_| is_misfit) {
            return ReadError::new(ReadErrorKind::Syntax, refusal);
        }
        let likely = || advice(format, detect::format_of(&text));
        let help = error.line().and_then(|_| as_circuit.or_else(likely));
        error.with_help(help)
    })
}

fn circuit(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Input, ReadError> {
    check_question(Format::Aiger, options)?;
    let system = aiger::parse(bytes, &options.stop)?;
    Design::new(path, Format::Aiger, system, options).map(Input::System)
}

fn model(
    text: &str,
    path: &Path,
    format: Format,
    options: &ReadOptions,
) -> Result<Input, ReadError> {
    check_question(format, options)?;
    let purpose =
        if options.deadlock { smv::Purpose::Deadlock } else { smv::Purpose::Specifications };
    let (system, warnings) = match format {
        Format::Smv => smv::read(text, purpose, &options.stop)?,
        _ => (btor2::read(text, &options.stop)?, Vec::new()),
    };
    let source = (format == Format::Btor2).then(|| text.into());
    Ok(Input::System(Design { warnings, source, ..Design::new(path, format, system, options)? }))
}

/// Refuses frame conditions where the input itself says what its relations are.
fn check_logic(logic: Logic, format: Format) -> Result<(), ReadError> {
    let is_modal = matches!(format, Format::Cpdl | Format::InToHyLo | Format::Lwb | Format::Pdl);
    if is_modal || logic == Logic::default() {
        return Ok(());
    }
    let message = format!(
        "--logic is for modal formulas, but this is {format}, whose meaning frame conditions \
         would change"
    );
    Err(ReadError::new(ReadErrorKind::Options, message))
}

/// Of the formats with modal formulas, only the `along` of `.cpdl` invents propositions.
fn check_runs(logic: Logic, problem: &Problem) -> Result<(), ReadError> {
    let syntax = problem.syntax();
    if logic == Logic::default() || !syntax.atoms().any(|atom| syntax.is_auxiliary(atom)) {
        return Ok(());
    }
    let message = "--logic would give more edges to the programs that a run goes `along`";
    Err(ReadError::new(ReadErrorKind::Options, message))
}

/// Refuses a question that only an ontology, or only a model, can be asked.
fn check_question(format: Format, options: &ReadOptions) -> Result<(), ReadError> {
    if options.deadlock && format != Format::Smv {
        let message = format!("--deadlock needs a model in SMV, but this is {format}");
        return Err(ReadError::new(ReadErrorKind::Options, message));
    }
    #[cfg(feature = "owl")]
    let asks = options.owl.class.is_some() || options.owl.entails.is_some();
    #[cfg(not(feature = "owl"))]
    let (asks, _) = (false, options);
    if asks && format != Format::Owl {
        let message =
            format!("a question about a class or axioms needs an ontology, but this is {format}");
        return Err(ReadError::new(ReadErrorKind::Options, message));
    }
    Ok(())
}

fn text_input(
    text: &mut Cow<str>,
    #[cfg_attr(not(feature = "owl"), expect(unused_variables))] guess: Option<Warning>,
    path: &Path,
    format: Format,
    options: &ReadOptions,
) -> Result<Input, ReadError> {
    match format {
        Format::Aiger => return circuit(text.as_bytes(), path, options),
        Format::Smv | Format::Btor2 => return model(text, path, format, options),
        _ => {}
    }
    let misfit = |message: String| Err(ReadError::new(ReadErrorKind::Options, message));
    if let Some(index) = options.index.filter(|&index| index != 1 && format != Format::Lwb) {
        return misfit(format!("there is no problem {index}: the input holds only problem 1"));
    }
    check_question(format, options)?;
    let entry = |index, problem| Entry::new(path, index, format, problem);
    let bare = |(problem, warnings)| vec![Entry { warnings, ..entry(None, problem) }];
    Ok(Input::Problems(match format {
        Format::Cpdl => bare(statement::parse(text)?),
        Format::InToHyLo => bare(bare::intohylo(text)?),
        Format::Pdl => bare(bare::pdl(text)?),
        Format::Aiger | Format::Smv | Format::Btor2 => unreachable!("a system was read above"),
        Format::Ltl => {
            let (system, warnings) = crate::ltl::read(text, &options.stop)?;
            let design = Design::new(path, format, system, options)?;
            return Ok(Input::System(Design { warnings, ..design }));
        }
        Format::Lwb => {
            let numbered = lwb::parse(text, options.index)?.into_iter();
            numbered.map(|(index, problem)| entry(Some(index), problem)).collect()
        }
        #[cfg(feature = "owl")]
        Format::Owl => {
            let opened = content::Opened::default();
            let bounds = options.bounds().noting(&opened);
            let ontology = crate::owl::read_within(text, guess, Some(path), &options.owl, bounds);
            let ontology = ontology.map_err(|error| ontology::read_error(error, path, text))?;
            let crate::owl::Ontology { problem, labels, dropped, warnings, .. } = ontology;
            let other_files = opened.into_inner().unwrap_or_default();
            vec![Entry { labels, dropped, warnings, other_files, ..entry(None, problem) }]
        }
        #[cfg(not(feature = "owl"))]
        Format::Owl => return misfit("this program was built without the OWL reader".to_owned()),
    }))
}
