//! Reads the regular expressions of XML Schema 1.1, part 2, appendix G.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

const CHARACTERS: &[(char, char)] =
    &[('\u{1}', '\u{D7FF}'), ('\u{E000}', '\u{FFFD}'), ('\u{10000}', '\u{10FFFF}')];

const NAME_START: &str = r"[:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF]";
const NAME_REST: &str = r"[\-.0-9\xB7\u0300-\u036F\u203F\u2040]";

const SPECIAL: &str = r"\|.?*+(){}-[]^";

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
                          Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

/// The pattern that every string matches.
pub(crate) const ANYTHING: &str = r"[\s\S]*";

/// The character as a pattern writes it, inside a group or outside.
pub(crate) fn escape(character: char) -> String {
    let mark = if SPECIAL.contains(character) { r"\" } else { "" };
    format!("{mark}{character}")
}

/// A regular expression, which must match a whole string.
#[derive(Clone)]
pub(super) struct Pattern {
    pub source: String,
    pub pieces: Vec<Piece>,
}

#[derive(Clone)]
pub(super) enum Piece {
    OneOf(ClassUnicode),
    /// A bracket, a bar or a quantifier, as the `regex` crates write it.
    Operator(String),
}

/// Every character that a string may have.
pub(super) fn characters() -> ClassUnicode {
    ClassUnicode::new(CHARACTERS.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

/// A class in the syntax of the `regex` crates.
fn class(text: &str) -> ClassUnicode {
    match regex_syntax::parse(text).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => unreachable!("only this file's own classes are parsed"),
    }
}

impl Pattern {
    /// The error completes "the pattern …".
    pub(super) fn parse(source: &str) -> Result<Self, String> {
        let mut input = Input(source);
        let (mut pieces, mut depth, mut may_repeat) = (Vec::new(), 0usize, false);
        while let Some(next) = input.next() {
            pieces.push(match next {
                '(' => {
                    depth += 1;
                    Piece::Operator("(?:".into())
                }
                ')' => {
                    depth = depth.checked_sub(1).ok_or("has a `)` too many")?;
                    Piece::Operator(")".into())
                }
                '|' => Piece::Operator("|".into()),
                '?' | '*' | '+' if may_repeat => Piece::Operator(next.into()),
                '{' if may_repeat => Piece::Operator(input.quantity()?),
                '?' | '*' | '+' | '{' | '}' | ']' => return Err(format!("has a stray `{next}`")),
                '.' => Piece::OneOf(class(r"[^\n\r]")),
                '[' => Piece::OneOf(input.class_expression()?),
                '\\' => Piece::OneOf(input.escape()?.into_class()),
                _ => Piece::OneOf(range(next, next)),
            });
            may_repeat = !"(|?*+{".contains(next);
        }
        if depth > 0 {
            return Err("lacks a `)`".into());
        }
        Ok(Pattern { source: source.to_owned(), pieces })
    }
}

/// A member of a character group.
enum Part {
    One(char),
    Many(ClassUnicode),
}

impl Part {
    fn into_class(self) -> ClassUnicode {
        match self {
            Part::One(character) => range(character, character),
            Part::Many(class) => class,
        }
    }
}

/// What is left of a pattern.
struct Input<'a>(&'a str);

impl<'a> Input<'a> {
    fn next(&mut self) -> Option<char> {
        let next = self.0.chars().next()?;
        self.0 = &self.0[next.len_utf8()..];
        Some(next)
    }

    fn skip(&mut self, prefix: &str) -> bool {
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    fn up_to_brace(&mut self) -> Result<&'a str, String> {
        let (inside, rest) = self.0.split_once('}').ok_or("lacks a `}`")?;
        self.0 = rest;
        Ok(inside)
    }

    /// `n}`, `n,}` or `n,m}`
    fn quantity(&mut self) -> Result<String, String> {
        let inside = self.up_to_brace()?;
        let number = |text: &str| text.parse::<u32>().ok().filter(|_| !text.starts_with('+'));
        let is_valid = match inside.split_once(',') {
            None => number(inside).is_some(),
            Some((least, "")) => number(least).is_some(),
            Some((least, most)) => number(least).is_some() && number(least) <= number(most),
        };
        if is_valid { Ok(format!("{{{inside}}}")) } else { Err("has a bad `{…}`".into()) }
    }

    /// What follows a `[`: groups that are each subtracted from the one before, and their `]`s.
    fn class_expression(&mut self) -> Result<ClassUnicode, String> {
        let mut groups = vec![self.group()?];
        while self.skip("-[") {
            groups.push(self.group()?);
        }
        let mut inner = ClassUnicode::empty();
        for mut group in groups.into_iter().rev() {
            if !self.skip("]") {
                return Err("lacks a `]`".into());
            }
            group.difference(&inner);
            inner = group;
        }
        Ok(inner)
    }

    fn group(&mut self) -> Result<ClassUnicode, String> {
        let is_negated = self.skip("^");
        let mut ranges = Vec::new();
        while ranges.is_empty() || !(self.0.starts_with(']') || self.0.starts_with("-[")) {
            let part = self.part()?;
            let ends = ["-]", "-[", "--["].iter().any(|end| self.0.starts_with(end));
            match part {
                Part::One(first) if !ends && self.skip("-") => match self.part()? {
                    Part::One(last) if first <= last => {
                        ranges.push(ClassUnicodeRange::new(first, last));
                    }
                    _ => return Err("has a bad range of characters".into()),
                },
                _ => ranges.extend(part.into_class().iter()),
            }
        }
        let mut group = ClassUnicode::new(ranges);
        if is_negated {
            group.negate();
        }
        Ok(group)
    }

    fn part(&mut self) -> Result<Part, String> {
        match self.next().ok_or("lacks a `]`")? {
            '\\' => self.escape(),
            bracket @ ('[' | ']') => Err(format!("has a stray `{bracket}`")),
            other => Ok(Part::One(other)),
        }
    }

    /// What follows a `\`.
    fn escape(&mut self) -> Result<Part, String> {
        let letter = self.next().ok_or("ends in `\\`")?;
        let mut class = match letter {
            'n' => return Ok(Part::One('\n')),
            'r' => return Ok(Part::One('\r')),
            't' => return Ok(Part::One('\t')),
            _ if SPECIAL.contains(letter) => return Ok(Part::One(letter)),
            's' | 'S' => class(r"[ \t\n\r]"),
            'i' | 'I' => class(NAME_START),
            'c' | 'C' => class(&format!("[{NAME_START}{NAME_REST}]")),
            'd' | 'D' => class(r"\p{Nd}"),
            'w' | 'W' => class(r"[^\p{P}\p{Z}\p{C}]"),
            'p' | 'P' if self.skip("{") => {
                property(self.up_to_brace()?).ok_or("names no Unicode category or block")?
            }
            _ => return Err(format!("has the unknown escape `\\{}`", letter.escape_debug())),
        };
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        Ok(Part::Many(class))
    }
}

fn property(name: &str) -> Option<ClassUnicode> {
    let Some(block) = name.strip_prefix("Is") else {
        return match name {
            // A class of one character would be parsed as a literal.
            "Zl" => Some(range('\u{2028}', '\u{2028}')),
            "Zp" => Some(range('\u{2029}', '\u{2029}')),
            _ => CATEGORIES
                .split(' ')
                .find(|&known| known == name)
                .map(|known| class(&format!(r"\p{{gc={known}}}"))),
        };
    };
    // XML Schema 1.0 has the names of Unicode 3.1.
    let block = match block {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => "PrivateUseArea",
        _ => block,
    };
    // Every block starts at a multiple of 16.
    let starts = (0..=u32::from(char::MAX)).step_by(16).filter_map(char::from_u32);
    let found = starts
        .filter_map(unicode_blocks::find_unicode_block)
        .find(|known| known.name().chars().filter(|&letter| letter != ' ').eq(block.chars()))?;
    Some(range(char::from_u32(found.start())?, char::from_u32(found.end())?))
}
