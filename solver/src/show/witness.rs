//! The answer about a circuit in the witness format of AIGER 1.9 or of BTOR2.

use std::io::{self, Write};

use cpdl_formats::system::{Claim, Property, Question, Signal};
use cpdl_formats::{Circuit, Entry, Format};

use super::run::{Run, signals, to_bad_state};
use crate::Solution;

fn unfit(message: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

/// As in `b0` and `j2`: AIGER numbers the two kinds apart.
pub(super) fn property_code(question: &Question) -> String {
    let is_safety = |property: &Property| matches!(property.claim, Claim::Safety(_));
    let kind = is_safety(question.property());
    let earlier = &question.system.properties()[..question.position];
    let number = earlier.iter().filter(|property| is_safety(property) == kind).count();
    format!("{}{number}", if kind { 'b' } else { 'j' })
}

fn write_run(run: &Run, code: &str, bits: [&[Signal]; 2], mut out: impl Write) -> io::Result<()> {
    let line = |cycle, signals: &[Signal]| -> String {
        signals.iter().map(|&signal| if run.value(cycle, signal) { '1' } else { '0' }).collect()
    };
    let [latches, inputs] = bits;
    writeln!(out, "1\n{code}\n{}", line(0, latches))?;
    (0..run.worlds.len()).try_for_each(|cycle| writeln!(out, "{}", line(cycle, inputs)))?;
    writeln!(out, ".")
}

/// The witness of a property that is neither proved nor broken.
pub(crate) fn open_witness(format: Format, question: &Question) -> String {
    let status = if format == Format::Btor2 { "unknown" } else { "2" };
    format!("{status}\n{}\n.\n", property_code(question))
}

/// Whether the entry's format has witnesses.
pub fn has_witnesses(format: Format) -> bool {
    matches!(format, Format::Aiger | Format::Btor2)
}

/// Writes the solution of a circuit's problem in the witness format of its file. Give it a buffered
/// output.
///
/// In AIGER a counterexample has the status 1, the latches' first values, and every input in every
/// cycle; after the last cycle of a lasso, the latches are as in an earlier one. A property that
/// holds has the status 0, or 2 if only its first cycles were asked about. In BTOR2 these three
/// are `sat`, `unsat` and `unknown`.
pub fn write_witness_of(entry: &Entry, solution: &Solution, mut out: impl Write) -> io::Result<()> {
    let question = entry.problem.question().filter(|_| has_witnesses(entry.format));
    let question = question.ok_or_else(|| unfit("a witness needs a circuit"))?;
    let (code, system) = (property_code(question), &question.system);
    let is_btor2 = entry.format == Format::Btor2;
    let Some(model) = solution.model() else {
        return match question.depth {
            Some(_) => out.write_all(open_witness(entry.format, question).as_bytes()),
            None => writeln!(out, "{}\n{code}\n.", if is_btor2 { "unsat" } else { "0" }),
        };
    };
    let run = Run::new(&entry.problem, model).ok_or_else(|| unfit("the model has no run"))?;
    if is_btor2 {
        let witness = question.btor2_witness(run.worlds.len(), |cycle, bit| run.value(cycle, bit));
        return out.write_all(witness.as_bytes());
    }
    write_run(&run, &code, [system.latches(), system.inputs()], out)
}

/// As [`write_witness_of`], for a bad-state property of an AIGER file.
pub fn write_witness(
    circuit: &Circuit,
    solution: &Solution,
    mut out: impl Write,
) -> io::Result<()> {
    let code = format!("b{}", circuit.property);
    let Some(model) = solution.model() else { return writeln!(out, "0\n{code}\n.") };
    let run = to_bad_state(circuit, model).ok_or_else(|| unfit("the model has no bad state"))?;
    let [latches, inputs] = [&circuit.latches, &circuit.inputs].map(|atoms| signals(atoms));
    write_run(&run, &code, [&latches, &inputs], out)
}
