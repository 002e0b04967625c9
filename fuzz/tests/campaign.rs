//! A few seeded seconds of the campaign, the saved failures, and the driver for other provers.

use std::path::Path;

use cpdl_fuzz::prover::{Budget, Dialect, Prover};
use cpdl_fuzz::{Campaign, Case, EngineName, Fault, Judge, Tally};
use quickcheck::{Gen, QuickCheck, TestResult};

fn campaign(problems: u64, prover: Option<Prover>) -> Campaign {
    let judge = Judge::default();
    Campaign { seeds: 0..problems, deadline: None, jobs: 1, max_failures: 1, judge, prover }
}

#[test]
fn a_short_campaign_is_clean_and_uses_every_rule() {
    let (tally, failures) = campaign(1500, None).run(|_| {}).unwrap();
    if let Some((seed, failure)) = failures.first() {
        panic!("seed {seed}: {}\n{}", failure.detail, failure.case);
    }
    let clauses = ["assumption", "definition", "propositional", "modal", "induction", "inclusion"];
    let languages =
        ["language: axioms", "language: mirror", "language: loop", "language: substitute"];
    for engine in Judge::default().engines {
        for rule in clauses.into_iter().chain(languages) {
            assert!(tally.certificates_with(rule, engine) >= 3, "{rule}\n{tally}");
        }
    }
    for test in [
        "variants",
        "round trips through text",
        "forged certificates for a neighbouring problem",
        "classifications",
        "forged hierarchies",
        "questions to sessions",
    ] {
        assert!(tally.get(test) >= 30, "{test}\n{tally}");
    }
}

fn examine_thoroughly(case: &Case, seed: u64) -> Result<(), String> {
    let judge = Judge { thorough: true, ..Judge::default() };
    judge
        .examine(case, seed, &mut Tally::default())
        .map_err(|f| format!("{}\n{}", f.detail, f.case))
}

#[test]
fn quickcheck_finds_no_fault() {
    fn property(case: Case) -> TestResult {
        if cpdl_fuzz::reference::has_model(&case).is_none() {
            return TestResult::discard();
        }
        examine_thoroughly(&case, 0).map_or_else(TestResult::error, |()| TestResult::passed())
    }
    let mut seeded = QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(100);
    seeded.quickcheck(property as fn(Case) -> TestResult);
}

#[test]
fn saved_failures_stay_fixed() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("regressions");
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let problem = cpdl_formats::parse(&std::fs::read_to_string(&path).unwrap()).unwrap();
        // The name ends in the seed, which picks the variants and the further questions.
        let seed =
            path.file_stem().and_then(|stem| stem.to_str()?.rsplit('-').next()?.parse().ok());
        if let Err(failure) = examine_thoroughly(&Case::from(&problem), seed.unwrap_or(0)) {
            panic!("{}: {failure}", path.display());
        }
    }
}

#[test]
fn a_prover_that_always_finds_a_model_is_caught_on_a_tiny_problem() {
    let prover = Prover {
        command: "sh -c 'echo Satisfiable'".parse().unwrap(),
        dialect: Dialect::Intohylo,
        logic: None,
        budget: Budget { seconds: 10.0, memory: 1024 },
    };
    let mut campaign = campaign(50, Some(prover));
    campaign.judge.engines = vec![EngineName::Learning];
    let (_, failures) = campaign.run(|_| {}).unwrap();
    let (_, failure) = &failures[0];
    assert_eq!((failure.fault, failure.case.size()), (Fault::Prover, 1), "{}", failure.case);
}
