//! Parses `automaton` declarations, ahead of the statements so that their order does not matter.

use rustc_hash::FxHashMap;

use super::parser::Parser;
use crate::input::error::suggest;
use crate::lexer::token::{Keyword, Kind};
use crate::{Automaton, ProgramNode, ReadError};

/// Numbers the states of one automaton as they are met.
#[derive(Default)]
struct States(FxHashMap<String, u32>);

impl States {
    fn number(&mut self, name: &str) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(name.to_owned()).or_insert(next)
    }

    /// Renumbers by name, so that states called 0, 1, 2, … keep these numbers.
    fn sort(self, automaton: &mut Automaton) {
        let mut names: Vec<_> = self.0.into_iter().collect();
        names.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
        let mut rank = vec![0; names.len()];
        for (position, (_, state)) in (0..).zip(&names) {
            rank[*state as usize] = position;
        }
        let ends = automaton.transitions.iter_mut().flat_map(|(from, _, to)| [from, to]);
        for state in ends.chain(&mut automaton.start).chain(&mut automaton.accept) {
            *state = rank[*state as usize];
        }
        automaton.states = names.len() as u32;
    }
}

impl Parser<'_> {
    /// Declares every automaton of the text, and returns to its start.
    pub fn declare_automata(&mut self) -> Result<(), ReadError> {
        if !self.lexer.text.contains("automaton") {
            return Ok(());
        }
        let mut declarations = Vec::new();
        while self.token.kind != Kind::End {
            if self.advance().kind == Kind::Keyword(Keyword::Automaton) {
                self.label(Keyword::Automaton);
                if self.at_name() && self.peek() == [Kind::OpenBrace] {
                    declarations.push(self.token);
                }
            }
        }
        let mut automata = FxHashMap::default();
        for &token in &declarations {
            self.seek(token.start);
            let automaton = self.automaton()?;
            let name = automaton.name.clone();
            let node = ProgramNode::Automaton(Box::new(automaton));
            if automata.insert(name, self.problem.syntax_mut().program(node)).is_some() {
                let message = format!("the automaton {} is declared twice", self.show(token));
                return Err(self.error(token, message));
            }
        }
        // The statements pass over each declaration again, and then refuse an automaton as a letter.
        self.automata = automata;
        self.seek(0);
        Ok(())
    }

    /// Reads `Name { start 0; accept 1; 0 a 1 }`. A line end may stand for a semicolon.
    pub fn automaton(&mut self) -> Result<Automaton, ReadError> {
        let name = self.expect_name("the name of the automaton")?;
        self.expect(Kind::OpenBrace, "`{`")?;
        let mut states = States::default();
        let (mut start, mut accept, mut transitions) = (None, None, Vec::new());
        while !self.accept(Kind::CloseBrace) {
            if self.accept(Kind::Semicolon) {
                continue;
            }
            let first = self.expect_name("`start`, `accept`, a transition or `}`")?;
            let word = self.lexer.source(first);
            if let "start" | "accept" = word {
                let list = if word == "start" { &mut start } else { &mut accept };
                let list: &mut Vec<u32> = list.get_or_insert_default();
                while self.at_name() && !self.at_line_start() {
                    list.push(self.state(&mut states)?);
                    self.accept(Kind::Comma);
                }
            } else {
                let from = states.number(&self.lexer.name(first));
                let help = |error: ReadError| error.with_help(suggest(word, ["start", "accept"]));
                let symbol = self.symbol().map_err(help)?;
                transitions.push((from, symbol, self.state(&mut states).map_err(help)?));
            }
            if !matches!(self.token.kind, Kind::Semicolon | Kind::CloseBrace)
                && !self.at_line_start()
            {
                return Err(self
                    .unexpected("`;` or `}`")
                    .with_help(suggest(word, ["start", "accept"])));
            }
        }
        let lacks = |part| self.error(name, format!("the automaton has no `{part}` states"));
        let mut automaton = Automaton {
            name: self.lexer.name(name).into_owned(),
            states: 0,
            start: start.ok_or_else(|| lacks("start"))?,
            accept: accept.ok_or_else(|| lacks("accept"))?,
            transitions,
        };
        states.sort(&mut automaton);
        Ok(automaton)
    }

    fn state(&mut self, states: &mut States) -> Result<u32, ReadError> {
        // Else `start 0 accept 1` would quietly have three initial states.
        if let "start" | "accept" = self.lexer.source(self.token) {
            return Err(self.unexpected("a state or `;`"));
        }
        let token = self.expect_name("a state")?;
        Ok(states.number(&self.lexer.name(token)))
    }
}
