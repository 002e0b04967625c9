//! The clauses that say that a problem has a folded model with so many single worlds, and about half as
//! many copied ones. A literal's variable says that it holds at every copy, as the checker evaluates it.

use rustc_hash::FxHashMap;

use super::formulas::{CLAUSE_WORK, Formulas};
use super::gates::Gates;
use super::neighbours::{Neighbour, Neighbourhoods, Number};
use super::sizes::Encoding;
use crate::Reason;
use crate::context::Context;
use crate::model::Model;
use crate::normal::{Automaton, Lit, Sym, Term};
use crate::symbolic::sat::{Literal, Solver};

/// The clauses of the adders, for each link and each bit of its number.
const ADDER_CLAUSES: u64 = 8;

pub struct Folded {
    gates: Gates,
    worlds: Neighbourhoods,
    /// What implies a world literal at each world.
    values: FxHashMap<Lit, Vec<Literal>>,
}

/// What a diamond or a count asks of one neighbour.
#[derive(Default)]
struct Cell {
    /// For each edge: the letters that are one, and whether staying put is.
    edges: Vec<(Vec<Sym>, bool)>,
    is_loop: bool,
    filler: Option<Lit>,
}

fn copied(singles: usize) -> usize {
    singles.div_ceil(2)
}

fn language(context: &mut Context, symbol: Sym) -> Result<Option<Automaton>, Reason> {
    let Context { languages, terms, .. } = context;
    Ok(languages.of(symbol, terms)?.map(|id| terms.automaton(languages.get(id).automaton).clone()))
}

/// The words of a symbol that lead to a neighbour.
fn short_words(context: &mut Context, symbol: Sym) -> Result<(Vec<Sym>, bool), Reason> {
    let Some(states) = language(context, symbol)? else { return Ok((vec![symbol], false)) };
    let accepted = states[0].steps.iter().filter(|step| states[step.1 as usize].accepting);
    Ok((accepted.map(|step| step.0).collect(), states[0].accepting))
}

impl Encoding for Folded {
    const IS_UNBOUNDED: bool = true;

    fn cost(formulas: &Formulas, size: usize) -> u64 {
        let bits = u64::from(formulas.largest_demand.max(1).ilog2()) + 1;
        let sums = formulas.sizes.counts * bits * ADDER_CLAUSES;
        let pairs = ((size + copied(size)) as u64).saturating_pow(2);
        pairs.saturating_mul(
            CLAUSE_WORK * (formulas.pair_clauses() + formulas.sizes.box_steps + sums),
        )
    }

    fn new(context: &mut Context, formulas: &Formulas, size: usize) -> Result<Folded, Reason> {
        let mut gates = Gates(Solver::new());
        let worlds = Neighbourhoods::new(&mut gates, formulas, size, copied(size));
        let mut own = Folded { gates, worlds, values: FxHashMap::default() };
        for &literal in &formulas.literals {
            context.budget.tick()?;
            if let Some(values) = own.encode(context, literal)? {
                own.values.insert(literal, values);
            }
        }
        let Folded { gates, worlds, values } = &mut own;
        formulas.goals.iter().for_each(|goal| gates.clause([values[goal][0]]));
        for global in &context.globals {
            (worlds.exists.iter().zip(&values[global])).for_each(|(&x, &l)| gates.clause([!x, l]));
        }
        for nominal in &context.nominals {
            let (places, elsewhere) = values[nominal].split_at(size);
            gates.one_place(places, &worlds.exists);
            elsewhere.iter().for_each(|&there| gates.clause([!there]));
        }
        Ok(own)
    }

    fn solver(&mut self) -> &mut Solver {
        &mut self.gates.0
    }

    fn model(&self, context: &Context, formulas: &Formulas) -> Model {
        let (worlds, elements) = self.worlds.elements(&self.gates.0, context);
        let atoms = |x: usize| {
            formulas.literals.iter().filter_map(move |literal| {
                let atom = context.terms.as_atom(*literal)?;
                self.gates.0.is_true(self.values[literal][x]).then_some(atom)
            })
        };
        Model::folded(worlds.into_iter().map(atoms), elements)
    }
}

impl Folded {
    /// `None` for a literal about a pair of worlds, which the counts look into themselves.
    fn encode(
        &mut self,
        context: &mut Context,
        literal: Lit,
    ) -> Result<Option<Vec<Literal>>, Reason> {
        let (size, is_positive) = (self.worlds.all.len(), literal.is_positive());
        Ok(Some(match context.terms.get(literal).clone() {
            Term::Atom(_) => match self.values.get(&!literal) {
                Some(opposite) => opposite.iter().map(|&value| !value).collect(),
                None => self.gates.variables(size),
            },
            Term::And(parts) => {
                let value = |&part: &Lit| self.values.get(&if is_positive { part } else { !part });
                let Some(parts) = parts.iter().map(value).collect::<Option<Vec<_>>>() else {
                    return Ok(None);
                };
                let gate = |x: usize| {
                    let inputs = parts.iter().map(|values| values[x]);
                    if is_positive { self.gates.all(inputs) } else { self.gates.any(inputs) }
                };
                (0..size).map(gate).collect()
            }
            Term::Step(symbol, then) if is_positive => {
                let edges = vec![short_words(context, symbol)?];
                let cell = Cell { edges, is_loop: false, filler: Some(then) };
                (0..size).map(|x| self.at_least(x, 1, &cell)).collect()
            }
            Term::Step(symbol, then) => {
                let (starts, ends) = (self.gates.variables(size), self.values[&!then].clone());
                self.every_path(context, &starts, symbol, &ends)?;
                starts
            }
            Term::Count(least, body) => {
                let cell = Folded::cell(context, body)?;
                let count = if is_positive { Folded::at_least } else { Folded::fewer_than };
                (0..size).map(|x| count(self, x, least, &cell)).collect()
            }
            Term::Reach(id, state, then) => {
                let automaton = context.terms.automaton(id).clone();
                self.no_path(context, &automaton, then)?.swap_remove(state as usize)
            }
            Term::Edge(_) | Term::Same | Term::Swap(_) => return Ok(None),
            Term::Named(_) | Term::Pick(_) => unreachable!("only a search makes such terms"),
        }))
    }

    fn cell(context: &mut Context, body: Lit) -> Result<Cell, Reason> {
        let mut cell = Cell::default();
        for part in context.terms.conjuncts(&body).to_vec() {
            match *context.terms.get(part) {
                Term::Edge(symbol) => cell.edges.push(short_words(context, symbol)?),
                Term::Same => cell.is_loop = true,
                _ => cell.filler = Some(context.terms.swap(part)),
            }
        }
        Ok(cell)
    }

    /// For each part of the cell, the literals of which one makes the neighbour have it. The filler is
    /// left out.
    fn ways(cell: &Cell, neighbour: &Neighbour) -> Vec<Vec<Literal>> {
        let is_itself = matches!(neighbour.number, Number::Itself);
        let ways = |(letters, stays): &(Vec<Sym>, bool)| match is_itself && *stays {
            true => vec![Literal::TRUE],
            false => letters.iter().map(|letter| neighbour.label[letter.index()]).collect(),
        };
        cell.edges.iter().map(ways).chain((cell.is_loop && !is_itself).then(Vec::new)).collect()
    }

    fn at_least(&mut self, x: usize, least: u64, cell: &Cell) -> Literal {
        let Folded { gates, worlds, values } = self;
        let (mut addends, mut parents) = (Vec::new(), Vec::new());
        for neighbour in &worlds.all[x] {
            let mut parts =
                Vec::from_iter(Self::ways(cell, neighbour).into_iter().map(|w| gates.any(w)));
            parts.extend(cell.filler.map(|filler| values[&filler][neighbour.world]));
            let fits = gates.all(parts);
            match &neighbour.number {
                Number::Parent(link) => parents.push(gates.any([!*link, fits])),
                Number::Exactly(bits) if least > 1 => {
                    addends.push((0, fits));
                    addends.extend((0..).zip(bits).map(|(at, &bit)| (at, gates.all([fits, bit]))));
                }
                _ => addends.push((0, fits)),
            }
        }
        addends.extend((!parents.is_empty()).then(|| (0, gates.all(parents))));
        gates.sum_reaches(&addends, least)
    }

    fn fewer_than(&mut self, x: usize, least: u64, cell: &Cell) -> Literal {
        let Folded { gates, worlds, values } = self;
        let (mut addends, mut parents, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        for neighbour in &worlds.all[x] {
            let lacks = |ways: Vec<Literal>| gates.all(ways.into_iter().map(|way| !way));
            let mut flaws = Vec::from_iter(Self::ways(cell, neighbour).into_iter().map(lacks));
            flaws.extend(cell.filler.map(|filler| values[&!filler][neighbour.world]));
            let is_outside = gates.any(flaws);
            match &neighbour.number {
                Number::Parent(_) => parents.push(is_outside),
                Number::Unknown => bounds.push(is_outside),
                Number::Exactly(bits) if least > 1 => {
                    addends.push((0, !is_outside));
                    let counted = |(at, &bit): (_, &Literal)| (at, !gates.any([is_outside, !bit]));
                    addends.extend((0..).zip(bits).map(counted));
                }
                _ => addends.push((0, !is_outside)),
            }
        }
        addends.push((0, !gates.all(parents)));
        bounds.push(gates.sum_stays_below(&addends, least));
        gates.all(bounds)
    }

    fn every_edge(&mut self, starts: &[Literal], letter: Sym, ends: &[Literal]) {
        for (neighbours, &start) in self.worlds.all.iter().zip(starts) {
            for Neighbour { world, label, .. } in neighbours {
                self.gates.clause([!start, !label[letter.index()], ends[*world]]);
            }
        }
    }

    /// Makes `starts` imply `ends` along all paths that the inclusions make edges of the symbol.
    fn every_path(
        &mut self,
        context: &mut Context,
        starts: &[Literal],
        symbol: Sym,
        ends: &[Literal],
    ) -> Result<(), Reason> {
        let Some(states) = language(context, symbol)? else {
            self.every_edge(starts, symbol, ends);
            return Ok(());
        };
        let safe = Vec::from_iter(states.iter().map(|_| self.gates.variables(starts.len())));
        starts.iter().zip(&safe[0]).for_each(|(&start, &own)| self.gates.clause([!start, own]));
        for (state, own) in states.iter().zip(&safe) {
            context.budget.tick()?;
            if state.accepting {
                own.iter().zip(ends).for_each(|(&here, &end)| self.gates.clause([!here, end]));
            }
            for &(letter, next) in &state.steps {
                self.every_edge(own, letter, &safe[next as usize]);
            }
        }
        Ok(())
    }

    /// By state and world: that no accepted path leads to `then`.
    fn no_path(
        &mut self,
        context: &mut Context,
        automaton: &Automaton,
        then: Lit,
    ) -> Result<Vec<Vec<Literal>>, Reason> {
        let safe = self.gates.avoiding(automaton, then, &self.values, self.worlds.all.len());
        for (state, own) in automaton.iter().zip(&safe) {
            for &(symbol, next) in &state.steps {
                self.every_path(context, own, symbol, &safe[next as usize])?;
            }
        }
        Ok(safe)
    }
}
