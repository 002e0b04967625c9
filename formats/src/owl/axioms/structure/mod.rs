//! Holds the axioms to the rules of OWL 2's structure that no syntax can express.

mod findings;
mod kinds;
mod operands;
mod reserved;
mod spelling;

use rustc_hash::FxHashSet;

use super::closure::Axiom;
use super::files::File;
use crate::Warning;
use crate::owl::error::Error;
use crate::owl::terms::{Term, Terms};
use findings::{Findings, Severity};
use kinds::Uses;

#[derive(Clone)]
pub(super) struct Structure {
    is_lenient: bool,
    /// The names that have been warned of.
    reported: FxHashSet<(Term, Severity)>,
}

impl Structure {
    /// If it is lenient, a forbidden use of a name is a warning.
    pub(super) fn new(is_lenient: bool) -> Self {
        Structure { is_lenient, reported: FxHashSet::default() }
    }

    /// Checks the axioms of these files, the first of which imports the others, and mends them.
    /// A conclusion is never forgiven, since its use of a name would change what the premise says.
    pub(super) fn check(
        &mut self,
        axioms: &mut [Axiom],
        files: &[&File],
        is_conclusion: bool,
        terms: &mut Terms,
    ) -> Result<Vec<Warning>, Error> {
        let mut findings = Findings::default();
        operands::make_sets(axioms, terms, &mut findings);
        let uses = Uses::new(terms, files);
        for (term, iri) in terms.all().filter_map(|term| Some((term, terms.as_iri(term)?))) {
            let used = uses.of(term);
            let both =
                reserved::judge(term, iri, used).into_iter().chain(kinds::judge(term, iri, used));
            let worst = both.min_by_key(|finding| finding.severity);
            let finding = worst.or_else(|| spelling::judge(iri, used, terms));
            if let Some(finding) = finding.filter(|one| self.reported.insert((term, one.severity)))
            {
                findings.about_name(term, finding);
            }
        }
        let fatal = if self.is_lenient && !is_conclusion {
            Severity::Malformed
        } else {
            Severity::Forbidden
        };
        let warnings = findings.conclude(fatal, !is_conclusion, axioms, files, terms)?;
        if self.is_lenient {
            kinds::drop_data_uses(axioms, &uses, terms);
        }
        Ok(warnings)
    }
}
