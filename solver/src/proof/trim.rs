//! Cuts a proof down to what its claims need, and numbers it as the certificate will.

use std::io;

use cpdl_formats::certificate::{self, LanguageRule, Record, Rule};
use rustc_hash::FxHashMap;

use super::log::{Entry, Kind, Log};
use super::{Proof, StepId};
use crate::inclusions::{LanguageId, Languages, Origin};
use crate::normal::{AutomatonId, Lit, Sym, Term, Terms};

/// The records that declare terms, automata and languages, each after what it refers to.
pub struct Declarations<'a> {
    terms: &'a Terms,
    languages: &'a Languages,
    pub records: Vec<Record>,
    /// By term; 0 where it is not declared yet.
    term_numbers: Vec<i32>,
    term_count: u32,
    automaton_numbers: FxHashMap<AutomatonId, u32>,
    language_numbers: FxHashMap<LanguageId, u32>,
}

#[derive(Clone, Copy)]
enum Item {
    Term(Lit),
    Automaton(AutomatonId),
    Language(LanguageId),
}

fn program(symbol: Sym) -> i32 {
    (symbol.action() as i32 + 1) * if symbol.is_converse() { -1 } else { 1 }
}

impl<'a> Declarations<'a> {
    pub fn new(terms: &'a Terms, languages: &'a Languages) -> Self {
        Declarations {
            terms,
            languages,
            records: Vec::new(),
            term_numbers: vec![0; terms.len()],
            term_count: 0,
            automaton_numbers: FxHashMap::default(),
            language_numbers: FxHashMap::default(),
        }
    }

    pub fn automaton(&mut self, id: AutomatonId) -> u32 {
        self.declare(Item::Automaton(id));
        self.automaton_numbers[&id]
    }

    fn literal(&mut self, literal: Lit) -> i32 {
        if !self.has(Item::Term(literal)) {
            self.declare(Item::Term(literal));
        }
        self.number(literal)
    }

    fn number(&self, literal: Lit) -> i32 {
        self.term_numbers[literal.term()] * if literal.is_positive() { 1 } else { -1 }
    }

    fn has(&self, item: Item) -> bool {
        match item {
            Item::Term(literal) => self.term_numbers[literal.term()] != 0,
            Item::Automaton(id) => self.automaton_numbers.contains_key(&id),
            Item::Language(id) => self.language_numbers.contains_key(&id),
        }
    }

    fn declare(&mut self, item: Item) {
        let mut pending = vec![(item, false)];
        while let Some((item, is_ready)) = pending.pop() {
            if is_ready {
                let record = self.record(item);
                self.records.push(record);
            } else if !self.has(item) {
                pending.push((item, true));
                self.needs(item, |needed| pending.push((needed, false)));
            }
        }
    }

    fn needs(&self, item: Item, mut need: impl FnMut(Item)) {
        match item {
            Item::Term(literal) => match *self.terms.get(literal) {
                Term::Reach(id, _, then) => {
                    [Item::Term(then), Item::Automaton(id)].into_iter().for_each(need)
                }
                _ => self.terms.operands(literal).map(Item::Term).for_each(need),
            },
            Item::Automaton(id) => {
                let tests = self.terms.automaton(id).iter().flat_map(|state| &state.tests);
                tests.for_each(|test| need(Item::Term(test.0)));
            }
            Item::Language(id) => {
                let language = self.languages.get(id);
                need(Item::Automaton(language.automaton));
                match &language.origin {
                    Origin::Axioms => {}
                    Origin::Mirror(of) | Origin::Loop(of) => need(Item::Language(*of)),
                    Origin::Substitute(outer, inner) => {
                        inner.iter().chain([outer]).for_each(|&of| need(Item::Language(of)));
                    }
                }
            }
        }
    }

    fn record(&mut self, item: Item) -> Record {
        match item {
            Item::Term(literal) => {
                let is = match *self.terms.get(literal) {
                    Term::Atom(atom) => certificate::Term::Atom(atom.index() as u32 + 1),
                    Term::Step(symbol, then) => {
                        certificate::Term::Step(program(symbol), self.number(then))
                    }
                    Term::Reach(id, state, then) => certificate::Term::Reach(
                        self.automaton_numbers[&id],
                        state,
                        self.number(then),
                    ),
                    Term::And(_) | Term::Named(_) => certificate::Term::And(
                        self.terms.parts(literal).iter().map(|&l| self.number(l)).collect(),
                    ),
                };
                self.term_count += 1;
                self.term_numbers[literal.term()] = self.term_count as i32;
                Record::Term { id: self.term_count, is }
            }
            Item::Automaton(automaton) => {
                let states =
                    self.terms.automaton(automaton).iter().map(|state| certificate::State {
                        accepting: state.accepting,
                        tests: state
                            .tests
                            .iter()
                            .map(|&(test, next)| (self.number(test), next))
                            .collect(),
                        steps: state
                            .steps
                            .iter()
                            .map(|&(symbol, next)| (program(symbol), next))
                            .collect(),
                    });
                let (states, id) = (states.collect(), self.automaton_numbers.len() as u32 + 1);
                self.automaton_numbers.insert(automaton, id);
                Record::Automaton { id, states }
            }
            Item::Language(own) => {
                let (language, number) = (self.languages.get(own), |of| self.language_numbers[of]);
                let by = match &language.origin {
                    Origin::Axioms => LanguageRule::Axioms,
                    Origin::Mirror(of) => LanguageRule::Mirror(number(of)),
                    Origin::Loop(of) => LanguageRule::Loop(number(of)),
                    Origin::Substitute(outer, inner) => LanguageRule::Substitute {
                        outer: number(outer),
                        inner: inner.iter().map(number).collect(),
                    },
                };
                let id = self.language_numbers.len() as u32 + 1;
                self.language_numbers.insert(own, id);
                let automaton = self.automaton_numbers[&language.automaton];
                Record::Language { id, automaton, program: program(language.symbol), by }
            }
        }
    }
}

/// The lemmas of a certificate, in its own numbers.
#[derive(Debug, Default)]
pub struct Trimmed(Log);

impl Trimmed {
    /// Keeps the steps that `claims` need, and returns the claims' lemma numbers with them.
    pub fn new(
        proof: &Proof,
        claims: &[StepId],
        declared: &mut Declarations,
    ) -> io::Result<(Self, Vec<u32>)> {
        let mut log = Log::default();
        if claims.is_empty() {
            return Ok((Trimmed(log), Vec::new()));
        }
        // By step: 0 if it is not needed; otherwise 1, and later its number.
        let mut numbers = vec![0; proof.len()];
        claims.iter().for_each(|claim| numbers[claim.0 as usize] = 1);
        proof.log.backwards(|entry| {
            if numbers[entry.id.0 as usize] != 0 {
                entry.premises.iter().for_each(|&premise| numbers[premise as usize] = 1);
            }
        })?;
        let mut extra = Vec::new();
        proof.log.forwards(|entry| {
            if numbers[entry.id.0 as usize] != 0 {
                entry.extra.clone_into(&mut extra);
                entry
                    .extra_literals()
                    .for_each(|at| extra[at] = declared.literal(Lit(extra[at])) as u32);
                if entry.kind == Kind::Inclusion {
                    declared.declare(Item::Language(LanguageId(extra[1])));
                    extra[1] = declared.language_numbers[&LanguageId(extra[1])];
                }
                let clause = entry.clause.iter().map(|&word| declared.literal(Lit(word)) as u32);
                let premises = entry.premises.iter().map(|&premise| numbers[premise as usize]);
                let step = log.push(entry.kind, entry.stamp, clause, premises, &extra);
                numbers[entry.id.0 as usize] = step.0 + 1;
            }
            io::Result::Ok(())
        })?;
        Ok((Trimmed(log), claims.iter().map(|claim| numbers[claim.0 as usize]).collect()))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn for_each<E: From<io::Error>>(
        &self,
        mut visit: impl FnMut(&Record) -> Result<(), E>,
    ) -> Result<(), E> {
        self.0.forwards(|entry| {
            let clause = entry.clause.iter().map(|&word| word as i32).collect();
            visit(&Record::Lemma {
                id: entry.id.0 + 1,
                stamp: entry.stamp,
                clause,
                by: rule(&entry),
            })
        })
    }
}

fn rule(entry: &Entry) -> Rule {
    let Entry { premises, extra, .. } = *entry;
    match entry.kind {
        Kind::Propositional => Rule::Propositional(premises.to_vec()),
        Kind::Assumption => Rule::Assumption,
        Kind::Definition => {
            Rule::Definition { term: extra[0] as i32, branch: extra.get(1).copied() }
        }
        Kind::Modal => Rule::Modal { premise: premises[0], diamond: extra[0] as i32 },
        Kind::Inclusion => Rule::Inclusion { language: extra[1], then: extra[0] as i32 },
        Kind::Induction => {
            let mut premises = premises.iter().copied();
            let cases = extra[1..].chunks(3).map(|case| certificate::Case {
                state: case[0],
                invariant: case[1] as i32,
                premises: premises.by_ref().take(case[2] as usize).collect(),
            });
            Rule::Induction { term: extra[0] as i32, cases: cases.collect() }
        }
    }
}
