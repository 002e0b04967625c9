//! Builds the explanation of an answer.

use std::time::{Duration, Instant};

use cpdl_formats::certificate::Answer;
use cpdl_formats::{Entry, Problem};

use super::argument::Argument;
use super::explanation::{Blamed, Explanation, Subject};
use super::justify::{Justification, alternatives, justify};
use super::liveness::{Along, settling};
use super::{invariant, liveness};
use crate::show::{Diagram, Names};
use crate::{Error, Options, Solution, Stats};

/// Beside an invariant, a minimal set is not looked for past this many statements times the size of
/// the problem and its proof. Each statement costs about one more run of the solver.
const MAX_MINIMISED: usize = 500_000;
/// The work for all of those runs. A protocol that lacks a statement may have only huge countermodels.
const MINIMISING_EFFORT: u64 = 5_000;

impl Explanation {
    /// Explains the solution of a problem. For a refutation, it solves parts of the problem with the
    /// given options; if their limits end that early, the statements are enough but not minimal.
    pub fn new(
        problem: &Problem,
        solution: &Solution,
        options: &Options,
        names: &Names,
    ) -> Result<Self, Error> {
        Explanation::build(problem, None, solution, options, names)
    }

    /// The same for a problem as it was read: with an ontology's labels, and a circuit's
    /// countermodel as a trace of its inputs and latches.
    pub fn of_entry(entry: &Entry, solution: &Solution, options: &Options) -> Result<Self, Error> {
        Explanation::build(&entry.problem, Some(entry), solution, options, &Names::of_entry(entry))
    }

    /// Looks for up to `most` further minimal sets of statements that give the answer, in the problem
    /// that was explained. It may miss some: it tries a bounded number of parts for each.
    pub fn find_alternatives(
        &mut self,
        problem: &Problem,
        most: usize,
        options: &Options,
    ) -> Result<(), Error> {
        if self.steps.is_empty() || !self.minimal {
            return Ok(());
        }
        let first: Vec<_> = self.statements.iter().map(|statement| statement.position).collect();
        let blamed = |found: Justification| {
            found.positions.iter().map(|&at| Blamed::new(problem, at)).collect()
        };
        let found = alternatives(problem, &first, most, options)?.into_iter();
        self.alternatives = found.filter(|one| one.minimal).map(blamed).collect();
        Ok(())
    }

    fn build(
        problem: &Problem,
        entry: Option<&Entry>,
        solution: &Solution,
        options: &Options,
        names: &Names,
    ) -> Result<Self, Error> {
        if matches!(solution.answer(), Answer::Hierarchy | Answer::Realization) {
            return Err(Error::Question("ask about one subsumption to have it explained"));
        }
        let mut explanation = Explanation {
            answer: solution.answer(),
            checked: solution.checked(),
            total_statements: problem.statements().len(),
            statements: Vec::new(),
            minimal: true,
            alternatives: Vec::new(),
            invariants: Vec::new(),
            liveness: None,
            settling: None,
            steps: Vec::new(),
            abbreviations: Vec::new(),
            omitted_steps: 0,
            model: None,
            in_owl: names.is_ontology(),
            subject: Subject::Problem,
        };
        let diagram = |model| match entry {
            Some(entry) => Diagram::of_entry(entry, model, &options.limits),
            None => Diagram::new(problem, model, &options.limits),
        };
        match solution.model() {
            Some(model) => explanation.model = Some(diagram(model).renamed(names)),
            None => explanation.blame(problem, solution, options, names)?,
        }
        Ok(explanation)
    }

    fn blame_all(&mut self, problem: &Problem) {
        self.statements = (0..self.total_statements).map(|at| Blamed::new(problem, at)).collect();
        self.minimal = false;
    }

    fn blame(
        &mut self,
        problem: &Problem,
        solution: &Solution,
        options: &Options,
        names: &Names,
    ) -> Result<(), Error> {
        if let Some(question) = problem.question() {
            return self.blame_system(problem, &question.as_asked(), solution, options);
        }
        if let Some(runs) = Along::new(problem) {
            self.blame_all(problem);
            self.liveness = Some(liveness::explain(&runs, solution, options)?);
            return Ok(());
        }
        self.settling = settling(problem, solution, names)?;
        if self.settling.is_some() {
            self.blame_all(problem);
            return Ok(());
        }
        // An ontology has no star, so its inductions only follow chains of properties.
        let wants_invariants = self.answer == Answer::Valid && !self.in_owl;
        let again = wants_invariants.then(|| invariant::prove_again(problem, solution, options));
        let again = again.transpose()?.flatten();
        let solution = again.as_ref().unwrap_or(solution);
        if wants_invariants {
            self.invariants = invariant::invariants(solution, names)?;
        }
        let mut options = options.clone();
        if !self.invariants.is_empty() {
            let size = problem.syntax().formulas().len() + solution.stats().lemmas;
            if self.total_statements.saturating_mul(size) > MAX_MINIMISED {
                self.blame_all(problem);
                return Ok(());
            }
            options = invariant::invariant_first(&options, MINIMISING_EFFORT);
        }
        // Telling the argument does not look at the limits, and takes about as long as finding it did.
        let Stats { solve_seconds, check_seconds, .. } = solution.stats();
        let reserve = Duration::from_secs_f64(2.0 * (solve_seconds + check_seconds));
        let earlier = |end: Instant| end.checked_sub(reserve).unwrap_or_else(Instant::now);
        options.limits.deadline = options.limits.deadline.map(earlier);
        let Justification { positions, minimal, refuted } = justify(problem, solution, &options)?;
        self.minimal = minimal;
        self.statements =
            positions.iter().map(|&position| Blamed::new(problem, position)).collect();
        let (part, refutation) = refuted.as_ref().map_or((problem, solution), |(p, s)| (p, s));
        self.checked &= refutation.checked();
        if wants_invariants && refutation.has_invariant() {
            self.invariants = invariant::invariants(refutation, names)?;
        }
        Argument::new(part, refutation, names)?.tell(self);
        Ok(())
    }
}
