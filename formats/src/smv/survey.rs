//! The first evaluation of a model, over all states of the declared types. It checks types and what
//! each part may mention, and finds the conditions under which an expression has no value.

use super::evaluate::{Evaluator, Mentions, Time, Wiring};
use super::failure::Failure;
use super::lexer::Source;
use super::model::{Meaning, Model, NameId, Scoped};
use super::operand::Value;
use super::operation::Workshop;
use super::syntax::{Class, Logic, Moment, Section};
use crate::system::{Hazard, Hazards, Role, Signal, Temporal, Variable};
use crate::{ReadError, Stop, Warning};

pub struct Survey {
    /// By assignment: whether its right side is a set.
    pub has_choice: Vec<bool>,
    /// By specification: whether it mentions an input or the next state.
    pub is_about_steps: Vec<bool>,
    pub hazards: Option<Hazards>,
    pub warnings: Vec<Warning>,
}

/// What a part of a model may mention besides the present state.
#[derive(Clone, Copy, PartialEq)]
enum Allowed {
    Nothing,
    Inputs,
    Steps,
}

struct Surveyor<'a, 'm> {
    model: &'m Model<'a>,
    evaluator: Evaluator<'a>,
    /// Those of the model itself, and not of a specification.
    failures: Vec<Failure>,
    /// What is said of the first state, and of every state. NuSMV joins each of the two before it
    /// looks for failures, so their conjuncts guard each other.
    initial: Vec<(Signal, Option<Failure>)>,
    invariant: Vec<(Signal, Option<Failure>)>,
}

pub fn survey<'a>(
    source: &'a Source<'a>,
    model: &Model<'a>,
    stop: &'a Stop,
) -> Result<Survey, ReadError> {
    let (evaluator, (failures, initial, invariant)) =
        (Evaluator::open(source, stop), Default::default());
    let mut own = Surveyor { model, evaluator, failures, initial, invariant };
    for name in (0..model.names.len()).map(NameId) {
        if matches!(model.meaning(name), Meaning::Define(_)) {
            own.evaluator.define(model, name)?;
        }
    }
    let has_choice = own.assignments()?;
    own.constraints()?;
    let (is_about_steps, failures) = own.specifications()?.into_iter().unzip();
    let mut warnings = Vec::from_iter(own.evaluator.workshop.dialect.warning(source)?);
    let has_ctl = model.specifications.iter().any(|own| own.content.logic == Logic::Ctl);
    if let Some(first) = model.compassion.first().filter(|_| has_ctl) {
        let message = "as in NuSMV, `COMPASSION` holds for LTL only, and CTL ignores it";
        warnings.push(Warning::at(source.line(first.offset), message.to_owned()));
    }
    Ok(Survey { has_choice, is_about_steps, hazards: own.hazards(failures, stop)?, warnings })
}

impl Surveyor<'_, '_> {
    fn admit(
        &self,
        mentions: Mentions,
        allowed: Allowed,
        part: impl Fn() -> String,
        offset: usize,
    ) -> Result<(), ReadError> {
        let fault = match mentions.input {
            Some(input) if allowed == Allowed::Nothing => {
                format!("the input `{}`", self.model.full_name(input))
            }
            _ if mentions.next && allowed != Allowed::Steps => "`next`".to_owned(),
            _ => return Ok(()),
        };
        Err(self.evaluator.source.error(offset, format!("`{}` cannot depend on {fault}", part())))
    }

    fn assignments(&mut self) -> Result<Vec<bool>, ReadError> {
        let (model, mut has_choice) = (self.model, Vec::new());
        for assignment in &model.assignments {
            let outcome = self.evaluator.right_side(model, assignment)?;
            let allowed =
                if assignment.moment == Moment::Next { Allowed::Steps } else { Allowed::Nothing };
            let target = || model.target(assignment.variable, assignment.moment);
            self.admit(outcome.mentions, allowed, target, assignment.offset)?;
            has_choice.push(matches!(outcome.operand.value, Value::Set(_)));
            let own = self.evaluator.variable(model, assignment.variable, false)?;
            let (domain, failure) =
                (&model.variables[assignment.variable].domain, outcome.operand.failure);
            let mut operation = self.evaluator.at(assignment.offset);
            let set = operation.set(outcome.operand.value)?;
            let (exceeds, fails) = (operation.exceeds(&set, domain)?, operation.occurs(failure));
            let message = || format!("`{}` can be assigned a value outside its type", target());
            operation.fail_if(|gates| gates.and(exceeds, !fails), message);
            if assignment.moment == Moment::Next {
                self.failures.extend(failure);
            } else {
                let bits = operation.encode(&own, domain)?.0;
                let holds = operation.is_among(&bits, domain, set.members())?;
                let group = if assignment.moment == Moment::Init {
                    &mut self.initial
                } else {
                    &mut self.invariant
                };
                group.push((holds, failure));
            }
            self.failures.extend(operation.finish());
        }
        Ok(has_choice)
    }

    fn constraints(&mut self) -> Result<(), ReadError> {
        let model = self.model;
        let compassion = model.compassion.iter().flat_map(|own| {
            own.content.each_ref().map(|half| (Section::Justice, half, own.scope, own.offset))
        });
        let constraints = model
            .constraints
            .iter()
            .map(|own| (own.content.0, own.content.1, own.scope, own.offset));
        for (section, expression, scope, offset) in constraints.chain(compassion) {
            let (holds, failure, mentions) =
                self.evaluator.condition(model, Scoped { expression, scope }, Time::default())?;
            let allowed = match section {
                Section::Init | Section::Invar => Allowed::Nothing,
                Section::Justice => Allowed::Inputs,
                Section::Trans => Allowed::Steps,
            };
            self.admit(mentions, allowed, || section.keyword().to_owned(), offset)?;
            match section {
                Section::Init => self.initial.push((holds, failure)),
                Section::Invar => self.invariant.push((holds, failure)),
                Section::Trans | Section::Justice => self.failures.extend(failure),
            }
        }
        for conjuncts in [&self.initial, &self.invariant] {
            let mut operation = self.evaluator.at(0);
            operation.pass_unless_false(conjuncts);
            self.failures.extend(operation.finish());
        }
        Ok(())
    }

    /// For each, whether it is about steps, and its failure.
    fn specifications(&mut self) -> Result<Vec<(bool, Option<Failure>)>, ReadError> {
        let (model, mut results) = (self.model, Vec::new());
        for specification in &model.specifications {
            let (mut mentions, mut failure) = (Mentions::default(), None);
            if let Some(expression) = &specification.content.formula {
                Temporal::try_new(|formula| {
                    let outcome = self.evaluator.formula(
                        model,
                        Scoped { expression, scope: specification.scope },
                        formula,
                    )?;
                    (mentions, failure) = (outcome.mentions, outcome.operand.failure);
                    self.evaluator.at(expression.offset).subformula(outcome.operand.value, formula)
                })?;
            }
            if specification.content.logic == Logic::Ctl {
                self.admit(mentions, Allowed::Nothing, || "SPEC".to_owned(), specification.offset)?;
            }
            results.push((mentions.next_state || mentions.input.is_some(), failure));
        }
        Ok(results)
    }

    fn hazards(
        self,
        of_specifications: Vec<Option<Failure>>,
        stop: &Stop,
    ) -> Result<Option<Hazards>, ReadError> {
        let Evaluator { source, workshop: Workshop { mut gates, failures, .. }, wiring, .. } =
            self.evaluator;
        let (Some(failures), Wiring::Open(made)) = (failures, wiring) else { return Ok(None) };
        let specific = of_specifications
            .iter()
            .enumerate()
            .map(|(position, failure)| (Some(position), failure.as_slice()));
        let mut conditions = Vec::new();
        for (specification, roots) in [(None, &self.failures[..])].into_iter().chain(specific) {
            for (signal, cause) in failures.causes(&mut gates, roots) {
                gates.spend(cause.message.len());
                conditions.push(Hazard {
                    signal,
                    line: source.line(cause.offset),
                    cause: cause.message.clone(),
                    specification,
                    excluded: Default::default(),
                });
            }
        }
        let mut made: Vec<((usize, bool), Vec<Signal>)> =
            made.into_iter().filter(|_| !conditions.is_empty()).collect();
        made.sort_by_key(|&((variable, is_next), _)| (is_next, variable));
        for ((position, is_next), bits) in made {
            let variable = &self.model.variables[position];
            let name =
                self.model.target(position, if is_next { Moment::Next } else { Moment::Always });
            let role = if variable.class == Class::Input { Role::Input } else { Role::State };
            gates.spend(name.len() + self.model.shown_size(&variable.domain));
            gates.check(stop)?;
            gates.system().add_variable(Variable::new(
                name,
                bits,
                self.model.shown(&variable.domain),
                role,
            ));
        }
        gates.check(stop)?;
        Ok((!conditions.is_empty()).then_some(Hazards { circuit: gates.bits.system, conditions }))
    }
}
