//! Data values. Two literals mean the same exactly if their values are equal.

use num_rational::BigRational;

use super::line::{Line, point};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Number(BigRational),
    /// By rank, so that `+0` and `-0` differ and `NaN` equals itself.
    Float(i64),
    Double(i64),
    Boolean(bool),
    /// The instant in seconds, and the zone in minutes. One instant in two zones is two values.
    Time(BigRational, Option<i32>),
    /// In canonical form.
    Xml(String),
    Hex(Vec<u8>),
    Base64(Vec<u8>),
    Uri(String),
    String(String),
    /// A string and its language, in lower case.
    Tagged(String, String),
}

impl Value {
    pub(super) fn place(&self) -> (Line, BigRational) {
        let length = |text: &str| point(text.chars().count());
        match self {
            Value::Number(number) => (Line::of_number(number), number.clone()),
            Value::Float(rank) => (Line::Floats, point(*rank)),
            Value::Double(rank) => (Line::Doubles, point(*rank)),
            Value::Boolean(truth) => (Line::Booleans, point(u8::from(*truth))),
            Value::Time(instant, Some(_)) => (Line::Zoned, instant.clone()),
            Value::Time(instant, None) => (Line::Local, instant.clone()),
            Value::Xml(_) => (Line::Xml, point(0)),
            Value::Hex(bytes) => (Line::Hex, point(bytes.len())),
            Value::Base64(bytes) => (Line::Base64, point(bytes.len())),
            Value::Uri(text) => (Line::Uris, length(text)),
            Value::String(text) => (Line::Strings, length(text)),
            Value::Tagged(text, _) => (Line::Tagged, length(text)),
        }
    }
}
