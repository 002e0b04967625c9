//! Terms, each stored once. Every term refers only to earlier ones.
//!
//! A literal holds or fails of a pair of worlds `(x, y)`. A *world literal* ignores `y`.

use cpdl_formats::certificate::State;
use cpdl_formats::interner::{Anchor, Anchored, Interner};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::error::{Fault, ensure};

/// A term's position, from 1; negative for its negation.
pub type Literal = i32;
/// An atomic program's index plus 1; negative for its converse.
pub type Symbol = i32;
/// A position in [`Terms::automata`].
pub type AutomatonId = usize;

/// The empty conjunction.
pub const TRUE: Literal = 1;
const MAX_TERMS: usize = 1 << 26;

/// A literal's position in a table that has a place for each. A negation follows its term.
pub fn slot(literal: Literal) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

#[derive(PartialEq, Eq, Hash)]
pub enum Term {
    Atom(usize),
    /// In order.
    And(Box<[Literal]>),
    Step(Symbol, Literal),
    Reach(AutomatonId, u32, Literal),
    Edge(Symbol),
    Same,
    /// Made by [`Terms::swap`] alone, so its literal is positive and has no simpler swap.
    Swap(Literal),
    /// The number is at least 1.
    Count(u64, Literal),
    Pick(Literal),
}

impl Anchored for Term {
    fn anchor(&self) -> Option<Anchor> {
        let newest = match self {
            Term::Atom(atom) => return Some(Anchor::Name(*atom)),
            Term::And(parts) => parts.iter().map(|part| part.unsigned_abs()).max()?,
            Term::Step(_, body) | Term::Swap(body) | Term::Count(_, body) => body.unsigned_abs(),
            _ => return None,
        };
        Some(Anchor::Operand(newest as usize))
    }
}

/// Which of the two worlds a term is known not to depend on.
#[derive(Clone, Copy)]
struct Ignores {
    x: bool,
    y: bool,
}

pub struct Terms {
    terms: Interner<Term>,
    ignores: Vec<Ignores>,
    /// Each has a state 0, every target of a transition is one of its states, and every test is a
    /// world literal.
    pub automata: IndexSet<Vec<State>, FxBuildHasher>,
}

impl Terms {
    pub fn new() -> Self {
        let mut terms = Interner::default();
        terms.insert(Term::And(Box::new([])));
        Terms { terms, ignores: vec![Ignores { x: true, y: true }], automata: IndexSet::default() }
    }

    /// The term of a literal, whatever its sign.
    pub fn get(&self, literal: Literal) -> &Term {
        &self.terms[literal.unsigned_abs() as usize - 1]
    }

    pub fn find(&self, term: &Term) -> Option<Literal> {
        self.terms.find(term).map(|index| index as Literal + 1)
    }

    pub fn add(&mut self, term: Term) -> Result<Literal, Fault> {
        if self.terms.len() >= MAX_TERMS {
            return Err(Fault::Limit("more than 2^26 terms"));
        }
        let ignores = self.ignored_by(&term)?;
        let (index, is_new) = self.terms.insert(term);
        self.ignores.extend(is_new.then_some(ignores));
        Ok(index as Literal + 1)
    }

    fn ignores(&self, literal: Literal) -> Ignores {
        self.ignores[literal.unsigned_abs() as usize - 1]
    }

    /// Also rejects a term that has no meaning. That keeps the rules of version 1 to world literals.
    fn ignored_by(&self, term: &Term) -> Result<Ignores, Fault> {
        Ok(match *term {
            Term::Atom(_) => Ignores { x: false, y: true },
            Term::And(ref parts) => Ignores {
                x: parts.iter().all(|&part| self.ignores(part).x),
                y: parts.iter().all(|&part| self.ignores(part).y),
            },
            Term::Step(_, body) | Term::Reach(_, _, body) | Term::Pick(body) => {
                ensure!(self.is_world(body), "the body of a term is not a world literal");
                Ignores { x: false, y: true }
            }
            Term::Edge(_) | Term::Same => Ignores { x: false, y: false },
            Term::Swap(body) => Ignores { x: self.ignores(body).y, y: self.ignores(body).x },
            Term::Count(number, body) => {
                ensure!(number > 0, "a count is at least 1");
                Ignores { x: self.ignores(body).x, y: true }
            }
        })
    }

    pub fn is_world(&self, literal: Literal) -> bool {
        self.ignores(literal).y
    }

    /// Whether the literal has the same value at all pairs of a model.
    pub fn is_rigid(&self, literal: Literal) -> bool {
        self.ignores(literal).x && self.ignores(literal).y
    }

    /// What holds of `(x, y)` when the literal holds of `(y, x)`.
    pub fn swap(&mut self, literal: Literal) -> Result<Literal, Fault> {
        let term = literal.abs();
        let swapped = match *self.get(term) {
            _ if term == TRUE => term,
            Term::Same => term,
            Term::Edge(symbol) => self.add(Term::Edge(-symbol))?,
            Term::Swap(body) => body,
            _ => self.add(Term::Swap(term))?,
        };
        Ok(swapped * literal.signum())
    }

    /// `count n AND(edge σ, other)`
    pub fn count_edges(
        &mut self,
        n: u64,
        symbol: Symbol,
        other: Literal,
    ) -> Result<Literal, Fault> {
        let edge = self.add(Term::Edge(symbol))?;
        let body = self.and(vec![edge, other])?;
        self.add(Term::Count(n, body))
    }

    pub fn and(&mut self, mut parts: Vec<Literal>) -> Result<Literal, Fault> {
        parts.retain(|&part| part != TRUE);
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [only] => Ok(only),
            _ => self.add(Term::And(parts.into())),
        }
    }

    pub fn or(&mut self, parts: &[Literal]) -> Result<Literal, Fault> {
        Ok(-self.and(parts.iter().map(|part| -part).collect())?)
    }

    /// An automaton read as a set of words, which it is only if its tests are all `true`.
    pub fn language(&self, id: AutomatonId) -> Result<&[State], Fault> {
        let states = &self.automata[id];
        let plain = states.iter().flat_map(|state| &state.tests).all(|&(test, _)| test == TRUE);
        ensure!(plain, "its automaton has a test other than true");
        Ok(states)
    }

    /// The number of ways to go on from a state: by accepting, by each test, by each step.
    pub fn branch_count(&self, automaton: AutomatonId, state: u32) -> usize {
        let state = &self.automata[automaton][state as usize];
        usize::from(state.accepting) + state.tests.len() + state.steps.len()
    }

    /// One of those ways as a literal, with `at(q)` for what holds at the next state `q`.
    pub fn branch(
        &mut self,
        (automaton, state, then): (AutomatonId, u32, Literal),
        position: usize,
        at: impl Fn(&mut Terms, u32) -> Result<Literal, Fault>,
    ) -> Result<Literal, Fault> {
        ensure!(position < self.branch_count(automaton, state), "there is no branch {position}");
        let state = &self.automata[automaton][state as usize];
        let Some(position) = position.checked_sub(usize::from(state.accepting)) else {
            return Ok(then);
        };
        if let Some(&(test, next)) = state.tests.get(position) {
            let rest = at(self, next)?;
            return self.and(vec![test, rest]);
        }
        let (symbol, next) = state.steps[position - state.tests.len()];
        let rest = at(self, next)?;
        self.add(Term::Step(symbol, rest))
    }
}
