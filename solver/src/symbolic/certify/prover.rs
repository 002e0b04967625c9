//! Proves clauses over signals with the SAT solver, and writes what it derives as lemmas.
//!
//! A clause that the solver is given is proved only once a derivation uses it.

use super::Proved;
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::{Fact, StepId};
use crate::symbolic::circuit::{Encoder, Netlist, Source, Timed};
use crate::symbolic::sat::{Answer, Derivation, DerivationId, Solver};

/// How the solver's cycles are read in the logic.
pub trait View {
    fn netlist(&self) -> impl Netlist;

    /// The literals that every lemma has besides its signals.
    fn guard(&self) -> Vec<Lit>;

    fn literal(&mut self, context: &mut Context, timed: Timed) -> Lit;

    /// Proves a clause of the solver that the encoder made itself. It may have the guard too.
    fn justify(&mut self, context: &mut Context, source: Source) -> Result<StepId, Reason>;

    /// The same for the ground's given clause at this position, from this cycle on.
    fn given(
        &mut self,
        context: &mut Context,
        position: usize,
        cycle: u32,
    ) -> Result<StepId, Reason>;
}

#[derive(Clone, Copy)]
enum Added {
    Given { position: usize, cycle: u32 },
    Proved(StepId),
}

pub struct Prover {
    encoder: Encoder,
    added: Vec<Added>,
    /// By derivation.
    steps: Vec<Option<StepId>>,
}

impl Default for Prover {
    fn default() -> Self {
        Prover { encoder: Encoder::new(Solver::recording()), added: Vec::new(), steps: Vec::new() }
    }
}

impl Prover {
    /// Adds a given clause of the ground, moved so many cycles on.
    pub fn give(&mut self, view: &impl View, clause: &[Timed], position: usize, cycle: u32) {
        let clause: Vec<Timed> = clause.iter().map(|l| l.signal.at(l.cycle + cycle)).collect();
        self.encoder.require(&view.netlist(), &clause, self.added.len());
        self.added.push(Added::Given { position, cycle });
    }

    /// Adds a clause that this step proves, perhaps with the guard.
    pub fn add(&mut self, view: &impl View, clause: &[Timed], step: StepId) {
        self.encoder.require(&view.netlist(), clause, self.added.len());
        self.added.push(Added::Proved(step));
    }

    /// The clause with the guard, if it follows.
    pub fn try_to_prove(
        &mut self,
        view: &mut impl View,
        context: &mut Context,
        clause: &[Timed],
    ) -> Result<Option<Fact>, Reason> {
        let denial: Vec<Timed> = clause.iter().map(|&literal| !literal).collect();
        let answer = self.encoder.solve(&view.netlist(), &denial, u64::MAX, &mut context.budget)?;
        (answer == Answer::Unsatisfiable).then(|| self.conclude(view, context, clause)).transpose()
    }

    pub fn prove(
        &mut self,
        view: &mut impl View,
        context: &mut Context,
        clause: &[Timed],
    ) -> Proved {
        Ok(self.try_to_prove(view, context, clause)?.expect("the search has seen that it follows"))
    }

    /// The same, where the reason is likely to lie close to the clause.
    pub fn prove_nearby(
        &mut self,
        view: &mut impl View,
        context: &mut Context,
        clause: &[Timed],
    ) -> Proved {
        let (denial, budget) = (Vec::from_iter(clause.iter().map(|&l| !l)), &mut context.budget);
        let answer = self.encoder.solve_nearby_first(&view.netlist(), &denial, u64::MAX, budget)?;
        assert_eq!(answer, Answer::Unsatisfiable, "the pass has seen that it follows");
        self.conclude(view, context, clause)
    }

    fn conclude(
        &mut self,
        view: &mut impl View,
        context: &mut Context,
        clause: &[Timed],
    ) -> Proved {
        let derivations = self.encoder.solver.derivations();
        let premises = match derivations.get(derivations.conclusion()) {
            Derivation::Given(_) => vec![derivations.conclusion()],
            Derivation::Chain { premises, .. } => premises.to_vec(),
        };
        let hints = premises.into_iter().map(|premise| self.step(view, context, premise));
        let hints = hints.collect::<Result<Vec<_>, _>>()?;
        let mut literals: Vec<Lit> =
            clause.iter().map(|&timed| view.literal(context, timed)).collect();
        literals.extend(view.guard());
        Ok(Fact::new(context.proof.chain(&literals, &hints), literals))
    }

    /// Writes a derivation to the proof, after all that it rests on.
    fn step(
        &mut self,
        view: &mut impl View,
        context: &mut Context,
        wanted: DerivationId,
    ) -> Result<StepId, Reason> {
        let Prover { encoder, added, steps } = self;
        let derivations = encoder.solver.derivations();
        steps.resize(derivations.len(), None);
        if let Some(step) = steps[wanted.0 as usize] {
            return Ok(step);
        }
        let (mut pending, guard) = (vec![wanted], view.guard());
        while let Some(&id) = pending.last() {
            context.budget.tick()?;
            let known = |id: &DerivationId| steps[id.0 as usize];
            let step = match (known(&id), derivations.get(id)) {
                (Some(step), _) => step,
                (None, Derivation::Given(tag)) => match encoder.source(tag) {
                    Source::Truth => context.proof.whole(Lit::TRUE, &[]).step,
                    Source::Added(number) => match added[number] {
                        Added::Given { position, cycle } => view.given(context, position, cycle)?,
                        Added::Proved(step) => step,
                    },
                    source => view.justify(context, source)?,
                },
                (None, Derivation::Chain { clause, premises }) => {
                    let Some(hints) = premises.iter().map(known).collect::<Option<Vec<_>>>() else {
                        pending.extend(premises.iter().filter(|&premise| known(premise).is_none()));
                        continue;
                    };
                    let literals =
                        clause.iter().map(|&l| view.literal(context, encoder.meaning(l)));
                    let clause: Vec<Lit> = literals.chain(guard.iter().copied()).collect();
                    context.proof.chain(&clause, &hints)
                }
            };
            steps[id.0 as usize] = Some(step);
            pending.pop();
        }
        Ok(steps[wanted.0 as usize].expect("it was written last"))
    }
}
