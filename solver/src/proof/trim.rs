//! Cuts a proof down to what its claims need, and writes it as the lemmas of a certificate.

use std::io;

use cpdl_formats::certificate::{self, Record, Rule};

use super::declarations::{Declarations, Numbers};
use super::log::Log;
use super::step::Room;
use super::{Proof, Step, StepId, Why};
use crate::normal::{Lit, Sym, Term, Terms};

/// The lemmas of a certificate. A step's position in it, plus 1, is its lemma's number.
#[derive(Debug)]
pub struct Trimmed {
    log: Log,
    numbers: Numbers,
    has_pair_rules: bool,
}

impl Trimmed {
    /// Keeps the steps that `claims` need, and returns the claims' lemma numbers with them.
    pub fn new(
        proof: &Proof,
        claims: &[StepId],
        terms: &Terms,
        declared: &mut Declarations,
    ) -> io::Result<(Self, Vec<u32>)> {
        let (mut log, mut has_pair_rules) = (proof.log.empty_like(), false);
        // By step: 0 if it is not needed; otherwise 1, and later its lemma's number.
        let mut lemmas = vec![0; if claims.is_empty() { 0 } else { proof.len() }];
        if !claims.is_empty() {
            claims.iter().for_each(|claim| lemmas[claim.0 as usize] = 1);
            proof.log.backwards(|id, step| {
                if lemmas[id.0 as usize] != 0 {
                    step.premises().for_each(|premise| lemmas[premise.0 as usize] = 1);
                }
            })?;
            let mut room = Room::default();
            proof.log.forwards(|id, packed| {
                if lemmas[id.0 as usize] != 0 {
                    let step = packed.unpack(&mut room, |old| StepId(lemmas[old.0 as usize] - 1));
                    declare(step, declared);
                    has_pair_rules |= is_about_pairs(step.why, terms);
                    lemmas[id.0 as usize] = log.push(step).0 + 1;
                }
                io::Result::Ok(())
            })?;
        }
        let claims = claims.iter().map(|claim| lemmas[claim.0 as usize]).collect();
        Ok((Trimmed { log, numbers: declared.numbers.clone(), has_pair_rules }, claims))
    }

    pub fn len(&self) -> usize {
        self.log.len()
    }

    /// Whether it uses a rule that version 1 of the certificate lacks.
    pub fn has_pair_rules(&self) -> bool {
        self.has_pair_rules
    }

    /// The certificate's numbers for the literals and languages of its steps.
    pub fn numbers(&self) -> &Numbers {
        &self.numbers
    }

    pub fn for_each_step<E: From<io::Error>>(
        &self,
        mut visit: impl FnMut(StepId, Step) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut room = Room::default();
        self.log.forwards(|id, packed| visit(id, packed.unpack(&mut room, |premise| premise)))
    }

    pub fn for_each_record<E: From<io::Error>>(
        &self,
        mut visit: impl FnMut(&Record) -> Result<(), E>,
    ) -> Result<(), E> {
        // One list serves the clauses of all the records, which may be millions.
        let mut spare = Vec::new();
        self.for_each_step(|id, Step { stamp, clause: literals, why }| {
            let mut clause = std::mem::take(&mut spare);
            clause.clear();
            clause.extend(literals.iter().map(|&literal| self.numbers.literal(literal)));
            let record =
                Record::Lemma { id: id.0 + 1, stamp, clause, by: rule(why, &self.numbers) };
            visit(&record)?;
            if let Record::Lemma { clause, .. } = record {
                spare = clause;
            }
            Ok(())
        })
    }
}

/// Declares the terms and the language that a step speaks of.
fn declare(step: Step, declared: &mut Declarations) {
    match step.why {
        Why::Propositional(_) | Why::Assumption | Why::Swap(_) => {}
        Why::Definition { term, .. }
        | Why::Modal { diamond: term, .. }
        | Why::Witness(term)
        | Why::Equality(term)
        | Why::Rigid(term)
        | Why::Pick(term) => declared.term(term),
        Why::Induction { term, cases } => {
            declared.term(term);
            cases.iter().for_each(|case| declared.term(case.invariant));
        }
        Why::Inclusion { language, then } => {
            declared.term(then);
            declared.language(language);
        }
        Why::Cover { whole, pieces, .. } => {
            [whole].iter().chain(pieces).for_each(|&count| declared.term(count))
        }
        Why::Join { first, second, .. } => {
            [first, second].into_iter().for_each(|count| declared.term(count))
        }
        Why::Edge { language, .. } => declared.language(language),
    }
    step.clause.iter().for_each(|&literal| declared.term(literal));
}

fn is_about_pairs(why: Why, terms: &Terms) -> bool {
    match why {
        Why::Definition { term, .. } => matches!(terms.get(term), Term::Step(..)),
        Why::Propositional(_)
        | Why::Assumption
        | Why::Modal { .. }
        | Why::Induction { .. }
        | Why::Inclusion { .. } => false,
        Why::Swap(_)
        | Why::Witness(_)
        | Why::Cover { .. }
        | Why::Join { .. }
        | Why::Equality(_)
        | Why::Rigid(_)
        | Why::Pick(_)
        | Why::Edge { .. } => true,
    }
}

fn rule(why: Why, numbers: &Numbers) -> Rule {
    let number = |literal: Lit| numbers.literal(literal);
    let lemma = |step: StepId| step.0 + 1;
    let lemmas = |steps: &[StepId]| steps.iter().copied().map(lemma).collect();
    match why {
        Why::Propositional(hints) => Rule::Propositional(lemmas(hints)),
        Why::Assumption => Rule::Assumption,
        Why::Definition { term, branch } => Rule::Definition { term: number(term), branch },
        Why::Modal { premise, diamond } => {
            Rule::Modal { premise: lemma(premise), diamond: number(diamond) }
        }
        Why::Induction { term, cases } => {
            let cases = cases.iter().map(|case| certificate::Case {
                state: case.state,
                invariant: number(case.invariant),
                premises: lemmas(&case.premises),
            });
            Rule::Induction { term: number(term), cases: cases.collect() }
        }
        Why::Inclusion { language, then } => {
            Rule::Inclusion { language: numbers.language(language), then: number(then) }
        }
        Why::Swap(premise) => Rule::Swap(lemma(premise)),
        Why::Witness(literal) => Rule::Witness(number(literal)),
        Why::Cover { premise, whole, pieces } => Rule::Cover {
            premise: lemma(premise),
            whole: number(whole),
            pieces: pieces.iter().copied().map(number).collect(),
        },
        Why::Join { premise, first, second } => {
            Rule::Join { premise: lemma(premise), first: number(first), second: number(second) }
        }
        Why::Equality(literal) => Rule::Equality(number(literal)),
        Why::Rigid(literal) => Rule::Rigid(number(literal)),
        Why::Pick(literal) => Rule::Pick(number(literal)),
        Why::Edge { language, letter } => {
            Rule::Edge { language: numbers.language(language), letter: letter.map(Sym::number) }
        }
    }
}
