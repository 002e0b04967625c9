//! How another search works beside this engine. The engine only pauses for it. Which search that is,
//! and when it is due, is up to the caller.

use super::fulfilled::{Fulfilled, eventuality};
use super::search::{Eventuality, Finding, LinkId, store_path};
use crate::Reason;
use crate::context::Context;
use crate::learning::cdcl::{Assumption, Outcome, Rule};
use crate::learning::label::Label;
use crate::learning::lift::lift;
use crate::learning::meaning::Logic;
use crate::learning::request::Request;
use crate::learning::solvers::Layer;
use crate::learning::successor::{Attempt, Successors};
use crate::learning::worlds::WorldId;
use crate::model::Model;
use crate::normal::{AutomatonId, Lit, Sym};
use crate::proof::Fact;

pub trait Rival {
    /// The engine starts on these goals.
    fn begin(&mut self, context: &Context, goals: &[Lit]);

    /// Whether the engine should pause. It is asked in inner loops.
    fn is_due(&self, context: &Context) -> bool;

    /// A turn on the goals as a whole, wherever the engine is.
    fn work_on_goals(&mut self, context: &mut Context) -> Result<Option<Shortcut>, Reason>;

    /// A turn on the eventuality that the engine is trying to fulfil.
    fn work_on_eventuality(&mut self, pause: Pause) -> Result<Option<Settlement>, Reason>;
}

/// What ends the search for an eventuality's path.
pub enum Settlement {
    Link(Finding),
    Goals(Shortcut),
}

/// What makes the engine give up its present root.
#[derive(Clone)]
pub enum Shortcut {
    /// Another root, which starts a path.
    Root(WorldId),
    Model(Model),
    /// A clause of negated goals.
    Refuted(Fact),
}

/// The engine, stopped at a link whose diamond is an eventuality.
pub struct Pause<'a, 'b> {
    successors: &'a mut Successors<'b>,
    link: LinkId,
    fulfilled: &'a mut Fulfilled,
}

/// The first world of a path: it has the `literals`, and the path is one of the `reach` term.
pub struct Origin {
    pub literals: Vec<Lit>,
    pub reach: Lit,
    /// What the link asks of that world. With none, the world is a new root.
    request: Option<Request>,
}

impl Origin {
    pub fn root(goals: &[Lit], reach: Lit) -> Origin {
        Origin { literals: goals.to_vec(), reach, request: None }
    }

    pub fn is_root(&self) -> bool {
        self.request.is_none()
    }
}

/// The automaton and the target of an eventuality, which are the same all along its path.
fn aim(logic: &Logic, diamond: Lit) -> Option<(AutomatonId, Lit)> {
    let (automaton, _, target) = logic.context.terms.as_reach(eventuality(logic, diamond)?)?;
    Some((automaton, target))
}

/// If the last links of `path` follow one eventuality, and `world` at its end has to go on with it:
/// the first of those links.
pub fn followed_eventuality(
    Successors { logic, worlds, .. }: &Successors,
    path: impl DoubleEndedIterator<Item = LinkId>,
    world: WorldId,
) -> Option<LinkId> {
    let aim_at = |link: &LinkId| aim(logic, worlds[link.world].links[link.position].diamond);
    let mut path = path.rev().peekable();
    let followed = path.peek().and_then(aim_at)?;
    let mut open =
        worlds[world].links.iter().filter(|l| !l.target.is_some_and(|t| worlds.is_live(t)));
    open.find(|link| aim(logic, link.diamond) == Some(followed))?;
    path.take_while(|link| aim_at(link) == Some(followed)).last()
}

fn needs(literals: &[Lit]) -> Vec<Assumption> {
    literals.iter().copied().map(Assumption::need).collect()
}

impl<'a, 'b> Pause<'a, 'b> {
    pub fn new(
        successors: &'a mut Successors<'b>,
        link: LinkId,
        fulfilled: &'a mut Fulfilled,
    ) -> Self {
        Pause { successors, link, fulfilled }
    }

    pub fn context(&mut self) -> &mut Context {
        self.successors.logic.context
    }

    fn diamond(&self) -> Lit {
        self.successors.worlds[self.link.world].links[self.link.position].diamond
    }

    /// If the link leaves the root: the root's reach term that it continues.
    pub fn reach_at_root(&self) -> Option<Lit> {
        let Successors { logic, worlds, .. } = &*self.successors;
        let aim = aim(logic, self.diamond()).filter(|_| self.link.is_at_root)?;
        let is_continued = |literal: &&Lit| {
            let reach = logic.context.terms.as_reach(**literal).filter(|_| literal.is_positive());
            reach.is_some_and(|(automaton, _, target)| (automaton, target) == aim)
        };
        let literals = worlds[self.link.world].label.iter().chain(worlds.base().literals());
        literals.filter(is_continued).min().copied()
    }

    /// The world that the link asks for.
    pub fn successor(&mut self) -> Origin {
        let (symbol, reach) = self.successors.logic.meanings.diamond(self.diamond());
        let label = self.successors.worlds[self.link.world].label.clone();
        let request = self.successors.request(&label, &[symbol]);
        Origin { literals: request.needed().collect(), reach, request: Some(request) }
    }

    /// Gives every solver the lemma that there is no path. The core negates literals of the origin.
    pub fn learn(&mut self, origin: &Origin, core: &Fact) -> Settlement {
        let Successors { logic, solvers, .. } = self.successors;
        let lemma = match &origin.request {
            Some(request) => {
                let diamond = logic.context.terms.step(request.symbol(), origin.reach);
                lift(logic, request, diamond, origin.reach, core)
            }
            None => Rule::new(Vec::from_iter(core.clause.iter().map(|&l| !l)), [], core.step),
        };
        solvers.iter_mut().for_each(|solver| solver.add_lemma(logic, &lemma));
        Settlement::Link(Finding::Refuted)
    }

    /// Starts a path whose worlds the caller dictates.
    pub fn path<'c>(&'c mut self, origin: &'c Origin) -> Result<PathBuilder<'c, 'b>, Reason> {
        let Pause { successors, fulfilled, .. } = self;
        let layer = successors.solvers.deepest_layer(&mut successors.logic)?;
        let steps = origin.request.iter().cloned();
        let steps = steps.map(|request| Eventuality { request, reach: origin.reach }).collect();
        Ok(PathBuilder { successors, fulfilled, origin, layer, steps, last: None })
    }
}

pub enum Extension {
    Added,
    /// A clause of negated literals of the world and of its request.
    Failed(Fact),
    /// The world has a converse box whose body its parent lacks.
    Refused,
}

/// Takes a world, then a step, then a world, and so on.
pub struct PathBuilder<'a, 'b> {
    successors: &'a mut Successors<'b>,
    fulfilled: &'a mut Fulfilled,
    origin: &'a Origin,
    layer: Layer,
    steps: Vec<Eventuality>,
    /// The last world, unless a step has left it.
    last: Option<Label>,
}

impl PathBuilder<'_, '_> {
    pub fn context(&mut self) -> &mut Context {
        self.successors.logic.context
    }

    pub fn add_world(&mut self, literals: &[Lit]) -> Result<Extension, Reason> {
        debug_assert!(self.last.is_none(), "a step lies between two worlds");
        let (successors, own) = (&mut *self.successors, needs(literals));
        let attempt = match self.steps.last() {
            Some(step) => successors.attempt(self.layer, &step.request, &own, &[])?,
            None => {
                let (solver, goals) = (&mut successors.solvers[Layer::ROOT], &self.origin.literals);
                match solver.solve(&mut successors.logic, [&needs(goals), &own])? {
                    Outcome::Core(core) => Attempt::Failed(core),
                    Outcome::World => Attempt::Found(successors.found(Layer::ROOT)),
                }
            }
        };
        Ok(match attempt {
            Attempt::Found(label) => {
                self.last = Some(label);
                Extension::Added
            }
            Attempt::Failed(core) => Extension::Failed(core),
            Attempt::Refused(_) => Extension::Refused,
        })
    }

    /// Leaves the last world by its diamond `<symbol>reach`.
    pub fn add_step(&mut self, symbol: Sym, reach: Lit) {
        let label = self.last.take().expect("a step leaves a world");
        self.steps.push(Eventuality { request: self.successors.request(&label, &[symbol]), reach });
    }

    /// The core of these literals, if no world at all has them.
    pub fn refute(&mut self, literals: &[Lit]) -> Result<Option<Fact>, Reason> {
        let Successors { logic, solvers, .. } = self.successors;
        Ok(match solvers[self.layer].solve(logic, [&needs(literals), &[]])? {
            Outcome::Core(core) => Some(core),
            Outcome::World => None,
        })
    }

    /// Puts the worlds into the graph.
    pub fn finish(self) -> Settlement {
        let PathBuilder { successors, fulfilled, origin, layer, steps, last } = self;
        let (Successors { logic, worlds, .. }, last) =
            (&mut *successors, last.expect("a path ends in a world"));
        let Some(Eventuality { request, reach }) = steps.first() else {
            return Settlement::Goals(Shortcut::Root(worlds.add(
                last,
                Layer::ROOT,
                logic.meanings,
            )));
        };
        let diamond = logic.context.terms.step(request.symbol(), *reach);
        let root = origin.is_root().then(|| request.parent.clone());
        let root = root.map(|label| worlds.add(label, Layer::ROOT, logic.meanings));
        let last = worlds.intern(last, layer, logic.meanings);
        let first = store_path(successors, layer, steps, last, fulfilled);
        let Some(root) = root else { return Settlement::Link(Finding::Path(first)) };
        let position = successors.worlds.link_position(root, diamond, successors.logic.meanings);
        successors.worlds[root].links[position.expect("it took this step")].target = Some(first);
        Settlement::Goals(Shortcut::Root(root))
    }
}
