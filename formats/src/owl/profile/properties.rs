//! The hierarchy of object properties, and the definitions of datatypes, as the global restrictions
//! need them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::owl::bytes::Stated;
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::vocabulary::{BOTTOM_PROPERTY, TOP_PROPERTY};
use crate::owl::terms::{Node, Term, Terms};

/// A name, and whether its inverse is meant.
type Role = (Term, bool);
type Graph = FxHashMap<Role, Vec<Role>>;

pub(super) struct Properties<'a> {
    terms: &'a Terms,
    /// From each property to its direct superproperties.
    above: Graph,
    not_simple: FxHashSet<Term>,
    /// A representative of those that each property, or datatype, is defined in a cycle with.
    cycles: FxHashMap<Role, Role>,
    ranges: FxHashMap<Role, Vec<Term>>,
}

fn role(terms: &Terms, mut property: Term) -> Role {
    let mut is_inverse = false;
    while let Node::Apply(ObjectInverseOf, &[inner]) = terms.node(property) {
        (property, is_inverse) = (inner, !is_inverse);
    }
    (property, is_inverse)
}

fn inverse((name, is_inverse): Role) -> Role {
    (name, !is_inverse)
}

fn link(graph: &mut Graph, sub: Role, sup: Role) {
    graph.entry(sub).or_default().push(sup);
    graph.entry(inverse(sub)).or_default().push(inverse(sup));
}

/// The roots, and all that they lead to and that was not seen before.
fn reach(graph: &Graph, mut pending: Vec<Role>, seen: &mut FxHashSet<Role>) -> Vec<Role> {
    let mut reached = Vec::new();
    while let Some(next) = pending.pop() {
        if seen.insert(next) {
            reached.push(next);
            pending.extend(graph.get(&next).into_iter().flatten());
        }
    }
    reached
}

/// The strongly connected components, by Kosaraju's two passes.
fn components(graph: &Graph) -> FxHashMap<Role, Role> {
    let (mut finished, mut seen, mut reversed) =
        (Vec::new(), FxHashSet::default(), Graph::default());
    let mut pending: Vec<_> = graph.keys().map(|&root| (root, false)).collect();
    while let Some((node, is_done)) = pending.pop() {
        if is_done {
            finished.push(node);
        } else if seen.insert(node) {
            pending.push((node, true));
            for &next in graph.get(&node).into_iter().flatten() {
                reversed.entry(next).or_default().push(node);
                pending.push((next, false));
            }
        }
    }
    seen.clear();
    let component = |root| {
        reach(&reversed, vec![root], &mut seen).into_iter().map(move |member| (member, root))
    };
    finished.into_iter().rev().flat_map(component).collect()
}

impl<'a> Properties<'a> {
    pub(super) fn new<'s>(terms: &'a Terms, axioms: impl Iterator<Item = &'s Stated>) -> Self {
        let (mut above, mut uses, mut ranges) =
            (Graph::default(), Graph::default(), FxHashMap::<_, Vec<_>>::default());
        let (mut composite, mut unfolded) =
            (vec![(TOP_PROPERTY, false), (BOTTOM_PROPERTY, false)], FxHashSet::default());
        for Stated { operator, arguments, .. } in axioms {
            let at = |position: usize| role(terms, arguments[position % arguments.len()]);
            match operator {
                SubObjectPropertyOf
                    if terms.operator(arguments[0]) == Some(ObjectPropertyChain) =>
                {
                    composite.push(at(1));
                    terms
                        .arguments(arguments[0])
                        .iter()
                        .for_each(|&one| link(&mut uses, role(terms, one), at(1)));
                }
                SubObjectPropertyOf => link(&mut above, at(0), at(1)),
                EquivalentObjectProperties => {
                    (0..arguments.len()).for_each(|one| link(&mut above, at(one), at(one + 1)))
                }
                InverseObjectProperties | SymmetricObjectProperty => {
                    (0..2).for_each(|one| link(&mut above, at(one), inverse(at(one + 1))));
                }
                TransitiveObjectProperty => composite.push(at(0)),
                ObjectPropertyRange => ranges.entry(at(0)).or_default().push(arguments[1]),
                DatatypeDefinition => {
                    let mut pending = vec![(arguments[1], arguments[0])];
                    while let Some((part, whole)) = pending.pop() {
                        link(&mut uses, (part, false), (whole, false));
                        let parts = terms.arguments(part).iter().map(|&inner| (inner, part));
                        pending
                            .extend(unfolded.insert(part).then_some(parts).into_iter().flatten());
                    }
                }
                _ => {}
            }
        }
        let not_simple =
            reach(&above, composite, &mut FxHashSet::default()).iter().map(|role| role.0).collect();
        above.iter().for_each(|(&sub, all)| uses.entry(sub).or_default().extend(all));
        Properties { terms, above, not_simple, cycles: components(&uses), ranges }
    }

    /// Whether no chain, and no transitive property, implies it.
    pub(super) fn is_simple(&self, property: Term) -> bool {
        !self.not_simple.contains(&role(self.terms, property).0)
    }

    /// For two of which one helps to define the other: whether the converse holds too.
    pub(super) fn are_in_a_cycle(&self, part: Term, whole: Term) -> bool {
        let [part, whole] = [part, whole].map(|term| self.cycles.get(&role(self.terms, term)));
        part == whole
    }

    /// Whether the last link of a chain has each range that the implied property has, as EL asks.
    pub(super) fn keeps_ranges(&self, last: Term, implied: Term) -> bool {
        let ranges = |role| self.ranges.get(&role).map_or(&[][..], Vec::as_slice);
        let above = reach(&self.above, vec![role(self.terms, implied)], &mut FxHashSet::default());
        above
            .into_iter()
            .flat_map(ranges)
            .all(|range| ranges(role(self.terms, last)).contains(range))
    }
}
