//! Eventualities beside counts and nominals.
//!
//! The searches for a path ignore caps and individuals, so their refutations stand, and their paths may
//! not. An eventuality that has such a path gets a *deadline*: a formula without star, which says that
//! it is met within so many steps. Worlds take that on if they can. A deadline that cannot be kept is
//! doubled, up to a bound.

use rustc_hash::{FxHashMap, FxHashSet};

use super::table::Individuals;
use crate::Reason;
use crate::learning::cdcl::Rule;
use crate::learning::counting::facts::{self, Unique};
use crate::learning::counting::{Argument, Plan, Planner, Target, cell, rule};
use crate::learning::eventuality::{ends_here, eventuality, relaxed_path};
use crate::learning::meaning::Logic;
use crate::learning::solvers::Layer;
use crate::learning::successor::Successors;
use crate::learning::worlds::{Status, WorldId};
use crate::normal::{Branch, Lit, Terms};
use crate::proof::Fact;

/// A deadline grows to this many times the length of a path that ignores the counts.
const PATIENCE: usize = 32;

#[derive(Default)]
pub struct Deadlines {
    /// By reach term: the steps of its latest deadline, and the formulas of all.
    by_reach: FxHashMap<Lit, (usize, Vec<Lit>)>,
    /// The demands, with the bodies of their caps of one, that have been made boxes.
    boxed: FxHashSet<(Lit, Lit)>,
    has_given_up: bool,
}

impl Deadlines {
    /// Whether some eventuality has missed its last deadline, and was left as it is.
    pub fn has_given_up(&self) -> bool {
        self.has_given_up
    }

    /// The diamonds below these roots whose eventualities the links are not seen to fulfil.
    pub fn unfulfilled(
        &self,
        successors: &mut Successors,
        (planner, individuals): (&Planner, &Individuals),
        roots: &[WorldId],
    ) -> Result<Vec<(WorldId, Lit)>, Reason> {
        let all = successors.worlds.reachable(roots, |_| true);
        let Successors { logic, worlds, .. } = successors;
        let mut parents = FxHashMap::<WorldId, Vec<WorldId>>::default();
        for &world in &all {
            worlds[world].targets().for_each(|child| parents.entry(child).or_default().push(world));
        }
        // A diamond is fulfilled if its reach term is fulfilled at each world that may be its neighbour.
        let mut open = Vec::new();
        for &world in &all {
            let own = &worlds[world];
            let plan = planner.plan(logic, &own.label).unwrap_or_default();
            for &diamond in own.label.iter().chain(planner.demands()) {
                if eventuality(logic, diamond).is_none() {
                    continue;
                }
                let servers = match server(logic, &plan, diamond) {
                    Server::Child(position) => Vec::from_iter(own.links[position].target),
                    Server::Individual(name) => {
                        Vec::from_iter(individuals.holder_of(logic.meanings, name))
                    }
                    Server::Itself => vec![world],
                    Server::Parent => parents.get(&world).cloned().unwrap_or_default(),
                };
                open.push((world, diamond, servers));
            }
        }
        let mut fulfilled = FxHashSet::default();
        loop {
            logic.context.budget.tick()?;
            let before = open.len();
            // Deeper worlds come later, and their diamonds fulfil those above them.
            for position in (0..before).rev() {
                let (world, diamond, ref servers) = open[position];
                let reach = logic.meanings.diamond(diamond).1;
                let deadlines = self.by_reach.get(&reach).map_or(&[][..], |d| &d.1);
                let is_met = |&server: &WorldId| {
                    let (terms, mut exits) = (&mut logic.context.terms, Vec::new());
                    let (automaton, _, target) = terms.as_reach(reach).expect("an eventuality");
                    let has = |literal| worlds.has(server, literal);
                    deadlines.iter().any(|&deadline| has(deadline))
                        || ends_here(terms, reach, has, |symbol, state| exits.push((symbol, state)))
                        || exits.into_iter().any(|(symbol, state)| {
                            let onward = terms.reach(automaton, state, target);
                            fulfilled.contains(&(server, terms.step(symbol, onward)))
                        })
                };
                if servers.iter().all(is_met) {
                    fulfilled.insert((world, diamond));
                    open.remove(position);
                }
            }
            if open.len() == before {
                return Ok(open.into_iter().map(|(world, diamond, _)| (world, diamond)).collect());
            }
        }
    }

    /// Refutes an unfulfilled diamond, or else gives it a later deadline, as in iterative deepening.
    /// Returns whether the world must be solved again.
    pub fn press(
        &mut self,
        successors: &mut Successors,
        planner: &Planner,
        world: WorldId,
        diamond: Lit,
    ) -> Result<bool, Reason> {
        let label = successors.worlds[world].label.clone();
        self.box_functional_demands(successors, planner);
        let Some(length) = relaxed_path(successors, &label, diamond)? else { return Ok(true) };
        let Successors { logic, worlds, solvers, .. } = successors;
        let reach = logic.meanings.diamond(diamond).1;
        let (steps, formulas) = self.by_reach.entry(reach).or_default();
        if *steps >= PATIENCE * length {
            self.has_given_up = true;
            return Ok(false);
        }
        logic.context.usage.deadlines += 1;
        *steps = length.max(2 * *steps);
        let within = within(&mut logic.context.terms, reach, *steps);
        let missed = logic.opposite(within);
        let mut argument = Argument::default();
        argument.define(&logic.context.terms, missed);
        let fact = facts::refute(logic, &argument, &[!within, !missed]);
        let rule = Rule { preferred: Some(within), ..rule(&fact, &[within, missed], &[reach]) };
        solvers[Layer::ROOT].add_rule(logic, &rule);
        formulas.push(within);
        // The worlds that were made before the deadline would go on being used in place of new ones.
        let outdated = worlds
            .live()
            .filter(|&other| worlds.has(other, reach) && worlds[other].status != Status::Settled);
        outdated.collect::<Vec<_>>().into_iter().for_each(|other| worlds.refute(other));
        Ok(true)
    }

    /// Under a cap of one a diamond acts as a box, and the search for a path sees boxes.
    fn box_functional_demands(&mut self, successors: &mut Successors, planner: &Planner) {
        let Successors { logic, worlds, solvers, .. } = successors;
        for world in worlds.live() {
            let Ok(plan) = planner.plan(logic, &worlds[world].label) else { continue };
            for &(demand, unique) in plan.bundles.iter().flat_map(|bundle| &bundle.joints) {
                if unique.cap.is_some() && self.boxed.insert((demand, unique.body)) {
                    for rule in as_boxes(logic, demand, unique) {
                        solvers[Layer::ROOT].add_rule(logic, &rule);
                    }
                }
            }
        }
    }
}

/// `demand ∧ cap → [σ](qualifier → filler)`, for each filler of the demand.
fn as_boxes(logic: &mut Logic, demand: Lit, unique: Unique) -> Vec<Rule> {
    let terms = &mut logic.context.terms;
    let (capped, written) =
        (terms.conjuncts(&unique.body).to_vec(), cell::demanded(terms, demand).1);
    let (symbol, qualifier) = (cell::symbols(terms, &capped)[0], cell::fillers(logic, &capped));
    let mut fillers = cell::fillers(logic, &written);
    fillers.retain(|filler| !qualifier.contains(filler));
    let as_box = |filler: Lit| {
        let terms = &mut logic.context.terms;
        let breach = terms.and([&qualifier[..], &[!filler]].concat());
        let (other, mut argument) = (terms.step(symbol, breach), Argument::default());
        argument.define(terms, unique.body);
        for part in qualifier.iter().copied().chain([!filler]).filter(|&part| part != breach) {
            let step = logic.context.proof.part(breach, part);
            argument.add(&facts::swapped(logic, &Fact::new(step, [!breach, part])));
        }
        [demand, other]
            .into_iter()
            .for_each(|demand| _ = facts::open(logic, &mut argument, demand));
        argument.add(&facts::only(logic, demand, unique));
        let guards: Vec<Lit> = unique.cap.into_iter().chain([demand]).collect();
        guards.iter().for_each(|&guard| argument.assume(guard));
        rule(&facts::conclude(logic, argument, other, &[]), &[!other], &guards)
    };
    fillers.into_iter().map(as_box).collect()
}

/// The reach term, for paths of at most this many steps.
fn within(terms: &mut Terms, reach: Lit, steps: usize) -> Lit {
    let (automaton, start, target) = terms.as_reach(reach).expect("a reach term");
    let states = terms.automaton(automaton).clone();
    let mut before = vec![Some(Lit::FALSE); states.len()];
    for _ in 0..=steps {
        let mut now = vec![None; states.len()];
        let mut pending: Vec<u32> = (0..states.len() as u32).collect();
        // Every cycle takes a step, so a state can wait for those that its tests lead to.
        while let Some(&state) = pending.last() {
            let own = &states[state as usize];
            if let Some(&(_, next)) = own.tests.iter().find(|test| now[test.1 as usize].is_none()) {
                pending.push(next);
                continue;
            }
            let branches = own.branches().into_iter().filter_map(|branch| {
                let rest = match branch {
                    Branch::Accept => Some(target),
                    Branch::Test(_, next) => now[next as usize],
                    Branch::Step(_, next) => before[next as usize],
                };
                let rest = rest.filter(|&rest| rest != Lit::FALSE)?;
                Some(terms.branch(branch, target, |_, _| rest))
            });
            let branches: Vec<Lit> = branches.collect();
            now[state as usize] = Some(terms.or(branches));
            pending.pop();
        }
        before = now;
    }
    before[start as usize].expect("each state has its formula")
}

/// The neighbour that meets a diamond.
enum Server {
    /// The target of the link at this position.
    Child(usize),
    Individual(Lit),
    Itself,
    Parent,
}

fn server(logic: &mut Logic, plan: &Plan, diamond: Lit) -> Server {
    let written = cell::demanded(&mut logic.context.terms, diamond).1;
    let plain = plan.plain.iter().position(|&other| other == diamond);
    let child = plan.children().position(|bundle| cell::has_all(&bundle.cell, &written));
    let other = plan.bundles.iter().find(|bundle| cell::has_all(&bundle.cell, &written));
    match (plain.or(child.map(|child| plan.plain.len() + child)), other.map(|bundle| bundle.target))
    {
        (Some(position), _) => Server::Child(position),
        (None, Some(Target::Individual(name))) => Server::Individual(name),
        (None, Some(_)) => Server::Itself,
        (None, None) => Server::Parent,
    }
}
