//! Questions about a function that make no node.

use rustc_hash::FxHashSet;

use super::{Bdd, Edge, Manager, Var};

impl Manager {
    /// The nodes of a function, each once.
    fn nodes_of(&mut self, f: &Bdd) -> Vec<Edge> {
        let (mut seen, mut found, mut done) = (FxHashSet::default(), Vec::new(), 0);
        let mut is_new = |edge: &Edge| !edge.is_constant() && seen.insert(edge.node() as u32);
        found.extend(Some(f.edge).filter(&mut is_new));
        while let Some(&edge) = found.get(done) {
            let node = self.nodes.get(edge);
            found.extend([node.low, node.high].into_iter().filter(&mut is_new));
            done += 1;
        }
        self.steps += found.len() as u64 / 2;
        found
    }

    /// The number of its nodes, without the constant.
    pub fn size(&mut self, f: &Bdd) -> usize {
        self.nodes_of(f).len()
    }

    /// The variables that it depends on, by index.
    pub fn support(&mut self, f: &Bdd) -> Vec<Var> {
        let vars: FxHashSet<Var> = self.nodes_of(f).iter().map(|&edge| self.top(edge)).collect();
        let mut vars = Vec::from_iter(vars);
        vars.sort_unstable();
        vars
    }

    /// By variable: values that make the function true, with `false` wherever there is a choice.
    pub fn pick(&self, f: &Bdd) -> Option<Vec<bool>> {
        let (mut values, mut edge) = (vec![false; self.variable_count()], f.edge);
        while !edge.is_constant() {
            let var = self.top(edge);
            let [low, high] = self.branches(edge, var);
            values[var.index()] = low == Edge::FALSE;
            edge = if low == Edge::FALSE { high } else { low };
        }
        (edge == Edge::TRUE).then_some(values)
    }

    /// Its value, given those of the variables.
    pub fn holds(&self, f: &Bdd, values: &[bool]) -> bool {
        let mut edge = f.edge;
        while !edge.is_constant() {
            let var = self.top(edge);
            edge = self.branches(edge, var)[usize::from(values[var.index()])];
        }
        edge == Edge::TRUE
    }
}
