//! A *tracker* is the set of terms with which the depth-first search follows one eventuality.
//! For each state `q` of its automaton:
//!
//! - `later(q)`: its reach term holds, outside every cube that the search has blocked for `q`;
//! - `now(q)`: one of its branches holds, with `now` after a test and `later` after a step.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::normal::{AutomatonId, Branch, Lit, Sym};
use crate::proof::StepId;

#[derive(Clone, Copy)]
pub struct Tracked {
    pub reach: Lit,
    pub now: Lit,
    pub later: Lit,
}

/// A step of the automaton as the search takes it.
#[derive(Clone, Copy)]
pub struct Move {
    pub symbol: Sym,
    pub state: u32,
    /// That `<symbol>later(state)` implies `<symbol>reach(state)`.
    pub link: StepId,
}

pub struct Tracker {
    pub automaton: AutomatonId,
    pub then: Lit,
    pub start: u32,
    /// The states that `start` leads to.
    pub states: IndexMap<u32, Tracked, FxBuildHasher>,
    /// By their tracked diamond.
    pub moves: FxHashMap<Lit, Move>,
}

impl Tracker {
    /// The terms for a reach term, and the rules that give them their meaning in worlds.
    pub fn new(context: &mut Context, reach: Lit) -> (Tracker, Vec<Rule>) {
        let Context { terms, proof, .. } = context;
        let (automaton, start, then) = terms.as_reach(reach).expect("a reach term");
        let mut states = IndexMap::<u32, Tracked, FxBuildHasher>::default();
        let mut pending = vec![start];
        while let Some(q) = pending.pop() {
            states.entry(q).or_insert_with(|| {
                let state = &terms.automaton(automaton)[q as usize];
                pending.extend(
                    state
                        .tests
                        .iter()
                        .map(|test| test.1)
                        .chain(state.steps.iter().map(|step| step.1)),
                );
                let reach = terms.reach(automaton, q, then);
                Tracked { reach, now: !terms.name(Vec::new()), later: terms.name(vec![reach]) }
            });
        }
        let (mut moves, mut rules) = (FxHashMap::default(), Vec::new());
        for (&q, &Tracked { now, .. }) in &states {
            let branches = terms.automaton(automaton)[q as usize].branches();
            let mut thens = Vec::new();
            for &branch in &branches {
                let is_step = matches!(branch, Branch::Step(..));
                let tracked = terms.branch(branch, then, |_, q| {
                    if is_step { states[&q].later } else { states[&q].now }
                });
                terms.extend(!now, !tracked);
                thens.push(tracked);
                let Branch::Step(symbol, state) = branch else { continue };
                moves.entry(tracked).or_insert_with(|| {
                    let Tracked { reach, later, .. } = states[&state];
                    let (diamond, premise) = (terms.step(symbol, reach), proof.part(later, reach));
                    let link = proof.modal(&[!tracked, diamond], premise, tracked);
                    rules.push(Rule::new([tracked], [diamond], link));
                    Move { symbol, state, link }
                });
            }
            let step = proof.whole(!now, terms.parts(now)).step;
            thens.sort_unstable();
            thens.dedup();
            let preferred = matches!(branches.first(), Some(Branch::Accept)).then_some(then);
            rules.push(Rule { preferred, ..Rule::new([now], thens, step) });
        }
        (Tracker { automaton, then, start, states, moves }, rules)
    }
}
