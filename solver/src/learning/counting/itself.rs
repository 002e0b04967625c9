//! The bundles whose neighbour is the world itself.

use super::bundle::{Bundle, Target};
use super::plan::Plan;
use super::{cell, facts};
use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::learning::label::Label;
use crate::learning::meaning::Logic;
use crate::learning::successor::Successors;
use crate::normal::Lit;

/// Lemmas that the world breaks, if its loop asks for more than it has, or if it demands itself by name.
pub fn check(successors: &mut Successors, label: &Label, names: &[Lit], plan: &Plan) -> Vec<Rule> {
    let mut lemmas = Vec::new();
    for bundle in &plan.bundles {
        match bundle.target {
            Target::Children => {}
            Target::Itself => lemmas.extend(check_loop(successors, label, bundle)),
            Target::Individual(_) => {
                let logic = &mut successors.logic;
                let given = bundle.written.iter().filter_map(|&literal| cell::name(logic, literal));
                let own = given.filter(|name| names.binary_search(name).is_ok()).min();
                lemmas.extend(own.map(|name| becomes_loop(logic, bundle, name)));
            }
        }
    }
    lemmas
}

fn check_loop(successors: &mut Successors, label: &Label, bundle: &Bundle) -> Vec<Rule> {
    let Successors { logic, worlds, requests, .. } = successors;
    let symbols = cell::symbols(&logic.context.terms, &bundle.written);
    let both_ways: Vec<_> = symbols.iter().flat_map(|&s| [s, s.converse()]).collect();
    let carried = requests.carried(logic, worlds.base(), label, &both_ways);
    let fillers = cell::fillers(logic, &bundle.written).into_iter().map(|filler| (filler, None));
    let mut lemmas = Vec::new();
    for (wanted, carried) in fillers.chain(carried.into_iter().map(|c| (c.body, Some(c)))) {
        if logic.meanings.holds(&logic.context.terms, worlds.base(), label, wanted) {
            continue;
        }
        let mut argument = bundle.argument(logic);
        if let Some(carried) = carried {
            argument.add(&facts::crossing(logic, carried));
            argument.assume(carried.owner);
        }
        let Context { terms, proof, .. } = logic.context;
        argument.add(&proof.equality(terms, !wanted));
        lemmas.push(bundle.lemma(logic, argument, &[wanted], &[]));
    }
    lemmas
}

/// The neighbour with the world's own name is on its loop.
fn becomes_loop(logic: &mut Logic, bundle: &Bundle, name: Lit) -> Rule {
    let mut argument = bundle.argument(logic);
    argument.add(&facts::namesake_is_same(logic, name));
    argument.assume(name);
    let same = logic.context.terms.same();
    let piece = bundle.piece(logic, 1, same);
    bundle.lemma(logic, argument, &[], &[piece])
}
