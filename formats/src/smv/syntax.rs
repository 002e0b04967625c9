//! A model as it is written. Expressions are flat, so that no depth needs recursion.

use crate::words::Word;

/// The steps of a stack machine: each operator comes after its operands.
pub struct Expression<'a> {
    pub steps: Vec<Step<'a>>,
    /// Where its text starts.
    pub offset: usize,
}

impl<'a> Expression<'a> {
    /// The operands of the `&` at its top, and of theirs in turn.
    pub fn conjuncts(mut self) -> Vec<Expression<'a>> {
        let (mut conjuncts, mut missing) = (Vec::new(), 1);
        while missing > 0 {
            let is_and = |step: &mut Step| {
                matches!(step.action, Action::Apply(Operator::Connective(Connective::And), _))
            };
            if self.steps.pop_if(is_and).is_some() {
                missing += 1;
                continue;
            }
            let (mut start, mut operands) = (self.steps.len(), 1);
            while operands > 0 {
                start -= 1;
                operands = operands + self.steps[start].action.operands() - 1;
            }
            let steps = self.steps.split_off(start);
            conjuncts.push(Expression { offset: steps[0].offset, steps });
            missing -= 1;
        }
        conjuncts.reverse();
        conjuncts
    }
}

pub struct Step<'a> {
    pub action: Action<'a>,
    pub offset: usize,
}

pub enum Action<'a> {
    Boolean(bool),
    Number(i64),
    Word {
        bits: Word,
        is_signed: bool,
    },
    /// `low..high`
    Span(i64, i64),
    /// `a.b.c`, and whether it stands inside `next(...)`.
    Name {
        path: Vec<&'a str>,
        is_next: bool,
    },
    /// `.b.c` after an index.
    Field(Vec<&'a str>),
    Index,
    /// With the number of its operands.
    Apply(Operator, usize),
    Temporal(Modality, Option<Bounds>),
}

impl Action<'_> {
    fn operands(&self) -> usize {
        match *self {
            Action::Field(_) => 1,
            Action::Index => 2,
            Action::Apply(_, count) => count,
            Action::Temporal(Modality(_, shape), _) => shape.operands(),
            _ => 0,
        }
    }
}

/// The first and the last step that an operator speaks of.
pub type Bounds = [usize; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Not,
    Connective(Connective),
    Negate,
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Slice,
    Function(Function),
    /// `union`, and `{...}` too.
    Union,
    In,
    /// Its operands are conditions and values in turn.
    Case,
    /// `c ? a : b`
    Conditional,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Xor,
    Iff,
    Implies,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Abs,
    Min,
    Max,
    Count,
    Bool,
    ToInt,
    Word1,
    Signed,
    Unsigned,
    Extend,
    Resize,
    SizeOf,
    WordConstant { is_signed: bool },
}

/// A temporal operator: what it says, and of which steps.
#[derive(Clone, Copy)]
pub struct Modality(pub Quantifier, pub Shape);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Future,
    Past,
    SomePath,
    AllPaths,
}

/// Named as for the future.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Next,
    /// `Z`, which also holds where there is no such step.
    WeakNext,
    Eventually,
    Always,
    Until,
    Release,
}

impl Shape {
    pub fn operands(self) -> usize {
        if matches!(self, Shape::Until | Shape::Release) { 2 } else { 1 }
    }
}

/// A part of a declared name, such as `a.b[2]`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Name(&'a str),
    Index(i64),
}

pub struct Module<'a> {
    pub parameters: Vec<(&'a str, usize)>,
    pub declarations: Vec<Declaration<'a>>,
}

pub struct Declaration<'a> {
    pub content: Content<'a>,
    pub offset: usize,
}

pub enum Content<'a> {
    Variable {
        name: Vec<Key<'a>>,
        class: Class,
        dimensions: Vec<[Expression<'a>; 2]>,
        kind: Type<'a>,
    },
    Instance {
        name: Vec<Key<'a>>,
        module: &'a str,
        arguments: Vec<Expression<'a>>,
        is_process: bool,
    },
    Define {
        name: Vec<Key<'a>>,
        body: Body<'a>,
    },
    Constants(Vec<String>),
    Isa(&'a str),
    Assignment {
        moment: Moment,
        target: Expression<'a>,
        value: Expression<'a>,
    },
    Constraint(Section, Expression<'a>),
    Compassion([Expression<'a>; 2]),
    Specification(Specification<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    State,
    Frozen,
    Input,
}

pub enum Type<'a> {
    Boolean,
    Word { width: Expression<'a>, is_signed: bool },
    Range([Expression<'a>; 2]),
    Enumeration { numbers: Vec<i64>, symbols: Vec<String> },
}

pub enum Body<'a> {
    Expression(Expression<'a>),
    Array(Vec<Body<'a>>),
}

/// Which value of a variable is assigned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Moment {
    Init,
    Next,
    Always,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Init,
    Invar,
    Trans,
    Justice,
}

impl Section {
    pub fn keyword(self) -> &'static str {
        match self {
            Section::Init => "INIT",
            Section::Invar => "INVAR",
            Section::Trans => "TRANS",
            Section::Justice => "FAIRNESS",
        }
    }
}

pub struct Specification<'a> {
    pub logic: Logic,
    pub name: Option<String>,
    /// Only for the kinds that are decided.
    pub formula: Option<Expression<'a>>,
    /// The instance after `IN`.
    pub context: Option<Expression<'a>>,
    pub text: String,
}

/// In the order in which NuSMV numbers specifications.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Logic {
    Ctl,
    Compute,
    Ltl,
    Psl,
    Invariant,
}
