//! The learning engine: the paper's and-or graph, with a CDCL solver in place of each local graph.
//!
//! A world is a set of literals that it needs. Each of its diamonds makes a request, which is answered
//! by a world or by a core. A core is lifted to a clause that holds everywhere, and the parent is solved
//! again. When the graph is complete, each unfulfilled eventuality gets a path or a refutation.

mod cdcl;
mod classify;
mod eventuality;
mod graph;
mod meaning;
mod request;
mod successor;
mod worlds;

use crate::Reason;
use crate::context::Context;
use crate::evidence::Verdict;
use crate::model::{Model, World};
use crate::normal::Lit;
use crate::proof::Fact;
use cdcl::{Assumption, Cdcl};
use meaning::{Meanings, Rule, global_rules};
use request::{BySymbol, Parent};
use worlds::{Status, WorldId, Worlds};

/// The root and its successors each have a solver of their own, whose trail outlasts the work below
/// them. All deeper worlds share one, and with it all that they learn.
const LAYERS: usize = 3;

pub struct Search {
    meanings: Meanings,
    globals: Vec<Rule>,
    solvers: Vec<Cdcl>,
    layers: usize,
    worlds: Worlds,
    parent: Parent,
    by_symbol: BySymbol,
    /// The worlds whose status is `Open`.
    open: Vec<WorldId>,
    /// Goes up when eventualities have changed the graph, so that all of it is visited again.
    round: u32,
    scratch: Vec<Lit>,
    /// By world; all false between uses.
    marks: Vec<bool>,
}

impl Search {
    pub fn for_one_question(context: &mut Context) -> Result<Search, Reason> {
        Search::new(context, LAYERS)
    }

    /// Here roots are as alike as any other worlds, so there is one solver.
    pub fn for_many_questions(context: &mut Context) -> Result<Search, Reason> {
        Search::new(context, 1)
    }

    fn new(context: &mut Context, layers: usize) -> Result<Search, Reason> {
        let mut meanings = Meanings::new(context);
        let globals = global_rules(context);
        let first = Cdcl::new(context, &mut meanings, &globals)?;
        Ok(Search {
            worlds: Worlds::new(first.base(), &meanings, &context.terms),
            meanings,
            globals,
            solvers: vec![first],
            layers,
            parent: Parent::default(),
            by_symbol: BySymbol::default(),
            open: Vec::new(),
            round: 0,
            scratch: Vec::new(),
            marks: Vec::new(),
        })
    }

    /// The position of the solver for worlds at this depth.
    fn layer(&mut self, context: &mut Context, depth: usize) -> Result<usize, Reason> {
        let layer = depth.min(self.layers - 1);
        while self.solvers.len() <= layer {
            self.solvers.push(Cdcl::new(context, &mut self.meanings, &self.globals)?);
        }
        Ok(layer)
    }

    pub fn decide(&mut self, context: &mut Context, goals: &[Lit]) -> Result<Verdict, Reason> {
        self.meanings.meet_problem(&context.terms);
        Ok(match self.ask(context, goals)? {
            Ok(root) => {
                let worlds = self.reachable(&[root], |_| true);
                Verdict::Model(self.model(context, &worlds))
            }
            Err(core) => Verdict::Refuted(core.step),
        })
    }

    /// A settled world that has the goals, or a clause of negated goals.
    fn ask(
        &mut self,
        context: &mut Context,
        goals: &[Lit],
    ) -> Result<Result<WorldId, Fact>, Reason> {
        // An earlier question may have ended at a limit.
        self.close(0, Status::Unvisited);
        let assumptions: Vec<Assumption> = goals.iter().copied().map(Assumption::need).collect();
        loop {
            if let Some(core) =
                self.solvers[0].solve(context, &mut self.meanings, [&assumptions, &[]])?
            {
                return Ok(Err(core));
            }
            let literals = self.found(context, 0);
            let root = match self.layers {
                1 => self.worlds.intern(literals, 0, &self.meanings),
                // Most roots are refuted, and indexing them would cost more than it saves.
                _ => self.worlds.add(literals, 0, &self.meanings),
            };
            while self.worlds.is_live(root) && self.complete(context, root)? {
                let worlds = self.reachable(&[root], |status| status != Status::Settled);
                if !self.meanings.has_eventualities || self.fulfil(context, &worlds)? {
                    worlds
                        .into_iter()
                        .for_each(|world| self.worlds[world].status = Status::Settled);
                    return Ok(Ok(root));
                }
            }
        }
    }

    /// The model of these worlds, which must include all that they lead to.
    fn model(&self, context: &Context, worlds: &[WorldId]) -> Model {
        let mut numbers = vec![World::ROOT; self.worlds.len()];
        worlds.iter().enumerate().for_each(|(at, world)| numbers[world.index()] = World::new(at));
        let mut edges = Vec::new();
        for &world in worlds {
            for link in &self.worlds[world].links {
                let symbol = self.meanings.diamond(link.diamond).0;
                let edge = |target: WorldId| {
                    context.edge(numbers[world.index()], symbol, numbers[target.index()])
                };
                edges.extend(link.target.map(edge));
            }
        }
        let atoms_of = |&world: &WorldId| self.worlds.atoms(world, &context.terms);
        Model::new(worlds.iter().map(atoms_of), edges)
    }
}
