//! A cap at an individual leaves room for few neighbours, so these get names: picks, which then act as
//! nominals. This is the NN-rule of Horrocks and Sattler, *A Tableau Decision Procedure for SHOIQ*.

use crate::Reason;
use crate::context::Context;
use crate::learning::counting::facts::{self, Unique};
use crate::learning::counting::{Argument, Cap};
use crate::learning::meaning::Logic;
use crate::normal::Lit;
use crate::proof::Fact;

/// The picks, and the clause that where `x` has the name and the cap, a counted `y` is one of them.
pub fn name_neighbours(
    logic: &mut Logic,
    name: Lit,
    cap: &Cap,
) -> Result<(Vec<Lit>, Fact), Reason> {
    let mut argument = Argument::default();
    let Context { terms, proof, .. } = logic.context;
    argument.define(terms, cap.body);
    let mut assumed: Vec<Lit> = cap.links.iter().copied().chain(cap.qualifier).collect();
    assumed.extend([name, cap.literal]);
    if cap.most == 0 {
        argument.add(&proof.witness(terms, cap.body));
        return Ok((Vec::new(), argument.refute(proof, terms, &assumed)));
    }
    logic.context.usage.namings += 1;
    let (near, [counted_is_near, near_is_counted]) = nearness(logic, name, cap.body);
    argument.add(&counted_is_near);
    // Each pick is chosen among the near worlds that are not picked yet.
    let (mut rests, mut picks) = (vec![near], Vec::new());
    for _ in 0..cap.most {
        logic.context.budget.tick()?;
        let Context { terms, proof, .. } = logic.context;
        let (rest, pick) = (rests[picks.len()], terms.pick(rests[picks.len()]));
        let next = terms.and(vec![rest, !pick]);
        let whole = proof.whole(next, terms.parts(next));
        argument.add(&proof.swapped(terms, &whole));
        assumed.push(terms.swap(!pick));
        picks.push(pick);
        rests.push(next);
    }
    let Context { terms, proof, .. } = logic.context;
    let unpicked = terms.swap(rests[picks.len()]);
    let witness = proof.witness(terms, unpicked);
    let mut count = witness.clause[1];
    argument.add(&witness);
    for pair in rests.windows(2).rev() {
        logic.context.budget.tick()?;
        count = one_more(logic, &mut argument, (pair[0], pair[1]), count);
    }
    let mut counted = Argument::default();
    counted.add(&near_is_counted);
    counted.assume(name);
    argument.add(&facts::widen(logic, &counted, count, !cap.literal));
    Ok((picks, facts::refute(logic, &argument, &assumed)))
}

/// The world literal "the individual counts this world", and the two clauses that say so as the
/// individual sees it.
pub fn nearness(logic: &mut Logic, name: Lit, body: Lit) -> (Lit, [Fact; 2]) {
    let Context { terms, proof, .. } = logic.context;
    let (there, seen_back) = (terms.swap(name), terms.swap(body));
    let both = terms.and(vec![there, seen_back]);
    let witness = proof.witness(terms, both);
    let (near, mut argument) = (witness.clause[1], Argument::default());
    argument.define(terms, both);
    argument.add(&witness);
    let is_near = argument.refute(proof, terms, &[there, seen_back, !near]);
    argument.add(&facts::only(logic, near, Unique { body: there, cap: None }));
    let is_counted = facts::refute(logic, &argument, &[near, there, !seen_back]);
    (near, [is_near, is_counted].map(|fact| facts::swapped(logic, &fact)))
}

/// From a count of the worlds that are left after a pick, the count of those before it.
fn one_more(
    logic: &mut Logic,
    argument: &mut Argument,
    (rest, next): (Lit, Lit),
    left: Lit,
) -> Lit {
    let Context { terms, proof, .. } = logic.context;
    let ([is_among, _, is_chosen], pick) = (proof.picked(terms, rest), terms.pick(rest));
    let mut pair = Argument::default();
    let parts = [rest, !pick].map(|part| Fact::new(proof.part(next, part), [!next, part]));
    parts.iter().chain([&is_among]).for_each(|fact| pair.add(&proof.swapped(terms, fact)));
    let (any, chosen) = (!is_chosen.clause[0], is_chosen.clause[1]);
    let bodies = [chosen, left].map(|count| terms.counted(count).1);
    let apart = pair.refute(proof, terms, &bodies);
    let joined = proof.join(terms, &apart, chosen, left);
    let (number, either) = terms.counted(joined.clause[0]);
    pair.define(terms, either);
    let before = terms.count(number, terms.counted(any).1);
    let widened = [(left, any), (joined.clause[0], before)]
        .map(|(whole, limit)| facts::widen(logic, &pair, whole, limit));
    [&widened[0], &is_chosen, &joined, &widened[1]].into_iter().for_each(|fact| argument.add(fact));
    before
}
