//! The worlds that show which subsumptions do not hold, and the models that list them.
//!
//! A world that leads to no individual fits every model. Any other fits the individuals' labels of its
//! day, and a later question may change those. Such a world counts for the time being, and is asked
//! for again, in a further model, if it no longer fits when the model is listed.

use std::ops::Range;

use cpdl_formats::{Atom, Syntax};

use super::search::Search;
use super::worlds::WorldId;
use crate::Reason;
use crate::context::Context;
use crate::model::Model;

pub struct Witnesses<'a> {
    syntax: &'a Syntax,
    /// By atom, and last for `true`.
    subjects: Vec<Sightings>,
    /// The classes of the worlds that are some subject's smallest, one world after another.
    classes: Vec<Atom>,
    /// For the next model: the worlds that fit any, and the roots that may not.
    independent: Vec<WorldId>,
    dependent: Vec<WorldId>,
    is_listed: Vec<bool>,
    /// The atoms of the world that is being seen. Empty between worlds.
    present: Vec<Atom>,
    pub models: Vec<Model>,
}

/// The worlds that have one subject. Their classes are intersected only on demand, since in a deep
/// hierarchy doing so for each subject of each world would be cubic.
#[derive(Clone, Default)]
struct Sightings {
    /// By the order in which they were seen.
    worlds: Vec<u32>,
    /// Where the classes of the smallest one are.
    smallest: Range<usize>,
}

impl<'a> Witnesses<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        Witnesses {
            syntax,
            subjects: vec![Sightings::default(); syntax.atoms().len() + 1],
            classes: Vec::new(),
            independent: Vec::new(),
            dependent: Vec::new(),
            is_listed: Vec::new(),
            present: Vec::new(),
            models: Vec::new(),
        }
    }

    /// The classes of one world of the subject, which is an atom's index or the one after them for
    /// `true`. `None` while it has no world.
    pub fn candidates(&self, subject: usize) -> Option<&[Atom]> {
        let Sightings { worlds, smallest } = &self.subjects[subject];
        (!worlds.is_empty()).then(|| &self.classes[smallest.clone()])
    }

    /// The number of worlds with the subject. A class has at least as many as any that implies it.
    pub fn frequency(&self, subject: usize) -> usize {
        self.subjects[subject].worlds.len()
    }

    /// Whether every world of the subject has the class.
    pub fn is_possible(&self, subject: usize, class: Atom) -> bool {
        let (own, mut rest) =
            (&self.subjects[subject].worlds, &self.subjects[class.index()].worlds[..]);
        // The newest worlds were made to refute something, so they come first.
        own.len() <= rest.len()
            && own.iter().rev().all(|world| {
                let at = if rest.last() == Some(world) {
                    Ok(rest.len() - 1)
                } else {
                    rest.binary_search(world)
                };
                at.map(|at| rest = &rest[..at]).is_ok()
            })
    }

    pub fn add(&mut self, search: &Search, context: &Context, root: WorldId) {
        let worlds = search.worlds();
        if search.depends_on_individuals(root) {
            self.dependent.push(root);
            return self.see(worlds.atoms(root, &context.terms));
        }
        self.is_listed.resize(worlds.len(), false);
        let mut pending = vec![root];
        while let Some(world) = pending.pop() {
            if !std::mem::replace(&mut self.is_listed[world.index()], true) {
                self.independent.push(world);
                self.see(worlds.atoms(world, &context.terms));
                pending.extend(worlds[world].targets());
            }
        }
    }

    /// Takes note of the atoms of one world.
    pub fn see(&mut self, atoms: impl Iterator<Item = Atom>) {
        let Witnesses { syntax, subjects, classes, present, .. } = self;
        present.extend(atoms.filter(|&atom| !syntax.is_auxiliary(atom)));
        let (top, start) = (subjects.len() - 1, classes.len());
        classes.extend(present.iter().filter(|&&atom| syntax.is_class(atom)));
        let (number, mut is_kept) = (subjects[top].worlds.len() as u32, false);
        for subject in present.drain(..).map(Atom::index).chain([top]) {
            let Sightings { worlds, smallest } = &mut subjects[subject];
            if worlds.is_empty() || classes.len() - start < smallest.len() {
                (*smallest, is_kept) = (start..classes.len(), true);
            }
            worlds.push(number);
        }
        if !is_kept {
            classes.truncate(start);
        }
    }

    /// Lists a model. Returns whether it has every world that has counted since the last one.
    pub fn list(&mut self, search: &mut Search, context: &mut Context) -> Result<bool, Reason> {
        let (mut roots, dependent) =
            (std::mem::take(&mut self.independent), std::mem::take(&mut self.dependent));
        let is_whole = context.nominals.is_empty() && dependent.is_empty();
        roots.extend(search.still_fitting(context, dependent)?);
        self.models.push(search.model(context, &roots)?);
        if !is_whole {
            self.subjects.fill(Sightings::default());
            self.classes.clear();
            let models = std::mem::take(&mut self.models);
            for model in &models {
                model.worlds().for_each(|world| self.see(model.atoms(world).iter().copied()));
            }
            self.models = models;
        }
        Ok(is_whole)
    }
}
