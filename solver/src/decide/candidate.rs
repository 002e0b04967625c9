//! Has the learning engine build the worlds of a run that the symbolic search has proposed. A world
//! that cannot exist refines the circuit, as in Clarke and others, *Counterexample-Guided Abstraction
//! Refinement*.

use crate::Reason;
use crate::learning::{Extension, PathBuilder, Settlement};
use crate::symbolic::Trace;
use crate::symbolic::formulas::{Cycles, Symbolic};

pub enum Built {
    Path(Settlement),
    /// One of its worlds cannot exist, and the search has learned why.
    Refined,
    /// It fails for a reason that the circuit cannot express.
    Stuck,
}

pub fn build(
    mut path: PathBuilder,
    symbolic: &mut Symbolic,
    trace: &Trace,
) -> Result<Built, Reason> {
    let mut cycles = Cycles::new(&symbolic.recovered, trace);
    while cycles.advance() {
        let waypoint = symbolic.recovered.waypoint(&mut path.context().terms, &cycles);
        match path.add_world(&waypoint.literals())? {
            Extension::Added => {}
            Extension::Failed(core) if symbolic.recovered.can_express(&core, &cycles) => {
                symbolic.refine(path.context(), core, &cycles)?;
                return Ok(Built::Refined);
            }
            Extension::Failed(_) | Extension::Refused => return find_cause(path, symbolic, cycles),
        }
        if let Some((symbol, reach)) = waypoint.onward {
            path.add_step(symbol, reach);
        }
    }
    Ok(Built::Path(path.finish()))
}

/// A world may fail on its step because of a lemma that came from further down the path. So this tries
/// the remaining worlds alone, on just the literals that the circuit knows.
fn find_cause(
    mut path: PathBuilder,
    symbolic: &mut Symbolic,
    mut cycles: Cycles,
) -> Result<Built, Reason> {
    loop {
        let recovered = &symbolic.recovered;
        let mut literals = recovered.waypoint(&mut path.context().terms, &cycles).literals();
        literals.retain(|&literal| recovered.evidence(literal, &cycles).is_some());
        if let Some(core) = path.refute(&literals)? {
            symbolic.refine(path.context(), core, &cycles)?;
            return Ok(Built::Refined);
        }
        if !cycles.advance() {
            return Ok(Built::Stuck);
        }
    }
}
