//! The rules of version 2, about pairs of worlds `(x, y)`.

use rustc_hash::FxHashSet;

use super::clauses::Inference;
use crate::error::{Fault, ensure, reject};
use crate::languages::{STAY, short_words};
use crate::terms::{AutomatonId, Literal, Symbol, Term};

impl Inference<'_> {
    /// Whether the literal is `count 1 (swap o)` or `¬count 2 (swap o)` for one of these nominals.
    pub fn is_nominal_axiom(&self, literal: Literal, nominals: &[usize]) -> bool {
        let number = if literal > 0 { 1 } else { 2 };
        matches!(*self.terms.get(literal), Term::Count(n, there) if n == number && there > 0
            && matches!(*self.terms.get(there), Term::Swap(here)
                if matches!(self.terms.get(here), Term::Atom(o) if nominals.binary_search(o).is_ok())))
    }

    pub fn swap(&mut self, premise: u32) -> Result<(), Fault> {
        let mut literals = self.proved.get(premise)?.iter();
        literals.try_for_each(|&literal| self.clause.expect([self.terms.swap(literal)?]))
    }

    pub fn witness(&mut self, literal: Literal) -> Result<(), Fault> {
        self.clause.expect([-literal, self.terms.add(Term::Count(1, literal))?])
    }

    pub fn cover(&self, premise: u32, whole: Literal, pieces: &[i32]) -> Result<(), Fault> {
        let (mut left, body) = self.count(whole)?;
        self.clause.expect([-whole])?;
        let mut bodies = FxHashSet::from_iter([-body]);
        for &piece in pieces {
            let piece = self.declared.literal(piece)?;
            let (number, body) = self.count(piece)?;
            self.clause.expect([piece])?;
            // A piece that fails takes at most this many of the worlds that the whole counts.
            left = left.saturating_sub(number - 1);
            bodies.insert(body);
        }
        ensure!(left > 0, "its pieces have room for the whole");
        self.carry_over(premise, |literal| bodies.contains(&literal))
    }

    pub fn join(&mut self, premise: u32, first: Literal, second: Literal) -> Result<(), Fault> {
        let ((m, k), (n, l)) = (self.count(first)?, self.count(second)?);
        let Some(sum) = m.checked_add(n) else { reject!("its sum does not fit in 64 bits") };
        let either = self.terms.or(&[k, l])?;
        self.clause.expect([-first, -second, self.terms.add(Term::Count(sum, either))?])?;
        self.carry_over(premise, |literal| literal == -k || literal == -l)
    }

    /// The number and the body of a count that is not negated.
    fn count(&self, literal: Literal) -> Result<(u64, Literal), Fault> {
        match *self.terms.get(literal) {
            Term::Count(number, body) if literal > 0 => Ok((number, body)),
            _ => reject!("it needs a count where it has another literal"),
        }
    }

    /// A literal of the premise that is not `counted` must be in the clause, and must not depend on
    /// the world that is counted.
    fn carry_over(&self, premise: u32, counted: impl Fn(Literal) -> bool) -> Result<(), Fault> {
        for &literal in self.proved.get(premise)?.iter().filter(|&&literal| !counted(literal)) {
            ensure!(
                self.terms.is_world(literal),
                "lemma {premise} has a pair literal that is not counted"
            );
            self.clause.expect([literal])?;
        }
        Ok(())
    }

    pub fn equality(&mut self, literal: Literal) -> Result<(), Fault> {
        let same = self.terms.add(Term::Same)?;
        let (one, two) =
            (self.terms.add(Term::Count(1, same))?, self.terms.add(Term::Count(2, same))?);
        self.clause.expect_one_of(&[&[one], &[-two], &[-same, -literal, self.terms.swap(literal)?]])
    }

    pub fn rigid(&mut self, literal: Literal) -> Result<(), Fault> {
        ensure!(self.terms.is_rigid(literal), "its literal depends on a world");
        self.clause.expect([-self.terms.swap(literal)?, literal])
    }

    pub fn pick(&mut self, literal: Literal) -> Result<(), Fault> {
        let pick = self.terms.add(Term::Pick(literal))?;
        let mut worlds = |number, literal| {
            let there = self.terms.swap(literal)?;
            self.terms.add(Term::Count(number, there))
        };
        let (some, one, two) = (worlds(1, literal)?, worlds(1, pick)?, worlds(2, pick)?);
        self.clause.expect_one_of(&[&[-pick, literal], &[-two], &[-some, one]])
    }

    /// `letter` is [`STAY`] for the empty word.
    pub fn edge(
        &mut self,
        (automaton, symbol): (AutomatonId, Symbol),
        letter: Symbol,
    ) -> Result<(), Fault> {
        let words = short_words(&self.terms.automata[automaton], |_| true);
        ensure!(words.letters.contains(&letter), "its language lacks the word");
        let path = self.terms.add(if letter == STAY { Term::Same } else { Term::Edge(letter) })?;
        self.clause.expect([-path, self.terms.add(Term::Edge(symbol))?])
    }
}
