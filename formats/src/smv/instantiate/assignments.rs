//! Gives each assignment its variables.

use rustc_hash::FxHashSet;

use super::Builder;
use crate::ReadError;
use crate::smv::model::{Assignment, Element, Meaning, Scoped};
use crate::smv::syntax::{Class, Key, Moment};

impl<'a> Builder<'a> {
    /// The variable on the left of an assignment, or each of an array with the way to it.
    pub(super) fn targets(
        &mut self,
        target: Scoped<'a>,
    ) -> Result<Vec<(usize, Vec<Element>)>, ReadError> {
        let (source, offset) = (self.source, target.expression.offset);
        let misfit = || {
            source
                .error(offset, "only a variable can be assigned, and its indices must be constants")
        };
        let name = self.evaluator.place(&self.model, target)?.ok_or_else(misfit)?;
        let (mut open, mut targets) = (vec![(name, Vec::new())], Vec::new());
        while let Some((name, elements)) = open.pop() {
            self.count_parts(elements.len(), offset)?;
            match self.model.meaning(name) {
                Meaning::Variable(variable) => targets.push((variable, elements)),
                Meaning::Array(low, high) => open.extend((low..=high).rev().filter_map(|index| {
                    let way = [&elements[..], &[Element { index, bounds: (low, high) }]].concat();
                    Some((self.model.child(name, Key::Index(index))?, way))
                })),
                _ => return Err(misfit()),
            }
        }
        Ok(targets)
    }

    /// `stepping` has each variable with the processes that assign its next value.
    pub(super) fn assign(
        &mut self,
        assignment: Assignment<'a>,
        stepping: &mut FxHashSet<(usize, usize)>,
    ) -> Result<(), ReadError> {
        let (position, variable) =
            (self.model.assignments.len(), &mut self.model.variables[assignment.variable]);
        let is_repeated = match assignment.moment {
            Moment::Init => variable.init.replace(position).is_some(),
            Moment::Always => variable.always.replace(position).is_some(),
            Moment::Next => {
                variable.next.push(position);
                !stepping.insert((assignment.variable, assignment.process))
            }
        };
        let fault = match variable.class {
            Class::Input => "cannot be assigned, since it is an input",
            Class::Frozen if assignment.moment != Moment::Init => {
                "cannot be assigned, since a frozen variable has only `init`"
            }
            _ if is_repeated => "is assigned twice",
            _ if variable.always.is_some()
                && (variable.init.is_some() || !variable.next.is_empty()) =>
            {
                "is assigned twice: a plain assignment gives the first and the next value too"
            }
            _ => {
                self.model.assignments.push(assignment);
                return Ok(());
            }
        };
        let target = self.model.target(assignment.variable, assignment.moment);
        Err(self.source.error(assignment.offset, format!("`{target}` {fault}")))
    }
}
