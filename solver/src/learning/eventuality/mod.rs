//! Eventualities: finds those that the graph does not fulfil, and settles each by a search.

mod depth_first;
mod fulfilled;
mod induction;
mod rival;
mod search;
mod tracker;

use super::label::Label;
use super::successor::Successors;
use super::worlds::{WorldId, Worlds};
use crate::Reason;
use crate::normal::Lit;
use depth_first::DepthFirst;
use fulfilled::{Fulfilled, fulfilled};
pub use fulfilled::{ends_here, eventuality};
use rival::followed_eventuality;
pub use rival::{Extension, Origin, PathBuilder, Pause, Rival, Settlement, Shortcut};
pub use search::LinkId;
use search::{Eventuality, Finding};

pub enum Fulfilment {
    AllFulfilled,
    Changed(Change),
}

pub enum Change {
    /// Paths were added or a world was refuted, so the graph must be completed again.
    Graph,
    Goals(Shortcut),
}

fn apply(settlement: Settlement, successors: &mut Successors, link: LinkId) -> Change {
    match settlement {
        Settlement::Link(finding) => {
            finding.apply(successors, link);
            Change::Graph
        }
        Settlement::Goals(shortcut) => Change::Goals(shortcut),
    }
}

/// Gives the rival its turn during the walk over the graph, which has come to `world` by the links of
/// `path`. If those follow one eventuality, the turn goes to where that began.
pub fn interrupt(
    successors: &mut Successors,
    rival: &mut dyn Rival,
    path: impl DoubleEndedIterator<Item = LinkId>,
    world: WorldId,
) -> Result<Option<Change>, Reason> {
    if let Some(shortcut) = rival.work_on_goals(successors.logic.context)? {
        return Ok(Some(Change::Goals(shortcut)));
    }
    let Some(link) = followed_eventuality(successors, path, world) else { return Ok(None) };
    let settled =
        rival.work_on_eventuality(Pause::new(successors, link, &mut Fulfilled::default()))?;
    Ok(settled.map(|settlement| apply(settlement, successors, link)))
}

/// Looks at every eventuality of these complete worlds, the first of which is the root.
pub fn fulfil(
    successors: &mut Successors,
    rival: &mut dyn Rival,
    worlds: &[WorldId],
) -> Result<Fulfilment, Reason> {
    let mut outcome = Fulfilment::AllFulfilled;
    if !successors.logic.meanings.has_eventualities {
        return Ok(outcome);
    }
    let mut fulfilled = fulfilled(successors, worlds)?;
    let mut search = DepthFirst::default();
    for &world in worlds {
        for position in 0..successors.worlds[world].links.len() {
            let link = successors.worlds[world].links[position];
            let Some(reach) = eventuality(&successors.logic, link.diamond) else { continue };
            if link.target.is_some_and(|target| fulfilled.contains(&(target, reach))) {
                continue;
            }
            outcome = Fulfilment::Changed(Change::Graph);
            let symbol = successors.logic.meanings.diamond(link.diamond).0;
            let label = successors.worlds[world].label.clone();
            let request = successors.request(&label, &[symbol]);
            let known =
                successors.cover(&request, &[reach], &[], |w| fulfilled.contains(&(w, reach)));
            let link = LinkId { world, position, is_at_root: world == worlds[0] };
            let settlement = match known {
                Some(target) => Settlement::Link(Finding::Path(target)),
                None => search.find(
                    successors,
                    &Eventuality { request, reach },
                    Some((rival, link)),
                    &mut fulfilled,
                )?,
            };
            if let change @ Change::Goals(_) = apply(settlement, successors, link) {
                return Ok(Fulfilment::Changed(change));
            }
            if !successors.worlds.is_live(world) {
                return Ok(outcome);
            }
        }
    }
    Ok(outcome)
}

/// The length of a path that would fulfil a diamond of this label if there were no caps and no
/// individuals. If there is none, the solver gets a lemma that the label breaks.
pub fn relaxed_path(
    successors: &mut Successors,
    label: &Label,
    diamond: Lit,
) -> Result<Option<usize>, Reason> {
    // The path's worlds may break caps, so they are kept out of the graph.
    let scratch = Worlds::new(successors.worlds.base().clone(), successors.logic.meanings);
    let graph = std::mem::replace(successors.worlds, scratch);
    let (symbol, reach) = successors.logic.meanings.diamond(diamond);
    let eventuality = Eventuality { request: successors.request(label, &[symbol]), reach };
    let mut path = Fulfilled::default();
    let finding = DepthFirst::default().find(successors, &eventuality, None, &mut path);
    *successors.worlds = graph;
    Ok(matches!(finding?, Settlement::Link(Finding::Path(_))).then_some(path.len()))
}
