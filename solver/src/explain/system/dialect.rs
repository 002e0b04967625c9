//! Expressions as the author of a system would write them.

use cpdl_formats::print;
use cpdl_formats::system::{System, Type, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Smv,
    /// For any circuit with words.
    Verilog,
    /// For a circuit of single bits.
    Cpdl,
}

/// How tightly the outermost operator of an expression binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Implication,
    Disjunction,
    Conjunction,
    Comparison,
    Atom,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Phrase {
    pub text: String,
    pub level: Level,
}

impl Phrase {
    pub fn atom(text: impl Into<String>) -> Phrase {
        Phrase { text: text.into(), level: Level::Atom }
    }

    /// The text, in brackets if it binds more loosely than this.
    pub fn at(&self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }
}

impl Dialect {
    pub fn of_circuit(system: &System, variables: &[Variable]) -> Dialect {
        let is_plain = system.variables().is_empty() && variables.iter().all(|v| v.bits.len() == 1);
        if is_plain { Dialect::Cpdl } else { Dialect::Verilog }
    }

    pub fn name(self, name: &str) -> Phrase {
        Phrase::atom(if self == Dialect::Cpdl {
            print::name(name).to_string()
        } else {
            name.into()
        })
    }

    pub fn truth(self, value: bool) -> Phrase {
        let words = match self {
            Dialect::Smv => ["FALSE", "TRUE"],
            Dialect::Verilog => ["0", "1"],
            Dialect::Cpdl => ["false", "true"],
        };
        Phrase::atom(words[usize::from(value)])
    }

    /// The phrase if it is to hold, and otherwise its negation.
    pub fn signed(self, phrase: Phrase, holds: bool) -> Phrase {
        let not = if self == Dialect::Cpdl { '~' } else { '!' };
        if holds {
            phrase
        } else if let (Level::Atom, Some(inner)) = (phrase.level, phrase.text.strip_prefix(not)) {
            Phrase::atom(inner)
        } else {
            Phrase::atom(format!("{not}{}", phrase.at(Level::Atom)))
        }
    }

    pub fn compare(self, left: &str, relation: &str, right: &str) -> Phrase {
        let (relation, level) = match (relation, self) {
            ("=", Dialect::Verilog) => ("==", Level::Comparison),
            ("=", Dialect::Cpdl) => ("<->", Level::Implication),
            _ => (relation, Level::Comparison),
        };
        Phrase { text: format!("{left} {relation} {right}"), level }
    }

    /// The conjunction, or else the disjunction.
    pub fn join(self, is_conjunction: bool, parts: impl IntoIterator<Item = Phrase>) -> Phrase {
        let (neutral, settling) = (self.truth(is_conjunction), self.truth(!is_conjunction));
        let mut parts = Vec::from_iter(parts.into_iter().filter(|part| *part != neutral));
        if parts.contains(&settling) {
            return settling;
        } else if parts.len() < 2 {
            return parts.pop().unwrap_or(neutral);
        }
        let (operator, level) = match (is_conjunction, self == Dialect::Verilog) {
            (true, false) => (" & ", Level::Conjunction),
            (true, true) => (" && ", Level::Conjunction),
            (false, false) => (" | ", Level::Disjunction),
            (false, true) => (" || ", Level::Disjunction),
        };
        Phrase { text: Vec::from_iter(parts.iter().map(|own| own.at(level))).join(operator), level }
    }

    pub fn implies(self, premise: &Phrase, conclusion: &Phrase) -> Phrase {
        let [premise, conclusion] = [premise, conclusion].map(|own| own.at(Level::Disjunction));
        Phrase { text: format!("{premise} -> {conclusion}"), level: Level::Implication }
    }

    /// The constant of this type with these bits, the lowest first.
    pub fn constant(self, kind: &Type, bits: &[bool]) -> String {
        let (text, width) = (crate::show::as_in_smv(kind, bits), bits.len());
        let sign = if *kind == Type::Signed { 's' } else { 'u' };
        match (self, kind, text.strip_prefix("0x"), text.strip_prefix('-')) {
            (Dialect::Smv, Type::Signed | Type::Unsigned, Some(hex), _) => {
                format!("0{sign}h{width}_{hex}")
            }
            (Dialect::Smv, Type::Signed, _, Some(size)) => format!("-0sd{width}_{size}"),
            (Dialect::Smv, Type::Signed | Type::Unsigned, ..) => format!("0{sign}d{width}_{text}"),
            (_, _, Some(hex), _) => format!("{width}'h{hex}"),
            _ => text,
        }
    }
}
