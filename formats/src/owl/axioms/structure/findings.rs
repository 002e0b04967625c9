//! Gives each fault of structure its place, and makes it a warning or an error.

use crate::Warning;
use crate::owl::axioms::closure::Axiom;
use crate::owl::axioms::files::File;
use crate::owl::bytes::Located;
use crate::owl::error::{Cause, Error};
use crate::owl::terms::operator::Sort;
use crate::owl::terms::{Tag, Term, Terms};

/// More warnings than this are only counted.
const SHOWN: usize = 12;

/// Worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Severity {
    /// Always an error.
    Malformed,
    /// An error, unless the user asks to go on without what is not supported.
    Forbidden,
    Doubtful,
}

pub(super) struct Finding {
    pub severity: Severity,
    pub message: String,
    /// The kind of place in which the name is at fault, if it is not at fault everywhere.
    pub sort: Option<Sort>,
}

impl Finding {
    pub(super) fn new(severity: Severity, message: String) -> Self {
        Finding { severity, message, sort: None }
    }
}

enum Subject {
    Axiom(Axiom),
    Name(Term),
}

#[derive(Default)]
pub(super) struct Findings(Vec<(Subject, Finding)>);

impl Findings {
    pub(super) fn about_axiom(&mut self, axiom: &Axiom, finding: Finding) {
        self.0.push((Subject::Axiom(axiom.clone()), finding));
    }

    pub(super) fn about_name(&mut self, name: Term, finding: Finding) {
        self.0.push((Subject::Name(name), finding));
    }

    /// The warnings, unless a finding is at least as bad as `fatal`. `may_go_on` tells whether
    /// a flag would make a warning of what is forbidden.
    pub(super) fn conclude(
        mut self,
        fatal: Severity,
        may_go_on: bool,
        axioms: &[Axiom],
        files: &[&File],
        terms: &Terms,
    ) -> Result<Vec<Warning>, Error> {
        self.0.sort_by_key(|(_, finding)| finding.severity);
        let (hidden, mut warnings) = (self.0.len().saturating_sub(SHOWN), Vec::new());
        for (subject, Finding { severity, mut message, sort }) in self.0.into_iter().take(SHOWN) {
            let of_axiom = |axiom: &Axiom| (axiom.file.as_deref().map(str::to_owned), axiom.line);
            let place = match subject {
                Subject::Axiom(axiom) => Some(of_axiom(&axiom)),
                Subject::Name(name) => (first_axiom(name, sort, axioms, terms).map(of_axiom))
                    .or_else(|| first_mention(name, files)),
            };
            let (file, line) = place.map_or((None, None), |(file, line)| (file, Some(line)));
            if severity <= fatal {
                if severity == Severity::Forbidden && may_go_on {
                    message += "\n help: --drop-unsupported goes on, with a warning";
                }
                let file = file.or_else(|| files[0].name());
                return Err(Error { file, line, cause: Cause::Syntax(message) });
            }
            warnings.push(Warning { message, file, line });
        }
        let message = format!("{hidden} more warnings about names and operands are not shown");
        warnings.extend((hidden > 0).then_some(Warning { message, file: None, line: None }));
        Ok(warnings)
    }
}

fn first_axiom<'a>(
    name: Term,
    sort: Option<Sort>,
    axioms: &'a [Axiom],
    terms: &Terms,
) -> Option<&'a Axiom> {
    let is_name = |term| term == name || terms.tag(term) == Some(Tag::Datatype(name));
    let has = terms.containing(|term, place| (sort.is_none() || place == sort) && is_name(term));
    axioms.iter().find(|axiom| has[axiom.term.index()])
}

fn first_mention(name: Term, files: &[&File]) -> Option<(Option<String>, usize)> {
    files.iter().enumerate().find_map(|(position, file)| {
        let mut all = file.document.annotation_properties.iter().chain(&file.document.mentions);
        let &Located { line, .. } = all.find(|mention| mention.term == name)?;
        Some((file.name().filter(|_| position > 0), line))
    })
}
