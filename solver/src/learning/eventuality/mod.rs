//! Eventualities: finds those that the graph does not fulfil, and settles each by a search.

mod candidate;
mod depth_first;
mod fulfilled;
mod induction;
mod search;
mod tracker;
mod turns;

use super::label::Label;
use super::successor::Successors;
use super::worlds::{WorldId, Worlds};
use crate::Reason;
use crate::normal::Lit;
use depth_first::DepthFirst;
use fulfilled::{Fulfilled, fulfilled};
pub use fulfilled::{ends_here, eventuality};
use search::{Eventuality, Finding};
pub use turns::{Place, Turns};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fulfilment {
    AllFulfilled,
    /// Paths were added or a world was refuted, so the graph must be completed again.
    GraphChanged,
}

/// Looks at every eventuality of these complete worlds, the first of which is the root.
pub fn fulfil(
    successors: &mut Successors,
    turns: &mut Turns,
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
            outcome = Fulfilment::GraphChanged;
            let symbol = successors.logic.meanings.diamond(link.diamond).0;
            let label = successors.worlds[world].label.clone();
            let request = successors.request(&label, &[symbol]);
            let known =
                successors.cover(&request, &[reach], &[], |w| fulfilled.contains(&(w, reach)));
            let place = Place { world, position, is_root: world == worlds[0] };
            let finding = match known {
                Some(target) => Finding::Path(target),
                None => search.find(
                    successors,
                    &Eventuality { request, reach },
                    Some((turns, place)),
                    &mut fulfilled,
                )?,
            };
            finding.apply(successors, place);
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
    Ok(matches!(finding?, Finding::Path(_)).then_some(path.len()))
}
