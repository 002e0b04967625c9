//! States what the datatype map says of the ranges and values that the axioms mention.
//!
//! A value is a world with the atom of one region, and a range is a union of regions.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::exclusion::exclude;
use super::form::Form;
use super::formulas::Formulas;
use super::needs::{Needs, Vocabulary};
use super::parts::{Group, groups};
use super::regions::{Part, Placed, Region};
use crate::owl::datatypes::{Restriction, Value};
use crate::owl::terms::names::excerpt;
use crate::{Action, Constraint, Formula, FormulaNode, Invention, Operator};

/// The most values without a literal that get a nominal each, for keys and rules.
const MAX_LISTED_VALUES: u64 = 1_000_000;
/// Up to this many patterns share one automaton, whatever their properties.
const MAX_JOINT_PATTERNS: usize = 6;

#[derive(Default)]
pub(super) struct Data {
    pub properties: IndexSet<Action, FxBuildHasher>,
    /// The atoms of the datatypes of OWL 2's map, and of their restrictions.
    pub ranges: Vec<(Formula, Restriction)>,
    pub values: IndexMap<Value, Formula, FxBuildHasher>,
    /// The atom of each literal of any other datatype, and the formula of that datatype.
    pub typed_values: Vec<(Formula, Formula)>,
    /// The datatypes of dates, times and years, their restrictions, and their values.
    pub calendar_types: Vec<(Formula, Restriction)>,
    pub calendar_ranges: Vec<(Formula, Restriction)>,
    pub calendar_values: IndexMap<Value, Formula, FxBuildHasher>,
    /// The values of which a conclusion knows nothing.
    pub unknowns: Vec<Formula>,
    /// What [`meaning`](Self::meaning) has found.
    pub needs: Needs,
    pub regions: Vec<Region>,
    /// The properties of each part, if there are several.
    pub parts: Vec<Vec<Action>>,
    /// The positions of those whose values may be dates, times or years.
    pub calendar_parts: Vec<usize>,
    /// Whether fewer values have names than the proof of the translation counts on.
    pub lists_too_few: bool,
}

fn part<'a>(
    ranges: impl IntoIterator<Item = &'a (Formula, Restriction)>,
    values: &'a IndexMap<Value, Formula, FxBuildHasher>,
) -> Part<'a> {
    Part {
        ranges: ranges.into_iter().map(|(atom, range)| (*atom, range)).collect(),
        values: values.iter().map(|(value, &atom)| (atom, value)).collect(),
        ..Part::default()
    }
}

impl Data {
    pub(super) fn add_range(&mut self, atom: Formula, range: Restriction) {
        let all = if range.is_calendar() { &mut self.calendar_ranges } else { &mut self.ranges };
        all.push((atom, range));
    }

    /// Whether each of the calendar's datatypes is one region.
    pub(super) fn has_whole_calendar_types(&self) -> bool {
        !self.properties.is_empty() && self.calendar_ranges.is_empty()
    }

    /// The constraints that give the atoms their meaning, as far as the `others` can tell.
    /// Rules and keys see this many `individuals`.
    pub(super) fn meaning(
        &mut self,
        build: &mut Formulas,
        others: &[Constraint],
        individuals: usize,
        form: &mut Form,
    ) -> Result<Vec<Constraint>, String> {
        let typed = self.typed_values.iter().map(|&(atom, _)| atom);
        let values: Vec<_> = self.values.values().copied().chain(typed).collect();
        let vocabulary = Vocabulary {
            is_property: &|action| self.properties.contains(&action),
            ranges: self.ranges.iter().map(|&(atom, _)| atom).collect(),
            values: values.iter().copied().collect(),
        };
        let needs = Needs::of(build.syntax, others, &vocabulary);
        let typing: Vec<_> =
            self.typed_values.iter().map(|&(atom, range)| build.whenever(atom, range)).collect();
        let mut out = Vec::new();
        let mut placed = self.place(build, others, &needs, form, &mut out)?;
        out.extend(typing);
        // A literal that no property can have is in no part.
        let in_regions = placed.iter().flat_map(|part| &part.regions).flat_map(|one| &one.compared);
        let typed = self.typed_values.iter().map(|(atom, _)| atom);
        let compared: FxHashSet<_> =
            in_regions.chain(typed.filter(|atom| needs.compared.contains(atom))).collect();
        for value in values.into_iter().filter(|value| needs.identity && compared.contains(value)) {
            let one_world = build.hidden_nominal("value");
            build.note("one", [value, one_world]);
            out.push(build.whenever(value, one_world));
        }
        self.parts = placed.iter_mut().filter_map(|part| part.properties.take()).collect();
        self.calendar_parts = (0..placed.len()).filter(|&at| !placed[at].lacks_calendar).collect();
        if let Some(calendar) = self.place_calendar(build, &needs, &mut out)? {
            for part in placed.iter().filter(|part| !part.lacks_calendar) {
                let [left, right] = [&calendar.tops, &part.tops].map(|tops| build.or(tops));
                out.push(Constraint::Global(build.apart(left, right)));
            }
            placed.push(calendar);
        }
        let regions: Vec<_> = placed.into_iter().flat_map(|part| part.regions).collect();
        self.bound(build, &regions, &needs, individuals, form, &mut out)?;
        (self.needs, self.regions) = (needs, regions);
        Ok(out)
    }

    /// Places the ranges and values of the map: all together, unless that is too much.
    fn place(
        &self,
        build: &mut Formulas,
        others: &[Constraint],
        needs: &Needs,
        form: &mut Form,
        out: &mut Vec<Constraint>,
    ) -> Result<Vec<Placed>, String> {
        let patterns: FxHashSet<_> = self.ranges.iter().flat_map(|one| one.1.patterns()).collect();
        if !form.compact(patterns.len() > MAX_JOINT_PATTERNS) || patterns.is_empty() {
            let whole = part(&self.ranges, &self.values).place(build, needs, out);
            if whole.is_ok() || patterns.is_empty() || !form.compact(true) {
                return whole.map(|whole| vec![whole]);
            }
        }
        let parts = self.parts(build, others);
        let place = |part: &Part| {
            part.place(build, needs, out).map_err(|why| {
                let first = part.properties.iter().flatten().next();
                let name = first.map_or("", |&property| &build.syntax[property]);
                format!("for the values of <{}>, {why}", excerpt(name))
            })
        };
        parts.iter().map(place).collect()
    }

    /// A part for each group of properties that has a pattern, and one for all other properties.
    fn parts(&self, build: &Formulas, others: &[Constraint]) -> Vec<Part<'_>> {
        let whole = part(&self.ranges, &self.values);
        let ranges = FxHashMap::from_iter(whole.ranges);
        let values = FxHashMap::from_iter(whole.values);
        let dated = self.calendar_types.iter().chain(&self.calendar_ranges).map(|(atom, _)| atom);
        let dated: FxHashSet<_> = dated.chain(self.calendar_values.values()).collect();
        let mapped =
            ranges.keys().chain(values.keys()).chain(dated.iter().copied()).copied().collect();
        let of_values = build.inventions.iter().filter(|(_, invention)| {
            !matches!(invention, Invention::Individuals | Invention::NamedIndividuals)
        });
        let of_values: FxHashSet<_> = of_values.map(|&(atom, _)| atom).collect();
        let is_about_value = |formula| match build.syntax.operator(formula) {
            Operator::Plain(FormulaNode::Atom(atom)) | Operator::Nominal(atom) => {
                of_values.contains(atom)
            }
            _ => false,
        };
        let has_pattern = |atom| ranges.get(&atom).is_some_and(|one| one.patterns().count() > 0);
        let mut all = vec![Group::default()];
        for group in groups(build.syntax, others, &self.properties, &mapped, is_about_value) {
            if group.atoms.iter().copied().any(has_pattern) {
                all.push(group);
            } else {
                all[0].properties.extend(group.properties);
                all[0].atoms.extend(group.atoms);
            }
        }
        let parts = all.into_iter().enumerate().map(|(position, group)| Part {
            lacks_calendar: position > 0 && !group.atoms.iter().any(|one| dated.contains(one)),
            ranges: group.atoms.iter().filter_map(|&one| Some((one, *ranges.get(&one)?))).collect(),
            values: group.atoms.iter().filter_map(|&one| Some((one, *values.get(&one)?))).collect(),
            properties: Some(group.properties),
            unknowns: &self.unknowns,
        });
        parts.collect()
    }

    /// Without a bound, each of the calendar's datatypes is one infinite region, and needs no atom
    /// but its own.
    fn place_calendar(
        &self,
        build: &mut Formulas,
        needs: &Needs,
        out: &mut Vec<Constraint>,
    ) -> Result<Option<Placed>, String> {
        build.note("common", []);
        if !self.has_whole_calendar_types() {
            let ranges = self.calendar_types.iter().chain(&self.calendar_ranges);
            return part(ranges, &self.calendar_values).place(build, needs, out).map(Some);
        }
        let types: Vec<_> = self.calendar_types.iter().map(|&(atom, _)| atom).collect();
        let compared = self.calendar_values.values().filter_map(|atom| needs.compared.get(atom));
        exclude(build, &types, out);
        exclude(build, &compared.copied().collect::<Vec<_>>(), out);
        Ok((!types.is_empty()).then(|| Placed { tops: types, ..Placed::default() }))
    }

    /// Says how many values each region has besides the compared ones, where these can run short.
    fn bound(
        &mut self,
        build: &mut Formulas,
        regions: &[Region],
        needs: &Needs,
        individuals: usize,
        form: &mut Form,
        out: &mut Vec<Constraint>,
    ) -> Result<(), String> {
        let demand_for = |shared: u64| {
            // The root of a conclusion has values too.
            let of_all = shared.saturating_mul(individuals as u64 + 1);
            // An individual that gathers all of those may need its own values beside them.
            of_all.saturating_add(if needs.gathers && of_all > 0 { needs.demand } else { 0 })
        };
        let listed_for = |demand| {
            let spares = regions.iter().map(|own| own.size - own.compared.len() as u64);
            spares.filter(|&spare| spare < demand).fold(0, u64::saturating_add)
        };
        // Older certificates know only the names that the smaller demand gives, so more need the mark.
        let smaller = demand_for(needs.shared_demand);
        let greater = demand_for(needs.shared_demand + needs.late_demand);
        let lists_more = listed_for(greater) > listed_for(smaller);
        self.lists_too_few =
            lists_more && !(listed_for(greater) <= MAX_LISTED_VALUES && form.compact(true));
        let demand_of_all = if self.lists_too_few { smaller } else { greater };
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
                let others = (0..spare).map(|_| build.hidden_nominal("value"));
                let all: Vec<_> = compared.iter().copied().chain(others).collect();
                build.note(
                    "spare",
                    [*atom].into_iter().chain(all[compared.len()..].iter().copied()),
                );
                let one_of = build.or(&all);
                out.push(build.whenever(*atom, one_of));
            }
            if is_short_for_one {
                let most = u32::try_from(spare).ok().filter(|&most| most < u32::MAX);
                let most = most.ok_or("the cardinalities of data properties are too great")?;
                build.note("bounded", [*atom]);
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
