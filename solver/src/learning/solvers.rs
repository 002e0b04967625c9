//! The CDCL solvers of one search, one for each layer of the graph.

use super::cdcl::{Cdcl, Rule};
use super::meaning::Logic;
use crate::Reason;

/// The position of a solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layer(u8);

impl Layer {
    pub const ROOT: Layer = Layer(0);
}

/// With several layers, a world near the root keeps its solver's trail while the worlds below it are
/// solved. All worlds at the last layer or deeper share one solver, and with it all that they learn.
pub struct Solvers {
    globals: Vec<Rule>,
    /// A solver is made when its layer is first reached.
    started: Vec<Cdcl>,
    layers: u8,
}

impl Solvers {
    pub fn new(logic: &mut Logic, globals: Vec<Rule>, layers: u8) -> Result<Solvers, Reason> {
        let mut solvers = Solvers { globals, started: Vec::new(), layers };
        solvers.layer_at(logic, 0)?;
        if layers == 1 {
            solvers.globals = Vec::new();
        }
        Ok(solvers)
    }

    /// The layer for worlds at this distance from the root.
    pub fn layer_at(&mut self, logic: &mut Logic, depth: usize) -> Result<Layer, Reason> {
        let layer = depth.min(usize::from(self.layers) - 1);
        while self.started.len() <= layer {
            let tuning = logic.context.tuning.clone();
            self.started.push(Cdcl::new(logic, &self.globals, &tuning)?);
        }
        Ok(Layer(layer as u8))
    }

    pub fn deepest_layer(&mut self, logic: &mut Logic) -> Result<Layer, Reason> {
        self.layer_at(logic, usize::from(self.layers))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Cdcl> {
        self.started.iter_mut()
    }
}

impl std::ops::Index<Layer> for Solvers {
    type Output = Cdcl;

    fn index(&self, layer: Layer) -> &Cdcl {
        &self.started[usize::from(layer.0)]
    }
}

impl std::ops::IndexMut<Layer> for Solvers {
    fn index_mut(&mut self, layer: Layer) -> &mut Cdcl {
        &mut self.started[usize::from(layer.0)]
    }
}
