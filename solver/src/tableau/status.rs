//! UpdateStatus, PropagateStatus and ToExpand.

use super::graph::{NodeId, ROOT, Stamp, Status, Type, Why};
use super::{Consistency, Order, Tableau};
use crate::Reason;

impl Tableau<'_> {
    /// Gives a node its final status and its DSTimeStamp. PropagateStatus tells its predecessors.
    pub(super) fn determine(&mut self, v: NodeId, status: Status) {
        self.clock = Stamp(self.clock.0 + 1);
        (self.graph[v].status, self.graph[v].ds_time_stamp) = (status, Some(self.clock));
        self.unpropagated.push(v);
    }

    /// The end of Apply: the status that `v` has from its new successors, or else their turn.
    pub(super) fn finish_expansion(&mut self, v: NodeId) {
        let (successors, expansion) = (self.graph.successors(v).to_vec(), self.graph[v].expansion);
        if successors.is_empty() {
            return self.determine(v, Status::Unsat(Why::Successors));
        }
        for &w in &successors {
            self.update_status(v, w);
        }
        let node = &self.graph[v];
        let wants_all =
            node.kind == Type::State || self.options.consistency == Consistency::Afterwards;
        if wants_all && node.status == Status::Expanded && node.expansion == expansion {
            self.schedule(&successors);
        }
    }

    /// UpdateStatus(v), in view of the status of its successor `w`.
    fn update_status(&mut self, v: NodeId, w: NodeId) {
        if self.graph[v].status != Status::Expanded || self.graph[v].deleted {
            return;
        }
        let unsat = Status::Unsat(Why::Successors);
        match (self.graph[v].kind, self.graph[w].status) {
            (Type::NonState, Status::Sat) => self.determine(v, Status::Sat),
            (Type::State, Status::Unsat(_)) => self.determine(v, unsat),
            (_, Status::Incomplete(wanted)) => {
                if self.graph.successors(v) == [w] && !self.graph.is_leftover(v) {
                    self.apply_conv(v, wanted);
                }
            }
            (Type::NonState, _) => match self.first_unsettled(v) {
                None => self.determine(v, unsat),
                // On the fly, an or-node tries one successor at a time.
                Some(next) if self.options.consistency == Consistency::OnTheFly => {
                    if next == w || self.graph[w].is_unsat() {
                        self.schedule(&[next]);
                    }
                }
                Some(_) => {}
            },
            (Type::State, _) => {
                if self.first_unsettled(v).is_none() {
                    self.determine(v, Status::Sat);
                }
            }
        }
    }

    /// The first successor of a non-state that is not Unsat, or of a state that is not Sat.
    fn first_unsettled(&mut self, v: NodeId) -> Option<NodeId> {
        loop {
            let w = *self.graph.successors(v).get(self.graph[v].settled as usize)?;
            let is_settled = match self.graph[v].kind {
                Type::NonState => self.graph[w].is_unsat(),
                Type::State => self.graph[w].status == Status::Sat,
            };
            if !is_settled {
                return Some(w);
            }
            self.graph[v].settled += 1;
        }
    }

    /// PropagateStatus, for every node that was determined since the last call.
    pub(super) fn propagate_status(&mut self) -> Result<(), Reason> {
        while let Some(v) = self.unpropagated.pop() {
            self.formulas.context.budget.tick()?;
            // A copy, because (conv) changes edges.
            for u in self.graph.predecessors(v).collect::<Vec<_>>() {
                self.update_status(u, v);
            }
        }
        Ok(())
    }

    /// Puts those of the nodes that are Unexpanded on the agenda, to be taken in this order.
    pub(super) fn schedule(&mut self, nodes: &[NodeId]) {
        let waiting = nodes.iter().copied().filter(|&v| self.graph[v].status == Status::Unexpanded);
        match self.options.order {
            Order::DepthFirst => waiting.rev().for_each(|v| self.agenda.push_front(v)),
            Order::BreadthFirst => self.agenda.extend(waiting),
        }
    }

    /// ToExpand. It passes over deleted nodes, and those that no predecessor is waiting for.
    pub(super) fn next_to_expand(&mut self) -> Option<NodeId> {
        let graph = &self.graph;
        let waits = |u: NodeId| graph[u].status == Status::Expanded && !graph.is_leftover(u);
        std::iter::from_fn(|| self.agenda.pop_front()).find(|&v| {
            graph[v].status == Status::Unexpanded && (v == ROOT || graph.predecessors(v).any(waits))
        })
    }
}
