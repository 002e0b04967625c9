//! Finds what a name, a field or an index refers to.

use super::{Evaluator, Goal, Halt, Mentions, Task, Time};
use crate::ReadError;
use crate::input::error::{printable, suggest};
use crate::smv::model::{Element, MAIN, Meaning, Model, NameId};
use crate::smv::operand::{Operand, Reference, Value};
use crate::smv::syntax::Key;
use crate::smv::value::Scalar;
use crate::system::Signal;

fn one_place(name: NameId, is_next: bool) -> Operand {
    Value::Places(vec![(Signal::TRUE, Reference { name, is_next })]).into()
}

impl<'a> Evaluator<'a> {
    pub(super) fn name(
        &mut self,
        model: &Model<'a>,
        task: &mut Task<'a>,
        path: &[&'a str],
        is_inside_next: bool,
        offset: usize,
    ) -> Result<Operand, Halt> {
        if is_inside_next && task.time.is_next {
            return Err(self
                .source
                .error(offset, "`next` cannot stand inside `next`, even through a definition")
                .into());
        }
        task.mentions.next |= is_inside_next;
        let scope = task.scoped.scope;
        let symbol = match path {
            [only] => model.symbols.get_index_of(*only),
            _ => model.symbols.get_index_of(&path.join(".")),
        };
        if let Some(symbol) = symbol {
            let declared =
                path.iter().try_fold(scope, |parent, part| model.child(parent, Key::Name(part)));
            if declared.is_some_and(|name| {
                !matches!(model.meaning(name), Meaning::Prefix | Meaning::Instance)
            }) {
                let message = "this name is ambiguous: it is declared, and is a constant of an enumeration too";
                return Err(self.source.error(offset, message).into());
            }
            if declared.is_none() {
                return Ok(Value::Scalar(Scalar::symbol(symbol)).into());
            }
        }
        let start = one_place(scope, is_inside_next || task.time.is_next);
        self.descend(model, task, start, path.strip_prefix(&["self"]).unwrap_or(path), offset)
    }

    pub(super) fn field(
        &mut self,
        model: &Model<'a>,
        task: &mut Task<'a>,
        path: &[&'a str],
        offset: usize,
    ) -> Result<Operand, Halt> {
        let start = task.stack[task.stack.len() - 1].clone();
        let found = self.descend(model, task, start, path, offset)?;
        task.stack.pop();
        Ok(found)
    }

    fn descend(
        &mut self,
        model: &Model<'a>,
        task: &mut Task<'a>,
        mut operand: Operand,
        path: &[&'a str],
        offset: usize,
    ) -> Result<Operand, Halt> {
        for part in path {
            let Value::Places(places) = &operand.value else {
                return Err(self
                    .source
                    .error(offset, "only an instance has names inside it")
                    .into());
            };
            let [(_, Reference { name: parent, is_next })] = places[..] else {
                return Err(self
                    .source
                    .error(offset, "an instance cannot be chosen by a variable")
                    .into());
            };
            let name = model
                .child(parent, Key::Name(part))
                .ok_or_else(|| self.undeclared(model, parent, part, offset))?;
            operand = match model.meaning(name) {
                Meaning::Parameter(_) => {
                    let time = Time { is_next, process: task.time.process };
                    self.recall_for(Goal::Name(name, time), &mut task.mentions)?
                }
                _ => one_place(name, is_next),
            };
        }
        Ok(operand)
    }

    /// What is recalled is mentioned by whatever recalls it.
    pub(super) fn recall_for(
        &mut self,
        goal: Goal,
        mentions: &mut Mentions,
    ) -> Result<Operand, Halt> {
        let outcome = self.recall(goal)?;
        mentions.input = mentions.input.or(outcome.mentions.input);
        mentions.next |= outcome.mentions.next;
        mentions.next_state |= outcome.mentions.next_state;
        Ok(outcome.operand)
    }

    fn undeclared(
        &self,
        model: &Model<'a>,
        parent: NameId,
        part: &str,
        offset: usize,
    ) -> ReadError {
        let siblings =
            model.names.iter().skip(1).filter(|name| name.parent == parent).filter_map(|name| {
                match name.key {
                    Key::Name(own) => Some(own),
                    Key::Index(_) => None,
                }
            });
        let help = match part {
            "running" => {
                Some("`running` exists only in a `process`, and in `main` beside one".to_owned())
            }
            "true" | "false" | "True" | "False" => {
                Some(format!("did you mean `{}`?", part.to_uppercase()))
            }
            _ if part.split_once('-').is_some_and(|(start, _)| {
                model.child(parent, Key::Name(start)).is_some() || model.symbols.contains(start)
            }) =>
            {
                Some("`-` can be part of a name, so write a space before `-` and `->`".to_owned())
            }
            _ => suggest(part, siblings.chain(model.symbols.iter().map(String::as_str))),
        };
        let place = if parent == MAIN {
            String::new()
        } else {
            format!(" in `{}`", model.full_name(parent))
        };
        let part: String = part.chars().take(80).map(printable).collect();
        self.source.error(offset, format!("`{part}` is not declared{place}")).with_help(help)
    }

    /// An index out of bounds selects the first element.
    pub(super) fn index(
        &mut self,
        model: &Model<'a>,
        array: Operand,
        index: Operand,
        offset: usize,
    ) -> Result<Operand, ReadError> {
        let mut operation = self.at(offset);
        let (Value::Places(arrays), index) = (operation.strict(array), operation.strict(index))
        else {
            return Err(operation.error("only an array has elements"));
        };
        let index = operation.scalar(index)?;
        let (index, mut places) = (operation.integer_or_word(&index)?, Vec::new());
        let mut choices = Vec::new();
        for (guard, Reference { name, is_next }) in arrays {
            let (low, high) = match (model.meaning(name), index.as_constant()) {
                (Meaning::Array(low, high), _) => (low, high),
                (_, Some(constant)) => (constant, constant),
                _ => {
                    return Err(
                        operation.error(format!("`{}` is not an array", model.full_name(name)))
                    );
                }
            };
            let is_outside = !operation.gates.bits.between(&index, low, high);
            let message =
                || format!("the index of `{}` can be outside {low}..{high}", model.full_name(name));
            operation.fail_if(|gates| gates.and(guard, is_outside), message);
            let mut guards = Vec::new();
            let inside = (low.max(index.low)..=high.min(index.high)).map(|own| (own, None));
            for (own, is_meant) in
                inside.chain((is_outside != Signal::FALSE).then_some((low, Some(is_outside))))
            {
                let missing = || {
                    operation.error(format!("`{}[{own}]` is not declared", model.full_name(name)))
                };
                let name = model.child(name, Key::Index(own)).ok_or_else(missing)?;
                let is_meant =
                    is_meant.unwrap_or_else(|| operation.gates.bits.between(&index, own, own));
                guards.push(is_meant);
                places
                    .push((operation.gates.bits.and(guard, is_meant), Reference { name, is_next }));
            }
            operation.gates.note_index(&index, [low, high], &guards);
            choices.push((guard, guards));
            if !operation.gates.spend(
                4 * (high.min(index.high).saturating_sub(low.max(index.low))).max(0) as usize,
            ) {
                break;
            }
        }
        operation.gates.note_nest(&choices, &places);
        Ok(Operand { value: Value::Places(places), failure: operation.finish() })
    }

    /// The part of an array that is assigned to the same part of another.
    pub(super) fn element(
        &mut self,
        model: &Model<'a>,
        array: Operand,
        element: Element,
        offset: usize,
    ) -> Result<Operand, ReadError> {
        let (low, high) = element.bounds;
        let fits = |(_, place): &(Signal, Reference)| matches!(model.meaning(place.name), Meaning::Array(a, b) if (a, b) == (low, high));
        if !matches!(&array.value, Value::Places(places) if places.iter().all(fits)) {
            return Err(self
                .source
                .error(offset, format!("expected an array with the indices {low}..{high}")));
        }
        self.index(model, array, Value::Scalar(Scalar::number(element.index)).into(), offset)
    }
}
