//! Applies an operator to arguments of the sorts that it takes.

use super::names::excerpt;
use super::operator::{Operator, Sort};
use super::table::{Node, Tag, Terms, Usage};
use super::term::Term;
use super::vocabulary::{NOTHING, THING};

impl Terms {
    /// Applies an operator, if the arguments are what it takes, and notes how their IRIs are used.
    pub(crate) fn apply(&mut self, operator: Operator, arguments: &[Term]) -> Result<Term, String> {
        self.apply_in_place(operator, &mut arguments.to_vec())
    }

    /// As [`apply`](Self::apply), with no copy of the arguments.
    pub(crate) fn apply_in_place(
        &mut self,
        operator: Operator,
        arguments: &mut [Term],
    ) -> Result<Term, String> {
        // The grammar lacks these, but RDF has them and the OWL API writes them.
        match (operator, &*arguments) {
            (Operator::ObjectIntersectionOf, []) => {
                return Ok(self.intern(Operator::ObjectUnionOf, &[THING]));
            }
            (Operator::ObjectUnionOf | Operator::ObjectOneOf, []) => {
                return Ok(self.intern(Operator::ObjectUnionOf, &[NOTHING]));
            }
            _ => {}
        }
        self.fit_all(operator, arguments)?;
        for (position, argument) in arguments.iter_mut().enumerate() {
            let Some(text) = self.as_literal(*argument) else { continue };
            // The datatype that a cardinality is written in means nothing.
            if operator.sort_at(position) == Some(Sort::Number)
                && self.tag(*argument) != Some(Tag::None)
            {
                let text = text.to_owned();
                *argument = self.literal(&text, Tag::None);
            }
            *argument = self.share_literal(*argument);
        }
        Ok(self.intern(operator, arguments))
    }

    /// Makes the arguments what the operator takes, or says why they are not, and notes how their
    /// IRIs are used. It builds no term.
    pub(crate) fn fit_all(
        &mut self,
        operator: Operator,
        arguments: &mut [Term],
    ) -> Result<(), String> {
        let signature = operator.signature();
        let name = signature.name;
        if let Some(missing) = signature.required.get(arguments.len()) {
            return Err(format!("`{name}` lacks {}", missing.description()));
        }
        if signature.result == Sort::Entity && self.as_iri(arguments[0]).is_none() {
            return Err(format!("`{name}` takes an IRI"));
        }
        for (position, argument) in arguments.iter_mut().enumerate() {
            let sort = operator
                .sort_at(position)
                .ok_or_else(|| format!("`{name}` has too many arguments"))?;
            *argument = self.fit(*argument, sort).ok_or_else(|| {
                let (place, found) = (position + 1, self.describe(*argument));
                format!("argument {place} of `{name}` must be {}, not {found}", sort.description())
            })?;
        }
        for (position, &argument) in arguments.iter().enumerate() {
            let usage = match operator.sort_at(position) {
                Some(Sort::Class) => Usage::Class,
                Some(Sort::Property | Sort::Path) => Usage::ObjectProperty,
                Some(Sort::DataProperty) => Usage::DataProperty,
                Some(Sort::DataRange) => Usage::Datatype,
                Some(Sort::Individual | Sort::IndividualOrVariable) => Usage::Individual,
                _ if operator == Operator::AnnotationProperty => Usage::AnnotationProperty,
                _ => continue,
            };
            self.mark(argument, usage);
        }
        if let (Operator::HasKey, &mut [_, objects, data]) = (operator, arguments) {
            for (list, usage) in [(objects, Usage::ObjectProperty), (data, Usage::DataProperty)] {
                let is_list = self.operator(list) == Some(Operator::List);
                let properties = if is_list { self.arguments(list).to_vec() } else { Vec::new() };
                properties.into_iter().for_each(|property| self.mark(property, usage));
            }
        }
        Ok(())
    }

    /// For each term, whether it holds, at any depth, an argument that passes the test in its place.
    pub(crate) fn containing(&self, test: impl Fn(Term, Option<Sort>) -> bool) -> Vec<bool> {
        let mut has: Vec<bool> = Vec::with_capacity(self.len());
        for term in self.all() {
            let place = |position| self.operator(term)?.sort_at(position);
            let mut arguments = self.arguments(term).iter().enumerate();
            has.push(arguments.any(|(at, &part)| has[part.index()] || test(part, place(at))));
        }
        has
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
            Node::Iri(_) => {
                [Sort::Class, Sort::Property, Sort::DataProperty, Sort::DataRange, Sort::Individual]
                    .into_iter()
                    .any(accepts)
                    && !self.has_control(term)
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
