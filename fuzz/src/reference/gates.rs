//! Boolean gates as clauses for BatSat. Gates of constants are constants, so they also evaluate.

use std::cell::Cell;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

/// About the number of decisions of one search. Pigeonholes would take minutes.
const MAX_STEPS: u32 = 20_000;

pub(crate) struct Gates {
    solver: BasicSolver,
    yes: Lit,
}

impl Gates {
    pub fn new() -> Gates {
        let mut solver = BasicSolver::default();
        let yes = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![yes]);
        Gates { solver, yes }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.yes } else { !self.yes }
    }

    pub fn input(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn require(&mut self, clause: impl Into<Vec<Lit>>) {
        self.solver.add_clause_reuse(&mut clause.into());
    }

    pub fn and(&mut self, x: Lit, y: Lit) -> Lit {
        match (x, y) {
            _ if x == !self.yes || y == !self.yes || x == !y => !self.yes,
            (one, other) | (other, one) if one == self.yes || one == other => other,
            _ => {
                let both = self.input();
                self.require([!both, x]);
                self.require([!both, y]);
                self.require([both, !x, !y]);
                both
            }
        }
    }

    pub fn or(&mut self, x: Lit, y: Lit) -> Lit {
        !self.and(!x, !y)
    }

    /// Whether at least `number` positions are true in both lists.
    pub fn share(&mut self, number: usize, xs: &[Lit], ys: &[Lit]) -> Lit {
        if number > xs.len() {
            return !self.yes;
        }
        // `reached[k]` says that the positions so far have `k` or more.
        let mut reached = vec![!self.yes; number + 1];
        reached[0] = self.yes;
        for (&x, &y) in xs.iter().zip(ys) {
            let both = self.and(x, y);
            for k in (1..=number).rev() {
                let one_more = self.and(reached[k - 1], both);
                reached[k] = self.or(reached[k], one_more);
            }
        }
        reached[number]
    }

    /// Whether a bounded search finds values of the inputs that meet all that is required.
    pub fn solve(self) -> bool {
        self.decide() == Some(true)
    }

    /// Whether there are such values, unless the search gives up.
    pub fn decide(mut self) -> Option<bool> {
        let steps = Cell::new(0);
        self.solver.cb_mut().set_stop(move || steps.replace(steps.get() + 1) > MAX_STEPS);
        let outcome = self.solver.solve_limited(&[]);
        (outcome != lbool::UNDEF).then_some(outcome == lbool::TRUE)
    }
}
