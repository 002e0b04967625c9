//! Formulas in the words of OWL's Manchester syntax, for the explanation of an ontology.

use std::fmt::{self, Display, Formatter};

use cpdl_formats::{Formula, FormulaNode, Operator, Program, ProgramNode, Symbol, Syntax};

/// The name of the program that leads to every world.
pub(super) const ANYWHERE: &str = "owl:topObjectProperty";

/// If `<program>then` says that one individual has some classes: its nominal, and those classes.
pub(super) fn assertion(
    syntax: &Syntax,
    program: Program,
    then: Formula,
) -> Option<(Formula, Vec<Formula>)> {
    let (&ProgramNode::Action(action), Operator::Plain(FormulaNode::And(parts))) =
        (&syntax[program], syntax.operator(then))
    else {
        return None;
    };
    let mut classes = parts.to_vec();
    let named = parts.iter().position(|&f| matches!(syntax.operator(f), Operator::Nominal(_)))?;
    let member = classes.remove(named);
    (&syntax[action] == ANYWHERE && !classes.is_empty()).then_some((member, classes))
}

/// A text that is written as it is displayed, so that only the start of a huge one costs time.
pub(super) struct Manchester<'a> {
    syntax: &'a Syntax,
    whole: Piece<'a>,
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    /// It is quoted if it has several words.
    Name(&'a str),
    Number(u32),
    /// A formula that holds everywhere.
    Axiom(Formula),
    Class(Formula),
    /// A class that is put in brackets if it has several words.
    Operand(Formula),
    Symbol(Symbol),
    Path(Program),
    /// A path that is put in brackets if it has several properties.
    Link(Program),
}

use Piece::{Axiom, Class, Link, Name, Number, Operand, Path, Text};

impl<'a> Manchester<'a> {
    pub fn axiom(syntax: &'a Syntax, formula: Formula) -> Self {
        Manchester { syntax, whole: Axiom(formula) }
    }

    pub fn class(syntax: &'a Syntax, formula: Formula) -> Self {
        Manchester { syntax, whole: Class(formula) }
    }

    pub fn path(syntax: &'a Syntax, program: Program) -> Self {
        Manchester { syntax, whole: Path(program) }
    }

    /// The formula, without conjunctions and disjunctions of one part around it.
    fn bare(&self, mut formula: Formula) -> Formula {
        while let Some(FormulaNode::And(parts) | FormulaNode::Or(parts)) = self.plain(formula)
            && let [only] = parts[..]
        {
            formula = only;
        }
        formula
    }

    fn plain(&self, formula: Formula) -> Option<&'a FormulaNode> {
        match self.syntax.operator(formula) {
            Operator::Plain(node) => Some(node),
            _ => None,
        }
    }

    /// An assertion or a denied one, as in `a Type C`.
    fn spell_fact(&self, formula: Formula) -> Option<Vec<Piece<'a>>> {
        let denied = |formula| match self.plain(formula) {
            Some(&FormulaNode::Not(inner)) => (true, self.bare(inner)),
            _ => (false, formula),
        };
        let (is_denied, formula) = denied(self.bare(formula));
        let &FormulaNode::Diamond(program, then) = self.plain(formula)? else { return None };
        let (member, classes) = assertion(self.syntax, program, then)?;
        let member = self.individual(member)?;
        let [class] = classes[..] else {
            let (open, close) = if is_denied { (" Type not (", ")") } else { (" Type ", "") };
            let classes = joined(&classes, " and ", Operand);
            return Some([vec![member, Text(open)], classes, vec![Text(close)]].concat());
        };
        let (is_complement, class) = denied(class);
        Some(match (is_denied != is_complement, self.individual(class)) {
            (false, Some(other)) => vec![member, Text(" SameAs "), other],
            (true, Some(other)) => vec![member, Text(" DifferentFrom "), other],
            (false, None) => vec![member, Text(" Type "), Class(class)],
            (true, None) => vec![member, Text(" Type not "), Operand(class)],
        })
    }

    /// Whether the formula is made of assertions, so that it says the same of every individual.
    fn is_of_facts(&self, formula: Formula) -> bool {
        match self.plain(self.bare(formula)) {
            Some(FormulaNode::And(parts) | FormulaNode::Or(parts)) => {
                parts.iter().all(|&part| self.spell_fact(part).is_some())
            }
            _ => self.spell_fact(formula).is_some(),
        }
    }

    fn individual(&self, formula: Formula) -> Option<Piece<'a>> {
        match *self.syntax.operator(self.bare(formula)) {
            Operator::Nominal(atom) => Some(Name(&self.syntax[atom])),
            _ => None,
        }
    }

    /// The individual or the literal, if the formula has just that member.
    fn only_member(&self, formula: Formula) -> Option<Piece<'a>> {
        let Some(&FormulaNode::Atom(atom)) = self.plain(formula) else {
            return self.individual(formula);
        };
        let literal = self.syntax[atom].strip_prefix('{')?.strip_suffix('}')?;
        self.syntax.is_auxiliary(atom).then_some(Text(literal))
    }

    fn spell_axiom(&self, formula: Formula) -> Vec<Piece<'a>> {
        match self.plain(formula) {
            _ if self.is_of_facts(formula) => vec![Class(formula)],
            Some(&FormulaNode::Implies(f, g)) if self.is_of_facts(f) => match self.plain(g) {
                Some(FormulaNode::False) => vec![Text("impossible: "), Class(f)],
                _ => vec![Text("if "), Class(f), Text(", then "), Axiom(g)],
            },
            Some(&FormulaNode::Not(f)) if self.is_of_facts(f) => vec![Class(formula)],
            Some(FormulaNode::And(parts)) => joined(parts, "; ", Axiom),
            Some(&FormulaNode::Iff(f, g)) => match (self.individual(f), self.individual(g)) {
                (Some(one), Some(other)) => vec![one, Text(" SameAs "), other],
                _ => vec![Class(f), Text(" EquivalentTo "), Class(g)],
            },
            Some(&FormulaNode::Implies(f, g)) => match (self.individual(f), self.individual(g)) {
                (Some(one), Some(other)) => vec![one, Text(" SameAs "), other],
                (Some(member), None) => vec![member, Text(" Type "), Class(g)],
                (None, _) => vec![Class(f), Text(" SubClassOf "), Class(g)],
            },
            Some(&FormulaNode::Not(empty)) => {
                let pair = match self.plain(empty) {
                    Some(FormulaNode::And(parts)) => <[_; 2]>::try_from(&parts[..]).ok(),
                    _ => None,
                };
                let Some([f, g]) = pair else {
                    return vec![Class(empty), Text(" SubClassOf owl:Nothing")];
                };
                match (self.individual(f), self.individual(g)) {
                    (Some(one), Some(other)) => vec![one, Text(" DifferentFrom "), other],
                    (Some(member), None) => vec![member, Text(" Type not "), Operand(g)],
                    (None, Some(member)) => vec![member, Text(" Type not "), Operand(f)],
                    (None, None) => vec![Class(f), Text(" DisjointWith "), Class(g)],
                }
            }
            _ => vec![Text("owl:Thing SubClassOf "), Class(formula)],
        }
    }

    fn spell_class(&self, formula: Formula) -> Vec<Piece<'a>> {
        if let Some(fact) = self.spell_fact(formula) {
            return fact;
        }
        let count = |symbol, word, number, filler| {
            let mut pieces = vec![Piece::Symbol(symbol), Text(word), Number(number)];
            if self.plain(filler) != Some(&FormulaNode::True) {
                pieces.extend([Text(" "), Operand(filler)]);
            }
            pieces
        };
        let node = match *self.syntax.operator(formula) {
            Operator::Plain(ref node) => node,
            Operator::Nominal(atom) => return vec![Text("{"), Name(&self.syntax[atom]), Text("}")],
            Operator::AtLeast(least, symbol, f) => return count(symbol, " min ", least, f),
            Operator::Loop(action) => return vec![Piece::Symbol(action.into()), Text(" Self")],
            Operator::Overlap(x, y) => {
                return vec![Piece::Symbol(x), Text(" shares a value with "), Piece::Symbol(y)];
            }
            ref unknown => unreachable!("{unknown:?} is newer than this solver"),
        };
        match *node {
            FormulaNode::True => vec![Text("owl:Thing")],
            FormulaNode::False => vec![Text("owl:Nothing")],
            FormulaNode::Atom(atom) if self.syntax.is_auxiliary(atom) => {
                vec![Text(&self.syntax[atom])]
            }
            FormulaNode::Atom(atom) => vec![Name(&self.syntax[atom])],
            FormulaNode::Not(f) => match *self.syntax.operator(f) {
                Operator::AtLeast(least @ 1.., symbol, f) => count(symbol, " max ", least - 1, f),
                _ => vec![Text("not "), Operand(f)],
            },
            FormulaNode::And(ref parts) => joined(parts, " and ", Operand),
            FormulaNode::Or(ref parts) => joined(parts, " or ", Operand),
            FormulaNode::Implies(f, g) => {
                vec![Text("(not "), Operand(f), Text(") or "), Operand(g)]
            }
            FormulaNode::Iff(f, g) => vec![Operand(f), Text(" if and only if "), Operand(g)],
            FormulaNode::Box(x, f) => vec![Link(x), Text(" only "), Operand(f)],
            FormulaNode::Diamond(x, f) => match self.only_member(f) {
                Some(member) => vec![Link(x), Text(" value "), member],
                None => vec![Link(x), Text(" some "), Operand(f)],
            },
        }
    }

    fn spell_path(&self, program: Program) -> Vec<Piece<'a>> {
        let in_chain = |x| match self.syntax[x] {
            ProgramNode::Sequence(..) => Path(x),
            _ => Link(x),
        };
        match self.syntax[program] {
            ProgramNode::Action(action) => vec![Name(&self.syntax[action])],
            ProgramNode::Automaton(ref automaton) => vec![Name(&automaton.name)],
            ProgramNode::Converse(x) => vec![Text("inverse "), Link(x)],
            ProgramNode::Sequence(x, y) => vec![in_chain(x), Text(" o "), in_chain(y)],
            ProgramNode::Choice(x, y) => vec![Link(x), Text(" | "), Link(y)],
            ProgramNode::Star(x) => vec![Link(x), Text("*")],
            ProgramNode::Test(f) if self.plain(f) == Some(&FormulaNode::True) => vec![Text("Self")],
            ProgramNode::Test(f) => vec![Operand(f), Text("?")],
        }
    }

    fn is_one_word(&self, formula: Formula) -> bool {
        use FormulaNode::{Atom, False, True};
        matches!(self.plain(formula), Some(True | False | Atom(_)))
            || self.individual(formula).is_some()
    }
}

fn joined<'a>(all: &[Formula], word: &'a str, piece: fn(Formula) -> Piece<'a>) -> Vec<Piece<'a>> {
    all.iter().flat_map(|&part| [Text(word), piece(part)]).skip(1).collect()
}

impl Display for Manchester<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut pending = vec![self.whole];
        while let Some(piece) = pending.pop() {
            let parts = match piece {
                Text(text) => out.write_str(text).map(|()| Vec::new())?,
                Number(number) => write!(out, "{number}").map(|()| Vec::new())?,
                Name(name) if name.contains(' ') => vec![Text("'"), Text(name), Text("'")],
                Name(name) => vec![Text(name)],
                Axiom(formula) => self.spell_axiom(self.bare(formula)),
                Class(formula) => self.spell_class(self.bare(formula)),
                Operand(formula) if self.is_one_word(self.bare(formula)) => vec![Class(formula)],
                Operand(formula) => vec![Text("("), Class(formula), Text(")")],
                Piece::Symbol(Symbol { action, converse }) => {
                    vec![Text(if converse { "inverse " } else { "" }), Name(&self.syntax[action])]
                }
                Path(program) => self.spell_path(program),
                Link(program) => match self.syntax[program] {
                    ProgramNode::Sequence(..) | ProgramNode::Choice(..) => {
                        vec![Text("("), Path(program), Text(")")]
                    }
                    _ => vec![Path(program)],
                },
            };
            pending.extend(parts.into_iter().rev());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use cpdl_formats::Constraint;

    use super::*;

    #[test]
    fn formulas_read_as_axioms() {
        for (formula, axiom) in [
            ("A & B -> <r>(C | ~D)", "A and B SubClassOf r some (C or (not D))"),
            ("{a} -> <r^->{b} & loop(s)", "a Type (inverse r value b) and (s Self)"),
            ("~({a} & {b})", "a DifferentFrom b"),
            (
                "<\"owl:topObjectProperty\">({a} & ~{b}) -> ~<\"owl:topObjectProperty\">(A & {a})",
                "if a DifferentFrom b, then a Type not A",
            ),
            ("~(A & {b})", "b Type not A"),
            ("~(<r >= 2>A & <r <= 1>true)", "r min 2 A DisjointWith r max 1"),
            ("[r;s;(t + u)*]\"big cat\"", "owl:Thing SubClassOf (r o s o (t | u)*) only 'big cat'"),
        ] {
            let problem = cpdl_formats::parse(&format!("global {formula}")).unwrap();
            let Some(Constraint::Global(formula)) = problem.constraints().next() else { panic!() };
            assert_eq!(Manchester::axiom(problem.syntax(), formula).to_string(), axiom);
        }
    }
}
