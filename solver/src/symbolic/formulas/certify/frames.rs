//! Frame axioms: `p -> [a]p` and `~p -> [a]~p`, where nothing else says what `a` does to `p`.
//!
//! A protocol has one pair for nearly every action and atom, so they are kept from the SAT solver.
//! A query assumes instead that the literals of its cube are not *gained* along the edge. The box may
//! be reached through a chain of rules, as in `p -> [a + b]p`, or under `[a*]`, or by an inclusion.

use rustc_hash::FxHashMap;

use super::crossing::{carried, implied};
use crate::context::Context;
use crate::effects::Carry;
use crate::normal::{Lit, Sym, Terms};
use crate::proof::StepId;
use crate::symbolic::circuit::Signal;
use crate::symbolic::formulas::recover::Recovered;

pub struct Frames<'a> {
    recovered: &'a Recovered,
    /// The part of the invariant that has the system's constants.
    common: Lit,
    /// By literal: the carries that keep it, in the order of their symbols.
    keeping: FxHashMap<Lit, Vec<Carry>>,
    /// By literal: that to gain it is to lack it here and to have it there.
    meanings: FxHashMap<Lit, [StepId; 2]>,
    /// By needed literal within a chain: that it follows from the literal that the chain keeps.
    links: FxHashMap<u32, StepId>,
    /// The carries that belong to no frame axiom.
    pub others: Vec<Carry>,
}

/// The literal is false in this world, and true in the next.
pub fn gained(terms: &mut Terms, literal: Lit) -> Lit {
    let parts = vec![!literal, terms.swap(literal)];
    terms.and(parts)
}

impl<'a> Frames<'a> {
    pub fn new(recovered: &'a Recovered, common: Lit) -> Self {
        let (mut keeping, mut others) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        let encoding = &recovered.encoding;
        for group in recovered.rules.effects() {
            let term = group[0].literal.positive();
            let latch =
                encoding.values.get(term).filter(|l| encoding.latches.get(&term) == Some(l));
            let keeps = |carry: &Carry| {
                let own = latch.map(|latch| latch.negated_if(!carry.literal.is_positive()));
                own == Some(encoding.needs[carry.owner as usize])
                    && encoding.copies[carry.owner as usize].is_some()
            };
            match [term, !term].map(|literal| group.iter().find(|carry| carry.literal == literal)) {
                [Some(&x), Some(&y)] if group.iter().all(keeps) => {
                    [x, y].into_iter().for_each(|c| keeping.entry(c.literal).or_default().push(c))
                }
                _ => others.extend(group),
            }
        }
        let (meanings, links) = Default::default();
        Frames { recovered, common, keeping, meanings, links, others }
    }

    /// Proves `¬common ∨ ¬edge σ ∨ ¬gained(literal)`, if a frame axiom says so.
    pub fn prove(&mut self, context: &mut Context, symbol: Sym, literal: Lit) -> Option<StepId> {
        let carries = self.keeping.get(&!literal)?;
        let carry = carries[carries.binary_search_by_key(&symbol, |carry| carry.symbol).ok()?];
        let (gain, there) = (gained(&mut context.terms, literal), context.terms.swap(literal));
        let parts = || [!literal, there].map(|part| context.proof.part(gain, part));
        let mut hints = self.meanings.entry(literal).or_insert_with(parts).to_vec();
        hints.extend(self.follow(context, carry));
        let Context { terms, proof, .. } = context;
        hints.extend(carried(
            terms,
            proof,
            self.recovered.rules.literal(carry.owner),
            carry.literal,
        ));
        Some(proof.chain(&[!self.common, !terms.edge(symbol), !gain], &hints))
    }

    /// Hints that lead from the carry's literal to its box.
    fn follow(&mut self, context: &mut Context, carry: Carry) -> Vec<StepId> {
        let (Recovered { rules, encoding, .. }, Context { terms, proof, .. }) =
            (self.recovered, context);
        let rule_of =
            |need: u32| encoding.copies[need as usize].map(|at| &rules.rules[at as usize]);
        let unproved = |&need: &u32| rule_of(need)?.guard.filter(|g| !self.links.contains_key(g));
        let chain: Vec<u32> = std::iter::successors(Some(carry.owner), unproved).collect();
        let mut hints = Vec::new();
        for &need in chain.iter().rev() {
            hints.clear();
            match rule_of(need) {
                Some(rule) => {
                    hints.extend(rule.guard.map(|guard| self.links[&guard]));
                    hints.extend(rules.hints(terms, proof, rule));
                }
                None => hints.extend(implied(proof, self.common, rules.literal(need))),
            }
            if need != carry.owner {
                let is_conditional = encoding.needs[need as usize] != Signal::TRUE;
                let mut clause = vec![!self.common, rules.literal(need)];
                clause.extend(is_conditional.then_some(!carry.literal));
                self.links.insert(need, proof.chain(&clause, &hints));
            }
        }
        hints
    }
}
