//! Takes the values of names: of variables now and in the next state, and of definitions.

use super::{Evaluator, Goal, Halt, Mentions, Time, Wiring};
use crate::ReadError;
use crate::smv::model::{Meaning, Model};
use crate::smv::operand::{Operand, Reference, Value};
use crate::smv::syntax::Class;
use crate::smv::value::Scalar;
use crate::system::Signal;

impl<'a> Evaluator<'a> {
    /// Replaces names by their values. Arrays and instances stay as they are.
    pub(super) fn load(
        &mut self,
        model: &Model<'a>,
        operand: &mut Operand,
        process: Option<usize>,
        mentions: &mut Mentions,
        offset: usize,
    ) -> Result<(), Halt> {
        let Value::Places(places) = &operand.value else { return Ok(()) };
        let (mut branches, mut needs) = (Vec::new(), Vec::new());
        for &(guard, place) in places {
            match self.load_place(model, place, process, mentions, offset) {
                Err(Halt::Needs(goals)) => needs.extend(goals),
                loaded => branches.push((guard, loaded?)),
            }
            self.spend(1, offset)?;
        }
        if !needs.is_empty() {
            return Err(Halt::Needs(needs));
        }
        let mut operation = self.at(offset);
        operation.pass(Signal::TRUE, operand.failure);
        let value = operation.select_operand(branches)?;
        *operand = Operand { value, failure: operation.finish() };
        Ok(())
    }

    fn load_place(
        &mut self,
        model: &Model<'a>,
        place: Reference,
        process: Option<usize>,
        mentions: &mut Mentions,
        offset: usize,
    ) -> Result<Operand, Halt> {
        let (Reference { name, is_next }, time) = (place, Time { is_next: place.is_next, process });
        let meaning = model.meaning(name);
        let class = match meaning {
            Meaning::Variable(own) if model.variables[own].domain.width() > 0 => {
                model.variables[own].class
            }
            Meaning::Running(_) => Class::Input,
            _ => Class::Frozen,
        };
        let is_input = class == Class::Input;
        mentions.next_state |= is_next && class == Class::State;
        if is_input && is_next {
            let message =
                format!("`{}` is an input, which has no next value", model.full_name(name));
            return Err(self.source.error(offset, message).into());
        }
        mentions.input = mentions.input.or(is_input.then_some(name));
        let scalar = match meaning {
            Meaning::Define(_) => return self.recall_for(Goal::Name(name, time), mentions),
            Meaning::Variable(variable) => self.load_variable(model, variable, time, offset)?,
            Meaning::Running(process) => Scalar::Boolean(self.is_running(model, process, offset)?),
            // A process is a value of `_process_selector_`.
            Meaning::Instance if model.selector.is_some() && model.processes.contains(&name) => {
                Scalar::symbol(
                    model.symbols.get_index_of(&model.full_name(name)).unwrap_or_default(),
                )
            }
            _ => return Ok(Value::Places(vec![(Signal::TRUE, place)]).into()),
        };
        self.workshop.gates.spend(scalar.size() / 4);
        Ok(Value::Scalar(scalar).into())
    }

    fn is_running(
        &mut self,
        model: &Model<'a>,
        process: usize,
        offset: usize,
    ) -> Result<Signal, Halt> {
        let Some(selector) = model.selector else { return Ok(Signal::TRUE) };
        let selected = self.load_variable(model, selector, Time::default(), offset)?;
        let symbol = model.symbols.get_index_of(&model.full_name(model.processes[process]));
        Ok(self.at(offset).equal(&selected, &Scalar::symbol(symbol.unwrap_or_default()))?)
    }

    pub(super) fn load_variable(
        &mut self,
        model: &Model<'a>,
        position: usize,
        time: Time,
        offset: usize,
    ) -> Result<Scalar, Halt> {
        let (variable, gates) = (&model.variables[position], &mut self.workshop.gates);
        let (domain, is_next) = (&variable.domain, time.is_next && variable.class == Class::State);
        let wires = match &mut self.wiring {
            Wiring::Closed(wires) => &wires[position],
            Wiring::Open(made) => {
                let bits = made.entry((position, is_next)).or_insert_with(|| {
                    let inputs = gates.inputs(domain.width());
                    gates.within(&inputs, domain)
                });
                return Ok(domain.decode(bits.clone()));
            }
        };
        let now = wires.bits.clone().map(|bits| domain.decode(bits));
        let now = match (now, variable.always) {
            (Some(now), _) if !is_next => return Ok(now),
            (_, Some(always)) => {
                let process = time.process.filter(|_| is_next);
                return self.assigned(always, Time { is_next, process }, offset);
            }
            (Some(now), None) if !variable.next.is_empty() => now,
            _ => return Ok(domain.decode(gates.within(&wires.choice, domain))),
        };
        // A variable keeps its value while a process runs that does not assign it.
        let given =
            |own: usize| Time { is_next: false, process: Some(model.assignments[own].process) };
        if let Some(process) = time.process {
            let found =
                variable.next.binary_search_by_key(&process, |&own| model.assignments[own].process);
            return found.map_or(Ok(now), |found| {
                self.assigned(variable.next[found], given(variable.next[found]), offset)
            });
        }
        let goals = variable.next.iter().map(|&own| Goal::Assignment(own, given(own)));
        let needs: Vec<_> =
            goals.filter(|goal| !matches!(self.known.get(goal), Some(Some(_)))).collect();
        if !needs.is_empty() {
            return Err(Halt::Needs(needs));
        }
        let mut bits = self.at(offset).encode(&now, domain)?.0;
        for &own in &variable.next {
            let is_running = self.is_running(model, model.assignments[own].process, offset)?;
            let value = self.assigned(own, given(own), offset)?;
            let value = self.at(offset).encode(&value, domain)?.0;
            bits = self.workshop.gates.choose(is_running, [&value, &bits], domain);
        }
        Ok(domain.decode(bits))
    }

    fn assigned(&mut self, assignment: usize, time: Time, offset: usize) -> Result<Scalar, Halt> {
        let value = self.recall(Goal::Assignment(assignment, time))?.operand.value;
        Ok(self.at(offset).scalar(value)?)
    }

    /// What a variable becomes when an assignment gives it this value or set.
    pub(super) fn assign(
        &mut self,
        model: &Model<'a>,
        position: usize,
        value: Value,
    ) -> Result<Operand, ReadError> {
        let assignment = &model.assignments[position];
        let domain = &model.variables[assignment.variable].domain;
        let Wiring::Closed(wires) = &self.wiring else {
            unreachable!("open variables ignore assignments")
        };
        let mut operation = self.workshop.at(self.source, assignment.offset);
        let set = operation.set(value)?;
        let bits = operation.choose_member(&set, domain, &wires[assignment.variable].choice)?;
        Ok(Value::Scalar(domain.decode(bits)).into())
    }
}
