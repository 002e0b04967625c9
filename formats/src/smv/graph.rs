//! A flat model as a graph of operators on words, integers and symbols, for an export.
//!
//! `docs/export.md` gives its lines. The evaluator holds only wires, so an operand is found by its wires.
//! Where two lines get the same wires either serves for both, and `cpdl-verified` proves them equal.

use std::collections::VecDeque;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::value::{Coded, Constant, Domain, Scalar};
use crate::system::Signal;
use crate::words::{Integer, Word};

/// The wires of a value. A boolean is a word of one bit.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    Word(Word),
    Integer(Integer),
    Listed(Vec<(Signal, Coded)>),
    /// The position of the one that is true.
    Guards(Vec<Signal>),
}

impl From<Scalar> for Form {
    fn from(value: Scalar) -> Form {
        match value {
            Scalar::Boolean(bit) => bit.into(),
            Scalar::Word { bits, .. } => Form::Word(bits),
            Scalar::Integer(number) => Form::Integer(number),
            Scalar::Listed(entries) => Form::Listed(entries),
        }
    }
}

impl From<Signal> for Form {
    fn from(bit: Signal) -> Form {
        Form::Word(vec![bit])
    }
}

impl From<&[Signal]> for Form {
    fn from(bits: &[Signal]) -> Form {
        Form::Word(bits.to_vec())
    }
}

impl From<&Integer> for Form {
    fn from(number: &Integer) -> Form {
        Form::Integer(number.clone())
    }
}

impl Form {
    /// The operator that gives it, if it is a constant.
    fn constant(&self) -> Option<String> {
        match self {
            Form::Word(bits) if bits.iter().all(|bit| bit.node() == 0) => {
                let digit = |&bit: &Signal| if bit == Signal::TRUE { '1' } else { '0' };
                let digits: String = bits.iter().rev().map(digit).collect();
                Some(format!("word {} 0{digits}", bits.len()))
            }
            Form::Integer(number) => number.as_constant().map(|value| format!("constant {value}")),
            Form::Listed(entries) => match &entries[..] {
                [(Signal::TRUE, only)] if matches!(*only.constants, [Constant::Symbol(_)]) => {
                    Some(format!("constant {}", constant_text(only.constants[0])))
                }
                _ => None,
            },
            Form::Guards(guards) if *guards == [Signal::TRUE] => Some("first".to_owned()),
            _ => None,
        }
    }
}

fn constant_text(constant: Constant) -> String {
    match constant {
        Constant::Number(number) => number.to_string(),
        Constant::Symbol(symbol) => format!("s{}", symbol + 1),
    }
}

pub fn type_text(domain: &Domain) -> String {
    match domain {
        Domain::Boolean | Domain::Word { .. } => format!("word {}", domain.width()),
        Domain::Range(low, high) => format!("range {low} {high}"),
        Domain::Enumeration(all) => {
            all.iter().fold("enumeration".to_owned(), |text, &own| text + " " + &constant_text(own))
        }
    }
}

/// An operator, and the numbers of its operands. The operand of a state is its first value.
type Line = (String, Vec<usize>);

#[derive(Default)]
pub struct Graph {
    /// Numbered from 1.
    lines: Vec<Line>,
    /// By line: the first with the same wires.
    firsts: Vec<usize>,
    seen: FxHashSet<Line>,
    numbers: FxHashMap<Form, usize>,
    /// The states whose every code is a value. Their first values need not come before them.
    full: FxHashSet<usize>,
    /// All other lines of the export.
    statements: String,
    /// Whether an operand had no line, which is a fault of the evaluator.
    has_gap: bool,
}

impl Graph {
    fn push(&mut self, line: Line, result: Form) -> usize {
        self.lines.push(line);
        let own = self.lines.len();
        let first = *self.numbers.entry(result).or_insert(own);
        self.firsts.push(first);
        if first != own {
            _ = writeln!(self.statements, "same {first} {own}");
        }
        own
    }

    /// The line of a value. Constants and negations get theirs when they are first wanted.
    fn find(&mut self, form: &Form) -> Option<usize> {
        let line = match (self.numbers.get(form), form.constant(), form) {
            (Some(&number), ..) => return Some(number),
            (_, Some(operator), _) => (operator, Vec::new()),
            (_, _, Form::Word(bits)) if bits.len() == 1 => {
                ("not".to_owned(), vec![*self.numbers.get(&(!bits[0]).into())?])
            }
            _ => return None,
        };
        Some(self.push(line, form.clone()))
    }

    fn operand(&mut self, form: &Form) -> usize {
        let found = self.find(form);
        self.has_gap |= found.is_none();
        found.unwrap_or(1)
    }

    pub fn add(&mut self, operator: String, operands: &[Form], result: Form) {
        let line = (operator, operands.iter().map(|form| self.operand(form)).collect());
        if self.seen.insert(line.clone()) {
            // The evaluator may act on a constant result, so that is to be proved too.
            self.find(&result);
            self.push(line, result);
        }
    }

    fn variable(&mut self, operator: String, value: Form, bits: &[Signal]) -> usize {
        let own = self.push((operator, Vec::new()), value);
        let nodes: String = bits.iter().map(|bit| format!(" {}", bit.node())).collect();
        _ = writeln!(self.statements, "nodes {own}{nodes}");
        own
    }

    pub fn input(&mut self, bits: &[Signal]) {
        if !bits.is_empty() {
            self.variable(format!("input {}", bits.len()), bits.into(), bits);
        }
    }

    /// Returns its line, which [`Graph::connect`] completes.
    pub fn state(&mut self, bits: &[Signal], domain: &Domain) -> usize {
        let value = domain.decode(bits.to_vec()).into();
        self.find(&value);
        let own = self.variable(type_text(domain), value, bits);
        let is_full = |last: u64| u128::from(last) + 1 == 1 << domain.width();
        self.full.extend(domain.last_code().is_none_or(is_full).then_some(own));
        own
    }

    pub fn connect(&mut self, state: usize, first: Option<Form>, next: Form) {
        let (first, next) = (first.map(|form| self.operand(&form)), self.operand(&next));
        let line = &mut self.lines[state - 1];
        *line = (format!("state {next} {}", line.0), first.into_iter().collect());
    }

    /// The boolean with this signal, as a signal whose node is its line.
    pub fn signal(&mut self, signal: Signal) -> Signal {
        Signal::of_node(self.operand(&signal.into()))
    }

    pub fn condition(&mut self, keyword: &str, signal: Signal) {
        let literal = 2 * self.signal(signal).node();
        _ = writeln!(self.statements, "{keyword} {literal}");
    }

    /// Each line after its operands, or what keeps them from that. A state with spare codes comes after its
    /// first value. The first line for that value may need the state, so an operand is whichever is written first.
    pub fn text(self) -> Result<String, &'static str> {
        if self.has_gap {
            return Err("a value that no operator gives");
        }
        let count = self.lines.len();
        let (mut users, mut written) = (vec![Vec::new(); count + 1], vec![0; count + 1]);
        let waits = |position: usize| !self.full.contains(&(position + 1));
        let mut missing = vec![0; count];
        for position in (0..count).filter(|&own| waits(own)) {
            let (_, operands) = &self.lines[position];
            operands.iter().for_each(|&operand| users[operand].push(position));
            missing[position] = operands.len();
        }
        let mut ready: VecDeque<_> = (0..count).filter(|&own| missing[own] == 0).collect();
        let mut text = String::new();
        while let Some(position) = ready.pop_front() {
            let ((operator, operands), first) = (&self.lines[position], self.firsts[position]);
            let number = |own: usize| if waits(position) { written[own] } else { own };
            let operands: String =
                operands.iter().map(|&own| format!(" {}", number(own))).collect();
            _ = writeln!(text, "value {} {operator} ;{operands}", position + 1);
            if written[first] == 0 {
                written[first] = position + 1;
                for &user in &users[first] {
                    missing[user] -= 1;
                    ready.extend((missing[user] == 0).then_some(user));
                }
            }
        }
        if missing.iter().any(|&operands| operands > 0) {
            return Err("first values with spare codes that depend on each other");
        }
        Ok(text + &self.statements)
    }
}
