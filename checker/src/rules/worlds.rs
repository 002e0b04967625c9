//! The rules about one world and its paths: definitions, the modal rule, induction and inclusion.

use cpdl_formats::certificate::Case;
use rustc_hash::FxHashMap;

use super::clauses::Inference;
use crate::error::{Fault, ensure, reject};
use crate::terms::{AutomatonId, Literal, Symbol, Term, Terms};

impl Inference<'_> {
    pub fn definition(&mut self, term: Literal, branch: Option<u32>) -> Result<(), Fault> {
        ensure!(term > 0, "the defined term is negated");
        let Inference { clause, terms, .. } = self;
        match *terms.get(term) {
            Term::And(ref parts) => {
                let has_part = || clause.literals().iter().any(|l| parts.binary_search(l).is_ok());
                if clause.has(-term) && has_part() {
                    return Ok(());
                }
                clause.expect(parts.iter().map(|part| -part).chain([term]))
            }
            Term::Reach(automaton, state, then) => {
                let count = terms.branch_count(automaton, state);
                let at = |terms: &mut Terms, next| terms.add(Term::Reach(automaton, next, then));
                let mut nth = |position| terms.branch((automaton, state, then), position, at);
                if let Some(position) = branch {
                    return clause.expect([-nth(position as usize)?, term]);
                }
                clause.expect([-term])?;
                (0..count).try_for_each(|position| clause.expect([nth(position)?]))
            }
            Term::Step(symbol, then) if self.has_pairs => {
                let there = terms.swap(then)?;
                let count = terms.count_edges(1, symbol, there)?;
                clause.expect_one_of(&[&[-term, count], &[term, -count]])
            }
            _ => reject!("the term has no definition"),
        }
    }

    pub fn modal(&self, premise: u32, diamond: Literal) -> Result<(), Fault> {
        let (true, &Term::Step(symbol, body)) = (diamond > 0, self.terms.get(diamond)) else {
            reject!("its diamond is not a step term");
        };
        self.clause.expect([-diamond])?;
        for &literal in self.proved.get(premise)? {
            let by_box = || {
                self.terms.find(&Term::Step(symbol, literal)).is_some_and(|l| self.clause.has(l))
            };
            let by_converse = || match *self.terms.get(literal) {
                Term::Step(back, then) => literal < 0 && back == -symbol && self.clause.has(-then),
                _ => false,
            };
            let refuted = literal == -body || by_box() || by_converse();
            ensure!(refuted, "a literal of lemma {premise} may hold at the successor");
        }
        Ok(())
    }

    pub fn induction(&mut self, term: Literal, cases: &[Case]) -> Result<(), Fault> {
        let (true, &Term::Reach(automaton, start, then)) = (term > 0, self.terms.get(term)) else {
            reject!("its term is not a reach term");
        };
        let (mut invariants, states) = (FxHashMap::default(), self.terms.automata[automaton].len());
        for &Case { state, invariant, .. } in cases {
            ensure!((state as usize) < states, "there is no state {state}");
            let invariant = self.declared.literal(invariant)?;
            ensure!(self.terms.is_world(invariant), "an invariant is not a world literal");
            let earlier = invariants.insert(state, invariant);
            ensure!(earlier.is_none(), "state {state} has two cases");
        }
        let at = |state: u32| match invariants.get(&state) {
            Some(&invariant) => Ok(invariant),
            None => reject!("state {state} has no case"),
        };
        for &Case { state, ref premises, .. } in cases {
            let count = self.terms.branch_count(automaton, state);
            ensure!(premises.len() == count, "state {state} needs {count} premises");
            for (position, &premise) in premises.iter().enumerate() {
                let branch =
                    self.terms.branch((automaton, state, then), position, |_, next| at(next))?;
                let closed = [-branch, at(state)?];
                let fits = self.proved.get(premise)?.iter().all(|literal| closed.contains(literal));
                ensure!(fits, "lemma {premise} does not close branch {position} of state {state}");
            }
        }
        if self.clause.has(-term) {
            return self.clause.expect([at(start)?]);
        }
        // The conclusions for all states at once, so that the cases need not be repeated for each.
        let mut conclusions = Vec::new();
        for case in cases {
            let reach = self.terms.add(Term::Reach(automaton, case.state, then))?;
            conclusions.push(self.terms.or(&[-reach, at(case.state)?])?);
        }
        self.clause.expect([self.terms.and(conclusions)?])
    }

    pub fn inclusion(
        &mut self,
        (automaton, symbol): (AutomatonId, Symbol),
        then: Literal,
    ) -> Result<(), Fault> {
        let path = self.terms.add(Term::Reach(automaton, 0, then))?;
        self.clause.expect([-path, self.terms.add(Term::Step(symbol, then))?])
    }
}
