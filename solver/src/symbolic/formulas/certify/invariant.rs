//! The invariant of a circuit as terms: for each state of the automaton, where a path may be in it.

use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::normal::{Lit, Term, Terms};
use crate::proof::{Fact, Proof};
use crate::symbolic::circuit::Signal;
use crate::symbolic::formulas::recover::{Meaning, Recovered};

/// A conjunction that no world of a path has.
#[derive(Clone)]
pub struct Cube {
    pub term: Lit,
    pub literals: Vec<Lit>,
}

pub struct Invariant {
    /// The cubes that are ruled out in every state, and the term that says so.
    pub common_cubes: Vec<Cube>,
    pub common: Lit,
    /// By entry: the further cubes for a path that enters a world in that state, and the term that
    /// rules out all.
    pub entries: FxHashMap<u32, (Vec<Cube>, Lit)>,
    /// By state: the path has entered in it, or has come to it by tests.
    pub within: FxHashMap<u32, Lit>,
}

fn cube(terms: &mut Terms, literals: Vec<Lit>) -> Cube {
    Cube { term: terms.and(literals.clone()), literals }
}

fn none_of(terms: &mut Terms, cubes: &[Cube], also: Lit) -> Lit {
    terms.and(cubes.iter().map(|cube| !cube.term).chain([also]).collect())
}

impl Invariant {
    pub fn new(terms: &mut Terms, recovered: &Recovered, cubes: &[Vec<Signal>]) -> Invariant {
        let Recovered { control, encoding, constants, .. } = recovered;
        let latches = encoding.circuit.latches.iter().map(|latch| latch.signal.node());
        let meanings: FxHashMap<usize, Meaning> = latches.zip(encoding.meanings.clone()).collect();
        let mut common_cubes: Vec<Cube> =
            constants.iter().map(|&l| cube(terms, vec![!l])).collect();
        let mut own = vec![Vec::new(); control.entries.len()];
        for signals in cubes {
            let (mut literals, mut states) = (Vec::new(), Vec::new());
            for signal in signals {
                match meanings[&signal.node()] {
                    Meaning::Term(term) => {
                        literals.push(if signal.is_negated() { !term } else { term })
                    }
                    Meaning::State(state) => states.push((state, !signal.is_negated())),
                }
            }
            let cube = cube(terms, literals);
            if states.is_empty() {
                common_cubes.push(cube);
                continue;
            }
            for (&entry, own) in control.entries.iter().zip(&mut own) {
                if states.iter().all(|&(state, is_in)| (state == entry) == is_in) {
                    own.push(cube.clone());
                }
            }
        }
        let common = none_of(terms, &common_cubes, Lit::TRUE);
        let (mut entries, mut ways) = (FxHashMap::default(), FxHashMap::<u32, Vec<Lit>>::default());
        for (&state, cubes) in control.entries.iter().zip(own) {
            let term = none_of(terms, &cubes, common);
            ways.insert(state, vec![term]);
            entries.insert(state, (cubes, term));
        }
        let mut within = FxHashMap::default();
        for &from in &control.states {
            let here = terms.or(ways.remove(&from).unwrap_or_default());
            within.insert(from, here);
            for (test, to) in control.state(terms, from).tests.clone() {
                ways.entry(to).or_default().push(terms.and(vec![here, test]));
            }
        }
        Invariant { common_cubes, common, entries, within }
    }

    pub fn cubes(&self, entry: u32) -> impl Iterator<Item = &Cube> {
        self.common_cubes.iter().chain(&self.entries[&entry].0)
    }

    /// That a world is within an entry state unless it has one of that state's cubes.
    pub fn entering(&self, context: &mut Context, entry: u32) -> Fact {
        let Context { terms, proof, .. } = context;
        let (entered, within) = (self.entries[&entry].1, self.within[&entry]);
        let mut facts: Vec<Fact> = [Lit::TRUE, self.common, entered]
            .into_iter()
            .filter_map(|l| whole(terms, proof, l))
            .collect();
        let step = super::crossing::implied(proof, !within, !entered);
        facts.extend(step.map(|step| Fact::new(step, [within, !entered])));
        let mut clause: Vec<Lit> =
            self.cubes(entry).map(|cube| cube.term).chain([within]).collect();
        clause.sort_unstable();
        clause.dedup();
        proof.derive(clause, &facts)
    }
}

fn whole(terms: &Terms, proof: &mut Proof, literal: Lit) -> Option<Fact> {
    match terms.get(literal) {
        Term::And(parts) if literal.is_positive() => Some(proof.whole(literal, parts)),
        _ => None,
    }
}
