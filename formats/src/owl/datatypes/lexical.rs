//! The lexical forms of numbers, times, strings and binary data.

use chrono::{Datelike, NaiveDate};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, ToPrimitive, Zero};

use super::line::{DOUBLE_INFINITY, FLOAT_INFINITY, MAX_OFFSET, point};
use super::value::Value;

/// Exact arithmetic is quadratic in the digits, so longer numbers and times are refused.
pub(super) const MAX_NUMBER_LENGTH: usize = 1000;

pub(super) const WHITE_SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

fn digits(text: &str) -> Option<BigInt> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn signed(text: &str, read: impl Fn(&str) -> Option<BigRational>) -> Option<BigRational> {
    match text.strip_prefix('-') {
        Some(rest) => read(rest).map(|number| -number),
        None => read(text.strip_prefix('+').unwrap_or(text)),
    }
}

pub(super) fn integer(text: &str) -> Option<BigRational> {
    signed(text, |text| digits(text).map(point))
}

pub(super) fn decimal(text: &str) -> Option<BigRational> {
    signed(text, |text| {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let scale = BigInt::from(10).pow(fraction.len() as u32);
        Some(BigRational::new(digits(&[whole, fraction].concat())?, scale))
    })
}

pub(super) fn rational(text: &str) -> Option<BigRational> {
    let (numerator, denominator) = text.split_once('/')?;
    Some(integer(numerator)? / digits(denominator).filter(|number| !number.is_zero())?)
}

/// Rust reads the same numerals as XML Schema, but more spellings of infinity and `NaN`.
fn floating<T: std::str::FromStr>(text: &str) -> Option<T> {
    let is_numeral = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    (is_numeral || matches!(text, "INF" | "+INF" | "-INF" | "NaN")).then(|| text.parse().ok())?
}

fn rank(magnitude: i64, is_negative: bool, infinity: i64) -> i64 {
    match (magnitude > infinity, is_negative) {
        (true, _) => infinity + 1,
        (false, true) => -1 - magnitude,
        (false, false) => magnitude,
    }
}

pub(super) fn float(text: &str) -> Option<Value> {
    let number: f32 = floating(text)?;
    let magnitude = number.abs().to_bits().into();
    Some(Value::Float(rank(magnitude, number.is_sign_negative(), FLOAT_INFINITY)))
}

pub(super) fn double(text: &str) -> Option<Value> {
    let number: f64 = floating(text)?;
    let magnitude = number.abs().to_bits() as i64;
    Some(Value::Double(rank(magnitude, number.is_sign_negative(), DOUBLE_INFINITY)))
}

pub(super) fn boolean(text: &str) -> Option<Value> {
    match text {
        "true" | "1" => Some(Value::Boolean(true)),
        "false" | "0" => Some(Value::Boolean(false)),
        _ => None,
    }
}

pub(super) fn hex(text: &str) -> Option<Value> {
    data_encoding::HEXUPPER_PERMISSIVE.decode(text.as_bytes()).ok().map(Value::Hex)
}

pub(super) fn base64(text: &str) -> Option<Value> {
    let text = text.replace(WHITE_SPACE, "");
    // The decoder would also take padding in the middle.
    let is_one_piece = !text.trim_end_matches('=').contains('=');
    data_encoding::BASE64.decode(text.as_bytes()).ok().filter(|_| is_one_piece).map(Value::Base64)
}

/// The text, if it has only characters of XML 1.1.
pub(super) fn string(text: &str) -> Option<String> {
    (!text.contains(['\0', '\u{FFFE}', '\u{FFFF}'])).then(|| text.to_owned())
}

fn two_digits(text: &str) -> Option<u32> {
    digits(text).filter(|_| text.len() == 2)?.to_u32()
}

/// `-?YYYY-MM-DDThh:mm:ss(.s+)?(Z|[+-]hh:mm)?`
pub(super) fn time(text: &str) -> Option<Value> {
    let (date, rest) = text.split_once('T')?;
    let (clock, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    let offset = match zone {
        "" => None,
        "Z" => Some(0),
        _ => Some(offset(zone)?),
    };
    let local = point(days(date)? * 86_400) + seconds(clock)?;
    Some(Value::Time(local - point(offset.unwrap_or(0) * 60), offset))
}

fn days(date: &str) -> Option<BigInt> {
    let (rest, day) = date.rsplit_once('-')?;
    let (year, month) = rest.rsplit_once('-')?;
    let unsigned = year.strip_prefix('-').unwrap_or(year);
    let is_padded = unsigned.len() == 4 || (unsigned.len() > 4 && !unsigned.starts_with('0'));
    let number = digits(unsigned).filter(|_| is_padded)?;
    let year = if year.starts_with('-') { -number } else { number };
    // Years have no bound, but the calendar repeats after 400 years, or 146,097 days.
    let (cycles, year) = year.div_rem_euclid(&400.into());
    let date = NaiveDate::from_ymd_opt(year.to_i32()?, two_digits(month)?, two_digits(day)?)?;
    Some(cycles * 146_097 + date.num_days_from_ce())
}

fn seconds(clock: &str) -> Option<BigRational> {
    let (hour, rest) = clock.split_once(':')?;
    let (minute, second) = rest.split_once(':')?;
    let (hour, minute) = (two_digits(hour)?, two_digits(minute)?);
    let whole = two_digits(second.split('.').next()?)?;
    let total = point(hour * 3600 + minute * 60) + decimal(second)?;
    // `24:00:00` is the start of the next day.
    let is_valid = minute < 60 && whole < 60 && total <= point(86_400) && !second.ends_with('.');
    is_valid.then_some(total)
}

fn offset(zone: &str) -> Option<i32> {
    let (hour, minute) = zone.strip_prefix(['+', '-'])?.split_once(':')?;
    let minutes = two_digits(hour)? * 60 + two_digits(minute).filter(|&minute| minute < 60)?;
    let minutes = i32::try_from(minutes).ok().filter(|&minutes| minutes <= MAX_OFFSET)?;
    Some(if zone.starts_with('-') { -minutes } else { minutes })
}
