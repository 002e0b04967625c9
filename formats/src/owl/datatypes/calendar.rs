//! Counts the values of `xsd:date`, `xsd:time` and `xsd:gYear`.
//!
//! As a `dateTime` does, each lies at an instant in seconds, and has a zone or none.

use num_bigint::BigInt;
use num_traits::{Euclid, ToPrimitive};

use super::line::{Cut, DAY, MANY, MAX_OFFSET, Size, Unit, YEAR};

/// How many values lie between two different cuts.
pub(super) fn count(unit: Unit, is_zoned: bool, from: &Cut, to: &Cut) -> Size {
    let widest = if is_zoned { MAX_OFFSET } else { 0 };
    let ends = from.next_integer().zip(to.next_integer());
    let in_zone = |minutes: i32| match (unit, &ends) {
        (Unit::Time, _) => times(from, to, minutes * 60),
        (_, None) => MANY,
        (Unit::Date, Some(ends)) => multiples(DAY, ends, minutes * 60),
        (Unit::Year, Some(ends)) => multiples(YEAR, ends, minutes * 60),
    };
    (-widest..=widest).map(in_zone).fold(0, Size::saturating_add)
}

/// The multiples of `step` from `first + offset` up to `end + offset`, which is left out.
fn multiples(step: i32, (first, end): &(BigInt, BigInt), offset: i32) -> Size {
    let last_before = |instant: &BigInt| (instant + (offset - 1)).div_euclid(&step.into());
    (last_before(end) - last_before(first)).to_u64().unwrap_or(MANY)
}

/// The times of one zone fill one day, with no gaps.
fn times(from: &Cut, to: &Cut, offset: i32) -> Size {
    let (start, end) = (Cut::before(-offset), Cut::before(DAY - offset));
    match (from.max(&start), to.min(&end)) {
        (from, to) if from >= to => 0,
        (Cut::Beside(low, _), Cut::Beside(high, _)) if low == high => 1,
        _ => MANY,
    }
}
