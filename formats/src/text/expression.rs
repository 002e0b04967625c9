//! Parses formulas and programs by operator precedence, on explicit stacks.

use super::parser::{Doubt, Parser};
use super::stacks::{Connective, Operand, Pending, Stacks};
use crate::input::error::count_line_ends;
use crate::lexer::Dialect;
use crate::lexer::token::{Kind, Token};
use crate::{
    Format, Formula, FormulaNode, Operator, Program, ProgramNode, ReadError, ReadErrorKind,
};

/// The program of `box`, `dia`, `[]` and `<>`.
const FIRST_PROGRAM: &str = "r1";

/// Keeps a small compressed file of brackets from claiming all memory.
const MAX_DEPTH: usize = 5_000_000;

#[derive(Clone, Copy)]
enum State {
    BeforeFormula,
    AfterFormula,
    BeforeProgram,
    AfterProgram(Program),
    FormulaDone,
    ProgramDone(Program),
}

impl Parser<'_> {
    /// Reads the longest formula that starts here.
    pub fn formula(&mut self) -> Result<Formula, ReadError> {
        self.run(State::BeforeFormula)?;
        Ok(self.pop_formula())
    }

    /// Reads the longest program that starts here.
    pub fn program(&mut self) -> Result<Program, ReadError> {
        match self.run(State::BeforeProgram)? {
            State::ProgramDone(program) => Ok(program),
            _ => unreachable!("every formula inside a program is inside a test"),
        }
    }

    fn run(&mut self, mut state: State) -> Result<State, ReadError> {
        loop {
            state = match state {
                State::BeforeFormula => self.before_formula()?,
                State::AfterFormula => self.after_formula()?,
                State::BeforeProgram => self.before_program()?,
                State::AfterProgram(program) => self.after_program(program)?,
                State::FormulaDone | State::ProgramDone(_) => return Ok(state),
            };
        }
    }

    /// Takes the current token as an operator or an opening bracket.
    fn shift(&mut self, pending: Pending, next: State) -> Result<State, ReadError> {
        self.limit_depth(self.stacks.pending.len(), self.token)?;
        self.advance();
        self.stacks.pending.push(pending);
        Ok(next)
    }

    fn limit_depth(&self, depth: usize, token: Token) -> Result<(), ReadError> {
        if depth < MAX_DEPTH {
            return Ok(());
        }
        let message =
            format!("the nesting is deeper than the limit of {MAX_DEPTH} operators and brackets");
        Err(self.error(token, message).of_kind(ReadErrorKind::TooLarge))
    }

    fn before_formula(&mut self) -> Result<State, ReadError> {
        if let Some(operator) = self.leaf_beyond_cpdl()? {
            self.push_formula(operator);
            return Ok(State::AfterFormula);
        }
        if self.runs.open.is_some()
            && let Some(state) = self.before_temporal()?
        {
            return Ok(state);
        }
        let Token { kind, start, .. } = self.token;
        let lwb = self.lexer.format == Format::Lwb;
        match kind {
            Kind::Not => self.shift(Pending::Not, State::BeforeFormula),
            Kind::Open => self.shift(Pending::Group(start), State::BeforeFormula),
            Kind::OpenBox if !lwb => self.shift(Pending::OpenBox(start), State::BeforeProgram),
            Kind::OpenDiamond if !lwb => {
                self.shift(Pending::OpenDiamond(start), State::BeforeProgram)
            }
            Kind::BoxWord | Kind::DiamondWord => {
                let program = self.named_program(FIRST_PROGRAM);
                let modality = if kind == Kind::BoxWord { Pending::Box } else { Pending::Diamond };
                self.shift(modality(program), State::BeforeFormula)
            }
            Kind::Everywhere | Kind::Somewhere => {
                let modality =
                    if kind == Kind::Everywhere { Pending::Box } else { Pending::Diamond };
                let program = self.universal_program();
                self.shift(modality(program), State::BeforeFormula)
            }
            Kind::At | Kind::Nominal => {
                self.limit_depth(self.stacks.pending.len(), self.token)?;
                let has_at = self.accept(Kind::At);
                let nominal = self.nominal()?;
                if !has_at && !self.accept(Kind::Colon) {
                    self.push_formula(nominal);
                    return Ok(State::AfterFormula);
                }
                self.stacks.pending.push(Pending::At(self.problem.syntax_mut().add(nominal)));
                Ok(State::BeforeFormula)
            }
            Kind::Name | Kind::Quoted | Kind::True | Kind::False => {
                let leaf = self.leaf();
                self.judge_leaf();
                self.push_formula(leaf);
                Ok(State::AfterFormula)
            }
            Kind::Keyword(_) => {
                let name = self.lexer.source(self.token);
                let help = format!("a proposition of this name is written \"{name}\", in quotes");
                Err(self.unexpected("a formula").with_help((!self.at_line_start()).then_some(help)))
            }
            _ => Err(self.unexpected("a formula")),
        }
    }

    fn before_temporal(&mut self) -> Result<Option<State>, ReadError> {
        if let Some(prefix) = self.temporal_prefix() {
            return self.shift(Pending::Prefix(prefix), State::BeforeFormula).map(Some);
        }
        if self.temporal_infix().is_some() {
            let name = self.lexer.source(self.token);
            let help = format!("after `along`, a proposition of this name is written \"{name}\"");
            return Err(self.unexpected("a formula").with_help(help));
        }
        let Some(taken) = self.step_taken()? else { return Ok(None) };
        self.push_formula(taken);
        Ok(Some(State::AfterFormula))
    }

    fn leaf(&mut self) -> FormulaNode {
        let token = self.advance();
        match token.kind {
            Kind::True => FormulaNode::True,
            Kind::False => FormulaNode::False,
            _ => FormulaNode::Atom(self.problem.syntax_mut().atom(&self.lexer.name(token))),
        }
    }

    fn after_formula(&mut self) -> Result<State, ReadError> {
        while let Some(&pending) = self.stacks.pending.last() {
            let node = match pending {
                Pending::Not => FormulaNode::Not(self.pop_formula()).into(),
                Pending::Box(program) => FormulaNode::Box(program, self.pop_formula()).into(),
                Pending::Diamond(program) => {
                    FormulaNode::Diamond(program, self.pop_formula()).into()
                }
                Pending::Count(count) => count.of(self.pop_formula(), self.problem.syntax_mut()),
                Pending::Prefix(prefix) => {
                    let (f, syntax) = (self.pop_formula(), self.problem.syntax_mut());
                    let formula = self.runs.current().prefix(syntax, prefix, f);
                    syntax.operator(formula).clone()
                }
                Pending::Infix(_) if self.temporal_infix().is_some() => {
                    let message =
                        "tools differ on how temporal operators group, so add parentheses";
                    return Err(self.error(self.token, message));
                }
                Pending::Infix(infix) => {
                    let (g, f) = (self.pop_formula(), self.pop_formula());
                    let syntax = self.problem.syntax_mut();
                    let formula = self.runs.current().infix(syntax, infix, [f, g]);
                    syntax.operator(formula).clone()
                }
                Pending::At(nominal) => {
                    let there = FormulaNode::And([nominal, self.pop_formula()].into());
                    let there = self.problem.syntax_mut().formula(there);
                    FormulaNode::Diamond(self.universal_program(), there).into()
                }
                Pending::PrefixTest => return Ok(self.finish_test()),
                _ => break,
            };
            self.stacks.pending.pop();
            self.push_formula(node);
        }
        if let Some(infix) = self.temporal_infix() {
            self.close_chain(None);
            return self.shift(Pending::Infix(infix), State::BeforeFormula);
        }
        let next = match self.token.kind {
            Kind::And => Some(Connective::And),
            Kind::Or => Some(Connective::Or),
            Kind::Implies => Some(Connective::Implies),
            Kind::Iff => Some(Connective::Iff),
            _ => None,
        };
        if let (Format::InToHyLo, Some(arrow @ (Connective::Implies | Connective::Iff))) =
            (self.lexer.format, next)
        {
            self.judge_arrow(arrow);
        }
        while let Some(&Pending::Connective(earlier)) = self.stacks.pending.last()
            && (next < Some(earlier) || next == Some(earlier) && earlier != Connective::Implies)
        {
            self.stacks.pending.pop();
            self.reduce(earlier);
        }
        if let Some(connective) = next {
            self.close_chain(next);
            return self.shift(Pending::Connective(connective), State::BeforeFormula);
        }
        match self.stacks.pending.last() {
            Some(&Pending::Group(open)) => {
                self.close(Kind::Close, open, "an operator or `)`")?;
                self.stacks.pending.pop();
                Ok(State::AfterFormula)
            }
            Some(&Pending::TestGroup(open)) => {
                self.close(Kind::Close, open, "an operator or `)`")?;
                self.expect(Kind::Question, "`?`")?;
                Ok(self.finish_test())
            }
            Some(Pending::WideTest) => Ok(self.finish_test()),
            _ => Ok(State::FormulaDone),
        }
    }

    /// The tools of InToHyLo differ on how two arrows group.
    fn judge_arrow(&mut self, arrow: Connective) {
        let is_tighter = |pending: &&Pending| {
            matches!(pending, Pending::Connective(Connective::And | Connective::Or))
        };
        let message = match (self.stacks.pending.iter().rfind(|at| !is_tighter(at)), arrow) {
            (Some(Pending::Connective(Connective::Iff)), Connective::Iff) => return,
            (Some(Pending::Connective(Connective::Implies)), Connective::Implies) => {
                "`->` after `->` is grouped to the right; other tools group it to the left"
            }
            (Some(Pending::Connective(_)), _) => {
                "`->` is read as binding tighter than `<->`; in HyLoRes `<->` has precedence"
            }
            _ => return,
        };
        self.warn(Doubt::Arrows, self.token.start, || format!("{message}, so add parentheses"));
    }

    fn finish_test(&mut self) -> State {
        self.stacks.pending.pop();
        let test = ProgramNode::Test(self.pop_formula());
        State::AfterProgram(self.problem.syntax_mut().program(test))
    }

    fn reduce(&mut self, connective: Connective) {
        let node = match connective {
            Connective::Implies => FormulaNode::Implies,
            Connective::Iff => FormulaNode::Iff,
            Connective::And | Connective::Or => {
                self.close_chain(Some(connective));
                self.stacks.operands.pop();
                if let Some(left) = self.stacks.operands.last_mut() {
                    left.chain = Some(connective);
                }
                return;
            }
        };
        let (right, left) = (self.pop_formula(), self.pop_formula());
        self.push_formula(node(left, right));
    }

    /// Makes one formula of the top operand, unless it is a chain of the connective `spared`.
    fn close_chain(&mut self, spared: Option<Connective>) {
        let Stacks { operands, formulas, .. } = &mut self.stacks;
        if let Some(top) = operands.last_mut()
            && let Some(connective) = top.chain.take_if(|chain| Some(*chain) != spared)
        {
            let node =
                if connective == Connective::And { FormulaNode::And } else { FormulaNode::Or };
            let chain = node(formulas.drain(top.start..).collect());
            formulas.push(self.problem.syntax_mut().formula(chain));
        }
    }

    fn push_formula(&mut self, node: impl Into<Operator>) {
        self.stacks.operands.push(Operand { start: self.stacks.formulas.len(), chain: None });
        self.stacks.formulas.push(self.problem.syntax_mut().add(node.into()));
    }

    fn pop_formula(&mut self) -> Formula {
        self.close_chain(None);
        self.stacks.operands.pop();
        self.stacks.formulas.pop().expect("an operator is applied only after its operands")
    }

    fn before_program(&mut self) -> Result<State, ReadError> {
        let Token { kind, start, .. } = self.token;
        let prefix = self.lexer.format == Format::Pdl;
        // Inside brackets no statement can start, so a keyword is free to be a name.
        let bracketed = || {
            let outermost = self.stacks.pending.first();
            !matches!(outermost, None | Some(Pending::Sequence(_) | Pending::Choice(_)))
        };
        let is_name = self.at_name() || matches!(kind, Kind::Keyword(_)) && bracketed();
        let is_constant = matches!(kind, Kind::True | Kind::False);
        if (is_name || is_constant) && !prefix && self.peek() == [Kind::Question] {
            let leaf = self.leaf();
            self.judge_leaf();
            self.push_formula(leaf);
            self.shift(Pending::PrefixTest, State::AfterFormula)
        } else if is_name {
            let token = self.advance();
            Ok(State::AfterProgram(self.named_program(&self.lexer.name(token))))
        } else {
            match kind {
                Kind::Star if prefix => self.shift(Pending::PrefixStar, State::BeforeProgram),
                Kind::Question if self.lexer.dialect == Dialect::Ppdl => {
                    self.shift(Pending::WideTest, State::BeforeFormula)
                }
                Kind::CloseBox | Kind::CloseDiamond
                    if self.lexer.dialect == Dialect::HyLoRes
                        && matches!(self.previous.kind, Kind::OpenBox | Kind::OpenDiamond) =>
                {
                    Ok(State::AfterProgram(self.named_program(FIRST_PROGRAM)))
                }
                Kind::Question if prefix => self.shift(Pending::PrefixTest, State::BeforeFormula),
                Kind::Open if !prefix && self.opens_test()? => {
                    self.shift(Pending::TestGroup(start), State::BeforeFormula)
                }
                Kind::Open => self.shift(Pending::ProgramGroup(start), State::BeforeProgram),
                _ => Err(self.unexpected("a program").with_help(self.program_help())),
            }
        }
    }

    pub fn named_program(&mut self, name: &str) -> Program {
        self.automata.get(name).copied().unwrap_or_else(|| {
            let syntax = self.problem.syntax_mut();
            let action = syntax.action(name);
            syntax.program(ProgramNode::Action(action))
        })
    }

    /// Whether the current `(` starts `(formula)?`. One scan settles all brackets inside it too.
    fn opens_test(&mut self) -> Result<bool, ReadError> {
        if self.token.start >= self.stacks.scouted {
            let mut lexer = self.lexer.clone();
            let (mut open, mut closed) = (vec![self.token.start], None);
            while !open.is_empty() || closed.is_some() {
                let token = lexer.next_token();
                self.stacks.scouted = token.start;
                self.limit_depth(open.len(), token)?;
                match (token.kind, closed.take()) {
                    (Kind::End, _) => break,
                    (Kind::Question, Some(start)) => _ = self.stacks.tests.insert(start),
                    (Kind::Open, _) if !open.is_empty() => open.push(token.start),
                    (Kind::Close, _) => closed = open.pop(),
                    _ => {}
                }
            }
        }
        Ok(self.stacks.tests.contains(&self.token.start))
    }

    fn after_program(&mut self, program: Program) -> Result<State, ReadError> {
        let kind = self.token.kind;
        let (node, postfix) = match (kind, self.stacks.pending.last()) {
            (Kind::Converse, _) => (ProgramNode::Converse(program), true),
            (Kind::Star, _) if self.lexer.format != Format::Pdl => {
                (ProgramNode::Star(program), true)
            }
            (_, Some(Pending::PrefixStar)) => (ProgramNode::Star(program), false),
            (_, Some(&Pending::Sequence(left))) => (ProgramNode::Sequence(left, program), false),
            (Kind::Semicolon, _) => {
                return self.shift(Pending::Sequence(program), State::BeforeProgram);
            }
            (_, Some(&Pending::Choice(left))) => (ProgramNode::Choice(left, program), false),
            (Kind::Plus, _) => return self.shift(Pending::Choice(program), State::BeforeProgram),
            _ => return self.close_program(program),
        };
        if postfix {
            self.advance();
        } else {
            self.stacks.pending.pop();
        }
        Ok(State::AfterProgram(self.problem.syntax_mut().program(node)))
    }

    fn close_program(&mut self, program: Program) -> Result<State, ReadError> {
        let (closer, open, expected, modality) = match self.stacks.pending.pop() {
            Some(Pending::ProgramGroup(open)) => (Kind::Close, open, "`;`, `+` or `)`", None),
            Some(Pending::OpenBox(open)) => {
                (Kind::CloseBox, open, "`;`, `+` or `]`", Some(Pending::Box(program)))
            }
            Some(Pending::OpenDiamond(open)) => match self.count(program)? {
                Some(count) => (Kind::CloseDiamond, open, "`>`", Some(Pending::Count(count))),
                None => {
                    (Kind::CloseDiamond, open, "`;`, `+` or `>`", Some(Pending::Diamond(program)))
                }
            },
            _ => return Ok(State::ProgramDone(program)),
        };
        if self.token.kind != closer && self.program_help().is_some() {
            return Err(self.unexpected(expected).with_help(self.program_help()));
        }
        self.close(closer, open, expected)?;
        self.stacks.pending.extend(modality);
        Ok(if modality.is_some() { State::BeforeFormula } else { State::AfterProgram(program) })
    }

    fn program_help(&self) -> Option<String> {
        use Kind::*;
        let help = match (self.lexer.format, self.token.kind) {
            (Format::Pdl, Star | Question) => {
                "the pdl format has `*a` and `?p`; for `a*` and `p?` give `--format cpdl`"
            }
            (Format::Pdl, Or) => "choice is `+`; PPDL's parallel composition `||` is not read",
            (Format::Pdl, _) => return None,
            (_, Star | Question) => {
                "`*` and `?` follow their operand; `--format pdl` has them in front"
            }
            (_, Or) => "choice is `+`; a test is written `p?` or `(formula)?`",
            (_, Not | And | Iff | True | False | OpenBox | OpenDiamond) => {
                "a test is written `p?` or `(formula)?`"
            }
            (Format::Cpdl, OpenBrace) => "a test of a nominal is written `({o})?`",
            (Format::Cpdl, AtLeast | Exactly) => "a count is written `<a >= 2>p`",
            (_, Implies) => "converse is `^-`; a test is written `p?` or `(formula)?`",
            _ => return None,
        };
        Some(help.to_owned())
    }

    /// Takes the partner of the bracket at offset `open`.
    fn close(&mut self, closer: Kind, open: usize, expected: &str) -> Result<(), ReadError> {
        self.expect(closer, expected).map_err(|error| {
            let before = &self.lexer.text[..open];
            let line = 1 + count_line_ends(before);
            let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
            error.with_help(format!("the bracket at line {line}, column {column} is still open"))
        })
    }
}
