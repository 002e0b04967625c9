//! The checker's verdict on random models, against the definitions read literally.

use cpdl_formats::{
    Constraint, Formula, FormulaNode, Problem, Program, ProgramNode, Symbol, parse,
};
use fastrand::Rng;
use serde_json::json;

use crate::draft::*;

/// A bit for each world.
type Worlds = u128;
/// The successors of each world.
type Relation = Vec<Worlds>;

const AUTOMATA: &str = "
    automaton M { start 0 2; accept 1; 0 a 1; 1 b^- 2; 2 b 0; 1 a 1 }
    automaton N { start 1; accept 1 2; 1 a^- 0; 0 b 2; 2 a 1 }";

fn formula(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["p", "q", "~p", "~q", "p", "q", "true", "false"][rng.usize(..8)].to_owned();
    }
    let (lower, f) = (rng.u32(..depth), formula(rng, depth - 1));
    match rng.usize(..9) {
        op @ 0..4 => format!("({f} {} {})", ["&", "|", "->", "<->"][op], formula(rng, lower)),
        4 | 5 => format!("[{}]{f}", program(rng, lower, true)),
        _ => format!("<{}>{f}", program(rng, lower + 1, true)),
    }
}

fn program(rng: &mut Rng, depth: u32, tests: bool) -> String {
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

fn members(worlds: Worlds) -> impl Iterator<Item = usize> {
    let rest = |&set: &Worlds| Some(set & set.wrapping_sub(1));
    let sets = std::iter::successors(Some(worlds), rest).take_while(|&set| set != 0);
    sets.map(|set| set.trailing_zeros() as usize)
}

fn compose(x: &Relation, y: &Relation) -> Relation {
    x.iter().map(|&middle| members(middle).fold(0, |all, world| all | y[world])).collect()
}

fn unite(x: &Relation, y: &Relation) -> Relation {
    x.iter().zip(y).map(|(x, y)| x | y).collect()
}

fn converse(x: &Relation) -> Relation {
    let mut back = vec![0; x.len()];
    (0..x.len()).for_each(|from| members(x[from]).for_each(|to| back[to] |= 1 << from));
    back
}

fn identity(size: usize, on: Worlds) -> Relation {
    (0..size).map(|world| on & 1 << world).collect()
}

fn star(x: &Relation) -> Relation {
    let mut paths = unite(x, &identity(x.len(), !0));
    loop {
        let longer = unite(&paths, &compose(x, &paths));
        if longer == std::mem::replace(&mut paths, longer.clone()) {
            return paths;
        }
    }
}

struct Kripke {
    size: usize,
    /// Of `p` and `q`.
    valuation: [Worlds; 2],
    /// Of `a` and `b`.
    listed: [Relation; 2],
    /// Whether `a` is generated, as `a;(b^-)*`.
    generated: bool,
}

impl Kripke {
    fn random(rng: &mut Rng) -> Kripke {
        let size = if rng.u32(..6) == 0 { rng.usize(65..=128) } else { rng.usize(1..=5) };
        let relation = |_| {
            let mut edge = |_| Worlds::from(rng.bool()) << rng.usize(..size);
            (0..size).map(|world| edge(world) | edge(world)).collect()
        };
        let listed = [0, 1].map(relation);
        let p = if rng.u32(..3) == 0 { 1 << rng.usize(..size) } else { rng.u128(..) };
        Kripke { size, valuation: [p, rng.u128(..)], listed, generated: rng.u32(..4) == 0 }
    }

    fn draft(&self, problem: &str) -> Draft {
        let mut draft = Draft::sat(problem);
        for world in 0..self.size {
            let holds = |&atom: &i32| self.valuation[atom as usize - 1] >> world & 1 == 1;
            let edges =
                |x: i32| members(self.listed[x as usize - 1][world]).map(move |to| (x, to as u32));
            let edges: Vec<_> = edges(B).chain(edges(A)).collect();
            draft.world(&[P, Q].into_iter().filter(holds).collect::<Vec<_>>(), &edges);
        }
        if self.generated {
            let states = json!([{"steps": [[A, 1]]}, {"accepting": true, "steps": [[-B, 1]]}]);
            let automaton = draft.automaton(states);
            draft.relation(A, automaton);
        }
        draft
    }

    fn edges(&self, problem: &Problem, symbol: Symbol) -> Relation {
        let [a, b] = &self.listed;
        let forward = match &problem.syntax()[symbol.action] {
            "a" if self.generated => compose(a, &star(&converse(b))),
            "a" => a.clone(),
            _ => b.clone(),
        };
        if symbol.converse { converse(&forward) } else { forward }
    }

    fn paths(&self, problem: &Problem, program: Program) -> Relation {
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

    fn truth(&self, problem: &Problem, formula: Formula) -> Worlds {
        let of = |f: &Formula| self.truth(problem, *f);
        let sources = |x: &Program, targets: Worlds| {
            let paths = self.paths(problem, *x);
            (0..self.size).filter(|&w| paths[w] & targets != 0).fold(0, |all, w| all | 1 << w)
        };
        match &problem.syntax()[formula] {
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

    fn satisfies(&self, problem: &Problem) -> bool {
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

#[test]
fn a_formula_holds_at_the_root_exactly_when_its_definition_says() {
    for seed in 0..1200 {
        let rng = &mut Rng::with_seed(seed);
        let text = format!("{AUTOMATA} local {}", formula(rng, 2 + seed as u32 % 3));
        let model = Kripke::random(rng);
        let (expected, draft) = (model.satisfies(&parse(&text).unwrap()), model.draft(&text));
        assert_eq!(draft.check().is_ok(), expected, "{text}\n{}", draft.text());
    }
}

/// `q` is made to hold where the formula does, so that its value at every world is compared.
#[test]
fn a_formula_holds_at_each_world_exactly_when_its_definition_says() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let depth = 1 + seed as u32 % 4;
        let formula =
            format!("<{}>{}", program(rng, depth, true), formula(rng, 1)).replace('q', "p");
        let (text, mut model) = (format!("{AUTOMATA} global q <-> {formula}"), Kripke::random(rng));
        let problem = parse(&format!("{AUTOMATA} prove {formula}")).unwrap();
        model.valuation[1] = model.truth(&problem, problem.conjecture().unwrap());
        assert!(model.draft(&text).check().is_ok(), "{text}\n{}", model.draft(&text).text());
        let world = rng.usize(..model.size);
        model.valuation[1] ^= 1 << world;
        model
            .draft(&text)
            .is_rejected(&format!("the model: statement 1 is not met at world {world}"));
    }
}

/// Under `<c>`, a term is evaluated on a span that starts and ends anywhere among the words of bits.
#[test]
fn a_formula_holds_at_a_far_world_exactly_when_its_definition_says() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let formula = formula(rng, 1 + seed as u32 % 3);
        let model = std::iter::repeat_with(|| Kripke::random(rng)).find(|m| m.size > 65).unwrap();
        let problem = parse(&format!("{AUTOMATA} prove {formula}")).unwrap();
        let truth = model.truth(&problem, problem.conjecture().unwrap());
        let text = format!("{AUTOMATA} local <c>{formula}");
        for far in [63, 64, rng.usize(65..model.size)] {
            let mut draft = model.draft(&text);
            let root = draft.lines.iter_mut().find_map(|line| line.get_mut("world")).unwrap();
            root["edges"].as_array_mut().unwrap().push(json!([C, far]));
            assert_eq!(draft.check().is_ok(), truth >> far & 1 == 1, "{text}\n{}", draft.text());
        }
    }
}

#[test]
fn an_inclusion_is_accepted_only_if_it_holds() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let right = ["a", "b", "a^-"][rng.usize(..3)];
        let text =
            format!("{AUTOMATA} inclusion {} <= {right}", program(rng, seed as u32 % 3, false));
        let model = Kripke::random(rng);
        let (holds, draft) = (model.satisfies(&parse(&text).unwrap()), model.draft(&text));
        // Generated relations must be closed as languages, which is more than this model needs.
        let verified = draft.check().is_ok();
        assert!(verified == holds || holds && model.generated, "{text}\n{}", draft.text());
    }
}
