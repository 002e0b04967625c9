//! Runs one solver on one problem and reads its answer.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use clap::ValueEnum;
use cpdl_formats::{Logic, Problem};
use cpdl_fuzz::prover::{self, Dialect, Template, Usage};

use crate::results::Outcome;
use crate::task::{self, Task};
use crate::{Limits, Question, Result, Run, abc, hierarchy};

pub struct Solver {
    pub name: String,
    kind: Kind,
}

enum Kind {
    Ours { binary: PathBuf, flags: Vec<String> },
    Peer(Vec<PeerCommand>),
    Abc(PathBuf),
}

struct PeerCommand {
    logic: Option<Logic>,
    /// Absent if the peer reads the file as it is.
    dialect: Option<Dialect>,
    template: Template,
}

/// The solvers that the command line names, ours first.
pub fn solvers(run: &Run) -> Result<Vec<Solver>> {
    let binary = run.cpdl.clone().unwrap_or(env::current_exe()?.with_file_name("cpdl"));
    let default = ["cpdl".to_owned(), String::new()];
    let ours = if run.ours.is_empty() && !run.peers_only { &default[..] } else { &run.ours };
    let mut solvers = Vec::new();
    for pair in ours.chunks(2) {
        let flags = pair[1].split_whitespace().map(str::to_owned).collect();
        let kind = Kind::Ours { binary: binary.clone(), flags };
        solvers.push(Solver { name: pair[0].clone(), kind });
    }
    solvers.extend(run.abc.clone().map(|abc| Solver { name: "abc".into(), kind: Kind::Abc(abc) }));
    for peer in run.peer.chunks(3) {
        let (name, logic) = peer[0].split_once('@').unwrap_or((&peer[0], "K"));
        let unknown = |_| format!("unknown dialect `{}`; see --help", peer[1]);
        let dialect = (peer[1] != "original").then(|| Dialect::from_str(&peer[1], true));
        let command = PeerCommand {
            logic: task::beyond_k(logic.parse()?),
            dialect: dialect.transpose().map_err(unknown)?,
            template: peer[2].parse()?,
        };
        match solvers.iter_mut().find(|known| known.name == name).map(|known| &mut known.kind) {
            None => solvers.push(Solver { name: name.into(), kind: Kind::Peer(vec![command]) }),
            Some(Kind::Peer(commands)) if commands.iter().all(|c| c.logic != command.logic) => {
                commands.push(command);
            }
            Some(_) => return Err(format!("two solvers are named `{}`", peer[0]).into()),
        }
    }
    if solvers.is_empty() { Err("--peers-only needs --peer or --abc".into()) } else { Ok(solvers) }
}

impl Solver {
    /// `problem` keeps what was read, for the next peer.
    pub fn attempt(
        &self,
        task: &Task,
        problem: &mut Option<Problem>,
        run: &Run,
    ) -> Result<(Outcome, Option<Usage>)> {
        let folder = tempfile::tempdir()?;
        let folder = folder.path();
        let words = match &self.kind {
            Kind::Ours { binary, flags } => our_command(binary, flags, task, run.question()),
            Kind::Abc(program) => {
                let Some(circuit) = abc::circuit_of(&task.path) else {
                    return Ok((Outcome::Unsupported, None));
                };
                let (circuit, file) = (task::content(&circuit)?, folder.join("problem.aig"));
                fs::write(&file, &circuit)?;
                abc::command(program, &file, &circuit)
            }
            Kind::Peer(commands) => {
                let command = commands.iter().find(|command| command.logic == task.logic);
                let Some(command) = command else { return Ok((Outcome::Unsupported, None)) };
                let Some(file) = command.prepare(task, problem, folder)? else {
                    return Ok((Outcome::Unsupported, None));
                };
                command.template.words(&file, &folder.join("result"))
            }
        };
        let usage = measure(&words, run.limits, folder)?;
        let text = |name| {
            String::from_utf8_lossy(&fs::read(folder.join(name)).unwrap_or_default()).into_owned()
        };
        let outcome = match (&self.kind, usage.code) {
            _ if usage.timed_out => Outcome::Timeout,
            (Kind::Ours { .. }, Some(0)) if run.classify => {
                Outcome::Answer(hierarchy::of_table(&text("out")))
            }
            (Kind::Ours { .. }, Some(0)) if run.realize => {
                Outcome::Answer(hierarchy::of_types_table(&text("out")))
            }
            (Kind::Ours { .. }, Some(0)) => {
                let out = text("out");
                let words = || out.lines().filter_map(|line| line.rsplit('\t').next());
                // A circuit with several properties is safe only if each of them holds.
                let word = words().find(|&word| word == "invalid").or(words().next());
                word.map_or(Outcome::Failed, Outcome::from)
            }
            (Kind::Ours { .. }, Some(3)) => Outcome::Unknown,
            (Kind::Ours { .. }, Some(4)) => Outcome::Rejected,
            (Kind::Ours { .. }, _) | (_, None) => Outcome::Failed,
            (Kind::Abc(_), _) => abc::outcome(&text("out")),
            _ if run.question() != Question::Solve => match text("result") {
                // Konclude logs an error for each parser that it tries, and answers even if none reads the file.
                xml if xml.is_empty() || text("out").contains("All parsers failed") => {
                    Outcome::Failed
                }
                xml if run.realize => Outcome::Answer(hierarchy::of_types_owl_xml(&xml)),
                xml => Outcome::Answer(hierarchy::of_owl_xml(&xml)),
            },
            _ => {
                let validity = task.index.is_some()
                    || problem.as_ref().is_some_and(|problem| problem.conjecture().is_some());
                let words = if validity { ["valid", "invalid"] } else { ["unsat", "sat"] };
                let verdict = prover::verdict(&format!("{}\n{}", text("err"), text("out")));
                verdict.map_or(Outcome::Failed, |model| words[usize::from(model)].into())
            }
        };
        if matches!(outcome, Outcome::Failed | Outcome::Rejected) {
            let reason = text("err");
            let reason = reason.lines().rfind(|line| !line.trim().is_empty());
            eprintln!("{} on {}: {:.200}", self.name, task.name, reason.unwrap_or("no answer"));
        }
        Ok((outcome, Some(usage)))
    }
}

fn our_command(binary: &Path, flags: &[String], task: &Task, question: Question) -> Vec<String> {
    let verb = match question {
        Question::Solve => "solve",
        Question::Classify => "classify",
        Question::Realize => "realize",
    };
    let mut words =
        vec![binary.display().to_string(), verb.into(), task.path.display().to_string()];
    words.extend((question == Question::Realize).then(|| "--all".to_owned()));
    words.extend(task.index.map(|index| format!("--index={index}")));
    words.extend(task.logic.map(|logic| format!("--logic={logic}")));
    words.extend_from_slice(flags);
    words
}

impl PeerCommand {
    /// Writes the peer's input, under a name that gives no answer away.
    fn prepare(
        &self,
        task: &Task,
        problem: &mut Option<Problem>,
        folder: &Path,
    ) -> Result<Option<PathBuf>> {
        let (bytes, extension) = match self.dialect {
            None if task.index.is_some() => return Ok(None),
            None => {
                let extension = task.name.trim_end_matches(".gz").rsplit('.').next();
                (task::content(&task.path)?, extension.unwrap_or_default())
            }
            Some(dialect) => {
                let problem = match problem {
                    Some(problem) => problem,
                    None => problem.insert(task.read()?),
                };
                let Ok(text) = dialect.print(problem) else { return Ok(None) };
                (text.into_bytes(), dialect.extension())
            }
        };
        let file = folder.join("problem").with_extension(extension);
        fs::write(&file, bytes)?;
        Ok(Some(file))
    }
}

pub fn measure(words: &[String], limits: Limits, folder: &Path) -> Result<Usage> {
    let mut command = Command::new(env::current_exe()?);
    let flags = [format!("--timeout={}", limits.timeout), format!("--memory={}", limits.memory)];
    let output = command.arg("measure").args(flags).arg(folder).arg("--").args(words).output()?;
    match String::from_utf8(output.stdout)?.split_whitespace().collect::<Vec<_>>()[..] {
        [seconds, peak, timed_out, code] => Ok(Usage {
            seconds: seconds.parse()?,
            peak: peak.parse()?,
            timed_out: timed_out.parse()?,
            code: code.parse().ok(),
        }),
        _ => Err(String::from_utf8(output.stderr)?.trim().trim_start_matches("error: ").into()),
    }
}

/// The other end of [`measure`].
pub fn measure_here(words: &[String], limits: Limits, folder: &Path) -> Result<()> {
    let usage = prover::run(words, limits.budget(), &folder.join("out"), &folder.join("err"))?;
    let code = usage.code.map_or("signal".to_owned(), |code| code.to_string());
    println!("{} {} {} {code}", usage.seconds, usage.peak, usage.timed_out);
    Ok(())
}
