//! A closed set that holds the reachable states, found in a few steps by predicate abstraction: Graf
//! and Saïdi, *Construction of Abstract State Graphs with PVS*.
//!
//! In the game of a formula of CTL, all that matters of the model's state is which labels it has. The
//! states that a play really reaches follow the strategy, and are far less regular.

use super::diagram::{Bdd, Halt, Manager};
use super::machine::Machine;
use super::relation::Relation;
use crate::symbolic::circuit::Circuit;

pub struct Widening {
    /// Each of [`Circuit::regions`], and its complement.
    regions: Vec<Bdd>,
    /// The variables of the model's latches.
    model: Bdd,
}

impl Widening {
    /// There is none unless the circuit has regions. The machine should still have the given order.
    pub fn new(machine: &mut Machine, circuit: &Circuit) -> Result<Option<Widening>, Halt> {
        if circuit.regions.is_empty() {
            return Ok(None);
        }
        let regions = machine.uncut(circuit, &circuit.regions)?;
        let regions = regions.into_iter().flat_map(|region| [!&region, region]).collect();
        let own = machine.registers.iter().filter(|own| circuit.order.contains(&own.latch.signal));
        Ok(Some(Widening { regions, model: machine.manager.cube(own.map(|own| own.now)) }))
    }

    /// For each value of the game's own latches, all states of the regions that hold these.
    fn widen(&self, manager: &mut Manager, states: &Bdd) -> Result<Bdd, Halt> {
        let mut wider = manager.exists(states, &self.model)?;
        for region in &self.regions {
            let leaves = manager.and_exists(states, &!region, &self.model)?;
            let allowed = manager.or(region, &leaves)?;
            wider = manager.and(&wider, &allowed)?;
        }
        Ok(wider)
    }

    /// The first states stay as they are, since the game compares them with the reset values.
    pub fn close(&self, manager: &mut Manager, any: &Relation, first: &Bdd) -> Result<Bdd, Halt> {
        let (mut later, mut fresh) = (Bdd::FALSE, first.clone());
        while !fresh.is_false() {
            let image = any.after(manager, &fresh)?;
            let both = manager.or(&later, &image)?;
            let wider = self.widen(manager, &both)?;
            (fresh, later) = (manager.and(&wider, &!&later)?, wider);
        }
        manager.or(first, &later)
    }
}
