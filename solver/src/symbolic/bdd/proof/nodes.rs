//! A term for each node of a diagram, and lemmas about those terms. This follows Bryant and Heule,
//! *Generating Extended Resolution Proofs with a BDD-Based SAT Solver*, with one kind of lemma for all
//! operations: that three functions have no common solution.

use rustc_hash::FxHashMap;

use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::StepId;
use crate::symbolic::bdd::diagram::{Edge, Manager, Var};

/// How a node is written with conjunctions.
#[derive(Clone, Copy)]
enum Shape {
    /// It is the literal of its variable.
    Variable,
    /// One side leads to a constant. The node or its negation is `side ∧ child` for the other side.
    Simple,
    /// By side, `side ∧ ¬child`. The node says that neither holds.
    Full([Lit; 2]),
}

#[derive(Clone, Copy)]
struct Entry {
    term: Lit,
    shape: Shape,
    /// By sign and side: [`Nodes::descend`].
    descents: [[Option<StepId>; 2]; 2],
}

/// The manager that it is used with must be frozen.
pub struct Nodes {
    /// By variable.
    literals: Vec<Lit>,
    /// By node.
    entries: Vec<Option<Entry>>,
    clashes: FxHashMap<[Edge; 3], StepId>,
    /// The clause `true`.
    pub truth: StepId,
}

/// A short list that needs no allocation.
struct Few<T, const N: usize>([T; N], usize);

impl<T: Copy, const N: usize> Few<T, N> {
    fn new(filler: T) -> Self {
        Few([filler; N], 0)
    }

    fn push(&mut self, item: Option<T>) {
        if let Some(item) = item {
            self.0[self.1] = item;
            self.1 += 1;
        }
    }

    fn items(&self) -> &[T] {
        &self.0[..self.1]
    }
}

/// The three in order, with `true` for a repeated one, unless they clash at sight.
fn normal(mut edges: [Edge; 3]) -> Option<[Edge; 3]> {
    edges.sort_unstable();
    let [a, b, c] = edges;
    if a == Edge::FALSE || a == !b || b == !c {
        return None;
    }
    Some(match (a == b, b == c) {
        (true, true) => [Edge::TRUE, Edge::TRUE, c],
        (false, false) => edges,
        _ => [Edge::TRUE, a, c],
    })
}

impl Nodes {
    pub fn new(literals: Vec<Lit>, context: &mut Context) -> Nodes {
        let constant = Entry { term: Lit::TRUE, shape: Shape::Variable, descents: [[None; 2]; 2] };
        let truth = context.proof.whole(Lit::TRUE, &[]).step;
        Nodes { literals, entries: vec![Some(constant)], clashes: FxHashMap::default(), truth }
    }

    /// That the variable is false, for side 0, or true.
    pub fn side(&self, var: Var, side: usize) -> Lit {
        if side == 1 { self.literals[var.index()] } else { !self.literals[var.index()] }
    }

    fn entry(&mut self, manager: &Manager, context: &mut Context, edge: Edge) -> Entry {
        if let Some(&Some(entry)) = self.entries.get(edge.node()) {
            return entry;
        }
        let var = manager.top(edge);
        let children = manager.branches(edge.regular(), var);
        let mut way = |side: usize, is_negated: bool| {
            let child = self.lit(manager, context, children[side].negated_if(is_negated));
            context.terms.name(vec![self.side(var, side), child])
        };
        let (term, shape) = match children {
            [Edge::FALSE, Edge::TRUE] => (self.side(var, 1), Shape::Variable),
            [Edge::FALSE, _] => (way(1, false), Shape::Simple),
            [Edge::TRUE, _] => (!way(1, true), Shape::Simple),
            [_, Edge::TRUE] => (!way(0, true), Shape::Simple),
            _ => {
                let failures = [way(0, true), way(1, true)];
                (context.terms.name(vec![!failures[0], !failures[1]]), Shape::Full(failures))
            }
        };
        self.entries.resize(self.entries.len().max(edge.node() + 1), None);
        *self.entries[edge.node()].insert(Entry { term, shape, descents: [[None; 2]; 2] })
    }

    pub fn lit(&mut self, manager: &Manager, context: &mut Context, edge: Edge) -> Lit {
        let term = self.entry(manager, context, edge).term;
        if edge.is_negated() { !term } else { term }
    }

    /// The clause of [`Nodes::descend`].
    pub fn descent(
        &mut self,
        manager: &Manager,
        context: &mut Context,
        edge: Edge,
        side: usize,
    ) -> Vec<Lit> {
        let var = manager.top(edge);
        let (children, own) = (manager.branches(edge, var), self.lit(manager, context, edge));
        let mut clause = vec![!own];
        clause.extend((children[1 - side] != Edge::FALSE).then(|| !self.side(var, side)));
        clause.extend(
            (children[side] != Edge::FALSE).then(|| self.lit(manager, context, children[side])),
        );
        clause
    }

    /// That a function and one side of its first variable imply that side's child, unless that is plain.
    pub fn descend(
        &mut self,
        manager: &Manager,
        context: &mut Context,
        edge: Edge,
        side: usize,
    ) -> Option<StepId> {
        let (var, sign) = (manager.top(edge), usize::from(edge.is_negated()));
        let (children, entry) = (manager.branches(edge, var), self.entry(manager, context, edge));
        if children[side] == Edge::TRUE || matches!(entry.shape, Shape::Variable) {
            return None;
        }
        if let Some(known) = entry.descents[sign][side] {
            return Some(known);
        }
        let (own, taken) = (self.lit(manager, context, edge), self.side(var, side));
        let child = self.lit(manager, context, children[side]);
        let proof = &mut context.proof;
        let step = match entry.shape {
            Shape::Full(failures) if sign == 0 => {
                let failure = failures[side];
                let hints =
                    [proof.part(own, !failure), proof.whole(failure, &[taken, !child]).step];
                proof.chain(&[!own, !taken, child], &hints)
            }
            Shape::Full(failures) => {
                let hints = [
                    proof.part(failures[side], child),
                    proof.part(failures[1 - side], !taken),
                    proof.whole(!own, &[!failures[0], !failures[1]]).step,
                ];
                proof.chain(&[!own, !taken, child], &hints)
            }
            _ if children[side] == Edge::FALSE => proof.part(own, !taken),
            _ if children[1 - side] == Edge::FALSE => proof.part(own, child),
            _ => proof.whole(!own, &[taken, !child]).step,
        };
        self.entries[edge.node()].as_mut()?.descents[sign][side] = Some(step);
        Some(step)
    }

    /// `¬f ∨ ¬g ∨ ¬h` for functions with no common solution, without those that are `true`. There is no
    /// lemma if one is `false` or negates another.
    pub fn clash(
        &mut self,
        manager: &Manager,
        context: &mut Context,
        edges: [Edge; 3],
    ) -> Result<Option<StepId>, Reason> {
        let Some(edges) = normal(edges) else { return Ok(None) };
        if let Some(&known) = self.clashes.get(&edges) {
            return Ok(Some(known));
        }
        assert!(edges[2] != Edge::TRUE, "the functions have a common solution");
        context.budget.tick()?;
        let [a, b, c] = edges.map(|edge| manager.top(edge));
        let higher = |one: Var, other: Var| {
            if manager.level(one) < manager.level(other) { one } else { other }
        };
        let var = higher(a, higher(b, c));
        let [a, b, c] = edges.map(|edge| manager.branches(edge, var));
        let below = [
            self.clash(manager, context, [a[0], b[0], c[0]])?,
            self.clash(manager, context, [a[1], b[1], c[1]])?,
        ];
        let step = self.join(manager, context, edges, var, below);
        self.clashes.insert(edges, step);
        Ok(Some(step))
    }

    /// The lemma of a clash, from those of the two sides of its first variable.
    fn join(
        &mut self,
        manager: &Manager,
        context: &mut Context,
        edges: [Edge; 3],
        var: Var,
        below: [Option<StepId>; 2],
    ) -> StepId {
        let (mut clause, mut askers) = (Few::<_, 4>::new(Lit::TRUE), Few::<_, 3>::new(Edge::TRUE));
        let mut dead_end = None;
        for edge in edges {
            if edge != Edge::TRUE {
                clause.push(Some(!self.lit(manager, context, edge)));
            }
            if manager.top(edge) == var {
                askers.push(Some(edge));
                match manager.branches(edge, var) {
                    [Edge::FALSE, _] => dead_end = Some((edge, 0)),
                    [_, Edge::FALSE] => dead_end = Some((edge, 1)),
                    _ => {}
                }
            }
        }
        // First one side is ruled out. That mostly needs no lemma of its own.
        let mut hints = Few::<_, 6>::new(self.truth);
        let ruled_out = dead_end.map_or(0, |(_, side)| side);
        match (dead_end, askers.items()) {
            (Some((edge, side)), _) => hints.push(self.descend(manager, context, edge, side)),
            (None, &[only]) => {
                hints.push(below[0]);
                hints.push(self.descend(manager, context, only, 0));
            }
            (None, several) => {
                let mut own = Few::<_, 4>::new(self.truth);
                for &edge in several {
                    own.push(self.descend(manager, context, edge, 0));
                }
                own.push(below[0]);
                clause.0[clause.1] = self.side(var, 1);
                hints.push(Some(context.proof.chain(&clause.0[..=clause.1], own.items())));
            }
        }
        for &edge in askers.items() {
            hints.push(self.descend(manager, context, edge, 1 - ruled_out));
        }
        hints.push(below[1 - ruled_out]);
        context.proof.chain(clause.items(), hints.items())
    }
}
