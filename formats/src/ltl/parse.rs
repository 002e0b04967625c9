//! Parses LTL by precedence, with stacks of its own so that no depth overflows the call stack.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::operator::{Infix, Level};
use crate::input::error::{count_line_ends, printable};
use crate::lexer::Lexer;
use crate::lexer::temporal::Prefix;
use crate::lexer::token::{Kind, Token};
use crate::system::{Requirement, Role, Signal, Subformula, System, Temporal, TemporalNode};
use crate::system::{Type, Variable};
use crate::{Format, ReadError, Stop, Warning};

/// A formula where it stands in the text.
struct Written {
    formula: Subformula,
    /// Without the parentheses around it.
    span: Range<usize>,
    /// If it is written as a conjunction, the positions of its halves.
    halves: Option<[usize; 2]>,
}

/// A position in [`Parser::written`], and the span with its parentheses.
type Operand = (usize, Range<usize>);

/// What waits for the operand to its right.
enum Pending {
    Open(usize),
    Prefix(Prefix, usize),
    Infix(Infix, Operand),
}

/// The ways in which the usual tools read one text differently. Each gets one warning at most.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    ArrowAndConnective,
    Arrows,
    TemporalChain,
    GluedOperator,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    system: &'a mut System,
    formula: &'a mut Temporal,
    propositions: FxHashMap<String, Signal>,
    /// Where each proposition without quotes first stands.
    words: Vec<Token>,
    written: Vec<Written>,
    pending: Vec<Pending>,
    doubts: Vec<(Doubt, Warning)>,
}

/// Adds the propositions to the system and the subformulas to the formula.
pub fn parse(
    text: &str,
    system: &mut System,
    formula: &mut Temporal,
    stop: &Stop,
) -> Result<(Vec<Requirement>, Vec<Warning>), ReadError> {
    let mut lexer = Lexer::new(text, Format::Ltl, 0);
    let token = lexer.next_token();
    let (propositions, words, written, pending, doubts) = Default::default();
    let mut own =
        Parser { lexer, token, system, formula, propositions, words, written, pending, doubts };
    let mut wholes = vec![own.whole(stop)?];
    while own.token.kind == Kind::Semicolon {
        own.advance();
        if own.token.kind != Kind::End {
            wholes.push(own.whole(stop)?);
        }
    }
    own.doubt_glued_operators();
    let requirements = own.requirements(wholes);
    let mut warnings: Vec<_> = own.doubts.into_iter().map(|(_, warning)| warning).collect();
    warnings.sort_by_key(|warning| warning.line);
    Ok((requirements, warnings))
}

/// Whether a temporal operator stands before a formula, in a text with only the tokens of LTL. No
/// other format allows that.
pub fn looks_like(text: &str) -> bool {
    let mut lexer = Lexer::new(text, Format::Cpdl, 0);
    let (mut is_temporal, mut follows_operator) = (false, false);
    loop {
        use Kind::*;
        let token = lexer.next_token();
        let word = lexer.source(token);
        match token.kind {
            End => return is_temporal,
            // InToHyLo may close with a proposition `F` and this word.
            Name if word == "end" => return false,
            Name | Quoted | True | False | Not | Open => is_temporal |= follows_operator,
            And | Or | Implies | Iff | Close | Semicolon => {}
            _ => return false,
        }
        follows_operator =
            token.kind == Name && (prefixes(word).is_some() || Infix::of_word(word).is_some());
    }
}

/// The operators of a word such as `GF`.
fn prefixes(word: &str) -> Option<Vec<Prefix>> {
    word.chars().map(Prefix::of_letter).collect()
}

impl Parser<'_> {
    fn advance(&mut self) -> Token {
        std::mem::replace(&mut self.token, self.lexer.next_token())
    }

    fn unexpected(&self, expected: &str) -> ReadError {
        let found = match self.token.kind {
            Kind::End => "the end of the input".to_owned(),
            Kind::UnclosedQuote => "a quote that is not closed".to_owned(),
            _ => format!("`{}`", shown(self.lexer.source(self.token))),
        };
        ReadError::at(
            self.lexer.text,
            self.token.start,
            format!("expected {expected}, found {found}"),
        )
    }

    /// A formula up to a semicolon or the end, as a position in `written`.
    fn whole(&mut self, stop: &Stop) -> Result<usize, ReadError> {
        let mut operand = self.operand(stop)?;
        loop {
            stop.poll()?;
            let next = self.infix(self.token);
            operand = self.reduce(operand, next);
            match (next, self.token.kind, self.pending.last()) {
                (Some(operator), ..) => {
                    self.pending.push(Pending::Infix(operator, operand));
                    self.advance();
                    operand = self.operand(stop)?;
                }
                (_, Kind::Close, Some(&Pending::Open(start))) => {
                    self.pending.pop();
                    operand.1 = start..self.advance().end;
                }
                (_, Kind::End | Kind::Semicolon, Some(&Pending::Open(start))) => {
                    return Err(ReadError::at(self.lexer.text, start, "this `(` is not closed"));
                }
                (_, Kind::End | Kind::Semicolon, _) => return Ok(operand.0),
                (.., None) => {
                    return Err(self.unexpected("an operator, `;` or the end of the input"));
                }
                _ => return Err(self.unexpected("an operator or `)`")),
            }
        }
    }

    fn infix(&self, token: Token) -> Option<Infix> {
        match token.kind {
            Kind::And => Some(Infix::And),
            Kind::Or => Some(Infix::Or),
            Kind::Implies => Some(Infix::Implies),
            Kind::Iff => Some(Infix::Iff),
            Kind::Name => Infix::of_word(self.lexer.source(token)),
            _ => None,
        }
    }

    /// Reads past prefix operators and opening parentheses, to a proposition or a constant.
    fn operand(&mut self, stop: &Stop) -> Result<Operand, ReadError> {
        let signal = loop {
            stop.poll()?;
            let (word, start) = (self.lexer.source(self.token), self.token.start);
            let after = || self.lexer.clone().next_token();
            match self.token.kind {
                Kind::True => break Signal::TRUE,
                Kind::False => break Signal::FALSE,
                Kind::Open => self.pending.push(Pending::Open(start)),
                Kind::Not => self.pending.push(Pending::Prefix(Prefix::Not, start)),
                Kind::OpenBox if after().kind == Kind::CloseBox => {
                    self.pending.push(Pending::Prefix(Prefix::Always, start));
                    self.advance();
                }
                Kind::OpenDiamond if after().kind == Kind::CloseDiamond => {
                    self.pending.push(Pending::Prefix(Prefix::Eventually, start));
                    self.advance();
                }
                Kind::Name if matches!(word, "U" | "R" | "W" | "S" | "T") => {
                    let help =
                        format!("`{word}` is an operator; a proposition of that name needs quotes");
                    return Err(self.unexpected("a formula").with_help(help));
                }
                Kind::Name => match prefixes(word) {
                    Some(all) if all.len() == 1 || self.starts_formula(after()) => {
                        self.pending.extend(all.into_iter().map(|own| Pending::Prefix(own, start)));
                    }
                    _ => break self.proposition(),
                },
                Kind::Quoted => break self.proposition(),
                _ => return Err(self.unexpected("a formula")),
            }
            self.advance();
        };
        let (formula, token) = (self.formula.add(TemporalNode::Signal(signal)), self.advance());
        Ok(self.write(formula, token.start..token.end, None))
    }

    fn starts_formula(&self, token: Token) -> bool {
        use Kind::*;
        matches!(token.kind, Name | Quoted | True | False | Not | Open | OpenBox | OpenDiamond)
            && self.infix(token).is_none()
    }

    fn proposition(&mut self) -> Signal {
        let name = self.lexer.name(self.token);
        self.propositions.get(&*name).copied().unwrap_or_else(|| {
            let input = self.system.input();
            self.system.name(input, &name);
            let printed: String = name.chars().map(printable).collect();
            self.system.add_variable(Variable::new(
                printed,
                vec![input],
                Type::Boolean,
                Role::Input,
            ));
            self.propositions.insert(name.into_owned(), input);
            self.words.extend((self.token.kind == Kind::Name).then_some(self.token));
            input
        })
    }

    fn write(
        &mut self,
        formula: Subformula,
        span: Range<usize>,
        halves: Option<[usize; 2]>,
    ) -> Operand {
        self.written.push(Written { formula, span: span.clone(), halves });
        (self.written.len() - 1, span)
    }

    /// Applies the pending operators that bind before the next one.
    fn reduce(&mut self, mut operand: Operand, next: Option<Infix>) -> Operand {
        loop {
            let (right, end) = (self.written[operand.0].formula, operand.1.end);
            operand = match self.pending.last() {
                Some(&Pending::Prefix(operator, start)) => {
                    let formula = operator.apply(self.formula, right);
                    self.write(formula, start..end, None)
                }
                Some(&Pending::Infix(operator, (left, Range { start, .. }))) => {
                    next.inspect(|&next| self.doubt_grouping(operator, next));
                    if next.is_some_and(|next| !operator.binds_before(next)) {
                        return operand;
                    }
                    let formula = operator.apply(self.formula, self.written[left].formula, right);
                    self.write(
                        formula,
                        start..end,
                        (operator == Infix::And).then_some([left, operand.0]),
                    )
                }
                Some(Pending::Open(_)) | None => return operand,
            };
            self.pending.pop();
        }
    }

    /// The conjuncts, in the order of the text.
    fn requirements(&self, mut open: Vec<usize>) -> Vec<Requirement> {
        let (mut requirements, mut line, mut counted) = (Vec::new(), 1, 0);
        open.reverse();
        while let Some(position) = open.pop() {
            let Written { formula, ref span, halves } = self.written[position];
            if let Some([left, right]) = halves {
                open.extend([right, left]);
                continue;
            }
            line += count_line_ends(&self.lexer.text[counted..span.start]);
            counted = span.start;
            requirements.push(Requirement { formula, text: self.on_one_line(span.clone()), line });
        }
        requirements
    }

    /// The tokens of a span, without comments and with one space at most between them.
    fn on_one_line(&self, span: Range<usize>) -> String {
        let (mut lexer, mut text) = (self.lexer.moved_to(span.start), String::new());
        while lexer.offset() < span.end {
            let (end, token) = (lexer.offset(), lexer.next_token());
            text.extend((token.start > end).then_some(' '));
            text.extend(lexer.source(token).chars().map(printable));
        }
        text
    }

    fn doubt(&mut self, doubt: Doubt, at: Token, message: &str) {
        if self.doubts.iter().all(|(earlier, _)| *earlier != doubt) {
            let line = 1 + count_line_ends(&self.lexer.text[..at.start]);
            self.doubts.push((doubt, Warning::at(line, message.to_owned())));
        }
    }

    /// For two operators with only an operand between them.
    fn doubt_grouping(&mut self, one: Infix, next: Infix) {
        use Level::*;
        let (doubt, message) = match (one.level(), next.level()) {
            (Temporal, Temporal) => (
                Doubt::TemporalChain,
                "`a U b U c` is read as `a U (b U c)`, and so are the other temporal operators; \
                 BLACK and NuSMV group them to the left",
            ),
            (Implies | Iff, And | Or) | (And | Or, Implies | Iff) => (
                Doubt::ArrowAndConnective,
                "`&` and `|` are read as binding tighter than `->` and `<->`; in BLACK the arrows do",
            ),
            (Implies, Implies) | (Iff, Implies) => (
                Doubt::Arrows,
                "`a -> b -> c` and `a <-> b -> c` are read with `(b -> c)`; BLACK groups arrows to the left",
            ),
            _ => return,
        };
        self.doubt(doubt, self.token, message);
    }

    /// Spot reads `Fq` as `F q`. The benchmarks of other tools have propositions named so.
    fn doubt_glued_operators(&mut self) {
        let glued = self.words.iter().find_map(|&token| {
            let word = self.lexer.source(token);
            let rest = word.trim_start_matches(['X', 'F', 'G']);
            let is_short = rest.strip_prefix(|c: char| c.is_ascii_lowercase());
            let is_short =
                is_short.is_some_and(|number| number.bytes().all(|b| b.is_ascii_digit()));
            let is_doubtful =
                rest.len() < word.len() && (is_short || self.propositions.contains_key(rest));
            is_doubtful
                .then(|| (token, shown(word), shown(&word[..word.len() - rest.len()]), shown(rest)))
        });
        if let Some((token, word, operators, rest)) = glued {
            let message = format!(
                "`{word}` is read as one proposition; Spot reads it as `{operators} {rest}`"
            );
            self.doubt(Doubt::GluedOperator, token, &message);
        }
    }
}

/// The start of a token, fit for a message.
fn shown(source: &str) -> String {
    source.chars().take(40).map(printable).collect()
}
