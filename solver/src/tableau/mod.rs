//! The tableau calculus of Nguyen's paper; `docs/tableau.md` maps the paper to these files.

mod apply;
mod automata;
mod figure;
mod formulas;
mod graph;
mod induction;
mod kinds;
mod marking;
mod refutation;
mod rules;
mod sets;
mod status;
mod traces;

use std::collections::VecDeque;

use cpdl_formats::Problem;

use crate::Reason;
use crate::context::{Context, Verdict};
use crate::run::limits::Phase;
use crate::run::options::{Consistency, Order, TableauOptions};
pub use figure::{NodeStatus, TableauFigure, TableauNode};
use formulas::Formulas;
use graph::{Contents, Graph, NodeId, ROOT, Stamp};
use marking::Marking;
use sets::{Set, Sets};

/// On the fly, traces are checked at this many nodes, and then whenever the graph has doubled.
const FIRST_CHECK: usize = 16;

struct Tableau<'a> {
    options: TableauOptions,
    formulas: Formulas<'a>,
    sets: Sets,
    graph: Graph,
    /// Γ as the label of a node with no RFmls and no DFmls.
    gamma: Contents,
    agenda: VecDeque<NodeId>,
    /// Determined nodes whose predecessors do not know it yet.
    unpropagated: Vec<NodeId>,
    /// The last DSTimeStamp that was given.
    clock: Stamp,
    /// Whether any state has made a transition for an eventuality.
    has_eventuality: bool,
}

/// Decides the problem's goals under the context's global formulas and inclusions.
pub(crate) fn decide(
    problem: &Problem,
    context: &mut Context,
    options: TableauOptions,
) -> Result<(Verdict, Option<TableauFigure>), Reason> {
    let goals = context.translation.goals(problem.constraints());
    context.budget.enter(Phase::Searching)?;
    let mut tableau = Tableau {
        options,
        formulas: Formulas::new(problem.syntax(), context)?,
        sets: Sets::default(),
        graph: Graph::default(),
        gamma: Contents { label: Set::EMPTY, rfmls: Set::EMPTY, dfmls: Set::EMPTY },
        agenda: VecDeque::new(),
        unpropagated: Vec::new(),
        clock: Stamp::default(),
        has_eventuality: false,
    };
    tableau.create_root(&goals);
    let verdict = tableau.search()?;
    Ok((verdict, options.keep_figure.then(|| tableau.figure())))
}

impl Tableau<'_> {
    /// Algorithm 1. On the fly the graph is not finished when the agenda is empty, and the attempt
    /// at a marking tells where to go on.
    fn search(&mut self) -> Result<Verdict, Reason> {
        loop {
            self.expand()?;
            if self.graph[ROOT].is_unsat() {
                return self.refutation().map(Verdict::Refuted);
            }
            let traces = self.traces()?;
            if !self.remove_unfulfilled(&traces)? {
                match self.marking(&traces)? {
                    Marking::Consistent(model) => return Ok(Verdict::Model(model)),
                    Marking::Waiting(nodes) => self.schedule(&nodes),
                }
            }
        }
    }

    /// The loop of the function Tableau, until the agenda is empty or the root is determined.
    fn expand(&mut self) -> Result<(), Reason> {
        let mut next_check = FIRST_CHECK.max(2 * self.graph.len());
        loop {
            let budget = &mut self.formulas.context.budget;
            budget.progress.worlds = self.graph.len() as u64;
            budget.tick()?;
            if self.graph[ROOT].is_determined() {
                return Ok(());
            }
            let Some(v) = self.next_to_expand() else { return Ok(()) };
            self.apply(v)?;
            if self.options.consistency == Consistency::OnTheFly && self.graph.len() >= next_check {
                next_check = 2 * self.graph.len();
                let traces = self.traces()?;
                self.remove_unfulfilled(&traces)?;
            }
        }
    }
}
