//! What each IRI is used as, and the pairs of kinds that the Structural Specification, 5.8.1, forbids.

use super::findings::{Finding, Severity};
use crate::owl::axioms::closure::Axiom;
use crate::owl::axioms::files::File;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::{Operator, Sort};
use crate::owl::terms::{Tag, Term, Terms, Usage, vocabulary as v};

/// What the axioms and declarations make of each term.
pub(super) struct Uses(Vec<Used>);

#[derive(Clone, Copy, Default)]
pub(super) struct Used {
    /// One bit for each [`Usage`].
    kinds: u8,
    /// It stands in a logical axiom, or in RDF that is none.
    pub in_axiom: bool,
    /// It stands in a logical axiom as a class.
    as_class: bool,
    is_inverse_functional: bool,
}

impl Used {
    pub(super) fn is(self, usage: Usage) -> bool {
        self.kinds & (1 << usage as u8) != 0
    }

    /// Whether it is more than a value of an annotation, or a datatype that no axiom uses.
    pub(super) fn matters(self) -> bool {
        self.in_axiom || self.kinds & !(1 << Usage::Datatype as u8) != 0
    }
}

impl Uses {
    pub(super) fn new(terms: &Terms, files: &[&File]) -> Self {
        let used = |term| Used { kinds: terms.usages(term), ..Used::default() };
        let mut uses: Vec<_> = terms.all().map(used).collect();
        for term in terms.all() {
            let Some(operator) = terms.operator(term) else { continue };
            if operator.signature().result == Sort::Entity {
                continue;
            }
            for (position, &argument) in terms.arguments(term).iter().enumerate() {
                let used = &mut uses[argument.index()];
                used.in_axiom = true;
                used.as_class |= operator.sort_at(position) == Some(Sort::Class);
                used.is_inverse_functional |= operator == Operator::InverseFunctionalObjectProperty;
                if let Some(Tag::Datatype(datatype)) = terms.tag(argument) {
                    uses[datatype.index()].in_axiom = true;
                }
            }
        }
        for property in files.iter().flat_map(|file| &file.document.annotation_properties) {
            uses[property.term.index()].kinds |= 1 << Usage::AnnotationProperty as u8;
        }
        Uses(uses)
    }

    pub(super) fn of(&self, term: Term) -> Used {
        self.0[term.index()]
    }
}

/// Editors put a property under the top one of the other kind. That is only warned of.
fn is_top_or_bottom(term: Term) -> bool {
    matches!(
        term,
        v::TOP_PROPERTY | v::TOP_DATA_PROPERTY | v::BOTTOM_PROPERTY | v::BOTTOM_DATA_PROPERTY
    )
}

pub(super) fn judge(term: Term, iri: &str, used: Used) -> Option<Finding> {
    let (is_object, is_data) = (used.is(Usage::ObjectProperty), used.is(Usage::DataProperty));
    let (severity, sort, both) = if is_object && is_data && !is_top_or_bottom(term) {
        (Severity::Forbidden, Sort::Property, "a data property and an object property")
    } else if used.as_class && used.is(Usage::Datatype) {
        (Severity::Forbidden, Sort::Class, "a datatype and a class")
    } else if used.is(Usage::AnnotationProperty) && is_object {
        (Severity::Doubtful, Sort::Property, "an annotation property and an object property")
    } else if used.is(Usage::AnnotationProperty) && is_data {
        (Severity::Doubtful, Sort::DataProperty, "an annotation property and a data property")
    } else {
        return None;
    };
    let mut message = format!("<{}> is both {both}, which OWL 2 forbids", excerpt(iri));
    if severity == Severity::Doubtful {
        message += "; the two are read as unrelated";
    } else if used.is_inverse_functional && is_data {
        message += "; only an object property can be inverse functional, so use `HasKey`";
    }
    Some(Finding { severity, message, sort: Some(sort) })
}

/// Marks as unreadable the axioms that use an object property as a data property.
pub(super) fn drop_data_uses(axioms: &mut [Axiom], uses: &Uses, terms: &mut Terms) {
    let clashes = |term| {
        let used = uses.of(term);
        used.is(Usage::ObjectProperty) && used.is(Usage::DataProperty) && !is_top_or_bottom(term)
    };
    if !terms.all().any(clashes) {
        return;
    }
    // The properties of a key stand in places of any sort.
    let is_data_place = |place| matches!(place, Some(Sort::DataProperty | Sort::Any));
    let has = terms.containing(|term, place| is_data_place(place) && clashes(term));
    for axiom in axioms.iter_mut().filter(|axiom| has[axiom.term.index()]) {
        axiom.term = terms.intern(Operator::Triple, &[axiom.term]);
    }
}
