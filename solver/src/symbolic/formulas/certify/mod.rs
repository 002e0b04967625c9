//! Turns the invariant of a circuit into an induction of the certificate.
//!
//! The search logs nothing. Its cubes are proved once more here, from the problem's own formulas, so
//! the proof does not rest on how the circuit was built or simplified.

mod crossing;
mod frames;
mod invariant;
mod prover;

use rustc_hash::{FxHashMap, FxHashSet};

use super::recover::{Move, Recovered};
use crate::Reason;
use crate::context::Context;
use crate::effects::Conjuncts;
use crate::normal::{Branch, Lit, Sym};
use crate::proof::{Case, Fact, StepId};
use crate::symbolic::circuit::Signal;
use crossing::{implied, no_successor};
use frames::{Frames, gained};
use invariant::{Cube, Invariant};
use prover::Prover;

/// A clause of negated literals of the question. No run of the circuit enters one of the `cubes`.
pub fn refute(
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
    let Context { terms, proof, .. } = context;
    let conjuncts = Conjuncts::of(terms, &recovered.question.start);
    let mut unused: FxHashMap<Lit, usize> =
        conjuncts.leaves(terms).map(|(at, l)| (l, at)).collect();
    let (mut used, mut clause, mut facts) = (FxHashSet::default(), Vec::new(), Vec::new());
    let mut derive = |literal: Lit, proof: &mut _, facts: &mut Vec<Fact>| {
        let (root, path) = conjuncts.derive(terms, proof, unused.remove(&literal)?);
        facts.extend(path);
        clause.push(!root);
        Some(literal)
    };
    let is_reach_derived = derive(reach, proof, &mut facts).is_some();
    for cube in invariant.cubes(entry) {
        // The fewer literals of the start are used, the more worlds the lemma rules out.
        let lacking = || cube.literals.iter().map(|&literal| !literal);
        let known = lacking().find(|literal| used.contains(literal));
        let found = known.or_else(|| lacking().find_map(|l| derive(l, proof, &mut facts)));
        let literal = found.expect("the reset values are in no cube");
        used.insert(literal);
        let step = implied(proof, cube.term, !literal);
        facts.extend(step.map(|step| Fact::new(step, [!cube.term, !literal])));
    }
    facts.extend([entering, induction]);
    clause.extend((!is_reach_derived).then_some(!reach));
    clause.sort_unstable();
    clause.dedup();
    proof.derive(clause, &facts)
}

struct Induction<'a> {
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
        let mut prover = Prover::new(context, &recovered.rules);
        recovered.rules.behind(&frames.others).into_iter().for_each(|rule| prover.add_rule(rule));
        frames.others.iter().for_each(|&carry| prover.add_carry(carry));
        recovered.refinements.iter().for_each(|fact| prover.add_fact(fact));
        prover.add_terms(&recovered.control.conditions(&prover.context.terms));
        let common = invariant.common;
        invariant.common_cubes.iter().for_each(|cube| prover.add_terms(&cube.literals));
        prover.leave_undefined(common);
        for Cube { term, literals } in &invariant.common_cubes {
            let Context { terms, proof, .. } = prover.context;
            let mut hints: Vec<StepId> = implied(proof, common, !*term).into_iter().collect();
            hints
                .extend((literals.len() != 1).then(|| proof.whole(*term, terms.parts(*term)).step));
            let clause: Vec<Lit> = literals.iter().chain([&common]).map(|&l| !l).collect();
            let fact = Fact::new(proof.chain(&clause, &hints), clause);
            prover.add_fact(&fact);
        }
        let (arrivals, openings) = Default::default();
        let untouched = vec![None; invariant.common_cubes.len()];
        Induction { prover, frames, recovered, invariant, arrivals, openings, untouched }
    }

    /// A path that is within the invariant in this state does not end here, and stays within.
    fn case(&mut self, state: u32) -> Result<Case, Reason> {
        let (control, within) = (&self.recovered.control, &self.invariant.within);
        let (outside, mut premises) = (!within[&state], Vec::new());
        for branch in control.state(&self.prover.context.terms, state).branches() {
            let terms = &mut self.prover.context.terms;
            let leaving = terms.branch(branch, control.target, |_, next| !within[&next]);
            premises.push(match branch {
                Branch::Step(symbol, to) => {
                    let hints = self.step(Move { from: state, symbol, to })?;
                    let Context { terms, proof, .. } = self.prover.context;
                    no_successor(terms, proof, leaving, outside, &hints)
                }
                _ => self.prover.prove(&[!leaving, outside])?,
            });
        }
        Ok(Case { state, invariant: outside, premises })
    }

    /// Hints that lead from the invariant and the edge of a move to the invariant in the next world.
    fn step(&mut self, step: Move) -> Result<Vec<StepId>, Reason> {
        let (invariant, here) = (self.invariant, self.invariant.within[&step.from]);
        let mut hints = vec![self.prover.prove(&[!here, invariant.common])?];
        let (edge, mut kept) = (self.prover.context.terms.edge(step.symbol), FxHashMap::default());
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
            let entering = invariant.entering(self.prover.context, step.to);
            let Context { terms, proof, .. } = self.prover.context;
            proof.swapped(terms, &entering).step
        }));
        Ok(hints)
    }

    /// If a frame axiom keeps the literal from being gained: the literal that says so, whose proof
    /// joins the hints.
    fn keep(&mut self, symbol: Sym, literal: Lit, hints: &mut Vec<StepId>) -> Option<Lit> {
        hints.push(self.frames.prove(self.prover.context, symbol, literal)?);
        Some(!gained(&mut self.prover.context.terms, literal))
    }

    /// Proves that the next world lacks the cube, given these literals.
    fn avoid(&mut self, cube: &'a Cube, given: &[Lit], kept: &[Lit]) -> Result<StepId, Reason> {
        let Context { terms, proof, .. } = self.prover.context;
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
        self.prover.prove_from(&clause, before, &assumptions)
    }
}
