//! Finds the world for a bundle's children.
//!
//! A child is solved together with its link: its label has the edges back to the parent that a cap may
//! count, and whatever it asks of the parent because the parent is the neighbour that it demands.

use super::bundle::Bundle;
use super::cell;
use super::lift::lift;
use super::partition::Exclusions;
use super::plan::{Plan, Planner};
use super::split::{Split, split};
use crate::Reason;
use crate::learning::cdcl::{Assumption, Cost, Rule};
use crate::learning::label::Label;
use crate::learning::link::Answer;
use crate::learning::meaning::{Kind, Logic};
use crate::learning::request::Request;
use crate::learning::solvers::Layer;
use crate::learning::successor::{Attempt, Successors};
use crate::learning::worlds::WorldId;
use crate::normal::{Lit, Sym};

/// The world whose children are sought.
pub struct Parent<'a> {
    pub label: &'a Label,
    /// In order.
    pub names: &'a [Lit],
    pub plan: &'a Plan,
    pub planner: &'a Planner,
    pub exclusions: &'a Exclusions,
    /// Worlds that may do as a child.
    pub likely: &'a [WorldId],
    /// Whether a rigid literal is false in the model that is being built.
    pub is_ruled_out: &'a dyn Fn(Lit) -> bool,
}

/// Why a label will not do as a child.
enum Misfit {
    /// It has a name, an edge or `same`, which the demand must decide first.
    Undecided(Lit),
    /// It has this literal, which asks for something that the parent or the model lacks.
    Refused(Lit),
    /// It demands its parent by this name, and must be told that the parent has it.
    NamesParent(Lit),
}

/// The literals that a child must need for the bundle's sake, and those that it must not have.
pub fn assumptions(logic: &mut Logic, bundle: &Bundle) -> (Vec<Lit>, Vec<Lit>) {
    let (mut needed, mut forbidden) = (Vec::new(), Vec::new());
    for &literal in &bundle.cell {
        let there = logic.swap(literal);
        match logic.context.terms.as_edge(there) {
            Some(back) if !logic.context.edges.is_counted(back) => {}
            None if logic.context.terms.is_link(there) => forbidden.push(!there),
            _ => needed.push(there),
        }
    }
    (needed, forbidden)
}

impl Parent<'_> {
    /// `request` is for the bundle's edges, and may come to forbid more.
    pub fn child(
        &self,
        successors: &mut Successors,
        bundle: &Bundle,
        request: &mut Request,
    ) -> Result<Answer, Reason> {
        let (needed, forbidden) = assumptions(&mut successors.logic, bundle);
        let suits = |successors: &Successors, world| self.suits(successors, bundle, world);
        if let Some(world) = successors.cover_where(request, &needed, self.likely, suits) {
            return Ok(Answer::World(world));
        }
        let mut own: Vec<Assumption> = needed.iter().copied().map(Assumption::need).collect();
        own.extend(forbidden.into_iter().map(Assumption::forbid));
        loop {
            let label = match successors.attempt(Layer::ROOT, request, &own, &[])? {
                Attempt::Found(label) => label,
                Attempt::Failed(core) => {
                    let lemma = lift(&mut successors.logic, bundle, request, &core, None);
                    return Ok(Answer::Failed(lemma));
                }
                Attempt::Refused(refused) => {
                    let cores = successors.forced_refusals(Layer::ROOT, &refused);
                    if !cores.is_empty() {
                        let lemma = |core| lift(&mut successors.logic, bundle, request, core, None);
                        return Ok(Answer::Lacking(cores.iter().map(lemma).collect()));
                    }
                    successors.requests.forbid(&refused);
                    *request = successors.request(&request.parent, &request.symbols);
                    continue;
                }
            };
            let mut misfits = self.misfits(successors, bundle, &label);
            let ruled_out = label.iter().filter(|&&literal| {
                successors.logic.meanings.kind(literal) == Kind::Rigid
                    && (self.is_ruled_out)(literal)
            });
            misfits.extend(ruled_out.map(|&literal| Misfit::Refused(literal)));
            if misfits.is_empty() {
                let world = successors.worlds.intern(label, Layer::ROOT, successors.logic.meanings);
                request.keys(&needed).for_each(|key| successors.worlds.remember(key, world));
                return Ok(Answer::World(world));
            }
            let lemmas = self.mend(successors, (bundle, request), &misfits, &mut own);
            if !lemmas.is_empty() {
                return Ok(Answer::Lacking(lemmas));
            }
        }
    }

    /// Whether a world that has what the request needs can be the bundle's child.
    pub fn suits(&self, successors: &Successors, bundle: &Bundle, world: WorldId) -> bool {
        let world = &successors.worlds[world];
        (!world.knows_parent && self.names.is_empty())
            || self.misfits(successors, bundle, &world.label).is_empty()
    }

    fn misfits(&self, successors: &Successors, bundle: &Bundle, label: &Label) -> Vec<Misfit> {
        let (meanings, terms) = (&*successors.logic.meanings, &successors.logic.context.terms);
        let base = successors.worlds.base();
        // A world can have hundreds of names, so the label is read once for all of them.
        let (mut demanded, mut told) = (Vec::new(), Vec::new());
        let of_parent = |&literal: &Lit| match meanings.kind(literal) {
            Kind::Parent(name) => self.names.binary_search(&name).is_ok().then_some(name),
            _ => None,
        };
        for literal in
            label.iter().chain(self.planner.demands()).take_while(|_| !self.names.is_empty())
        {
            match meanings.kind(*literal) {
                Kind::Diamond(_, body) if self.names.binary_search(&body).is_ok() => {
                    demanded.push(body)
                }
                Kind::Count => {
                    let (_, body) = terms.counted(*literal);
                    demanded.extend(terms.conjuncts(&body).iter().filter_map(of_parent));
                }
                _ => told.extend(of_parent(literal)),
            }
        }
        demanded.sort_unstable();
        demanded.dedup();
        told.sort_unstable();
        demanded.retain(|name| told.binary_search(name).is_err());
        let mut misfits = Vec::from_iter(demanded.into_iter().map(Misfit::NamesParent));
        if let Some(&name) = meanings.names_in(base, label).first() {
            // A child that knows its parent's name may need none of its own.
            return if misfits.is_empty() { vec![Misfit::Undecided(name)] } else { misfits };
        }
        for &literal in label.iter() {
            match meanings.kind(literal) {
                Kind::Link if literal.is_positive() => {
                    let back = terms.as_edge(literal).map(|symbol| symbol.converse());
                    let is_there = |&own: &Lit| back.is_some() && terms.as_edge(own) == back;
                    if !bundle.cell.iter().any(is_there) {
                        misfits.push(Misfit::Undecided(literal));
                    }
                }
                Kind::Parent(asked) if !meanings.holds(terms, base, self.label, asked) => {
                    misfits.push(Misfit::Refused(literal));
                }
                _ => {}
            }
        }
        misfits
    }

    /// Returns lemmas for the parent, or else adds assumptions against the label just found.
    fn mend(
        &self,
        Successors { logic, solvers, .. }: &mut Successors,
        (bundle, request): (&Bundle, &Request),
        misfits: &[Misfit],
        own: &mut Vec<Assumption>,
    ) -> Vec<Rule> {
        let (solver, mut lemmas) = (&mut solvers[Layer::ROOT], Vec::new());
        let mut undecided = None;
        for misfit in misfits {
            match *misfit {
                Misfit::Undecided(literal) | Misfit::Refused(literal)
                    if solver.is_forced(literal) =>
                {
                    let core = solver.explain(&mut logic.context.proof, literal);
                    let gain = matches!(misfit, Misfit::Undecided(_)).then_some(literal);
                    lemmas.push(lift(logic, bundle, request, &core, gain));
                }
                Misfit::Undecided(literal) => undecided = Some(literal),
                Misfit::Refused(literal) => own.push(Assumption::forbid(literal)),
                Misfit::NamesParent(name) => own.push(Assumption::need(logic.swap(name))),
            }
        }
        if let Some(literal) = undecided.filter(|_| lemmas.is_empty()) {
            // The child chose it. A name may have been its only way out, but an edge hardly ever is.
            let is_name = logic.meanings.individual(literal).is_some();
            let wanted = logic.swap(if is_name { literal } else { !literal });
            debug_assert!(!cell::has(&bundle.cell, wanted) && !cell::has(&bundle.cell, !wanted));
            // Where the individual counts those who link to it, it may have no room for all parents
            // with this demand. So a named parent chooses for itself, and the next tries another name.
            let terms = &logic.context.terms;
            let is_counted = |symbol: &Sym| logic.context.edges.is_counted(symbol.converse());
            let is_scarce = is_name && cell::symbols(terms, &bundle.cell).iter().any(is_counted);
            let guards = &self.names[..self.names.len().min(usize::from(is_scarce))];
            logic.meanings.raise_cost(literal, guards.len() as Cost);
            let how = Split { wanted, otherwise: !wanted, guards };
            lemmas.push(split(logic, self.plan, bundle, how));
        }
        lemmas
    }
}
