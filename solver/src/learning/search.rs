//! Asks whether some world can meet a set of goals.

use rustc_hash::FxHashMap;

use super::cdcl::{Assumption, Outcome};
use super::counting::loop_rule;
use super::elements::{folded_model, listed_model};
use super::eventuality::{Fulfilment, Turns, fulfil};
use super::graph::{Completion, Graph};
use super::individuals::Neighbours;
use super::label::Base;
use super::link::Diamonds;
use super::meaning::{Logic, Meanings, global_rules};
use super::reply::Reply;
use super::request::Requests;
use super::solvers::{Layer, Solvers};
use super::stubborn::Stubborn;
use super::successor::Successors;
use super::worlds::{Status, WorldId, Worlds};
use crate::Reason;
use crate::answer::evidence::Verdict;
use crate::context::Context;
use crate::model::Model;
use crate::normal::Lit;
use crate::proof::StepId;

/// The root, its successors, and all deeper worlds.
const LAYERS: u8 = 3;

/// The choices that depend on how many questions there will be.
struct Policy {
    solver_layers: u8,
    /// Whether a root can be found as a successor, or as the root of a later question.
    index_roots: bool,
    share_successors: bool,
}

/// All that is known about one set of global formulas and inclusions.
pub struct Search {
    meanings: Meanings,
    solvers: Solvers,
    worlds: Worlds,
    requests: Requests,
    graph: Graph,
    stubborn: Stubborn,
    index_roots: bool,
    /// The proofs of the global rules that lead from one atom to another.
    stated: FxHashMap<(Lit, Lit), StepId>,
    linking: Linking,
}

/// How the worlds get their neighbours.
enum Linking {
    Plain(Box<Diamonds>),
    /// For a problem with counts or nominals.
    Counted(Box<Neighbours>),
}

/// Answers one question, with nothing kept for another.
pub fn decide(context: &mut Context, goals: &[Lit]) -> Result<Verdict, Reason> {
    if !context.is_plain() {
        return Search::for_many_questions(context)?.decide(context, goals);
    }
    let mut turns = Turns::default();
    match turns.head_start(context, goals)? {
        Some(verdict) => Ok(verdict),
        None => Search::for_one_question(context, turns)?.decide(context, goals),
    }
}

impl Search {
    /// Most roots of one question are refuted, so indexing them would cost more than it saves.
    fn for_one_question(context: &mut Context, turns: Turns) -> Result<Search, Reason> {
        let solver_layers = if context.tuning.layered_solvers { LAYERS } else { 1 };
        let share_successors = context.tuning.shared_successors;
        Search::new(context, Policy { solver_layers, index_roots: false, share_successors }, turns)
    }

    /// Here roots are as alike as any other worlds, and a world that holds no more than it must
    /// answers more requests.
    pub fn for_many_questions(context: &mut Context) -> Result<Search, Reason> {
        Search::new(
            context,
            Policy { solver_layers: 1, index_roots: true, share_successors: false },
            Turns::default(),
        )
    }

    fn new(context: &mut Context, policy: Policy, turns: Turns) -> Result<Search, Reason> {
        let mut meanings = Meanings::new(context);
        let mut globals = global_rules(context);
        globals.extend(loop_rule(context));
        let is_atom = |literal| context.terms.as_atom(literal).is_some();
        let stated = globals.iter().filter_map(|rule| match (&rule.ifs[..], &rule.thens[..]) {
            (&[sub], &[sup]) if policy.index_roots && is_atom(sub) && is_atom(sup) => {
                Some(((sub, sup), rule.step))
            }
            _ => None,
        });
        let stated = stated.collect();
        let mut logic = Logic { context, meanings: &mut meanings };
        let mut solvers = Solvers::new(&mut logic, globals, policy.solver_layers)?;
        let Context { terms, nominals, .. } = &*logic.context;
        let base = Base::new(solvers[Layer::ROOT].base(), terms, nominals);
        let linking = if logic.context.is_plain() {
            Linking::Plain(Box::new(Diamonds { share_successors: policy.share_successors, turns }))
        } else {
            Linking::Counted(Box::new(Neighbours::new(&mut logic, &mut solvers, &base)))
        };
        Ok(Search {
            worlds: Worlds::new(base, &meanings),
            meanings,
            solvers,
            requests: Requests::default(),
            graph: Graph::default(),
            stubborn: Stubborn::default(),
            index_roots: policy.index_roots,
            stated,
            linking,
        })
    }

    pub fn decide(&mut self, context: &mut Context, goals: &[Lit]) -> Result<Verdict, Reason> {
        self.meanings.meet_problem(&context.terms);
        Ok(match self.ask(context, goals)? {
            Reply::World(root) => {
                let worlds = self.worlds.reachable(&[root], |_| true);
                let model = self.model(context, &worlds)?;
                match &mut self.linking {
                    Linking::Plain(diamonds) => {
                        Verdict::Model(diamonds.turns.shorten(context, model)?)
                    }
                    Linking::Counted(own) if own.deadlines.has_given_up() => {
                        Verdict::Candidate(model)
                    }
                    Linking::Counted(_) => Verdict::Model(model),
                }
            }
            Reply::Model(model) => Verdict::Model(model),
            Reply::Refuted(core) => Verdict::Refuted(core.step),
        })
    }

    /// Whether the worlds may leave an eventuality unfulfilled.
    pub(super) fn has_open_eventuality(&self) -> bool {
        matches!(&self.linking, Linking::Counted(own) if own.deadlines.has_given_up())
    }

    pub(super) fn worlds(&self) -> &Worlds {
        &self.worlds
    }

    /// The parts that finding successors takes, and the rest.
    fn parts<'a>(
        &'a mut self,
        context: &'a mut Context,
    ) -> (Successors<'a>, &'a mut Graph, &'a mut Linking) {
        let Search { meanings, solvers, worlds, requests, graph, stubborn, linking, .. } = self;
        let logic = Logic { context, meanings };
        (Successors { logic, solvers, worlds, requests, stubborn }, graph, linking)
    }

    /// The model of the individuals and of these worlds, in which each comes after one that leads to
    /// it, or is a root. In a plain problem they must include all that they lead to.
    pub(super) fn model(
        &mut self,
        context: &mut Context,
        listed: &[WorldId],
    ) -> Result<Model, Reason> {
        match self.parts(context) {
            (mut own, _, Linking::Counted(neighbours)) => {
                folded_model(&mut own, neighbours, listed)
            }
            (own, ..) => {
                Ok(listed_model(own.logic.context, own.logic.meanings, own.worlds, listed))
            }
        }
    }

    /// Whether a later question can take this root out of the model.
    pub(super) fn depends_on_individuals(&self, root: WorldId) -> bool {
        let world = &self.worlds[root];
        matches!(self.linking, Linking::Counted(_))
            && (world.status != Status::Settled
                || !self.meanings.names_in(self.worlds.base(), &world.label).is_empty())
    }

    /// Those of the roots of earlier questions that fit the individuals as they are now.
    pub(super) fn still_fitting(
        &mut self,
        context: &mut Context,
        roots: Vec<WorldId>,
    ) -> Result<Vec<WorldId>, Reason> {
        match self.parts(context) {
            (mut own, graph, Linking::Counted(neighbours)) => {
                neighbours.still_fitting(&mut own, graph, roots)
            }
            _ => Ok(roots),
        }
    }

    /// The world that a nominal has now. The problem must be known to have a model.
    pub(super) fn individual(
        &mut self,
        context: &mut Context,
        name: Lit,
    ) -> Result<WorldId, Reason> {
        match self.parts(context) {
            (mut own, graph, Linking::Counted(neighbours)) => {
                neighbours.individual(&mut own, graph, name)
            }
            _ => unreachable!("a problem with a nominal is not plain"),
        }
    }

    /// The proof that one atom implies another, if the problem says so.
    pub(super) fn stated(&self, sub: Lit, sup: Lit) -> Option<StepId> {
        self.stated.get(&(sub, sup)).copied()
    }

    /// For each literal, the proof that `condition` implies it, if that takes no choice.
    pub(super) fn prove_forced(
        &mut self,
        context: &mut Context,
        condition: Lit,
        literals: &[Lit],
    ) -> Result<Vec<Option<StepId>>, Reason> {
        let (Successors { mut logic, solvers, .. }, ..) = self.parts(context);
        let solver = &mut solvers[Layer::ROOT];
        let holds = solver.force(&mut logic, &[Assumption::need(condition)])?;
        let prove = |&literal: &Lit| {
            let is_forced = holds && solver.is_forced(literal);
            is_forced.then(|| solver.explain(&mut logic.context.proof, literal).step)
        };
        Ok(literals.iter().map(prove).collect())
    }

    pub(super) fn ask(&mut self, context: &mut Context, goals: &[Lit]) -> Result<Reply, Reason> {
        let index_roots = self.index_roots;
        let (mut own, graph, linking) = self.parts(context);
        let (own, linker) = match linking {
            Linking::Plain(linker) => (&mut own, &mut **linker),
            Linking::Counted(neighbours) => return neighbours.ask(&mut own, graph, goals),
        };
        linker.turns.begin(own.logic.context, goals);
        let assumptions: Vec<Assumption> = goals.iter().copied().map(Assumption::need).collect();
        loop {
            if let Some(model) = linker.turns.take_model() {
                return Ok(Reply::Model(model));
            }
            let root = match linker.turns.take_root() {
                Some(root) => root,
                None => {
                    let solver = &mut own.solvers[Layer::ROOT];
                    if let Outcome::Core(core) =
                        solver.solve(&mut own.logic, [&assumptions, &[]])?
                    {
                        return Ok(Reply::Refuted(core));
                    }
                    let label = own.found(Layer::ROOT);
                    let store = if index_roots { Worlds::intern } else { Worlds::add };
                    store(own.worlds, label, Layer::ROOT, own.logic.meanings)
                }
            };
            while own.worlds.is_live(root)
                && graph.complete(own, linker, root)? == Completion::Complete
            {
                let fresh = own.worlds.reachable(&[root], |status| status != Status::Settled);
                if fulfil(own, &mut linker.turns, &fresh)? == Fulfilment::AllFulfilled {
                    fresh.into_iter().for_each(|world| own.worlds[world].status = Status::Settled);
                    return Ok(Reply::World(root));
                }
                graph.start_round();
            }
        }
    }
}
