//! The problem as it was read, flat and numbered, for the checker in `checker/verified`.
//!
//! `docs/export.md` gives the format. Every number counts from 1.

mod system;

use std::io::{self, Write};

use cpdl_formats::{
    Automaton, Constraint, Entry, Format, Formula, FormulaNode, Operator, Problem, Program,
    ProgramNode, Symbol, Syntax,
};

/// Writes an entry as `cpdl-check --export` does. A system is written as the user asked about it,
/// in format 2. An AIGER file keeps format 1, since `cpdl-verified` can read the file itself.
pub fn export_entry(entry: &Entry, out: impl Write) -> io::Result<()> {
    let (problem, note) = (&entry.problem, entry.caveat().or(entry.bound()));
    match problem.question() {
        Some(question) if entry.format != Format::Aiger => {
            system::write(question, problem.syntax(), entry.source.as_deref(), note.as_deref(), out)
        }
        _ => export(problem, note.as_deref(), out),
    }
}

/// Writes a problem in format 1, and a note that `cpdl-verified` is to print after `verified`. If its
/// statements do not say all that it asks, it is written in format 2, which can tell that. An
/// ontology that was read with `for_export` is written as its axioms, in format 3.
pub fn export(problem: &Problem, note: Option<&str>, mut out: impl Write) -> io::Result<()> {
    if let Some(question) = problem.question().filter(|question| !question.is_stated()) {
        return system::write(question, problem.syntax(), None, note, out);
    }
    let is_ontology = problem.exported_axioms().is_some();
    writeln!(out, "cpdl-export {}", if is_ontology { 3 } else { 1 })?;
    write_problem(problem, note, &mut out)?;
    if let Some(part) = problem.version_1_part() {
        writeln!(out, "part")?;
        write_problem(&part.problem, Some(&part.left_out), &mut out)?;
    }
    if let Some((mark, plain)) = problem.plain_form_to_export().filter(|_| is_ontology) {
        writeln!(out, "plain {}", escaped(&problem.syntax()[mark]))?;
        plain.iter().try_for_each(|plain| write_problem(plain, note, &mut out))?;
    }
    writeln!(out, "end")?;
    out.flush()
}

fn write_problem(problem: &Problem, note: Option<&str>, out: &mut impl Write) -> io::Result<()> {
    note.iter().try_for_each(|note| writeln!(out, "note {}", escaped(note)))?;
    let whole = problem.with_individuals();
    let syntax = whole.syntax();
    for atom in syntax.atoms() {
        let kind = match syntax.is_nominal(atom) {
            true if atom.index() < problem.syntax().atoms().len() => "nominal",
            true => "individual",
            false if syntax.is_auxiliary(atom) => "auxiliary",
            false => "class",
        };
        writeln!(out, "{kind} {} {}", atom.index() + 1, escaped(&syntax[atom]))?;
    }
    for action in syntax.actions() {
        writeln!(out, "action {} {}", action.index() + 1, escaped(&syntax[action]))?;
    }
    match problem.exported_axioms() {
        Some(Ok(axioms)) => return out.write_all(axioms.as_bytes()),
        Some(Err(what)) => writeln!(out, "uncovered {what}")?,
        None => {}
    }
    write_definitions(syntax, out)?;
    problem.constraints().try_for_each(|constraint| match constraint {
        Constraint::Global(f) => writeln!(out, "global {}", f.index() + 1),
        Constraint::Local(f) => writeln!(out, "local {}", f.index() + 1),
        Constraint::Prove(f) => writeln!(out, "prove {}", f.index() + 1),
        Constraint::Inclusion(x, s) => writeln!(out, "inclusion {} {}", x.index() + 1, signed(s)),
    })
}

/// Each formula and program comes after its operands.
fn write_definitions(syntax: &Syntax, out: &mut impl Write) -> io::Result<()> {
    let mut programs = syntax.programs().peekable();
    for f in syntax.formulas() {
        if let Operator::Plain(FormulaNode::Box(x, _) | FormulaNode::Diamond(x, _)) =
            syntax.operator(f)
        {
            while let Some(earlier) = programs.next_if(|earlier| earlier <= x) {
                writeln!(out, "program {} {}", earlier.index() + 1, program(&syntax[earlier]))?;
            }
        }
        writeln!(out, "formula {} {}", f.index() + 1, formula(syntax.operator(f))?)?;
    }
    programs.try_for_each(|x| writeln!(out, "program {} {}", x.index() + 1, program(&syntax[x])))
}

fn line(keyword: &str, indices: impl IntoIterator<Item = usize>) -> String {
    indices.into_iter().fold(keyword.to_owned(), |line, index| line + &format!(" {}", index + 1))
}

fn formula(operator: &Operator) -> io::Result<String> {
    let of = |keyword, operands: &[Formula]| line(keyword, operands.iter().map(|f| f.index()));
    Ok(match *operator {
        Operator::Plain(ref node) => match *node {
            FormulaNode::True => of("true", &[]),
            FormulaNode::False => of("false", &[]),
            FormulaNode::Atom(atom) => line("proposition", [atom.index()]),
            FormulaNode::Not(f) => of("not", &[f]),
            FormulaNode::And(ref all) => of("and", all),
            FormulaNode::Or(ref all) => of("or", all),
            FormulaNode::Implies(f, g) => of("implies", &[f, g]),
            FormulaNode::Iff(f, g) => of("iff", &[f, g]),
            FormulaNode::Box(x, f) => line("box", [x.index(), f.index()]),
            FormulaNode::Diamond(x, f) => line("diamond", [x.index(), f.index()]),
        },
        Operator::AtLeast(n, s, f) => format!("atleast {n} {} {}", signed(s), f.index() + 1),
        Operator::Nominal(atom) => line("nominal", [atom.index()]),
        Operator::Loop(action) => line("loop", [action.index()]),
        Operator::Overlap(s, r) => format!("overlap {} {}", signed(s), signed(r)),
        _ => return Err(io::Error::other("the export has no form for one of its operators")),
    })
}

fn program(node: &ProgramNode) -> String {
    let of = |keyword, operands: &[Program]| line(keyword, operands.iter().map(|x| x.index()));
    match *node {
        ProgramNode::Action(action) => line("action", [action.index()]),
        ProgramNode::Converse(x) => of("converse", &[x]),
        ProgramNode::Sequence(x, y) => of("sequence", &[x, y]),
        ProgramNode::Choice(x, y) => of("choice", &[x, y]),
        ProgramNode::Star(x) => of("star", &[x]),
        ProgramNode::Test(f) => line("test", [f.index()]),
        ProgramNode::Automaton(ref automaton) => {
            let Automaton { states, start, accept, transitions, .. } = &**automaton;
            let mut words = format!("automaton {states}");
            words.extend(start.iter().map(|q| format!(" start {}", q + 1)));
            words.extend(accept.iter().map(|q| format!(" accept {}", q + 1)));
            let arrow = |&(p, s, q)| format!(" arrow {} {} {}", p + 1, signed(s), q + 1);
            words.extend(transitions.iter().map(arrow));
            words
        }
    }
}

fn signed(symbol: Symbol) -> i32 {
    crate::automata::symbol(symbol.action, symbol.converse)
}

/// Keeps a text on one line.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '\\' | '"' | '\0'..='\x1f' => escaped += &format!("\\x{:02x}", u32::from(c)),
            _ => escaped.push(c),
        }
    }
    escaped
}
