//! A bundle: the neighbours that are made for one demand, or for several that must share theirs.

use super::argument::{Argument, rule};
use super::cell;
use super::facts::{self, Unique};
use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::learning::meaning::Logic;
use crate::normal::Lit;

/// Where the neighbours of a bundle are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Children,
    Itself,
    /// The individual with this name, the first of those in the cell.
    Individual(Lit),
}

#[derive(Clone, Debug)]
pub struct Bundle {
    /// One of its demands.
    pub lead: Lit,
    /// What ties its demands together, if there are several: each lies in a cap of one.
    pub joints: Vec<(Lit, Unique)>,
    /// The neighbours that are demanded, and those that no more specific bundle gives.
    pub least: u64,
    pub times: u64,
    /// The union of the demands' cells, in order.
    pub written: Vec<Lit>,
    /// Its closure.
    pub cell: Vec<Lit>,
    pub target: Target,
}

impl Bundle {
    pub fn of(logic: &mut Logic, demand: Lit) -> Bundle {
        let (least, written) = cell::demanded(&mut logic.context.terms, demand);
        let (joints, cell, target) = (Vec::new(), Vec::new(), Target::Children);
        let mut bundle =
            Bundle { lead: demand, joints, least, times: least, written, cell, target };
        bundle.complete(logic);
        bundle
    }

    /// Works out the closure and the target, once `written` is whole.
    pub fn complete(&mut self, logic: &mut Logic) {
        self.written.sort_unstable();
        self.written.dedup();
        self.cell = cell::closure(logic.context, &self.written);
        let name = self.written.iter().filter_map(|&literal| cell::name(logic, literal)).min();
        self.target = match name {
            _ if cell::is_loop(&logic.context.terms, &self.written) => Target::Itself,
            Some(name) => Target::Individual(name),
            None => Target::Children,
        };
    }

    /// The argument that a neighbour with the body of one of its demands has all of the cell.
    pub fn argument(&self, logic: &mut Logic) -> Argument {
        let mut argument = Argument::default();
        for (demand, unique) in &self.joints {
            let terms = &mut logic.context.terms;
            let body = cell::body(terms, *demand);
            [body, unique.body].into_iter().for_each(|term| argument.define(terms, term));
            argument.add(&facts::only(logic, *demand, *unique));
            [*demand].into_iter().chain(unique.cap).for_each(|literal| argument.assume(literal));
        }
        let body = cell::body(&mut logic.context.terms, self.lead);
        argument.define(&logic.context.terms, body);
        facts::close(logic, &mut argument, &self.written);
        argument
    }

    /// The count of its neighbours. The argument learns which demands and caps imply it.
    pub fn count(&self, logic: &mut Logic, argument: &mut Argument) -> Lit {
        argument.assume(self.lead);
        let Context { terms, .. } = logic.context;
        let body = terms.and(self.written.clone());
        if body == cell::body(terms, self.lead) {
            return facts::as_count(logic, argument, self.lead);
        }
        let count = terms.count(self.least, body);
        let own = self.argument(logic);
        let fact = facts::conclude(logic, own, self.lead, &[count]);
        fact.clause.iter().filter(|&&l| l != count).for_each(|&l| argument.assume(!l));
        argument.add(&fact);
        count
    }

    /// The demand for `least` neighbours of the lead's cell that have `literal` too.
    pub fn piece(&self, logic: &mut Logic, least: u64, literal: Lit) -> Lit {
        let terms = &mut logic.context.terms;
        let mut cell = cell::demanded(terms, self.lead).1;
        cell.push(literal);
        let body = terms.and(cell);
        terms.count(least, body)
    }

    /// The lemma from an argument that refutes its neighbour where `thens` and `pieces` are false.
    pub fn lemma(
        &self,
        logic: &mut Logic,
        mut argument: Argument,
        thens: &[Lit],
        pieces: &[Lit],
    ) -> Rule {
        thens.iter().for_each(|&then| argument.assume(!then));
        let fact = facts::conclude(logic, argument, self.lead, pieces);
        logic.context.budget.progress.lemmas += 1;
        rule(&fact, &[thens, pieces].concat(), &[self.lead])
    }
}
