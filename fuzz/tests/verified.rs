//! Both checkers on the campaign's certificates. `checker/verified/compare` runs this.

#[path = "../../checker/tests/second/mod.rs"]
mod second;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use cpdl_fuzz::{Judge, OntologySample};

/// What a certificate may have, as it is written.
const PARTS: [&str; 16] = [
    r#"{"induction":"#,
    r#"{"inclusion":"#,
    r#""by":{"mirror":"#,
    r#""by":{"loop":"#,
    r#"{"substitute":"#,
    r#""by":{"swap":"#,
    r#"{"cover":"#,
    r#"{"join":"#,
    r#"{"equality":"#,
    r#"{"rigid":"#,
    r#""by":{"pick":"#,
    r#""by":{"edge":"#,
    r#"{"world":"#,
    r#""copied":true"#,
    r#"{"relation":"#,
    r#"{"model":"#,
];

fn number(name: &str, usual: usize) -> usize {
    assert!(std::env::var_os("CPDL_VERIFIED").is_some(), "CPDL_VERIFIED is not set");
    std::env::var(name).map_or(usual, |text| text.parse().unwrap())
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn both_checkers_agree_on_the_campaign() {
    let (first, certificates) = (number("CPDL_SEED", 0), number("CPDL_CERTIFICATES", 2000));
    let judge = Judge { patience: Duration::from_millis(100), ..Judge::default() };
    let mut counts = BTreeMap::<String, usize>::new();
    let mut count = |what: String| *counts.entry(what).or_default() += 1;
    for sample in (first as u64..).filter_map(|seed| judge.sample(seed)).take(certificates / 2) {
        let verified = second::check(&sample.problem, &sample.genuine).unwrap();
        count(format!("genuine: {}", verified.answer));
        let text = String::from_utf8_lossy(&sample.genuine);
        PARTS.iter().filter(|&part| text.contains(part)).for_each(|p| count(format!("with {p}")));
        count(match second::check(&sample.problem, &sample.mutant) {
            Ok(_) => "mutant: verified".into(),
            Err(cpdl_checker::Error::Rejected { .. }) => "mutant: rejected".into(),
            Err(_) => "mutant: past a limit".into(),
        });
    }
    counts.iter().for_each(|(what, count)| println!("{count:>8}  {what}"));
}

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn both_checkers_agree_on_random_ontologies() {
    let (first, certificates) = (number("CPDL_SEED", 0), number("CPDL_CERTIFICATES", 2000));
    let judge = Judge { patience: Duration::from_millis(100), ..Judge::default() };
    let mut counts = BTreeMap::<String, usize>::new();
    let mut count = |what: String| *counts.entry(what).or_default() += 1;
    let samples = (first as u64..).filter_map(|seed| Some((seed, judge.ontology_sample(seed)?)));
    for (seed, OntologySample { text, sample, smaller, compact, .. }) in
        samples.take(certificates / 10)
    {
        let check = |problem, certificate| {
            let verdict = catch_unwind(AssertUnwindSafe(|| second::check(problem, certificate)));
            let verdict = verdict.unwrap_or_else(|_| panic!("seed {seed}:\n{text}"));
            verdict.map_or("rejected".to_owned(), |verified| verified.answer.to_string())
        };
        let answer = check(&sample.problem, &sample.genuine);
        for certificate in [&sample.genuine, &compact.genuine] {
            assert_eq!(check(&compact.problem, certificate), answer, "seed {seed}");
        }
        let axioms = compact.problem.exported_axioms().unwrap().expect("the theorem covers it");
        for kind in ["hint sources", "hint halved", "hint members", "keywords", "foreign"] {
            axioms.contains(&format!("\n{kind} ")).then(|| count(format!("with `{kind}`")));
        }
        axioms.contains("\nnameless").then(|| count("with `nameless`".into()));
        count(format!("genuine: {answer}"));
        count(format!("mutant: {}", check(&sample.problem, &sample.mutant)));
        count(format!("for one axiom less: {}", check(&smaller, &sample.genuine)));
    }
    assert!(!counts.contains_key("genuine: rejected"));
    counts.iter().for_each(|(what, count)| println!("{count:>8}  {what}"));
}
