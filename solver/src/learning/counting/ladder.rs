//! Counts of the same neighbours imply each other in the order of their numbers.

use crate::context::Context;
use crate::learning::cdcl::Rule;
use crate::normal::{Lit, Term};
use crate::proof::Fact;

/// For each count, the clause that it implies the next smaller one with its body. With these, unit
/// propagation decides all of a body's counts from one, as in an order encoding. Without them each
/// wrong guess would cost a world.
pub fn ladder(Context { terms, proof, .. }: &mut Context) -> Vec<Rule> {
    let as_count = |count| match *terms.get(count) {
        Term::Count(least, body) => Some((body, least, count)),
        _ => None,
    };
    let mut counts: Vec<_> = (0..terms.len()).map(Lit::of_term).filter_map(as_count).collect();
    counts.sort_unstable();
    let rungs = counts.windows(2).filter(|two| two[0].0 == two[1].0);
    rungs
        .map(|two| {
            let ((body, _, smaller), (.., larger)) = (two[0], two[1]);
            let same = Fact::new(proof.chain(&[!body, body], &[]), [!body, body]);
            Rule::new([larger], [smaller], proof.cover(terms, &same, larger, &[smaller]).step)
        })
        .collect()
}
