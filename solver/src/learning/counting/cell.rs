//! Cells: what a demand says of the pair of a world and its neighbour.
//!
//! A cell is a set of edges, `same`, their negations, and literals `swap l` for what the neighbour
//! has. It is *closed* when it also has the edges that follow by inclusions, where caps count those.

use crate::context::Context;
use crate::learning::meaning::{Kind, Logic};
use crate::normal::{Lit, Sym, Term, Terms};

/// The number of neighbours that a diamond or a count asks for, and its cell in order.
pub fn demanded(terms: &mut Terms, demand: Lit) -> (u64, Vec<Lit>) {
    match *terms.get(demand) {
        Term::Step(symbol, then) => {
            let mut cell = vec![terms.edge(symbol), terms.swap(then)];
            cell.retain(|&part| part != Lit::TRUE);
            cell.sort_unstable();
            (1, cell)
        }
        _ => {
            let (least, body) = terms.counted(demand);
            (least, terms.conjuncts(&body).to_vec())
        }
    }
}

/// The conjunction of a demand's cell.
pub fn body(terms: &mut Terms, demand: Lit) -> Lit {
    match *terms.get(demand) {
        Term::Step(symbol, then) => terms.successor(symbol, then),
        _ => terms.counted(demand).1,
    }
}

pub fn symbols(terms: &Terms, cell: &[Lit]) -> Vec<Sym> {
    cell.iter().filter_map(|&literal| terms.as_edge(literal)).collect()
}

/// Whether the neighbour is the world itself.
pub fn is_loop(terms: &Terms, cell: &[Lit]) -> bool {
    cell.iter().any(|&literal| literal.is_positive() && *terms.get(literal) == Term::Same)
}

/// The closed cell, in order.
pub fn closure(Context { terms, edges, .. }: &mut Context, cell: &[Lit]) -> Vec<Lit> {
    // Most cells are one edge that implies no other, and a filler.
    let adds_nothing = |&literal: &Lit| match terms.as_edge(literal) {
        Some(symbol) => edges.above(symbol).iter().all(|&above| above == symbol),
        None => !is_loop(terms, &[literal]),
    };
    if cell.is_sorted_by(|one, next| one < next) && cell.iter().all(adds_nothing) {
        return cell.to_vec();
    }
    let (mut closed, mut own) = (cell.to_vec(), symbols(terms, cell));
    if is_loop(terms, cell) {
        own = own.iter().flat_map(|&symbol| [symbol, symbol.converse()]).collect();
        closed.extend(own.iter().chain(&edges.reflexive).map(|&symbol| terms.edge(symbol)));
    }
    closed.extend(own.iter().flat_map(|&symbol| edges.above(symbol)).map(|&s| terms.edge(s)));
    closed.sort_unstable();
    closed.dedup();
    closed
}

pub fn has(ordered: &[Lit], literal: Lit) -> bool {
    ordered.binary_search(&literal).is_ok()
}

pub fn has_all(ordered: &[Lit], literals: &[Lit]) -> bool {
    literals.iter().all(|&literal| has(ordered, literal))
}

/// The name that a literal of a cell gives the neighbour.
pub fn name(logic: &mut Logic, literal: Lit) -> Option<Lit> {
    let Kind::Parent(there) = logic.kind(literal) else { return None };
    logic.meanings.individual(there).map(|_| there)
}

/// Whether at most one neighbour of any world has this literal of a cell.
pub fn is_singular(logic: &mut Logic, literal: Lit) -> bool {
    is_loop(&logic.context.terms, &[literal]) || name(logic, literal).is_some()
}

/// What a cell asks of the neighbour itself.
pub fn fillers(logic: &mut Logic, cell: &[Lit]) -> Vec<Lit> {
    let mut fillers = cell.to_vec();
    fillers.retain(|&literal| !logic.context.terms.is_link(literal));
    fillers.iter_mut().for_each(|literal| *literal = logic.swap(*literal));
    fillers
}

/// The literal of a cell that holds exactly where this one fails. See [`Logic::opposite`].
pub fn opposite(logic: &mut Logic, literal: Lit) -> Lit {
    if logic.context.terms.is_link(literal) {
        return !literal;
    }
    let there = logic.swap(literal);
    let opposite = logic.opposite(there);
    logic.swap(opposite)
}
