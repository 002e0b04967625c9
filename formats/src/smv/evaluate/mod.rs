//! The stack machine that turns expressions into gates.
//!
//! An expression may need a definition, a parameter or an assignment that has not been evaluated yet.
//! It then waits on a stack of tasks, so a chain of any length needs no recursion.

mod names;
mod variables;

use rustc_hash::FxHashMap;

use super::failure::Failure;
use super::lexer::Source;
use super::model::{Assignment, Element, Meaning, Model, NameId, Scoped};
use super::operand::{Operand, Value};
use super::operation::{Operation, Workshop};
use super::syntax::{Action, Step};
use super::value::Scalar;
use crate::system::{Signal, Temporal, TemporalNode};
use crate::words::Word;
use crate::{ReadError, Stop};

/// What a step costs, as a number of operations on bits.
const STEP_COST: usize = 4;

/// The bits of the variables.
pub enum Wiring {
    /// Each variable has any value of its type, now and in the next state, whatever is assigned to it.
    /// Its bits are made when it is first read.
    Open(FxHashMap<(usize, bool), Word>),
    /// By variable.
    Closed(Vec<Wires>),
}

pub struct Wires {
    /// Its value now, unless an assignment gives that.
    pub bits: Option<Word>,
    /// The inputs that choose its next value, if there is a choice.
    pub choice: Word,
    /// The line of a state variable in an export.
    pub line: usize,
}

/// When an expression is evaluated.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Time {
    pub is_next: bool,
    /// The process that takes the step, if that is known. Assignments may depend on each other in one
    /// order in one process, and in the opposite order in another.
    pub process: Option<usize>,
}

/// Something whose value is kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    /// A definition or a parameter.
    Name(NameId, Time),
    /// The value that the assignment at this position gives its variable.
    Assignment(usize, Time),
}

/// What an expression mentions besides the present state.
#[derive(Clone, Copy, Default)]
pub struct Mentions {
    pub input: Option<NameId>,
    pub next: bool,
    /// The next value of a variable that can change.
    pub next_state: bool,
}

#[derive(Clone)]
pub struct Outcome {
    pub operand: Operand,
    pub mentions: Mentions,
}

/// Why a step was not done.
enum Halt {
    /// It is tried again after these.
    Needs(Vec<Goal>),
    Error(ReadError),
}

impl From<ReadError> for Halt {
    fn from(error: ReadError) -> Halt {
        Halt::Error(error)
    }
}

/// The evaluation of one expression.
struct Task<'a> {
    scoped: Scoped<'a>,
    time: Time,
    /// Indices to apply after its steps.
    elements: Vec<Element>,
    /// Whether a name that it ends with is replaced by its value.
    loads: bool,
    /// The next step, or element.
    position: usize,
    stack: Vec<Operand>,
    mentions: Mentions,
    /// What it waits for.
    needs: Vec<Goal>,
}

impl<'a> Task<'a> {
    fn new(scoped: Scoped<'a>, time: Time, loads: bool) -> Self {
        let (elements, stack, mentions, needs) = Default::default();
        Task { scoped, time, elements, loads, position: 0, stack, mentions, needs }
    }

    fn of_assignment(assignment: &Assignment<'a>, time: Time) -> Self {
        Task { elements: assignment.elements.clone(), ..Task::new(assignment.value, time, true) }
    }
}

pub struct Evaluator<'a> {
    pub source: &'a Source<'a>,
    pub workshop: Workshop,
    pub wiring: Wiring,
    stop: &'a Stop,
    /// `None` while it is being evaluated.
    known: FxHashMap<Goal, Option<Outcome>>,
}

impl<'a> Evaluator<'a> {
    /// One for all states of the declared types, which tracks failures.
    pub fn open(source: &'a Source<'a>, stop: &'a Stop) -> Self {
        let workshop = Workshop { failures: Some(Default::default()), ..Workshop::default() };
        Evaluator::new(source, stop, workshop, Wiring::Open(FxHashMap::default()))
    }

    pub fn new(source: &'a Source<'a>, stop: &'a Stop, workshop: Workshop, wiring: Wiring) -> Self {
        Evaluator { source, workshop, wiring, stop, known: FxHashMap::default() }
    }

    pub fn at(&mut self, offset: usize) -> Operation<'_> {
        self.workshop.at(self.source, offset)
    }

    /// Counts work, and fails past a limit.
    pub fn spend(&mut self, operations: usize, offset: usize) -> Result<(), ReadError> {
        self.workshop.gates.spend(operations);
        let checked = self.workshop.gates.check(self.stop);
        checked.map_err(|error| error.on_line(self.source.line(offset), self.source.text))
    }

    pub fn value(
        &mut self,
        model: &Model<'a>,
        scoped: Scoped<'a>,
        time: Time,
    ) -> Result<Outcome, ReadError> {
        self.run_plain(model, Task::new(scoped, time, true))
    }

    /// A boolean expression, its failure and what it mentions.
    pub fn condition(
        &mut self,
        model: &Model<'a>,
        scoped: Scoped<'a>,
        time: Time,
    ) -> Result<(Signal, Option<Failure>, Mentions), ReadError> {
        let Outcome { operand, mentions } = self.value(model, scoped, time)?;
        Ok((self.at(scoped.expression.offset).condition(operand.value)?, operand.failure, mentions))
    }

    /// An expression whose temporal operators are added to a formula.
    pub fn formula(
        &mut self,
        model: &Model<'a>,
        scoped: Scoped<'a>,
        formula: &mut Temporal,
    ) -> Result<Outcome, ReadError> {
        self.run(model, Task::new(scoped, Time::default(), true), formula)
    }

    /// The right side of an assignment, before a choice is made or a type applied.
    pub fn right_side(
        &mut self,
        model: &Model<'a>,
        assignment: &Assignment<'a>,
    ) -> Result<Outcome, ReadError> {
        self.run_plain(model, Task::of_assignment(assignment, Time::default()))
    }

    /// The one declared name that an expression refers to, through parameters and constant indices.
    pub fn place(
        &mut self,
        model: &Model<'a>,
        scoped: Scoped<'a>,
    ) -> Result<Option<NameId>, ReadError> {
        let Outcome { operand, mentions } =
            self.run_plain(model, Task::new(scoped, Time::default(), false))?;
        let Value::Places(places) = operand.value else { return Ok(None) };
        let [(Signal::TRUE, place)] = places[..] else { return Ok(None) };
        self.refuse_failure(operand.failure)?;
        Ok((!mentions.next).then_some(place.name))
    }

    pub fn constant(&mut self, model: &Model<'a>, scoped: Scoped<'a>) -> Result<i64, ReadError> {
        let operand = self.value(model, scoped, Time::default())?.operand;
        self.refuse_failure(operand.failure)?;
        let mut operation = self.at(scoped.expression.offset);
        let value = operation.scalar(operand.value)?;
        operation.constant(&value)
    }

    fn refuse_failure(&mut self, failure: Option<Failure>) -> Result<(), ReadError> {
        let Workshop { gates, failures: Some(failures), .. } = &mut self.workshop else {
            return Ok(());
        };
        let causes = failures.causes(gates, failure.as_slice());
        causes
            .first()
            .map_or(Ok(()), |(_, cause)| Err(self.source.error(cause.offset, &cause.message)))
    }

    /// The value of a definition.
    pub fn define(&mut self, model: &Model<'a>, name: NameId) -> Result<Outcome, ReadError> {
        self.patiently(model, |own| own.recall(Goal::Name(name, Time::default())))
    }

    /// The value of a variable, now or in the next state.
    pub fn variable(
        &mut self,
        model: &Model<'a>,
        variable: usize,
        is_next: bool,
    ) -> Result<Scalar, ReadError> {
        let offset = model.names[model.variables[variable].name.0].offset;
        self.patiently(model, |own| {
            own.load_variable(model, variable, Time { is_next, process: None }, offset)
        })
    }

    fn run_plain(&mut self, model: &Model<'a>, mut task: Task<'a>) -> Result<Outcome, ReadError> {
        let mut unused = no_formula();
        self.patiently(model, |own| own.advance(model, &mut task, &mut unused))
    }

    fn run(
        &mut self,
        model: &Model<'a>,
        mut task: Task<'a>,
        formula: &mut Temporal,
    ) -> Result<Outcome, ReadError> {
        self.patiently(model, |own| own.advance(model, &mut task, formula))
    }

    /// Repeats an attempt until it has all that it needs.
    fn patiently<T>(
        &mut self,
        model: &Model<'a>,
        mut attempt: impl FnMut(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, ReadError> {
        loop {
            match attempt(self) {
                Ok(result) => return Ok(result),
                Err(Halt::Error(error)) => return Err(error),
                Err(Halt::Needs(goals)) => {
                    goals.into_iter().try_for_each(|goal| self.reach(model, goal))?
                }
            }
        }
    }

    fn reach(&mut self, model: &Model<'a>, goal: Goal) -> Result<(), ReadError> {
        // The parser lets no temporal operator into a definition, an argument or an assignment.
        let mut unused = no_formula();
        let mut tasks = Vec::from_iter(self.begin(model, goal)?);
        while let Some((goal, task)) = tasks.last_mut() {
            if let Some(needed) = task.needs.pop() {
                tasks.extend(self.begin(model, needed)?);
                continue;
            }
            match self.advance(model, task, &mut unused) {
                Err(Halt::Error(error)) => return Err(error),
                Err(Halt::Needs(goals)) => task.needs = goals,
                Ok(mut outcome) => {
                    if let Goal::Assignment(position, _) = *goal {
                        outcome.operand = self.assign(model, position, outcome.operand.value)?;
                    }
                    self.known.insert(*goal, Some(outcome));
                    tasks.pop();
                }
            }
        }
        Ok(())
    }

    /// The task for a goal, unless that is reached already.
    fn begin(
        &mut self,
        model: &Model<'a>,
        goal: Goal,
    ) -> Result<Option<(Goal, Task<'a>)>, ReadError> {
        let task = match goal {
            Goal::Assignment(position, time) => {
                Task::of_assignment(&model.assignments[position], time)
            }
            Goal::Name(name, time) => match model.meaning(name) {
                Meaning::Define(scoped) => Task::new(scoped, time, true),
                // A parameter stays a name, so that it can be assigned.
                Meaning::Parameter(scoped) => Task::new(scoped, time, false),
                _ => unreachable!("only definitions and parameters are recalled"),
            },
        };
        match self.known.get(&goal) {
            None => {
                self.known.insert(goal, None);
                Ok(Some((goal, task)))
            }
            Some(Some(_)) => Ok(None),
            Some(None) => {
                let name = match goal {
                    Goal::Name(name, _) => model.full_name(name),
                    Goal::Assignment(own, _) => {
                        model.target(model.assignments[own].variable, model.assignments[own].moment)
                    }
                };
                Err(self.source.error(
                    task.scoped.expression.offset,
                    format!("`{name}` is defined in terms of itself"),
                ))
            }
        }
    }

    fn recall(&mut self, goal: Goal) -> Result<Outcome, Halt> {
        let get = |goal| self.known.get(&goal).and_then(Option::as_ref);
        // What does not look ahead is the same in every process.
        let shared = match goal {
            Goal::Name(name, Time { is_next: false, .. }) => get(Goal::Name(name, Time::default())),
            _ => None,
        };
        let outcome = shared.filter(|outcome| !outcome.mentions.next).or_else(|| get(goal));
        let outcome = outcome.ok_or_else(|| Halt::Needs(vec![goal]))?;
        self.workshop.gates.spend(outcome.operand.value.size());
        Ok(outcome.clone())
    }

    /// Runs a task to its end. If it halts, the step that it was at can be tried again.
    fn advance(
        &mut self,
        model: &Model<'a>,
        task: &mut Task<'a>,
        formula: &mut Temporal,
    ) -> Result<Outcome, Halt> {
        let (steps, offset) = (&task.scoped.expression.steps, task.scoped.expression.offset);
        while let Some(step) = steps.get(task.position) {
            let result = self.step(model, task, step, formula)?;
            self.spend(STEP_COST + result.value.size() / 16, step.offset)?;
            task.stack.push(result);
            task.position += 1;
        }
        while let Some(&element) = task.elements.get(task.position - steps.len()) {
            let array = self.take(model, task, 1, offset)?.remove(0);
            task.stack.push(self.element(model, array, element, offset)?);
            task.position += 1;
        }
        let operand = if task.loads {
            self.take(model, task, 1, offset)?.remove(0)
        } else {
            task.stack.remove(0)
        };
        self.spend(operand.value.size(), offset)?;
        Ok(Outcome { operand, mentions: task.mentions })
    }

    /// Loads the last operands, and takes them off the stack.
    fn take(
        &mut self,
        model: &Model<'a>,
        task: &mut Task<'a>,
        count: usize,
        offset: usize,
    ) -> Result<Vec<Operand>, Halt> {
        let (first, mut needs) = (task.stack.len() - count, Vec::new());
        for operand in &mut task.stack[first..] {
            match self.load(model, operand, task.time.process, &mut task.mentions, offset) {
                Err(Halt::Needs(goals)) => needs.extend(goals),
                other => other?,
            }
        }
        if needs.is_empty() { Ok(task.stack.split_off(first)) } else { Err(Halt::Needs(needs)) }
    }

    fn step(
        &mut self,
        model: &Model<'a>,
        task: &mut Task<'a>,
        step: &Step<'a>,
        formula: &mut Temporal,
    ) -> Result<Operand, Halt> {
        let Step { ref action, offset } = *step;
        let scalar = |scalar| Ok(Value::Scalar(scalar).into());
        match *action {
            Action::Boolean(value) => scalar(Scalar::Boolean(value.into())),
            Action::Number(value) => scalar(Scalar::number(value)),
            Action::Word { ref bits, is_signed } => {
                scalar(Scalar::Word { bits: bits.clone(), is_signed })
            }
            Action::Span(low, high) => Ok(Value::span(low, high).into()),
            Action::Name { ref path, is_next } => self.name(model, task, path, is_next, offset),
            Action::Field(ref path) => self.field(model, task, path, offset),
            Action::Index => {
                let mut operands = self.take(model, task, 2, offset)?;
                let (index, array) = (operands.remove(1), operands.remove(0));
                Ok(self.index(model, array, index, offset)?)
            }
            Action::Apply(operator, count) => {
                let operands = self.take(model, task, count, offset)?;
                let mut operation = self.at(offset);
                let value = operation.apply(operator, operands, formula)?;
                Ok(Operand { value, failure: operation.finish() })
            }
            Action::Temporal(modality, bounds) => {
                let operands = self.take(model, task, modality.1.operands(), offset)?;
                let mut operation = self.at(offset);
                let value = operation.modality(modality, bounds, operands, formula)?;
                Ok(Operand { value, failure: operation.finish() })
            }
        }
    }
}

fn no_formula() -> Temporal {
    Temporal::new(|formula| formula.add(TemporalNode::Signal(Signal::TRUE)))
}
