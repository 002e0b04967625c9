//! The facts about `step` and `step*` that lead from boxes to clauses about an edge, and back.

use crate::context::Context;
use crate::normal::{AutomatonId, Lit, State, Sym, Term};
use crate::proof::{Case, Fact};
use crate::symbolic::certify::{definition, derive};

#[derive(Clone, Copy)]
pub struct Paths {
    symbol: Sym,
    pub edge: Lit,
    /// That of `step*`.
    automaton: AutomatonId,
}

impl Paths {
    pub fn new(symbol: Sym, context: &mut Context) -> Paths {
        let state = State { accepting: true, tests: Vec::new(), steps: vec![(symbol, 0)] };
        Paths {
            symbol,
            edge: context.terms.edge(symbol),
            automaton: context.terms.add_automaton(vec![state]),
        }
    }

    /// `[step]literal`
    pub fn every_step(&self, context: &mut Context, literal: Lit) -> Lit {
        context.terms.every_step(self.symbol, literal)
    }

    /// `<step*>target`
    pub fn reach(&self, context: &mut Context, target: Lit) -> Lit {
        context.terms.reach(self.automaton, 0, target)
    }

    /// `edge ∧ swap l`, for the diamond `<step>l`.
    pub fn successor(&self, context: &mut Context, diamond: Lit) -> Lit {
        let Term::Step(symbol, then) = *context.terms.get(diamond) else {
            unreachable!("it is a diamond")
        };
        context.terms.successor(symbol, then)
    }

    /// Facts that give `¬edge ∨ ¬swap l ∨ <step>l`.
    pub fn crossing(&self, context: &mut Context, diamond: Lit) -> Vec<Fact> {
        let body = self.successor(context, diamond);
        let Context { terms, proof, .. } = context;
        let mut facts = vec![proof.step_as_count(terms, !diamond), proof.witness(terms, body)];
        facts.extend((body != self.edge).then(|| proof.whole(body, terms.parts(body))));
        facts
    }

    /// The clause of `[step]literal` and these world literals. Where those are false, the facts must
    /// lead from the edge to the literal at `y`.
    pub fn boxed<'a>(
        &self,
        context: &mut Context,
        literal: Lit,
        others: &[Lit],
        facts: impl IntoIterator<Item = &'a Fact>,
    ) -> Fact {
        let diamond = !self.every_step(context, literal);
        let body = self.successor(context, diamond);
        let mut all = definition(context, body);
        all.extend(facts.into_iter().cloned());
        let premise = derive(context, [&[!body], others].concat(), &all);
        let Context { terms, proof, .. } = context;
        let count = terms.count(1, body);
        let facts = [proof.step_as_count(terms, diamond), proof.cover(terms, &premise, count, &[])];
        derive(context, [&[!diamond], others].concat(), &facts)
    }

    /// `¬target ∨ reach`
    pub fn here(&self, context: &mut Context, target: Lit) -> Fact {
        let reach = self.reach(context, target);
        Fact::new(context.proof.fold(reach, 0, target), [!target, reach])
    }

    /// `¬<step>reach ∨ reach`
    pub fn later(&self, context: &mut Context, target: Lit) -> Fact {
        let reach = self.reach(context, target);
        let diamond = context.terms.step(self.symbol, reach);
        Fact::new(context.proof.fold(reach, 1, diamond), [!diamond, reach])
    }

    /// `¬edge ∨ ¬swap reach ∨ reach`
    pub fn onward(&self, context: &mut Context, target: Lit) -> Fact {
        let (reach, later) = (self.reach(context, target), self.later(context, target));
        let (facts, there) = (self.crossing(context, !later.clause[0]), context.terms.swap(reach));
        derive(context, [!self.edge, !there, reach], [&later].into_iter().chain(&facts))
    }

    /// See [`FrontEnd::induction`](crate::symbolic::certify::FrontEnd::induction).
    pub fn induction(
        &self,
        context: &mut Context,
        target: Lit,
        invariant: Lit,
        [safe, closed]: [&Fact; 2],
    ) -> Fact {
        let (reach, stays) =
            (self.reach(context, target), self.boxed(context, invariant, &[!invariant], [closed]));
        let cases =
            [Case { state: 0, invariant: !invariant, premises: vec![safe.step, stays.step] }];
        Fact::new(context.proof.induction(reach, !invariant, &cases), [!reach, !invariant])
    }
}
