//! The design's named wires, as the variables through which traces are shown.

use cpdl_formats::system::{Node, Role, Signal, Type, Variable};
use rustc_hash::FxHashSet;

use super::clock::Clock;
use super::error::Error;
use super::gates::Gates;
use super::json::{Bit, Module};

/// Call this once the checks are built, which tells whether any of them reads the clock.
pub fn add(module: &Module, clock: Option<Clock>, gates: &mut Gates) -> Result<(), Error> {
    let clock = clock.filter(|clock| !gates.has(clock.bit));
    let is_input =
        |name: &str| module.ports.get(name).is_some_and(|port| port.direction == "input");
    // Yosys gives each labelled check a wire for its enable signal.
    let is_added =
        |name: &str| name.strip_suffix("_EN").is_some_and(|n| module.cells.contains_key(n));
    let mut wires = module.named_wires();
    wires.retain(|&(name, _)| !is_added(name));
    // Of several names for the same bits, the first is shown in a table.
    wires.sort_by_key(|&(name, wire)| (!is_input(name), wire.attributes.cpdl_register.is_none()));
    let mut shown = FxHashSet::default();
    for (name, wire) in wires {
        if let Some(clock) = clock.filter(|clock| wire.bits == [clock.bit]) {
            let idle = vec![Signal::from(!clock.is_rising)];
            gates.system.add_variable(Variable::new(name, idle, Type::Boolean, Role::Clock));
            continue;
        }
        if wire.bits.is_empty() || wire.bits.contains(&Bit::Undefined) {
            continue;
        }
        let bits = wire.bits.iter().map(|&bit| gates.signal(bit)).collect::<Result<Vec<_>, _>>()?;
        let system = &mut gates.system;
        let is_source = |bit: &Signal| {
            !bit.is_negated()
                && matches!(system.nodes()[bit.node()], Node::Input | Node::Latch { .. })
        };
        let sources = Vec::from_iter(bits.iter().map(is_source));
        let is_stored = |bit: &Signal| matches!(system.nodes()[bit.node()], Node::Latch { .. });
        let role = match () {
            _ if is_input(name) => Role::Input,
            _ if bits.iter().all(|bit| shown.contains(bit)) => Role::Derived,
            _ if wire.attributes.cpdl_register.is_some() => Role::State,
            _ if sources.contains(&false) => Role::Derived,
            _ if bits.iter().all(is_stored) => Role::State,
            _ => Role::Input,
        };
        shown.extend(bits.iter().copied().filter(|_| role != Role::Derived));
        for (position, &bit) in bits.iter().enumerate().filter(|&(at, _)| sources[at]) {
            if system.symbol(bit).is_none() {
                let index = if bits.len() == 1 { String::new() } else { format!("[{position}]") };
                system.name(bit, &format!("{name}{index}"));
            }
        }
        let kind = match (bits.len(), wire.signed) {
            (_, 1) => Type::Signed,
            (1, _) => Type::Boolean,
            _ => Type::Unsigned,
        };
        system.add_variable(Variable::new(name, bits, kind, role));
    }
    Ok(())
}
