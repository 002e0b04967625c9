//! The values that compare with a constant in some way, as XPath's operators have it.
//!
//! Unlike a facet, an operator compares numbers of different datatypes. It converts a decimal to
//! the floating-point type of the other operand, and a float to a double.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::line::{Cut, Line, Side, point};
use super::pattern::{ANYTHING, escape};
use super::restriction::{Facet, Order, Restriction, Stretch};
use super::value::Value;

impl Restriction {
    /// The values that meet each of these bounds, if the constant is of an ordered kind.
    pub(crate) fn compared(bounds: &[Facet], constant: &Value) -> Option<Self> {
        let stretch = |line| {
            let order = order(constant, line)?;
            let (from, to): (Vec<_>, Vec<_>) = bounds.iter().map(|&one| order.allows(one)).unzip();
            Some(Stretch { line, from: from.into_iter().max()?, to: to.into_iter().min()? })
        };
        let lines = Line::WITHOUT_TEXT.into_iter().chain(Line::CALENDAR);
        let stretches: Vec<_> = lines.filter_map(stretch).collect();
        let (patterns, languages) = Default::default();
        (!stretches.is_empty()).then_some(Restriction { stretches, patterns, languages })
    }
}

/// A pattern for the strings that meet a bound, in the order of code points.
pub(crate) fn strings_within(bound: Facet, constant: &str) -> String {
    let is_lower = matches!(bound, Facet::MinInclusive | Facet::MinExclusive);
    let (mut choices, mut prefix) = (Vec::new(), String::new());
    for next in constant.chars() {
        let next = escape(next);
        if is_lower {
            choices.push(format!("{prefix}[^\u{1}-{next}]{ANYTHING}"));
        } else {
            choices.push(format!("{prefix}([^{next}-\u{10FFFF}]{ANYTHING})?"));
        }
        prefix += &next;
    }
    choices.push(match bound {
        Facet::MinInclusive => format!("{prefix}{ANYTHING}"),
        Facet::MinExclusive => format!(r"{prefix}[\s\S]+"),
        Facet::MaxInclusive => prefix,
        _ => r"[^\s\S]".to_owned(),
    });
    choices.join("|")
}

fn order(constant: &Value, line: Line) -> Option<Order> {
    let is_exact = line <= Line::Irrationals;
    match (constant, line) {
        (Value::Number(number), Line::Floats) => float_order(number.to_f32()?),
        (Value::Number(number), Line::Doubles) => double_order(number.to_f64()?),
        (Value::Float(_), Line::Doubles) => double_order(constant.floating()?),
        (Value::Double(_), Line::Floats) => {
            let double = constant.floating()?;
            let (nearest, order) = (f64::from(double as f32), float_order(double as f32)?);
            Some(match nearest.total_cmp(&double) {
                _ if double.is_nan() => order,
                std::cmp::Ordering::Less => Order { below: order.above.clone(), ..order },
                std::cmp::Ordering::Equal => order,
                std::cmp::Ordering::Greater => Order { above: order.below.clone(), ..order },
            })
        }
        (Value::Float(_), _) if is_exact => {
            let at = constant.floating()? as f32;
            let around = [at.next_down(), at, at.next_up()].map(f64::from);
            Some(rounding_to(around, at.to_bits().is_multiple_of(2)))
        }
        (Value::Double(_), _) if is_exact => {
            let at = constant.floating()?;
            Some(rounding_to([at.next_down(), at, at.next_up()], at.to_bits().is_multiple_of(2)))
        }
        (&Value::Boolean(truth), Line::Booleans) => {
            Some(Order::between(Cut::before(u8::from(truth)), Cut::after(u8::from(truth))))
        }
        _ => Order::around(constant, line),
    }
}

fn float_order(number: f32) -> Option<Order> {
    Order::around(&Value::float(number), Line::Floats)
}

fn double_order(number: f64) -> Option<Order> {
    Order::around(&Value::double(number), Line::Doubles)
}

/// An exact number equals a floating-point one if it is rounded to it. Ties go to the even one.
fn rounding_to([before, at, after]: [f64; 3], is_even: bool) -> Order {
    let Some(exact) = BigRational::from_float(at) else {
        return match at {
            f64::INFINITY => Order::between(Cut::Last, Cut::Last),
            f64::NEG_INFINITY => Order::between(Cut::First, Cut::First),
            _ => Order {
                first: Cut::Last,
                last: Cut::First,
                ..Order::between(Cut::Last, Cut::First)
            },
        };
    };
    let halfway = |neighbour| {
        (BigRational::from_float(neighbour).unwrap_or_else(|| exact.clone()) + &exact) / point(2)
    };
    let (low, high) =
        if is_even { (Side::Before, Side::After) } else { (Side::After, Side::Before) };
    Order::between(Cut::Beside(halfway(before), low), Cut::Beside(halfway(after), high))
}
