//! Classification: a world for each class, then a proof or another world for each implication that
//! all the worlds leave possible.

use std::cmp::Reverse;

use cpdl_formats::{Atom, Syntax};
use rustc_hash::FxHashSet;

use super::elements::listed_model;
use super::search::{Reply, Search};
use super::worlds::WorldId;
use crate::context::Context;
use crate::evidence::Evidence;
use crate::normal::Lit;
use crate::proof::StepId;
use crate::{Hierarchy, Reason};

struct Classifier<'a> {
    search: &'a mut Search,
    context: &'a mut Context,
    /// By atom.
    literals: Vec<Lit>,
    /// The worlds of the certificate.
    worlds: Vec<WorldId>,
    is_listed: Vec<bool>,
    /// By atom, and last for `true`: the atoms at all of its worlds, in order; `None` while it has none.
    possible: Vec<Option<Vec<Atom>>>,
    claims: Vec<StepId>,
}

pub fn classify(
    search: &mut Search,
    context: &mut Context,
    syntax: &Syntax,
) -> Result<Evidence, Reason> {
    let atoms: Vec<Atom> = syntax.atoms().collect();
    let literals = atoms.iter().map(|&atom| context.terms.atom(atom)).collect();
    let top = atoms.len();
    let possible = vec![None; top + 1];
    let mut own = Classifier {
        search,
        context,
        literals,
        worlds: vec![],
        is_listed: vec![],
        possible,
        claims: vec![],
    };
    own.context.budget.progress.classified = (0, 2 * top as u64);
    let mut superclasses: Vec<Option<Vec<Atom>>> = vec![None; top + 1];
    if own.ask(&[])? {
        for class in 0..top {
            own.ask(&[own.literals[class]])?;
            own.context.budget.progress.classified.0 += 1;
        }
        // The weaker of two classes has less above it. Its result then spares the other most proofs.
        let mut order: Vec<usize> = (0..top).collect();
        order.sort_by_key(|&class| own.height(class));
        for class in [top].into_iter().chain(order) {
            superclasses[class] = own.superclasses(class, &superclasses)?;
            own.context.budget.progress.classified.0 += u64::from(class < top);
        }
    }
    let universal = superclasses.pop().flatten().unwrap_or_default();
    let hierarchy = Some(Hierarchy { superclasses, universal });
    Ok(Evidence {
        model: Some(listed_model(
            own.context,
            own.search.meanings(),
            own.search.worlds(),
            &own.worlds,
        )),
        claims: own.claims,
        hierarchy,
    })
}

impl Classifier<'_> {
    fn height(&self, class: usize) -> usize {
        self.possible[class].as_ref().map_or(0, Vec::len)
    }

    /// Whether the goals can hold. Either their worlds or their refutation join the certificate.
    fn ask(&mut self, goals: &[Lit]) -> Result<bool, Reason> {
        let root = match self.search.ask(self.context, goals)? {
            Reply::World(root) => root,
            Reply::Refuted(core) => {
                self.claims.push(core.step);
                return Ok(false);
            }
        };
        self.is_listed.resize(self.search.worlds().len(), false);
        let mut pending = vec![root];
        while let Some(world) = pending.pop() {
            if !std::mem::replace(&mut self.is_listed[world.index()], true) {
                self.list(world);
                pending.extend(
                    self.search.worlds()[world].links.iter().filter_map(|link| link.target),
                );
            }
        }
        Ok(true)
    }

    fn list(&mut self, world: WorldId) {
        self.worlds.push(world);
        let mut atoms: Vec<Atom> = self.search.worlds().atoms(world, &self.context.terms).collect();
        atoms.sort_unstable();
        for class in atoms.iter().map(|atom| atom.index()).chain([self.literals.len()]) {
            match &mut self.possible[class] {
                Some(possible) => {
                    let mut rest = atoms.iter().peekable();
                    possible.retain(|atom| {
                        while rest.next_if(|other| *other < atom).is_some() {}
                        rest.peek() == Some(&atom)
                    });
                }
                none => *none = Some(atoms.clone()),
            }
        }
    }

    /// The other atoms that a class implies, given those of the classes that are `done`.
    fn superclasses(
        &mut self,
        class: usize,
        done: &[Option<Vec<Atom>>],
    ) -> Result<Option<Vec<Atom>>, Reason> {
        let Some(mut candidates) = self.possible[class].clone() else { return Ok(None) };
        candidates.sort_by_key(|other| Reverse(self.height(other.index())));
        let mut proved: FxHashSet<Atom> =
            done[self.literals.len()].iter().flatten().copied().collect();
        for other in candidates {
            let is_possible =
                self.possible[class].as_ref().is_some_and(|all| all.binary_search(&other).is_ok());
            if other.index() == class || proved.contains(&other) || !is_possible {
                continue;
            }
            let goals: Vec<Lit> = self
                .literals
                .get(class)
                .copied()
                .into_iter()
                .chain([!self.literals[other.index()]])
                .collect();
            if !self.ask(&goals)? {
                proved.extend(done[other.index()].iter().flatten().copied().chain([other]));
            }
        }
        let mut proved: Vec<Atom> =
            proved.into_iter().filter(|other| other.index() != class).collect();
        proved.sort_unstable();
        Ok(Some(proved))
    }
}
