//! Consequence-based saturation, for problems whose rules leave no choice.
//!
//! The calculus is that of Kazakov, *Consequence-Driven Reasoning for Horn SHIQ Ontologies*, over the
//! rules and boxes that the search uses. Each class has one node, which only ever gains literals. The
//! nodes are the canonical model, so every subsumption that is not derived is refuted at once.

mod canonical;
mod label;
mod listing;
mod nodes;
mod proofs;
mod rules;

use std::cmp::Reverse;

use cpdl_formats::{Atom, Syntax};

use super::meaning::{Logic, Terminology};
use crate::answer::evidence::{Evidence, Summary, Verdict};
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::StepId;
use crate::{Hierarchy, Reason};
use canonical::Canonical;
use label::Halt;
use listing::Atoms;
use nodes::{Address, NodeId};
use proofs::Prover;

/// Runs a task on the canonical model. `None` if the problem is for the search.
fn saturate<T>(
    context: &mut Context,
    Terminology { meanings, rules }: &mut Terminology,
    task: impl FnOnce(&mut Canonical) -> Result<T, Halt>,
) -> Result<Option<T>, Reason> {
    if !context.is_plain() || !context.tuning.saturation {
        return Ok(None);
    }
    match Canonical::new(Logic { context, meanings }, rules).and_then(|mut model| task(&mut model))
    {
        Ok(found) => {
            context.usage.saturations += 1;
            Ok(Some(found))
        }
        Err(Halt::Unsuited) => Ok(None),
        Err(Halt::Limit(reason)) => Err(reason),
    }
}

/// Whether the goals have a model. `None` if the problem is for the search.
pub fn decide(context: &mut Context, goals: &[Lit]) -> Result<Option<Verdict>, Reason> {
    if !context.is_plain() {
        return Ok(None);
    }
    let terminology = &mut Terminology::new(context);
    saturate(context, terminology, |model| {
        let node = model.root(goals)?;
        model.finish()?;
        Ok(match model.nodes[node].refutation {
            Some(position) => {
                Verdict::Refuted(Prover::new(model).prove(model, Address { node, position })?)
            }
            None => Verdict::Model(listing::model(model, [node])),
        })
    })
}

/// The hierarchy of the classes. `None` if the problem is for the search.
pub fn classify(
    context: &mut Context,
    terminology: &mut Terminology,
    syntax: &Syntax,
) -> Result<Option<Evidence>, Reason> {
    let classes = syntax.atoms().filter(|&atom| syntax.is_class(atom));
    let classes = Vec::from_iter(classes.map(|class| (class, context.terms.atom(class))));
    saturate(context, terminology, |model| {
        let (top, mut subjects) = (model.root(&[])?, Vec::new());
        for &(class, literal) in &classes {
            subjects.push((class, model.root(&[literal])?));
            model.logic.context.budget.progress.classified =
                (subjects.len() as u64, classes.len() as u64);
        }
        model.finish()?;
        let mut taxonomy = Taxonomy::new(model, syntax);
        let universal = taxonomy.universal(model, top)?;
        let order = taxonomy.add_all(model, &subjects, universal.as_deref())?;
        let models = Vec::from_iter(
            universal.is_some().then(|| listing::model(model, [top].into_iter().chain(order))),
        );
        let Taxonomy { superclasses, claims, .. } = taxonomy;
        let summary = Summary::Hierarchy(Hierarchy {
            superclasses,
            universal: universal.unwrap_or_default(),
        });
        Ok(Evidence { models, claims, summary: Some(summary), ..Evidence::default() })
    })
}

/// Reads the hierarchy off the nodes, and proves as little of it as gives the rest by transitivity.
struct Taxonomy {
    prover: Prover,
    classes: Atoms,
    /// By atom. A class has none until its turn has come.
    superclasses: Vec<Option<Vec<Atom>>>,
    claims: Vec<StepId>,
}

impl Taxonomy {
    fn new(model: &Canonical, syntax: &Syntax) -> Taxonomy {
        let classes = Atoms::new(&model.logic.context.terms, |atom| syntax.is_class(atom));
        let (prover, superclasses) =
            (Prover::new(model), vec![Some(Vec::new()); syntax.atoms().len()]);
        Taxonomy { prover, classes, superclasses, claims: Vec::new() }
    }

    fn claim(&mut self, model: &mut Canonical, address: Address) -> Result<(), Reason> {
        self.prover.prove(model, address).map(|step| self.claims.push(step))
    }

    /// The classes of every world, in order, or `None` if there is no model.
    fn universal(
        &mut self,
        model: &mut Canonical,
        top: NodeId,
    ) -> Result<Option<Vec<Atom>>, Reason> {
        if let Some(position) = model.nodes[top].refutation {
            return self.claim(model, Address { node: top, position }).map(|()| None);
        }
        let mut found =
            Vec::from_iter(self.classes.at(model, NodeId::BASE).chain(self.classes.at(model, top)));
        found.sort_unstable_by_key(|pair| pair.0);
        found.iter().try_for_each(|pair| self.claim(model, pair.1))?;
        Ok(Some(found.into_iter().map(|pair| pair.0).collect()))
    }

    /// Returns the nodes of the satisfiable classes, each soon after a parent. That order keeps the
    /// worlds of a class together, and so the checker's sets small.
    fn add_all(
        &mut self,
        model: &mut Canonical,
        subjects: &[(Atom, NodeId)],
        universal: Option<&[Atom]>,
    ) -> Result<Vec<NodeId>, Reason> {
        let atoms = self.superclasses.len();
        let (mut heights, mut order) = (vec![0; atoms], Vec::new());
        for &(class, node) in subjects {
            match (model.nodes[node].refutation, universal) {
                (None, Some(_)) => {
                    heights[class.index()] = model.nodes[node].entries.len() as u32;
                    order.push((class, node));
                }
                (refutation, _) => {
                    self.superclasses[class.index()] = None;
                    if let Some(position) = refutation.filter(|_| universal.is_some()) {
                        self.claim(model, Address { node, position })?;
                    }
                }
            }
        }
        // The weaker of two classes has fewer literals. Its result then spares the other most proofs.
        // Classes that are near in the file stay near in time, which is kinder to the caches.
        let mut is_done = vec![true; atoms];
        order.iter().for_each(|subject| is_done[subject.0.index()] = false);
        let mut nodes = vec![NodeId::BASE; atoms];
        order.iter().for_each(|&(class, node)| nodes[class.index()] = node);
        order.reverse();
        let (mut proved_for, mut children, mut found) =
            (vec![None; atoms], vec![Vec::new(); atoms + 1], Vec::new());
        while let Some(&(class, node)) = order.last() {
            found.clear();
            if is_done[class.index()] {
                order.pop();
                continue;
            }
            found.extend(self.classes.at(model, node));
            let (height, waiting) = (heights[class.index()], order.len());
            for &(other, _) in found.iter().filter(|pair| !is_done[pair.0.index()]) {
                order.extend(
                    (heights[other.index()] < height).then(|| (other, nodes[other.index()])),
                );
            }
            if order.len() > waiting {
                continue;
            }
            is_done[class.index()] = true;
            found.sort_by_key(|pair| Reverse(heights[pair.0.index()]));
            let mut above = Vec::with_capacity(found.len());
            let mut add = |proved_for: &mut [Option<Atom>], other: Atom| {
                let is_new = proved_for[other.index()].replace(class) != Some(class);
                above.extend((is_new && other != class).then_some(other));
            };
            universal
                .into_iter()
                .flatten()
                .chain([&class])
                .for_each(|&other| add(&mut proved_for, other));
            let mut parent = None;
            for (other, address) in found.drain(..) {
                if proved_for[other.index()] != Some(class) {
                    self.claim(model, address)?;
                    let inherited = self.superclasses[other.index()].iter().flatten();
                    inherited.chain([&other]).for_each(|&further| add(&mut proved_for, further));
                    parent = parent
                        .or((heights[other.index()] < heights[class.index()]).then_some(other));
                }
            }
            above.sort_unstable();
            self.superclasses[class.index()] = Some(above);
            children[parent.map_or(atoms, Atom::index)].push((class, node));
        }
        let (mut nodes, mut pending) = (Vec::new(), std::mem::take(&mut children[atoms]));
        while let Some((class, node)) = pending.pop() {
            nodes.push(node);
            pending.append(&mut children[class.index()]);
        }
        Ok(nodes)
    }
}
