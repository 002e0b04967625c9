//! Shortens a trace by leaving out runs of cycles, 64 attempts at a time.
//!
//! In a protocol, an action whose guard fails changes nothing. So leaving out one action also
//! removes those that depended on it.

use super::rounds::Rounds;
use super::{Finding, Known, Search};
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Circuit, Simulator, Trace};

/// A trace that is no longer than this one, if that reaches a bad cycle, for about the `allowed` work.
/// Cycles that break a constraint are skipped. No trace has fewer cycles than `least`.
pub fn shorten(
    circuit: &Circuit,
    found: &Trace,
    least: usize,
    allowed: u64,
    budget: &mut Budget,
) -> Result<Option<Trace>, Reason> {
    let simulator = &mut Simulator::relevant(circuit);
    let Some(found) = simulator.replay(&found.start, &found.cycles) else { return Ok(None) };
    if found.cycles.len() <= least {
        return Ok(Some(found));
    }
    let trace = drop_cycles(simulator, found, allowed / 4, budget)?;
    let choices = circuit.choices_in(&trace);
    if trace.cycles.len() <= 2 * least || Rounds::slicing_work(circuit, choices.len()) > allowed {
        return Ok(Some(trace));
    }
    // Here a round is the trace itself, so the first already has an answer.
    let Some(mut rounds) = Rounds::new(circuit, &choices, budget)? else { return Ok(Some(trace)) };
    let Some(Finding::Run(_)) = rounds.run(allowed, &Known::default(), budget)? else {
        return Ok(Some(trace));
    };
    let spared = rounds.spare_actions(allowed, budget)?;
    let spared = simulator.replay(&spared.start, &spared.cycles).expect("it is a run");
    let spared = drop_cycles(simulator, spared, allowed / 4, budget)?;
    Ok(Some(std::cmp::min_by_key(trace, spared, |trace| trace.cycles.len())))
}

fn drop_cycles(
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
