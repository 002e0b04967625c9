//! A few seeded seconds of the campaign, the saved failures, and the driver for other provers.

use std::path::Path;
use std::time::Duration;

use cpdl_fuzz::prover::{Budget, Dialect, Prover};
use cpdl_fuzz::{Campaign, Case, EngineName, Family, Fault, Judge, Tally};
use quickcheck::{Gen, QuickCheck, TestResult};

fn campaign(family: Family, problems: u64, prover: Option<Prover>) -> Campaign {
    let judge = Judge::default();
    let (seeds, families, shrinking) = (0..problems, vec![family], Duration::from_secs(20));
    Campaign { seeds, families, deadline: None, jobs: 1, max_failures: 1, shrinking, judge, prover }
}

fn clean_campaign(family: Family, problems: u64) -> Tally {
    let (tally, failures) = campaign(family, problems, None).run(|_| {}).unwrap();
    if let Some((seed, failure)) = failures.first() {
        panic!("seed {seed}: {}\n{}", failure.detail, failure.case);
    }
    tally
}

#[test]
fn a_short_campaign_with_counts_is_clean_and_uses_every_rule_about_pairs() {
    let tally = clean_campaign(Family::Counting, 1500);
    let rules = ["swap", "witness", "cover", "join", "equality", "rigid", "pick", "edge"];
    for rule in rules.into_iter().chain(["model: copied world", "model: another model"]) {
        assert!(tally.certificates_with(rule, EngineName::Learning) > 0, "{rule}\n{tally}");
    }
    assert!(tally.get("classifications") >= 100 && tally.get("realizations") >= 100, "{tally}");
}

#[test]
fn protocols_and_circuits_are_safe_exactly_if_no_bad_state_is_reachable() {
    for family in [Family::Protocols, Family::Circuits] {
        let tally = clean_campaign(family, 150);
        for outcome in ["problems with a model", "problems with no model"] {
            assert!(tally.get(outcome) >= 40, "{outcome}\n{tally}");
        }
    }
}

#[test]
fn a_system_has_a_run_exactly_if_the_list_of_its_states_has_one() {
    for family in [Family::Netlists, Family::Liveness, Family::Ltl] {
        let tally = clean_campaign(family, 200);
        for outcome in ["problems with a model", "problems with no model"] {
            assert!(tally.get(outcome) >= 40, "{outcome}\n{tally}");
        }
        assert_eq!(tally.get("lassos replayed") >= 40, family != Family::Netlists, "{tally}");
    }
}

#[test]
fn a_formula_of_ctl_holds_exactly_if_the_list_of_states_says_so() {
    let tally = clean_campaign(Family::Ctl, 200);
    for outcome in ["problems with a model", "problems with no model", "random strategies that won"]
    {
        assert!(tally.get(outcome) >= 30, "{outcome}\n{tally}");
    }
}

#[test]
fn a_short_campaign_is_clean_and_uses_every_rule() {
    let tally = clean_campaign(Family::Plain, 1500);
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
        if let Err(failure) = Judge::default().replay(&path, &problem) {
            panic!("{}: {}\n{}", path.display(), failure.detail, failure.case);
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
    let mut campaign = campaign(Family::Plain, 50, Some(prover));
    campaign.judge.engines = vec![EngineName::Learning];
    let (_, failures) = campaign.run(|_| {}).unwrap();
    let (_, failure) = &failures[0];
    assert_eq!((failure.fault, failure.case.size()), (Fault::Prover, 1), "{}", failure.case);
}

#[test]
fn random_ontologies_obey_every_law() {
    let patience = std::time::Duration::from_secs(2);
    let (tally, failures) = cpdl_fuzz::test_ontologies(0..200, None, patience, 1).unwrap();
    assert!(failures.is_empty(), "{}", failures[0]);
    for name in [
        "answer: sat",
        "answer: unsat",
        "answer: valid",
        "answer: invalid",
        "law: the Direct Semantics",
        "law: a range is its enumeration",
        "law: syntax, order and declarations",
        "law: a conclusion is its claims",
        "law: the compact translation",
    ] {
        assert!(tally.get(name) > 0, "{name}");
    }
}

#[test]
fn the_semantics_has_the_values_that_no_literal_names() {
    let patience = std::time::Duration::from_secs(10);
    for (seed, needed) in [
        (8_243, "a decimal and a float that both equal 5"),
        (230_720, "a string with a line break"),
        (426_831, "a date with a zone, between two days"),
        (434_434, "a date with a zone, on one day"),
    ] {
        let (tally, failures) =
            cpdl_fuzz::test_ontologies(seed..seed + 1, None, patience, 1).unwrap();
        assert!(failures.is_empty(), "{needed}: {}", failures[0]);
        assert_eq!(tally.get("law: the Direct Semantics"), 1, "{needed}");
    }
}
