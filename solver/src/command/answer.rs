//! What becomes of one solution: the files that the flags ask for, the lines, and the exit code.

use std::io::{self, Write};
use std::time::Duration;

use cpdl_formats::certificate::Answer;
use cpdl_formats::{Entry, Format};
use serde::Serialize;

use super::args::AnswerArgs;
use super::console::{self, json_line};
use super::destination::{Destination, Naming, Written};
use super::exit::{Exit, Failure};
use super::job::Job;
use super::voice::Voice;
use crate::report::Report;
use crate::show::{self, Diagram, Names};
use crate::vacuity::Vacuity;
use crate::{Invariant, Limits, Solution};

/// Refuses an output that this kind of input does not have.
pub fn check_outputs(
    args: &AnswerArgs,
    format: Format,
    prints_witnesses: bool,
) -> Result<(), Failure> {
    if prints_witnesses && (args.json || args.model) {
        return Err(Failure::bad_input("standard output has the witness, so no --json or --model"));
    }
    let flag = match args.witness.is_some() || prints_witnesses {
        true if !show::has_witnesses(format) => "--witness needs a circuit",
        _ if args.witness_circuit.is_some() && format != Format::Aiger => {
            "--witness-circuit needs AIGER"
        }
        _ if args.vcd.is_some() && format == Format::Owl => "--vcd needs a system",
        _ => return Ok(()),
    };
    Err(Failure::bad_input(format!("{flag}, but this is {format}")))
}

/// The files that the flags ask for.
pub struct Outputs {
    certificate: Option<Destination>,
    picture: Option<Destination>,
    tableau: Option<Destination>,
    witness: Option<Destination>,
    waveform: Option<Destination>,
}

/// A solution, with all that is known about it.
pub struct Solved<'a> {
    pub entry: &'a Entry,
    pub solution: &'a Solution,
    pub vacuity: &'a Vacuity,
    pub report: Report<'a>,
}

/// What is printed about an answer.
#[derive(Serialize)]
pub struct Answered<'a> {
    #[serde(flatten)]
    report: Report<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<Diagram>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vcd: Option<String>,
    #[serde(skip)]
    entry: &'a Entry,
    #[serde(skip)]
    answer: Answer,
    #[serde(skip)]
    vacuity: &'a Vacuity,
}

impl Outputs {
    pub fn new(args: &AnswerArgs, naming: &mut Naming) -> Result<Self, Failure> {
        let [certificate, picture, tableau, witness, waveform] = args.outputs().map(|output| {
            let name = if output.is_picture() { Naming::picture } else { Naming::destination };
            name(naming, output.flag, output.out, output.extension)
        });
        Ok(Outputs {
            certificate: certificate?,
            picture: picture?,
            tableau: tableau?,
            witness: witness?,
            waveform: waveform?,
        })
    }

    /// Writes them, under no name yet. `top` is the outermost scope of a waveform.
    pub fn write<'a>(
        self,
        Solved { entry, solution, vacuity, report }: Solved<'a>,
        args: &AnswerArgs,
        top: &str,
        limits: &Limits,
    ) -> Result<(Vec<Written>, Answered<'a>), Failure> {
        let mut files = Vec::new();
        if let Some(file) = &self.certificate {
            files.push(file.write(|out| solution.write_certificate(out))?);
        }
        if let (Some(file), Some(figure)) = (&self.tableau, solution.tableau()) {
            files.push(file.draw_tableau(figure)?);
        }
        if let Some(file) = &self.witness {
            files.push(file.write(|out| show::write_witness_of(entry, solution, out))?);
        }
        let name = |file: &Destination| file.path.to_string_lossy().into_owned();
        let mut vcd = None;
        if let (Some(file), Some(model)) = (&self.waveform, solution.model()) {
            let written = file.write(|out| {
                vcd = show::write_vcd(entry, model, top, limits, out)?.then(|| name(file));
                Ok(())
            })?;
            files.extend(vcd.is_some().then_some(written));
        }
        let model = solution.model().filter(|_| args.model || self.picture.is_some());
        let model = model.map(|model| Diagram::of_entry(entry, model, limits));
        if let (Some(file), Some(model)) = (&self.picture, &model) {
            files.push(file.draw(&model.clone().renamed(&Names::of_entry(entry)))?);
        }
        let certificate = self.certificate.as_ref().map(|file| &*file.path);
        let answered = Answered {
            report: report.with_certificate(certificate).with_vacuity(vacuity),
            model: model.filter(|_| args.model),
            witness: self.witness.as_ref().map(name),
            vcd,
            entry,
            answer: solution.answer(),
            vacuity,
        };
        Ok((files, answered))
    }
}

impl Answered<'_> {
    /// Adds the time that reading took, and the time of the whole run.
    pub fn timed(self, read: Duration, total: Duration) -> Self {
        Answered { report: self.report.timed(read, total), ..self }
    }

    /// Writes what goes to standard output.
    pub fn write(&self, args: &AnswerArgs, voice: &Voice, out: &mut dyn Write) -> io::Result<()> {
        if args.json {
            return json_line(out, self);
        }
        let entry = self.entry;
        out.write_all(voice.first_line(&self.answer.to_string()).as_bytes())?;
        let notes = voice.subject.iter().cloned().chain(entry.caveat()).chain(entry.bound());
        notes.filter(|_| !voice.in_batch).try_for_each(|note| writeln!(out, "note: {note}"))?;
        let table = self.model.clone().map(|m| m.renamed(&Names::of_entry(entry)).table(None));
        let indent = if voice.in_batch { "  " } else { "" };
        let mut rows = table.iter().flat_map(|table| table.lines());
        rows.try_for_each(|row| writeln!(out, "{indent}{row}"))
    }

    /// Tells the rest on standard error.
    pub fn judge(&self, args: &AnswerArgs, voice: &Voice) -> Exit {
        let is_refutation = matches!(self.answer, Answer::Unsat | Answer::Valid);
        if (args.draw.is_some() || args.vcd.is_some()) && !voice.in_batch {
            voice.excuse_picture(self.answer);
        }
        if args.vcd.is_some() && self.vcd.is_none() && !is_refutation {
            voice.note("the model is not one path, so there is no waveform");
        }
        if args.stats {
            console::diagnostic(self.report.to_string());
        }
        judge(self.answer, self.vacuity, args, voice)
    }
}

/// The file of `--witness-circuit`. There is one for a circuit, however many properties it has.
pub struct WitnessCircuit(Destination);

impl WitnessCircuit {
    pub fn new(job: &mut Job) -> Result<Option<Self>, Failure> {
        job.naming.turn_to(None, job.member.is_some());
        let out = job.args.witness_circuit.as_deref();
        Ok(job.naming.destination("--witness-circuit", out, "witness.aig")?.map(WitnessCircuit))
    }

    /// `invariant` is that of all the properties at these positions, if they are all proved.
    pub fn write(
        &self,
        invariant: Option<&Invariant>,
        positions: &[usize],
        voice: &Voice,
    ) -> Result<Option<Written>, Failure> {
        if invariant.is_none() {
            voice.note(
                "there is no witness circuit, since not everything was proved by an invariant",
            );
        }
        let write = |own| self.0.write(|out| show::write_witness_circuit(own, positions, out));
        invariant.map(write).transpose()
    }
}

/// The exit code that `--expect` and `--fail-on` give an answer.
pub fn judge(answer: Answer, vacuity: &Vacuity, args: &AnswerArgs, voice: &Voice) -> Exit {
    if let Some(expected) = args.expect.filter(|&expected| expected != answer) {
        voice.note(&format!("expected {expected}, but the answer is {answer}"));
        return Exit::Unexpected;
    }
    match vacuity {
        _ if !args.fails_on_vacuity() => Exit::Answered,
        Vacuity { findings, .. } if !findings.is_empty() => Exit::Unexpected,
        Vacuity { unfinished: Some(reason), .. } => {
            voice.note(&format!("it is unknown whether the answer is vacuous: {reason}"));
            Exit::Unknown
        }
        _ => Exit::Answered,
    }
}
