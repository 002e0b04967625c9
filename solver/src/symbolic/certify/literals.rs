//! The literal of each signal, and the clauses that define it.

use crate::context::Context;
use crate::normal::{Lit, Term};
use crate::proof::Fact;
use crate::symbolic::circuit::{Circuit, Node, Signal};

/// A clause that follows from these facts and from `true` by unit propagation.
pub fn derive<'a>(
    context: &mut Context,
    clause: impl Into<Vec<Lit>>,
    facts: impl IntoIterator<Item = &'a Fact>,
) -> Fact {
    let (clause, mut facts): (Vec<Lit>, Vec<&Fact>) = (clause.into(), facts.into_iter().collect());
    let is_constant = |literal: &Lit| literal.positive() == Lit::TRUE;
    let truth;
    if clause.iter().chain(facts.iter().flat_map(|fact| &fact.clause)).any(is_constant) {
        truth = context.proof.whole(Lit::TRUE, &[]);
        facts.insert(0, &truth);
    }
    context.proof.derive(clause, &facts)
}

/// If the literal or its negation is a conjunction: that this implies each part, and last that the
/// parts imply it.
pub fn definition(context: &mut Context, literal: Lit) -> Vec<Fact> {
    let (Context { terms, proof, .. }, whole) = (context, literal.positive());
    if whole == Lit::TRUE || !matches!(terms.get(whole), Term::And(_) | Term::Named(_)) {
        return Vec::new();
    }
    let parts = terms.parts(whole);
    let mut facts: Vec<Fact> =
        parts.iter().map(|&part| Fact::new(proof.part(whole, part), [!whole, part])).collect();
    facts.push(proof.whole(whole, parts));
    facts
}

/// That two literals imply each other. It has no facts if they are the same.
#[derive(Clone, Default)]
pub struct Equivalence(pub Vec<Fact>);

impl Equivalence {
    /// From facts that give both directions by unit propagation, where all of `guard` is false.
    pub fn derive<'a>(
        context: &mut Context,
        [one, other]: [Lit; 2],
        guard: &[Lit],
        facts: impl IntoIterator<Item = &'a Fact>,
    ) -> Equivalence {
        let facts: Vec<&Fact> = facts.into_iter().collect();
        let directions = [[!one, other], [one, !other]].into_iter().filter(|_| one != other);
        let prove =
            |pair: [Lit; 2]| derive(context, [&pair, guard].concat(), facts.iter().copied());
        Equivalence(directions.map(prove).collect())
    }
}

/// The literals of a circuit's signals. That of a gate is a conjunction of its own.
pub struct Reading<'a> {
    pub circuit: &'a Circuit,
    /// By node.
    pub(super) literals: &'a mut Vec<Option<Lit>>,
}

impl Reading<'_> {
    /// `leaf` gives the literal of an input or a latch, the first time that it is needed.
    pub fn literal(
        &mut self,
        context: &mut Context,
        signal: Signal,
        mut leaf: impl FnMut(&mut Context, Signal) -> Lit,
    ) -> Lit {
        self.literals.resize(self.circuit.len(), None);
        let known = |literals: &[Option<Lit>], signal: Signal| {
            literals[signal.node()].map(|own| if signal.is_negated() { !own } else { own })
        };
        if let Some(literal) = known(self.literals, signal) {
            return literal;
        }
        let mut pending = vec![signal.positive()];
        while let Some(&node) = pending.last() {
            let (parts, waiting) = (self.circuit.parts(node), pending.len());
            let missing = parts.iter().filter(|part| self.literals[part.node()].is_none());
            pending.extend(missing.map(|part| part.positive()));
            if pending.len() > waiting {
                continue;
            }
            pending.pop();
            let literal =
                known(self.literals, node).unwrap_or_else(|| match self.circuit.node(node) {
                    Node::True => Lit::TRUE,
                    Node::Input(_) | Node::Latch(_) => leaf(context, node),
                    Node::And(_) => context
                        .terms
                        .name(parts.iter().filter_map(|&p| known(self.literals, p)).collect()),
                });
            self.literals[node.node()] = Some(literal);
        }
        known(self.literals, signal).expect("it was just read")
    }
}
