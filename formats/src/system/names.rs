//! Gives each node an atom of its own. Two nodes with one atom would be a different system.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::{Node, Signal, System};
use crate::input::error::printable;
use crate::{Atom, Stop, Stopped, Syntax};

/// A name as `.cpdl` would read it back, unless it is blank.
pub fn tidy(name: &str) -> Option<String> {
    let name = Some(name.trim()).filter(|name| !name.is_empty())?;
    Some(name.chars().map(printable).nfc().collect())
}

/// The atoms of the nodes from 1 on, in a syntax that has none yet.
pub fn declare(system: &System, syntax: &mut Syntax, stop: &Stop) -> Result<Vec<Atom>, Stopped> {
    let symbol = |node: usize| system.symbol(Signal::of_node(node));
    let symbols: FxHashSet<&str> = (1..system.nodes().len()).filter_map(symbol).collect();
    let mut atoms = Vec::new();
    for (node, source) in system.sources.iter().enumerate().skip(1) {
        stop.poll()?;
        let kind = match system.nodes()[node] {
            Node::Input => 'i',
            Node::Latch { .. } => 'l',
            Node::False | Node::And(_) => 'g',
        };
        let mut name = match symbol(node) {
            Some(symbol) if syntax.find_atom(symbol).is_none() => {
                atoms.push(syntax.atom(symbol));
                continue;
            }
            Some(repeated) => format!("{repeated}_{kind}{}", source.number),
            None => format!("{kind}{}", source.number),
        };
        while symbols.contains(name.as_str()) || syntax.find_atom(&name).is_some() {
            name.push('_');
        }
        atoms.push(syntax.atom(&name));
    }
    Ok(atoms)
}
