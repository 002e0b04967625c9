//! Small formulas and programs as plain trees, which are easy to rewrite and to shrink.

/// An action, and whether it is reversed.
pub(crate) type Letter = (usize, bool);

/// An operator. Its operands come in the order they are written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Constant(bool),
    Atom(usize),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Box,
    Diamond,
    Nominal(usize),
    /// A count takes no other program than a letter, so the letter is no operand.
    AtLeast(u32, Letter),
    Loop(Letter),
    Overlap([Letter; 2]),
    Action(usize),
    Converse,
    Sequence,
    Choice,
    Star,
    Test,
    /// The operands label the edges.
    Automaton(Box<Graph>),
}

/// An automaton without its labels.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Graph {
    pub states: u32,
    pub start: Vec<u32>,
    pub accept: Vec<u32>,
    pub edges: Vec<(u32, u32)>,
}

/// A formula or a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Expr {
    pub op: Op,
    pub args: Vec<Expr>,
}

impl Op {
    pub fn of(self, args: impl Into<Vec<Expr>>) -> Expr {
        Expr { op: self, args: args.into() }
    }

    /// The letters of a count, a loop or an overlap.
    pub fn letters(&self) -> &[Letter] {
        match self {
            Op::AtLeast(_, letter) | Op::Loop(letter) => std::slice::from_ref(letter),
            Op::Overlap(letters) => letters,
            _ => &[],
        }
    }

    pub fn map_letters(self, change: impl Fn(Letter) -> Letter) -> Op {
        match self {
            Op::AtLeast(number, letter) => Op::AtLeast(number, change(letter)),
            Op::Loop(letter) => Op::Loop((change(letter).0, false)),
            Op::Overlap(letters) => Op::Overlap(letters.map(change)),
            other => other,
        }
    }
}

pub(crate) fn constant(value: bool) -> Expr {
    Op::Constant(value).of([])
}

pub(crate) fn atom(index: usize) -> Expr {
    Op::Atom(index).of([])
}

pub(crate) fn action(index: usize) -> Expr {
    Op::Action(index).of([])
}

pub(crate) fn step((index, reversed): Letter) -> Expr {
    if reversed { action(index).converse() } else { action(index) }
}

pub(crate) fn nominal(index: usize) -> Expr {
    Op::Nominal(index).of([])
}

pub(crate) fn at_least(number: u32, letter: Letter, body: Expr) -> Expr {
    Op::AtLeast(number, letter).of([body])
}

pub(crate) fn at_most(number: u32, letter: Letter, body: Expr) -> Expr {
    at_least(number + 1, letter, body).negated()
}

/// `true?`
pub(crate) fn identity() -> Expr {
    constant(true).test()
}

/// The choice between the programs, if there are any.
pub(crate) fn union(programs: impl IntoIterator<Item = Expr>) -> Option<Expr> {
    programs.into_iter().reduce(Expr::plus)
}

impl Expr {
    pub fn negated(self) -> Expr {
        Op::Not.of([self])
    }

    pub fn and(self, other: Expr) -> Expr {
        Op::And.of([self, other])
    }

    pub fn or(self, other: Expr) -> Expr {
        Op::Or.of([self, other])
    }

    pub fn implies(self, other: Expr) -> Expr {
        Op::Implies.of([self, other])
    }

    /// `[self]body`
    pub fn always(self, body: Expr) -> Expr {
        Op::Box.of([self, body])
    }

    /// `<self>body`
    pub fn possibly(self, body: Expr) -> Expr {
        Op::Diamond.of([self, body])
    }

    pub fn converse(self) -> Expr {
        Op::Converse.of([self])
    }

    pub fn then(self, other: Expr) -> Expr {
        Op::Sequence.of([self, other])
    }

    pub fn plus(self, other: Expr) -> Expr {
        Op::Choice.of([self, other])
    }

    pub fn star(self) -> Expr {
        Op::Star.of([self])
    }

    pub fn test(self) -> Expr {
        Op::Test.of([self])
    }

    pub fn is_program(&self) -> bool {
        use Op::*;
        matches!(self.op, Action(_) | Converse | Sequence | Choice | Star | Test | Automaton(_))
    }

    /// The action and whether it is reversed, if this is an action under any number of converses.
    pub fn letter(&self) -> Option<Letter> {
        match self.op {
            Op::Action(index) => Some((index, false)),
            Op::Converse => self.args[0].letter().map(|(index, reversed)| (index, !reversed)),
            _ => None,
        }
    }

    /// Visits this node and then all below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.args.iter().for_each(|arg| arg.walk(visit));
    }

    pub fn contains(&self, wanted: &impl Fn(&Op) -> bool) -> bool {
        wanted(&self.op) || self.args.iter().any(|arg| arg.contains(wanted))
    }

    pub fn size(&self) -> usize {
        1 + self.args.iter().map(Expr::size).sum::<usize>()
    }

    /// Rewrites every node, operands first.
    pub fn map(&self, rewrite: &mut impl FnMut(Expr) -> Expr) -> Expr {
        let args = self.args.iter().map(|arg| arg.map(rewrite)).collect();
        rewrite(Expr { op: self.op.clone(), args })
    }
}

impl Graph {
    /// A regular expression for the labelled graph, by state elimination.
    pub fn expression(&self, labels: &[Expr]) -> Option<Expr> {
        let (source, sink) = (self.states, self.states + 1);
        let mut edges: Vec<(u32, Expr, u32)> = Vec::new();
        edges.extend(self.edges.iter().zip(labels).map(|(&(p, q), x)| (p, x.clone(), q)));
        edges.extend(self.start.iter().map(|&q| (source, identity(), q)));
        edges.extend(self.accept.iter().map(|&q| (q, identity(), sink)));
        for state in 0..self.states {
            let mut take = |wanted: &dyn Fn(u32, u32) -> bool| -> Vec<_> {
                edges.extract_if(.., |edge| wanted(edge.0, edge.2)).collect()
            };
            let loops = take(&|p, q| p == state && q == state);
            let (entries, exits) = (take(&|_, q| q == state), take(&|p, _| p == state));
            let repeat = union(loops.into_iter().map(|edge| edge.1)).map(Expr::star);
            for (p, entry, _) in entries {
                let entry = repeat.iter().cloned().fold(entry, Expr::then);
                edges.extend(exits.iter().map(|(_, x, q)| (p, entry.clone().then(x.clone()), *q)));
            }
        }
        union(edges.into_iter().map(|edge| edge.1))
    }
}
