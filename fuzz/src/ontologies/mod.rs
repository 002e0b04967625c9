//! Laws for the OWL readers and the translation, on random ontologies.
//!
//! The checker cannot see a fault in these, since it reads an ontology as the solver does.

mod generate;
mod laws;
mod semantics;
mod term;
mod triples;
mod values;
mod write;

use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::Tally;
use generate::Generator;
use laws::{Question, Trial};

fn draw(seed: u64) -> Question {
    let rng = &mut Rng::with_seed(seed);
    let asks = rng.u8(..3) > 0;
    let mut generator = Generator::new(rng);
    let premise = generator.premise();
    let conclusion = asks.then(|| generator.conclusion(&premise));
    Question { premise, conclusion }
}

/// The texts of this seed's ontology and of its conclusion, and then the same without one axiom.
pub(crate) fn ontology_texts(seed: u64) -> [(String, Option<String>); 2] {
    let whole = draw(seed);
    let less = Rng::with_seed(!seed).choice(whole.smaller()).unwrap_or_else(|| whole.clone());
    [whole, less]
        .map(|one| (write::plain(&one.premise), one.conclusion.as_deref().map(write::plain)))
}

/// Puts an ontology for each seed to every law, until the `deadline` or so many failures. Each call
/// of the solver has this much `patience`. Returns the counts, and the story of each shrunk failure.
pub fn test_ontologies(
    seeds: Range<u64>,
    deadline: Option<Instant>,
    patience: Duration,
    max_failures: usize,
) -> io::Result<(Tally, Vec<String>)> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("conclusion");
    let (mut tally, mut failures) = (Tally::default(), Vec::new());
    for seed in seeds.take_while(|_| deadline.is_none_or(|end| Instant::now() < end)) {
        let mut question = draw(seed);
        let examine = |question: &Question, tally: &mut Tally| {
            Trial { file: &file, patience, rng: Rng::with_seed(!seed), tally }
                .examine(question)
                .err()
        };
        tally.count("ontologies");
        let Some(mut breach) = examine(&question, &mut tally) else { continue };
        while let Some(smaller) = question.smaller().into_iter().find_map(|less| {
            let again = examine(&less, &mut Tally::default());
            Some((again.filter(|again| again.law == breach.law)?, less))
        }) {
            (breach, question) = smaller;
        }
        failures
            .push(format!("Seed {seed} breaks `{}`: {}\n{question}", breach.law, breach.detail));
        if failures.len() >= max_failures {
            break;
        }
    }
    Ok((tally, failures))
}
