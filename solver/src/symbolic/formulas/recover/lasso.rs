//! Reads a run of the circuit as a candidate for a model, which may lack what other diamonds ask for.

use rustc_hash::FxHashSet;

use super::{Cycles, Recovered};
use crate::context::Context;
use crate::model::{Model, World};
use crate::symbolic::circuit::Trace;

impl Recovered {
    /// Whether every latch has the same value after a lasso as where its loop starts. A path has no loop.
    pub fn closes(&self, trace: &Trace) -> bool {
        let Some(loop_start) = trace.loop_start else { return true };
        let (mut cycles, latches) = (Cycles::new(self, trace), &self.encoding.circuit.latches);
        (0..=loop_start).for_each(|_| _ = cycles.advance());
        let values: Vec<bool> = latches.iter().map(|latch| cycles.is_true(latch.signal)).collect();
        while cycles.advance() {}
        latches.iter().map(|latch| cycles.is_true(latch.next)).eq(values)
    }

    /// A world for each cycle that takes a step, and one at the end unless the run loops through steps.
    pub fn candidate(&self, context: &Context, trace: &Trace) -> Model {
        let (mut cycles, mut worlds, mut steps) =
            (Cycles::new(self, trace), Vec::new(), Vec::new());
        let (mut loop_start, mut agreeing) = (None, Vec::new());
        for position in 0..trace.cycles.len() {
            cycles.advance();
            let is_last = position + 1 == trace.cycles.len();
            loop_start =
                loop_start.or((trace.loop_start == Some(position)).then_some(worlds.len()));
            let step = self.taken(&cycles).filter(|_| !is_last || loop_start.is_some());
            let stays = is_last && loop_start.is_none_or(|start| start == worlds.len());
            if step.is_some() || stays {
                worlds.push(self.true_atoms(context, &cycles));
            }
            steps.extend(step.map(|step| step.symbol));
            let agrees = self.encoding.agreements.iter().filter(|own| cycles.is_true(*own.1));
            agreeing.extend(
                agrees.filter(|_| loop_start.is_some()).map(|own| (steps.len() - 1, *own.0)),
            );
        }
        // An action that must recur may have the same effect as the one that the circuit took.
        let mut looping = FxHashSet::from_iter(&steps[loop_start.unwrap_or(0)..]);
        let parallel: Vec<_> =
            agreeing.iter().filter(|own| looping.insert(&own.1)).copied().collect();
        let edges = steps.iter().copied().enumerate().chain(parallel).map(|(from, symbol)| {
            let to = loop_start.filter(|_| from + 1 == worlds.len()).unwrap_or(from + 1);
            context.edge(World::new(from), symbol, World::new(to))
        });
        let edges = edges.collect();
        Model::new(worlds, edges)
    }
}
