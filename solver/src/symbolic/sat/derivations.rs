//! Records each learned clause with the clauses from which unit propagation gives it.

use std::ops::Range;

use super::analyze::Mark;
use super::{Clause, Literal, Solver};

/// A derivation's position. Its premises come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DerivationId(pub u32);

pub enum Derivation<'a> {
    /// The clause that was added with this tag.
    Given(u32),
    /// With the clause false, each premise is unit in turn until one is false. A tautology has none.
    Chain { clause: &'a [Literal], premises: &'a [DerivationId] },
}

#[derive(Clone)]
enum Entry {
    Given(u32),
    Chain { clause: Range<usize>, premises: Range<usize> },
}

#[derive(Clone, Default)]
pub struct Derivations {
    entries: Vec<Entry>,
    literals: Vec<Literal>,
    premises: Vec<DerivationId>,
    /// By variable of level 0: its unit clause.
    units: Vec<Option<DerivationId>>,
    /// How much of level 0 has its unit clauses.
    recorded: usize,
    conclusion: Option<DerivationId>,
}

impl Derivations {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, id: DerivationId) -> Derivation<'_> {
        match self.entries[id.0 as usize].clone() {
            Entry::Given(tag) => Derivation::Given(tag),
            Entry::Chain { clause, premises } => Derivation::Chain {
                clause: &self.literals[clause],
                premises: &self.premises[premises],
            },
        }
    }

    /// The clause of negated assumptions with which the last failed query ended.
    pub fn conclusion(&self) -> DerivationId {
        self.conclusion.expect("a query has failed")
    }

    pub(super) fn add_given(&mut self, tag: u32) -> DerivationId {
        self.entries.push(Entry::Given(tag));
        DerivationId(self.entries.len() as u32 - 1)
    }

    /// Its premises are those that were pushed from position `first` on.
    fn add_chain(&mut self, clause: &[Literal], first: usize) -> DerivationId {
        self.literals.extend(clause);
        let clause = self.literals.len() - clause.len()..self.literals.len();
        self.entries.push(Entry::Chain { clause, premises: first..self.premises.len() });
        DerivationId(self.entries.len() as u32 - 1)
    }
}

impl Solver {
    pub fn derivations(&self) -> &Derivations {
        self.derivations.as_ref().expect("the solver records")
    }

    pub(super) fn conclude(&mut self, derivation: DerivationId) {
        self.derivations.iter_mut().for_each(|all| all.conclusion = Some(derivation));
    }

    /// Derives a unit clause for each new literal of level 0.
    pub(super) fn record_units(&mut self) {
        let Some(all) = &mut self.derivations else { return };
        let end = self.levels.first().map_or(self.trail.len(), |&start| start as usize);
        all.units.resize(self.assignments.len(), None);
        for &literal in &self.trail[all.recorded..end] {
            let reason = self.assignments[literal.variable()].reason.expect("it is no decision");
            let (mut unit, first) = (DerivationId(self.clauses.name(reason)), all.premises.len());
            let others = self.clauses.literals(reason).iter();
            all.premises.extend(others.filter_map(|other| all.units[other.variable()]));
            if all.premises.len() > first {
                all.premises.push(unit);
                unit = all.add_chain(&[literal], first);
            }
            all.units[literal.variable()] = Some(unit);
        }
        all.recorded = end;
    }

    /// Records the negation of a core. Its first literal is true, and the others are false.
    pub(super) fn record_core(&mut self, clause: &[Literal]) {
        self.record_units();
        let (Some(all), variable) = (&mut self.derivations, clause[0].variable()) else { return };
        let derivation = match (all.units[variable], self.assignments[variable].reason) {
            (Some(unit), _) => Some(unit),
            (None, Some(reason)) => self.record(clause, reason),
            (None, None) => Some(all.add_chain(clause, all.premises.len())),
        };
        derivation.into_iter().for_each(|derivation| self.conclude(derivation));
    }

    /// Records a clause whose negation, by the reasons on the trail, makes `conflict` false.
    pub(super) fn record(&mut self, clause: &[Literal], conflict: Clause) -> Option<DerivationId> {
        self.record_units();
        let Solver { derivations: Some(all), clauses, assignments, analysis, .. } = self else {
            return None;
        };
        let first = all.premises.len();
        clause.iter().for_each(|&literal| analysis.mark(literal, Mark::Seen));
        let mut path = vec![(conflict, 0)];
        while let Some((current, position)) = path.last_mut() {
            let Some(&literal) = clauses.literals(*current).get(*position) else {
                all.premises.push(DerivationId(clauses.name(*current)));
                path.pop();
                continue;
            };
            *position += 1;
            if analysis.marks[literal.variable()] == Mark::None {
                analysis.mark(literal, Mark::Seen);
                match (all.units[literal.variable()], assignments[literal.variable()].reason) {
                    (Some(unit), _) => all.premises.push(unit),
                    (None, reason) => path.push((reason.expect("it has the decisions"), 0)),
                }
            }
        }
        analysis.clear_marks();
        Some(all.add_chain(clause, first))
    }
}
