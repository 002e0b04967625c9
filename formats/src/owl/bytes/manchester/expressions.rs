//! Class expressions, data ranges and rules. Nesting is kept on a stack of its own.

use super::parser::{PROPERTIES, Parser, RESTRICTIONS};
use super::tokens::Token;
use crate::owl::error::Fault;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{RDF, XSD};
use crate::owl::terms::{Tag, Term, Usage};

const BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";
/// Editors and `explain` write these with no prefix. A property of the same name comes first.
const BARE_BUILT_INS: [&str; 10] = [
    "equal",
    "notEqual",
    "lessThan",
    "lessThanOrEqual",
    "greaterThan",
    "greaterThanOrEqual",
    "matches",
    "contains",
    "startsWith",
    "endsWith",
];

/// What an expression describes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Domain {
    Individuals,
    Values,
}

/// An operator that waits for its last argument, as `not` and `r some` do.
struct Prefix {
    operator: Operator,
    arguments: Vec<Term>,
    /// That of the last argument.
    domain: Domain,
}

/// A whole expression, or one in brackets.
struct Group {
    domain: Domain,
    disjuncts: Vec<Term>,
    conjuncts: Vec<Term>,
    prefixes: Vec<Prefix>,
}

enum Primary {
    Whole(Term),
    Started(Prefix),
    Bracket,
}

impl Domain {
    fn choose<T>(self, for_individuals: T, for_values: T) -> T {
        if self == Domain::Individuals { for_individuals } else { for_values }
    }
}

impl Group {
    fn new(domain: Domain) -> Self {
        Group { domain, disjuncts: Vec::new(), conjuncts: Vec::new(), prefixes: Vec::new() }
    }
}

impl Parser<'_, '_, '_> {
    pub(super) fn class(&mut self) -> Result<Term, Fault> {
        self.expression(Domain::Individuals)
    }

    pub(super) fn range(&mut self) -> Result<Term, Fault> {
        self.expression(Domain::Values)
    }

    /// Prefixes bind tightest, then `and`, then `or`.
    fn expression(&mut self, domain: Domain) -> Result<Term, Fault> {
        let (mut group, mut outer) = (Group::new(domain), Vec::new());
        loop {
            let domain = group.prefixes.last().map_or(group.domain, |prefix| prefix.domain);
            let mut term = match self.primary(domain)? {
                Primary::Whole(term) => term,
                Primary::Started(prefix) => {
                    group.prefixes.push(prefix);
                    continue;
                }
                Primary::Bracket => {
                    outer.push(std::mem::replace(&mut group, Group::new(domain)));
                    continue;
                }
            };
            while let Some(whole) = self.add_operand(term, &mut group)? {
                let Some(enclosing) = outer.pop() else { return Ok(whole) };
                if !self.tokens.take(")") {
                    return Err(self.tokens.unexpected("`and`, `or` or `)`"));
                }
                (term, group) = (whole, enclosing);
            }
        }
    }

    /// The term of the whole group, unless `and` or `or` follows.
    fn add_operand(&mut self, mut term: Term, group: &mut Group) -> Result<Option<Term>, Fault> {
        while let Some(Prefix { operator, mut arguments, .. }) = group.prefixes.pop() {
            arguments.push(term);
            term = self.apply(operator, &arguments)?;
        }
        group.conjuncts.push(term);
        if self.tokens.take("and") || self.tokens.take("that") {
            return Ok(None);
        }
        let and = group.domain.choose(ObjectIntersectionOf, DataIntersectionOf);
        let conjunction = self.join(and, &std::mem::take(&mut group.conjuncts))?;
        group.disjuncts.push(conjunction);
        if self.tokens.take("or") {
            return Ok(None);
        }
        self.join(group.domain.choose(ObjectUnionOf, DataUnionOf), &group.disjuncts).map(Some)
    }

    fn join(&mut self, operator: Operator, operands: &[Term]) -> Result<Term, Fault> {
        if let &[only] = operands { Ok(only) } else { self.apply(operator, operands) }
    }

    fn primary(&mut self, domain: Domain) -> Result<Primary, Fault> {
        let after_property = self.property_length().map(|length| self.tokens.word(length));
        let is_restriction = after_property.is_some_and(|word| RESTRICTIONS.contains(&word));
        if domain == Domain::Individuals && (is_restriction || self.tokens.word(0) == "inverse") {
            self.restriction()
        } else if self.tokens.take("not") {
            let operator = domain.choose(ObjectComplementOf, DataComplementOf);
            Ok(Primary::Started(Prefix { operator, arguments: Vec::new(), domain }))
        } else if self.tokens.take("(") {
            Ok(Primary::Bracket)
        } else {
            self.atomic(domain).map(Primary::Whole)
        }
    }

    /// A name, a datatype with facets, or a list in braces.
    fn atomic(&mut self, domain: Domain) -> Result<Term, Fault> {
        if self.tokens.take("{") {
            let member: fn(&mut Self) -> _ = domain.choose(Self::individual, Self::literal);
            let members = self.separated(",", member)?;
            self.tokens.expect("}")?;
            return self.apply(domain.choose(ObjectOneOf, DataOneOf), &members);
        }
        let mut arguments = vec![self.name(&[domain.choose(Usage::Class, Usage::Datatype)])?];
        if domain == Domain::Individuals || !self.tokens.take("[") {
            return Ok(arguments[0]);
        }
        loop {
            arguments.extend([self.facet()?, self.literal()?]);
            if !self.tokens.take(",") {
                self.tokens.expect("]")?;
                return self.apply(DatatypeRestriction, &arguments);
            }
        }
    }

    fn facet(&mut self) -> Result<Term, Fault> {
        let iri = match self.tokens.word(0) {
            "<" => [XSD, "maxExclusive"],
            "<=" => [XSD, "maxInclusive"],
            ">" => [XSD, "minExclusive"],
            ">=" => [XSD, "minInclusive"],
            word @ ("length" | "minLength" | "maxLength" | "pattern") => [XSD, word],
            word @ ("totalDigits" | "fractionDigits") => [XSD, word],
            "langRange" | "langPattern" => [RDF, "langRange"],
            _ => return Err(self.tokens.unexpected("a facet, such as `>=` or `pattern`")),
        };
        let facet = self.sink.iri(&iri.concat(), self.tokens.line());
        self.tokens.advance();
        Ok(facet)
    }

    fn restriction(&mut self) -> Result<Primary, Fault> {
        let property = self.property(PROPERTIES)?;
        let word = self.tokens.word(0);
        if !RESTRICTIONS.contains(&word) {
            return Err(self.tokens.unexpected("a word such as `some` or `only`"));
        }
        self.tokens.advance();
        if word == "Self" || word == "some" && self.tokens.take("Self") {
            return self.apply(ObjectHasSelf, &[property]).map(Primary::Whole);
        }
        let is_count = matches!(word, "min" | "max" | "exactly");
        let mut arguments = if is_count { vec![self.number()?, property] } else { vec![property] };
        let domain = self.domain_of(property);
        let operator = match word {
            "some" => domain.choose(ObjectSomeValuesFrom, DataSomeValuesFrom),
            "only" => domain.choose(ObjectAllValuesFrom, DataAllValuesFrom),
            "min" => domain.choose(ObjectMinCardinality, DataMinCardinality),
            "max" => domain.choose(ObjectMaxCardinality, DataMaxCardinality),
            "exactly" => domain.choose(ObjectExactCardinality, DataExactCardinality),
            _ => domain.choose(ObjectHasValue, DataHasValue),
        };
        let has_filler =
            self.is_name(0) || matches!(self.tokens.word(0), "(" | "{" | "not" | "inverse");
        if word == "value" {
            arguments.push(if domain == Domain::Values {
                self.literal()?
            } else {
                self.individual()?
            });
        } else if has_filler || !is_count {
            return Ok(Primary::Started(Prefix { operator, arguments, domain }));
        }
        self.apply(operator, &arguments).map(Primary::Whole)
    }

    fn number(&mut self) -> Result<Term, Fault> {
        let number = self.sink.terms.literal(self.tokens.word(0), Tag::None);
        self.sink
            .terms
            .as_number(number)
            .ok_or_else(|| self.tokens.unexpected("a number from 0 up"))?;
        self.tokens.advance();
        Ok(number)
    }

    /// What a property leads to. If only an import declares it, its filler tells.
    fn domain_of(&mut self, property: Term) -> Domain {
        let terms = &self.sink.terms;
        match () {
            _ if terms.is(property, Usage::ObjectProperty) || terms.as_iri(property).is_none() => {
                Domain::Individuals
            }
            _ if terms.is(property, Usage::DataProperty) => Domain::Values,
            _ => self.domain_ahead(),
        }
    }

    /// What the next expression describes, by its first leaf.
    fn domain_ahead(&mut self) -> Domain {
        let is_opening = |token: &Token| matches!(token, Token::Word("(" | "{" | "not"));
        let first = self.tokens.remaining().take_while(is_opening).count();
        let is_range = self.is_literal(first)
            || self.is_known_as(first, Usage::Datatype) && !self.is_known_as(first, Usage::Class);
        if is_range { Domain::Values } else { Domain::Individuals }
    }

    /// The body and the head of a rule, as in `A(?x), r(?x, ?y) -> B(?y)`.
    pub(super) fn rule(&mut self) -> Result<Vec<Term>, Fault> {
        let body = self.atoms(Body)?;
        self.tokens.expect("->")?;
        Ok(vec![body, self.atoms(Head)?])
    }

    fn atoms(&mut self, operator: Operator) -> Result<Term, Fault> {
        let mut atoms = Vec::new();
        let word = self.tokens.word(0);
        if self.is_name(0) || matches!(word, "(" | "{" | "inverse" | "SameAs" | "DifferentFrom") {
            atoms.push(self.atom()?);
            while self.tokens.take(",") || self.tokens.take("^") {
                atoms.push(self.atom()?);
            }
        }
        self.apply(operator, &atoms)
    }

    fn atom(&mut self) -> Result<Term, Fault> {
        let word = self.tokens.word(0);
        let built_in = match self.tokens.peek(0) {
            Token::Iri(iri) => iri.strip_prefix(BUILT_INS),
            _ if BARE_BUILT_INS.contains(&word) => {
                (!PROPERTIES.iter().any(|&usage| self.is_known_as(0, usage))).then_some(word)
            }
            _ => word.strip_prefix("swrlb:"),
        };
        let has_pair = self.property_length().is_some_and(|length| {
            let argument = self.tokens.remaining().skip(length + 1);
            let mut ends = argument.filter(|token| matches!(token, Token::Word("," | ")")));
            self.tokens.word(length) == "(" && ends.next() == Some(Token::Word(","))
        });
        let (mut operator, predicate) = match (word, built_in) {
            ("SameAs" | "sameAs", _) => (SameIndividualAtom, None),
            ("DifferentFrom" | "differentFrom", _) => (DifferentIndividualsAtom, None),
            (_, Some(name)) => {
                (BuiltInAtom, Some(self.sink.iri(&[BUILT_INS, name].concat(), self.tokens.line())))
            }
            _ if has_pair => (ObjectPropertyAtom, Some(self.property(PROPERTIES)?)),
            _ => {
                let domain = self.domain_ahead();
                let predicate =
                    if word == "(" { self.expression(domain)? } else { self.atomic(domain)? };
                (domain.choose(ClassAtom, DataRangeAtom), Some(predicate))
            }
        };
        if matches!(operator, SameIndividualAtom | DifferentIndividualsAtom | BuiltInAtom) {
            self.tokens.advance();
        }
        self.tokens.expect("(")?;
        let arguments =
            Vec::from_iter(predicate.into_iter().chain(self.separated(",", Self::argument)?));
        self.tokens.expect(")")?;
        if let (ObjectPropertyAtom, &[property, _, value]) = (operator, &arguments[..])
            && (self.is_data_property(property) || self.sink.terms.as_literal(value).is_some())
        {
            operator = DataPropertyAtom;
        }
        self.apply(operator, &arguments)
    }

    fn argument(&mut self) -> Result<Term, Fault> {
        let Some(name) = self.tokens.word(0).strip_prefix('?') else {
            return if self.is_literal(0) { self.literal() } else { self.individual() };
        };
        let line = self.tokens.line();
        self.tokens.advance();
        let iri = match self.tokens.peek(0) {
            _ if !name.is_empty() => self.sink.iri(&["urn:swrl:var#", name].concat(), line),
            Token::Iri(iri) => {
                self.tokens.advance();
                self.sink.iri(iri, line)
            }
            _ => return Err(self.tokens.unexpected("the name of a variable")),
        };
        self.apply(Variable, &[iri])
    }
}
