//! The worlds and links of a folded model, as variables. `docs/certificates.md` defines such a model.

use super::formulas::Formulas;
use super::gates::Gates;
use crate::context::Context;
use crate::model::{Element, Link, World};
use crate::normal::Sym;
use crate::symbolic::sat::{Literal, Solver};

/// How many neighbours of a copy one link stands for.
#[derive(Clone)]
pub enum Number {
    Itself,
    /// One more than these bits say, the lowest first.
    Exactly(Vec<Literal>),
    /// The copies that link to a single world: at least one, and any number.
    Unknown,
    /// The parent, if this link exists and is the one that made the copy.
    Parent(Literal),
}

#[derive(Clone)]
pub struct Neighbour {
    pub world: usize,
    /// By symbol: is there a base edge to it?
    pub label: Vec<Literal>,
    pub number: Number,
}

pub struct Neighbourhoods {
    /// The worlds before this one are single, and the others copied.
    pub singles: usize,
    /// By world: is it part of the model?
    pub exists: Vec<Literal>,
    /// By world.
    pub all: Vec<Vec<Neighbour>>,
}

fn flipped(label: &[Literal]) -> Vec<Literal> {
    (0..label.len()).map(|symbol| label[symbol ^ 1]).collect()
}

impl Neighbourhoods {
    pub fn new(gates: &mut Gates, formulas: &Formulas, singles: usize, copied: usize) -> Self {
        let size = singles + copied;
        let exists = [vec![Literal::TRUE], gates.variables(size - 1)].concat();
        for kind in [&exists[..singles], &exists[singles..]] {
            kind.windows(2).for_each(|two| gates.clause([!two[1], two[0]]));
        }
        // No link needs more children than the largest demand.
        let bits = formulas.largest_demand.saturating_sub(1).checked_ilog2().map_or(0, |b| b + 1);
        let (mut all, mut links) = (vec![Vec::new(); size], vec![vec![Literal::FALSE; size]; size]);
        let label = |gates: &mut Gates, x: usize, y: usize| {
            let mut label = vec![Literal::FALSE; 2 * formulas.demanded.len()];
            for symbol in (0..label.len()).filter(|symbol| formulas.demanded[symbol / 2]) {
                label[symbol] = gates.0.new_variable();
                [x, y].into_iter().for_each(|end| gates.clause([!label[symbol], exists[end]]));
            }
            label
        };
        for x in 0..size {
            let mut loops = label(gates, x, x);
            loops.chunks_mut(2).for_each(|both_ways| both_ways[1] = both_ways[0]);
            all[x].push(Neighbour { world: x, label: loops, number: Number::Itself });
            for y in (0..size).filter(|&y| y < x || y >= singles) {
                let label = label(gates, x, y);
                links[x][y] = gates.exactly_any(&label);
                let (down, up) = match (x < singles, y < singles) {
                    (true, true) => (Vec::new(), Number::Exactly(Vec::new())),
                    (false, true) => (Vec::new(), Number::Unknown),
                    (_, false) => (gates.variables(bits as usize), Number::Parent(links[x][y])),
                };
                all[y].push(Neighbour { world: x, label: flipped(&label), number: up });
                all[x].push(Neighbour { world: y, label, number: Number::Exactly(down) });
            }
        }
        for y in singles..size {
            gates.clause((0..y).map(|x| links[x][y]).chain([!exists[y]]));
            (0..singles).for_each(|x| gates.clause([!links[x][y], !links[y][x]]));
        }
        Neighbourhoods { singles, exists, all }
    }

    /// The worlds of the solver's model, and their links.
    pub fn elements(&self, solver: &Solver, context: &Context) -> (Vec<usize>, Vec<Element>) {
        let worlds =
            Vec::from_iter((0..self.all.len()).filter(|&x| solver.is_true(self.exists[x])));
        let element = |&x: &usize| {
            let mut element = Element { is_copied: x >= self.singles, ..Element::default() };
            for Neighbour { world, label, number } in &self.all[x] {
                let present = (0..).zip(label).filter(|pair| solver.is_true(*pair.1));
                let symbols = Vec::from_iter(present.map(|pair| context.symbol(Sym(pair.0))));
                // Two single worlds see the same link, and the later one lists it.
                let is_own = *world < x || *world >= self.singles;
                match number {
                    Number::Itself => element.loops.extend(symbols.iter().map(|own| own.action)),
                    Number::Exactly(bits) if is_own && !symbols.is_empty() => {
                        let more =
                            (0..).zip(bits).map(|(at, &b)| u64::from(solver.is_true(b)) << at);
                        let target = World::new(worlds.partition_point(|other| other < world));
                        let times = more.sum::<u64>().saturating_add(1);
                        element.links.push(Link { symbols, target, times });
                    }
                    _ => {}
                }
            }
            element
        };
        let elements = worlds.iter().map(element).collect();
        (worlds, elements)
    }
}
