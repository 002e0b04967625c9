//! Names what a rejected certificate takes for granted and the problem does not say. This only
//! words a rejection; it bears on no verdict.

use cpdl_formats::certificate::{Header, LanguageRule, Record, Rule};
use cpdl_formats::print;

use crate::declarations::Declarations;
use crate::error::Error;
use crate::terms::{Literal, Symbol, TRUE, Term, Terms};

/// A formula is cut off past these.
const MAX_DEPTH: usize = 12;
const MAX_BYTES: usize = 400;

/// Writes terms as formulas, in the certificate's names.
pub struct Namer<'a> {
    pub header: &'a Header,
    pub declared: &'a Declarations,
    pub terms: &'a Terms,
}

/// Adds a remark to the reason of a rejection.
pub fn remark(error: Error, remark: Option<String>) -> Error {
    match (error, remark) {
        (Error::Rejected { step, reason }, Some(remark)) => {
            // The names are the certificate's, which must not get to print a verdict of its own.
            let remark = remark.replace(|c: char| c.is_control() || c.is_whitespace(), " ");
            Error::Rejected { step, reason: format!("{reason}; {remark}") }
        }
        (error, _) => error,
    }
}

impl Namer<'_> {
    /// The statement that a rejected record cites.
    pub fn cited_by(&self, record: &Record) -> Option<String> {
        match *record {
            Record::Lemma { by: Rule::Assumption, ref clause, .. } => {
                let literal = self.declared.literal(*clause.first()?).ok()?;
                Some(format!("the problem lacks `global {}`", self.formula(literal)))
            }
            Record::Language { by: LanguageRule::Axioms, program, .. } => {
                let program = self.symbol(self.declared.symbol(program).ok()?.abs());
                Some(format!("the problem lacks an inclusion or a frame condition for `{program}`"))
            }
            _ => None,
        }
    }

    /// The statement that would make this literal the negation of a goal.
    pub fn goal(&self, literal: Literal) -> String {
        let (local, claim) = (self.formula(-literal), self.formula(literal));
        format!("the problem lacks `local {local}`, or `prove {claim}`")
    }

    fn formula(&self, literal: Literal) -> String {
        let mut text = String::new();
        self.write(literal, 0, &mut text);
        if text.len() > MAX_BYTES {
            text = text.chars().take(MAX_BYTES).chain("...".chars()).collect();
        }
        text
    }

    fn write(&self, literal: Literal, depth: usize, text: &mut String) {
        let modality = |program: &str, body: Literal, text: &mut String| {
            *text += &if literal > 0 { format!("<{program}>") } else { format!("[{program}]") };
            self.write(body * literal.signum(), depth + 1, text);
        };
        match *self.terms.get(literal) {
            _ if literal.abs() == TRUE => *text += if literal > 0 { "true" } else { "false" },
            Term::Atom(atom) => {
                let mut ids = (1..).zip(&self.header.atoms);
                let name = ids.find(|&(id, _)| self.declared.atom(id).is_ok_and(|at| at == atom));
                let name = print::name(name.map_or("?", |(_, name)| name));
                *text += &format!("{}{name}", if literal < 0 { "~" } else { "" });
            }
            _ if depth >= MAX_DEPTH || text.len() > MAX_BYTES => *text += "...",
            Term::And(ref parts) => {
                text.extend((depth > 0).then_some('('));
                let is_premise = |&part: &Literal| {
                    literal > 0 || part > 0 && matches!(self.terms.get(part), Term::Atom(_))
                };
                let (premises, others): (Vec<_>, Vec<_>) =
                    parts.iter().copied().partition(is_premise);
                self.join(premises.iter().copied(), " & ", depth, text);
                if literal < 0 && !premises.is_empty() {
                    *text += if others.is_empty() { " -> false" } else { " -> " };
                }
                self.join(others.iter().map(|part| -part), " | ", depth, text);
                text.extend((depth > 0).then_some(')'));
            }
            Term::Step(symbol, body) => modality(&self.symbol(symbol), body, text),
            Term::Reach(automaton, _, body) => {
                let states = self.terms.automata[automaton].iter();
                let mut letters = Vec::from_iter(states.flat_map(|s| &s.steps).map(|step| step.0));
                letters.sort_unstable();
                letters.dedup();
                let names = Vec::from_iter(letters.iter().take(8).map(|&one| self.symbol(one)));
                modality(&format!("paths of {}", names.join(", ")), body, text);
            }
            _ => *text += if literal < 0 { "~(a count)" } else { "(a count)" },
        }
    }

    fn join(
        &self,
        parts: impl Iterator<Item = Literal>,
        by: &str,
        depth: usize,
        text: &mut String,
    ) {
        for (position, part) in parts.enumerate() {
            if text.len() > MAX_BYTES {
                return;
            }
            text.extend((position > 0).then_some(by));
            self.write(part, depth + 1, text);
        }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let mut ids = (1..).zip(&self.header.programs);
        let name = ids.find(|&(id, _)| self.declared.action(id).is_ok_and(|at| at == symbol.abs()));
        let name = print::name(name.map_or("?", |(_, name)| name));
        format!("{name}{}", if symbol < 0 { "^-" } else { "" })
    }
}
