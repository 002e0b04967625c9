//! The reference: it lists every cycle, with every choice of what the temporal subformulas await or
//! remember. That is the tableau of Lichtenstein and Pnueli, which knows nothing of polarity.

use super::formula::{Ltl, connective};
use super::{Goal, Machine};
use crate::systems::{State, holds};

/// One node follows another if its `before` is the other's `after`.
struct Node {
    before: usize,
    after: usize,
    is_first: bool,
    /// Which of the conditions of fairness it meets.
    meets: Vec<bool>,
}

/// A cycle, with a bit for each temporal subformula: its value one cycle later, or one cycle earlier
/// for a past operator. For `X`, `Y` and `Z` it is their operand's value.
struct Choice<'a> {
    cycle: State,
    parts: &'a [(char, &'a Ltl)],
    bits: usize,
}

impl Choice<'_> {
    fn value(&self, formula: &Ltl) -> bool {
        let operator = match *formula {
            Ltl::Constant(value) => return value,
            Ltl::Atom(index) => return self.cycle >> index & 1 == 1,
            Ltl::Prefix(operator, _) | Ltl::Infix(operator, _) => operator,
        };
        let (f, g) = self.operands(formula);
        let position = self.parts.iter().position(|&(_, part)| part == formula);
        let Some(then) = position.map(|at| self.bits >> at & 1 == 1) else {
            return connective(operator, f, g);
        };
        match operator {
            'F' | 'O' => f || then,
            'G' | 'H' => f && then,
            'U' | 'W' | 'S' => g || f && then,
            'R' | 'M' | 'T' => g && (f || then),
            _ => then,
        }
    }

    /// A prefix operator has the same operand twice.
    fn operands(&self, formula: &Ltl) -> (bool, bool) {
        let f = self.value(&formula.operands()[0]);
        (f, formula.operands().get(1).map_or(f, |g| self.value(g)))
    }

    /// Extends the node of the bare cycle, whose latches take this many bits.
    fn extend(&self, node: &mut Node, latches: usize) {
        for (at, &(operator, part)) in self.parts.iter().enumerate() {
            let (then, now, (f, g)) =
                (self.bits >> at & 1 == 1, self.value(part), self.operands(part));
            let shown = if "XYZ".contains(operator) { f } else { now };
            let is_past = "YZOHST".contains(operator);
            let (before, after) = if is_past { (then, shown) } else { (shown, then) };
            node.before |= usize::from(before) << (latches + at);
            node.after |= usize::from(after) << (latches + at);
            node.is_first &= !is_past || then == "ZHT".contains(operator);
            node.meets.push(match operator {
                'F' | 'U' => !now || g,
                'M' => !now || f,
                'G' | 'R' => now || !g,
                'W' => now || !f,
                _ => true,
            });
        }
    }
}

impl Machine {
    pub(super) fn cycles(&self) -> impl Iterator<Item = State> {
        (0..1 << (self.latches.len() + self.inputs)).filter(|&cycle| holds(&self.constraint, cycle))
    }

    /// The cycles that runs reach, each once, by the least number of steps to them.
    pub(super) fn layers(&self) -> Vec<Vec<State>> {
        let (mut layer, mut rest): (Vec<_>, Vec<_>) =
            self.cycles().partition(|&c| self.is_first(c));
        let mut layers = Vec::new();
        while !layer.is_empty() {
            let reached: Vec<_> = layer.iter().map(|&cycle| self.successor(cycle)).collect();
            layers.push(layer);
            (layer, rest) = rest.iter().partition(|&&cycle| reached.contains(&self.state(cycle)));
        }
        layers
    }

    /// Whether some run is as the goal asks.
    pub fn has_run(&self) -> bool {
        let (justice, formula) = match &self.goal {
            Goal::Reach { bad, depth } => {
                let near = self.layers().into_iter().take(depth.unwrap_or(usize::MAX));
                return near.flatten().any(|cycle| holds(bad, cycle));
            }
            Goal::Fail(formula) => return self.failures(formula) != 0,
            Goal::Recur(justice) => (&justice[..], &Ltl::Constant(true)),
            Goal::Meet(formula) => (&[][..], formula),
        };
        let (parts, mut nodes) = (&formula.temporal_parts(), Vec::new());
        for cycle in self.cycles() {
            for choice in (0..1 << parts.len()).map(|bits| Choice { cycle, parts, bits }) {
                let conditions = justice.iter().chain(&self.fairness);
                let mut node = Node {
                    before: self.state(cycle) as usize,
                    after: self.successor(cycle) as usize,
                    is_first: self.is_first(cycle) && choice.value(formula),
                    meets: conditions.map(|own| holds(own, cycle)).chain([true]).collect(),
                };
                choice.extend(&mut node, self.latches.len());
                nodes.push(node);
            }
        }
        with_fair_paths(nodes, 1 << (self.latches.len() + parts.len()))
            .iter()
            .any(|node| node.is_first)
    }
}

/// Drops the nodes that cannot reach some condition again, until there are none.
fn with_fair_paths(mut nodes: Vec<Node>, keys: usize) -> Vec<Node> {
    loop {
        let count = nodes.len();
        for condition in 0..nodes.first().map_or(0, |node| node.meets.len()) {
            let (mut leads_there, mut has_grown) = (vec![false; keys], true);
            while std::mem::take(&mut has_grown) {
                for node in &nodes {
                    if !leads_there[node.before]
                        && (node.meets[condition] || leads_there[node.after])
                    {
                        (leads_there[node.before], has_grown) = (true, true);
                    }
                }
            }
            nodes.retain(|node| leads_there[node.after]);
        }
        if nodes.len() == count {
            return nodes;
        }
    }
}
