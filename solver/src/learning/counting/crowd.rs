//! What to do when more neighbours may fall under a cap than it allows: find a crowd of distinct ones
//! that is too large, or else split demands so that they merge or come apart.

use std::cmp::Reverse;

use super::argument::{Argument, rule};
use super::bundle::{Bundle, Target};
use super::partition::{Exclusions, refute_by_partition};
use super::plan::{Cap, Plan};
use super::split::{Split, split};
use super::{cell, facts};
use crate::Reason;
use crate::context::Context;
use crate::learning::cdcl::{Assumption, Outcome, Rule};
use crate::learning::meaning::Logic;
use crate::learning::solvers::Layer;
use crate::learning::successor::Successors;
use crate::normal::Lit;
use crate::proof::Fact;

/// One part of a crowd.
struct Member {
    count: Lit,
    /// For each earlier member, the clause that no neighbour has both bodies.
    apart: Vec<Fact>,
    /// What its body implies.
    inside: Argument,
}

/// Lemmas that the plan breaks, if these bundles and the parent are too many for the cap.
pub fn relieve(
    successors: &mut Successors,
    (plan, exclusions): (&Plan, &Exclusions),
    cap: &Cap,
    counted: &[&Bundle],
) -> Result<Vec<Rule>, Reason> {
    let has_parent = cap.may_count(&plan.parent);
    let total = |bundles: &[&Bundle]| {
        bundles.iter().fold(u64::from(has_parent), |sum, bundle| sum.saturating_add(bundle.times))
    };
    if total(counted) <= cap.most {
        return Ok(Vec::new());
    }
    let (mut inside, mut undecided, mut qualified) = (Vec::new(), Vec::new(), Vec::new());
    for &bundle in counted {
        if cap.counts(&bundle.cell) {
            inside.push(bundle);
        } else if let Some(core) = qualifies(successors, bundle, cap)? {
            inside.push(bundle);
            qualified.push((bundle, core));
        } else {
            undecided.push(bundle);
        }
    }
    let many = successors.logic.context.tuning.partition_bundles;
    if let Some(qualifier) = cap.qualifier.filter(|_| qualified.len() >= many) {
        // With the qualifier in their cells, a plan joins them, or lets them serve a count, all at once.
        let logic = &mut successors.logic;
        return Ok(qualified.iter().map(|own| with_qualifier(logic, own, qualifier)).collect());
    }
    if let Some(qualifier) = cap.qualifier.filter(|_| total(&inside) <= cap.most) {
        let outside = |bundle| {
            let how = Split { wanted: !qualifier, otherwise: qualifier, guards: &[cap.literal] };
            split(&mut successors.logic, plan, bundle, how)
        };
        return Ok(undecided.into_iter().map(outside).collect());
    }
    let Successors { logic, solvers, .. } = successors;
    if inside.len() >= many
        && let Some(lemma) =
            refute_by_partition(logic, &mut solvers[Layer::ROOT], (cap, exclusions), &inside)?
    {
        return Ok(vec![lemma]);
    }
    inside.sort_by_key(|bundle| (Reverse(bundle.least), bundle.target == Target::Children));
    let (mut crowd, mut overlaps) = (Vec::<(&Bundle, Vec<Option<Fact>>)>::new(), Vec::new());
    let (mut size, mut adds_parent) = (0, has_parent);
    let excess = total(&inside) - cap.most;
    let mut candidates = inside.into_iter();
    while size + u64::from(adds_parent) <= cap.most {
        let Some(bundle) = candidates.next() else {
            let (logic, pairs) = (&mut successors.logic, to_merge(overlaps, excess, many));
            return Ok(pairs
                .into_iter()
                .map(|pair| bring_together(logic, plan, cap, pair))
                .collect());
        };
        let mut reasons = Vec::new();
        for &(other, _) in &crowd {
            match keeps_apart(successors, other, bundle)? {
                Apart::No => {
                    overlaps.push([other, bundle]);
                    break;
                }
                Apart::ByCells => reasons.push(None),
                Apart::ByFillers(core) => reasons.push(Some(core)),
            }
        }
        if reasons.len() == crowd.len() {
            size += bundle.least;
            adds_parent &= !cell::has_all(&plan.parent, &bundle.written);
            crowd.push((bundle, reasons));
        }
    }
    let parent = (size <= cap.most).then_some(&plan.parent[..]);
    Ok(vec![refute_crowd(&mut successors.logic, cap, &crowd, &qualified, parent)])
}

/// Which of the pairs that may share neighbours are to do so next, where the cap is broken by `excess`.
fn to_merge(mut pairs: Vec<[&Bundle; 2]>, excess: u64, many: usize) -> Vec<[&Bundle; 2]> {
    assert!(!pairs.is_empty(), "bundles that are all apart are too many");
    // To make two individuals one is the last resort.
    let has_children = |pair: &&[&Bundle; 2]| pair.iter().any(|own| own.target == Target::Children);
    if let Some(&pair) = pairs.iter().find(has_children) {
        return vec![pair];
    }
    // Names join their bundles by themselves, so many merges need only one new plan.
    pairs.truncate(if excess < many as u64 { 1 } else { excess as usize });
    pairs
}

/// The lemma that the bundle's neighbours have the cap's qualifier, from the clause that says why.
fn with_qualifier(logic: &mut Logic, (bundle, core): &(&Bundle, Fact), qualifier: Lit) -> Rule {
    let (mut argument, piece) =
        (bundle.argument(logic), bundle.piece(logic, bundle.least, qualifier));
    argument.add(&facts::swapped(logic, core));
    bundle.lemma(logic, argument, &[], &[piece])
}

/// The clause that the bundle's fillers imply the cap's qualifier, if that takes no choice.
fn qualifies(
    successors: &mut Successors,
    bundle: &Bundle,
    cap: &Cap,
) -> Result<Option<Fact>, Reason> {
    let Successors { logic, solvers, .. } = successors;
    let (solver, qualifier) =
        (&mut solvers[Layer::ROOT], logic.swap(cap.qualifier.unwrap_or(Lit::TRUE)));
    let fillers = assumed_fillers(logic, bundle);
    let is_forced = solver.force(logic, &fillers)? && solver.is_forced(qualifier);
    Ok(is_forced.then(|| solver.explain(&mut logic.context.proof, qualifier)))
}

fn assumed_fillers(logic: &mut Logic, bundle: &Bundle) -> Vec<Assumption> {
    cell::fillers(logic, &bundle.written).into_iter().map(Assumption::need).collect()
}

enum Apart {
    No,
    ByCells,
    /// A clause of negated fillers.
    ByFillers(Fact),
}

/// Whether no neighbour can belong to both bundles, as far as one world shows.
fn keeps_apart(successors: &mut Successors, one: &Bundle, other: &Bundle) -> Result<Apart, Reason> {
    if one.cell.iter().any(|&literal| cell::has(&other.cell, !literal)) {
        return Ok(Apart::ByCells);
    }
    let Successors { logic, solvers, .. } = successors;
    let [first, second] = [other, one].map(|bundle| assumed_fillers(logic, bundle));
    Ok(match solvers[Layer::ROOT].solve(logic, [&first, &second])? {
        Outcome::World => Apart::No,
        Outcome::Core(core) => Apart::ByFillers(core),
    })
}

/// Splits one of two bundles on a literal of the other, in the hope that it comes to serve both.
fn bring_together(logic: &mut Logic, plan: &Plan, cap: &Cap, [one, other]: [&Bundle; 2]) -> Rule {
    let missing = |bundle: &Bundle, from: &Bundle| -> Vec<Lit> {
        from.written.iter().copied().filter(|&literal| !cell::has(&bundle.cell, literal)).collect()
    };
    let ways =
        [(one, other), (other, one)].map(|(bundle, from)| (bundle, from, missing(bundle, from)));
    let possible = ways.into_iter().filter(|way| !way.2.is_empty());
    // A name is better kept than given, as the name's bundle is the one that knows its individual.
    let best = possible.min_by_key(|(.., missing)| {
        (missing.iter().any(|&literal| cell::is_singular(logic, literal)), missing.len())
    });
    let (bundle, from, missing) = best.expect("equal cells serve each other");
    let (wanted, otherwise) = (missing[0], cell::opposite(logic, missing[0]));
    split(logic, plan, bundle, Split { wanted, otherwise, guards: &[cap.literal, from.lead] })
}

/// The lemma against a crowd. If the parent is part of it, the lemma says that the parent is outside
/// the cap, or gains a literal that brings it nearer to one of the bundles.
fn refute_crowd(
    logic: &mut Logic,
    cap: &Cap,
    crowd: &[(&Bundle, Vec<Option<Fact>>)],
    qualified: &[(&Bundle, Fact)],
    parent: Option<&[Lit]>,
) -> Rule {
    logic.context.usage.crowds += 1;
    let (mut world, mut members) = (Argument::default(), Vec::<Member>::new());
    for (bundle, reasons) in crowd {
        let (count, mut inside) = (bundle.count(logic, &mut world), Argument::default());
        facts::open(logic, &mut inside, count);
        if let Some((_, core)) = qualified.iter().find(|known| known.0.lead == bundle.lead) {
            inside.add(&facts::swapped(logic, core));
        }
        let mut apart = Vec::new();
        for (earlier, reason) in members.iter().zip(reasons) {
            let mut both = inside.clone();
            let bodies = [
                facts::open(logic, &mut both, earlier.count),
                logic.context.terms.counted(count).1,
            ];
            reason.iter().for_each(|core| both.add(&facts::swapped(logic, core)));
            apart.push(facts::refute(logic, &both, &bodies));
        }
        members.push(Member { count, apart, inside });
    }
    let (mut thens, mut guards) = (Vec::new(), vec![cap.literal]);
    if let Some(parent) = parent {
        let lacked = |bundle: &Bundle| {
            let missing = bundle.written.iter().copied().filter(|&l| !cell::has(parent, l));
            missing.min_by_key(|&literal| Some(literal) == cap.qualifier)
        };
        thens.extend(crowd.iter().filter_map(|member| lacked(member.0)));
        let stranger = parent_member(logic, cap, &members, &thens, &mut world);
        members.push(stranger);
        thens.extend(cap.qualifier.map(|inside| !inside));
        guards.extend(&cap.links);
    }
    add_up(logic, cap, &members, &mut world);
    let assumed: Vec<Lit> = thens.iter().map(|&then| !then).chain(guards.clone()).collect();
    guards.extend(crowd.iter().filter(|_| parent.is_some()).map(|member| member.0.lead));
    rule(&facts::refute(logic, &world, &assumed), &thens, &guards)
}

/// The parent, supposing that it is counted and lacks each of `lacked`.
fn parent_member(
    logic: &mut Logic,
    cap: &Cap,
    members: &[Member],
    lacked: &[Lit],
    world: &mut Argument,
) -> Member {
    let Context { terms, proof, .. } = logic.context;
    let body = terms.and(lacked.iter().map(|&literal| !literal).chain([cap.body]).collect());
    let mut inside = Argument::default();
    inside.define(terms, body);
    [body, cap.body].into_iter().for_each(|term| world.define(terms, term));
    world.add(&proof.witness(terms, body));
    let apart = members.iter().map(|member| {
        let mut both = member.inside.clone();
        both.define(terms, body);
        both.refute(proof, terms, &[terms.counted(member.count).1, body])
    });
    Member { apart: apart.collect(), count: terms.count(1, body), inside }
}

/// Adds that the members' counts together imply the count that the cap denies.
fn add_up(logic: &mut Logic, cap: &Cap, members: &[Member], world: &mut Argument) {
    let Context { terms, proof, .. } = logic.context;
    let (mut sum, mut unions) = (members[0].count, Argument::default());
    for member in &members[1..] {
        let bodies = [sum, member.count].map(|count| terms.counted(count).1);
        let mut apart = unions.clone();
        member.apart.iter().for_each(|fact| apart.add(fact));
        let premise = apart.refute(proof, terms, &bodies);
        let joined = proof.join(terms, &premise, sum, member.count);
        sum = joined.clause[0];
        unions.define(terms, terms.counted(sum).1);
        world.add(&joined);
    }
    for member in members {
        let mut inside = member.inside.clone();
        inside.define(terms, cap.body);
        unions.add(&inside.refute(proof, terms, &[terms.counted(member.count).1, !cap.body]));
    }
    if sum != !cap.literal {
        world.add(&facts::widen(logic, &unions, sum, !cap.literal));
    }
}
