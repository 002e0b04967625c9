//! Maps a certificate's numbers to the checker's own. Nothing gets past here unchecked for range.

use cpdl_formats::certificate::{self, Header, State};
use cpdl_formats::{Action, Atom, Syntax};

use crate::error::{Fault, ensure, next_id, numbered};
use crate::terms::{AutomatonId, Literal, Symbol, Term, Terms};

#[derive(Default)]
pub struct Declarations {
    atoms: Vec<usize>,
    actions: Vec<Symbol>,
    literals: Vec<Literal>,
    automata: Vec<AutomatonId>,
}

impl Declarations {
    /// A name that the problem lacks gets an index past the problem's own.
    pub fn new(syntax: &Syntax, header: &Header) -> Result<Self, Fault> {
        let mut own = Declarations::default();
        let mut is_nominal = vec![false; header.atoms.len()];
        for &position in &header.nominals {
            numbered(&header.atoms, position, "atom")?;
            is_nominal[position as usize - 1] = true;
        }
        let mut in_order = syntax.atoms();
        for ((name, is_nominal), new) in header.atoms.iter().zip(is_nominal).zip(in_order.len()..) {
            // Most headers list the problem's atoms in order, which saves looking them up.
            let is_named =
                |&atom: &Atom| syntax.is_nominal(atom) == is_nominal && syntax[atom] == **name;
            let find =
                || if is_nominal { syntax.find_nominal(name) } else { syntax.find_atom(name) };
            own.atoms.push(in_order.next().filter(is_named).or_else(find).map_or(new, Atom::index));
        }
        for (name, new) in header.programs.iter().zip(syntax.actions().len()..) {
            own.actions.push(syntax.find_action(name).map_or(new, Action::index) as Symbol + 1);
        }
        Ok(own)
    }

    pub fn atom(&self, id: u32) -> Result<usize, Fault> {
        numbered(&self.atoms, id, "atom").copied()
    }

    pub fn action(&self, id: u32) -> Result<Symbol, Fault> {
        numbered(&self.actions, id, "program").copied()
    }

    pub fn symbol(&self, signed: i32) -> Result<Symbol, Fault> {
        Ok(self.action(signed.unsigned_abs())? * signed.signum())
    }

    pub fn literal(&self, signed: i32) -> Result<Literal, Fault> {
        Ok(numbered(&self.literals, signed.unsigned_abs(), "term")? * signed.signum())
    }

    pub fn automaton(&self, id: u32) -> Result<AutomatonId, Fault> {
        numbered(&self.automata, id, "automaton").copied()
    }

    pub fn add_term(
        &mut self,
        id: u32,
        term: &certificate::Term,
        terms: &mut Terms,
    ) -> Result<(), Fault> {
        next_id(id, self.literals.len() + 1)?;
        let literal = match *term {
            certificate::Term::Atom(atom) => terms.add(Term::Atom(self.atom(atom)?)),
            certificate::Term::And(ref parts) => {
                let parts = parts.iter().map(|&part| self.literal(part));
                let mut parts = parts.collect::<Result<Vec<_>, _>>()?;
                parts.sort_unstable();
                terms.add(Term::And(parts.into()))
            }
            certificate::Term::Step(symbol, then) => {
                terms.add(Term::Step(self.symbol(symbol)?, self.literal(then)?))
            }
            certificate::Term::Reach(automaton, state, then) => {
                let automaton = self.automaton(automaton)?;
                let states = terms.automata[automaton].len();
                ensure!((state as usize) < states, "there is no state {state}");
                terms.add(Term::Reach(automaton, state, self.literal(then)?))
            }
            certificate::Term::Edge(symbol) => terms.add(Term::Edge(self.symbol(symbol)?)),
            certificate::Term::Same => terms.add(Term::Same),
            certificate::Term::Swap(body) => terms.swap(self.literal(body)?),
            certificate::Term::Count(n, body) => terms.add(Term::Count(n, self.literal(body)?)),
            certificate::Term::Pick(body) => terms.add(Term::Pick(self.literal(body)?)),
            _ => Err(Fault::unknown_kind()),
        };
        self.literals.push(literal?);
        Ok(())
    }

    pub fn add_automaton(
        &mut self,
        id: u32,
        states: &[State],
        terms: &mut Terms,
    ) -> Result<(), Fault> {
        next_id(id, self.automata.len() + 1)?;
        ensure!(!states.is_empty(), "there is no state 0");
        let mut own = states.to_vec();
        for state in &mut own {
            for &(_, target) in state.tests.iter().chain(&state.steps) {
                ensure!((target as usize) < states.len(), "there is no state {target}");
            }
            for (test, _) in &mut state.tests {
                *test = self.literal(*test)?;
                ensure!(terms.is_world(*test), "a test is not a world literal");
            }
            for (symbol, _) in &mut state.steps {
                *symbol = self.symbol(*symbol)?;
            }
        }
        self.automata.push(terms.automata.insert_full(own).0);
        Ok(())
    }
}
