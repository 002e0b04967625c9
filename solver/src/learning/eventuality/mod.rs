//! Eventualities: finds those that the graph does not fulfil, and settles each by a search.

mod induction;
mod path;
mod tracker;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Search;
use super::worlds::{Status, WorldId};
use crate::Reason;
use crate::context::Context;
use crate::normal::{Lit, Sym, Terms};

/// A world and a reach term from which the links lead to its target.
type Fulfilled = FxHashSet<(WorldId, Lit)>;

/// Whether a reach term meets its target in a world that `has` literals. Until that is known,
/// `leave` is told the symbol and state of each step that it could take from there.
fn ends_here(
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

impl Search {
    /// The reach term that a diamond leads to, if it is an eventuality.
    fn eventuality(&self, terms: &Terms, diamond: Lit) -> Option<Lit> {
        let body = self.meanings.diamond(diamond).1;
        (body.is_positive() && terms.as_reach(body).is_some()).then_some(body)
    }

    /// Returns true if every eventuality of these complete worlds is fulfilled. If not, it adds paths
    /// or refutes a world, and the graph must be completed again.
    pub(super) fn fulfil(
        &mut self,
        context: &mut Context,
        worlds: &[WorldId],
    ) -> Result<bool, Reason> {
        let mut fulfilled = self.fulfilled(context, worlds)?;
        let mut all_are = true;

        let mut spare = None;
        for &world in worlds {
            for position in 0..self.worlds[world].links.len() {
                let link = self.worlds[world].links[position];
                let Some(reach) = self.eventuality(&context.terms, link.diamond) else { continue };
                if link.target.is_some_and(|target| fulfilled.contains(&(target, reach))) {
                    continue;
                }
                self.round += u32::from(std::mem::take(&mut all_are));
                match self.find_path(context, world, link.diamond, &mut fulfilled, &mut spare)? {
                    Some(target) => self.worlds[world].links[position].target = Some(target),
                    None => {
                        self.worlds.refute(world);
                        return Ok(false);
                    }
                }
            }
        }
        Ok(all_are)
    }

    /// The fulfilled ones among the eventualities at the ends of these worlds' links.
    fn fulfilled(&self, context: &mut Context, worlds: &[WorldId]) -> Result<Fulfilled, Reason> {
        let Context { terms, budget, .. } = context;
        let mut nodes = IndexSet::<(WorldId, Lit), FxBuildHasher>::default();
        for link in worlds.iter().flat_map(|&world| &self.worlds[world].links) {
            nodes.extend(link.target.zip(self.eventuality(terms, link.diamond)));
        }
        // Each arrow goes from a node to one that is fulfilled if it is.
        let (mut arrows, mut pending, mut exits) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &(world, reach)) in nodes.iter().enumerate() {
            budget.tick()?;
            exits.clear();
            let has = |literal| self.worlds.has(world, literal);
            if self.worlds[world].status == Status::Settled
                || ends_here(terms, reach, has, |symbol, state| exits.push((symbol, state)))
            {
                pending.push(index);
                continue;
            }
            let (automaton, _, then) = terms.as_reach(reach).expect("a reach term");
            for &(symbol, state) in &exits {
                let onward = terms.reach(automaton, state, then);
                let position = self.worlds.link_position(
                    world,
                    terms.step(symbol, onward),
                    symbol,
                    &self.meanings,
                );
                let target =
                    position.and_then(|position| self.worlds[world].links[position].target);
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
                pending
                    .extend(from.iter().take_while(|arrow| arrow.0 == index).map(|arrow| arrow.1));
            }
        }
        Ok(fulfilled)
    }
}
