//! A datatype narrowed by facets.

use num_traits::ToPrimitive;

use super::datatype::Datatype;
use super::line::{Cut, DOUBLE_INFINITY, FLOAT_INFINITY, Line, MAX_OFFSET, Side, point};
use super::pattern::Pattern;
use super::strings::Classes;
use super::value::Value;
use crate::owl::terms::vocabulary::{RDF, XSD};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Facet {
    MinInclusive,
    MinExclusive,
    MaxInclusive,
    MaxExclusive,
    Length,
    MinLength,
    MaxLength,
    Pattern,
    LangRange,
}

impl Facet {
    pub(crate) fn named(iri: &str) -> Option<Self> {
        Some(match iri.split_at(iri.find('#')? + 1) {
            (XSD, "minInclusive") => Facet::MinInclusive,
            (XSD, "minExclusive") => Facet::MinExclusive,
            (XSD, "maxInclusive") => Facet::MaxInclusive,
            (XSD, "maxExclusive") => Facet::MaxExclusive,
            (XSD, "length") => Facet::Length,
            (XSD, "minLength") => Facet::MinLength,
            (XSD, "maxLength") => Facet::MaxLength,
            (XSD, "pattern") => Facet::Pattern,
            (RDF, "langRange") => Facet::LangRange,
            _ => return None,
        })
    }

    pub(crate) fn is_bound(self) -> bool {
        use Facet::*;
        matches!(self, MinInclusive | MinExclusive | MaxInclusive | MaxExclusive)
    }

    /// As the Manchester syntax writes it.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Facet::MinInclusive => ">=",
            Facet::MinExclusive => ">",
            Facet::MaxInclusive => "<=",
            Facet::MaxExclusive => "<",
            Facet::Length => "length",
            Facet::MinLength => "minLength",
            Facet::MaxLength => "maxLength",
            Facet::Pattern => "pattern",
            Facet::LangRange => "langRange",
        }
    }
}

/// The values of one line between two cuts. It is empty unless `from < to`.
#[derive(Clone)]
pub(super) struct Stretch {
    pub line: Line,
    pub from: Cut,
    pub to: Cut,
}

/// The values on some stretch that match all the patterns and language ranges.
#[derive(Clone)]
pub(crate) struct Restriction {
    pub(super) stretches: Vec<Stretch>,
    pub(super) patterns: Vec<Pattern>,
    /// In lower case; `*` is the empty string.
    pub(super) languages: Vec<String>,
}

impl From<Datatype> for Restriction {
    fn from(datatype: Datatype) -> Self {
        let stretch = |&line| Stretch {
            line,
            from: datatype.least.map_or(Cut::First, Cut::before),
            to: datatype.greatest.map_or(Cut::Last, Cut::after),
        };
        Restriction {
            stretches: datatype.lines.iter().map(stretch).collect(),
            patterns: datatype.pattern().into_iter().cloned().collect(),
            languages: Vec::new(),
        }
    }
}

impl Restriction {
    /// The strings that match a pattern.
    pub(crate) fn matching(pattern: String) -> Result<Self, String> {
        let stretches = vec![Stretch { line: Line::Strings, from: Cut::First, to: Cut::Last }];
        let mut strings = Restriction { stretches, patterns: Vec::new(), languages: Vec::new() };
        strings.narrow(Facet::Pattern, &Value::String(pattern)).map(|()| strings)
    }

    /// Whether its values are dates, times of day or years.
    pub(crate) fn is_calendar(&self) -> bool {
        self.stretches[0].line.is_calendar()
    }

    /// The text of each pattern.
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &str> {
        self.patterns.iter().map(|pattern| pattern.source.as_str())
    }

    /// Applies a facet, if the pair is in the facet space of the datatype.
    pub(crate) fn narrow(&mut self, facet: Facet, value: &Value) -> Result<(), String> {
        let misfit = || format!("the datatype has no facet `{}` with this value", facet.word());
        let (first, last) = (self.stretches[0].line, self.stretches[self.stretches.len() - 1].line);
        match (facet, value) {
            (Facet::Pattern, Value::String(text)) if first >= Line::Uris => {
                let pattern = Pattern::parse(text).map_err(|why| format!("the pattern {why}"))?;
                Classes::new(&[&pattern])?;
                self.patterns.push(pattern);
            }
            (Facet::LangRange, Value::String(range)) if last == Line::Tagged => {
                self.languages.push(language_range(range).ok_or_else(misfit)?);
                self.stretches.retain(|stretch| stretch.line == Line::Tagged);
            }
            _ => {
                for stretch in &mut self.stretches {
                    let (from, to) = allowed(stretch.line, facet, value).ok_or_else(misfit)?;
                    stretch.from = from.max(stretch.from.clone());
                    stretch.to = to.min(stretch.to.clone());
                }
            }
        }
        Ok(())
    }
}

/// A basic language range of RFC 4647.
fn language_range(range: &str) -> Option<String> {
    let is_subtag = |subtag: &str| {
        (1..=8).contains(&subtag.len()) && subtag.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    match range {
        "*" => Some(String::new()),
        _ => range.split('-').all(is_subtag).then(|| range.to_ascii_lowercase()),
    }
}

/// The stretch of a line that a length or a bound allows.
fn allowed(line: Line, facet: Facet, value: &Value) -> Option<(Cut, Cut)> {
    let length = || match value {
        Value::Number(number) if line >= Line::Hex && number.is_integer() => {
            number.to_integer().to_i64().filter(|&length| length >= 0)
        }
        _ => None,
    };
    match facet {
        Facet::Length => Some((Cut::before(length()?), Cut::after(length()?))),
        Facet::MinLength => Some((Cut::before(length()?), Cut::Last)),
        Facet::MaxLength => Some((Cut::First, Cut::after(length()?))),
        Facet::Pattern | Facet::LangRange => None,
        _ => Some(Order::around(value, line)?.allows(facet)),
    }
}

/// How a line compares with a bound: `first..below` is less, and `above..last` is greater.
pub(super) struct Order {
    pub first: Cut,
    pub below: Cut,
    pub above: Cut,
    pub last: Cut,
    /// Whether the values between are equal to the bound, and not incomparable.
    pub has_equals: bool,
}

impl Order {
    /// The values between the cuts equal the bound.
    pub(super) fn between(below: Cut, above: Cut) -> Self {
        Order { first: Cut::First, below, above, last: Cut::Last, has_equals: true }
    }

    /// The stretch that meets one of the four bounds.
    pub(super) fn allows(&self, facet: Facet) -> (Cut, Cut) {
        let Order { first, below, above, last, has_equals } = self;
        let (from, to) = match facet {
            Facet::MinInclusive if *has_equals => (below, last),
            Facet::MaxInclusive if *has_equals => (first, above),
            Facet::MinInclusive | Facet::MinExclusive => (above, last),
            _ => (first, below),
        };
        (from.clone(), to.clone())
    }

    pub(super) fn around(bound: &Value, line: Line) -> Option<Self> {
        let (own_line, at) = bound.place();
        let within = |margin: i32| Order {
            first: Cut::First,
            below: Cut::Beside(&at - point(margin), Side::Before),
            above: Cut::Beside(&at + point(margin), Side::After),
            last: Cut::Last,
            has_equals: margin == 0,
        };
        let floating = |rank: i64, infinity: i64| match rank {
            // Nothing compares with `NaN`, and the two zeros compare as equal.
            _ if rank > infinity => Order { first: Cut::Last, last: Cut::First, ..within(0) },
            -1 | 0 => {
                let (below, above) = (Cut::before(-1), Cut::after(0));
                Order { below, above, last: Cut::after(infinity), ..within(0) }
            }
            _ => Order { last: Cut::after(infinity), ..within(0) },
        };
        Some(match (bound, line) {
            (Value::Number(_), _) if line <= Line::Irrationals => within(0),
            (&Value::Float(rank), Line::Floats) => floating(rank, FLOAT_INFINITY),
            (&Value::Double(rank), Line::Doubles) => floating(rank, DOUBLE_INFINITY),
            (Value::Time(..) | Value::Calendar(..), _) if line == own_line => within(0),
            // A time without a zone compares with one that has a zone only if every zone agrees.
            (Value::Time(..), Line::Zoned | Line::Local) => within(MAX_OFFSET * 60),
            (Value::Calendar(own, ..), Line::Calendar { unit, .. }) if unit == *own => {
                within(MAX_OFFSET * 60)
            }
            _ => return None,
        })
    }
}
