//! Turns supported axioms into formulas and inclusions, by OWL 2's direct semantics.

use super::render::render;
use crate::owl::axioms::Axiom;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{BOTTOM_PROPERTY, NOTHING, THING, TOP_PROPERTY};
use crate::owl::terms::{Node, Term, Terms};
use crate::{Constraint, Formula, FormulaNode, Program, ProgramNode, Statement, Symbol, Syntax};

/// Up to this many disjoint classes are excluded pair by pair.
const PAIRWISE_LIMIT: usize = 32;

pub(crate) struct Translator<'a> {
    terms: &'a Terms,
    syntax: &'a mut Syntax,
    /// The formula of each class expression that has been needed.
    formulas: Vec<Option<Formula>>,
}

impl<'a> Translator<'a> {
    /// Declares every named class.
    pub(crate) fn new(terms: &'a Terms, syntax: &'a mut Syntax) -> Self {
        for (_, iri) in terms.classes() {
            syntax.atom(iri);
        }
        Translator { terms, syntax, formulas: vec![None; terms.len()] }
    }

    /// The statement of an axiom, with its text and its place.
    pub(crate) fn statement(&mut self, axiom: &Axiom) -> Statement {
        let mut text = render(self.terms, axiom.term);
        text.extend(axiom.file.as_ref().map(|file| format!(" ({file}:{})", axiom.line)));
        let line = axiom.file.is_none().then_some(axiom.line);
        Statement { line, ..described(self.axiom(axiom.term), text) }
    }

    /// What an axiom demands. It must not be beyond the logic.
    fn axiom(&mut self, axiom: Term) -> Vec<Constraint> {
        let terms = self.terms;
        let global = |formula| vec![Constraint::Global(formula)];
        match (terms.operator(axiom), terms.arguments(axiom)) {
            (Some(SubClassOf), &[sub, sup]) => {
                let node = FormulaNode::Implies(self.class(sub), self.class(sup));
                global(self.syntax.formula(node))
            }
            (Some(EquivalentClasses), classes) => {
                let classes = self.classes(classes);
                let equal = |&other| self.syntax.formula(FormulaNode::Iff(classes[0], other));
                let parts = classes[1..].iter().map(equal).collect();
                self.globals(parts)
            }
            (Some(DisjointClasses), classes) => {
                let (classes, mut parts) = (self.classes(classes), Vec::new());
                self.exclude(&classes, &mut parts);
                self.globals(parts)
            }
            (Some(DisjointUnion), &[whole, ref classes @ ..]) => {
                let (whole, classes) = (self.class(whole), self.classes(classes));
                let union = self.join(FormulaNode::Or, classes.clone());
                let mut parts = vec![self.syntax.formula(FormulaNode::Iff(whole, union))];
                self.exclude(&classes, &mut parts);
                self.globals(parts)
            }
            (Some(ObjectPropertyDomain), &[property, class]) => {
                let has_value = FormulaNode::Diamond(self.path(property), self.class(THING));
                let node = FormulaNode::Implies(self.syntax.formula(has_value), self.class(class));
                global(self.syntax.formula(node))
            }
            (Some(ObjectPropertyRange), &[property, class]) => {
                let node = FormulaNode::Box(self.path(property), self.class(class));
                global(self.syntax.formula(node))
            }
            // Protégé writes this tautology often; it should not bring in the top property.
            (Some(SubObjectPropertyOf), &[_, TOP_PROPERTY]) => self.globals(Vec::new()),
            (Some(SubObjectPropertyOf), &[sub, sup]) => {
                vec![Constraint::Inclusion(self.path(sub), self.symbol(sup))]
            }
            (Some(EquivalentObjectProperties), properties) => {
                let next = properties.iter().cycle().skip(1);
                let include =
                    |(&sub, &sup)| Constraint::Inclusion(self.path(sub), self.symbol(sup));
                properties.iter().zip(next).map(include).collect()
            }
            (Some(InverseObjectProperties), &[left, right]) => {
                let (left, right) = (self.symbol(left), self.symbol(right));
                vec![self.inverse_within(left, right), self.inverse_within(right, left)]
            }
            (Some(characteristic), &[property]) => {
                let symbol = self.symbol(property);
                vec![self.characteristic(characteristic, symbol)]
            }
            _ => unreachable!("every other axiom is beyond the logic"),
        }
    }

    fn characteristic(&mut self, characteristic: Operator, symbol: Symbol) -> Constraint {
        let step = self.program(symbol);
        let node = match characteristic {
            SymmetricObjectProperty => return self.inverse_within(symbol, symbol),
            TransitiveObjectProperty => ProgramNode::Sequence(step, step),
            ReflexiveObjectProperty => ProgramNode::Test(self.class(THING)),
            _ => unreachable!("every other characteristic is beyond the logic"),
        };
        Constraint::Inclusion(self.syntax.program(node), symbol)
    }

    fn inverse_within(&mut self, sub: Symbol, sup: Symbol) -> Constraint {
        Constraint::Inclusion(self.program(Symbol { converse: !sub.converse, ..sub }), sup)
    }

    /// The formula that follows exactly if all these axioms do.
    pub(crate) fn conjecture(&mut self, axioms: impl Iterator<Item = Term>) -> Formula {
        let constraints: Vec<_> = axioms.flat_map(|axiom| self.axiom(axiom)).collect();
        let mut name = "any class".to_owned();
        while self.syntax.find_atom(&name).is_some() {
            name.push('\'');
        }
        let formula = |constraint| match constraint {
            Constraint::Global(f) | Constraint::Local(f) | Constraint::Prove(f) => f,
            // A path that is no edge refutes this, with the fresh atom true at its end alone.
            Constraint::Inclusion(path, symbol) => {
                let fresh = FormulaNode::Atom(self.syntax.atom(&name));
                let (fresh, edge) = (self.syntax.formula(fresh), self.program(symbol));
                let [by_path, by_edge] =
                    [path, edge].map(|step| self.syntax.formula(FormulaNode::Diamond(step, fresh)));
                self.syntax.formula(FormulaNode::Implies(by_path, by_edge))
            }
        };
        let parts: Vec<_> = constraints.into_iter().map(formula).collect();
        if parts.is_empty() { self.class(THING) } else { self.join(FormulaNode::And, parts) }
    }

    /// The meaning of the top and bottom properties, if they occur in what has been translated.
    ///
    /// Without individuals, the part of a model that is connected to the root is a model too, and
    /// there an equivalence relation that includes every property is universal.
    pub(crate) fn built_in_properties(&mut self) -> Vec<Statement> {
        let find = |term| self.terms.as_iri(term).and_then(|iri| self.syntax.find_action(iri));
        let (top, bottom) = (find(TOP_PROPERTY), find(BOTTOM_PROPERTY));
        let mut statements = Vec::new();
        let mut state = |text: &str, all| statements.push(described(all, text.to_owned()));
        if let Some(top) = top {
            let mut constraints =
                [ReflexiveObjectProperty, SymmetricObjectProperty, TransitiveObjectProperty]
                    .map(|characteristic| self.characteristic(characteristic, top.into()))
                    .to_vec();
            for other in self.syntax.actions().filter(|&action| action != top) {
                constraints.push(Constraint::Inclusion(self.program(other.into()), top.into()));
            }
            state("owl:topObjectProperty relates all individuals", constraints);
        }
        if let Some(bottom) = bottom {
            let node = FormulaNode::Box(self.program(bottom.into()), self.class(NOTHING));
            let empty = Constraint::Global(self.syntax.formula(node));
            state("owl:bottomObjectProperty relates no individuals", vec![empty]);
        }
        statements
    }

    fn globals(&mut self, mut parts: Vec<Formula>) -> Vec<Constraint> {
        if parts.is_empty() {
            parts.push(self.class(THING));
        }
        parts.into_iter().map(Constraint::Global).collect()
    }

    /// Adds formulas that keep the classes apart. Many classes are halved, and the unions of the
    /// halves kept apart, so that the size grows as n log n.
    fn exclude(&mut self, classes: &[Formula], parts: &mut Vec<Formula>) {
        if classes.len() <= PAIRWISE_LIMIT {
            for (position, &left) in classes.iter().enumerate() {
                parts.extend(classes[position + 1..].iter().map(|&right| self.apart(left, right)));
            }
        } else {
            let (left, right) = classes.split_at(classes.len() / 2);
            let unions = [left, right].map(|half| self.join(FormulaNode::Or, half.to_vec()));
            parts.push(self.apart(unions[0], unions[1]));
            self.exclude(left, parts);
            self.exclude(right, parts);
        }
    }

    fn apart(&mut self, left: Formula, right: Formula) -> Formula {
        let both = self.syntax.formula(FormulaNode::And([left, right].into()));
        self.syntax.formula(FormulaNode::Not(both))
    }

    fn join(&mut self, node: fn(Box<[Formula]>) -> FormulaNode, parts: Vec<Formula>) -> Formula {
        if let [only] = parts[..] { only } else { self.syntax.formula(node(parts.into())) }
    }

    fn classes(&mut self, classes: &[Term]) -> Vec<Formula> {
        classes.iter().map(|&class| self.class(class)).collect()
    }

    pub(crate) fn class(&mut self, root: Term) -> Formula {
        let mut pending = Vec::new();
        let mut term = root;
        loop {
            if self.formulas[term.index()].is_none() {
                let waiting = pending.len();
                let operands = class_operands(self.terms, term).iter().rev();
                pending.extend(operands.filter(|operand| self.formulas[operand.index()].is_none()));
                if pending.len() > waiting {
                    pending.insert(waiting, term);
                } else {
                    self.formulas[term.index()] = Some(self.combine(term));
                }
            }
            match (pending.pop(), self.formulas[root.index()]) {
                (_, Some(formula)) => return formula,
                (next, None) => term = next.unwrap_or(root),
            }
        }
    }

    /// The formula of a class expression whose operands have theirs.
    fn combine(&mut self, term: Term) -> Formula {
        let terms = self.terms;
        let operands = self.classes(class_operands(terms, term));
        let node = match terms.node(term) {
            _ if term == THING => FormulaNode::True,
            _ if term == NOTHING => FormulaNode::False,
            Node::Iri(iri) => FormulaNode::Atom(self.syntax.atom(iri)),
            Node::Apply(ObjectIntersectionOf, _) => return self.join(FormulaNode::And, operands),
            Node::Apply(ObjectUnionOf, _) => return self.join(FormulaNode::Or, operands),
            Node::Apply(ObjectComplementOf, _) => FormulaNode::Not(operands[0]),
            Node::Apply(ObjectSomeValuesFrom, all) => {
                FormulaNode::Diamond(self.path(all[0]), operands[0])
            }
            Node::Apply(ObjectAllValuesFrom, all) => {
                FormulaNode::Box(self.path(all[0]), operands[0])
            }
            Node::Apply(ObjectMinCardinality, all) if terms.as_number(all[0]) == Some(0) => {
                FormulaNode::True
            }
            Node::Apply(ObjectMinCardinality, all) => {
                let filler = operands.first().copied().unwrap_or_else(|| self.class(THING));
                FormulaNode::Diamond(self.path(all[1]), filler)
            }
            Node::Apply(ObjectMaxCardinality | ObjectExactCardinality, all) => {
                let outside = operands.first().map_or(FormulaNode::False, |&f| FormulaNode::Not(f));
                FormulaNode::Box(self.path(all[1]), self.syntax.formula(outside))
            }
            _ => unreachable!("every other class expression is beyond the logic"),
        };
        self.syntax.formula(node)
    }

    fn symbol(&mut self, mut property: Term) -> Symbol {
        let mut converse = false;
        while let &[inverted] = self.terms.arguments(property) {
            (property, converse) = (inverted, !converse);
        }
        let iri = self.terms.as_iri(property).unwrap_or_default();
        Symbol { action: self.syntax.action(iri), converse }
    }

    fn program(&mut self, symbol: Symbol) -> Program {
        let action = self.syntax.program(ProgramNode::Action(symbol.action));
        if symbol.converse { self.syntax.program(ProgramNode::Converse(action)) } else { action }
    }

    /// The program of a property or of a chain.
    fn path(&mut self, path: Term) -> Program {
        let (first, rest) = match (self.terms.operator(path), self.terms.arguments(path)) {
            (Some(ObjectPropertyChain), &[first, ref rest @ ..]) => (first, rest),
            _ => (path, &[][..]),
        };
        let first = self.symbol(first);
        rest.iter().fold(self.program(first), |before, &link| {
            let link = self.symbol(link);
            let node = ProgramNode::Sequence(before, self.program(link));
            self.syntax.program(node)
        })
    }
}

pub(crate) fn described(constraints: Vec<Constraint>, text: String) -> Statement {
    Statement { text: Some(text), ..Statement::new(constraints) }
}

/// The arguments of a class expression that are class expressions themselves.
fn class_operands(terms: &Terms, class: Term) -> &[Term] {
    let others = match terms.operator(class) {
        Some(ObjectSomeValuesFrom | ObjectAllValuesFrom) => 1,
        Some(ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality) => 2,
        _ => 0,
    };
    &terms.arguments(class)[others..]
}
