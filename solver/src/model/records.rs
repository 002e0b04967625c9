//! A model as the records of a certificate.

use cpdl_formats::Action;
use cpdl_formats::certificate::{self, Record};

use super::{Edge, Link, Model};
use crate::normal::Sym;

fn number(action: Action) -> u32 {
    action.index() as u32 + 1
}

/// Visits a record for each world. `derived` has further edges, in order.
pub fn for_each_record<E>(
    model: &Model,
    derived: &[Edge],
    mut visit: impl FnMut(&Record) -> Result<(), E>,
) -> Result<(), E> {
    let mut derived = derived.iter().peekable();
    for world in model.worlds() {
        let id = world.index() as u32;
        let atoms = model.atoms(world).iter().map(|atom| atom.index() as u32 + 1).collect();
        visit(&if model.is_folded() {
            let link = |Link { symbols, target, times }: &Link| certificate::Link {
                label: symbols.iter().map(|&symbol| Sym::from(symbol).number()).collect(),
                target: target.index() as u32,
                times: *times,
            };
            let links = model.links(world).iter().map(link).collect();
            let loops = model.loops(world).iter().copied().map(number).collect();
            Record::Folded { id, atoms, copied: model.is_copied(world), loops, links }
        } else {
            let more = std::iter::from_fn(|| derived.next_if(|edge| edge.0 == world));
            let edges = model.edges(world).iter().copied().chain(more.map(|edge| (edge.1, edge.2)));
            let edges = edges.map(|(action, to)| (number(action), to.index() as u32)).collect();
            Record::World { id, atoms, edges }
        })?;
    }
    Ok(())
}
