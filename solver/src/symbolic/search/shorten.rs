//! Shortens a trace by leaving out runs of cycles, 64 attempts at a time.
//!
//! In a protocol, an action whose guard fails changes nothing. So leaving out one action also
//! removes those that depended on it.

use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Simulator, Trace};

pub fn shorten(
    simulator: &mut Simulator,
    mut trace: Trace,
    mut work_left: u64,
    budget: &mut Budget,
) -> Result<Trace, Reason> {
    if simulator.inputs.is_empty() {
        return Ok(trace);
    }
    let (mut width, mut first, mut has_shrunk) = (trace.cycles.len().div_ceil(64), 0, false);
    while let Some(rest) = work_left.checked_sub(trace.cycles.len() as u64 * simulator.cost()) {
        work_left = rest;
        // Lane `n` leaves out the `n`th run from `first` on. The bad cycle itself stays.
        let last = trace.cycles.len() - 1;
        let lane_of = |cycle: usize| {
            let lane = cycle.checked_sub(first)? / width;
            (lane < 64 && cycle < last).then_some(lane)
        };
        let passed =
            attempt(simulator, &trace, |cycle| lane_of(cycle).map_or(0, |l| 1 << l), budget)?;
        if passed != 0 {
            // Lane `n` now leaves out the first `n + 1` runs that can each be left out alone.
            let lanes_of = |cycle: usize| match lane_of(cycle) {
                Some(lane) if passed >> lane & 1 == 1 => {
                    !0 << (passed & !(!0 << lane)).count_ones()
                }
                _ => 0_u64,
            };
            let best = attempt(simulator, &trace, lanes_of, budget)?.ilog2();
            let kept = (0..=last).filter(|&cycle| lanes_of(cycle) >> best & 1 == 0);
            let shorter = simulator.replay(&trace.start, kept.map(|cycle| &trace.cycles[cycle]));
            let shorter = shorter.expect("its lane reached a bad cycle");
            if shorter.cycles.len() <= last {
                (trace, has_shrunk) = (shorter, true);
                width = width.min(trace.cycles.len().div_ceil(64));
                continue;
            }
        }
        first += 64 * width;
        if first >= last {
            if width == 1 && !std::mem::take(&mut has_shrunk) {
                break;
            }
            (width, first) = (width.div_ceil(2), 0);
        }
    }
    Ok(trace)
}

/// The lanes that still reach a bad cycle, if each cycle is left out in the lanes of `skipping`.
fn attempt(
    simulator: &mut Simulator,
    trace: &Trace,
    skipping: impl Fn(usize) -> u64,
    budget: &mut Budget,
) -> Result<u64, Reason> {
    let (mut reached, mut differing) = (0, 0);
    simulator.reset(&trace.start);
    for (cycle, inputs) in trace.cycles.iter().enumerate() {
        budget.tick()?;
        simulator.set_inputs(inputs);
        let lanes = simulator.evaluate() & !skipping(cycle);
        (reached, differing) = (reached | lanes & simulator.bad(), differing | skipping(cycle));
        simulator.advance(lanes);
    }
    Ok(reached & differing)
}
