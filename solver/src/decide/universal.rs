//! Finds the classes of every individual, in an ontology whose worlds are data values too.

use cpdl_formats::{Atom, Problem, Syntax};

use crate::answer::evidence::{Evidence, Summary};
use crate::{Hierarchy, Reason};

/// Runs a classification, in which the individuals count as one more class if they have an atom.
pub(super) fn classify(
    problem: &Problem,
    run: impl FnOnce(&Syntax) -> Result<Evidence, Reason>,
) -> Result<Evidence, Reason> {
    let Some(individuals) = problem.individuals_atom() else { return run(problem.syntax()) };
    let mut evidence = run(&with_class(problem.syntax(), individuals))?;
    if let Some(Summary::Hierarchy(hierarchy)) = &mut evidence.summary {
        extract(hierarchy, individuals);
    }
    Ok(evidence)
}

/// The same atoms, with `individuals` as one more class.
fn with_class(syntax: &Syntax, individuals: Atom) -> Syntax {
    let mut wider = Syntax::default();
    for atom in syntax.atoms() {
        match &syntax[atom] {
            name if syntax.is_nominal(atom) => wider.nominal(name),
            name if syntax.is_auxiliary(atom) && atom != individuals => wider.auxiliary(name),
            name => wider.atom(name),
        };
    }
    wider
}

/// Takes that class out again. What it implies is universal.
fn extract(hierarchy: &mut Hierarchy, individuals: Atom) {
    let implied = hierarchy.superclasses[individuals.index()].replace(Vec::new());
    hierarchy.universal = implied.unwrap_or_default();
    for above in hierarchy.superclasses.iter_mut().flatten() {
        above.retain(|&class| class != individuals);
    }
}
