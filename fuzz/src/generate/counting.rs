//! Problems with counts, nominals, loops and overlaps, in the shapes that are hard for reasoners.

use super::Generator;
use crate::case::Role;
use crate::expr::{Expr, Letter, Op, at_least, at_most, constant, nominal, step};

fn flipped((index, reversed): Letter) -> Letter {
    (index, !reversed)
}

impl Generator {
    /// One of the shapes below. They overlap, since most faults need two constructs to meet.
    pub(super) fn counting_shape(&mut self) {
        match self.rng.u32(..if self.nominals > 0 { 12 } else { 8 }) {
            0 => self.random_formulas(),
            1 | 2 => self.crowd(),
            3 => self.counted_parent(),
            4 => self.endless_chain(),
            5 => self.loops_and_overlaps(),
            6 | 7 => self.terminology(),
            8 | 9 => self.individuals(),
            10 => self.shared_nominal(),
            _ => self.bounded_universe(),
        }
    }

    /// Nearly always simple, for that is what is decidable.
    fn counted(&mut self) -> Letter {
        let anything = self.one_in(40);
        let allowed = (0..self.actions).filter(|&index| anything || self.case.is_simple(index));
        let index = self.rng.choice(allowed.collect::<Vec<_>>()).unwrap_or_else(|| {
            self.actions += 1;
            self.actions - 1
        });
        (index, self.one_in(3))
    }

    fn number(&mut self) -> u32 {
        match self.rng.u32(..100) {
            0 => self.rng.u32(5..1000),
            1..4 => self.rng.u32(4..10),
            _ => [1, 1, 1, 2, 2, 3][self.rng.usize(..6)],
        }
    }

    fn name(&mut self) -> Expr {
        nominal(self.rng.usize(..self.nominals))
    }

    /// A formula to count: often `true` or a literal.
    fn filler(&mut self) -> Expr {
        match self.rng.u32(..8) {
            0 | 1 => constant(true),
            2..6 => self.formula(0),
            _ => self.formula_up_to(2),
        }
    }

    /// A nominal, a loop or an overlap, or its negation.
    pub(super) fn counting_literal(&mut self) -> Expr {
        let fact = match self.rng.u32(..if self.nominals > 0 { 8 } else { 2 }) {
            0 => Op::Loop((self.counted().0, false)).of([]),
            1 => Op::Overlap([self.counted(), self.counted()]).of([]),
            _ => self.name(),
        };
        if self.one_in(3) { fact.negated() } else { fact }
    }

    pub(super) fn count(&mut self, body: Expr) -> Expr {
        let (number, letter) = (self.number(), self.counted());
        match self.rng.u32(..7) {
            0 => at_least(number, letter, body.clone()).and(at_most(number, letter, body)),
            1..4 => at_least(number, letter, body),
            _ => at_most(number, letter, body),
        }
    }

    /// States a formula at the root, a step away from it, or wherever some literal holds.
    fn place(&mut self, formula: Expr) {
        match self.rng.u32(..6) {
            0 => {
                let trigger = self.literal();
                self.state(Role::Global, trigger.clone().implies(formula));
                self.state(Role::Local, trigger);
            }
            1 => {
                let beyond = self.program_up_to(1).possibly(formula);
                self.state(Role::Local, beyond);
            }
            _ => self.state(Role::Local, formula),
        }
    }

    /// Demands for successors under caps that are about tight, so that some must be the same.
    fn crowd(&mut self) {
        let (letter, mut total, mut parts) = (self.counted(), 0, Vec::new());
        for _ in 0..self.rng.usize(2..=4) {
            let along = if self.one_in(4) { self.counted() } else { letter };
            if along.0 != letter.0 && self.rng.bool() {
                self.state(Role::Inclusion(letter.0, letter.1), step(along));
            }
            let number = self.number();
            total += number;
            parts.push(at_least(number, along, self.filler()));
        }
        for _ in 0..self.rng.usize(1..=3) {
            let room = self.rng.u32(total / 3..=total);
            parts.push(at_most(room, letter, self.filler()));
        }
        if self.rng.bool() {
            parts.push(step(letter).always(self.formula_up_to(2)));
        }
        self.place(Op::And.of(parts));
    }

    /// A cap that the parent falls under, so that it must meet the child's demands.
    fn counted_parent(&mut self) {
        let (down, room) = (self.counted(), self.number());
        let (up, here) = (flipped(down), self.formula_up_to(1));
        let cap = at_most(room, up, self.filler());
        let wanted = if self.rng.bool() { here.clone().negated() } else { self.formula_up_to(2) };
        let mut child = at_least(room, up, wanted);
        if self.rng.bool() {
            self.state(Role::Global, cap);
        } else {
            child = child.and(cap);
        }
        let children = at_least(self.number(), down, child);
        self.place(here.and(children));
    }

    /// Every world has a successor and few predecessors, and the root has none: the model is infinite.
    fn endless_chain(&mut self) {
        let (down, width) = (self.counted(), self.rng.u32(1..=2));
        let (next, counted) = (self.filler(), self.filler());
        self.state(Role::Global, at_least(width, down, next));
        let room = self.rng.u32(1..=width);
        self.state(Role::Global, at_most(room, flipped(down), counted));
        self.state(Role::Local, step(flipped(down)).always(constant(false)));
        if self.has_star() {
            let way = step(if self.rng.bool() { down } else { flipped(down) });
            let way = if self.one_in(3) { way.then(self.program_up_to(1)) } else { way };
            let goal = self.formula_up_to(1);
            self.state(Role::Global, way.star().possibly(goal));
        }
        (0..self.rng.usize(..3)).for_each(|_| self.clause(2));
    }

    fn loops_and_overlaps(&mut self) {
        let (x, y) = (self.counted(), self.counted());
        for _ in 0..self.rng.usize(2..=4) {
            let fact = match self.rng.u32(..6) {
                0 | 1 => Op::Loop((x.0, false)).of([]),
                2 => Op::Overlap([x, flipped(x)]).of([]),
                3 | 4 => Op::Overlap([x, y]).of([]),
                _ => at_least(2, x, constant(true)),
            };
            match self.rng.u32(..4) {
                0 => self.state(Role::Global, fact.negated()),
                1 => {
                    let there = step(y).possibly(self.filler());
                    self.place(fact.negated().and(there));
                }
                _ => {
                    let (here, there) = (self.formula_up_to(1), self.formula_up_to(1));
                    self.place(fact.and(here).and(step(x).always(there)));
                }
            }
        }
    }

    /// Cyclic axioms, as in an ontology.
    fn terminology(&mut self) {
        for _ in 0..self.rng.usize(2..=5) {
            let (class, body) = (self.literal(), self.filler());
            let letter = self.letter();
            let need = if self.one_in(3) { self.modal(letter, body) } else { self.count(body) };
            let op = if self.one_in(6) { Op::Iff } else { Op::Implies };
            self.state(Role::Global, op.of([class, need]));
        }
        if self.rng.bool() {
            let functional = at_most(1, self.counted(), constant(true));
            self.state(Role::Global, functional);
        }
        let start = self.literal();
        self.state(Role::Local, start);
    }

    /// Assertions about named worlds, under a cap that may make some of them one.
    fn individuals(&mut self) {
        let letter = self.counted();
        for _ in 0..self.rng.usize(3..=7) {
            let (subject, object) = (self.name(), self.name());
            let fact = match self.rng.u32(..12) {
                0..4 => step(letter).possibly(object),
                4 => self.letter().possibly(object),
                5 => self.letter().always(object.negated()),
                6 | 7 => object.negated(),
                _ => self.formula_up_to(2),
            };
            self.state(Role::Global, subject.implies(fact));
        }
        let along = if self.rng.bool() { letter } else { flipped(letter) };
        let cap = at_most(self.rng.u32(1..=2), along, self.filler());
        self.state(Role::Global, cap);
    }

    /// Two paths end at one nominal, and ask different things of it.
    fn shared_nominal(&mut self) {
        let (name, fact) = (self.name(), self.formula_up_to(2));
        let other = if self.rng.bool() { fact.clone().negated() } else { self.formula_up_to(2) };
        for wanted in [fact, other] {
            let names = if self.one_in(3) { name.clone().or(self.name()) } else { name.clone() };
            let path = self.program_up_to(2).possibly(names.and(wanted));
            self.place(path);
        }
    }

    /// Many worlds link to a nominal that admits few, as in Horrocks and Sattler's NN-rule.
    fn bounded_universe(&mut self) {
        let (letter, hub, member) = (self.counted(), self.name(), self.filler());
        self.state(Role::Global, member.clone().implies(step(letter).possibly(hub.clone())));
        let cap = at_most(self.rng.u32(1..=4), flipped(letter), self.filler());
        self.state(Role::Global, hub.implies(cap));
        match self.rng.u32(..3) {
            0 => self.endless_chain(),
            1 => self.terminology(),
            _ => {
                let more = at_least(self.number(), self.counted(), member.clone());
                self.state(Role::Global, member.clone().implies(more));
            }
        }
        self.state(Role::Local, member);
    }
}
