//! The sets of states that paths reach, and those from which a fair run starts.

use super::cluster::Cluster;
use super::diagram::{Bdd, Halt, Manager};
use super::machine::Machine;
use super::relation::Relation;

/// A proof has an induction for each removal, so past this many there is no point in going on.
const MOST_REMOVALS: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

/// The states that one image added.
pub struct Layer {
    pub fresh: Bdd,
    /// The position of the relation, and the set that it was applied to.
    pub step: usize,
    pub source: Bdd,
}

/// A set of states that grows by one image at a time, and stays as it was if that is halted.
///
/// With one relation it grows breadth first. With one for each action, each image starts from all that
/// the last one found. That is *chaining* (Roig, Cortadella and Pastor), whose sets stay regular where
/// processes run side by side.
pub struct Closure {
    pub reached: Bdd,
    frontier: Bdd,
    direction: Direction,
    within: Bdd,
    /// The relation whose turn it is, and how many in a row have added nothing.
    turn: usize,
    idle: usize,
}

impl Closure {
    pub fn new(start: &Bdd, direction: Direction, within: &Bdd) -> Closure {
        let (reached, frontier, within) = (start.clone(), start.clone(), within.clone());
        Closure { reached, frontier, direction, within, turn: 0, idle: 0 }
    }

    /// For a set that no step leaves.
    pub fn closed(states: &Bdd) -> Closure {
        Closure::new(states, Direction::Forward, states)
    }

    /// Adds some states, unless there are no more.
    pub fn grow(
        &mut self,
        manager: &mut Manager,
        steps: &[Relation],
    ) -> Result<Option<Layer>, Halt> {
        while self.idle < steps.len() {
            let (step, source) = (&steps[self.turn], self.frontier.clone());
            let image = match self.direction {
                Direction::Backward => step.before(manager, &source, &self.within)?,
                Direction::Forward => {
                    let image = step.after(manager, &source)?;
                    manager.and(&image, &self.within)?
                }
            };
            let reached = manager.or(&self.reached, &image)?;
            if reached == self.reached {
                (self.turn, self.idle) = ((self.turn + 1) % steps.len(), self.idle + 1);
                continue;
            }
            let fresh = manager.and(&image, &!&self.reached)?;
            self.frontier = if steps.len() > 1 {
                reached.clone()
            } else {
                let between = manager.restrict(&image, &!&self.reached)?;
                std::cmp::min_by_key(fresh.clone(), between, |set| manager.size(set))
            };
            let layer = Layer { fresh, step: self.turn, source };
            (self.reached, self.turn, self.idle) = (reached, (self.turn + 1) % steps.len(), 0);
            return Ok(Some(layer));
        }
        Ok(None)
    }

    /// Grows as far as it can, and returns how many layers that took.
    pub fn complete(&mut self, manager: &mut Manager, steps: &[Relation]) -> Result<usize, Halt> {
        let mut layers = 0;
        while self.reached != self.within && self.grow(manager, steps)?.is_some() {
            layers += 1;
        }
        Ok(layers)
    }
}

/// The relations of a question about fair runs.
pub struct Steps {
    pub any: Relation,
    /// Those that closures use: `any` alone, or the actions.
    pub moves: Vec<Relation>,
    /// The cycles of each fairness condition. There is at least one.
    pub fair: Vec<Relation>,
}

impl Steps {
    /// With no fairness condition, every infinite run is fair.
    pub fn new(
        machine: &mut Machine,
        clusters: &[Cluster],
        fairness: &[Bdd],
    ) -> Result<Steps, Halt> {
        let any = Relation::new(machine, clusters, &Bdd::TRUE)?;
        let fair = fairness.iter().map(|condition| Relation::new(machine, clusters, condition));
        let mut fair = fair.collect::<Result<Vec<_>, _>>()?;
        fair.extend(fair.is_empty().then(|| any.clone()));
        Ok(Steps { moves: vec![any.clone()], any, fair })
    }

    /// See [`Relation::confine`]. The actions of a protocol are too small to gain by it.
    pub fn confine(&mut self, manager: &mut Manager, states: &Bdd) -> Result<(), Halt> {
        self.any.confine(manager, states)?;
        if let [only] = &mut self.moves[..] {
            *only = self.any.clone();
        }
        self.fair.iter_mut().try_for_each(|own| own.confine_like(manager, &self.any))
    }
}

/// A round that took states away.
pub struct Removal {
    pub left: Bdd,
    /// The fairness condition that they cannot reach; with none they have no step at all.
    pub missed: Option<usize>,
}

/// Shrinks a set to the states from which a fair run stays inside, after Emerson and Lei.
pub struct FairStates {
    pub states: Bdd,
    /// Kept only for a proof.
    pub removals: Option<Vec<Removal>>,
}

impl FairStates {
    pub fn logged(within: &Bdd) -> FairStates {
        FairStates { states: within.clone(), removals: Some(Vec::new()) }
    }

    pub fn unlogged(within: &Bdd) -> FairStates {
        FairStates { states: within.clone(), removals: None }
    }

    fn shrink(&mut self, left: Bdd, missed: Option<usize>) -> Result<bool, Halt> {
        if left == self.states {
            return Ok(false);
        }
        self.states = left.clone();
        let Some(removals) = &mut self.removals else { return Ok(true) };
        removals.push(Removal { left, missed });
        if removals.len() > MOST_REMOVALS { Err(Halt::TooLarge) } else { Ok(true) }
    }

    /// Goes on until nothing changes, or none of the `wanted` states is left.
    pub fn settle(
        &mut self,
        manager: &mut Manager,
        steps: &Steps,
        wanted: &Bdd,
    ) -> Result<(), Halt> {
        let mut unchanged = 0;
        for (position, fair) in steps.fair.iter().enumerate().cycle() {
            if unchanged == steps.fair.len() || manager.and(&self.states, wanted)?.is_false() {
                break;
            }
            let targets = fair.before(manager, &self.states, &self.states)?;
            let mut closure = Closure::new(&targets, Direction::Backward, &self.states);
            let layers = closure.complete(manager, &steps.moves)?;
            if !self.shrink(closure.reached, Some(position))? {
                unchanged += 1;
                continue;
            }
            unchanged = 0;
            // A long tail would cost a whole round for each state of it. Dropping the dead ends costs
            // one image each, and gets as many as the round had.
            for _ in 0..layers {
                let alive = steps.any.before(manager, &self.states, &self.states)?;
                if !self.shrink(alive, None)? {
                    break;
                }
            }
        }
        Ok(())
    }
}
