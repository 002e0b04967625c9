//! Proves clauses about a pair of worlds with the SAT solver, from the rules.
//!
//! The clauses that the solver is given are proved only once a derivation uses them.

use rustc_hash::FxHashMap;

use super::crossing::{carried, implied};
use super::glue::distinct;
use crate::Reason;
use crate::context::Context;
use crate::effects::{Carry, NeedRule, Rules};
use crate::normal::{Lit, Term};
use crate::proof::{Fact, StepId};
use crate::symbolic::sat::{Derivation, DerivationId, Literal, Solver};

/// Why a clause of the solver holds.
#[derive(Clone, Copy)]
enum Given<'a> {
    Step(StepId),
    /// A conjunction implies this part; or with none, its parts imply it.
    Conjunction(Lit, Option<Lit>),
    /// The same, said of the next world.
    Swapped(Lit, Option<Lit>),
    /// The same for an atom that is defined as a conjunction.
    Gate(Lit, Option<Lit>),
    Rule(&'a NeedRule),
    Carry(Carry),
}

pub struct Prover<'a> {
    rules: &'a Rules,
    solver: Solver,
    /// By term, and the other way round.
    variables: Vec<Option<Literal>>,
    terms: Vec<Lit>,
    /// Terms whose variables still lack their definitions.
    undefined: Vec<Lit>,
    /// By variable: the variables that a query about it has to assign as well.
    operands: Vec<Vec<Literal>>,
    /// Variables that every query assigns, and that the solver has not been told of yet.
    unpinned: Vec<Literal>,
    /// By variable: it is pinned, or in the cone that is being collected.
    is_reached: Vec<bool>,
    /// By tag.
    given: Vec<Given<'a>>,
    /// By derivation.
    steps: Vec<Option<StepId>>,
    /// By atom.
    halves: FxHashMap<Lit, [Fact; 2]>,
}

impl<'a> Prover<'a> {
    fn new(context: &mut Context, rules: &'a Rules) -> Self {
        let truth = context.proof.whole(Lit::TRUE, &[]).step;
        Prover {
            rules,
            solver: Solver::recording(),
            variables: vec![Some(Literal::TRUE)],
            terms: vec![Lit::TRUE; Literal::RESERVED],
            undefined: Vec::new(),
            operands: vec![Vec::new(); Literal::RESERVED],
            unpinned: Vec::new(),
            is_reached: vec![true; Literal::RESERVED],
            given: vec![Given::Step(truth)],
            steps: Vec::new(),
            halves: FxHashMap::default(),
        }
    }

    /// With these carries, and the rules that bear on them.
    pub fn with_carries(context: &mut Context, rules: &'a Rules, carries: &[Carry]) -> Self {
        let mut prover = Prover::new(context, rules);
        rules.behind(carries).into_iter().for_each(|rule| prover.add_rule(rule));
        carries.iter().for_each(|&carry| prover.add_carry(context, carry));
        prover
    }

    fn literal(&mut self, literal: Lit) -> Literal {
        if self.variables.len() <= literal.term() {
            self.variables.resize(literal.term() + 1, None);
        }
        let variable = *self.variables[literal.term()].get_or_insert_with(|| {
            self.terms.push(literal.positive());
            self.undefined.push(literal.positive());
            self.operands.push(Vec::new());
            self.is_reached.push(false);
            self.solver.new_variable()
        });
        variable.negated_if(!literal.is_positive())
    }

    fn term(&self, literal: Literal) -> Lit {
        let term = self.terms[literal.variable()];
        if literal.is_negated() { !term } else { term }
    }

    fn give(&mut self, clause: &[Lit], given: Given<'a>) -> Vec<Literal> {
        let literals: Vec<Literal> = clause.iter().map(|&literal| self.literal(literal)).collect();
        self.solver.add_clause(&literals, self.given.len() as u32);
        self.given.push(given);
        literals
    }

    /// A clause with an owner matters only to queries that reach the owner.
    fn add(&mut self, clause: &[Lit], given: Given<'a>, owner: Option<Lit>) {
        let literals = self.give(clause, given);
        match owner.map(|owner| self.literal(owner).variable()) {
            Some(own) => self.operands[own].extend(literals.iter().filter(|l| l.variable() != own)),
            None => self.unpinned.extend(literals),
        }
    }

    pub fn add_fact(&mut self, fact: &Fact) {
        self.add(&fact.clause, Given::Step(fact.step), None);
    }

    /// Adds a fact that matters only to queries that reach the owner.
    pub fn add_owned(&mut self, fact: &Fact, owner: Lit) {
        self.add(&fact.clause, Given::Step(fact.step), Some(owner));
    }

    /// Later queries do not go on from this literal, unless they fail without.
    pub fn hide_definition(&mut self, literal: Lit) {
        let variable = self.literal(literal).variable();
        self.operands[variable].clear();
    }

    /// Gives the solver the definitions of these terms.
    pub fn add_terms(&mut self, literals: &[Lit]) {
        literals.iter().for_each(|&literal| _ = self.literal(literal));
    }

    fn add_rule(&mut self, rule: &'a NeedRule) {
        let owner = rule.result.filter(|&result| !self.rules.is_contested(result));
        let owner = owner.map(|owner| self.rules.literal(owner));
        self.add(&self.rules.clause(rule), Given::Rule(rule), owner);
    }

    fn add_carry(&mut self, context: &mut Context, carry: Carry) {
        let terms = &mut context.terms;
        let (edge, there) = (terms.edge(carry.symbol), terms.swap(carry.stated));
        let owner = if carry.literal == Lit::FALSE { edge } else { terms.swap(carry.literal) };
        self.add(
            &[!self.rules.literal(carry.owner), !edge, there],
            Given::Carry(carry),
            Some(owner),
        );
    }

    /// Keeps the definition of a new conjunction from the solver.
    pub fn leave_undefined(&mut self, context: &mut Context, literal: Lit) {
        self.define(context);
        self.literal(literal);
        if literal.is_positive() && context.terms.parts(literal).len() > 1 {
            self.undefined.clear();
        }
    }

    /// The literals whose conjunction an atom is defined as.
    fn gate_parts(&self, context: &Context, atom: Lit) -> Vec<Lit> {
        let formula = self.rules.definitions[&atom].formula;
        match context.terms.get(formula) {
            Term::And(parts) if formula.is_positive() => parts.to_vec(),
            _ => vec![formula],
        }
    }

    fn define(&mut self, context: &mut Context) {
        while let Some(term) = self.undefined.pop() {
            let (parts, given): (_, fn(Lit, Option<Lit>) -> Given<'a>) =
                match context.terms.get(term) {
                    Term::And(_) | Term::Named(_) => {
                        (context.terms.parts(term).to_vec(), Given::Conjunction)
                    }
                    &Term::Swap(inner)
                        if matches!(context.terms.get(inner), Term::And(_) | Term::Named(_)) =>
                    {
                        let parts = context.terms.parts(inner).to_vec();
                        (
                            parts.into_iter().map(|part| context.terms.swap(part)).collect(),
                            Given::Swapped,
                        )
                    }
                    _ if self.rules.definitions.contains_key(&term) => {
                        (self.gate_parts(context, term), Given::Gate)
                    }
                    _ => continue,
                };
            parts.iter().for_each(|&p| self.add(&[!term, p], given(term, Some(p)), Some(term)));
            let whole: Vec<Lit> = parts.iter().map(|&part| !part).chain([term]).collect();
            self.add(&whole, given(term, None), Some(term));
            let own = self.literal(term).variable();
            self.operands[own].sort_unstable_by_key(|literal| literal.variable());
            self.operands[own].dedup_by_key(|literal| literal.variable());
        }
    }

    /// Marks and lists the variables that these lead to, but for those that are marked already.
    fn cone(&mut self, roots: &[Literal]) -> Vec<Literal> {
        let mut is_new = |l: &Literal| !std::mem::replace(&mut self.is_reached[l.variable()], true);
        let mut cone: Vec<Literal> = roots.iter().copied().filter(&mut is_new).collect();
        let mut done = 0;
        while let Some(literal) = cone.get(done) {
            cone.extend(self.operands[literal.variable()].iter().copied().filter(&mut is_new));
            done += 1;
        }
        cone
    }

    /// Proves a clause. With the clause false, the steps `before` must make the assumptions true, and
    /// those must contradict what the solver has.
    pub fn prove_from(
        &mut self,
        context: &mut Context,
        clause: &[Lit],
        before: &[StepId],
        assumptions: &[Lit],
    ) -> Result<StepId, Reason> {
        let is_refuted = self.refutes(context, assumptions, &[])?;
        assert!(is_refuted, "what holds of the circuit follows from its rules");
        Ok(self.conclude(context, clause, before))
    }

    /// Proves a clause, if it follows with the help of these facts.
    pub fn attempt(
        &mut self,
        context: &mut Context,
        clause: &[Lit],
        facts: &[&Fact],
    ) -> Result<Option<Fact>, Reason> {
        let clause = distinct(clause.iter().copied());
        if clause.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Ok(Some(Fact::new(context.proof.chain(&clause, &[]), clause)));
        }
        let mut mentioned = Vec::new();
        for fact in facts {
            mentioned.extend(self.give(&fact.clause, Given::Step(fact.step)));
        }
        let assumptions: Vec<Lit> = clause.iter().map(|&literal| !literal).collect();
        let is_refuted = self.refutes(context, &assumptions, &mentioned)?;
        Ok(is_refuted.then(|| Fact::new(self.conclude(context, &clause, &[]), clause)))
    }

    fn refutes(
        &mut self,
        context: &mut Context,
        assumptions: &[Lit],
        others: &[Literal],
    ) -> Result<bool, Reason> {
        let assumptions: Vec<Literal> = assumptions.iter().map(|&l| self.literal(l)).collect();
        self.define(context);
        let unpinned = std::mem::take(&mut self.unpinned);
        self.cone(&unpinned).into_iter().for_each(|literal| self.solver.pin(literal));
        let cone = self.cone(&[&assumptions, others].concat());
        cone.iter().for_each(|literal| self.is_reached[literal.variable()] = false);
        self.solver.focus(&cone);
        if !self.solver.solve(&assumptions, None, &mut context.budget)? {
            return Ok(true);
        }
        // Two boxes may rule a step out by a clash on a latch that the query does not reach.
        let all = (Literal::RESERVED..self.terms.len()).map(Literal::of_variable);
        self.solver.focus(&all.collect::<Vec<_>>());
        Ok(!self.solver.solve(&assumptions, None, &mut context.budget)?)
    }

    /// Writes the last refutation to the proof.
    fn conclude(&mut self, context: &mut Context, clause: &[Lit], before: &[StepId]) -> StepId {
        let conclusion = self.solver.derivations().conclusion();
        let premises = match self.solver.derivations().get(conclusion) {
            Derivation::Given(_) => vec![conclusion],
            Derivation::Chain { premises, .. } => premises.to_vec(),
        };
        let mut hints = before.to_vec();
        hints.extend(premises.into_iter().map(|premise| self.step(context, premise)));
        context.proof.chain(clause, &hints)
    }

    pub fn prove(&mut self, context: &mut Context, clause: &[Lit]) -> Result<StepId, Reason> {
        self.prove_from(
            context,
            clause,
            &[],
            &clause.iter().map(|&literal| !literal).collect::<Vec<_>>(),
        )
    }

    /// Writes a derivation to the proof, after all that it rests on.
    fn step(&mut self, context: &mut Context, wanted: DerivationId) -> StepId {
        self.steps.resize(self.solver.derivations().len(), None);
        if let Some(step) = self.steps[wanted.0 as usize] {
            return step;
        }
        let mut pending = vec![wanted];
        while let Some(&id) = pending.last() {
            let known = |id: &DerivationId| self.steps[id.0 as usize];
            let step = match (known(&id), self.solver.derivations().get(id)) {
                (Some(step), _) => step,
                (None, Derivation::Given(tag)) => self.justify(context, self.given[tag as usize]),
                (None, Derivation::Chain { clause, premises }) => {
                    let Some(hints) = premises.iter().map(known).collect::<Option<Vec<_>>>() else {
                        pending.extend(premises.iter().filter(|&premise| known(premise).is_none()));
                        continue;
                    };
                    let clause: Vec<Lit> =
                        clause.iter().map(|&literal| self.term(literal)).collect();
                    context.proof.chain(&clause, &hints)
                }
            };
            self.steps[id.0 as usize] = Some(step);
            pending.pop();
        }
        self.steps[wanted.0 as usize].expect("it was written last")
    }

    fn justify(&mut self, context: &mut Context, given: Given) -> StepId {
        let Context { terms, proof, .. } = context;
        match given {
            Given::Step(step) => step,
            Given::Conjunction(whole, Some(part)) => proof.part(whole, part),
            Given::Conjunction(whole, None) => proof.whole(whole, terms.parts(whole)).step,
            Given::Swapped(whole, part) => {
                let (whole, part) = (terms.swap(whole), part.map(|part| terms.swap(part)));
                let fact = match part {
                    Some(part) => Fact::new(proof.part(whole, part), [!whole, part]),
                    None => proof.whole(whole, terms.parts(whole)),
                };
                proof.swapped(terms, &fact).step
            }
            Given::Gate(atom, part) => self.justify_gate(context, atom, part),
            Given::Rule(rule) => match self.rules.hints(terms, proof, rule)[..] {
                [only] => only,
                ref hints => proof.chain(&self.rules.clause(rule), hints),
            },
            Given::Carry(carry) => {
                let owner = self.rules.literal(carry.owner);
                let hints = carried(terms, proof, owner, carry.stated);
                proof.chain(&[!owner, !terms.edge(carry.symbol), terms.swap(carry.stated)], &hints)
            }
        }
    }

    /// That a defined atom implies its formula, and the other way round.
    pub fn halves(&mut self, context: &mut Context, atom: Lit) -> &[Fact; 2] {
        let (Context { terms, proof, .. }, definition) = (context, self.rules.definitions[&atom]);
        self.halves.entry(atom).or_insert_with(|| {
            let ((axiom, step), formula) = (definition.origin.axiom(proof), definition.formula);
            [[atom, !formula], [!atom, formula]].map(|failure| {
                let fails = |half: &&Lit| failure.iter().all(|l| terms.parts(**half).contains(l));
                let half = *terms.parts(axiom).iter().find(fails).expect("it is an equivalence");
                let hints = [step, proof.part(axiom, half), proof.whole(!half, &failure).step];
                let clause = failure.map(|literal| !literal);
                Fact::new(proof.chain(&clause, &hints), clause)
            })
        })
    }

    fn justify_gate(&mut self, context: &mut Context, atom: Lit, part: Option<Lit>) -> StepId {
        let (formula, parts) =
            (self.rules.definitions[&atom].formula, self.gate_parts(context, atom));
        let [forwards, backwards] = self.halves(context, atom).each_ref().map(|fact| fact.step);
        let proof = &mut context.proof;
        match part {
            Some(part) => match implied(proof, formula, part) {
                Some(step) => proof.chain(&[!atom, part], &[forwards, step]),
                None => forwards,
            },
            None if parts == [formula] => backwards,
            None => {
                let hints = [backwards, proof.whole(formula, &parts).step];
                let clause: Vec<Lit> = parts.iter().map(|&part| !part).chain([atom]).collect();
                proof.chain(&clause, &hints)
            }
        }
    }
}
