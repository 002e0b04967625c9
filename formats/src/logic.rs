//! Frame conditions, and the logics of the modal cube that combine them.

use std::fmt;
use std::str::FromStr;

use crate::{
    Action, Constraint, FormulaNode, Operator, Problem, ProgramNode, Statement, Symbol, Syntax,
    UnknownName,
};

/// A condition on the relation of one atomic program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Frame {
    /// D: `global <a>true`
    Serial,
    /// T: `true? <= a`
    Reflexive,
    /// B: `a^- <= a`
    Symmetric,
    /// 4: `a;a <= a`
    Transitive,
    /// 5: `a^-;a <= a`
    Euclidean,
    /// `global <a <= 1>true`
    Functional,
    /// `global <a^- <= 1>true`
    Injective,
    /// `global ~loop(a)`
    Irreflexive,
    /// `global ~overlap(a, a^-)`
    Asymmetric,
}

impl Frame {
    pub(crate) const ALL: [Frame; 9] = {
        let [d, t, b, four, five] = Frame::CUBE;
        [
            d,
            t,
            b,
            four,
            five,
            Frame::Functional,
            Frame::Injective,
            Frame::Irreflexive,
            Frame::Asymmetric,
        ]
    };
    /// Those that have an axiom's letter.
    const CUBE: [Frame; 5] =
        [Frame::Serial, Frame::Reflexive, Frame::Symmetric, Frame::Transitive, Frame::Euclidean];

    /// Its name in a `frame` statement.
    pub fn name(self) -> &'static str {
        match self {
            Frame::Serial => "serial",
            Frame::Reflexive => "reflexive",
            Frame::Symmetric => "symmetric",
            Frame::Transitive => "transitive",
            Frame::Euclidean => "euclidean",
            Frame::Functional => "functional",
            Frame::Injective => "injective",
            Frame::Irreflexive => "irreflexive",
            Frame::Asymmetric => "asymmetric",
        }
    }

    /// What follows the keyword `frame` and the label.
    pub(crate) fn text(syntax: &Syntax, action: Action, frames: &[Frame]) -> String {
        let words: Vec<_> = frames.iter().map(|frame| frame.name()).collect();
        format!("{}: {}", crate::lexer::spelt(&syntax[action]), words.join(" "))
    }

    fn axiom(self) -> char {
        ['D', 'T', 'B', '4', '5'][self as usize]
    }

    /// What it demands of a program.
    pub fn constraint(self, syntax: &mut Syntax, action: Action) -> Constraint {
        let step = syntax.program(ProgramNode::Action(action));
        let (forth, back) = (action.into(), Symbol { action, converse: true });
        let never = |operator, syntax: &mut Syntax| {
            let forbidden = syntax.add(operator);
            Constraint::Global(syntax.formula(FormulaNode::Not(forbidden)))
        };
        let path = match self {
            Frame::Functional | Frame::Injective => {
                let symbol = if self == Frame::Functional { forth } else { back };
                return never(
                    Operator::AtLeast(2, symbol, syntax.formula(FormulaNode::True)),
                    syntax,
                );
            }
            Frame::Irreflexive => return never(Operator::Loop(action), syntax),
            Frame::Asymmetric => return never(Operator::Overlap(forth, back), syntax),
            Frame::Serial => {
                let top = syntax.formula(FormulaNode::True);
                return Constraint::Global(syntax.formula(FormulaNode::Diamond(step, top)));
            }
            Frame::Reflexive => ProgramNode::Test(syntax.formula(FormulaNode::True)),
            Frame::Symmetric => ProgramNode::Converse(step),
            Frame::Transitive => ProgramNode::Sequence(step, step),
            Frame::Euclidean => {
                ProgramNode::Sequence(syntax.program(ProgramNode::Converse(step)), step)
            }
        };
        Constraint::Inclusion(syntax.program(path), action.into())
    }

    /// The inverse of [`Frame::constraint`].
    pub(crate) fn of_constraint(syntax: &Syntax, demand: Constraint) -> Option<(Action, Frame)> {
        match demand {
            Constraint::Global(f) => match *syntax.operator(f) {
                Operator::Plain(FormulaNode::Not(g)) => {
                    Frame::forbidding(syntax, syntax.operator(g))
                }
                Operator::Plain(FormulaNode::Diamond(x, g))
                    if *syntax.operator(g) == FormulaNode::True.into() =>
                {
                    match syntax[x] {
                        ProgramNode::Action(action) => Some((action, Frame::Serial)),
                        _ => None,
                    }
                }
                _ => None,
            },
            Constraint::Inclusion(path, symbol) if !symbol.converse => {
                let forth = |x| syntax[x] == ProgramNode::Action(symbol.action);
                let back = |x| matches!(syntax[x], ProgramNode::Converse(y) if forth(y));
                let frame = match syntax[path] {
                    ProgramNode::Test(_) => Frame::Reflexive,
                    ProgramNode::Converse(x) if forth(x) => Frame::Symmetric,
                    ProgramNode::Sequence(x, y) if forth(x) && forth(y) => Frame::Transitive,
                    ProgramNode::Sequence(x, y) if back(x) && forth(y) => Frame::Euclidean,
                    _ => return None,
                };
                Some((symbol.action, frame))
            }
            _ => None,
        }
    }

    /// The condition that this operator holds nowhere.
    fn forbidding(syntax: &Syntax, operator: &Operator) -> Option<(Action, Frame)> {
        match *operator {
            Operator::AtLeast(2, x, f) if *syntax.operator(f) == FormulaNode::True.into() => {
                Some((x.action, if x.converse { Frame::Injective } else { Frame::Functional }))
            }
            Operator::Loop(action) => Some((action, Frame::Irreflexive)),
            Operator::Overlap(x, y) if x.action == y.action && !x.converse && y.converse => {
                Some((x.action, Frame::Asymmetric))
            }
            _ => None,
        }
    }

    /// The statement `frame action: frames`.
    pub fn statement(syntax: &mut Syntax, action: Action, frames: &[Frame]) -> Statement {
        let mut statement =
            Statement::new(frames.iter().map(|frame| frame.constraint(syntax, action)));
        statement.text = Some(format!("frame {}", Frame::text(syntax, action, frames)));
        statement
    }
}

impl FromStr for Frame {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let known = Frame::ALL.into_iter().find(|frame| frame.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| UnknownName::new("frame condition", name, &Frame::ALL.map(Frame::name)))
    }
}

/// A logic of the modal cube: `K` followed by any of the axioms `D T B 4 5`, or a usual alias.
///
/// ```
/// use cpdl_formats::Logic;
/// assert_eq!("S4".parse::<Logic>(), "KT4".parse());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Logic([bool; 5]);

impl Logic {
    const CUBE: [&str; 15] = [
        "K", "KD", "KT", "KB", "K4", "K5", "K45", "KB5", "KDB", "KD4", "KD5", "KD45", "KTB", "S4",
        "S5",
    ];

    /// The conditions that its axioms stand for.
    pub fn frames(self) -> impl Iterator<Item = Frame> {
        Frame::CUBE.into_iter().filter(move |&frame| self.0[frame as usize])
    }

    /// Adds a `frame` statement for every atomic program that the problem has so far.
    pub fn impose(self, problem: &mut Problem) {
        let frames: Vec<Frame> = self.frames().collect();
        let mut part = problem.version_1_part.take();
        part.iter_mut().for_each(|part| self.impose(&mut part.problem));
        for action in problem.syntax().actions().filter(|_| !frames.is_empty()) {
            let statement = Frame::statement(problem.syntax_mut(), action, &frames);
            problem.push(statement).expect("a frame has no test and no `prove`");
        }
        problem.version_1_part = part;
    }
}

impl FromStr for Logic {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let unknown = || UnknownName::new("logic", name, &Logic::CUBE);
        let upper = name.to_ascii_uppercase();
        let axioms = match upper.as_str() {
            "S4" => "T4",
            "S5" => "T5",
            "B" | "TB" => "TB",
            "M" | "T" => "T",
            serial if serial.starts_with('D') => serial,
            other => other.strip_prefix('K').ok_or_else(unknown)?,
        };
        let mut logic = Logic::default();
        for axiom in axioms.chars() {
            let frame = Frame::CUBE.into_iter().find(|f| f.axiom() == axiom).ok_or_else(unknown)?;
            if std::mem::replace(&mut logic.0[frame as usize], true) {
                return Err(unknown());
            }
        }
        Ok(logic)
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.frames().map(Frame::axiom).collect::<String>().as_str() {
            "T4" => f.write_str("S4"),
            "T5" => f.write_str("S5"),
            axioms => write!(f, "K{axioms}"),
        }
    }
}
