//! Makes sets of the operands that an axiom keeps apart, by the Structural Specification, 2.1.
//!
//! In every other axiom and expression, a repeated operand changes nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::findings::{Finding, Findings, Severity};
use crate::owl::axioms::closure::Axiom;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::{Term, Terms};

pub(super) fn make_sets(axioms: &mut [Axiom], terms: &mut Terms, findings: &mut Findings) {
    let mut likeness = Likeness::default();
    for axiom in axioms {
        let Some(operator) = terms.operator(axiom.term) else { continue };
        let (kept, operands) = match operator {
            DisjointClasses
            | DisjointObjectProperties
            | DisjointDataProperties
            | DifferentIndividuals => terms.arguments(axiom.term).split_at(0),
            DisjointUnion => terms.arguments(axiom.term).split_at(1),
            _ => continue,
        };
        let name = operator.signature().name;
        let (mut seen, mut distinct, mut repeated) = (FxHashSet::default(), kept.to_vec(), None);
        for &operand in operands {
            if seen.insert(likeness.representative(operand, terms)) {
                distinct.push(operand);
            } else {
                repeated = repeated.or_else(|| Some(terms.describe(operand)));
            }
        }
        let finding = match repeated {
            None if operands.len() > 1
                || matches!(operator, DifferentIndividuals | DisjointUnion) =>
            {
                continue;
            }
            // Some tools mean by this that the operand is empty, and others nothing.
            None => Finding::new(Severity::Malformed, format!("`{name}` needs two operands")),
            Some(operand) if seen.len() == 1 && operator != DisjointUnion => {
                let message = format!(
                    "`{name}` has only {operand}, twice, which is read as kept apart from itself; \
                     as a set, the operands would say nothing"
                );
                Finding::new(Severity::Doubtful, message)
            }
            Some(operand) => {
                axiom.term = terms.intern(operator, &distinct);
                let message = format!(
                    "`{name}` has {operand} twice, which is read as once, since operands are a \
                     set; some tools keep it apart from itself"
                );
                Finding::new(Severity::Doubtful, message)
            }
        };
        findings.about_axiom(axiom, finding);
    }
}

/// Structural equivalence: expressions are alike if they differ only in the order and the
/// repetition of operands that form a set.
#[derive(Default)]
struct Likeness {
    representatives: FxHashMap<Term, Term>,
    by_shape: FxHashMap<(Operator, Vec<Term>), Term>,
}

impl Likeness {
    /// The first term that was seen of those like `root`.
    fn representative(&mut self, root: Term, terms: &Terms) -> Term {
        let known = |all: &FxHashMap<Term, Term>, term| match terms.operator(term) {
            Some(_) => all.get(&term).copied(),
            None => Some(term),
        };
        if let Some(representative) = known(&self.representatives, root) {
            return representative;
        }
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            let (Some(operator), None) = (terms.operator(term), self.representatives.get(&term))
            else {
                pending.pop();
                continue;
            };
            let parts =
                terms.arguments(term).iter().map(|&part| known(&self.representatives, part));
            let Some(mut parts) = parts.collect::<Option<Vec<_>>>() else {
                pending.extend(terms.arguments(term));
                continue;
            };
            if matches!(
                operator,
                ObjectIntersectionOf
                    | ObjectUnionOf
                    | ObjectOneOf
                    | DataIntersectionOf
                    | DataUnionOf
                    | DataOneOf
            ) {
                parts.sort_unstable();
                parts.dedup();
            }
            let representative = *self.by_shape.entry((operator, parts)).or_insert(term);
            self.representatives.insert(term, representative);
        }
        self.representatives[&root]
    }
}
