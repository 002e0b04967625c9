//! The classes of individuals, by name.

use std::io::{self, Write};

use cpdl_formats::owl::{NOTHING, OutputSyntax, write_realization};
use cpdl_formats::{Atom, Entry, Syntax};
use serde::Serialize;

use super::pairs::{Extent, Pairs};
use crate::{Model, Solution};

/// The result of [`realize`](crate::realize), as `cpdl realize` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Individuals<'a> {
    /// Whether there is a model at all.
    pub consistent: bool,
    /// Named individual and class. If there is no model, each appears once, in `owl:Nothing`.
    pub pairs: Pairs<'a>,
    /// Every named individual, also those that are in no class but `owl:Thing`.
    pub individuals: Vec<&'a str>,
}

impl<'a> Individuals<'a> {
    /// `None` if the solution is not a realization. The syntax is that of
    /// [`Problem::with_individuals`](cpdl_formats::Problem::with_individuals).
    pub fn new(syntax: &'a Syntax, solution: &Solution, extent: Extent) -> Option<Self> {
        let realization = solution.realization()?;
        let named: Vec<Atom> = realization.individuals().collect();
        let names: Vec<&str> = syntax.atoms().map(|atom| &syntax[atom]).chain([NOTHING]).collect();
        let positions = |atoms: &[Atom]| atoms.iter().map(|atom| atom.index()).collect();
        let pairs = Pairs::new(&names, solution.threads, |position| {
            let Ok(at) = named.binary_search_by_key(&position, |individual| individual.index())
            else {
                return Vec::new();
            };
            match (realization.classes(named[at]), extent) {
                (None, _) => vec![names.len() - 1],
                (Some(classes), Extent::All) => positions(classes),
                (Some(_), Extent::Direct) => positions(&realization.most_specific(named[at])),
            }
        });
        let mut individuals: Vec<&str> = named.iter().map(|&atom| &syntax[atom]).collect();
        individuals.sort_unstable();
        let consistent = !solution.model().is_none_or(Model::is_empty);
        Some(Individuals { consistent, pairs, individuals })
    }

    /// Writes the classes of this entry's individuals as an ontology in functional syntax.
    pub fn write_ontology(&self, entry: &Entry, mut output: impl Write) -> io::Result<()> {
        write_realization(&mut output, &self.individuals, &entry.labels, self.pairs.iter())?;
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
