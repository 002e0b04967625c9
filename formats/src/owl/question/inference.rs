//! What the solver needs to find the consequences of a loaded ontology, and to write them. The
//! hidden items are no part of the promised interface.

use std::borrow::Cow;
use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::loaded::Loaded;
use crate::owl::bytes::Stated;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary as v;
use crate::owl::terms::{Node, Term, Usage};
use crate::owl::write::{self, Edition, OutputSyntax};

/// A name or a literal of one [`Loaded`] ontology.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) Term);

/// An axiom about names, with its arguments in the order of the functional syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// `SubClassOf`.
    Subclass(Id, Id),
    /// `EquivalentClasses`.
    EquivalentClasses(Id, Id),
    /// Of two object properties, or of two data properties.
    Subproperty(Id, Id),
    /// Likewise.
    EquivalentProperties(Id, Id),
    /// A class and an individual.
    Type(Id, Id),
    /// `SameIndividual`.
    Same(Id, Id),
    /// A property, an individual, and an individual or a literal.
    Assertion(Id, Id, Id),
}

/// How a written ontology differs from the one that was read.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    /// The new axioms.
    pub added: Vec<Fact>,
    /// Some of [`Loaded::plain_subclass_axioms`].
    pub removed: Vec<(Id, Id)>,
}

impl Loaded {
    /// Writes the ontology's own file, with its IRI, imports and annotations, sorted by subject.
    /// What the syntax cannot spell is an error of the kind [`InvalidData`](io::ErrorKind::InvalidData).
    pub fn write(&self, syntax: OutputSyntax, mut output: impl Write) -> io::Result<()> {
        self.write_edited(&Default::default(), syntax, &mut output)
    }
}

#[doc(hidden)]
impl Loaded {
    pub fn id(&self, iri: &str) -> Option<Id> {
        self.loader.terms.find_iri(iri).map(Id)
    }

    /// Empty for a literal.
    pub fn iri(&self, id: Id) -> &str {
        self.loader.terms.as_iri(id.0).unwrap_or_default()
    }

    /// The object and data properties, other than the built-in ones.
    pub fn properties(&self) -> Vec<Id> {
        let terms = &self.loader.terms;
        let is_property =
            |term| terms.is(term, Usage::ObjectProperty) || terms.is(term, Usage::DataProperty);
        let is_own = |term: Term| term > v::BOTTOM_DATA_PROPERTY && terms.as_iri(term).is_some();
        terms.all().filter(|&term| is_property(term) && is_own(term)).map(Id).collect()
    }

    pub fn is_data_property(&self, id: Id) -> bool {
        !self.loader.terms.is(id.0, Usage::ObjectProperty)
    }

    /// Each data property with each literal that is written with it or with a property that can
    /// pass its values on to it, by the hierarchy or by a rule.
    pub fn possible_values(&self) -> Vec<(Id, Id)> {
        let terms = &self.loader.terms;
        let (mut pending, mut flows) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        let of_atoms = |atoms| {
            let data = terms
                .arguments(atoms)
                .iter()
                .filter(|&&atom| terms.operator(atom) == Some(DataPropertyAtom));
            Vec::from_iter(data.map(|&atom| terms.arguments(atom)[0]))
        };
        for term in terms.all().filter(|&term| terms.is_readable(term)) {
            let (from, to) = match terms.node(term) {
                Node::Apply(
                    DataPropertyAssertion | DataPropertyAtom | DataHasValue,
                    &[property, .., value],
                ) => {
                    pending.extend(terms.as_literal(value).map(|_| (property, value)));
                    continue;
                }
                Node::Apply(
                    DataSomeValuesFrom | DataAllValuesFrom | DataPropertyRange,
                    &[property, range],
                ) => {
                    if let Node::Apply(DataOneOf, values) = terms.node(range) {
                        pending.extend(values.iter().map(|&value| (property, value)));
                    }
                    continue;
                }
                Node::Apply(SubDataPropertyOf, &[sub, sup]) => (vec![sub], vec![sup]),
                Node::Apply(EquivalentDataProperties, all) => (all.to_vec(), all.to_vec()),
                Node::Apply(DLSafeRule, &[body, head]) => (of_atoms(body), of_atoms(head)),
                _ => continue,
            };
            from.into_iter().for_each(|property| flows.entry(property).or_default().extend(&to));
        }
        let mut found = std::collections::BTreeSet::new();
        while let Some((property, value)) = pending.pop() {
            if property != v::TOP_DATA_PROPERTY && found.insert((Id(property), Id(value))) {
                pending
                    .extend(flows.get(&property).into_iter().flatten().map(|&next| (next, value)));
            }
        }
        found.into_iter().collect()
    }

    /// The subclass axioms between two names that the ontology's own file has with no annotation.
    pub fn plain_subclass_axioms(&self) -> Vec<(Id, Id)> {
        self.premise.sources[0]
            .contents
            .axioms
            .iter()
            .filter_map(|axiom| self.as_plain(axiom))
            .collect()
    }

    fn as_plain(&self, axiom: &Stated) -> Option<(Id, Id)> {
        let (SubClassOf, &[sub, sup]) = (axiom.operator, &axiom.arguments[..]) else { return None };
        let is_named = |term| self.loader.terms.as_iri(term).is_some();
        (axiom.annotations.is_empty() && is_named(sub) && is_named(sup))
            .then_some((Id(sub), Id(sup)))
    }

    /// Keeps the facts that neither the ontology nor an import states.
    pub fn retain_new(&self, facts: &mut Vec<Fact>) {
        let terms = &self.loader.terms;
        let (mut ordered, mut sets) = (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default());
        for axiom in &self.premise.axioms {
            let Node::Apply(operator, arguments) = terms.node(axiom.term) else { continue };
            ordered.insert((operator, arguments));
            if is_equality(operator) {
                arguments.iter().for_each(|&member| {
                    sets.entry((operator, member)).or_default().push(axiom.term)
                });
            }
        }
        facts.retain(|&fact| {
            let Stated { operator, arguments, .. } = self.stated(fact);
            let axioms =
                |position: usize| sets.get(&(operator, arguments[position])).into_iter().flatten();
            !ordered.contains(&(operator, &arguments[..]))
                && !axioms(1).any(|one| axioms(0).any(|other| one == other))
        });
    }

    fn stated(&self, fact: Fact) -> Stated {
        let by_kind =
            |id, of_objects, of_data| if self.is_data_property(id) { of_data } else { of_objects };
        let (operator, ids) = match fact {
            Fact::Subclass(sub, sup) => (SubClassOf, vec![sub, sup]),
            Fact::EquivalentClasses(one, other) => (EquivalentClasses, vec![one, other]),
            Fact::Subproperty(sub, sup) => {
                (by_kind(sub, SubObjectPropertyOf, SubDataPropertyOf), vec![sub, sup])
            }
            Fact::EquivalentProperties(one, other) => (
                by_kind(one, EquivalentObjectProperties, EquivalentDataProperties),
                vec![one, other],
            ),
            Fact::Type(class, member) => (ClassAssertion, vec![class, member]),
            Fact::Same(one, other) => (SameIndividual, vec![one, other]),
            Fact::Assertion(property, from, to) => (
                by_kind(property, ObjectPropertyAssertion, DataPropertyAssertion),
                vec![property, from, to],
            ),
        };
        Stated {
            operator,
            arguments: ids.iter().map(|id| id.0).collect(),
            annotations: Vec::new(),
            line: 0,
        }
    }

    /// In the functional syntax, with full IRIs.
    pub fn spell(&self, fact: Fact) -> String {
        write::spell(&self.loader.terms, &self.stated(fact)).unwrap_or_default()
    }

    /// The lines of the RDF that is no OWL 2 axiom, and so is not written.
    pub fn unwritten_lines(&self) -> Vec<usize> {
        let axioms = self.premise.sources[0].contents.axioms.iter();
        axioms.filter(|axiom| axiom.operator == Triple).map(|axiom| axiom.line).collect()
    }

    pub fn write_edited(
        &self,
        edits: &Edits,
        syntax: OutputSyntax,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let removed = FxHashSet::from_iter(&edits.removed);
        let is_kept = |axiom: &&Stated| {
            axiom.operator != Triple
                && !self.as_plain(axiom).is_some_and(|pair| removed.contains(&pair))
        };
        let kept =
            self.premise.sources[0].contents.axioms.iter().filter(is_kept).map(Cow::Borrowed);
        let axioms =
            kept.chain(edits.added.iter().map(|&fact| Cow::Owned(self.stated(fact)))).collect();
        write::write(
            Edition { terms: &self.loader.terms, closure: &self.premise, axioms },
            syntax,
            output,
        )
    }
}

fn is_equality(operator: Operator) -> bool {
    matches!(
        operator,
        EquivalentClasses | EquivalentObjectProperties | EquivalentDataProperties | SameIndividual
    )
}
