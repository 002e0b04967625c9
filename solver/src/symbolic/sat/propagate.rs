//! Unit propagation with two watched literals.

use super::{Assignment, Clause, Literal, Solver, Value};

impl Solver {
    /// Returns a clause that is false, if propagation finds one.
    pub(super) fn propagate(&mut self) -> Option<Clause> {
        let Solver { clauses, values, assignments, trail, .. } = self;
        let (values, words, level) = (&mut values[..], &mut clauses.words[..], self.levels.len());
        let mut conflict = None;
        while let (None, Some(&assigned)) = (conflict, trail.get(self.propagated)) {
            self.propagated += 1;
            let falsified = !assigned;
            let mut watches = std::mem::take(&mut clauses.watches[falsified.index()]);
            self.work += 4 + watches.len() as u64;
            let mut position = 0;
            while let Some(watch) = watches.get_mut(position) {
                position += 1;
                if values[watch.blocker.index()] >= Value::True {
                    continue;
                }
                let clause = watch.clause();
                if !watch.is_binary() {
                    self.work += 3;
                    let length = words[clause.start() - 1].index();
                    let (watched, rest) = words[clause.start()..][..length].split_at_mut(2);
                    let other = Literal(watched[0].0 ^ watched[1].0 ^ falsified.0);
                    watch.blocker = other;
                    if values[other.index()] >= Value::True {
                        continue;
                    }
                    if let Some(new) = rest.iter_mut().find(|l| values[l.index()] != Value::False) {
                        (watched[0], watched[1]) = (other, std::mem::replace(new, falsified));
                        position -= 1;
                        clauses.watches[watched[1].index()].push(watches.swap_remove(position));
                        continue;
                    }
                }
                let implied = watch.blocker;
                if values[implied.index()] == Value::False {
                    conflict = Some(clause);
                    break;
                }
                (values[implied.index()], values[(!implied).index()]) = (Value::True, Value::False);
                assignments[implied.variable()] =
                    Assignment { level: level as u32, reason: Some(clause) };
                trail.push(implied);
            }
            clauses.watches[falsified.index()] = watches;
        }
        conflict
    }
}
