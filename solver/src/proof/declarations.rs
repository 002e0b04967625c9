//! Numbers terms, automata and languages as the certificate will, and writes their records.

use cpdl_formats::certificate::{self, LanguageRule, Record};
use rustc_hash::FxHashMap;

use crate::inclusions::{LanguageId, Languages, Origin};
use crate::normal::{AutomatonId, Lit, Term, Terms};

/// The certificate's numbers for what has been declared.
#[derive(Clone, Debug, Default)]
pub struct Numbers {
    /// By term; 0 where it is not declared.
    terms: Vec<i32>,
    languages: FxHashMap<LanguageId, u32>,
}

impl Numbers {
    pub fn literal(&self, literal: Lit) -> i32 {
        self.terms[literal.term()] * if literal.is_positive() { 1 } else { -1 }
    }

    pub fn language(&self, language: LanguageId) -> u32 {
        self.languages[&language]
    }
}

/// The records that declare terms, automata and languages, each after what it refers to.
pub struct Declarations<'a> {
    terms: &'a Terms,
    languages: &'a Languages,
    pub records: Vec<Record>,
    pub(super) numbers: Numbers,
    term_count: u32,
    /// Empty between calls. An item is ready once all that it refers to has been pushed after it.
    pending: Vec<(Item, bool)>,
    automaton_numbers: FxHashMap<AutomatonId, u32>,
}

#[derive(Clone, Copy)]
enum Item {
    Term(Lit),
    Automaton(AutomatonId),
    Language(LanguageId),
}

impl<'a> Declarations<'a> {
    pub fn new(terms: &'a Terms, languages: &'a Languages) -> Self {
        Declarations {
            terms,
            languages,
            records: Vec::new(),
            numbers: Numbers { terms: vec![0; terms.len()], ..Numbers::default() },
            term_count: 0,
            pending: Vec::new(),
            automaton_numbers: FxHashMap::default(),
        }
    }

    pub fn automaton(&mut self, id: AutomatonId) -> u32 {
        self.declare(Item::Automaton(id));
        self.automaton_numbers[&id]
    }

    pub(super) fn term(&mut self, literal: Lit) {
        if !self.has(Item::Term(literal)) {
            self.declare(Item::Term(literal));
        }
    }

    pub(super) fn language(&mut self, id: LanguageId) {
        self.declare(Item::Language(id));
    }

    fn number(&self, literal: Lit) -> i32 {
        self.numbers.literal(literal)
    }

    fn has(&self, item: Item) -> bool {
        match item {
            Item::Term(literal) => self.numbers.terms[literal.term()] != 0,
            Item::Automaton(id) => self.automaton_numbers.contains_key(&id),
            Item::Language(id) => self.numbers.languages.contains_key(&id),
        }
    }

    fn declare(&mut self, item: Item) {
        if self.has(item) {
            return;
        }
        let mut pending = std::mem::take(&mut self.pending);
        pending.push((item, false));
        while let Some((item, is_ready)) = pending.pop() {
            if is_ready {
                let record = self.record(item);
                self.records.push(record);
            } else if !self.has(item) {
                pending.push((item, true));
                self.needs(item, |needed| pending.push((needed, false)));
            }
        }
        self.pending = pending;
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
                    Origin::Axioms | Origin::Widened => {}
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
                        certificate::Term::Step(symbol.number(), self.number(then))
                    }
                    Term::Reach(id, state, then) => certificate::Term::Reach(
                        self.automaton_numbers[&id],
                        state,
                        self.number(then),
                    ),
                    Term::Edge(symbol) => certificate::Term::Edge(symbol.number()),
                    Term::Same => certificate::Term::Same,
                    Term::Swap(inner) => certificate::Term::Swap(self.number(inner)),
                    Term::Count(least, body) => certificate::Term::Count(least, self.number(body)),
                    Term::Pick(inner) => certificate::Term::Pick(self.number(inner)),
                    Term::And(_) | Term::Named(_) => certificate::Term::And(
                        self.terms.parts(literal).iter().map(|&l| self.number(l)).collect(),
                    ),
                };
                self.term_count += 1;
                self.numbers.terms[literal.term()] = self.term_count as i32;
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
                            .map(|&(symbol, next)| (symbol.number(), next))
                            .collect(),
                    });
                let (states, id) = (states.collect(), self.automaton_numbers.len() as u32 + 1);
                self.automaton_numbers.insert(automaton, id);
                Record::Automaton { id, states }
            }
            Item::Language(own) => {
                let (language, number) = (self.languages.get(own), |of| self.numbers.languages[of]);
                let by = match &language.origin {
                    Origin::Axioms => LanguageRule::Axioms,
                    Origin::Widened => unreachable!("the proofs of a widened search are dropped"),
                    Origin::Mirror(of) => LanguageRule::Mirror(number(of)),
                    Origin::Loop(of) => LanguageRule::Loop(number(of)),
                    Origin::Substitute(outer, inner) => LanguageRule::Substitute {
                        outer: number(outer),
                        inner: inner.iter().map(number).collect(),
                    },
                };
                let id = self.numbers.languages.len() as u32 + 1;
                self.numbers.languages.insert(own, id);
                let automaton = self.automaton_numbers[&language.automaton];
                Record::Language { id, automaton, program: language.symbol.number(), by }
            }
        }
    }
}
