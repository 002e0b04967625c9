//! A system's own variables, and their values as its author would write them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use cpdl_formats::system::{Role, Signal, Type, Variable};
use cpdl_formats::{Entry, Format, Problem};
use indexmap::IndexMap;
use serde::Serialize;

use super::printable;
use super::run::Run;

/// A number with more bits is written in hexadecimal.
const MAX_DECIMAL_BITS: usize = 64;

/// A variable of a system, with a value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Assignment {
    /// The variable's full name.
    pub name: String,
    /// A number, a truth value or the name of a constant.
    pub value: String,
}

impl std::fmt::Display for Assignment {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", printable(&self.name), printable(&self.value))
    }
}

/// `count` and 3 for `count[3]`.
fn indexed(name: &str) -> Option<(&str, usize)> {
    let (word, index) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((word, index.parse().ok()?))
}

/// Variables for named bits. Those called `count[0]`, `count[1]` and so on make one word.
pub(super) fn words<'a>(bits: impl Iterator<Item = (&'a str, Signal, Role)>) -> Vec<Variable> {
    let mut groups = IndexMap::<_, BTreeMap<_, _>>::new();
    for (position, (symbol, signal, role)) in bits.enumerate() {
        let (word, index) = indexed(symbol).unzip();
        let group = groups.entry((word.unwrap_or(symbol), word.is_some())).or_default();
        group.insert((index, position), (symbol, signal, role));
    }
    let mut variables = Vec::new();
    for ((word, _), bits) in groups {
        let is_whole = bits.keys().enumerate().all(|(at, &(index, _))| index == Some(at));
        let own = Vec::from_iter(bits.into_values());
        if is_whole && own.len() > 1 {
            let signals = own.iter().map(|bit| bit.1).collect();
            variables.push(Variable::new(word, signals, Type::Unsigned, own[0].2));
        } else {
            let single = |(name, bit, role)| Variable::new(name, vec![bit], Type::Boolean, role);
            variables.extend(own.into_iter().map(single));
        }
    }
    variables
}

/// The variables of a problem's system, or else its inputs and latches.
pub(crate) fn variables(problem: &Problem) -> Cow<'_, [Variable]> {
    let Some(question) = problem.question() else { return Cow::default() };
    if !question.system.variables().is_empty() {
        return question.system.variables().into();
    }
    let system = question.as_asked().system;
    let (syntax, atoms) = (problem.syntax(), Vec::from_iter(problem.syntax().atoms()));
    let inputs = system.inputs().iter().map(|&signal| (signal, Role::Input));
    let bits = inputs.chain(system.latches().iter().map(|&signal| (signal, Role::State)));
    words(bits.map(|(signal, role)| (&syntax[atoms[signal.node() - 1]], signal, role))).into()
}

/// The number that the bits spell, the lowest first, unless they are too many.
pub(super) fn number(kind: &Type, bits: &[bool]) -> Option<i128> {
    let is_negative = *kind == Type::Signed && bits.last() == Some(&true);
    let offset = if let Type::Range(lowest) = *kind { lowest.into() } else { 0 };
    let fold = |number, &bit: &bool| 2 * number + i128::from(bit);
    (bits.len() <= MAX_DECIMAL_BITS)
        .then(|| bits.iter().rev().fold(-i128::from(is_negative), fold) + offset)
}

/// Writes values in the manner of one input format.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    truth_values: [&'static str; 2],
}

pub(crate) fn as_in_smv(kind: &Type, bits: &[bool]) -> String {
    Spelling::SMV.value(kind, bits)
}

impl Spelling {
    const SMV: Spelling = Spelling { truth_values: ["FALSE", "TRUE"] };

    pub fn of(entry: &Entry) -> Spelling {
        let is_hardware = matches!(entry.format, Format::Aiger | Format::Btor2);
        if is_hardware { Spelling { truth_values: ["0", "1"] } } else { Spelling::SMV }
    }

    pub fn value(self, kind: &Type, bits: &[bool]) -> String {
        match (kind, number(kind, bits)) {
            (Type::Boolean, number) => self.truth_values[usize::from(number == Some(1))].to_owned(),
            (Type::Enumeration(names), Some(position)) => {
                names.get(position as usize).cloned().unwrap_or_else(|| format!("#{position}"))
            }
            (_, Some(number)) => number.to_string(),
            (_, None) => {
                let digit = |four| format!("{:x}", number(&Type::Unsigned, four).unwrap_or(0));
                format!("0x{}", String::from_iter(bits.chunks(4).rev().map(digit)))
            }
        }
    }
}

/// For each cycle, the inputs and the state that differ from the cycle before; so all of them in
/// the first. There are none if the system has only single bits, which read best as propositions.
pub(super) fn changes(entry: &Entry, run: &Run) -> Vec<Vec<Assignment>> {
    let (variables, spelling) = (variables(&entry.problem), Spelling::of(entry));
    if matches!(variables, Cow::Owned(_)) && variables.iter().all(|own| own.bits.len() == 1) {
        return Vec::new();
    }
    let mut changes = vec![Vec::new(); run.worlds.len()];
    for variable in variables.iter().filter(|own| matches!(own.role, Role::State | Role::Input)) {
        let mut before = None;
        for (cycle, changes) in changes.iter_mut().enumerate() {
            let bits = Vec::from_iter(variable.bits.iter().map(|&bit| run.value(cycle, bit)));
            if before.as_ref() != Some(&bits) {
                let value = spelling.value(&variable.kind, &bits);
                changes.push(Assignment { name: variable.name.clone(), value });
            }
            before = Some(bits);
        }
    }
    changes
}
