//! The variables that a query assigns. A clause with any other variable counts as satisfied.

use super::{Literal, Solver, Value};

#[derive(Clone, Default)]
pub struct Domain {
    /// The variables that are in every domain, and the same by variable.
    pinned: Vec<Literal>,
    is_pinned: Vec<bool>,
    /// The other variables of this one.
    focused: Vec<Literal>,
    is_partial: bool,
    /// How much of level 0 has been propagated over all variables.
    pub settled: usize,
}

impl Domain {
    pub fn add_variable(&mut self, variable: Literal) {
        self.is_pinned.push(false);
        self.focused.extend((variable.variable() >= Literal::RESERVED).then_some(variable));
    }

    pub fn variables(&self) -> impl Iterator<Item = Literal> {
        self.pinned.iter().chain(&self.focused).copied()
    }

    pub fn len(&self) -> usize {
        self.pinned.len() + self.focused.len()
    }
}

/// Gives a variable the value `new` if it has the value `old`.
#[inline]
fn replace(values: &mut [Value], literal: Literal, old: Value, new: Value) {
    let both = &mut values[literal.positive().index()..][..2];
    if both[0] == old {
        both.fill(new);
    }
}

impl Solver {
    /// Makes the domain these variables and the pinned ones. A model on it must extend to all
    /// variables, as it does if the other clauses only define gates.
    pub fn focus(&mut self, variables: &[Literal]) {
        self.end_query();
        let Solver { domain: Domain { focused, is_pinned, is_partial, .. }, values, .. } = self;
        for variable in focused.drain(..).filter(|variable| !is_pinned[variable.variable()]) {
            replace(values, variable, Value::Open, Value::Outside);
        }
        focused.extend(variables.iter().filter(|variable| !is_pinned[variable.variable()]));
        focused.iter().for_each(|&variable| replace(values, variable, Value::Outside, Value::Open));
        *is_partial = true;
        self.work += 3 * variables.len() as u64;
    }

    /// Puts a variable into every domain from now on.
    pub fn pin(&mut self, literal: Literal) {
        if !std::mem::replace(&mut self.domain.is_pinned[literal.variable()], true) {
            self.domain.pinned.push(literal.positive());
            replace(&mut self.values, literal, Value::Outside, Value::Open);
        }
    }

    /// Propagates the new literals of level 0 over all variables. They are never assigned again,
    /// so a clause that they skipped would be lost to later domains.
    pub(super) fn settle_units(&mut self) {
        if self.domain.settled == self.trail.len() || self.is_contradictory {
            return;
        }
        let mut outside = Vec::new();
        if self.domain.is_partial {
            let all = (0..self.assignments.len()).map(Literal::of_variable);
            outside.extend(all.filter(|variable| self.values[variable.index()] == Value::Outside));
        }
        outside.iter().for_each(|&v| replace(&mut self.values, v, Value::Outside, Value::Open));
        self.propagated = self.domain.settled;
        if let Some(conflict) = self.propagate() {
            self.contradict(conflict);
        }
        self.domain.settled = self.trail.len();
        outside.iter().for_each(|&v| replace(&mut self.values, v, Value::Open, Value::Outside));
    }
}
