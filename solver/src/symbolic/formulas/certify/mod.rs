//! Proves of the formulas what a search has found of their circuit.
//!
//! An invariant of cubes is proved directly, in `cubes`. Any other argument is proved by
//! `symbolic::certify`, which reads the circuit through an [`Embedding`].

mod crossing;
mod cubes;
mod embedding;
mod frames;
mod glue;
mod invariant;
mod prover;
mod star;
mod start;

use super::recover::Recovered;
use crate::context::Context;
use crate::symbolic::certify::{Argument, FrontEnd, Proved};
use crate::symbolic::machine::{Machine, Task};
pub use cubes::refute_by_cubes;
pub use embedding::Embedding;
pub use glue::{Glue, distinct, for_some_successor};
pub use prover::Prover;
pub use star::Star;
pub use start::in_terms_of_start;

/// A clause of negated literals of the question, whose reach term is one of the star.
pub fn refute_path(
    context: &mut Context,
    recovered: &Recovered,
    star: &Star,
    (machine, task): (&mut Machine, &Task),
    argument: &dyn Argument,
) -> Proved {
    let base = context.terms.name(recovered.constants.clone());
    let (inside, bad) = (star.inside(&mut context.terms, base), recovered.encoding.circuit.bad);
    let (mut embedding, target) =
        (Embedding::new(context, recovered, &inside), star.control.target);
    let (step, mut facts) = (embedding.step(), Vec::new());
    machine.on_stage(task, &mut embedding, context, |stage, context| {
        facts.push(argument.prove(stage, context)?);
        facts.extend(stage.ground.equate_with_image(context, bad)?);
        Ok(())
    })?;
    let reading = &mut machine.reading();
    let bad = embedding.literal(reading, context, bad);
    facts.push(embedding.prove(reading, context, &[!target, bad], &[])?);
    let stays = embedding.prove(reading, context, &[!base, !star.step, step], &[])?;

    let ground = machine.ground(&mut embedding);
    let invariant = context.terms.name(vec![base, ground.within()]);
    let safe = Glue::new(context).opening([invariant]).using(&facts).derive([!invariant, !target]);
    let clause = [!star.step, !invariant, context.terms.swap(invariant)];
    let glue = Glue::new(context).opening([invariant, step]).using([&stays, ground.closure()]);
    let closed = glue.opening_there(invariant).derive(clause);
    let induction = star.induction(context, (target, invariant), &safe, &closed);
    let clause = [!base, !ground.within(), !recovered.question.reach];
    let within = Glue::new(context).opening([invariant]).using([&induction]).derive(clause);
    let refuted = ground.at_start(context, &within);
    let others = refuted.clause.iter().copied().filter(|&literal| literal != !base);
    let clause = distinct(others.chain(recovered.constants.iter().map(|&literal| !literal)));
    let whole = context.proof.whole(base, &recovered.constants);
    Ok(in_terms_of_start(context, recovered, &clause, vec![whole, refuted]))
}
