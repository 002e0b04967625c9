//! Merges a gate into the gates that use it, wherever that adds no clause. This finds wide
//! conjunctions, multiplexers and exclusive ors, and typically leaves a third of the variables.

use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::sat::Literal;

/// The clauses of one gate. Each is sorted, so it ends with the gate's own literal.
pub type Definition = Vec<Vec<Literal>>;

/// These bound the work for one gate.
const MAX_USERS: usize = 4;
const MAX_CLAUSES: usize = 20;

/// Empties the definitions of the gates that it eliminates. They are listed by variable.
pub fn eliminate(
    definitions: &mut [Definition],
    kept: impl Iterator<Item = Literal>,
    budget: &mut Budget,
) -> Result<(), Reason> {
    let mut is_kept = vec![false; definitions.len()];
    kept.for_each(|literal| is_kept[literal.variable()] = true);
    // Merging a gate gives new users only to earlier gates, whose turn is over by then.
    let mut users = vec![Vec::new(); definitions.len()];
    for (gate, definition) in definitions.iter().enumerate() {
        let whole = definition.last().map_or(&[][..], |clause| &clause[..clause.len() - 1]);
        whole.iter().for_each(|operand| users[operand.variable()].push(gate));
    }
    for (gate, users) in users.iter().enumerate() {
        let is_small = |gate: &usize| (1..=MAX_CLAUSES).contains(&definitions[*gate].len());
        if is_kept[gate] || users.len() > MAX_USERS || !users.iter().chain([&gate]).all(is_small) {
            continue;
        }
        budget.tick()?;
        let mut allowed: usize = users.iter().chain([&gate]).map(|&g| definitions[g].len()).sum();
        let merge = |&user: &usize| {
            let merged = substitute(&definitions[user], &definitions[gate], gate);
            allowed = allowed.checked_sub(merged.len())?;
            Some(merged)
        };
        if let Some(merged) = users.iter().map(merge).collect::<Option<Vec<_>>>() {
            users.iter().zip(merged).for_each(|(&user, merged)| definitions[user] = merged);
            definitions[gate] = Definition::new();
        }
    }
    Ok(())
}

/// The user's clauses with the gate resolved away, and with none that another subsumes.
fn substitute(user: &Definition, definition: &Definition, gate: usize) -> Definition {
    let mut merged = Definition::new();
    let mut add = |clause: Vec<Literal>| {
        let subsumes = |x: &[Literal], y: &[Literal]| x.iter().all(|literal| y.contains(literal));
        if !merged.iter().any(|other| subsumes(other, &clause)) {
            merged.retain(|other| !subsumes(&clause, other));
            merged.push(clause);
        }
    };
    for clause in user {
        let Some(&pivot) = clause.iter().find(|literal| literal.variable() == gate) else {
            add(clause.clone());
            continue;
        };
        for other in definition.iter().filter(|other| other.last() == Some(&!pivot)) {
            let rest = &other[..other.len() - 1];
            if !rest.iter().any(|&literal| clause.contains(&!literal)) {
                let mut resolvent = Vec::with_capacity(clause.len() + rest.len());
                resolvent.extend(clause.iter().chain(rest).filter(|&&literal| literal != pivot));
                resolvent.sort_unstable();
                resolvent.dedup();
                add(resolvent);
            }
        }
    }
    merged
}
