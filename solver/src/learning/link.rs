//! Gives every diamond of one world a successor.

use std::cmp::Reverse;

use super::cdcl::{Assumption, Rule};
use super::eventuality::{Change, LinkId, Rival, interrupt};
use super::label::Label;
use super::lift::lift;
use super::request::Request;
use super::solvers::Layer;
use super::successor::{Attempt, Successors};
use super::worlds::WorldId;
use crate::Reason;
use crate::normal::Lit;

/// A world that has failed is asked for further failures, up to this many cores in all.
pub const MAX_CORES: usize = 3;
/// From this many diamonds on, it pays to put them in order.
const MANY_DIAMONDS: usize = 24;

/// A world, and how the search came to it.
#[derive(Clone, Copy)]
pub struct Visit {
    pub world: WorldId,
    pub predecessor: Option<WorldId>,
    pub depth: usize,
}

pub trait Linker {
    /// Whether a world can be wrong although all its links have live targets.
    const CHECKS_EVERY_WORLD: bool;

    /// Gives each link a live target, and returns no lemma; or returns lemmas that the world breaks.
    fn link(&mut self, successors: &mut Successors, visit: Visit) -> Result<Vec<Rule>, Reason>;

    /// Lets another search take its turn before `world`, at the end of `path`, is linked.
    fn interrupt(
        &mut self,
        _successors: &mut Successors,
        _path: impl DoubleEndedIterator<Item = LinkId>,
        _world: WorldId,
    ) -> Result<Option<Change>, Reason> {
        Ok(None)
    }
}

/// The linker of a problem without counts and nominals: one successor for each diamond.
pub struct Diamonds<'a> {
    pub share_successors: bool,
    pub rival: &'a mut dyn Rival,
}

impl Linker for Diamonds<'_> {
    const CHECKS_EVERY_WORLD: bool = false;

    fn link(&mut self, successors: &mut Successors, visit: Visit) -> Result<Vec<Rule>, Reason> {
        link(successors, visit, self.share_successors)
    }

    fn interrupt(
        &mut self,
        successors: &mut Successors,
        path: impl DoubleEndedIterator<Item = LinkId>,
        world: WorldId,
    ) -> Result<Option<Change>, Reason> {
        let is_due = self.rival.is_due(successors.logic.context);
        if is_due { interrupt(successors, self.rival, path, world) } else { Ok(None) }
    }
}

pub enum Answer {
    World(WorldId),
    /// The request has no world at all.
    Failed(Rule),
    /// Each world for the request asks something of the parent, which these lemmas give it.
    Lacking(Vec<Rule>),
}

/// All successors are found before any is explored, as they share their boxes.
fn link(
    successors: &mut Successors,
    Visit { world, predecessor, depth }: Visit,
    share_successors: bool,
) -> Result<Vec<Rule>, Reason> {
    let label = successors.worlds[world].label.clone();
    let diamonds: Vec<Lit> = successors.worlds[world].links.iter().map(|l| l.diamond).collect();
    let likely: Vec<WorldId> = [world].into_iter().chain(predecessor).collect();
    let (mut lemmas, mut cores, mut last_request) = (Vec::new(), 0, None::<Request>);
    // The last successor that was found for that request.
    let mut sibling = None;
    let mut order = Vec::new();
    if !share_successors && diamonds.len() >= MANY_DIAMONDS {
        order = strongest_first(successors, &label, &diamonds);
    }
    for turn in 0..diamonds.len() {
        let position = order.get(turn).copied().unwrap_or(turn);
        let diamond = diamonds[position];
        let target = successors.worlds[world].links[position].target;
        if target.is_some_and(|target| successors.worlds.is_live(target)) {
            continue;
        }
        let (symbol, body) = successors.logic.meanings.diamond(diamond);
        let request = last_request.take().filter(|request| request.symbols == [symbol]);
        sibling.take_if(|_| request.is_none() || share_successors);
        let mut request = request.unwrap_or_else(|| successors.request(&label, &[symbol]));
        let mut target = sibling
            .filter(|&sibling| successors.happens_to_meet(sibling, body))
            .or_else(|| successors.cover(&request, &[body], &likely, |_| true));
        if target.is_none() {
            let (meanings, later) = (&*successors.logic.meanings, &diamonds[position + 1..]);
            // Under converse boxes, a world that holds no more than it must fits more parents.
            let shares = share_successors && !meanings.has_boxes_along(symbol.converse());
            let siblings = later.partition_point(|&l| shares && meanings.diamond(l).0 == symbol);
            let layer = successors.layer_at(depth + 1)?;
            match solve(successors, layer, &mut request, diamond, &later[..siblings])? {
                Answer::World(successor) => target = Some(successor),
                Answer::Failed(lemma) => {
                    lemmas.push(lemma);
                    cores += 1;
                }
                Answer::Lacking(more) => lemmas.extend(more),
            }
        }
        if cores == MAX_CORES {
            break;
        }
        successors.worlds[world].links[position].target = target;
        (last_request, sibling) = (Some(request), target.or(sibling));
    }
    Ok(lemmas)
}

/// The positions of the diamonds, and along each symbol first those whose last successor had most.
/// Where the bodies imply each other, as nested ranges do, one successor then meets them all.
fn strongest_first(successors: &mut Successors, label: &Label, diamonds: &[Lit]) -> Vec<usize> {
    let (mut ranked, mut last_request) = (Vec::new(), None::<Request>);
    for (position, &diamond) in diamonds.iter().enumerate() {
        let (symbol, body) = successors.logic.meanings.diamond(diamond);
        last_request.take_if(|request| request.symbols != [symbol]);
        let request = last_request.get_or_insert_with(|| successors.request(label, &[symbol]));
        let known = request.keys(&[body]).find_map(|key| successors.worlds.recall(key));
        let size = known.map_or(usize::MAX, |world| successors.worlds[world].label.len());
        ranked.push((symbol, Reverse(size), position));
    }
    ranked.sort_unstable();
    ranked.into_iter().map(|rank| rank.2).collect()
}

/// Makes a new world for a diamond. The request may come to forbid more.
fn solve(
    successors: &mut Successors,
    layer: Layer,
    request: &mut Request,
    diamond: Lit,
    siblings: &[Lit],
) -> Result<Answer, Reason> {
    let body = successors.logic.meanings.diamond(diamond).1;
    let own = &[Assumption::need(body)];
    loop {
        match successors.attempt(layer, request, own, siblings)? {
            Attempt::Found(label) => {
                let world = successors.worlds.intern(label, layer, successors.logic.meanings);
                request.keys(&[body]).for_each(|key| successors.worlds.remember(key, world));
                return Ok(Answer::World(world));
            }
            Attempt::Failed(core) => {
                note_failure(successors, diamond)?;
                let lemma = lift(&mut successors.logic, request, diamond, body, &core);
                return Ok(Answer::Failed(lemma));
            }
            Attempt::Refused(refused) => {
                let cores = successors.forced_refusals(layer, &refused);
                note_failure(successors, diamond)?;
                if !cores.is_empty() {
                    let lemma = |core| lift(&mut successors.logic, request, diamond, body, core);
                    return Ok(Answer::Lacking(cores.iter().map(lemma).collect()));
                }
                successors.requests.forbid(&refused);
                *request = successors.request(&request.parent, &request.symbols);
            }
        }
    }
}

fn note_failure(successors: &mut Successors, diamond: Lit) -> Result<(), Reason> {
    successors.stubborn.note_failure(&mut successors.logic, successors.solvers, diamond)
}
