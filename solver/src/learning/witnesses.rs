//! The worlds that show which subsumptions do not hold, and the models that list them.
//!
//! A world that leads to no individual fits every model. Any other fits the individuals' labels of its
//! day, and a later question may change those. Such a world counts for the time being, and is asked
//! for again, in a further model, if it no longer fits when the model is listed.

use cpdl_formats::{Atom, Syntax};

use super::search::Search;
use super::worlds::WorldId;
use crate::Reason;
use crate::context::Context;
use crate::model::Model;

pub struct Witnesses<'a> {
    syntax: &'a Syntax,
    /// By atom, and last for `true`: the classes at all of its worlds, in order; `None` while it has none.
    possible: Vec<Option<Vec<Atom>>>,
    /// For the next model: the worlds that fit any, and the roots that may not.
    independent: Vec<WorldId>,
    dependent: Vec<WorldId>,
    is_listed: Vec<bool>,
    /// The atoms of the world that is being seen, as a list and by atom. Empty between worlds.
    present: Vec<Atom>,
    is_present: Vec<bool>,
    pub models: Vec<Model>,
}

impl<'a> Witnesses<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        Witnesses {
            syntax,
            possible: vec![None; syntax.atoms().len() + 1],
            independent: Vec::new(),
            dependent: Vec::new(),
            is_listed: Vec::new(),
            present: Vec::new(),
            is_present: vec![false; syntax.atoms().len()],
            models: Vec::new(),
        }
    }

    /// The classes that the subject may imply, by its atom's index or the one after them for `true`.
    pub fn possible(&self, subject: usize) -> Option<&[Atom]> {
        self.possible[subject].as_deref()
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
        let Witnesses { syntax, possible, present, is_present, .. } = self;
        present.extend(atoms.filter(|&atom| !syntax.is_auxiliary(atom)));
        present.sort_unstable();
        present.iter().for_each(|atom| is_present[atom.index()] = true);
        for subject in present.iter().map(|atom| atom.index()).chain([possible.len() - 1]) {
            match &mut possible[subject] {
                Some(classes) => classes.retain(|class| is_present[class.index()]),
                none => {
                    let mut classes = present.clone();
                    classes.retain(|&atom| syntax.is_class(atom));
                    *none = Some(classes);
                }
            }
        }
        present.drain(..).for_each(|atom| is_present[atom.index()] = false);
    }

    /// Lists a model. Returns whether it has every world that has counted since the last one.
    pub fn list(&mut self, search: &mut Search, context: &mut Context) -> Result<bool, Reason> {
        let (mut roots, dependent) =
            (std::mem::take(&mut self.independent), std::mem::take(&mut self.dependent));
        let is_whole = context.nominals.is_empty() && dependent.is_empty();
        roots.extend(search.still_fitting(context, dependent)?);
        self.models.push(search.model(context, &roots)?);
        if !is_whole {
            self.possible.fill(None);
            let models = std::mem::take(&mut self.models);
            for model in &models {
                model.worlds().for_each(|world| self.see(model.atoms(world).iter().copied()));
            }
            self.models = models;
        }
        Ok(is_whole)
    }
}
