//! Formulas as signed numbers, tidied as they are built so that a proof's bookkeeping does not show.

use cpdl_formats::{Atom, Formula, Program, Symbol};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A longer conjunction is left as it is: nobody will read it, and tidying is quadratic.
const MAX_TIDIED: usize = 32;

pub(super) const TRUE: i32 = 1;

/// A shape refers to earlier ones by their numbers, from 1; a negative number is a negation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Atom(Atom),
    And(Vec<i32>),
    Diamond {
        program: Program,
        may_stay: bool,
        then: i32,
    },
    AtLeast(u32, Symbol, i32),
    /// A formula with no operand to tidy, such as a loop.
    Whole(Formula),
}

pub(super) struct Shapes(IndexSet<Shape, FxBuildHasher>);

impl Shapes {
    pub fn new() -> Self {
        Shapes([Shape::And(Vec::new())].into_iter().collect())
    }

    /// The shape of a literal, whatever its sign.
    pub fn get(&self, literal: i32) -> &Shape {
        &self.0[literal.unsigned_abs() as usize - 1]
    }

    pub fn add(&mut self, shape: Shape) -> i32 {
        self.0.insert_full(shape).0 as i32 + 1
    }

    /// The conjunction, in which each part is simplified by what the others say.
    pub fn and(&mut self, parts: &[i32]) -> i32 {
        if parts.len() > MAX_TIDIED {
            return self.add(Shape::And(parts.to_vec()));
        }
        let mut parts = self.flattened(parts);
        let mut position = 0;
        while position < parts.len() {
            let part = parts.remove(position);
            match self.given(part, &parts) {
                TRUE => {}
                simpler if simpler == -TRUE => return -TRUE,
                simpler => {
                    parts.insert(position, simpler);
                    position += 1;
                }
            }
        }
        self.join(self.flattened(&parts))
    }

    /// A literal that is equivalent to this one wherever the facts hold.
    fn given(&mut self, literal: i32, facts: &[i32]) -> i32 {
        let holds = |literal: i32| self.conjuncts(literal).iter().all(|part| facts.contains(part));
        let value = match *self.get(literal) {
            _ if holds(literal.abs()) => TRUE,
            _ if facts.contains(&-literal.abs()) => -TRUE,
            Shape::Diamond { may_stay: true, then, .. } if holds(then) => TRUE,
            Shape::And(ref parts) if parts.len() <= MAX_TIDIED => {
                if parts.iter().any(|&part| holds(-part)) {
                    -TRUE
                } else {
                    self.join(parts.iter().copied().filter(|&part| !holds(part)).collect())
                }
            }
            _ => literal.abs(),
        };
        value * literal.signum()
    }

    fn conjuncts(&self, literal: i32) -> Vec<i32> {
        match self.get(literal) {
            Shape::And(parts) if literal > 0 && parts.len() <= MAX_TIDIED => parts.clone(),
            _ => vec![literal],
        }
    }

    fn flattened(&self, parts: &[i32]) -> Vec<i32> {
        parts.iter().flat_map(|&part| self.conjuncts(part)).collect()
    }

    fn join(&mut self, mut parts: Vec<i32>) -> i32 {
        parts.sort_unstable_by_key(|part| (part.abs(), *part));
        parts.dedup();
        if let [only] = parts[..] { only } else { self.add(Shape::And(parts)) }
    }
}
