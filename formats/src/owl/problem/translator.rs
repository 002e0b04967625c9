//! What the translation remembers, and the names of individuals and properties.

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::Candidates;
use super::data::Data;
use super::foreign::Foreign;
use super::form::Form;
use super::formulas::Formulas;
use super::plan::Plan;
use crate::owl::datatypes::Datatype;
use crate::owl::terms::operator::Operator::ObjectPropertyChain;
use crate::owl::terms::{Term, Terms};
use crate::{
    Action, Atom, Constraint, Formula, Operator, Program, ProgramNode, Stop, Symbol, Syntax,
};

pub(super) struct Translator<'a> {
    pub form: Form,
    pub terms: &'a Terms,
    pub stop: &'a Stop,
    pub build: Formulas<'a>,
    /// The atom of each named class, by its term.
    pub atoms: Vec<Option<Atom>>,
    /// The formula of each term that has been needed as a class expression, and as a data range.
    pub expressions: Vec<[Option<Formula>; 2]>,
    pub data: Data,
    pub foreign: Foreign,
    /// The datatype restrictions with a facet whose literal has the wrong datatype.
    pub repaired: Vec<Term>,
    /// The nominals that stand for individuals, and not for values.
    pub individuals: Vec<Formula>,
    /// Whether a class expression has one of them.
    pub has_nominal_class: bool,
    pub nominals: FxHashMap<Term, Formula>,
    anonymous: usize,
    /// The programs that are neither object nor data properties.
    pub invented: FxHashSet<Action>,
    /// Named individuals of which nothing is known. They stand for the variables of a conclusion.
    pub guests: Vec<Formula>,
    /// The axioms of a conclusion that must follow with no named individual, if others bring some.
    pub nameless: Option<FxHashSet<Term>>,
    /// What all rules and keys share, once one has been translated.
    pub names: Option<Names>,
    /// Where the edges of each property can end, if rules are to be grounded by that.
    pub candidates: Option<Candidates>,
    /// For an export: the plan of each head of a rule, and how many names its variables were given.
    pub plans: Vec<(Plan, Vec<usize>)>,
    /// Each axiom whose disjoint properties were halved, with the new properties in order.
    pub halvings: Vec<(Term, Vec<Action>)>,
}

pub(super) struct Names {
    /// The nominal of each named individual.
    pub all: Vec<Formula>,
    /// An atom that holds at each of them. Only bodies use it, so it may hold elsewhere too.
    pub named: Formula,
    /// A program that leads from each of them to the first, if a rule needs it.
    pub link: Option<Action>,
}

impl<'a> Translator<'a> {
    /// Declares every named class.
    pub(super) fn new(
        terms: &'a Terms,
        syntax: &'a mut Syntax,
        form: Form,
        stop: &'a Stop,
    ) -> Self {
        let mut atoms = vec![None; terms.len()];
        for (class, iri) in terms.classes() {
            atoms[class.index()] = Some(syntax.atom(iri));
        }
        Translator {
            form,
            terms,
            stop,
            build: Formulas::new(terms, syntax),
            atoms,
            expressions: vec![[None; 2]; terms.len()],
            data: Data::default(),
            foreign: Foreign::default(),
            repaired: Vec::new(),
            individuals: Vec::new(),
            has_nominal_class: false,
            nominals: FxHashMap::default(),
            anonymous: 0,
            invented: FxHashSet::default(),
            guests: Vec::new(),
            nameless: None,
            names: None,
            candidates: None,
            plans: Vec::new(),
            halvings: Vec::new(),
        }
    }

    /// Old editors declare `xsd:string` and the like as classes. Unless an axiom has used one as a
    /// class, it gets no place in a hierarchy.
    pub(super) fn ignore_declared_datatypes(&mut self) {
        for (class, iri) in self.terms.classes() {
            let [as_class, _] = self.expressions[class.index()];
            if as_class.is_none() && Datatype::named(iri).is_some() {
                self.build.syntax.auxiliary(iri);
            }
        }
    }

    pub(super) fn individual(&mut self, term: Term) -> Formula {
        if let Some(&nominal) = self.nominals.get(&term) {
            return nominal;
        }
        let nominal = match self.terms.as_iri(term) {
            Some(iri) => {
                let atom = self.build.syntax.nominal(iri);
                self.build.add(Operator::Nominal(atom))
            }
            None => {
                self.anonymous += 1;
                self.build.new_nominal(&self.anonymous.to_string())
            }
        };
        self.nominals.insert(term, nominal);
        self.individuals.push(nominal);
        nominal
    }

    pub(super) fn each_individual(&mut self, terms: &[Term]) -> Vec<Formula> {
        terms.iter().map(|&term| self.individual(term)).collect()
    }

    pub(super) fn new_individual(&mut self, name: &str) -> Formula {
        let nominal = self.build.new_nominal(name);
        self.individuals.push(nominal);
        nominal
    }

    /// The nominals of all named individuals, whether or not an axiom uses them.
    pub(super) fn named_individuals(&mut self) -> Vec<Formula> {
        let terms = self.terms;
        terms.individuals().map(|(term, _)| self.individual(term)).collect()
    }

    pub(super) fn invent(&mut self, name: &str) -> Action {
        let action = self.build.new_action(name);
        self.invented.insert(action);
        action
    }

    pub(super) fn symbol(&mut self, mut property: Term) -> Symbol {
        let mut converse = false;
        while let &[inverted] = self.terms.arguments(property) {
            (property, converse) = (inverted, !converse);
        }
        let iri = self.terms.as_iri(property).unwrap_or_default();
        Symbol { action: self.build.syntax.action(iri), converse }
    }

    pub(super) fn data_symbol(&mut self, property: Term) -> Symbol {
        let symbol = self.symbol(property);
        self.data.properties.insert(symbol.action);
        symbol
    }

    /// The program of a property or of a chain.
    pub(super) fn path(&mut self, path: Term) -> Program {
        let (first, rest) = match (self.terms.operator(path), self.terms.arguments(path)) {
            (Some(ObjectPropertyChain), &[first, ref rest @ ..]) => (first, rest),
            _ => (path, &[][..]),
        };
        let first = self.symbol(first);
        rest.iter().fold(self.build.step(first), |before, &link| {
            let link = self.symbol(link);
            let node = ProgramNode::Sequence(before, self.build.step(link));
            self.build.syntax.program(node)
        })
    }

    /// The object properties that have been used.
    pub(super) fn object_properties(&self) -> Vec<Action> {
        let is_other =
            |action| self.data.properties.contains(&action) || self.invented.contains(&action);
        self.build.syntax.actions().filter(|&action| !is_other(action)).collect()
    }

    /// The constraints, or `global true` for none, so that every axiom has a statement to print.
    pub(super) fn or_true(&mut self, constraints: Vec<Constraint>) -> Vec<Constraint> {
        if constraints.is_empty() {
            vec![Constraint::Global(self.build.truth())]
        } else {
            constraints
        }
    }
}
