//! A class hierarchy by name.

use std::io::{self, Write};

use cpdl_formats::owl::{NOTHING, OutputSyntax, THING, write_hierarchy};
use cpdl_formats::{Atom, Entry, Syntax};
use serde::Serialize;

use super::pairs::{Extent, Pairs};
use crate::{Model, Solution};

/// The result of [`classify`](crate::classify), as `cpdl classify` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Classes<'a> {
    /// Whether there is a model at all.
    pub consistent: bool,
    /// Subclass and superclass. An unsatisfiable class appears once, under `owl:Nothing`, and
    /// equivalent classes appear under each other.
    pub pairs: Pairs<'a>,
    /// The classes that are equivalent to `owl:Thing`.
    pub universal: Vec<&'a str>,
}

impl<'a> Classes<'a> {
    /// `None` if the solution is not a hierarchy.
    pub fn new(syntax: &'a Syntax, solution: &Solution, extent: Extent) -> Option<Self> {
        let hierarchy = solution.hierarchy()?;
        let classes: Vec<Atom> = syntax.atoms().collect();
        let names: Vec<&str> = classes.iter().map(|&c| &syntax[c]).chain([NOTHING]).collect();
        let positions = |atoms: &[Atom]| atoms.iter().map(|atom| atom.index()).collect();
        let pairs = Pairs::new(&names, solution.threads, |position| {
            let Some(&class) = classes.get(position) else { return Vec::new() };
            match (hierarchy.superclasses(class), extent) {
                (None, _) => vec![classes.len()],
                (Some(above), Extent::All) => positions(above),
                (Some(_), Extent::Direct) => positions(&hierarchy.nearest(class)),
            }
        });
        Some(Classes {
            consistent: !solution.model().is_none_or(Model::is_empty),
            pairs,
            universal: hierarchy.universal().iter().map(|&class| &syntax[class]).collect(),
        })
    }

    /// Writes the hierarchy of this entry as an ontology in functional syntax.
    pub fn write_ontology(&self, entry: &Entry, mut output: impl Write) -> io::Result<()> {
        let universal = self.universal.iter().flat_map(|&class| [(THING, class), (class, THING)]);
        let absurd = (!self.consistent).then_some((THING, NOTHING));
        let pairs = self.pairs.iter().chain(universal).chain(absurd);
        write_hierarchy(&mut output, entry.problem.syntax(), &entry.labels, pairs)?;
        entry.caveat().iter().try_for_each(|caveat| writeln!(output, "# {caveat}"))
    }

    /// The same in any syntax.
    pub fn write_as(
        &self,
        entry: &Entry,
        syntax: OutputSyntax,
        output: impl Write,
    ) -> io::Result<()> {
        super::syntaxes::write_as(entry, syntax, output, |output| {
            self.write_ontology(entry, output)
        })
    }
}
