//! Turns worlds of the search, which are labels with links, into the elements of a model.

use super::counting::{Plan, Target, cell};
use super::individuals::Neighbours;
use super::meaning::{Logic, Meanings};
use super::successor::Successors;
use super::worlds::{Layout, WorldId, Worlds};
use crate::Reason;
use crate::context::Context;
use crate::model::{Element, Link, Model, World};
use crate::normal::Sym;

/// The model with one element for each of `listed`, which must include all that they lead to.
pub fn listed_model(
    context: &Context,
    meanings: &Meanings,
    worlds: &Worlds,
    listed: &[WorldId],
) -> Model {
    let mut numbers = vec![World::ROOT; worlds.len()];
    listed.iter().enumerate().for_each(|(at, world)| numbers[world.index()] = World::new(at));
    let mut edges = Vec::new();
    for &world in listed {
        for link in &worlds[world].links {
            let symbol = meanings.diamond(link.diamond).0;
            let edge = |target: WorldId| {
                context.edge(numbers[world.index()], symbol, numbers[target.index()])
            };
            edges.extend(link.target.map(edge));
        }
    }
    Model::new(listed.iter().map(|&world| worlds.atoms(world, &context.terms)), edges)
}

/// One link of a world, as the plan gives it.
struct Step {
    symbols: Vec<Sym>,
    /// `None` for the loop.
    target: Option<WorldId>,
    times: u64,
    /// Whether other links may end at the very same element.
    may_share: bool,
}

/// The elements so far. A world may have two: one that exists once, and one that is copied.
struct Elements {
    worlds: Vec<(WorldId, bool)>,
    /// By world, and by whether it is the copied one.
    numbers: Vec<[Option<World>; 2]>,
}

impl Elements {
    fn number(&mut self, world: WorldId, is_copied: bool) -> World {
        *self.numbers[world.index()][usize::from(is_copied)].get_or_insert_with(|| {
            self.worlds.push((world, is_copied));
            World::new(self.worlds.len() - 1)
        })
    }
}

/// The model of these roots and all the individuals. It is folded only where a cap or a count could
/// tell that two links share their target.
pub fn folded_model(
    successors: &mut Successors,
    neighbours: &Neighbours,
    roots: &[WorldId],
) -> Result<Model, Reason> {
    let numbers = vec![[None; 2]; successors.worlds.len()];
    let (mut elements, mut folding) = (Elements { worlds: Vec::new(), numbers }, Vec::new());
    for root in roots.iter().copied().chain(neighbours.individuals.worlds()) {
        if elements.numbers[root.index()] == [None; 2] {
            elements.number(root, false);
        }
        while let Some(&(world, is_copied)) = elements.worlds.get(folding.len()) {
            successors.logic.context.budget.tick()?;
            let mut element = Element { is_copied, ..Element::default() };
            for (step, is_individual) in steps(successors, neighbours, world) {
                let context = &*successors.logic.context;
                let symbols = step.symbols.iter().map(|&symbol| context.symbol(symbol));
                // A copied world may not link to a single one that is its own parent.
                let is_single = is_individual || (step.may_share && !is_copied);
                match step.target.filter(|&target| !is_single || is_copied || target != world) {
                    Some(target) => {
                        let target = elements.number(target, !is_single);
                        element.links.push(Link {
                            symbols: symbols.collect(),
                            target,
                            times: step.times,
                        });
                    }
                    None => element.loops.extend(symbols.map(|symbol| symbol.action)),
                }
            }
            folding.push(element);
        }
    }
    let Successors { logic, worlds, .. } = successors;
    let atoms = elements.worlds.iter().map(|element| worlds.atoms(element.0, &logic.context.terms));
    Ok(Model::folded(atoms, folding))
}

/// The links of a world, each with whether it leads to an individual.
fn steps(
    successors: &mut Successors,
    neighbours: &Neighbours,
    world: WorldId,
) -> Vec<(Step, bool)> {
    let Successors { logic, worlds, .. } = successors;
    let own = &worlds[world];
    let plan = match own.layout {
        Layout::Plain => Plan::default(),
        _ => neighbours.planner.plan(logic, &own.label).expect("it had this plan before"),
    };
    let Logic { context, meanings } = logic;
    let is_ignored = |symbols: &[Sym], child: WorldId| {
        !worlds[child].knows_parent && !symbols.iter().any(|&s| context.edges.is_exclusive(s))
    };
    let (plain, bundled) = own.links.split_at(own.links.len() - plan.children().count());
    let (mut steps, mut children) = (Vec::new(), bundled.iter().map(|link| link.target));
    for link in plain {
        let (symbols, target) = (vec![meanings.diamond(link.diamond).0], link.target);
        let may_share = target.is_some_and(|child| is_ignored(&symbols, child));
        steps.push((Step { symbols, target, times: 1, may_share }, false));
    }
    for bundle in &plan.bundles {
        let symbols = cell::symbols(&context.terms, &bundle.written);
        let target = match bundle.target {
            Target::Children => children.next().flatten(),
            Target::Itself => None,
            Target::Individual(name) => neighbours.individuals.holder_of(meanings, name),
        };
        let may_share = !plan.needs_several && target.is_some_and(|to| is_ignored(&symbols, to));
        let is_individual = matches!(bundle.target, Target::Individual(_));
        steps.push((Step { symbols, target, times: bundle.times, may_share }, is_individual));
    }
    steps
}
