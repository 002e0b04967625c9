//! Retells a refutation by its modal, inductive and inclusion steps; the rest is Boolean routine.

use std::collections::BTreeSet;
use std::io;

use cpdl_checker::Checker;
use cpdl_formats::certificate::{Answer, Header, LanguageRule, Record, Rule, Term};
use cpdl_formats::{Constraint, Problem};
use rustc_hash::{FxHashMap, FxHashSet};

use super::phrase::Phrases;
use super::restrict::restrict;
use super::{Inference, Step};
use crate::Solution;
use crate::show::Names;

const MAX_STEPS: usize = 24;
/// Tracing an assumption to its statement takes a pass over the terms for each statement.
const MAX_TRACED_STATEMENTS: usize = 200;

pub(super) struct Argument<'a> {
    problem: &'a Problem,
    header: Header,
    phrases: Phrases,
    terms: Vec<Term>,
    declarations: Vec<Record>,
    languages: Vec<(i32, LanguageRule)>,
    lemmas: Vec<(Vec<i32>, Rule)>,
}

/// The lemmas that a rule cites, as positions.
fn premises(rule: &Rule) -> Vec<usize> {
    let ids = match rule {
        Rule::Propositional(hints) => hints.clone(),
        Rule::Modal { premise, .. } => vec![*premise],
        Rule::Induction { cases, .. } => cases.iter().flat_map(|c| c.premises.clone()).collect(),
        _ => Vec::new(),
    };
    ids.into_iter().map(|id| id as usize - 1).collect()
}

impl<'a> Argument<'a> {
    pub fn new(problem: &'a Problem, refutation: &Solution, names: &Names) -> io::Result<Self> {
        let header = refutation.header().clone();
        let mut argument = Argument {
            problem,
            phrases: Phrases::new(&header, names),
            header,
            terms: Vec::new(),
            declarations: Vec::new(),
            languages: Vec::new(),
            lemmas: Vec::new(),
        };
        refutation.for_each_record(|record| -> io::Result<()> {
            argument.add(record.clone());
            Ok(())
        })?;
        Ok(argument)
    }

    fn add(&mut self, record: Record) {
        match record {
            Record::Term { ref is, .. } => {
                self.phrases.add_term(is);
                self.terms.push(is.clone());
                self.declarations.push(record);
            }
            Record::Automaton { ref states, .. } => {
                self.phrases.add_automaton(states);
                self.declarations.push(record);
            }
            Record::Language { program, by, .. } => self.languages.push((program, by)),
            Record::Lemma { clause, by, .. } => self.lemmas.push((clause, by)),
            _ => {}
        }
    }

    /// The last steps, and how many went before them.
    pub fn steps(mut self) -> (Vec<Step>, usize) {
        let told = self.told();
        let omitted = told.len().saturating_sub(MAX_STEPS);
        let sources = self.assumption_sources();
        let (mut steps, mut numbers) = (Vec::<Step>::new(), FxHashMap::default());
        for &lemma in &told[omitted..] {
            let mut step = self.step(lemma);
            let (mut earlier, mut statements) = (BTreeSet::new(), self.statements_behind(lemma));
            let (mut pending, mut seen) = (premises(&self.lemmas[lemma].1), FxHashSet::default());
            while let Some(premise) = pending.pop() {
                if let Some(&number) = numbers.get(&premise) {
                    earlier.insert(number);
                } else if told.binary_search(&premise).is_ok() {
                    step.uses_omitted_steps = true;
                } else if seen.insert(premise) {
                    statements.extend(sources.get(&premise));
                    pending.extend(premises(&self.lemmas[premise].1));
                }
            }
            step.steps = earlier.into_iter().collect();
            step.statements = statements.into_iter().collect();
            // Different terms may read the same.
            let is_last = lemma + 1 == self.lemmas.len();
            let twin = steps.iter().position(|known| !is_last && known.formula == step.formula);
            numbers.insert(lemma, twin.unwrap_or(steps.len()) + 1);
            steps.extend(twin.is_none().then_some(step));
        }
        (steps, omitted)
    }

    /// The lemmas worth a step, in order. A Boolean one is, where it joins others for a modal step.
    fn told(&self) -> Vec<usize> {
        let count = self.lemmas.len();
        let mut told = vec![false; count];
        // For each lemma, up to two of the told lemmas and assumptions that it rests on.
        let mut grounds: Vec<[Option<usize>; 2]> = Vec::with_capacity(count);
        for (lemma, (_, rule)) in self.lemmas.iter().enumerate() {
            let premises = premises(rule);
            grounds.push(match rule {
                Rule::Definition { .. } => [None, None],
                Rule::Assumption => [Some(lemma), None],
                Rule::Propositional(_) => {
                    let mut all = premises.iter().flat_map(|&premise| grounds[premise]).flatten();
                    let first = all.next();
                    [first, all.find(|&other| Some(other) != first)]
                }
                _ => {
                    told[lemma] = true;
                    if let Rule::Modal { .. } = rule {
                        told[premises[0]] |= grounds[premises[0]][1].is_some();
                    }
                    [Some(lemma), None]
                }
            });
        }
        (0..count).filter(|&lemma| told[lemma] || lemma + 1 == count).collect()
    }

    fn step(&mut self, lemma: usize) -> Step {
        let (clause, rule) = &self.lemmas[lemma];
        let term = |literal: i32| &self.terms[literal.unsigned_abs() as usize - 1];
        let (inference, conclusion) = match *rule {
            Rule::Modal { diamond, .. } => {
                let Term::Step(symbol, _) = *term(diamond) else { unreachable!("it is a step") };
                (Inference::Successor { program: self.phrases.symbol(symbol) }, Some(-diamond))
            }
            Rule::Induction { term, .. } => (Inference::Induction, Some(-term)),
            Rule::Inclusion { .. } => {
                let path = clause.iter().find(|&&l| l < 0 && matches!(term(l), Term::Reach(..)));
                (Inference::Inclusion, path.copied())
            }
            _ => (Inference::Boolean, None),
        };
        Step {
            formula: self.phrases.clause(clause, conclusion),
            inference,
            steps: Vec::new(),
            statements: Vec::new(),
            uses_omitted_steps: false,
        }
    }

    /// For an inclusion step, the statements that its language comes from.
    fn statements_behind(&self, lemma: usize) -> BTreeSet<usize> {
        let Rule::Inclusion { language, .. } = self.lemmas[lemma].1 else { return BTreeSet::new() };
        let (mut pending, mut seen) = (vec![language], FxHashSet::default());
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

    /// The statement that each assumption quotes: the one under which alone the checker accepts it.
    fn assumption_sources(&self) -> FxHashMap<usize, usize> {
        let mut sources = FxHashMap::default();
        let globals =
            self.statements_with(|constraint| matches!(constraint, Constraint::Global(_)));
        let assumptions: Vec<_> =
            (0..self.lemmas.len()).filter(|&i| self.lemmas[i].1 == Rule::Assumption).collect();
        let mut header = self.header.clone();
        for position in globals.into_iter().take(MAX_TRACED_STATEMENTS) {
            let alone = restrict(self.problem, &[position]);
            header.answer =
                if alone.conjecture().is_some() { Answer::Valid } else { Answer::Unsat };
            let Ok(mut checker) = Checker::new(&alone, &header) else { continue };
            if self.declarations.iter().any(|record| checker.push(record).is_err()) {
                continue;
            }
            let mut id = 1;
            for &lemma in &assumptions {
                let clause = self.lemmas[lemma].0.clone();
                if checker
                    .push(&Record::Lemma { id, stamp: None, clause, by: Rule::Assumption })
                    .is_ok()
                {
                    sources.entry(lemma).or_insert(position);
                    id += 1;
                }
            }
        }
        sources
    }
}
