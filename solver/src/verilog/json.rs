//! The netlist as Yosys's `write_json` gives it.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};
use serde_json::Value;

use super::error::Error;

/// The attribute by which our script marks a wire that a flip-flop or a latch drives.
pub const REGISTER: &str = "cpdl_register";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bit {
    Net(u64),
    Constant(bool),
    /// `x` or `z`.
    Undefined,
}

impl<'de> Deserialize<'de> for Bit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Bit, D::Error> {
        struct Own;
        impl Visitor<'_> for Own {
            type Value = Bit;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("the number of a net, or a constant")
            }

            fn visit_u64<E>(self, net: u64) -> Result<Bit, E> {
                Ok(Bit::Net(net))
            }

            fn visit_str<E: de::Error>(self, constant: &str) -> Result<Bit, E> {
                match constant {
                    "0" | "1" => Ok(Bit::Constant(constant == "1")),
                    "x" | "z" => Ok(Bit::Undefined),
                    _ => Err(E::invalid_value(de::Unexpected::Str(constant), &self)),
                }
            }
        }
        deserializer.deserialize_any(Own)
    }
}

#[derive(Default, Deserialize)]
pub struct Attributes {
    top: Option<Value>,
    pub src: Option<String>,
    /// The first values of a wire's bits, the highest first.
    pub init: Option<String>,
    pub cpdl_register: Option<Value>,
}

#[derive(Deserialize)]
pub struct Port {
    pub direction: String,
    pub bits: Vec<Bit>,
}

#[derive(Deserialize)]
pub struct Parameters {
    /// A number in binary.
    #[serde(rename = "CLK_POLARITY")]
    pub clock_polarity: Option<String>,
    /// The same. Both operands of a division are signed, or neither is.
    #[serde(rename = "A_SIGNED")]
    pub is_signed: Option<String>,
}

#[derive(Deserialize)]
pub struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub attributes: Attributes,
    pub parameters: Parameters,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
pub struct Wire {
    hide_name: u8,
    /// The lowest first.
    pub bits: Vec<Bit>,
    #[serde(default)]
    pub signed: u8,
    pub attributes: Attributes,
}

#[derive(Deserialize)]
pub struct Module {
    attributes: Attributes,
    pub ports: BTreeMap<String, Port>,
    pub cells: BTreeMap<String, Cell>,
    pub netnames: BTreeMap<String, Wire>,
}

pub fn top_module(text: &str) -> Result<Module, Error> {
    #[derive(Deserialize)]
    struct Netlist {
        modules: BTreeMap<String, Module>,
    }
    let unreadable = |cause: &dyn fmt::Display| Error::Yosys(format!("its netlist {cause}"));
    let netlist: Netlist =
        serde_json::from_str(text).map_err(|e| unreadable(&format!("cannot be read: {e}")))?;
    let top = netlist.modules.into_values().find(|module| module.attributes.top.is_some());
    top.ok_or_else(|| unreadable(&"has no top module"))
}

impl Cell {
    /// The bits at a port, the lowest first.
    pub fn word(&self, port: &str) -> &[Bit] {
        self.connections.get(port).map_or(&[], Vec::as_slice)
    }

    /// The lowest bit at a port.
    pub fn bit(&self, port: &str) -> Result<Bit, Error> {
        self.bit_at(port, 0)
    }

    pub fn bit_at(&self, port: &str, position: usize) -> Result<Bit, Error> {
        let bit = self.connections.get(port).and_then(|bits| bits.get(position)).copied();
        bit.ok_or_else(|| Error::Yosys(format!("a {} cell lacks a bit at {port}", self.kind)))
    }
}

impl Module {
    /// The wires that the user has named, the outermost first.
    pub fn named_wires(&self) -> Vec<(&str, &Wire)> {
        let named = self.netnames.iter().filter(|(_, wire)| wire.hide_name == 0);
        let mut wires = Vec::from_iter(named.map(|(name, wire)| (name.as_str(), wire)));
        wires.sort_by_key(|(name, _)| name.matches('.').count());
        wires
    }

    /// A bit, for a message.
    pub fn describe(&self, bit: Bit) -> String {
        let name = self.named_wires().into_iter().find(|(_, wire)| wire.bits.contains(&bit));
        name.map_or("a signal with no name".to_owned(), |(name, _)| format!("`{name}`"))
    }
}
