//! What an expression stands for, in bits.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use indexmap::IndexMap;

use crate::system::Signal;
use crate::words::{Integer, Word};

/// A value in an enumeration. Symbols are numbered as they are first declared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constant {
    Number(i64),
    Symbol(usize),
}

/// Sorted, and not empty. So its numbers come first.
pub type Enumeration = Rc<[Constant]>;

/// The constant at the position that the bits spell.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Coded {
    pub constants: Enumeration,
    pub bits: Word,
}

/// One value in each state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Scalar {
    Boolean(Signal),
    Integer(Integer),
    Word {
        bits: Word,
        is_signed: bool,
    },
    /// In each state exactly one of the signals is true, and selects the value. No two entries have
    /// the same enumeration. They stay apart, so that a variable is copied without being decoded.
    Listed(Vec<(Signal, Coded)>),
}

impl Scalar {
    pub fn number(value: i64) -> Scalar {
        Scalar::Integer(Integer::constant(value))
    }

    pub fn symbol(symbol: usize) -> Scalar {
        let constants = Rc::new([Constant::Symbol(symbol)]);
        Scalar::Listed(vec![(Signal::TRUE, Coded { constants, bits: Word::new() })])
    }

    pub fn has_symbols(&self) -> bool {
        let Scalar::Listed(entries) = self else { return false };
        entries.iter().any(|(_, coded)| matches!(coded.constants.last(), Some(Constant::Symbol(_))))
    }

    pub fn has_only_symbols(&self) -> bool {
        let Scalar::Listed(entries) = self else { return false };
        entries.iter().all(|(_, coded)| matches!(coded.constants[0], Constant::Symbol(_)))
    }

    /// A type that has all its values.
    pub fn domain(&self) -> Domain {
        match self {
            Scalar::Boolean(_) => Domain::Boolean,
            Scalar::Integer(number) => Domain::Range(number.low, number.high),
            Scalar::Word { bits, is_signed } => {
                Domain::Word { width: bits.len(), is_signed: *is_signed }
            }
            Scalar::Listed(entries) => {
                let constants =
                    entries.iter().flat_map(|(_, coded)| coded.constants.iter().copied());
                Domain::Enumeration(constants.collect::<BTreeSet<_>>().into_iter().collect())
            }
        }
    }

    /// About how much it costs to copy.
    pub fn size(&self) -> usize {
        match self {
            Scalar::Boolean(_) => 1,
            Scalar::Integer(Integer { bits, .. }) | Scalar::Word { bits, .. } => 1 + bits.len(),
            Scalar::Listed(entries) => 16 * entries.len(),
        }
    }
}

/// Its type, for errors.
impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Scalar::Boolean(_) => f.write_str("a boolean"),
            Scalar::Word { bits, is_signed: true } => write!(f, "a signed word[{}]", bits.len()),
            Scalar::Word { bits, .. } => write!(f, "an unsigned word[{}]", bits.len()),
            _ if self.has_only_symbols() => f.write_str("a symbol"),
            _ if self.has_symbols() => f.write_str("a symbol or an integer"),
            _ => f.write_str("an integer"),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Member {
    One(Scalar),
    /// Every integer from the first to the second.
    Span(i64, i64),
}

/// No set is empty, so a choice from it needs no constraint.
#[derive(Clone)]
pub struct Set {
    pub first: Scalar,
    /// Each belongs to it where its signal is true.
    pub others: IndexMap<Member, Signal, rustc_hash::FxBuildHasher>,
}

impl From<Scalar> for Set {
    fn from(first: Scalar) -> Set {
        Set { first, others: IndexMap::default() }
    }
}

impl Set {
    pub fn members(&self) -> impl Iterator<Item = (Member, Signal)> {
        let others = self.others.iter().map(|(member, &guard)| (member.clone(), guard));
        [(Member::One(self.first.clone()), Signal::TRUE)].into_iter().chain(others)
    }
}

/// The type of a variable. Its values are numbered from 0, and its bits spell that number.
#[derive(Clone)]
pub enum Domain {
    Boolean,
    Range(i64, i64),
    Word { width: usize, is_signed: bool },
    Enumeration(Enumeration),
}

impl Domain {
    /// The number of its last value, unless every pattern of its bits is a value.
    pub fn last_code(&self) -> Option<u64> {
        match self {
            Domain::Boolean | Domain::Word { .. } => None,
            Domain::Range(low, high) => Some(high.abs_diff(*low)),
            Domain::Enumeration(constants) => Some(constants.len() as u64 - 1),
        }
    }

    pub fn width(&self) -> usize {
        match self {
            Domain::Word { width, .. } => *width,
            _ => crate::words::width_for(self.last_code().unwrap_or(1).into()),
        }
    }

    pub fn decode(&self, bits: Word) -> Scalar {
        match *self {
            Domain::Boolean => Scalar::Boolean(bits[0]),
            Domain::Range(low, high) => Scalar::Integer(Integer { low, high, bits }),
            Domain::Word { is_signed, .. } => Scalar::Word { bits, is_signed },
            Domain::Enumeration(ref constants) => {
                Scalar::Listed(vec![(Signal::TRUE, Coded { constants: constants.clone(), bits })])
            }
        }
    }
}
