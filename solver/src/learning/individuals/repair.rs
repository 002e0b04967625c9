//! Gives one individual a label and all that hangs below it.

use super::links::Neighbours;
use super::rigid;
use super::table::{Holder, Individuals, number};
use crate::Reason;
use crate::learning::cdcl::{Assumption, Outcome, Rule};
use crate::learning::counting::{Argument, rule};
use crate::learning::graph::Graph;
use crate::learning::label::Label;
use crate::learning::meaning::{Kind, Logic};
use crate::learning::solvers::Layer;
use crate::learning::successor::Successors;
use crate::learning::worlds::Status;
use crate::normal::Lit;
use crate::proof::Fact;

/// Solves a world that has no parent. It needs `first` and `more`, and has no rigid literal that the
/// choices rule out.
pub fn solve_alone(
    successors: &mut Successors,
    individuals: &Individuals,
    [first, more]: [&[Lit]; 2],
) -> Result<Result<Label, Fact>, Reason> {
    let [first, mut more] =
        [first, more].map(|all| all.iter().copied().map(Assumption::need).collect::<Vec<_>>());
    loop {
        let solver = &mut successors.solvers[Layer::ROOT];
        if let Outcome::Core(core) = solver.solve(&mut successors.logic, [&first, &more])? {
            return Ok(Err(core));
        }
        let (label, before) = (successors.found(Layer::ROOT), more.len());
        let refused = label.iter().filter(|&&literal| {
            successors.logic.meanings.kind(literal) == Kind::Rigid
                && individuals.choices.is_ruled_out(literal)
        });
        more.extend(refused.map(|&literal| Assumption::forbid(literal)));
        if more.len() == before {
            return Ok(Ok(label));
        }
    }
}

/// Solves an individual until its label has a complete graph below it, or the choices are refuted.
pub fn repair(
    successors: &mut Successors,
    neighbours: &mut Neighbours,
    graph: &mut Graph,
    own: u32,
) -> Result<(), Reason> {
    while neighbours.individuals.choices.refutation.is_none() {
        let individuals = &mut neighbours.individuals;
        if individuals[own].is_stale {
            relabel(successors, individuals, own)?;
            continue;
        }
        if let Some(lemma) = agree_with_namesakes(successors, individuals, own)? {
            successors.solvers[Layer::ROOT].add_lemma(&mut successors.logic, &lemma);
            individuals[own].is_stale = true;
            continue;
        }
        let Some(world) = individuals[own].world else { break };
        let is_live = successors.worlds.is_live(world);
        if is_live && graph.complete(successors, neighbours, world)?.is_complete() {
            let worlds = &*successors.worlds;
            if worlds[world].targets().any(|child| worlds[child].status != Status::Settled) {
                neighbours.individuals.expose(own);
            }
            break;
        }
        neighbours.individuals[own].is_stale = true;
    }
    Ok(())
}

/// Gives it a new label, or else teaches the choices that it has none.
pub fn relabel(
    successors: &mut Successors,
    individuals: &mut Individuals,
    own: u32,
) -> Result<(), Reason> {
    let logic = &mut successors.logic;
    let name = logic.meanings.names()[own as usize];
    if !rigid::is_nominal(logic, name)
        && !individuals.choices.is_imposed(rigid::at(logic, name, Lit::TRUE))
    {
        install(successors, individuals, own, None);
        return Ok(());
    }
    for rule in individuals.aliases.release(name) {
        successors.solvers[Layer::ROOT].add_rule(logic, &rule);
    }
    let imposed = imposed(individuals, own);
    if imposed.is_empty()
        && let Some(label) = label_of_alias(successors, individuals, name)
    {
        install(successors, individuals, own, Some(label));
        return Ok(());
    }
    let (logic, habits) = (&mut successors.logic, &mut individuals[own].habits);
    // A habit that brings neighbours or other individuals with it would cost more than it saves.
    habits.retain(|&habit| {
        let is_light = !matches!(logic.meanings.kind(habit), Kind::Name(_) | Kind::Diamond(..));
        is_light && rigid::is_nominal(logic, name) && imposed.iter().all(|pair| pair.0 != habit)
    });
    habits.splice(0..0, imposed.iter().map(|pair| pair.0));
    let core = loop {
        let habits = &individuals[own].habits;
        let core = match solve_alone(successors, individuals, [&[name], habits])? {
            Ok(label) => {
                install(successors, individuals, own, Some(label));
                return Ok(());
            }
            Err(core) => core,
        };
        let broken = habits[imposed.len()..].iter().rposition(|&l| core.clause.contains(&!l));
        let Some(position) = broken else { break core };
        individuals[own].habits.remove(imposed.len() + position);
    };
    let (logic, mut argument) = (&mut successors.logic, Argument::default());
    for (_, rigid) in imposed.into_iter().filter(|pair| core.clause.contains(&!pair.0)) {
        rigid::transfer(logic, &mut argument, name, rigid);
        argument.assume(rigid);
    }
    let exists = rigid::at(logic, name, Lit::TRUE);
    let rule = rigid::failure(logic, argument, exists, &core);
    if !rule.ifs.is_empty() {
        successors.solvers[Layer::ROOT].add_hint(logic, &rule);
    }
    individuals.choices.learn(logic, &rule)
}

/// Just its own name and its root, for an individual that is sure to be an earlier one.
fn label_of_alias(
    successors: &mut Successors,
    individuals: &mut Individuals,
    name: Lit,
) -> Option<Label> {
    let root = individuals.aliases.root(&mut successors.logic.context.proof, name)?.0;
    individuals.certain.extend([(root, name), (name, root)]);
    successors.worlds.base().names().is_empty().then(|| Label::new(&[root, name]))
}

/// The literals that the choices impose on it, each with its rigid literal.
fn imposed(individuals: &Individuals, own: u32) -> Vec<(Lit, Lit)> {
    let all = individuals[own].imposable.iter().copied();
    all.filter(|&(_, rigid)| individuals.choices.is_imposed(rigid)).collect()
}

/// Makes this the current label. If it differs from the last, the links into it are checked again.
fn install(
    Successors { logic, worlds, .. }: &mut Successors,
    individuals: &mut Individuals,
    own: u32,
    label: Option<Label>,
) {
    let breaks_links = match (&individuals[own].holder, &label) {
        (Some(old), Some(new)) => individuals.may_break_links(logic.meanings, &old.label, new),
        (old, new) => old.is_some() != new.is_some(),
    };
    let (individual, name) = (&mut individuals[own], logic.meanings.names()[own as usize]);
    let has_changed = individual.holder.as_ref().map(|holder| &holder.label) != label.as_ref();
    if has_changed || individual.world.is_some_and(|world| !worlds.is_live(world)) {
        individual.world.take().into_iter().for_each(|old| worlds.refute(old));
        individual.holder = label.map(|label| {
            let first_name = logic.meanings.names_in(worlds.base(), &label)[0];
            if first_name == name {
                individual.world = Some(worlds.add(label.clone(), Layer::ROOT, logic.meanings));
            }
            Holder::new(logic.meanings, label, first_name)
        });
    }
    individual.is_stale = false;
    individuals.notify(own, breaks_links);
}

/// Individuals that share a name are one. Each must know the first of their names, and the first must
/// have all the names and all that is imposed on any of them. Returns a lemma that the label breaks.
fn agree_with_namesakes(
    successors: &mut Successors,
    individuals: &mut Individuals,
    own: u32,
) -> Result<Option<Rule>, Reason> {
    let own_name = successors.logic.meanings.names()[own as usize];
    for (name, literal) in share_what_is_certain(successors, individuals, own)? {
        if let Some(lemma) = impose(&mut successors.logic, individuals, name, literal)? {
            return Ok(Some(lemma));
        }
        individuals.wait_for(successors.logic.meanings, Some(own_name), name);
    }
    Ok(None)
}

/// The other names of an individual, each with a literal that the individual of that name still lacks.
fn owed_to_namesakes(
    Successors { logic, worlds, .. }: &Successors,
    individuals: &mut Individuals,
    own: u32,
) -> Vec<(Lit, Lit)> {
    let Some(holder) = &individuals[own].holder else { return Vec::new() };
    let names = logic.meanings.names_in(worlds.base(), &holder.label);
    let mut owed: Vec<(Lit, Lit)> = if number(logic.meanings, names[0]) == own {
        names[1..].iter().map(|&other| (other, names[0])).collect()
    } else {
        let imposed = imposed(individuals, own).into_iter().map(|pair| pair.0);
        let imposed = imposed.filter(|&l| worlds.base().or_label_has(&holder.label, l));
        names[1..].iter().copied().chain(imposed).map(|literal| (names[0], literal)).collect()
    };
    individuals.meet(logic.meanings);
    owed.retain(|&(name, literal)| {
        let other = number(logic.meanings, name);
        individuals.rely(Some(own), other);
        !individuals.meets(logic, worlds.base(), other, literal)
            && !individuals.certain.contains(&(name, literal))
    });
    owed
}

/// Makes rules of what an individual owes its namesakes with no choice, and returns the rest.
pub fn share_what_is_certain(
    successors: &mut Successors,
    individuals: &mut Individuals,
    own: u32,
) -> Result<Vec<(Lit, Lit)>, Reason> {
    let owed = owed_to_namesakes(successors, individuals, own);
    let Successors { logic, solvers, .. } = successors;
    let (own, solver) = (logic.meanings.names()[own as usize], &mut solvers[Layer::ROOT]);
    if owed.is_empty()
        || !rigid::is_nominal(logic, own)
        || !solver.force(logic, &[Assumption::need(own)])?
    {
        return Ok(owed);
    }
    let is_certain = |&(name, literal): &(Lit, Lit)| {
        rigid::is_nominal(logic, name) && solver.is_forced(name) && solver.is_forced(literal)
    };
    let (certain, open): (Vec<_>, Vec<_>) = owed.into_iter().partition(is_certain);
    // A new rule clears the trail, so all are proved first.
    let forced = certain.iter().flat_map(|&(name, literal)| [name, literal]);
    let facts =
        solver.explain_each(&mut logic.context.proof, forced.filter(|&l| l != own).collect());
    for (name, literal) in certain {
        individuals.certain.insert((name, literal));
        let from_own = |forced: Lit| Rule::new([own], [forced], facts[&forced].step);
        if name != own {
            individuals.add_certain(logic, solver, own, from_own(name));
        }
        if !rigid::is_nominal(logic, literal) {
            let back =
                (name != own).then(|| rigid::converse(logic, [own, name], facts[&name].step));
            let hints = Vec::from_iter(back.into_iter().chain([facts[&literal].step]));
            let step = logic.context.proof.chain(&[!name, literal], &hints);
            individuals.add_certain(logic, solver, name, Rule::new([name], [literal], step));
        } else if literal != own {
            individuals.add_certain(logic, solver, own, from_own(literal));
        }
    }
    Ok(open)
}

/// Imposes the literal of a world on the individual whose name that world has, or else returns a
/// lemma that the world breaks.
pub fn impose(
    logic: &mut Logic,
    individuals: &mut Individuals,
    name: Lit,
    literal: Lit,
) -> Result<Option<Rule>, Reason> {
    let Some(refused) = individuals.impose(logic, name, literal)? else { return Ok(None) };
    let (fact, rigid) = (rigid::here(logic, name, refused), rigid::at(logic, name, refused));
    Ok(Some(rule(&fact, &[rigid], &[name])))
}
