//! From what a search has shown of the circuit to the claims of the system's properties.

use cpdl_formats::system::{self, Claim};

use super::Netlist;
use super::axioms::Axioms;
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::certify::{
    Argument, Fairness, Ground, Horizon, Recurrence, Stage, definition, derive,
};
use crate::symbolic::circuit::Signal;
use crate::symbolic::machine::{Goal, Task};

/// What is known of a bad signal of the circuit.
enum Safety {
    /// `¬W ∨ ¬bad`
    Always(Fact),
    /// A horizon, and that it is safe from the start.
    Within(Horizon, Fact),
}

impl Netlist {
    /// The unit clause of each claim that the task was made for. With no argument, the task must have
    /// cleared the depth.
    pub fn prove(
        &mut self,
        task: &Task,
        positions: &[usize],
        argument: Option<&dyn Argument>,
        context: &mut Context,
    ) -> Result<Vec<Fact>, Reason> {
        let system = self.system().clone();
        let claims: Vec<&Claim> =
            positions.iter().map(|&at| &system.properties()[at].claim).collect();
        let Goal::Bad(joint) = task.goal else {
            let (Claim::Justice(justice), Some(argument)) = (claims[0], argument) else {
                unreachable!("a fair run has no depth")
            };
            return Ok(vec![self.prove_liveness(task, justice, argument, context)?]);
        };
        let (safety, image) =
            self.machine.on_stage(task, &mut self.axioms, context, |stage, context| {
                let safety = match (argument, self.depth) {
                    (Some(argument), _) => {
                        Safety::Always(prove_always(stage, context, argument, &mut self.proved)?)
                    }
                    (None, Some(cycles @ 1..)) => prove_within(stage, context, cycles)?,
                    (None, _) => Safety::Always(derive(context, [Lit::TRUE], [])),
                };
                Ok((safety, stage.ground.equate_with_image(context, joint)?))
            })?;
        let mut facts = Vec::new();
        for bad in claims.iter().flat_map(|claim| claim.signals()) {
            let mut links = self.link(context, bad, joint)?;
            links.extend(image.iter().cloned());
            let (target, paths) = (self.axioms.atom(&mut context.terms, bad), self.axioms.paths);
            let mut ground = self.machine.ground(&mut self.axioms);
            let (holds, fact) = match (&safety, self.depth) {
                (Safety::Always(good), None) => {
                    links.push(good.clone());
                    (!paths.reach(context, target), ground.unreachable(context, target, &links))
                }
                (_, depth) => {
                    let (holds, fact) = bounded(
                        &ground,
                        paths,
                        context,
                        (!target, depth.unwrap_or(0)),
                        &safety,
                        &links,
                    );
                    (holds, ground.at_start(context, &fact))
                }
            };
            facts.push(conclude(&mut self.axioms, context, holds, &fact));
        }
        Ok(facts)
    }

    /// Facts by which a property's bad signal makes the joint one true.
    fn link(
        &mut self,
        context: &mut Context,
        bad: system::Signal,
        joint: Signal,
    ) -> Result<Vec<Fact>, Reason> {
        let mut facts = self.axioms.bridge(&mut self.machine.reading(), context, bad)?;
        let own = self.axioms.wiring.signal(bad);
        if own != joint && self.machine.circuit.parts(joint).binary_search(&!own).is_ok() {
            let mut ground = self.machine.ground(&mut self.axioms);
            let [none, good] = [!joint, !own].map(|signal| ground.literal(context, signal));
            facts.push(Fact::new(context.proof.part(none, good), [!none, good]));
        }
        Ok(facts)
    }

    fn prove_liveness(
        &mut self,
        task: &Task,
        justice: &[system::Signal],
        argument: &dyn Argument,
        context: &mut Context,
    ) -> Result<Fact, Reason> {
        self.machine.on_stage(task, &mut self.axioms, context, |_, _| Ok(()))?;
        let fairness = self.fairness(justice, context)?;
        let holds = !fairness.literal;
        let refuted =
            self.machine.on_stage(task, &mut self.axioms, context, |stage, context| {
                let (circuit, cone) = (stage.circuit, stage.cone);
                let argue = |ground: &mut Ground, context: &mut Context| {
                    argument.prove(&mut Stage { ground, circuit, cone }, context)
                };
                stage.ground.refute_fair_run(context, fairness, argue)
            })?;
        Ok(conclude(&mut self.axioms, context, holds, &refuted))
    }

    /// `F` is `[step*](<step><step*>j & ...)`, and each target is the atom `j`.
    fn fairness(
        &mut self,
        justice: &[system::Signal],
        context: &mut Context,
    ) -> Result<Fairness, Reason> {
        let (paths, recurring) = (self.axioms.paths, self.axioms.wiring.recurring(justice));
        let targets: Vec<Lit> =
            recurring.iter().map(|&s| self.axioms.atom(&mut context.terms, s)).collect();
        let later: Vec<Fact> = targets.iter().map(|&target| paths.later(context, target)).collect();
        let all = context.terms.and(later.iter().map(|fact| !fact.clause[0]).collect());
        let (literal, now) = (!paths.reach(context, !all), paths.here(context, !all));
        let mut recurrences = Vec::new();
        for ((signal, target), later) in recurring.into_iter().zip(targets).zip(later) {
            let diamond = !later.clause[0];
            let part = (all != diamond)
                .then(|| Fact::new(context.proof.part(all, diamond), [!all, diamond]));
            let counted = context.proof.step_as_count(&mut context.terms, diamond);
            let (step, given) = (counted.clause[1], || [&now].into_iter().chain(&part));
            let ahead = derive(context, [!literal, later.clause[1]], given().chain([&later]));
            let leaves = derive(context, [!literal, step], given().chain([&counted]));
            let body = paths.successor(context, diamond);
            let mut shows = definition(context, body);
            shows.extend(self.axioms.bridge(&mut self.machine.reading(), context, signal)?);
            let signal = self.axioms.wiring.signal(signal);
            recurrences.push(Recurrence { signal, target, ahead, step, leaves, shows });
        }
        Ok(Fairness { literal, closed: paths.onward(context, !all), recurrences })
    }
}

/// What it has shown to hold in every cycle serves the later properties too.
fn prove_always(
    stage: &mut Stage,
    context: &mut Context,
    argument: &dyn Argument,
    proved: &mut (Vec<Signal>, usize),
) -> Result<Fact, Reason> {
    let (good, bad) = (argument.prove(stage, context)?, stage.cone.outer(stage.circuit.bad));
    stage.ground.remember_given(context);
    stage.ground.remember(!bad, good.clone());
    if let Some((invariant, cycles)) = argument.invariant(stage) {
        proved.0.extend([invariant, !bad]);
        proved.1 = proved.1.max(cycles);
    }
    Ok(good)
}

fn prove_within(stage: &mut Stage, context: &mut Context, cycles: usize) -> Result<Safety, Reason> {
    let resets: Vec<Signal> = stage.circuit.resets().map(|reset| stage.cone.outer(reset)).collect();
    let horizon = Horizon::new(stage.ground, context, stage.cone.outer(stage.circuit.bad), cycles);
    let initially = horizon.initially(stage.ground, context, &resets, cycles)?;
    Ok(Safety::Within(horizon, initially))
}

/// The literal of `good & [step](good & ...)` for so many cycles, and a clause of it, `¬W` and negated
/// reset values. The links must make `good` true where the bad signal is false.
fn bounded(
    ground: &Ground,
    paths: super::paths::Paths,
    context: &mut Context,
    (good, depth): (Lit, usize),
    safety: &Safety,
    links: &[Fact],
) -> (Lit, Fact) {
    let (mut holds, mut fact) = (Lit::TRUE, derive(context, [Lit::TRUE], []));
    for cycles in 1..=depth {
        let (safe, known) = match safety {
            Safety::Always(fact) => (Lit::TRUE, std::slice::from_ref(fact)),
            Safety::Within(horizon, _) => horizon.safe(cycles),
        };
        let (denial, mut facts) = ([!ground.within(), !safe], [known, links].concat());
        if cycles > 1 {
            let there = context.proof.swapped(&mut context.terms, &fact);
            let step = [ground.closure(), &ground.hypothesis_parts()[3]];
            facts.push(paths.boxed(
                context,
                holds,
                &denial,
                step.into_iter().chain(known).chain([&there]),
            ));
            let later = paths.every_step(context, holds);
            holds = context.terms.and(vec![good, later]);
            facts.extend(definition(context, holds).pop());
        } else {
            holds = good;
        }
        fact = derive(context, [&denial[..], &[holds]].concat(), &facts);
    }
    let (mut clause, mut facts) = (vec![!ground.within(), holds], vec![&fact]);
    if let (Safety::Within(horizon, initially), 1..) = (safety, depth) {
        clause.extend(initially.clause.iter().filter(|&&literal| literal != horizon.safe(depth).0));
        facts.insert(0, initially);
    }
    (holds, derive(context, clause, facts))
}

/// The unit clause of `start -> holds`, from a clause of `holds` and negated reset values.
fn conclude(axioms: &mut Axioms, context: &mut Context, holds: Lit, fact: &Fact) -> Fact {
    let start = axioms.start(&mut context.terms);
    let claim = context.terms.or([!start, holds]);
    let mut facts =
        if claim == holds || claim == !start { Vec::new() } else { definition(context, claim) };
    for reset in
        fact.clause.iter().map(|&literal| !literal).filter(|&own| own != !holds && own != start)
    {
        facts.push(Fact::new(context.proof.part(start, reset), [!start, reset]));
    }
    derive(context, [claim], facts.iter().chain([fact]))
}
