//! Tells how one problem ended: as a word, as a line of a batch, or as JSON.

use std::io::{self, Write};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use cpdl_formats::certificate::Answer;
use cpdl_formats::{Entry, Warning};

use super::console::{self, answer_word, json_line};
use super::exit::{Exit, Failure};
use crate::report::{Unanswered, field};

/// What goes to standard output for one problem.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Words,
    Json,
    /// A document, for which `unknown` must not stand in.
    Document,
}

impl Form {
    pub fn json_if(json: bool) -> Form {
        if json { Form::Json } else { Form::Words }
    }
}

/// How the outcome of one problem is told.
#[derive(Clone)]
pub struct Voice {
    pub name: String,
    pub form: Form,
    /// Whether each line starts with the name.
    pub in_batch: bool,
    pub started: Instant,
    /// What the one answer is about, where the command line does not say.
    pub subject: Option<String>,
    /// The reader's, which are told even if there is no answer.
    pub warnings: Arc<OnceLock<Vec<Warning>>>,
}

impl Voice {
    pub fn new(name: &str, form: Form) -> Self {
        Voice {
            name: name.to_owned(),
            form,
            in_batch: false,
            started: Instant::now(),
            subject: None,
            warnings: Arc::default(),
        }
    }

    pub fn keep_warnings(&self, entry: &Entry) {
        self.warnings.get_or_init(|| entry.warnings.clone());
    }

    fn warnings(&self) -> &[Warning] {
        self.warnings.get().map_or(&[], Vec::as_slice)
    }

    /// Tells the reader's warnings.
    pub fn warn(&self) {
        self.warnings().iter().for_each(|warning| self.warning(&warning.to_string()));
    }

    pub fn warning(&self, message: &str) {
        console::warning(&self.about(message));
    }

    /// The line with the answer, or with what stands in its place.
    pub fn first_line(&self, word: &str) -> String {
        let name = if self.in_batch { format!("{}\t", field(&self.name)) } else { String::new() };
        format!("{name}{}\n", answer_word(word))
    }

    pub fn note(&self, message: &str) {
        console::note(&self.about(message));
    }

    fn about(&self, message: &str) -> String {
        let named =
            !self.in_batch || message.starts_with(self.name.split(':').next().unwrap_or(""));
        if named { message.to_owned() } else { format!("{}: {message}", field(&self.name)) }
    }

    pub fn fail(&self, failure: &Failure) -> Exit {
        let written = console::output(|out| self.write_failure(out, failure));
        self.warn();
        console::diagnostic(self.diagnose(failure));
        written.map_or_else(|unwritten| console::report(&unwritten), |_| failure.exit)
    }

    /// What goes to standard error when there is no answer.
    pub fn diagnose(&self, failure: &Failure) -> String {
        let line =
            if failure.exit == Exit::Unknown { console::note_line } else { console::error_line };
        line(&self.about(&failure.message))
    }

    /// What goes to standard output when there is no answer.
    pub fn write_failure(&self, out: &mut dyn Write, failure: &Failure) -> io::Result<()> {
        let (name, message, total) = (&self.name, &failure.message, self.started.elapsed());
        match (self.form, failure.exit) {
            (Form::Document, _) => Ok(()),
            (Form::Json, Exit::Unknown) => json_line(
                out,
                &Unanswered::unknown(name, message, total).with_warnings(self.warnings()),
            ),
            (Form::Json, _) => json_line(
                out,
                &Unanswered::error(name, message, total).with_warnings(self.warnings()),
            ),
            (Form::Words, Exit::Unknown) => out.write_all(self.first_line("unknown").as_bytes()),
            (Form::Words, _) if self.in_batch => out.write_all(self.first_line("error").as_bytes()),
            (Form::Words, _) => Ok(()),
        }
    }

    /// Says why no picture was drawn, if none was.
    pub fn excuse_picture(&self, answer: Answer) {
        if let Answer::Unsat | Answer::Valid = answer {
            self.note(&format!("the answer is {answer}, so there is no model to draw"));
        }
    }

    /// Lists what the reader assumed, and what it left out of an ontology.
    pub fn tell_reading(&self, entry: &Entry) {
        self.keep_warnings(entry);
        self.warn();
        if let Some(caveat) = entry.caveat() {
            self.note(&format!("{caveat}\n{:#}", entry.dropped));
        }
    }
}
