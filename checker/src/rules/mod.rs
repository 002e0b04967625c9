//! The clause rules. Each lemma holds of every pair of worlds of every model of the problem's global
//! formulas, inclusions and nominals.

mod clauses;
mod pairs;
mod worlds;

use cpdl_formats::certificate::Rule;
use rustc_hash::FxHashSet;

use crate::declarations::Declarations;
use crate::error::{Fault, ensure};
use crate::inclusions::Inclusions;
use crate::languages::STAY;
use crate::terms::Literal;
use crate::translate::Theory;
use clauses::{Clause, Inference, Proved};

pub struct Lemmas {
    pub proved: Proved,
    clause: Clause,
    stamp: u32,
    has_pairs: bool,
}

impl Lemmas {
    /// `has_pairs` tells whether the certificate is of version 2.
    pub fn new(has_pairs: bool) -> Self {
        Lemmas { proved: Proved::default(), clause: Clause::default(), stamp: 0, has_pairs }
    }

    pub fn add(
        &mut self,
        stamp: Option<u32>,
        literals: &[i32],
        rule: &Rule,
        declared: &Declarations,
        inclusions: &Inclusions,
        theory: &mut Theory,
    ) -> Result<(), Fault> {
        let stamp = stamp.unwrap_or(self.stamp);
        ensure!(stamp >= self.stamp, "its stamp is earlier than {}", self.stamp);
        self.stamp = stamp;
        let Lemmas { proved, clause, .. } = self;
        let literal = |signed| declared.literal(signed);
        clause.clear();
        for &signed in literals {
            clause.add(literal(signed)?);
        }
        let Theory { terms, globals, nominals, .. } = theory;
        let mut by = Inference { clause, proved, declared, terms, has_pairs: self.has_pairs };
        match *rule {
            Rule::Assumption => {
                let is_given =
                    |l: &Literal| globals.contains(l) || by.is_nominal_axiom(*l, nominals);
                ensure!(clause.literals().iter().any(is_given), "it is not a global formula");
            }
            Rule::Propositional(ref hints) => clause.propagate(hints, proved)?,
            Rule::Definition { term, branch } => by.definition(literal(term)?, branch)?,
            Rule::Modal { premise, diamond } => by.modal(premise, literal(diamond)?)?,
            Rule::Induction { term, ref cases } => by.induction(literal(term)?, cases)?,
            Rule::Inclusion { language, then } => {
                by.inclusion(inclusions.get(language)?, literal(then)?)?
            }
            Rule::Swap(premise) => by.swap(premise)?,
            Rule::Witness(body) => by.witness(literal(body)?)?,
            Rule::Cover { premise, whole, ref pieces } => {
                by.cover(premise, literal(whole)?, pieces)?
            }
            Rule::Join { premise, first, second } => {
                by.join(premise, literal(first)?, literal(second)?)?
            }
            Rule::Equality(body) => by.equality(literal(body)?)?,
            Rule::Rigid(body) => by.rigid(literal(body)?)?,
            Rule::Pick(body) => by.pick(literal(body)?)?,
            Rule::Edge { language, letter } => {
                let letter = letter.map_or(Ok(STAY), |letter| declared.symbol(letter))?;
                by.edge(inclusions.get(language)?, letter)?;
            }
            _ => return Err(Fault::unknown_kind()),
        }
        proved.push(&clause.literals()[..literals.len()]);
        Ok(())
    }

    /// A literal of the last lemma that is not the negation of a goal, for wording a rejection.
    pub fn stray(&self, goals: &[Literal]) -> Option<Literal> {
        let goals: FxHashSet<Literal> = goals.iter().copied().collect();
        let last = self.proved.get(self.proved.len() as u32).ok()?;
        last.iter().copied().find(|literal| !goals.contains(&-literal))
    }

    /// The last lemma must say that some goal fails.
    pub fn refute(&self, goals: &[Literal]) -> Result<(), Fault> {
        let goals: FxHashSet<Literal> = goals.iter().copied().collect();
        ensure!(self.proved.len() > 0, "there is none");
        let last = self.proved.get(self.proved.len() as u32)?;
        let refutes = last.iter().all(|literal| goals.contains(&-literal));
        ensure!(refutes, "it has a literal that is not the negation of a goal");
        Ok(())
    }
}
