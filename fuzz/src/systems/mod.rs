//! Small transition systems, whose safety is decided by listing the reachable states.

mod circuit;
mod generate;
mod protocol;
pub(crate) mod runs;

use crate::Case;
use crate::expr::{Expr, Op};
use crate::shrink::smaller;

/// A bit for each state variable, and above them one for each input.
type State = u32;

/// The state variables are the first atoms, and the inputs follow them.
#[derive(Clone, Debug)]
pub(crate) struct System {
    /// The first value of each state variable; `None` for either.
    start: Vec<Option<bool>>,
    inputs: usize,
    moves: Vec<Move>,
    /// A run counts only for as long as this holds.
    constraint: Expr,
    bad: Expr,
    form: Form,
}

#[derive(Clone, Debug)]
struct Move {
    guard: Expr,
    /// The next value of each state variable; `None` for either.
    next: Vec<Option<Expr>>,
}

/// How a system is put to the solver.
#[derive(Clone, Copy, Debug)]
enum Form {
    /// As AIGER. It has one move, with no guard and no value left open.
    Circuit,
    /// As formulas, in the style that this seed picks. It has no input and no constraint.
    Protocol(u64),
}

fn holds(expr: &Expr, state: State) -> bool {
    let of = |arg: &Expr| holds(arg, state);
    match expr.op {
        Op::Constant(value) => value,
        Op::Atom(index) => state >> index & 1 == 1,
        Op::Not => !of(&expr.args[0]),
        Op::And => expr.args.iter().all(of),
        Op::Or => expr.args.iter().any(of),
        Op::Iff => of(&expr.args[0]) == of(&expr.args[1]),
        _ => unreachable!("a system has no other operator"),
    }
}

/// Every state with these values.
fn completions(values: impl Iterator<Item = Option<bool>>) -> Vec<State> {
    let mut states = vec![0];
    for (index, value) in values.enumerate() {
        match value {
            Some(value) => {
                states.iter_mut().for_each(|state| *state |= State::from(value) << index)
            }
            None => states = states.iter().flat_map(|state| [*state, state | 1 << index]).collect(),
        }
    }
    states
}

impl System {
    /// The reachable states with their inputs, nearest first.
    fn reachable(&self) -> Vec<State> {
        let bits = self.start.len();
        let (mut queue, mut reached) = (completions(self.start.iter().copied()), Vec::new());
        let mut is_seen = vec![false; 1 << bits];
        queue.iter().for_each(|&state| is_seen[state as usize] = true);
        let mut position = 0;
        while let Some(&state) = queue.get(position) {
            position += 1;
            let with_inputs = (0..1 << self.inputs).map(|inputs| state | inputs << bits);
            for now in with_inputs.filter(|&now| holds(&self.constraint, now)) {
                reached.push(now);
                for Move { next, .. } in self.moves.iter().filter(|step| holds(&step.guard, now)) {
                    let values = next.iter().map(|value| Some(holds(value.as_ref()?, now)));
                    let is_new = |&to: &State| !std::mem::replace(&mut is_seen[to as usize], true);
                    queue.extend(completions(values).into_iter().filter(is_new));
                }
            }
        }
        reached
    }

    /// Whether a bad state is reachable, and so whether [`System::case`] has a model.
    pub fn is_unsafe(&self) -> bool {
        self.reachable().into_iter().any(|state| holds(&self.bad, state))
    }

    pub fn case(&self) -> Case {
        match self.form {
            Form::Circuit => circuit::case(self),
            Form::Protocol(style) => protocol::case(self, style),
        }
    }

    fn formulas(&mut self) -> impl Iterator<Item = &mut Expr> {
        let moves = self.moves.iter_mut();
        let parts = moves.flat_map(|step| step.next.iter_mut().flatten().chain([&mut step.guard]));
        parts.chain([&mut self.constraint, &mut self.bad])
    }

    /// The systems with one move less, or with one formula simpler.
    pub fn shrink(&self) -> Vec<System> {
        let mut all = Vec::new();
        for at in (0..self.moves.len()).filter(|_| self.moves.len() > 1) {
            all.push(self.clone());
            all[at].moves.remove(at);
        }
        for (at, formula) in self.clone().formulas().enumerate() {
            all.extend(smaller(formula).into_iter().map(|simpler| {
                let mut system = self.clone();
                *system.formulas().nth(at).expect("a clone has the same formulas") = simpler;
                system
            }));
        }
        all
    }
}
