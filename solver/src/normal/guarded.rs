//! Programs as guarded automata, state for state as `docs/certificates.md` prescribes.
//!
//! The checker has its own copy of this construction, so a slip here ends in a rejection.

use cpdl_formats::{Program, ProgramNode, Syntax};
use rustc_hash::FxHashSet;

use super::{Automaton, Lit, State, Sym};
use crate::Reason;

/// The most operators, states and transitions that one problem's programs may unfold into.
const MAX_SIZE: usize = 1 << 25;

/// Counts towards [`MAX_SIZE`].
#[derive(Default)]
pub struct Size(usize);

impl Size {
    pub fn add(&mut self, amount: usize) -> Result<(), Reason> {
        self.0 += amount;
        if self.0 > MAX_SIZE { Err(Reason::AutomatonSize(MAX_SIZE)) } else { Ok(()) }
    }
}

/// A place's state for runs that took a step in this round of the innermost star, then for the rest.
type StatePair = [Option<u32>; 2];

fn moved(state: u32) -> StatePair {
    [Some(state), None]
}

fn still(state: u32) -> StatePair {
    [None, Some(state)]
}

fn add_state(states: &mut Automaton) -> u32 {
    states.push(State::default());
    states.len() as u32 - 1
}

fn add_test(states: &mut Automaton, from: StatePair, test: Lit, to: StatePair) {
    for (source, target) in from.into_iter().zip(to).filter_map(|(p, q)| p.zip(q)) {
        states[source as usize].tests.push((test, target));
    }
}

fn add_step(states: &mut Automaton, from: StatePair, symbol: Sym, to: StatePair) {
    for (source, target) in from.into_iter().filter_map(|p| p.zip(to[0])) {
        states[source as usize].steps.push((symbol, target));
    }
}

fn add_copy(
    states: &mut Automaton,
    given: &cpdl_formats::Automaton,
    back: bool,
    from: StatePair,
    to: StatePair,
) {
    let offset = states.len() as u32;
    states.extend((0..given.states).map(|_| State::default()));
    let (entries, exits) =
        if back { (&given.accept, &given.start) } else { (&given.start, &given.accept) };
    let entries: FxHashSet<&u32> = entries.iter().collect();
    for &(p, letter, q) in &given.transitions {
        let (source, letter, target) =
            if back { (q, Sym::from(letter).converse(), p) } else { (p, letter.into(), q) };
        add_step(states, moved(offset + source), letter, moved(offset + target));
        if entries.contains(&source) {
            add_step(states, from, letter, moved(offset + target));
        }
    }
    exits.iter().for_each(|exit| add_test(states, moved(offset + exit), Lit::TRUE, to));
    if exits.iter().any(|exit| entries.contains(exit)) {
        add_test(states, from, Lit::TRUE, to);
    }
}

/// The automaton of `program`, or of its converse if `back`; `literals` has those of its tests.
pub fn guarded(
    syntax: &Syntax,
    (program, back): (Program, bool),
    literals: &[Lit],
    size: &mut Size,
) -> Result<Automaton, Reason> {
    let mut states = Automaton::new();
    let start = add_state(&mut states);
    let (end, whole) = if let ProgramNode::Star(body) = syntax[program] {
        (start, (body, back, still(start), moved(start)))
    } else {
        let end = add_state(&mut states);
        (end, (program, back, moved(start), moved(end)))
    };
    states[end as usize].accepting = true;
    let mut pending = vec![whole];
    while let Some((program, back, from, to)) = pending.pop() {
        size.add(1)?;
        match &syntax[program] {
            ProgramNode::Action(action) => add_step(&mut states, from, Sym::new(*action, back), to),
            ProgramNode::Test(test) => add_test(&mut states, from, literals[test.index()], to),
            ProgramNode::Converse(inner) => pending.push((*inner, !back, from, to)),
            ProgramNode::Choice(x, y) => pending.extend([y, x].map(|&arm| (arm, back, from, to))),
            ProgramNode::Sequence(x, y) => {
                let [first, second] = if back { [*y, *x] } else { [*x, *y] };
                let middle =
                    [Some(add_state(&mut states)), from[1].map(|_| add_state(&mut states))];
                pending.extend([(second, back, middle, to), (first, back, from, middle)]);
            }
            ProgramNode::Star(body) => {
                let [end, round] = [(); 2].map(|()| add_state(&mut states));
                add_test(&mut states, from, Lit::TRUE, [Some(end), Some(round)]);
                add_test(&mut states, from, Lit::TRUE, [None, to[1]]);
                add_test(&mut states, moved(end), Lit::TRUE, to);
                add_test(&mut states, moved(end), Lit::TRUE, moved(round));
                pending.push((*body, back, still(round), moved(end)));
            }
            ProgramNode::Automaton(given) => {
                size.add(given.states as usize + given.transitions.len())?;
                add_copy(&mut states, given, back, from, to);
            }
        }
    }
    Ok(states)
}
