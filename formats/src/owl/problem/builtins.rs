//! The built-ins of SWRL that test one value against a constant. They are data ranges in disguise.

use super::literals::{Literal, literal};
use crate::owl::datatypes::Facet::{self, *};
use crate::owl::datatypes::{ANYTHING, Restriction, Value, escape, strings_within};
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator::Variable;
use crate::owl::terms::{Term, Terms};

const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";

/// Each comparison, and the bound that it sets on its first argument. Opposites are neighbours.
const ORDERS: [(&str, Facet); 4] = [
    ("lessThan", MaxExclusive),
    ("greaterThan", MinExclusive),
    ("lessThanOrEqual", MaxInclusive),
    ("greaterThanOrEqual", MinInclusive),
];

/// Makes a pattern of a constant string.
type Spelling = fn(&str) -> String;

const MATCHES: [(&str, Spelling); 6] = [
    ("contains", |text| format!("{ANYTHING}{}{ANYTHING}", verbatim(text))),
    ("containsIgnoreCase", |text| format!("{ANYTHING}{}{ANYTHING}", in_any_case(text))),
    ("startsWith", |text| format!("{}{ANYTHING}", verbatim(text))),
    ("endsWith", |text| format!("{ANYTHING}{}", verbatim(text))),
    ("stringEqualIgnoreCase", in_any_case),
    ("matches", unanchored),
];

pub(super) struct BuiltIn<'a> {
    /// What it says of the variable, if it is not negated.
    pub name: &'a str,
    pub variable: Term,
    pub constant: Term,
    pub passing: Passing,
    pub is_negated: bool,
}

/// The values that pass the test.
pub(super) enum Passing {
    Constant,
    Range(Restriction),
}

impl<'a> BuiltIn<'a> {
    /// The error names the built-in.
    pub(super) fn read(terms: &'a Terms, atom: Term) -> Result<Self, String> {
        let arguments = terms.arguments(atom);
        let iri = arguments.first().and_then(|&name| terms.as_iri(name)).unwrap_or_default();
        let refusal = |why: &str| format!("it has the built-in <{}>{why}", excerpt(iri));
        let name = iri.strip_prefix(SWRLB).unwrap_or_default();
        let order = ORDERS.iter().position(|&(known, _)| known == name);
        let spelling = MATCHES.iter().find(|&&(known, _)| known == name);
        if order.is_none() && spelling.is_none() && !matches!(name, "equal" | "notEqual") {
            return Err(refusal(""));
        }
        let fits = |variable, constant| {
            terms.operator(variable) == Some(Variable) && terms.as_literal(constant).is_some()
        };
        let may_turn = spelling.is_none() || name == "stringEqualIgnoreCase";
        let (variable, constant, order) = match *arguments {
            [_, first, second] if fits(first, second) => (first, second, order),
            [_, first, second] if may_turn && fits(second, first) => {
                (second, first, order.map(|at| at ^ 1))
            }
            _ => return Err(refusal(", which is read only with a variable and then a constant")),
        };
        let value = match literal(terms, constant)? {
            Literal::Known(value) => Some(value),
            Literal::Foreign(_) => None,
        };
        let matching = |pattern| {
            Restriction::matching(pattern).map_err(|why| refusal(&format!(", and {why}")))
        };
        let compared = |bounds| Restriction::compared(bounds, value.as_ref()?);
        let (shown, range) = match (order.map(|at| &ORDERS[at]), spelling, &value) {
            (Some(&(_, bound)), _, Some(Value::String(text))) => {
                (bound.word(), Some(matching(strings_within(bound, text))?))
            }
            (Some((_, bound)), ..) => {
                let range = compared(std::slice::from_ref(bound));
                (bound.word(), Some(range.ok_or_else(|| refusal(" on values with no order"))?))
            }
            (_, Some((_, spell)), Some(Value::String(text))) => {
                (name, Some(matching(spell(text))?))
            }
            (_, Some(_), _) => return Err(refusal(" with a constant that is no string")),
            (None, None, _) => ("=", compared(&[MinInclusive, MaxInclusive])),
        };
        let passing = range.map_or(Passing::Constant, Passing::Range);
        Ok(BuiltIn { name: shown, variable, constant, passing, is_negated: name == "notEqual" })
    }
}

fn verbatim(text: &str) -> String {
    text.chars().map(escape).collect()
}

/// Each letter stands for its upper and its lower case, where these are one character.
fn in_any_case(text: &str) -> String {
    let cases = |own: char| {
        let others = [own.to_lowercase().to_string(), own.to_uppercase().to_string()];
        let others = others.into_iter().filter_map(|other| other.parse().ok());
        format!("[{}]", others.chain([own]).map(escape).collect::<String>())
    };
    text.chars().map(cases).collect()
}

/// A pattern of XPath, which may match any part of a string, as one of XML Schema. An anchor that
/// is not at an end of an outermost choice becomes an escape that the latter lacks.
fn unanchored(source: &str) -> String {
    let (mut pattern, mut rest) = (String::new(), source.chars().peekable());
    let (mut brackets, mut groups, mut is_at_start, mut is_closed) = (0, 0, true, false);
    while let Some(next) = rest.next() {
        let is_outermost = brackets == 0 && groups == 0;
        if std::mem::take(&mut is_at_start) {
            if next == '^' {
                continue;
            }
            pattern += ANYTHING;
        }
        match next {
            '\\' if rest.next_if_eq(&'$').is_some() => pattern.push('$'),
            '\\' => pattern.extend([next].into_iter().chain(rest.next())),
            '$' if is_outermost && rest.peek().is_none_or(|&c| c == '|') => is_closed = true,
            '$' if brackets == 0 => pattern += r"\$",
            '^' if brackets == 0 => pattern += r"\A",
            '|' if is_outermost => {
                pattern.extend([if std::mem::take(&mut is_closed) { "" } else { ANYTHING }, "|"]);
                is_at_start = true;
            }
            _ => {
                brackets += i32::from(next == '[') - i32::from(next == ']');
                if brackets == 0 {
                    groups += i32::from(next == '(') - i32::from(next == ')');
                }
                pattern.push(next);
            }
        }
    }
    pattern + if is_closed { "" } else { ANYTHING }
}
