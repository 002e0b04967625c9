//! Joins the parts of a step into a few clusters.

use super::diagram::{Bdd, Halt, Manager};
use super::machine::{Machine, Origin, Part};
use super::plan::{Role, plan, roles};

/// Parts are joined into clusters of up to so many nodes.
const CLUSTER_NODES: usize = 2_500;
/// A protocol's actions share little, so that one cluster is hardly larger than many. A part joins
/// it unless that takes more steps than this.
const PROTOCOL_STEPS: u64 = 60_000;

/// The conjunction of some parts, which are listed in the order in which they were joined.
#[derive(Clone)]
pub struct Cluster {
    pub function: Bdd,
    pub members: Vec<Part>,
}

/// The parts from the bottom of the order up, which makes joining them cheap.
fn by_level<'a>(manager: &mut Manager, parts: &'a [Part]) -> Vec<&'a Part> {
    let mut sorted = Vec::from_iter(parts);
    sorted.sort_by_cached_key(|part| {
        let levels = match part.origin {
            Origin::Update(var) | Origin::Cut(var) => vec![var],
            Origin::Constraint(_) => manager.support(&part.function),
        };
        std::cmp::Reverse(levels.into_iter().map(|var| manager.level(var)).max())
    });
    sorted
}

/// The clusters of all of a machine's parts. They are joined in the order in which an image would best
/// take them one by one, so that the clusters let variables go as early as the parts would.
pub fn all_clusters(machine: &mut Machine, is_protocol: bool) -> Result<Vec<Cluster>, Halt> {
    let mut parts = by_level(&mut machine.manager, &machine.parts);
    if !is_protocol {
        let (roles, manager) = (roles(machine, &machine.registers), &mut machine.manager);
        let supports = Vec::from_iter(parts.iter().map(|part| manager.support(&part.function)));
        let order = plan(manager, &supports, &roles, Role::Now)?;
        parts = order.into_iter().map(|(position, _)| parts[position]).collect();
    }
    join(&mut machine.manager, parts, is_protocol)
}

pub fn cluster(manager: &mut Manager, parts: &[Part]) -> Result<Vec<Cluster>, Halt> {
    let parts = by_level(manager, parts);
    join(manager, parts, false)
}

fn join(manager: &mut Manager, parts: Vec<&Part>, is_protocol: bool) -> Result<Vec<Cluster>, Halt> {
    let steps = if is_protocol { PROTOCOL_STEPS } else { 4 * CLUSTER_NODES as u64 };
    let mut clusters: Vec<Cluster> = Vec::new();
    for part in parts {
        if let Some(last) = clusters.last_mut()
            && let Some(both) = manager.and_within(&last.function, &part.function, steps)?
            && (is_protocol || manager.size(&both) <= CLUSTER_NODES)
        {
            last.function = both;
            last.members.push(part.clone());
        } else {
            clusters.push(Cluster { function: part.function.clone(), members: vec![part.clone()] });
        }
    }
    Ok(clusters)
}
