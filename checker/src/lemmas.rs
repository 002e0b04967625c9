//! The clause rules. Each lemma holds at every world of every model of the problem's global
//! formulas and inclusions.

use cpdl_formats::certificate::{Case, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declarations::Declarations;
use crate::error::{Fault, ensure, numbered, reject};
use crate::inclusions::Inclusions;
use crate::terms::{Literal, Term, Terms};
use crate::translate::Theory;

#[derive(Default)]
pub struct Lemmas {
    literals: Vec<Literal>,
    /// Where each clause lies in `literals`.
    clauses: Vec<std::ops::Range<usize>>,
    stamp: u32,
    falsified: Falsified,
}

/// The literals taken to be false: those of the clause in hand, and what propagation adds.
#[derive(Default)]
struct Falsified {
    list: Vec<Literal>,
    marks: Vec<bool>,
}

impl Falsified {
    fn slot(literal: Literal) -> usize {
        2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
    }

    fn has(&self, literal: Literal) -> bool {
        self.marks.get(Self::slot(literal)) == Some(&true)
    }

    fn add(&mut self, literal: Literal) {
        let slot = Self::slot(literal);
        self.marks.resize(self.marks.len().max(slot + 1), false);
        self.marks[slot] = true;
        self.list.push(literal);
    }

    fn clear(&mut self) {
        self.list.drain(..).for_each(|literal| self.marks[Self::slot(literal)] = false);
    }
}

impl Lemmas {
    pub fn len(&self) -> usize {
        self.clauses.len()
    }

    pub fn get(&self, id: u32) -> Result<&[Literal], Fault> {
        Ok(&self.literals[numbered(&self.clauses, id, "lemma")?.clone()])
    }

    pub fn add(
        &mut self,
        stamp: Option<u32>,
        clause: &[i32],
        rule: &Rule,
        declared: &Declarations,
        inclusions: &Inclusions,
        theory: &mut Theory,
    ) -> Result<(), Fault> {
        let stamp = stamp.unwrap_or(self.stamp);
        ensure!(stamp >= self.stamp, "its stamp is earlier than {}", self.stamp);
        self.stamp = stamp;
        self.falsified.clear();
        for &literal in clause {
            self.falsified.add(declared.literal(literal)?);
        }
        let terms = &mut theory.terms;
        match *rule {
            Rule::Assumption => {
                let global = self.falsified.list.iter().any(|l| theory.globals.contains(l));
                ensure!(global, "it is not a global formula");
            }
            Rule::Definition { term, branch } => {
                self.definition(declared.literal(term)?, branch, terms)?
            }
            Rule::Propositional(ref hints) => self.propositional(hints)?,
            Rule::Modal { premise, diamond } => {
                self.modal(premise, declared.literal(diamond)?, terms)?
            }
            Rule::Induction { term, ref cases } => {
                self.induction(declared.literal(term)?, cases, declared, terms)?;
            }
            Rule::Inclusion { language, then } => {
                let ((automaton, symbol), then) =
                    (inclusions.get(language)?, declared.literal(then)?);
                let path = terms.add(Term::Reach(automaton, 0, then))?;
                self.expect([-path, terms.add(Term::Step(symbol, then))?])?;
            }
            _ => return Err(Fault::unknown_kind()),
        }
        let start = self.literals.len();
        self.literals.extend(&self.falsified.list[..clause.len()]);
        self.clauses.push(start..self.literals.len());
        Ok(())
    }

    /// The last lemma must say that some goal fails.
    pub fn refute(&self, goals: &[Literal]) -> Result<(), Fault> {
        let goals: FxHashSet<Literal> = goals.iter().copied().collect();
        ensure!(self.len() > 0, "there is none");
        let refutes = self.get(self.len() as u32)?.iter().all(|literal| goals.contains(&-literal));
        ensure!(refutes, "it has a literal that is not the negation of a goal");
        Ok(())
    }

    /// The clause in hand must contain the one that a rule gives.
    fn expect(&self, given: impl IntoIterator<Item = Literal>) -> Result<(), Fault> {
        let contained = given.into_iter().all(|literal| self.falsified.has(literal));
        ensure!(contained, "its clause lacks a literal that the rule gives");
        Ok(())
    }

    fn definition(
        &self,
        term: Literal,
        branch: Option<u32>,
        terms: &mut Terms,
    ) -> Result<(), Fault> {
        ensure!(term > 0, "the defined term is negated");
        match *terms.get(term) {
            Term::And(ref parts) => {
                let has_part = self.falsified.list.iter().any(|l| parts.binary_search(l).is_ok());
                if has_part && self.falsified.has(-term) {
                    return Ok(());
                }
                self.expect(parts.iter().map(|part| -part).chain([term]))
            }
            Term::Reach(automaton, state, then) => {
                let count = terms.branch_count(automaton, state);
                let at = |terms: &mut Terms, next| terms.add(Term::Reach(automaton, next, then));
                let mut nth = |position| terms.branch((automaton, state, then), position, at);
                if let Some(position) = branch {
                    return self.expect([-nth(position as usize)?, term]);
                }
                self.expect([-term])?;
                (0..count).try_for_each(|position| self.expect([nth(position)?]))
            }
            Term::Atom(_) | Term::Step(..) => reject!("the term has no definition"),
        }
    }

    fn propositional(&mut self, hints: &[u32]) -> Result<(), Fault> {
        if self.falsified.list.iter().any(|literal| self.falsified.has(-literal)) {
            return Ok(());
        }
        for &hint in hints {
            let mut open = self.get(hint)?.iter().filter(|&&literal| !self.falsified.has(literal));
            let Some(&unit) = open.next() else { return Ok(()) };
            ensure!(open.all(|&other| other == unit), "hint {hint} is neither unit nor false");
            self.falsified.add(-unit);
        }
        reject!("its hints end without a conflict")
    }

    fn modal(&self, premise: u32, diamond: Literal, terms: &Terms) -> Result<(), Fault> {
        let (true, &Term::Step(symbol, body)) = (diamond > 0, terms.get(diamond)) else {
            reject!("its diamond is not a step term");
        };
        self.expect([-diamond])?;
        for &literal in self.get(premise)? {
            let by_box =
                || terms.find(&Term::Step(symbol, literal)).is_some_and(|l| self.falsified.has(l));
            let by_converse = || match *terms.get(literal) {
                Term::Step(back, then) => {
                    literal < 0 && back == -symbol && self.falsified.has(-then)
                }
                _ => false,
            };
            let refuted = literal == -body || by_box() || by_converse();
            ensure!(refuted, "a literal of lemma {premise} may hold at the successor");
        }
        Ok(())
    }

    fn induction(
        &self,
        term: Literal,
        cases: &[Case],
        declared: &Declarations,
        terms: &mut Terms,
    ) -> Result<(), Fault> {
        let (true, &Term::Reach(automaton, start, then)) = (term > 0, terms.get(term)) else {
            reject!("its term is not a reach term");
        };
        let (mut invariants, states) = (FxHashMap::default(), terms.automata[automaton].len());
        for &Case { state, invariant, .. } in cases {
            ensure!((state as usize) < states, "there is no state {state}");
            let earlier = invariants.insert(state, declared.literal(invariant)?);
            ensure!(earlier.is_none(), "state {state} has two cases");
        }
        let at = |state: u32| match invariants.get(&state) {
            Some(&invariant) => Ok(invariant),
            None => reject!("state {state} has no case"),
        };
        for &Case { state, ref premises, .. } in cases {
            let count = terms.branch_count(automaton, state);
            ensure!(premises.len() == count, "state {state} needs {count} premises");
            for (position, &premise) in premises.iter().enumerate() {
                let branch =
                    terms.branch((automaton, state, then), position, |_, next| at(next))?;
                let closed = [-branch, at(state)?];
                let fits = self.get(premise)?.iter().all(|literal| closed.contains(literal));
                ensure!(fits, "lemma {premise} does not close branch {position} of state {state}");
            }
        }
        if self.falsified.has(-term) {
            return self.expect([at(start)?]);
        }
        // The conclusions for all states at once, so that the cases need not be repeated for each.
        let mut conclusions = Vec::new();
        for case in cases {
            let reach = terms.add(Term::Reach(automaton, case.state, then))?;
            conclusions.push(terms.or(&[-reach, at(case.state)?])?);
        }
        self.expect([terms.and(conclusions)?])
    }
}
