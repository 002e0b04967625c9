//! The leaves of the Manchester syntax: names, properties, individuals and literals.

use rustc_hash::FxHashMap;

use super::tokens::{Token, Tokens, unescape};
use crate::owl::bytes::builder::Builder;
use crate::owl::bytes::contents::AnnotationId;
use crate::owl::bytes::sink::Sink;
use crate::owl::error::Fault;
use crate::owl::terms::lookup::Lookup;
use crate::owl::terms::names::{excerpt, is_name_part, not_in_a_name};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{PREFIXES, XSD};
use crate::owl::terms::{Tag, Term, Terms, Usage};

pub(super) const PROPERTIES: &[Usage] = &[Usage::ObjectProperty, Usage::DataProperty];

/// The words that start a frame.
pub(super) const FRAMES: [&str; 13] = [
    "Class:",
    "ObjectProperty:",
    "DataProperty:",
    "AnnotationProperty:",
    "Datatype:",
    "Individual:",
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
    "Rule:",
];

/// The words between the two sides of an axiom that stands on a line of its own.
pub(super) const INFIXES: [&str; 11] = [
    "SubClassOf",
    "EquivalentTo",
    "DisjointWith",
    "SubPropertyOf",
    "InverseOf",
    "Domain",
    "Range",
    "Type",
    "SameAs",
    "DifferentFrom",
    "HasKey",
];

pub(super) const RESTRICTIONS: [&str; 7] =
    ["some", "only", "value", "Self", "min", "max", "exactly"];

type Find = fn(&Lookup, &str, &[Usage], &str, &Terms) -> Result<Term, String>;

/// What names mean.
pub(super) enum Scope<'a> {
    /// A file has prefixes, and may bring in new names.
    File(FxHashMap<String, String>),
    /// A question has the names of its ontology, in any of their spellings.
    Question(&'a Lookup),
}

pub(super) struct Parser<'a, 't, 's> {
    pub tokens: Tokens<'a, 't>,
    pub scope: Scope<'a>,
    pub sink: &'a mut Sink<'s>,
    pub builder: Builder,
}

impl<'a, 't, 's> Parser<'a, 't, 's> {
    pub(super) fn new(tokens: Tokens<'a, 't>, scope: Scope<'a>, sink: &'a mut Sink<'s>) -> Self {
        Parser { tokens, scope, builder: Builder::new(sink), sink }
    }

    pub(super) fn apply(&mut self, operator: Operator, arguments: &[Term]) -> Result<Term, Fault> {
        self.sink.terms.apply(operator, arguments).map_err(|why| self.tokens.fault(why))
    }

    pub(super) fn state(
        &mut self,
        operator: Operator,
        arguments: &[Term],
        annotations: &[AnnotationId],
        line: usize,
    ) -> Result<(), Fault> {
        self.builder.state(operator, arguments, annotations, line, self.sink)
    }

    /// Whether the token so far ahead is a name, and no keyword, sign or literal.
    pub(super) fn is_name(&self, ahead: usize) -> bool {
        let word = match self.tokens.peek(ahead) {
            Token::Iri(_) | Token::Label(_) => return true,
            Token::Word(word) => word,
            _ => return false,
        };
        let is_infix = matches!(self.scope, Scope::Question(_)) && INFIXES.contains(&word);
        let is_keyword = matches!(word, "and" | "or" | "not" | "that" | "inverse" | "->")
            || RESTRICTIONS.contains(&word)
            || word.starts_with(char::is_uppercase) && word.ends_with(':');
        word.starts_with(|c| is_name_part(c) || c == ':') && !is_keyword && !is_infix
    }

    /// Reads the name of something that has one of these usages; with none, of anything.
    pub(super) fn name(&mut self, usages: &[Usage]) -> Result<Term, Fault> {
        self.name_by(usages, Lookup::find_or_suggest)
    }

    fn name_by(&mut self, usages: &[Usage], find: Find) -> Result<Term, Fault> {
        let what = usages.first().map_or("name", |usage| usage.noun());
        let what = if usages == PROPERTIES { "property" } else { what };
        if !self.is_name(0) {
            let article = if what.starts_with(['a', 'i', 'o']) { "an" } else { "a" };
            return Err(self.tokens.unexpected(&format!("{article} {what}")));
        }
        let (token, line) = (self.tokens.peek(0), self.tokens.line());
        let short = |word: &str| {
            let is_short = matches!(word, "integer" | "decimal" | "float" | "string");
            word.strip_prefix("xsd:")
                .or(is_short.then_some(word))
                .map(|local| [XSD, local].concat())
        };
        let term = match (&self.scope, token) {
            (Scope::File(_), Token::Label(_)) => {
                return Err(self.tokens.unexpected("a name; in a file, a label is none"));
            }
            (_, Token::Word(word))
                if usages.contains(&Usage::Datatype) && short(word).is_some() =>
            {
                self.sink.iri(&short(word).unwrap_or_default(), line)
            }
            (Scope::File(prefixes), Token::Word(word)) => {
                let iri = expand(word, prefixes).map_err(|why| self.tokens.fault(why))?;
                self.sink.iri(&iri, line)
            }
            (Scope::File(_), Token::Iri(iri)) => self.sink.iri(iri, line),
            (
                Scope::Question(lookup),
                Token::Word(name) | Token::Iri(name) | Token::Label(name),
            ) => {
                let found = find(lookup, &unescape(name), usages, what, self.sink.terms);
                found.map_err(|why| self.tokens.fault(why))?
            }
            _ => return Err(self.tokens.unexpected(what)),
        };
        self.tokens.advance();
        Ok(term)
    }

    /// Whether the name so far ahead is known to have this usage.
    pub(super) fn is_known_as(&mut self, ahead: usize, usage: Usage) -> bool {
        let start = self.tokens;
        (0..ahead).for_each(|_| self.tokens.advance());
        let term = self.name_by(&[usage], Lookup::find);
        self.tokens = start;
        term.is_ok_and(|term| self.sink.terms.is(term, usage))
    }

    /// The number of tokens of the property expression that is next, if one may be.
    pub(super) fn property_length(&self) -> Option<usize> {
        let word = |ahead| self.tokens.word(ahead);
        let inverse = |at: usize| match (word(at), word(at + 1), word(at + 3)) {
            ("inverse", "(", ")") => Some(4),
            ("inverse", ..) => Some(2),
            _ => None,
        };
        match word(0) {
            "(" => inverse(1).filter(|&length| word(length + 1) == ")").map(|length| length + 2),
            _ => inverse(0).or(self.is_name(0).then_some(1)),
        }
    }

    /// Reads a property that has one of these usages, or the inverse of an object property.
    pub(super) fn property(&mut self, usages: &[Usage]) -> Result<Term, Fault> {
        let is_bracketed = self.tokens.word(1) == "inverse" && self.tokens.take("(");
        if !self.tokens.take("inverse") {
            return self.name(usages);
        }
        let brackets = usize::from(is_bracketed) + usize::from(self.tokens.take("("));
        let name = self.name(&[Usage::ObjectProperty])?;
        (0..brackets).try_for_each(|_| self.tokens.expect(")"))?;
        self.apply(ObjectInverseOf, &[name])
    }

    pub(super) fn object_property(&mut self) -> Result<Term, Fault> {
        self.property(&[Usage::ObjectProperty])
    }

    /// A property, or several with `o` between them.
    pub(super) fn path(&mut self) -> Result<Term, Fault> {
        match &self.separated("o", Self::object_property)?[..] {
            &[only] => Ok(only),
            links => self.apply(ObjectPropertyChain, links),
        }
    }

    pub(super) fn is_data_property(&self, term: Term) -> bool {
        let is = |usage| self.sink.terms.is(term, usage);
        is(Usage::DataProperty) && !is(Usage::ObjectProperty)
    }

    pub(super) fn individual(&mut self) -> Result<Term, Fault> {
        let Some(name) = self.tokens.word(0).strip_prefix("_:") else {
            return self.name(&[Usage::Individual]);
        };
        self.tokens.advance();
        Ok(self.sink.named_blank(name))
    }

    pub(super) fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.tokens.peek(ahead), Token::Quoted(_))
            || bare_literal(self.tokens.word(ahead)).is_some()
    }

    pub(super) fn literal(&mut self) -> Result<Term, Fault> {
        let Token::Quoted(text) = self.tokens.peek(0) else {
            let bare = bare_literal(self.tokens.word(0));
            let (text, datatype) = bare.ok_or_else(|| self.tokens.unexpected("a literal"))?;
            let datatype = self.sink.iri(&[XSD, datatype].concat(), self.tokens.line());
            self.tokens.advance();
            return Ok(self.sink.terms.literal(text, Tag::Datatype(datatype)));
        };
        self.tokens.advance();
        let tag = match self.tokens.peek(0) {
            Token::Language(language) => {
                self.tokens.advance();
                Tag::Language(language)
            }
            _ if self.tokens.take("^^") => Tag::Datatype(self.name(&[Usage::Datatype])?),
            _ => Tag::None,
        };
        Ok(self.sink.terms.literal(&unescape(text), tag))
    }

    /// One item or more, with a word between each two.
    pub(super) fn separated(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Result<Term, Fault>,
    ) -> Result<Vec<Term>, Fault> {
        let mut items = vec![item(self)?];
        while self.tokens.take(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The arguments of the assertion that `subject` has the next property with the next value.
    pub(super) fn fact(
        &mut self,
        subject: Term,
        is_denied: bool,
    ) -> Result<(Operator, Vec<Term>), Fault> {
        let property = self.property(PROPERTIES)?;
        let is_object = self.sink.terms.is(property, Usage::ObjectProperty);
        let is_data = self.is_data_property(property) || self.is_literal(0) && !is_object;
        let value = if is_data { self.literal()? } else { self.individual()? };
        let operator = match (is_data, is_denied) {
            (true, false) => DataPropertyAssertion,
            (true, true) => NegativeDataPropertyAssertion,
            (false, false) => ObjectPropertyAssertion,
            (false, true) => NegativeObjectPropertyAssertion,
        };
        Ok((operator, vec![property, subject, value]))
    }

    /// The arguments of a key of this class, whose properties are next.
    pub(super) fn key(&mut self, class: Term) -> Result<Vec<Term>, Fault> {
        let (mut objects, mut data, mut is_in_list) = (Vec::new(), Vec::new(), false);
        loop {
            let is_first = objects.is_empty() && data.is_empty() && !is_in_list;
            // `explain` prints the two lists of the functional syntax, in brackets.
            if self.property_length().is_none()
                && self.tokens.take(if is_in_list { ")" } else { "(" })
            {
                is_in_list = !is_in_list;
            } else if self.tokens.take(",")
                || self.property_length().is_some()
                || is_first
                || is_in_list
            {
                let property = self.property(PROPERTIES)?;
                if self.is_data_property(property) { &mut data } else { &mut objects }
                    .push(property);
            } else {
                return Ok(vec![class, self.apply(List, &objects)?, self.apply(List, &data)?]);
            }
        }
    }
}

fn expand(word: &str, prefixes: &FxHashMap<String, String>) -> Result<String, String> {
    // The OWL API also writes slashes, percent codes and dots.
    if let Some(odd) = word.chars().find(|&c| !is_name_part(c) && !".:/%".contains(c)) {
        return Err(not_in_a_name(word, odd));
    }
    let (prefix, local) = word.split_once(':').unwrap_or(("", word));
    let standard = || PREFIXES.iter().find(|(name, _)| *name == prefix).map(|&(_, iri)| iri);
    match prefixes.get(prefix).map(String::as_str).or_else(standard) {
        Some(namespace) => Ok([namespace, local].concat()),
        None => Err(format!(
            "`{}` needs the prefix `{}:`, which is not declared",
            excerpt(word),
            excerpt(prefix)
        )),
    }
}

/// The text and the datatype of a number or a truth value that is written without quotes.
fn bare_literal(word: &str) -> Option<(&str, &'static str)> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = |text: &str| {
        text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
            && text.parse::<f64>().is_ok()
    };
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    match word.strip_suffix(['f', 'F']) {
        _ if matches!(word, "true" | "false") => Some((word, "boolean")),
        _ if is_digits(unsigned) => Some((word, "integer")),
        Some(number) if is_number(number) => Some((number, "float")),
        _ if is_number(word) => {
            Some((word, if word.contains(['e', 'E']) { "double" } else { "decimal" }))
        }
        _ => None,
    }
}
