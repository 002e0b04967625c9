//! Gates whose outputs imply their functions, and no more (Plaisted and Greenbaum, *A Structure-Preserving
//! Clause Form Translation*).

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
