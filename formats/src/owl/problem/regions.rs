//! States that a value is in one region, and that a range is a union of regions.

use super::exclusion::Tree;
use super::formulas::Formulas;
use super::needs::Needs;
use crate::owl::datatypes::{Keywords, Regions, Restriction, Value};
use crate::{Action, Constraint, Formula};

/// Ranges and literals that share their regions, each with its atom.
#[derive(Default)]
pub(super) struct Part<'a> {
    pub ranges: Vec<(Formula, &'a Restriction)>,
    pub values: Vec<(Formula, &'a Value)>,
    /// The properties whose values it is about, if other parts are about others.
    pub properties: Option<Vec<Action>>,
    /// Whether nothing asks its values to be dates, times or years.
    pub lacks_calendar: bool,
    /// The values of a conclusion, which may be of any part.
    pub unknowns: &'a [Formula],
}

/// A region, and the values in it that may be compared.
pub(super) struct Region {
    pub atom: Formula,
    pub size: u64,
    pub compared: Vec<Formula>,
}

/// What has been stated of a part.
#[derive(Default)]
pub(super) struct Placed {
    pub regions: Vec<Region>,
    /// A few formulas, of which each region implies one.
    pub tops: Vec<Formula>,
    pub lacks_calendar: bool,
    pub properties: Option<Vec<Action>>,
}

impl Part<'_> {
    /// Keeps the regions apart, and puts the ranges and values into them. It states nothing if it
    /// fails.
    pub(super) fn place(
        &self,
        build: &mut Formulas,
        needs: &Needs,
        out: &mut Vec<Constraint>,
    ) -> Result<Placed, String> {
        let mut ranges: Vec<_> = self.ranges.iter().map(|&(_, range)| range).collect();
        let keywords = self.properties.as_ref().and_then(|_| Keywords::of(&ranges));
        let stripped: Vec<_> = match &keywords {
            Some(keywords) => ranges.iter().map(|range| keywords.strip(range)).collect(),
            None => Vec::new(),
        };
        ranges.iter_mut().zip(&stripped).for_each(|(range, (rest, _))| *range = rest);
        let layout = Regions::new(&ranges)?;

        let guard = self.guard(build, out);
        if !ranges.iter().any(|range| range.is_calendar()) {
            build.note("part", guard);
        }
        let state = |build: &mut Formulas, formula| match guard {
            Some(guard) => build.whenever(guard, formula),
            None => Constraint::Global(formula),
        };
        let matches = keywords.as_ref().map_or(Vec::new(), |all| keyword_atoms(all, build, out));
        let region = |&size| Region { atom: build.new_atom("_region"), size, compared: Vec::new() };
        let mut regions: Vec<_> = layout.sizes.iter().map(region).collect();
        let atoms: Vec<_> = regions.iter().map(|region| region.atom).collect();
        build.note("sizes", atoms.iter().copied());
        let mut tree = Tree::new(build, &atoms, out);
        for (position, (&(atom, _), runs)) in self.ranges.iter().zip(&layout.runs).enumerate() {
            let nodes = runs.iter().flat_map(|run| tree.cover(build, run.clone(), out));
            let nodes: Vec<_> = nodes.collect();
            let ends = runs.iter().flat_map(|run| [atoms[run.start], atoms[run.end - 1]]);
            build.note("datatype", [atom].into_iter().chain(ends));
            build.note("cover", [atom].into_iter().chain(nodes.iter().copied()));
            let own = stripped.get(position).into_iter().flat_map(|(_, patterns)| patterns);
            let mut parts: Vec<_> = own.map(|&at| matches[at]).collect();
            if !parts.is_empty() {
                build.note("having", parts.iter().copied());
            }
            parts.push(build.or(&nodes));
            let meaning = build.and(&parts);
            let definition = build.iff(atom, meaning);
            out.push(state(build, definition));
        }
        for &(atom, value) in &self.values {
            let region = &mut regions[layout.of(value)];
            build.note("literal", [atom, region.atom]);
            let outcomes = keywords.iter().flat_map(|all| all.matched_by(value)).zip(&matches);
            let signed = outcomes.map(|(holds, &one)| if holds { one } else { build.not(one) });
            let mut parts: Vec<_> = signed.collect();
            if !parts.is_empty() {
                build.note("matches", [atom].into_iter().chain(parts.iter().copied()));
            }
            parts.push(region.atom);
            let place = build.and(&parts);
            let placed = build.implies(atom, place);
            out.push(state(build, placed));
            region.compared.extend(needs.compared.get(&atom));
        }
        for region in &regions {
            let tops = Tree::new(build, &region.compared, out).tops();
            build.note("compared", [region.atom].into_iter().chain(tops));
        }
        build.note("regions", tree.tops());
        let (lacks_calendar, properties) = (self.lacks_calendar, self.properties.clone());
        Ok(Placed { regions, tops: tree.tops(), lacks_calendar, properties })
    }

    /// An atom that holds at the values of the part's own properties.
    fn guard(&self, build: &mut Formulas, out: &mut Vec<Constraint>) -> Option<Formula> {
        let (properties, guard) = (self.properties.as_ref()?, build.new_atom("_part"));
        out.extend(properties.iter().map(|&one| Constraint::Global(build.only(one.into(), guard))));
        out.extend(self.unknowns.iter().map(|&one| build.whenever(one, guard)));
        Some(guard)
    }
}

/// An atom for each pattern.
fn keyword_atoms(all: &Keywords, build: &mut Formulas, out: &mut Vec<Constraint>) -> Vec<Formula> {
    let atoms: Vec<_> = (0..all.len()).map(|_| build.new_atom("_keyword")).collect();
    build.note("keywords", atoms.iter().copied());
    for &(sub, sup) in &all.implications {
        build.note("narrower", [atoms[sub], atoms[sup]]);
        out.push(build.whenever(atoms[sub], atoms[sup]));
    }
    atoms
}
