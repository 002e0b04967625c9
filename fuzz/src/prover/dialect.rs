//! Prints a problem for other provers: fully bracketed, with plain names, and without recursion.

use cpdl_formats::{Constraint, Formula, FormulaNode, Problem, Program, ProgramNode, Syntax};

use crate::Language;

/// A prover's input language. All but `Cpdl` ask whether there is a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Dialect {
    /// This project's own
    Cpdl,
    /// InToHyLo: `begin [r1]p1 end`
    Intohylo,
    /// CEGARBox: one line, with `[1]`, `=>` and `$false`
    Cegarbox,
    /// KSP: `sos(formulas). F. end_of_list.`
    Ksp,
    /// The ANU provers' PDL, with prefix `*` and `?`
    Pdl,
    /// MLSolver: `#phi := F;`
    Mlsolver,
    /// OWL 2 in functional syntax, to be tested for consistency
    Owl,
}

/// What a problem has and a dialect lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the dialect cannot express {0}")]
pub struct Inexpressible(&'static str);

/// The text before, between and after operands.
type Frame = [&'static str; 3];

/// Expanding a choice, or `<->` for OWL, copies text, which can double it at each level.
const MAX_BYTES: usize = 1 << 28;

impl Dialect {
    /// The largest language of the generator that it can express.
    pub fn language(self) -> Language {
        match self {
            Dialect::Cpdl => Language::Full,
            Dialect::Intohylo | Dialect::Cegarbox | Dialect::Ksp => Language::Modal,
            Dialect::Pdl | Dialect::Mlsolver => Language::Pdl,
            Dialect::Owl => Language::Description,
        }
    }

    /// The usual ending of a file's name.
    pub fn extension(self) -> &'static str {
        match self {
            Dialect::Cpdl => "cpdl",
            Dialect::Intohylo => "intohylo",
            Dialect::Pdl => "pdl",
            Dialect::Owl => "ofn",
            Dialect::Cegarbox | Dialect::Ksp | Dialect::Mlsolver => "txt",
        }
    }

    /// The problem as a file's content.
    pub fn print(self, problem: &Problem) -> Result<String, Inexpressible> {
        let syntax = problem.syntax();
        let mut printer = Printer { dialect: self, syntax, items: Vec::new(), text: String::new() };
        let (head, tail) = match self {
            Dialect::Cpdl => return Ok(cpdl_formats::print::problem(problem).to_string()),
            Dialect::Intohylo => ("begin\n", "\nend\n"),
            Dialect::Cegarbox | Dialect::Pdl => ("", "\n"),
            Dialect::Ksp => ("sos(formulas).\n", ".\nend_of_list.\n"),
            Dialect::Mlsolver => ("#phi := ", ";\n"),
            Dialect::Owl => ("ClassAssertion(", " :root)\n)\n"),
        };
        if self == Dialect::Owl {
            printer.declarations();
        }
        let mut locals = Vec::new();
        for constraint in problem.constraints() {
            match constraint {
                Constraint::Local(f) => locals.push(Item::Formula(f)),
                Constraint::Prove(f) => locals.push(Item::Not(f)),
                _ if self != Dialect::Owl => {
                    return Err(Inexpressible("a global formula or an inclusion"));
                }
                Constraint::Global(f) => {
                    printer.write(["SubClassOf(owl:Thing ", "", ")\n"], &[Item::Formula(f)])?;
                }
                Constraint::Inclusion(left, right) => {
                    printer.role_axiom(left, right.converse, right.action.index())?;
                }
            }
        }
        printer.text.push_str(head);
        match locals.len() {
            0 => printer.text.push_str(self.constant(true)),
            1 => printer.write([""; 3], &locals)?,
            _ => printer.write(self.junction(true), &locals)?,
        }
        Ok(printer.text + tail)
    }

    fn constant(self, value: bool) -> &'static str {
        let pair = match self {
            Dialect::Cegarbox => ["$false", "$true"],
            Dialect::Pdl => ["False", "True"],
            Dialect::Mlsolver => ["ff", "tt"],
            Dialect::Owl => ["owl:Nothing", "owl:Thing"],
            _ => ["false", "true"],
        };
        pair[usize::from(value)]
    }

    fn junction(self, all: bool) -> Frame {
        match (self, all) {
            (Dialect::Owl, true) => ["ObjectIntersectionOf(", " ", ")"],
            (Dialect::Owl, false) => ["ObjectUnionOf(", " ", ")"],
            (_, true) => ["(", " & ", ")"],
            (_, false) => ["(", " | ", ")"],
        }
    }

    fn implication(self) -> Frame {
        match self {
            Dialect::Cegarbox | Dialect::Pdl => ["(", " => ", ")"],
            Dialect::Mlsolver => ["(", " ==> ", ")"],
            Dialect::Owl => ["ObjectUnionOf(ObjectComplementOf(", ") ", ")"],
            _ => ["(", " -> ", ")"],
        }
    }

    fn equivalence(self) -> Frame {
        match self {
            Dialect::Cegarbox | Dialect::Pdl => ["(", " <=> ", ")"],
            Dialect::Mlsolver => ["(", " <==> ", ")"],
            _ => ["(", " <-> ", ")"],
        }
    }

    fn modality(self, all: bool) -> Frame {
        match (self, all) {
            (Dialect::Owl, true) => ["ObjectAllValuesFrom(", " ", ")"],
            (Dialect::Owl, false) => ["ObjectSomeValuesFrom(", " ", ")"],
            (_, true) => ["[", "]", ""],
            (_, false) => ["<", ">", ""],
        }
    }

    fn letter(self, index: usize, reversed: bool) -> Result<String, Inexpressible> {
        let number = index + 1;
        Ok(match self {
            Dialect::Owl if reversed => format!("ObjectInverseOf(:r{number})"),
            _ if reversed => return Err(Inexpressible("a converse")),
            Dialect::Owl => format!(":r{number}"),
            Dialect::Cegarbox | Dialect::Ksp => number.to_string(),
            _ => format!("r{number}"),
        })
    }
}

/// Something still to print. The flag beside a program says that it is reversed.
#[derive(Clone, Copy)]
enum Item {
    Text(&'static str),
    Formula(Formula),
    Not(Formula),
    Implies(Formula, Formula),
    Program(Program, bool),
    /// A box if `all`, else a diamond; `body` is a position in [`Printer::items`].
    Modal {
        all: bool,
        program: Program,
        reversed: bool,
        body: usize,
    },
}

struct Printer<'a> {
    dialect: Dialect,
    syntax: &'a Syntax,
    items: Vec<Item>,
    text: String,
}

fn schedule(stack: &mut Vec<Item>, [open, between, close]: Frame, operands: &[Item]) {
    stack.push(Item::Text(close));
    for (at, &operand) in operands.iter().enumerate().rev() {
        stack.extend([operand, Item::Text(if at == 0 { open } else { between })]);
    }
}

impl Printer<'_> {
    fn write(&mut self, frame: Frame, operands: &[Item]) -> Result<(), Inexpressible> {
        let mut stack = Vec::new();
        schedule(&mut stack, frame, operands);
        while let Some(item) = stack.pop() {
            match item {
                _ if self.text.len() > MAX_BYTES => {
                    return Err(Inexpressible("the problem in 256 MiB"));
                }
                Item::Text(text) => self.text.push_str(text),
                Item::Formula(f) => self.formula(f, &mut stack),
                Item::Not(f) if self.dialect == Dialect::Owl => {
                    schedule(&mut stack, ["ObjectComplementOf(", "", ")"], &[Item::Formula(f)]);
                }
                Item::Not(f) => schedule(&mut stack, ["~", "", ""], &[Item::Formula(f)]),
                Item::Implies(f, g) => {
                    schedule(&mut stack, self.dialect.implication(), &[f, g].map(Item::Formula));
                }
                Item::Program(x, reversed) => self.program(x, reversed, &mut stack)?,
                Item::Modal { all, program, reversed, body } => {
                    self.modal(all, program, reversed, body, &mut stack);
                }
            }
        }
        Ok(())
    }

    fn keep(&mut self, item: Item) -> usize {
        self.items.push(item);
        self.items.len() - 1
    }

    fn formula(&mut self, formula: Formula, stack: &mut Vec<Item>) {
        let dialect = self.dialect;
        let node = &self.syntax[formula];
        let all = matches!(node, FormulaNode::True | FormulaNode::And(_) | FormulaNode::Box(..));
        match *node {
            FormulaNode::True | FormulaNode::False => self.text.push_str(dialect.constant(all)),
            FormulaNode::Atom(atom) => {
                self.text.push_str(if dialect == Dialect::Owl { ":p" } else { "p" });
                self.text.push_str(&(atom.index() + 1).to_string());
            }
            FormulaNode::Not(f) => stack.push(Item::Not(f)),
            FormulaNode::And(ref parts) | FormulaNode::Or(ref parts) => match parts[..] {
                [] => self.text.push_str(dialect.constant(all)),
                [f] => stack.push(Item::Formula(f)),
                _ => {
                    let parts: Vec<_> = parts.iter().copied().map(Item::Formula).collect();
                    schedule(stack, dialect.junction(all), &parts);
                }
            },
            FormulaNode::Implies(f, g) => stack.push(Item::Implies(f, g)),
            FormulaNode::Iff(f, g) if dialect == Dialect::Owl => {
                schedule(
                    stack,
                    dialect.junction(true),
                    &[Item::Implies(f, g), Item::Implies(g, f)],
                );
            }
            FormulaNode::Iff(f, g) => {
                schedule(stack, dialect.equivalence(), &[f, g].map(Item::Formula));
            }
            FormulaNode::Box(program, f) | FormulaNode::Diamond(program, f) => {
                let body = self.keep(Item::Formula(f));
                stack.push(Item::Modal { all, program, reversed: false, body });
            }
        }
    }

    /// A dialect that has only atomic programs gets the others expanded, where that is possible.
    fn modal(&mut self, all: bool, x: Program, reversed: bool, body: usize, stack: &mut Vec<Item>) {
        let dialect = self.dialect;
        let expand = dialect.language() != Language::Pdl;
        let along = |program, reversed, body| Item::Modal { all, program, reversed, body };
        match self.syntax[x] {
            ProgramNode::Converse(x) => stack.push(along(x, !reversed, body)),
            ProgramNode::Sequence(x, y) if expand => {
                let (first, second) = if reversed { (y, x) } else { (x, y) };
                let rest = self.keep(along(second, reversed, body));
                stack.push(along(first, reversed, rest));
            }
            ProgramNode::Choice(x, y) if expand => {
                schedule(stack, dialect.junction(all), &[x, y].map(|x| along(x, reversed, body)));
            }
            ProgramNode::Test(f) if expand => {
                let frame = if all { dialect.implication() } else { dialect.junction(true) };
                schedule(stack, frame, &[Item::Formula(f), self.items[body]]);
            }
            _ => {
                let operands = [Item::Program(x, reversed), self.items[body]];
                schedule(stack, dialect.modality(all), &operands);
            }
        }
    }

    fn program(
        &mut self,
        program: Program,
        reversed: bool,
        stack: &mut Vec<Item>,
    ) -> Result<(), Inexpressible> {
        let [sequence, choice, star, test] = match self.dialect {
            Dialect::Pdl => {
                [["(", " ; ", ")"], ["(", " + ", ")"], ["(*", "", ")"], ["(?(", "", "))"]]
            }
            _ => [["(", ".", ")"], ["(", "|", ")"], ["(", "", "^*)"], ["((", "", ")?)"]],
        };
        let part = |x| Item::Program(x, reversed);
        match self.syntax[program] {
            ProgramNode::Action(a) => self.text += &self.dialect.letter(a.index(), reversed)?,
            ProgramNode::Converse(x) => stack.push(Item::Program(x, !reversed)),
            ProgramNode::Automaton(_) => return Err(Inexpressible("an automaton")),
            _ if self.dialect.language() != Language::Pdl => return Err(Inexpressible("a star")),
            ProgramNode::Sequence(x, y) if reversed => schedule(stack, sequence, &[y, x].map(part)),
            ProgramNode::Sequence(x, y) => schedule(stack, sequence, &[x, y].map(part)),
            ProgramNode::Choice(x, y) => schedule(stack, choice, &[x, y].map(part)),
            ProgramNode::Star(x) => schedule(stack, star, &[part(x)]),
            ProgramNode::Test(f) => schedule(stack, test, &[Item::Formula(f)]),
        }
        Ok(())
    }

    fn declarations(&mut self) {
        self.text += "Prefix(:=<http://example.org/>)\n";
        self.text += "Prefix(owl:=<http://www.w3.org/2002/07/owl#>)\n";
        self.text += "Ontology(<http://example.org/problem>\nDeclaration(NamedIndividual(:root))\n";
        for number in 1..=self.syntax.atoms().len() {
            self.text += &format!("Declaration(Class(:p{number}))\n");
        }
        for number in 1..=self.syntax.actions().len() {
            self.text += &format!("Declaration(ObjectProperty(:r{number}))\n");
        }
    }

    fn role_axiom(
        &mut self,
        left: Program,
        reversed: bool,
        role: usize,
    ) -> Result<(), Inexpressible> {
        let (mut word, mut stack) = (Vec::new(), vec![(left, reversed)]);
        while let Some((program, reversed)) = stack.pop() {
            match self.syntax[program] {
                ProgramNode::Action(a) => word.push(self.dialect.letter(a.index(), reversed)?),
                ProgramNode::Converse(x) => stack.push((x, !reversed)),
                ProgramNode::Sequence(x, y) => {
                    stack.extend(if reversed { [x, y] } else { [y, x] }.map(|x| (x, reversed)));
                }
                ProgramNode::Test(_) => {}
                _ => return Err(Inexpressible("an inclusion whose left side is not a chain")),
            }
        }
        let (role, chain) = (self.dialect.letter(role, false)?, word.join(" "));
        self.text += &match &word[..] {
            [] => format!("ReflexiveObjectProperty({role})\n"),
            [_] => format!("SubObjectPropertyOf({chain} {role})\n"),
            [x, y] if *x == role && *y == role => format!("TransitiveObjectProperty({role})\n"),
            _ => format!("SubObjectPropertyOf(ObjectPropertyChain({chain}) {role})\n"),
        };
        Ok(())
    }
}
