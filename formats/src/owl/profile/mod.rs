//! Which of OWL 2's profiles an ontology is in, by section 11 of the Structural Specification and by
//! *OWL 2 Profiles*. Where those leave a choice, the verdict is the OWL API's: rules are OWL 2 DL,
//! and the values of annotations are not looked at.

mod datatypes;
mod dl;
mod grammar;
mod properties;
mod report;

use super::axioms::Closure;
use super::entities::Walk;
use super::problem::render;
use super::terms::Terms;
use super::terms::operator::Sort;
use dl::Restrictions;
use grammar::Grammar;
use properties::Properties;
pub use report::{Profile, Profiles, Violation};

/// Judges a closure whose contents were kept.
pub(super) fn profiles(terms: &Terms, closure: &Closure) -> Profiles {
    let axioms = || closure.sources.iter().flat_map(|source| &source.contents.axioms);
    let properties = Properties::new(terms, axioms());
    let (mut dl, grammar) =
        (Restrictions::new(terms, closure, &properties), Grammar::new(terms, &properties));
    let (mut report, mut walk) = (Profiles::default(), Walk::new(terms));
    report.missing_imports.clone_from(&closure.missing_imports);
    for source in &closure.sources {
        let place = |line, message| Violation { message, file: source.file.clone(), line };
        report.violations.extend(dl.header(source).into_iter().map(|message| place(None, message)));
        for axiom in &source.contents.axioms {
            let (mut faults, mut excluded) =
                (dl.axiom(axiom, &source.contents), grammar.axiom(axiom));
            // A declaration says nothing that a profile could forbid.
            if axiom.operator.signature().result != Sort::Entity {
                walk.axiom(axiom, |term, kind| {
                    faults.extend(dl.part(term, kind));
                    excluded.extend(grammar.part(term, kind));
                });
            }
            report
                .violations
                .extend(faults.into_iter().map(|message| place(Some(axiom.line), message)));
            for profile in excluded {
                report.note(profile, || {
                    let arguments: Vec<_> =
                        axiom.arguments.iter().take(8).map(|&one| render(terms, one)).collect();
                    place(
                        Some(axiom.line),
                        format!("{}({})", axiom.operator.signature().name, arguments.join(", ")),
                    )
                });
            }
        }
    }
    report
}
