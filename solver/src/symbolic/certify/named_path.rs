//! Reads the prover's cycles as the worlds of one path, so that a SAT proof about an unrolling carries
//! over as it is.
//!
//! A lemma speaks of two worlds only. But `pick` can give each world of a supposed path a name, and
//! "the world of that name has `p`" is then a literal that depends on no world at all.

use rustc_hash::FxHashMap;

use super::ground::Ground;
use super::literals::{definition, derive};
use super::prover::View;
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::{Fact, StepId};
use crate::symbolic::circuit::{Netlist, Signal, Source, Timed};

/// One world of the path.
struct Named {
    /// `x` is that world; `y` is; and there is one.
    here: Lit,
    there: Lit,
    exists: Lit,
    /// That there is one if there is a first.
    existence: Fact,
    /// That `here` gives each conjunct by which it was picked, `W` first.
    has: Vec<Fact>,
    /// `¬here ∨ ¬there ∨ same`
    unique: Fact,
}

pub struct NamedPath<'a, 'b> {
    pub ground: &'a mut Ground<'b>,
    worlds: Vec<Named>,
    /// That there is a first world if any world has the conjuncts for it.
    origin: Vec<Fact>,
    /// By literal of a signal: that `there` and `swap signal` give its value in that cycle.
    readings: FxHashMap<Timed, Fact>,
}

fn swapped(context: &mut Context, fact: &Fact) -> Fact {
    context.proof.swapped(&mut context.terms, fact)
}

fn rigid(context: &mut Context, literal: Lit) -> Fact {
    context.proof.rigid(&mut context.terms, literal)
}

fn witness(context: &mut Context, literal: Lit) -> Fact {
    context.proof.witness(&mut context.terms, literal)
}

/// `count 1 body`, negated, with the premise's other literals.
fn cover(context: &mut Context, premise: &Fact, body: Lit) -> Fact {
    let count = context.terms.count(1, body);
    context.proof.cover(&context.terms, premise, count, &[])
}

impl Named {
    /// Picks a world with this conjunction. Returns too that there is one if any world has that.
    fn new(context: &mut Context, conjunction: Lit) -> (Named, Fact) {
        let [picked, at_most_one, some] = context.proof.picked(&mut context.terms, conjunction);
        let here = context.terms.pick(conjunction);
        let (there, same) = (context.terms.swap(here), context.terms.same());
        let mut has = definition(context, conjunction);
        has.pop();
        for fact in &mut has {
            *fact = derive(context, [!here, fact.clause[1]], [&picked, &*fact]);
        }
        // A second world of the name would make two, together with `x` itself.
        let other = context.terms.and(vec![there, !same]);
        let (parts, [itself, _]) =
            (definition(context, other), context.proof.one_self(&mut context.terms));
        let (apart, seen) = (derive(context, [!same, !other], &parts), witness(context, other));
        let two = context.proof.join(&mut context.terms, &apart, itself.clause[0], seen.clause[1]);
        let either = context.terms.counted(two.clause[0]).1;
        let mut facts = definition(context, either);
        facts.push(context.proof.equality(&mut context.terms, here));
        let premise = derive(context, [!either, there, !here], facts.iter().chain(&parts));
        let pieces = [!at_most_one.clause[0]];
        let crowded = context.proof.cover(&context.terms, &premise, two.clause[0], &pieces);
        let facts = parts.iter().chain([&itself, &seen, &two, &crowded, &at_most_one]);
        let unique = derive(context, [!here, !there, same], facts);
        let exists = context.terms.count(1, there);
        let existence = derive(context, [!exists, exists], []);
        (Named { here, there, exists, existence, has, unique }, some)
    }
}

impl<'a, 'b> NamedPath<'a, 'b> {
    /// Supposes a world with `W` and these literals. Every lemma of the prover denies that there is one.
    pub fn new(ground: &'a mut Ground<'b>, context: &mut Context, literals: &[Lit]) -> Self {
        let conjunction = context.terms.name([&[ground.within()], literals].concat());
        let (first, some) = Named::new(context, conjunction);
        let whole = context.proof.whole(conjunction, context.terms.parts(conjunction));
        let there = context.terms.swap(conjunction);
        let origin = vec![swapped(context, &whole), witness(context, there), some];
        NamedPath { ground, worlds: vec![first], origin, readings: FxHashMap::default() }
    }

    fn last(&self) -> &Named {
        self.worlds.last().expect("there is a first world")
    }

    /// The literals that deny that there is a path and that `x` is its last world so far.
    pub fn denial(&self) -> [Lit; 2] {
        [!self.worlds[0].exists, !self.last().here]
    }

    /// That the last world has `W`, and each literal that it was picked for.
    pub fn has(&self) -> &[Fact] {
        &self.last().has
    }

    /// Adds a successor with these literals. At the last world, `leaves` must give `count 1 body`, and
    /// `arrives` must lead from the body to `H` and to the literals at `y`.
    pub fn extend(
        &mut self,
        context: &mut Context,
        literals: &[Lit],
        body: Lit,
        leaves: &[Fact],
        arrives: &[Fact],
    ) {
        let (before, hypothesis) = (self.last(), self.ground.hypothesis());
        let back = self.back(context, self.worlds.len() - 1);
        let follows = context.terms.count(1, back);
        let conjunction = context.terms.name([&[self.ground.within(), follows], literals].concat());
        let (mut next, some) = Named::new(context, conjunction);

        let mut facts = definition(context, back).split_off(2);
        facts.push(witness(context, back));
        let clause = [!context.terms.swap(hypothesis), !before.there, follows];
        let arrival = derive(context, clause, &facts);
        let whole = context.proof.whole(conjunction, context.terms.parts(conjunction));
        let there = context.terms.swap(conjunction);
        let facts = [swapped(context, &arrival), swapped(context, &whole), witness(context, there)];
        let (any, within) = (!some.clause[0], &self.ground.hypothesis_parts()[2]);
        let facts = before.has.iter().chain(arrives).chain([within]).chain(&facts);
        let premise = derive(context, [!body, !before.here, any], facts);
        let leaving = cover(context, &premise, body);
        let facts = before.has.iter().chain(leaves).chain([&leaving, &some]);
        let reached = derive(context, [&self.denial()[..], &[next.exists]].concat(), facts);
        next.existence = self.of_path(context, &reached);
        self.worlds.push(next);
    }

    /// That `y` is the world of this cycle, and a step leads from it to `x`.
    fn back(&self, context: &mut Context, cycle: usize) -> Lit {
        let parts = vec![context.terms.swap(self.ground.hypothesis()), self.worlds[cycle].there];
        context.terms.and(parts)
    }

    /// Drops the last world's name from a fact whose other literals depend on no world.
    fn of_path(&self, context: &mut Context, fact: &Fact) -> Fact {
        let mut rest = fact.clause.clone();
        rest.retain(|&literal| literal != !self.last().here);
        let mut facts: Vec<Fact> = rest.iter().map(|&literal| rigid(context, literal)).collect();
        facts.push(swapped(context, fact));
        self.forget_name(context, self.worlds.len() - 1, &rest, &facts)
    }

    /// The clause with the guard, where the facts give it if `y` is the world of this cycle.
    fn forget_name<'f>(
        &self,
        context: &mut Context,
        cycle: usize,
        clause: &[Lit],
        facts: impl IntoIterator<Item = &'f Fact>,
    ) -> Fact {
        let world = &self.worlds[cycle];
        let premise = derive(context, [clause, &[!world.there]].concat(), facts);
        let covered = cover(context, &premise, world.there);
        if cycle == 0 {
            return covered;
        }
        derive(context, [clause, &[!self.worlds[0].exists]].concat(), [&world.existence, &covered])
    }

    /// `¬there ∨ ¬swap signal ∨ value`
    fn reading(&mut self, context: &mut Context, timed: Timed) -> Fact {
        if let Some(known) = self.readings.get(&timed) {
            return known.clone();
        }
        let (value, literal) =
            (self.literal(context, timed), self.ground.literal(context, timed.signal));
        let world = &self.worlds[timed.cycle as usize];
        let clause = [!world.there, !context.terms.swap(literal), value];
        let fact = if timed.signal.positive() == Signal::TRUE {
            derive(context, clause, [])
        } else if timed.signal.is_negated() {
            let body = context.terms.counted(value).1;
            let mut facts = definition(context, body);
            facts[2] = context.proof.equality(&mut context.terms, literal);
            let premise = derive(
                context,
                [!body, !world.here, !literal],
                facts.iter().chain([&world.unique]),
            );
            let covered = cover(context, &premise, body);
            let facts = [rigid(context, value), swapped(context, &covered)];
            derive(context, clause, &facts)
        } else {
            let body = context.terms.counted(value).1;
            let facts =
                [context.proof.whole(body, context.terms.parts(body)), witness(context, body)];
            derive(context, clause, &facts)
        };
        self.readings.entry(timed).or_insert(fact).clone()
    }

    /// A clause over one cycle, with the guard, from facts that give it of `x` if that is its world.
    pub fn transport(&mut self, context: &mut Context, clause: &[Timed], facts: &[&Fact]) -> Fact {
        let values: Vec<Lit> = clause.iter().map(|&timed| self.literal(context, timed)).collect();
        let mut all: Vec<Fact> = clause.iter().map(|&timed| self.reading(context, timed)).collect();
        all.extend(facts.iter().map(|fact| swapped(context, fact)));
        self.forget_name(context, clause[0].cycle as usize, &values, &all)
    }

    /// The other way, for a lemma of the prover with one signal of the last cycle.
    pub fn at_last_world(&mut self, context: &mut Context, signal: Signal, fact: &Fact) -> Fact {
        let reading = self.reading(context, !signal.at(self.worlds.len() as u32 - 1));
        let ([no_path, not_last], literal) = (self.denial(), self.ground.literal(context, signal));
        let clause = [no_path, !self.last().there, context.terms.swap(literal)];
        let there = derive(context, clause, [fact, &reading]);
        let facts = [rigid(context, no_path), swapped(context, &there)];
        derive(context, [no_path, not_last, literal], &facts)
    }

    /// `¬W`, or the negation of a literal of the first world. The facts must refute the last world.
    pub fn refute(self, context: &mut Context, facts: &[Fact]) -> Fact {
        let refuted = derive(context, self.denial(), self.has().iter().chain(facts));
        let none = self.of_path(context, &refuted);
        let mut clause = self.origin[0].clause.clone();
        clause.pop();
        let there = derive(context, clause, [&none].into_iter().chain(self.origin.iter().rev()));
        swapped(context, &there)
    }

    fn next(&mut self, context: &mut Context, latch: Timed) -> Result<Fact, Reason> {
        let cycle = latch.cycle as usize - 1;
        let next = self.netlist().next(latch.signal).expect("it is a latch").at(cycle as u32);
        let step = self.ground.next(context, latch.signal)?;
        let (back, before) = (self.back(context, cycle), self.literal(context, next));
        let mut facts = definition(context, back);
        facts[2] = self.reading(context, !next);
        facts.push(swapped(context, &step));
        let clause = [!back, !before, self.ground.literal(context, latch.signal)];
        let premise = derive(context, clause, &facts);
        let (covered, follows) =
            (cover(context, &premise, back), self.worlds[cycle + 1].has[1].clone());
        let facts = [
            rigid(context, !before),
            swapped(context, &follows),
            swapped(context, &covered),
            self.reading(context, latch),
        ];
        let clause = [!before, self.literal(context, latch)];
        Ok(self.forget_name(context, cycle + 1, &clause, &facts))
    }
}

impl View for NamedPath<'_, '_> {
    fn netlist(&self) -> impl Netlist {
        &*self.ground
    }

    fn guard(&self) -> Vec<Lit> {
        vec![!self.worlds[0].exists]
    }

    fn literal(&mut self, context: &mut Context, Timed { signal, cycle }: Timed) -> Lit {
        let mut value = self.ground.literal(context, signal.positive());
        if signal.positive() != Signal::TRUE {
            let parts = vec![self.worlds[cycle as usize].there, context.terms.swap(value)];
            let body = context.terms.and(parts);
            value = context.terms.count(1, body);
        }
        if signal.is_negated() { !value } else { value }
    }

    fn justify(&mut self, context: &mut Context, source: Source) -> Result<StepId, Reason> {
        let clause = match source {
            Source::Next(latch) => return Ok(self.next(context, latch)?.step),
            Source::Part(gate, part) => vec![!gate, part.at(gate.cycle)],
            Source::Whole(gate) => {
                let parts = self.ground.circuit.parts(gate.signal).iter();
                parts.map(|part| !part.at(gate.cycle)).chain([gate]).collect()
            }
            Source::Truth | Source::Added(_) => unreachable!("the prover knows these itself"),
        };
        let fact = self.ground.axiom(context, source)?;
        Ok(self.transport(context, &clause, &[&fact]).step)
    }

    fn given(
        &mut self,
        context: &mut Context,
        position: usize,
        cycle: u32,
    ) -> Result<StepId, Reason> {
        let (fact, within) = (
            self.ground.given_fact(context, position)?,
            self.worlds[cycle as usize].has[0].clone(),
        );
        let signal = self.ground.given[position].clause[0].signal;
        Ok(self.transport(context, &[signal.at(cycle)], &[&within, &fact]).step)
    }
}
