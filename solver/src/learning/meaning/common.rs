//! What every case of a union implies holds without choosing a case.
//!
//! Nested data ranges come as unions of regions, and none of them says that it lies in the next. Left to
//! the search, each such inclusion is found again behind every box that it bears on.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::normal::Lit;
use crate::proof::StepId;

/// The literals that may be visited for each rule of the problem.
const VISITS_PER_RULE: usize = 256;

/// The literals that one implies, each with the literal and the rule that it came by.
type Reached = IndexMap<Lit, Option<(Lit, StepId)>, FxBuildHasher>;

/// The rules with one condition and one result, as a graph.
struct Implications(Vec<(Lit, Lit, StepId)>);

impl Implications {
    fn from(&self, start: Lit) -> Reached {
        let mut reached = Reached::from_iter([(start, None)]);
        for position in 0.. {
            let Some((&next, _)) = reached.get_index(position) else { break };
            let edges = self.0[self.0.partition_point(|edge| edge.0 < next)..].iter();
            for &(_, then, step) in edges.take_while(|edge| edge.0 == next) {
                reached.entry(then).or_insert(Some((next, step)));
            }
        }
        reached
    }
}

/// For each rule `A → B₁ ∨ … ∨ Bₙ`, the rules `A → C` for the most specific atoms that each case implies.
pub fn common_consequences(context: &mut Context, rules: &[Rule]) -> Vec<Rule> {
    let unions =
        Vec::from_iter(rules.iter().filter(|rule| rule.ifs.len() == 1 && rule.thens.len() > 1));
    if unions.is_empty() || !context.tuning.common_consequences {
        return Vec::new();
    }
    let simple = rules.iter().filter(|rule| rule.ifs.len() == 1 && rule.thens.len() == 1);
    let mut graph =
        Implications(simple.map(|rule| (rule.ifs[0], rule.thens[0], rule.step)).collect());
    graph.0.sort_unstable();
    let (mut visits, mut shared) = (VISITS_PER_RULE * rules.len(), Vec::new());
    for union in unions {
        let mut common = Vec::new();
        for (position, &case) in union.thens.iter().enumerate() {
            let reached = graph.from(case);
            visits = visits.saturating_sub(reached.len());
            if position == 0 {
                common.extend(reached.keys().filter(|&&l| context.terms.as_atom(l).is_some()));
            }
            common.retain(|literal| visits > 0 && reached.contains_key(literal));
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
            (FxHashSet::from_iter(graph.from(union.ifs[0]).into_keys()), common.clone());
        common.sort_by_key(|&literal| Reverse(beyond(literal).len()));
        for literal in common {
            if !known.contains(&literal) {
                known.extend(graph.from(literal).keys().chain(beyond(literal)));
                found.push(prove(context, &graph, union, literal));
            }
        }
    }
    context.usage.common_consequences += found.len() as u64;
    found
}

/// If the literal is false, so is each case, back along its path.
fn prove(context: &mut Context, graph: &Implications, union: &Rule, literal: Lit) -> Rule {
    let mut hints = Vec::new();
    for reached in union.thens.iter().map(|&case| graph.from(case)) {
        hints.extend(
            std::iter::successors(reached[&literal], |edge| reached[&edge.0]).map(|edge| edge.1),
        );
    }
    hints.push(union.step);
    Rule::new([union.ifs[0]], [literal], context.proof.chain(&[!union.ifs[0], literal], &hints))
}
