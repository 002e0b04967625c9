//! Caps see direct neighbours only. Where longer paths imply a program that may not loop or overlap,
//! a box can follow those paths from an individual, since it knows its way back by name.

use crate::learning::cdcl::Rule;
use crate::learning::counting::facts::{self, Unique};
use crate::learning::counting::{Argument, Cap, cell, rule};
use crate::learning::meaning::Logic;
use crate::normal::Lit;

pub fn rules_along_paths(logic: &mut Logic) -> Vec<Rule> {
    let mut caps = logic.context.exclusions_along_paths.clone();
    caps.dedup();
    let nominals = logic.context.nominals.clone();
    let pairs = caps.iter().flat_map(|&cap| nominals.iter().map(move |&nominal| (cap, nominal)));
    pairs.map(|(cap, nominal)| rule_for(logic, cap, nominal)).collect()
}

/// `o ∧ ¬loop(σ) → [σ]¬o`, or `o ∧ ¬overlap(σ, ρ) → [σ][ρ⁻]¬o`.
fn rule_for(logic: &mut Logic, cap: Lit, nominal: Lit) -> Rule {
    let (terms, mut argument) = (&mut logic.context.terms, Argument::default());
    let symbols = cell::symbols(terms, &Cap::new(terms, cap).links);
    let back = symbols.get(1).map_or(nominal, |other| terms.step(other.converse(), nominal));
    let (round_trip, there) = (terms.step(symbols[0], back), terms.swap(nominal));
    if let Some(other) = symbols.get(1) {
        let (edge, mut far) = (terms.edge(other.converse()), Argument::default());
        facts::open(logic, &mut far, back);
        far.add(&facts::only(logic, back, Unique { body: there, cap: None }));
        let leads_back = facts::refute(logic, &far, &[back, there, !edge]);
        argument.add(&facts::swapped(logic, &leads_back));
    } else {
        argument.add(&facts::namesake_is_same(logic, nominal));
    }
    facts::open(logic, &mut argument, round_trip);
    argument.assume(nominal);
    let fact = facts::conclude(logic, argument, round_trip, &[!cap]);
    rule(&fact, &[!round_trip], &[nominal, cap])
}
