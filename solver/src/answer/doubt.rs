//! Where a problem leaves what is decidable, the search may find a model that is none. The checker
//! then decides, and if it rejects the model, the answer is `unknown` for the reason given here.

use cpdl_formats::{Constraint, Problem};

use super::evidence::Evidence;
use crate::Reason;
use crate::context::Context;
use crate::context::polarity::Needs;

pub fn doubt(problem: &Problem, context: &Context, evidence: &Evidence) -> Option<Reason> {
    evidence.models.first()?;
    let Context { languages, edges, translation, terms, actions, .. } = context;
    if !languages.irregular.is_empty() {
        let names = languages.open.iter().map(|&position| name(problem, position));
        return Some(Reason::OpenInclusions(names.collect()));
    }
    if evidence.has_open_eventuality {
        return Some(Reason::CountedEventuality);
    }
    edges.not_simple.first()?;
    let mut needs = Needs::new(terms, actions.len());
    let mut caps_paths = |position: &usize| {
        let constraints = || problem.statements()[*position].constraints.iter().copied();
        let mut roots = translation.goals(constraints());
        roots.extend(constraints().filter_map(|constraint| match constraint {
            Constraint::Global(formula) => Some(translation.literal(formula)),
            _ => None,
        }));
        needs.add(terms, roots);
        needs.capped.drain(..).any(|capped| edges.not_simple.contains(&capped))
    };
    let positions = (0..problem.statements().len()).filter(&mut caps_paths);
    Some(Reason::CountedPaths(positions.map(|position| name(problem, position)).collect()))
}

fn name(problem: &Problem, position: usize) -> String {
    let statement = &problem.statements()[position];
    match (&statement.label, &statement.text, statement.line) {
        (Some(label), ..) => format!("`{label}`"),
        (None, Some(text), _) => format!("`{text}`"),
        (None, None, Some(line)) => format!("line {line}"),
        (None, None, None) => format!("statement {}", position + 1),
    }
}
