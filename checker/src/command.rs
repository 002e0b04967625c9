//! The command `cpdl-check PROBLEM CERTIFICATE`, for programs that carry it.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Parser;
use cpdl_formats::certificate::Answer;
pub use cpdl_formats::process::Invocation;
use cpdl_formats::process::{Supervision, watch_cgroup};
use cpdl_formats::{Entry, Problem, ReadArgs, ReadErrorKind, print};
use serde_json::json;

use crate::{Error, Verified};

const REJECTED: u8 = 1;
const BAD_INPUT: u8 = 2;
const LIMIT: u8 = 3;

const ANSWERS: [&str; 6] = ["sat", "unsat", "valid", "invalid", "hierarchy", "realization"];

const AFTER_HELP: &str = "\
Give the same reading flags that the solver got.

Examples:
  cpdl-check problem.cpdl proof.jsonl --expect valid
  cpdl-check --logic S4 --index 3 s4_grz_p.txt proof.jsonl.gz
  cpdl-check --export problem.cpdl | cpdl-verified - proof.jsonl

Exit codes:
  0 verified   1 rejected   2 unreadable input or bad usage   3 a limit";

/// Verifies a certificate of the cpdl solver against the problem itself
#[derive(Parser)]
#[command(name = "cpdl-check", version, after_help = AFTER_HELP)]
struct Args {
    /// The problem; - is standard input
    problem: PathBuf,
    /// Its certificate, plain or gzipped; - is standard input
    #[arg(required_unless_present = "export")]
    certificate: Option<PathBuf>,
    /// Check nothing, but print the problem as it was read, flat and numbered, for cpdl-verified
    #[arg(long, conflicts_with_all = ["certificate", "print", "pairs", "expect", "json"])]
    export: bool,
    /// Reject a certificate that shows any other answer
    #[arg(long, value_name = "ANSWER", value_parser = ANSWERS, ignore_case = true)]
    expect: Option<String>,
    /// Print one JSON object: verified, and the answer or the reason
    #[arg(long)]
    json: bool,
    /// After the verdict, print the problem as it was read
    #[arg(long)]
    print: bool,
    /// After the verdict on a hierarchy or a realization, print its pairs as `cpdl classify --all`
    /// or `cpdl realize --all` does
    #[arg(long)]
    pairs: bool,
    #[command(flatten)]
    read: ReadArgs,
}

/// Runs `cpdl-check` and ends the process with its exit code.
pub fn main(invocation: &Invocation) -> ! {
    let command_line = || invocation.command_line("cpdl-check");
    let args = Args::try_parse_from(command_line()).unwrap_or_else(|error| {
        _ = error.print();
        // Beside a file, `--help` or `--version` must not pass for a verified certificate.
        let is_alone = command_line().count() == 2;
        std::process::exit(if is_alone { error.exit_code() } else { BAD_INPUT.into() })
    });
    let json = args.json.then(|| args.problem.to_string_lossy().into_owned());
    let fail = move |code, message: &str| -> ! { fail(code, message, json.as_deref()) };
    let give_up = fail.clone();
    let watched = invocation.supervise().and_then(|supervision| match supervision {
        Supervision::Work(_) => watch_cgroup(move |refusal| give_up(LIMIT, &refusal.to_string())),
        Supervision::Refused(refusal) => fail(LIMIT, &refusal.to_string()),
    });
    if let Err(error) = watched {
        fail(LIMIT, &format!("cannot watch the system's limit on memory: {error}"));
    }
    let code = run(&args).unwrap_or_else(|(code, message)| fail(code, &message));
    std::process::exit(code.into())
}

/// Ends without a verdict. With `--json`, the problem's name is given.
fn fail(code: u8, message: &str, json: Option<&str>) -> ! {
    if let Some(name) = json {
        let key = if code == LIMIT { "limit" } else { "error" };
        let object = json!({ "name": name, "verified": false, "answer": null, key: message });
        _ = writeln!(io::stdout(), "{object}");
    }
    _ = writeln!(io::stderr(), "error: {message}");
    std::process::exit(code.into())
}

fn run(args: &Args) -> Result<u8, (u8, String)> {
    let bad_input = |message: String| (BAD_INPUT, message);
    if args.problem == Path::new("-") && args.certificate.as_deref() == Some(Path::new("-")) {
        return Err(bad_input("only one of the two files can be standard input".into()));
    }
    #[cfg_attr(not(feature = "owl"), expect(unused_mut))]
    let mut options = args.read.options_without_texts();
    #[cfg(feature = "owl")]
    {
        options.owl.for_export = args.export;
    }
    let entries = cpdl_formats::read_file(&args.problem, &options);
    let entries = entries.map_err(|error| {
        (if error.kind() == ReadErrorKind::Memory { LIMIT } else { BAD_INPUT }, error.to_string())
    })?;
    let [entry] = &entries[..] else {
        let (file, count) = (args.problem.display(), entries.len());
        return Err(bad_input(format!("{file} holds {count} problems; choose one with --index")));
    };
    for warning in &entry.warnings {
        _ = writeln!(io::stderr(), "warning: {warning}");
    }
    let Some(path) = &args.certificate else {
        let out = BufWriter::new(io::stdout().lock());
        return match crate::export_entry(entry, out) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(bad_input(format!("cannot write the export: {error}")))
            }
            _ => Ok(0),
        };
    };
    let certificate = cpdl_formats::open(path).map_err(Error::Io);
    let verdict = match certificate.and_then(|input| crate::check(&entry.problem, input)) {
        Err(Error::Io(error)) => {
            let file = path.display();
            return Err(bad_input(format!("{file}: cannot be read: {error}")));
        }
        Err(Error::Limit(limit)) => return Err((LIMIT, limit)),
        verdict => verdict.and_then(|verified| as_expected(verified, args.expect.as_deref())),
    };
    if let Some(note) = supposition(&entry.problem).filter(|_| verdict.is_ok()) {
        _ = writeln!(io::stderr(), "note: {note}");
    }
    match report(args, entry, &verdict) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(bad_input(format!("cannot write the verdict: {error}")))
        }
        _ => Ok(if verdict.is_ok() { 0 } else { REJECTED }),
    }
}

/// Whether an expression of a model can lack a value takes a search, which only the solver does.
fn supposition(problem: &Problem) -> Option<String> {
    let question = problem.question()?.as_asked();
    let first = question.system.hazards_for(&[question.position]).next()?;
    Some(format!(
        "it is not checked that the model is well defined, as on line {}; `cpdl solve` refuses one that is not",
        first.line
    ))
}

fn as_expected(verified: Verified, expected: Option<&str>) -> Result<Verified, Error> {
    let answer = verified.answer.to_string();
    match expected.map(str::to_ascii_lowercase) {
        Some(expected) if expected != answer => Err(Error::Rejected {
            step: "the answer".to_owned(),
            reason: format!("expected {expected}, but the certificate shows {answer}"),
        }),
        _ => Ok(verified),
    }
}

fn report(args: &Args, entry: &Entry, verdict: &Result<Verified, Error>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    let left_out = verdict.as_ref().ok().and_then(|verified| verified.left_out.clone());
    let part = entry.problem.version_1_part().filter(|_| left_out.is_some());
    let note = left_out.or(entry.caveat()).or(entry.bound());
    let problem = part.map_or(&entry.problem, |part| &part.problem);
    if args.json {
        let mut object = json!({ "name": entry.name, "verified": verdict.is_ok(), "answer": null });
        match verdict {
            Ok(verified) => {
                object["answer"] = json!(verified.answer);
                if let Some(note) = note {
                    object["note"] = note.into();
                }
                if let Some(note) = supposition(&entry.problem) {
                    object["supposes"] = note.into();
                }
                if args.pairs {
                    object["pairs"] = json!(pairs(&problem.with_individuals(), verified));
                }
            }
            Err(Error::Rejected { step, reason }) => {
                (object["step"], object["reason"]) = (json!(step), json!(reason));
            }
            Err(other) => object["reason"] = other.to_string().into(),
        }
        if !entry.warnings.is_empty() {
            object["warnings"] = json!(entry.warnings);
        }
        if args.print {
            object["problem"] = print::problem(problem).to_string().into();
        }
        writeln!(out, "{object}")?;
        return out.flush();
    }
    match verdict {
        Ok(verified) => {
            writeln!(out, "verified {}", verified.answer)?;
            note.iter().try_for_each(|note| writeln!(out, "note: {note}"))?;
            if args.pairs {
                for (sub, sup) in pairs(&problem.with_individuals(), verified) {
                    writeln!(out, "{sub}\t{sup}")?;
                }
            }
        }
        Err(error) => writeln!(out, "rejected {error}")?,
    }
    if args.print {
        write!(out, "{}", print::problem(problem))?;
    }
    out.flush()
}

fn pairs<'a>(problem: &'a Problem, verified: &Verified) -> Vec<(&'a str, &'a str)> {
    let (syntax, mut pairs) = (problem.syntax(), Vec::new());
    let individuals = verified.classes.iter().map(|(nominal, classes)| (*nominal, classes));
    let named = individuals.filter(|&(nominal, _)| !syntax[nominal].starts_with("_:"));
    let hierarchy = verified.superclasses.iter().filter(|_| verified.answer == Answer::Hierarchy);
    for (class, superclasses) in syntax.atoms().zip(hierarchy).chain(named) {
        match superclasses {
            Some(all) => pairs.extend(all.iter().map(|&above| (&syntax[class], &syntax[above]))),
            None => pairs.push((&syntax[class], "http://www.w3.org/2002/07/owl#Nothing")),
        }
    }
    pairs.sort_unstable();
    pairs
}
