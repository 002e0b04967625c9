//! A circuit's counterexample: the clock cycles up to a bad state, and AIGER's witness for them.

use std::collections::VecDeque;
use std::io::{self, Write};

use cpdl_formats::{Atom, Circuit, Constraint, Problem};

use crate::{Model, Solution, World};

/// The shortest path in a countermodel from the root to a bad state.
fn cycles(circuit: &Circuit, model: &Model) -> Option<Vec<World>> {
    let is_bad = |world| circuit.bad.is_none_or(|(atom, value)| has(model, world, atom) == value);
    let mut before = vec![None; model.len()];
    let mut pending = VecDeque::from_iter(model.worlds().take(1));
    while let Some(world) = pending.pop_front() {
        if is_bad(world) {
            let mut path =
                Vec::from_iter(std::iter::successors(Some(world), |w| before[w.index()]));
            path.reverse();
            return Some(path);
        }
        for &(_, next) in model.edges(world) {
            if next != World::ROOT && before[next.index()].is_none() {
                before[next.index()] = Some(world);
                pending.push_back(next);
            }
        }
    }
    None
}

fn has(model: &Model, world: World, atom: Atom) -> bool {
    model.atoms(world).binary_search(&atom).is_ok()
}

/// The path to a bad state with only the inputs and latches, which determine the gates.
pub(super) fn counterexample(circuit: &Circuit, problem: &Problem, model: &Model) -> Option<Model> {
    let (path, step) = (cycles(circuit, model)?, problem.syntax().actions().next()?);
    let mut is_shown = vec![false; problem.syntax().atoms().len()];
    circuit.inputs.iter().chain(&circuit.latches).for_each(|atom| is_shown[atom.index()] = true);
    let atoms = |&world| model.atoms(world).iter().copied().filter(|atom| is_shown[atom.index()]);
    let edges = (1..path.len()).map(|next| (World::new(next - 1), step, World::new(next)));
    Some(Model::new(path.iter().map(atoms), edges.collect()))
}

/// The property's symbol, or else its name in a witness.
pub(super) fn property_name(circuit: &Circuit, problem: &Problem) -> String {
    let is_claim = |constraint: &Constraint| matches!(constraint, Constraint::Prove(_));
    let claim = problem.statements().iter().find(|s| s.constraints.iter().any(is_claim));
    claim.and_then(|claim| claim.label.clone()).unwrap_or_else(|| format!("b{}", circuit.property))
}

/// Writes the solution of a circuit's problem in the witness format of AIGER 1.9. Give it a
/// buffered output.
///
/// A counterexample has the status 1, the latches' first values, and every input in every cycle.
/// A safe circuit has the status 0.
pub fn write_witness(
    circuit: &Circuit,
    solution: &Solution,
    mut out: impl Write,
) -> io::Result<()> {
    let Some(model) = solution.model() else {
        return writeln!(out, "0\nb{}\n.", circuit.property);
    };
    let foreign = || io::Error::new(io::ErrorKind::InvalidInput, "the model has no bad state");
    let path = cycles(circuit, model).ok_or_else(foreign)?;
    let bits = |world, atoms: &[Atom]| -> String {
        atoms.iter().map(|&atom| if has(model, world, atom) { '1' } else { '0' }).collect()
    };
    writeln!(out, "1\nb{}\n{}", circuit.property, bits(World::ROOT, &circuit.latches))?;
    path.iter().try_for_each(|&world| writeln!(out, "{}", bits(world, &circuit.inputs)))?;
    writeln!(out, ".")
}
