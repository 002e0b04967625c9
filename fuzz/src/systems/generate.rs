//! Seeded systems. The bad states are chosen last, far from the start or just out of reach.

use fastrand::Rng;

use super::{Form, Move, State, System};
use crate::expr::{Expr, Op, atom, constant};

fn signed(index: usize, value: bool) -> Expr {
    if value { atom(index) } else { atom(index).negated() }
}

pub(super) fn cube(rng: &mut Rng, atoms: usize, width: usize) -> Expr {
    match width {
        0 => constant(true),
        1 => signed(rng.usize(..atoms), rng.bool()),
        _ => Op::And.of((0..width).map(|_| cube(rng, atoms, 1)).collect::<Vec<_>>()),
    }
}

/// The next value of a state variable. Counters and shift registers make for long paths.
pub(super) fn update(rng: &mut Rng, index: usize, atoms: usize) -> Expr {
    let toggled = |when: Expr| Op::Iff.of([atom(index), when.negated()]);
    let [x, y, z] = [(); 3].map(|()| cube(rng, atoms, 1));
    match rng.u32(..10) {
        0 | 1 => toggled((0..index).map(atom).fold(constant(true), Expr::and)),
        2 | 3 => index.checked_sub(1).map_or(x, atom),
        4 => toggled(x.and(y)),
        5 => atom(index).or(x.and(y)),
        6 => x.clone().and(y).or(x.negated().and(z)),
        7 => x.and(y),
        8 => x.or(y),
        _ => x,
    }
}

impl System {
    pub fn circuit(rng: &mut Rng) -> System {
        let (bits, inputs) = (rng.usize(1..=9), rng.usize(..=3));
        let next = (0..bits).map(|index| Some(update(rng, index, bits + inputs))).collect();
        let constraint = match rng.u32(..4) {
            0 => cube(rng, bits + inputs, 2).negated(),
            _ => constant(true),
        };
        let moves = vec![Move { guard: constant(true), next }];
        let start = (0..bits).map(|_| (rng.u32(..10) > 0).then(|| rng.u32(..5) == 0)).collect();
        let bad = constant(false);
        System { start, inputs, moves, constraint, bad, form: Form::Circuit }.with_bad_states(rng)
    }

    pub fn protocol(rng: &mut Rng) -> System {
        let (bits, count) = (rng.usize(2..=8), rng.usize(1..=6));
        let start: Vec<_> = (0..bits).map(|_| (rng.u32(..12) > 0).then(|| rng.bool())).collect();
        let guarded_move = |_| {
            let (mut next, width): (Vec<_>, _) =
                ((0..bits).map(|index| Some(atom(index))).collect(), rng.usize(..=2));
            for _ in 0..rng.usize(1..=bits.min(4)) {
                let index = rng.usize(..bits);
                next[index] = match rng.u32(..12) {
                    0 => None,
                    1..6 => Some(constant(rng.bool())),
                    _ => Some(update(rng, index, bits)),
                };
            }
            Move { guard: cube(rng, bits, width), next }
        };
        let moves = (0..count).map(guarded_move).collect();
        let (constraint, bad, form) =
            (constant(true), constant(false), Form::Protocol(rng.u64(..)));
        System { start, inputs: 0, moves, constraint, bad, form }.with_bad_states(rng)
    }

    /// Takes the farthest state or a random one, and leaves out some of its values. A state that is
    /// out of reach stays so.
    fn with_bad_states(mut self, rng: &mut Rng) -> System {
        let (reachable, atoms) = (self.reachable(), self.start.len() + self.inputs);
        let farthest = reachable.last().copied().filter(|_| rng.u32(..3) == 0);
        let target = farthest.unwrap_or_else(|| rng.u32(..1 << atoms));
        let is_reached = |mask: State| reachable.iter().any(|state| (state ^ target) & mask == 0);
        let mut mask: State = (1 << atoms) - 1;
        for _ in 0..if is_reached(mask) { 1 } else { 2 * atoms } {
            let fewer = mask & !(1 << rng.usize(..atoms));
            if is_reached(fewer) == is_reached(mask) {
                mask = fewer;
            }
        }
        let kept = (0..atoms).filter(|index| mask >> index & 1 == 1);
        let values = kept.map(|index| signed(index, target >> index & 1 == 1));
        self.bad = values.reduce(Expr::and).unwrap_or(constant(true));
        self
    }
}
