//! Turns what a neighbour has proved about itself into a lemma for the world that demands it.

use super::bundle::Bundle;
use super::{cell, facts};
use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::learning::lift::lift as modal_lift;
use crate::learning::meaning::{Kind, Logic};
use crate::learning::request::Request;
use crate::normal::Lit;
use crate::proof::Fact;

/// The core is a clause about the pair as the neighbour sees it. It has negated literals of the
/// request and of the cell, converse boxes, things asked of the parent, and rigid literals. It may
/// also have `gain`, a literal that the demand's cell then takes on.
pub fn lift(
    logic: &mut Logic,
    bundle: &Bundle,
    request: &Request,
    core: &Fact,
    gain: Option<Lit>,
) -> Rule {
    let is_about_pair = |logic: &mut Logic, literal: Lit| {
        matches!(logic.kind(literal), Kind::Link | Kind::Parent(_) | Kind::Rigid)
    };
    if let Kind::Diamond(_, body) = logic.meanings.kind(bundle.lead)
        && bundle.joints.is_empty()
        && gain.is_none()
        && !core.clause.iter().any(|&literal| is_about_pair(logic, literal))
    {
        return modal_lift(logic, request, bundle.lead, body, core);
    }
    let mut argument = bundle.argument(logic);
    argument.add(&facts::swapped(logic, core));
    let (mut thens, mut pieces) = (Vec::new(), Vec::new());
    for &literal in &core.clause {
        let here = logic.swap(literal);
        if cell::has(&bundle.cell, !here) {
            continue;
        } else if Some(literal) == gain {
            pieces.push(bundle.piece(logic, bundle.least, here));
        } else if let Some(carried) = request.carrier_of(!literal) {
            argument.add(&facts::crossing(logic, carried));
            argument.assume(carried.owner);
        } else if let Kind::Parent(asked) = logic.kind(literal) {
            // The parent's own name was given to the neighbour, so it is a condition.
            let is_given =
                logic.meanings.individual(!asked).is_some() && request.parent.has(!asked);
            if is_given { argument.assume(!asked) } else { thens.push(asked) }
        } else if logic.kind(literal) == Kind::Rigid {
            let Context { terms, proof, .. } = logic.context;
            argument.add(&proof.rigid(terms, literal));
            thens.push(literal);
        } else {
            let back = request.symbols.iter().filter_map(|s| logic.carried(literal, s.converse()));
            let back: Vec<_> = back.collect();
            let refused = back.iter().find(|carried| !request.parent.has(carried.body));
            let refused = *refused.or(back.first()).expect("a converse box");
            let crossing = facts::crossing(logic, refused);
            argument.add(&facts::swapped(logic, &crossing));
            thens.push(refused.body);
        }
    }
    bundle.lemma(logic, argument, &thens, &pieces)
}
