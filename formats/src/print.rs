//! Prints problems, statements, formulas and programs as `.cpdl`, with no needless parentheses.
//!
//! ```
//! use cpdl_formats::{parse, print};
//! let problem = parse("prove ([(a)*]p) => (p && true)")?;
//! assert_eq!(print::problem(&problem).to_string(), "prove [a*]p -> p & true\n");
//! # Ok::<(), cpdl_formats::ReadError>(())
//! ```

use std::cell::OnceCell;
use std::fmt::{self, Display, Formatter, Write};

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::lexer::spelt;
use crate::{
    Action, Automaton, Constraint, Formula, FormulaNode, Frame, Operator, Problem, Program,
    ProgramNode, Statement, Symbol, Syntax,
};

/// A whole problem, one statement a line. Reading it back gives the same constraints.
pub fn problem(problem: &Problem) -> impl Display + '_ {
    Show(move |f: &mut Formatter| {
        let printer = Printer::new(problem.syntax());
        for program in problem.syntax().programs() {
            if let ProgramNode::Automaton(automaton) = &problem.syntax()[program] {
                printer.automaton(f, program, automaton)?;
            }
        }
        for statement in problem.statements() {
            if let Some(text) = statement.text.as_ref().filter(|_| !is_frame(statement)) {
                let lines = text.split(|c: char| c.is_control() || c > '~' && c.is_whitespace());
                writeln!(f, "# {}", lines.collect::<Vec<_>>().join(" "))?;
            }
            if !statement.constraints.is_empty() {
                printer.statement(f, statement)?;
                f.write_char('\n')?;
            }
        }
        // A file with no statement would be refused.
        if problem.constraints().next().is_none() { f.write_str("local true\n") } else { Ok(()) }
    })
}

/// A statement with its label: one line for a frame, else one for each constraint.
pub fn statement<'a>(syntax: &'a Syntax, statement: &'a Statement) -> impl Display + 'a {
    Show(move |f: &mut Formatter| Printer::new(syntax).statement(f, statement))
}

/// A constraint, as a statement.
pub fn constraint(syntax: &Syntax, constraint: Constraint) -> impl Display + '_ {
    Show(move |f: &mut Formatter| Printer::new(syntax).constraint(f, None, constraint))
}

/// A formula.
pub fn formula(syntax: &Syntax, formula: Formula) -> impl Display + '_ {
    Show(move |f: &mut Formatter| Printer::new(syntax).write(f, Piece::Formula(formula, IFF)))
}

/// A program.
pub fn program(syntax: &Syntax, program: Program) -> impl Display + '_ {
    Show(move |f: &mut Formatter| Printer::new(syntax).write(f, Piece::Program(program, CHOICE)))
}

/// An atomic program or its converse.
pub fn symbol(syntax: &Syntax, symbol: Symbol) -> impl Display + '_ {
    let suffix = if symbol.converse { "^-" } else { "" };
    Show(move |f: &mut Formatter| write!(f, "{}{suffix}", name(&syntax[symbol.action])))
}

/// A name, in quotes if it needs them. A line break, which no name in a file has, becomes a picture of one.
pub fn name(name: &str) -> impl Display + '_ {
    Show(move |f: &mut Formatter| f.write_str(&spelt(name)))
}

/// Two names of one kind that `.cpdl` would read back as one, since it compares names in Unicode
/// NFC. Ontologies do not, so the text of such a problem would be another problem.
pub fn merging_names(syntax: &Syntax) -> Option<(&str, &str)> {
    let names = || {
        let atoms = syntax.atoms().map(|atom| (u8::from(syntax.is_nominal(atom)), &syntax[atom]));
        atoms.chain(syntax.actions().map(|action| (2, &syntax[action])))
    };
    if names().all(|(_, name)| is_nfc(name)) {
        return None;
    }
    let mut seen = FxHashMap::default();
    names().find_map(|(kind, name)| {
        Some((seen.insert((kind, name.nfc().collect::<String>()), name)?, name))
    })
}

fn is_frame(statement: &Statement) -> bool {
    statement.text.as_ref().is_some_and(|text| text.starts_with("frame "))
}

struct Show<F>(F);

impl<F: Fn(&mut Formatter) -> fmt::Result> Display for Show<F> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0(f)
    }
}

/// How tightly an operator binds.
type Level = u8;
const IFF: Level = 0;
const IMPLIES: Level = 1;
const OR: Level = 2;
const AND: Level = 3;
const PREFIX: Level = 4;
const LEAF: Level = 5;
const CHOICE: Level = 0;
const SEQUENCE: Level = 1;
const POSTFIX: Level = 2;

/// Output still to come. An expression is put in parentheses if it binds looser than its level.
#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    Name(&'a str),
    Symbol(Symbol),
    Number(u32),
    Formula(Formula, Level),
    Program(Program, Level),
    /// The rest of a chain, each member after the separator.
    Members(&'a [Formula], &'a str, Level),
}

struct Printer<'a> {
    syntax: &'a Syntax,
    automaton_names: OnceCell<FxHashMap<Program, String>>,
}

impl<'a> Printer<'a> {
    fn new(syntax: &'a Syntax) -> Self {
        Printer { syntax, automaton_names: OnceCell::new() }
    }

    /// Automata that were built without text may share a name, with each other or with a program.
    fn automaton_name(&self, program: Program) -> &str {
        &self.automaton_names.get_or_init(|| {
            let (mut names, mut taken) = (FxHashMap::default(), FxHashSet::default());
            for program in self.syntax.programs() {
                if let ProgramNode::Automaton(automaton) = &self.syntax[program] {
                    let mut name = automaton.name.clone();
                    while self.syntax.find_action(&name).is_some() || !taken.insert(name.clone()) {
                        name = format!("{name}_{}", program.index());
                    }
                    names.insert(program, name);
                }
            }
            names
        })[&program]
    }

    fn automaton(&self, f: &mut Formatter, program: Program, automaton: &Automaton) -> fmt::Result {
        write!(f, "automaton {} {{ start", name(self.automaton_name(program)))?;
        automaton.start.iter().try_for_each(|state| write!(f, " {state}"))?;
        f.write_str("; accept")?;
        automaton.accept.iter().try_for_each(|state| write!(f, " {state}"))?;
        for &(from, letter, to) in &automaton.transitions {
            write!(f, "; {from} {} {to}", symbol(self.syntax, letter))?;
        }
        f.write_str(" }\n")
    }

    fn statement(&self, f: &mut Formatter, statement: &Statement) -> fmt::Result {
        let label = statement.label.as_deref();
        if let Some((action, frames)) = self.as_frame(statement) {
            heading(f, "frame", label)?;
            return f.write_str(&Frame::text(self.syntax, action, &frames));
        }
        for (position, &constraint) in statement.constraints.iter().enumerate() {
            f.write_str(if position > 0 { "\n" } else { "" })?;
            self.constraint(f, label, constraint)?;
        }
        Ok(())
    }

    /// Goes by the constraints, so that what is printed is what is solved, whatever the text says.
    fn as_frame(&self, statement: &Statement) -> Option<(Action, Vec<Frame>)> {
        let recognise = |&constraint| Frame::of_constraint(self.syntax, constraint);
        let (action, _) =
            recognise(statement.constraints.first().filter(|_| is_frame(statement))?)?;
        let frames = statement.constraints.iter().map(|constraint| {
            recognise(constraint).filter(|(other, _)| *other == action).map(|(_, frame)| frame)
        });
        Some((action, frames.collect::<Option<_>>()?))
    }

    fn constraint(&self, f: &mut Formatter, label: Option<&str>, what: Constraint) -> fmt::Result {
        let (keyword, formula) = match what {
            Constraint::Global(formula) => ("global", formula),
            Constraint::Local(formula) => ("local", formula),
            Constraint::Prove(formula) => ("prove", formula),
            Constraint::Inclusion(path, letter) => {
                heading(f, "inclusion", label)?;
                self.write(f, Piece::Program(path, CHOICE))?;
                return write!(f, " <= {}", symbol(self.syntax, letter));
            }
        };
        heading(f, keyword, label)?;
        self.write(f, Piece::Formula(formula, IFF))
    }

    fn write(&self, f: &mut Formatter, piece: Piece) -> fmt::Result {
        let mut stack = vec![piece];
        while let Some(piece) = stack.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Name(text) => name(text).fmt(f)?,
                Piece::Symbol(letter) => symbol(self.syntax, letter).fmt(f)?,
                Piece::Number(number) => write!(f, "{number}")?,
                Piece::Formula(formula, level) => self.expand_formula(&mut stack, formula, level),
                Piece::Program(program, level) => self.expand_program(&mut stack, program, level),
                Piece::Members([], ..) => {}
                Piece::Members([first, rest @ ..], separator, level) => {
                    f.write_str(separator)?;
                    stack.push(Piece::Members(rest, separator, level));
                    stack.push(Piece::Formula(*first, level));
                }
            }
        }
        Ok(())
    }

    fn expand_formula<'s>(&'s self, stack: &mut Vec<Piece<'s>>, formula: Formula, level: Level) {
        use Piece::{Formula as F, Members, Name, Number, Program as P, Symbol as S, Text};
        let mut emit = |own: Level, pieces: &[Piece<'s>]| schedule(stack, own < level, pieces);
        let count = |relation, (n, letter, f)| {
            [Text("<"), S(letter), Text(relation), Number(n), Text(">"), F(f, PREFIX)]
        };
        let node = match *self.syntax.operator(formula) {
            Operator::Plain(ref node) => node,
            Operator::AtLeast(n, letter, f) => return emit(PREFIX, &count(" >= ", (n, letter, f))),
            Operator::Nominal(atom) => {
                return emit(PREFIX, &[Text("{"), Name(&self.syntax[atom]), Text("}")]);
            }
            Operator::Loop(a) => return emit(PREFIX, &[Text("loop("), S(a.into()), Text(")")]),
            Operator::Overlap(x, y) => {
                return emit(PREFIX, &[Text("overlap("), S(x), Text(", "), S(y), Text(")")]);
            }
        };
        if let Some(bound) = self.as_at_most(formula) {
            return emit(PREFIX, &count(" <= ", bound));
        }
        if let Some(bound) = self.as_exactly(node) {
            return emit(PREFIX, &count(" = ", bound));
        }
        match node {
            FormulaNode::True => emit(LEAF, &[Text("true")]),
            FormulaNode::False => emit(LEAF, &[Text("false")]),
            FormulaNode::Atom(atom) => emit(LEAF, &[Name(&self.syntax[*atom])]),
            FormulaNode::Not(f) => emit(PREFIX, &[Text("~"), F(*f, PREFIX)]),
            node @ (FormulaNode::And(members) | FormulaNode::Or(members)) => {
                let (own, separator, unit) = match node {
                    FormulaNode::And(_) => (AND, " & ", "true"),
                    _ => (OR, " | ", "false"),
                };
                match &members[..] {
                    [] => emit(LEAF, &[Text(unit)]),
                    [only] => emit(LEAF, &[F(*only, level)]),
                    [first, rest @ ..] => {
                        emit(own, &[F(*first, own), Members(rest, separator, own)])
                    }
                }
            }
            FormulaNode::Implies(f, g) => emit(IMPLIES, &[F(*f, OR), Text(" -> "), F(*g, IMPLIES)]),
            FormulaNode::Iff(f, g) => emit(IFF, &[F(*f, IFF), Text(" <-> "), F(*g, IMPLIES)]),
            FormulaNode::Box(x, f) => {
                emit(PREFIX, &[Text("["), P(*x, CHOICE), Text("]"), F(*f, PREFIX)]);
            }
            FormulaNode::Diamond(x, f) => {
                emit(PREFIX, &[Text("<"), P(*x, CHOICE), Text(">"), F(*f, PREFIX)]);
            }
        }
    }

    fn as_at_most(&self, formula: Formula) -> Option<(u32, Symbol, Formula)> {
        let Operator::Plain(FormulaNode::Not(count)) = *self.syntax.operator(formula) else {
            return None;
        };
        let Operator::AtLeast(n, letter, f) = *self.syntax.operator(count) else { return None };
        Some((n.checked_sub(1)?, letter, f))
    }

    fn as_exactly(&self, node: &FormulaNode) -> Option<(u32, Symbol, Formula)> {
        let FormulaNode::And(members) = node else { return None };
        let [least, most] = members[..] else { return None };
        let (n, letter, f) = self.as_at_most(most)?;
        (*self.syntax.operator(least) == Operator::AtLeast(n, letter, f)).then_some((n, letter, f))
    }

    fn expand_program<'s>(&'s self, stack: &mut Vec<Piece<'s>>, program: Program, level: Level) {
        use Piece::{Formula as F, Name, Program as P, Text};
        let mut emit = |own: Level, pieces: &[Piece<'s>]| schedule(stack, own < level, pieces);
        match self.syntax[program] {
            ProgramNode::Action(action) => emit(POSTFIX, &[Name(&self.syntax[action])]),
            ProgramNode::Automaton(_) => emit(POSTFIX, &[Name(self.automaton_name(program))]),
            ProgramNode::Converse(x) => emit(POSTFIX, &[P(x, POSTFIX), Text("^-")]),
            ProgramNode::Star(x) => emit(POSTFIX, &[P(x, POSTFIX), Text("*")]),
            ProgramNode::Test(f) => emit(POSTFIX, &[F(f, LEAF), Text("?")]),
            ProgramNode::Sequence(x, y) => {
                emit(SEQUENCE, &[P(x, SEQUENCE), Text(";"), P(y, POSTFIX)])
            }
            ProgramNode::Choice(x, y) => emit(CHOICE, &[P(x, CHOICE), Text(" + "), P(y, SEQUENCE)]),
        }
    }
}

fn schedule<'a>(stack: &mut Vec<Piece<'a>>, parenthesised: bool, pieces: &[Piece<'a>]) {
    stack.extend(parenthesised.then_some(Piece::Text(")")));
    stack.extend(pieces.iter().rev());
    stack.extend(parenthesised.then_some(Piece::Text("(")));
}

fn heading(f: &mut Formatter, keyword: &str, label: Option<&str>) -> fmt::Result {
    match label {
        Some(label) => write!(f, "{keyword} {}: ", name(label)),
        None => write!(f, "{keyword} "),
    }
}
