//! The states and inputs of a BTOR2 file.

use super::{Role, Signal};

/// A line `state` or `input`.
#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub symbol: Option<String>,
    pub role: Role,
    /// For an array, the bits of its index.
    pub index_width: Option<usize>,
    /// An array's elements stand side by side.
    pub bits: Vec<Signal>,
    pub has_init: bool,
    pub has_next: bool,
}

impl Port {
    /// Whether the file leaves its value in this cycle open.
    pub fn is_free(&self, cycle: usize) -> bool {
        if cycle == 0 { !self.has_init } else { !self.has_next }
    }

    /// A bit vector is its own only element.
    pub fn elements(&self) -> impl Iterator<Item = &[Signal]> {
        self.bits.chunks(self.bits.len() >> self.index_width.unwrap_or(0))
    }
}
