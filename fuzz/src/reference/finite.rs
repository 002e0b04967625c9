//! The semantics, spelt out over a fixed number of worlds. With unknown atoms and edges it searches for
//! a small model; with those of a certificate it evaluates that model.

use batsat::Lit;
use cpdl_formats::certificate::{Header, Record};

use super::gates::Gates;
use crate::case::{Case, Names, Role};
use crate::expr::{Expr, Letter, Op};

/// Evaluating a star takes the cube of this.
const MAX_LISTED_WORLDS: usize = 40;

/// A value for each world.
type Worlds = Vec<Lit>;
/// The successors of each world.
type Relation = Vec<Worlds>;

struct Structure {
    gates: Gates,
    /// A world that is absent has no edge and no nominal, and need not meet the global formulas.
    present: Worlds,
    atoms: Vec<Worlds>,
    nominals: Vec<Worlds>,
    actions: Vec<Relation>,
}

/// Whether a bounded search finds a model (for `prove`, a countermodel) with at most this many worlds.
pub fn has_small_model(case: &Case, size: usize) -> bool {
    let ((atoms, actions), mut gates) = (case.signature(), Gates::new());
    let mut rows = |count: usize| -> Vec<Worlds> {
        (0..count).map(|_| (0..size).map(|_| gates.input()).collect()).collect()
    };
    let (present, atoms, nominals) = (rows(1).remove(0), rows(atoms), rows(case.nominals()));
    let actions: Vec<Relation> = (0..actions).map(|_| rows(size)).collect();
    gates.require([present[0]]);
    present.windows(2).for_each(|pair| gates.require([pair[0], !pair[1]]));
    for world in 0..size {
        let edges = actions.iter().flat_map(|x| (0..size).flat_map(|w| [x[world][w], x[w][world]]));
        for fact in edges.chain(nominals.iter().map(|worlds| worlds[world])) {
            gates.require([!fact, present[world]]);
        }
    }
    Structure { gates, present, atoms, nominals, actions }.satisfies(case)
}

/// Whether a certificate's worlds are a model. `None` if it is large, folded or generated.
pub(crate) fn is_model(case: &Case, header: &Header, records: &[Record]) -> Option<bool> {
    let (mut worlds, mut edges) = (Vec::new(), Vec::new());
    for record in records {
        match record {
            Record::World { id, atoms, edges: own } => {
                worlds.push(atoms);
                edges.extend(own.iter().map(|&(program, to)| (*id, program, to)));
            }
            Record::Folded { id, atoms, copied: false, loops, links } => {
                worlds.push(atoms);
                edges.extend(loops.iter().map(|&program| (*id, program, *id)));
                for link in links {
                    edges.extend(link.label.iter().map(|&x| match x > 0 {
                        true => (*id, x.unsigned_abs(), link.target),
                        false => (link.target, x.unsigned_abs(), *id),
                    }));
                }
            }
            Record::Folded { .. } | Record::Relation { .. } => return None,
            _ => {}
        }
    }
    if worlds.len() > MAX_LISTED_WORLDS {
        return None;
    }
    let (gates, all) = (Gates::new(), 0..worlds.len() as u32);
    let worlds_of = |name: String, is_nominal: bool| -> Worlds {
        let is_it = |&atom: &u32| {
            header.atoms[atom as usize - 1] == name && header.nominals.contains(&atom) == is_nominal
        };
        worlds.iter().map(|atoms| gates.constant(atoms.iter().any(is_it))).collect()
    };
    let relation_of = |name: String| -> Relation {
        let program = header.programs.iter().position(|known| *known == name);
        let has = |from, to| program.is_some_and(|x| edges.contains(&(from, x as u32 + 1, to)));
        let row = |from| all.clone().map(|to| gates.constant(has(from, to))).collect();
        all.clone().map(row).collect()
    };
    let ((atoms, actions), names) = (case.signature(), Names::Plain);
    let structure = Structure {
        present: vec![gates.constant(true); worlds.len()],
        atoms: (0..atoms).map(|index| worlds_of(names.atom(index), false)).collect(),
        nominals: (0..case.nominals()).map(|index| worlds_of(names.nominal(index), true)).collect(),
        actions: (0..actions).map(|index| relation_of(names.action(index))).collect(),
        gates,
    };
    Some(structure.satisfies(case))
}

fn transposed(relation: &Relation) -> Relation {
    (0..relation.len()).map(|to| relation.iter().map(|row| row[to]).collect()).collect()
}

fn negated(worlds: Worlds) -> Worlds {
    worlds.into_iter().map(|value| !value).collect()
}

impl Structure {
    fn satisfies(mut self, case: &Case) -> bool {
        for (index, worlds) in self.nominals.iter().enumerate() {
            if case.contains(|op| *op == Op::Nominal(index)) {
                let [one, two] = [1, 2].map(|number| self.gates.share(number, worlds, worlds));
                self.gates.require([one]);
                self.gates.require([!two]);
            }
        }
        for (role, expr) in &case.statements {
            match *role {
                Role::Local | Role::Prove => {
                    let at_root = self.formula(expr)[0];
                    self.gates.require([if *role == Role::Local { at_root } else { !at_root }]);
                }
                Role::Global => {
                    for (holds, &present) in self.formula(expr).into_iter().zip(&self.present) {
                        self.gates.require([!present, holds]);
                    }
                }
                Role::Inclusion(index, reversed) => {
                    let (paths, edges) = (self.program(expr), self.edges((index, reversed)));
                    for ((paths, edges), &present) in paths.iter().zip(edges).zip(&self.present) {
                        let pairs = paths.iter().zip(edges);
                        pairs.for_each(|(&path, edge)| self.gates.require([!present, !path, edge]));
                    }
                }
            }
        }
        self.gates.solve()
    }

    fn everywhere(&self, value: bool) -> Worlds {
        vec![self.gates.constant(value); self.present.len()]
    }

    fn edges(&self, (index, reversed): Letter) -> Relation {
        if reversed { transposed(&self.actions[index]) } else { self.actions[index].clone() }
    }

    fn either(&mut self, xs: &[Lit], ys: &[Lit]) -> Worlds {
        xs.iter().zip(ys).map(|(&x, &y)| self.gates.or(x, y)).collect()
    }

    /// The worlds that have at least `number` successors among the targets.
    fn sources(&mut self, number: usize, relation: &Relation, targets: &[Lit]) -> Worlds {
        relation.iter().map(|row| self.gates.share(number, row, targets)).collect()
    }

    fn formula(&mut self, expr: &Expr) -> Worlds {
        let formulas = expr.args.iter().filter(|arg| !arg.is_program());
        let parts: Vec<Worlds> = formulas.map(|arg| self.formula(arg)).collect();
        let (part, not) = (|at: usize| &parts[at], |at: usize| negated(parts[at].clone()));
        let nowhere = self.everywhere(false);
        match expr.op {
            Op::Constant(value) => self.everywhere(value),
            Op::Atom(index) => self.atoms[index].clone(),
            Op::Nominal(index) => self.nominals[index].clone(),
            Op::Not => not(0),
            Op::Or => parts.iter().fold(nowhere, |any, part| self.either(&any, part)),
            Op::And => {
                negated((0..parts.len()).fold(nowhere, |any, at| self.either(&any, &not(at))))
            }
            Op::Implies => self.either(&not(0), part(1)),
            Op::Iff => {
                let (forth, back) = (self.either(&not(0), part(1)), self.either(part(0), &not(1)));
                forth.into_iter().zip(back).map(|(x, y)| self.gates.and(x, y)).collect()
            }
            Op::Diamond => {
                let paths = self.program(&expr.args[0]);
                self.sources(1, &paths, part(0))
            }
            Op::Box => {
                let paths = self.program(&expr.args[0]);
                negated(self.sources(1, &paths, &not(0)))
            }
            Op::AtLeast(number, x) => self.sources(number as usize, &self.edges(x), part(0)),
            Op::Loop(x) => {
                self.edges(x).iter().enumerate().map(|(world, row)| row[world]).collect()
            }
            Op::Overlap([x, y]) => {
                let rows = self.edges(x).into_iter().zip(self.edges(y));
                rows.map(|(xs, ys)| self.gates.share(1, &xs, &ys)).collect()
            }
            _ => unreachable!("a program in the place of a formula"),
        }
    }

    fn diagonal(&self, worlds: &[Lit]) -> Relation {
        let mut relation = vec![self.everywhere(false); worlds.len()];
        worlds.iter().enumerate().for_each(|(world, &holds)| relation[world][world] = holds);
        relation
    }

    fn program(&mut self, expr: &Expr) -> Relation {
        let args = &expr.args;
        match &expr.op {
            Op::Action(index) => self.edges((*index, false)),
            Op::Converse => transposed(&self.program(&args[0])),
            Op::Test => {
                let worlds = self.formula(&args[0]);
                self.diagonal(&worlds)
            }
            Op::Choice => {
                let (x, y) = (self.program(&args[0]), self.program(&args[1]));
                x.iter().zip(y).map(|(xs, ys)| self.either(xs, &ys)).collect()
            }
            Op::Sequence => {
                let (x, back) = (self.program(&args[0]), transposed(&self.program(&args[1])));
                x.iter().map(|middles| self.sources(1, &back, middles)).collect()
            }
            Op::Star => {
                let steps = self.program(&args[0]);
                self.closure(steps)
            }
            Op::Automaton(graph) => match graph.expression(args) {
                Some(expr) => self.program(&expr),
                None => self.diagonal(&self.everywhere(false)),
            },
            _ => unreachable!("a formula in the place of a program"),
        }
    }

    /// Reflexive and transitive, by Warshall's algorithm.
    fn closure(&mut self, mut paths: Relation) -> Relation {
        let worlds = 0..paths.len();
        worlds.clone().for_each(|world| paths[world][world] = self.gates.constant(true));
        for middle in worlds.clone() {
            for from in worlds.clone() {
                for to in worlds.clone() {
                    let through = self.gates.and(paths[from][middle], paths[middle][to]);
                    paths[from][to] = self.gates.or(paths[from][to], through);
                }
            }
        }
        paths
    }
}
