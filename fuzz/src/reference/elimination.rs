//! Deletes the types whose diamonds cannot be fulfilled. A set of types is a set of bits.

use super::closure::{Closure, Gate, Step};

/// Bit `t` stands for the type that makes variable `v` true if bit `v` of `t` is set.
type Types = Vec<u64>;

pub(super) fn has_model(closure: &Closure) -> bool {
    let words = 1 << closure.variables.saturating_sub(6);
    let chosen: Vec<Types> = closure.steps.iter().map(|s| variable(s.variable, words)).collect();
    let truth = evaluate(closure, &chosen, words);
    let all = |gates: &[usize]| {
        gates.iter().fold(vec![!0; words], |types, &gate| meet(types, &truth[gate]))
    };
    let (mut alive, roots) = (all(&closure.globals), all(&closure.locals));
    let demands = |step| edge_demands(closure, step, &chosen, &truth);
    let demands: Vec<_> = closure.steps.iter().map(demands).collect();
    while overlap(&alive, &roots) {
        let fulfilled = fulfil(closure, &truth, &demands, &chosen, &alive);
        let before = alive.clone();
        for (chosen, fulfilled) in chosen.iter().zip(&fulfilled) {
            (0..words).for_each(|w| alive[w] &= !chosen[w] | fulfilled[w]);
        }
        if alive == before {
            return true;
        }
    }
    false
}

fn variable(index: usize, words: usize) -> Types {
    let within = (0..64).filter(|t| t >> index & 1 == 1).fold(0, |bits, t| bits | 1 << t);
    let word = |w: usize| if (w << 6) >> index & 1 == 1 { !0 } else { within };
    (0..words).map(word).collect()
}

fn meet(mut types: Types, other: &[u64]) -> Types {
    types.iter_mut().zip(other).for_each(|(x, y)| *x &= y);
    types
}

fn complement(types: &[u64]) -> Types {
    types.iter().map(|bits| !bits).collect()
}

fn overlap(types: &[u64], other: &[u64]) -> bool {
    types.iter().zip(other).any(|(x, y)| x & y != 0)
}

/// Adds to a gate on a path the types that can go on from it. Returns whether any was new.
fn advance(
    closure: &Closure,
    at: usize,
    values: &mut [Types],
    tests: Option<&[Types]>,
    steps: &[Types],
) -> bool {
    let mut types = std::mem::take(&mut values[at]);
    let mut new = 0;
    let mut add = |more: &[u64], guard: &[u64]| {
        for ((types, more), guard) in types.iter_mut().zip(more).zip(guard) {
            new |= more & guard & !*types;
            *types |= more & guard;
        }
    };
    match closure.gates[at] {
        Gate::Any(ref ways) => ways.iter().for_each(|&way| add(&values[way], &values[way])),
        Gate::Guard(test, next) => add(&values[next], &tests.unwrap_or(values)[test]),
        Gate::Step(step) => add(&steps[step], &steps[step]),
        _ => {}
    }
    values[at] = types;
    new != 0
}

/// The types that claim each gate. A cycle inside one world claims nothing.
fn evaluate(closure: &Closure, chosen: &[Types], words: usize) -> Vec<Types> {
    let mut truth = vec![vec![0; words]; closure.gates.len()];
    for (at, gate) in closure.gates.iter().enumerate() {
        match gate {
            Gate::Atom(index) => truth[at] = variable(*index, words),
            Gate::Not(input) => truth[at] = complement(&truth[*input]),
            Gate::And(inputs) => {
                truth[at] = inputs.iter().fold(vec![!0; words], |all, &i| meet(all, &truth[i]));
            }
            _ => {
                let Some(block) = closure.blocks.iter().find(|block| block.end == at + 1) else {
                    continue;
                };
                let mut grow = |at| advance(closure, at, &mut truth, None, chosen);
                while block.clone().filter(|&at| grow(at)).count() > 0 {}
            }
        }
    }
    truth
}

/// The edge of a step may join two types if, in each pair, the source is in the second set
/// whenever the target is in the first.
fn edge_demands(
    closure: &Closure,
    along: &Step,
    chosen: &[Types],
    truth: &[Types],
) -> Vec<(Types, Types)> {
    let steps = closure.steps.iter().zip(chosen).filter(|(step, _)| step.action == along.action);
    let demand = |(step, chosen): (&Step, &Types)| {
        if step.reversed == along.reversed {
            (truth[step.target].clone(), chosen.clone())
        } else {
            (complement(chosen), complement(&truth[step.target]))
        }
    };
    steps.map(demand).collect()
}

/// For each step, the living types from which a finite path of living types makes it true.
fn fulfil(
    closure: &Closure,
    truth: &[Types],
    demands: &[Vec<(Types, Types)>],
    chosen: &[Types],
    alive: &Types,
) -> Vec<Types> {
    let words = alive.len();
    let initial = |(gate, truth): (&Gate, &Types)| match gate {
        Gate::Atom(_) | Gate::Not(_) | Gate::And(_) => truth.clone(),
        _ => vec![0; words],
    };
    let mut reached: Vec<Types> = closure.gates.iter().zip(truth).map(initial).collect();
    let mut fulfilled = vec![vec![0; words]; chosen.len()];
    let mut unused = vec![alive.clone(); chosen.len()];
    let mut scratch = vec![0; 2 * words * (chosen.len() + 1)];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (at, gate) in closure.gates.iter().enumerate() {
            if let Gate::Step(step) = *gate {
                let (targets, unused) = (&reached[closure.steps[step].target], &mut unused[step]);
                for w in 0..words {
                    scratch[w] = targets[w] & unused[w];
                    scratch[words + w] = chosen[step][w] & alive[w];
                    unused[w] &= !targets[w];
                }
                add_sources(&mut scratch, &demands[step], &mut fulfilled[step]);
            }
            grew |= advance(closure, at, &mut reached, Some(truth), &fulfilled);
        }
    }
    fulfilled
}

/// Adds to `found` each source with an edge to a target. `scratch` starts with the targets and
/// the sources; the targets are split by each demand in turn.
fn add_sources(scratch: &mut [u64], demands: &[(Types, Types)], found: &mut [u64]) {
    let words = found.len();
    let (own, below) = scratch.split_at_mut(2 * words);
    let (targets, sources) = own.split_at(words);
    if !overlap(targets, targets) || sources.iter().zip(&*found).all(|(s, f)| s & !f == 0) {
        return;
    }
    let Some(((demanding, obliging), demands)) = demands.split_first() else {
        return found.iter_mut().zip(sources).for_each(|(found, source)| *found |= source);
    };
    (0..words).for_each(|w| below[w] = targets[w] & !demanding[w]);
    below[words..2 * words].copy_from_slice(sources);
    add_sources(below, demands, found);
    (0..words).for_each(|w| below[w] = targets[w] & demanding[w]);
    (0..words).for_each(|w| below[words + w] = sources[w] & obliging[w]);
    add_sources(below, demands, found);
}
