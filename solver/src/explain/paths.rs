//! Writes a small automaton as a program, by state elimination.

use std::collections::{BTreeMap, BTreeSet};

use cpdl_formats::{FormulaNode, Program, ProgramNode, Syntax, print};
use indexmap::IndexSet;

use super::abridge::abridged;

/// A state whose transitions are labelled with programs.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Node {
    pub accepting: bool,
    pub moves: BTreeSet<(Program, usize)>,
}

/// With more states than this, a reference to the certificate reads better than a program.
const MAX_STATES: usize = 12;

/// The program whose paths the automaton accepts from state 0, if the automaton can be made small.
pub(super) fn program_of(syntax: &mut Syntax, nodes: &[Node]) -> Option<Program> {
    let top = syntax.formula(FormulaNode::True);
    let skip = syntax.program(ProgramNode::Test(top));
    let forwards = merge_alike(&without_skips(nodes, skip));
    // Some languages, such as that of `(a + b)*;a`, are much simpler from their end.
    let backwards = reversed(&forwards).map(|nodes| (merge_alike(&nodes), true));
    let small = [(forwards, false)]
        .into_iter()
        .chain(backwards)
        .filter(|(nodes, _)| nodes.len() <= MAX_STATES);
    let programs: Vec<_> = small
        .map(|(nodes, backwards)| eliminate(Algebra { syntax, skip, backwards }, &nodes))
        .collect();
    programs.into_iter().min_by_key(|&program| abridged(print::program(syntax, program)).len())
}

/// A deterministic automaton that reads the paths from their ends, if a small one does.
fn reversed(nodes: &[Node]) -> Option<Vec<Node>> {
    let ends: BTreeSet<usize> = (0..nodes.len()).filter(|&state| nodes[state].accepting).collect();
    let (mut sets, mut reversed) = (IndexSet::from([ends]), Vec::new());
    while let Some(set) = sets.get_index(reversed.len()) {
        let mut sources = BTreeMap::<Program, BTreeSet<usize>>::new();
        for (from, node) in nodes.iter().enumerate() {
            for (label, _) in node.moves.iter().filter(|(_, to)| set.contains(to)) {
                sources.entry(*label).or_default().insert(from);
            }
        }
        let accepting = set.contains(&0);
        let moves =
            sources.into_iter().map(|(label, set)| (label, sets.insert_full(set).0)).collect();
        reversed.push(Node { accepting, moves });
        if sets.len() > 2 * nodes.len() {
            return None;
        }
    }
    Some(reversed)
}

fn eliminate(mut algebra: Algebra, nodes: &[Node]) -> Program {
    let exit = nodes.len();
    let mut arcs = BTreeMap::new();
    for (from, node) in nodes.iter().enumerate() {
        let leave = node.accepting.then_some((algebra.skip, exit));
        for (label, to) in leave.into_iter().chain(node.moves.iter().copied()) {
            algebra.add(&mut arcs, (from, to), label);
        }
    }
    for state in (1..exit).rev() {
        let repeat = arcs.remove(&(state, state)).map_or(algebra.skip, |x| algebra.star(x));
        let entries: Vec<_> =
            (0..state).filter_map(|i| Some((i, arcs.remove(&(i, state))?))).collect();
        let exits: Vec<_> =
            (0..=exit).filter_map(|i| Some((i, arcs.remove(&(state, i))?))).collect();
        for (from, first) in entries {
            for &(to, last) in &exits {
                let through = algebra.then(first, repeat);
                let through = algebra.then(through, last);
                algebra.add(&mut arcs, (from, to), through);
            }
        }
    }
    let Some(&leave) = arcs.get(&(0, exit)) else {
        let bottom = algebra.syntax.formula(FormulaNode::False);
        return algebra.syntax.program(ProgramNode::Test(bottom));
    };
    let repeat = arcs.get(&(0, 0)).map_or(algebra.skip, |&x| algebra.star(x));
    algebra.then(repeat, leave)
}

/// Gives each state the moves of the states that `true?` leads to.
fn without_skips(nodes: &[Node], skip: Program) -> Vec<Node> {
    let close = |start| {
        let (mut closed, mut seen, mut pending) = (Node::default(), BTreeSet::new(), vec![start]);
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                let Node { accepting, moves } = &nodes[state];
                closed.accepting |= accepting;
                closed.moves.extend(moves.iter().filter(|(label, _)| *label != skip));
                pending.extend(moves.iter().filter(|(label, _)| *label == skip).map(|to| to.1));
            }
        }
        closed
    };
    (0..nodes.len()).map(close).collect()
}

/// The quotient by bisimulation; state 0 stays first.
fn merge_alike(nodes: &[Node]) -> Vec<Node> {
    let mut classes = vec![0; nodes.len()];
    loop {
        let mut merged = Vec::new();
        let classify = |node: &Node| {
            let moves = node.moves.iter().map(|&(label, to)| (label, classes[to])).collect();
            let image = Node { accepting: node.accepting, moves };
            merged.iter().position(|known| *known == image).unwrap_or_else(|| {
                merged.push(image);
                merged.len() - 1
            })
        };
        let refined: Vec<usize> = nodes.iter().map(classify).collect();
        if refined == classes {
            return merged;
        }
        classes = refined;
    }
}

/// Builds programs, with a few laws of Kleene algebra that keep them short.
struct Algebra<'a> {
    syntax: &'a mut Syntax,
    skip: Program,
    /// Whether the automaton reads paths from their ends.
    backwards: bool,
}

impl Algebra<'_> {
    fn add(
        &mut self,
        arcs: &mut BTreeMap<(usize, usize), Program>,
        ends: (usize, usize),
        x: Program,
    ) {
        let sum = arcs.get(&ends).map_or(x, |&old| self.or(old, x));
        arcs.insert(ends, sum);
    }

    fn or(&mut self, x: Program, y: Program) -> Program {
        // x + x;z;z* is x;z*.
        if let ProgramNode::Sequence(start, repeat) = self.syntax[y]
            && !self.backwards
            && let ProgramNode::Star(z) = self.syntax[repeat]
            && self.then(x, z) == start
        {
            return self.then(x, repeat);
        }
        if x == y { x } else { self.syntax.program(ProgramNode::Choice(x, y)) }
    }

    /// Sequences lean to the left, so that they print without parentheses.
    fn then(&mut self, x: Program, y: Program) -> Program {
        let (x, mut y) = if self.backwards { (y, x) } else { (x, y) };
        let mut rest = Vec::new();
        while let ProgramNode::Sequence(start, last) = self.syntax[y] {
            rest.push(last);
            y = start;
        }
        [y].into_iter().chain(rest.into_iter().rev()).fold(x, |x, y| match (x, y) {
            (only, other) | (other, only) if other == self.skip => only,
            _ => self.syntax.program(ProgramNode::Sequence(x, y)),
        })
    }

    fn star(&mut self, x: Program) -> Program {
        self.syntax.program(ProgramNode::Star(x))
    }
}
