//! A model of an ontology's translation, as a model of the ontology.

use cpdl_formats::Entry;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Diagram, Invention, Names, Value, World};

const TOP_PROPERTY: &str = "http://www.w3.org/2002/07/owl#topObjectProperty";

/// Keeps the worlds that are individuals, gives each its data values, and leaves out what the
/// translation has invented.
pub(super) fn individuals(diagram: Diagram, entry: &Entry) -> Diagram {
    let (names, syntax) = (Names::of_entry(entry), entry.problem.syntax());
    let data: FxHashSet<_> = entry.problem.data_properties().iter().map(|&p| &syntax[p]).collect();
    let is_data = |program: &String| data.contains(&**program);
    let is_shown = |program: &String| !program.starts_with('_') && program != TOP_PROPERTY;
    let kept = reached_without(is_data, &diagram, &names);
    let individual = |&position: &usize| {
        let mut world = diagram.worlds[position].clone();
        let by_edge = world.edges.iter().map(|edge| (&edge.program, edge.to, 1));
        let by_link = (world.children.iter())
            .flat_map(|link| link.programs.iter().map(|program| (program, link.of, link.times)));
        for (program, to, times) in by_edge.chain(by_link) {
            if is_data(program) && is_shown(program) {
                let value = as_value(&diagram.worlds[to], &names);
                world.values.push(Value { property: program.clone(), value, times });
            }
        }
        world.values.dedup_by(|next, last| {
            let is_alike = (&next.property, &next.value) == (&last.property, &last.value);
            // A literal is one value, however many worlds stand for it.
            last.times += if is_alike && last.value.starts_with("some ") { next.times } else { 0 };
            is_alike
        });
        world.atoms.retain(|atom| names.invention(atom).is_none());
        world.nominals.retain(|nominal| names.invention(nominal).is_none());
        let renumber = |to: &mut usize| kept.get_index_of(to).map(|new| *to = new).is_some();
        world.edges.retain_mut(|edge| {
            is_shown(&edge.program) && !is_data(&edge.program) && renumber(&mut edge.to)
        });
        world
            .children
            .retain_mut(|link| !link.programs.iter().any(is_data) && renumber(&mut link.of));
        world
    };
    Diagram { worlds: kept.iter().map(individual).collect(), trace: None, in_owl: true, ..diagram }
}

/// The positions of the root, the named individuals and all that object properties join them to.
fn reached_without(
    is_data: impl Fn(&String) -> bool,
    diagram: &Diagram,
    names: &Names,
) -> IndexSet<usize, FxBuildHasher> {
    let mut neighbours = vec![Vec::new(); diagram.worlds.len()];
    let mut pending = Vec::new();
    for (from, world) in diagram.worlds.iter().enumerate() {
        let edges = world.edges.iter().filter(|edge| !is_data(&edge.program)).map(|edge| edge.to);
        let children = world.children.iter().filter(|link| !link.programs.iter().any(&is_data));
        for to in edges.chain(children.map(|link| link.of)) {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        let is_named = world.nominals.iter().any(|nominal| names.invention(nominal).is_none());
        pending.extend((from == 0 || is_named).then_some(from));
    }
    let mut reached = IndexSet::default();
    while let Some(world) = pending.pop() {
        if reached.insert(world) {
            pending.extend(&neighbours[world]);
        }
    }
    reached.sort_unstable();
    reached
}

fn as_value(world: &World, names: &Names) -> String {
    let mut datatypes = Vec::new();
    for atom in &world.atoms {
        match names.invention(atom) {
            Some(Invention::Value(literal)) => return literal.to_owned(),
            Some(Invention::Datatype(datatype)) => datatypes.push(datatype),
            _ => {}
        }
    }
    format!("some {}", if datatypes.is_empty() { "value".into() } else { datatypes.join(" and ") })
}
