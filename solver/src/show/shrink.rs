//! Makes a model smaller by trial: each guess is kept only if the checker accepts it.

use std::convert::identity;

use cpdl_checker::Checker;
use cpdl_formats::certificate::{Answer, Header, Record};
use cpdl_formats::{Atom, Problem, Syntax};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::unfold::{Sharing, unfold};
use crate::answer::subset::minimise;
use crate::model::Edge;
use crate::run::limits::Budget;
use crate::{Limits, Model, World};

/// The effort for all trials, counted in formulas and model parts so that runs repeat exactly.
const EFFORT: usize = 3_000_000;
const CLOSURE_STEPS: usize = 300_000;

/// The smaller model, and its derived edges unless they are too many. `None` for a folded model
/// that no small plain one was found to replace.
pub(super) fn shrink(
    problem: &Problem,
    model: &Model,
    limits: &Limits,
) -> Option<(Model, Option<Vec<Edge>>)> {
    let mut judge = Judge::new(problem, limits);
    let syntax = problem.syntax();
    let connected = |model: &Model| rebuild(syntax, model, edges(model), identity);
    let mut best = if model.is_folded() {
        // Three layers leave no loop and no edge in both directions.
        let ways = [Sharing::Layers(1), Sharing::None, Sharing::Layers(3)];
        ways.into_iter().find_map(|sharing| {
            let plain = connected(&unfold(model, sharing)?);
            (matches!(sharing, Sharing::None) || judge.accepts(&plain)?).then_some(plain)
        })?
    } else {
        connected(model)
    };
    for both_ways in [false, true] {
        if let Some(quotient) = quotient(syntax, &best, both_ways)
            && judge.accepts(&quotient) == Some(true)
        {
            best = quotient;
            break;
        }
    }
    while !best.is_empty() {
        let before = size(&best);
        best = strip_worlds(&best, &mut judge);
        best = drop_edges(&best, &mut judge);
        best = merge_worlds(best, &mut judge);
        best = drop_atoms(&best, &mut judge);
        if size(&best) == before {
            break;
        }
    }
    let derived = best.closure(problem, CLOSURE_STEPS);
    Some((best, derived))
}

fn size(model: &Model) -> usize {
    model.worlds().map(|world| 1 + model.atoms(world).len() + model.edges(world).len()).sum()
}

fn edges(model: &Model) -> impl Iterator<Item = Edge> {
    model
        .worlds()
        .flat_map(|from| model.edges(from).iter().map(move |&(action, to)| (from, action, to)))
}

fn is_named(syntax: &Syntax, model: &Model, world: World) -> bool {
    model.atoms(world).iter().any(|&atom| syntax.is_nominal(atom))
}

/// The model on these edges, with each world replaced by its image.
/// Only what is connected to the root or to a nominal is kept, numbered breadth first.
fn rebuild(
    syntax: &Syntax,
    model: &Model,
    edges: impl Iterator<Item = Edge>,
    image: impl Fn(World) -> World,
) -> Model {
    let edges: Vec<_> = edges.map(|(from, action, to)| (image(from), action, image(to))).collect();
    let mut neighbours = vec![Vec::new(); model.len()];
    edges.iter().for_each(|&(from, _, to)| neighbours[from.index()].push(to));
    edges.iter().for_each(|&(from, _, to)| neighbours[to.index()].push(from));
    let named = model.worlds().filter(|&world| is_named(syntax, model, world));
    let (mut order, mut visited) = (IndexSet::<World, FxBuildHasher>::default(), 0);
    for start in model.worlds().take(1).chain(named) {
        order.insert(start);
        while let Some(&world) = order.get_index(visited) {
            order.extend(&neighbours[world.index()]);
            visited += 1;
        }
    }
    let renumber = |world| order.get_index_of(&world).map(World::new);
    let edges =
        edges.into_iter().filter_map(|(from, a, to)| Some((renumber(from)?, a, renumber(to)?)));
    Model::new(order.iter().map(|&world| model.atoms(world).iter().copied()), edges.collect())
}

/// Joins bisimilar worlds; `None` if there are none, or if telling them apart takes too long.
fn quotient(syntax: &Syntax, model: &Model, both_ways: bool) -> Option<Model> {
    let (mut classes, mut count) = (vec![0; model.len()], 0);
    for _ in 0..EFFORT / size(model).max(1) {
        let mut links = vec![Vec::new(); model.len()];
        for (from, action, to) in edges(model) {
            links[from.index()].push((action, false, classes[to.index()]));
            links[to.index()].extend(both_ways.then_some((action, true, classes[from.index()])));
        }
        let (mut kinds, mut firsts) = (IndexSet::<_, FxBuildHasher>::default(), Vec::new());
        for (world, mut links) in model.worlds().zip(links) {
            links.sort_unstable();
            links.dedup();
            let (class, is_new) = kinds.insert_full((model.atoms(world), links));
            classes[world.index()] = class;
            firsts.extend(is_new.then_some(world));
        }
        if kinds.len() == model.len() {
            return None;
        }
        if std::mem::replace(&mut count, kinds.len()) == count {
            return Some(rebuild(syntax, model, edges(model), |world| {
                firsts[classes[world.index()]]
            }));
        }
    }
    None
}

/// Takes all classes and edges from named worlds at once. Where a class demands an edge and the
/// edge implies the class, neither can be dropped alone.
fn strip_worlds(model: &Model, judge: &mut Judge) -> Model {
    let syntax = judge.problem.syntax();
    let with = |intact: &[World]| {
        let stays = |world| !is_named(syntax, model, world) || intact.binary_search(&world).is_ok();
        let atoms = model.worlds().map(|world| {
            let is_intact = stays(world);
            model.atoms(world).iter().copied().filter(move |&a| is_intact || !syntax.is_class(a))
        });
        let stripped = Model::new(atoms, edges(model).filter(|edge| stays(edge.0)).collect());
        rebuild(syntax, &stripped, edges(&stripped), identity)
    };
    let named: Vec<_> = model.worlds().filter(|&world| is_named(syntax, model, world)).collect();
    if named.is_empty() {
        return model.clone();
    }
    with(&minimise(named, |intact| judge.accepts(&with(intact))))
}

fn drop_edges(model: &Model, judge: &mut Judge) -> Model {
    let syntax = judge.problem.syntax();
    let with = |edges: &[Edge]| rebuild(syntax, model, edges.iter().copied(), identity);
    with(&minimise(edges(model).collect(), |edges| judge.accepts(&with(edges))))
}

fn drop_atoms(model: &Model, judge: &mut Judge) -> Model {
    let with = |facts: &[(World, Atom)]| {
        let mut atoms = vec![Vec::new(); model.len()];
        facts.iter().for_each(|&(world, atom)| atoms[world.index()].push(atom));
        Model::new(atoms, edges(model).collect())
    };
    let facts =
        model.worlds().flat_map(|world| model.atoms(world).iter().map(move |&a| (world, a)));
    with(&minimise(facts.collect(), |facts| judge.accepts(&with(facts))))
}

/// Lets an earlier world stand in for a later one, wherever that works.
fn merge_worlds(mut model: Model, judge: &mut Judge) -> Model {
    let syntax = judge.problem.syntax();
    for gone in (1..model.len()).rev().map(World::new) {
        for stays in (0..gone.index()).rev().map(World::new) {
            if gone.index() >= model.len() || is_named(syntax, &model, gone) {
                break;
            }
            let image = |world| if world == gone { stays } else { world };
            let merged = rebuild(syntax, &model, edges(&model), image);
            match judge.accepts(&merged) {
                Some(true) => {
                    model = merged;
                    break;
                }
                Some(false) => {}
                None => return model,
            }
        }
    }
    model
}

struct Judge<'a> {
    problem: &'a Problem,
    header: Header,
    effort: usize,
    budget: Budget,
}

impl<'a> Judge<'a> {
    fn new(problem: &'a Problem, limits: &Limits) -> Self {
        let answer = if problem.conjecture().is_some() { Answer::Invalid } else { Answer::Sat };
        let header = Header::for_problem(answer, problem);
        Judge { problem, header, effort: EFFORT, budget: Budget::new(limits) }
    }

    /// Whether the checker verifies the model's closure; `None` once the effort is spent.
    fn accepts(&mut self, model: &Model) -> Option<bool> {
        let syntax = self.problem.syntax();
        let formulas = syntax.formulas().len() + syntax.programs().len() + 100;
        self.spend(formulas * (2 + model.len() / 64) + size(model))?;
        self.budget.check().ok()?;
        let Some(derived) = model.closure(self.problem, CLOSURE_STEPS) else {
            return self.spend(CLOSURE_STEPS).map(|()| false);
        };
        self.spend(10 * derived.len())?;
        let mut leaving = vec![Vec::new(); model.len()];
        for (from, action, to) in edges(model).chain(derived) {
            leaving[from.index()].push((action.index() as u32 + 1, to.index() as u32));
        }
        let worlds = model.worlds().zip(leaving).map(|(world, edges)| {
            let atoms = model.atoms(world).iter().map(|atom| atom.index() as u32 + 1).collect();
            Record::World { id: world.index() as u32, atoms, edges }
        });
        let mut checker = Checker::new(self.problem, &self.header).ok()?;
        let pushed = worlds.chain([Record::End {}]).try_for_each(|record| checker.push(&record));
        Some(pushed.is_ok() && checker.finish().is_ok())
    }

    fn spend(&mut self, cost: usize) -> Option<()> {
        self.effort = self.effort.saturating_sub(cost);
        (self.effort > 0).then_some(())
    }
}
