//! Poses a question about an ontology as a problem.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use super::ontology::Ontology;
use super::options::Options;
use crate::input::content::Bounds;
use crate::owl::axioms::{Closure, Loader};
use crate::owl::error::{Cause, Error};
use crate::owl::problem::{Form, Fragment, Goal, Texts, select, select_conclusion, translate};
use crate::owl::terms::lookup::Lookup;
use crate::owl::terms::vocabulary::is_reserved;
use crate::owl::terms::{Terms, Usage};
use crate::{FormulaNode, Operator, Stop, Version1Part, Warning};

/// What is asked of an ontology.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Question<'a> {
    /// Has it a model? Its hierarchy is that of this problem too.
    Consistent,
    /// Can the class of this name have an instance?
    Satisfiable(&'a str),
    /// Do the axioms in this file follow?
    Entails(&'a Path),
}

/// The problem that answers the question about `premise`, which `loader` has read from `path`.
/// A borrowed loader is copied if the question has more to read.
pub(crate) fn ask(
    mut loader: Cow<Loader>,
    premise: &Closure,
    path: Option<&Path>,
    question: Question,
    options: &Options,
    bounds: Bounds,
) -> Result<Ontology, Error> {
    let (drop_unsupported, stop) = (options.drop_unsupported, bounds.stop);
    let texts = match options {
        Options { for_export: true, .. } => Texts::ForExport,
        Options { omit_texts: true, .. } => Texts::Few,
        _ => Texts::All,
    };
    let (kept, dropped) = select(&loader.terms, premise);
    if !drop_unsupported && !dropped.is_empty() {
        return Err(Error::new(path, Cause::Unsupported(dropped)));
    }
    let conclusion;
    let goal = match question {
        Question::Consistent => Goal::None,
        Question::Satisfiable(name) => {
            let names = Lookup::new(&loader.terms, &premise.prefixes);
            let class = names.find_or_suggest(name, &[Usage::Class], "class", &loader.terms);
            Goal::Instance(class.map_err(|message| Error::new(path, Cause::Question(message)))?)
        }
        Question::Entails(path) => {
            conclusion = loader.to_mut().conclusion(path, premise, options.settings(bounds))?;
            let (axioms, unsupported) = select_conclusion(&loader.terms, &conclusion);
            if !unsupported.is_empty() {
                return Err(Error::new(Some(path), Cause::UnsupportedConclusion(unsupported)));
            }
            Goal::Conclusion(axioms)
        }
    };
    let terms = &loader.terms;
    let failed = |cause| Error::new(path, cause);
    let form = if options.always_compact { Form::Compact } else { Form::Open };
    let (mut problem, warnings) =
        translate(terms, &kept, &goal, form, texts, stop).map_err(failed)?;
    let fragment = Fragment::new(terms);
    let is_old = |axioms: &[_]| axioms.iter().all(|&axiom| fragment.has(axiom));
    if matches!(&goal, Goal::Conclusion(axioms) if !is_old(axioms)) {
        problem.go_beyond_version_1(None);
    } else if !is_old(&kept) {
        let part =
            drop_unsupported.then(|| version_1_part(terms, &fragment, premise, &goal, texts, stop));
        problem.go_beyond_version_1(part.transpose().map_err(failed)?);
    }
    let iri = |term| terms.as_iri(term).map(str::to_owned);
    let labelled = terms.all().filter_map(|term| Some((terms.label(term)?, iri(term)?)));
    let mut labels =
        HashMap::with_capacity(terms.all().filter(|&term| terms.has_label(term)).count());
    labels.extend(labelled.map(|(label, iri)| (iri, label.to_owned())));
    let mut ontology = Ontology {
        problem,
        labels,
        dropped,
        undeclared: loader.undeclared.iter().copied().filter_map(iri).collect(),
        warnings: [&loader.warnings[..], &warnings].concat(),
    };
    let undeclared = ontology.warning();
    ontology.warnings.extend(undeclared.map(|message| Warning { message, file: None, line: None }));
    Ok(ontology)
}

/// The problem as version 1 read it with `drop_unsupported`.
fn version_1_part(
    terms: &Terms,
    fragment: &Fragment,
    premise: &Closure,
    goal: &Goal,
    texts: Texts,
    stop: &Stop,
) -> Result<Version1Part, Cause> {
    let (kept, dropped) = fragment.select(terms, premise);
    let left_out = format!(
        "{}\nthe certificate is of version 1, which leaves out\n{dropped}",
        dropped.caveat()
    );
    let mut problem = translate(terms, &kept, goal, Form::Plain, texts.unshown(), stop)?.0;
    // To version 1, `x rdf:type owl:Datatype` and its like were no axioms, and so declared no class.
    let syntax = problem.syntax_mut();
    let mut is_used = vec![false; syntax.atoms().len()];
    for formula in syntax.formulas() {
        if let Operator::Plain(FormulaNode::Atom(atom)) = syntax.operator(formula) {
            is_used[atom.index()] = true;
        }
    }
    for (_, iri) in terms.classes().filter(|&(_, iri)| is_reserved(iri)) {
        if syntax.find_atom(iri).is_some_and(|atom| !is_used[atom.index()]) {
            syntax.auxiliary(iri);
        }
    }
    Ok(Version1Part { problem, left_out })
}
