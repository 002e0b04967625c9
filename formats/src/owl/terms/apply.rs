//! Applies an operator to arguments of the sorts that it takes.

use super::names::excerpt;
use super::operator::{Operator, Sort};
use super::table::{Node, Tag, Terms, Usage};
use super::term::Term;

impl Terms {
    /// Applies an operator, if the arguments are what it takes, and notes how their IRIs are used.
    pub(crate) fn apply(&mut self, operator: Operator, arguments: &[Term]) -> Result<Term, String> {
        let signature = operator.signature();
        let (name, required) = (signature.name, signature.required);
        if let Some(missing) = required.get(arguments.len()) {
            return Err(format!("`{name}` lacks {}", missing.description()));
        }
        let sort_at = |position| operator.sort_at(position);
        if signature.result == Sort::Entity && self.as_iri(arguments[0]).is_none() {
            return Err(format!("`{name}` takes an IRI"));
        }
        let mut fitted = Vec::with_capacity(arguments.len());
        for (position, &argument) in arguments.iter().enumerate() {
            let sort =
                sort_at(position).ok_or_else(|| format!("`{name}` has too many arguments"))?;
            fitted.push(self.fit(argument, sort).ok_or_else(|| {
                let (place, found) = (position + 1, self.describe(argument));
                format!("argument {place} of `{name}` must be {}, not {found}", sort.description())
            })?);
        }
        for (position, argument) in fitted.iter_mut().enumerate() {
            let usage = match sort_at(position) {
                Some(Sort::Class) => Some(Usage::Class),
                Some(Sort::Property | Sort::Path) => Some(Usage::ObjectProperty),
                Some(Sort::DataProperty) => Some(Usage::DataProperty),
                Some(Sort::DataRange) => Some(Usage::Datatype),
                Some(Sort::Individual | Sort::IndividualOrVariable) => Some(Usage::Individual),
                _ if operator == Operator::AnnotationProperty => Some(Usage::AnnotationProperty),
                _ => None,
            };
            if let Some(text) = self.as_literal(*argument) {
                // The datatype that a cardinality is written in means nothing.
                if sort_at(position) == Some(Sort::Number) && self.tag(*argument) != Some(Tag::None)
                {
                    let text = text.to_owned();
                    *argument = self.literal(&text, Tag::None);
                }
                *argument = self.share_literal(*argument);
            } else if let Some(usage) = usage {
                self.mark(*argument, usage);
            }
        }
        Ok(self.intern(operator, &fitted))
    }

    /// The term as it stands in a place of this sort: OWL/XML's `Class(iri)` becomes `iri`.
    fn fit(&self, term: Term, sort: Sort) -> Option<Term> {
        let accepts = |given| match (given, sort) {
            (Sort::Property, Sort::Path)
            | (Sort::Individual | Sort::Variable, Sort::IndividualOrVariable)
            | (Sort::Literal | Sort::Variable, Sort::LiteralOrVariable) => true,
            _ => given == sort,
        };
        let fits = match self.node(term) {
            Node::Apply(Operator::Triple, _) => true,
            Node::Apply(operator, arguments) => {
                let signature = operator.signature();
                if signature.result == Sort::Entity && sort != Sort::Entity {
                    let fits = sort == Sort::Any || accepts(signature.required[0]);
                    return fits.then_some(arguments[0]);
                }
                accepts(signature.result) || (sort == Sort::Any && signature.result != Sort::Axiom)
            }
            _ if sort == Sort::Any => true,
            Node::Iri(iri) => {
                [Sort::Class, Sort::Property, Sort::DataProperty, Sort::DataRange, Sort::Individual]
                    .into_iter()
                    .any(accepts)
                    && !iri.bytes().any(|byte| byte.is_ascii_control())
            }
            Node::Blank => accepts(Sort::Individual),
            Node::Literal(..) => {
                accepts(Sort::Literal) || (sort == Sort::Number && self.as_number(term).is_some())
            }
        };
        fits.then_some(term)
    }

    /// Names a term in an error message.
    pub(crate) fn describe(&self, term: Term) -> String {
        match self.node(term) {
            Node::Iri(iri) => format!("<{}>", excerpt(iri)),
            Node::Blank => "an anonymous individual".to_owned(),
            Node::Literal(text, _) => {
                format!("\"{}\"", excerpt(text))
            }
            Node::Apply(operator, _) => format!("`{}`", operator.signature().name),
        }
    }
}
