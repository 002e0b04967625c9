//! Finds where literals *surely* hold: at every copy of a world. With no copied world that is exact.
//!
//! One walk goes down the terms and finds the region at which each literal is asked. A second goes up
//! and finds its value, which means nothing outside that region.

use cpdl_formats::Stop;
use rustc_hash::FxHashMap;

use super::count::{Count, count_far, count_near};
use super::paths::{Goal, Paths};
use super::regions::{EVERYWHERE, Region, Regions};
use super::relations::Program;
use super::set::{Set, World};
use crate::error::Fault;
use crate::terms::{Literal, TRUE, Term, Terms, slot};

/// How hard to look for the witness of a diamond or a count. What fails it is always sought in full.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Among the neighbours only, and for a star without going up. Solvers mostly put witnesses there.
    Quick,
    Full,
}

pub struct Evaluator<'a, 'g> {
    pub terms: &'a Terms,
    /// The worlds of each atom.
    pub valuation: &'a [Set],
    pub regions: &'a mut Regions<'g>,
    pub effort: Effort,
    pub stop: &'a Stop,
}

/// The regions at which each literal is asked, by [`slot`].
struct Demands {
    first: Vec<Option<Region>>,
    further: FxHashMap<Literal, Vec<Region>>,
    /// Pairs of a literal and an operand whose value can be dropped after that literal's is found.
    last_uses: Vec<(Literal, Literal)>,
}

impl Demands {
    fn ask(&mut self, literal: Literal, region: Region, user: Option<Literal>) {
        let first = &mut self.first[slot(literal)];
        match *first {
            None => {
                *first = Some(region);
                self.last_uses.extend(user.map(|user| (user, literal)));
            }
            Some(known) if known == region || known == EVERYWHERE => {}
            Some(_) => self.further.entry(literal).or_default().push(region),
        }
    }
}

/// Where each literal surely holds, by [`slot`].
struct Values(Vec<Set>);

impl Values {
    /// Where the literal surely holds if `is_sure`, and else where it possibly does.
    fn bound(&self, literal: Literal, is_sure: bool) -> Set {
        if is_sure { self.0[slot(literal)].clone() } else { !self.0[slot(-literal)].clone() }
    }

    fn holds(&self, literal: Literal, is_sure: bool, world: World) -> bool {
        self.0[slot(if is_sure { literal } else { -literal })].contains(world) == is_sure
    }
}

impl Evaluator<'_, '_> {
    /// For each claim, the first world of its region at which its literal does not surely hold.
    pub fn failures(&mut self, claims: &[(Literal, Region)]) -> Result<Vec<Option<World>>, Fault> {
        let last = claims.iter().map(|claim| claim.0.abs()).max().unwrap_or(TRUE);
        let (first, sparse) = (vec![None; slot(-last) + 1], self.sparse_terms(last));
        let mut demands = Demands { first, further: FxHashMap::default(), last_uses: Vec::new() };
        claims.iter().for_each(|&(literal, region)| demands.ask(literal, region, None));
        let mut plan = Vec::new();
        for literal in (1..=last).rev().flat_map(|term| [term, -term]) {
            let Some(mut region) = demands.first[slot(literal)] else { continue };
            self.stop.poll()?;
            if let Some(mut all) = demands.further.remove(&literal)
                && !matches!(self.terms.get(literal), Term::Atom(_))
            {
                all.push(region);
                region = self.regions.union(all);
            }
            // A term surely fails where it does not possibly hold, so a negation passes to the operands.
            let ask =
                |operand, region| demands.ask(operand * literal.signum(), region, Some(literal));
            self.ask_operands(literal, region, &sparse, ask)?;
            plan.push((literal, region));
        }
        let Demands { mut last_uses, .. } = { demands };
        let mut values = Values(vec![Set::default(); slot(-last) + 1]);
        for &(literal, region) in plan.iter().rev() {
            self.stop.poll()?;
            let bound = self.bound(literal, region, &values)?;
            values.0[slot(literal)] = if literal > 0 { bound } else { !bound };
            while let Some((_, operand)) = last_uses.pop_if(|(user, _)| *user == literal) {
                values.0[slot(operand)] = Set::default();
            }
        }
        let failure = |&(literal, region): &(Literal, Region)| {
            self.regions.worlds(region).and(&!values.bound(literal, true)).worlds().next()
        };
        Ok(claims.iter().map(failure).collect())
    }

    /// By term: does it need some atom to hold nearby? Few worlds have such a term, as a rule, and it
    /// is cheap to find them all from those atoms. This guides the cost, and never a value.
    fn sparse_terms(&self, last: Literal) -> Vec<bool> {
        let mut sparse = vec![false];
        for term in 1..=last {
            let is_sparse = |literal: Literal| literal > 0 && sparse[literal as usize];
            sparse.push(match self.terms.get(term) {
                Term::Atom(_) => true,
                Term::And(parts) => parts.iter().any(|&part| is_sparse(part)),
                &Term::Reach(_, _, then) => is_sparse(then),
                other => Count::of(other, self.terms).is_some_and(|count| is_sparse(count.then)),
            });
        }
        sparse
    }

    /// Names the operands of a literal's term, each with a region that has all the worlds where it matters.
    fn ask_operands(
        &mut self,
        literal: Literal,
        region: Region,
        sparse: &[bool],
        mut ask: impl FnMut(Literal, Region),
    ) -> Result<(), Fault> {
        match *self.terms.get(literal) {
            Term::Atom(_) => {}
            Term::And(ref parts) => {
                // Beside an atom, a part matters only where that atom holds. Without this, each
                // `global p -> [a]q` would cost as much as the whole model.
                let mut guarded = None;
                for &part in parts {
                    let is_cheap = sparse[part.unsigned_abs() as usize]
                        && !matches!(self.terms.get(part), Term::And(_));
                    let stays = is_cheap || region != EVERYWHERE;
                    let narrowed =
                        (!stays).then(|| *guarded.get_or_insert_with(|| self.guard(parts)));
                    ask(part, narrowed.unwrap_or(region));
                }
            }
            Term::Reach(automaton, state, then) => {
                let area = self.regions.area(region, Program::Automaton(automaton), state)?;
                let tests = self.terms.automata[automaton].iter().flat_map(|state| &state.tests);
                tests.map(|test| test.0).chain([then]).for_each(|operand| ask(operand, area));
            }
            ref other => {
                let count = Count::of(other, self.terms).ok_or_else(Fault::unknown_kind)?;
                let targets = match self.stays_near(count, literal > 0) {
                    true => self.regions.hop(region, count.symbol).1,
                    false => self.regions.area(region, Program::Symbol(count.symbol), 0)?,
                };
                ask(count.then, targets);
            }
        }
        Ok(())
    }

    /// The worlds of the rarest atom that is one of these parts, or all worlds if there is none.
    fn guard(&mut self, parts: &[Literal]) -> Region {
        let atoms = parts.iter().filter_map(|&part| match *self.terms.get(part) {
            Term::Atom(atom) if part > 0 => Some(&self.valuation[atom]),
            _ => None,
        });
        atoms
            .min_by_key(|worlds| worlds.size())
            .map_or(EVERYWHERE, |worlds| self.regions.add(worlds.clone()))
    }

    fn stays_near(&mut self, count: Count, is_sure: bool) -> bool {
        is_sure && self.effort == Effort::Quick
            || count.symbols().all(|symbol| self.regions.relations.near(symbol).is_simple)
    }

    /// Where a positive literal surely holds, or where the term of a negative one possibly does.
    fn bound(&mut self, literal: Literal, region: Region, values: &Values) -> Result<Set, Fault> {
        let is_sure = literal > 0;
        match *self.terms.get(literal) {
            Term::Atom(atom) => Ok(self.valuation[atom].clone()),
            Term::And(ref parts) => {
                let mut sets: Vec<Set> =
                    parts.iter().map(|&part| values.bound(part, is_sure)).collect();
                let worlds = self.regions.worlds(region);
                if worlds.size() < Set::cost_of_intersection(&sets) {
                    sets.push(worlds.clone());
                }
                Ok(Set::intersection(&sets))
            }
            Term::Reach(automaton, state, then) => {
                self.reach((Program::Automaton(automaton), state, then), is_sure, region, values)
            }
            ref other => {
                let count = Count::of(other, self.terms).ok_or_else(Fault::unknown_kind)?;
                self.count(count, is_sure, region, values)
            }
        }
    }

    fn count(
        &mut self,
        count: Count,
        is_sure: bool,
        region: Region,
        values: &Values,
    ) -> Result<Set, Fault> {
        let (stays_near, then) =
            (self.stays_near(count, is_sure), values.bound(count.then, is_sure));
        if !stays_near && count.number == 1 && count.also.is_none() {
            let goal = (Program::Symbol(count.symbol), 0, count.then);
            return self.reach(goal, is_sure, region, values);
        }
        let regions = &mut *self.regions;
        let (hop, also) =
            (regions.hop(region, count.symbol).0, count.also.map(|x| regions.hop(region, x).0));
        let near = count_near(regions.graph, count.number, (&hop, also.as_deref()), &then, is_sure);
        if stays_near {
            return Ok(near);
        }
        let routes = count.symbols().map(|symbol| regions.relations.route(Program::Symbol(symbol)));
        let (routes, mut far) = (routes.collect::<Result<Vec<_>, _>>()?, Vec::new());
        for world in regions.worlds(region).clone().worlds() {
            let model = (regions.graph, &mut regions.searcher);
            if near.contains(world) || count_far(model, count, &routes, (world, &then), is_sure)? {
                far.push(world);
            }
        }
        Ok(far.into_iter().collect())
    }

    fn reach(
        &mut self,
        (program, start, then): (Program, u32, Literal),
        is_sure: bool,
        region: Region,
        values: &Values,
    ) -> Result<Set, Fault> {
        let (area, route) =
            (self.regions.area(region, program, start)?, self.regions.relations.route(program)?);
        let goal = Goal {
            route: &route,
            start,
            then: &values.bound(then, is_sure),
            passes: &|test, world| values.holds(test, is_sure, world),
            area: &self.regions.worlds(area).clone(),
        };
        let paths = match (is_sure, self.effort) {
            (false, _) => Paths::Possible,
            (true, Effort::Quick) => Paths::Downward,
            (true, Effort::Full) => Paths::Sure,
        };
        self.regions.searcher.starts(&goal, paths)
    }
}
