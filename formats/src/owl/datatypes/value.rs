//! Data values. Two literals mean the same exactly if their values are equal.

use num_rational::BigRational;

use super::line::{DOUBLE_INFINITY, FLOAT_INFINITY, Line, Unit, point};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Number(BigRational),
    /// By rank, so that `+0` and `-0` differ and `NaN` equals itself.
    Float(i64),
    Double(i64),
    Boolean(bool),
    /// The instant in seconds, and the zone in minutes. One instant in two zones is two values.
    Time(BigRational, Option<i32>),
    /// The same for a date, a time of day or a year.
    Calendar(Unit, BigRational, Option<i32>),
    /// In canonical form.
    Xml(String),
    Hex(Vec<u8>),
    Base64(Vec<u8>),
    Uri(String),
    String(String),
    /// A string and its language, in lower case.
    Tagged(String, String),
}

fn rank(magnitude: i64, is_negative: bool, infinity: i64) -> i64 {
    match (magnitude > infinity, is_negative) {
        (true, _) => infinity + 1,
        (false, true) => -1 - magnitude,
        (false, false) => magnitude,
    }
}

impl Value {
    pub(super) fn float(number: f32) -> Self {
        Value::Float(rank(number.abs().to_bits().into(), number.is_sign_negative(), FLOAT_INFINITY))
    }

    pub(super) fn double(number: f64) -> Self {
        let magnitude = number.abs().to_bits() as i64;
        Value::Double(rank(magnitude, number.is_sign_negative(), DOUBLE_INFINITY))
    }

    /// The number that a float or a double is.
    pub(super) fn floating(&self) -> Option<f64> {
        let (&Value::Float(rank) | &Value::Double(rank)) = self else { return None };
        let bits = if rank < 0 { -1 - rank } else { rank };
        let magnitude = match self {
            Value::Float(_) => f32::from_bits(bits as u32).into(),
            _ => f64::from_bits(bits as u64),
        };
        Some(if rank < 0 { -magnitude } else { magnitude })
    }

    pub(super) fn place(&self) -> (Line, BigRational) {
        let length = |text: &str| point(text.chars().count());
        match self {
            Value::Number(number) => (Line::of_number(number), number.clone()),
            Value::Float(rank) => (Line::Floats, point(*rank)),
            Value::Double(rank) => (Line::Doubles, point(*rank)),
            Value::Boolean(truth) => (Line::Booleans, point(u8::from(*truth))),
            Value::Time(instant, Some(_)) => (Line::Zoned, instant.clone()),
            Value::Time(instant, None) => (Line::Local, instant.clone()),
            Value::Calendar(unit, instant, zone) => {
                (Line::Calendar { unit: *unit, is_zoned: zone.is_some() }, instant.clone())
            }
            Value::Xml(_) => (Line::Xml, point(0)),
            Value::Hex(bytes) => (Line::Hex, point(bytes.len())),
            Value::Base64(bytes) => (Line::Base64, point(bytes.len())),
            Value::Uri(text) => (Line::Uris, length(text)),
            Value::String(text) => (Line::Strings, length(text)),
            Value::Tagged(text, _) => (Line::Tagged, length(text)),
        }
    }
}
