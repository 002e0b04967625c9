//! An ontology as its axioms, for `cpdl-verified`, which translates them itself.
//!
//! `docs/export.md` gives the format. Names have the numbers of the problem's atoms and programs.

mod axioms;
mod hints;
mod numbers;

use super::needs::Sight;
use super::plan::Plan;
use super::query::{Query, Vertex};
use super::translator::Translator;
use crate::owl::terms::operator::Operator::{DisjointDataProperties, DisjointObjectProperties};
use crate::owl::terms::{Term, Terms};
pub(super) use axioms::Asked;
use numbers::Numbers;

impl Translator<'_> {
    /// The lines for what has been translated, or what it has that the theorem does not cover.
    pub(super) fn export(&self, premise: &[Term], asked: &Asked) -> Result<String, &'static str> {
        let conclusion = if let Asked::Conclusion(axioms) = asked { &axioms[..] } else { &[] };
        if let Some(what) = self.uncovered(conclusion) {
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

    fn uncovered(&self, conclusion: &[Term]) -> Option<&'static str> {
        let terms = self.terms;
        let has_variable = |&axiom: &Term| {
            let query = Query::of_axiom(terms, axiom).and_then(Result::ok);
            query.is_some_and(|query| query.vertices.contains(&Vertex::Named))
        };
        let has_only_guests = self.names.is_some() && terms.individuals().next().is_none();
        let is_shared = |&property: &Term| self.is_shared(property);
        let shares_late = |&axiom: &Term| {
            terms.operator(axiom) == Some(DisjointDataProperties)
                && terms.arguments(axiom).iter().skip_while(|one| is_shared(one)).any(is_shared)
        };
        let is_noted = |keyword| self.build.notes.iter().flatten().any(|note| note.0 == keyword);
        if is_noted("part") {
            Some("a compact form of patterns")
        } else if self.foreign.has_loose_definition() {
            Some("a definition of a datatype that OWL 2 DL forbids")
        } else if self.invitation.is_some()
            || (has_only_guests && !conclusion.iter().all(has_variable))
        {
            Some("a conclusion that brings the only named individuals")
        } else if conclusion.iter().any(shares_late)
            && self.data.regions.iter().any(|own| own.size < u64::MAX)
        {
            Some(
                "a conclusion that a data property is disjoint from one of a key or a rule, beside few values",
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
