//! The graph of traces, and the check of global consistency on it.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Tableau;
use super::formulas::Fml;
use super::graph::{Expansion, NodeId, ROOT, Stamp, Status, Type, Why};
use super::kinds::TableauRule;
use crate::Reason;

/// A node of the graph of traces: a node with an eventuality of its label.
pub type Pair = (NodeId, Fml);

/// Where a trace goes: to a node, with the formula obtained, or with none if it ends there.
pub type Move = (NodeId, Option<Fml>);

/// The traces that start at the undetermined states which the root reaches.
#[derive(Default)]
pub struct Traces {
    pairs: IndexSet<Pair, FxBuildHasher>,
    /// The first move of a shortest ◇-realization, for each productive pair.
    realizations: Vec<Option<Move>>,
    /// Whether SemiEndNodes is not empty: the pair is productive, or may yet become so.
    has_semi_end: Vec<bool>,
}

impl Traces {
    pub fn realization(&self, pair: Pair) -> Option<Move> {
        self.realizations[self.pairs.get_index_of(&pair)?]
    }
}

impl Tableau<'_> {
    /// The moves of a trace from an expanded node: one for each successor of a non-state, in order.
    pub(super) fn moves(&self, (v, formula): Pair) -> Vec<Move> {
        let successors = self.graph.successors(v).iter().copied();
        match self.graph[v].expansion {
            Some(Expansion::Trans) => {
                vec![(self.graph.successor_for(v, formula), self.formulas.eventuality(formula))]
            }
            Some(Expansion::Static(principal)) if principal == formula => {
                let rule = self.formulas[formula].rule;
                if rule == Some(TableauRule::DiamondTest) {
                    return successors.map(|w| (w, self.formulas.eventuality(formula))).collect();
                }
                let goes_on = |position| position > 0 || rule != Some(TableauRule::DiamondFinal);
                let obtained = self.formulas.obtained_from(formula).iter().enumerate();
                successors
                    .zip(obtained.map(|(position, &f)| goes_on(position).then_some(f)))
                    .collect()
            }
            _ => successors.map(|w| (w, Some(formula))).collect(),
        }
    }

    /// Each `⟨σ⟩⟨A,q⟩φ` of each Expanded state that the root reaches through Expanded nodes.
    fn open_eventualities(&mut self) -> Result<IndexSet<Pair, FxBuildHasher>, Reason> {
        let (mut pairs, mut seen, mut pending) =
            (IndexSet::default(), FxHashSet::default(), vec![ROOT]);
        while let Some(v) = pending.pop() {
            self.formulas.context.budget.tick()?;
            if self.graph[v].status != Status::Expanded || !seen.insert(v) {
                continue;
            }
            let successors = self.graph.successors(v);
            pending.extend(successors);
            let diamonds = successors.iter().filter_map(|&w| self.graph[w].ce_label);
            pairs.extend(
                diamonds.filter(|&f| self.formulas.eventuality(f).is_some()).map(|f| (v, f)),
            );
        }
        Ok(pairs)
    }

    /// Builds the graph of traces, and searches it backwards from the ends and from the frontier.
    pub(super) fn traces(&mut self) -> Result<Traces, Reason> {
        if !self.has_eventuality {
            return Ok(Traces::default());
        }
        let mut pairs = self.open_eventualities()?;
        // Edges as (target, source), and the pairs that are known to be productive.
        let (mut edges, mut productive) = (Vec::new(), Vec::new());
        let (mut realizations, mut frontier) = (Vec::new(), Vec::new());
        while let Some(&pair) = pairs.get_index(realizations.len()) {
            self.formulas.context.budget.tick()?;
            let (source, mut end) = (realizations.len(), None);
            for (w, obtained) in self.moves(pair) {
                match (self.graph[w].status, obtained) {
                    (Status::Unsat(_) | Status::Incomplete(_), _) => {}
                    (Status::Sat, _) | (_, None) => end = end.or(Some((w, None))),
                    (Status::Unexpanded, _) => frontier.push(source),
                    (Status::Expanded, Some(f)) => {
                        edges.push((pairs.insert_full((w, f)).0, source))
                    }
                }
            }
            productive.extend(end.map(|_| source));
            realizations.push(end);
        }
        edges.sort_unstable();
        let sources = |target: usize| {
            let from_first = edges[edges.partition_point(|edge| edge.0 < target)..].iter();
            from_first.take_while(move |edge| edge.0 == target).map(|edge| edge.1)
        };
        let mut done = 0;
        while let Some(&target) = productive.get(done) {
            done += 1;
            for source in sources(target) {
                if realizations[source].is_none() {
                    realizations[source] = Some((pairs[target].0, Some(pairs[target].1)));
                    productive.push(source);
                }
            }
        }
        let mut has_semi_end: Vec<bool> = realizations.iter().map(Option::is_some).collect();
        while let Some(target) = frontier.pop() {
            if !std::mem::replace(&mut has_semi_end[target], true) {
                frontier.extend(sources(target));
            }
        }
        Ok(Traces { pairs, realizations, has_semi_end })
    }

    /// A round of Algorithm 1: every state with a hopeless eventuality becomes Unsat, and
    /// propagation does the same for the non-states on its traces. Tells whether there was one.
    pub(super) fn remove_unfulfilled(&mut self, traces: &Traces) -> Result<bool, Reason> {
        let round = Stamp(self.clock.0 + 1);
        for (&(v, diamond), &has_semi_end) in traces.pairs.iter().zip(&traces.has_semi_end) {
            if !has_semi_end && self.graph[v].kind == Type::State && !self.graph[v].is_determined()
            {
                self.determine(v, Status::Unsat(Why::Unfulfilled { diamond, round }));
            }
        }
        self.propagate_status()?;
        Ok(self.clock >= round)
    }

    /// The SemiEndNodes of pairs that are not productive yet: the Unexpanded nodes on their traces.
    pub(super) fn semi_end_nodes(&self, mut pending: Vec<Pair>) -> Vec<NodeId> {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(pair) = pending.pop() {
            for (w, obtained) in self.moves(pair) {
                match (self.graph[w].status, obtained) {
                    (Status::Unexpanded, _) => found.push(w),
                    (Status::Expanded, Some(f)) if seen.insert((w, f)) => pending.push((w, f)),
                    _ => {}
                }
            }
        }
        found
    }
}
