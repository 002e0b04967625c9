//! The functions of a circuit's signals. Where one would grow too large, a gate is *cut*: a variable of
//! its own stands for it from then on.

use rustc_hash::FxHashMap;

use super::diagram::{Bdd, Halt, Manager, Var};
use crate::symbolic::circuit::{Circuit, Signal};

/// The variable that stands for a node.
#[derive(Clone, Copy)]
pub struct Proxy {
    pub var: Var,
    pub is_negated: bool,
    /// The first gate that reads the variable in place of the node's function; 0 for a leaf.
    pub since: usize,
}

/// By node: the variable of an input, a latch or a cut gate.
#[derive(Clone)]
pub struct Proxies(pub Vec<Option<Proxy>>);

impl Proxies {
    /// The variable that the gate `reader` reads for a signal, as a function.
    pub fn literal(&self, manager: &mut Manager, signal: Signal, reader: usize) -> Option<Bdd> {
        let proxy = self.0[signal.node()].filter(|proxy| proxy.since <= reader)?;
        Some(manager.literal(proxy.var).negated_if(proxy.is_negated != signal.is_negated()))
    }
}

/// The reader that sees only leaves, and the one that comes after all gates.
pub const NO_CUTS: usize = 0;
pub const ALL_CUTS: usize = usize::MAX;

/// The next value of a latch has a variable anyway. Other gates read that, if its function has more
/// nodes than this: in hardware, and in a model or a protocol.
const LARGEST_SHARED: [usize; 2] = [30, 1];

/// A gate that was cut, and its function.
pub struct Cut {
    pub gate: Signal,
    pub var: Var,
    pub function: Bdd,
}

/// Sorts functions so that conjoining them in turn works from the bottom up, which is cheapest.
pub fn bottom_up<T>(manager: &Manager, items: &mut [T], function: impl Fn(&T) -> &Bdd) {
    items.sort_by_key(|item| std::cmp::Reverse(manager.level(manager.top(function(item).edge()))));
}

/// The functions of the roots. With `cut_at`, no conjunction takes more than so many steps, and the
/// cuts that this needs are returned too. `nexts` has the variables of the gates that are next values.
pub fn evaluate(
    manager: &mut Manager,
    circuit: &Circuit,
    proxies: &mut Proxies,
    roots: &[Signal],
    cut_at: Option<u64>,
    nexts: &FxHashMap<usize, Proxy>,
) -> Result<(Vec<Bdd>, Vec<Cut>), Halt> {
    // A function is dropped after its last reader, so that it does not weigh on the order.
    let mut readers = vec![0_u32; circuit.len()];
    roots.iter().for_each(|root| readers[root.node()] += 1);
    for node in (1..circuit.len()).rev() {
        if readers[node] > 0 {
            circuit.parts(Signal::of_node(node)).iter().for_each(|part| readers[part.node()] += 1);
        }
    }
    let largest_shared =
        LARGEST_SHARED[usize::from(circuit.is_model || !circuit.choices.is_empty())];
    let mut gates =
        Gates { manager, proxies, functions: vec![Bdd::TRUE; circuit.len()], cuts: Vec::new() };
    for node in 1..circuit.len() {
        let parts = circuit.parts(Signal::of_node(node));
        if readers[node] == 0 || parts.is_empty() {
            continue;
        }
        gates.functions[node] = gates.conjoin(node, parts, cut_at)?;
        if let Some(&proxy) = nexts.get(&node).filter(|_| readers[node] > 1) {
            let function = gates.functions[node].negated_if(proxy.is_negated);
            if gates.manager.size(&function) > largest_shared {
                gates.proxies.0[node] = Some(Proxy { since: node + 1, ..proxy });
                gates.cuts.push(Cut { gate: Signal::of_node(node), var: proxy.var, function });
            }
        }
        for part in parts {
            readers[part.node()] -= 1;
            if readers[part.node()] == 0 {
                gates.functions[part.node()] = Bdd::TRUE;
            }
        }
    }
    let reader = if cut_at.is_some() { ALL_CUTS } else { NO_CUTS };
    Ok((roots.iter().map(|&root| gates.read(root, reader)).collect(), gates.cuts))
}

struct Gates<'a> {
    manager: &'a mut Manager,
    proxies: &'a mut Proxies,
    /// By node.
    functions: Vec<Bdd>,
    cuts: Vec<Cut>,
}

impl Gates<'_> {
    fn read(&mut self, signal: Signal, reader: usize) -> Bdd {
        let own = || self.functions[signal.node()].negated_if(signal.is_negated());
        self.proxies.literal(self.manager, signal, reader).unwrap_or_else(own)
    }

    fn conjoin(&mut self, gate: usize, parts: &[Signal], cut_at: Option<u64>) -> Result<Bdd, Halt> {
        let reader = if cut_at.is_some() { gate } else { NO_CUTS };
        'again: loop {
            let mut operands = Vec::from_iter(parts.iter().map(|&part| self.read(part, reader)));
            bottom_up(self.manager, &mut operands, |operand| operand);
            let mut all = Bdd::TRUE;
            for operand in &operands {
                let both = self.manager.and_within(&all, operand, cut_at.unwrap_or(u64::MAX))?;
                all = match both {
                    Some(both) => both,
                    None if self.cut_largest(gate, parts)? => continue 'again,
                    None => self.manager.and(&all, operand)?,
                };
            }
            return Ok(all);
        }
    }

    /// Cuts the larger of a gate's parts, unless all are variables already.
    fn cut_largest(&mut self, gate: usize, parts: &[Signal]) -> Result<bool, Halt> {
        let whole = parts.iter().map(|part| part.node()).filter(|&n| self.proxies.0[n].is_none());
        let sizes =
            Vec::from_iter(whole.map(|node| (node, self.manager.size(&self.functions[node]))));
        let largest = sizes.iter().map(|&(_, size)| size).max().unwrap_or(0);
        for &(node, _) in sizes.iter().filter(|&&(_, size)| size > 1 && 2 * size > largest) {
            if !self.manager.has_room_for(1) {
                return Err(Halt::TooLarge);
            }
            let function = self.functions[node].clone();
            let support = self.manager.support(&function);
            let lowest = support.into_iter().max_by_key(|&var| self.manager.level(var));
            let var = self.manager.variable(lowest);
            self.proxies.0[node] = Some(Proxy { var, is_negated: false, since: gate });
            self.cuts.push(Cut { gate: Signal::of_node(node), var, function });
        }
        Ok(largest > 1)
    }
}
