//! Writes an invariant as a list of expressions. Clauses about single bits are joined where they can be:
//! into bounds on a number, sets of values, and equations between words.

use std::collections::BTreeMap;

use cpdl_formats::system::{Node, Signal};
use indexmap::{IndexMap, IndexSet};

use super::dialect::Phrase;
use super::values::Values;
use super::wording::{Cube, Wording};

/// Nobody reads an invariant with more clauses.
const MAX_CLAUSES: usize = 10_000;

/// A conjunction that never holds.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Excluded {
    values: BTreeMap<usize, Values>,
    others: Vec<Signal>,
}

impl Excluded {
    fn covers(&self, other: &Excluded) -> bool {
        let is_within = |(at, set): (&usize, &Values)| {
            other.values.get(at).is_some_and(|own| set.includes(own))
        };
        self.values.iter().all(is_within)
            && self.others.iter().all(|own| other.others.contains(own))
    }
}

/// The conjuncts of a signal, apart from those of the claim `safe` and the constraints, unless they are
/// too large to read. With `is_of_latches`, whatever is no clause of latches is part of the claim.
pub fn clauses(
    wording: &Wording,
    holds: Signal,
    safe: Signal,
    is_of_latches: bool,
) -> Option<Vec<String>> {
    let constraints = wording.system.constraints().iter().map(|own| own.signal);
    let given = IndexSet::<Signal>::from_iter(constraints.flat_map(|own| wording.conjuncts(own)));
    let claimed = wording.conjuncts(safe);
    let mut conjuncts = wording.conjuncts(holds);
    conjuncts.retain(|own| !claimed.contains(own) && !given.contains(own));
    if is_of_latches {
        let is_latch =
            |own: &Signal| matches!(wording.system.nodes()[own.node()], Node::Latch { .. });
        conjuncts.retain(|&own| wording.conjuncts(!own).iter().all(is_latch));
    }
    if conjuncts.len() > MAX_CLAUSES {
        return None;
    }
    let cube = |&own: &Signal| {
        let mut parts = wording.conjuncts(!own);
        parts.retain(|part| !given.contains(part));
        wording.cube(parts)
    };
    let mut cubes = Vec::from_iter(conjuncts.iter().map(cube));
    let mut phrases = IndexSet::<Phrase>::from_iter(take_equations(wording, &mut cubes));
    phrases.extend(take_fixed_bits(wording, &mut cubes));
    let mut known = Vec::from_iter(claimed.iter().map(|own| excluded(wording, cube(own))));
    known.push(excluded(wording, Cube { others: vec![!safe], ..Cube::default() }));
    let all = cubes.into_iter().map(|cube| excluded(wording, cube));
    let mut all = Vec::from_iter(merged(
        wording,
        all.filter(|own| !known.iter().any(|claim| claim.covers(own))).collect(),
    ));
    all.sort_by_cached_key(|own| (own.values.len() + own.others.len(), own.clone()));
    for clause in all {
        phrases.insert(phrase(wording, &clause)?);
    }
    phrases.shift_remove(&wording.dialect.truth(true));
    Some(phrases.into_iter().map(|own| own.text).collect())
}

fn excluded(wording: &Wording, Cube { bits, others }: Cube) -> Excluded {
    let set = |(at, bits)| (at, Values::of_bits(&wording.variables[at], bits));
    let mut own = Excluded { values: bits.into_iter().map(set).collect(), others: Vec::new() };
    for other in others {
        match (wording.values(other), &mut own.values) {
            (Some((at, set)), values) if !values.contains_key(&at) => _ = values.insert(at, set),
            _ => own.others.push(other),
        }
    }
    own.others.sort_unstable();
    own
}

/// If a cube is of single bits of different variables: for each the variable, the bit and its value.
fn single_bits(cube: &Cube) -> Option<Vec<(usize, usize, bool)>> {
    let single = |(&variable, bits): (&usize, &BTreeMap<usize, bool>)| {
        let (&index, &value) = bits.first_key_value().filter(|_| bits.len() == 1)?;
        Some((variable, index, value))
    };
    cube.bits.iter().map(single).collect::<Option<_>>().filter(|_| cube.others.is_empty())
}

/// `a = b` takes the place of the two clauses for each bit.
fn take_equations(wording: &Wording, cubes: &mut Vec<Cube>) -> Vec<Phrase> {
    let difference = |cube: &Cube| match single_bits(cube)?[..] {
        [(one, index, value), (other, same, opposite)] if index == same && value != opposite => {
            Some(([one, other], (index, value)))
        }
        _ => None,
    };
    let mut pairs = IndexMap::<_, IndexSet<_>>::new();
    for (pair, bit) in cubes.iter().filter_map(difference) {
        pairs.entry(pair).or_default().insert(bit);
    }
    pairs.retain(|pair, bits| {
        let [one, other] = pair.map(|at| &wording.variables[at]);
        let is_whole = [one, other].iter().all(|own| 2 * own.bits.len() == bits.len());
        is_whole && one.kind == other.kind
    });
    cubes.retain(|cube| difference(cube).is_none_or(|(pair, _)| !pairs.contains_key(&pair)));
    let equation = |pair: &[usize; 2]| {
        let [one, other] = pair.map(|at| wording.dialect.name(&wording.variables[at].name).text);
        wording.dialect.compare(&one, "=", &other)
    };
    pairs.keys().map(equation).collect()
}

/// The constant bits of a wide word make slices.
fn take_fixed_bits(wording: &Wording, cubes: &mut Vec<Cube>) -> Vec<Phrase> {
    let mut fixed = BTreeMap::<_, BTreeMap<_, _>>::new();
    cubes.retain(|cube| match single_bits(cube).as_deref() {
        Some(&[(at, index, value)]) if super::values::codes(&wording.variables[at]).is_none() => {
            fixed.entry(at).or_default().insert(index, !value).is_some()
        }
        _ => true,
    });
    let phrase = |(at, bits): (usize, _)| {
        Values::Bits(bits).phrase(&wording.variables[at], true, wording.dialect)
    };
    fixed.into_iter().map(phrase).collect()
}

/// Joins clauses that differ in the values of one variable, until there are none.
fn merged(wording: &Wording, mut clauses: IndexSet<Excluded>) -> IndexSet<Excluded> {
    loop {
        let mut groups = IndexMap::<_, Vec<usize>>::new();
        for (position, clause) in clauses.iter().enumerate() {
            for &variable in clause.values.keys() {
                let mut rest = clause.clone();
                rest.values.remove(&variable);
                groups.entry((variable, rest)).or_default().push(position);
            }
        }
        let mut next = Vec::from_iter(clauses.iter().cloned().map(Some));
        let mut is_used = vec![false; clauses.len()];
        for ((variable, mut rest), group) in groups {
            if group.len() < 2 || group.iter().any(|&at| is_used[at]) {
                continue;
            }
            let sets = group.iter().map(|&at| &clauses[at].values[&variable]);
            let Some(union) = Values::union(&wording.variables[variable], sets) else { continue };
            rest.values.extend((!union.is_everything()).then_some((variable, union)));
            group.iter().for_each(|&at| (next[at], is_used[at]) = (None, true));
            next[group[0]] = Some(rest);
        }
        if !is_used.contains(&true) {
            return clauses;
        }
        clauses = next.into_iter().flatten().collect();
    }
}

/// As an implication, with the conditions on the left.
fn phrase(wording: &Wording, Excluded { values, others }: &Excluded) -> Option<Phrase> {
    let (dialect, is_alone) = (wording.dialect, values.len() + others.len() == 1);
    let (mut premises, mut conclusions) = (Vec::new(), Vec::new());
    for (&variable, set) in values {
        let is_premise = set.is_positive() && !is_alone;
        let side = if is_premise { &mut premises } else { &mut conclusions };
        side.push(set.phrase(&wording.variables[variable], is_premise, dialect));
    }
    for &other in others {
        let is_premise = !other.is_negated() && !is_alone;
        let side = if is_premise { &mut premises } else { &mut conclusions };
        side.push(wording.phrase(other.negated_if(!is_premise))?);
    }
    let (premise, conclusion) = (dialect.join(true, premises), dialect.join(false, conclusions));
    Some(match () {
        _ if premise == dialect.truth(false) || conclusion == dialect.truth(true) => {
            dialect.truth(true)
        }
        _ if premise == dialect.truth(true) => conclusion,
        _ if conclusion == dialect.truth(false) => dialect.signed(premise, false),
        _ => dialect.implies(&premise, &conclusion),
    })
}
