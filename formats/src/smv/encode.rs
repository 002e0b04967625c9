//! The second evaluation of a model, which makes its system.
//!
//! A state of the model is a value of the latches. The inputs hold what is decided in the step that
//! leaves it: the input variables, the process, and each choice of a next value.

use rustc_hash::FxHashSet;

use super::evaluate::{Evaluator, Time, Wires, Wiring};
use super::gates::Gates;
use super::graph::Form;
use super::lexer::Source;
use super::model::{MAIN, Meaning, Model, NameId, Placed, Scoped};
use super::operand::Value;
use super::operation::Workshop;
use super::survey::Survey;
use super::syntax::{
    Class, Connective, Logic, Modality, Quantifier, Section, Shape, Specification,
};
use super::temporal;
use super::value::{Domain, Scalar};
use crate::system::{
    Claim, Condition, Node, Property, Role, Signal, System, Temporal, TemporalNode, Variable,
};
use crate::words::{self, Word};
use crate::{ReadError, Stop};

/// What the system is to answer.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Specifications,
    /// Whether every reachable state has a successor.
    Deadlock,
}

struct Encoder<'a, 'm> {
    model: &'m Model<'a>,
    survey: &'m Survey,
    evaluator: Evaluator<'a>,
    /// True in the first cycle. It is made when a condition on the first state is no reset.
    first: Option<Signal>,
    /// What every state meets. `true` marks a condition on the first state, which stands under `first`.
    states: Vec<(Condition, bool)>,
    /// What every step meets.
    steps: Vec<Condition>,
    /// By variable: whether an assignment gives it one first value, which is then in its type.
    is_assigned: Vec<bool>,
}

pub fn encode<'a>(
    source: &'a Source<'a>,
    model: &Model<'a>,
    survey: &Survey,
    purpose: Purpose,
    gates: Gates,
    stop: &'a Stop,
) -> Result<Gates, ReadError> {
    let mut workshop = Workshop { gates, ..Workshop::default() };
    let wiring = Wiring::Closed(wire(model, survey, &mut workshop.gates, stop)?);
    let evaluator = Evaluator::new(source, stop, workshop, wiring);
    let (states, steps, is_assigned) = (Vec::new(), Vec::new(), vec![false; model.variables.len()]);
    let mut own = Encoder { model, survey, evaluator, first: None, states, steps, is_assigned };
    let defines = own.defines()?;
    let values = (0..model.variables.len())
        .map(|position| own.variable(position))
        .collect::<Result<Vec<_>, _>>()?;
    defines.into_iter().for_each(|variable| own.system().add_variable(variable));
    own.constraints(purpose)?;
    own.exclude_spare_codes(&values);
    match purpose {
        Purpose::Specifications => own.specifications()?,
        Purpose::Deadlock => own.deadlock()?,
    }
    own.evaluator.spend(0, 0)?;
    let mut gates = own.evaluator.workshop.gates;
    let conditions = own.states.into_iter().chain(own.steps.into_iter().map(|step| (step, false)));
    for (condition, is_initial) in conditions.filter(|own| own.0.signal != Signal::TRUE) {
        if let Some(graph) = gates.graph.as_mut().filter(|_| !is_initial) {
            graph.condition("always", condition.signal);
        }
        gates.system().add_constraint(condition);
    }
    if let Err(circle) = gates.system().order() {
        let position =
            values.iter().position(|bits| bits.contains(&circle.signal)).unwrap_or_default();
        let variable = &model.variables[position];
        let offset = variable.init.map_or(0, |init| model.assignments[init].offset);
        return Err(source.error(
            offset,
            format!("`init({})` is defined in terms of itself", model.full_name(variable.name)),
        ));
    }
    Ok(gates)
}

/// Makes latches and inputs in the order of their declarations, each input beside its latch. This is
/// the order that suits a BDD. The process is chosen first, since everything depends on it.
fn wire(
    model: &Model,
    survey: &Survey,
    gates: &mut Gates,
    stop: &Stop,
) -> Result<Vec<Wires>, ReadError> {
    let mut wire_one = |position: usize| {
        let variable = &model.variables[position];
        let (name, width) = (model.full_name(variable.name), variable.domain.width());
        gates.spend(name.len().saturating_mul(width));
        gates.check(stop)?;
        if variable.class == Class::Input {
            let inputs = gates.inputs(width);
            words::name(gates.system(), &inputs, &name);
            let bits = Some(gates.within(&inputs, &variable.domain));
            return Ok(Wires { bits, choice: Word::new(), line: 0 });
        }
        let mut assignments = variable.always.iter().chain(&variable.next).peekable();
        let is_free = variable.class == Class::State && assignments.peek().is_none();
        let has_choice = is_free || assignments.any(|&own| survey.has_choice[own]);
        if variable.always.is_some() && !has_choice {
            return Ok(Wires { bits: None, choice: Word::new(), line: 0 });
        }
        let (mut bits, mut choice) = (Word::new(), Word::new());
        for _ in 0..width {
            bits.push(gates.system().latch(None));
            choice.extend(has_choice.then(|| gates.system().input()));
        }
        words::name(gates.system(), &bits, &name);
        words::name(gates.system(), &choice, &format!("choice({name})"));
        let line = gates.graph.as_mut().map_or(0, |graph| {
            graph.input(&choice);
            graph.state(&bits, &variable.domain)
        });
        Ok::<_, ReadError>(Wires { bits: Some(bits), choice, line })
    };
    let selector = model.selector.map(&mut wire_one).transpose()?;
    let others = (0..model.selector.unwrap_or(model.variables.len())).map(wire_one);
    others.chain(selector.map(Ok)).collect()
}

impl<'a> Encoder<'a, '_> {
    fn gates(&mut self) -> &mut Gates {
        &mut self.evaluator.workshop.gates
    }

    fn system(&mut self) -> &mut System {
        self.gates().system()
    }

    fn condition(&self, signal: Signal, label: String, offset: usize) -> Condition {
        Condition {
            label: Some(label),
            line: Some(self.evaluator.source.line(offset)),
            ..signal.into()
        }
    }

    fn shown(
        &mut self,
        name: NameId,
        value: &Scalar,
        domain: &Domain,
        role: Role,
    ) -> Result<Variable, ReadError> {
        let (offset, name) = (self.model.names[name.0].offset, self.model.full_name(name));
        self.evaluator.spend(name.len() + self.model.shown_size(domain), offset)?;
        // What only a trace shows is no part of the model.
        let graph = self.gates().graph.take();
        let bits = self.evaluator.at(offset).encode(value, domain)?.0;
        self.gates().graph = graph;
        Ok(Variable::new(name, bits, self.model.shown(domain), role))
    }

    /// The definitions that have one value in each cycle, for traces.
    fn defines(&mut self) -> Result<Vec<Variable>, ReadError> {
        let (model, mut variables) = (self.model, Vec::new());
        for name in (0..model.names.len())
            .map(NameId)
            .filter(|&name| matches!(model.meaning(name), Meaning::Define(_)))
        {
            let outcome = self.evaluator.define(model, name)?;
            if let (Value::Scalar(value), false) = (outcome.operand.value, outcome.mentions.next) {
                variables.push(self.shown(name, &value, &value.domain(), Role::Derived)?);
            }
        }
        Ok(variables)
    }

    /// Connects a variable's latches, and returns its bits.
    fn variable(&mut self, position: usize) -> Result<Word, ReadError> {
        let (model, variable) = (self.model, &self.model.variables[position]);
        let (domain, now) = (&variable.domain, self.evaluator.variable(model, position, false)?);
        let role = if variable.class == Class::Input { Role::Input } else { Role::State };
        let shown = self.shown(variable.name, &now, domain, role)?;
        let bits = shown.bits.clone();
        self.system().add_variable(shown);
        if role == Role::Input || variable.always.is_some_and(|own| !self.survey.has_choice[own]) {
            return Ok(bits);
        }
        let assigned = variable.next.first().or(variable.always.as_ref());
        let offset = assigned
            .map_or(model.names[variable.name.0].offset, |&own| model.assignments[own].offset);
        let next = self.evaluator.variable(model, position, true)?;
        let (next, line) = (
            self.evaluator.at(offset).encode(&next, domain)?.0,
            self.evaluator.source.line(offset),
        );
        for (&latch, signal) in bits.iter().zip(next.iter().copied()) {
            self.system().set_next(latch, signal);
            self.system().set_line(latch, Some(line));
        }
        let first = self.start(position, &bits)?;
        if let (Some(graph), Wiring::Closed(wires)) =
            (&mut self.evaluator.workshop.gates.graph, &self.evaluator.wiring)
        {
            let value = |bits| Form::from(domain.decode(bits));
            graph.connect(wires[position].line, first.clone().map(value), value(next));
        }
        self.is_assigned[position] = first.is_some();
        Ok(bits)
    }

    /// Gives a variable what is assigned to it at first. Returns the bits of that, if it is one value.
    fn start(&mut self, position: usize, bits: &[Signal]) -> Result<Option<Word>, ReadError> {
        let (model, variable) = (self.model, &self.model.variables[position]);
        let Some(init) = variable.init.or(variable.always).map(|own| &model.assignments[own])
        else {
            return Ok(None);
        };
        let value = self.evaluator.right_side(model, init)?.operand.value;
        let mut operation = self.evaluator.at(init.offset);
        let set = operation.set(value)?;
        if set.others.is_empty() {
            let first = operation.encode(&set.first, &variable.domain)?.0;
            for (&latch, &signal) in bits.iter().zip(&first) {
                self.system().set_reset(latch, Some(signal));
            }
            return Ok(Some(first));
        }
        let is_member = operation.is_among(bits, &variable.domain, set.members())?;
        self.initially(self.condition(is_member, model.target(position, init.moment), init.offset));
        Ok(None)
    }

    fn initially(&mut self, condition: Condition) {
        self.gates().graph.iter_mut().for_each(|own| own.condition("initially", condition.signal));
        self.restrict_start(condition);
    }

    /// Adds a condition on the first state. Conjuncts that fix a latch become its reset.
    fn restrict_start(&mut self, condition: Condition) {
        let (mut open, mut seen, mut rest) =
            (vec![condition.signal], FxHashSet::default(), Signal::TRUE);
        while let Some(signal) = open.pop().filter(|_| self.gates().spend(1)) {
            match self.system().nodes()[signal.node()] {
                _ if !seen.insert(signal) => {}
                Node::And(operands) if !signal.is_negated() => open.extend(operands),
                Node::Latch { reset: None, .. } => {
                    self.system().set_reset(signal, Some(Signal::TRUE))
                }
                Node::Latch { reset: Some(reset), .. }
                    if reset == Signal::from(!signal.is_negated()) => {}
                _ => rest = self.gates().bits.and(rest, signal),
            }
        }
        if rest != Signal::TRUE {
            let first =
                self.first.unwrap_or_else(|| self.flag("first", Signal::TRUE, Signal::FALSE));
            self.first = Some(first);
            let signal = self.gates().bits.implies(first, rest);
            self.states.push((Condition { signal, ..condition }, true));
        }
    }

    /// A latch of our own, whose name no variable can have.
    fn flag(&mut self, name: &str, reset: Signal, next: Signal) -> Signal {
        let latch = self.system().latch(Some(reset));
        self.system().set_next(latch, next);
        self.system().name(latch, &format!("({name})"));
        latch
    }

    /// Makes a flag a variable of the flat model, and returns its line.
    fn declare(&mut self, flag: Signal) -> usize {
        self.gates().graph.as_mut().map_or(0, |graph| graph.state(&[flag], &Domain::Boolean))
    }

    /// Gives that variable, which is false at first, its next value.
    fn complete(&mut self, line: usize, next: Signal) {
        let first = Some(Signal::FALSE.into());
        if let Some(graph) = &mut self.gates().graph {
            graph.connect(line, first, next.into());
        }
    }

    /// A next value is always in its type, so this is needed only of the first.
    fn exclude_spare_codes(&mut self, values: &[Word]) {
        for (position, (variable, bits)) in self.model.variables.iter().zip(values).enumerate() {
            let is_derived = variable.always.is_some_and(|own| !self.survey.has_choice[own]);
            if variable.class == Class::Input || is_derived || self.is_assigned[position] {
                continue;
            }
            let nodes = self.system().nodes();
            let first = bits.iter().map(|&bit| match nodes[bit.node()] {
                Node::Latch { reset: Some(reset), .. } => reset,
                _ => bit,
            });
            let first: Word = first.collect();
            let is_in = self.gates().bits.is_in(&first, &variable.domain);
            let label = format!("the type of {}", self.model.full_name(variable.name));
            self.restrict_start(self.condition(
                is_in,
                label,
                self.model.names[variable.name.0].offset,
            ));
        }
    }

    fn constraints(&mut self, purpose: Purpose) -> Result<(), ReadError> {
        let model = self.model;
        for &Placed { content: (section, expression), scope, offset } in &model.constraints {
            let holds =
                self.evaluator.condition(model, Scoped { expression, scope }, Time::default())?.0;
            let condition = self.condition(holds, model.in_scope(section.keyword(), scope), offset);
            self.evaluator.spend(condition.label.as_ref().map_or(0, String::len), offset)?;
            match section {
                Section::Init => self.initially(condition),
                Section::Invar => self.states.push((condition, false)),
                Section::Trans => self.steps.push(condition),
                Section::Justice if purpose == Purpose::Deadlock => {}
                Section::Justice => {
                    self.gates().graph.iter_mut().for_each(|own| own.condition("often", holds));
                    self.system().add_fairness(condition);
                }
            }
        }
        Ok(())
    }

    /// Where the next state meets every `INVAR`.
    fn leads_to_state(&mut self) -> Result<Signal, ReadError> {
        let (model, mut all) = (self.model, Signal::TRUE);
        for own in model.constraints.iter().filter(|own| own.content.0 == Section::Invar) {
            let scoped = Scoped { expression: own.content.1, scope: own.scope };
            let holds =
                self.evaluator.condition(model, scoped, Time { is_next: true, process: None })?.0;
            all = self.gates().and(all, holds);
        }
        Ok(all)
    }

    /// Lets a run end in a cycle that takes no step, and returns the input that says so. An invariant
    /// must hold even in a state that has no successor.
    fn allow_last_cycle(&mut self) -> Signal {
        let is_last = self.gates().inputs(1)[0];
        self.system().name(is_last, "(last)");
        let has_ended = self.flag("ended", Signal::FALSE, is_last);
        let line = self.declare(has_ended);
        self.complete(line, is_last);
        for step in &mut self.steps {
            step.signal = self.evaluator.workshop.gates.or(is_last, step.signal);
        }
        self.states.push(((!has_ended).into(), false));
        is_last
    }

    fn specifications(&mut self) -> Result<(), ReadError> {
        let specifications = || self.model.specifications.iter().zip(&self.survey.is_about_steps);
        let invariants = specifications().filter(|(own, _)| own.content.logic == Logic::Invariant);
        let kinds: FxHashSet<bool> =
            invariants.map(|(_, &is_about_steps)| is_about_steps).collect();
        let specifications: Vec<_> = specifications().collect();
        let mut takes_step =
            if kinds.contains(&true) { self.leads_to_state()? } else { Signal::TRUE };
        if kinds.contains(&false) && !self.steps.is_empty() {
            let is_last = self.allow_last_cycle();
            takes_step = self.gates().and(takes_step, !is_last);
        }
        for (position, (specification, &is_about_steps)) in specifications.into_iter().enumerate() {
            let &Placed { content, scope, offset } = specification;
            let claim = match self.claim(content, scope)? {
                Claim::Safety(bad) if is_about_steps => {
                    Claim::Safety(self.gates().and(bad, takes_step))
                }
                claim => claim,
            };
            let owner =
                if scope == MAIN { String::new() } else { self.model.full_name(scope) + "." };
            let (label, text) = (
                content.name.as_ref().map(|name| owner + name),
                self.model.in_scope(&content.text, scope),
            );
            self.evaluator.spend(text.len() + label.as_ref().map_or(0, String::len), offset)?;
            let line = Some(self.evaluator.source.line(offset));
            self.system().add_property(Property {
                label,
                line,
                text: Some(text),
                specification: Some(position),
                ..Property::new(claim)
            });
        }
        Ok(())
    }

    fn claim(
        &mut self,
        specification: &'a Specification<'a>,
        scope: NameId,
    ) -> Result<Claim, ReadError> {
        let (model, logic) = (self.model, specification.logic);
        let Some(expression) = &specification.formula else {
            return Ok(Claim::Unsupported(
                if logic == Logic::Psl { "PSL" } else { "COMPUTE" }.to_owned(),
            ));
        };
        let scoped = Scoped { expression, scope };
        if logic == Logic::Invariant {
            return Ok(Claim::Safety(!self.evaluator.condition(model, scoped, Time::default())?.0));
        }
        let formula = Temporal::try_new(|formula| {
            let value = self.evaluator.formula(model, scoped, formula)?.operand.value;
            let mut root = self.evaluator.at(expression.offset).subformula(value, formula)?;
            for compassion in model.compassion.iter().filter(|_| logic == Logic::Ltl) {
                let mut recurs = |expression| {
                    let holds = self
                        .evaluator
                        .condition(
                            model,
                            Scoped { expression, scope: compassion.scope },
                            Time::default(),
                        )?
                        .0;
                    self.evaluator
                        .spend(1024, compassion.offset)
                        .map(|()| temporal::recurs(formula, holds))
                };
                let (asked, granted) =
                    (recurs(&compassion.content[0])?, recurs(&compassion.content[1])?);
                let assumption = temporal::connect(formula, Connective::Implies, asked, granted);
                root = temporal::connect(formula, Connective::Implies, assumption, root);
            }
            Ok::<_, ReadError>(root)
        })?;
        Ok(if logic == Logic::Ltl { Claim::Ltl(formula) } else { Claim::Ctl(formula) })
    }

    /// CTL cannot see a state without a successor. So a step that the model forbids is allowed, and
    /// sets a latch for good. A deadlock is then a state in which every step sets it.
    fn deadlock(&mut self) -> Result<(), ReadError> {
        let (steps, leads_to_state) = (std::mem::take(&mut self.steps), self.leads_to_state()?);
        let is_stuck = self.flag("stuck", Signal::FALSE, Signal::FALSE);
        let line = self.declare(is_stuck);
        let goes_on = self
            .gates()
            .all(steps.iter().map(|step| step.signal).chain([leads_to_state, !is_stuck]));
        self.system().set_next(is_stuck, !goes_on);
        self.complete(line, !goes_on);
        for (Condition { signal, .. }, is_initial) in &mut self.states {
            let gates = &mut self.evaluator.workshop.gates;
            *signal = match is_initial {
                true => gates.bits.or(is_stuck, *signal),
                false => gates.or(is_stuck, *signal),
            };
        }
        let formula = Temporal::new(|formula| {
            let is_alive = formula.add(TemporalNode::Signal(!is_stuck));
            let can_step = formula.add(TemporalNode::SomeNext(is_alive));
            let holds = temporal::connect(formula, Connective::Implies, is_alive, can_step);
            temporal::apply(formula, Modality(Quantifier::AllPaths, Shape::Always), None, &[holds])
        });
        let text = Some("every reachable state has a successor".to_owned());
        self.system().add_property(Property { text, ..Property::new(Claim::Ctl(formula)) });
        Ok(())
    }
}
