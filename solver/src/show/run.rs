//! The run that a countermodel of a system holds: a path to a bad state, or a lasso.

use std::collections::VecDeque;

use cpdl_formats::system::{Claim, Question, Signal};
use cpdl_formats::{Atom, Circuit, Problem};
use rustc_hash::FxHashMap;

use crate::{Model, World};

pub(super) struct Run<'a> {
    model: &'a Model,
    /// One for each cycle.
    pub worlds: Vec<World>,
    /// For a lasso, the cycle that follows the last.
    pub loop_start: Option<usize>,
}

/// The value of a signal at a world. Node `n` is the atom with the index `n - 1`.
fn holds(model: &Model, world: World, signal: Signal) -> bool {
    let has = |index| model.atoms(world).binary_search_by_key(&index, |a: &Atom| a.index()).is_ok();
    signal.node().checked_sub(1).is_some_and(has) != signal.is_negated()
}

/// A shortest path from one of the first worlds to one that is wanted.
fn shortest_path(
    model: &Model,
    firsts: impl Iterator<Item = World>,
    is_wanted: impl Fn(World) -> bool,
) -> Option<Vec<World>> {
    let mut pending = VecDeque::from_iter(firsts);
    let mut before = FxHashMap::from_iter(pending.iter().map(|&first| (first, None)));
    while let Some(world) = pending.pop_front() {
        if is_wanted(world) {
            let mut path = Vec::from_iter(std::iter::successors(Some(world), |w| before[w]));
            path.reverse();
            return Some(path);
        }
        for &(_, next) in model.edges(world) {
            before.entry(next).or_insert_with(|| {
                pending.push_back(next);
                Some(world)
            });
        }
    }
    None
}

pub(super) fn signals(atoms: &[Atom]) -> Vec<Signal> {
    atoms.iter().map(|atom| Signal::of_node(atom.index() + 1)).collect()
}

/// A shortest run to the circuit's bad state.
pub(super) fn to_bad_state<'a>(circuit: &Circuit, model: &'a Model) -> Option<Run<'a>> {
    let bad = circuit.bad.map(|(atom, value)| signals(&[atom])[0].negated_if(!value));
    path_to(bad.unwrap_or(Signal::TRUE), model)
}

/// A shortest run to a cycle in which the signal holds.
fn path_to(bad: Signal, model: &Model) -> Option<Run<'_>> {
    let worlds = shortest_path(model, model.worlds().take(1), |world| holds(model, world, bad))?;
    Some(Run { model, worlds, loop_start: None })
}

/// For each signal, whether it is true in the loop of a system's lasso.
pub(crate) fn recurring(problem: &Problem, model: &Model, signals: &[Signal]) -> Option<Vec<bool>> {
    let run = Run::new(problem, model)?;
    let cycles = run.loop_start?..run.worlds.len();
    Some(signals.iter().map(|&own| cycles.clone().any(|cycle| run.value(cycle, own))).collect())
}

impl<'a> Run<'a> {
    /// `None` unless the problem is about a system, and the model has such a run.
    pub fn new(problem: &Problem, model: &'a Model) -> Option<Self> {
        let question = problem.question().filter(|_| !model.is_empty())?;
        match &question.property().claim {
            &Claim::Safety(bad) => path_to(bad, model),
            Claim::Justice(justice) => Run::fair_lasso(question, justice, model),
            _ => Run::only_path(model),
        }
    }

    /// Every world has a path to each recurring signal. So go round them until a round ends where
    /// an earlier one began.
    fn fair_lasso(question: &Question, justice: &[Signal], model: &'a Model) -> Option<Self> {
        if let Some(run) = Run::only_path(model) {
            return Some(run);
        }
        let fairness = question.system.fairness().iter().map(|condition| condition.signal);
        let recurring =
            Vec::from_iter(justice.iter().copied().chain(fairness).chain([Signal::TRUE]));
        let (mut worlds, mut rounds) = (vec![World::ROOT], FxHashMap::default());
        loop {
            if let Some(start) = rounds.insert(*worlds.last()?, worlds.len() - 1) {
                worlds.pop();
                return Some(Run { model, worlds, loop_start: Some(start) });
            }
            for &signal in &recurring {
                let successors = model.edges(*worlds.last()?).iter().map(|&(_, next)| next);
                worlds.extend(shortest_path(model, successors, |w| holds(model, w, signal))?);
            }
        }
    }

    /// The run of a model that does not branch.
    fn only_path(model: &'a Model) -> Option<Self> {
        let (mut worlds, mut cycles, mut world) = (Vec::new(), FxHashMap::default(), World::ROOT);
        loop {
            if let Some(start) = cycles.insert(world, worlds.len()) {
                return Some(Run { model, worlds, loop_start: Some(start) });
            }
            worlds.push(world);
            match *model.edges(world) {
                [] => return Some(Run { model, worlds, loop_start: None }),
                [(_, next)] => world = next,
                _ => return None,
            }
        }
    }

    pub fn value(&self, cycle: usize, signal: Signal) -> bool {
        holds(self.model, self.worlds[cycle], signal)
    }

    /// The run as a model with only these signals.
    pub fn with_only(&self, signals: &[Signal], problem: &Problem) -> Option<Model> {
        let step = problem.syntax().actions().next()?;
        let mut is_shown = vec![false; problem.syntax().atoms().len()];
        signals.iter().for_each(|signal| is_shown[signal.node() - 1] = true);
        let atoms =
            |&world| self.model.atoms(world).iter().copied().filter(|a| is_shown[a.index()]);
        let targets = (1..self.worlds.len()).chain(self.loop_start).enumerate();
        let edges = targets.map(|(from, to)| (World::new(from), step, World::new(to)));
        Some(Model::new(self.worlds.iter().map(atoms), edges.collect()))
    }
}
