//! The Datalog closure of a model's relations under the inclusions, evaluated semi-naively.

use cpdl_formats::{Action, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Edge, Model, World};
use crate::Reason;
use crate::inclusions::Inclusion;
use crate::normal::Sym;
use crate::run::limits::Budget;

/// An inclusion's left side, followed from `origin` to one of its states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    inclusion: u32,
    state: u32,
    origin: World,
}

/// What meets at one world over one symbol.
#[derive(Default)]
struct Junction {
    targets: Vec<World>,
    /// Each as it will be after the step.
    waiting: Vec<Run>,
}

struct Closure {
    /// By symbol: the inclusions that can start with it, and their state after it.
    openings: Vec<Vec<(u32, u32)>>,
    junctions: FxHashMap<(World, Sym), Junction>,
    edges: FxHashSet<(World, Sym, World)>,
    pending: Vec<(Run, World)>,
}

impl Closure {
    fn add_edge(&mut self, from: World, symbol: Sym, to: World) -> bool {
        if !self.edges.insert((from, symbol, to)) {
            return false;
        }
        for (origin, symbol, to) in [(from, symbol, to), (to, symbol.converse(), from)] {
            let junction = self.junctions.entry((origin, symbol)).or_default();
            junction.targets.push(to);
            let openings = self.openings[symbol.index()].iter();
            let opened = openings.map(|&(inclusion, state)| Run { inclusion, state, origin });
            self.pending
                .extend(junction.waiting.iter().copied().chain(opened).map(|run| (run, to)));
        }
        true
    }
}

/// The edges that the inclusions add, in order; `None` if that takes more than `limit` steps.
pub fn derived_edges(
    model: &Model,
    syntax: &Syntax,
    inclusions: &[Inclusion],
    limit: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Edge>>, Reason> {
    if inclusions.is_empty() {
        return Ok(Some(Vec::new()));
    }
    if model.edge_count() > limit {
        return Ok(None);
    }
    let actions: Vec<Action> = syntax.actions().collect();
    let mut closure = Closure {
        openings: vec![Vec::new(); 2 * actions.len()],
        junctions: FxHashMap::default(),
        edges: FxHashSet::default(),
        pending: Vec::new(),
    };
    for (Inclusion { left, .. }, inclusion) in inclusions.iter().zip(0..) {
        let start = &left[0];
        start
            .steps
            .iter()
            .for_each(|&(s, next)| closure.openings[s.index()].push((inclusion, next)));
        if start.accepting || !start.tests.is_empty() {
            closure
                .pending
                .extend(model.worlds().map(|origin| (Run { inclusion, state: 0, origin }, origin)));
        }
    }
    for world in model.worlds() {
        for &(action, target) in model.edges(world) {
            closure.add_edge(world, Sym::new(action, false), target);
        }
    }
    let (mut derived, mut seen, mut steps) = (Vec::new(), FxHashSet::default(), 0);
    while let Some((run, world)) = closure.pending.pop() {
        budget.tick()?;
        steps += 1;
        if steps + closure.pending.len() > limit {
            return Ok(None);
        }
        if !seen.insert((run, world)) {
            continue;
        }
        let Inclusion { left, right, .. } = &inclusions[run.inclusion as usize];
        let state = &left[run.state as usize];
        if state.accepting && closure.add_edge(run.origin, *right, world) {
            derived.push((run.origin, actions[right.action()], world));
        }
        closure.pending.extend(state.tests.iter().map(|&(_, state)| (Run { state, ..run }, world)));
        for &(symbol, state) in &state.steps {
            let (junction, run) =
                (closure.junctions.entry((world, symbol)).or_default(), Run { state, ..run });
            junction.waiting.push(run);
            closure.pending.extend(junction.targets.iter().map(|&target| (run, target)));
        }
    }
    derived.sort_unstable();
    Ok(Some(derived))
}
