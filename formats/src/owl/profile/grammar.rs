//! What the grammars of EL, QL and RL lack.

use super::datatypes::standard;
use super::properties::Properties;
use super::report::Profile::{self, El, Ql, Rl};
use crate::owl::bytes::Stated;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::THING;
use crate::owl::terms::{Node, Tag, Term, Terms};

/// The places that QL and RL allow a class expression in.
#[derive(Clone, Copy, Default)]
struct Places {
    ql_sub: bool,
    ql_super: bool,
    rl_sub: bool,
    rl_super: bool,
    rl_equivalent: bool,
}

pub(super) struct Grammar<'a> {
    terms: &'a Terms,
    properties: &'a Properties<'a>,
    /// By term.
    places: Vec<Places>,
}

/// The places of a term, given those of all earlier ones.
fn places(terms: &Terms, term: Term, known: &[Places]) -> Places {
    let none = Places::default();
    let Node::Apply(operator, arguments) = terms.node(term) else {
        let rl = term != THING;
        return Places {
            ql_sub: true,
            ql_super: true,
            rl_sub: rl,
            rl_super: rl,
            rl_equivalent: rl,
        };
    };
    let all = |place: fn(&Places) -> bool| arguments.iter().all(|one| place(&known[one.index()]));
    let last = arguments.last().copied().unwrap_or(THING);
    let (filler, is_rl_filler) = (known[last.index()], last == THING || known[last.index()].rl_sub);
    let is_small = || terms.as_number(arguments[0]) <= Some(1);
    match operator {
        ObjectIntersectionOf => Places {
            ql_sub: false,
            ql_super: all(|one| one.ql_super),
            rl_sub: all(|one| one.rl_sub),
            rl_super: all(|one| one.rl_super),
            rl_equivalent: all(|one| one.rl_equivalent),
        },
        ObjectUnionOf => Places { rl_sub: all(|one| one.rl_sub), ..none },
        ObjectComplementOf => Places { ql_super: filler.ql_sub, rl_super: filler.rl_sub, ..none },
        ObjectOneOf => Places { rl_sub: true, ..none },
        ObjectSomeValuesFrom => Places {
            ql_sub: last == THING,
            ql_super: terms.as_iri(last).is_some(),
            rl_sub: is_rl_filler,
            ..none
        },
        DataSomeValuesFrom => Places { ql_sub: true, ql_super: true, rl_sub: true, ..none },
        ObjectAllValuesFrom => Places { rl_super: filler.rl_super, ..none },
        DataAllValuesFrom => Places { rl_super: true, ..none },
        ObjectHasValue | DataHasValue => {
            Places { rl_sub: true, rl_super: true, rl_equivalent: true, ..none }
        }
        ObjectMaxCardinality => {
            Places { rl_super: is_small() && (arguments.len() == 2 || is_rl_filler), ..none }
        }
        DataMaxCardinality => Places { rl_super: is_small(), ..none },
        _ => none,
    }
}

impl<'a> Grammar<'a> {
    pub(super) fn new(terms: &'a Terms, properties: &'a Properties<'a>) -> Self {
        let mut known = Vec::with_capacity(terms.len());
        terms.all().for_each(|term| known.push(places(terms, term, &known)));
        Grammar { terms, properties, places: known }
    }

    /// The profiles that lack an axiom, apart from what they lack of its parts.
    pub(super) fn axiom(&self, Stated { operator, arguments, .. }: &Stated) -> Vec<Profile> {
        let at = |position: usize| self.places[arguments[position].index()];
        let all =
            |place: fn(Places) -> bool| (0..arguments.len()).all(|position| place(at(position)));
        let (el, ql, rl) = match operator {
            SubClassOf => (true, at(0).ql_sub && at(1).ql_super, at(0).rl_sub && at(1).rl_super),
            EquivalentClasses => (true, all(|one| one.ql_sub), all(|one| one.rl_equivalent)),
            DisjointClasses => (true, all(|one| one.ql_sub), all(|one| one.rl_sub)),
            ObjectPropertyDomain | ObjectPropertyRange | DataPropertyDomain => {
                (true, at(1).ql_super, at(1).rl_super)
            }
            ClassAssertion => (true, self.terms.as_iri(arguments[0]).is_some(), at(0).rl_super),
            HasKey => (true, false, at(0).rl_sub),
            SubObjectPropertyOf => match self.terms.node(arguments[0]) {
                Node::Apply(ObjectPropertyChain, &[.., last]) => {
                    (self.properties.keeps_ranges(last, arguments[1]), false, true)
                }
                _ => (true, true, true),
            },
            DisjointUnion | DLSafeRule => (false, false, false),
            FunctionalObjectProperty | InverseFunctionalObjectProperty => (false, false, true),
            InverseObjectProperties | SymmetricObjectProperty | AsymmetricObjectProperty => {
                (false, true, true)
            }
            IrreflexiveObjectProperty | DisjointObjectProperties | DisjointDataProperties => {
                (false, true, true)
            }
            TransitiveObjectProperty | FunctionalDataProperty | SameIndividual => {
                (true, false, true)
            }
            NegativeObjectPropertyAssertion | NegativeDataPropertyAssertion => (true, false, true),
            ReflexiveObjectProperty | DatatypeDefinition => (true, true, false),
            AnnotationAssertion => return Vec::new(),
            _ => (true, true, true),
        };
        let lacking = [(El, el), (Ql, ql), (Rl, rl)].into_iter().filter(|&(_, has)| !has);
        lacking.map(|(profile, _)| profile).chain(self.leaves(arguments)).collect()
    }

    /// The profiles that lack one part of an axiom, which is an entity if it has a kind.
    pub(super) fn part(&self, term: Term, kind: Option<Operator>) -> Vec<Profile> {
        let Node::Apply(operator, arguments) = self.terms.node(term) else {
            return if kind == Some(Datatype) { self.datatype(term).to_vec() } else { Vec::new() };
        };
        let has_several = arguments.iter().any(|&one| one != arguments[0]);
        let lacking: &[_] = match operator {
            ObjectInverseOf | ObjectUnionOf | ObjectComplementOf | ObjectAllValuesFrom
            | DataAllValuesFrom => &[El],
            ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality => &[El],
            DataMinCardinality | DataMaxCardinality | DataExactCardinality => &[El],
            ObjectOneOf if has_several => &[El],
            DataOneOf if !has_several => &[Ql, Rl],
            DataOneOf | DataUnionOf | DataComplementOf | DatatypeRestriction => &[El, Ql, Rl],
            _ => &[],
        };
        lacking.iter().copied().chain(self.leaves(arguments)).collect()
    }

    /// The profiles that lack an anonymous individual or a literal among the arguments.
    fn leaves(&self, arguments: &[Term]) -> impl Iterator<Item = Profile> {
        let lacking = |&term: &Term| match self.terms.node(term) {
            Node::Blank => &[El, Ql],
            Node::Literal(_, Tag::Datatype(datatype)) => self.datatype(datatype),
            _ => &[],
        };
        arguments.iter().flat_map(lacking).copied()
    }

    fn datatype(&self, name: Term) -> &'static [Profile] {
        self.terms.as_iri(name).and_then(standard).map_or(&[El, Ql, Rl], |known| known.outside)
    }
}
