//! Poses a question about an ontology as a problem.

use std::path::Path;

use super::class;
use super::ontology::Ontology;
use crate::owl::axioms::{Axiom, Closure, Loader};
use crate::owl::error::{Cause, Error};
use crate::owl::problem::{Translator, described, render, select};
use crate::owl::terms::{Term, Terms};
use crate::{Constraint, Problem, Warning};

/// What is asked of an ontology.
#[derive(Clone, Copy)]
pub(crate) enum Question<'a> {
    /// Has it a model? Its hierarchy is that of this problem too.
    Consistent,
    /// Can the class of this name have an instance?
    Satisfiable(&'a str),
    /// Do the axioms in this file follow?
    Entails(&'a Path),
}

/// A question whose names and files have been looked up.
enum Goal<'a> {
    None,
    Instance(Term),
    Conclusion(Vec<&'a Axiom>),
}

/// The problem that answers the question about `premise`, which `loader` has read from `path`.
pub(crate) fn ask(
    mut loader: Loader,
    premise: &Closure,
    path: Option<&Path>,
    question: Question,
    drop_unsupported: bool,
) -> Result<Ontology, Error> {
    let (kept, dropped) = select(&loader.terms, premise);
    if !drop_unsupported && !dropped.is_empty() {
        return Err(Error::new(path, Cause::Unsupported(dropped)));
    }
    let conclusion;
    let goal = match question {
        Question::Consistent => Goal::None,
        Question::Satisfiable(name) => {
            let class = class::find(name, &premise.prefixes, &loader.terms);
            Goal::Instance(class.map_err(|message| Error::new(path, Cause::Question(message)))?)
        }
        Question::Entails(path) => {
            conclusion = loader.conclusion(path, premise)?;
            let (axioms, unsupported) = select(&loader.terms, &conclusion);
            if !unsupported.is_empty() {
                return Err(Error::new(Some(path), Cause::UnsupportedConclusion(unsupported)));
            }
            Goal::Conclusion(axioms)
        }
    };
    let terms = &loader.terms;
    let iri = |term| terms.as_iri(term).map(str::to_owned);
    let labelled = terms.all().filter_map(|term| Some((terms.label(term)?, iri(term)?)));
    let mut ontology = Ontology {
        problem: problem(terms, &kept, &goal),
        labels: labelled.map(|(label, iri)| (iri, label.to_owned())).collect(),
        dropped,
        undeclared: loader.undeclared.iter().copied().filter_map(iri).collect(),
        warnings: loader.warnings,
    };
    let undeclared = ontology.warning();
    ontology.warnings.extend(undeclared.map(|message| Warning { message, file: None, line: None }));
    Ok(ontology)
}

fn problem(terms: &Terms, premise: &[&Axiom], goal: &Goal) -> Problem {
    let mut problem = Problem::new();
    let mut translator = Translator::new(terms, problem.syntax_mut());
    let mut statements: Vec<_> = premise.iter().map(|axiom| translator.statement(axiom)).collect();
    let asked = match goal {
        Goal::None => None,
        &Goal::Instance(class) => {
            let text = format!("{} has an instance", render(terms, class));
            Some(described(vec![Constraint::Local(translator.class(class))], text))
        }
        Goal::Conclusion(axioms) => {
            let text = match &axioms[..] {
                [] => "no logical axiom".to_owned(),
                [only] => render(terms, only.term),
                [first, rest @ ..] => {
                    format!("{}, and {} more", render(terms, first.term), rest.len())
                }
            };
            let conjecture = translator.conjecture(axioms.iter().map(|axiom| axiom.term));
            Some(described(vec![Constraint::Prove(conjecture)], text))
        }
    };
    statements.extend(translator.built_in_properties());
    for statement in statements.into_iter().chain(asked) {
        problem.push(statement).expect("one conjecture, the problem's own ids, and no tests");
    }
    problem
}
