//! The values, laid out on lines so that a bound or a length selects a stretch of a line.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

/// A number of values. It stops at [`MANY`], which is more than any axiom can demand.
pub(crate) type Size = u64;
pub(super) const MANY: Size = Size::MAX;

/// The ranks of `INF`. The rank of `+0` is 0, that of `-0` is -1, and `NaN` comes after `INF`.
pub(super) const FLOAT_INFINITY: i64 = f32::INFINITY.to_bits() as i64;
pub(super) const DOUBLE_INFINITY: i64 = f64::INFINITY.to_bits() as i64;

/// A time zone is at most this many minutes from UTC.
pub(super) const MAX_OFFSET: i32 = 14 * 60;

/// In seconds. Years are only compared with each other, so all may have one length.
pub(super) const DAY: i32 = 86_400;
pub(super) const YEAR: i32 = 365 * DAY;

/// What a value of the calendar is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Unit {
    Date,
    Time,
    Year,
}

/// Each value is on one line, at one point. Several values may share a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Line {
    /// The point of a number is the number.
    Integers,
    /// The decimals that are no integers.
    Decimals,
    /// The rationals that are no decimals.
    Fractions,
    Irrationals,
    /// The point is the rank.
    Floats,
    Doubles,
    Booleans,
    /// Times with a zone. The point is the instant, in seconds.
    Zoned,
    /// Times without a zone, placed as if they were in UTC.
    Local,
    /// Dates, times of day or years, placed like the two above.
    Calendar {
        unit: Unit,
        is_zoned: bool,
    },
    /// All are at 0.
    Xml,
    /// From here on, the point is the length.
    Hex,
    Base64,
    Uris,
    Strings,
    /// Strings with a language tag.
    Tagged,
}

/// A place between the points of a line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Cut {
    First,
    Beside(BigRational, Side),
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Side {
    Before,
    After,
}

pub(super) fn point(integer: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(integer.into())
}

impl Cut {
    pub(super) fn before(integer: impl Into<BigInt>) -> Self {
        Cut::Beside(point(integer), Side::Before)
    }

    pub(super) fn after(integer: impl Into<BigInt>) -> Self {
        Cut::Beside(point(integer), Side::After)
    }

    /// The first integer after the cut, if there is one.
    pub(super) fn next_integer(&self) -> Option<BigInt> {
        match self {
            Cut::Beside(at, Side::Before) => Some(at.ceil().to_integer()),
            Cut::Beside(at, Side::After) => Some(at.floor().to_integer() + 1),
            Cut::First | Cut::Last => None,
        }
    }

    /// On a line of lengths: the first length after the cut.
    pub(super) fn next_length(&self) -> u64 {
        match self {
            Cut::First => 0,
            _ => self.next_integer().and_then(|length| length.to_u64()).unwrap_or(u64::MAX),
        }
    }
}

impl Line {
    pub(super) const WITHOUT_TEXT: [Line; 12] = {
        use Line::*;
        [
            Integers,
            Decimals,
            Fractions,
            Irrationals,
            Floats,
            Doubles,
            Booleans,
            Zoned,
            Local,
            Xml,
            Hex,
            Base64,
        ]
    };

    /// The lines that OWL 2's own map lacks, two for each unit.
    pub(super) const CALENDAR: [Line; 6] = [
        Line::Calendar { unit: Unit::Date, is_zoned: false },
        Line::Calendar { unit: Unit::Date, is_zoned: true },
        Line::Calendar { unit: Unit::Time, is_zoned: false },
        Line::Calendar { unit: Unit::Time, is_zoned: true },
        Line::Calendar { unit: Unit::Year, is_zoned: false },
        Line::Calendar { unit: Unit::Year, is_zoned: true },
    ];

    pub(super) fn is_calendar(self) -> bool {
        matches!(self, Line::Calendar { .. })
    }

    pub(super) fn of_number(number: &BigRational) -> Line {
        let mut denominator = number.denom().clone();
        for factor in [2u8, 5] {
            while (&denominator % factor).is_zero() {
                denominator /= factor;
            }
        }
        match (number.is_integer(), denominator.is_one()) {
            (true, _) => Line::Integers,
            (false, true) => Line::Decimals,
            (false, false) => Line::Fractions,
        }
    }

    /// How many values lie between two different cuts, on a line [without text](Self::WITHOUT_TEXT).
    pub(super) fn count(self, from: &Cut, to: &Cut) -> Size {
        let within =
            |low: i64, high: i64| integers(from.max(&Cut::before(low)), to.min(&Cut::after(high)));
        let only_point = match (from, to) {
            (Cut::Beside(low, _), Cut::Beside(high, _)) if low == high => Some(low),
            _ => None,
        };
        match (self, only_point) {
            (Line::Integers, _) => integers(from, to),
            (Line::Floats, _) => within(-1 - FLOAT_INFINITY, FLOAT_INFINITY + 1),
            (Line::Doubles, _) => within(-1 - DOUBLE_INFINITY, DOUBLE_INFINITY + 1),
            (Line::Booleans, _) => within(0, 1),
            (Line::Hex | Line::Base64, _) => {
                let lengths = from.next_length()..to.next_length();
                let of_length = |length: u64| 256u64.saturating_pow(length.min(8) as u32);
                lengths.take(9).map(of_length).fold(0, Size::saturating_add)
            }
            (Line::Zoned, Some(_)) => 2 * MAX_OFFSET as Size + 1,
            (Line::Local, Some(_)) => 1,
            (_, Some(number)) => Size::from(Line::of_number(number) == self),
            (_, None) => MANY,
        }
    }
}

fn integers(from: &Cut, to: &Cut) -> Size {
    match (from.next_integer(), to.next_integer()) {
        _ if from >= to => 0,
        (Some(first), Some(end)) => (end - first).to_u64().unwrap_or(MANY),
        _ => MANY,
    }
}
