//! The search for a problem with counts or nominals.
//!
//! A tableau keeps one node for each nominal, and merges other nodes into it. Here nothing is merged,
//! because anonymous worlds are cached and shared by many parents. Instead each *individual*, the world
//! of a nominal, has one current label. A link to it is checked against that label, and where the two
//! disagree, one end is solved again. A work list takes a change only to those who rely on it, so the
//! cost of an ABox follows its assertions.
//!
//! | File | Job |
//! |---|---|
//! | `table.rs` | the current labels, and the work list |
//! | `wants.rs` | finds where a link to an individual breaks a box, a filler or a cap |
//! | `links.rs` | mends such a link, by a rule if the mending is entailed, and else by a choice |
//! | `choices.rs` | the CDCL solver that keeps those choices consistent |
//! | `repair.rs` | solves one individual again, and handles names that denote the same one |
//! | `aliases.rs` | the names that are sure to do so |
//! | `naming.rs`, `skolem.rs` | new nominals for the neighbours that a cap at an individual counts |
//! | `rigid.rs` | proofs about the formulas `@o φ` of hybrid logic |
//! | `eventualities.rs`, `exclusions.rs` | what lies outside OWL 2 DL: stars, and caps on paths |

mod aliases;
mod choices;
mod eventualities;
mod exclusions;
mod links;
mod naming;
mod repair;
pub mod rigid;
mod skolem;
mod table;
mod wants;

use rustc_hash::{FxHashMap, FxHashSet};

use super::counting::{Argument, Exclusions, Planner, facts, ladder, rule};
use super::graph::Graph;
use super::label::{Base, Label};
use super::meaning::{Kind, Logic};
use super::reply::Reply;
use super::solvers::{Layer, Solvers};
use super::successor::Successors;
use super::worlds::{MANY_GOALS, Status, WorldId, Worlds};
use crate::Reason;
use crate::normal::Lit;
use crate::proof::Fact;
use eventualities::Deadlines;
pub use links::Neighbours;
pub use naming::nearness;
use repair::{impose, relabel, repair, share_what_is_certain, solve_alone};
use skolem::Skolem;
use table::{Individuals, outward};
use wants::Source;

impl Neighbours {
    pub fn new(
        logic: &mut Logic,
        solvers: &mut Solvers,
        base: &Base,
        exclusions: Exclusions,
    ) -> Neighbours {
        for rung in ladder(logic.context) {
            solvers[Layer::ROOT].add_hint(logic, &rung);
        }
        for rule in exclusions::rules_along_paths(logic) {
            solvers[Layer::ROOT].add_rule(logic, &rule);
        }
        Neighbours {
            deadlines: Deadlines::default(),
            skolem: Skolem::default(),
            exclusions,
            planner: Planner::new(logic, base),
            individuals: Individuals::new(logic.meanings),
        }
    }

    /// A world with the goals, in a model with all the individuals; or a clause of negated goals.
    pub fn ask(
        &mut self,
        successors: &mut Successors,
        graph: &mut Graph,
        goals: &[Lit],
    ) -> Result<Reply, Reason> {
        self.individuals.choices.pose(&mut successors.logic, None)?;
        loop {
            self.settle(successors, graph)?;
            if let Some(core) = self.individuals.choices.refutation.clone() {
                return Ok(Reply::Refuted(refute_goals(&mut successors.logic, goals, core)));
            }
            let (first, more) = goals.split_at(goals.len().min(1));
            match solve_alone(successors, &self.individuals, [first, more])? {
                Ok(label) => {
                    let root = self.place_root(successors, graph, label, goals)?;
                    if let Some(root) = root.filter(|_| self.individuals.is_settled())
                        && !self.individuals.allow_naming()
                        && self.fulfil(successors, graph, &[root])?
                    {
                        return Ok(Reply::World(root));
                    }
                }
                Err(core) if core.clause.iter().all(|&literal| goals.contains(&!literal)) => {
                    return Ok(Reply::Refuted(core));
                }
                Err(core) => self.blame_choices(&mut successors.logic, goals, &core)?,
            }
        }
    }

    /// Repairs individuals until all links are right, or the choices are refuted.
    fn settle(&mut self, successors: &mut Successors, graph: &mut Graph) -> Result<(), Reason> {
        while self.individuals.choices.refutation.is_none() {
            // A link can only be checked against a label, so all labels come first.
            let unlabelled = self.individuals.labelled;
            if (unlabelled as usize) < successors.logic.context.nominals.len() {
                relabel(successors, &mut self.individuals, unlabelled)?;
                if !self.individuals[unlabelled].is_stale {
                    self.individuals.labelled += 1;
                    // Its later names then need no label of their own.
                    if self.individuals[unlabelled].world.is_some() {
                        share_what_is_certain(successors, &mut self.individuals, unlabelled)?;
                    }
                }
                continue;
            }
            let Some(next) = self.individuals.next() else {
                if !self.individuals.revisit_anonymous() {
                    break;
                }
                graph.start_round();
                continue;
            };
            let repaired = repair(successors, self, graph, next);
            if repaired.is_err() || self.individuals.choices.refutation.is_some() {
                self.individuals.enqueue(next);
            }
            repaired?;
        }
        Ok(())
    }

    /// Completes the graph below a root. A root with a name must be that individual, so its goals are
    /// imposed there. `None` if something had to change, and the root must be solved again.
    fn place_root(
        &mut self,
        successors: &mut Successors,
        graph: &mut Graph,
        label: Label,
        goals: &[Lit],
    ) -> Result<Option<WorldId>, Reason> {
        let Successors { logic, worlds, .. } = successors;
        let Some(&name) = logic.meanings.names_in(worlds.base(), &label).first() else {
            let store = if goals.len() < MANY_GOALS { Worlds::intern } else { Worlds::add };
            let root = store(worlds, label, Layer::ROOT, logic.meanings);
            let completion = graph.complete(successors, self, root)?;
            return Ok(completion.is_complete().then_some(root));
        };
        let holder = self.individuals.holder_of(logic.meanings, name);
        let has_goals = |label: &Label| {
            let holds =
                |&goal| logic.meanings.holds(&logic.context.terms, worlds.base(), label, goal);
            goals.iter().all(holds)
        };
        if let Some(world) = holder.filter(|&world| has_goals(&worlds[world].label)) {
            return Ok(Some(world));
        }
        self.individuals.meet(logic.meanings);
        for &goal in goals.iter().chain(goals.is_empty().then_some(&Lit::TRUE)) {
            if let Some(lemma) = impose(&mut successors.logic, &mut self.individuals, name, goal)? {
                successors.solvers[Layer::ROOT].add_lemma(&mut successors.logic, &lemma);
                break;
            }
        }
        Ok(None)
    }

    /// The goals have no world under the current choices. The core names the choices at fault, and
    /// becomes a clause for their solver: if the goals hold somewhere, one of these choices must go.
    fn blame_choices(
        &mut self,
        logic: &mut Logic,
        goals: &[Lit],
        core: &Fact,
    ) -> Result<(), Reason> {
        let choices = &mut self.individuals.choices;
        let mut rigid = core.clause.clone();
        rigid.retain(|&literal| logic.kind(literal) == Kind::Rigid);
        if rigid.len() == core.clause.len() {
            return choices.learn(logic, &rule(core, &rigid, &[]));
        }
        let (all, mut argument) = (logic.context.terms.and(goals.to_vec()), Argument::default());
        argument.define(&logic.context.terms, all);
        argument.add(core);
        let assumed: Vec<Lit> = rigid.iter().map(|&literal| !literal).chain([all]).collect();
        let core = facts::refute(logic, &argument, &assumed);
        let somewhere = rigid::at(logic, Lit::TRUE, all);
        let rule = rigid::failure(logic, Argument::default(), somewhere, &core);
        choices.learn(logic, &rule)?;
        choices.pose(logic, Some(somewhere))
    }

    /// The world of a nominal, in a problem that is known to have a model.
    pub fn individual(
        &mut self,
        successors: &mut Successors,
        graph: &mut Graph,
        name: Lit,
    ) -> Result<WorldId, Reason> {
        self.forget_question(successors, graph)?;
        Ok(self.individuals.holder_of(successors.logic.meanings, name).expect("there is a model"))
    }

    /// Gives the individuals a model again. A refuted question may have left them half repaired.
    fn forget_question(
        &mut self,
        successors: &mut Successors,
        graph: &mut Graph,
    ) -> Result<(), Reason> {
        if !self.individuals.is_settled() {
            self.individuals.choices.pose(&mut successors.logic, None)?;
        }
        self.settle(successors, graph)?;
        while self.individuals.is_settled() && !self.fulfil(successors, graph, &[])? {
            self.settle(successors, graph)?;
        }
        // The model that was known may have lacked a path, in which case there need be none.
        match self.individuals.choices.refutation {
            Some(_) => Err(Reason::CountedEventuality),
            None => Ok(()),
        }
    }

    /// Whether the eventualities below these roots and the individuals are fulfilled, or given up.
    /// If not, a world has been refuted.
    fn fulfil(
        &mut self,
        successors: &mut Successors,
        graph: &mut Graph,
        roots: &[WorldId],
    ) -> Result<bool, Reason> {
        if !successors.logic.meanings.has_eventualities {
            return Ok(true);
        }
        let roots: Vec<WorldId> = roots.iter().copied().chain(self.individuals.worlds()).collect();
        for (world, diamond) in self.unfulfilled(successors, &roots)? {
            if self.deadlines.press(successors, &self.planner, world, diamond)? {
                successors.worlds.refute(world);
                self.individuals.enqueue_all();
                graph.start_round();
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn unfulfilled(
        &self,
        successors: &mut Successors,
        roots: &[WorldId],
    ) -> Result<Vec<(WorldId, Lit)>, Reason> {
        self.deadlines.unfulfilled(successors, (&self.planner, &self.individuals), roots)
    }

    /// Those of the roots below which every link is right, in a problem that is known to have a model.
    pub fn still_fitting(
        &mut self,
        successors: &mut Successors,
        graph: &mut Graph,
        mut roots: Vec<WorldId>,
    ) -> Result<Vec<WorldId>, Reason> {
        self.forget_question(successors, graph)?;
        let (mut parents, mut pending) =
            (FxHashMap::<WorldId, Vec<WorldId>>::default(), Vec::new());
        for world in successors.worlds.reachable(&roots, |status| status != Status::Settled) {
            successors.logic.context.budget.tick()?;
            let children = successors.worlds[world].targets();
            children.for_each(|child| parents.entry(child).or_default().push(world));
            pending.extend((!self.fits(successors, world)).then_some(world));
        }
        let mut unfit = FxHashSet::default();
        while let Some(world) = pending.pop() {
            unfit.insert(world);
            pending.extend(parents.remove(&world).unwrap_or_default());
        }
        roots.retain(|root| !unfit.contains(root));
        if successors.logic.meanings.has_eventualities && !self.deadlines.has_given_up() {
            for root in roots.clone() {
                let all: Vec<WorldId> = self.individuals.worlds().chain([root]).collect();
                let is_fulfilled = self.unfulfilled(successors, &all)?.is_empty();
                roots.retain(|&other| is_fulfilled || other != root);
            }
        }
        Ok(roots)
    }

    /// Whether a world that was complete once still has right links of its own.
    fn fits(&mut self, successors: &mut Successors, world: WorldId) -> bool {
        let own = &successors.worlds[world];
        let is_complete = matches!(own.status, Status::Complete(_) | Status::Settled);
        if !is_complete || !own.names_individuals() {
            return is_complete;
        }
        let (label, logic) = (&own.label.clone(), &mut successors.logic);
        let Ok(plan) = self.planner.plan(logic, label) else { return false };
        let name = logic.meanings.names_in(successors.worlds.base(), label).first().copied();
        let source = Source { label, outward: &outward(logic.meanings, label), name };
        self.flaws(successors, &source, &plan).is_empty()
    }
}

/// From the clause that the goals hold nowhere, or the empty one, the clause of the negated goals.
fn refute_goals(logic: &mut Logic, goals: &[Lit], core: Fact) -> Fact {
    if core.clause.is_empty() {
        return core;
    }
    let (all, mut argument) = (logic.context.terms.and(goals.to_vec()), Argument::default());
    argument.define(&logic.context.terms, all);
    argument.add(&rigid::here(logic, Lit::TRUE, all));
    argument.add(&core);
    facts::refute(logic, &argument, goals)
}
