//! What `classify` and `realize` warn of, and what `--fail-on` makes exit 1.

use cpdl_formats::{Constraint, FormulaNode, Operator, Problem, Statement, Syntax};
use rustc_hash::FxHashSet;

use super::args::Flaw;
use super::exit::{Exit, Failure};
use super::ontology::advised;
use super::voice::Voice;
use crate::ontology::{Incoherent, keep_classes};
use crate::part::restrict;
use crate::{Error, Hierarchy, Model, Options, Reason, Solution, classify};

/// The flaws of an ontology.
#[derive(Default)]
pub struct Flaws {
    incoherent: Incoherent,
    /// The pairs of satisfiable classes that are equivalent, and the first of them.
    equivalent: (usize, Option<[String; 2]>),
    /// What kept the classes of a realization from being looked at.
    unknown: Option<Reason>,
}

impl Flaws {
    /// From a classification or a realization. The second says nothing of classes without instances,
    /// so they are classified here, within the `options`.
    pub fn find(
        problem: &Problem,
        solution: &Solution,
        gates: &[Flaw],
        options: &Options,
    ) -> Result<Flaws, Failure> {
        if solution.model().is_none_or(Model::is_empty) {
            return Ok(Flaws::default());
        } else if let Some(hierarchy) = solution.hierarchy() {
            return Ok(Flaws::of_hierarchy(problem.syntax(), hierarchy, gates));
        }
        let open = open_classes(problem, solution, gates);
        if !open.syntax().atoms().any(|atom| open.syntax().is_class(atom)) {
            let incoherent = Incoherent { consistent: true, ..Incoherent::default() };
            return Ok(Flaws { incoherent, ..Flaws::default() });
        }
        let problem = &terminology(&open).unwrap_or(open);
        match classify(problem, options) {
            Err(Error::Unknown(reason)) if gates.iter().all(|&gate| gate == Flaw::Inconsistent) => {
                let incoherent = Incoherent { consistent: true, ..Incoherent::default() };
                Ok(Flaws { incoherent, unknown: Some(reason), ..Flaws::default() })
            }
            outcome => Flaws::find(problem, &outcome?, gates, options),
        }
    }

    fn of_hierarchy(syntax: &Syntax, hierarchy: &Hierarchy, gates: &[Flaw]) -> Flaws {
        let classes = syntax.atoms().filter(|_| gates.contains(&Flaw::Equivalent));
        let pairs = classes.flat_map(|class| {
            hierarchy.equivalents(class).into_iter().map(move |other| [class, other])
        });
        let pairs =
            pairs.map(|pair| pair.map(|class| &syntax[class])).filter(|[one, other]| one < other);
        let (count, first) = pairs.fold((0, None), |(count, first), pair| {
            (count + 1, Some(pair.min(first.unwrap_or(pair))))
        });
        let equivalent =
            (count, first.map(|pair| pair.map(|name| name.escape_debug().to_string())));
        Flaws { incoherent: Incoherent::of_hierarchy(syntax, hierarchy), equivalent, unknown: None }
    }

    /// Tells them, and gives the exit code.
    pub fn tell(&self, gates: &[Flaw], voice: &Voice) -> Exit {
        let mut exit = Exit::Answered;
        let mut fail = |message| {
            let failure = Failure { exit: Exit::Unexpected, message };
            super::console::diagnostic(voice.diagnose(&failure));
            exit = failure.exit;
        };
        match (self.incoherent.consistent, self.incoherent.classes.is_empty()) {
            // With no model, every class is unsatisfiable, and any two are equivalent.
            (false, _) if !gates.is_empty() => fail(advised(&self.incoherent)),
            (true, false) if gates.contains(&Flaw::Unsatisfiable) => {
                fail(advised(&self.incoherent))
            }
            (true, false) => voice.warning(&advised(&self.incoherent)),
            _ => {}
        }
        if let (count, Some([one, other])) = &self.equivalent {
            let more = if *count > 1 {
                format!(", and {} more pairs are", count - 1)
            } else {
                String::new()
            };
            fail(format!("the classes <{one}> and <{other}> are equivalent{more}"));
        }
        if let Some(reason) = &self.unknown {
            voice.note(&format!("it is not known whether every class is satisfiable: {reason}"));
        }
        exit
    }
}

/// The problem with only those classes left that a realization leaves in doubt. One with a world in
/// its models is satisfiable.
fn open_classes(problem: &Problem, realized: &Solution, gates: &[Flaw]) -> Problem {
    let shown = FxHashSet::from_iter(realized.true_atoms());
    let mut open = problem.clone();
    keep_classes(&mut open, |_, class| {
        gates.contains(&Flaw::Equivalent) || !shown.contains(&class)
    });
    open
}

/// The axioms of a consistent ontology that bear on its hierarchy, with all its classes.
///
/// If only assertions name individuals, they do not: a model of the other axioms can stand beside
/// any model of the whole.
fn terminology(problem: &Problem) -> Option<Problem> {
    let syntax = problem.syntax();
    let is_nominal = |formula| matches!(syntax.operator(formula), Operator::Nominal(_));
    let is_about_individual = |constraint: &Constraint| match *constraint {
        Constraint::Global(formula) => match *syntax.operator(formula) {
            Operator::Plain(FormulaNode::Implies(subject, _)) => is_nominal(subject),
            Operator::Plain(FormulaNode::Iff(one, other)) => is_nominal(one) && is_nominal(other),
            _ => false,
        },
        _ => false,
    };
    let mut all = Problem::clone(problem);
    let general = |statement: &Statement| {
        statement
            .constraints
            .iter()
            .copied()
            .filter(|one| !is_about_individual(one))
            .collect::<Vec<_>>()
    };
    all.retain(|_, _| false);
    all.push(Statement::new(problem.statements().iter().flat_map(general))).ok()?;
    let mut part = restrict(&all, &[0]);
    let classes = syntax.atoms().filter(|&atom| syntax.is_class(atom));
    classes.for_each(|class| _ = part.syntax_mut().atom(&syntax[class]));
    let has_nominal = part.syntax().nominals().next().is_some();
    (!has_nominal).then_some(part)
}
