//! The built-in properties, and the difference between individuals and data values.

use super::formulas::inverse;
use super::translator::Translator;
use crate::owl::terms::Term;
use crate::owl::terms::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY, TOP_PROPERTY};
use crate::{Action, Constraint, Formula, FormulaNode, Operator, ProgramNode, Symbol, Syntax};

impl Translator<'_> {
    fn used(&self, property: Term) -> Option<Action> {
        self.build.syntax.find_action(self.terms.as_iri(property)?)
    }

    fn has_nominals(&self) -> bool {
        self.build.syntax.nominals().next().is_some()
    }

    /// The meaning of each top and bottom property that has been used, with a text for it.
    pub(super) fn built_in_properties(&mut self) -> Vec<(&'static str, Vec<Constraint>)> {
        let mut all = Vec::new();
        if let Some(top) = self.used(TOP_PROPERTY) {
            all.push(("owl:topObjectProperty relates all individuals", self.top(top.into())));
        }
        for (property, text) in [
            (BOTTOM_PROPERTY, "owl:bottomObjectProperty relates no individuals"),
            (BOTTOM_DATA_PROPERTY, "owl:bottomDataProperty has no values"),
        ] {
            if let Some(bottom) = self.used(property) {
                let empty = self.build.at_most(0, bottom.into(), None);
                all.push((text, vec![Constraint::Global(empty)]));
            }
        }
        all
    }

    /// An equivalence relation that includes every property is universal on each connected part of
    /// a model. Without nominals such a part is a model too; with them, a hub joins the parts.
    fn top(&mut self, top: Symbol) -> Vec<Constraint> {
        let build = &mut self.build;
        let mut all =
            vec![build.reflexive(top), build.include(inverse(top), top), build.transitive(top)];
        for other in self.object_properties().into_iter().filter(|&other| other != top.action) {
            all.push(self.build.include(other.into(), top));
        }
        if self.has_nominals() {
            let hub = self.new_individual("hub");
            all.push(Constraint::Global(self.build.some(top, hub)));
        }
        all
    }

    /// Whether the `constraints` on individuals may be too strong for the worlds of data values.
    ///
    /// Without nominals, such a world can be a copy of an individual. With them, it can have no
    /// class and no property, if the constraints allow that.
    pub(super) fn must_tell_values_apart(
        &self,
        mut constraints: impl Iterator<Item = Constraint>,
    ) -> bool {
        if self.data.properties.is_empty() || !self.has_nominals() {
            return false;
        }
        let syntax = &*self.build.syntax;
        let holds = at_a_bare_world(syntax);
        constraints.any(|constraint| match constraint {
            Constraint::Global(formula) => !holds[formula.index()],
            Constraint::Inclusion(path, _) => matches!(syntax[path], ProgramNode::Test(_)),
            Constraint::Local(_) | Constraint::Prove(_) => false,
        })
    }

    /// An atom that holds at the individuals and at no data value, and the constraints on it.
    pub(super) fn individual_atom(&mut self) -> (Formula, Vec<Constraint>) {
        let atom = self.build.new_atom("_individual");
        if self.named_individuals().is_empty() {
            self.new_individual("any individual");
        }
        let mut members = self.individuals.clone();
        for (class, _) in self.terms.classes() {
            members.push(self.class(class));
        }
        let mut all: Vec<_> = members.iter().map(|&one| self.build.whenever(one, atom)).collect();
        for property in self.object_properties().into_iter().map(Symbol::from) {
            for symbol in [property, inverse(property)] {
                let closed = self.build.only(symbol, atom);
                all.push(self.build.whenever(atom, closed));
            }
        }
        (atom, all)
    }

    /// The constraint, for the worlds that have the atom `individual` only.
    pub(super) fn relativize(&mut self, constraint: Constraint, individual: Formula) -> Constraint {
        let syntax = &*self.build.syntax;
        let is_name = |formula| {
            matches!(
                syntax.operator(formula),
                Operator::Nominal(_) | Operator::Plain(FormulaNode::Atom(_))
            )
        };
        match constraint {
            Constraint::Global(formula) => match *syntax.operator(formula) {
                Operator::Plain(FormulaNode::Implies(condition, _)) if is_name(condition) => {
                    constraint
                }
                _ => self.build.whenever(individual, formula),
            },
            Constraint::Local(formula) => Constraint::Local(self.build.and(&[individual, formula])),
            Constraint::Prove(formula) => {
                Constraint::Prove(self.build.implies(individual, formula))
            }
            Constraint::Inclusion(..) => constraint,
        }
    }
}

/// For each formula: does it hold at a world with no atom and no edge?
fn at_a_bare_world(syntax: &Syntax) -> Vec<bool> {
    let mut holds = Vec::<bool>::with_capacity(syntax.formulas().len());
    for formula in syntax.formulas() {
        let of = |formula: &Formula| holds[formula.index()];
        holds.push(match syntax.operator(formula) {
            Operator::Plain(FormulaNode::True | FormulaNode::Box(..)) => true,
            Operator::Plain(FormulaNode::Not(f)) => !of(f),
            Operator::Plain(FormulaNode::And(parts)) => parts.iter().all(of),
            Operator::Plain(FormulaNode::Or(parts)) => parts.iter().any(of),
            Operator::Plain(FormulaNode::Implies(f, g)) => !of(f) || of(g),
            Operator::Plain(FormulaNode::Iff(f, g)) => of(f) == of(g),
            _ => false,
        });
    }
    holds
}
