//! Refutes a request by the pigeonhole principle, where clause learning would need exponentially many conflicts.
//!
//! An open choice is a pigeon, and a set of literals that exclude each other is a hole. Trying each
//! literal shows which do. If some pigeons have fewer holes among them than they are, there is no world.

mod shortage;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::obligations::Next;
use super::{Cdcl, Clause, REQUEST_LEVELS};
use crate::Reason;
use crate::learning::cdcl::{Ledger, Rule, Theory};
use crate::normal::Lit;
use crate::proof::{Fact, Pigeons, StepId};
use shortage::{Exclusions, Shortage};

/// The proof for this many holes has four million steps.
const MAX_HOLES: usize = 64;
const MAX_LITERALS: usize = 2 * MAX_HOLES * (MAX_HOLES + 1);
/// Literals tried for each conflict so far, which bounds what a fruitless look costs.
const PROBES_PER_CONFLICT: usize = 4;
/// How often to look on the way from the request to its first conflict.
const MAX_LOOKS: usize = 4;

type Literals = IndexSet<Lit, FxBuildHasher>;
/// Two seats in order, and the clause that not both are taken.
type Exclusion = ([Lit; 2], Fact);

impl Cdcl {
    /// Starts the request again, and looks for a shortage wherever its first choices bring new ones. Returns a
    /// conflict if it meets one on the way.
    pub(super) fn look_for_pigeonholes(
        &mut self,
        theory: &mut impl Theory,
    ) -> Result<Option<Clause>, Reason> {
        self.backtrack(REQUEST_LEVELS);
        let (mut looks, mut seen_choices) = (0, 0);
        let conflict = loop {
            if let Some(conflict) = self.settle(theory)? {
                break Some(conflict);
            }
            if looks < MAX_LOOKS && self.obligations.choice_count() > seen_choices {
                (looks, seen_choices) = (looks + 1, self.obligations.choice_count());
                if self.refute_by_pigeonholes(theory)? {
                    return Ok(None);
                }
            }
            match self.choose(theory) {
                Next::Progress => {}
                Next::Conflict(conflict) => break Some(conflict),
                Next::Done => break None,
            }
        };
        self.pigeonholes_after *= 2;
        Ok(conflict)
    }

    /// Learns a clause that refutes the request with the decisions so far, or returns false.
    fn refute_by_pigeonholes(&mut self, theory: &mut impl Theory) -> Result<bool, Reason> {
        let is_open = |clause: &Clause| {
            !self.arena.literals(*clause).iter().any(|&literal| self.trail.is_true(literal))
        };
        let clauses: Vec<Clause> = self.obligations.open_choices().filter(is_open).collect();
        let mut literals = Literals::default();
        let positions = |&clause: &Clause| {
            let open = self.arena.literals(clause).iter().filter(|&&l| !self.trail.is_false(l));
            open.map(|&literal| literals.insert_full(literal).0).collect()
        };
        let choices: Vec<Vec<usize>> = clauses.iter().map(positions).collect();
        if literals.len() > MAX_LITERALS.min(PROBES_PER_CONFLICT * self.pigeonholes_after) {
            return Ok(false);
        }
        let mut exclusions = Exclusions::new(literals.iter().map(|literal| literal.term()));
        for (position, &literal) in literals.iter().enumerate() {
            let start = self.trail.literals.len();
            if self.probe(theory, literal)? {
                let implied = self.trail.literals[start + 1..].iter();
                let excluded = implied.filter_map(|&other| literals.get_index_of(&!other));
                excluded.for_each(|other| exclusions.add(position, other));
            }
            self.backtrack(self.trail.level() - 1);
        }
        let Some(Shortage { pigeons, seats }) = exclusions.shortage(&choices, MAX_HOLES) else {
            return Ok(false);
        };
        let literal = |seat: &Option<usize>| seat.map_or(Lit::FALSE, |position| literals[position]);
        let seats: Vec<Vec<Lit>> = seats.iter().map(|r| r.iter().map(literal).collect()).collect();
        let placed =
            pigeons.iter().map(|&at| self.explain_clause(theory.proof(), clauses[at])).collect();
        let Some(apart) = self.explain_exclusions(theory, &seats)? else {
            return Ok(false);
        };
        let lemma = prove(theory.ledger(), &literals, seats, placed, apart)?;
        self.add_clause(theory, &lemma);
        Ok(true)
    }

    /// Takes on an open literal at a new level; returns false if that is a conflict.
    fn probe(&mut self, theory: &mut impl Theory, literal: Lit) -> Result<bool, Reason> {
        theory.tick()?;
        self.open_level();
        self.trail.assign(literal, None);
        self.obligations.need(literal);
        Ok(self.settle(theory)?.is_none())
    }

    /// A clause for each two seats in one hole, if trying them again shows them all.
    fn explain_exclusions(
        &mut self,
        theory: &mut impl Theory,
        seats: &[Vec<Lit>],
    ) -> Result<Option<Vec<Exclusion>>, Reason> {
        let (mut facts, mut seen) = (Vec::new(), FxHashSet::default());
        for hole in 0..seats.len() - 1 {
            let column = seats.iter().map(|row| row[hole]).filter(|&seat| seat != Lit::FALSE);
            let (column, before): (Vec<Lit>, _) = (column.collect(), facts.len());
            for &seat in &column {
                self.probe(theory, seat)?;
                for &other in &column {
                    if self.trail.is_false(other) && seen.insert(pair(seat, other)) {
                        facts.push((pair(seat, other), self.explain(theory.proof(), !other)));
                    }
                }
                self.backtrack(self.trail.level() - 1);
            }
            if facts.len() - before < column.len() * (column.len() - 1) / 2 {
                return Ok(None);
            }
        }
        Ok(Some(facts))
    }
}

fn pair(one: Lit, other: Lit) -> [Lit; 2] {
    [one.min(other), one.max(other)]
}

/// The rule that the assumptions and decisions behind these facts do not hold together.
fn prove(
    ledger: Ledger,
    open: &Literals,
    seats: Vec<Vec<Lit>>,
    placed: Vec<Fact>,
    apart: Vec<Exclusion>,
) -> Result<Rule, Reason> {
    let Ledger { terms, proof, budget, usage } = ledger;
    usage.pigeonholes += 1;
    let is_assumed = |literal: Lit| !open.contains(&literal) && !open.contains(&!literal);
    let facts = placed.iter().chain(apart.iter().map(|entry| &entry.1));
    let mut assumed: Vec<Lit> =
        facts.flat_map(|fact| &fact.clause).map(|&l| !l).filter(|&l| is_assumed(l)).collect();
    assumed.sort_unstable();
    assumed.dedup();
    // One literal stands for them all, which keeps the clauses of the long proof short.
    let guard = terms.name(assumed.clone());
    let mut guarded = |fact: &Fact| {
        let (conditions, mut clause): (Vec<Lit>, Vec<Lit>) =
            fact.clause.iter().partition(|&&literal| is_assumed(literal));
        let mut hints: Vec<StepId> = conditions.iter().map(|&l| proof.part(guard, !l)).collect();
        hints.push(fact.step);
        clause.push(!guard);
        proof.chain(&clause, &hints)
    };
    let placed = placed.iter().map(&mut guarded).collect();
    let apart: FxHashMap<_, _> = apart.iter().map(|(pair, fact)| (*pair, guarded(fact))).collect();
    let pigeons = Pigeons::new(guard, seats, placed, |one, other| apart[&pair(one, other)], proof);
    let hints = [pigeons.refute(terms, proof, budget)?, proof.whole(guard, &assumed).step];
    let clause: Vec<Lit> = assumed.iter().map(|&literal| !literal).collect();
    Ok(Rule::new(assumed, [Lit::FALSE], proof.chain(&clause, &hints)))
}
