//! Asks whether some world can meet a set of goals.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::Cases;
use super::cdcl::{Assumption, Cost, Outcome};
use super::counting::{Exclusions, loop_rule};
use super::elements::{folded_model, listed_model};
use super::eventuality::{Change, Fulfilment, Rival, Shortcut, fulfil};
use super::graph::{Completion, Graph};
use super::individuals::Neighbours;
use super::label::Base;
use super::link::Diamonds;
use super::meaning::{ATOM_COST, Logic, Meanings, Terminology, common_consequences};
use super::reply::Reply;
use super::request::Requests;
use super::solvers::{Layer, Solvers};
use super::stubborn::Stubborn;
use super::successor::Successors;
use super::worlds::{MANY_GOALS, Status, WorldId, Worlds};
use crate::Reason;
use crate::answer::evidence::Verdict;
use crate::context::Context;
use crate::model::Model;
use crate::normal::Lit;
use crate::proof::StepId;

/// The root, its successors, and all deeper worlds.
const LAYERS: u8 = 3;

/// More than a diamond, and less than an individual.
const CLASS_COST: Cost = 41;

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
    Plain {
        share_successors: bool,
    },
    /// For a problem with counts or nominals.
    Counted(Box<Neighbours>),
}

impl Search {
    /// Most roots of one question are refuted, so indexing them would cost more than it saves.
    pub fn for_one_question(context: &mut Context) -> Result<Search, Reason> {
        if !context.is_plain() {
            return Search::for_many_questions(context);
        }
        let solver_layers = if context.tuning.layered_solvers { LAYERS } else { 1 };
        let share_successors = context.tuning.shared_successors;
        let terminology = Terminology::new(context);
        Search::new(
            context,
            terminology,
            Policy { solver_layers, index_roots: false, share_successors },
        )
    }

    pub fn for_many_questions(context: &mut Context) -> Result<Search, Reason> {
        let terminology = Terminology::new(context);
        Search::for_terminology(context, terminology)
    }

    /// For many questions. Here roots are as alike as any other worlds, and a world that holds no more
    /// than it must answers more requests.
    pub fn for_terminology(
        context: &mut Context,
        mut terminology: Terminology,
    ) -> Result<Search, Reason> {
        let common = common_consequences(context, &terminology.rules);
        terminology.rules.extend(common);
        Search::new(
            context,
            terminology,
            Policy { solver_layers: 1, index_roots: true, share_successors: false },
        )
    }

    fn new(
        context: &mut Context,
        terminology: Terminology,
        policy: Policy,
    ) -> Result<Search, Reason> {
        let Terminology { mut meanings, rules: mut globals } = terminology;
        globals.extend(loop_rule(context));
        let is_atom = |literal| context.terms.as_atom(literal).is_some();
        let stated = globals.iter().filter_map(|rule| match (&rule.ifs[..], &rule.thens[..]) {
            (&[sub], &[sup]) if policy.index_roots && is_atom(sub) && is_atom(sup) => {
                Some(((sub, sup), rule.step))
            }
            _ => None,
        });
        let stated = stated.collect();
        let exclusions =
            if context.is_plain() { Exclusions::default() } else { Exclusions::new(&globals) };
        let mut logic = Logic { context, meanings: &mut meanings };
        let mut solvers = Solvers::new(&mut logic, globals, policy.solver_layers)?;
        let Context { terms, nominals, .. } = &*logic.context;
        let base = Base::new(solvers[Layer::ROOT].base(), terms, nominals);
        let linking = if logic.context.is_plain() {
            Linking::Plain { share_successors: policy.share_successors }
        } else {
            Linking::Counted(Box::new(Neighbours::new(&mut logic, &mut solvers, &base, exclusions)))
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

    pub fn decide(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
        rival: &mut dyn Rival,
    ) -> Result<Verdict, Reason> {
        self.meanings.meet_problem(&context.terms);
        Ok(match self.ask_by_cases(context, goals, rival)? {
            Reply::World(root) => {
                let worlds = self.worlds.reachable(&[root], |_| true);
                let model = self.model(context, &worlds)?;
                if self.has_open_eventuality() {
                    Verdict::Candidate(model)
                } else {
                    Verdict::Model(model)
                }
            }
            Reply::Model(model) => Verdict::Model(model),
            Reply::Refuted(core) => Verdict::Refuted(core.step),
        })
    }

    /// `None` if some world has the goals, and otherwise a clause of negated goals.
    pub fn core(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
        rival: &mut dyn Rival,
    ) -> Result<Option<Vec<Lit>>, Reason> {
        self.meanings.meet_problem(&context.terms);
        Ok(match self.ask(context, goals, rival)? {
            Reply::World(_) | Reply::Model(_) => None,
            Reply::Refuted(core) => Some(core.clause),
        })
    }

    fn ask_by_cases(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
        rival: &mut dyn Rival,
    ) -> Result<Reply, Reason> {
        let Some(cases) = Cases::find(&mut self.parts(context).0.logic, goals) else {
            return self.ask(context, goals, rival);
        };
        let (mut narrowed, mut refutations) = (goals.to_vec(), Vec::new());
        let stated = FxHashSet::from_iter(context.globals.iter().copied());
        for &case in &cases.literals {
            // An ontology often has to entail its own axioms, which absorption has taken apart.
            if stated.contains(&!case) {
                refutations.push(context.proof.assumption(!case));
                continue;
            }
            context.usage.goal_cases += 1;
            narrowed[cases.position] = case;
            match self.ask(context, &narrowed, rival)? {
                Reply::Refuted(core) if core.clause.contains(&!case) => refutations.push(core.step),
                reply => return Ok(reply),
            }
        }
        Ok(Reply::Refuted(cases.conclude(&mut context.proof, goals, refutations)))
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

    /// Has an individual solved again, without these literals as far as it can do without them.
    pub(super) fn shed(&mut self, name: Lit, literals: impl Iterator<Item = Lit>) {
        if let (Linking::Counted(neighbours), Some(number)) =
            (&mut self.linking, self.meanings.individual(name))
        {
            neighbours.individuals[number].habits = literals.map(|literal| !literal).collect();
            neighbours.individuals.renew(number);
        }
    }

    /// The proof that no world has these goals, if one world is enough to see that.
    pub(super) fn refute_at_once(
        &mut self,
        context: &mut Context,
        goals: [Lit; 2],
    ) -> Result<Option<StepId>, Reason> {
        let (Successors { mut logic, solvers, .. }, ..) = self.parts(context);
        let [first, second] = goals.map(|goal| [Assumption::need(goal)]);
        Ok(match solvers[Layer::ROOT].solve(&mut logic, [&first, &second])? {
            Outcome::World => None,
            Outcome::Core(core) => Some(core.step),
        })
    }

    /// An earlier nominal that this one is known to imply, with the proof.
    pub(super) fn certain_alias(&self, name: Lit) -> Option<(Lit, StepId)> {
        let Linking::Counted(neighbours) = &self.linking else { return None };
        neighbours.individuals.aliases.earlier(name)
    }

    /// Says whether choices prefer other ways to these classes. A world with few classes refutes many
    /// subsumptions at once.
    pub fn set_avoided(&mut self, context: &Context, classes: &[Lit], avoids: bool) {
        self.meanings.meet(&context.terms);
        let cost = if avoids { CLASS_COST } else { ATOM_COST };
        classes.iter().for_each(|&class| self.meanings.set_cost(class, cost));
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
        let forced = literals.iter().copied().filter(|&literal| holds && solver.is_forced(literal));
        let facts = solver.explain_each(&mut logic.context.proof, forced.collect());
        Ok(literals.iter().map(|literal| facts.get(literal).map(|fact| fact.step)).collect())
    }

    pub(super) fn ask(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
        rival: &mut dyn Rival,
    ) -> Result<Reply, Reason> {
        self.requests.forget_if_many();
        let store =
            if self.index_roots && goals.len() < MANY_GOALS { Worlds::intern } else { Worlds::add };
        let (mut own, graph, linking) = self.parts(context);
        let (own, mut linker) = match *linking {
            Linking::Plain { share_successors } => (&mut own, Diamonds { share_successors, rival }),
            Linking::Counted(ref mut neighbours) => return neighbours.ask(&mut own, graph, goals),
        };
        linker.rival.begin(own.logic.context, goals);
        let assumptions: Vec<Assumption> = goals.iter().copied().map(Assumption::need).collect();
        loop {
            let solver = &mut own.solvers[Layer::ROOT];
            if let Outcome::Core(core) = solver.solve(&mut own.logic, [&assumptions, &[]])? {
                return Ok(Reply::Refuted(core));
            }
            let label = own.found(Layer::ROOT);
            let root = store(own.worlds, label, Layer::ROOT, own.logic.meanings);
            if let Some(reply) = settle(own, graph, &mut linker, root)? {
                return Ok(reply);
            }
        }
    }
}

/// Completes the graph below a root and fulfils its eventualities. `None` if the root is refuted.
fn settle(
    own: &mut Successors,
    graph: &mut Graph,
    linker: &mut Diamonds,
    mut root: WorldId,
) -> Result<Option<Reply>, Reason> {
    while own.worlds.is_live(root) {
        let change = match graph.complete(own, linker, root)? {
            Completion::RootRefuted => break,
            Completion::Overtaken(shortcut) => Change::Goals(shortcut),
            Completion::Complete => {
                let fresh = own.worlds.reachable(&[root], |status| status != Status::Settled);
                let Fulfilment::Changed(change) = fulfil(own, linker.rival, &fresh)? else {
                    fresh.into_iter().for_each(|world| own.worlds[world].status = Status::Settled);
                    return Ok(Some(Reply::World(root)));
                };
                graph.start_round();
                change
            }
        };
        match change {
            Change::Graph => {}
            Change::Goals(Shortcut::Model(model)) => return Ok(Some(Reply::Model(model))),
            Change::Goals(Shortcut::Refuted(core)) => return Ok(Some(Reply::Refuted(core))),
            Change::Goals(Shortcut::Root(new)) => {
                own.worlds.refute(std::mem::replace(&mut root, new))
            }
        }
    }
    Ok(None)
}
