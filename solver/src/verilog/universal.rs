//! `allconst`: the assumptions, and each cover, must hold for every value of some bits.
//!
//! A circuit has no quantifier, so whatever depends on those bits is copied for each value.

use cpdl_formats::system::{Claim, Node, Signal, System};

use super::error::Error;

/// The most signals of all copies together.
const MAX_COPIED: usize = 1 << 22;

/// The nodes that depend on these in any number of steps, each gate after its operands.
fn dependents(system: &System, bits: &[Signal]) -> Vec<Signal> {
    let mut readers = vec![Vec::new(); system.nodes().len()];
    for (reader, node) in system.nodes().iter().enumerate() {
        match *node {
            Node::And(operands) => operands.iter().for_each(|own| readers[own.node()].push(reader)),
            Node::Latch { next, .. } => readers[next.node()].push(reader),
            _ => {}
        }
    }
    let (mut open, mut found) = (Vec::from_iter(bits.iter().map(|bit| bit.node())), Vec::new());
    while let Some(node) = open.pop() {
        open.append(&mut readers[node]);
        found.push(Signal::of_node(node));
    }
    found.sort_unstable();
    found.dedup();
    found.retain(|own| !bits.contains(own));
    found
}

/// The bits are latches that stay false, so the system as it is has the copy for the value 0.
pub fn expand(system: &mut System, bits: &[Signal], is_cover: bool) -> Result<(), Error> {
    if bits.is_empty() {
        return Ok(());
    }
    let copied = dependents(system, bits);
    let values = 1_usize.checked_shl(bits.len() as u32).unwrap_or(usize::MAX);
    if values.saturating_mul(copied.len().max(1)) > MAX_COPIED {
        return Err(Error::Design(format!(
            "`allconst` has {} bits, and a copy of {} signals for each of their values is past the \
             limit of {MAX_COPIED} signals",
            bits.len(),
            copied.len()
        )));
    }
    let depends =
        |own: &Signal| [&copied, bits].iter().any(|all| all.contains(&Signal::of_node(own.node())));
    let asserted =
        system.properties().iter().filter(|_| !is_cover).flat_map(|own| own.claim.signals());
    if asserted.chain(system.fairness().iter().map(|own| own.signal)).any(|own| depends(&own)) {
        let message = "an assertion or `s_eventually` depends on `allconst`\n help: to assert something \
                       of every value, use `anyconst`";
        return Err(Error::Design(message.to_owned()));
    }

    let (constraints, properties) = (system.take_constraints(), system.take_properties());
    let claimed = properties.iter().map(|own| own.claim.signals()[0]);
    let originals = Vec::from_iter(constraints.iter().map(|own| own.signal).chain(claimed));
    let (mut for_all, mut images) =
        (originals.clone(), Vec::from_iter((0..system.nodes().len()).map(Signal::of_node)));
    for value in 1..values {
        bits.iter()
            .enumerate()
            .for_each(|(at, bit)| images[bit.node()] = (value >> at & 1 == 1).into());
        let image =
            |images: &[Signal], own: Signal| images[own.node()].negated_if(own.is_negated());
        for &own in &copied {
            images[own.node()] = match system.nodes()[own.node()] {
                Node::And([one, other]) => system.and(image(&images, one), image(&images, other)),
                // A register with no initial value starts with the same in all copies.
                Node::Latch { reset, .. } => system.latch(reset.or(Some(own))),
                _ => own,
            };
        }
        for &own in &copied {
            if let Node::Latch { next, .. } = system.nodes()[own.node()] {
                system.set_next(images[own.node()], image(&images, next));
            }
        }
        for (all, &own) in for_all.iter_mut().zip(&originals) {
            if image(&images, own) != own {
                *all = system.and(*all, image(&images, own));
            }
        }
    }
    let (assumed, covered) = for_all.split_at(constraints.len());
    for (mut condition, &signal) in constraints.into_iter().zip(assumed) {
        condition.signal = signal;
        system.add_constraint(condition);
    }
    for (mut property, &signal) in properties.into_iter().zip(covered) {
        if is_cover {
            property.claim = Claim::Safety(signal);
        }
        system.add_property(property);
    }
    Ok(())
}
