//! A first order of the variables, from the structure of the circuit.
//!
//! Three orders compete: the one in which the author declared them, the one in which a depth-first
//! walk meets them, and one that is grown group by group. Each is improved by FORCE (Aloul, Markov and
//! Sakallah), which pulls together the variables that one gate or one action reads.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::symbolic::circuit::{Circuit, Signal};

/// A gate that reads more variables than this says nothing about which belong together.
const WIDEST: usize = 48;
/// An inner gate counts if it reads at most so many.
const WIDEST_INNER: usize = 4;
/// What an action reads for one latch counts up to so many.
const WIDEST_OF_ACTION: usize = 12;
const MANY_ACTIONS: usize = 24;
const ROUNDS: usize = 24;

/// The inputs and latches that the roots depend on in any number of cycles, as a walk meets them.
pub fn walk(circuit: &Circuit, roots: &[Signal]) -> Vec<usize> {
    let (mut seen, mut leaves) = (vec![false; circuit.len()], Vec::new());
    let (mut queue, mut pending) = (std::collections::VecDeque::from(roots.to_vec()), Vec::new());
    seen[Signal::TRUE.node()] = true;
    while let Some(signal) = pending.pop().or_else(|| queue.pop_front()) {
        if !std::mem::replace(&mut seen[signal.node()], true) {
            let parts = circuit.parts(signal);
            pending.extend(parts.iter().rev());
            leaves.extend(parts.is_empty().then_some(signal.node()));
            queue.extend(circuit.as_latch(signal).map(|latch| latch.next));
        }
    }
    leaves
}

/// Orders the nodes of `walked`. By node, `owners` gives the one whose place it shares, or itself.
/// The `conditions` are signals that a step tests.
pub fn arrange(
    circuit: &Circuit,
    walked: &[usize],
    owners: &[usize],
    conditions: &[Signal],
) -> Vec<usize> {
    let choosing = circuit.choices.iter().flat_map(|choice| &choice.inputs);
    let mut is_global = vec![false; circuit.len()];
    choosing.for_each(|input| is_global[input.node()] = true);
    let is_choosing = is_global.clone();
    let mut groups = groups(circuit, walked, owners, conditions, &is_global);
    // What nearly everything reads, such as a scheduler, decides first.
    let mut readers = vec![0; circuit.len()];
    groups.outer.iter().flatten().for_each(|&node| readers[node] += 1);
    let many =
        if circuit.choices.is_empty() { groups.outer.len() / 2 } else { circuit.choices.len() / 6 };
    let many = many.max(if circuit.choices.is_empty() { 8 } else { 24 });
    walked.iter().for_each(|&node| is_global[node] |= readers[node] > many);
    groups.outer.append(&mut groups.inner);
    let mut groups = groups.outer;
    groups.iter_mut().for_each(|group| group.retain(|&node| !is_global[node]));
    groups.retain(|group| group.len() > 1);

    let places = walked.iter().filter(|&&node| owners[node] == node);
    let (mut order, met): (Vec<usize>, Vec<usize>) = places.partition(|&&node| is_global[node]);
    let mut declared = met.clone();
    declared.sort_unstable();
    order.sort_unstable_by_key(|&node| (!is_choosing[node], node));
    let grown = grow(&declared, &groups, circuit.len());
    let candidates = [declared, met, grown].map(|start| force(start, &groups, circuit.len()));
    order.extend(candidates.into_iter().min_by_key(|found| found.0).into_iter().flat_map(|c| c.1));
    order
}

/// Sets of places that are read together.
struct Groups {
    /// By a latch with its next value, or by a condition.
    outer: Vec<Vec<usize>>,
    inner: Vec<Vec<usize>>,
}

fn groups(
    circuit: &Circuit,
    walked: &[usize],
    owners: &[usize],
    conditions: &[Signal],
    is_global: &[bool],
) -> Groups {
    let mut supports: Vec<Option<Vec<usize>>> = vec![None; circuit.len()];
    supports[Signal::TRUE.node()] = Some(Vec::new());
    for &node in walked {
        supports[node] = Some(Vec::from_iter((!is_global[node]).then_some(owners[node])));
    }
    let (mut inner, mut known) = (Vec::new(), FxHashSet::default());
    let union = |supports: &[Option<Vec<usize>>], signals: &[Signal]| {
        union(signals.iter().map(|signal| &supports[signal.node()]), WIDEST)
    };
    for node in 1..circuit.len() {
        let parts = circuit.parts(Signal::of_node(node));
        if !parts.is_empty() {
            supports[node] = union(&supports, parts);
            let narrow = supports[node].iter().filter(|own| own.len() <= WIDEST_INNER);
            inner.extend(narrow.filter(|&own| known.insert(own.clone())).cloned());
        }
    }
    let latches = walked.iter().filter_map(|&node| circuit.as_latch(Signal::of_node(node)));
    let updates = latches.filter_map(|latch| union(&supports, &[latch.signal, latch.next]));
    let tests = conditions.iter().filter_map(|&signal| union(&supports, &[signal]));
    let outer = match circuit.choices.is_empty() {
        true => updates.chain(tests).collect(),
        false => tests.chain(of_actions(circuit, &supports)).collect(),
    };
    Groups { outer, inner }
}

/// Each latch that an action changes, with those that it reads for that. A latch's whole next value
/// would mix all actions that change it.
fn of_actions(circuit: &Circuit, supports: &[Option<Vec<usize>>]) -> BTreeSet<Vec<usize>> {
    let mut by_latch = FxHashMap::<Signal, Vec<Vec<usize>>>::default();
    for choice in &circuit.choices {
        let (slice, mut own) = (circuit.slice(Some(choice)), FxHashMap::default());
        let union = |own: &FxHashMap<usize, Option<Vec<usize>>>, signals: &[Signal]| {
            let of = |signal: &Signal| own.get(&signal.node()).unwrap_or(&supports[signal.node()]);
            union(signals.iter().map(of), WIDEST_OF_ACTION)
        };
        for (gate, parts) in &slice.gates {
            // A wide guard says nothing, but the rest of the gate that reads it does.
            own.insert(gate.node(), union(&own, parts).or(Some(Vec::new())));
        }
        for &(now, next) in &slice.changes {
            by_latch.entry(now).or_default().extend(union(&own, &[now, next]));
        }
    }
    by_latch.into_values().flat_map(without_guards).collect()
}

/// A latch that very many actions change, such as a monitor's, belongs with what most of them read for
/// it. The rest is their guards.
fn without_guards(groups: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    if groups.len() <= MANY_ACTIONS {
        return groups;
    }
    let mut all = groups.concat();
    all.sort_unstable();
    let common = all.chunk_by(|one, other| one == other).filter(|own| 2 * own.len() > groups.len());
    vec![common.map(|own| own[0]).collect()]
}

/// There is none if a part has none, or if it is wider than this.
fn union<'a>(
    parts: impl Iterator<Item = &'a Option<Vec<usize>>>,
    widest: usize,
) -> Option<Vec<usize>> {
    let mut all = Vec::new();
    for part in parts {
        all.extend(part.as_ref()?);
    }
    all.sort_unstable();
    all.dedup();
    Some(all).filter(|all| all.len() <= widest)
}

/// Takes next the place that does most to complete the groups that are begun, or else the first.
fn grow(places: &[usize], groups: &[Vec<usize>], nodes: usize) -> Vec<usize> {
    let mut memberships = vec![Vec::new(); nodes];
    for group in groups {
        group.iter().for_each(|&node| memberships[node].push(group));
    }
    let (mut pulls, mut order) = (vec![0; nodes], Vec::new());
    let mut left = Vec::from_iter(places.iter().copied().rev());
    while let Some(position) = (0..left.len()).max_by_key(|&at| pulls[left[at]]) {
        let node = left.remove(position);
        for group in &memberships[node] {
            group
                .iter()
                .for_each(|&other| pulls[other] += (WIDEST * WIDEST).pow(2) / group.len().pow(4));
        }
        order.push(node);
    }
    order
}

/// Moves each place to the mean centre of its groups, again and again. It returns the order in which
/// the groups spanned least, and that span.
fn force(mut order: Vec<usize>, groups: &[Vec<usize>], nodes: usize) -> (u64, Vec<usize>) {
    let (mut positions, mut pulls) = (vec![0; nodes], vec![(0.0, 0.0); nodes]);
    let mut best = (u64::MAX, Vec::new());
    for _ in 0..ROUNDS {
        for (position, &node) in order.iter().enumerate() {
            (positions[node], pulls[node]) = (position, (position as f64 / 64.0, 1.0 / 64.0));
        }
        let mut span = 0;
        for group in groups {
            let own = || group.iter().map(|&node| positions[node]);
            span += (own().max().unwrap_or(0) - own().min().unwrap_or(0)) as u64;
            let weight = 1.0 / group.len() as f64;
            let centre = own().sum::<usize>() as f64 * weight;
            for &node in group {
                pulls[node] = (pulls[node].0 + centre * weight, pulls[node].1 + weight);
            }
        }
        if span < best.0 {
            best = (span, order.clone());
        }
        let target = |node: &usize| pulls[*node].0 / pulls[*node].1;
        order.sort_by(|one, other| target(one).total_cmp(&target(other)));
    }
    best
}
