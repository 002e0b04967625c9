//! Gives each signal an atom of its own. Two signals with one atom would be a different circuit.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::netlist::{Netlist, Signal};
use crate::input::error::printable;
use crate::{Atom, Stop, Stopped, Syntax};

/// A signal's symbol as `.cpdl` would read it back, unless it is blank.
pub fn symbol(signal: &Signal) -> Option<String> {
    let symbol = signal.symbol.as_deref().map(str::trim).filter(|symbol| !symbol.is_empty())?;
    Some(symbol.chars().map(printable).nfc().collect())
}

/// The atoms of the inputs, then the latches, then the gates.
pub fn declare(netlist: &Netlist, syntax: &mut Syntax, stop: &Stop) -> Result<Vec<Atom>, Stopped> {
    let inputs = netlist.inputs.iter().zip(0..).map(|(input, n)| (symbol(input), 'i', n));
    let latches = netlist.latches.iter().zip(0..).map(|(l, n)| (symbol(&l.signal), 'l', n));
    let named: Vec<(Option<String>, char, u32)> = inputs.chain(latches).collect();
    let symbols: FxHashSet<&str> = named.iter().filter_map(|name| name.0.as_deref()).collect();
    let gates = netlist.gates.iter().map(|gate| (None, 'g', gate.output.0));
    let mut atoms = Vec::new();
    for (symbol, kind, number) in named.iter().map(|(s, k, n)| (s.as_deref(), *k, *n)).chain(gates)
    {
        stop.poll()?;
        let mut name = match symbol {
            Some(symbol) if syntax.find_atom(symbol).is_none() => {
                atoms.push(syntax.atom(symbol));
                continue;
            }
            Some(repeated) => format!("{repeated}_{kind}{number}"),
            None => format!("{kind}{number}"),
        };
        // A made-up name ends in its own kind and number, so only a symbol can clash with it.
        while symbols.contains(name.as_str()) {
            name.push('_');
        }
        atoms.push(syntax.atom(&name));
    }
    Ok(atoms)
}
