//! All that the CDCL solver knows of the logic around it.

use crate::Reason;
use crate::normal::{Lit, Literals, Terms};
use crate::proof::{Proof, StepId};
use crate::run::limits::Budget;
use crate::run::tuning::Usage;

/// A world that needs all of `ifs` needs one of `thens`. Read as a clause it is proved by `step`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub ifs: Literals,
    pub thens: Literals,
    pub step: StepId,
    /// One of `thens` to take whenever it is not ruled out, even if another is needed already.
    pub preferred: Option<Lit>,
}

impl Rule {
    pub fn new(ifs: impl AsRef<[Lit]>, thens: impl AsRef<[Lit]>, step: StepId) -> Rule {
        Rule { ifs: ifs.as_ref().into(), thens: thens.as_ref().into(), step, preferred: None }
    }
}

/// The clauses of one literal's meaning; each has the literal's negation besides.
#[derive(Default)]
pub struct Expansion {
    pub consequences: Vec<(Lit, StepId)>,
    pub choices: Vec<Rule>,
    /// A literal to take on once all choices are made, unless it is ruled out.
    pub optional: Option<Lit>,
    /// A literal that is implied, but not needed.
    pub implied: Option<(Lit, StepId)>,
}

impl Expansion {
    /// Adds the clause that `guard` implies one of `thens`.
    pub fn choose(&mut self, guard: Lit, thens: Vec<Lit>, step: StepId, preferred: Option<Lit>) {
        match thens[..] {
            [] => self.consequences.push((Lit::FALSE, step)),
            [only] => self.consequences.push((only, step)),
            _ => self.choices.push(Rule { preferred, ..Rule::new([guard], thens, step) }),
        }
    }
}

/// How much work a literal is expected to cause. A choice takes the cheapest.
pub type Cost = u16;

/// Where the solver records what it does.
pub struct Ledger<'a> {
    /// Only a pigeonhole proof adds terms.
    pub terms: &'a mut Terms,
    pub proof: &'a mut Proof,
    pub budget: &'a mut Budget,
    pub usage: &'a mut Usage,
}

pub trait Theory {
    fn ledger(&mut self) -> Ledger<'_>;

    /// The number of terms. After this call, [`Theory::cost`] must know all of them.
    fn term_count(&mut self) -> usize;

    /// Asked once for each literal, when it is first needed.
    fn expand(&mut self, literal: Lit) -> Result<Expansion, Reason>;

    fn cost(&self, literal: Lit) -> Cost;

    #[inline]
    fn proof(&mut self) -> &mut Proof {
        self.ledger().proof
    }

    #[inline]
    fn tick(&mut self) -> Result<(), Reason> {
        self.ledger().budget.tick()
    }
}
