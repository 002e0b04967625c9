//! Finds the axioms that follow from an ontology. Each comes from a checked hierarchy or realization.

use cpdl_formats::owl::{Fact, Id, Probe, THING};
use cpdl_formats::{Atom, Problem, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use super::coherence::keep_classes;
use super::reasoner::{Error, Reasoner, consistent};
use super::worlds::Worlds;
use crate::{Hierarchy, Options, Realization, Solution, classify, realize};

/// What is found about the properties.
#[derive(Default)]
pub(super) struct Properties {
    pub unsatisfiable: Vec<Id>,
    pub hierarchy: Vec<Fact>,
}

/// The realization of the ontology, and the names in it.
pub(super) struct Realized<'a> {
    pub solution: &'a Solution,
    pub syntax: &'a Syntax,
}

impl Reasoner {
    pub(super) fn id(&self, syntax: &Syntax, atom: Atom) -> Id {
        self.loaded().id(&syntax[atom]).expect("it is a name of the ontology")
    }

    fn classes(&self) -> Vec<(Atom, Id)> {
        let syntax = self.entry().problem.syntax();
        syntax
            .atoms()
            .filter(|&atom| syntax.is_class(atom))
            .map(|atom| (atom, self.id(syntax, atom)))
            .collect()
    }

    pub(super) fn direct_subclasses(&self, hierarchy: &Hierarchy) -> Vec<Fact> {
        links(hierarchy, &self.classes(), Fact::Subclass)
    }

    pub(super) fn equivalences(&self, hierarchy: &Hierarchy) -> Vec<Fact> {
        let (syntax, thing) = (self.entry().problem.syntax(), self.loaded().id(THING));
        let universal = hierarchy.universal().iter().zip(thing.iter().cycle());
        let universal = universal
            .map(|(&class, &thing)| Fact::EquivalentClasses(self.id(syntax, class), thing));
        self.equals(hierarchy, &self.classes(), Fact::EquivalentClasses)
            .into_iter()
            .chain(universal)
            .collect()
    }

    /// Joins each member of a set of equals to the one with the least IRI.
    fn equals(
        &self,
        hierarchy: &Hierarchy,
        names: &[(Atom, Id)],
        fact: fn(Id, Id) -> Fact,
    ) -> Vec<Fact> {
        let ids: FxHashMap<_, _> = names.iter().copied().collect();
        let join = |&(atom, id): &(Atom, Id)| {
            let others = hierarchy.equivalents(atom).into_iter().map(|other| ids[&other]);
            let least = others.chain([id]).min_by_key(|&one| self.loaded().iri(one))?;
            (least != id).then(|| fact(least, id))
        };
        names.iter().filter_map(join).collect()
    }

    /// The ontology with the probes as its only classes.
    fn only_probes(
        &self,
        probes: &[Probe],
        options: &Options,
    ) -> Result<(Problem, Vec<Atom>), Error> {
        let (mut problem, atoms) = self.probe(probes, options)?;
        let kept: FxHashSet<_> = atoms.iter().collect();
        keep_classes(&mut problem, |_, atom| kept.contains(&atom));
        Ok((problem, atoms))
    }

    pub(super) fn properties(
        &self,
        with_hierarchy: bool,
        options: &Options,
    ) -> Result<Properties, Error> {
        let ids = self.loaded().properties();
        if ids.is_empty() {
            return Ok(Properties::default());
        }
        let probe = if with_hierarchy { Probe::Reaches } else { Probe::HasValue };
        let (problem, atoms) =
            self.only_probes(&Vec::from_iter(ids.iter().copied().map(probe)), options)?;
        let classified = classify(&problem, options)?;
        let (hierarchy, names) =
            (consistent(&classified)?, Vec::from_iter(atoms.into_iter().zip(ids)));
        let empty = names.iter().filter(|&&(atom, _)| hierarchy.superclasses(atom).is_none());
        let mut found =
            Properties { unsatisfiable: empty.map(|&(_, id)| id).collect(), hierarchy: Vec::new() };
        if with_hierarchy {
            found.hierarchy = links(hierarchy, &names, Fact::Subproperty);
            found.hierarchy.extend(self.equals(hierarchy, &names, Fact::EquivalentProperties));
        }
        Ok(found)
    }

    pub(super) fn types(&self, Realized { solution, syntax }: &Realized) -> Vec<Fact> {
        let of = |realization: &Realization, individual| {
            let classes = realization.most_specific(individual).into_iter();
            classes
                .map(move |class| Fact::Type(self.id(syntax, class), self.id(syntax, individual)))
        };
        let realization = solution.realization().into_iter();
        realization
            .flat_map(|all| all.individuals().flat_map(|individual| of(all, individual)))
            .collect()
    }

    /// The equalities between named individuals, or their property assertions, or both. Only those
    /// that hold in a model can follow, so only those are asked about.
    pub(super) fn assertions(
        &self,
        realized: &Realized,
        [same, related]: [bool; 2],
        options: &Options,
    ) -> Result<Vec<Fact>, Error> {
        let (loaded, worlds) = (self.loaded(), Worlds::new(realized.solution)?);
        let named = realized.solution.realization().into_iter().flat_map(Realization::individuals);
        let mut named: Vec<_> =
            named.map(|individual| self.id(realized.syntax, individual)).collect();
        named.sort_by_key(|&id| loaded.iri(id));
        let placed: Vec<_> = named
            .iter()
            .filter_map(|&id| Some((id, worlds.of_individual(loaded.iri(id))?)))
            .collect();
        let mut residents = FxHashMap::<u32, Vec<Id>>::default();
        placed.iter().for_each(|&(id, world)| residents.entry(world).or_default().push(id));

        let shares_world = |&&(_, world): &&(Id, u32)| same && residents[&world].len() > 1;
        let mut probes: Vec<_> =
            placed.iter().filter(shares_world).map(|&(id, _)| Probe::Is(id)).collect();
        let mut possible = Vec::new();
        for property in
            loaded.properties().into_iter().filter(|&id| related && !loaded.is_data_property(id))
        {
            let Some(relation) = worlds.relation(loaded.iri(property), false) else { continue };
            for &(id, world) in &placed {
                options
                    .limits
                    .reached()
                    .map_or(Ok(()), |reason| Err(crate::Error::from(reason)))?;
                let ends = worlds.ends(&relation, [world].into_iter());
                let values = ends.iter().filter_map(|end| residents.get(end)).flatten();
                possible.extend(values.map(|&value| Fact::Assertion(property, id, value)));
            }
        }
        loaded.retain_new(&mut possible);
        possible.dedup_by_key(|fact| {
            if let Fact::Assertion(property, id, _) = *fact { Some((property, id)) } else { None }
        });
        for fact in possible {
            probes.extend(if let Fact::Assertion(property, id, _) = fact {
                Some(Probe::ValueOf(property, id))
            } else {
                None
            });
        }
        if related {
            probes.extend(
                loaded
                    .possible_values()
                    .into_iter()
                    .map(|(property, value)| Probe::Has(property, value)),
            );
        }
        self.members(&probes, &named, options)
    }

    /// What the instances of each probe's class say. `named` are the individuals, in order.
    fn members(
        &self,
        probes: &[Probe],
        named: &[Id],
        options: &Options,
    ) -> Result<Vec<Fact>, Error> {
        if probes.is_empty() {
            return Ok(Vec::new());
        }
        let (problem, atoms) = self.only_probes(probes, options)?;
        let (solution, problem) = (realize(&problem, options)?, problem.with_individuals());
        let probes: FxHashMap<_, _> = atoms.into_iter().zip(probes).collect();
        let mut facts = Vec::new();
        for &id in named {
            let individual = problem.syntax().find_nominal(self.loaded().iri(id));
            let classes = solution
                .realization()
                .zip(individual)
                .and_then(|(all, individual)| all.classes(individual));
            let mut equals = Vec::new();
            for class in classes.unwrap_or_default() {
                match *probes[class] {
                    Probe::Is(other) => equals.push(other),
                    Probe::ValueOf(property, subject) => {
                        facts.push(Fact::Assertion(property, subject, id))
                    }
                    Probe::Has(property, value) => facts.push(Fact::Assertion(property, id, value)),
                    _ => {}
                }
            }
            let least = equals.into_iter().min_by_key(|&other| self.loaded().iri(other));
            facts.extend(least.filter(|&least| least != id).map(|least| Fact::Same(least, id)));
        }
        Ok(facts)
    }
}

/// Each name with each of its direct superiors.
fn links(hierarchy: &Hierarchy, names: &[(Atom, Id)], fact: fn(Id, Id) -> Fact) -> Vec<Fact> {
    let ids: &FxHashMap<_, _> = &names.iter().copied().collect();
    let of = |&(atom, id): &(Atom, Id)| {
        hierarchy.parents(atom).into_iter().map(move |parent| fact(id, ids[&parent]))
    };
    names.iter().flat_map(of).collect()
}
