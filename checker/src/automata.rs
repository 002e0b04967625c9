//! The fixed construction of a program's automaton. It is guarded: every cycle takes a step.

use cpdl_formats::certificate::State;
use cpdl_formats::{Action, Automaton, Program, ProgramNode, Syntax};
use rustc_hash::FxHashSet;

use crate::error::Fault;
use crate::terms::{Literal, Symbol, TRUE};

/// Bounds what one task may build, in cells of about eight bytes.
#[derive(Default)]
pub struct Fuel(usize);

impl Fuel {
    pub fn burn(&mut self, amount: usize) -> Result<(), Fault> {
        self.0 = self.0.saturating_add(amount);
        if self.0 > 1 << 26 {
            return Err(Fault::Limit("its automata need more than 2^26 cells"));
        }
        Ok(())
    }

    /// Pays for a copy of an automaton, before it is made.
    pub fn copy(&mut self, automaton: &[State]) -> Result<(), Fault> {
        self.burn(automaton.iter().map(|state| 12 + state.tests.len() + state.steps.len()).sum())
    }
}

pub fn symbol(action: Action, converse: bool) -> Symbol {
    (action.index() as Symbol + 1) * if converse { -1 } else { 1 }
}

/// A place in a program. It has one state for runs that have moved since the current round of the
/// innermost star began, and one for runs that have not. Only the former may end a round.
#[derive(Clone, Copy)]
struct Place {
    moved: Option<u32>,
    still: Option<u32>,
}

const fn moved(state: u32) -> Place {
    Place { moved: Some(state), still: None }
}

const fn still(state: u32) -> Place {
    Place { moved: None, still: Some(state) }
}

struct Builder(Vec<State>);

impl Builder {
    fn state(&mut self) -> u32 {
        self.0.push(State::default());
        self.0.len() as u32 - 1
    }

    fn test(&mut self, from: Place, literal: Literal, to: Place) {
        for (p, q) in from.moved.zip(to.moved).into_iter().chain(from.still.zip(to.still)) {
            self.0[p as usize].tests.push((literal, q));
        }
    }

    fn step(&mut self, from: Place, symbol: Symbol, to: Place) {
        for p in [from.moved, from.still] {
            if let Some((p, q)) = p.zip(to.moved) {
                self.0[p as usize].steps.push((symbol, q));
            }
        }
    }

    fn copy(&mut self, given: &Automaton, back: bool, from: Place, to: Place) {
        let first = self.0.len() as u32;
        self.0.resize(self.0.len() + given.states as usize, State::default());
        let (start, accept) =
            if back { (&given.accept, &given.start) } else { (&given.start, &given.accept) };
        let start: FxHashSet<u32> = start.iter().copied().collect();
        for &(p, letter, q) in &given.transitions {
            let (p, q) = if back { (q, p) } else { (p, q) };
            let letter = symbol(letter.action, letter.converse != back);
            self.step(moved(first + p), letter, moved(first + q));
            if start.contains(&p) {
                self.step(from, letter, moved(first + q));
            }
        }
        for &q in accept {
            self.test(moved(first + q), TRUE, to);
        }
        if accept.iter().any(|q| start.contains(q)) {
            self.test(from, TRUE, to);
        }
    }
}

/// The automaton of a program, or of its converse if `back`. `literals` has those of its tests.
pub fn automaton_of(
    syntax: &Syntax,
    program: Program,
    back: bool,
    literals: &[Literal],
    fuel: &mut Fuel,
) -> Result<Vec<State>, Fault> {
    let accepting = State { accepting: true, ..State::default() };
    let (states, whole) = match syntax[program] {
        ProgramNode::Star(body) => (vec![accepting], (body, back, still(0), moved(0))),
        _ => (vec![State::default(), accepting], (program, back, moved(0), moved(1))),
    };
    let (mut builder, mut tasks) = (Builder(states), vec![whole]);
    while let Some((program, back, from, to)) = tasks.pop() {
        fuel.burn(1)?;
        match syntax[program] {
            ProgramNode::Action(action) => builder.step(from, symbol(action, back), to),
            ProgramNode::Test(f) => builder.test(from, literals[f.index()], to),
            ProgramNode::Converse(x) => tasks.push((x, !back, from, to)),
            ProgramNode::Choice(x, y) => tasks.extend([(y, back, from, to), (x, back, from, to)]),
            ProgramNode::Sequence(x, y) => {
                let (first, second) = if back { (y, x) } else { (x, y) };
                let between = Place {
                    moved: Some(builder.state()),
                    still: from.still.map(|_| builder.state()),
                };
                tasks.extend([(second, back, between, to), (first, back, from, between)]);
            }
            ProgramNode::Star(body) => {
                let (end, round) = (builder.state(), builder.state());
                builder.test(from, TRUE, Place { moved: Some(end), still: Some(round) });
                builder.test(from, TRUE, Place { moved: None, ..to });
                builder.test(moved(end), TRUE, to);
                builder.test(moved(end), TRUE, moved(round));
                tasks.push((body, back, still(round), moved(end)));
            }
            ProgramNode::Automaton(ref given) => {
                let Automaton { states, start, accept, transitions, .. } = &**given;
                fuel.burn(*states as usize + start.len() + accept.len() + transitions.len())?;
                builder.copy(given, back, from, to);
            }
        }
    }
    Ok(builder.0)
}
