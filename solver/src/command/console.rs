//! The standard streams: colour where it is wanted, and no panic when one is closed.

use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::AnsiColor;

use super::exit::{Exit, Failure};

/// Whether standard output takes colour: it is a terminal, and `NO_COLOR` is not set.
pub fn colours_output() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

pub fn colours_diagnostics() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

fn paint(text: &str, colour: AnsiColor, enabled: bool) -> String {
    let style = colour.on_default().bold();
    if enabled { format!("{style}{text}{style:#}") } else { text.to_owned() }
}

/// An answer, or `unknown` or `error`, as it goes to standard output.
pub fn answer_word(word: &str) -> String {
    let colour = match word {
        "sat" | "valid" => AnsiColor::Green,
        "unsat" | "invalid" => AnsiColor::Magenta,
        "unknown" => AnsiColor::Yellow,
        _ => AnsiColor::Red,
    };
    paint(word, colour, colours_output())
}

/// Writes to standard output, and says whether anyone still reads it.
pub fn output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<bool, Failure> {
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::bad_input(format!("cannot write to standard output: {error}"))),
    }
}

pub fn json_line(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// Tells of a failure on standard error alone.
pub fn report(failure: &Failure) -> Exit {
    diagnostic(error_line(&failure.message));
    failure.exit
}

/// Writes to standard error, in one piece.
pub fn diagnostic(text: impl AsRef<[u8]>) {
    // There is nowhere left to report a failure to.
    _ = io::stderr().write_all(text.as_ref());
}

pub fn error_line(message: &str) -> String {
    format!("{} {message}\n", paint("error:", AnsiColor::Red, colours_diagnostics()))
}

pub fn note_line(message: &str) -> String {
    format!("{} {message}\n", paint("note:", AnsiColor::Yellow, colours_diagnostics()))
}

pub fn note(message: &str) {
    diagnostic(note_line(message));
}

pub fn warning(message: &str) {
    diagnostic(format!(
        "{} {message}\n",
        paint("warning:", AnsiColor::Yellow, colours_diagnostics())
    ));
}
