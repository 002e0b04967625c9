//! The signal that says whether a literal holds in the world of one cycle.

use rustc_hash::FxHashSet;

use crate::effects::Rules;
use crate::normal::{Lit, Term, Terms};
use crate::symbolic::circuit::{Circuit, Signal};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Unknown,
    /// Its operands are being evaluated.
    Open,
    Known(Signal),
}

pub struct Values {
    /// By term.
    entries: Vec<Entry>,
    /// The atoms whose definitions depend on themselves. They are inputs instead.
    pub undefined: Vec<Lit>,
    is_undefined: FxHashSet<Lit>,
    /// Every atom that has a signal, with it.
    pub atoms: Vec<(Lit, Signal)>,
    /// The terms that are inputs, with those.
    pub inputs: Vec<(Lit, Signal)>,
    /// The conjunctions and defined atoms, each after its operands.
    pub gates: Vec<Lit>,
}

impl Values {
    pub fn new(terms: &Terms) -> Values {
        let entries = vec![Entry::Unknown; terms.len()];
        let (undefined, is_undefined, atoms, inputs, gates) = Default::default();
        Values { entries, undefined, is_undefined, atoms, inputs, gates }
    }

    /// For a literal that has been evaluated.
    pub fn get(&self, literal: Lit) -> Option<Signal> {
        match *self.entries.get(literal.term())? {
            Entry::Known(signal) => Some(signal.negated_if(!literal.is_positive())),
            _ => None,
        }
    }

    pub fn set(&mut self, terms: &Terms, term: Lit, signal: Signal) {
        self.entries[term.term()] = Entry::Known(signal);
        self.atoms.extend(terms.as_atom(term).map(|_| (term, signal)));
    }

    /// The literals whose conjunction a term is, unless it is an input.
    fn operands<'a>(&self, terms: &'a Terms, rules: &'a Rules, term: Lit) -> Option<&'a [Lit]> {
        match terms.get(term) {
            Term::And(parts) => Some(parts),
            _ if self.is_undefined.contains(&term) => None,
            _ => rules.definitions.get(&term).map(|own| std::slice::from_ref(&own.formula)),
        }
    }

    pub fn evaluate(
        &mut self,
        terms: &Terms,
        rules: &Rules,
        circuit: &mut Circuit,
        literal: Lit,
    ) -> Signal {
        if let Some(signal) = self.get(literal) {
            return signal;
        }
        let mut path = vec![(literal.positive(), 0)];
        while let Some((term, position)) = path.last_mut() {
            self.entries[term.term()] = Entry::Open;
            let operands = self.operands(terms, rules, *term);
            let Some(&next) = operands.and_then(|operands| operands.get(*position)) else {
                let signal = match operands {
                    Some(operands) => circuit.and(operands.iter().filter_map(|&l| self.get(l))),
                    None => circuit.input(),
                };
                match operands {
                    Some(_) => self.gates.push(*term),
                    None => self.inputs.push((*term, signal)),
                }
                self.set(terms, *term, signal);
                path.pop();
                continue;
            };
            *position += 1;
            match self.entries[next.term()] {
                Entry::Known(_) => {}
                Entry::Unknown => path.push((next.positive(), 0)),
                Entry::Open => self.break_cycle(terms, &mut path),
            }
        }
        self.get(literal).expect("it was just evaluated")
    }

    /// Goes back to the last atom of the path, which is on the cycle, and drops its definition.
    fn break_cycle(&mut self, terms: &Terms, path: &mut Vec<(Lit, usize)>) {
        while let Some((term, _)) = path.pop_if(|entry| terms.as_atom(entry.0).is_none()) {
            self.entries[term.term()] = Entry::Unknown;
        }
        let &(atom, _) = path.last().expect("terms alone form no cycle");
        self.undefined.push(atom);
        self.is_undefined.insert(atom);
    }
}
