//! The datatypes of the map, each with its values and its lexical forms.

use std::sync::LazyLock;

use super::lexical::{self, MAX_NUMBER_LENGTH, WHITE_SPACE};
use super::line::Line::{self, *};
use super::line::point;
use super::pattern::Pattern;
use super::strings::Classes;
use super::value::Value;
use crate::owl::terms::vocabulary::{OWL, RDF, XSD};

/// The datatypes that are `xsd:string` with a pattern.
const KINDS_OF_STRING: [(&str, &str); 6] = [
    ("normalizedString", r"[^\r\n\t]*"),
    ("token", r"(\S+( \S+)*)?"),
    ("language", r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
    ("Name", r"\i\c*"),
    ("NCName", r"[\i-[:]][\c-[:]]*"),
    ("NMTOKEN", r"\c+"),
];

static PATTERNS: LazyLock<[Pattern; 6]> = LazyLock::new(|| {
    KINDS_OF_STRING.map(|(_, pattern)| Pattern::parse(pattern).expect("a valid pattern"))
});

static MATCHER: LazyLock<Classes> =
    LazyLock::new(|| Classes::new(&PATTERNS.each_ref()).expect("a small automaton"));

/// A datatype of the map, other than `rdfs:Literal`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Datatype {
    pub(super) lines: &'static [Line],
    pub(super) least: Option<i128>,
    pub(super) greatest: Option<i128>,
    /// A position in [`KINDS_OF_STRING`].
    kind_of_string: Option<usize>,
}

impl Datatype {
    pub(crate) fn named(iri: &str) -> Option<Self> {
        let on = |lines| Datatype { lines, ..Datatype::default() };
        let integers = |least, greatest| Datatype { least, greatest, ..on(&[Integers]) };
        let signed = |bits: u32| integers(Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
        let unsigned = |bits: u32| integers(Some(0), Some((1 << bits) - 1));
        Some(match iri.split_at(iri.find('#')? + 1) {
            (OWL, "real") => on(&[Integers, Decimals, Fractions, Irrationals]),
            (OWL, "rational") => on(&[Integers, Decimals, Fractions]),
            (XSD, "decimal") => on(&[Integers, Decimals]),
            (XSD, "integer") => integers(None, None),
            (XSD, "nonNegativeInteger") => integers(Some(0), None),
            (XSD, "positiveInteger") => integers(Some(1), None),
            (XSD, "nonPositiveInteger") => integers(None, Some(0)),
            (XSD, "negativeInteger") => integers(None, Some(-1)),
            (XSD, "long") => signed(64),
            (XSD, "int") => signed(32),
            (XSD, "short") => signed(16),
            (XSD, "byte") => signed(8),
            (XSD, "unsignedLong") => unsigned(64),
            (XSD, "unsignedInt") => unsigned(32),
            (XSD, "unsignedShort") => unsigned(16),
            (XSD, "unsignedByte") => unsigned(8),
            (XSD, "float") => on(&[Floats]),
            (XSD, "double") => on(&[Doubles]),
            (XSD, "boolean") => on(&[Booleans]),
            (XSD, "dateTime") => on(&[Zoned, Local]),
            (XSD, "dateTimeStamp") => on(&[Zoned]),
            (XSD, "date") => on(&Line::CALENDAR[0..2]),
            (XSD, "time") => on(&Line::CALENDAR[2..4]),
            (XSD, "gYear") => on(&Line::CALENDAR[4..6]),
            (XSD, "hexBinary") => on(&[Hex]),
            (XSD, "base64Binary") => on(&[Base64]),
            (XSD, "anyURI") => on(&[Uris]),
            (XSD, "string") => on(&[Strings]),
            (RDF, "XMLLiteral") => on(&[Xml]),
            (RDF, "PlainLiteral") => on(&[Strings, Tagged]),
            (RDF, "langString") => on(&[Tagged]),
            (XSD, name) => {
                let kind = KINDS_OF_STRING.iter().position(|&(known, _)| known == name)?;
                Datatype { kind_of_string: Some(kind), ..on(&[Strings]) }
            }
            _ => return None,
        })
    }

    /// Whether it is `xsd:date`, `xsd:time` or `xsd:gYear`.
    pub(crate) fn is_calendar(self) -> bool {
        self.lines[0].is_calendar()
    }

    pub(super) fn pattern(self) -> Option<&'static Pattern> {
        self.kind_of_string.map(|kind| &PATTERNS[kind])
    }

    /// The value of a lexical form. White space around it counts only in strings and XML.
    /// XML must be in canonical form already.
    pub(crate) fn value(self, text: &str) -> Result<Value, String> {
        let trimmed = text.trim_matches(WHITE_SPACE);
        if matches!(self.lines[0], Integers | Zoned | Calendar { .. })
            && trimmed.len() > MAX_NUMBER_LENGTH
        {
            return Err(format!("has more than {MAX_NUMBER_LENGTH} characters"));
        }
        let value = match self.lines {
            [Integers] => lexical::integer(trimmed).map(Value::Number),
            [Integers, Decimals] => lexical::decimal(trimmed).map(Value::Number),
            [Integers, Decimals, Fractions] => lexical::rational(trimmed).map(Value::Number),
            [Floats] => lexical::float(trimmed),
            [Doubles] => lexical::double(trimmed),
            [Booleans] => lexical::boolean(trimmed),
            [Zoned, ..] => lexical::time(trimmed),
            [Calendar { unit, .. }, _] => lexical::calendar(*unit, trimmed),
            [Hex] => lexical::hex(trimmed),
            [Base64] => lexical::base64(trimmed),
            [Uris] => lexical::string(trimmed).map(Value::Uri),
            [Strings] => lexical::string(text).map(Value::String),
            [Xml] => Some(Value::Xml(text.to_owned())),
            _ => None,
        };
        value.filter(|value| self.has(value)).ok_or_else(|| "is no value of its datatype".into())
    }

    fn has(self, value: &Value) -> bool {
        match (value, self.kind_of_string) {
            (Value::Number(number), _) => {
                self.least.is_none_or(|least| *number >= point(least))
                    && self.greatest.is_none_or(|greatest| *number <= point(greatest))
            }
            (Value::Time(_, None), _) => self.lines.contains(&Local),
            (Value::String(text), Some(kind)) => MATCHER.matches(MATCHER.class_of(text), kind),
            _ => true,
        }
    }
}

impl Value {
    /// The value of a literal without a datatype.
    pub(crate) fn plain(text: &str, language: Option<&str>) -> Result<Value, String> {
        let text = lexical::string(text).ok_or("has a character that XML lacks")?;
        Ok(match language {
            Some(language) => Value::Tagged(text, language.to_ascii_lowercase()),
            None => Value::String(text),
        })
    }
}
