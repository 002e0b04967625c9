//! The data values of the Direct Semantics, and the facets and built-ins that test them.

use super::generate::GREATEST;
use super::term::{Datum, Term, text};

/// The values that the axioms can tell apart, and some more of each kind.
pub(super) fn values(axioms: &[&Term], spare: usize) -> Vec<Datum> {
    let text = axioms.iter().map(|axiom| axiom.to_string()).collect::<String>();
    let mut all = Vec::from_iter((0..spare).map(Datum::Other));
    let line = -(spare as i32)..=GREATEST + spare as i32;
    if text.contains("xsd:integer") || text.contains("xsd:decimal") {
        all.extend(line.clone().map(Datum::Integer));
    }
    if text.contains("swrlb:") && all.contains(&Datum::Integer(0)) {
        for halves in -1..=2 * GREATEST + 1 {
            // Floats and doubles have two zeros each.
            let count = if halves % 2 != 0 {
                spare
            } else if halves == 0 {
                4
            } else {
                2
            };
            all.extend((0..count).map(|which| Datum::Halves(halves, which)));
        }
    }
    if text.contains("xsd:date") {
        all.extend(line.map(Datum::Date));
        let alike = |halves| (0..spare).map(move |which| Datum::ZonedDate(halves, which));
        all.extend((-1..=2 * GREATEST + 1).flat_map(alike));
    }
    if text.contains("xsd:boolean") {
        all.extend([false, true].map(Datum::Boolean));
    }
    if text.contains("xsd:string") {
        let alike = |words| (0..=spare).map(move |dots| Datum::Text(words, dots));
        all.extend([0, 1, 2, 3, 5, 7].into_iter().flat_map(alike));
        if text.contains("swrlb:matches") {
            let alike = |words| (0..spare).map(move |dots| Datum::Lines(words, dots));
            all.extend([1, 2, 3, 5, 7].into_iter().flat_map(alike));
        }
    }
    all
}

fn compares(name: &str, left: Datum, right: Datum) -> bool {
    let [left, right] = [left, right].map(|value| match value {
        Datum::Integer(number) => Datum::Halves(2 * number, 0),
        Datum::Halves(halves, _) => Datum::Halves(halves, 0),
        other => other,
    });
    // A date with no zone may lie 14 hours either way, so those nearer than that are not ordered.
    let across_zones = |x: i32, y: i32| (x.abs_diff(y) > 1).then(|| x.cmp(&y));
    let order = match (left, right) {
        (Datum::Halves(x, _), Datum::Halves(y, _)) | (Datum::Date(x), Datum::Date(y)) => {
            Some(x.cmp(&y))
        }
        (Datum::ZonedDate(x, _), Datum::Date(y)) => across_zones(x, 2 * y),
        (Datum::Date(x), Datum::ZonedDate(y, _)) => across_zones(2 * x, y),
        (Datum::Boolean(x), Datum::Boolean(y)) => Some(x.cmp(&y)),
        _ => None,
    };
    match name {
        "swrlb:equal" => left == right,
        "swrlb:notEqual" => left != right,
        "swrlb:lessThan" | "xsd:maxExclusive" => order.is_some_and(|one| one.is_lt()),
        "swrlb:lessThanOrEqual" | "xsd:maxInclusive" => order.is_some_and(|one| one.is_le()),
        "swrlb:greaterThan" | "xsd:minExclusive" => order.is_some_and(|one| one.is_gt()),
        _ => order.is_some_and(|one| one.is_ge()),
    }
}

/// Whether the value passes a facet or a built-in.
pub(super) fn passes(value: Datum, test: &Term, operand: &Term) -> bool {
    match (value, test, operand) {
        (Datum::Text(words, dots), _, Term::Pattern(word)) => text(words, dots).contains(word),
        // A facet must match the whole string, and the built-in only a part.
        (Datum::Lines(words, dots), Term::Keyword(name), Term::Pattern(word)) => {
            *name == "swrlb:matches" && text(words, dots).contains(word)
        }
        (_, Term::Keyword(name), &Term::Literal(other, _)) => compares(name, value, other),
        _ => false,
    }
}
