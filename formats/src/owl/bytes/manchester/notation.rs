//! Axioms as `explain` prints them, one a line: `Cat SubClassOf eats some Fish`.

use super::parser::{INFIXES, Parser};
use super::tokens::Token;
use crate::owl::error::Fault;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::operator::Sort;
use crate::owl::terms::{Term, Usage};

type Axiom = (Operator, Vec<Term>);

impl Parser<'_, '_, '_> {
    /// States the axiom that all the tokens make up.
    pub(super) fn axiom_on_a_line(&mut self) -> Result<(), Fault> {
        let line = self.tokens.line();
        let words = || {
            self.tokens
                .remaining()
                .map(|token| if let Token::Word(word) = token { word } else { "" })
        };
        let call = Operator::named(self.tokens.word(0)).filter(|_| self.tokens.word(1) == "(");
        let infix =
            words().map(|word| word.trim_end_matches(':')).find(|word| INFIXES.contains(word));
        let (operator, arguments) = match (call, infix) {
            _ if words().any(|word| word == "->") => (DLSafeRule, self.rule()?),
            (Some(operator), _) if operator.signature().result == Sort::Axiom => {
                self.call(operator)?
            }
            (_, Some(infix)) => self.infix(infix)?,
            _ => self.assertion()?,
        };
        if self.tokens.peek(0) != Token::End {
            return Err(self.tokens.unexpected("the end of the line"));
        }
        self.state(operator, &arguments, &[], line)
    }

    /// As in `DisjointClasses(A, B, r some C)`.
    fn call(&mut self, operator: Operator) -> Result<Axiom, Fault> {
        (0..2).for_each(|_| self.tokens.advance());
        let mut arguments = Vec::new();
        while !self.tokens.take(")") {
            if !arguments.is_empty() {
                self.tokens.take(",");
            }
            arguments.push(self.operand(operator, arguments.len())?);
        }
        Ok((operator, arguments))
    }

    fn operand(&mut self, operator: Operator, position: usize) -> Result<Term, Fault> {
        match operator.sort_at(position) {
            Some(Sort::Class) => self.class(),
            Some(Sort::Property) => self.object_property(),
            Some(Sort::Path) => self.path(),
            Some(Sort::DataProperty) => self.name(&[Usage::DataProperty]),
            Some(Sort::DataRange) => self.range(),
            Some(Sort::Individual) => self.individual(),
            Some(Sort::Literal) => self.literal(),
            _ => Err(self.tokens.unexpected("`)`")),
        }
    }

    fn infix(&mut self, word: &str) -> Result<Axiom, Fault> {
        // A name may be a class and a property, and is then taken for the class.
        let is_alone =
            self.property_length().is_some_and(|at| self.tokens.word(at).starts_with(word));
        let is_class = !is_alone || self.is_known_as(0, Usage::Class);
        let (is_data, is_datatype) =
            (self.is_known_as(0, Usage::DataProperty), self.is_known_as(0, Usage::Datatype));
        let is_object = !self.is_name(0) || self.is_known_as(0, Usage::ObjectProperty);
        let by_kind = |of_objects, of_data| if is_data { of_data } else { of_objects };
        let operator = match word {
            "EquivalentTo" if !is_class && is_datatype => DatatypeDefinition,
            "EquivalentTo" if !is_class && (is_data || is_object) => {
                by_kind(EquivalentObjectProperties, EquivalentDataProperties)
            }
            "DisjointWith" if !is_class && (is_data || is_object) => {
                by_kind(DisjointObjectProperties, DisjointDataProperties)
            }
            "EquivalentTo" => EquivalentClasses,
            "DisjointWith" => DisjointClasses,
            "SubPropertyOf" => by_kind(SubObjectPropertyOf, SubDataPropertyOf),
            "Domain" => by_kind(ObjectPropertyDomain, DataPropertyDomain),
            "Range" => by_kind(ObjectPropertyRange, DataPropertyRange),
            "InverseOf" => InverseObjectProperties,
            "SameAs" => SameIndividual,
            "DifferentFrom" => DifferentIndividuals,
            "Type" => ClassAssertion,
            "HasKey" => HasKey,
            _ => SubClassOf,
        };
        let is_reversed = operator == ClassAssertion;
        let left = self.operand(operator, usize::from(is_reversed))?;
        if !self.tokens.take(&format!("{word}:")) {
            self.tokens.expect(word)?;
        }
        let arguments = match operator {
            HasKey => self.key(left)?,
            ClassAssertion => vec![self.class()?, left],
            _ => vec![left, self.operand(operator, 1)?],
        };
        Ok((operator, arguments))
    }

    /// As in `gull skipper ann`, or `not (gull skipper bo)`.
    fn assertion(&mut self) -> Result<Axiom, Fault> {
        let is_denied = self.tokens.take("not");
        if is_denied {
            self.tokens.expect("(")?;
        }
        let subject = self.individual().map_err(|Fault { line, message }| {
            Fault::new(
                line,
                format!(
                    "this line has no word such as `SubClassOf`, and is no assertion: {message}"
                ),
            )
        })?;
        let fact = self.fact(subject, is_denied)?;
        if is_denied {
            self.tokens.expect(")")?;
        }
        Ok(fact)
    }
}
