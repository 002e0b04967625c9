//! The way back from a pass: proves that each signal equals its image.

use rustc_hash::FxHashMap;

use super::Proved;
use super::ground::Ground;
use super::ledger::Rewritten;
use super::literals::{Equivalence, derive};
use super::view::Gates;
use crate::Reason;
use crate::context::Context;
use crate::proof::Fact;
use crate::symbolic::circuit::Signal;
use crate::symbolic::passes::Rewrite;

impl Ground<'_> {
    /// Takes the equalities of latches into `W`, for each rewrite that is new.
    pub(super) fn establish_rewrites(&mut self, context: &mut Context) -> Result<(), Reason> {
        while let Some(rewrite) = self.rewrites.get(self.ledger.rewritten.len()) {
            let (position, cubes) = (self.ledger.rewritten.len(), rewrite.differences());
            let signal = self.circuit.none_of(cubes.iter().map(|cube| cube.to_vec()));
            let literal = self.literal(context, signal);
            let (images, equalities) = (FxHashMap::default(), (signal, literal));
            self.ledger.rewritten.push(Rewritten { equalities, holds: None, images, prover: None });
            if cubes.is_empty() {
                continue;
            }
            let mut facts = Vec::new();
            for cube in cubes {
                context.budget.tick()?;
                facts.push(self.stay_equal(context, position, cube)?);
            }
            let closed = self.closed_by_conjuncts(context, signal, facts);
            let initially = self.initially(context, signal)?;
            let holds = self.assume(context, literal, &initially, &closed);
            self.ledger.rewritten[position].holds = Some((holds, self.ledger.scope.position()));
        }
        Ok(())
    }

    /// `¬H ∨ ¬equalities ∨ ¬swap cube`, for two literals of latches that the rewrite says exclude each
    /// other. The second may be a constant.
    fn stay_equal(&mut self, context: &mut Context, position: usize, cube: [Signal; 2]) -> Proved {
        let (whole, mut facts, mut images) = (self.circuit.and(cube), Vec::new(), Vec::new());
        for part in self.gate(context, whole).iter().rev().skip(1) {
            facts.push(context.proof.swapped(&mut context.terms, part));
        }
        for latch in cube.into_iter().filter(|&latch| latch != Signal::TRUE) {
            facts.push(self.next_after(context, !latch, position)?);
            let next = self.circuit.as_latch(latch).expect("it is a latch").next;
            let next = Rewrite::image_after(&self.rewrites[..position], next);
            facts.extend(self.equate_once(context, position, next)?.0);
            images.push(!self.rewrites[position].image(next));
        }
        facts.extend(self.prove_of_gates(context, position, &images)?);
        let (whole, equalities) =
            (self.literal(context, whole), self.ledger.rewritten[position].equalities.1);
        let clause = [!self.hypothesis(), !equalities, !context.terms.swap(whole)];
        Ok(derive(context, clause, &facts))
    }

    /// A clause that follows from the gates alone. One that is plainly true needs no fact.
    fn prove_of_gates(
        &mut self,
        context: &mut Context,
        position: usize,
        clause: &[Signal],
    ) -> Result<Option<Fact>, Reason> {
        if clause.iter().any(|&signal| signal == Signal::TRUE || clause.contains(&!signal)) {
            return Ok(None);
        }
        let mut prover = self.ledger.rewritten[position].prover.take().unwrap_or_default();
        let clause: Vec<_> = clause.iter().map(|signal| signal.at(0)).collect();
        let fact = prover.prove_nearby(&mut Gates(self), context, &clause)?;
        self.ledger.rewritten[position].prover = Some(prover);
        Ok(Some(fact))
    }

    /// Facts by which `W` makes a signal equal to its image after the first so many rewrites.
    pub fn equate(
        &mut self,
        context: &mut Context,
        mut signal: Signal,
        rewrites: usize,
    ) -> Result<Vec<Fact>, Reason> {
        let mut facts = Vec::new();
        for position in 0..rewrites {
            let image = self.rewrites[position].image(signal);
            if image != signal {
                let holds = self.ledger.rewritten[position].holds.as_ref();
                facts.extend(
                    holds.map(|(fact, level)| self.ledger.scope.restate(context, fact, *level)),
                );
                facts.extend(self.equate_once(context, position, signal)?.0);
                signal = image;
            }
        }
        Ok(facts)
    }

    /// The same after all rewrites.
    pub fn equate_with_image(
        &mut self,
        context: &mut Context,
        signal: Signal,
    ) -> Result<Vec<Fact>, Reason> {
        self.equate(context, signal, self.rewrites.len())
    }

    fn equate_once(
        &mut self,
        context: &mut Context,
        position: usize,
        signal: Signal,
    ) -> Result<Equivalence, Reason> {
        let rewrite = &self.rewrites[position];
        let is_open = |own: &Ground, signal: Signal| {
            let images = &own.ledger.rewritten[position].images;
            rewrite.image(signal) != signal && !images.contains_key(&signal.positive())
        };
        let mut pending = vec![signal.positive()];
        while let Some(&node) = pending.last() {
            if !is_open(self, node) {
                pending.pop();
                continue;
            }
            let (parts, waiting) = (self.circuit.parts(node).iter(), pending.len());
            pending.extend(parts.filter(|&&part| is_open(self, part)).map(|part| part.positive()));
            if pending.len() == waiting {
                context.budget.tick()?;
                let equivalence = self.equate_node(context, position, node)?;
                self.ledger.rewritten[position].images.insert(node, equivalence);
            }
        }
        Ok(self.ledger.rewritten[position]
            .images
            .get(&signal.positive())
            .cloned()
            .unwrap_or_default())
    }

    /// For a node whose operands are done.
    fn equate_node(
        &mut self,
        context: &mut Context,
        position: usize,
        node: Signal,
    ) -> Result<Equivalence, Reason> {
        let (rewrite, (equalities, guard)) =
            (&self.rewrites[position], self.ledger.rewritten[position].equalities);
        let (image, parts) = (rewrite.image(node), self.circuit.parts(node).to_vec());
        let mut facts = Vec::new();
        if parts.is_empty() {
            for cube in [[node, !image], [!node, image]].map(|cube| self.circuit.and(cube)) {
                let (lacking, is_all) = (self.literal(context, !cube), !cube == equalities);
                let is_part = cube != Signal::FALSE && !is_all;
                facts.extend(
                    is_part
                        .then(|| Fact::new(context.proof.part(guard, lacking), [!guard, lacking])),
                );
                facts.extend(self.gate(context, cube).pop());
            }
        } else {
            let rebuilt = self.circuit.and(parts.iter().map(|&part| rewrite.image(part)));
            facts.extend(self.gate(context, node));
            let images = &self.ledger.rewritten[position].images;
            facts.extend(
                parts
                    .iter()
                    .filter_map(|part| images.get(&part.positive()))
                    .flat_map(|own| own.0.clone()),
            );
            if rebuilt != node && !parts.iter().any(|&part| rewrite.image(part) == rebuilt) {
                facts.extend(self.gate(context, rebuilt));
            }
            for clause in [[!rebuilt, image], [rebuilt, !image]] {
                facts.extend(self.prove_of_gates(context, position, &clause)?);
            }
        }
        let both = [node, image].map(|signal| self.literal(context, signal));
        let guard = Vec::from_iter((equalities != Signal::TRUE).then_some(!guard));
        Ok(Equivalence::derive(context, both, &guard, &facts))
    }
}
