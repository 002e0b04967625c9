//! Shows that many bundles are distinct without comparing each pair.
//!
//! `DifferentIndividuals` and large disjointness axioms come as trees of literals that exclude each
//! other. The bundles are divided by such literals, and then each part again, so the proof that n of
//! them break a cap has about n log n steps.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::argument::{Argument, rule};
use super::bundle::Bundle;
use super::plan::Cap;
use super::{cell, facts};
use crate::Reason;
use crate::context::Context;
use crate::learning::cdcl::{Assumption, Cdcl, Rule};
use crate::learning::meaning::Logic;
use crate::normal::Lit;
use crate::proof::{Fact, StepId};

/// A balanced tree is never this deep.
const MAX_DEPTH: usize = 48;

/// The global rules that forbid two literals together: by literal, the others in order, with the proofs.
#[derive(Default)]
pub struct Exclusions(FxHashMap<Lit, Vec<(Lit, StepId)>>);

impl Exclusions {
    pub fn new(rules: &[Rule]) -> Exclusions {
        let mut table = FxHashMap::<Lit, Vec<(Lit, StepId)>>::default();
        for rule in rules {
            if let (&[one, other], []) = (&rule.ifs[..], &rule.thens[..]) {
                table.entry(one).or_default().push((other, rule.step));
                table.entry(other).or_default().push((one, rule.step));
            }
        }
        table.values_mut().for_each(|rivals| rivals.sort_unstable());
        Exclusions(table)
    }

    fn rivals(&self, literal: Lit) -> &[(Lit, StepId)] {
        self.0.get(&literal).map_or(&[], Vec::as_slice)
    }

    /// The clause that a rule gives. A literal and its negation need none.
    fn between(&self, one: Lit, other: Lit) -> Option<Fact> {
        let rivals = self.rivals(one);
        let at = rivals.binary_search_by_key(&other, |rival| rival.0).ok()?;
        Some(Fact::new(rivals[at].1, [!one, !other]))
    }

    /// Literals that exclude each other, and that between them as many members have as a greedy
    /// choice finds.
    fn best_division(&self, members: &[Member]) -> Vec<Lit> {
        let mut counts = FxHashMap::<Lit, usize>::default();
        members.iter().flat_map(|m| &m.forced).for_each(|&l| *counts.entry(l).or_default() += 1);
        let count = |literal: Lit| counts.get(&literal).copied().unwrap_or(0);
        let rivals = |literal: Lit| {
            self.rivals(literal).iter().map(|r| r.0).chain([!literal]).filter(|&r| count(r) > 0)
        };
        let promise = |&literal: &Lit| {
            let others: usize = rivals(literal).map(count).sum();
            (others > 0, (count(literal) + others).min(members.len()), count(literal), literal)
        };
        let Some(first) = counts.keys().copied().max_by_key(promise) else { return Vec::new() };
        let (mut others, mut chosen) = (Vec::from_iter(rivals(first)), vec![first]);
        others.sort_by_key(|&other| Reverse(count(other)));
        for other in others {
            let excludes = |known: Lit| known == !other || self.between(known, other).is_some();
            if chosen.iter().all(|&known| known != other && excludes(known)) {
                chosen.push(other);
            }
        }
        chosen
    }

    fn divide<'a>(&self, members: Vec<Member<'a>>, depth: usize) -> Part<'a> {
        let literals = if depth < MAX_DEPTH { self.best_division(&members) } else { Vec::new() };
        if literals.len() < 2 {
            let largest = members.iter().map(|member| member.bundle).max_by_key(|b| b.least);
            return Part::One(largest.expect("no part is empty"));
        }
        let places: FxHashMap<Lit, usize> = literals.iter().copied().zip(0..).collect();
        let mut groups: Vec<Vec<Member>> = literals.iter().map(|_| Vec::new()).collect();
        for member in members {
            if let Some(&place) = member.forced.iter().find_map(|literal| places.get(literal)) {
                groups[place].push(member);
            }
        }
        let groups = literals.into_iter().zip(groups).filter(|group| !group.1.is_empty());
        Part::Divided(groups.map(|(by, group)| (by, self.divide(group, depth + 1))).collect())
    }
}

struct Member<'a> {
    bundle: &'a Bundle,
    /// What its fillers imply, as far as something excludes it.
    forced: Vec<Lit>,
}

enum Part<'a> {
    One(&'a Bundle),
    /// Each with the literal that all its neighbours have.
    Divided(Vec<(Lit, Part<'a>)>),
}

impl Part<'_> {
    fn size(&self) -> u64 {
        match self {
            Part::One(bundle) => bundle.least,
            Part::Divided(parts) => parts.iter().map(|part| part.1.size()).sum(),
        }
    }
}

/// The lemma against these bundles, all of which the cap counts, if dividing them shows too many.
pub fn refute_by_partition(
    logic: &mut Logic,
    solver: &mut Cdcl,
    (cap, exclusions): (&Cap, &Exclusions),
    bundles: &[&Bundle],
) -> Result<Option<Rule>, Reason> {
    let mut members = Vec::new();
    for &bundle in bundles {
        if force_fillers(logic, solver, bundle)? {
            members.push(Member { bundle, forced: solver.world().to_vec() });
        }
    }
    let all = FxHashSet::from_iter(members.iter().flat_map(|member| member.forced.iter().copied()));
    let has_rivals =
        |&literal: &Lit| all.contains(&!literal) || !exclusions.rivals(literal).is_empty();
    members.iter_mut().for_each(|member| member.forced.retain(has_rivals));
    let whole = (!members.is_empty()).then(|| exclusions.divide(members, 0));
    let Some(whole) = whole.filter(|whole| whole.size() > cap.most) else { return Ok(None) };
    let mut prover = Prover { logic, solver, cap, exclusions, world: Argument::default() };
    let Some(count) = prover.count(&whole, &mut Vec::new())? else { return Ok(None) };
    let Prover { mut world, .. } = prover;
    logic.context.usage.partitions += 1;
    world.add(&facts::widen(logic, &Argument::default(), count, !cap.literal));
    Ok(Some(rule(&facts::refute(logic, &world, &[cap.literal]), &[], &[cap.literal])))
}

fn force_fillers(logic: &mut Logic, solver: &mut Cdcl, bundle: &Bundle) -> Result<bool, Reason> {
    let fillers = cell::fillers(logic, &bundle.written).into_iter().map(Assumption::need);
    solver.force(logic, &Vec::from_iter(fillers))
}

struct Prover<'a, 'l> {
    logic: &'a mut Logic<'l>,
    solver: &'a mut Cdcl,
    cap: &'a Cap,
    exclusions: &'a Exclusions,
    /// Why the world has each count so far.
    world: Argument,
}

impl Prover<'_, '_> {
    /// Adds that the part's neighbours are counted by the cap and have the literals of `path`, and
    /// returns the count that says so.
    fn count(&mut self, part: &Part, path: &mut Vec<Lit>) -> Result<Option<Lit>, Reason> {
        self.logic.context.budget.tick()?;
        let mut inside = Argument::default();
        let sum = match part {
            Part::One(bundle) => self.member(bundle, path, &mut inside)?,
            Part::Divided(parts) => self.sum(parts, path, &mut inside)?,
        };
        let Some(sum) = sum else { return Ok(None) };
        let terms = &mut self.logic.context.terms;
        let parts =
            path.iter().map(|&literal| terms.swap(literal)).chain([self.cap.body]).collect();
        let body = terms.and(parts);
        [self.cap.body, body].into_iter().for_each(|term| inside.define(terms, term));
        let count = terms.count(terms.counted(sum).0, body);
        self.world.add(&facts::widen(self.logic, &inside, sum, count));
        Ok(Some(count))
    }

    fn member(
        &mut self,
        bundle: &Bundle,
        path: &[Lit],
        inside: &mut Argument,
    ) -> Result<Option<Lit>, Reason> {
        let Prover { logic, solver, cap, world, .. } = self;
        let count = bundle.count(logic, world);
        facts::open(logic, inside, count);
        let qualifier = cap.qualifier.filter(|&qualifier| !cell::has(&bundle.cell, qualifier));
        let wanted = Vec::from_iter(path.iter().copied().chain(qualifier.map(|q| logic.swap(q))));
        if !force_fillers(logic, solver, bundle)? || !wanted.iter().all(|&l| solver.is_forced(l)) {
            return Ok(None);
        }
        for literal in wanted {
            let core = solver.explain(&mut logic.context.proof, literal);
            inside.add(&facts::swapped(logic, &core));
        }
        Ok(Some(count))
    }

    fn sum(
        &mut self,
        parts: &[(Lit, Part)],
        path: &mut Vec<Lit>,
        inside: &mut Argument,
    ) -> Result<Option<Lit>, Reason> {
        let mut sum = None;
        for (position, (literal, part)) in parts.iter().enumerate() {
            path.push(*literal);
            let Some(count) = self.count(part, path)? else { return Ok(None) };
            path.pop();
            let Context { terms, proof, .. } = self.logic.context;
            inside.define(terms, terms.counted(count).1);
            let Some(earlier) = sum.replace(count) else { continue };
            let mut apart = inside.clone();
            for fact in
                parts[..position].iter().filter_map(|p| self.exclusions.between(p.0, *literal))
            {
                apart.add(&proof.swapped(terms, &fact));
            }
            let bodies = [earlier, count].map(|count| terms.counted(count).1);
            let premise = apart.refute(proof, terms, &bodies);
            let joined = proof.join(terms, &premise, earlier, count);
            inside.define(terms, terms.counted(joined.clause[0]).1);
            self.world.add(&joined);
            sum = Some(joined.clause[0]);
        }
        // The sum is a disjunction, and unit propagation needs to be told what its cases share.
        let Context { terms, proof, .. } = self.logic.context;
        let Some(sum) = sum else { return Ok(None) };
        let shared =
            Vec::from_iter(path.iter().map(|&literal| terms.swap(literal)).chain([self.cap.body]));
        let cases = inside.clone();
        for literal in shared {
            inside.add(&cases.refute(proof, terms, &[terms.counted(sum).1, !literal]));
        }
        Ok(Some(sum))
    }
}
