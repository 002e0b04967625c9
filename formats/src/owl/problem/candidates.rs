//! Finds the individuals that a variable of a rule can stand for, so that no other need be tried.
//!
//! A property that neither a class expression nor the question has gets edges only from assertions,
//! subproperties and heads of rules. Every model stays one if it loses all other edges of such
//! properties. After that, a body fails unless each variable is at an end of an edge that is left.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::query::{Condition, Edge, Fact, Query, Relation, Vertex};
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::operator::Sort;
use crate::owl::terms::vocabulary::TOP_PROPERTY;
use crate::owl::terms::{Node, Term, Terms};

/// The sources or the targets of a named property's edges.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct End {
    property: Term,
    is_target: bool,
}

/// What may be at an end.
#[derive(Clone, Copy)]
enum Supply {
    Individual(Term),
    Like(End),
    Anything,
}

/// Named individuals, in order, or `None` for all.
type Domain = Option<Rc<[Term]>>;

#[derive(Default)]
pub(super) struct Candidates {
    supplies: FxHashMap<End, Vec<Supply>>,
    known: FxHashMap<End, Domain>,
}

/// The source and the target of a property, of an inverse or of a chain.
fn ends(terms: &Terms, path: Term) -> [End; 2] {
    let end = |mut property: Term, mut is_target: bool| {
        while let &[inverted] = terms.arguments(property) {
            (property, is_target) = (inverted, !is_target);
        }
        End { property, is_target }
    };
    match terms.node(path) {
        Node::Apply(ObjectPropertyChain, links) => {
            [end(links[0], false), end(links[links.len() - 1], true)]
        }
        _ => [end(path, false), end(path, true)],
    }
}

/// The ends of an edge of a query, each with its vertex.
fn ends_of_fact(terms: &Terms, fact: Fact) -> Vec<(End, usize)> {
    match fact {
        Fact::Binary(Edge { relation: Relation::Object(one) | Relation::Data(one), from, to }) => {
            ends(terms, one).into_iter().zip([from, to]).collect()
        }
        Fact::Unary(Condition::HasValue(property, _), vertex) => {
            vec![(ends(terms, property)[0], vertex)]
        }
        _ => Vec::new(),
    }
}

/// The ends that the body puts a variable at.
fn ends_at(terms: &Terms, query: &Query, variable: usize) -> Vec<End> {
    let all = query.body.iter().flat_map(|&fact| ends_of_fact(terms, fact));
    all.filter(|&(_, vertex)| vertex == variable).map(|(end, _)| end).collect()
}

impl Candidates {
    pub(super) fn new(terms: &Terms, premise: &[Term], conclusion: &[Term]) -> Self {
        let mut own = Candidates::default();
        own.open(terms, TOP_PROPERTY);
        let mut is_asked = vec![false; terms.len()];
        conclusion.iter().for_each(|axiom| is_asked[axiom.index()] = true);
        // A term comes after its arguments.
        for term in (0..terms.len()).rev().map(Term::at) {
            let Node::Apply(operator, arguments) = terms.node(term) else { continue };
            let is_claim = is_asked[term.index()];
            for (position, &argument) in arguments.iter().enumerate() {
                is_asked[argument.index()] |= is_claim;
                let is_property =
                    matches!(operator.sort_at(position), Some(Sort::Property | Sort::DataProperty));
                let is_restricted = is_property && operator.signature().result == Sort::Class;
                if is_restricted || (is_claim && terms.as_iri(argument).is_some()) {
                    own.open(terms, argument);
                }
            }
        }
        premise.iter().for_each(|&axiom| own.add(terms, axiom));
        own
    }

    fn supply(&mut self, end: End, supply: Supply) {
        self.supplies.entry(end).or_default().push(supply);
    }

    fn open(&mut self, terms: &Terms, property: Term) {
        ends(terms, property).into_iter().for_each(|end| self.supply(end, Supply::Anything));
    }

    fn include(&mut self, sub: [End; 2], sup: [End; 2]) {
        sub.into_iter().zip(sup).for_each(|(sub, sup)| self.supply(sup, Supply::Like(sub)));
    }

    /// Notes the edges that an axiom demands.
    fn add(&mut self, terms: &Terms, axiom: Term) {
        let Node::Apply(operator, arguments) = terms.node(axiom) else { return };
        let of = |property| ends(terms, property);
        let turned = |property| [of(property)[1], of(property)[0]];
        match (operator, arguments) {
            (ObjectPropertyAssertion | DataPropertyAssertion, &[property, from, to]) => {
                for (end, member) in of(property).into_iter().zip([from, to]) {
                    // An anonymous individual may be any named one.
                    let named = terms.as_iri(member).map(|_| Supply::Individual(member));
                    self.supply(end, named.unwrap_or(Supply::Anything));
                }
            }
            (SubObjectPropertyOf | SubDataPropertyOf, &[sub, sup]) => {
                self.include(of(sub), of(sup));
            }
            (EquivalentObjectProperties | EquivalentDataProperties, _) => {
                for (&sub, &sup) in arguments.iter().zip(arguments.iter().cycle().skip(1)) {
                    self.include(of(sub), of(sup));
                }
            }
            (InverseObjectProperties, &[left, right]) => {
                self.include(turned(left), of(right));
                self.include(turned(right), of(left));
            }
            (SymmetricObjectProperty, &[property]) => self.include(turned(property), of(property)),
            (ReflexiveObjectProperty, &[property]) => self.open(terms, property),
            (DLSafeRule, _) => {
                let query = Query::of_axiom(terms, axiom).and_then(Result::ok).unwrap_or_default();
                for (end, vertex) in query.heads.iter().flat_map(|&one| ends_of_fact(terms, one)) {
                    let supply = match query.vertices[vertex] {
                        Vertex::Constant(individual) => Some(Supply::Individual(individual)),
                        _ => ends_at(terms, &query, vertex).first().copied().map(Supply::Like),
                    };
                    self.supply(end, supply.unwrap_or(Supply::Anything));
                }
            }
            _ => {}
        }
    }

    /// All individuals that need be at the sources of a named property's edges, and at the targets.
    pub(super) fn at_ends(&self, terms: &Terms, property: Term) -> [Domain; 2] {
        ends(terms, property).map(|end| gather(&self.supplies, end))
    }

    /// Enough individuals to try for a variable of the query.
    pub(super) fn of(&mut self, terms: &Terms, query: &Query, variable: usize) -> Domain {
        let domains = ends_at(terms, query, variable).into_iter().filter_map(|end| {
            self.known.entry(end).or_insert_with(|| gather(&self.supplies, end)).clone()
        });
        domains.min_by_key(|domain| domain.len())
    }
}

fn gather(supplies: &FxHashMap<End, Vec<Supply>>, end: End) -> Domain {
    let (mut pending, mut seen, mut found) = (vec![end], FxHashSet::from_iter([end]), Vec::new());
    while let Some(end) = pending.pop() {
        for &supply in supplies.get(&end).into_iter().flatten() {
            match supply {
                Supply::Individual(individual) => found.push(individual),
                Supply::Like(other) => pending.extend(seen.insert(other).then_some(other)),
                Supply::Anything => return None,
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    Some(found.into())
}
