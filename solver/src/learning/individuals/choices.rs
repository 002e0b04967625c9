//! The choices that hold for the whole model: which individual has which literal.
//!
//! Two worlds that link to one individual may want opposite things of it, and neither can settle that
//! alone. So each wish is a *rigid* literal, `@name l` in hybrid logic, and a CDCL solver of its own
//! assigns these. A literal that it makes true is *imposed* on the individual. When an individual has no
//! label with all that is imposed, the core becomes a clause here, as a theory lemma does in DPLL(T)
//! (Nieuwenhuis, Oliveras and Tinelli, *Solving SAT and SAT Modulo Theories*). No failed set of choices
//! comes back.

use crate::Reason;
use crate::learning::cdcl::{Assumption, Cdcl, Outcome, Rule};
use crate::learning::meaning::Logic;
use crate::normal::Lit;
use crate::proof::Fact;

#[derive(Default)]
pub struct Choices {
    /// Made on first use, as many problems leave no choice.
    solver: Option<Box<Cdcl>>,
    /// That the goals hold somewhere, once that has mattered.
    question: Option<Assumption>,
    /// The empty clause, or the negated question.
    pub refutation: Option<Fact>,
}

impl Choices {
    fn solver(&mut self, logic: &mut Logic) -> Result<&mut Cdcl, Reason> {
        Ok(match &mut self.solver {
            Some(solver) => solver,
            none => {
                let tuning = logic.context.tuning.clone();
                none.insert(Box::new(Cdcl::new(logic, &[], &tuning)?))
            }
        })
    }

    fn solve(&mut self, logic: &mut Logic) -> Result<(), Reason> {
        let question = self.question;
        self.refutation = match self.solver(logic)?.solve(logic, [question.as_slice(), &[]])? {
            Outcome::World => None,
            Outcome::Core(core) => Some(core),
        };
        Ok(())
    }

    /// Assumes that this rigid literal holds, in place of the last question.
    pub fn pose(&mut self, logic: &mut Logic, question: Option<Lit>) -> Result<(), Reason> {
        self.question = question.map(Assumption::need);
        if self.solver.is_some() { self.solve(logic) } else { Ok(()) }
    }

    pub fn is_imposed(&self, rigid: Lit) -> bool {
        self.solver.as_ref().is_some_and(|solver| solver.knows(rigid) && solver.is_needed(rigid))
    }

    pub fn is_ruled_out(&self, rigid: Lit) -> bool {
        self.solver.as_ref().is_some_and(|solver| solver.knows(rigid) && solver.is_ruled_out(rigid))
    }

    /// Imposes a literal, unless the earlier choices rule it out.
    pub fn grant(&mut self, logic: &mut Logic, rigid: Lit) -> Result<bool, Reason> {
        loop {
            self.solve(logic)?;
            if self.refutation.is_some() || self.is_imposed(rigid) {
                return Ok(true);
            } else if self.is_ruled_out(rigid) {
                return Ok(false);
            }
            self.solver(logic)?.offer(rigid);
        }
    }

    /// Adds a rule that the choices break, and makes others.
    pub fn learn(&mut self, logic: &mut Logic, rule: &Rule) -> Result<(), Reason> {
        logic.context.usage.revised_choices += 1;
        let solver = self.solver(logic)?;
        match rule.ifs[..] {
            [] => _ = solver.add_rule(logic, rule),
            _ => solver.add_lemma(logic, rule),
        }
        self.solve(logic)
    }
}
