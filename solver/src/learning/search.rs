//! Asks whether some world can meet a set of goals.

use super::cdcl::{Assumption, Outcome};
use super::elements::listed_model;
use super::eventuality::{Fulfilment, Turns, fulfil};
use super::graph::{Completion, Graph};
use super::label::Base;
use super::meaning::{Logic, Meanings, global_rules};
use super::request::Requests;
use super::solvers::{Layer, Solvers};
use super::stubborn::Stubborn;
use super::successor::Successors;
use super::worlds::{Status, WorldId, Worlds};
use crate::Reason;
use crate::context::Context;
use crate::evidence::Verdict;
use crate::normal::Lit;
use crate::proof::Fact;

/// The root, its successors, and all deeper worlds.
const LAYERS: u8 = 3;

/// The choices that depend on how many questions there will be.
struct Policy {
    solver_layers: u8,
    /// Whether a root can be found as a successor, or as the root of a later question.
    index_roots: bool,
    share_successors: bool,
}

pub enum Reply {
    /// A settled world that has the goals.
    World(WorldId),
    /// A clause of negated goals.
    Refuted(Fact),
}

/// All that is known about one set of global formulas and inclusions.
pub struct Search {
    meanings: Meanings,
    solvers: Solvers,
    worlds: Worlds,
    requests: Requests,
    graph: Graph,
    turns: Turns,
    stubborn: Stubborn,
    index_roots: bool,
}

/// Answers one question, with nothing kept for another.
pub fn decide(context: &mut Context, goals: &[Lit]) -> Result<Verdict, Reason> {
    let mut turns = Turns::default();
    match turns.head_start(context, goals)? {
        Some(verdict) => Ok(verdict),
        None => Search { turns, ..Search::for_one_question(context)? }.decide(context, goals),
    }
}

impl Search {
    /// Most roots of one question are refuted, so indexing them would cost more than it saves.
    fn for_one_question(context: &mut Context) -> Result<Search, Reason> {
        let solver_layers = if context.tuning.layered_solvers { LAYERS } else { 1 };
        let share_successors = context.tuning.shared_successors;
        Search::new(context, Policy { solver_layers, index_roots: false, share_successors })
    }

    /// Here roots are as alike as any other worlds, and a world that holds no more than it must
    /// answers more requests.
    pub fn for_many_questions(context: &mut Context) -> Result<Search, Reason> {
        Search::new(
            context,
            Policy { solver_layers: 1, index_roots: true, share_successors: false },
        )
    }

    fn new(context: &mut Context, policy: Policy) -> Result<Search, Reason> {
        let mut meanings = Meanings::new(context);
        let globals = global_rules(context);
        let mut logic = Logic { context, meanings: &mut meanings };
        let solvers = Solvers::new(&mut logic, globals, policy.solver_layers)?;
        let base = Base::new(solvers[Layer::ROOT].base(), &context.terms);
        Ok(Search {
            worlds: Worlds::new(base, &meanings),
            meanings,
            solvers,
            requests: Requests::default(),
            graph: Graph::new(policy.share_successors),
            turns: Turns::default(),
            stubborn: Stubborn::default(),
            index_roots: policy.index_roots,
        })
    }

    pub fn decide(&mut self, context: &mut Context, goals: &[Lit]) -> Result<Verdict, Reason> {
        self.meanings.meet_problem(&context.terms);
        Ok(match self.ask(context, goals)? {
            Reply::World(root) => {
                let worlds = self.worlds.reachable(&[root], |_| true);
                Verdict::Model(listed_model(context, &self.meanings, &self.worlds, &worlds))
            }
            Reply::Refuted(core) => Verdict::Refuted(core.step),
        })
    }

    pub(super) fn worlds(&self) -> &Worlds {
        &self.worlds
    }

    pub(super) fn meanings(&self) -> &Meanings {
        &self.meanings
    }

    pub(super) fn ask(&mut self, context: &mut Context, goals: &[Lit]) -> Result<Reply, Reason> {
        let Search { meanings, solvers, worlds, requests, graph, turns, stubborn, index_roots } =
            self;
        turns.begin(context, goals);
        let logic = Logic { context, meanings };
        let own = &mut Successors { logic, solvers, worlds, requests, stubborn };
        let assumptions: Vec<Assumption> = goals.iter().copied().map(Assumption::need).collect();
        loop {
            let root = match turns.take_root() {
                Some(root) => root,
                None => {
                    let solver = &mut own.solvers[Layer::ROOT];
                    if let Outcome::Core(core) =
                        solver.solve(&mut own.logic, [&assumptions, &[]])?
                    {
                        return Ok(Reply::Refuted(core));
                    }
                    let label = own.found(Layer::ROOT);
                    let store = if *index_roots { Worlds::intern } else { Worlds::add };
                    store(own.worlds, label, Layer::ROOT, own.logic.meanings)
                }
            };
            while own.worlds.is_live(root)
                && graph.complete(own, turns, root)? == Completion::Complete
            {
                let fresh = own.worlds.reachable(&[root], |status| status != Status::Settled);
                if fulfil(own, turns, &fresh)? == Fulfilment::AllFulfilled {
                    fresh.into_iter().for_each(|world| own.worlds[world].status = Status::Settled);
                    return Ok(Reply::World(root));
                }
                graph.start_round();
            }
        }
    }
}
