//! Shares the finder's work among the sizes of a model.

use super::formulas::Formulas;
use crate::Reason;
use crate::context::Context;
use crate::model::Model;
use crate::symbolic::sat::{Answer, Solver};

/// The first bounds on the number of worlds. Each also admits the smaller models.
const SIZES: [usize; 8] = [1, 2, 3, 4, 6, 9, 14, 24];

/// The clauses that say that a problem has a model of at most some size.
pub trait Encoding: Sized {
    /// Whether the sizes go on doubling after [`SIZES`].
    const IS_UNBOUNDED: bool;

    /// The work of making the clauses.
    fn cost(formulas: &Formulas, size: usize) -> u64;

    fn new(context: &mut Context, formulas: &Formulas, size: usize) -> Result<Self, Reason>;

    fn solver(&mut self) -> &mut Solver;

    /// The model that was just found.
    fn model(&self, context: &Context, formulas: &Formulas) -> Model;
}

/// For each size that has been tried: its clauses, or `None` if it is too small.
pub struct Attempts<E>(Vec<Option<E>>);

impl<E: Encoding> Attempts<E> {
    pub fn new() -> Self {
        Attempts(Vec::new())
    }

    /// To show that a size is too small can be as hard as a pigeonhole problem, so the sizes share the
    /// work, and the larger do not wait for the smaller.
    pub fn advance(
        &mut self,
        context: &mut Context,
        formulas: &Formulas,
        work: u64,
    ) -> Result<Option<Model>, Reason> {
        let doubled = std::iter::successors(SIZES.last().copied(), |size| size.checked_mul(2));
        let sizes = SIZES.into_iter().chain(doubled.skip(1).take_while(|_| E::IS_UNBOUNDED));
        let mut share = work / 2;
        for (position, size) in sizes.enumerate() {
            if position == self.0.len() {
                if E::cost(formulas, size) > share {
                    break;
                }
                self.0.push(Some(E::new(context, formulas, size)?));
            }
            let Some(encoding) = &mut self.0[position] else { continue };
            let solver = encoding.solver();
            let limit = solver.work.saturating_add(share);
            match solver.solve_within(&[], None, limit, &mut context.budget)? {
                Answer::Satisfiable => return Ok(Some(encoding.model(context, formulas))),
                Answer::Unsatisfiable => self.0[position] = None,
                Answer::Paused => share = share / 3 * 2,
            }
        }
        Ok(None)
    }
}
