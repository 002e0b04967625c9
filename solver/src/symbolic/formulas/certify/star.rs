//! A star in which every round takes one step: `(g?;a;h? + g'?;b;h? + ...)*`.
//!
//! One round is then a literal of a pair of worlds, and the star is its reflexive and transitive
//! closure, as the transition relation of a circuit has it.

use rustc_hash::FxHashMap;

use super::glue::{Glue, for_some_successor};
use crate::context::Context;
use crate::normal::{Branch, Lit, State, Terms};
use crate::proof::{Case, Fact};
use crate::symbolic::formulas::recover::{Control, Move};

/// A test of the automaton, and the literal for having passed it.
struct Passed {
    to: u32,
    literal: Lit,
}

pub struct Star {
    /// With one entry, as [`Control::folded`] gives it.
    pub control: Control,
    /// The test after every step.
    pub after: Lit,
    /// By state: the tests from the entry can lead to it in this world.
    pub within: FxHashMap<u32, Lit>,
    passed: Vec<Passed>,
    /// By move: its tests are passed, and its edge leads to the other world.
    pub arms: Vec<Lit>,
    /// Some arm holds.
    pub any: Lit,
    /// One round leads to the other world.
    pub step: Lit,
}

/// One of [`State::branches`], without listing them all.
fn branch_at(state: &State, position: usize) -> Branch {
    let Some(position) = position.checked_sub(usize::from(state.accepting)) else {
        return Branch::Accept;
    };
    match state.tests.get(position) {
        Some(&(test, to)) => Branch::Test(test, to),
        None => {
            let (symbol, to) = state.steps[position - state.tests.len()];
            Branch::Step(symbol, to)
        }
    }
}

fn named_or(terms: &mut Terms, disjuncts: impl Iterator<Item = Lit>) -> Lit {
    !terms.name(disjuncts.map(|literal| !literal).collect())
}

impl Star {
    /// The star of a reach term, if it is of this kind.
    pub fn of(terms: &mut Terms, reach: Lit) -> Option<Star> {
        let (control, after) = Control::new(terms, reach).folded(terms)?;
        let (mut within, mut passed) = (FxHashMap::default(), Vec::<Passed>::new());
        let mut ways = FxHashMap::<u32, Vec<Lit>>::default();
        for &from in &control.states {
            let ways_here = ways.remove(&from);
            let here = ways_here.map_or(Lit::TRUE, |ways| named_or(terms, ways.into_iter()));
            within.insert(from, here);
            for (test, to) in control.state(terms, from).tests.clone() {
                let literal = terms.name(vec![here, test]);
                ways.entry(to).or_default().push(literal);
                passed.push(Passed { to, literal });
            }
        }
        let arm = |step: &Move| {
            let parts = vec![within[&step.from], terms.edge(step.symbol)];
            terms.name(parts)
        };
        let arms: Vec<Lit> = control.moves.iter().map(arm).collect();
        let (any, there) = (named_or(terms, arms.iter().copied()), terms.swap(after));
        let step = terms.name(vec![any, there]);
        Some(Star { control, after, within, passed, arms, any, step })
    }

    /// The star with the same guards and steps, and with a test of `base` before and after each round
    /// in the place of [`Star::after`].
    pub fn inside(&self, terms: &mut Terms, base: Lit) -> Star {
        let Control { automaton, states, .. } = &self.control;
        let old = terms.automaton(*automaton);
        let number: FxHashMap<u32, u32> = states.iter().copied().zip(1..).collect();
        let last = states.len() as u32 + 1;
        let renumbered = |&q: &u32| {
            let State { tests, steps, .. } = &old[q as usize];
            let tests = tests.iter().map(|&(test, to)| (test, number[&to])).collect();
            State { accepting: false, tests, steps: steps.iter().map(|s| (s.0, last)).collect() }
        };
        let testing =
            |accepting, to| State { accepting, tests: vec![(base, to)], steps: Vec::new() };
        let all = [testing(true, 1)].into_iter().chain(states.iter().map(renumbered));
        let automaton = terms.add_automaton(all.chain([testing(false, 0)]).collect());
        let reach = terms.reach(automaton, 0, Lit::FALSE);
        let star = Star::of(terms, reach).expect("it has the same shape");
        let symbols = |own: &Star| Vec::from_iter(own.control.moves.iter().map(|m| m.symbol));
        debug_assert_eq!(symbols(&star), symbols(self), "the moves keep their order");
        star
    }

    fn reach_from(&self, terms: &mut Terms, state: u32, target: Lit) -> Lit {
        terms.reach(self.control.automaton, state, target)
    }

    /// Some rounds lead to the target.
    pub fn reach(&self, terms: &mut Terms, target: Lit) -> Lit {
        self.reach_from(terms, self.control.start(), target)
    }

    /// That a branch of a state implies its reach term.
    fn fold(&self, context: &mut Context, state: u32, target: Lit, position: usize) -> Fact {
        let Context { terms, proof, .. } = context;
        let (automaton, reach) = (self.control.automaton, self.reach_from(terms, state, target));
        let branch = branch_at(self.control.state(terms, state), position);
        let branch = terms.branch(branch, target, |terms, q| terms.reach(automaton, q, target));
        Fact::new(proof.fold(reach, position, branch), [!branch, reach])
    }

    /// `¬target ∨ reach(target)`
    pub fn here(&self, context: &mut Context, target: Lit) -> Fact {
        self.fold(context, self.control.start(), target, 0)
    }

    /// `¬after ∨ ¬reach(target) ∨ r`, where `r` is the reach term of the state that a move enters.
    pub fn closing(&self, context: &mut Context, to: u32, target: Lit) -> Option<Fact> {
        let fold = (to != self.control.start()).then(|| self.fold(context, to, target, 0))?;
        let clause = [!self.after, !self.reach(&mut context.terms, target), fold.clause[1]];
        Some(Glue::new(context).opening([fold.clause[0]]).using([&fold]).derive(clause))
    }

    /// By state: that within it, its reach term implies that of the entry.
    fn backwards(&self, context: &mut Context, target: Lit) -> FxHashMap<u32, Fact> {
        let (reach, mut facts) = (self.reach(&mut context.terms, target), FxHashMap::default());
        let (mut ways, mut tests) = (FxHashMap::<u32, Vec<Fact>>::default(), self.passed.iter());
        for &from in &self.control.states {
            let (here, own) =
                (self.within[&from], self.reach_from(&mut context.terms, from, target));
            if let Some(ways) = ways.remove(&from) {
                let glue = Glue::new(context).using(&ways).opening([here]);
                facts.insert(from, glue.derive([!here, !own, reach]));
            }
            let state = self.control.state(&context.terms, from);
            let first = usize::from(state.accepting);
            for position in first..first + state.tests.len() {
                let &Passed { to, literal, .. } = tests.next().expect("they are in this order");
                let fold = self.fold(context, from, target, position);
                let clause = [!literal, !self.reach_from(&mut context.terms, to, target), reach];
                let glue = Glue::new(context).opening([literal, fold.clause[0]]).using([&fold]);
                ways.entry(to).or_default().push(glue.using(facts.get(&from)).derive(clause));
            }
        }
        facts
    }

    /// `¬step ∨ ¬swap reach(target) ∨ reach(target)`
    pub fn onward(&self, context: &mut Context, target: Lit) -> Fact {
        let (backwards, reach) =
            (self.backwards(context, target), self.reach(&mut context.terms, target));
        let [there, after] = [reach, self.after].map(|literal| context.terms.swap(literal));
        let (mut arms, mut closings) = (Vec::new(), FxHashMap::default());
        let mut steps_seen = FxHashMap::<u32, usize>::default();
        for (&Move { from, symbol, to }, &arm) in self.control.moves.iter().zip(&self.arms) {
            let closing = closings.entry(to).or_insert_with(|| {
                let closing = self.closing(context, to, target)?;
                Some(context.proof.swapped(&mut context.terms, &closing))
            });
            let (state, seen) =
                (self.control.state(&context.terms, from), steps_seen.entry(from).or_default());
            let position = usize::from(state.accepting) + state.tests.len() + *seen;
            *seen += 1;
            let fold = self.fold(context, from, target, position);
            let Context { terms, proof, .. } = context;
            let then = self.reach_from(terms, to, target);
            let body = terms.successor(symbol, then);
            let facts =
                [proof.witness(terms, body), proof.step_as_count(terms, fold.clause[0]), fold];
            let glue = Glue::new(context).using(&*closing).opening([arm, body]).using(&facts);
            arms.push(glue.using(backwards.get(&from)).derive([!arm, !after, !there, reach]));
        }
        let any = context.proof.whole(!self.any, context.terms.parts(self.any));
        let glue = Glue::new(context).opening([self.step]).using(&arms).using([&any]);
        glue.derive([!self.step, !there, reach])
    }

    /// `¬invariant ∨ ¬reach(target)`, from `safe`, which is `¬invariant ∨ ¬target`, and `closed`, which
    /// is `¬step ∨ ¬invariant ∨ swap invariant`.
    pub fn induction(
        &self,
        context: &mut Context,
        (target, invariant): (Lit, Lit),
        safe: &Fact,
        closed: &Fact,
    ) -> Fact {
        let (terms, start) = (&mut context.terms, self.control.start());
        let outside = |&q: &u32| (q, !terms.name(vec![invariant, self.within[&q]]));
        let mut outside: FxHashMap<u32, Lit> = self.control.states.iter().map(outside).collect();
        let (left, mut cases) = (terms.and(vec![self.after, outside[&start]]), Vec::new());
        for step in &self.control.moves {
            outside.entry(step.to).or_insert_with(|| {
                let premises = vec![context.proof.chain(&[left, !left], &[])];
                cases.push(Case { state: step.to, invariant: left, premises });
                left
            });
        }
        let (mut tests, mut arms) = (self.passed.iter(), FxHashMap::<u32, Vec<Lit>>::default());
        for (step, &arm) in self.control.moves.iter().zip(&self.arms).rev() {
            arms.entry(step.from).or_default().push(arm);
        }
        let there = context.terms.swap(left);
        let glue = Glue::new(context).opening_there(left).opening([self.step]).using([closed]);
        let stays = glue.opening_there(outside[&start]).derive([!self.any, !invariant, !there]);
        for &state in &self.control.states {
            let (own, mut premises) = (outside[&state], Vec::new());
            for branch in self.control.state(&context.terms, state).branches() {
                let leaving = context.terms.branch(branch, target, |_, next| outside[&next]);
                let premise = match branch {
                    Branch::Accept => Glue::new(context).opening([own]).using([safe]),
                    Branch::Test(..) => {
                        let &Passed { to, literal, .. } = tests.next().expect("they are in order");
                        let glue = Glue::new(context).opening([own, leaving, literal]);
                        glue.with_part(!self.within[&to], !literal).opening([outside[&to]])
                    }
                    Branch::Step(symbol, to) => {
                        let arm = arms.get_mut(&state).and_then(Vec::pop).expect("it is a move");
                        let terms = &mut context.terms;
                        let clause = [own, !terms.edge(symbol), !terms.swap(outside[&to])];
                        let glue =
                            Glue::new(context).opening([own, arm]).with_part(!self.any, !arm);
                        let fact = glue.using([&stays]).derive(clause);
                        premises.push(for_some_successor(context, leaving, &fact, None).step);
                        continue;
                    }
                };
                premises.push(premise.derive([!leaving, own]).step);
            }
            cases.push(Case { state, invariant: own, premises });
        }
        let reach = self.reach(&mut context.terms, target);
        let step = context.proof.induction(reach, outside[&start], &cases);
        let induction = Fact::new(step, [!reach, outside[&start]]);
        Glue::new(context)
            .using([&induction])
            .opening([outside[&start]])
            .derive([!invariant, !reach])
    }
}
