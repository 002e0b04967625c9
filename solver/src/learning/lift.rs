//! Turns a successor's failure into a lemma for its parent, by the modal rule.

use super::cdcl::Rule;
use super::meaning::Logic;
use super::request::Request;
use crate::normal::Lit;
use crate::proof::{Fact, StepId};

/// A rule for every world that has the diamond, from a core of its request. The core has negated
/// bodies of the request and of the diamond, and converse boxes.
pub fn lift(logic: &mut Logic, request: &Request, diamond: Lit, body: Lit, core: &Fact) -> Rule {
    let Logic { context, meanings } = logic;
    let (symbol, back) = (request.symbol(), request.symbol().converse());
    let (mut ifs, mut thens, mut lifted) = (vec![diamond], Vec::new(), vec![!diamond]);
    let mut premise = Vec::new();
    // Boxes at states of inclusion automata give way to plain ones, on both sides of the edge.
    let (mut before, mut after): (Vec<StepId>, Vec<StepId>) = (Vec::new(), Vec::new());
    for &literal in &core.clause {
        if literal == !body {
            premise.push(literal);
        } else if let Some(carried) = request.carrier_of(!literal) {
            let unfolded = meanings.prove_along(context, carried.owner, symbol, !literal);
            lifted.push(if unfolded.is_some() {
                context.terms.step(symbol, literal)
            } else {
                !carried.owner
            });
            after.extend(unfolded);
            premise.push(literal);
            ifs.push(carried.owner);
        } else {
            let wanted = meanings.along(context, literal, back).expect("a converse box");
            before.extend(meanings.prove_along(context, literal, back, wanted));
            premise.push(context.terms.every_step(back, wanted));
            lifted.push(wanted);
            thens.push(wanted);
        }
    }
    let proof = &mut context.proof;
    let mut step = core.step;
    if !before.is_empty() {
        before.push(step);
        step = proof.chain(&premise, &before);
    }
    step = proof.modal(&lifted, step, diamond);
    for literals in [&mut ifs, &mut thens] {
        literals.sort_unstable();
        literals.dedup();
    }
    if !after.is_empty() {
        after.push(step);
        let clause: Vec<Lit> =
            ifs.iter().map(|&literal| !literal).chain(thens.iter().copied()).collect();
        step = proof.chain(&clause, &after);
    }
    context.budget.progress.lemmas += 1;
    Rule::new(ifs, thens, step)
}
