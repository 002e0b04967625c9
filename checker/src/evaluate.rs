//! Evaluates the problem's formulas on a model, each term only on the span of worlds that is asked.

use std::collections::hash_map::Entry;
use std::ops::Range;

use cpdl_formats::certificate::State;
use rustc_hash::FxHashMap;

use crate::error::{Fault, reject};
use crate::languages::{letter, mirror};
use crate::model::Model;
use crate::terms::{Literal, Symbol, TRUE, Term, Terms};
use crate::translate::Theory;

/// Bounds the bits that one reach term takes: one for each world and state.
const MAX_PAIRS: u64 = 1 << 34;

/// What is known of one term.
#[derive(Clone, Default)]
struct Value {
    /// The worlds at which it is asked.
    span: Range<u32>,
    /// The last term that needs it; `None` if a statement does.
    last_use: Option<Literal>,
    /// A bit for each world of the span, from the word that holds its start.
    words: Vec<u64>,
}

struct Values(Vec<Value>);

impl Values {
    fn ask(&mut self, literal: Literal, span: Range<u32>, user: Option<Literal>) {
        let value = &mut self.0[literal.unsigned_abs() as usize];
        if value.span.is_empty() {
            (value.span, value.last_use) = (span, user);
        } else if !span.is_empty() {
            value.span = value.span.start.min(span.start)..value.span.end.max(span.end);
        }
    }

    fn word(&self, literal: Literal, index: u32) -> u64 {
        let value = &self.0[literal.unsigned_abs() as usize];
        let word = value.words[(index - value.span.start / 64) as usize];
        if literal < 0 { !word } else { word }
    }

    fn holds(&self, literal: Literal, world: u32) -> bool {
        self.word(literal, world / 64) >> (world % 64) & 1 == 1
    }

    /// The worlds of a literal's span at which it holds.
    fn worlds(&self, literal: Literal) -> impl Iterator<Item = u32> {
        let span = &self.0[literal.unsigned_abs() as usize].span;
        let indices = span.start / 64..span.end.div_ceil(64);
        let words = indices.filter(move |&i| self.word(literal, i) != 0);
        let candidates = words.flat_map(|index| (0..64).map(move |bit| index * 64 + bit));
        candidates.filter(move |world| span.contains(world) && self.holds(literal, *world))
    }
}

pub fn evaluate(model: &Model, theory: &Theory) -> Result<(), Fault> {
    let terms = &theory.terms;
    let demanded = |literal| if theory.globals.contains(&literal) { model.worlds } else { 1 };
    let mut values = Values(vec![Value::default(); terms.len() + 1]);
    for &(literal, _) in &theory.formulas {
        values.ask(literal, 0..demanded(literal), None);
    }
    let (all, mut successors) = (1..=terms.len() as Literal, FxHashMap::default());
    for term in all.clone().rev() {
        let span = values.0[term as usize].span.clone();
        if span.is_empty() {
            continue;
        }
        let below = match *terms.get(term) {
            Term::Atom(_) | Term::And(_) => span,
            Term::Step(symbol, _) if model.relation(symbol).is_none() => {
                let targets = model.edges_from(symbol, span.clone()).iter().map(|edge| edge.1);
                let (first, last) = *successors
                    .entry((symbol, span))
                    .or_insert_with(|| (targets.clone().min(), targets.max()));
                first.unwrap_or(0)..last.map_or(0, |last| last + 1)
            }
            Term::Step(..) | Term::Reach(..) => 0..model.worlds,
            _ => return Err(Fault::unknown_kind()),
        };
        operands(terms, term).for_each(|operand| values.ask(operand, below.clone(), Some(term)));
    }
    let mut paths = Paths { model, terms, outgoing: Vec::new(), mirrors: FxHashMap::default() };
    for term in all {
        if values.0[term as usize].span.is_empty() {
            continue;
        }
        values.0[term as usize].words = compute(term, &values, &mut paths)?;
        for operand in operands(terms, term) {
            let value = &mut values.0[operand.unsigned_abs() as usize];
            if value.last_use == Some(term) {
                value.words = Vec::new();
            }
        }
    }
    for &(literal, statement) in &theory.formulas {
        if let Some(world) = values.worlds(-literal).next().filter(|&w| w < demanded(literal)) {
            reject!("statement {statement} is not met at world {world}");
        }
    }
    Ok(())
}

fn operands(terms: &Terms, term: Literal) -> impl Iterator<Item = Literal> {
    let (direct, states): (&[Literal], &[State]) = match terms.get(term) {
        Term::And(parts) => (parts, &[]),
        Term::Step(_, then) => (std::slice::from_ref(then), &[]),
        Term::Reach(automaton, _, then) => {
            (std::slice::from_ref(then), &terms.automata[*automaton])
        }
        _ => (&[], &[]),
    };
    direct.iter().copied().chain(states.iter().flat_map(|state| &state.tests).map(|test| test.0))
}

/// A term's bits, from those of its operands. Bits outside its span mean nothing.
fn compute(term: Literal, values: &Values, paths: &mut Paths) -> Result<Vec<u64>, Fault> {
    let (model, span) = (paths.model, values.0[term as usize].span.clone());
    let indices = span.start / 64..span.end.div_ceil(64);
    let mut words = vec![0; indices.len()];
    let mut set = |world: u32| words[(world / 64 - indices.start) as usize] |= 1 << (world % 64);
    match *paths.terms.get(term) {
        Term::Atom(atom) => {
            let worlds = model.worlds_of(atom);
            let worlds = &worlds[worlds.partition_point(|&world| world < span.start)..];
            worlds.iter().take_while(|&&world| world < span.end).for_each(|&world| set(world));
        }
        Term::And(ref parts) => {
            words.fill(!0);
            for &part in parts {
                let pairs = words.iter_mut().zip(indices.clone());
                pairs.for_each(|(word, index)| *word &= values.word(part, index));
            }
        }
        Term::Step(symbol, then) if model.relation(symbol).is_none() => {
            let edges = model.edges_from(symbol, span.clone());
            // Of very many edges, few may lead to `then`: it is then quicker to start from there.
            let many = edges.len() > 16 + model.worlds as usize / 16;
            if many && values.worlds(then).nth(edges.len() / 16).is_none() {
                let back = values.worlds(then).flat_map(|to| model.edges_from(-symbol, to..to + 1));
                back.filter(|edge| span.contains(&edge.1)).for_each(|edge| set(edge.1));
            } else {
                edges.iter().filter(|edge| values.holds(then, edge.1)).for_each(|edge| set(edge.0));
            }
        }
        Term::Step(symbol, then) => {
            words = paths.reach(Route::Relation(symbol), 0, then, values, indices)?
        }
        Term::Reach(automaton, state, then) => {
            words = paths.reach(Route::Automaton(automaton), state, then, values, indices)?;
        }
        _ => return Err(Fault::unknown_kind()),
    }
    Ok(words)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Route {
    Relation(Symbol),
    Automaton(usize),
}

/// Follows the paths of automata backwards through the model.
struct Paths<'a> {
    model: &'a Model,
    terms: &'a Terms,
    outgoing: Vec<Vec<(Symbol, u32)>>,
    /// The mirrors of automata over the listed edges, each state's steps in order.
    mirrors: FxHashMap<Route, Vec<State>>,
}

impl Paths<'_> {
    /// These words of the set of worlds from which a path leads from `start` to `then`.
    fn reach(
        &mut self,
        route: Route,
        start: u32,
        then: Literal,
        values: &Values,
        indices: Range<u32>,
    ) -> Result<Vec<u64>, Fault> {
        let model = self.model;
        if self.outgoing.is_empty() {
            self.outgoing = model.outgoing();
        }
        let states = match self.mirrors.entry(route) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => slot.insert(mirror(&match route {
                Route::Relation(symbol) => model.over_edges(&letter(symbol))?,
                Route::Automaton(id) => model.over_edges(&self.terms.automata[id])?,
            })),
        };
        // A mirror's state 0 is new, and leads to the accepting states; `q` has become `q + 1`.
        if (states.len() as u64 - 1) * u64::from(model.worlds) > MAX_PAIRS {
            return Err(Fault::Limit("more than 2^34 pairs of a world and an automaton's state"));
        }
        let width = model.worlds.div_ceil(64) as usize;
        let mut seen = vec![0u64; states.len() * width];
        let mut is_new = |&(q, world): &(u32, u32)| {
            let word = &mut seen[q as usize * width + world as usize / 64];
            let before = *word;
            *word |= 1 << (world % 64);
            *word != before
        };
        let mut pending = Vec::new();
        for &(_, q) in &states[0].tests {
            pending.extend(values.worlds(then).map(|world| (q, world)).filter(&mut is_new));
            while let Some((q, world)) = pending.pop() {
                let State { tests, steps, .. } = &states[q as usize];
                let passed =
                    tests.iter().filter(|test| test.0 == TRUE || values.holds(test.0, world));
                pending.extend(passed.map(|test| (test.1, world)).filter(&mut is_new));
                let outgoing = self.outgoing[world as usize].iter();
                for &(symbol, to) in outgoing.take_while(|_| !steps.is_empty()) {
                    let along = steps[steps.partition_point(|step| step.0 < symbol)..].iter();
                    let next = along.take_while(|step| step.0 == symbol).map(|step| (step.1, to));
                    pending.extend(next.filter(&mut is_new));
                }
            }
        }
        let row = &seen[(start as usize + 1) * width..];
        Ok(row[indices.start as usize..indices.end as usize].to_vec())
    }
}
