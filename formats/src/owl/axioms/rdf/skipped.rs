//! The triples that are neither axioms nor declared annotations, and are read as saying nothing.

use rustc_hash::FxHashSet;

use crate::Warning;
use crate::owl::bytes::{Located, Triple};
use crate::owl::terms::{Node, Term, Terms};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reason {
    /// Nothing declares its predicate, and no axiom speaks of that.
    Undeclared,
    /// The same, but it is about an ontology or an axiom, so it can only be an annotation.
    Remark,
    /// It says of annotation properties what only others can be.
    AboutAnnotations,
    /// It is a piece of an expression that no axiom uses.
    Stray,
}

#[derive(Clone, Copy)]
pub(crate) struct Skipped {
    pub triple: Triple,
    pub reason: Reason,
}

impl Skipped {
    /// Its predicate, if that is undeclared.
    pub(crate) fn undeclared(&self) -> Option<Term> {
        matches!(self.reason, Reason::Undeclared | Reason::Remark).then_some(self.triple.predicate)
    }

    /// Its predicate, if the triple would be an assertion but for the lack of a declaration.
    pub(crate) fn lost_property(&self) -> Option<Term> {
        (self.reason == Reason::Undeclared).then_some(self.triple.predicate)
    }

    /// Literals that are written alike are equal in it.
    fn key<'a>(&self, terms: &'a Terms) -> (Term, Term, Result<Node<'a>, Term>) {
        let Triple { subject, predicate, object, .. } = self.triple;
        (subject, predicate, terms.as_literal(object).map(|_| terms.node(object)).ok_or(object))
    }
}

/// A warning for each reason that the list of undeclared properties does not cover.
pub(crate) fn warnings(skipped: &[Skipped], terms: &Terms) -> Vec<Warning> {
    let warning = |(reason, what): (Reason, &str)| {
        let mut all = skipped.iter().filter(|one| one.reason == reason);
        let Triple { predicate, line, .. } = all.next()?.triple;
        let others = Some(all.count()).filter(|&count| count > 0);
        let others = others.map(|count| format!(" (as are {count} more)")).unwrap_or_default();
        let message =
            format!("this triple of {} is ignored{others}: {what}", terms.describe(predicate));
        Some(Warning::at(line as usize, message))
    };
    let reasons = [
        (Reason::Stray, "it is part of no whole expression, and no axiom uses its subject"),
        (Reason::AboutAnnotations, "OWL 2 has no such axiom for annotation properties"),
    ];
    reasons.into_iter().filter_map(warning).collect()
}

/// Those of a conclusion that might say something new, as axioms that are refused. A triple
/// that the premise has too follows from it, whatever it means.
pub(crate) fn unproved(
    conclusion: &[Skipped],
    premise: &[Skipped],
    terms: &mut Terms,
) -> Vec<Located> {
    let stated: FxHashSet<_> = premise.iter().map(|one| one.key(terms)).collect();
    let refusal = |one: &Skipped| match one.reason {
        Reason::Undeclared => Some((one.triple, "its property is undeclared")),
        Reason::Remark => None,
        Reason::AboutAnnotations => Some((one.triple, "it is about an annotation property")),
        Reason::Stray => Some((one.triple, "it is part of no axiom")),
    };
    let new = conclusion.iter().filter(|one| !stated.contains(&one.key(terms)));
    let new: Vec<_> = new.filter_map(refusal).collect();
    let refuse = |(Triple { subject, predicate, object, line }, why)| {
        let triple = terms.unreadable([subject, predicate, object]);
        Located { term: terms.refused(triple, why), line: line as usize }
    };
    new.into_iter().map(refuse).collect()
}
