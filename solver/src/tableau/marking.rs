//! A consistent marking, and the model graph that the completeness proof makes of it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Tableau;
use super::formulas::{Fml, Shape};
use super::graph::{NodeId, ROOT, Status, Type};
use super::kinds::Class;
use super::traces::Traces;
use crate::Reason;
use crate::model::{Model, World};

pub enum Marking {
    Consistent(Model),
    /// It cannot be completed before these nodes are expanded.
    Waiting(Vec<NodeId>),
}

impl Tableau<'_> {
    /// Marks a saturation path from the root, and one for each diamond of each state on the way.
    /// The marked states are the worlds. No state in `traces` may have a hopeless eventuality.
    pub(super) fn marking(&mut self, traces: &Traces) -> Result<Marking, Reason> {
        let mut worlds: IndexSet<NodeId, FxBuildHasher> = IndexSet::default();
        let (mut edges, mut waiting, mut unrealized) = (Vec::new(), Vec::new(), Vec::new());
        match self.saturation_path(ROOT, None, traces) {
            Ok(state) => _ = worlds.insert(state),
            Err(unexpanded) => waiting.push(unexpanded),
        }
        let mut resolved = 0;
        while let Some(&state) = worlds.get_index(resolved) {
            self.formulas.context.budget.tick()?;
            for &w in self.graph.successors(state) {
                let diamond = self.graph[w].ce_label.expect("it follows a state");
                let is_open = self.graph[state].status == Status::Expanded;
                let eventuality = self.formulas.eventuality(diamond).filter(|_| is_open);
                if eventuality.is_some() && traces.realization((state, diamond)).is_none() {
                    unrealized.push((state, diamond));
                    continue;
                }
                match self.saturation_path(w, eventuality, traces) {
                    Ok(next) => {
                        let (from, to) =
                            (World::new(resolved), World::new(worlds.insert_full(next).0));
                        edges.push(self.formulas.context.edge(
                            from,
                            self.formulas.as_step(diamond).0,
                            to,
                        ));
                    }
                    Err(unexpanded) => waiting.push(unexpanded),
                }
            }
            resolved += 1;
        }
        if !waiting.is_empty() || !unrealized.is_empty() {
            waiting.extend(self.semi_end_nodes(unrealized));
            return Ok(Marking::Waiting(waiting));
        }
        let true_atoms = |&state: &NodeId| {
            let literals = self.sets.of_class(self.graph[state].contents.label, Class::Literal);
            literals.filter_map(|formula| match self.formulas[formula].shape {
                Shape::Atom(atom, true) => Some(atom),
                _ => None,
            })
        };
        Ok(Marking::Consistent(Model::new(worlds.iter().map(true_atoms), edges)))
    }

    /// The state in which a saturation path of `v` ends, or the Unexpanded node that stops it.
    /// While there is an eventuality to realize, the path follows its shortest ◇-realization.
    fn saturation_path(
        &self,
        mut v: NodeId,
        mut eventuality: Option<Fml>,
        traces: &Traces,
    ) -> Result<NodeId, NodeId> {
        loop {
            match (self.graph[v].status, self.graph[v].kind) {
                (Status::Unexpanded, _) => return Err(v),
                (_, Type::State) => return Ok(v),
                _ => {}
            }
            let realization = eventuality.and_then(|formula| traces.realization((v, formula)));
            (v, eventuality) = realization.unwrap_or_else(|| (self.best_successor(v), None));
        }
    }

    /// Sat successors come first, the earliest of them, so that below a Sat node all paths end.
    fn best_successor(&self, v: NodeId) -> NodeId {
        let open = self.graph.successors(v).iter().copied().filter(|&w| !self.graph[w].is_unsat());
        let rank = |&w: &NodeId| {
            let node = &self.graph[w];
            (node.status != Status::Sat, node.status == Status::Unexpanded, node.ds_time_stamp)
        };
        open.min_by_key(rank).expect("a non-state whose successors are all Unsat is Unsat")
    }
}
