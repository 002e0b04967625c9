//! States what the datatype map says of the ranges and values that the axioms mention.
//!
//! A value is a world with the atom of one region, and a range is a union of regions.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::exclusion::Tree;
use super::formulas::Formulas;
use super::needs::{Needs, Vocabulary};
use crate::owl::datatypes::{Regions, Restriction, Value};
use crate::{Action, Constraint, Formula};

/// The most values without a literal that get a nominal each, for keys and rules.
const MAX_LISTED_VALUES: u64 = 1_000_000;

#[derive(Default)]
pub(super) struct Data {
    pub properties: IndexSet<Action, FxBuildHasher>,
    /// The atoms of the map's datatypes and of their restrictions.
    pub ranges: Vec<(Formula, Restriction)>,
    pub values: IndexMap<Value, Formula, FxBuildHasher>,
    /// The atom of each literal of a datatype outside the map, and the formula of that datatype.
    pub foreign_values: Vec<(Formula, Formula)>,
}

/// A region, and the values in it that may be compared.
struct Region {
    atom: Formula,
    size: u64,
    compared: Vec<Formula>,
}

impl Data {
    /// The constraints that give the atoms their meaning, as far as the `others` can tell.
    /// Rules and keys see this many `individuals`.
    pub(super) fn meaning(
        &mut self,
        build: &mut Formulas,
        others: &[Constraint],
        individuals: usize,
    ) -> Result<Vec<Constraint>, String> {
        let foreign = self.foreign_values.iter().map(|&(atom, _)| atom);
        let values: Vec<_> = self.values.values().copied().chain(foreign).collect();
        let vocabulary = Vocabulary {
            is_property: &|action| self.properties.contains(&action),
            ranges: self.ranges.iter().map(|&(atom, _)| atom).collect(),
            values: values.iter().copied().collect(),
        };
        let needs = Needs::of(build.syntax, others, &vocabulary);
        let mut out = Vec::new();
        let regions = self.place(build, &needs, &mut out)?;
        out.extend(self.foreign_values.iter().map(|&(atom, range)| build.whenever(atom, range)));
        for value in
            values.into_iter().filter(|value| needs.identity && needs.compared.contains(value))
        {
            let one_world = build.new_nominal("value");
            out.push(build.whenever(value, one_world));
        }
        self.bound(build, &regions, &needs, individuals, &mut out)?;
        Ok(out)
    }

    /// Keeps the regions apart, and puts the ranges and values into them.
    fn place(
        &self,
        build: &mut Formulas,
        needs: &Needs,
        out: &mut Vec<Constraint>,
    ) -> Result<Vec<Region>, String> {
        let layout = Regions::new(&self.ranges.iter().map(|(_, range)| range).collect::<Vec<_>>())?;
        let region = |&size| Region { atom: build.new_atom("_region"), size, compared: Vec::new() };
        let mut regions: Vec<_> = layout.sizes.iter().map(region).collect();
        let atoms: Vec<_> = regions.iter().map(|region| region.atom).collect();
        let mut tree = Tree::new(build, &atoms, out);
        for (&(atom, _), runs) in self.ranges.iter().zip(&layout.runs) {
            let nodes = runs.iter().flat_map(|run| tree.cover(build, run.clone(), out));
            let nodes: Vec<_> = nodes.collect();
            let union = build.or(&nodes);
            out.push(Constraint::Global(build.iff(atom, union)));
        }
        for (value, &atom) in &self.values {
            let region = &mut regions[layout.of(value)];
            out.push(build.whenever(atom, region.atom));
            region.compared.extend(needs.compared.get(&atom));
        }
        for region in &regions {
            Tree::new(build, &region.compared, out);
        }
        Ok(regions)
    }

    /// Says how many values each region has besides the compared ones, where these can run short.
    fn bound(
        &mut self,
        build: &mut Formulas,
        regions: &[Region],
        needs: &Needs,
        individuals: usize,
        out: &mut Vec<Constraint>,
    ) -> Result<(), String> {
        // The root of a conclusion has values too.
        let demand_of_all = needs.shared_demand.saturating_mul(individuals as u64 + 1);
        let (mut any_property, mut listed) = (None, 0u64);
        for Region { atom, size, compared } in regions {
            let spare = size - compared.len() as u64;
            let is_short_for_one = needs.identity && spare > 0 && spare < needs.demand;
            if spare == 0 || spare < demand_of_all {
                listed = listed.saturating_add(spare);
                if listed > MAX_LISTED_VALUES {
                    let what = "the keys and rules need a name for each of more than";
                    return Err(format!("{what} {MAX_LISTED_VALUES} data values"));
                }
                let others = (0..spare).map(|_| build.new_nominal("value"));
                let all: Vec<_> = compared.iter().copied().chain(others).collect();
                let one_of = build.or(&all);
                out.push(build.whenever(*atom, one_of));
            }
            if is_short_for_one {
                let most = u32::try_from(spare).ok().filter(|&most| most < u32::MAX);
                let most = most.ok_or("the cardinalities of data properties are too great")?;
                let mut parts = vec![*atom];
                parts.extend(compared.iter().map(|&value| build.not(value)));
                let is_spare = build.and(&parts);
                let any = *any_property.get_or_insert_with(|| build.new_action("any value"));
                out.push(Constraint::Global(build.at_most(most, any.into(), Some(is_spare))));
            }
        }
        if let Some(any) = any_property {
            out.extend(self.properties.iter().map(|&sub| build.include(sub.into(), any.into())));
            self.properties.insert(any);
        }
        Ok(())
    }
}
