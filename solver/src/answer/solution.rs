//! An answer with its certificate.

use std::io::{self, Write};
use std::time::Instant;

use cpdl_checker::{Checker, Verified};
use cpdl_formats::certificate::{Answer, Header, Record, VERSION_3, Writer};
use cpdl_formats::system::Strategy;
use cpdl_formats::threads::Threads;
use cpdl_formats::{Problem, Stop};
use serde::Serialize;

use crate::answer::doubt::doubt;
use crate::answer::evidence::{Evidence, Summary};
use crate::context::Context;
use crate::model::{self, Edge, Model, derived_edges};
use crate::proof::{Declarations, Trimmed};
use crate::run::limits::{Budget, Phase};
use crate::run::tuning::Usage;
use crate::{Error, Hierarchy, Invariant, Options, Realization, Reason, TableauFigure};

/// Sizes and times of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// Worlds that the search built; nodes, in the tableau engine.
    pub search_worlds: u64,
    /// Lemmas that carried a failure from a successor to its parent.
    pub search_lemmas: u64,
    /// Conflicts inside worlds.
    pub search_conflicts: u64,
    /// Proof steps that the search recorded.
    pub search_steps: usize,
    /// Worlds in the certificate.
    pub worlds: usize,
    /// Edges in the certificate.
    pub edges: usize,
    /// Lemmas in the certificate.
    pub lemmas: usize,
    /// Seconds to find the answer and build its certificate.
    pub solve_seconds: f64,
    /// Seconds in the checker.
    pub check_seconds: f64,
    /// For the project's own tests; it may change in any release.
    #[doc(hidden)]
    #[serde(skip)]
    pub usage: Usage,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct ProblemSizes {
    pub statements: usize,
    pub formulas: usize,
    pub atoms: usize,
    pub programs: usize,
}

impl ProblemSizes {
    pub fn of(problem: &Problem) -> Self {
        let syntax = problem.syntax();
        ProblemSizes {
            statements: problem.statements().len(),
            formulas: syntax.formulas().len(),
            atoms: syntax.atoms().len(),
            programs: syntax.actions().len(),
        }
    }
}

/// An answer with its certificate.
#[derive(Debug)]
pub struct Solution {
    header: Header,
    /// Terms, automata, languages and relations.
    declarations: Vec<Record>,
    lemmas: Trimmed,
    subsumptions: Vec<u32>,
    models: Vec<Model>,
    /// For each model, the rest of the relations, unless they are generated.
    derived: Vec<Vec<Edge>>,
    /// For a formula of CTL that fails: the path to show, which is no part of the certificate.
    path: Option<Model>,
    summary: Option<Summary>,
    pub(crate) tableau: Option<TableauFigure>,
    pub(crate) invariant: Option<Box<Invariant>>,
    /// Those of the problem that the certificate is about.
    pub(crate) sizes: ProblemSizes,
    /// Those for checking it, and for listing its pairs.
    pub(crate) threads: Threads,
    checked: bool,
    stats: Stats,
}

fn answer_of(problem: &Problem, evidence: &Evidence) -> Answer {
    match (&evidence.summary, evidence.models.is_empty(), problem.conjecture()) {
        (Some(Summary::Hierarchy(_)), ..) => Answer::Hierarchy,
        (Some(Summary::Realization(_)), ..) => Answer::Realization,
        (None, false, None) => Answer::Sat,
        (None, false, Some(_)) => Answer::Invalid,
        (None, true, None) => Answer::Unsat,
        (None, true, Some(_)) => Answer::Valid,
    }
}

impl Solution {
    /// Builds the certificate, and checks it if `check` or if nothing else shows that it is right.
    pub(crate) fn certify(
        problem: &Problem,
        context: &mut Context,
        evidence: Evidence,
        check: bool,
        started: Instant,
    ) -> Result<Solution, Error> {
        context.budget.enter(Phase::Certifying)?;
        let doubt = doubt(problem, context, &evidence);
        let (must_check, stop) = (check || doubt.is_some(), context.budget.limits.stop());
        // Only a hierarchy or a realization gains enough from threads.
        let items = evidence.summary.as_ref().map_or(0, |_| problem.statements().len());
        let (threads, answer) = (context.threads_for(items), answer_of(problem, &evidence));
        // The checker can read the problem meanwhile, if the header turns out to be the usual one.
        let prepare = || {
            let header = (must_check && threads != Threads::ONE)
                .then(|| Header::for_problem(answer, problem))?;
            Some((Checker::with_stop(problem, &header, stop.clone()).ok()?, header))
        };
        let (built, prepared) =
            threads.both(|| Solution::build(problem, context, evidence), prepare);
        let mut solution = Solution { threads, ..built? };
        solution.stats.solve_seconds = started.elapsed().as_secs_f64();
        if must_check {
            let checker = prepared.filter(|own| own.1 == solution.header).map(|own| own.0);
            match (solution.check_with(problem, &mut context.budget, &stop, checker), doubt) {
                (Err(Error::Rejected(_)), Some(reason)) => return Err(reason.into()),
                (outcome, _) => outcome?,
            }
        }
        Ok(solution)
    }

    fn build(
        problem: &Problem,
        context: &mut Context,
        evidence: Evidence,
    ) -> Result<Solution, Error> {
        let answer = answer_of(problem, &evidence);
        let Evidence { mut models, claims, summary, relations, .. } = evidence;
        let Context { terms, proof, inclusions, languages, budget, tuning, usage, .. } = context;
        let syntax = problem.syntax();
        let mut declared = Declarations::new(terms, languages);
        let (lemmas, claims) = Trimmed::new(proof, &claims, terms, &mut declared)?;
        let limit = if languages.irregular.is_empty() { tuning.closure_steps } else { usize::MAX };
        let mut derived = Vec::new();
        for model in models.iter().take_while(|model| !model.is_folded() && relations.is_none()) {
            let Some(edges) = derived_edges(model, syntax, inclusions, limit, budget)? else {
                break;
            };
            derived.push(edges);
        }
        if derived.len() < models.len() && !inclusions.is_empty() {
            usage.generated_models += 1;
            derived.clear();
            for (action, automaton) in relations.unwrap_or_else(|| languages.relations().collect())
            {
                let (program, automaton) = (action as u32 + 1, declared.automaton(automaton));
                declared.records.push(Record::Relation { program, automaton });
            }
        }
        if summary.is_some() && models.is_empty() {
            models.push(Model::default());
        }
        let mut header = Header::for_problem(answer, problem);
        if lemmas.has_pair_rules() || declared.records.iter().any(|r| r.version() > header.version)
        {
            header = header.version_2();
        }
        usage.spills = proof.spills() as u64;
        let stats = Stats {
            search_worlds: budget.progress.worlds,
            search_lemmas: budget.progress.lemmas,
            search_conflicts: budget.progress.conflicts,
            search_steps: proof.len(),
            worlds: models.iter().map(Model::len).sum(),
            edges: models.iter().map(Model::edge_count).chain(derived.iter().map(Vec::len)).sum(),
            lemmas: lemmas.len(),
            usage: usage.clone(),
            ..Stats::default()
        };
        Ok(Solution {
            header,
            declarations: declared.records,
            lemmas,
            subsumptions: if summary.is_some() { claims } else { Vec::new() },
            models,
            derived,
            summary,
            path: None,
            tableau: None,
            invariant: None,
            sizes: ProblemSizes::of(problem),
            threads: Threads::ONE,
            checked: false,
            stats,
        })
    }

    /// Turns the refutation of a strategy's game into the answer to the problem's formula of CTL.
    pub(crate) fn for_formula(
        mut self,
        problem: &Problem,
        strategy: Strategy,
        path: Option<Model>,
        options: &Options,
        started: Instant,
    ) -> Result<Solution, Error> {
        if strategy.start.is_some() {
            self.header.answer =
                if problem.conjecture().is_some() { Answer::Invalid } else { Answer::Sat };
        }
        (self.header.version, self.header.strategy, self.path) = (VERSION_3, Some(strategy), path);
        self.stats.solve_seconds = started.elapsed().as_secs_f64();
        if options.check {
            self.check(problem, &mut Budget::new(&options.limits))?;
        }
        Ok(self)
    }

    pub(crate) fn check(&mut self, problem: &Problem, budget: &mut Budget) -> Result<(), Error> {
        let stop = budget.limits.stop();
        self.check_with(problem, budget, &stop, None)
    }

    /// A `prepared` checker has seen this problem, this header and nothing else.
    fn check_with(
        &mut self,
        problem: &Problem,
        budget: &mut Budget,
        stop: &Stop,
        prepared: Option<Checker>,
    ) -> Result<(), Error> {
        budget.enter(Phase::Checking)?;
        let started = Instant::now();
        let verified =
            self.verify(problem, stop, prepared).map_err(|error| match stop.has_stopped() {
                // Only memory can have come back within its limit since.
                true => budget.limits.reached().unwrap_or(Reason::Memory).into(),
                false => error,
            })?;
        // What is handed out as checked is the checker's own result.
        match &mut self.summary {
            Some(Summary::Hierarchy(hierarchy)) => {
                let open = || cpdl_checker::Error::Rejected {
                    step: "the hierarchy".into(),
                    reason: "it leaves open which classes every individual has".into(),
                };
                hierarchy.universal = verified.universal.ok_or_else(open)?;
                hierarchy.superclasses = verified.superclasses;
            }
            Some(Summary::Realization(Realization { implied, .. })) => {
                implied.superclasses = verified.superclasses;
                for (nominal, classes) in verified.classes {
                    implied.superclasses[nominal.index()] = classes;
                }
            }
            None => {}
        }
        self.checked = true;
        self.stats.check_seconds = started.elapsed().as_secs_f64();
        Ok(())
    }

    fn verify(
        &self,
        problem: &Problem,
        stop: &Stop,
        prepared: Option<Checker>,
    ) -> Result<Verified, Error> {
        let start = || Checker::with_stop(problem, &self.header, stop.clone());
        let mut checker = prepared.map_or_else(start, Ok)?;
        self.for_each_record(|record| checker.push(record).map_err(Error::from))?;
        Ok(checker.finish_on(self.threads)?)
    }

    /// The answer.
    pub fn answer(&self) -> Answer {
        self.header.answer
    }

    /// Whether the checker has verified the certificate.
    pub fn checked(&self) -> bool {
        self.checked
    }

    /// Sizes and times.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// The model or countermodel. For a hierarchy or a realization, it is the first of those that rule
    /// out further pairs; only with nominals are there more. For a formula of CTL it is a path to
    /// where the formula fails.
    pub fn model(&self) -> Option<&Model> {
        self.models.first().or(self.path.as_ref())
    }

    /// The atoms that hold at some world of the certificate, each once or more.
    #[cfg(feature = "cli")]
    pub(crate) fn true_atoms(&self) -> impl Iterator<Item = cpdl_formats::Atom> {
        self.models.iter().flat_map(|model| model.worlds().flat_map(|at| model.atoms(at))).copied()
    }

    /// The result of [`classify`](crate::classify).
    pub fn hierarchy(&self) -> Option<&Hierarchy> {
        let Some(Summary::Hierarchy(hierarchy)) = &self.summary else { return None };
        Some(hierarchy)
    }

    /// The result of [`realize`](crate::realize).
    pub fn realization(&self) -> Option<&Realization> {
        let Some(Summary::Realization(realization)) = &self.summary else { return None };
        Some(realization)
    }

    /// The and-or graph, if the tableau engine was asked to keep it.
    pub fn tableau(&self) -> Option<&TableauFigure> {
        self.tableau.as_ref()
    }

    /// Whether the symbolic search found an invariant for it.
    pub(crate) fn has_invariant(&self) -> bool {
        self.stats.usage.invariants > 0
    }

    /// Why a system's safety property holds, if [`Options::keeps_invariant`](crate::Options) was set.
    pub fn invariant(&self) -> Option<&Invariant> {
        self.invariant.as_deref()
    }

    pub(crate) fn declarations(&self) -> &[Record] {
        &self.declarations
    }

    pub(crate) fn lemmas(&self) -> &Trimmed {
        &self.lemmas
    }

    /// The first line of the certificate.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Visits the certificate's records in order, and stops at the first error.
    pub fn for_each_record<E: From<io::Error>>(
        &self,
        mut visit: impl FnMut(&Record) -> Result<(), E>,
    ) -> Result<(), E> {
        self.declarations.iter().try_for_each(&mut visit)?;
        self.lemmas.for_each_record(&mut visit)?;
        self.subsumptions.iter().try_for_each(|&lemma| visit(&Record::Subsumption { lemma }))?;
        for (position, model) in self.models.iter().enumerate() {
            if position > 0 {
                visit(&Record::Model {})?;
            }
            let derived = self.derived.get(position).map_or(&[][..], Vec::as_slice);
            model::for_each_record(model, derived, &mut visit)?;
        }
        visit(&Record::End {})
    }

    /// Writes the certificate as JSON Lines.
    pub fn write_certificate(&self, output: impl Write) -> io::Result<()> {
        let mut output = io::BufWriter::with_capacity(1 << 16, output);
        let mut writer = Writer::new(&mut output, &self.header)?;
        self.for_each_record(|record| writer.write(record))?;
        output.flush()
    }
}
