//! Writes a system as formulas, in one of the many ways that users do.

use fastrand::Rng;

use super::{Move, System};
use crate::case::{Case, Role};
use crate::expr::{Expr, Op, action, atom, constant, union};

/// The problem has a model exactly if a bad state is reachable.
pub(super) fn case(system: &System, style: u64) -> Case {
    let rng = &mut Rng::with_seed(style);
    let [guards_are_tests, moves_exist, looks_back, has_idle_step, has_inclusions, runs_backwards] =
        [(); 6].map(|()| rng.u32(..5) == 0);
    let mut statements = Vec::new();
    let mut assign = |step: Expr, index: usize, value: &Expr| {
        for (now, then) in
            [(value.clone(), atom(index)), (value.clone().negated(), atom(index).negated())]
        {
            let axiom = match looks_back {
                true => step.clone().converse().possibly(now).implies(then),
                false => now.implies(step.clone().always(then)),
            };
            statements.push((Role::Global, axiom));
        }
    };
    let (idle, common) = (system.moves.len(), system.moves.len() + 1);
    // With inclusions, the moves that keep the first variable inherit that from a common program.
    let inherits = |step: &Move| has_inclusions && step.next[0] == Some(atom(0));
    if has_inclusions {
        assign(action(common), 0, &atom(0));
    }
    if has_idle_step {
        (0..system.start.len()).for_each(|index| assign(action(idle), index, &atom(index)));
    }
    for (number, step) in system.moves.iter().enumerate() {
        for (index, value) in step.next.iter().enumerate().skip(inherits(step).into()) {
            value.iter().for_each(|value| assign(action(number), index, value));
        }
    }
    let mut choices = Vec::new();
    for (number, step) in system.moves.iter().enumerate() {
        let (guard, mut path) = (|| step.guard.clone(), action(number));
        statements.extend(inherits(step).then(|| (Role::Inclusion(common, false), path.clone())));
        if moves_exist {
            statements.push((Role::Global, guard().implies(path.clone().possibly(constant(true)))));
        }
        if guards_are_tests {
            path = guard().test().then(path);
        } else {
            statements.push((Role::Global, guard().or(path.clone().always(constant(false)))));
        }
        choices.push(if has_idle_step { path.then(action(idle)) } else { path });
    }
    let values = system.start.iter().enumerate().filter_map(|(index, value)| {
        value.map(|value| if value { atom(index) } else { atom(index).negated() })
    });
    let start = Op::And.of(values.chain([constant(true), constant(true)]).collect::<Vec<_>>());
    let (runs, bad) = (union(choices).expect("a system has a move").star(), system.bad.clone());
    statements.push(match runs_backwards {
        true => (Role::Local, bad.and(runs.converse().possibly(start))),
        false => (Role::Prove, start.implies(runs.always(bad.negated()))),
    });
    Case { statements }
}
