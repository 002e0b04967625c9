//! Leads from the reset values of a circuit back to the literals of its question.

use rustc_hash::{FxHashMap, FxHashSet};

use super::glue::distinct;
use crate::context::Context;
use crate::effects::Conjuncts;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::formulas::recover::Recovered;

/// Proves the clause from the facts, with the question's own literals in the place of those that are
/// only conjuncts of them.
pub fn in_terms_of_start(
    Context { terms, proof, .. }: &mut Context,
    recovered: &Recovered,
    clause: &[Lit],
    facts: Vec<Fact>,
) -> Fact {
    let conjuncts = Conjuncts::of(terms, &recovered.question.start);
    let positions: FxHashMap<Lit, usize> = conjuncts.leaves(terms).map(|(at, l)| (l, at)).collect();
    let roots = FxHashSet::from_iter(&recovered.question.start);
    let (mut result, mut paths) = (Vec::new(), Vec::new());
    for given in clause.iter().map(|&literal| !literal) {
        if roots.contains(&given) {
            result.push(!given);
            continue;
        }
        // The relations of the start are joined in one conjunction.
        let parts = terms.conjuncts(&given);
        for part in parts {
            let Some(&position) = positions.get(part) else {
                result.push(!*part);
                continue;
            };
            let (root, path) = conjuncts.derive(terms, proof, position);
            result.push(!root);
            paths.extend(path);
        }
        paths.extend((parts != [given]).then(|| proof.whole(given, parts)));
    }
    paths.extend(facts);
    proof.derive(distinct(result), &paths)
}
