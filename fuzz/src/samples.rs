//! The campaign's certificates as bytes, for comparing checkers.

use cpdl_formats::Problem;
use cpdl_formats::certificate::{Header, Record, Writer};
use fastrand::Rng;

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

impl Judge {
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
        let solution = solution.ok()?;
        let records = judge::records(&solution);
        let mut changed = records.clone();
        while changed == records {
            forge::mutate(&mut changed, rng);
        }
        let [genuine, mutant] = [records, changed].map(|all| bytes(solution.header(), &all));
        Some(Sample { problem, genuine, mutant })
    }
}

fn bytes(header: &Header, records: &[Record]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let written = Writer::new(&mut bytes, header)
        .and_then(|mut writer| records.iter().try_for_each(|record| writer.write(record)));
    written.map(|()| bytes).expect("memory takes any bytes")
}
