//! Gates whose outputs imply their functions, and no more (Plaisted and Greenbaum, *A Structure-Preserving
//! Clause Form Translation*).

use rustc_hash::FxHashMap;

use crate::normal::{Automaton, Lit};
use crate::symbolic::sat::{Literal, Solver};

pub struct Gates(pub Solver);

impl Gates {
    pub fn variables(&mut self, count: usize) -> Vec<Literal> {
        (0..count).map(|_| self.0.new_variable()).collect()
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let mut literals = Vec::from_iter(literals);
        literals.sort_unstable();
        literals.dedup();
        if !literals.windows(2).any(|two| two[0] == !two[1]) {
            self.0.add_clause(&literals, 0);
        }
    }

    pub fn all(&mut self, inputs: impl IntoIterator<Item = Literal>) -> Literal {
        let inputs = Vec::from_iter(inputs.into_iter().filter(|&input| input != Literal::TRUE));
        match inputs[..] {
            [] => Literal::TRUE,
            [only] => only,
            _ if inputs.contains(&Literal::FALSE) => Literal::FALSE,
            _ => {
                let output = self.0.new_variable();
                inputs.into_iter().for_each(|input| self.clause([!output, input]));
                output
            }
        }
    }

    pub fn any(&mut self, inputs: impl IntoIterator<Item = Literal>) -> Literal {
        let inputs = Vec::from_iter(inputs.into_iter().filter(|&input| input != Literal::FALSE));
        match inputs[..] {
            [] => Literal::FALSE,
            [only] => only,
            _ if inputs.contains(&Literal::TRUE) => Literal::TRUE,
            _ => {
                let output = self.0.new_variable();
                self.clause(inputs.into_iter().chain([!output]));
                output
            }
        }
    }

    /// Equivalent to the disjunction.
    pub fn exactly_any(&mut self, inputs: &[Literal]) -> Literal {
        let output = self.any(inputs.iter().copied());
        inputs.iter().for_each(|&input| self.clause([!input, output]));
        output
    }

    /// Exactly one of `places` is true, at a world that exists.
    pub fn one_place(&mut self, places: &[Literal], exists: &[Literal]) {
        self.clause(places.iter().copied());
        for (x, &here) in places.iter().enumerate() {
            self.clause([!here, exists[x]]);
            places[..x].iter().for_each(|&there| self.clause([!here, !there]));
        }
    }

    /// By state and world: that no accepted path leads to `then`. The caller adds the steps.
    pub fn avoiding(
        &mut self,
        automaton: &Automaton,
        then: Lit,
        values: &FxHashMap<Lit, Vec<Literal>>,
        worlds: usize,
    ) -> Vec<Vec<Literal>> {
        let safe = Vec::from_iter(automaton.iter().map(|_| self.variables(worlds)));
        for (state, own) in automaton.iter().zip(&safe) {
            for (x, &here) in own.iter().enumerate() {
                if state.accepting {
                    self.clause([!here, values[&!then][x]]);
                }
                for &(test, next) in &state.tests {
                    self.clause([!here, values[&!test][x], safe[next as usize][x]]);
                }
            }
        }
        safe
    }

    /// That the true addends reach `least`. Each comes with the power of two that it stands for.
    pub fn sum_reaches(&mut self, addends: &[(usize, Literal)], least: u64) -> Literal {
        if least == 1 {
            return self.any(addends.iter().map(|addend| addend.1));
        }
        let bits = self.sum(addends);
        self.reaches(&bits, least.into())
    }

    pub fn sum_stays_below(&mut self, addends: &[(usize, Literal)], least: u64) -> Literal {
        if least == 1 {
            return self.all(addends.iter().map(|addend| !addend.1));
        }
        let inverted = Vec::from_iter(self.sum(addends).into_iter().map(|bit| !bit));
        self.reaches(&inverted, (1_u128 << inverted.len()).saturating_sub(least.into()))
    }

    fn reaches(&mut self, bits: &[Literal], least: u128) -> Literal {
        if least >> bits.len() > 0 {
            return Literal::FALSE;
        }
        bits.iter().zip(0..).fold(Literal::TRUE, |lower, (&bit, at)| match least >> at & 1 {
            1 => self.all([bit, lower]),
            _ => self.any([bit, lower]),
        })
    }

    /// The exact bits of the sum, the lowest first, by a network of full adders.
    fn sum(&mut self, addends: &[(usize, Literal)]) -> Vec<Literal> {
        let (mut bits, mut column) = (Vec::new(), Vec::new());
        let width = addends.iter().map(|addend| addend.0 + 1).max().unwrap_or(0);
        while bits.len() < width || !column.is_empty() {
            let own = addends.iter().filter(|&&(at, l)| at == bits.len() && l != Literal::FALSE);
            column.extend(own.map(|addend| addend.1));
            let (mut carries, mut done) = (Vec::new(), 0);
            while column.len() > done + 1 {
                let inputs = [0, 1, 2].map(|at| *column.get(done + at).unwrap_or(&Literal::FALSE));
                done = column.len().min(done + 3);
                let (sum, carry) = self.full_adder(inputs);
                column.push(sum);
                carries.push(carry);
            }
            bits.push(column.last().copied().unwrap_or(Literal::FALSE));
            column = carries;
        }
        bits
    }

    fn full_adder(&mut self, inputs: [Literal; 3]) -> (Literal, Literal) {
        let (sum, carry) = (self.0.new_variable(), self.0.new_variable());
        for row in 0..8_u32 {
            let others = (0..3).map(|at| inputs[at].negated_if(row >> at & 1 == 1));
            self.clause(others.chain([sum.negated_if(row.count_ones() % 2 == 0)]));
        }
        for (at, negated) in (0..3).flat_map(|at| [(at, false), (at, true)]) {
            let two = [inputs[at], inputs[(at + 1) % 3], !carry];
            self.clause(two.map(|literal| literal.negated_if(negated)));
        }
        (sum, carry)
    }

    /// A sequential counter.
    pub fn at_least(&mut self, least: u64, inputs: &[Literal]) -> Literal {
        if least > inputs.len() as u64 {
            return Literal::FALSE;
        }
        // By number: that so many of the inputs so far are true.
        let mut counts = vec![Literal::FALSE; least as usize + 1];
        counts[0] = Literal::TRUE;
        for &input in inputs {
            for number in (1..counts.len()).rev() {
                let with = self.all([counts[number - 1], input]);
                counts[number] = self.any([counts[number], with]);
            }
        }
        counts[least as usize]
    }
}
