//! The clauses that say that a problem has a model of at most so many worlds. Its relations are
//! closed, so this suits any inclusions, counts and stars.

use rustc_hash::FxHashMap;

use super::formulas::{CLAUSE_WORK, Formulas, Sizes};
use super::gates::Gates;
use super::sizes::Encoding;
use crate::Reason;
use crate::context::Context;
use crate::inclusions::Inclusion;
use crate::model::{Model, World};
use crate::normal::{Automaton, Lit, Sym, Term, Terms};
use crate::symbolic::sat::{Literal, Solver};

/// A path that fulfils an eventuality may take this many more steps than there are worlds.
const SPARE_STEPS: usize = 6;

pub struct Listed {
    gates: Gates,
    /// By world: is it part of the model? Those that are come first.
    exists: Vec<Literal>,
    /// By atomic program, source and target.
    edges: Vec<Literal>,
    /// What implies a literal at each world, or at each pair of worlds if it depends on both.
    values: FxHashMap<Lit, Vec<Literal>>,
}

impl Encoding for Listed {
    const IS_UNBOUNDED: bool = false;

    fn cost(formulas: &Formulas, size: usize) -> u64 {
        let Sizes { counts, inclusion_steps, eventuality_states, .. } = formulas.sizes;
        let (size, triple_clauses) =
            (size as u64, counts + inclusion_steps + 4 * eventuality_states);
        CLAUSE_WORK * size * size * (formulas.pair_clauses() + size * triple_clauses)
    }

    fn new(context: &mut Context, formulas: &Formulas, size: usize) -> Result<Listed, Reason> {
        let mut gates = Gates(Solver::new());
        let exists = [vec![Literal::TRUE], gates.variables(size - 1)].concat();
        exists.windows(2).for_each(|two| gates.clause([!two[1], two[0]]));
        let edges = gates.variables(context.actions.len() * size * size);
        for (at, &edge) in edges.iter().enumerate() {
            gates.clause([!edge, exists[(at % size).max(at / size % size)]]);
        }
        let mut own = Listed { gates, exists, edges, values: FxHashMap::default() };
        for &literal in &formulas.literals {
            context.budget.tick()?;
            let values = own.encode(&context.terms, literal);
            own.values.insert(literal, values);
        }
        for inclusion in &context.inclusions {
            context.budget.tick()?;
            own.include(inclusion);
        }
        formulas.goals.iter().for_each(|goal| own.gates.clause([own.values[goal][0]]));
        for (x, global) in
            (0..size).flat_map(|x| context.globals.iter().map(move |global| (x, global)))
        {
            own.gates.clause([!own.exists[x], own.values[global][x]]);
        }
        for places in context.nominals.iter().map(|nominal| &own.values[nominal]) {
            own.gates.one_place(places, &own.exists);
        }
        Ok(own)
    }

    fn solver(&mut self) -> &mut Solver {
        &mut self.gates.0
    }

    /// The edges that nothing demands are left to the inclusions.
    fn model(&self, context: &Context, formulas: &Formulas) -> Model {
        let is_true = |literal| self.gates.0.is_true(literal);
        let (size, mut edges) =
            (self.exists.iter().filter(|&&world| is_true(world)).count(), Vec::new());
        for action in (0..context.actions.len()).filter(|&action| formulas.demanded[action]) {
            let joined =
                pairs(size).filter(|&(x, y)| is_true(self.edge(Sym::forward(action), x, y)));
            edges.extend(
                joined.map(|(x, y)| (World::new(x), context.actions[action], World::new(y))),
            );
        }
        let atoms = |x: usize| {
            let true_ones = formulas.literals.iter().filter(move |&l| is_true(self.values[l][x]));
            true_ones.filter_map(|&literal| context.terms.as_atom(literal))
        };
        Model::new((0..size).map(atoms), edges)
    }
}

impl Listed {
    fn size(&self) -> usize {
        self.exists.len()
    }

    fn edge(&self, symbol: Sym, x: usize, y: usize) -> Literal {
        let (from, to) = if symbol.is_converse() { (y, x) } else { (x, y) };
        self.edges[(symbol.action() * self.size() + from) * self.size() + to]
    }

    fn at(&self, literal: Lit, x: usize, y: usize) -> Literal {
        let values = &self.values[&literal];
        values[if values.len() > self.size() { x * self.size() + y } else { x }]
    }

    fn encode(&mut self, terms: &Terms, literal: Lit) -> Vec<Literal> {
        let (size, is_positive) = (self.size(), literal.is_positive());
        let signed = |operand: Lit| if is_positive { operand } else { !operand };
        match *terms.get(literal) {
            Term::Atom(_) => match self.values.get(&!literal) {
                Some(opposite) => opposite.iter().map(|&value| !value).collect(),
                None => self.gates.variables(size),
            },
            Term::Edge(symbol) => {
                pairs(size).map(|(x, y)| self.edge(symbol, x, y).negated_if(!is_positive)).collect()
            }
            Term::Same => pairs(size)
                .map(|(x, y)| Literal::TRUE.negated_if((x == y) != is_positive))
                .collect(),
            Term::Swap(there) => pairs(size).map(|(x, y)| self.at(signed(there), y, x)).collect(),
            Term::And(ref parts) => {
                let is_pair = parts.iter().any(|&part| self.values[&signed(part)].len() > size);
                let gate = |(x, y)| {
                    let inputs =
                        Vec::from_iter(parts.iter().map(|&part| self.at(signed(part), x, y)));
                    if is_positive { self.gates.all(inputs) } else { self.gates.any(inputs) }
                };
                pairs(size).filter(|pair| is_pair || pair.1 == 0).map(gate).collect()
            }
            Term::Step(symbol, then) if is_positive => {
                let (edges, ends) = (self.relation(&[symbol]), self.values[&then].clone());
                self.some_step(&edges, &ends)
            }
            Term::Step(symbol, then) => {
                let starts = self.gates.variables(size);
                self.every_step(&starts, symbol, &self.values[&!then].clone());
                starts
            }
            Term::Count(least, body) => {
                // Fewer than n have the body if more than all but n lack it.
                let least =
                    if is_positive { least } else { (size as u64 + 1).saturating_sub(least) };
                let gate = |x| {
                    let inputs = Vec::from_iter((0..size).map(|y| self.at(signed(body), x, y)));
                    self.gates.at_least(least, &inputs)
                };
                (0..size).map(gate).collect()
            }
            Term::Reach(id, state, then) if is_positive => {
                self.some_path(terms.automaton(id), then).swap_remove(state as usize)
            }
            Term::Reach(id, state, then) => {
                self.no_path(terms.automaton(id), then).swap_remove(state as usize)
            }
            Term::Named(_) | Term::Pick(_) => unreachable!("only a search makes such terms"),
        }
    }

    /// By pair of worlds: that an edge of one of these symbols joins them.
    fn relation(&mut self, symbols: &[Sym]) -> Vec<Literal> {
        let size = self.size();
        let gate = |(x, y)| {
            let edges = Vec::from_iter(symbols.iter().map(|&symbol| self.edge(symbol, x, y)));
            self.gates.any(edges)
        };
        pairs(size).map(gate).collect()
    }

    fn some_step(&mut self, relation: &[Literal], ends: &[Literal]) -> Vec<Literal> {
        let gate = |edges: &[Literal]| {
            let ways = Vec::from_iter(
                edges.iter().zip(ends).map(|(&edge, &end)| self.gates.all([edge, end])),
            );
            self.gates.any(ways)
        };
        relation.chunks(ends.len()).map(gate).collect()
    }

    fn every_step(&mut self, starts: &[Literal], symbol: Sym, ends: &[Literal]) {
        for (x, y) in pairs(self.size()) {
            self.gates.clause([!starts[x], !self.edge(symbol, x, y), ends[y]]);
        }
    }

    /// By state and world: that no accepted path leads to `then`.
    fn no_path(&mut self, automaton: &Automaton, then: Lit) -> Vec<Vec<Literal>> {
        let safe = self.gates.avoiding(automaton, then, &self.values, self.size());
        for (state, own) in automaton.iter().zip(&safe) {
            state
                .steps
                .iter()
                .for_each(|&(symbol, next)| self.every_step(own, symbol, &safe[next as usize]));
        }
        safe
    }

    /// By state and world: that a short accepted path leads to `then`. It is unrolled, since a cycle of
    /// promises would fulfil nothing.
    fn some_path(&mut self, automaton: &Automaton, then: Lit) -> Vec<Vec<Literal>> {
        let (size, mut moves) = (self.size(), Vec::new());
        for state in automaton {
            let mut steps = state.steps.clone();
            steps.sort_unstable_by_key(|step| (step.1, step.0));
            let relation = |group: &[(Sym, u32)]| {
                (self.relation(&Vec::from_iter(group.iter().map(|s| s.0))), group[0].1)
            };
            moves.push(Vec::from_iter(steps.chunk_by(|one, next| one.1 == next.1).map(relation)));
        }
        let mut before = vec![vec![Literal::FALSE; size]; automaton.len()];
        for _ in 0..size + SPARE_STEPS {
            // A guarded automaton has no cycle of tests, so these can refer to the same round.
            let now = Vec::from_iter(automaton.iter().map(|_| self.gates.variables(size)));
            for ((state, own), moves) in automaton.iter().zip(&now).zip(&moves) {
                let steps = Vec::from_iter(
                    moves
                        .iter()
                        .map(|(relation, next)| self.some_step(relation, &before[*next as usize])),
                );
                for (x, &here) in own.iter().enumerate() {
                    let mut ways = Vec::from_iter(steps.iter().map(|step| step[x]).chain([!here]));
                    ways.extend(state.accepting.then(|| self.values[&then][x]));
                    for &(test, next) in &state.tests {
                        ways.push(self.gates.all([self.values[&test][x], now[next as usize][x]]));
                    }
                    self.gates.clause(ways);
                }
            }
            before = now;
        }
        before
    }

    fn include(&mut self, Inclusion { left, right, .. }: &Inclusion) {
        let size = self.size();
        for x in 0..size {
            let runs = Vec::from_iter(left.iter().map(|_| self.gates.variables(size)));
            self.gates.clause([!self.exists[x], runs[0][x]]);
            for (state, own) in left.iter().zip(&runs) {
                for (y, &here) in own.iter().enumerate() {
                    if state.accepting {
                        self.gates.clause([!here, self.edge(*right, x, y)]);
                    }
                    state
                        .tests
                        .iter()
                        .for_each(|test| self.gates.clause([!here, runs[test.1 as usize][y]]));
                }
                state
                    .steps
                    .iter()
                    .for_each(|&(symbol, next)| self.every_step(own, symbol, &runs[next as usize]));
            }
        }
    }
}

fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size * size).map(move |at| (at / size, at % size))
}
