//! Finds the states in which the subformulas of a CTL formula hold, and from those a strategy for the
//! formula's game. Nothing here is logged: the game is refuted afterwards, like any other system.

mod arena;
mod labels;
mod moves;
mod path;
mod wiring;

use cpdl_formats::system::{Strategy, System, Temporal};

use super::advice::Advice;
use super::bdd;
use super::bdd::diagram::{Bdd, Bounds, Halt, Manager, pace};
use super::bdd::fixpoint::{Closure, Direction};
use crate::Limits;
use arena::Arena;
pub use arena::Cycle;
use labels::Labels;
pub use path::Path;

/// Nothing of this search is proved, so it may be larger than one that is.
const MOST_NODES: usize = 1 << 24;

/// The reachable states first get this much work, and then twice as much each time. In between, the
/// labels are sought without them, for one part of it in so many.
const FIRST_ALLOWANCE: u64 = 256_000_000;
const UNRESTRICTED_DIVISOR: u64 = 4;

/// A strategy, and what goes with it.
pub struct Defence {
    pub strategy: Strategy,
    pub advice: Advice,
    /// If the formula fails: a run to where the failure needs more than one run to show.
    pub path: Option<Path>,
}

/// Decides the formula on the whole system, within about so much work.
pub fn decide(
    system: &System,
    formula: &Temporal,
    work: Option<u64>,
    limits: &Limits,
) -> Result<Defence, Halt> {
    let bounds = Bounds { nodes: MOST_NODES, ..bdd::BOUNDS };
    bdd::with_stack(bounds, || {
        let mut manager = Manager::new(bounds, pace(limits));
        manager.allow(work);
        let mut arena = Arena::whole(manager, system, formula)?;
        let labels = label(&mut arena, formula)?;
        let fails = labels.set(&mut arena, formula.root(), false)?;
        let failing = arena.machine.manager.and(&arena.first, &fails)?;
        let unfair = arena.machine.manager.restrict(&!&labels.fair, &arena.states)?;
        defend(&mut arena, formula, &labels, &failing, &unfair)
    })
}

/// The reachable states mostly keep the labels small. But they may be far harder to find than the labels,
/// as behind a wide counter, so the two take turns.
fn label(arena: &mut Arena, formula: &Temporal) -> Result<Labels, Halt> {
    let mut closure = Closure::new(&arena.first, Direction::Forward, &Bdd::TRUE);
    let mut allowance = FIRST_ALLOWANCE;
    loop {
        let reach = |manager: &mut Manager| closure.complete(manager, &arena.steps.moves);
        if arena.machine.manager.within(allowance, reach)?.is_some() {
            arena.confine(closure.reached)?;
            return Labels::new(arena, formula);
        }
        let outer = arena.machine.manager.restrain(allowance / UNRESTRICTED_DIVISOR);
        let labels = Labels::new(arena, formula);
        if let Some(labels) = arena.machine.manager.release(outer, labels)? {
            return Ok(labels);
        }
        allowance *= 2;
    }
}

/// A strategy that makes only the `known` steps. It suits a formula that one run can show true.
///
/// The prover denies that a fair run starts in any first state for which it knows no such run. Given
/// the `doubted` cycle, which starts a known fair run, it says that the formula fails in that state
/// unless it knows better.
pub fn guess(
    system: &System,
    formula: &Temporal,
    known: &[Cycle],
    doubted: Option<&Cycle>,
    limits: &Limits,
) -> Result<Defence, Halt> {
    let bounds =
        Bounds { nodes: MOST_NODES, variables: 2 * system.latches().len() + system.inputs().len() };
    bdd::with_stack(bounds, || {
        let mut arena = Arena::part(Manager::new(bounds, pace(limits)), system, formula, known)?;
        let labels = Labels::new(&mut arena, formula)?;
        let holds = labels.set(&mut arena, formula.root(), true)?;
        let doubted = doubted.map_or(Bdd::FALSE, |cycle| arena.state_of(cycle));
        let failing = arena.machine.manager.and(&doubted, &!&holds)?;
        let unfair = if failing.is_false() { !&holds } else { Bdd::FALSE };
        defend(&mut arena, formula, &labels, &failing, &unfair)
    })
}

/// Defends the formula, or its negation if it is `failing` in some state.
fn defend(
    arena: &mut Arena,
    formula: &Temporal,
    labels: &Labels,
    failing: &Bdd,
    unfair: &Bdd,
) -> Result<Defence, Halt> {
    let start = arena.machine.manager.pick(failing).map(|values| arena.machine.state(&values));
    let path = start.map(|start| path::follow(arena, formula, labels, &start)).transpose()?;
    let plan = moves::plan(arena, formula, labels, path.is_none())?;
    let mut strategy = wiring::strategy(arena, formula, &plan, unfair);
    let first =
        |path: &Path| Vec::from_iter(arena.system.latches().iter().map(|&l| path.cycles[0].has(l)));
    strategy.start = path.as_ref().map(first);
    // The plays against a false formula start in one state, and reach far fewer than the labels hold.
    let regions = [&arena.states, &labels.fair].into_iter().chain(&labels.holds);
    let advice = wiring::advice(arena, regions.filter(|_| path.is_none()));
    Ok(Defence { strategy, advice, path })
}
