//! Proves that n + 1 pigeons do not fit in n holes, in about n⁴/4 steps where resolution needs
//! exponentially many (Cook 1976). New terms say where each pigeon sits once the last pigeon and the
//! last hole are taken away, until one pigeon is left with no hole.

use super::{Proof, StepId};
use crate::Reason;
use crate::normal::{Lit, Terms};
use crate::run::limits::Budget;

/// Clauses that cannot all hold. Each may have the guard's negation besides.
pub struct Pigeons {
    guard: Lit,
    /// By pigeon and hole: that it sits there, or `false` if it cannot.
    seats: Vec<Vec<Lit>>,
    /// By pigeon: that it has one of its seats.
    placed: Vec<StepId>,
    /// By pigeon, earlier pigeon and hole: that not both sit there.
    apart: Vec<Vec<Vec<StepId>>>,
}

/// A seat after one pigeon and one hole are gone: the pigeon had it, or has moved there from the
/// hole that went, in the place of the pigeon that went. With the clauses of its definition.
struct Reseated {
    seat: Lit,
    /// `seat → had ∨ moved`, and its two converses.
    cases: StepId,
    if_had: StepId,
    if_moved: StepId,
    /// `moved ↔ was_in_last_hole ∧ last_pigeon_was_here`.
    moved: StepId,
    was_in_last_hole: StepId,
    last_pigeon_was_here: StepId,
}

impl Reseated {
    fn new(had: Lit, from: Lit, vacated: Lit, terms: &mut Terms, proof: &mut Proof) -> Self {
        let moved = terms.name(vec![from, vacated]);
        let neither = terms.name(vec![!had, !moved]);
        Reseated {
            seat: !neither,
            cases: proof.whole(neither, &[!had, !moved]).step,
            if_had: proof.part(neither, !had),
            if_moved: proof.part(neither, !moved),
            moved: proof.whole(moved, &[from, vacated]).step,
            was_in_last_hole: proof.part(moved, from),
            last_pigeon_was_here: proof.part(moved, vacated),
        }
    }
}

impl Pigeons {
    /// `apart` gives the step that two seats, neither of them `false`, are not both taken.
    pub fn new(
        guard: Lit,
        seats: Vec<Vec<Lit>>,
        placed: Vec<StepId>,
        apart: impl Fn(Lit, Lit) -> StepId,
        proof: &mut Proof,
    ) -> Pigeons {
        let not_false = proof.whole(Lit::TRUE, &[]).step;
        let pair = |(&one, &other): (&Lit, &Lit)| {
            if one == Lit::FALSE || other == Lit::FALSE { not_false } else { apart(one, other) }
        };
        let with_earlier = |(pigeon, own): (usize, &Vec<Lit>)| {
            seats[..pigeon].iter().map(|other| own.iter().zip(other).map(pair).collect()).collect()
        };
        let apart = seats.iter().enumerate().map(with_earlier).collect();
        Pigeons { guard, seats, placed, apart }
    }

    /// The step that the guard is false.
    pub fn refute(
        mut self,
        terms: &mut Terms,
        proof: &mut Proof,
        budget: &mut Budget,
    ) -> Result<StepId, Reason> {
        while self.seats.len() > 1 {
            budget.check()?;
            self = self.without_last(terms, proof);
        }
        Ok(self.placed[0])
    }

    fn without_last(&self, terms: &mut Terms, proof: &mut Proof) -> Pigeons {
        let Pigeons { guard, seats, placed, apart } = self;
        let (last, last_hole) = (seats.len() - 1, seats.len() - 2);
        let mut next =
            Pigeons { guard: *guard, seats: Vec::new(), placed: Vec::new(), apart: Vec::new() };
        let mut rows: Vec<Vec<Reseated>> = Vec::new();
        for (pigeon, own) in seats[..last].iter().enumerate() {
            let reseat =
                |hole| Reseated::new(own[hole], own[last_hole], seats[last][hole], terms, proof);
            let row: Vec<Reseated> = (0..last_hole).map(reseat).collect();
            next.seats.push(row.iter().map(|new| new.seat).collect());

            let mut hints: Vec<StepId> = row.iter().map(|new| new.if_had).collect();
            hints.extend([placed[pigeon], apart[last][pigeon][last_hole]]);
            hints.extend(row.iter().flat_map(|new| [new.if_moved, new.moved]));
            hints.push(placed[last]);
            next.placed.push(proof.chain(&[&next.seats[pigeon][..], &[!*guard]].concat(), &hints));

            let with = |(earlier, others): (usize, &Vec<Reseated>)| {
                let pairs = row.iter().zip(others).enumerate();
                pairs
                    .map(|(hole, new)| self.keep_apart(pigeon, earlier, hole, new, proof))
                    .collect()
            };
            next.apart.push(rows.iter().enumerate().map(with).collect());
            rows.push(row);
        }
        next
    }

    /// That two pigeons do not share a hole after the move: first if `pigeon` had it, then if it moved.
    fn keep_apart(
        &self,
        pigeon: usize,
        earlier: usize,
        hole: usize,
        (own, other): (&Reseated, &Reseated),
        proof: &mut Proof,
    ) -> StepId {
        let (last, pair) = (&self.apart[self.seats.len() - 1], &self.apart[pigeon][earlier]);
        let had = proof.chain(
            &[!self.guard, !other.seat, !self.seats[pigeon][hole]],
            &[pair[hole], last[pigeon][hole], other.last_pigeon_was_here, other.cases],
        );
        let hints = [
            had,
            own.cases,
            own.was_in_last_hole,
            own.last_pigeon_was_here,
            pair[pair.len() - 1],
            last[earlier][hole],
            other.was_in_last_hole,
            other.cases,
        ];
        proof.chain(&[!self.guard, !other.seat, !own.seat], &hints)
    }
}
