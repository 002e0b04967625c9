//! The statements that a refutation uses.

use std::io;

use cpdl_formats::certificate::Record;
use cpdl_formats::{Constraint, Problem};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::normal::{Terms, Translation};
use crate::proof::Why;
use crate::{Error, Solution};

/// By the position of each lemma that quotes a global formula: the first statement that has it.
pub(super) fn sources(
    problem: &Problem,
    refutation: &Solution,
) -> Result<FxHashMap<usize, usize>, Error> {
    // The translation gives the literals that the search had, since it comes first in every run.
    let mut translation = Translation::default();
    translation.update(problem.syntax(), &mut Terms::default())?;
    let mut owners = FxHashMap::default();
    for (position, statement) in problem.statements().iter().enumerate().rev() {
        for constraint in &statement.constraints {
            if let &Constraint::Global(formula) = constraint {
                owners.insert(translation.literal(formula), position);
            }
        }
    }
    let (mut sources, mut lemma) = (FxHashMap::default(), 0);
    refutation.lemmas().for_each_step(|_, step| -> io::Result<()> {
        let owner = || step.clause.iter().find_map(|literal| owners.get(literal));
        sources.extend(
            matches!(step.why, Why::Assumption).then(owner).flatten().map(|&owner| (lemma, owner)),
        );
        lemma += 1;
        Ok(())
    })?;
    Ok(sources)
}

/// In order: the statements that lemmas quote, the goals, and the inclusions in the programs that
/// the refutation has a language of.
pub(super) fn core(problem: &Problem, refutation: &Solution) -> Result<Vec<usize>, Error> {
    let quoted: FxHashSet<_> = sources(problem, refutation)?.into_values().collect();
    let name = |record: &Record| match *record {
        Record::Language { program, .. } => {
            Some(&*refutation.header().programs[program.unsigned_abs() as usize - 1])
        }
        _ => None,
    };
    let programs: FxHashSet<_> = refutation.declarations().iter().filter_map(name).collect();
    let is_used = |constraint: &Constraint| match *constraint {
        Constraint::Global(_) => false,
        Constraint::Local(_) | Constraint::Prove(_) => true,
        Constraint::Inclusion(_, symbol) => programs.contains(&problem.syntax()[symbol.action]),
    };
    let statements = problem.statements();
    let is_in = |&position: &usize| {
        quoted.contains(&position) || statements[position].constraints.iter().any(is_used)
    };
    Ok((0..statements.len()).filter(is_in).collect())
}
