//! Looks for a small finite model with a SAT solver, as MACE does (McCune, *A Davis-Putnam Program and
//! Its Application to Finite First-Order Model Search*).
//!
//! It takes over where the search for counts and nominals is incomplete, or has not ended so far. It
//! refutes nothing.

mod encode;
mod gates;

use crate::Reason;
use crate::context::Context;
use crate::model::Model;
use crate::normal::Lit;
use encode::{Encoding, Formulas};

/// The bounds on the number of worlds. Each also admits the smaller models.
const SIZES: [usize; 8] = [1, 2, 3, 4, 6, 9, 14, 24];

enum Attempt {
    Untried,
    Open(Box<Encoding>),
    Failed,
}

pub struct Finder {
    formulas: Formulas,
    /// By position in [`SIZES`].
    attempts: Vec<Attempt>,
}

impl Finder {
    pub fn new(context: &Context, goals: &[Lit]) -> Finder {
        Finder {
            formulas: Formulas::new(context, goals),
            attempts: SIZES.map(|_| Attempt::Untried).into(),
        }
    }

    /// Does about this much work. To show that a size is too small can be as hard as a pigeonhole
    /// problem, so the sizes share the work, and the larger do not wait for the smaller.
    pub fn advance(&mut self, context: &mut Context, work: u64) -> Result<Option<Model>, Reason> {
        let mut share = work / 2;
        for (attempt, size) in self.attempts.iter_mut().zip(SIZES) {
            if let Attempt::Untried = attempt {
                if self.formulas.cost(size) > share {
                    break;
                }
                *attempt = Attempt::Open(Box::new(Encoding::new(context, &self.formulas, size)?));
            }
            let Attempt::Open(encoding) = attempt else { continue };
            match encoding.solve(share, &mut context.budget)? {
                Some(true) => {
                    context.usage.finite_models += 1;
                    return Ok(Some(encoding.model(context, &self.formulas)));
                }
                Some(false) => *attempt = Attempt::Failed,
                None => share = share / 3 * 2,
            }
        }
        Ok(None)
    }
}
