//! The order of decisions: by activity, rounded to half a power of two so that it needs no heap.

use super::Literal;

const BUCKETS: usize = 512;
const DECAY: f32 = 0.95;
const MAX_INCREMENT: f32 = 1e30;

#[derive(Clone, Copy)]
struct Variable {
    activity: f32,
    /// The bucket in which it waits. An entry in any other bucket is out of date.
    bucket: Option<u16>,
    was_true: bool,
}

#[derive(Clone)]
pub struct Order {
    variables: Vec<Variable>,
    buckets: Vec<Vec<Literal>>,
    /// A bit for each bucket that may have an entry.
    occupied: [u64; BUCKETS / 64],
    increment: f32,
    is_filled: bool,
}

impl Default for Order {
    fn default() -> Self {
        Order {
            variables: Vec::new(),
            buckets: vec![Vec::new(); BUCKETS],
            occupied: [0; BUCKETS / 64],
            increment: 1.0,
            is_filled: false,
        }
    }
}

impl Order {
    pub fn add_variable(&mut self) {
        self.variables.push(Variable { activity: 0.0, bucket: None, was_true: false });
    }

    pub fn is_filled(&self) -> bool {
        self.is_filled
    }

    /// Starts a query's decisions. From now on a variable that is released waits again.
    pub fn fill(&mut self, open: impl Iterator<Item = Literal>) {
        self.is_filled = true;
        open.for_each(|literal| self.push(literal));
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_filled) {
            while let Some(bucket) = self.top() {
                for literal in self.buckets[bucket].drain(..) {
                    self.variables[literal.variable()].bucket = None;
                }
                self.occupied[bucket / 64] &= !(1 << (bucket % 64));
            }
        }
    }

    #[inline]
    fn push(&mut self, literal: Literal) {
        let variable = &mut self.variables[literal.variable()];
        // The exponent of a positive number, and the first bit after its point.
        let bucket = (variable.activity.to_bits() >> 22) as usize % BUCKETS;
        if variable.bucket.replace(bucket as u16) != Some(bucket as u16) {
            self.buckets[bucket].push(literal.positive());
            self.occupied[bucket / 64] |= 1 << (bucket % 64);
        }
    }

    /// Takes note that a literal is no longer true.
    #[inline]
    pub fn release(&mut self, literal: Literal) {
        self.variables[literal.variable()].was_true = !literal.is_negated();
        if self.is_filled && literal != Literal::ACTIVATION && literal != !Literal::ACTIVATION {
            self.push(literal);
        }
    }

    #[inline]
    fn top(&self) -> Option<usize> {
        let word = self.occupied.iter().rposition(|&word| word != 0)?;
        Some(64 * word + self.occupied[word].ilog2() as usize)
    }

    /// One of the most active variables, with the value that it had last.
    #[inline]
    pub fn pop(&mut self) -> Option<Literal> {
        loop {
            let bucket = self.top()?;
            while let Some(literal) = self.buckets[bucket].pop() {
                let variable = &mut self.variables[literal.variable()];
                if variable.bucket == Some(bucket as u16) {
                    variable.bucket = None;
                    return Some(literal.negated_if(!variable.was_true));
                }
            }
            self.occupied[bucket / 64] &= !(1 << (bucket % 64));
        }
    }

    /// For an assigned variable, which moves to its new bucket when it is released.
    #[inline]
    pub fn bump(&mut self, literal: Literal) {
        self.variables[literal.variable()].activity += self.increment;
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment < MAX_INCREMENT {
            return;
        }
        let was_filled = self.is_filled;
        let mut waiting: Vec<Literal> = std::iter::from_fn(|| self.pop()).collect();
        for variable in &mut self.variables {
            variable.activity /= MAX_INCREMENT;
        }
        self.increment /= MAX_INCREMENT;
        waiting.reverse();
        if was_filled {
            self.fill(waiting.into_iter());
        }
    }
}
