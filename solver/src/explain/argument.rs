//! Retells a refutation by its modal, inductive and inclusion steps; the rest is Boolean routine.

use std::collections::BTreeSet;
use std::io;

use cpdl_formats::certificate::{Header, LanguageRule, Record, Term};
use cpdl_formats::{Constraint, Formula, Problem};
use rustc_hash::{FxHashMap, FxHashSet};

use super::abbreviate::abbreviate;
use super::core::sources;
use super::explanation::{Explanation, Inference, Step};
use super::phrase::Phrases;
use crate::part::upshot;
use crate::proof::{Numbers, Why};
use crate::show::Names;
use crate::{Error, Solution};

const MAX_STEPS: usize = 24;
/// In a longer argument, a step that only weakens what is under a box goes without saying.
const MAX_PATIENT_STEPS: usize = 6;

pub(super) struct Argument<'a> {
    problem: &'a Problem,
    names: &'a Names,
    header: Header,
    phrases: Phrases,
    terms: Vec<Term>,
    /// The statement that each assumption quotes, by its lemma.
    sources: FxHashMap<usize, usize>,
    languages: Vec<(i32, LanguageRule)>,
    lemmas: Vec<Lemma>,
}

struct Lemma {
    clause: Vec<i32>,
    /// Positions of lemmas.
    premises: Vec<usize>,
    kind: Kind,
}

/// What a step means to a reader. Literals and languages have the certificate's numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Assumption,
    /// It only unfolds what a term means.
    Definition,
    Boolean,
    Successor {
        diamond: i32,
    },
    /// It bounds a count by what holds of each world that is counted.
    Cover {
        whole: i32,
    },
    /// It adds up two counts.
    Join,
    Induction {
        term: i32,
    },
    Inclusion {
        language: u32,
    },
}

impl Kind {
    fn of(why: Why, numbers: &Numbers) -> Kind {
        match why {
            Why::Assumption => Kind::Assumption,
            Why::Definition { .. }
            | Why::Witness(_)
            | Why::Equality(_)
            | Why::Rigid(_)
            | Why::Pick(_) => Kind::Definition,
            Why::Propositional(_) | Why::Swap(_) => Kind::Boolean,
            Why::Cover { whole, .. } => Kind::Cover { whole: numbers.literal(whole) },
            Why::Join { .. } => Kind::Join,
            Why::Modal { diamond, .. } => Kind::Successor { diamond: numbers.literal(diamond) },
            Why::Induction { term, .. } => Kind::Induction { term: numbers.literal(term) },
            Why::Inclusion { language, .. } | Why::Edge { language, .. } => {
                Kind::Inclusion { language: numbers.language(language) }
            }
        }
    }
}

impl<'a> Argument<'a> {
    pub fn new(
        problem: &'a Problem,
        refutation: &Solution,
        names: &'a Names,
    ) -> Result<Self, Error> {
        let header = refutation.header().clone();
        let mut argument = Argument {
            problem,
            names,
            phrases: Phrases::new(&header, names),
            header,
            terms: Vec::new(),
            sources: sources(problem, refutation)?,
            languages: Vec::new(),
            lemmas: Vec::new(),
        };
        refutation.declarations().iter().for_each(|record| argument.add(record.clone()));
        let numbers = refutation.lemmas().numbers();
        refutation.lemmas().for_each_step(|_, step| -> io::Result<()> {
            argument.lemmas.push(Lemma {
                clause: step.clause.iter().map(|&literal| numbers.literal(literal)).collect(),
                premises: step.why.premises().map(|premise| premise.0 as usize).collect(),
                kind: Kind::of(step.why, numbers),
            });
            Ok(())
        })?;
        Ok(argument)
    }

    fn add(&mut self, record: Record) {
        match record {
            Record::Term { ref is, .. } => {
                self.phrases.add_term(is);
                self.terms.push(is.clone());
            }
            Record::Automaton { ref states, .. } => {
                self.phrases.add_automaton(states);
            }
            Record::Language { program, by, .. } => self.languages.push((program, by)),
            _ => {}
        }
    }

    /// Puts the last steps into the explanation.
    pub fn tell(mut self, explanation: &mut Explanation) {
        let mut told = self.told(false);
        if told.len() > MAX_PATIENT_STEPS {
            told = self.told(true);
        }
        explanation.omitted_steps = told.len().saturating_sub(MAX_STEPS);
        let (mut drafts, mut formulas, mut numbers) =
            (Vec::new(), Vec::new(), FxHashMap::default());
        for &lemma in &told[explanation.omitted_steps..] {
            let (mut formula, inference) = self.state(lemma);
            if lemma + 1 == self.lemmas.len() {
                // Tidied, the last lemma may read `true`, or be hard to know for the question.
                formula =
                    upshot(self.problem, self.names, &mut self.phrases.syntax).unwrap_or(formula);
            } else if let Some(twin) = formulas.iter().position(|&known| known == formula) {
                // Different terms may read the same.
                numbers.insert(lemma, twin + 1);
                continue;
            }
            let (mut steps, mut statements, mut used) =
                (BTreeSet::new(), BTreeSet::new(), vec![lemma]);
            let (mut pending, mut seen) =
                (self.lemmas[lemma].premises.clone(), FxHashSet::default());
            let mut uses_omitted_steps = false;
            while let Some(premise) = pending.pop() {
                if let Some(&number) = numbers.get(&premise) {
                    steps.insert(number);
                } else if told.binary_search(&premise).is_ok() {
                    uses_omitted_steps = true;
                } else if seen.insert(premise)
                    && !self.phrases.is_trivial(&self.lemmas[premise].clause)
                {
                    statements.extend(self.sources.get(&premise));
                    used.push(premise);
                    pending.extend(&self.lemmas[premise].premises);
                }
            }
            statements.extend(self.statements_behind(&used));
            let (steps, statements) = (Vec::from_iter(steps), Vec::from_iter(statements));
            drafts.push(move |formula| Step {
                formula,
                inference,
                steps,
                statements,
                uses_omitted_steps,
            });
            formulas.push(formula);
            numbers.insert(lemma, formulas.len());
        }
        let (texts, abbreviations) =
            abbreviate(&mut self.phrases.syntax, &formulas, self.names.is_ontology());
        explanation.steps =
            drafts.into_iter().zip(texts).map(|(draft, text)| draft(text)).collect();
        explanation.abbreviations = abbreviations;
    }

    /// The lemmas worth a step, in order. A Boolean one is, where it joins others for a modal step.
    fn told(&mut self, terse: bool) -> Vec<usize> {
        let count = self.lemmas.len();
        let (mut told, mut is_tautology) = (vec![false; count], vec![false; count]);
        // For each lemma, up to two of the told lemmas and assumptions that it rests on.
        let mut grounds: Vec<[Option<usize>; 2]> = Vec::with_capacity(count);
        for (lemma, Lemma { clause, premises, kind }) in self.lemmas.iter().enumerate() {
            let from_tautologies = premises.iter().all(|&premise| is_tautology[premise]);
            is_tautology[lemma] =
                from_tautologies && matches!(kind, Kind::Definition | Kind::Boolean);
            grounds.push(match kind {
                _ if is_tautology[lemma] || self.phrases.is_trivial(clause) => [None, None],
                Kind::Successor { .. } | Kind::Cover { .. } if terse && from_tautologies => {
                    [None, None]
                }
                Kind::Definition => [None, None],
                Kind::Assumption => [Some(lemma), None],
                // No formula states a lemma about a pair of worlds.
                Kind::Inclusion { .. } if !self.phrases.is_about_a_world(clause) => {
                    [Some(lemma), None]
                }
                Kind::Boolean => {
                    let mut all = premises.iter().flat_map(|&premise| grounds[premise]).flatten();
                    let first = all.next();
                    [first, all.find(|&other| Some(other) != first)]
                }
                Kind::Successor { .. }
                | Kind::Cover { .. }
                | Kind::Join
                | Kind::Induction { .. }
                | Kind::Inclusion { .. } => {
                    told[lemma] = true;
                    if let Kind::Successor { .. } = kind {
                        told[premises[0]] |= grounds[premises[0]][1].is_some();
                    }
                    [Some(lemma), None]
                }
            });
        }
        let is_told = |&lemma: &usize| {
            let clause = &self.lemmas[lemma].clause;
            told[lemma]
                && self.phrases.is_about_a_world(clause)
                && !self.phrases.is_bookkeeping(clause)
        };
        (0..count).filter(|lemma| is_told(lemma) || lemma + 1 == count).collect()
    }

    /// What a lemma says, and by which kind of reasoning.
    fn state(&mut self, lemma: usize) -> (Formula, Inference) {
        let Lemma { clause, kind, .. } = &self.lemmas[lemma];
        let term = |literal: i32| &self.terms[literal.unsigned_abs() as usize - 1];
        let (inference, conclusion) = match *kind {
            Kind::Successor { diamond } => {
                let Term::Step(symbol, _) = *term(diamond) else { unreachable!("it is a step") };
                (Inference::Successor { program: self.phrases.symbol(symbol) }, Some(-diamond))
            }
            Kind::Cover { whole } if matches!(*term(whole), Term::Count(1, body) if self.phrases.counts_anywhere(body)) => {
                (Inference::Boolean, Some(-whole))
            }
            Kind::Cover { whole } => {
                let program = match *term(whole) {
                    Term::Count(1, body) => self.phrases.counted_program(body),
                    _ => None,
                };
                let how =
                    program.map_or(Inference::Counting, |program| Inference::Successor { program });
                (how, Some(-whole))
            }
            Kind::Join => (Inference::Counting, None),
            Kind::Induction { term } => (Inference::Induction, Some(-term)),
            Kind::Inclusion { .. } => {
                let path = clause.iter().find(|&&l| l < 0 && matches!(term(l), Term::Reach(..)));
                (Inference::Inclusion, path.copied())
            }
            Kind::Assumption | Kind::Definition | Kind::Boolean => (Inference::Boolean, None),
        };
        (self.phrases.clause(clause, conclusion), inference)
    }

    /// The statements that the languages of the inclusion steps among these come from.
    fn statements_behind(&self, lemmas: &[usize]) -> BTreeSet<usize> {
        let language = |&lemma: &usize| match self.lemmas[lemma].kind {
            Kind::Inclusion { language } => Some(language),
            _ => None,
        };
        let (mut pending, mut seen) =
            (Vec::from_iter(lemmas.iter().filter_map(language)), FxHashSet::default());
        let mut programs = FxHashSet::default();
        while let Some(id) = pending.pop() {
            let (program, rule) = &self.languages[id as usize - 1];
            programs.insert(&*self.header.programs[program.unsigned_abs() as usize - 1]);
            match rule {
                _ if !seen.insert(id) => {}
                LanguageRule::Mirror(other) | LanguageRule::Loop(other) => pending.push(*other),
                LanguageRule::Substitute { outer, inner } => {
                    pending.extend(inner.iter().chain([outer]))
                }
                _ => {}
            }
        }
        let syntax = self.problem.syntax();
        self.statements_with(|constraint| {
            matches!(constraint, Constraint::Inclusion(_, to) if programs.contains(&syntax[to.action]))
        })
    }

    fn statements_with(&self, wanted: impl Fn(Constraint) -> bool) -> BTreeSet<usize> {
        let statements = self.problem.statements();
        (0..statements.len())
            .filter(|&i| statements[i].constraints.iter().any(|&c| wanted(c)))
            .collect()
    }
}
