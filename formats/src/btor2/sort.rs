//! Sorts, and values that know theirs.

use std::fmt;
use std::rc::Rc;

use crate::words::Word;

/// The most bits of all the elements of one array.
pub const MAX_ARRAY_BITS: usize = 1 << 22;

/// Each level of an array at least doubles its bits, so their limit bounds the depth too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sort {
    Vector(usize),
    /// The sorts of the index and of the elements.
    Array(Rc<[Sort; 2]>),
}

pub const BIT: Sort = Sort::Vector(1);

impl Sort {
    /// The number of bits of a value, or `usize::MAX` if that is more.
    pub fn bits(&self) -> usize {
        match self {
            Sort::Vector(width) => *width,
            Sort::Array(parts) => {
                let count =
                    u32::try_from(parts[0].bits()).ok().and_then(|n| 1_usize.checked_shl(n));
                count.map_or(usize::MAX, |count| count.saturating_mul(parts[1].bits()))
            }
        }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Sort::Vector(width) => write!(f, "bitvec {width}"),
            Sort::Array(parts) => write!(f, "array ({}) ({})", parts[0], parts[1]),
        }
    }
}

#[derive(Clone)]
pub struct Value {
    pub sort: Sort,
    pub bits: Word,
}

impl Value {
    pub fn vector(bits: Word) -> Value {
        Value { sort: Sort::Vector(bits.len()), bits }
    }

    pub fn expect(&self, sort: &Sort) -> Result<(), String> {
        match self.sort == *sort {
            true => Ok(()),
            false => Err(format!("expected the sort `{sort}`, found `{}`", self.sort)),
        }
    }
}
