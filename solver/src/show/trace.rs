//! A model that is a single path, told by what each step changes.

use cpdl_formats::{Atom, Problem, ProgramNode, Syntax};
use indexmap::IndexMap;
use serde::Serialize;

use super::{Assignment, counted, printable, shown_name};
use crate::{Model, World};

/// A path from the root. Step `n` leads to world `n` of its [`Diagram`](super::Diagram).
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// The steps, from step 1. The first state is the root.
    pub steps: Vec<Change>,
    /// For a path that runs on for ever: the program of one more step, and the earlier world that
    /// it leads back to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub back: Option<(String, usize)>,
    /// For a circuit: the name of the property whose bad state the path ends in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub violated: Option<String>,
    /// Likewise for a cover, which the path reaches.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reached: Option<String>,
    /// For a system with variables: their first values.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub start: Vec<Assignment>,
}

/// A step of a [`Trace`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The atomic program.
    pub program: String,
    /// The propositions that become true.
    pub set: Vec<String>,
    /// The propositions that become false.
    pub cleared: Vec<String>,
    /// For a system with variables: those that change, with their new values.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Assignment>,
}

/// A line of a trace, or a box in its picture.
pub(super) enum Moment<'a> {
    /// All that is true after this step. It is the first, or follows a gap.
    State(usize),
    Step(usize, &'a Change),
    /// This many steps are left out.
    Gap(usize),
}

/// Whether the problem speaks of paths of any length. Other problems' models read best as worlds.
pub(crate) fn is_about_paths(problem: &Problem) -> bool {
    let syntax = problem.syntax();
    syntax.programs().any(|program| matches!(syntax[program], ProgramNode::Star(_)))
}

impl Trace {
    /// `None` unless each world has one edge to the next, and the last has at most one.
    pub(super) fn of_path(model: &Model, syntax: &Syntax) -> Option<Trace> {
        let only_in = |one: World, other: World| -> Vec<String> {
            let is_missing = |atom: &&Atom| model.atoms(other).binary_search(atom).is_err();
            model.atoms(one).iter().filter(is_missing).map(|&a| syntax[a].to_owned()).collect()
        };
        let mut trace = Trace {
            steps: Vec::new(),
            back: None,
            violated: None,
            reached: None,
            start: Vec::new(),
        };
        for world in model.worlds() {
            let is_last = world.index() + 1 == model.len();
            match *model.edges(world) {
                [] if is_last => {}
                [(action, to)] if is_last => trace.back = Some((syntax[action].into(), to.index())),
                [(action, to)] if to.index() == world.index() + 1 => trace.steps.push(Change {
                    program: syntax[action].to_owned(),
                    set: only_in(to, world),
                    cleared: only_in(world, to),
                    values: Vec::new(),
                }),
                _ => return None,
            }
        }
        Some(trace)
    }

    pub(super) fn names_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let steps = self.steps.iter_mut().flat_map(|Change { program, set, cleared, .. }| {
            [program].into_iter().chain(set).chain(cleared)
        });
        steps.chain(self.back.iter_mut().map(|(program, _)| program))
    }

    /// At most `limit` moments. A longer trace loses its middle.
    pub(super) fn moments(&self, limit: Option<usize>) -> Vec<Moment<'_>> {
        let last = self.steps.len();
        let step = |number: usize| Moment::Step(number, &self.steps[number - 1]);
        let mut moments = vec![Moment::State(0)];
        match limit.filter(|&limit| last >= limit.max(3)) {
            None => moments.extend((1..=last).map(step)),
            Some(limit) => {
                let each_end = limit.saturating_sub(3) / 2;
                let resumed = last - each_end;
                moments.extend((1..=each_end).map(step));
                moments.extend([Moment::Gap(resumed - each_end - 1), Moment::State(resumed)]);
                moments.extend((resumed + 1..=last).map(step));
            }
        }
        moments
    }

    /// With variables, what a moment shows: all values, or those that change.
    pub(super) fn values(&self, moment: &Moment) -> Option<Vec<String>> {
        let shown = match *moment {
            _ if self.start.is_empty() => return None,
            Moment::Gap(_) => return None,
            Moment::Step(_, change) => change.values.iter().collect(),
            Moment::State(step) => {
                let all =
                    self.start.iter().chain(self.steps[..step].iter().flat_map(|s| &s.values));
                Vec::from_iter(
                    all.map(|own| (&own.name, own)).collect::<IndexMap<_, _>>().into_values(),
                )
            }
        };
        Some(shown.into_iter().map(Assignment::to_string).collect())
    }

    /// Whether the last step leads back to this one.
    pub(super) fn loops_from(&self, step: usize) -> bool {
        self.back.as_ref().is_some_and(|&(_, start)| start == step)
    }

    /// How the path ends, if there is something to say.
    pub(super) fn ending(&self) -> Option<String> {
        let last = self.steps.len();
        // A system's own names need no quotes, as they are no part of a formula.
        let shown = if self.start.is_empty() { shown_name } else { printable };
        match (&self.violated, &self.reached, &self.back) {
            (Some(name), ..) => Some(format!("step {last} violates {}", shown(name))),
            (_, Some(name), _) => Some(format!("step {last} reaches {}", shown(name))),
            (.., Some((program, to))) => {
                Some(format!("then {} leads back to step {to}", shown_name(program)))
            }
            _ => None,
        }
    }
}

impl Change {
    /// Each name that changes, and whether it becomes true.
    pub(super) fn literals(&self) -> impl Iterator<Item = (&str, bool)> {
        let set = self.set.iter().map(|name| (&**name, true));
        set.chain(self.cleared.iter().map(|name| (&**name, false)))
    }
}

pub(super) fn gap(steps: usize) -> String {
    format!("{} not shown", counted(steps, "step"))
}
