//! The root unsatisfiable classes of an ontology, and the axioms to blame for them.
//!
//! A class is *derived* if it is unsatisfiable because another is, and else a *root*: Kalyanpur,
//! Parsia, Sirin and Hendler, *Debugging Unsatisfiable Classes in OWL Ontologies*.

use std::collections::{BTreeMap, BTreeSet};

use cpdl_formats::owl::THING;
use cpdl_formats::{Atom, Constraint, Entry, FormulaNode, Operator, Problem, Statement};

use super::explanation::Blamed;
use super::incoherence::{Culprit, Incoherence, Root};
use super::justify::{alternatives, justify_within};
use crate::part::{Locality, restrict};
use crate::show::Names;
use crate::{Error, Hierarchy, Model, Options, Reason, Solution, classify};

/// The effect of removing an axiom is measured for this many, since each takes a classification.
const MAX_MEASURED: usize = 10;

struct Finder<'a> {
    problem: &'a Problem,
    locality: Locality<'a>,
    options: &'a Options,
    /// For each unsatisfiable class: those that it is known to be derived from.
    causes: BTreeMap<Atom, Vec<Atom>>,
    /// The roots, and the classes that are known to be derived from one.
    settled: BTreeSet<Atom>,
    roots: Vec<(Atom, Reasons)>,
}

/// For some classes, those above each; `None` for one that is unsatisfiable.
type Superclasses = BTreeMap<Atom, Option<Vec<Atom>>>;

fn empty(hierarchy: &Superclasses) -> impl Iterator<Item = Atom> {
    hierarchy.iter().filter(|(_, above)| above.is_none()).map(|(&class, _)| class)
}

/// Sets of the ontology's statements.
#[derive(Default)]
struct Reasons {
    sets: Vec<Vec<usize>>,
    minimal: bool,
}

fn unsatisfiable(problem: &Problem, hierarchy: &Hierarchy) -> Vec<Atom> {
    let syntax = problem.syntax();
    syntax
        .atoms()
        .filter(|&atom| syntax.is_class(atom) && hierarchy.superclasses(atom).is_none())
        .collect()
}

/// For each of the classes: those of them that an axiom puts above it, or demands a successor in.
fn told_causes(problem: &Problem, classes: &[Atom]) -> BTreeMap<Atom, Vec<Atom>> {
    use FormulaNode::{And, Atom, Diamond, Iff, Implies};
    let syntax = problem.syntax();
    let mut causes: BTreeMap<_, _> = classes.iter().map(|&class| (class, Vec::new())).collect();
    for constraint in problem.constraints() {
        let Constraint::Global(formula) = constraint else { continue };
        let sides = match *syntax.operator(formula) {
            Operator::Plain(Implies(f, g)) => vec![(f, g)],
            Operator::Plain(Iff(f, g)) => vec![(f, g), (g, f)],
            _ => continue,
        };
        for (left, right) in sides {
            let &Operator::Plain(Atom(class)) = syntax.operator(left) else { continue };
            let Some(own) = causes.get_mut(&class) else { continue };
            let (mut pending, mut seen) = (vec![right], BTreeSet::new());
            while let Some(part) = pending.pop() {
                match *syntax.operator(part) {
                    _ if !seen.insert(part) => {}
                    Operator::Plain(Atom(other)) if classes.binary_search(&other).is_ok() => {
                        own.push(other)
                    }
                    Operator::Plain(And(ref parts)) => pending.extend(parts),
                    Operator::Plain(Diamond(_, f)) | Operator::AtLeast(1.., _, f) => {
                        pending.push(f)
                    }
                    _ => {}
                }
            }
        }
    }
    causes
}

/// Each class after its causes, except in a cycle.
fn causes_first(causes: &BTreeMap<Atom, Vec<Atom>>) -> Vec<Atom> {
    let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending: Vec<_> = causes.keys().rev().map(|&class| (class, false)).collect();
    while let Some((class, is_done)) = pending.pop() {
        if is_done {
            order.push(class);
        } else if seen.insert(class) {
            pending.push((class, true));
            pending.extend(causes[&class].iter().map(|&cause| (cause, false)));
        }
    }
    order
}

impl Finder<'_> {
    /// Up to `most` justifications within these statements, for the class or else for inconsistency.
    fn reasons(
        &self,
        class: Option<Atom>,
        within: &[usize],
        most: usize,
    ) -> Result<Reasons, Error> {
        let mut part = restrict(self.problem, within);
        if let Some(class) = class {
            let atom = part.syntax_mut().atom(&self.problem.syntax()[class]);
            let instance = part.syntax_mut().formula(FormulaNode::Atom(atom));
            part.push(Statement::from(Constraint::Local(instance)))?;
        }
        let all = (0..part.statements().len()).collect();
        let Some(first) = justify_within(&part, all, self.options)? else {
            return Ok(Reasons::default());
        };
        let others = alternatives(&part, &first.positions, most.saturating_sub(1), self.options)?;
        let all: Vec<_> = [first].into_iter().chain(others).collect();
        let sets = all
            .iter()
            .map(|one| one.positions.iter().filter_map(|&at| within.get(at).copied()).collect());
        Ok(Reasons { sets: sets.collect(), minimal: all.iter().all(|one| one.minimal) })
    }

    /// The hierarchy of the unsatisfiable classes under these statements alone. `None` at a limit.
    fn hierarchy_under(&self, positions: &[usize]) -> Result<Option<Superclasses>, Error> {
        let mut part = restrict(self.problem, positions);
        let (mut own, syntax) = (BTreeMap::new(), part.syntax_mut());
        for atom in Vec::from_iter(syntax.atoms().filter(|&atom| syntax.is_class(atom))) {
            let name = syntax[atom].to_owned();
            match self
                .problem
                .syntax()
                .find_atom(&name)
                .filter(|class| self.causes.contains_key(class))
            {
                Some(class) => _ = own.insert(atom, class),
                None => _ = syntax.auxiliary(&name),
            }
        }
        let solution = match classify(&part, self.options) {
            Err(Error::Unknown(_)) => return Ok(None),
            outcome => outcome?,
        };
        let above = |hierarchy: &Hierarchy, atom| {
            Some(hierarchy.superclasses(atom)?.iter().map(|other| own[other]).collect())
        };
        Ok(solution
            .hierarchy()
            .map(|all| own.iter().map(|(&atom, &class)| (class, above(all, atom))).collect()))
    }

    /// Finds a root that the class is, or is derived from.
    fn settle(&mut self, mut class: Atom, most: usize) -> Result<(), Error> {
        if self.causes[&class].iter().any(|cause| self.settled.contains(cause)) {
            self.settled.insert(class);
        }
        let mut reasons = None;
        while self.settled.insert(class) {
            let module = self.locality.module([class]);
            let own = reasons.take().map_or_else(|| self.reasons(Some(class), &module, 1), Ok)?;
            match own.sets.first().map(|set| self.smaller_within(class, set)).transpose()?.flatten()
            {
                Some((cause, smaller)) => {
                    self.causes.entry(class).or_default().push(cause);
                    (class, reasons) = (cause, Some(smaller));
                }
                None => {
                    let more =
                        (most > 1).then(|| self.reasons(Some(class), &module, most)).transpose()?;
                    self.roots
                        .push((class, more.filter(|more| !more.sets.is_empty()).unwrap_or(own)));
                }
            }
        }
        Ok(())
    }

    /// Another class that a proper part of the justification of this one makes unsatisfiable.
    fn smaller_within(&self, class: Atom, set: &[usize]) -> Result<Option<(Atom, Reasons)>, Error> {
        let hierarchy = self.hierarchy_under(set)?.unwrap_or_default();
        for other in empty(&hierarchy).filter(|&other| other != class) {
            let reasons = self.reasons(Some(other), set, 1)?;
            if reasons.sets.first().is_some_and(|smaller| smaller.len() < set.len()) {
                return Ok(Some((other, reasons)));
            }
        }
        Ok(None)
    }

    /// For each root: itself, and the classes that are derived from it.
    fn families(&self) -> Vec<BTreeSet<Atom>> {
        let roots: BTreeSet<_> = self.roots.iter().map(|root| root.0).collect();
        let mut effects = BTreeMap::<_, Vec<_>>::new();
        for (&class, causes) in self.causes.iter().filter(|(class, _)| !roots.contains(class)) {
            causes.iter().for_each(|&cause| effects.entry(cause).or_default().push(class));
        }
        let family = |&(root, _): &(Atom, _)| {
            let (mut family, mut pending) = (BTreeSet::new(), vec![root]);
            while let Some(class) = pending.pop() {
                pending.extend(
                    effects.get(&class).filter(|_| !family.contains(&class)).into_iter().flatten(),
                );
                family.insert(class);
            }
            family
        };
        self.roots.iter().map(family).collect()
    }

    /// The axioms of the roots' justifications, those behind the most classes first.
    fn suspects(&self) -> Vec<Culprit> {
        let (families, mut blamed) = (self.families(), BTreeMap::<usize, BTreeSet<usize>>::new());
        for (root, (_, reasons)) in self.roots.iter().enumerate() {
            reasons
                .sets
                .iter()
                .flatten()
                .for_each(|&position| _ = blamed.entry(position).or_default().insert(root));
        }
        let culprit = |(position, roots): (usize, BTreeSet<usize>)| Culprit {
            axiom: Blamed::new(self.problem, position),
            classes: roots.iter().flat_map(|&root| &families[root]).collect::<BTreeSet<_>>().len(),
            roots: roots.len(),
            clears: None,
        };
        let mut all: Vec<_> = blamed.into_iter().map(culprit).collect();
        all.sort_by_key(|one| std::cmp::Reverse((one.classes, one.roots)));
        all
    }

    /// The same, those that clear the most classes first. Without such an axiom, a root may turn out
    /// to lie under another unsatisfiable class, and is then derived from that.
    fn culprits(&mut self) -> Result<Vec<Culprit>, Error> {
        let (module, mut clears) =
            (self.locality.module(self.causes.keys().copied()), BTreeMap::new());
        loop {
            let mut culprits = self.suspects();
            let mut positions = culprits.iter().take(MAX_MEASURED).map(|one| one.axiom.position);
            let Some(next) = positions.find(|position| !clears.contains_key(position)) else {
                culprits.iter_mut().for_each(|one| {
                    one.clears = clears.get(&one.axiom.position).copied().flatten()
                });
                culprits.sort_by_key(|one| std::cmp::Reverse(one.clears));
                return Ok(culprits);
            };
            let rest: Vec<_> = module.iter().copied().filter(|&other| other != next).collect();
            let hierarchy = self.hierarchy_under(&rest)?;
            clears
                .insert(next, hierarchy.as_ref().map(|all| self.causes.len() - empty(all).count()));
            self.demote(&hierarchy.unwrap_or_default());
        }
    }

    fn demote(&mut self, hierarchy: &Superclasses) {
        let above = |class: Atom| hierarchy.get(&class).into_iter().flatten().flatten().copied();
        for at in (0..self.roots.len()).rev() {
            let root = self.roots[at].0;
            let mut strict =
                above(root).filter(|&other| above(other).all(|third| third != root)).peekable();
            let Some(family) = strict.peek().map(|_| self.families().swap_remove(at)) else {
                continue;
            };
            // A cause from its own family would leave both with no root.
            if let Some(cause) = strict.find(|other| !family.contains(other)) {
                self.causes.entry(root).or_default().push(cause);
                self.roots.remove(at);
            }
        }
    }
}

impl Incoherence {
    /// Explains the unsatisfiable classes in the result of [`classify`], with up to `justifications`
    /// for each root. It solves parts of the ontology with the given options; if their limits end
    /// that early, more classes count as roots, and some have no justification.
    pub fn new(
        entry: &Entry,
        classified: &Solution,
        justifications: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        let hierarchy = classified.hierarchy().ok_or(Error::Question("this needs a hierarchy"))?;
        let (problem, names) = (&entry.problem, Names::of_entry(entry));
        let (syntax, classes) = (problem.syntax(), unsatisfiable(problem, hierarchy));
        let (locality, causes, (settled, roots)) =
            (Locality::new(problem), told_causes(problem, &classes), Default::default());
        let mut finder = Finder { problem, locality, options, causes, settled, roots };
        let sorted = |classes: &mut dyn Iterator<Item = Atom>| {
            Vec::from_iter(BTreeSet::from_iter(classes.map(|class| syntax[class].to_owned())))
        };
        let root = |class: &str, label: &str, derived, reasons: &Reasons| Root {
            class: class.to_owned(),
            label: label.to_owned(),
            derived,
            justifications: reasons
                .sets
                .iter()
                .map(|set| set.iter().map(|&at| Blamed::new(problem, at)).collect())
                .collect(),
            minimal: reasons.minimal,
        };
        let mut found = Incoherence {
            consistent: !classified.model().is_none_or(Model::is_empty),
            checked: classified.checked(),
            unsatisfiable: sorted(&mut classes.iter().copied()),
            roots: Vec::new(),
            axioms: Vec::new(),
        };
        if !found.consistent {
            let reasons = finder.reasons(None, &finder.locality.module([]), justifications)?;
            found.roots.push(root(THING, "owl:Thing", found.unsatisfiable.clone(), &reasons));
            return Ok(found);
        }
        for class in causes_first(&finder.causes) {
            if options.limits.reached() == Some(Reason::Cancelled) {
                return Err(Reason::Cancelled.into());
            }
            finder.settle(class, justifications)?;
        }
        found.axioms = finder.culprits()?;
        let families = finder.families();
        for ((class, reasons), family) in finder.roots.iter().zip(&families) {
            let derived = sorted(&mut family.iter().copied().filter(|other| other != class));
            found.roots.push(root(&syntax[*class], names.of(&syntax[*class]), derived, reasons));
        }
        found.roots.sort_by(|one, other| {
            (other.derived.len(), &one.class).cmp(&(one.derived.len(), &other.class))
        });
        Ok(found)
    }
}
