//! Links a world in a problem with counts or nominals, and mends its links to individuals.
//!
//! What follows from a nominal with no choice becomes a rule about the individual at the far end.
//! Anything else is imposed on that individual, as a choice that may be taken back.

use rustc_hash::FxHashSet;

use super::eventualities::Deadlines;
use super::naming::name_neighbours;
use super::rigid;
use super::skolem::Skolem;
use super::table::{Individuals, number, outward};
use super::wants::{CarriedAlong, Cause, Objection, Source, Want, wants};
use crate::Reason;
use crate::context::Context;
use crate::learning::cdcl::{Assumption, Cdcl, Outcome, Rule};
use crate::learning::counting::facts::{self, Unique};
use crate::learning::counting::{
    self, Argument, Bundle, Exclusions, Parent, Plan, Planner, Split, cell,
};
use crate::learning::label::Label;
use crate::learning::link::{Linker, Visit};
use crate::learning::meaning::Logic;
use crate::learning::request::Request;
use crate::learning::solvers::Layer;
use crate::learning::successor::Successors;
use crate::normal::Lit;
use crate::proof::Fact;

/// Planning for one literal of a cell takes as long as visiting so many watches.
const WATCHES_PER_PLANNED: u64 = 40;

/// All that a search knows about counts and individuals.
pub struct Neighbours {
    pub planner: Planner,
    pub individuals: Individuals,
    pub deadlines: Deadlines,
    pub(super) skolem: Skolem,
    pub(super) exclusions: Exclusions,
}

/// A bundle, the name of its individual, and one thing that is wrong between them.
type Flaw<'a> = (&'a Bundle, Lit, Want);

impl Linker for Neighbours {
    const CHECKS_EVERY_WORLD: bool = true;

    fn link(&mut self, successors: &mut Successors, visit: Visit) -> Result<Vec<Rule>, Reason> {
        let Successors { logic, worlds, .. } = successors;
        let label = &worlds[visit.world].label.clone();
        let plan = &match self.planner.plan(logic, label) {
            Ok(plan) => plan,
            Err(lemmas) => return Ok(lemmas),
        };
        let names = &logic.meanings.names_in(worlds.base(), label);
        // Turns are counted in ticks, and each name of a world adds to the work on all its links.
        names.iter().skip(1).try_for_each(|_| logic.context.budget.tick())?;
        // Beside many names the plans grow, and the other procedures get their turns by this count.
        let cells = plan.bundles.iter().map(|bundle| bundle.cell.len() as u64).sum::<u64>();
        logic.context.budget.watches += WATCHES_PER_PLANNED * cells;
        // The predecessor of a world at depth 1 may be an individual, which is nobody's child.
        let predecessor = visit.predecessor.filter(|_| visit.depth > 1);
        let likely =
            &Vec::from_iter(names.is_empty().then_some(visit.world).into_iter().chain(predecessor));
        let has_named = plan.named().next().is_some();
        let outward = &if has_named { outward(logic.meanings, label) } else { Vec::new() };
        let source = &Source { label, outward, name: names.first().copied() };
        // What needs no choice comes first, since it decides many of the rest.
        let mut lemmas = counting::check_loop(successors, visit.world, (label, names), plan);
        let mut flaws = Vec::new();
        if lemmas.is_empty() && has_named {
            (lemmas, flaws) = self.exchange_facts(successors, source, plan)?;
        }
        if lemmas.is_empty() {
            let (planner, choices) = (&self.planner, &self.individuals.choices);
            let is_ruled_out = &|rigid| choices.is_ruled_out(rigid);
            let exclusions = &self.exclusions;
            let parent = Parent { label, names, plan, planner, exclusions, likely, is_ruled_out };
            lemmas = counting::link(successors, visit.world, &parent)?;
        }
        if lemmas.is_empty() { self.mend(successors, (source, visit), flaws) } else { Ok(lemmas) }
    }
}

impl Neighbours {
    /// What is wrong with a world's links to individuals.
    pub fn flaws<'a>(
        &mut self,
        successors: &mut Successors,
        source: &Source,
        plan: &'a Plan,
    ) -> Vec<Flaw<'a>> {
        let (mut flaws, mut carried) = (Vec::new(), CarriedAlong::default());
        for (bundle, name) in plan.named() {
            let wants = wants(
                successors,
                (&self.planner, &mut self.individuals),
                source,
                (bundle, name),
                &mut carried,
            );
            flaws.extend(wants.into_iter().map(|want| (bundle, name, want)));
        }
        flaws
    }

    /// The deterministic part of mending. What the source entails about the individuals becomes rules
    /// for them, and what their boxes ask of it becomes lemmas for it. Returns those lemmas, and the
    /// flaws that need a choice.
    fn exchange_facts<'a>(
        &mut self,
        successors: &mut Successors,
        source: &Source,
        plan: &'a Plan,
    ) -> Result<(Vec<Rule>, Vec<Flaw<'a>>), Reason> {
        let meanings = &*successors.logic.meanings;
        let own = source.name.map(|name| number(meanings, name));
        self.individuals.meet(meanings);
        plan.named().for_each(|(_, name)| self.individuals.rely(own, number(meanings, name)));
        let mut flaws = self.flaws(successors, source, plan);
        self.pass_on_certainties(successors, source, &mut flaws)?;
        let (mut lemmas, mut left, mut asked) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (bundle, name, want) in flaws {
            successors.logic.context.budget.tick()?;
            match want {
                Want::FirstName(first) => {
                    let known = self.individuals.aliases.earlier(name).filter(|own| own.0 == first);
                    let core = known.map(|(_, step)| Fact::new(step, [first, !name]));
                    lemmas.push(name_first(successors, plan, (bundle, name), (first, core))?)
                }
                Want::Here(Objection::Box(carried)) if asked.contains(&carried.body) => {}
                Want::Here(objection @ Objection::Box(carried)) => {
                    let lemma = self.give_way(successors, source, (bundle, name), objection)?;
                    asked.extend(lemma.is_some().then_some(carried.body));
                    lemmas.extend(lemma);
                }
                Want::There(..) | Want::Here(Objection::Cap(_)) => left.push((bundle, name, want)),
            }
        }
        for same_link in left.chunk_by(|one, next| one.1 == next.1) {
            if lemmas.is_empty() {
                lemmas.extend(refute_link(successors, source.label, same_link[0].0)?);
            }
        }
        Ok((lemmas, left))
    }

    /// Imposes on the individuals what the source wants of them, or returns lemmas that it breaks.
    fn mend(
        &mut self,
        successors: &mut Successors,
        (source, visit): (&Source, Visit),
        flaws: Vec<Flaw>,
    ) -> Result<Vec<Rule>, Reason> {
        // New names come last: a conflict may show without them, and they cannot be taken back.
        let has_wishes = flaws.iter().any(|flaw| matches!(flaw.2, Want::There(..)));
        for (bundle, name, want) in flaws {
            let logic = &mut successors.logic;
            let lemma = match want {
                Want::There(literal, cause) => {
                    let refused = self.individuals.impose(logic, name, literal)?;
                    if refused.is_none() {
                        self.individuals.wait_for(logic.meanings, source.name, name);
                    }
                    refused.map(|refused| {
                        let rigid = rigid::at(logic, name, refused);
                        let mut argument = bundle.argument(logic);
                        explain(logic, &mut argument, source, cause);
                        bundle.lemma(logic, argument, &[], &[rigid])
                    })
                }
                Want::Here(objection) if self.individuals.may_name(has_wishes) => {
                    if let Objection::Cap(cap) = &objection
                        && self.skolem.name(
                            successors,
                            (&self.planner, &mut self.individuals),
                            visit,
                            (name, cap),
                        )
                    {
                        break;
                    }
                    self.give_way(successors, source, (bundle, name), objection)?
                }
                Want::Here(_) | Want::FirstName(_) => None,
            };
            if let Some(lemma) = lemma {
                return Ok(vec![lemma]);
            }
        }
        Ok(Vec::new())
    }

    /// Takes out the flaws that a rule about the individual at the far end mends, and adds those rules.
    fn pass_on_certainties(
        &mut self,
        Successors { logic, solvers, .. }: &mut Successors,
        source: &Source,
        flaws: &mut Vec<Flaw>,
    ) -> Result<(), Reason> {
        let known = &mut self.individuals.certain;
        flaws.retain(|flaw| !matches!(flaw.2, Want::There(l, _) if known.contains(&(flaw.1, l))));
        let (solver, mut rules) = (&mut solvers[Layer::ROOT], Vec::new());
        let Some(own) = source.name.filter(|&name| rigid::is_nominal(logic, name)) else {
            return Ok(());
        };
        let has_wishes = flaws.iter().any(|flaw| matches!(flaw.2, Want::There(..)));
        if !has_wishes || !solver.force(logic, &[Assumption::need(own)])? {
            return Ok(());
        }
        let mut passed = FxHashSet::default();
        for same_link in flaws.chunk_by(|one, next| one.1 == next.1) {
            let name = same_link[0].1;
            for (literals, rule) in certain_wants(logic, solver, (source, own), same_link) {
                passed.extend(literals.into_iter().map(|literal| (name, literal)));
                rules.push((name, rule));
            }
        }
        flaws.retain(|flaw| !matches!(flaw.2, Want::There(l, _) if passed.contains(&(flaw.1, l))));
        self.individuals.certain.extend(passed);
        for (name, rule) in rules {
            self.individuals.add_certain(logic, solver, name, rule);
        }
        Ok(())
    }

    /// The source breaks a box or a cap of the individual. Returns the lemma that the source meets it,
    /// or else that the individual does not have it. If the source has chosen the second already, and
    /// that can be imposed, no lemma is needed.
    fn give_way(
        &mut self,
        successors: &mut Successors,
        source: &Source,
        (bundle, name): (&Bundle, Lit),
        objection: Objection,
    ) -> Result<Option<Rule>, Reason> {
        let Successors { logic, solvers, .. } = successors;
        let solver = &mut solvers[Layer::ROOT];
        let culprit = match &objection {
            Objection::Box(carried) => carried.owner,
            Objection::Cap(cap) => cap.literal,
        };
        // A hub may force thousands of literals, so that is not followed again for each source.
        let (forced, key) = (&mut self.individuals.forced, (name, culprit));
        if !forced.contains_key(&key)
            && solver.force(logic, &[Assumption::need(name)])?
            && solver.is_forced(culprit)
        {
            forced.insert(key, solver.explain(&mut logic.context.proof, culprit));
        }
        let (mut argument, escape);
        if let Some(core) = forced.get(&key) {
            if let Objection::Box(carried) = objection {
                let request = Request::bare(source.label.clone(), vec![carried.symbol.converse()]);
                return Ok(Some(counting::lift(logic, bundle, &request, core, None)));
            }
            (argument, escape) = (bundle.argument(logic), None);
            argument.add(&facts::swapped(logic, core));
        } else {
            let denial = logic.opposite(culprit);
            let rigid = self.individuals.rigid(logic, name, denial);
            if source.label.has(rigid) && self.individuals.impose(logic, name, denial)?.is_none() {
                self.individuals.wait_for(logic.meanings, source.name, name);
                return Ok(None);
            }
            argument = bundle.argument(logic);
            let there = logic.swap(denial);
            facts::oppose(logic, &mut argument, there);
            escape = Some(rigid);
        }
        let is_naming = matches!(objection, Objection::Cap(_));
        let (thens, fact): (Vec<Lit>, Fact) = match objection {
            Objection::Box(carried) => (vec![carried.body], facts::crossing(logic, carried)),
            Objection::Cap(cap) => {
                let (mut picks, fact) = name_neighbours(logic, name, &cap)?;
                picks.extend(cap.qualifier.map(|qualifier| logic.swap(!qualifier)));
                (picks, fact)
            }
        };
        argument.add(&facts::swapped(logic, &fact));
        let lemma = bundle.lemma(logic, argument, &thens, escape.as_slice());
        if is_naming {
            // The individual counts its own children exactly, so they need no names.
            solver.waive(&lemma, logic.swap(name));
        }
        Ok(Some(lemma))
    }
}

/// Replaces the argument's assumptions by the proofs that the nominal `own` forces them.
fn discharge(logic: &mut Logic, solver: &mut Cdcl, own: Lit, argument: &mut Argument) {
    for assumed in argument.take_assumptions() {
        if assumed != own && solver.is_forced(assumed) {
            argument.add(&solver.explain(&mut logic.context.proof, assumed));
        }
    }
}

/// The rules that give the individual at the far end what one link of the nominal `own` wants of it
/// with no choice, each with the literals that it gives. The solver has followed what `own` forces.
fn certain_wants(
    logic: &mut Logic,
    solver: &mut Cdcl,
    (source, own): (&Source, Lit),
    flaws: &[Flaw],
) -> Vec<(Vec<Lit>, Rule)> {
    let wanted = |flaw: &Flaw| match flaw.2 {
        Want::There(_, Cause::Box(carried)) if !solver.is_forced(carried.owner) => None,
        Want::There(literal, cause) if literal != Lit::TRUE => Some((literal, cause)),
        _ => None,
    };
    let (mut wants, (bundle, name, _)) =
        (Vec::from_iter(flaws.iter().filter_map(wanted)), &flaws[0]);
    if wants.is_empty() {
        return Vec::new();
    }
    let (mut arrival, mut rules) = (arrival(logic, bundle, *name), Vec::new());
    discharge(logic, solver, own, &mut arrival);
    let is_filler = |want: &(Lit, Cause)| matches!(want.1, Cause::Cell);
    // A cap of one may join many demands. A rule for each filler would repeat an argument as long as all.
    if wants.iter().filter(|want| is_filler(want)).count() > 1 {
        let implied = arrival.consequences(&[own, logic.swap(*name)]);
        let mut fillers = Vec::from_iter(wants.extract_if(.., |w| is_filler(w)).map(|want| want.0));
        fillers.retain(|&filler| implied(logic.swap(filler)));
        if !fillers.is_empty() {
            let Context { terms, proof, .. } = logic.context;
            let (all, mut argument) = (terms.and(fillers.clone()), arrival.clone());
            if fillers.len() > 1 {
                let whole = proof.whole(all, terms.parts(all));
                argument.add(&proof.swapped(terms, &whole));
            }
            rules.extend(rigid::certain(logic, &argument, (own, *name), all).map(|r| (fillers, r)));
        }
    }
    for (literal, cause) in wants {
        let mut argument = arrival.clone();
        explain(logic, &mut argument, source, cause);
        discharge(logic, solver, own, &mut argument);
        let rule = rigid::certain(logic, &argument, (own, *name), literal);
        rules.extend(rule.map(|rule| (vec![literal], rule)));
    }
    rules
}

/// A lemma against a link that no label of its individual would fit, whatever is imposed elsewhere.
fn refute_link(
    successors: &mut Successors,
    label: &Label,
    bundle: &Bundle,
) -> Result<Option<Rule>, Reason> {
    let symbols = cell::symbols(&successors.logic.context.terms, &bundle.written);
    let request = successors.request(label, &symbols);
    let Successors { logic, solvers, .. } = successors;
    let own = cell::fillers(logic, &bundle.written).into_iter().map(Assumption::need);
    let own: Vec<Assumption> = own.collect();
    Ok(match solvers[Layer::ROOT].solve(logic, [&own, &request.assumptions])? {
        Outcome::World => None,
        Outcome::Core(core) => Some(counting::lift(logic, bundle, &request, &core, None)),
    })
}

/// The lemma by which a link to an alias comes to name the individual that stands for it. Unless the
/// two are certain to be one, as a `core` may show, the link would rather keep them apart.
fn name_first(
    successors: &mut Successors,
    plan: &Plan,
    (bundle, name): (&Bundle, Lit),
    (first, mut core): (Lit, Option<Fact>),
) -> Result<Rule, Reason> {
    let request = Request::bare(Label::default(), Vec::new());
    let Successors { logic, solvers, .. } = successors;
    let solver = &mut solvers[Layer::ROOT];
    if core.is_none() && solver.force(logic, &[Assumption::need(name)])? && solver.is_forced(first)
    {
        core = Some(solver.explain(&mut logic.context.proof, first));
    }
    if let Some(core) = core {
        return Ok(counting::lift(logic, bundle, &request, &core, Some(first)));
    }
    let otherwise = logic.swap(first);
    Ok(counting::split(logic, plan, bundle, Split { wanted: !otherwise, otherwise, guards: &[] }))
}

/// The argument that a `y` with the name has all of the bundle's cell.
fn arrival(logic: &mut Logic, bundle: &Bundle, name: Lit) -> Argument {
    let (mut argument, there) = (bundle.argument(logic), logic.swap(name));
    let mut demands = bundle.joints.iter().map(|joint| joint.0).chain([bundle.lead]);
    let terms = &mut logic.context.terms;
    let naming = demands.find(|&demand| cell::has(&cell::demanded(terms, demand).1, there));
    let naming = naming.expect("a demand gave the name");
    argument.add(&facts::only(logic, naming, Unique { body: there, cap: None }));
    argument.assume(naming);
    argument
}

/// Adds why a neighbour with the bundle's cell has the literal that it is wanted to have.
fn explain(logic: &mut Logic, argument: &mut Argument, source: &Source, cause: Cause) {
    match (cause, source.name) {
        (Cause::Box(carried), _) => {
            argument.add(&facts::crossing(logic, carried));
            argument.assume(carried.owner);
        }
        (Cause::Echo(symbol), Some(name)) => {
            let crossing = facts::plain_crossing(logic, symbol.converse(), !name);
            argument.add(&facts::swapped(logic, &crossing));
            argument.assume(name);
        }
        (Cause::Cell, _) | (Cause::Echo(_), None) => {}
    }
}
