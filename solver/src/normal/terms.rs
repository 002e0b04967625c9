//! Hash-consed terms and their literals.

use std::ops::Not;

use cpdl_formats::interner::{Anchor, Anchored, Interner};
use cpdl_formats::{Action, Atom, Symbol};
use smallvec::SmallVec;

/// A term or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub u32);

impl Lit {
    /// The empty conjunction.
    pub const TRUE: Lit = Lit(0);
    pub const FALSE: Lit = Lit(1);

    pub fn of_term(term: usize) -> Lit {
        Lit(2 * term as u32)
    }

    /// A position in a table of literals.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// A position in a table of terms.
    pub fn term(self) -> usize {
        self.index() / 2
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn positive(self) -> Lit {
        Lit(self.0 & !1)
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// A list that is mostly short, and then needs no allocation. A large ontology has millions.
pub type Literals = SmallVec<[Lit; 4]>;

/// An atomic program or its converse, in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sym(pub u32);

impl Sym {
    pub fn new(action: Action, converse: bool) -> Sym {
        Sym(2 * action.index() as u32 + u32::from(converse))
    }

    pub fn forward(action: usize) -> Sym {
        Sym(2 * action as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The index of its atomic program.
    pub fn action(self) -> usize {
        self.index() / 2
    }

    pub fn is_converse(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn converse(self) -> Sym {
        Sym(self.0 ^ 1)
    }

    /// Its number in a certificate.
    pub fn number(self) -> i32 {
        (self.action() as i32 + 1) * if self.is_converse() { -1 } else { 1 }
    }
}

impl From<Symbol> for Sym {
    fn from(symbol: Symbol) -> Sym {
        Sym::new(symbol.action, symbol.converse)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    pub accepting: bool,
    pub tests: Vec<(Lit, u32)>,
    pub steps: Vec<(Sym, u32)>,
}

/// One way to go on from a state.
#[derive(Clone, Copy, Debug)]
pub enum Branch {
    Accept,
    Test(Lit, u32),
    Step(Sym, u32),
}

impl State {
    /// In the order in which a certificate numbers them.
    pub fn branches(&self) -> Vec<Branch> {
        let tests = self.tests.iter().map(|&(test, next)| Branch::Test(test, next));
        let steps = self.steps.iter().map(|&(symbol, next)| Branch::Step(symbol, next));
        self.accepting.then_some(Branch::Accept).into_iter().chain(tests).chain(steps).collect()
    }
}

/// Starts in state 0.
pub type Automaton = Vec<State>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AutomatonId(pub u32);

/// A term holds or fails of a pair of worlds `(x, y)`. Only edges, `same`, swaps and conjunctions
/// of those look at `y`; the rest are *world terms*.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Atom(Atom),
    /// Sorted, with no repeat, no `true` and not just one part.
    And(Literals),
    /// `<σ>l`
    Step(Sym, Lit),
    /// `<A,q>l`
    Reach(AutomatonId, u32, Lit),
    /// A conjunction that is shared with no other term, and whose parts may be settled late.
    Named(u32),
    /// An edge leads from `x` to `y`.
    Edge(Sym),
    /// `x = y`
    Same,
    /// This positive literal holds of `(y, x)`.
    Swap(Lit),
    /// At least so many worlds `z` make the literal hold of `(x, z)`.
    Count(u64, Lit),
    /// `x` is one fixed world that has the literal, if there is any.
    Pick(Lit),
}

impl Anchored for Term {
    fn anchor(&self) -> Option<Anchor> {
        let newest = match self {
            Term::Atom(atom) => return Some(Anchor::Name(atom.index())),
            Term::And(parts) => parts.last()?,
            Term::Step(_, body) | Term::Swap(body) | Term::Count(_, body) => body,
            _ => return None,
        };
        Some(Anchor::Operand(newest.term()))
    }
}

pub struct Terms {
    terms: Interner<Term>,
    named: Vec<Vec<Lit>>,
    automata: Vec<Automaton>,
    /// By symbol. Every plan of a world with counts asks for these.
    edges: Vec<Option<Lit>>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Interner::default();
        terms.insert(Term::And(Literals::new()));
        Terms { terms, named: Vec::new(), automata: Vec::new(), edges: Vec::new() }
    }
}

impl Terms {
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// The term of a literal, whatever its sign.
    pub fn get(&self, literal: Lit) -> &Term {
        &self.terms[literal.term()]
    }

    /// The parts of a conjunction, named or not.
    pub fn parts(&self, conjunction: Lit) -> &[Lit] {
        match self.get(conjunction) {
            Term::And(parts) => parts,
            Term::Named(index) => &self.named[*index as usize],
            _ => &[],
        }
    }

    /// The literals that a positive conjunction joins, or else the literal itself.
    pub fn conjuncts<'a>(&'a self, literal: &'a Lit) -> &'a [Lit] {
        match self.get(*literal) {
            Term::And(parts) if literal.is_positive() => parts,
            _ => std::slice::from_ref(literal),
        }
    }

    /// Whether it is an edge or `same`, or the negation of one.
    pub fn is_link(&self, literal: Lit) -> bool {
        matches!(self.get(literal), Term::Edge(_) | Term::Same)
    }

    /// The symbol of a positive edge.
    pub fn as_edge(&self, literal: Lit) -> Option<Sym> {
        match *self.get(literal) {
            Term::Edge(symbol) if literal.is_positive() => Some(symbol),
            _ => None,
        }
    }

    /// The number and the body of a count, whatever its sign.
    pub fn counted(&self, count: Lit) -> (u64, Lit) {
        let Term::Count(least, body) = *self.get(count) else { panic!("not a count") };
        (least, body)
    }

    /// The literals that a term's meaning is made of.
    pub fn operands(&self, literal: Lit) -> impl Iterator<Item = Lit> {
        let (direct, states): (&[Lit], &[State]) = match self.get(literal) {
            Term::Step(_, then) | Term::Swap(then) | Term::Count(_, then) | Term::Pick(then) => {
                (std::slice::from_ref(then), &[])
            }
            Term::Reach(automaton, 0, then) => {
                (std::slice::from_ref(then), self.automaton(*automaton))
            }
            // The tests are listed once for all states, at state 0.
            Term::Reach(_, _, then) => (std::slice::from_ref(then), &[]),
            _ => (self.parts(literal), &[]),
        };
        direct
            .iter()
            .copied()
            .chain(states.iter().flat_map(|state| &state.tests).map(|test| test.0))
    }

    fn add(&mut self, term: Term) -> Lit {
        Lit::of_term(self.terms.insert(term).0)
    }

    pub fn atom(&mut self, atom: Atom) -> Lit {
        self.add(Term::Atom(atom))
    }

    pub fn and(&mut self, mut parts: Vec<Lit>) -> Lit {
        parts.retain(|&part| part != Lit::TRUE);
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [only] => only,
            _ => self.add(Term::And(parts[..].into())),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(parts.into_iter().map(Lit::not).collect())
    }

    pub fn step(&mut self, symbol: Sym, then: Lit) -> Lit {
        self.add(Term::Step(symbol, then))
    }

    /// `[σ]l`
    pub fn every_step(&mut self, symbol: Sym, then: Lit) -> Lit {
        !self.step(symbol, !then)
    }

    pub fn reach(&mut self, automaton: AutomatonId, state: u32, then: Lit) -> Lit {
        self.add(Term::Reach(automaton, state, then))
    }

    pub fn edge(&mut self, symbol: Sym) -> Lit {
        if let Some(&Some(known)) = self.edges.get(symbol.index()) {
            return known;
        }
        let edge = self.add(Term::Edge(symbol));
        self.edges.resize(self.edges.len().max(symbol.index() + 1), None);
        *self.edges[symbol.index()].insert(edge)
    }

    pub fn same(&mut self) -> Lit {
        self.add(Term::Same)
    }

    /// What holds of `(x, y)` when the literal holds of `(y, x)`.
    pub fn swap(&mut self, literal: Lit) -> Lit {
        let swapped = match *self.get(literal) {
            _ if literal.positive() == Lit::TRUE => Lit::TRUE,
            Term::Same => literal.positive(),
            Term::Edge(symbol) => self.edge(symbol.converse()),
            Term::Swap(inner) => inner,
            _ => self.add(Term::Swap(literal.positive())),
        };
        if literal.is_positive() { swapped } else { !swapped }
    }

    pub fn count(&mut self, least: u64, body: Lit) -> Lit {
        self.add(Term::Count(least, body))
    }

    pub fn pick(&mut self, literal: Lit) -> Lit {
        self.add(Term::Pick(literal))
    }

    /// `edge σ ∧ swap l`: `y` is a σ-successor with `l`.
    pub fn successor(&mut self, symbol: Sym, then: Lit) -> Lit {
        let parts = vec![self.edge(symbol), self.swap(then)];
        self.and(parts)
    }

    /// A new conjunction of exactly these parts, so that the definition rule always applies to it.
    pub fn name(&mut self, parts: Vec<Lit>) -> Lit {
        self.named.push(parts);
        self.add(Term::Named(self.named.len() as u32 - 1))
    }

    /// Adds a part to a named conjunction. No term may come to contain itself, and nothing may
    /// have been proved yet from the parts being all there are.
    pub fn extend(&mut self, named: Lit, part: Lit) {
        let Term::Named(index) = *self.get(named) else { panic!("only a named term can grow") };
        self.named[index as usize].push(part);
    }

    pub fn add_automaton(&mut self, automaton: Automaton) -> AutomatonId {
        self.automata.push(automaton);
        AutomatonId(self.automata.len() as u32 - 1)
    }

    pub fn automaton(&self, id: AutomatonId) -> &Automaton {
        &self.automata[id.0 as usize]
    }

    /// The atom that this literal makes true.
    pub fn as_atom(&self, literal: Lit) -> Option<Atom> {
        match *self.get(literal) {
            Term::Atom(atom) if literal.is_positive() => Some(atom),
            _ => None,
        }
    }

    /// The automaton, state and target of a reach term.
    pub fn as_reach(&self, literal: Lit) -> Option<(AutomatonId, u32, Lit)> {
        match *self.get(literal) {
            Term::Reach(automaton, state, then) => Some((automaton, state, then)),
            _ => None,
        }
    }

    /// A branch as a literal, with `at(q)` for what holds at the next state `q`.
    pub fn branch(
        &mut self,
        branch: Branch,
        then: Lit,
        at: impl FnOnce(&mut Terms, u32) -> Lit,
    ) -> Lit {
        match branch {
            Branch::Accept => then,
            Branch::Test(test, next) => {
                let rest = at(self, next);
                self.and(vec![test, rest])
            }
            Branch::Step(symbol, next) => {
                let rest = at(self, next);
                self.step(symbol, rest)
            }
        }
    }

    /// The literals whose disjunction is this reach term, one for each branch.
    pub fn unfolding(&mut self, reach: Lit) -> Vec<Lit> {
        let (automaton, state, then) = self.as_reach(reach).expect("a reach term");
        let branches = self.automaton(automaton)[state as usize].branches();
        let at = |terms: &mut Terms, next| terms.reach(automaton, next, then);
        branches.into_iter().map(|branch| self.branch(branch, then, at)).collect()
    }
}
