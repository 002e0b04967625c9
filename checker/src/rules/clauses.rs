//! The proved clauses, the clause in hand, and the propositional rule.

use crate::declarations::Declarations;
use crate::error::{Fault, ensure, numbered, reject};
use crate::terms::{Literal, Terms, slot};

/// The lemmas so far.
#[derive(Default)]
pub struct Proved {
    literals: Vec<Literal>,
    /// Where each clause ends in `literals`.
    ends: Vec<usize>,
}

impl Proved {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, id: u32) -> Result<&[Literal], Fault> {
        let end = *numbered(&self.ends, id, "lemma")?;
        let start = if id == 1 { 0 } else { self.ends[id as usize - 2] };
        Ok(&self.literals[start..end])
    }

    pub fn push(&mut self, clause: &[Literal]) {
        self.literals.extend(clause);
        self.ends.push(self.literals.len());
    }
}

/// The clause in hand. The propositional rule takes its literals to be false, and adds more.
#[derive(Default)]
pub struct Clause {
    literals: Vec<Literal>,
    /// By [`slot`].
    marks: Vec<bool>,
}

impl Clause {
    pub fn literals(&self) -> &[Literal] {
        &self.literals
    }

    pub fn has(&self, literal: Literal) -> bool {
        self.marks.get(slot(literal)) == Some(&true)
    }

    pub fn add(&mut self, literal: Literal) {
        let slot = slot(literal);
        if slot >= self.marks.len() {
            self.marks.resize(2 * slot, false);
        }
        self.marks[slot] = true;
        self.literals.push(literal);
    }

    pub fn clear(&mut self) {
        self.literals.drain(..).for_each(|literal| self.marks[slot(literal)] = false);
    }

    /// It must contain the clause that a rule gives.
    pub fn expect(&self, given: impl IntoIterator<Item = Literal>) -> Result<(), Fault> {
        let contained = given.into_iter().all(|literal| self.has(literal));
        ensure!(contained, "its clause lacks a literal that the rule gives");
        Ok(())
    }

    /// It must contain one of the clauses that a rule gives.
    pub fn expect_one_of(&self, given: &[&[Literal]]) -> Result<(), Fault> {
        let contained = given.iter().any(|clause| clause.iter().all(|&literal| self.has(literal)));
        ensure!(contained, "its clause lacks a literal that the rule gives");
        Ok(())
    }

    pub fn propagate(&mut self, hints: &[u32], proved: &Proved) -> Result<(), Fault> {
        if self.literals.iter().any(|literal| self.has(-literal)) {
            return Ok(());
        }
        for &hint in hints {
            let mut open = proved.get(hint)?.iter().filter(|&&literal| !self.has(literal));
            let Some(&unit) = open.next() else { return Ok(()) };
            ensure!(open.all(|&other| other == unit), "hint {hint} is neither unit nor false");
            self.add(-unit);
        }
        reject!("its hints end without a conflict")
    }
}

/// What any other rule needs to judge the clause in hand.
pub struct Inference<'a> {
    pub clause: &'a Clause,
    pub proved: &'a Proved,
    pub declared: &'a Declarations,
    pub terms: &'a mut Terms,
    /// Whether the certificate is of version 2.
    pub has_pairs: bool,
}
