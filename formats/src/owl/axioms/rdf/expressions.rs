//! Maps blank nodes to class expressions, data ranges, inverse properties and the atoms of rules.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use crate::owl::bytes::Triple;
use crate::owl::datatypes::Facet;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary as v;
use crate::owl::terms::{Kinds, Term, Terms, Usage};

pub(super) struct Mapper<'a> {
    pub graph: Graph<'a>,
    pub terms: &'a mut Terms,
    /// The kinds from before the mapping, whose own marks would depend on the order of triples.
    pub kinds: &'a Kinds,
    /// What each blank node stands for; `None` while its operands are being mapped.
    meanings: FxHashMap<Term, Option<Term>>,
}

/// An operator, and nodes of the graph for its arguments.
pub(super) type Shape = (Operator, Vec<Term>);

enum Step {
    Enter(Term),
    Build(Triple, Shape),
}

/// Whether the predicate says which kind of expression its subject is.
pub(super) fn is_constructor(predicate: Term) -> bool {
    matches!(
        predicate,
        v::INTERSECTION_OF
            | v::UNION_OF
            | v::COMPLEMENT_OF
            | v::ONE_OF
            | v::SOME_VALUES_FROM
            | v::ALL_VALUES_FROM
            | v::HAS_VALUE
            | v::HAS_SELF
            | v::MIN_CARDINALITY
            | v::MAX_CARDINALITY
            | v::CARDINALITY
            | v::MIN_QUALIFIED
            | v::MAX_QUALIFIED
            | v::QUALIFIED
            | v::ON_DATATYPE
            | v::DATATYPE_COMPLEMENT_OF
            | v::INVERSE_OF
    )
}

impl<'a> Mapper<'a> {
    /// Whether the predicate builds expressions or lists.
    pub(super) fn is_piece(&self, predicate: Term) -> bool {
        is_constructor(predicate)
            || matches!(predicate, v::ON_PROPERTY | v::ON_CLASS | v::ON_DATA_RANGE)
            || matches!(predicate, v::WITH_RESTRICTIONS | v::FIRST | v::REST)
            || self.is_facet(predicate)
    }

    /// Whether it is a facet, be it one that OWL 2 lacks.
    pub(super) fn is_facet(&self, predicate: Term) -> bool {
        let is_facet = |iri: &str| iri.starts_with(v::XSD) || Facet::named(iri).is_some();
        self.terms.as_iri(predicate).is_some_and(is_facet)
    }

    pub(super) fn new(triples: &'a [Triple], terms: &'a mut Terms, kinds: &'a Kinds) -> Self {
        Mapper { graph: Graph::new(triples), terms, kinds, meanings: FxHashMap::default() }
    }

    pub(super) fn take(&mut self, subject: Term, predicate: Term) -> Option<Term> {
        self.graph.take(subject, predicate, self.terms)
    }

    pub(super) fn list(&mut self, head: Term) -> Option<Vec<Term>> {
        self.graph.take_list(head, self.terms)
    }

    pub(super) fn is_mapped(&self, node: Term) -> bool {
        self.meanings.contains_key(&node)
    }

    pub(super) fn unreadable(&mut self, triple: Triple) -> Term {
        self.terms.unreadable([triple.subject, triple.predicate, triple.object])
    }

    /// The term of this shape, or else one that blames `triple`.
    pub(super) fn build(&mut self, triple: Triple, shape: Option<Shape>) -> Term {
        let Some((operator, nodes)) = shape else { return self.unreadable(triple) };
        let arguments: Vec<_> = nodes.into_iter().map(|node| self.expression(node)).collect();
        self.terms.apply(operator, &arguments).unwrap_or_else(|_| self.unreadable(triple))
    }

    /// What a node stands for. A name, a literal and an anonymous individual stand for themselves.
    pub(super) fn expression(&mut self, root: Term) -> Term {
        if !self.terms.is_blank(root) {
            return root;
        }
        let mut steps = vec![Step::Enter(root)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Enter(node) if !self.terms.is_blank(node) || self.is_mapped(node) => {}
                Step::Enter(node) => match self.definition(node) {
                    None => _ = self.meanings.insert(node, Some(node)),
                    Some((triple, None)) => {
                        let term = self.unreadable(triple);
                        self.meanings.insert(node, Some(term));
                    }
                    Some((triple, Some(shape))) => {
                        self.meanings.insert(node, None);
                        let operands = shape.1.clone();
                        steps.push(Step::Build(triple, shape));
                        steps.extend(operands.into_iter().rev().map(Step::Enter));
                    }
                },
                Step::Build(triple, (operator, nodes)) => {
                    // An operand that is still being mapped closes a cycle.
                    let meaning = |node| self.meanings.get(&node).copied().unwrap_or(Some(node));
                    let arguments: Option<Vec<_>> = nodes.into_iter().map(meaning).collect();
                    let term = arguments.and_then(|all| self.terms.apply(operator, &all).ok());
                    let term = term.unwrap_or_else(|| self.unreadable(triple));
                    self.meanings.insert(triple.subject, Some(term));
                }
            }
        }
        self.meanings[&root].unwrap_or(root)
    }

    /// The triple that makes a blank node an expression, and its shape if it is well formed.
    fn definition(&mut self, node: Term) -> Option<(Triple, Option<Shape>)> {
        let triples = self.graph.about(node).map(|at| self.graph.triples[at]);
        let mut constructors: Vec<_> =
            triples.filter(|triple| is_constructor(triple.predicate)).collect();
        constructors.dedup_by_key(|triple| triple.predicate);
        let &first = constructors.first()?;
        let mut unique = constructors.len() == 1;
        for triple in constructors {
            unique &= self.take(node, triple.predicate).is_some();
        }
        Some((first, self.shape(first).filter(|_| unique)))
    }

    /// The expression that a constructor's triple describes, with the other triples it needs.
    pub(super) fn shape(&mut self, triple: Triple) -> Option<Shape> {
        let Triple { subject, predicate, object, .. } = triple;
        let is_range = self.kinds.is(subject, Usage::Datatype);
        match predicate {
            v::INTERSECTION_OF | v::UNION_OF | v::ONE_OF => {
                let members = self.list(object)?;
                let has_literal = members.iter().any(|&term| self.terms.as_literal(term).is_some());
                Some(match (predicate, is_range) {
                    (v::INTERSECTION_OF, true) => (DataIntersectionOf, members),
                    (v::UNION_OF, true) => (DataUnionOf, members),
                    _ if is_range || has_literal => (DataOneOf, members),
                    (v::INTERSECTION_OF, _) => (ObjectIntersectionOf, members),
                    (v::UNION_OF, _) => (ObjectUnionOf, members),
                    _ => (ObjectOneOf, members),
                })
            }
            v::COMPLEMENT_OF if !is_range => Some((ObjectComplementOf, vec![object])),
            v::COMPLEMENT_OF | v::DATATYPE_COMPLEMENT_OF => Some((DataComplementOf, vec![object])),
            v::INVERSE_OF => Some((ObjectInverseOf, vec![object])),
            v::ON_DATATYPE => {
                let mut arguments = vec![object];
                let facets = self.take(subject, v::WITH_RESTRICTIONS)?;
                for node in self.list(facets)? {
                    let all = self.graph.about(node).map(|at| self.graph.triples[at].predicate);
                    let mut facets: Vec<_> = all.filter(|&one| self.is_facet(one)).collect();
                    facets.dedup();
                    let values: Vec<_> = facets.iter().map(|&one| self.take(node, one)).collect();
                    let (&[facet], &[value]) = (&facets[..], &values[..]) else { return None };
                    arguments.extend([facet, value?]);
                }
                Some((DatatypeRestriction, arguments))
            }
            _ => self.restriction(triple),
        }
    }

    fn restriction(&mut self, Triple { subject, predicate, object, .. }: Triple) -> Option<Shape> {
        let property = self.take(subject, v::ON_PROPERTY)?;
        let (on_objects, on_data, mut arguments) = match predicate {
            v::SOME_VALUES_FROM => {
                (ObjectSomeValuesFrom, DataSomeValuesFrom, vec![property, object])
            }
            v::ALL_VALUES_FROM => (ObjectAllValuesFrom, DataAllValuesFrom, vec![property, object]),
            v::HAS_VALUE => (ObjectHasValue, DataHasValue, vec![property, object]),
            v::HAS_SELF => {
                let is_true = matches!(self.terms.as_literal(object)?.trim(), "true" | "1");
                return is_true.then(|| (ObjectHasSelf, vec![property]));
            }
            v::MIN_CARDINALITY | v::MIN_QUALIFIED => {
                (ObjectMinCardinality, DataMinCardinality, vec![object, property])
            }
            v::MAX_CARDINALITY | v::MAX_QUALIFIED => {
                (ObjectMaxCardinality, DataMaxCardinality, vec![object, property])
            }
            _ => (ObjectExactCardinality, DataExactCardinality, vec![object, property]),
        };
        let qualifier = [v::ON_CLASS, v::ON_DATA_RANGE]
            .into_iter()
            .find(|&qualifier| self.graph.has(subject, qualifier));
        match (predicate, qualifier) {
            (v::MIN_QUALIFIED | v::MAX_QUALIFIED | v::QUALIFIED, _) => {
                arguments.push(self.take(subject, qualifier?)?);
            }
            // Ignoring the qualifier could make the axiom stronger than its author meant.
            (_, Some(_)) => return None,
            _ => {}
        }
        let is_data =
            self.is_data_property(property) || arguments.iter().any(|&term| self.is_range(term));
        Some((if is_data { on_data } else { on_objects }, arguments))
    }

    pub(super) fn is_data_property(&self, term: Term) -> bool {
        self.kinds.is(term, Usage::DataProperty) && !self.kinds.is(term, Usage::ObjectProperty)
    }

    pub(super) fn is_range(&self, term: Term) -> bool {
        self.kinds.is(term, Usage::Datatype) && !self.kinds.is(term, Usage::Class)
    }

    /// A SWRL rule.
    pub(super) fn rule(&mut self, triple: Triple) -> Shape {
        let parts = [(Body, v::BODY), (Head, v::HEAD)].map(|(operator, predicate)| {
            let atoms = self.take(triple.subject, predicate).and_then(|head| self.list(head));
            let mut build = |atom| {
                let shape = self.atom(atom);
                self.build(triple, shape)
            };
            let shape = atoms.map(|atoms| (operator, atoms.into_iter().map(&mut build).collect()));
            self.build(triple, shape)
        });
        (DLSafeRule, parts.into())
    }

    fn atom(&mut self, node: Term) -> Option<Shape> {
        let mut types: Vec<_> =
            self.graph.objects(node, v::TYPE).filter_map(atom_of_type).collect();
        types.dedup();
        let [(operator, predicates)] = types[..] else { return None };
        let arguments: Vec<_> = predicates.iter().map(|&name| self.take(node, name)).collect();
        let mut arguments: Vec<_> = arguments.into_iter().collect::<Option<_>>()?;
        if operator == BuiltInAtom {
            let head = arguments.pop()?;
            arguments.extend(self.list(head)?);
        }
        let first = usize::from(predicates[0] != v::ARGUMENT_1);
        for argument in &mut arguments[first..] {
            if self.kinds.is(*argument, Usage::Variable) {
                *argument = self.terms.apply(Variable, &[*argument]).ok()?;
            }
        }
        Some((operator, arguments))
    }
}

/// The operator for a type of SWRL atom, and the predicates that give its arguments.
pub(super) fn atom_of_type(class: Term) -> Option<(Operator, &'static [Term])> {
    const BINARY: &[Term] = &[v::PROPERTY_PREDICATE, v::ARGUMENT_1, v::ARGUMENT_2];
    Some(match class {
        v::CLASS_ATOM => (ClassAtom, &[v::CLASS_PREDICATE, v::ARGUMENT_1]),
        v::DATA_RANGE_ATOM => (DataRangeAtom, &[v::RANGE_PREDICATE, v::ARGUMENT_1]),
        v::OBJECT_PROPERTY_ATOM => (ObjectPropertyAtom, BINARY),
        v::DATA_PROPERTY_ATOM => (DataPropertyAtom, BINARY),
        v::BUILTIN_ATOM => (BuiltInAtom, &[v::BUILTIN, v::ARGUMENTS]),
        v::SAME_ATOM => (SameIndividualAtom, &[v::ARGUMENT_1, v::ARGUMENT_2]),
        v::DIFFERENT_ATOM => (DifferentIndividualsAtom, &[v::ARGUMENT_1, v::ARGUMENT_2]),
        _ => return None,
    })
}
