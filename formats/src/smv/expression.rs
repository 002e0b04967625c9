//! Parses an expression by operator precedence, with a stack of what is still open.

use super::lexer::{Cursor, Kind, Token};
use super::syntax::{Action, Arithmetic, Bounds, Comparison, Connective, Expression, Function};
use super::syntax::{Logic, Modality, Operator, Quantifier, Shape, Step};
use crate::ReadError;
use crate::system::Signal;
use crate::words::{self, MAX_WIDTH};

/// The loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Implies,
    Iff,
    Conditional,
    Or,
    And,
    Until,
    Modal,
    Comparison,
    In,
    Union,
    Shift,
    Sum,
    Product,
    Concatenation,
    Prefix,
}

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Plain,
    /// In a type, where `..` ends it.
    Bound,
    Specification(Logic),
}

enum Open<'a> {
    Operator(Level, Step<'a>),
    /// With the number of operands that have ended inside it, and its place.
    Bracket(Bracket, usize, usize),
}

#[derive(Clone, Copy)]
enum Bracket {
    Round,
    Next,
    Call(Function),
    Set,
    Case,
    Index,
    /// Between `?` and `:`.
    Then,
    Path(Quantifier, Option<Bounds>),
}

/// What may come next.
#[derive(PartialEq)]
enum Expected {
    Operand,
    Operator,
    Nothing,
}

struct Parser<'a, 'c> {
    cursor: &'c mut Cursor<'a>,
    setting: Setting,
    steps: Vec<Step<'a>>,
    open: Vec<Open<'a>>,
    is_inside_next: bool,
}

pub fn parse<'a>(cursor: &mut Cursor<'a>, setting: Setting) -> Result<Expression<'a>, ReadError> {
    let offset = cursor.next.offset;
    let mut parser =
        Parser { cursor, setting, steps: Vec::new(), open: Vec::new(), is_inside_next: false };
    let mut expected = Expected::Operand;
    while expected != Expected::Nothing {
        expected =
            if expected == Expected::Operand { parser.operand()? } else { parser.operator()? };
    }
    Ok(Expression { steps: parser.steps, offset })
}

fn infix(text: &str) -> Option<(Level, Operator)> {
    Some(match text {
        "->" => (Level::Implies, Operator::Connective(Connective::Implies)),
        "<->" => (Level::Iff, Operator::Connective(Connective::Iff)),
        "|" => (Level::Or, Operator::Connective(Connective::Or)),
        "xor" => (Level::Or, Operator::Connective(Connective::Xor)),
        "xnor" => (Level::Or, Operator::Connective(Connective::Iff)),
        "&" => (Level::And, Operator::Connective(Connective::And)),
        "=" => (Level::Comparison, Operator::Comparison(Comparison::Equal)),
        "!=" => (Level::Comparison, Operator::Comparison(Comparison::Unequal)),
        "<" => (Level::Comparison, Operator::Comparison(Comparison::Less)),
        "<=" => (Level::Comparison, Operator::Comparison(Comparison::AtMost)),
        ">" => (Level::Comparison, Operator::Comparison(Comparison::Greater)),
        ">=" => (Level::Comparison, Operator::Comparison(Comparison::AtLeast)),
        "in" => (Level::In, Operator::In),
        "union" => (Level::Union, Operator::Union),
        "<<" => (Level::Shift, Operator::ShiftLeft),
        ">>" => (Level::Shift, Operator::ShiftRight),
        "+" => (Level::Sum, Operator::Arithmetic(Arithmetic::Add)),
        "-" => (Level::Sum, Operator::Arithmetic(Arithmetic::Subtract)),
        "*" => (Level::Product, Operator::Arithmetic(Arithmetic::Multiply)),
        "/" => (Level::Product, Operator::Arithmetic(Arithmetic::Divide)),
        "mod" => (Level::Product, Operator::Arithmetic(Arithmetic::Remainder)),
        "::" => (Level::Concatenation, Operator::Concatenate),
        _ => return None,
    })
}

fn function(text: &str) -> Option<Function> {
    Some(match text {
        "abs" => Function::Abs,
        "min" => Function::Min,
        "max" => Function::Max,
        "count" => Function::Count,
        "bool" => Function::Bool,
        "toint" => Function::ToInt,
        "word1" => Function::Word1,
        "signed" => Function::Signed,
        "unsigned" => Function::Unsigned,
        "extend" => Function::Extend,
        "resize" => Function::Resize,
        "sizeof" => Function::SizeOf,
        "uwconst" | "swconst" => Function::WordConstant { is_signed: text == "swconst" },
        _ => return None,
    })
}

fn modality(token: Token) -> Option<Modality> {
    let quantifier = match token.text.bytes().next().filter(|_| token.kind == Kind::Keyword)? {
        b'E' => Quantifier::SomePath,
        b'A' => Quantifier::AllPaths,
        b'Y' | b'Z' | b'O' | b'H' | b'S' | b'T' => Quantifier::Past,
        _ => Quantifier::Future,
    };
    let shape = match token.text {
        "X" | "Y" | "EX" | "AX" => Shape::Next,
        "Z" => Shape::WeakNext,
        "F" | "O" | "EF" | "AF" | "EBF" | "ABF" => Shape::Eventually,
        "G" | "H" | "EG" | "AG" | "EBG" | "ABG" => Shape::Always,
        "U" | "S" | "E" | "A" => Shape::Until,
        "V" | "T" => Shape::Release,
        _ => return None,
    };
    Some(Modality(quantifier, shape))
}

/// A token such as `0ud8_255`.
fn word<'a>(text: &str) -> Result<Action<'a>, String> {
    let (head, digits) = text.split_once('_').unwrap_or_default();
    let (is_signed, digits) = (head.starts_with("0s"), digits.replace('_', ""));
    let (base, width) = head[1..].trim_start_matches(['u', 's']).split_at(1);
    let radix: u32 = match base {
        "b" | "B" => 2,
        "o" | "O" => 8,
        "d" | "D" => 10,
        _ => 16,
    };
    let width = match width {
        "" if radix == 10 => {
            return Err("a decimal word needs its width, as in `0ud8_5`".to_owned());
        }
        "" => digits.len() * radix.ilog2() as usize,
        _ => width.parse().unwrap_or(usize::MAX),
    };
    if !(1..=MAX_WIDTH).contains(&width) {
        return Err(format!("a word has from 1 to {MAX_WIDTH} bits"));
    }
    let bits = words::from_digits(&digits, radix, width)?;
    // The least number is written with a minus before its magnitude, so that magnitude is allowed.
    let is_past_least =
        words::sign(&bits) == Signal::TRUE && bits[..width - 1].contains(&Signal::TRUE);
    if is_signed && radix == 10 && is_past_least {
        return Err(format!("this constant does not fit in a signed word of {width} bits"));
    }
    Ok(Action::Word { bits, is_signed })
}

impl<'a> Parser<'a, '_> {
    fn emit(&mut self, action: Action<'a>, offset: usize) -> Result<Expected, ReadError> {
        self.steps.push(Step { action, offset });
        Ok(Expected::Operator)
    }

    fn begin(&mut self, bracket: Bracket, offset: usize) -> Result<Expected, ReadError> {
        self.open.push(Open::Bracket(bracket, 0, offset));
        Ok(Expected::Operand)
    }

    fn postpone(
        &mut self,
        level: Level,
        action: Action<'a>,
        offset: usize,
    ) -> Result<Expected, ReadError> {
        self.open.push(Open::Operator(level, Step { action, offset }));
        Ok(Expected::Operand)
    }

    /// Ends the open operators that take the operand before an operator of this level, or all of them.
    fn reduce(&mut self, level: Option<Level>) {
        let groups_right = matches!(level, Some(Level::Implies | Level::Conditional));
        let binds = |open: &mut Open| match *open {
            Open::Operator(own, _) => Some(own) > level || Some(own) == level && !groups_right,
            Open::Bracket(..) => false,
        };
        while let Some(Open::Operator(_, step)) = self.open.pop_if(binds) {
            self.steps.push(step);
        }
    }

    fn operand(&mut self) -> Result<Expected, ReadError> {
        let (token, source, before) = (self.cursor.next, self.cursor.source, *self.cursor);
        let Token { kind, text, offset } = token;
        let is_negative = text == "-" && source.token(offset + 1)?.kind == Kind::Number;
        if kind == Kind::Number || text == "+" || is_negative {
            let low = self.cursor.integer()?;
            if self.setting == Setting::Bound || !self.cursor.accept("..")? {
                return self.emit(Action::Number(low), offset);
            }
            let high = self.cursor.integer()?;
            if high < low {
                return Err(source.error(offset, "this range is empty"));
            }
            return self.emit(Action::Span(low, high), offset);
        }
        self.cursor.take()?;
        let is_call = function(text).is_some() && self.cursor.next.text == "(";
        match text {
            _ if kind == Kind::Name && !is_call || text == "self" => self.name(token),
            _ if kind == Kind::Word => {
                self.emit(word(text).map_err(|cause| source.error(offset, cause))?, offset)
            }
            "TRUE" | "FALSE" => self.emit(Action::Boolean(text == "TRUE"), offset),
            "!" => self.postpone(Level::Prefix, Action::Apply(Operator::Not, 1), offset),
            "-" => self.postpone(Level::Prefix, Action::Apply(Operator::Negate, 1), offset),
            "(" => self.begin(Bracket::Round, offset),
            "{" => self.begin(Bracket::Set, offset),
            "case" => self.begin(Bracket::Case, offset),
            "next" if self.is_inside_next => {
                Err(source.error(offset, "`next` cannot stand inside `next`"))
            }
            "next" => {
                self.is_inside_next = true;
                self.cursor.expect("(")?;
                self.begin(Bracket::Next, offset)
            }
            _ => match (function(text), modality(token)) {
                (Some(function), _) => {
                    self.cursor.expect("(")?;
                    self.begin(Bracket::Call(function), offset)
                }
                (_, Some(Modality(quantifier, _))) if matches!(text, "E" | "A") => {
                    self.admit(quantifier, token)?;
                    self.cursor.expect("[")?;
                    self.begin(Bracket::Path(quantifier, None), offset)
                }
                (_, Some(modality)) if modality.1.operands() == 1 => {
                    let action = self.temporal(modality, token)?;
                    self.postpone(Level::Modal, action, offset)
                }
                _ => Err(before.unexpected("an expression")),
            },
        }
    }

    fn name(&mut self, first: Token<'a>) -> Result<Expected, ReadError> {
        let path = self.fields(vec![first.text])?;
        if self.cursor.next.text == "(" {
            let (source, offset) = (self.cursor.source, first.offset);
            return Err(match first.text {
                "READ" | "WRITE" | "CONSTARRAY" => {
                    source.unsupported(offset, "nuXmv's word arrays are not read")
                }
                _ => source.error(offset, "NuSMV has no function of this name"),
            });
        }
        self.emit(Action::Name { path, is_next: self.is_inside_next }, first.offset)
    }

    fn fields(&mut self, mut path: Vec<&'a str>) -> Result<Vec<&'a str>, ReadError> {
        while self.cursor.accept(".")? {
            let is_number = self.cursor.next.kind == Kind::Number;
            path.push(if is_number { self.cursor.take()?.text } else { self.cursor.name()? });
        }
        Ok(path)
    }

    /// Refuses a temporal operator outside the specifications of its logic.
    fn admit(&self, quantifier: Quantifier, token: Token) -> Result<(), ReadError> {
        let (logic, name, home) = match quantifier {
            Quantifier::Future | Quantifier::Past => (Logic::Ltl, "LTL", "LTLSPEC"),
            Quantifier::SomePath | Quantifier::AllPaths => (Logic::Ctl, "CTL", "SPEC"),
        };
        if self.setting == Setting::Specification(logic) {
            return Ok(());
        }
        let message =
            format!("`{}` is an operator of {name}, which only `{home}` may use", token.text);
        Err(self.cursor.source.error(token.offset, message))
    }

    /// The operator whose token was just taken, with the bounds after it.
    fn temporal(&mut self, modality: Modality, token: Token) -> Result<Action<'a>, ReadError> {
        self.admit(modality.0, token)?;
        let mut bounds = None;
        if token.text.contains('B') {
            bounds = Some(self.bounds("..")?);
        } else if matches!(token.text, "F" | "G" | "O" | "H" | "U" | "S")
            && self.cursor.accept("[")?
        {
            bounds = Some(self.bounds(",")?);
            self.cursor.expect("]")?;
        }
        Ok(Action::Temporal(modality, bounds))
    }

    fn bounds(&mut self, separator: &str) -> Result<Bounds, ReadError> {
        let (offset, first) = (self.cursor.next.offset, self.cursor.integer()?);
        self.cursor.expect(separator)?;
        let last = self.cursor.integer()?;
        if first < 0 || last < first {
            return Err(self
                .cursor
                .source
                .error(offset, "the bounds must not be negative, or fall"));
        }
        Ok([first as usize, last as usize])
    }

    fn operator(&mut self) -> Result<Expected, ReadError> {
        let token @ Token { text, offset, .. } = self.cursor.next;
        let is_path_until = text == "U" && self.setting == Setting::Specification(Logic::Ctl);
        let binary =
            modality(token).filter(|_| matches!(text, "U" | "S" | "V" | "T") && !is_path_until);
        if let Some((level, operator)) = infix(text) {
            self.cursor.take()?;
            self.reduce(Some(level));
            return self.postpone(level, Action::Apply(operator, 2), offset);
        }
        if let Some(modality) = binary {
            self.cursor.take()?;
            self.reduce(Some(Level::Until));
            let action = self.temporal(modality, token)?;
            return self.postpone(Level::Until, action, offset);
        }
        if text == "." {
            let path = self.fields(Vec::new())?;
            self.emit(Action::Field(path), offset)
        } else if self.cursor.accept("[")? {
            self.begin(Bracket::Index, offset)
        } else if self.cursor.accept("?")? {
            self.reduce(Some(Level::Conditional));
            self.begin(Bracket::Then, offset)
        } else {
            self.reduce(None);
            match self.open.pop() {
                Some(Open::Bracket(bracket, ended, offset)) => {
                    self.separator(bracket, ended + 1, offset)
                }
                _ => Ok(Expected::Nothing),
            }
        }
    }

    /// Goes on inside a bracket, or closes it, after this many operands.
    fn separator(
        &mut self,
        mut bracket: Bracket,
        count: usize,
        offset: usize,
    ) -> Result<Expected, ReadError> {
        let (cursor, apply) = (&mut *self.cursor, |operator| Action::Apply(operator, count));
        let closed = match bracket {
            Bracket::Round | Bracket::Next => {
                self.is_inside_next &= matches!(bracket, Bracket::Round);
                return cursor.expect(")").map(|()| Expected::Operator);
            }
            Bracket::Then => {
                cursor.expect(":")?;
                return self.postpone(
                    Level::Conditional,
                    Action::Apply(Operator::Conditional, 3),
                    offset,
                );
            }
            Bracket::Call(_) | Bracket::Set if cursor.accept(",")? => None,
            Bracket::Call(function) => {
                cursor.expect(")").map(|()| Some(apply(Operator::Function(function))))?
            }
            Bracket::Set => cursor.expect("}").map(|()| Some(apply(Operator::Union)))?,
            Bracket::Case if count % 2 == 1 => cursor.expect(":").map(|()| None)?,
            Bracket::Case => {
                cursor.expect(";")?;
                cursor.accept("esac")?.then(|| apply(Operator::Case))
            }
            Bracket::Index if count == 1 && cursor.accept(":")? => None,
            Bracket::Index => {
                cursor.expect("]")?;
                Some(if count == 1 { Action::Index } else { Action::Apply(Operator::Slice, 3) })
            }
            Bracket::Path(quantifier, _) if count == 1 && cursor.accept("BU")? => {
                bracket = Bracket::Path(quantifier, Some(self.bounds("..")?));
                None
            }
            Bracket::Path(..) if count == 1 => cursor.expect("U").map(|()| None)?,
            Bracket::Path(quantifier, bounds) => {
                cursor.expect("]")?;
                Some(Action::Temporal(Modality(quantifier, Shape::Until), bounds))
            }
        };
        if let Some(action) = closed {
            return self.emit(action, offset);
        }
        self.open.push(Open::Bracket(bracket, count, offset));
        Ok(Expected::Operand)
    }
}
