//! The operators of an LTL file, in terms of `¬`, `∧`, `X`, `U`, `Y` and `S`.

use crate::lexer::temporal::Prefix;
use crate::system::TemporalNode::{self, And, Next, Not, Since, Until, Yesterday};
use crate::system::{Signal, Subformula, Temporal};

impl Prefix {
    pub fn apply(self, formula: &mut Temporal, f: Subformula) -> Subformula {
        let is_negation = match formula.nodes()[f.index()] {
            TemporalNode::Signal(signal) => signal.is_negated(),
            node => matches!(node, Not(_)),
        };
        match self {
            Prefix::Not => formula.not(f),
            // `X f` and `X ~f` then share one latch.
            Prefix::Next if is_negation => Prefix::Next.dual(formula, f),
            Prefix::Next => formula.add(Next(f)),
            Prefix::Yesterday => formula.add(Yesterday(f)),
            Prefix::Eventually | Prefix::Once => {
                let anything = formula.add(TemporalNode::Signal(Signal::TRUE));
                formula.add(if self == Prefix::Once {
                    Since(anything, f)
                } else {
                    Until(anything, f)
                })
            }
            Prefix::Always => Prefix::Eventually.dual(formula, f),
            Prefix::WeakYesterday => Prefix::Yesterday.dual(formula, f),
            Prefix::Historically => Prefix::Once.dual(formula, f),
        }
    }

    fn dual(self, formula: &mut Temporal, f: Subformula) -> Subformula {
        let negated = formula.not(f);
        let inner = self.apply(formula, negated);
        formula.not(inner)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Infix {
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Since,
    Trigger,
    And,
    Or,
    Implies,
    Iff,
}

/// How tightly an infix operator binds, the loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Iff,
    Implies,
    Or,
    And,
    Temporal,
}

impl Infix {
    pub fn of_word(word: &str) -> Option<Infix> {
        Some(match word {
            "U" => Infix::Until,
            "W" => Infix::WeakUntil,
            "R" | "V" => Infix::Release,
            "M" => Infix::StrongRelease,
            "S" => Infix::Since,
            "T" => Infix::Trigger,
            _ => return None,
        })
    }

    pub fn level(self) -> Level {
        match self {
            Infix::Iff => Level::Iff,
            Infix::Implies => Level::Implies,
            Infix::Or => Level::Or,
            Infix::And => Level::And,
            _ => Level::Temporal,
        }
    }

    /// Whether this operator takes the operand between itself and the next one.
    pub fn binds_before(self, next: Infix) -> bool {
        let groups_left = !matches!(self.level(), Level::Implies | Level::Temporal);
        self.level() > next.level() || self.level() == next.level() && groups_left
    }

    pub fn apply(self, formula: &mut Temporal, f: Subformula, g: Subformula) -> Subformula {
        match self {
            Infix::Until => formula.add(Until(f, g)),
            Infix::Since => formula.add(Since(f, g)),
            Infix::And => formula.add(And(f, g)),
            Infix::Release => formula.dual(Until, f, g),
            Infix::Trigger => formula.dual(Since, f, g),
            Infix::Or => formula.or(f, g),
            Infix::WeakUntil => {
                let either = formula.or(f, g);
                formula.dual(Until, g, either)
            }
            Infix::StrongRelease => {
                let both = formula.add(And(f, g));
                formula.add(Until(g, both))
            }
            Infix::Implies => {
                let unless = formula.not(f);
                formula.or(unless, g)
            }
            Infix::Iff => {
                let [forth, back] =
                    [(f, g), (g, f)].map(|(f, g)| Infix::Implies.apply(formula, f, g));
                formula.add(And(forth, back))
            }
        }
    }
}
