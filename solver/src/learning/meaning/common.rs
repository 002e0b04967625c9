//! What every case of a union implies holds without choosing a case.
//!
//! Nested data ranges come as unions of regions, and none of them says that it lies in the next. Left to
//! the search, each such inclusion is found again behind every box that it bears on.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::normal::Lit;
use crate::proof::StepId;

/// The literals that may be visited for each rule of the problem.
const VISITS_PER_RULE: usize = 4096;

/// The rules with one condition and one result, as a graph, and the last walk over it.
struct Implications {
    /// In order, and by literal where those from it start.
    edges: Vec<(Lit, Lit, StepId)>,
    starts: Vec<u32>,
    reached: Vec<Lit>,
    /// By literal: whether it was reached, and by which edge unless it was the start.
    is_reached: Vec<bool>,
    came_by: Vec<Option<u32>>,
}

impl Implications {
    fn new(rules: &[Rule], literals: usize) -> Implications {
        let simple = rules.iter().filter(|rule| rule.ifs.len() == 1 && rule.thens.len() == 1);
        let mut edges = Vec::from_iter(simple.map(|rule| (rule.ifs[0], rule.thens[0], rule.step)));
        edges.sort_unstable();
        let mut starts = vec![0; literals + 1];
        edges.iter().for_each(|edge| starts[edge.0.index() + 1] += 1);
        (0..literals).for_each(|at| starts[at + 1] += starts[at]);
        let (is_reached, came_by) = (vec![false; literals], vec![None; literals]);
        Implications { edges, starts, reached: Vec::new(), is_reached, came_by }
    }

    /// The literals that one implies, itself first.
    fn walk(&mut self, start: Lit) -> &[Lit] {
        self.reached.drain(..).for_each(|literal| self.is_reached[literal.index()] = false);
        (self.is_reached[start.index()], self.came_by[start.index()]) = (true, None);
        self.reached.push(start);
        for position in 0.. {
            let Some(&next) = self.reached.get(position) else { break };
            for edge in self.starts[next.index()]..self.starts[next.index() + 1] {
                let then = self.edges[edge as usize].1;
                if !std::mem::replace(&mut self.is_reached[then.index()], true) {
                    self.came_by[then.index()] = Some(edge);
                    self.reached.push(then);
                }
            }
        }
        &self.reached
    }

    /// The rules by which the last walk came to a literal, from there back to its start.
    fn way_back(&self, end: Lit) -> impl Iterator<Item = StepId> {
        let into = |literal: Lit| self.came_by[literal.index()].map(|at| self.edges[at as usize]);
        std::iter::successors(into(end), move |edge| into(edge.0)).map(|edge| edge.2)
    }
}

/// For each rule `A → B₁ ∨ … ∨ Bₙ`, the rules `A → C` for the most specific atoms that each case implies.
pub fn common_consequences(context: &mut Context, rules: &[Rule]) -> Vec<Rule> {
    let unions =
        Vec::from_iter(rules.iter().filter(|rule| rule.ifs.len() == 1 && rule.thens.len() > 1));
    if unions.is_empty() || !context.tuning.common_consequences {
        return Vec::new();
    }
    let mut graph = Implications::new(rules, 2 * context.terms.len());
    let (mut visits, mut shared) = (VISITS_PER_RULE * rules.len(), Vec::new());
    for union in unions {
        let mut common = Vec::<Lit>::new();
        for (position, &case) in union.thens.iter().enumerate() {
            let reached = graph.walk(case);
            visits = visits.saturating_sub(reached.len());
            if position == 0 {
                common.extend(reached.iter().filter(|&&l| context.terms.as_atom(l).is_some()));
            }
            common.retain(|literal| visits > 0 && graph.is_reached[literal.index()]);
            if common.is_empty() {
                break;
            }
        }
        shared.push((union, common));
        if visits == 0 {
            break;
        }
    }
    let by_condition: FxHashMap<Lit, &[Lit]> =
        shared.iter().map(|(union, common)| (union.ifs[0], &common[..])).collect();
    let beyond = |literal: Lit| by_condition.get(&literal).copied().unwrap_or_default();
    let mut found = Vec::new();
    for (union, common) in shared.iter().filter(|pair| !pair.1.is_empty()) {
        let (mut known, mut common) =
            (FxHashSet::from_iter(graph.walk(union.ifs[0]).iter().copied()), common.clone());
        common.sort_by_key(|&literal| Reverse(beyond(literal).len()));
        for literal in common {
            if !known.contains(&literal) {
                known.extend(graph.walk(literal).iter().chain(beyond(literal)));
                found.push(prove(context, &mut graph, union, literal));
            }
        }
    }
    context.usage.common_consequences += found.len() as u64;
    found
}

/// If the literal is false, so is each case, back along its path.
fn prove(context: &mut Context, graph: &mut Implications, union: &Rule, literal: Lit) -> Rule {
    let mut hints = Vec::new();
    for &case in &union.thens {
        graph.walk(case);
        hints.extend(graph.way_back(literal));
    }
    hints.push(union.step);
    Rule::new([union.ifs[0]], [literal], context.proof.chain(&[!union.ifs[0], literal], &hints))
}
