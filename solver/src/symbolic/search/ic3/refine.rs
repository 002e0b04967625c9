//! Abstraction of constraints, after Clarke and others, *Counterexample-Guided Abstraction Refinement*.
//!
//! A design often has dozens of assumptions, and a property needs few of them. The others would bring
//! their latches into every cube. So they stay *hidden* until a path to a bad cycle breaks them.

use std::sync::Arc;

use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Cnf, Trace};
use crate::symbolic::sat::{Answer, Literal};
use crate::symbolic::search::unrolling::{Start, Unrolling};

/// The work on all runs of a path's length, before only those through its cubes are looked at.
const UNGUIDED_WORK: u64 = 1_000_000;
/// The work of trying to do without one more constraint.
const SPARING_WORK: u64 = 300_000;

pub enum Examined {
    Run(Trace),
    /// Hidden constraints that rule the path out. There is at least one.
    Needs(Vec<Literal>),
}

/// Looks for a run through these cubes that ends in a bad cycle. Returns its work too.
pub fn examine<'a>(
    cnf: &Arc<Cnf>,
    hidden: &[Literal],
    cubes: impl Iterator<Item = &'a [Literal]>,
    budget: &mut Budget,
) -> Result<(Examined, u64), Reason> {
    let mut unrolling = Unrolling::new(cnf.clone(), Start::AtReset);
    let guards = unrolling.guard(hidden);
    let mut guide = Vec::new();
    for cube in cubes {
        unrolling.add_cycle();
        guide.extend(cube.iter().map(|&literal| unrolling.latest(literal)));
    }
    let bad = unrolling.bad();
    let solver = &mut unrolling.solver;
    solver.add_clause(&[bad], 0);
    let mut answer = solver.solve_within(&guards, None, solver.work + UNGUIDED_WORK, budget)?;
    if answer == Answer::Paused {
        guide.iter().for_each(|&literal| solver.add_clause(&[literal], 0));
        answer = solver.solve_within(&guards, None, u64::MAX, budget)?;
    }
    if answer == Answer::Satisfiable {
        return Ok((Examined::Run(unrolling.trace()), unrolling.work()));
    }
    let mut core = Vec::from_iter(guards.iter().copied().filter(|&g| solver.take_from_core(g)));
    for spared in core.clone() {
        let mut rest = Vec::from_iter(core.iter().copied().filter(|&guard| guard != spared));
        if (1..core.len()).contains(&rest.len())
            && solver.solve_within(&rest, None, solver.work + SPARING_WORK, budget)?
                == Answer::Unsatisfiable
        {
            rest.retain(|&guard| solver.take_from_core(guard));
            core = rest;
        }
    }
    // With no core, the path broke only an invariant, and that may rest on any constraint.
    let is_needed = |(_, guard): &(&Literal, &Literal)| core.is_empty() || core.contains(guard);
    let needed = hidden.iter().zip(&guards).filter(is_needed).map(|(&constraint, _)| constraint);
    Ok((Examined::Needs(needed.collect()), unrolling.work()))
}
