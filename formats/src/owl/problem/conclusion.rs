//! Axioms that are to follow, as one formula that must hold at every individual of every model.

use super::plan::{Plan, Step};
use super::query::{Fact, Query, Vertex};
use super::select::is_about_anonymous;
use super::translator::Translator;
use crate::owl::terms::Term;
use crate::owl::terms::operator::Operator::{DatatypeDefinition, HasKey};
use crate::owl::terms::operator::Sort;
use crate::{Action, Constraint, Formula, FormulaNode};

/// What the claims share. Each is valid or not by itself, so one name can serve them all.
#[derive(Default)]
struct Unknowns {
    /// A program of which nothing is known, so that it may lead anywhere.
    probe: Option<Action>,
    /// A data property of which nothing is known.
    property: Option<Action>,
}

impl Translator<'_> {
    /// It must come before the rules of the premise, which also bind the individuals that it adds.
    pub(super) fn conjecture(&mut self, axioms: &[Term], has_rules: bool) -> Formula {
        let terms = self.terms;
        let (anonymous, others): (Vec<Term>, Vec<Term>) =
            axioms.iter().partition(|&&axiom| is_about_anonymous(terms, axiom));
        let (mut unknowns, mut claims) = (Unknowns::default(), Vec::new());
        let has_name = terms.containing(|term, place| {
            matches!(place, Some(Sort::Individual | Sort::IndividualOrVariable))
                && !terms.is_blank(term)
        });
        let has_name =
            |&axiom: &Term| has_name[axiom.index()] || terms.operator(axiom) == Some(HasKey);
        for &axiom in &others {
            if let Some(query) = Query::of_axiom(terms, axiom) {
                let claim = self.frozen(&query.expect("it was selected"), &mut unknowns);
                claims.push((claim, has_name(&axiom)));
                continue;
            }
            let meaning = self.meaning(axiom);
            for constraint in self.or_true(meaning) {
                claims.push((self.claim(axiom, constraint, &mut unknowns), has_name(&axiom)));
            }
        }
        if !anonymous.is_empty() {
            let query = Query::of_assertions(terms, &anonymous).expect("they were selected");
            claims.push((self.has_match(&query), anonymous.iter().any(has_name)));
        }
        // Where the premise has a named individual, each new one may be that, and so changes nothing.
        let has_new_names = !self.guests.is_empty() || terms.individuals().next().is_some();
        let would_leak = has_rules && !terms.premise_has_individuals && has_new_names;
        let mut all = |wanted: &dyn Fn(bool) -> bool| {
            let own = claims.iter().filter(|claim| wanted(claim.1)).map(|claim| claim.0);
            self.build.and(&Vec::from_iter(own))
        };
        if !would_leak || claims.iter().all(|claim| claim.1) {
            return all(&|_| true);
        }
        let (nameless, named) = (all(&|has_name| !has_name), all(&|has_name| has_name));
        let anonymous = Some(&anonymous).filter(|all| !all.iter().any(has_name));
        let others = others.iter().filter(|axiom| !has_name(axiom));
        self.nameless = Some(others.chain(anonymous.into_iter().flatten()).copied().collect());
        let present = self.all_count_as_named(&mut unknowns);
        let named = self.build.implies(present, named);
        self.build.and(&[nameless, named])
    }

    /// Nothing else says so then, and the premise's rules hold only where some individual does.
    fn all_count_as_named(&mut self, unknowns: &mut Unknowns) -> Formula {
        let probe = *unknowns.probe.get_or_insert_with(|| self.invent("probe"));
        let names = self.names().expect("the conclusion has brought some");
        let (all, named) = (names.all.clone(), names.named);
        let sighting = |one| {
            let there = self.build.and(&[one, named]);
            self.build.some(probe.into(), there)
        };
        let sightings: Vec<_> = all.into_iter().map(sighting).collect();
        self.build.and(&sightings)
    }

    fn claim(&mut self, axiom: Term, constraint: Constraint, unknowns: &mut Unknowns) -> Formula {
        match constraint {
            // A path that is no edge refutes this, with `end` true at its end alone.
            Constraint::Inclusion(path, symbol) => {
                let is_data = self.data.properties.contains(&symbol.action);
                let end = if is_data { self.unknown_value(0) } else { self.unknown_class() };
                let by_path = self.build.add(FormulaNode::Diamond(path, end));
                let by_edge = self.build.some(symbol, end);
                self.build.implies(by_path, by_edge)
            }
            Constraint::Global(equal) if self.terms.operator(axiom) == Some(DatatypeDefinition) => {
                let property =
                    *unknowns.property.get_or_insert_with(|| self.invent("any property"));
                self.data.properties.insert(property);
                self.build.only(property.into(), equal)
            }
            Constraint::Global(f) | Constraint::Local(f) | Constraint::Prove(f) => f,
        }
    }

    fn unknown_class(&mut self) -> Formula {
        let mut name = "any class".to_owned();
        while self.terms.has_iri(&name) {
            name.push('\'');
        }
        let atom = self.build.syntax.atom(&name);
        let class = self.build.add(FormulaNode::Atom(atom));
        self.build.note("class", [class]);
        class
    }

    fn unknown_value(&mut self, number: usize) -> Formula {
        while self.data.unknowns.len() <= number {
            let name = format!("any value {}", self.data.unknowns.len() + 1);
            let value = self.build.hidden_nominal(&name);
            self.build.note("unknown", [value]);
            self.data.unknowns.push(value);
        }
        self.data.unknowns[number]
    }

    fn guest(&mut self, number: usize) -> Formula {
        while self.guests.len() <= number {
            let guest = self.new_individual(&format!("any individual {}", self.guests.len() + 1));
            self.guests.push(guest);
        }
        self.guests[number]
    }

    /// A rule follows if it holds with a name of which nothing is known for each variable.
    fn frozen(&mut self, query: &Query, unknowns: &mut Unknowns) -> Formula {
        let (mut names, mut guests, mut values) = (self.constants(query), 0, 0);
        for (name, vertex) in names.iter_mut().zip(&query.vertices) {
            if *vertex == Vertex::Value {
                *name = Some(self.unknown_value(values));
                values += 1;
            } else if name.is_none() {
                *name = Some(self.guest(guests));
                guests += 1;
            }
        }
        let probe = *unknowns.probe.get_or_insert_with(|| self.invent("probe"));
        let mut sighting = |fact: Fact, is_denied: bool| {
            let (vertex, formula) = match fact {
                Fact::Unary(condition, vertex) => (vertex, self.condition(condition)),
                Fact::Binary(edge) => (edge.from, self.reference(Step::forward(edge), &names)),
            };
            let formula = if is_denied { self.build.not(formula) } else { formula };
            let there = self.build.and(&Vec::from_iter(names[vertex].into_iter().chain([formula])));
            self.build.some(probe.into(), there)
        };
        let mut counterexample: Vec<_> =
            query.body.iter().map(|&fact| sighting(fact, false)).collect();
        let failures: Vec<_> = query.heads.iter().map(|&fact| sighting(fact, true)).collect();
        if !failures.is_empty() {
            counterexample.push(self.build.or(&failures));
        }
        let counterexample = self.build.and(&counterexample);
        self.build.not(counterexample)
    }

    /// Some individuals, in place of the anonymous ones, make the whole body true.
    fn has_match(&mut self, query: &Query) -> Formula {
        let (plan, names) = (Plan::new(query, None), self.constants(query));
        let parts = self.at_each_vertex(query, &plan, &names);
        let at_root = self.roll_up(query, &plan, parts);
        let tree = self.build.and(&at_root);
        match names[plan.root] {
            Some(root) => self.build.implies(root, tree),
            None => self.somewhere(tree),
        }
    }
}
