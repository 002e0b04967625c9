//! Names from the map files that Yosys writes beside a circuit, as SymbiYosys has it do. They are
//! only shown, and bear on no answer.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use crate::Warning;
use crate::input::content::Bounds;
use crate::input::decode::text_of_file;
use crate::system::{Node, Role, Signal, System, Type, Variable};

/// The file of `write_aiger -ywmap`.
#[derive(Deserialize)]
struct WitnessMap {
    input_count: usize,
    latch_count: usize,
    clocks: Vec<MappedBit>,
    inputs: Vec<MappedBit>,
    seqs: Vec<MappedBit>,
    inits: Vec<MappedBit>,
    #[serde(default)]
    asserts: Vec<Vec<String>>,
}

#[derive(Deserialize)]
struct MappedBit {
    path: Vec<String>,
    offset: usize,
    input: Option<usize>,
    edge: Option<String>,
}

struct Names<'a> {
    system: &'a System,
    /// For each node, a gate that reads it.
    readers: FxHashMap<usize, Signal>,
    /// The bits of each wire, by offset. The first word on a bit stands.
    wires: IndexMap<String, (Role, BTreeMap<usize, Signal>)>,
    labels: Vec<String>,
}

/// `None` for a name that Yosys made up.
fn dotted(path: &[String]) -> Option<String> {
    let parts = path.iter().map(|part| part.strip_prefix('\\')).collect::<Option<Vec<_>>>()?;
    Some(parts.join(".").replace(".[", "[").replace("_witness_.", ""))
}

impl Names<'_> {
    fn add(&mut self, name: &str, role: Role, offset: usize, signal: Signal) {
        let wire = self.wires.entry(name.to_owned()).or_insert((role, BTreeMap::new()));
        wire.1.entry(offset).or_insert(signal);
    }

    /// With `-zinit`, a register without an initial value is a choice between an input, which gives
    /// that value, and a latch. The choice is the only gate that reads the input's only gate.
    fn register_of(&self, input: usize) -> Option<Signal> {
        let at_first = self.readers.get(&self.system.inputs().get(input)?.node())?;
        Some(!*self.readers.get(&at_first.node())?)
    }

    fn read_witness_map(&mut self, text: &str) -> Option<()> {
        let map: WitnessMap = serde_json::from_str(text).ok()?;
        let (inputs, latches) = (self.system.inputs(), self.system.latches());
        // Yosys adds an input and a latch to a circuit that has none, and does not count them.
        if (map.input_count.max(1), map.latch_count.max(1))
            != (inputs.len().max(1), latches.len().max(1))
        {
            return None;
        }
        let lists = [&map.clocks, &map.inputs, &map.seqs, &map.inits];
        let roles = [Role::Clock, Role::Input, Role::Input, Role::State];
        for (list, role) in lists.into_iter().zip(roles) {
            for bit in list {
                let (Some(name), Some(input)) = (dotted(&bit.path), bit.input) else { continue };
                let signal = match role {
                    Role::Clock => Some((bit.edge.as_deref() == Some("negedge")).into()),
                    Role::State => self.register_of(input),
                    _ => Some(*inputs.get(input)?),
                };
                signal.into_iter().for_each(|signal| self.add(&name, role, bit.offset, signal));
            }
        }
        self.labels = map.asserts.iter().map(|path| dotted(path).unwrap_or_default()).collect();
        Some(())
    }

    /// Each line of `write_aiger -map` has a kind, a position, an offset and a name.
    fn read_map(&mut self, text: &str) -> Option<()> {
        let (inputs, latches) = (self.system.inputs(), self.system.latches());
        for line in text.lines() {
            let [kind, position, offset, name] = Vec::from_iter(line.splitn(4, ' '))[..] else {
                continue;
            };
            let (position, Ok(offset)) = (position.parse::<usize>().ok()?, offset.parse()) else {
                continue;
            };
            let (role, signal) = match kind {
                _ if name.starts_with('$') => continue,
                "input" => (Role::Input, Some(*inputs.get(position)?)),
                "init" => (Role::State, self.register_of(position)),
                "latch" => (Role::State, Some(*latches.get(position)?)),
                "invlatch" => (Role::State, Some(!*latches.get(position)?)),
                _ => continue,
            };
            signal.into_iter().for_each(|signal| self.add(name, role, offset, signal));
        }
        Some(())
    }

    /// A wire of which Yosys has removed bits is shown in its remaining pieces.
    fn variables(&self) -> Vec<Variable> {
        let (mut variables, mut shown) = (Vec::new(), FxHashSet::default());
        for (name, (role, bits)) in &self.wires {
            let bits = Vec::from_iter(bits.iter().map(|(&offset, &signal)| (offset, signal)));
            for piece in bits.chunk_by(|one, next| next.0 - one.0 == 1) {
                let (low, high) = (piece[0].0, piece[piece.len() - 1].0);
                let is_whole = low == 0 && piece.len() == bits.len();
                let name = if is_whole { name.clone() } else { format!("{name}[{high}:{low}]") };
                let signals = Vec::from_iter(piece.iter().map(|bit| bit.1));
                let is_alias = !shown.insert(signals.clone()) && *role != Role::Clock;
                let kind = if signals.len() == 1 { Type::Boolean } else { Type::Unsigned };
                let role = if is_alias { Role::Derived } else { *role };
                variables.push(Variable::new(name, signals, kind, role));
            }
        }
        variables
    }
}

/// Gives a system that has no variables those of the maps beside its file, and returns their paths.
pub fn read_beside(
    circuit: &Path,
    system: &mut System,
    warnings: &mut Vec<Warning>,
    bounds: Bounds,
) -> Vec<PathBuf> {
    let is_packed = circuit.extension().is_some_and(|extension| extension == "gz");
    let circuit = if is_packed { circuit.with_extension("") } else { circuit.to_owned() };
    let mut paths = Vec::from(["ywa", "aim"].map(|extension| circuit.with_extension(extension)));
    paths.retain(|path| system.variables().is_empty() && path.is_file());
    if paths.is_empty() {
        return paths;
    }
    let mut readers = FxHashMap::default();
    for (gate, node) in system.nodes().iter().enumerate() {
        let Node::And(operands) = node else { continue };
        for operand in operands {
            readers.entry(operand.node()).or_insert(Signal::of_node(gate));
        }
    }
    let mut names = Names { system, readers, wires: IndexMap::new(), labels: Vec::new() };
    for path in &paths {
        let is_json = path.extension().is_some_and(|extension| extension == "ywa");
        let read = if is_json { Names::read_witness_map } else { Names::read_map };
        if text_of_file(path, bounds)
            .ok()
            .and_then(|text| read(&mut names, &text.content))
            .is_none()
        {
            let message =
                "this is not a map of the circuit beside it, so no map is used".to_owned();
            warnings.push(Warning { message, file: Some(path.display().to_string()), line: None });
            return paths;
        }
    }
    let (variables, labels) = (names.variables(), names.labels);
    variables.into_iter().for_each(|variable| system.add_variable(variable));
    let mut labels = labels.into_iter();
    for mut property in system.take_properties() {
        let label = labels.next().as_deref().and_then(crate::system::tidy);
        property.label = property.label.or(label);
        system.add_property(property);
    }
    paths
}
