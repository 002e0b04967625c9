//! The and-or graph: the attributes of nodes, NewSucc, FindProxy and the deletion of local graphs.

use std::ops::{Index, IndexMut, Range};

use rustc_hash::FxHashMap;

use super::formulas::Fml;
use super::sets::Set;
use crate::normal::Lit;

/// Nodes are numbered as they are created, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

pub const ROOT: NodeId = NodeId(0);

/// A DSTimeStamp: a node's place in the order of final statuses, from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stamp(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    State,
    NonState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Unexpanded,
    Expanded,
    /// With FmlSC, the formula suggested by converse.
    Incomplete(Fml),
    Unsat(Why),
    Sat,
}

/// Why a node is Unsat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Why {
    /// It has a formula with this literal, which is false, contradicted or disallowed.
    Clash(Lit),
    Successors,
    /// This `⟨σ⟩⟨A,q⟩φ` of a state has no ◇-realization. The states that were removed with it
    /// have the stamps from `round` on.
    Unfulfilled {
        diamond: Fml,
        round: Stamp,
    },
}

/// The rule that expanded a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expansion {
    /// The rule of this principal formula. If it branches, successor i has conclusion i.
    Static(Fml),
    FormingState,
    /// The first successor has this formula, and the second disallows it.
    Conv(Fml),
    Trans,
}

/// What the caches compare: Label, RFmls and DFmls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Contents {
    pub label: Set,
    pub rfmls: Set,
    pub dfmls: Set,
}

pub struct Node {
    pub kind: Type,
    pub status: Status,
    pub contents: Contents,
    pub state_pred: Option<NodeId>,
    /// `None` for a state.
    pub at_pred: Option<NodeId>,
    pub ce_label: Option<Fml>,
    pub ds_time_stamp: Option<Stamp>,
    pub expansion: Option<Expansion>,
    pub deleted: bool,
    /// How many successors, from the first on, are Unsat (of a non-state) or Sat (of a state).
    pub settled: u32,
    successors: Range<u32>,
    last_incoming: Option<u32>,
}

impl Node {
    pub fn is_determined(&self) -> bool {
        self.ds_time_stamp.is_some()
    }

    pub fn is_unsat(&self) -> bool {
        matches!(self.status, Status::Unsat(_))
    }
}

struct Edge {
    source: NodeId,
    /// The edge into the same node that was made before it.
    earlier: Option<u32>,
}

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// By edge.
    targets: Vec<NodeId>,
    /// States are cached globally, under no ATPred; non-states under their own.
    cache: FxHashMap<(Option<NodeId>, Contents), NodeId>,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, v: NodeId) -> &Node {
        &self.nodes[v.0 as usize]
    }
}

impl IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, v: NodeId) -> &mut Node {
        &mut self.nodes[v.0 as usize]
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn successors(&self, v: NodeId) -> &[NodeId] {
        let Range { start, end } = self[v].successors;
        &self.targets[start as usize..end as usize]
    }

    pub fn predecessors(&self, v: NodeId) -> impl Iterator<Item = NodeId> {
        let edge = |index: Option<u32>| index.map(|index| &self.edges[index as usize]);
        std::iter::successors(edge(self[v].last_incoming), move |last| edge(last.earlier))
            .map(|edge| edge.source)
    }

    /// Starts the successors of `v` afresh. They must all be added before another node's are.
    pub fn begin_expansion(&mut self, v: NodeId, expansion: Expansion) {
        let end = self.edges.len() as u32;
        let node = &mut self[v];
        (node.status, node.expansion, node.successors) =
            (Status::Expanded, Some(expansion), end..end);
    }

    pub fn connect(&mut self, v: NodeId, w: NodeId) {
        let index = self.edges.len() as u32;
        let earlier = self[w].last_incoming.replace(index);
        self.edges.push(Edge { source: v, earlier });
        self.targets.push(w);
        self[v].successors.end = index + 1;
    }

    /// NewSucc. The root has no predecessor `v`.
    pub fn new_succ(
        &mut self,
        v: Option<NodeId>,
        kind: Type,
        ce_label: Option<Fml>,
        contents: Contents,
    ) -> NodeId {
        let w = NodeId(self.nodes.len() as u32);
        let (state_pred, at_pred) = match (kind, v.map(|v| &self[v])) {
            (Type::State, _) => (None, None),
            (_, Some(node)) if node.kind == Type::NonState => (node.state_pred, node.at_pred),
            _ => (v, Some(w)),
        };
        self.nodes.push(Node {
            kind,
            status: Status::Unexpanded,
            contents,
            state_pred,
            at_pred,
            ce_label,
            ds_time_stamp: None,
            expansion: None,
            deleted: false,
            settled: 0,
            successors: 0..0,
            last_incoming: None,
        });
        self.cache.insert((at_pred, contents), w);
        if let Some(v) = v {
            self.connect(v, w);
        }
        w
    }

    /// FindProxy, for a successor of the non-state `v`.
    pub fn find_proxy(&self, v: NodeId, kind: Type, contents: Contents) -> Option<NodeId> {
        let scope = if kind == Type::State { None } else { self[v].at_pred };
        self.cache.get(&(scope, contents)).copied()
    }

    /// Deletes the local graph of a state, except the state. The nodes keep their numbers.
    pub fn delete_local_graph(&mut self, state: NodeId) {
        let mut pending = self.successors(state).to_vec();
        while let Some(v) = pending.pop() {
            if self[v].kind == Type::NonState && !std::mem::replace(&mut self[v].deleted, true) {
                self.cache.remove(&(self[v].at_pred, self[v].contents));
                pending.extend(self.successors(v));
            }
        }
    }

    /// Whether a non-state lies in a local graph whose outcome is known, so that it cannot matter.
    pub fn is_leftover(&self, v: NodeId) -> bool {
        [self[v].state_pred, self[v].at_pred].into_iter().flatten().any(|u| self[u].is_determined())
    }

    /// The StatePred of a non-state, and the CELabel of the edge by which it was left.
    pub fn coming_edge(&self, v: NodeId) -> Option<(NodeId, Fml)> {
        self[v].state_pred.zip(self[self[v].at_pred?].ce_label)
    }

    /// The successor of an expanded state that has this CELabel. They are made in order.
    pub fn successor_for(&self, state: NodeId, diamond: Fml) -> NodeId {
        let successors = self.successors(state);
        successors[successors.partition_point(|&w| self[w].ce_label < Some(diamond))]
    }
}
