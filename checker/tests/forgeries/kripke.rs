//! Random formulas and models, and the definitions of the semantics read literally.

use cpdl_formats::{
    Constraint, Formula, FormulaNode, Operator, Problem, Program, ProgramNode, Symbol,
};
use fastrand::Rng;
use serde_json::json;

use crate::draft::*;

/// A bit for each world.
pub type Worlds = u128;
/// The successors of each world.
pub type Relation = Vec<Worlds>;

pub const AUTOMATA: &str = "
    automaton M { start 0 2; accept 1; 0 a 1; 1 b^- 2; 2 b 0; 1 a 1 }
    automaton N { start 1; accept 1 2; 1 a^- 0; 0 b 2; 2 a 1 }";

pub fn formula(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["p", "q", "~p", "~q", "p", "q", "true", "false"][rng.usize(..8)].to_owned();
    }
    let (lower, f) = (rng.u32(..depth), formula(rng, depth - 1));
    let mut symbol = || ["a", "b", "a^-", "b^-"][rng.usize(..4)];
    let (x, y) = (symbol(), symbol());
    match rng.usize(..13) {
        9..=11 => format!("<{x} {} {}>{f}", [">=", "<=", "="][rng.usize(..3)], rng.u32(..4)),
        12 if rng.bool() => format!("(loop({x}) <-> {f})"),
        12 => format!("(overlap({x}, {y}) <-> {f})"),
        op @ 0..4 => format!("({f} {} {})", ["&", "|", "->", "<->"][op], formula(rng, lower)),
        4 | 5 => format!("[{}]{f}", program(rng, lower, true)),
        _ => format!("<{}>{f}", program(rng, lower + 1, true)),
    }
}

pub fn program(rng: &mut Rng, depth: u32, tests: bool) -> String {
    if depth == 0 {
        let choices = ["a", "b", "a", "b", "a^-", "M", "N", "true?", "p?", "(~q)?"];
        return choices[rng.usize(..if tests { 10 } else { 8 })].to_owned();
    }
    let (lower, x) = (rng.u32(..depth), program(rng, depth - 1, tests));
    match rng.u32(..9) {
        0 | 1 => format!("({x})*"),
        2 => format!("({x})^-"),
        3 => format!("({x} + {})", program(rng, lower, tests)),
        4 if tests => format!("({x};({})?)", formula(rng, lower)),
        5 | 6 => format!("({};{x})", program(rng, lower, tests)),
        _ => format!("({x};{})", program(rng, lower, tests)),
    }
}

pub fn members(worlds: Worlds) -> impl Iterator<Item = usize> {
    let rest = |&set: &Worlds| Some(set & set.wrapping_sub(1));
    let sets = std::iter::successors(Some(worlds), rest).take_while(|&set| set != 0);
    sets.map(|set| set.trailing_zeros() as usize)
}

pub fn compose(x: &Relation, y: &Relation) -> Relation {
    x.iter().map(|&middle| members(middle).fold(0, |all, world| all | y[world])).collect()
}

pub fn unite(x: &Relation, y: &Relation) -> Relation {
    x.iter().zip(y).map(|(x, y)| x | y).collect()
}

pub fn converse(x: &Relation) -> Relation {
    let mut back = vec![0; x.len()];
    (0..x.len()).for_each(|from| members(x[from]).for_each(|to| back[to] |= 1 << from));
    back
}

pub fn identity(size: usize, on: Worlds) -> Relation {
    (0..size).map(|world| on & 1 << world).collect()
}

pub fn star(x: &Relation) -> Relation {
    let mut paths = unite(x, &identity(x.len(), !0));
    loop {
        let longer = unite(&paths, &compose(x, &paths));
        if longer == std::mem::replace(&mut paths, longer.clone()) {
            return paths;
        }
    }
}

pub struct Kripke {
    pub size: usize,
    /// Of `p` and `q`.
    pub valuation: [Worlds; 2],
    /// Of `a` and `b`.
    pub listed: [Relation; 2],
    pub generated: Generated,
}

/// The relation of `a`, over the listed edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generated {
    No,
    /// `a + b^- + true?`
    Simple,
    /// `a;(b^-)*`
    Long,
}

impl Generated {
    pub fn random(rng: &mut Rng) -> Generated {
        [Generated::No, Generated::No, Generated::Simple, Generated::Long][rng.usize(..4)]
    }

    pub fn declare(self, draft: &mut Draft) {
        let automaton = draft.automaton(match self {
            Generated::No => return,
            Generated::Simple => {
                json!([{"accepting": true, "steps": [[A, 1], [-B, 1]]}, {"accepting": true}])
            }
            Generated::Long => {
                json!([{"steps": [[A, 1]]}, {"accepting": true, "steps": [[-B, 1]]}])
            }
        });
        draft.relation(A, automaton);
    }
}

impl Kripke {
    pub fn random(rng: &mut Rng) -> Kripke {
        let size = if rng.u32(..6) == 0 { rng.usize(65..=128) } else { rng.usize(1..=5) };
        let relation = |_| {
            let mut edge = |_| Worlds::from(rng.bool()) << rng.usize(..size);
            (0..size).map(|world| edge(world) | edge(world)).collect()
        };
        let listed = [0, 1].map(relation);
        let p = if rng.u32(..3) == 0 { 1 << rng.usize(..size) } else { rng.u128(..) };
        Kripke { size, valuation: [p, rng.u128(..)], listed, generated: Generated::random(rng) }
    }

    pub fn draft(&self, problem: &str) -> Draft {
        let mut draft = Draft::sat(problem);
        for world in 0..self.size {
            let holds = |&atom: &i32| self.valuation[atom as usize - 1] >> world & 1 == 1;
            let edges =
                |x: i32| members(self.listed[x as usize - 1][world]).map(move |to| (x, to as u32));
            let edges: Vec<_> = edges(B).chain(edges(A)).collect();
            draft.world(&[P, Q].into_iter().filter(holds).collect::<Vec<_>>(), &edges);
        }
        self.generated.declare(&mut draft);
        draft
    }

    pub fn edges(&self, problem: &Problem, symbol: Symbol) -> Relation {
        let [a, b] = &self.listed;
        let forward = match &problem.syntax()[symbol.action] {
            "a" if self.generated == Generated::Simple => {
                unite(&unite(a, &converse(b)), &identity(self.size, !0))
            }
            "a" if self.generated == Generated::Long => compose(a, &star(&converse(b))),
            "a" => a.clone(),
            _ => b.clone(),
        };
        if symbol.converse { converse(&forward) } else { forward }
    }

    pub fn paths(&self, problem: &Problem, program: Program) -> Relation {
        let of = |x: &Program| self.paths(problem, *x);
        match &problem.syntax()[program] {
            ProgramNode::Action(action) => self.edges(problem, (*action).into()),
            ProgramNode::Converse(x) => converse(&of(x)),
            ProgramNode::Sequence(x, y) => compose(&of(x), &of(y)),
            ProgramNode::Choice(x, y) => unite(&of(x), &of(y)),
            ProgramNode::Star(x) => star(&of(x)),
            ProgramNode::Test(f) => identity(self.size, self.truth(problem, *f)),
            ProgramNode::Automaton(automaton) => {
                let accepts = |q| if automaton.accept.contains(&q) { !0 } else { 0 };
                let mut from: Vec<_> =
                    (0..automaton.states).map(|q| identity(self.size, accepts(q))).collect();
                let moves = automaton.transitions.iter();
                let moves: Vec<_> = moves
                    .map(|&(p, x, q)| (p as usize, self.edges(problem, x), q as usize))
                    .collect();
                let mut before = Vec::new();
                while before != from {
                    before = from.clone();
                    moves
                        .iter()
                        .for_each(|(p, x, q)| from[*p] = unite(&from[*p], &compose(x, &from[*q])));
                }
                automaton
                    .start
                    .iter()
                    .fold(vec![0; self.size], |all, &q| unite(&all, &from[q as usize]))
            }
        }
    }

    pub fn truth(&self, problem: &Problem, formula: Formula) -> Worlds {
        let of = |f: &Formula| self.truth(problem, *f);
        let sources = |x: &Program, targets: Worlds| {
            let paths = self.paths(problem, *x);
            (0..self.size).filter(|&w| paths[w] & targets != 0).fold(0, |all, w| all | 1 << w)
        };
        let those = |holds: &dyn Fn(usize) -> bool| {
            (0..self.size).filter(|&w| holds(w)).fold(0, |all, w| all | 1 << w)
        };
        let node = match *problem.syntax().operator(formula) {
            Operator::Plain(ref node) => node,
            Operator::AtLeast(n, x, f) => {
                let (edges, targets) = (self.edges(problem, x), of(&f));
                return those(&|w| (edges[w] & targets).count_ones() >= n);
            }
            Operator::Loop(action) => {
                let edges = self.edges(problem, action.into());
                return those(&|w| edges[w] >> w & 1 == 1);
            }
            Operator::Overlap(x, y) => {
                let (x, y) = (self.edges(problem, x), self.edges(problem, y));
                return those(&|w| x[w] & y[w] != 0);
            }
            ref other => panic!("{other:?} is not generated"),
        };
        match node {
            FormulaNode::True => !0,
            FormulaNode::False => 0,
            FormulaNode::Atom(atom) => self.valuation[usize::from(&problem.syntax()[*atom] == "q")],
            FormulaNode::Not(f) => !of(f),
            FormulaNode::And(fs) => fs.iter().fold(!0, |all, f| all & of(f)),
            FormulaNode::Or(fs) => fs.iter().fold(0, |all, f| all | of(f)),
            FormulaNode::Implies(f, g) => !of(f) | of(g),
            FormulaNode::Iff(f, g) => !(of(f) ^ of(g)),
            FormulaNode::Box(x, f) => !sources(x, !of(f)),
            FormulaNode::Diamond(x, f) => sources(x, of(f)),
        }
    }

    pub fn satisfies(&self, problem: &Problem) -> bool {
        problem.constraints().all(|constraint| match constraint {
            Constraint::Local(f) | Constraint::Prove(f) => self.truth(problem, f) & 1 == 1,
            Constraint::Global(f) => self.truth(problem, f).trailing_ones() as usize >= self.size,
            Constraint::Inclusion(left, right) => {
                let edges = self.edges(problem, right);
                unite(&self.paths(problem, left), &edges) == edges
            }
        })
    }
}
