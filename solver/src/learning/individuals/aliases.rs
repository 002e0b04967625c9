//! Nominals that are sure to name the same individual, as a union-find structure with proofs.
//!
//! The earliest name of each set is its *root*. By rules, every name implies its root, and the root all
//! the names. Only the root is ever solved, so n names for one individual cost n steps and not n².

use rustc_hash::FxHashMap;

use super::rigid;
use crate::learning::cdcl::Rule;
use crate::learning::meaning::Logic;
use crate::normal::Lit;
use crate::proof::{Proof, StepId};

#[derive(Default)]
pub struct Aliases {
    /// By name: an earlier name that it implies, with the proof.
    earlier: FxHashMap<Lit, (Lit, StepId)>,
    /// By root: the rules that it implies its newest names. They wait until it is solved again, or
    /// whatever implies the root would go through all its names in the meantime.
    held_back: FxHashMap<Lit, Vec<Rule>>,
}

/// `from → to`, from `from → between` and `between → to`.
fn compose(proof: &mut Proof, [from, to]: [Lit; 2], steps: &[StepId]) -> StepId {
    if let [only] = *steps { only } else { proof.chain(&[!from, to], steps) }
}

impl Aliases {
    /// An earlier name that this one implies, with the proof.
    pub fn earlier(&self, name: Lit) -> Option<(Lit, StepId)> {
        self.earlier.get(&name).copied()
    }

    /// The root of a name that is none itself, with the proof that the name implies it.
    pub fn root(&mut self, proof: &mut Proof, name: Lit) -> Option<(Lit, StepId)> {
        let mut found = self.earlier(name)?;
        let (mut path, mut last) = (Vec::new(), name);
        while let Some(further) = self.earlier(found.0) {
            path.push((last, found.1));
            (last, found) = (found.0, further);
        }
        for (own, step) in path.into_iter().rev() {
            found.1 = compose(proof, [own, found.0], &[step, found.1]);
            self.earlier.insert(own, found);
        }
        Some(found)
    }

    /// Joins the sets of two nominals, given the proof that the first implies the second. If they were
    /// apart, it returns the rule that the later root implies the earlier.
    pub fn join(&mut self, logic: &mut Logic, names: [Lit; 2], step: StepId) -> Option<Rule> {
        let ways = names.map(|name| self.root(&mut logic.context.proof, name));
        let [from, to] = [0, 1].map(|side| ways[side].map_or(names[side], |way| way.0));
        if from == to {
            return None;
        }
        let down = ways[0].map(|way| rigid::converse(logic, [names[0], from], way.1));
        let steps = Vec::from_iter(down.into_iter().chain([step]).chain(ways[1].map(|way| way.1)));
        let there = compose(&mut logic.context.proof, [from, to], &steps);
        let back = rigid::converse(logic, [from, to], there);
        let (root, alias, up, down) =
            if to < from { (to, from, there, back) } else { (from, to, back, there) };
        self.earlier.insert(alias, (root, up));
        let (mut more, rules) = (self.release(alias), self.held_back.entry(root).or_default());
        if rules.len() < more.len() {
            std::mem::swap(rules, &mut more);
        }
        rules.extend(more.into_iter().chain([Rule::new([root], [alias], down)]));
        Some(Rule::new([alias], [root], up))
    }

    /// The rules that have waited for this name to be solved.
    pub fn release(&mut self, name: Lit) -> Vec<Rule> {
        self.held_back.remove(&name).unwrap_or_default()
    }
}
