//! Runs Yosys with our script.
//!
//! Yosys has no quoting that holds everywhere: it splits its commands at spaces and semicolons, and
//! expands patterns in file names. So macros go into a Verilog file, a path that is not plain is
//! replaced by a link, and the remaining names are refused unless they are one word.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use cpdl_formats::Stop;

use super::error::Error;
use super::json::REGISTER;
use super::project::Project;

const POLL_INTERVAL: Duration = Duration::from_millis(5);

pub struct Run {
    /// As `write_json` gives it.
    pub netlist: String,
    pub warnings: Vec<String>,
    pub aliases: Aliases,
    pub sources: Vec<PathBuf>,
}

/// The paths that Yosys was given in place of the user's, each with the user's.
#[derive(Default)]
pub struct Aliases(Vec<(String, String)>);

impl Aliases {
    /// A text of Yosys, with the user's paths.
    pub fn restore(&self, text: &str) -> String {
        self.0.iter().fold(text.to_owned(), |text, (alias, path)| text.replace(alias, path))
    }

    /// A plain path for a file or a folder: its own, or else a link in the folder `work`.
    fn of(&mut self, path: &Path, work: &Path) -> Result<String, Error> {
        if let Some(plain) = plain(path) {
            return Ok(plain.to_owned());
        }
        let link = work.join(format!("link-{}-", self.0.len()));
        link_to(&std::path::absolute(path)?, &link)?;
        let alias = link.display().to_string();
        self.0.push((alias.clone(), path.display().to_string()));
        Ok(alias)
    }
}

fn plain(path: &Path) -> Option<&str> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "/._-".contains(c);
    path.to_str().filter(|text| !text.starts_with('-') && text.chars().all(is_plain))
}

#[cfg(unix)]
fn link_to(target: &Path, link: &Path) -> Result<(), Error> {
    Ok(std::os::unix::fs::symlink(target, link)?)
}

#[cfg(not(unix))]
fn link_to(target: &Path, _: &Path) -> Result<(), Error> {
    Err(Error::Design(format!("Yosys cannot be given the path {}", target.display())))
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_$".contains(c))
}

/// The macros, as Verilog.
fn macros(defines: &[String]) -> Result<String, Error> {
    let define = |define: &String| {
        let (name, text) = define.split_once('=').unwrap_or((define, "1"));
        let runs_on = text.contains(['\n', '\r']) || text.contains("/*") || text.ends_with('\\');
        if !is_identifier(name) || runs_on {
            return Err(Error::Design(format!("{define:?} is not NAME, or NAME=TEXT on one line")));
        }
        Ok(format!("`define {name} {text}\n"))
    };
    defines.iter().map(define).collect()
}

/// The command that picks the top module and sets its parameters.
fn elaboration(project: &Project) -> Result<String, Error> {
    // After a backslash Yosys takes any word as a name, unless its end joins or splits commands.
    let top = project.top.strip_prefix('\\').unwrap_or(&project.top);
    if top.is_empty() || top.ends_with([';', '\\']) || !top.chars().all(|c| c.is_ascii_graphic()) {
        return Err(Error::Design(format!("{:?} is not the name of a module", project.top)));
    }
    let mut command = format!("hierarchy -simcheck -top \\{top}");
    let is_number = |value: &str| {
        value.starts_with(|c: char| c.is_ascii_digit() || c == '\'')
            && value.chars().all(|c| c.is_ascii_alphanumeric() || "'_".contains(c))
    };
    for parameter in &project.parameters {
        let parts = parameter.split_once('=');
        let Some((name, value)) = parts.filter(|&(n, value)| is_identifier(n) && is_number(value))
        else {
            return Err(Error::Design(format!("{parameter:?} is not NAME=NUMBER")));
        };
        command += &format!(" -chparam {name} {value}");
    }
    Ok(command)
}

/// No pass may choose a value for an undefined bit or a register without an initial value, since a
/// proof would then hold of that value alone. So nothing optimises but `prep`, which keeps them.
fn script(project: &Project, netlist: &Path) -> Result<String, Error> {
    // As in SymbiYosys, a clocked assumption binds the cycle that it samples.
    let clocks =
        if project.multiclock { "clk2fflogic" } else { "async2sync\nchformal -assume -early" };
    Ok(format!(
        "{elaboration}
proc
# Two checks of one condition stay two, and each keeps its own place in the source.
setattr -set keep 1 t:$assert t:$cover t:$live
setattr -unset src t:* t:$* %d t:$paramod* %u
setattr -unset keep_hierarchy
setattr -mod -unset keep_hierarchy
delete t:$print
prep
flatten
tribuf -formal
memory_nordff
setattr -set {REGISTER} 1 t:$*dff* t:$*dlatch* %u %x:+[Q] w:* %i
{clocks}
opt_clean
setundef -undriven -anyseq
memory_map -formal
dffunmap
# A memory is now words of flip-flops and multiplexers. Yosys is slow to take those apart, or a division.
techmap {others}
# The adders of a product are made too late to be among those.
techmap {others}
dffunmap
aigmap
opt_clean
write_json {netlist}
",
        elaboration = elaboration(project)?,
        others = "t:$mux t:$dff %u t:$ff %u t:$div %u t:$mod %u %n",
        netlist = netlist.display()
    ))
}

/// The reader with its options, and the files as Yosys gets them.
fn sources(
    project: &Project,
    work: &Path,
    aliases: &mut Aliases,
) -> Result<(String, Vec<PathBuf>), Error> {
    let (mut reader, mut files) = ("verilog -defer -sv -formal".to_owned(), Vec::new());
    for folder in &project.includes {
        if !folder.is_dir() {
            return Err(Error::Design(format!("{} is not a folder", folder.display())));
        }
        reader += &format!(" -I{}", aliases.of(folder, work)?);
    }
    for file in &project.files {
        if let Err(error) = fs::read(file) {
            return Err(Error::Design(format!("{}: cannot be read: {error}", file.display())));
        }
        // What the file includes is looked for beside it, so its folder must stay at hand.
        let folder = aliases.of(file.parent().unwrap_or(file), work)?;
        files.push(match file.file_name().and_then(|name| plain(name.as_ref())) {
            Some(name) => Path::new(&folder).join(name),
            None => {
                reader += &format!(" -I{}", if folder.is_empty() { "." } else { &folder });
                aliases.of(file, work)?.into()
            }
        });
    }
    Ok((reader, files))
}

pub fn run(project: &Project, stop: &Stop) -> Result<Run, Error> {
    let temporary = Some(std::env::temp_dir()).filter(|folder| plain(folder).is_some());
    let work = tempfile::tempdir_in(temporary.unwrap_or("/tmp".into()))?;
    let [defines, commands, netlist, log, read] =
        ["defines.v", "script.ys", "netlist.json", "log", "read"]
            .map(|name| work.path().join(name));
    fs::write(&defines, macros(&project.defines)?)?;
    fs::write(&commands, script(project, &netlist)?)?;
    let mut aliases = Aliases::default();
    let (reader, files) = sources(project, work.path(), &mut aliases)?;

    let (output, mut command) = (File::create(&log)?, Command::new(&project.yosys));
    command
        .arg("-E")
        .arg(&read)
        .args(["-q", "-f", &reader, "-s"])
        .args([commands, defines])
        .args(files);
    command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output);
    let no_yosys = |cause| Error::NoYosys { program: project.yosys.clone(), cause };
    let mut child = command.spawn().map_err(no_yosys)?;
    let status = loop {
        let status = child.try_wait()?;
        if let Err(stopped) = stop.check() {
            _ = child.kill().and_then(|()| child.wait());
            return Err(stopped.into());
        }
        match status {
            Some(status) => break status,
            None => std::thread::sleep(POLL_INTERVAL),
        }
    };

    let log = aliases.restore(&String::from_utf8_lossy(&fs::read(log)?));
    let log = log.replace(|c: char| c.is_control() && c != '\n', " ");
    if !status.success() {
        let error = log.find("ERROR: ").map(|at| log[..at].rfind('\n').map_or(0, |end| end + 1));
        return Err(Error::Yosys(match error {
            Some(start) => log[start..].trim().replacen("ERROR: ", "", 1),
            None => format!("it ended with {status}\n{log}").trim().to_owned(),
        }));
    }
    // A pattern of our script that fits nothing is no concern of the user's.
    let is_wanted = |line: &&str| line.contains("Warning: ") && !line.contains("Selection \"");
    let warnings = log.lines().filter(is_wanted).map(|line| line.replacen("Warning: ", "", 1));
    let netlist = String::from_utf8_lossy(&fs::read(netlist)?).into_owned();
    let mut sources = prerequisites(&String::from_utf8_lossy(&fs::read(read)?));
    sources.retain(|source| !work.path().canonicalize().is_ok_and(|work| source.starts_with(work)));
    Ok(Run { netlist, warnings: warnings.collect(), aliases, sources })
}

/// The files after the colon of a rule for Make, in which a backslash keeps a space in its name.
fn prerequisites(rule: &str) -> Vec<PathBuf> {
    let files = rule.split_once(": ").unwrap_or_default().1.replace("\\ ", "\0");
    let file = |name: &str| fs::canonicalize(name.replace('\0', " ")).ok();
    files.split_whitespace().filter_map(file).collect()
}
