//! Rules and keys as formulas: the body is rolled up along its plan, once for each grounding.

use super::formulas::inverse;
use super::plan::{Branch, Plan, Step};
use super::query::{Condition, Fact, Query, Relation, Vertex};
use super::translator::{Names, Translator};
use crate::owl::terms::vocabulary::TOP_PROPERTY;
use crate::{Constraint, Formula, FormulaNode, Invention, Stopped};

/// The most variables of one rule that are tried as its root.
const MAX_ROOTS: usize = 16;

impl Translator<'_> {
    pub(super) fn rule(&mut self, query: &Query) -> Result<Vec<Constraint>, Stopped> {
        if query.vertices.is_empty() {
            return Ok(vec![Constraint::Global(self.build.add(FormulaNode::False))]);
        }
        let mut constraints = Vec::new();
        // Without a named individual, no variable has a value.
        let individuals = self.names().map_or(Vec::new(), |names| names.all.clone());
        let guard = self.nameless.as_ref().and(self.names.as_ref()).map(|names| names.named);
        for head in query.conclusions().filter(|_| !individuals.is_empty()) {
            let (plan, domains) = self.grounding(query, head, &individuals);
            let mut names = self.constants(query);
            for instance in 0..domains.iter().map(Vec::len).fold(1, usize::saturating_mul) {
                self.stop.poll()?;
                let mut digits = instance;
                for (&variable, domain) in plan.grounded.iter().zip(&domains) {
                    names[variable] = Some(domain[digits % domain.len()]);
                    digits /= domain.len();
                }
                let holds = self.instance(query, &plan, head, &names);
                constraints.push(match guard {
                    Some(named) => self.build.whenever(named, holds),
                    None => Constraint::Global(holds),
                });
            }
            if self.build.notes.is_some() {
                self.plans.push((plan, domains.iter().map(Vec::len).collect()));
            }
        }
        Ok(self.or_true(constraints))
    }

    /// A plan, and the names to try for each of its grounded variables.
    fn grounding(
        &mut self,
        query: &Query,
        head: Option<Fact>,
        individuals: &[Formula],
    ) -> (Plan, Vec<Vec<Formula>>) {
        let is_guarded = self.nameless.is_some();
        let usual = || match Plan::new(query, head) {
            // No value counts as named, so a guard would never hold at this root.
            plan if is_guarded && query.vertices[plan.root] == Vertex::Value => {
                let root = query.vertices.iter().position(|&vertex| vertex == Vertex::Named);
                Plan::rooted(query, head, root)
            }
            plan => plan,
        };
        let plain = usual();
        let all = vec![individuals.to_vec(); plain.grounded.len()];
        let Some(candidates) = self.candidates.as_mut().filter(|_| !all.is_empty()) else {
            return (plain, all);
        };
        let domains: Vec<_> = (0..query.vertices.len())
            .map(|variable| candidates.of(self.terms, query, variable))
            .collect();
        let size = |&at: &usize| domains[at].as_ref().map_or(individuals.len(), |some| some.len());
        let instances = |plan: &Plan| plan.grounded.iter().map(size).fold(1, usize::saturating_mul);
        let roots = (0..domains.len()).filter(|&at| query.vertices[at] == Vertex::Named);
        let rooted = roots.take(MAX_ROOTS).map(|root| Plan::rooted(query, head, Some(root)));
        let best = rooted.chain([usual()]).min_by_key(instances);
        let plain_instances = individuals.len().saturating_pow(all.len() as u32);
        match best.filter(|best| instances(best) < plain_instances && self.form.compact(true)) {
            None => (plain, all),
            Some(best) => {
                let names = |&at: &usize| match &domains[at] {
                    Some(some) => self.each_individual(some),
                    None => individuals.to_vec(),
                };
                let names = best.grounded.iter().map(names).collect();
                (best, names)
            }
        }
    }

    /// The rule for one head, with these `names` for its constants and grounded variables.
    fn instance(
        &mut self,
        query: &Query,
        plan: &Plan,
        head: Option<Fact>,
        names: &[Option<Formula>],
    ) -> Formula {
        let mut parts = self.at_each_vertex(query, plan, names);
        if let Some(step) = plan.head {
            let reached = self.reference(step, names);
            parts[step.here].push(self.build.not(reached));
        }
        if let Some(Fact::Unary(condition, vertex)) = head
            && vertex != plan.root
        {
            let holds = self.condition(condition);
            parts[vertex].push(self.build.not(holds));
        }
        let at_root = self.roll_up(query, plan, parts);
        match head {
            Some(Fact::Unary(condition, vertex)) if vertex == plan.root => {
                let (body, head) = (self.build.and(&at_root), self.condition(condition));
                self.build.implies(body, head)
            }
            _ => {
                let (who, violation) = (at_root[0], self.build.and(&at_root[1..]));
                let no_violation = self.build.not(violation);
                self.build.implies(who, no_violation)
            }
        }
    }

    /// The named individuals, if there are any.
    pub(super) fn names(&mut self) -> Option<&mut Names> {
        if self.names.is_none() {
            let all = [self.named_individuals(), self.guests.clone()].concat();
            all.first()?;
            let named = self.build.atom_for(Invention::NamedIndividuals);
            self.names = Some(Names { all, named, link: None });
        }
        self.names.as_mut()
    }

    /// What the rules and keys need of the named individuals.
    pub(super) fn naming(&mut self) -> Vec<Constraint> {
        let Some(Names { all, named, link }) = &self.names else { return Vec::new() };
        let surely_named = all.iter().filter(|_| self.nameless.is_none());
        let mut constraints: Vec<_> =
            surely_named.map(|&one| self.build.whenever(one, *named)).collect();
        if let &Some(link) = link {
            let linked = self.build.some(link.into(), all[0]);
            constraints.push(self.build.whenever(*named, linked));
        }
        constraints
    }

    /// The nominal of each vertex that is a constant.
    pub(super) fn constants(&mut self, query: &Query) -> Vec<Option<Formula>> {
        let name = |vertex: &Vertex| match *vertex {
            Vertex::Constant(term) => Some(self.individual(term)),
            _ => None,
        };
        query.vertices.iter().map(name).collect()
    }

    /// What the body says of each vertex, apart from its branches. The first formula for an
    /// individual that must have a name says so.
    pub(super) fn at_each_vertex(
        &mut self,
        query: &Query,
        plan: &Plan,
        names: &[Option<Formula>],
    ) -> Vec<Vec<Formula>> {
        let named = self.names.as_ref().map(|names| names.named);
        let identity = |(&vertex, &name): (&Vertex, &Option<Formula>)| {
            Vec::from_iter(name.or(named.filter(|_| vertex == Vertex::Named)))
        };
        let mut parts: Vec<_> = query.vertices.iter().zip(names).map(identity).collect();
        for &fact in &query.body {
            if let Fact::Unary(condition, vertex) = fact {
                parts[vertex].push(self.condition(condition));
            }
        }
        for &step in &plan.references {
            parts[step.here].push(self.reference(step, names));
        }
        parts
    }

    /// The formulas that all hold at the root of every match of the tree, and nowhere else.
    pub(super) fn roll_up(
        &mut self,
        query: &Query,
        plan: &Plan,
        mut parts: Vec<Vec<Formula>>,
    ) -> Vec<Formula> {
        let has_anonymous = query.vertices.contains(&Vertex::Anonymous);
        for &branch in plan.branches.iter().rev() {
            let (Branch::Along(Step { here, there, .. }) | Branch::Jump { here, there }) = branch;
            let subtree = self.build.and(&parts[there]);
            parts[here].push(match branch {
                Branch::Along(step) => self.along(step, subtree),
                Branch::Jump { .. } if has_anonymous => self.somewhere(subtree),
                Branch::Jump { .. } => self.at_some_name(subtree),
            });
        }
        parts.swap_remove(plan.root)
    }

    pub(super) fn condition(&mut self, condition: Condition) -> Formula {
        match condition {
            Condition::Class(class) => self.class(class),
            Condition::Range(range) => self.range(range),
            Condition::BuiltIn(atom) => self.built_in(atom),
            Condition::HasValue(property, literal) => {
                let (symbol, value) = (self.data_symbol(property), self.value(literal));
                self.build.some(symbol, value)
            }
        }
    }

    /// Says that the step leads to the name of its far end.
    pub(super) fn reference(&mut self, step: Step, names: &[Option<Formula>]) -> Formula {
        self.along(step, names[step.there].expect("a reference leads to a vertex with a name"))
    }

    fn along(&mut self, step: Step, there: Formula) -> Formula {
        let symbol = match step.relation {
            Relation::Same => return there,
            Relation::Different => return self.build.not(there),
            Relation::Object(property) => self.symbol(property),
            Relation::Data(property) => self.data_symbol(property),
        };
        self.build.some(if step.is_backward { inverse(symbol) } else { symbol }, there)
    }

    pub(super) fn somewhere(&mut self, formula: Formula) -> Formula {
        let top = self.symbol(TOP_PROPERTY);
        self.build.some(top, formula)
    }

    /// At a named individual: some named individual has the formula.
    fn at_some_name(&mut self, formula: Formula) -> Formula {
        let link = self.names.as_ref().and_then(|names| names.link);
        let link = link.unwrap_or_else(|| self.invent("link"));
        self.names.iter_mut().for_each(|names| names.link = Some(link));
        let back = self.build.some(inverse(link.into()), formula);
        self.build.some(link.into(), back)
    }
}
