//! Counts. No two worlds are ever merged: demands are split until they can share their neighbours, or
//! until a crowd of them is seen to break a cap.

mod argument;
mod bundle;
pub mod cell;
mod child;
mod crowd;
pub mod facts;
mod itself;
mod ladder;
mod lift;
mod partition;
mod plan;
mod split;

use super::cdcl::Rule;
use super::label::Label;
use super::link::{Answer, MAX_CORES};
use super::request::Request;
use super::successor::Successors;
use super::worlds::{Layout, Link, WorldId};
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
pub use argument::{Argument, rule};
pub use bundle::{Bundle, Target};
pub use child::Parent;
pub use ladder::ladder;
pub use lift::lift;
pub use partition::Exclusions;
pub use plan::{Cap, Plan, Planner};
pub use split::{Split, split};

/// Where a cap counts a reflexive program, every world must plan for its loop.
pub fn loop_rule(Context { terms, proof, edges, .. }: &mut Context) -> Option<Rule> {
    edges.reflexive.first()?;
    let [one, _] = proof.one_self(terms);
    Some(Rule::new([], one.clause, one.step))
}

/// The lemmas that a world breaks as its own neighbour. They depend on its label alone.
pub fn check_loop(
    successors: &mut Successors,
    world: WorldId,
    (label, names): (&Label, &[Lit]),
    plan: &Plan,
) -> Vec<Rule> {
    match successors.worlds[world].layout {
        Layout::Unplanned => itself::check(successors, label, names, plan),
        Layout::Plain | Layout::Bundled { .. } => Vec::new(),
    }
}

/// Gives a world the children of its plan, and checks its caps. Returns the lemmas that
/// it breaks.
pub fn link(
    successors: &mut Successors,
    world: WorldId,
    parent: &Parent,
) -> Result<Vec<Rule>, Reason> {
    let plan = parent.plan;
    if successors.worlds[world].layout == Layout::Unplanned {
        lay_out(successors, world, plan);
    }
    let lemmas = link_children(successors, world, parent)?;
    if lemmas.is_empty() { check_caps(successors, world, parent) } else { Ok(lemmas) }
}

fn lay_out(successors: &mut Successors, world: WorldId, plan: &Plan) {
    let world = &mut successors.worlds[world];
    let is_plain = plan.bundles.is_empty() && plan.plain.len() == world.links.len();
    if is_plain {
        world.layout = Layout::Plain;
        return;
    }
    world.layout = Layout::Bundled { names_individuals: plan.named().next().is_some() };
    let demands = plan.plain.iter().copied().chain(plan.children().map(|bundle| bundle.lead));
    world.links = demands.map(|diamond| Link { diamond, target: None }).collect();
}

fn link_children(
    successors: &mut Successors,
    world: WorldId,
    parent: &Parent,
) -> Result<Vec<Rule>, Reason> {
    let (mut lemmas, mut cores, mut last_request) = (Vec::new(), 0, None::<Request>);
    let mut bundles = parent.plan.children();
    // The last child that was found for a plain diamond, with its symbol.
    let mut sibling = None;
    for position in 0..successors.worlds[world].links.len() {
        let Link { diamond, target } = successors.worlds[world].links[position];
        let planned = if position < parent.plan.plain.len() { None } else { bundles.next() };
        if target.is_some_and(|target| successors.worlds.is_live(target)) {
            continue;
        }
        if let Some((symbol, child)) = sibling.filter(|_| planned.is_none())
            && let (own, body) = successors.logic.meanings.diamond(diamond)
            && own == symbol
            && successors.happens_to_meet(child, body)
        {
            successors.worlds[world].links[position].target = Some(child);
            continue;
        }
        let plain = planned.is_none().then(|| Bundle::of(&mut successors.logic, diamond));
        let bundle = planned.or(plain.as_ref()).expect("each link is one or the other");
        let symbols = cell::symbols(&successors.logic.context.terms, &bundle.written);
        let request = last_request.take().filter(|request| request.symbols == symbols);
        let mut request = request.unwrap_or_else(|| successors.request(parent.label, &symbols));
        match parent.child(successors, bundle, &mut request)? {
            Answer::World(child) => {
                successors.worlds[world].links[position].target = Some(child);
                sibling = plain.is_some().then(|| (request.symbol(), child));
            }
            Answer::Failed(lemma) => {
                lemmas.push(lemma);
                cores += 1;
            }
            Answer::Lacking(more) => lemmas.extend(more),
        }
        if cores == MAX_CORES {
            break;
        }
        last_request = Some(request);
    }
    Ok(lemmas)
}

fn check_caps(
    successors: &mut Successors,
    world: WorldId,
    Parent { label, plan, exclusions, .. }: &Parent,
) -> Result<Vec<Rule>, Reason> {
    for cap in &plan.caps {
        let outside = cap.qualifier.map(|qualifier| successors.logic.swap(!qualifier));
        let Successors { logic, worlds, .. } = &*successors;
        let mut children = worlds[world].links[plan.plain.len()..].iter().map(|link| link.target);
        let may_count = |bundle: &&Bundle| {
            let neighbour = match bundle.target {
                Target::Children => children.next().flatten().map(|child| &worlds[child].label),
                Target::Itself => Some(*label),
                // An individual's label may change, so only the cell tells.
                Target::Individual(_) => None,
            };
            let is_outside = neighbour.zip(outside).is_some_and(|(label, outside)| {
                logic.meanings.holds(&logic.context.terms, worlds.base(), label, outside)
            });
            cap.may_count(&bundle.cell) && !is_outside
        };
        let counted: Vec<&Bundle> = plan.bundles.iter().filter(may_count).collect();
        let lemmas = crowd::relieve(successors, (plan, exclusions), cap, &counted)?;
        if !lemmas.is_empty() {
            return Ok(lemmas);
        }
    }
    Ok(Vec::new())
}
