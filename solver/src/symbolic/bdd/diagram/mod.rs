//! Reduced ordered binary decision diagrams with complement edges, after Brace, Rudell and Bryant,
//! *Efficient Implementation of a BDD Package*.
//!
//! Every step is counted and nothing depends on an address or a clock, so a run can be paused by its
//! work and repeats exactly. Operations recurse once for each variable.

mod apply;
mod cover;
mod inspect;
mod sift;
mod table;
#[cfg(test)]
mod tests;

use std::ops::Not;
use std::sync::Arc;

use crate::{Limits, Reason};
use table::{Cache, Nodes};

/// The work of one step of an operation, which mostly waits for memory, in clause visits.
const STEP_WORK: u64 = 20;
/// Garbage is first collected at this many nodes.
const FIRST_ROOM: usize = 1 << 13;
/// A long run earns room up to this, even if few of its nodes live, so that its cache stays useful.
const STEPS_PER_SPARE_NODE: u64 = 32;
const AMPLE_ROOM: usize = 1 << 19;

/// A node or its negation. It is valid until garbage is collected, unless a [`Bdd`] holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(u32);

impl Edge {
    pub const TRUE: Edge = Edge(0);
    pub const FALSE: Edge = Edge(1);

    /// A position in a table of nodes.
    #[inline]
    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    #[inline]
    pub fn negated_if(self, condition: bool) -> Edge {
        Edge(self.0 ^ u32::from(condition))
    }

    /// The same node, not negated.
    #[inline]
    pub fn regular(self) -> Edge {
        Edge(self.0 & !1)
    }
}

impl Not for Edge {
    type Output = Edge;

    #[inline]
    fn not(self) -> Edge {
        Edge(self.0 ^ 1)
    }
}

/// A Boolean function, which keeps its nodes alive.
#[derive(Clone, Debug)]
pub struct Bdd {
    edge: Edge,
    hold: Option<Arc<Edge>>,
}

impl Bdd {
    pub const TRUE: Bdd = Bdd { edge: Edge::TRUE, hold: None };
    pub const FALSE: Bdd = Bdd { edge: Edge::FALSE, hold: None };

    pub fn edge(&self) -> Edge {
        self.edge
    }

    pub fn is_false(&self) -> bool {
        self.edge == Edge::FALSE
    }

    pub fn is_true(&self) -> bool {
        self.edge == Edge::TRUE
    }

    pub fn negated_if(&self, condition: bool) -> Bdd {
        Bdd { edge: self.edge.negated_if(condition), hold: self.hold.clone() }
    }
}

impl PartialEq for Bdd {
    fn eq(&self, other: &Bdd) -> bool {
        self.edge == other.edge
    }
}

impl Not for &Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        self.negated_if(true)
    }
}

/// A variable. Number 0 is that of the constant node, and lies below all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// A position in a table of variables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why an operation has no result.
#[derive(Debug)]
pub enum Halt {
    /// It needs more nodes or variables than are allowed.
    TooLarge,
    /// The work of [`Manager::allow`] is used up.
    Spent,
    Stopped(Reason),
}

impl From<Reason> for Halt {
    fn from(reason: Reason) -> Halt {
        Halt::Stopped(reason)
    }
}

impl From<Halt> for Reason {
    fn from(halt: Halt) -> Reason {
        match halt {
            Halt::TooLarge | Halt::Spent => Reason::DiagramSize,
            Halt::Stopped(reason) => reason,
        }
    }
}

/// Is told the work so far, and may wait. It returns the work at which to tell it again.
pub type Pace = Box<dyn FnMut(u64) -> Result<u64, Reason> + Send + Sync>;

/// The work between two looks at the limits.
pub const STRIDE: u64 = 1_000_000;

/// A pace that never waits, and ends the work at the limits.
pub fn pace(limits: &Limits) -> Pace {
    let limits = limits.clone();
    Box::new(move |work| limits.reached().map_or(Ok(work + STRIDE), Err))
}

/// Why a recursion was left.
#[derive(Clone, Copy, PartialEq)]
enum Break {
    /// Garbage has to be collected first.
    Full,
    /// It took more steps than the caller allows.
    Costly,
    /// The pace gave a reason to stop.
    Stopped,
}

/// The work that was allowed before [`Manager::restrain`].
pub struct Allowance(u64);

/// How large a manager may get.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub nodes: usize,
    pub variables: usize,
}

impl Bounds {
    /// The bytes of stack that operations need.
    pub fn stack(self) -> usize {
        (1 << 20) + (self.variables << 10)
    }
}

pub struct Manager {
    nodes: Nodes,
    cache: Cache,
    /// By variable, and the other way round.
    levels: Vec<u32>,
    order: Vec<Var>,
    /// By variable: the other one of its pair, or itself. A pair stays side by side.
    partners: Vec<Var>,
    holds: Vec<Arc<Edge>>,
    /// Garbage is collected between operations at this many nodes, and within one at twice as many.
    room: usize,
    most: Bounds,
    sifting: sift::Schedule,
    steps: u64,
    /// The steps at which to ask the pace, and at which the operation is too costly.
    pace_at: u64,
    give_up_at: u64,
    allowed_steps: u64,
    pace: Pace,
    stopped: Option<Reason>,
}

impl Manager {
    pub fn new(most: Bounds, pace: Pace) -> Manager {
        Manager {
            nodes: Nodes::new(),
            cache: Cache::new(FIRST_ROOM / 2),
            levels: vec![u32::MAX],
            order: Vec::new(),
            partners: vec![Var(0)],
            holds: Vec::new(),
            room: FIRST_ROOM,
            most,
            sifting: sift::Schedule::default(),
            steps: 0,
            pace_at: 0,
            give_up_at: u64::MAX,
            allowed_steps: u64::MAX,
            pace,
            stopped: None,
        }
    }

    pub fn work(&self) -> u64 {
        self.steps * STEP_WORK
    }

    /// Counts steps that were taken elsewhere.
    pub fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps as u64;
        if self.steps >= self.pace_at {
            let work = self.work();
            self.pace_at = (self.pace)(work)?.div_ceil(STEP_WORK);
        }
        Ok(())
    }

    /// Lets operations do so much more work, or any amount.
    pub fn allow(&mut self, work: Option<u64>) {
        self.allowed_steps = work.map_or(u64::MAX, |work| self.steps + work / STEP_WORK);
    }

    /// Does as much of a job as this work allows. There is a result if that was all.
    pub fn within<T>(
        &mut self,
        work: u64,
        job: impl FnOnce(&mut Manager) -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let outer = self.restrain(work);
        let outcome = job(self);
        self.release(outer, outcome)
    }

    /// The first half of [`Manager::within`], for a job that needs more than the manager.
    pub fn restrain(&mut self, work: u64) -> Allowance {
        let outer = Allowance(self.allowed_steps);
        self.allowed_steps = outer.0.min(self.steps + work / STEP_WORK);
        outer
    }

    pub fn release<T>(
        &mut self,
        outer: Allowance,
        outcome: Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        self.allowed_steps = outer.0;
        match outcome {
            Err(Halt::Spent) if self.steps < outer.0 => Ok(None),
            other => other.map(Some),
        }
    }

    /// From now on no node is freed or moved, so that every [`Edge`] stays valid.
    pub fn freeze(&mut self, pace: Pace) {
        (self.room, self.pace, self.pace_at) = (usize::MAX / 2, pace, 0);
    }

    /// One more than the highest index of a variable.
    pub fn variable_count(&self) -> usize {
        self.levels.len()
    }

    pub fn has_room_for(&self, variables: usize) -> bool {
        self.order.len() + variables <= self.most.variables
    }

    /// The variables from the top down.
    pub fn order(&self) -> &[Var] {
        &self.order
    }

    /// A new variable just below this one and its partner, or else below all.
    pub fn variable(&mut self, below: Option<Var>) -> Var {
        let new = Var(self.levels.len() as u32);
        let after = |var: Var| self.level(var).max(self.level(self.partner(var))) as usize + 1;
        let level = below.map_or(self.order.len(), after);
        self.levels.push(0);
        self.partners.push(new);
        self.nodes.add_variable();
        self.order.insert(level, new);
        for (level, var) in self.order.iter().enumerate().skip(level) {
            self.levels[var.index()] = level as u32;
        }
        new
    }

    /// Two new variables below all others, which [`Manager::rename`] exchanges.
    pub fn pair(&mut self) -> [Var; 2] {
        let [first, second] = [self.variable(None), self.variable(None)];
        self.partners.swap(first.index(), second.index());
        [first, second]
    }

    #[inline]
    pub fn partner(&self, var: Var) -> Var {
        self.partners[var.index()]
    }

    #[inline]
    pub fn level(&self, var: Var) -> u32 {
        self.levels[var.index()]
    }

    /// The variable that a function asks first.
    #[inline]
    pub fn top(&self, edge: Edge) -> Var {
        self.nodes.get(edge).var
    }

    /// The function where the variable is false, and where it is true. It must ask none above that.
    #[inline]
    pub fn branches(&self, edge: Edge, var: Var) -> [Edge; 2] {
        let (node, flip) = (self.nodes.get(edge), edge.is_negated());
        if node.var == var {
            [node.low.negated_if(flip), node.high.negated_if(flip)]
        } else {
            [edge; 2]
        }
    }

    fn hold(&mut self, edge: Edge) -> Bdd {
        let hold = (!edge.is_constant()).then(|| Arc::new(edge));
        if self.holds.len() == self.holds.capacity() {
            self.holds.retain(|hold| Arc::strong_count(hold) > 1);
            self.holds.reserve(self.holds.len());
        }
        self.holds.extend(hold.clone());
        Bdd { edge, hold }
    }

    /// Counts one step of a recursion.
    #[inline]
    fn step(&mut self) -> Result<(), Break> {
        self.steps += 1;
        if self.steps & 0xff == 0 { self.look_up() } else { Ok(()) }
    }

    #[cold]
    fn look_up(&mut self) -> Result<(), Break> {
        if let Err(Halt::Stopped(reason)) = self.spend(0) {
            self.stopped = Some(reason);
            return Err(Break::Stopped);
        }
        if self.steps >= self.give_up_at {
            return Err(Break::Costly);
        }
        self.cache.grow_for(self.nodes.len());
        if self.nodes.len() > (2 * self.room).min(self.most.nodes) {
            Err(Break::Full)
        } else {
            Ok(())
        }
    }

    /// Runs a recursion, again if it ran out of room. There is no result past `most_steps`.
    fn attempt(
        &mut self,
        most_steps: u64,
        recursion: impl Fn(&mut Manager) -> Result<Edge, Break>,
    ) -> Result<Option<Bdd>, Halt> {
        if self.nodes.len() > self.room {
            self.tidy(false)?;
        }
        self.spend(1)?;
        if self.steps >= self.allowed_steps {
            return Err(Halt::Spent);
        }
        loop {
            self.give_up_at = self.steps.saturating_add(most_steps).min(self.allowed_steps);
            match recursion(self) {
                Ok(edge) => return Ok(Some(self.hold(edge))),
                Err(Break::Costly) if self.steps >= self.allowed_steps => return Err(Halt::Spent),
                Err(Break::Costly) => return Ok(None),
                Err(Break::Stopped) => {
                    return Err(self.stopped.take().expect("it was noted").into());
                }
                Err(Break::Full) if self.room >= self.most.nodes => return Err(Halt::TooLarge),
                Err(Break::Full) => {
                    let wanted = 2 * self.room;
                    self.tidy(true)?;
                    self.room = self.room.max(wanted);
                }
            }
        }
    }

    fn run(
        &mut self,
        recursion: impl Fn(&mut Manager) -> Result<Edge, Break>,
    ) -> Result<Bdd, Halt> {
        Ok(self.attempt(u64::MAX, recursion)?.expect("any number of steps is allowed"))
    }

    /// Collects garbage, and reorders the variables if what is left has grown.
    fn tidy(&mut self, has_overflowed: bool) -> Result<(), Halt> {
        self.collect();
        self.sift_if_due(has_overflowed)?;
        let earned = (self.steps / STEPS_PER_SPARE_NODE).min(AMPLE_ROOM as u64) as usize;
        self.room = (3 * self.nodes.len()).max(earned).max(FIRST_ROOM).min(self.most.nodes / 4 * 3);
        if self.nodes.len() > self.most.nodes / 2 { Err(Halt::TooLarge) } else { self.spend(0) }
    }

    fn collect(&mut self) {
        self.holds.retain(|hold| Arc::strong_count(hold) > 1);
        self.steps += self.nodes.len() as u64 / 4;
        let is_live = self.nodes.collect(self.holds.iter().map(|hold| **hold));
        self.cache.retain(&is_live);
    }
}
