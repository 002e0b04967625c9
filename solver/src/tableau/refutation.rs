//! The soundness proof as a certificate: a lemma for each Unsat node that the root needs.
//!
//! A node's lemma says that the part of its full label which the proof uses cannot hold. Under a
//! σ-edge it may add `[σ⁻]φ` as a way out, for a φ that the state before the edge disallows.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tableau;
use super::formulas::Piece;
use super::formulas::{Fml, Shape};
use super::graph::{Expansion, NodeId, ROOT, Stamp, Status, Type, Why};
use super::kinds::{Class, TableauRule};
use super::traces::Pair;
use crate::Reason;
use crate::context::Context;
use crate::normal::{Lit, Sym};
use crate::proof::{Fact, StepId};
use crate::run::limits::Phase;

/// What a refutation needs of a round.
#[derive(Default)]
pub struct Round {
    /// States that it removed, each with its unfulfilled eventuality.
    pub removed: Vec<Pair>,
    /// These, and all the pairs on their traces.
    pub pairs: Vec<Pair>,
}

/// A clause with the hints from which it follows by unit propagation.
pub struct Derivation {
    pub clause: Vec<Lit>,
    pub hints: Vec<StepId>,
}

impl Derivation {
    fn of(fact: &Fact) -> Derivation {
        Derivation { clause: fact.clause.clone(), hints: vec![fact.step] }
    }
}

/// What the root's lemma rests on.
#[derive(Default)]
struct Needed {
    nodes: BTreeMap<Stamp, NodeId>,
    rounds: FxHashMap<Stamp, Round>,
}

pub struct Refutation<'t, 'a> {
    pub tableau: &'t mut Tableau<'a>,
    pub lemmas: FxHashMap<NodeId, Fact>,
    /// Steps `¬premise ∨ conclusion` that come from definitions and inclusions.
    implications: FxHashMap<(Lit, Lit), StepId>,
    /// For a principal formula whose rule branches, the step that one of the branches holds.
    disjunctions: FxHashMap<Lit, StepId>,
    assumptions: FxHashMap<Lit, StepId>,
}

impl Tableau<'_> {
    /// Proves the lemmas in the order of their DSTimeStamp, and returns the root's.
    pub(super) fn refutation(&mut self) -> Result<StepId, Reason> {
        self.formulas.context.budget.enter(Phase::Certifying)?;
        let Needed { nodes, mut rounds } = self.needed()?;
        let Context { proof, globals, .. } = &mut *self.formulas.context;
        let assumptions =
            globals.iter().map(|&global| (global, proof.assumption(global))).collect();
        let (lemmas, implications, disjunctions) = Default::default();
        let mut own = Refutation { tableau: self, lemmas, implications, disjunctions, assumptions };
        let mut by_induction = FxHashMap::default();
        for (stamp, v) in nodes {
            own.context().budget.tick()?;
            let lemma = match own.tableau.graph[v].status {
                Status::Unsat(Why::Clash(literal)) => own.clash(v, literal),
                Status::Unsat(Why::Unfulfilled { diamond, round }) => {
                    if let Some(needed) = rounds.remove(&round) {
                        by_induction = own.round(round, &needed)?;
                    }
                    let derivation =
                        by_induction.remove(&(v, diamond)).expect("its round proves it");
                    own.conclude(v, derivation)
                }
                _ if own.tableau.graph[v].kind == Type::State => own.and_node(v, stamp),
                _ => {
                    let successors = own.tableau.graph.successors(v);
                    let premises: Vec<Fact> =
                        successors.iter().map(|w| own.lemmas[w].clone()).collect();
                    let derivation = own.or_node(v, &premises);
                    own.conclude(v, derivation)
                }
            };
            own.lemmas.insert(v, lemma);
        }
        Ok(own.lemmas[&ROOT].step)
    }

    fn needed(&mut self) -> Result<Needed, Reason> {
        let (mut needed, mut traced) = (Needed::default(), FxHashSet::default());
        let mut pending = vec![ROOT];
        while let Some(v) = pending.pop() {
            self.formulas.context.budget.tick()?;
            let node = &self.graph[v];
            if needed.nodes.insert(node.ds_time_stamp.expect("it is Unsat"), v).is_some() {
                continue;
            }
            match node.status {
                Status::Unsat(Why::Unfulfilled { diamond, round }) => {
                    let Round { removed, pairs } = needed.rounds.entry(round).or_default();
                    removed.push((v, diamond));
                    let mut open = vec![(v, diamond)];
                    while let Some(pair) = open.pop() {
                        self.formulas.context.budget.tick()?;
                        if traced.insert(pair) {
                            pairs.push(pair);
                            for (w, obtained) in self.moves(pair) {
                                match obtained.filter(|_| !self.was_unsat_before(w, round)) {
                                    Some(formula) => open.push((w, formula)),
                                    None => pending.push(w),
                                }
                            }
                        }
                    }
                }
                _ if node.kind == Type::State => pending.push(self.first_unsat_successor(v)),
                _ => pending.extend(self.graph.successors(v)),
            }
        }
        Ok(needed)
    }

    pub(super) fn was_unsat_before(&self, v: NodeId, stamp: Stamp) -> bool {
        self.graph[v].is_unsat() && self.graph[v].ds_time_stamp < Some(stamp)
    }

    fn first_unsat_successor(&self, state: NodeId) -> NodeId {
        let unsat =
            self.graph.successors(state).iter().copied().filter(|&w| self.graph[w].is_unsat());
        unsat
            .min_by_key(|&w| self.graph[w].ds_time_stamp)
            .expect("a successor made the state Unsat")
    }
}

impl Refutation<'_, '_> {
    pub fn context(&mut self) -> &mut Context {
        self.tableau.formulas.context
    }

    pub fn prove(&mut self, Derivation { mut clause, hints }: Derivation) -> Fact {
        clause.sort_unstable();
        clause.dedup();
        Fact::new(self.context().proof.chain(&clause, &hints), clause)
    }

    /// Proves the lemma of `v`, with its stamp. The root's may speak only of the goals.
    fn conclude(&mut self, v: NodeId, mut derivation: Derivation) -> Fact {
        if v == ROOT {
            self.discharge_globals(&mut derivation);
        }
        let stamp = self.tableau.graph[v].ds_time_stamp.expect("it is Unsat");
        self.context().proof.stamp_next(stamp.0);
        self.prove(derivation)
    }

    fn discharge_globals(&self, derivation: &mut Derivation) {
        let mut assumed = Vec::new();
        derivation.clause.retain(|&literal| {
            let step = self.assumptions.get(&!literal);
            assumed.extend(step.copied());
            step.is_none()
        });
        derivation.hints.splice(..0, assumed);
    }

    fn clash(&mut self, v: NodeId, literal: Lit) -> Fact {
        let derivation = if literal.positive() == Lit::TRUE {
            let hints = self.implication(Lit::FALSE, Lit::TRUE).into_iter().collect();
            Derivation { clause: vec![Lit::TRUE], hints }
        } else {
            // The hint is for the root, whose clause loses its global formulas.
            let clause = vec![literal, !literal];
            let hints =
                Vec::from_iter((v == ROOT).then(|| self.context().proof.chain(&clause, &[])));
            Derivation { clause, hints }
        };
        self.conclude(v, derivation)
    }

    fn and_node(&mut self, state: NodeId, stamp: Stamp) -> Fact {
        let w = self.tableau.first_unsat_successor(state);
        let diamond = self.tableau.graph[w].ce_label.expect("it follows a state");
        let (symbol, body) = self.tableau.formulas.as_step(diamond);
        let (body, premise) = (self.tableau.formulas[body].literal, self.lemmas[&w].clone());
        self.transition(state, (symbol, body), &premise, Some(stamp))
    }

    /// (trans) and (conv) in one modal step: from a clause about the successor for `⟨symbol⟩body`,
    /// a clause about the state.
    pub fn transition(
        &mut self,
        state: NodeId,
        (symbol, body): (Sym, Lit),
        premise: &Fact,
        stamp: Option<Stamp>,
    ) -> Fact {
        let mut local = Derivation::of(premise);
        self.discharge_globals(&mut local);
        let premise = if local.hints.len() > 1 { &self.prove(local) } else { premise };
        let Tableau { formulas, sets, graph, .. } = &mut *self.tableau;
        let contents = graph[state].contents;
        // For each literal that the premise may have, the literal of the state that excludes it.
        let mut lifted = FxHashMap::default();
        for disallowed in sets.members(contents.dfmls) {
            let literal = formulas[disallowed].literal;
            lifted.insert(formulas.terms().every_step(symbol.converse(), literal), literal);
        }
        for formula in sets.of_class(contents.label, Class::BoxStep) {
            let (along, then) = formulas.as_step(formula);
            if along == symbol {
                lifted.insert(!formulas[then].literal, !formulas[formula].literal);
            }
        }
        let diamond = formulas.terms().step(symbol, body);
        lifted.insert(!body, !diamond);
        let mut clause: Vec<Lit> =
            premise.clause.iter().map(|l| lifted[l]).chain([!diamond]).collect();
        clause.sort_unstable();
        clause.dedup();
        let proof = &mut formulas.context.proof;
        if let Some(stamp) = stamp {
            proof.stamp_next(stamp.0);
        }
        Fact::new(proof.modal(&clause, premise.step, diamond), clause)
    }

    /// A clause about a non-state, from one about each of its successors.
    pub fn or_node(&mut self, v: NodeId, premises: &[Fact]) -> Derivation {
        match self.tableau.graph[v].expansion {
            Some(Expansion::Static(principal)) => {
                if self.tableau.formulas[principal].rule.is_some_and(TableauRule::branches) {
                    self.branching_rule(principal, premises)
                } else {
                    self.unary_rule(principal, &premises[0])
                }
            }
            Some(Expansion::Conv(formula)) => {
                let literal = self.tableau.formulas[formula].literal;
                by_cases(&[literal, !literal], premises).unwrap_or_else(Derivation::of)
            }
            _ => Derivation::of(&premises[0]),
        }
    }

    fn unary_rule(&mut self, principal: Fml, premise: &Fact) -> Derivation {
        let whole = self.tableau.formulas[principal].literal;
        let (mut used, mut hints) = (FxHashSet::default(), Vec::new());
        for (position, &formula) in
            self.tableau.formulas.obtained_from(principal).clone().iter().enumerate()
        {
            let entry = &self.tableau.formulas[formula];
            let (literal, entered_as) = (entry.literal, entry.entered_as);
            if premise.clause.binary_search(&!literal).is_ok() && used.insert(!literal) {
                hints.extend(self.consequence(whole, position, entered_as));
                hints.extend(self.inclusion(formula));
            }
        }
        hints.push(premise.step);
        let kept = premise.clause.iter().copied().filter(|literal| !used.contains(literal));
        Derivation { clause: kept.chain((!used.is_empty()).then_some(!whole)).collect(), hints }
    }

    fn branching_rule(&mut self, principal: Fml, premises: &[Fact]) -> Derivation {
        let formulas = &self.tableau.formulas;
        let (whole, branches) =
            (formulas[principal].literal, formulas.obtained_from(principal).clone());
        let literals: Vec<Lit> = branches.iter().map(|&f| formulas[f].literal).collect();
        let entries: Vec<Lit> = branches.iter().map(|&f| formulas[f].entered_as).collect();
        let mut derivation = match by_cases(&literals, premises) {
            Ok(derivation) => derivation,
            Err(enough) => return Derivation::of(enough),
        };
        derivation.clause.push(!whole);
        derivation.hints.extend(branches.iter().filter_map(|&formula| self.inclusion(formula)));
        if !entries.contains(&whole) {
            let Context { proof, terms, .. } = &mut *self.tableau.formulas.context;
            derivation.hints.push(*self.disjunctions.entry(whole).or_insert_with(|| {
                match terms.as_reach(whole) {
                    Some(_) => proof.unfold(whole, &entries).step,
                    None => proof.whole(!whole, terms.parts(whole)).step,
                }
            }));
        }
        derivation
    }

    /// `¬whole ∨ part`, where `whole` is a conjunction, or a box with `part` at this position of
    /// its unfolding.
    fn consequence(&mut self, whole: Lit, position: usize, part: Lit) -> Option<StepId> {
        let Context { proof, terms, .. } = &mut *self.tableau.formulas.context;
        if terms.as_reach(whole).is_none() || part == whole || part == Lit::TRUE {
            return self.implication(whole, part);
        }
        Some(
            *self
                .implications
                .entry((whole, part))
                .or_insert_with(|| proof.fold(!whole, position, !part)),
        )
    }

    /// `¬conjunction ∨ part`, unless they are the same literal.
    pub fn implication(&mut self, conjunction: Lit, part: Lit) -> Option<StepId> {
        let proof = &mut self.tableau.formulas.context.proof;
        (conjunction != part).then(|| {
            *self.implications.entry((conjunction, part)).or_insert_with(|| match part {
                Lit::TRUE => proof.whole(Lit::TRUE, &[]).step,
                _ => proof.part(conjunction, part),
            })
        })
    }

    /// `¬[σ]φ ∨ [A_σ,0]φ`, if the formula is the latter.
    fn inclusion(&mut self, formula: Fml) -> Option<StepId> {
        let formulas = &mut self.tableau.formulas;
        let Shape::Automaton(_, Piece::Language(_, language), 0, then) = formulas[formula].shape
        else {
            return None;
        };
        let (path, step) = (!formulas[formula].literal, !formulas[formula].entered_as);
        let (then, proof) = (!formulas[then].entered_as, &mut formulas.context.proof);
        Some(
            *self
                .implications
                .entry((path, step))
                .or_insert_with(|| proof.inclusion(language, then, path, step)),
        )
    }
}

/// What the premises say besides their own cases, with the hints that exclude each case. A premise
/// that does not use its case is enough alone, and is the error.
fn by_cases<'p>(cases: &[Lit], premises: &'p [Fact]) -> Result<Derivation, &'p Fact> {
    let mut clause = Vec::new();
    for (&case, premise) in cases.iter().zip(premises) {
        premise.clause.binary_search(&!case).map_err(|_| premise)?;
        clause.extend(premise.clause.iter().filter(|&&literal| literal != !case));
    }
    Ok(Derivation { clause, hints: premises.iter().map(|premise| premise.step).collect() })
}
