//! An ontology as its axioms, for `cpdl-verified`, which translates them itself.
//!
//! `docs/export.md` gives the format. Names have the numbers of the problem's atoms and programs.

mod axioms;
mod hints;
mod numbers;

use super::needs::Sight;
use super::plan::Plan;
use super::query::Query;
use super::translator::Translator;
use crate::owl::terms::operator::Operator::{DisjointDataProperties, DisjointObjectProperties};
use crate::owl::terms::{Term, Terms};
pub(super) use axioms::Asked;
use numbers::Numbers;

impl Translator<'_> {
    /// The lines for what has been translated, or what it has that the theorem does not cover.
    pub(super) fn export(&self, premise: &[Term], asked: &Asked) -> Result<String, &'static str> {
        let conclusion = if let Asked::Conclusion(axioms) = asked { &axioms[..] } else { &[] };
        if let Some(what) = self.uncovered() {
            return Err(what);
        }
        let (numbers, mut out) = (Numbers::new(self), String::new());
        axioms::write(&numbers, premise, asked, &mut out);
        hints::write(&numbers, premise, conclusion, &mut out);
        Ok(out)
    }

    /// Whether a key or a rule joins on a data property.
    fn is_shared(&self, property: Term) -> bool {
        let action = self.terms.as_iri(property).and_then(|iri| self.build.syntax.find_action(iri));
        action.is_some_and(|one| self.data.needs.watched.get(&one) == Some(&Sight::Owners))
    }

    fn uncovered(&self) -> Option<&'static str> {
        if self.foreign.has_loose_definition() {
            Some("a definition of a datatype that OWL 2 DL forbids")
        } else if self.data.lists_too_few {
            Some(
                "a conclusion that a data property is disjoint from one of a key or a rule, and too few names for values",
            )
        } else {
            None
        }
    }
}

/// About how many atoms the plain translation has in the places where a compact one has fewer.
pub(super) fn plain_size(terms: &Terms, premise: &[Term]) -> usize {
    let individuals = terms.individuals().count();
    let size = |&axiom: &Term| match (terms.operator(axiom), Query::of_axiom(terms, axiom)) {
        (Some(DisjointObjectProperties | DisjointDataProperties), _) => {
            terms.arguments(axiom).len().saturating_pow(2) / 2
        }
        (_, Some(Ok(query))) if !query.vertices.is_empty() => {
            let grounded = |head| Plan::new(&query, head).grounded.len() as u32;
            let instances =
                query.conclusions().map(|head| individuals.saturating_pow(grounded(head)));
            instances.fold(0, usize::saturating_add).saturating_mul(query.body.len() + 1)
        }
        _ => 0,
    };
    premise.iter().map(size).fold(0, usize::saturating_add)
}
