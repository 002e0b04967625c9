//! What a world asks of its successors along one symbol, and how their failure is lifted to it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Search;
use super::cdcl::Assumption;
use super::meaning::Rule;
use crate::context::Context;
use crate::normal::{Lit, Sym};
use crate::proof::{Fact, StepId};

/// A box literal, and what it asks of the world at the other end of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Demand {
    pub body: Lit,
    pub owner: Lit,
}

/// The paper's Label and DFmls, less the diamond's own body.
pub struct Request {
    pub symbol: Sym,
    /// The parent's boxes, in order, one for each body that is not in the base.
    pub demands: Vec<Demand>,
    /// The bodies, and then the converse boxes that are forbidden.
    pub assumptions: Vec<Assumption>,
    hash: u64,
}

impl Request {
    pub fn bodies(&self) -> impl Iterator<Item = Lit> + Clone {
        self.demands.iter().map(|demand| demand.body)
    }

    /// What the answer to this request with a diamond's body is remembered by.
    pub fn key(&self, body: Lit) -> u64 {
        FxBuildHasher.hash_one((self.hash, body))
    }

    fn owner_of(&self, body: Lit) -> Option<Lit> {
        self.demands
            .binary_search_by_key(&body, |demand| demand.body)
            .ok()
            .map(|at| self.demands[at].owner)
    }
}

/// The literals of the world whose successors are being sought.
#[derive(Default)]
pub struct Parent {
    literals: Vec<Lit>,
    marks: Vec<bool>,
}

impl Parent {
    /// The literals must be in order.
    pub fn set(&mut self, literals: &[Lit]) {
        self.literals.drain(..).for_each(|literal| self.marks[literal.index()] = false);
        self.literals.extend(literals);
        self.marks.resize(
            self.marks.len().max(literals.last().map_or(0, |last| last.index() + 1)),
            false,
        );
        literals.iter().for_each(|literal| self.marks[literal.index()] = true);
    }
}

/// What is known about boxes, by symbol.
#[derive(Default)]
pub struct BySymbol {
    base_demands: FxHashMap<Sym, Vec<Demand>>,
    /// The converse boxes that a successor has chosen although its parent did not honour them.
    /// Only these are ever forbidden: the paper's rule (conv), applied lazily.
    contested: FxHashMap<Sym, Vec<Demand>>,
}

impl BySymbol {
    pub fn contest(&mut self, symbol: Sym, refused: Vec<Demand>) {
        let contested = self.contested.entry(symbol).or_default();
        contested.extend(refused);
        contested.sort_unstable();
        contested.dedup();
    }
}

impl Search {
    pub(super) fn parent_has(&self, literal: Lit) -> bool {
        self.parent.marks.get(literal.index()) == Some(&true) || self.worlds.is_base(literal)
    }

    fn base_demands(&mut self, context: &mut Context, symbol: Sym) -> &[Demand] {
        self.by_symbol.base_demands.entry(symbol).or_insert_with(|| {
            let demand = |&owner: &Lit| {
                Some(Demand { body: self.meanings.along(context, owner, symbol)?, owner })
            };
            self.worlds
                .base()
                .iter()
                .filter_map(demand)
                .filter(|d| !self.worlds.is_base(d.body))
                .collect()
        })
    }

    /// The parent's request along a symbol.
    pub(super) fn request(&mut self, context: &mut Context, symbol: Sym) -> Request {
        let mut demands = self.base_demands(context, symbol).to_vec();
        for &owner in &self.parent.literals {
            let body = self
                .meanings
                .along(context, owner, symbol)
                .filter(|&body| !self.worlds.is_base(body));
            demands.extend(body.map(|body| Demand { body, owner }));
        }
        // The sort is stable, so a body keeps its owner from the base, which weakens no lemma.
        demands.sort_by_key(|demand| demand.body);
        demands.dedup_by_key(|demand| demand.body);
        let contested = self.by_symbol.contested.get(&symbol).into_iter().flatten();
        let forbidden = contested.filter(|demand| !self.parent_has(demand.body));
        let needed = demands.iter().map(|demand| Assumption::need(demand.body));
        let assumptions: Vec<Assumption> =
            needed.chain(forbidden.map(|d| Assumption::forbid(d.owner))).collect();
        Request { symbol, demands, hash: FxBuildHasher.hash_one(&assumptions), assumptions }
    }

    /// The converse boxes of the base that the parent does not honour for a successor along `symbol`.
    pub(super) fn refused_by_base(&mut self, context: &mut Context, symbol: Sym) -> Vec<Demand> {
        if !self.meanings.has_boxes_along(symbol.converse()) {
            return Vec::new();
        }
        let mut demands = self.base_demands(context, symbol.converse()).to_vec();
        demands.retain(|demand| !self.parent_has(demand.body));
        demands
    }

    /// The demand of a successor's literal, if it is a converse box that the parent does not honour.
    pub(super) fn refusal(
        &mut self,
        context: &mut Context,
        symbol: Sym,
        owner: Lit,
    ) -> Option<Demand> {
        let body = self.meanings.along(context, owner, symbol.converse())?;
        (!self.parent_has(body)).then_some(Demand { body, owner })
    }

    /// Turns a successor's core into a rule for every world that has the diamond. The core has negated
    /// bodies of the request and of the diamond, and converse boxes.
    pub(super) fn lift(
        &mut self,
        context: &mut Context,
        request: &Request,
        diamond: Lit,
        body: Lit,
        core: &Fact,
    ) -> Rule {
        let (symbol, back) = (request.symbol, request.symbol.converse());
        let (mut ifs, mut thens, mut lifted) = (vec![diamond], Vec::new(), vec![!diamond]);
        let mut premise = Vec::new();
        // Boxes at states of inclusion automata give way to plain ones, on both sides of the edge.
        let (mut before, mut after): (Vec<StepId>, Vec<StepId>) = (Vec::new(), Vec::new());
        for &literal in &core.clause {
            if literal == !body {
                premise.push(literal);
            } else if let Some(owner) = request.owner_of(!literal) {
                let unfolded = self.meanings.prove_along(context, owner, symbol, !literal);
                lifted.push(if unfolded.is_some() {
                    context.terms.step(symbol, literal)
                } else {
                    !owner
                });
                after.extend(unfolded);
                premise.push(literal);
                ifs.push(owner);
            } else {
                let wanted = self.meanings.along(context, literal, back).expect("a converse box");
                before.extend(self.meanings.prove_along(context, literal, back, wanted));
                premise.push(context.terms.every_step(back, wanted));
                lifted.push(wanted);
                thens.push(wanted);
            }
        }
        let proof = &mut context.proof;
        let mut step = core.step;
        if !before.is_empty() {
            before.push(step);
            step = proof.chain(&premise, &before);
        }
        step = proof.modal(&lifted, step, diamond);
        for literals in [&mut ifs, &mut thens] {
            literals.sort_unstable();
            literals.dedup();
        }
        if !after.is_empty() {
            after.push(step);
            let clause: Vec<Lit> =
                ifs.iter().map(|&literal| !literal).chain(thens.iter().copied()).collect();
            step = proof.chain(&clause, &after);
        }
        context.budget.progress.lemmas += 1;
        Rule::new(ifs, thens, step)
    }
}
