//! Splits a demand on one literal: so many of its neighbours have it, and the others lack it.

use super::argument::rule;
use super::bundle::Bundle;
use super::plan::Plan;
use super::{cell, facts};
use crate::learning::cdcl::Rule;
use crate::learning::meaning::Logic;
use crate::normal::Lit;

pub struct Split<'a> {
    /// The literal of a cell that the neighbours should have if they can, and its opposite.
    pub wanted: Lit,
    pub otherwise: Lit,
    /// The literals that make the split worth making.
    pub guards: &'a [Lit],
}

/// A choice between two pieces, neither of which the plan meets. The bundle's cell must have neither
/// literal.
pub fn split(logic: &mut Logic, plan: &Plan, bundle: &Bundle, split: Split) -> Rule {
    let Split { wanted, otherwise, guards } = split;
    let given = |literal: Lit| {
        let fits = |cell: &[Lit]| cell::has(cell, literal) && cell::has_all(cell, &bundle.written);
        let others = plan.bundles.iter().filter(|other| fits(&other.cell));
        u64::from(fits(&plan.parent)) + others.map(|other| other.times).sum::<u64>()
    };
    let (all, with, without) = (bundle.least, given(wanted), given(otherwise));
    debug_assert!(with + without < all);
    // The extremes come first, and then halving.
    let least = match (with, without) {
        _ if cell::is_singular(logic, wanted) => with + 1,
        _ if cell::is_singular(logic, otherwise) => all - without,
        (_, 0) => all,
        (0, _) => 1,
        _ => with + 1 + (all - without - with - 1) / 2,
    };
    let pieces =
        [bundle.piece(logic, least, wanted), bundle.piece(logic, all + 1 - least, otherwise)];
    let mut argument = super::argument::Argument::default();
    facts::open(logic, &mut argument, bundle.lead);
    [wanted, otherwise]
        .into_iter()
        .for_each(|literal| facts::oppose(logic, &mut argument, literal));
    let fact = facts::conclude(logic, argument, bundle.lead, &pieces);
    logic.context.usage.splits += 1;
    // Where some neighbours lack the literal and none has it, the likeliest is that all lack it.
    let lacks = with == 0 && without > 0 && !cell::is_singular(logic, wanted);
    Rule { preferred: Some(pieces[usize::from(lacks)]), ..rule(&fact, &pieces, guards) }
}
