//! Seeded random problems. Most are near misses of theorems, because plain random formulas
//! seldom need an induction or an inclusion.

mod counting;

use fastrand::Rng;

use crate::case::{Case, Role};
use crate::expr::{Expr, Graph, Op, action, atom, constant, identity};
use crate::{laws, variant};

/// The part of the logic that a problem stays within.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Local formulas over one atomic program.
    Modal,
    /// Local formulas without converse or automata.
    Pdl,
    /// No stars or automata; the inclusions form a regular OWL role box.
    Description,
    /// All of CPDLreg.
    Full,
    /// That, with counts, nominals, loops and overlaps. Half of the problems have no star.
    Counting,
}

/// The problem of this seed. About one in eight is of middle size, beyond the reference procedure.
pub fn generate(seed: u64, language: Language) -> Case {
    let mut rng = Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let large = rng.u32(..8) == 0;
    let atoms = if large { rng.usize(3..=7) } else { rng.usize(1..=3) };
    let actions = match language {
        Language::Modal => 1,
        _ => [1, 1, 2, 2, 2, 3][rng.usize(..6)],
    };
    let (mut stars, mut nominals) = (matches!(language, Language::Pdl | Language::Full), 0);
    if language == Language::Counting {
        (stars, nominals) = (rng.bool(), [0, 0, 0, 1, 1, 2, 3, 4][rng.usize(..8)]);
    }
    let case = Case::default();
    let mut generator = Generator { rng, language, stars, atoms, nominals, actions, case };
    generator.problem(large);
    match language {
        Language::Pdl => variant::internalised(&generator.case, false),
        _ => generator.case,
    }
}

struct Generator {
    rng: Rng,
    language: Language,
    stars: bool,
    atoms: usize,
    nominals: usize,
    actions: usize,
    case: Case,
}

impl Generator {
    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn has_converse(&self) -> bool {
        !matches!(self.language, Language::Modal | Language::Pdl)
    }

    /// Whether a new construct takes the place of a plain one, which happens once in `n` times.
    fn counts(&mut self, n: u32) -> bool {
        self.language == Language::Counting && self.one_in(n)
    }

    fn has_star(&self) -> bool {
        self.stars
    }

    fn state(&mut self, role: Role, expr: Expr) {
        self.case.statements.push((role, expr));
    }

    /// States that a formula holds everywhere or, without globals, in the first few worlds.
    fn assume(&mut self, formula: Expr) {
        if self.language != Language::Modal {
            return self.state(Role::Global, formula);
        }
        let depth = self.rng.usize(..3);
        let wrap = |below: Expr, _| formula.clone().and(action(0).always(below));
        self.state(Role::Local, (0..depth).fold(formula.clone(), wrap));
    }

    fn problem(&mut self, large: bool) {
        if self.has_converse() && self.rng.u32(..5) < 2 {
            (0..self.rng.usize(1..=if large { 4 } else { 3 })).for_each(|_| self.inclusion());
        }
        let inclusions = self.case.statements.len();
        if large {
            let most = if self.language == Language::Counting { 2 } else { 5 };
            let clauses = self.rng.usize(2 * self.atoms..=most * self.atoms);
            (0..clauses).for_each(|_| self.clause(3));
        }
        if self.counts(3) {
            self.counting_shape();
        }
        match self.rng.u32(..if self.has_star() { 12 } else { 4 }) {
            _ if large && self.one_in(12) => self.pigeonholes(),
            _ if large && self.one_in(12) => self.tree(),
            _ if self.language == Language::Counting && !self.one_in(4) => self.counting_shape(),
            _ if large && !self.one_in(4) => self.eventualities(),
            _ if inclusions > 0 && !self.one_in(3) => self.use_of_inclusions(inclusions),
            0 => self.random_formulas(),
            1 | 4 | 5 => self.eventualities(),
            2 if self.has_converse() => self.there_and_back(),
            2 | 3 => self.distribution(),
            6 | 7 => self.law(),
            8 => self.counter(),
            _ => self.induction(),
        }
        if self.one_in(4) {
            self.clause(2);
        }
        for _ in 0..[0, 1, 1, 1, 2, 2, 3][self.rng.usize(..7)] {
            let at = self.rng.usize(inclusions..self.case.statements.len());
            if !matches!(self.case.statements[at].0, Role::Inclusion(..)) {
                self.case.statements[at].1 = self.mutated(&self.case.statements[at].1.clone());
            }
        }
        if self.one_in(4)
            && let Some((role @ Role::Local, formula)) = self.case.statements.last_mut()
        {
            (*role, *formula) = (Role::Prove, formula.clone().negated());
        }
    }

    fn literal(&mut self) -> Expr {
        let atom = atom(self.rng.usize(..self.atoms));
        if self.rng.bool() { atom } else { atom.negated() }
    }

    fn letter_below(&mut self, limit: usize) -> Expr {
        let forward = action(self.rng.usize(..limit));
        if self.has_converse() && self.one_in(3) { forward.converse() } else { forward }
    }

    fn letter(&mut self) -> Expr {
        self.letter_below(self.actions)
    }

    fn modal(&mut self, program: Expr, body: Expr) -> Expr {
        if self.rng.bool() { program.always(body) } else { program.possibly(body) }
    }

    fn formula(&mut self, size: usize) -> Expr {
        if self.counts(if size == 0 { 6 } else { 3 }) {
            let body = size.checked_sub(1).map(|size| self.formula(size));
            return match body {
                Some(body) => self.count(body),
                None => self.counting_literal(),
            };
        }
        if size == 0 {
            return if self.one_in(16) { constant(self.rng.bool()) } else { self.literal() };
        }
        let left = self.rng.usize(..size);
        let right = size - 1 - left;
        let op = match self.rng.u32(..16) {
            0 => return self.formula(size - 1).negated(),
            1..=3 => Op::And,
            4 | 5 => Op::Or,
            6 => Op::Implies,
            7 => Op::Iff,
            _ => {
                let (program, body) = (self.program(left), self.formula(right));
                return self.modal(program, body);
            }
        };
        let mut args = vec![self.formula(left), self.formula(right)];
        if matches!(op, Op::And | Op::Or) && self.one_in(4) {
            args.push(self.literal());
        }
        op.of(args)
    }

    fn formula_up_to(&mut self, size: usize) -> Expr {
        let size = self.rng.usize(..=size);
        self.formula(size)
    }

    fn program(&mut self, size: usize) -> Expr {
        if size == 0 || !self.has_star() {
            return self.letter();
        }
        let left = self.rng.usize(..size);
        let right = size - 1 - left;
        match self.rng.u32(..20) {
            0..=5 => self.program(size - 1).star(),
            6..=8 => self.program(left).then(self.program(right)),
            9..=11 => self.program(left).plus(self.program(right)),
            12 | 13 => self.formula(left).test().then(self.program(right)),
            14 => self.program(right).then(self.formula(left).test()),
            15 => self.formula(left).test().plus(self.program(right)),
            17 | 18 if self.has_converse() => self.program(size).converse(),
            19 if self.has_converse() => self.automaton(self.actions),
            _ => self.formula(size - 1).test(),
        }
    }

    fn program_up_to(&mut self, size: usize) -> Expr {
        let size = self.rng.usize(..=size);
        self.program(size)
    }

    /// State 0 leads to the last one, so that the language is not empty.
    fn automaton(&mut self, letters: usize) -> Expr {
        let states = self.rng.u32(1..=3);
        let mut edges: Vec<_> = (1..states).map(|q| (q - 1, q)).collect();
        for _ in 0..self.rng.usize(1..=2) {
            edges.push((self.rng.u32(..states), self.rng.u32(..states)));
        }
        let start = (0..states).filter(|&q| q == 0 || self.one_in(6)).collect();
        let accept = (0..states).filter(|&q| q == states - 1 || self.one_in(4)).collect();
        let labels: Vec<_> = edges.iter().map(|_| self.letter_below(letters)).collect();
        Op::Automaton(Box::new(Graph { states, start, accept, edges })).of(labels)
    }

    /// A program without tests over the first few actions.
    fn left_side(&mut self, letters: usize) -> Expr {
        let [x, y] = [(); 2].map(|()| self.letter_below(letters));
        match self.rng.u32(..if self.has_star() { 10 } else { 6 }) {
            0..=3 => x,
            4 | 5 => x.then(y),
            6 => x.plus(y),
            7 => x.star().then(y),
            8 => x.star(),
            _ => self.automaton(letters),
        }
    }

    fn inclusion(&mut self) {
        let index = self.rng.usize(..self.actions).max(self.rng.usize(..self.actions));
        let a = action(index);
        let left = match self.rng.u32(..if index == 0 { 9 } else { 24 }) {
            0 | 1 => identity(),
            2 | 3 => a.converse(),
            6 | 7 if self.has_star() => a.clone().converse().then(a),
            // Any other form may be irregular, which costs the solver its whole budget.
            8 if self.has_star() && self.one_in(4) => self.left_side(self.actions),
            8 => return self.state(Role::Global, a.possibly(constant(true))),
            4..=7 => a.clone().then(a),
            9..=15 => self.left_side(index),
            16..=19 => self.left_side(index).then(a),
            _ => a.then(self.left_side(index)),
        };
        let reversed = self.has_star() && self.one_in(6);
        self.state(Role::Inclusion(index, reversed), if reversed { left.converse() } else { left });
    }

    /// `[a]f` against a path to `~f` that the inclusions make an edge of `a`.
    fn use_of_inclusions(&mut self, inclusions: usize) {
        let axioms = self.case.statements[..inclusions].iter().filter_map(|(role, left)| {
            let Role::Inclusion(index, reversed) = *role else { return None };
            Some((index, if reversed { left.clone().converse() } else { left.clone() }))
        });
        let axioms: Vec<(usize, Expr)> = axioms.collect();
        let Some((index, mut path)) = self.rng.choice(axioms.iter()).cloned() else {
            return self.eventualities();
        };
        for _ in 0..self.rng.usize(..3) {
            let (replaced, left) = &axioms[self.rng.usize(..axioms.len())];
            path = path.map(&mut |node| {
                if node.op == Op::Action(*replaced) && self.rng.bool() {
                    left.clone()
                } else {
                    node
                }
            });
        }
        let mut edge = action(index);
        if self.one_in(4) {
            (edge, path) = (edge.converse(), path.converse());
        }
        if self.has_star() && self.one_in(4) {
            (edge, path) = (edge.star(), path.star());
        }
        let body = self.formula_up_to(1);
        let clash = edge.always(body.clone()).and(path.possibly(body.negated()));
        let clash = if self.one_in(4) { self.letter().possibly(clash) } else { clash };
        self.state(Role::Local, clash);
    }

    fn random_formulas(&mut self) {
        for _ in 0..self.rng.usize(1..=3) {
            let formula = self.formula_up_to(5);
            if self.one_in(3) { self.assume(formula) } else { self.state(Role::Local, formula) }
        }
    }

    fn clause(&mut self, width: usize) {
        let mut parts: Vec<_> = (1..width).map(|_| self.formula_up_to(width - 2)).collect();
        let size = if self.one_in(5) { 2 } else { 0 };
        let (program, body) = (self.program_up_to(size), self.literal());
        parts.push(if self.one_in(3) { program.possibly(body) } else { program.always(body) });
        self.assume(Op::Or.of(parts));
    }

    fn eventualities(&mut self) {
        (0..self.rng.usize(1..=4)).for_each(|_| self.clause(2));
        for _ in 0..self.rng.usize(1..=2) {
            let (step, goal) = (self.program_up_to(2), self.formula_up_to(1));
            let path = if self.has_star() { step.star() } else { step };
            let eventuality = goal.clone().negated().and(path.possibly(goal));
            let (start, role) = (self.literal(), self.rng.u32(..3));
            if role == 0 {
                self.assume(start.clone().implies(eventuality.clone()));
            }
            self.state(Role::Local, start.and(eventuality));
        }
    }

    /// `f & <x>[x^-]~f`
    fn there_and_back(&mut self) {
        let (path, fact) = (self.program_up_to(4), self.formula_up_to(2));
        let back = path.clone().converse().always(fact.clone().negated());
        self.state(Role::Local, fact.and(path.possibly(back)));
    }

    /// `[x](f -> g) & [x]f & <x>~g`
    fn distribution(&mut self) {
        let (path, f, g) = (self.program_up_to(3), self.formula_up_to(2), self.formula_up_to(2));
        self.state(Role::Local, path.clone().always(f.clone().implies(g.clone())));
        self.state(Role::Local, path.clone().always(f));
        self.state(Role::Local, path.possibly(g.negated()));
    }

    /// A formula against the negation of an equivalent one.
    fn law(&mut self) {
        let (path, body) = (self.program_up_to(3), self.formula_up_to(1));
        let formula = if self.rng.bool() { path.star() } else { path }.possibly(body);
        let mut twin = laws::rewrite(&formula, 2, &mut self.rng);
        if !self.has_converse() && twin.contains(&|op| *op == Op::Converse) {
            twin = formula.clone();
        }
        self.state(Role::Local, Op::Iff.of([formula, twin]).negated());
    }

    /// An invariant of a step, against a path of such steps that leaves it.
    fn induction(&mut self) {
        let (step, invariant) = (self.program_up_to(3), self.formula_up_to(1));
        let kept = if self.has_converse() && self.one_in(3) {
            step.clone().converse().possibly(invariant.clone()).implies(invariant.clone())
        } else {
            invariant.clone().implies(step.clone().always(invariant.clone()))
        };
        let path = match self.rng.u32(..6) {
            0 => step.clone().then(step.clone()),
            1 => step.clone().star(),
            2 => self.literal().test().then(step.clone()),
            3 => self.literal().test().plus(step.clone()),
            _ => step.clone(),
        };
        if self.rng.bool() {
            self.state(Role::Global, kept);
        } else {
            self.state(Role::Local, step.star().always(kept));
        }
        self.state(Role::Local, invariant.clone().and(path.star().possibly(invariant.negated())));
    }

    /// Two bits that count along a step, and a value to reach in strides.
    fn counter(&mut self) {
        let (step, low, high) = (self.letter(), atom(0), atom(1));
        for (now, next) in [
            (low.clone().negated(), &low),
            (Op::Iff.of([low.clone(), high.clone().negated()]), &high),
        ] {
            let set = now.clone().implies(step.clone().always(next.clone()));
            let clear = now.or(step.clone().always(next.clone().negated()));
            self.state(Role::Global, set.and(clear));
        }
        let [start, goal] = [(); 2].map(|()| self.literal().and(self.literal()));
        let strides = self.rng.usize(..3);
        let stride = (0..strides).fold(step.clone(), |path, _| path.then(step.clone()));
        self.state(Role::Local, start.and(stride.star().possibly(goal)));
    }

    /// Each pigeon has a hole, and no two share one. There is about one pigeon too many.
    fn pigeonholes(&mut self) {
        let (holes, step, mut parts) = (self.rng.usize(2..=5), self.letter(), Vec::new());
        let (pigeons, is_modal) = (holes + usize::from(!self.one_in(4)), self.one_in(4));
        let seat = |pigeon: usize, hole: usize| atom(self.atoms + pigeon * holes + hole);
        let sits = |seat: Expr| if is_modal { step.clone().always(seat) } else { seat };
        for pigeon in 0..pigeons {
            parts.push(
                Op::Or.of((0..holes).map(|hole| sits(seat(pigeon, hole))).collect::<Vec<_>>()),
            );
            for (other, hole) in
                (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
            {
                parts.push(sits(seat(pigeon, hole)).and(sits(seat(other, hole))).negated());
            }
        }
        let crowd = Op::And.of(parts);
        let crowd = if self.rng.bool() { step.possibly(crowd) } else { crowd };
        self.state(Role::Local, crowd);
    }

    /// A binary tree with a leaf for each valuation of some atoms, and a formula for all leaves.
    fn tree(&mut self) {
        let (depth, step) = (self.atoms.min(6), self.letter());
        let below = |levels: usize, body| (0..levels).fold(body, |f, _| step.clone().always(f));
        let mut tree = self.formula_up_to(2).or(self.literal()).or(self.literal());
        for level in (0..depth).rev() {
            let values = [atom(level), atom(level).negated()];
            let [left, right] = values.map(|value| {
                step.clone().possibly(value.clone().and(below(depth - 1 - level, value)))
            });
            tree = Op::And.of([left, right, step.clone().always(tree)]);
        }
        self.state(Role::Local, tree);
    }

    /// The expression with one node changed.
    fn mutated(&mut self, expr: &Expr) -> Expr {
        let mut countdown = self.rng.usize(..expr.size()) + 1;
        expr.map(&mut |node| {
            countdown = countdown.wrapping_sub(1);
            match node.op {
                _ if countdown != 0 => node,
                Op::Box => Op::Diamond.of(node.args),
                Op::Diamond => Op::Box.of(node.args),
                Op::AtLeast(n, x) => {
                    Op::AtLeast(n + 1 - 2 * self.rng.u32(..=n.min(1)), x).of(node.args)
                }
                Op::And => Op::Or.of(node.args),
                Op::Sequence => Op::Choice.of(node.args),
                Op::Star | Op::Converse | Op::Not => node.args[0].clone(),
                Op::Action(_) => self.program_up_to(1),
                _ if node.is_program() => node.plus(self.letter()),
                _ => self.formula_up_to(1),
            }
        })
    }
}
