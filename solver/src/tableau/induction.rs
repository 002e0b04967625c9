//! A round of Algorithm 1 as an induction, one for each eventuality `⟨A,·⟩φ` that it refutes.
//!
//! The invariant J(q) says that `⟨A,q⟩φ` holds, but not the full label of any unproductive node
//! that has `⟨A,q⟩φ` as its principal formula. Every cycle of a trace passes such a node, so the
//! other nodes get lemmas as Unsat nodes do, with J(q) in the place of the traced `⟨A,q⟩φ`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Tableau;
use super::formulas::{Fml, Shape};
use super::graph::{Expansion, NodeId, Stamp};
use super::refutation::{Derivation, Refutation, Round};
use super::traces::{Move, Pair};
use crate::Reason;
use crate::normal::{AutomatonId, Branch, Lit, Sym};
use crate::proof::{Case, Fact, StepId};

struct Induction<'r, 't, 'a> {
    refutation: &'r mut Refutation<'t, 'a>,
    round: Stamp,
    automaton: AutomatonId,
    target: Lit,
    /// By state of the automaton: J(q).
    invariants: Vec<Lit>,
    /// By state of the automaton: the pairs that J(q) excludes, with their full labels as terms.
    excluded: Vec<Vec<(Pair, Lit)>>,
    lemmas: FxHashMap<Pair, Fact>,
}

impl Refutation<'_, '_> {
    /// How each state that this round removed is refuted.
    pub fn round(
        &mut self,
        round: Stamp,
        needed: &Round,
    ) -> Result<FxHashMap<Pair, Derivation>, Reason> {
        let mut by_eventuality: BTreeMap<(AutomatonId, Lit), Round> = BTreeMap::new();
        let eventuality = |pair: Pair| {
            let (automaton, _, target) = self.tableau.reach_term(pair.1);
            (automaton, target)
        };
        for &pair in &needed.removed {
            by_eventuality.entry(eventuality(pair)).or_default().removed.push(pair);
        }
        for &pair in &needed.pairs {
            by_eventuality.entry(eventuality(pair)).or_default().pairs.push(pair);
        }
        let mut refuted = FxHashMap::default();
        for ((automaton, target), Round { removed, pairs }) in by_eventuality {
            let (invariants, excluded, lemmas) = Default::default();
            let mut induction = Induction {
                refutation: self,
                round,
                automaton,
                target,
                invariants,
                excluded,
                lemmas,
            };
            induction.define_invariants(&pairs)?;
            induction.prove_traces(&pairs)?;
            let cases = induction.cases()?;
            refuted.extend(induction.conclude(&removed, &cases)?);
        }
        Ok(refuted)
    }
}

impl Tableau<'_> {
    /// The A, q and φ of the `⟨A,q⟩φ` in a traced formula.
    fn reach_term(&self, traced: Fml) -> (AutomatonId, u32, Lit) {
        let literal = self.formulas.eventuality(traced).map(|inner| self.formulas[inner].literal);
        literal
            .and_then(|l| self.formulas.context.terms.as_reach(l))
            .expect("only loops are traced")
    }

    /// FullLabel of a non-state, with `¬[σ⁻]φ` for each φ that its state disallows.
    fn full_label(&mut self, v: NodeId) -> Vec<Lit> {
        let (sets, formulas, contents) = (&self.sets, &mut self.formulas, self.graph[v].contents);
        let available = sets.members(contents.label).chain(sets.members(contents.rfmls));
        let mut literals: Vec<Lit> = available.map(|f| formulas[f].literal).collect();
        literals.extend(sets.members(contents.dfmls).map(|f| !formulas[f].literal));
        if let Some((state, diamond)) = self.graph.coming_edge(v) {
            let back = formulas.as_step(diamond).0.converse();
            for disallowed in sets.members(self.graph[state].contents.dfmls) {
                let literal = formulas[disallowed].literal;
                literals.push(formulas.terms().step(back, !literal));
            }
        }
        literals.retain(|&literal| literal != Lit::TRUE);
        literals.sort_unstable();
        literals.dedup();
        literals
    }
}

impl Induction<'_, '_, '_> {
    fn reach(&mut self, q: u32) -> Lit {
        self.refutation.context().terms.reach(self.automaton, q, self.target)
    }

    /// `¬J(q) ∨ ⟨A,q⟩φ`
    fn weakening(&mut self, q: u32) -> StepId {
        let reach = self.reach(q);
        self.refutation.implication(self.invariants[q as usize], reach).expect("J(q) is a new term")
    }

    /// Names each J(q), which gives the lemmas of the pairs that it excludes.
    fn define_invariants(&mut self, pairs: &[Pair]) -> Result<(), Reason> {
        for q in 0..self.refutation.context().terms.automaton(self.automaton).len() {
            let reach = self.reach(q as u32);
            self.invariants.push(self.refutation.context().terms.name(vec![reach]));
            self.excluded.push(Vec::new());
        }
        for &(v, formula) in pairs {
            let tableau = &mut *self.refutation.tableau;
            if tableau.graph[v].expansion != Some(Expansion::Static(formula))
                || tableau.formulas.eventuality(formula) != Some(formula)
            {
                continue;
            }
            let (q, parts) = (tableau.reach_term(formula).1 as usize, tableau.full_label(v));
            let (context, invariant) = (self.refutation.context(), self.invariants[q]);
            context.budget.tick()?;
            let cube = context.terms.name(parts.clone());
            context.terms.extend(invariant, !cube);
            let hints =
                vec![context.proof.whole(cube, &parts).step, context.proof.part(invariant, !cube)];
            let clause = parts.iter().map(|&part| !part).chain([!invariant]).collect();
            self.lemmas.insert((v, formula), self.refutation.prove(Derivation { clause, hints }));
            self.excluded[q].push(((v, formula), cube));
        }
        Ok(())
    }

    /// The pair that a move leads to, unless its node was Unsat before this round.
    fn onward(&self, (w, obtained): Move) -> Option<Pair> {
        obtained
            .filter(|_| !self.refutation.tableau.was_unsat_before(w, self.round))
            .map(|f| (w, f))
    }

    fn lemma_after(&self, step: Move) -> Fact {
        self.onward(step)
            .map_or_else(|| &self.refutation.lemmas[&step.0], |pair| &self.lemmas[&pair])
            .clone()
    }

    /// Proves a lemma for every other pair, after those of the pairs that it leads to.
    fn prove_traces(&mut self, pairs: &[Pair]) -> Result<(), Reason> {
        let mut pending = pairs.to_vec();
        while let Some(&pair) = pending.last() {
            self.refutation.context().budget.tick()?;
            if self.lemmas.contains_key(&pair) {
                pending.pop();
                continue;
            }
            let (moves, waiting) = (self.refutation.tableau.moves(pair), pending.len());
            let onward = moves.iter().filter_map(|&step| self.onward(step));
            pending.extend(onward.filter(|next| !self.lemmas.contains_key(next)));
            if pending.len() == waiting {
                let premises: Vec<Fact> =
                    moves.iter().map(|&step| self.lemma_after(step)).collect();
                let lemma = self.prove_pair(pair, &premises);
                self.lemmas.insert(pair, lemma);
            }
        }
        Ok(())
    }

    fn prove_pair(&mut self, (v, formula): Pair, premises: &[Fact]) -> Fact {
        let tableau = &*self.refutation.tableau;
        let q = tableau.reach_term(formula).1;
        let invariant = self.invariants[q as usize];
        match (tableau.graph[v].expansion, tableau.formulas[formula].shape.clone()) {
            (Some(Expansion::Trans), Shape::Step(_, symbol, _)) => {
                let reach = self.reach(q);
                let others =
                    premises[0].clause.iter().copied().filter(|&literal| literal != !reach);
                let (clause, hints) = (
                    others.chain([!invariant]).collect(),
                    vec![self.weakening(q), premises[0].step],
                );
                let premise = self.refutation.prove(Derivation { clause, hints });
                self.refutation.transition(v, (symbol, invariant), &premise, None)
            }
            (Some(Expansion::Static(principal)), Shape::Test(_, test, _))
                if principal == formula =>
            {
                let parts = vec![tableau.formulas[test].literal, invariant];
                let tested = self.refutation.context().terms.and(parts);
                let mut derivation = self.refutation.or_node(v, premises);
                derivation.clause.retain(|&literal| literal != !invariant);
                derivation.clause.push(!tested);
                derivation.hints.splice(..0, self.refutation.implication(tested, invariant));
                self.refutation.prove(derivation)
            }
            _ => {
                let derivation = self.refutation.or_node(v, premises);
                self.refutation.prove(derivation)
            }
        }
    }

    /// The premises of the induction: each branch of each state q, with J after it, implies J(q).
    fn cases(&mut self) -> Result<Vec<Case>, Reason> {
        let mut cases = Vec::new();
        for (state, invariant) in (0..).zip(self.invariants.clone()) {
            let excluded = std::mem::take(&mut self.excluded[state as usize]);
            let moves: Vec<Vec<Move>> =
                excluded.iter().map(|e| self.refutation.tableau.moves(e.0)).collect();
            let (reach, context) = (self.reach(state), self.refutation.context());
            let branches = context.terms.automaton(self.automaton)[state as usize].branches();
            let whole = context.proof.whole(invariant, context.terms.parts(invariant)).step;
            let mut premises = Vec::new();
            for (position, branch) in branches.into_iter().enumerate() {
                let (strong, plain, weakening) = self.weaken_branch(branch);
                let mut hints = weakening.clone();
                hints.push(self.refutation.context().proof.fold(reach, position, plain));
                for (&(_, cube), moves) in excluded.iter().zip(&moves) {
                    self.refutation.context().budget.tick()?;
                    let (after, mut steps) = (self.lemma_after(moves[position]), weakening.clone());
                    let inherited = after.clause.iter().filter(|&&l| l != !strong && l != !plain);
                    steps.extend(inherited.filter_map(|&l| self.refutation.implication(cube, !l)));
                    steps.push(after.step);
                    hints.push(self.refutation.context().proof.chain(&[!strong, !cube], &steps));
                }
                hints.push(whole);
                premises.push(self.refutation.context().proof.chain(&[!strong, invariant], &hints));
            }
            cases.push(Case { state, invariant, premises });
        }
        Ok(cases)
    }

    /// A branch with J after it, the branch itself, and the hints that lead from one to the other.
    fn weaken_branch(&mut self, branch: Branch) -> (Lit, Lit, Vec<StepId>) {
        let (automaton, target, terms) =
            (self.automaton, self.target, &mut self.refutation.context().terms);
        let strong = terms.branch(branch, target, |_, q| self.invariants[q as usize]);
        let plain = terms.branch(branch, target, |terms, q| terms.reach(automaton, q, target));
        let hints = match branch {
            Branch::Accept => Vec::new(),
            Branch::Test(Lit::TRUE, q) => vec![self.weakening(q)],
            Branch::Test(test, q) => {
                let (weakening, context) = (self.weakening(q), self.refutation.context());
                let parts = [test, self.invariants[q as usize]]
                    .map(|part| context.proof.part(strong, part));
                vec![
                    parts[0],
                    parts[1],
                    weakening,
                    context.proof.whole(plain, context.terms.parts(plain)).step,
                ]
            }
            Branch::Step(_, q) => {
                let weakening = self.weakening(q);
                vec![self.refutation.context().proof.modal(&[!strong, plain], weakening, strong)]
            }
        };
        (strong, plain, hints)
    }

    /// By induction `⟨σ⟩⟨A,q⟩φ` implies `⟨σ⟩J(q)`, which each state's lemma denies.
    fn conclude(
        &mut self,
        removed: &[Pair],
        cases: &[Case],
    ) -> Result<Vec<(Pair, Derivation)>, Reason> {
        let mut strengthenings: FxHashMap<(Sym, u32), (Lit, StepId)> = FxHashMap::default();
        let mut refuted = Vec::new();
        for &(v, diamond) in removed {
            self.refutation.context().budget.tick()?;
            let tableau = &*self.refutation.tableau;
            let (symbol, q) = (tableau.formulas.as_step(diamond).0, tableau.reach_term(diamond).1);
            let (plain, invariant) =
                (tableau.formulas[diamond].literal, self.invariants[q as usize]);
            let (reach, context) = (self.reach(q), self.refutation.context());
            let (strong, step) = *strengthenings.entry((symbol, q)).or_insert_with(|| {
                let induction = context.proof.induction(reach, invariant, cases);
                let strong = context.terms.step(symbol, invariant);
                (strong, context.proof.modal(&[!plain, strong], induction, plain))
            });
            let lemma = &self.lemmas[&(v, diamond)];
            let clause =
                lemma.clause.iter().map(|&l| if l == !strong { !plain } else { l }).collect();
            refuted.push(((v, diamond), Derivation { clause, hints: vec![step, lemma.step] }));
        }
        Ok(refuted)
    }
}
