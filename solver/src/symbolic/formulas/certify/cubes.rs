//! Turns an invariant of cubes into one induction over the problem's own automaton.
//!
//! The cubes are proved again from the problem's formulas, with no word of the circuit. That serves
//! automata with several entry states, and gives an invariant that `explain` can show.

use rustc_hash::{FxHashMap, FxHashSet};

use super::crossing::{implied, no_successor};
use super::frames::{Frames, gained};
use super::glue::distinct;
use super::invariant::{Cube, Invariant};
use super::prover::Prover;
use super::start::in_terms_of_start;
use crate::Reason;
use crate::context::Context;
use crate::normal::{Branch, Lit, Sym};
use crate::proof::{Case, Fact, StepId};
use crate::symbolic::circuit::Signal;
use crate::symbolic::formulas::recover::{Move, Recovered};

/// A clause of negated literals of the question. No run of the circuit enters one of the `cubes`.
pub fn refute_by_cubes(
    context: &mut Context,
    recovered: &Recovered,
    cubes: &[Vec<Signal>],
) -> Result<Fact, Reason> {
    let invariant = Invariant::new(&mut context.terms, recovered, cubes);
    let mut induction = Induction::new(context, recovered, &invariant);
    let states = recovered.control.states.iter();
    let cases = states.map(|&state| induction.case(state)).collect::<Result<Vec<_>, _>>()?;
    let (reach, outside) =
        (recovered.question.reach, !invariant.within[&recovered.control.start()]);
    let step = context.proof.induction(reach, outside, &cases);
    Ok(start_within(context, recovered, &invariant, Fact::new(step, [!reach, outside])))
}

/// Adds to the induction that the start has none of the cubes.
fn start_within(
    context: &mut Context,
    recovered: &Recovered,
    invariant: &Invariant,
    induction: Fact,
) -> Fact {
    let (entry, reach) = (recovered.control.start(), recovered.question.reach);
    let entering = invariant.entering(context, entry);
    let resets = recovered.resets();
    let (mut used, mut facts) = (FxHashSet::default(), Vec::new());
    for cube in invariant.cubes(entry) {
        // The fewer literals of the start are used, the more worlds the lemma rules out.
        let lacking = || cube.literals.iter().map(|&literal| !literal);
        let known = lacking().find(|literal| used.contains(literal));
        let found = known.or_else(|| lacking().find(|literal| resets.contains(literal)));
        let literal = found.expect("the reset values are in no cube");
        used.insert(literal);
        let step = implied(&mut context.proof, cube.term, !literal);
        facts.extend(step.map(|step| Fact::new(step, [!cube.term, !literal])));
    }
    facts.extend([entering, induction]);
    let clause = distinct(used.into_iter().chain([reach]).map(|literal| !literal));
    in_terms_of_start(context, recovered, &clause, facts)
}

struct Induction<'a> {
    context: &'a mut Context,
    prover: Prover<'a>,
    frames: Frames<'a>,
    recovered: &'a Recovered,
    invariant: &'a Invariant,
    /// By entry: [`Invariant::entering`], said of the next world.
    arrivals: FxHashMap<u32, StepId>,
    /// By the literals of a cube: that the next world has them if it has the cube. The term would not
    /// do as a key, for one cube's only literal may be the conjunction of another's.
    openings: FxHashMap<&'a [Lit], Vec<StepId>>,
    /// By position among the common cubes: that a step which gains none of its literals avoids it.
    untouched: Vec<Option<StepId>>,
}

impl<'a> Induction<'a> {
    fn new(context: &'a mut Context, recovered: &'a Recovered, invariant: &'a Invariant) -> Self {
        let frames = Frames::new(recovered, invariant.common);
        let mut prover = Prover::with_carries(context, &recovered.rules, &frames.others);
        recovered.refinements.iter().for_each(|fact| prover.add_fact(fact));
        prover.add_terms(&recovered.control.conditions(&context.terms));
        let common = invariant.common;
        invariant.common_cubes.iter().for_each(|cube| prover.add_terms(&cube.literals));
        prover.leave_undefined(context, common);
        for Cube { term, literals } in &invariant.common_cubes {
            let Context { terms, proof, .. } = context;
            let mut hints: Vec<StepId> = implied(proof, common, !*term).into_iter().collect();
            hints
                .extend((literals.len() != 1).then(|| proof.whole(*term, terms.parts(*term)).step));
            let clause: Vec<Lit> = literals.iter().chain([&common]).map(|&l| !l).collect();
            let fact = Fact::new(proof.chain(&clause, &hints), clause);
            prover.add_fact(&fact);
        }
        let (arrivals, openings) = Default::default();
        let untouched = vec![None; invariant.common_cubes.len()];
        Induction { context, prover, frames, recovered, invariant, arrivals, openings, untouched }
    }

    /// A path that is within the invariant in this state does not end here, and stays within.
    fn case(&mut self, state: u32) -> Result<Case, Reason> {
        let (control, within) = (&self.recovered.control, &self.invariant.within);
        let (outside, mut premises) = (!within[&state], Vec::new());
        for branch in control.state(&self.context.terms, state).branches() {
            let terms = &mut self.context.terms;
            let leaving = terms.branch(branch, control.target, |_, next| !within[&next]);
            premises.push(match branch {
                Branch::Step(symbol, to) => {
                    let hints = self.step(Move { from: state, symbol, to })?;
                    let Context { terms, proof, .. } = self.context;
                    no_successor(terms, proof, leaving, outside, &hints)
                }
                _ => self.prover.prove(self.context, &[!leaving, outside])?,
            });
        }
        Ok(Case { state, invariant: outside, premises })
    }

    /// Hints that lead from the invariant and the edge of a move to the invariant in the next world.
    fn step(&mut self, step: Move) -> Result<Vec<StepId>, Reason> {
        let (invariant, here) = (self.invariant, self.invariant.within[&step.from]);
        let mut hints = vec![self.prover.prove(self.context, &[!here, invariant.common])?];
        let (edge, mut kept) = (self.context.terms.edge(step.symbol), FxHashMap::default());
        let mut assumptions = Vec::new();
        for (position, cube) in invariant.cubes(step.to).enumerate() {
            assumptions.clear();
            for &literal in &cube.literals {
                let keep = || self.keep(step.symbol, literal, &mut hints);
                assumptions.extend(*kept.entry(literal).or_insert_with(keep));
            }
            let is_untouched = assumptions.len() == cube.literals.len();
            hints.push(match self.untouched.get(position).filter(|_| is_untouched) {
                Some(&Some(known)) => known,
                Some(None) => {
                    let proved = self.avoid(cube, &[invariant.common], &assumptions)?;
                    *self.untouched[position].insert(proved)
                }
                None => self.avoid(cube, &[invariant.common, here, edge], &assumptions)?,
            });
        }
        hints.push(*self.arrivals.entry(step.to).or_insert_with(|| {
            let entering = invariant.entering(self.context, step.to);
            let Context { terms, proof, .. } = self.context;
            proof.swapped(terms, &entering).step
        }));
        Ok(hints)
    }

    /// If a frame axiom keeps the literal from being gained: the literal that says so, whose proof
    /// joins the hints.
    fn keep(&mut self, symbol: Sym, literal: Lit, hints: &mut Vec<StepId>) -> Option<Lit> {
        hints.push(self.frames.prove(self.context, symbol, literal)?);
        Some(!gained(&mut self.context.terms, literal))
    }

    /// Proves that the next world lacks the cube, given these literals.
    fn avoid(&mut self, cube: &'a Cube, given: &[Lit], kept: &[Lit]) -> Result<StepId, Reason> {
        let Context { terms, proof, .. } = self.context;
        let before = self.openings.entry(&cube.literals).or_insert_with(|| {
            let opening = |&literal: &Lit| {
                let fact = Fact::new(implied(proof, cube.term, literal)?, [!cube.term, literal]);
                Some(proof.swapped(terms, &fact).step)
            };
            cube.literals.iter().filter_map(opening).collect()
        });
        let mut assumptions = [given, kept].concat();
        assumptions.dedup();
        let clause: Vec<Lit> =
            assumptions.iter().chain([&terms.swap(cube.term)]).map(|&l| !l).collect();
        assumptions.extend(cube.literals.iter().map(|&literal| terms.swap(literal)));
        self.prover.prove_from(self.context, &clause, before, &assumptions)
    }
}
