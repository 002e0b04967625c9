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

/// A conjunct of an LTL file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Requirement {
    /// What it says.
    pub formula: Subformula,
    /// How the user wrote it, on one line.
    pub text: String,
    /// The line that it starts on, counted from 1.
    pub line: usize,
}

/// A temporal formula. Equal subformulas are shared, and each comes after its operands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Temporal {
    nodes: Vec<TemporalNode>,
    positions: FxHashMap<TemporalNode, Subformula>,
    root: Subformula,
    requirements: Vec<Requirement>,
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
        let mut formula =
            Temporal { nodes, positions, root: Subformula(0), requirements: Vec::new() };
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

    /// Every position in [`Temporal::nodes`].
    pub fn subformulas(&self) -> impl DoubleEndedIterator<Item = Subformula> + use<> {
        (0..self.nodes.len() as u32).map(Subformula)
    }

    /// Whether it has no path quantifier.
    pub fn is_linear(&self) -> bool {
        use TemporalNode::*;
        !self.nodes.iter().any(|node| matches!(node, SomeNext(_) | SomeUntil(..) | SomeAlways(_)))
    }

    /// For an LTL file, the conjuncts. The formula says that they do not all hold.
    pub fn requirements(&self) -> &[Requirement] {
        &self.requirements
    }

    /// The formula which says that the requirements at these positions do not all hold.
    #[doc(hidden)]
    pub fn with_requirements(&self, positions: &[usize]) -> Temporal {
        let mut part = Temporal {
            nodes: self.nodes.clone(),
            positions: self.positions.clone(),
            root: self.root,
            requirements: Vec::new(),
        };
        part.root = part.deny(positions.iter().map(|&at| self.requirements[at].clone()).collect());
        part
    }

    /// Keeps the requirements, and returns the negation of their conjunction.
    pub(crate) fn deny(&mut self, requirements: Vec<Requirement>) -> Subformula {
        let formulas = requirements.iter().map(|requirement| requirement.formula);
        let all = formulas.reduce(|all, next| self.add(TemporalNode::And(all, next)));
        let all = all.unwrap_or_else(|| self.add(TemporalNode::Signal(Signal::TRUE)));
        self.requirements = requirements;
        self.not(all)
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
