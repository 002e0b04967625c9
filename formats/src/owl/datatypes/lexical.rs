//! The lexical forms of numbers, times, strings and binary data.

use chrono::{Datelike, NaiveDate};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, ToPrimitive, Zero};

use super::line::{DAY, MAX_OFFSET, Unit, YEAR, point};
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

pub(super) fn float(text: &str) -> Option<Value> {
    floating(text).map(Value::float)
}

pub(super) fn double(text: &str) -> Option<Value> {
    floating(text).map(Value::double)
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
    let (text, zone) = split_zone(text)?;
    let (date, clock) = text.split_once('T')?;
    let local = point(days(date)? * DAY) + seconds(clock)?;
    Some(Value::Time(local - point(zone.unwrap_or(0) * 60), zone))
}

/// The date, the time or the year of such a form, and its zone.
pub(super) fn calendar(unit: Unit, text: &str) -> Option<Value> {
    let (text, zone) = split_zone(text)?;
    let local = match unit {
        Unit::Date => point(days(text)? * DAY),
        Unit::Time => seconds(text)? % point(DAY),
        Unit::Year => point(year(text)? * YEAR),
    };
    Some(Value::Calendar(unit, local - point(zone.unwrap_or(0) * 60), zone))
}

/// What comes before the zone, and the zone in minutes.
fn split_zone(text: &str) -> Option<(&str, Option<i32>)> {
    match text.as_bytes() {
        [.., b'Z'] => Some((&text[..text.len() - 1], Some(0))),
        [.., b'+' | b'-', _, _, b':', _, _] => {
            let (rest, zone) = text.split_at(text.len() - "+00:00".len());
            Some((rest, Some(offset(zone)?)))
        }
        _ => Some((text, None)),
    }
}

fn year(year: &str) -> Option<BigInt> {
    let unsigned = year.strip_prefix('-').unwrap_or(year);
    let is_padded = unsigned.len() == 4 || (unsigned.len() > 4 && !unsigned.starts_with('0'));
    let number = digits(unsigned).filter(|_| is_padded)?;
    Some(if year.starts_with('-') { -number } else { number })
}

fn days(date: &str) -> Option<BigInt> {
    let (rest, day) = date.rsplit_once('-')?;
    let (rest, month) = rest.rsplit_once('-')?;
    // Years have no bound, but the calendar repeats after 400 years, or 146,097 days.
    let (cycles, year) = year(rest)?.div_rem_euclid(&400.into());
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
    let is_valid = minute < 60 && whole < 60 && total <= point(DAY) && !second.ends_with('.');
    is_valid.then_some(total)
}

fn offset(zone: &str) -> Option<i32> {
    let (hour, minute) = zone.strip_prefix(['+', '-'])?.split_once(':')?;
    let minutes = two_digits(hour)? * 60 + two_digits(minute).filter(|&minute| minute < 60)?;
    let minutes = i32::try_from(minutes).ok().filter(|&minutes| minutes <= MAX_OFFSET)?;
    Some(if zone.starts_with('-') { -minutes } else { minutes })
}
