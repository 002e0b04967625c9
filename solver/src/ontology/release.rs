//! The whole ontology with what follows from it.

use std::io::{self, Write};

use cpdl_formats::owl::{Edits, Fact, Id, OutputSyntax, THING};
use rustc_hash::FxHashSet;

use super::coherence::Incoherent;
use super::facts::Realized;
use super::reasoner::{Error, Reasoner, consistent};
use crate::{Hierarchy, Options, realize};

/// A kind of axiom that a release may get, besides the direct subclass axioms that each one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Addition {
    /// Between named classes.
    Equivalences,
    /// The most specific classes of each named individual.
    Types,
    /// The direct superproperties and the equivalents of each object and data property.
    Properties,
    /// The object property assertions between named individuals, and their data property assertions
    /// with the literals that the ontology gives to that property or to one that passes values to it.
    Assertions,
    /// Between named individuals.
    SameAs,
}

impl Addition {
    /// The kinds that a name stands for, as `--add` takes it. `subclasses` adds none, and `all` each.
    pub fn named(name: &str) -> Result<&'static [Addition], String> {
        use Addition::*;
        Ok(match &*name.to_ascii_lowercase().replace(['-', '_'], "") {
            "subclasses" => &[],
            "equivalences" | "equivalents" => &[Equivalences],
            "types" => &[Types],
            "properties" | "propertyhierarchy" | "subproperties" => &[Properties],
            "assertions" | "propertyassertions" => &[Assertions],
            "sameas" => &[SameAs],
            "all" => &[Equivalences, Types, Properties, Assertions, SameAs],
            _ => return Err("the kinds are subclasses, equivalences, types, properties, assertions, same-as and all".to_owned()),
        })
    }
}

/// How a release differs from its ontology. Its methods take the [`Reasoner`] that made it.
#[derive(Clone, Debug)]
pub struct Release(Edits);

impl Release {
    /// The axioms that it adds, in the functional syntax and in order.
    pub fn added(&self, reasoner: &Reasoner) -> Vec<String> {
        spelled(reasoner, self.0.added.iter().copied())
    }

    /// The redundant axioms that it drops, likewise.
    pub fn removed(&self, reasoner: &Reasoner) -> Vec<String> {
        spelled(reasoner, self.0.removed.iter().map(|&(sub, sup)| Fact::Subclass(sub, sup)))
    }

    /// Writes it as [`Loaded::write`](cpdl_formats::owl::Loaded::write) does.
    pub fn write(
        &self,
        reasoner: &Reasoner,
        syntax: OutputSyntax,
        mut output: impl Write,
    ) -> io::Result<()> {
        reasoner.loaded().write_edited(&self.0, syntax, &mut output)
    }
}

fn spelled(reasoner: &Reasoner, facts: impl Iterator<Item = Fact>) -> Vec<String> {
    let mut texts: Vec<_> = facts.map(|fact| reasoner.loaded().spell(fact)).collect();
    texts.sort_unstable();
    texts.dedup();
    texts
}

impl Reasoner {
    /// Finds the direct subclass axioms and the `additions` that no file states. With `reduce`, the
    /// release drops each subclass axiom between names that those make redundant, unless it is
    /// annotated. An unsatisfiable class or property is an [`Error::Incoherent`].
    pub fn reason(
        &self,
        additions: &[Addition],
        reduce: bool,
        options: &Options,
    ) -> Result<Release, Error> {
        let (options, problem) =
            (&Options { check: true, ..options.clone() }, &self.entry().problem);
        let has = |addition| additions.contains(&addition);
        let hierarchy = consistent(self.classified(options)?)?;
        let mut incoherent = Incoherent::of_hierarchy(problem.syntax(), hierarchy);
        let properties = match self.properties(has(Addition::Properties), options) {
            Err(Error::Solver(crate::Error::Unknown(_))) if !incoherent.classes.is_empty() => {
                Default::default()
            }
            outcome => outcome?,
        };
        incoherent
            .properties
            .extend(properties.unsatisfiable.iter().map(|&id| self.loaded().iri(id).to_owned()));
        incoherent.properties.sort_unstable();
        if !incoherent.classes.is_empty() || !incoherent.properties.is_empty() {
            return Err(Error::Incoherent(incoherent));
        }
        let mut added = self.direct_subclasses(hierarchy);
        let removed = if reduce { self.redundant(hierarchy, &added) } else { Vec::new() };
        added.extend(properties.hierarchy);
        if has(Addition::Equivalences) {
            added.extend(self.equivalences(hierarchy));
        }
        let asserted = [Addition::SameAs, Addition::Assertions].map(has);
        if has(Addition::Types) || asserted.contains(&true) {
            let (solution, whole) = (&realize(problem, options)?, problem.with_individuals());
            let realized = Realized { solution, syntax: whole.syntax() };
            if has(Addition::Types) {
                added.extend(self.types(&realized));
            }
            if asserted.contains(&true) {
                added.extend(self.assertions(&realized, asserted, options)?);
            }
        }
        self.loaded().retain_new(&mut added);
        Ok(Release(Edits { added, removed }))
    }

    /// The plain subclass axioms that hold trivially, or by a chain of the `direct` ones. The release
    /// states all of those, so it means the same without them.
    fn redundant(&self, hierarchy: &Hierarchy, direct: &[Fact]) -> Vec<(Id, Id)> {
        let (loaded, syntax) = (self.loaded(), self.entry().problem.syntax());
        let direct: FxHashSet<_> = direct.iter().collect();
        let is_redundant = |&(sub, sup): &(Id, Id)| {
            let atoms = syntax.find_atom(loaded.iri(sub)).zip(syntax.find_atom(loaded.iri(sup)));
            let is_strict = |(sub, sup)| {
                hierarchy.superclasses(sup).is_some_and(|above| above.binary_search(&sub).is_err())
            };
            sub == sup
                || loaded.iri(sup) == THING
                || atoms.is_some_and(is_strict) && !direct.contains(&Fact::Subclass(sub, sup))
        };
        loaded.plain_subclass_axioms().into_iter().filter(is_redundant).collect()
    }
}
