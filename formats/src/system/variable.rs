//! The user's variables, through which traces and invariants are shown.

use serde::{Deserialize, Serialize};

use super::Signal;

/// How the bits of a variable spell its value. They are a number in binary, the lowest bit first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Type {
    /// One bit.
    Boolean,
    /// The number itself.
    Unsigned,
    /// The number in two's complement.
    Signed,
    /// This much more than the number.
    Range(i64),
    /// The value at that position.
    Enumeration(Vec<String>),
}

/// What a variable is to its author.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// Part of the state.
    State,
    /// Chosen from outside in each cycle.
    Input,
    /// A name for an expression.
    Derived,
    /// The clock whose edges are the steps. Its one bit is its level before each.
    Clock,
}

/// A variable as the user declared it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// Its full name, with dots between the scopes.
    pub name: String,
    /// The signals that hold its value in a cycle.
    pub bits: Vec<Signal>,
    /// How to read them.
    pub kind: Type,
    /// What it is to its author.
    pub role: Role,
}

impl Variable {
    /// A variable of these bits, the lowest first.
    pub fn new(name: impl Into<String>, bits: Vec<Signal>, kind: Type, role: Role) -> Variable {
        Variable { name: name.into(), bits, kind, role }
    }
}
