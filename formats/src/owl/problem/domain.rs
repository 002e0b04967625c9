//! The built-in properties, and the difference between individuals and data values.

use super::formulas::inverse;
use super::translator::Translator;
use crate::owl::terms::Term;
use crate::owl::terms::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY, TOP_PROPERTY};
use crate::{
    Action, Constraint, Formula, FormulaNode, Invention, Operator, ProgramNode, Symbol, Syntax,
};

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
            let hub = self.build.hidden_nominal("hub");
            self.build.note("hub", [hub]);
            self.individuals.push(hub);
            all.push(Constraint::Global(self.build.some(top, hub)));
        }
        all
    }

    /// Whether only assertions use nominals.
    pub(super) fn may_copy_for_values(&self) -> bool {
        !self.has_nominal_class && (self.used(TOP_PROPERTY).is_none() || !self.has_nominals())
    }

    /// For each formula: must it be kept from the worlds of data values? `None` if none of the
    /// `constraints` on individuals must.
    ///
    /// While only assertions use nominals, a value's world can be a nameless copy of an individual.
    /// Otherwise it is *bare*: it has no class, and no edge but the loops of reflexive properties.
    pub(super) fn too_strong_for_values(
        &self,
        mut constraints: impl Iterator<Item = Constraint> + Clone,
    ) -> Option<Vec<bool>> {
        if self.data.properties.is_empty() || self.may_copy_for_values() {
            return None;
        }
        let syntax = &*self.build.syntax;
        let may_loop = constraints.clone().any(|constraint| {
            matches!(constraint, Constraint::Inclusion(path, _) if matches!(syntax[path], ProgramNode::Test(_)))
        });
        let may_fail: Vec<_> =
            at_a_bare_world(syntax, may_loop).iter().map(|&holds| holds != Some(true)).collect();
        let is_too_strong = |one| matches!(one, Constraint::Global(f) if may_fail[f.index()]);
        constraints.any(is_too_strong).then_some(may_fail)
    }

    /// An atom that holds at the individuals and at no data value, and the constraints on it.
    pub(super) fn individual_atom(&mut self) -> (Formula, Vec<Constraint>) {
        let atom = self.build.atom_for(Invention::Individuals);
        if self.named_individuals().is_empty() {
            let anyone = self.new_individual("any individual");
            self.build.note("anyone", [anyone]);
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

    /// The constraint, for the worlds that have the atom `individual`.
    pub(super) fn relativize(&mut self, constraint: Constraint, individual: Formula) -> Constraint {
        match constraint {
            Constraint::Global(formula) => self.build.whenever(individual, formula),
            Constraint::Local(formula) => Constraint::Local(self.build.and(&[individual, formula])),
            Constraint::Prove(formula) => {
                Constraint::Prove(self.build.implies(individual, formula))
            }
            Constraint::Inclusion(..) => constraint,
        }
    }
}

/// For each formula: does it hold at a world with no atom and no edge to another world?
/// `None` if that depends on its loops.
fn at_a_bare_world(syntax: &Syntax, may_loop: bool) -> Vec<Option<bool>> {
    let not = |truth: Option<bool>| truth.map(|truth| !truth);
    let or = |left, right| match (left, right) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        _ => left.and(right),
    };
    let and = |left, right| not(or(not(left), not(right)));
    let has_loop = if may_loop { None } else { Some(false) };
    let mut holds = Vec::<Option<bool>>::with_capacity(syntax.formulas().len());
    for formula in syntax.formulas() {
        let of = |formula: &Formula| holds[formula.index()];
        holds.push(match syntax.operator(formula) {
            Operator::Plain(node) => match node {
                FormulaNode::True => Some(true),
                FormulaNode::False | FormulaNode::Atom(_) => Some(false),
                FormulaNode::Not(f) => not(of(f)),
                FormulaNode::And(parts) => parts.iter().map(of).fold(Some(true), and),
                FormulaNode::Or(parts) => parts.iter().map(of).fold(Some(false), or),
                FormulaNode::Implies(f, g) => or(not(of(f)), of(g)),
                FormulaNode::Iff(f, g) => of(f).zip(of(g)).map(|(f, g)| f == g),
                FormulaNode::Diamond(_, f) => and(has_loop, of(f)),
                FormulaNode::Box(_, f) => or(not(has_loop), of(f)),
            },
            Operator::Loop(_) | Operator::Overlap(..) => has_loop,
            // A count is of two or more.
            Operator::AtLeast(..) | Operator::Nominal(_) => Some(false),
        });
    }
    holds
}
