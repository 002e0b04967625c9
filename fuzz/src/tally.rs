//! Counts what a campaign did, and how often each rule and each technique was used.

use std::collections::BTreeMap;
use std::fmt;

use cpdl_formats::certificate::{LanguageRule, Record, Rule};
use cpdl_solver::Solution;

use crate::{EngineName, techniques};

/// Named counts.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    counts: BTreeMap<&'static str, u64>,
    /// For each rule or technique and each engine, the certificates that use it and the uses.
    rules: BTreeMap<(&'static str, usize), [u64; 2]>,
}

/// Every name that [`rule_of`] gives.
const RULES: &[&str] = &[
    "assumption",
    "definition",
    "propositional",
    "modal",
    "induction",
    "inclusion",
    "swap",
    "witness",
    "cover",
    "join",
    "equality",
    "rigid",
    "pick",
    "edge",
    "language: axioms",
    "language: mirror",
    "language: loop",
    "language: substitute",
    "model: world",
    "model: single world",
    "model: copied world",
    "model: another model",
    "model: relation",
    "subsumption",
];

fn rule_of(record: &Record) -> Option<&'static str> {
    Some(match record {
        Record::Lemma { by: Rule::Assumption, .. } => "assumption",
        Record::Lemma { by: Rule::Definition { .. }, .. } => "definition",
        Record::Lemma { by: Rule::Propositional(_), .. } => "propositional",
        Record::Lemma { by: Rule::Modal { .. }, .. } => "modal",
        Record::Lemma { by: Rule::Induction { .. }, .. } => "induction",
        Record::Lemma { by: Rule::Inclusion { .. }, .. } => "inclusion",
        Record::Lemma { by: Rule::Swap(_), .. } => "swap",
        Record::Lemma { by: Rule::Witness(_), .. } => "witness",
        Record::Lemma { by: Rule::Cover { .. }, .. } => "cover",
        Record::Lemma { by: Rule::Join { .. }, .. } => "join",
        Record::Lemma { by: Rule::Equality(_), .. } => "equality",
        Record::Lemma { by: Rule::Rigid(_), .. } => "rigid",
        Record::Lemma { by: Rule::Pick(_), .. } => "pick",
        Record::Lemma { by: Rule::Edge { .. }, .. } => "edge",
        Record::Language { by: LanguageRule::Axioms, .. } => "language: axioms",
        Record::Language { by: LanguageRule::Mirror(_), .. } => "language: mirror",
        Record::Language { by: LanguageRule::Loop(_), .. } => "language: loop",
        Record::Language { by: LanguageRule::Substitute { .. }, .. } => "language: substitute",
        Record::World { .. } => "model: world",
        Record::Folded { copied: false, .. } => "model: single world",
        Record::Folded { copied: true, .. } => "model: copied world",
        Record::Model {} => "model: another model",
        Record::Relation { .. } => "model: relation",
        Record::Subsumption { .. } => "subsumption",
        _ => return None,
    })
}

impl Tally {
    pub(crate) fn count(&mut self, name: &'static str) {
        self.add(name, 1);
    }

    pub(crate) fn add(&mut self, name: &'static str, amount: u64) {
        *self.counts.entry(name).or_default() += amount;
    }

    pub(crate) fn certificate(&mut self, engine: EngineName, solution: &Solution) {
        self.count("verified certificates");
        let mut uses = BTreeMap::<_, u64>::new();
        _ = solution.for_each_record(|record| -> std::io::Result<()> {
            rule_of(record).into_iter().for_each(|rule| *uses.entry(rule).or_default() += 1);
            Ok(())
        });
        if engine == EngineName::Learning {
            uses.extend(techniques::uses(&solution.stats().usage));
        }
        for (rule, uses) in uses {
            self.add_rule((rule, engine as usize), [uses.min(1), uses]);
        }
    }

    fn add_rule(&mut self, key: (&'static str, usize), [certificates, uses]: [u64; 2]) {
        let entry = self.rules.entry(key).or_default();
        *entry = [entry[0] + certificates, entry[1] + uses];
    }

    /// Adds another tally's counts.
    pub fn merge(&mut self, other: Tally) {
        other.counts.into_iter().for_each(|(name, amount)| self.add(name, amount));
        other.rules.into_iter().for_each(|(key, amounts)| self.add_rule(key, amounts));
    }

    /// The count that is printed under this name.
    pub fn get(&self, name: &str) -> u64 {
        self.counts.get(name).copied().unwrap_or(0)
    }

    /// The proof rules and the techniques that no certificate of the learning engine has used.
    pub fn unreached(&self) -> Vec<&'static str> {
        let techniques = techniques::uses(&Default::default()).into_iter().map(|(name, _)| name);
        let all = RULES.iter().copied().chain(techniques);
        all.filter(|name| self.certificates_with(name, EngineName::Learning) == 0).collect()
    }

    /// How many of an engine's certificates use the rule that is printed under this name.
    pub fn certificates_with(&self, rule: &'static str, engine: EngineName) -> u64 {
        self.rules.get(&(rule, engine as usize)).map_or(0, |amounts| amounts[0])
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.counts.iter().try_for_each(|(name, count)| writeln!(f, "{count:>10}  {name}"))?;
        if !self.rules.is_empty() {
            writeln!(f, "\n{:<34}{:<10}{:>14}{:>12}", "rule", "engine", "certificates", "uses")?;
        }
        self.rules.iter().try_for_each(|(&(rule, engine), [certificates, uses])| {
            let engine = ["learning", "tableau"][engine];
            writeln!(f, "{rule:<34}{engine:<10}{certificates:>14}{uses:>12}")
        })
    }
}
