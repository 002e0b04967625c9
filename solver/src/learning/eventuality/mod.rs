//! Eventualities: finds those that the graph does not fulfil, and settles each by a search.

mod candidate;
mod depth_first;
mod fulfilled;
mod induction;
mod search;
mod tracker;
mod turns;

use super::successor::Successors;
use super::worlds::WorldId;
use crate::Reason;
use depth_first::DepthFirst;
use fulfilled::{eventuality, fulfilled};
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
                    (turns, place),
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
