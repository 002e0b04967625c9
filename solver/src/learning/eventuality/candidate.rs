//! Builds the worlds of a path that the symbolic search has proposed.

use super::fulfilled::Fulfilled;
use super::search::{Eventuality, store_path};
use crate::Reason;
use crate::learning::cdcl::{Assumption, Outcome};
use crate::learning::label::Label;
use crate::learning::request::Request;
use crate::learning::solvers::Layer;
use crate::learning::successor::{Attempt, Successors};
use crate::learning::worlds::WorldId;
use crate::normal::Lit;
use crate::symbolic::Trace;
use crate::symbolic::formulas::{Cycles, Symbolic};

pub enum Built {
    /// The first world of the path.
    Path(WorldId),
    /// One of its worlds cannot exist, and the search has learned why.
    Refined,
    /// It fails for a reason that the circuit cannot express.
    Stuck,
}

fn needs(literals: &[Lit]) -> Vec<Assumption> {
    literals.iter().copied().map(Assumption::need).collect()
}

/// The first world answers `request`. With none, it is a new root.
pub fn build(
    successors: &mut Successors,
    symbolic: &mut Symbolic,
    trace: &Trace,
    mut request: Option<Request>,
    fulfilled: &mut Fulfilled,
) -> Result<Built, Reason> {
    let layer = successors.solvers.deepest_layer(&mut successors.logic)?;
    let (mut cycles, is_rooted) = (Cycles::new(&symbolic.system, trace), request.is_none());
    let (mut steps, mut reach, mut last) = (Vec::new(), symbolic.system.question.reach, None);
    while cycles.advance() {
        let stage = symbolic.system.stage(&mut successors.logic.context.terms, &cycles);
        let attempt = match &request {
            Some(request) => successors.attempt(layer, request, &needs(&stage.literals), &[])?,
            None => attempt_root(successors, &symbolic.system.question.start, &stage.literals)?,
        };
        let label = match attempt {
            Attempt::Found(label) => label,
            Attempt::Failed(core) if symbolic.system.can_express(&core, &cycles) => {
                symbolic.refine(successors.logic.context, core, &cycles)?;
                return Ok(Built::Refined);
            }
            Attempt::Failed(_) | Attempt::Refused(_) => {
                return find_cause(successors, layer, symbolic, cycles);
            }
        };
        steps.extend(request.take().map(|request| Eventuality { request, reach }));
        if let Some(step) = stage.onward {
            let control = &symbolic.system.control;
            request = Some(successors.request(&label, &[step.symbol]));
            reach =
                successors.logic.context.terms.reach(control.automaton, step.to, control.target);
        }
        last = Some(label);
    }
    let last = last.expect("a trace has a cycle");
    Ok(Built::Path(store(successors, layer, steps, last, is_rooted, fulfilled)))
}

/// A world may fail on its step because of a lemma that came from further down the path. So this tries
/// the remaining worlds alone, on just the literals that the circuit knows.
fn find_cause(
    successors: &mut Successors,
    layer: Layer,
    symbolic: &mut Symbolic,
    mut cycles: Cycles,
) -> Result<Built, Reason> {
    let Successors { logic, solvers, .. } = successors;
    loop {
        let mut literals = symbolic.system.stage(&mut logic.context.terms, &cycles).literals;
        literals.retain(|&literal| symbolic.system.evidence(literal, &cycles).is_some());
        if let Outcome::Core(core) = solvers[layer].solve(logic, [&needs(&literals), &[]])? {
            symbolic.refine(logic.context, core, &cycles)?;
            return Ok(Built::Refined);
        }
        if !cycles.advance() {
            return Ok(Built::Stuck);
        }
    }
}

fn attempt_root(
    successors: &mut Successors,
    goals: &[Lit],
    own: &[Lit],
) -> Result<Attempt, Reason> {
    let Successors { logic, solvers, .. } = successors;
    Ok(match solvers[Layer::ROOT].solve(logic, [&needs(goals), &needs(own)])? {
        Outcome::Core(core) => Attempt::Failed(core),
        Outcome::World => Attempt::Found(successors.found(Layer::ROOT)),
    })
}

fn store(
    successors: &mut Successors,
    layer: Layer,
    steps: Vec<Eventuality>,
    last: Label,
    is_rooted: bool,
    fulfilled: &mut Fulfilled,
) -> WorldId {
    let Successors { logic, worlds, .. } = successors;
    let Some(Eventuality { request, reach }) = steps.first() else {
        return worlds.add(last, Layer::ROOT, logic.meanings);
    };
    let diamond = logic.context.terms.step(request.symbol(), *reach);
    let root = is_rooted.then(|| worlds.add(request.parent.clone(), Layer::ROOT, logic.meanings));
    let last = worlds.intern(last, layer, logic.meanings);
    let first = store_path(successors, layer, steps, last, fulfilled);
    let Some(root) = root else { return first };
    let position = successors.worlds.link_position(root, diamond, successors.logic.meanings);
    successors.worlds[root].links[position.expect("it took this step")].target = Some(first);
    root
}
