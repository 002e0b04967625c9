//! Names an individual's child after the demand that made it, as a Skolem constant does.
//!
//! The names of `naming.rs` are interchangeable, so a refutation must try them in every order. A name
//! that says whose child it is has no such symmetry. A cap gets only so many, and then those others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::naming::nearness;
use super::table::{Individuals, number};
use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::learning::counting::{Argument, Bundle, Cap, Planner, cell, facts, rule};
use crate::learning::link::Visit;
use crate::learning::meaning::Logic;
use crate::learning::solvers::Layer;
use crate::learning::successor::Successors;
use crate::normal::Lit;

#[derive(Default)]
pub struct Skolem {
    /// The names of parents, with the demands whose children have names.
    named: FxHashSet<(Lit, Lit)>,
    /// By the name of an individual and its cap: the children that were named for its sake.
    counts: FxHashMap<(Lit, Lit), u64>,
}

impl Skolem {
    /// The visited world is anonymous, and this cap of the individual `counter` counts it. If it is the
    /// one child of an individual's demand, has that parent solved again with a name for it.
    pub fn name(
        &mut self,
        Successors { logic, worlds, solvers, .. }: &mut Successors,
        (planner, individuals): (&Planner, &mut Individuals),
        Visit { world, predecessor, .. }: Visit,
        (counter, cap): (Lit, &Cap),
    ) -> bool {
        let count = self.counts.entry((counter, cap.literal)).or_default();
        // One name has no symmetry, and twice the cap leaves room for names that turn out equal.
        let has_room = cap.most > 1 && *count / 2 <= cap.most;
        let Some(parent) = predecessor.filter(|_| has_room).map(|parent| &worlds[parent]) else {
            return false;
        };
        let Some(&name) = logic.meanings.names_in(worlds.base(), &parent.label).first() else {
            return false;
        };
        let Ok(plan) = planner.plan(logic, &parent.label) else { return false };
        let is_single = |demand| plan.children().all(|own| own.lead != demand || own.least == 1);
        let mut links = parent.links.iter().filter(|link| link.target == Some(world));
        let Some(link) =
            links.find(|link| is_single(link.diamond) && self.named.insert((name, link.diamond)))
        else {
            return false;
        };
        *count += 1;
        logic.context.usage.skolem_names += 1;
        let rule = named_child(logic, name, link.diamond);
        solvers[Layer::ROOT].add_rule(logic, &rule);
        individuals.meet(logic.meanings);
        individuals.renew(number(logic.meanings, name));
        // The world keeps its fault, and other parents may share it.
        individuals.doubt_anonymous();
        true
    }
}

/// The rule that where the name has the demand, a new pick meets it.
fn named_child(logic: &mut Logic, name: Lit, demand: Lit) -> Rule {
    let body = cell::body(&mut logic.context.terms, demand);
    let (near, [child_is_near, near_is_child]) = nearness(logic, name, body);
    let Context { terms, proof, .. } = logic.context;
    let ([is_among, _, is_chosen], pick) = (proof.picked(terms, near), terms.pick(near));
    let (some_near, some_pick) = (!is_chosen.clause[0], is_chosen.clause[1]);
    let (mut pair, there) = (Argument::default(), logic.swap(pick));
    [child_is_near, near_is_child, facts::swapped(logic, &is_among)]
        .iter()
        .for_each(|fact| pair.add(fact));
    pair.define(&logic.context.terms, body);
    pair.assume(name);
    let piece = Bundle::of(logic, demand).piece(logic, 1, there);
    let mut world = Argument::default();
    world.add(&facts::conclude(logic, pair.clone(), demand, &[some_near]));
    world.add(&is_chosen);
    world.add(&facts::conclude(logic, pair, some_pick, &[piece]));
    rule(&facts::refute(logic, &world, &[name, demand, !piece]), &[piece], &[name, demand])
}
