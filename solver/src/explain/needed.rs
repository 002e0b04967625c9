//! Shows that a statement is needed because others are, with no search.
//!
//! A statement is *needed* if the others have a model. Both arguments here turn such models into one
//! for another statement, like the model rotation of Marques-Silva and Lynce, *On Improving MUS
//! Extraction Algorithms*. With them a chain of any length costs a few runs of the solver.

use std::collections::BTreeMap;

use cpdl_formats::{Constraint, FormulaNode, Operator, Problem, Statement, Syntax};
use rustc_hash::FxHashMap;

use crate::part::gate::{Gate, Kind, Node};

/// A larger statement is not tried with each of its names, which would take quadratic time.
const MAX_ROTATED_NODES: usize = 64;

/// The nodes of a statement in order, each with whether it occurs negatively, and positively.
type Nodes = BTreeMap<Node, [bool; 2]>;

pub(super) struct Needed {
    /// By statement.
    is_needed: Vec<bool>,
    /// By statement: those that are needed if it is.
    implied: Vec<Vec<usize>>,
    /// The statements, then the individuals and the root, each with those of the other kind that it
    /// mentions or is mentioned by. `None` if models of two parts cannot be put side by side.
    mentions: Option<Vec<Vec<usize>>>,
    /// By statement: does it hold whenever its two individuals lie in different parts, as a difference does?
    separates: Vec<bool>,
}

fn nodes(syntax: &Syntax, statement: &Statement) -> Nodes {
    let mut nodes = Nodes::new();
    let mut pending: Vec<_> =
        statement.constraints.iter().map(|&one| (Gate::of_constraint(one), true)).collect();
    while let Some((gate, is_positive)) = pending.pop() {
        for (node, trigger) in gate.inputs {
            let own = is_positive == (trigger == gate.result);
            for polarity in [own, own != (gate.kind == Kind::Parity)] {
                if !std::mem::replace(
                    &mut nodes.entry(node).or_default()[usize::from(polarity)],
                    true,
                ) {
                    pending.push((Gate::of(syntax, node), polarity));
                }
            }
        }
    }
    nodes
}

/// Whether the statement is met, whatever else, once names have these values everywhere.
fn holds(
    syntax: &Syntax,
    statement: &Statement,
    nodes: &Nodes,
    given: impl Fn(Node) -> Option<bool>,
) -> bool {
    let mut values = FxHashMap::<Node, bool>::default();
    for &node in nodes.keys() {
        let value = given(node)
            .or_else(|| Gate::of(syntax, node).value(|input| values.get(&input).copied()));
        values.extend(value.map(|value| (node, value)));
    }
    let value =
        |&constraint| Gate::of_constraint(constraint).value(|input| values.get(&input).copied());
    statement.constraints.iter().all(|constraint| value(constraint) == Some(true))
}

/// Whether the statement is `name <-> f`, with no `name` in `f`.
fn defines(syntax: &Syntax, statement: &Statement, name: Node) -> bool {
    let [Constraint::Global(formula)] = statement.constraints[..] else { return false };
    let &Operator::Plain(FormulaNode::Iff(left, right)) = syntax.operator(formula) else {
        return false;
    };
    [(left, right), (right, left)].into_iter().any(|(side, other)| {
        matches!(*syntax.operator(side), Operator::Plain(FormulaNode::Atom(atom)) if Node::Atom(atom) == name)
            && !nodes(syntax, &Constraint::Global(other).into()).contains_key(&name)
    })
}

/// Take a model of all statements but one, and change one name so that this one holds. If only one
/// other statement can break, the result is a model of all but that.
fn rotations(problem: &Problem, all: &[Nodes]) -> Vec<Vec<usize>> {
    let syntax = problem.syntax();
    let is_free = |node| {
        matches!(node, Node::Action(_))
            || matches!(node, Node::Atom(atom) if !syntax.is_nominal(atom))
    };
    // By name: the statements that have it negatively, and positively. Three tell that there are too many.
    let mut users = FxHashMap::<Node, [Vec<usize>; 2]>::default();
    for (position, nodes) in all.iter().enumerate() {
        for (&name, polarities) in nodes.iter().filter(|(node, _)| is_free(**node)) {
            let lists = users.entry(name).or_default().iter_mut().zip(polarities);
            lists
                .filter(|(list, has)| **has && list.len() < 3)
                .for_each(|(list, _)| list.push(position));
        }
    }
    let implied_by = |(position, (statement, nodes)): (usize, (&Statement, &Nodes))| {
        let mut implied = Vec::new();
        for &name in nodes.keys().filter(|&&node| nodes.len() <= MAX_ROTATED_NODES && is_free(node))
        {
            let [negative, positive] = &users[&name];
            let only = |lists: &[&Vec<usize>]| {
                let mut others =
                    lists.iter().copied().flatten().copied().filter(|&other| other != position);
                others.next().filter(|&first| others.all(|other| other == first))
            };
            let is_met_by =
                |value| holds(syntax, statement, nodes, |node| (node == name).then_some(value));
            implied.extend(only(&[positive]).filter(|_| is_met_by(false)));
            implied.extend(
                only(&[negative]).filter(|_| matches!(name, Node::Atom(_)) && is_met_by(true)),
            );
            implied
                .extend(only(&[negative, positive]).filter(|_| defines(syntax, statement, name)));
        }
        implied
    };
    problem.statements().iter().zip(all).enumerate().map(implied_by).collect()
}

fn mentions(problem: &Problem, all: &[Nodes]) -> Option<Vec<Vec<usize>>> {
    let (syntax, count) = (problem.syntax(), all.len());
    let root = count + syntax.atoms().len();
    let mut graph = vec![Vec::new(); root + 1];
    let individual = |node| match node {
        Node::Atom(atom) if syntax.is_nominal(atom) => Some(count + atom.index()),
        _ => None,
    };
    for (position, (statement, nodes)) in problem.statements().iter().zip(all).enumerate() {
        let is_goal = |one: &Constraint| matches!(one, Constraint::Local(_) | Constraint::Prove(_));
        let globals =
            Statement::new(statement.constraints.iter().copied().filter(|one| !is_goal(one)));
        let named = nodes.keys().filter_map(|&node| individual(node));
        graph[position] =
            named.chain(statement.constraints.iter().any(is_goal).then_some(root)).collect();
        // In the model of another part, none of its individuals is anywhere.
        if !graph[position].is_empty()
            && !holds(syntax, &globals, nodes, |node| individual(node).map(|_| false))
        {
            return None;
        }
        graph[position].clone().into_iter().for_each(|vertex| graph[vertex].push(position));
    }
    Some(graph)
}

fn separates(syntax: &Syntax, statement: &Statement, nodes: &Nodes) -> bool {
    let is_individual = |node: &&Node| matches!(node, Node::Atom(atom) if syntax.is_nominal(*atom));
    let individuals = || nodes.keys().filter(is_individual);
    let holds_without =
        |&absent| holds(syntax, statement, nodes, |n| (n == absent).then_some(false));
    statement.constraints.iter().all(|one| matches!(one, Constraint::Global(_)))
        && individuals().count() == 2
        && individuals().all(holds_without)
}

impl Needed {
    /// For the statements of a problem that has no model.
    pub(super) fn new(problem: &Problem) -> Self {
        let all: Vec<_> = problem
            .statements()
            .iter()
            .map(|statement| nodes(problem.syntax(), statement))
            .collect();
        let separates = |(own, nodes)| separates(problem.syntax(), own, nodes);
        Needed {
            separates: problem.statements().iter().zip(&all).map(separates).collect(),
            is_needed: vec![false; all.len()],
            implied: rotations(problem, &all),
            mentions: mentions(problem, &all),
        }
    }

    pub(super) fn has(&self, position: usize) -> bool {
        self.is_needed[position]
    }

    /// Whether the statement, if it is needed, may show that a whole cycle of assertions is.
    pub(super) fn separates(&self, position: usize) -> bool {
        self.separates[position]
    }

    /// Notes that these statements are needed, and what follows from that.
    pub(super) fn extend(&mut self, mut pending: Vec<usize>) {
        let Some(&start) = pending.first() else { return };
        let separator = pending.iter().copied().find(|&position| self.separates[position]);
        self.rotate(&mut pending);
        let Some(graph) = &self.mentions else { return };
        // Without an assertion on every path between two needed statements, each connected part lacks
        // one of them. So it has a model with the statements that name no individual, and the disjoint
        // union of those models is a model.
        let mut is_end = self.is_needed.clone();
        is_end.resize(graph.len(), false);
        pending = between(graph, start, is_end, None);
        // A separator is met by that union, if its individuals have no other path between them.
        if let Some((separator, ends)) = separator.map(|own| (own, &graph[own])) {
            let is_end = (0..graph.len()).map(|vertex| vertex == ends[1]).collect();
            pending.extend(between(graph, ends[0], is_end, Some(separator)));
        }
        pending.retain(|&vertex| vertex < self.is_needed.len());
        self.rotate(&mut pending);
    }

    fn rotate(&mut self, pending: &mut Vec<usize>) {
        while let Some(position) = pending.pop() {
            if !std::mem::replace(&mut self.is_needed[position], true) {
                pending.extend(&self.implied[position]);
            }
        }
    }
}

/// The vertices on every path from `start` to some end, in the graph less the one `left_out`. They are
/// found as by Hopcroft and Tarjan.
fn between(
    graph: &[Vec<usize>],
    start: usize,
    is_end: Vec<bool>,
    left_out: Option<usize>,
) -> Vec<usize> {
    let (mut depth, mut low) = (vec![None; graph.len()], vec![0; graph.len()]);
    let (mut leads_to_end, mut found) = (is_end, Vec::new());
    let mut path = vec![(start, graph[start].iter())];
    depth[start] = Some(0);
    while let Some((vertex, neighbours)) = path.last_mut() {
        let vertex = *vertex;
        match neighbours.find(|&&next| Some(next) != left_out).map(|&next| (next, depth[next])) {
            Some((_, Some(seen))) => low[vertex] = low[vertex].min(seen),
            Some((next, None)) => {
                (depth[next], low[next]) = (Some(path.len()), path.len());
                path.push((next, graph[next].iter()));
            }
            None => {
                path.pop();
                let Some(&(parent, _)) = path.last() else { break };
                let is_cut = leads_to_end[vertex] && low[vertex] + 1 >= path.len();
                found.extend(is_cut.then_some(parent));
                low[parent] = low[parent].min(low[vertex]);
                leads_to_end[parent] |= leads_to_end[vertex];
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::Needed;

    fn needed(text: &str, known: &[usize]) -> Vec<usize> {
        let problem = cpdl_formats::parse(text).unwrap();
        let mut needed = Needed::new(&problem);
        needed.extend(known.to_vec());
        (0..problem.statements().len()).filter(|&position| needed.has(position)).collect()
    }

    #[test]
    fn one_link_of_a_chain_shows_the_others() {
        let chain = "local a  global a -> <r>b  global b <-> c  global c -> d  global ~d";
        assert_eq!(needed(chain, &[4]), [0, 1, 2, 3, 4]);
        // No value of `b` makes a successor, so the way forwards ends at a diamond.
        assert_eq!(needed(chain, &[1]), [0, 1]);
        // Either of the two ways from `b` to `d` can go.
        let forked =
            "local a  global a -> b  global b -> c  global c -> d  global b -> d  global ~d";
        assert_eq!(needed(forked, &[0, 5]), [0, 1, 5]);
    }

    #[test]
    fn the_assertions_between_two_needed_ones_are_needed() {
        let chain = "global {a} -> [r]p  global {a} -> <r>{b}  global {b} -> <r>{c}  global {c} -> <r>{d}
                     global {c} -> <r>{e}  global {e} -> <r>{d}  global {d} -> ~p  frame r: transitive";
        assert_eq!(needed(chain, &[0, 6]), [0, 1, 2, 6]);
        assert_eq!(needed(&format!("{chain}  global {{a}} | {{d}}"), &[0, 6]), [0, 6]);
    }

    #[test]
    fn a_needed_difference_shows_the_cycle_that_it_closes() {
        let cycle =
            "global {a} <-> {b}  global {b} <-> {c}  global {c} -> <r>{d}  global {c} <-> {d}
                     global {d} <-> {e}  global ~({a} & {e})";
        assert_eq!(needed(cycle, &[5]), [0, 1, 4, 5]);
        assert_eq!(needed(cycle, &[1]), [1]);
    }
}
