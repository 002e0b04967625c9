//! Searches forwards from the first states and backwards from the bad ones, in turns.

use super::diagram::{Bdd, Halt, Manager};
use super::fixpoint::{Closure, Direction};
use super::relation::Relation;

/// The work of the first turn. Each is half as long again as the last.
const FIRST_TURN: u64 = 1_000_000;
/// The direction with the larger set gets one part of a turn in so many.
const LAGGING_DIVISOR: u64 = 4;
/// Looking for a bad cycle takes one part of the work in this many.
const CHECKING_DIVISOR: u64 = 8;

pub enum Safety {
    /// It holds the first states, no step leaves it, and no bad cycle starts in it.
    Invariant(Bdd),
    /// It holds a run to a bad cycle.
    RunWithin(Bdd),
}

struct Searches<'a> {
    moves: &'a [Relation],
    first: &'a Bdd,
    bad: &'a Relation,
    forward: Closure,
    /// The work at which the forward search next looks for a bad cycle.
    check_at: u64,
    backward: Option<Closure>,
}

pub fn search(
    manager: &mut Manager,
    moves: &[Relation],
    first: &Bdd,
    bad: &Relation,
) -> Result<Safety, Halt> {
    let forward = Closure::new(first, Direction::Forward, &Bdd::TRUE);
    let mut own = Searches { moves, first, bad, forward, check_at: 0, backward: None };
    let mut turn = FIRST_TURN;
    loop {
        let mut size = |closure: &Closure| manager.size(&closure.reached);
        let is_behind =
            own.backward.as_ref().is_some_and(|back| size(&own.forward) > 2 * size(back));
        let share = |lags: bool| if lags { turn / LAGGING_DIVISOR } else { turn };
        if let Some(safety) = manager.within(share(is_behind), |manager| own.advance(manager))? {
            return Ok(safety);
        }
        if let Some(safety) = manager.within(share(!is_behind), |manager| own.retreat(manager))? {
            return Ok(safety);
        }
        turn += turn / 2;
    }
}

impl Searches<'_> {
    fn advance(&mut self, manager: &mut Manager) -> Result<Safety, Halt> {
        loop {
            let is_complete = self.forward.grow(manager, self.moves)?.is_none();
            let (reached, started) = (&self.forward.reached, manager.work());
            if (is_complete || started >= self.check_at) && self.bad.has_cycle(manager, reached)? {
                return Ok(Safety::RunWithin(reached.clone()));
            }
            if is_complete {
                return Ok(Safety::Invariant(reached.clone()));
            }
            self.check_at =
                self.check_at.max(started + CHECKING_DIVISOR * (manager.work() - started));
        }
    }

    fn retreat(&mut self, manager: &mut Manager) -> Result<Safety, Halt> {
        let closure = match &mut self.backward {
            Some(closure) => closure,
            none => {
                let states = self.bad.before(manager, &Bdd::TRUE, &Bdd::TRUE)?;
                none.insert(Closure::new(&states, Direction::Backward, &Bdd::TRUE))
            }
        };
        while manager.and(&closure.reached, self.first)?.is_false() {
            if closure.grow(manager, self.moves)?.is_none() {
                return Ok(Safety::Invariant(!&closure.reached));
            }
        }
        Ok(Safety::RunWithin(closure.reached.clone()))
    }
}
