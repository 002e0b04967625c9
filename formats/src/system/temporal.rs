//! Formulas of LTL with past and of CTL, in a flat table so that no depth needs recursion.

use rustc_hash::FxHashMap;

use super::Signal;

/// A position in a [`Temporal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Subformula(u32);

impl Subformula {
    /// Its position in [`Temporal::nodes`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operator with its operands. All others are written with these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TemporalNode {
    /// The signal is true in this cycle.
    Signal(Signal),
    /// `¬f`
    Not(Subformula),
    /// `f ∧ g`
    And(Subformula, Subformula),
    /// `X f`
    Next(Subformula),
    /// `f U g`: `g` holds now or later, and `f` until just before.
    Until(Subformula, Subformula),
    /// `Y f`: there is a cycle before this one, and `f` held in it.
    Yesterday(Subformula),
    /// `f S g`: `g` holds now or held earlier, and `f` ever since just after.
    Since(Subformula, Subformula),
    /// `EX f`
    SomeNext(Subformula),
    /// `E[f U g]`
    SomeUntil(Subformula, Subformula),
    /// `EG f`
    SomeAlways(Subformula),
}

/// A temporal formula. Equal subformulas are shared, and each comes after its operands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Temporal {
    nodes: Vec<TemporalNode>,
    positions: FxHashMap<TemporalNode, Subformula>,
    root: Subformula,
}

impl Temporal {
    /// The formula that `build` returns, from the subformulas that it adds.
    pub fn new(build: impl FnOnce(&mut Temporal) -> Subformula) -> Temporal {
        let Ok(formula) = Temporal::try_new(|own| Ok::<_, std::convert::Infallible>(build(own)));
        formula
    }

    /// The same, where building can fail.
    pub fn try_new<E>(
        build: impl FnOnce(&mut Temporal) -> Result<Subformula, E>,
    ) -> Result<Temporal, E> {
        let (nodes, positions) = Default::default();
        let mut formula = Temporal { nodes, positions, root: Subformula(0) };
        formula.root = build(&mut formula)?;
        Ok(formula)
    }

    /// Every subformula that was added, by [`Subformula::index`].
    pub fn nodes(&self) -> &[TemporalNode] {
        &self.nodes
    }

    /// The whole formula.
    pub fn root(&self) -> Subformula {
        self.root
    }

    /// The subformula with this operator. Its operands must come from this formula.
    pub fn add(&mut self, node: TemporalNode) -> Subformula {
        *self.positions.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Subformula(self.nodes.len() as u32 - 1)
        })
    }

    /// `¬f`, without a double negation.
    pub fn not(&mut self, f: Subformula) -> Subformula {
        match self.nodes[f.index()] {
            TemporalNode::Not(inner) => inner,
            TemporalNode::Signal(signal) => self.add(TemporalNode::Signal(!signal)),
            _ => self.add(TemporalNode::Not(f)),
        }
    }

    /// `f ∨ g`
    pub fn or(&mut self, f: Subformula, g: Subformula) -> Subformula {
        self.dual(TemporalNode::And, f, g)
    }

    /// `¬(¬f operator ¬g)`: release from until, and trigger from since.
    pub fn dual(
        &mut self,
        operator: fn(Subformula, Subformula) -> TemporalNode,
        f: Subformula,
        g: Subformula,
    ) -> Subformula {
        let inner = operator(self.not(f), self.not(g));
        let inner = self.add(inner);
        self.not(inner)
    }
}
