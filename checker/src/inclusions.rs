//! The language rules: which automata are proved to be included in which program.

use cpdl_formats::certificate::{LanguageRule, State};
use rustc_hash::FxHashMap;

use crate::error::{Fault, ensure, next_id, numbered};
use crate::languages::{embed, is_included, letter, looped, mirror, substitute};
use crate::terms::{AutomatonId, Symbol, TRUE};
use crate::translate::Theory;

/// In every model, each path of each of these automata is an edge of its symbol.
#[derive(Default)]
pub struct Inclusions(Vec<(AutomatonId, Symbol)>);

impl Inclusions {
    pub fn get(&self, id: u32) -> Result<(AutomatonId, Symbol), Fault> {
        numbered(&self.0, id, "language").copied()
    }

    pub fn add(
        &mut self,
        id: u32,
        (automaton, symbol): (AutomatonId, Symbol),
        rule: &LanguageRule,
        theory: &Theory,
    ) -> Result<(), Fault> {
        next_id(id, self.0.len() + 1)?;
        let automata = &theory.terms.automata;
        let premise = |id: u32, wanted: Symbol| {
            let (automaton, of) = self.get(id)?;
            ensure!(of == wanted, "language {id} is about another program");
            Ok(&automata[automaton])
        };
        let known = match rule {
            LanguageRule::Axioms => axioms(symbol, theory),
            LanguageRule::Mirror(of) => mirror(premise(*of, -symbol)?),
            LanguageRule::Loop(of) => looped(premise(*of, symbol)?, symbol),
            LanguageRule::Substitute { outer, inner } => {
                let mut table = FxHashMap::default();
                for &id in inner {
                    let (automaton, letter) = self.get(id)?;
                    table.insert(letter, &automata[automaton][..]);
                }
                substitute(premise(*outer, symbol)?, |letter| table.get(&letter).copied(), true)?
            }
            _ => return Err(Fault::unknown_kind()),
        };
        let covered = is_included(theory.terms.language(automaton)?, &known, |_| true)?;
        ensure!(covered, "its automaton accepts a word that the rule does not give");
        self.0.push((automaton, symbol));
        Ok(())
    }
}

/// The symbol itself and the left sides of its inclusions.
fn axioms(symbol: Symbol, theory: &Theory) -> Vec<State> {
    let mut states = letter(symbol.abs());
    for &(left, ..) in theory.inclusions.iter().filter(|&&(_, right, _)| right == symbol.abs()) {
        let start = embed(&mut states, &theory.terms.automata[left], 1, |state| state.accepting);
        states[0].tests.push((TRUE, start));
    }
    if symbol < 0 { mirror(&states) } else { states }
}
