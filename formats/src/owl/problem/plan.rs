//! Turns the graph of a query into a tree, which a formula can describe.
//!
//! An edge that does not fit into the tree needs a name at one end. A variable gets one by being
//! *grounded*: the query is repeated with each named individual in its place.

use std::collections::VecDeque;

use super::query::{Edge, Fact, Query, Relation, Vertex};

/// An edge, seen from one of its ends.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub relation: Relation,
    pub here: usize,
    pub there: usize,
    pub is_backward: bool,
    /// Its position in the body, if it is a branch or a reference.
    pub fact: usize,
}

/// How a vertex hangs in the tree.
#[derive(Clone, Copy)]
pub(super) enum Branch {
    Along(Step),
    /// No edge leads from the tree to `there`, so it may be anywhere.
    Jump {
        here: usize,
        there: usize,
    },
}

pub(super) struct Plan {
    pub root: usize,
    /// The edge of a binary head. It leads to a constant or a grounded variable.
    pub head: Option<Step>,
    /// Each comes after the branch to its parent.
    pub branches: Vec<Branch>,
    /// The other edges of the body. Each leads to a constant or a grounded variable.
    pub references: Vec<Step>,
    pub grounded: Vec<usize>,
    has_name: Vec<bool>,
}

impl Step {
    pub(super) fn forward(Edge { relation, from, to }: Edge) -> Self {
        Step { relation, here: from, there: to, is_backward: false, fact: 0 }
    }

    fn reversed(self) -> Self {
        Step { here: self.there, there: self.here, is_backward: !self.is_backward, ..self }
    }

    /// The edge, pointing to an end that has a name or can get one. A value can get none.
    fn of_head(query: &Query, edge: Edge, has_name: &[bool]) -> Self {
        let turns = has_name[edge.from] || query.vertices[edge.to] == Vertex::Value;
        if turns { Step::forward(edge).reversed() } else { Step::forward(edge) }
    }
}

impl Plan {
    /// A tree whose root is the vertex of a unary head, or the named end of a binary one, so that
    /// each grounding concerns one individual's neighbours only. The query must have a vertex.
    pub(super) fn new(query: &Query, head: Option<Fact>) -> Self {
        Plan::rooted(query, head, None)
    }

    /// As [`new`](Self::new), but a given `root`, a variable for named individuals, is grounded.
    pub(super) fn rooted(query: &Query, head: Option<Fact>, root: Option<usize>) -> Self {
        let is_constant = |vertex: &Vertex| matches!(vertex, Vertex::Constant(_));
        let mut plan = Plan {
            root: query.vertices.iter().position(is_constant).unwrap_or(0),
            head: None,
            branches: Vec::new(),
            references: Vec::new(),
            grounded: Vec::new(),
            has_name: query.vertices.iter().map(is_constant).collect(),
        };
        root.into_iter().for_each(|root| plan.name(root));
        match head {
            Some(Fact::Unary(_, vertex)) => plan.root = vertex,
            Some(Fact::Binary(edge)) => {
                let step = Step::of_head(query, edge, &plan.has_name);
                (plan.root, plan.head) = (step.there, Some(step));
                plan.name(step.there);
            }
            None => {}
        }
        plan.root = root.unwrap_or(plan.root);
        let mut steps = vec![Vec::new(); query.vertices.len()];
        for (fact, &said) in query.body.iter().enumerate() {
            let Fact::Binary(edge) = said else { continue };
            let step = Step { fact, ..Step::forward(edge) };
            if let Relation::Same | Relation::Different = edge.relation {
                plan.refer(query, step);
            } else {
                steps[edge.from].push(step);
                steps[edge.to].push(step.reversed());
            }
        }
        plan.span(query, &steps);
        plan
    }

    /// Follows the `steps` from each vertex.
    fn span(&mut self, query: &Query, steps: &[Vec<Step>]) {
        let (mut is_reached, mut is_used) =
            (vec![false; steps.len()], vec![false; query.body.len()]);
        let individuals = (0..steps.len()).filter(|&at| query.vertices[at] != Vertex::Value);
        let mut anchor = None;
        for start in [self.root].into_iter().chain(individuals) {
            if is_reached[start] {
                continue;
            }
            self.branches.extend(anchor.map(|here| Branch::Jump { here, there: start }));
            let (mut pending, mut entered) = (VecDeque::new(), Some(start));
            loop {
                if let Some(vertex) = entered.take() {
                    is_reached[vertex] = true;
                    anchor = anchor.or((query.vertices[vertex] != Vertex::Value).then_some(vertex));
                    // The edges of a vertex with a name come last, since they can be references.
                    for &step in &steps[vertex] {
                        if self.has_name[vertex] {
                            pending.push_back(step)
                        } else {
                            pending.push_front(step)
                        }
                    }
                }
                let Some(step) = pending.pop_front() else { break };
                match (std::mem::replace(&mut is_used[step.fact], true), is_reached[step.there]) {
                    (true, _) => {}
                    (false, true) => self.refer(query, step),
                    (false, false) => {
                        self.branches.push(Branch::Along(step));
                        entered = Some(step.there);
                    }
                }
            }
        }
    }

    fn refer(&mut self, query: &Query, step: Step) {
        let turns = self.has_name[step.here] || query.vertices[step.there] == Vertex::Value;
        let step = if turns { step.reversed() } else { step };
        self.name(step.there);
        self.references.push(step);
    }

    fn name(&mut self, vertex: usize) {
        if !std::mem::replace(&mut self.has_name[vertex], true) {
            self.grounded.push(vertex);
        }
    }
}
