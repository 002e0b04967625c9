//! Which eventualities the links of the graph already fulfil.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::Reason;
use crate::context::Context;
use crate::learning::meaning::{Kind, Logic};
use crate::learning::successor::Successors;
use crate::learning::worlds::{Status, WorldId};
use crate::normal::{Lit, Sym, Terms};

/// A world and a reach term from which the links lead to its target.
pub type Fulfilled = FxHashSet<(WorldId, Lit)>;

/// Whether a reach term meets its target in a world that `has` literals. Until that is known,
/// `leave` is told the symbol and state of each step that it could take from there.
pub fn ends_here(
    terms: &Terms,
    reach: Lit,
    has: impl Fn(Lit) -> bool,
    mut leave: impl FnMut(Sym, u32),
) -> bool {
    let (automaton, start, then) = terms.as_reach(reach).expect("a reach term");
    let mut seen = vec![false; terms.automaton(automaton).len()];
    let (mut pending, mut next) = (Vec::new(), Some(start));
    while let Some(q) = next {
        let state = &terms.automaton(automaton)[q as usize];
        if state.accepting && has(then) {
            return true;
        }
        state.steps.iter().for_each(|&(symbol, after)| leave(symbol, after));
        pending.extend(
            state
                .tests
                .iter()
                .filter(|&&(test, after)| {
                    has(test) && !std::mem::replace(&mut seen[after as usize], true)
                })
                .map(|t| t.1),
        );
        next = pending.pop();
    }
    false
}

/// The reach term that a diamond leads to, if it is an eventuality.
pub fn eventuality(logic: &Logic, diamond: Lit) -> Option<Lit> {
    let Kind::Diamond(_, body) = logic.meanings.kind(diamond) else { return None };
    (body.is_positive() && logic.context.terms.as_reach(body).is_some()).then_some(body)
}

/// The fulfilled ones among the eventualities at the ends of these worlds' links.
pub fn fulfilled(successors: &mut Successors, among: &[WorldId]) -> Result<Fulfilled, Reason> {
    let Successors { logic, worlds, .. } = successors;
    let mut nodes = IndexSet::<(WorldId, Lit), FxBuildHasher>::default();
    for link in among.iter().flat_map(|&world| &worlds[world].links) {
        nodes.extend(link.target.zip(eventuality(logic, link.diamond)));
    }
    let Logic { context: Context { terms, budget, .. }, meanings } = logic;
    // Each arrow goes from a node to one that is fulfilled if it is.
    let (mut arrows, mut pending, mut exits) = (Vec::new(), Vec::new(), Vec::new());
    for (index, &(world, reach)) in nodes.iter().enumerate() {
        budget.tick()?;
        exits.clear();
        let has = |literal| worlds.has(world, literal);
        if worlds[world].status == Status::Settled
            || ends_here(terms, reach, has, |symbol, state| exits.push((symbol, state)))
        {
            pending.push(index);
            continue;
        }
        let (automaton, _, then) = terms.as_reach(reach).expect("a reach term");
        for &(symbol, state) in &exits {
            let onward = terms.reach(automaton, state, then);
            let diamond = terms.step(symbol, onward);
            meanings.meet(terms);
            let position = worlds.link_position(world, diamond, meanings);
            let target = position.and_then(|position| worlds[world].links[position].target);
            arrows.extend(
                target
                    .and_then(|target| nodes.get_index_of(&(target, onward)))
                    .map(|from| (from, index)),
            );
        }
    }
    arrows.sort_unstable();
    let mut fulfilled = Fulfilled::default();
    while let Some(index) = pending.pop() {
        if fulfilled.insert(nodes[index]) {
            let from = &arrows[arrows.partition_point(|arrow| arrow.0 < index)..];
            pending.extend(from.iter().take_while(|arrow| arrow.0 == index).map(|arrow| arrow.1));
        }
    }
    Ok(fulfilled)
}
