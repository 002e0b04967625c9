//! Axioms as formulas and inclusions, by OWL 2's direct semantics.

use super::exclusion::{Tree, exclude};
use super::formulas::inverse;
use super::translator::Translator;
use crate::Operator::{Loop, Overlap};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{TOP_DATA_PROPERTY, TOP_PROPERTY};
use crate::owl::terms::{Node, Term};
use crate::{Constraint, Symbol};

/// Up to this many properties are kept apart pair by pair.
const MAX_PAIRED_PROPERTIES: usize = 32;

impl Translator<'_> {
    /// What a selected axiom, other than a rule or a key, demands of a premise.
    pub(super) fn assume(&mut self, axiom: Term) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        match self.terms.node(axiom) {
            Node::Apply(DifferentIndividuals, members) => {
                let members = self.each_individual(members);
                let tree = Tree::new(&mut self.build, &members, &mut constraints);
                self.build.note("different", tree.tops());
            }
            Node::Apply(DatatypeDefinition, &[left, right]) => {
                constraints = self.meaning(axiom);
                self.foreign.define(left, right);
            }
            Node::Apply(
                operator @ (DisjointObjectProperties | DisjointDataProperties),
                members,
            ) if self.form.compact(members.len() > MAX_PAIRED_PROPERTIES) => {
                let symbols = self.symbols(operator, members);
                self.halvings.push((axiom, Vec::new()));
                self.keep_apart(&symbols, operator.takes_data_property(), &mut constraints);
            }
            _ => constraints = self.meaning(axiom),
        }
        self.or_true(constraints)
    }

    /// Halves two or more properties, and keeps a new superproperty of each half from the other.
    fn keep_apart(
        &mut self,
        all: &[Symbol],
        is_data: bool,
        out: &mut Vec<Constraint>,
    ) -> [Symbol; 2] {
        let (left, right) = all.split_at(all.len() / 2);
        let halves = [left, right].map(|half| {
            if let &[only] = half {
                return only;
            }
            let name = format!("group {}", self.invented.len() + 1);
            let group = self.invent(&name);
            self.halvings.last_mut().into_iter().for_each(|(_, groups)| groups.push(group));
            self.data.properties.extend(is_data.then_some(group));
            let quarters = self.keep_apart(half, is_data, out);
            out.extend(quarters.map(|quarter| self.build.include(quarter, group.into())));
            group.into()
        });
        out.push(self.build.never(Overlap(halves[0], halves[1])));
        halves
    }

    /// Constraints that hold exactly if the axiom does, so that they can be negated too.
    pub(super) fn meaning(&mut self, axiom: Term) -> Vec<Constraint> {
        let Node::Apply(operator, arguments) = self.terms.node(axiom) else { return Vec::new() };
        let mut all = Vec::with_capacity(1);
        match (operator, arguments) {
            (SubClassOf, &[sub, sup]) => {
                let (sub, sup) = (self.class(sub), self.class(sup));
                all.push(self.build.whenever(sub, sup));
            }
            (EquivalentClasses | DatatypeDefinition | SameIndividual, _) => {
                let members = match operator {
                    EquivalentClasses => self.classes(arguments),
                    SameIndividual => self.each_individual(arguments),
                    _ => arguments.iter().map(|&range| self.range(range)).collect(),
                };
                let equal = |&other| Constraint::Global(self.build.iff(members[0], other));
                all.extend(members[1..].iter().map(equal));
            }
            (DisjointClasses, _) => {
                let classes = self.classes(arguments);
                exclude(&mut self.build, &classes, &mut all);
            }
            (DifferentIndividuals, _) => {
                let members = self.each_individual(arguments);
                exclude(&mut self.build, &members, &mut all);
            }
            (DisjointUnion, &[whole, ref classes @ ..]) => {
                let (whole, classes) = (self.class(whole), self.classes(classes));
                let union = self.build.or(&classes);
                all.push(Constraint::Global(self.build.iff(whole, union)));
                exclude(&mut self.build, &classes, &mut all);
            }
            (ClassAssertion, &[class, member]) => {
                let (member, class) = (self.individual(member), self.class(class));
                all.push(self.build.whenever(member, class));
            }
            // Protégé writes these tautologies often; they should not bring in the top properties.
            (SubObjectPropertyOf, [_, TOP_PROPERTY])
            | (SubDataPropertyOf, [_, TOP_DATA_PROPERTY]) => {}
            (SubObjectPropertyOf, &[sub, sup]) => {
                all.push(Constraint::Inclusion(self.path(sub), self.symbol(sup)));
            }
            (SubDataPropertyOf, &[sub, sup]) => {
                let (sub, sup) = (self.data_symbol(sub), self.data_symbol(sup));
                all.push(self.build.include(sub, sup));
            }
            (InverseObjectProperties, &[left, right]) => {
                let (left, right) = (self.symbol(left), self.symbol(right));
                all.push(self.build.include(inverse(left), right));
                all.push(self.build.include(inverse(right), left));
            }
            (EquivalentObjectProperties | EquivalentDataProperties, _) => {
                let symbols = self.symbols(operator, arguments);
                let pairs = symbols.iter().zip(symbols.iter().cycle().skip(1));
                all.extend(pairs.map(|(&sub, &sup)| self.build.include(sub, sup)));
            }
            (DisjointObjectProperties | DisjointDataProperties, _) => {
                let symbols = self.symbols(operator, arguments);
                for (position, &left) in symbols.iter().enumerate() {
                    let apart = |&right| self.build.never(Overlap(left, right));
                    all.extend(symbols[position + 1..].iter().map(apart));
                }
            }
            _ => {
                let symbol = self.symbols(operator, &arguments[..1])[0];
                all.push(self.about_property(operator, symbol, &arguments[1..]));
            }
        }
        all
    }

    /// The properties that an axiom takes first.
    fn symbols(&mut self, operator: Operator, properties: &[Term]) -> Vec<Symbol> {
        let symbol = if operator.takes_data_property() { Self::data_symbol } else { Self::symbol };
        properties.iter().map(|&property| symbol(self, property)).collect()
    }

    /// An axiom about one property, with its other arguments.
    fn about_property(&mut self, operator: Operator, symbol: Symbol, rest: &[Term]) -> Constraint {
        let formula = match (operator, rest) {
            (SymmetricObjectProperty, _) => return self.build.include(inverse(symbol), symbol),
            (TransitiveObjectProperty, _) => return self.build.transitive(symbol),
            (ReflexiveObjectProperty, _) => return self.build.reflexive(symbol),
            (IrreflexiveObjectProperty, _) => return self.build.never(Loop(symbol.action)),
            (AsymmetricObjectProperty, _) => {
                return self.build.never(Overlap(symbol, inverse(symbol)));
            }
            (FunctionalObjectProperty | FunctionalDataProperty, _) => {
                self.build.at_most(1, symbol, None)
            }
            (InverseFunctionalObjectProperty, _) => self.build.at_most(1, inverse(symbol), None),
            (ObjectPropertyDomain | DataPropertyDomain, &[class]) => {
                let (has_value, class) = (self.build.at_least(1, symbol, None), self.class(class));
                self.build.implies(has_value, class)
            }
            (ObjectPropertyRange | DataPropertyRange, &[range]) => {
                let range = if operator == DataPropertyRange {
                    self.range(range)
                } else {
                    self.class(range)
                };
                self.build.only(symbol, range)
            }
            (_, &[source, target]) => {
                let source = self.individual(source);
                let target = if operator.takes_data_property() {
                    self.value(target)
                } else {
                    self.individual(target)
                };
                let claim = match operator {
                    ObjectPropertyAssertion | DataPropertyAssertion => {
                        self.build.some(symbol, target)
                    }
                    _ => self.build.at_most(0, symbol, Some(target)),
                };
                self.build.implies(source, claim)
            }
            _ => unreachable!("every other axiom has its own translation"),
        };
        Constraint::Global(formula)
    }
}
