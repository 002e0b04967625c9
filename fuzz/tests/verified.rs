//! Both checkers on the campaign's certificates. `checker/verified/compare` runs this.

#[path = "../../checker/tests/second/mod.rs"]
mod second;

use std::collections::BTreeMap;
use std::time::Duration;

use cpdl_fuzz::Judge;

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

#[test]
#[ignore = "needs cpdl-verified, and its path in CPDL_VERIFIED"]
fn both_checkers_agree_on_the_campaign() {
    assert!(std::env::var_os("CPDL_VERIFIED").is_some(), "CPDL_VERIFIED is not set");
    let number = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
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
