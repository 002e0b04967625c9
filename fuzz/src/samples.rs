//! The campaign's certificates as bytes, for comparing checkers.

use cpdl_formats::certificate::{Header, Record, Writer};
use cpdl_formats::{Entry, Problem, owl};
use cpdl_solver::Solution;
use fastrand::Rng;

use crate::ontologies::ontology_texts;
use crate::{EngineName, Family, Judge, forge, judge};

/// A problem with a certificate that the solver wrote, and a mutant of that.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// The problem.
    pub problem: Problem,
    /// The solver's certificate.
    pub genuine: Vec<u8>,
    /// The same with some record changed or dropped. It may still be right.
    pub mutant: Vec<u8>,
}

/// The same for a question about a system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SystemSample {
    /// The question, as it was read.
    pub entry: Entry,
    /// If it is an AIGER file, its text and the depth that it was read with.
    pub circuit: Option<(String, Option<usize>)>,
    /// The solver's certificate, and a mutant of it.
    pub certificates: [Vec<u8>; 2],
}

/// The same for a question about an ontology. Each problem was read for an export.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OntologySample {
    /// The ontology and its conclusion, as they were written.
    pub text: String,
    /// The problem, with its certificates.
    pub sample: Sample,
    /// The problem without one of its axioms, for which the certificate may be wrong.
    pub smaller: Problem,
    /// The same for its compact form.
    pub compact: Sample,
}

impl Judge {
    /// The sample of this seed among the ontologies, unless the solver gives no answer.
    pub fn ontology_sample(&self, seed: u64) -> Option<OntologySample> {
        let (rng, file) = (&mut Rng::with_seed(seed), tempfile::NamedTempFile::new().ok()?);
        let read = |(premise, conclusion): &(String, Option<String>), is_compact| {
            let mut options = owl::Options::default();
            (options.for_export, options.always_compact) = (true, is_compact);
            if let Some(text) = conclusion {
                std::fs::write(&file, text).ok()?;
                options.entails = Some(file.path().to_owned());
            }
            Some(owl::read_text(premise, None, &options).ok()?.problem)
        };
        // In some the booleans are of a datatype outside the map.
        let datatype = if seed % 4 == 3 { "xsd:duration" } else { "xsd:boolean" };
        let retyped = |text: String| text.replace("xsd:boolean", datatype);
        let [whole, less] =
            ontology_texts(seed).map(|(own, other)| (retyped(own), other.map(retyped)));
        let question = match (&whole.1, seed % 3) {
            (None, 0) => cpdl_solver::classify,
            (None, 1) => cpdl_solver::realize,
            _ => cpdl_solver::solve,
        };
        let mut sample = |is_compact| {
            let problem = read(&whole, is_compact)?;
            let solution = self.ask(|options| question(&problem, options)).ok()?;
            let [genuine, mutant] = with_mutant(&solution, rng);
            Some(Sample { problem, genuine, mutant })
        };
        Some(OntologySample {
            text: format!("{}\n{}", whole.0, whole.1.as_deref().unwrap_or_default()),
            sample: sample(false)?,
            smaller: read(&less, false)?,
            compact: sample(true)?,
        })
    }
    /// The sample of this seed among the systems, unless the solver gives no answer.
    pub fn system_sample(&self, seed: u64) -> Option<SystemSample> {
        let rng = &mut Rng::with_seed(seed);
        let family = rng.choice([Family::Netlists, Family::Liveness, Family::Ltl, Family::Ltl])?;
        let machine = family.machine(rng)?;
        let entry = machine.entry();
        let solution = self.tuned(seed).solve(&entry.problem, EngineName::Learning, 0).ok()?;
        Some(SystemSample {
            entry,
            circuit: machine.circuit(),
            certificates: with_mutant(&solution, rng),
        })
    }

    /// The sample of this seed, unless the solver gives no answer.
    pub fn sample(&self, seed: u64) -> Option<Sample> {
        let (rng, judge) = (&mut Rng::with_seed(seed), self.tuned(seed));
        // The certificates of protocols and circuits vary less, so they get fewer turns.
        let usual = [Family::Plain, Family::Counting];
        let family = if rng.u32(..4) == 0 { rng.choice(Family::ALL) } else { rng.choice(usual) }?;
        let (case, _) = family.draw(seed, rng);
        let turn = rng.u32(..8);
        let problem = if turn < 2 { case.theory().problem() } else { case.problem() };
        let solution = match turn {
            0 if case.nominals() > 0 => {
                judge.ask(|options| cpdl_solver::realize(&problem, options))
            }
            0 | 1 => judge.ask(|options| cpdl_solver::classify(&problem, options)),
            2 if case.is_plain() => judge.solve(&problem, EngineName::Tableau, case.size()),
            _ => judge.solve(&problem, EngineName::Learning, 0),
        };
        let [genuine, mutant] = with_mutant(&solution.ok()?, rng);
        Some(Sample { problem, genuine, mutant })
    }
}

fn with_mutant(solution: &Solution, rng: &mut Rng) -> [Vec<u8>; 2] {
    let records = judge::records(solution);
    let mut changed = records.clone();
    while changed == records {
        forge::mutate(&mut changed, rng);
    }
    [records, changed].map(|all| bytes(solution.header(), &all))
}

fn bytes(header: &Header, records: &[Record]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let written = Writer::new(&mut bytes, header)
        .and_then(|mut writer| records.iter().try_for_each(|record| writer.write(record)));
    written.map(|()| bytes).expect("memory takes any bytes")
}
