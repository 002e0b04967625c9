//! One use of an operator: what it works with, and how it converts its operands.

use super::failure::{Cause, Failure, Failures};
use super::gates::Gates;
use super::lexer::Source;
use super::syntax::Connective;
use super::value::{Domain, Scalar};
use crate::system::Signal;
use crate::words::{Integer, MAX_WIDTH};
use crate::{ReadError, Warning};

/// The most values of an integer that is mixed with symbols.
const MAX_LISTED: u64 = 1 << 16;

/// The first places where a model takes numbers for truth values, as NuSMV did until 2.4.
#[derive(Default)]
pub struct Dialect {
    /// `0` or `1` stands where a boolean must. This shows that the model is in the dialect.
    constant: Option<usize>,
    /// A boolean is compared with `0` or `1`.
    compared: Option<usize>,
    /// Any other mixture, with what it is. By itself it is more likely a slip, as in `!x = 1`.
    loose: Option<(usize, &'static str)>,
}

impl Dialect {
    pub fn warning(&self, source: &Source) -> Result<Option<Warning>, ReadError> {
        if let (Some((offset, message)), None) = (self.loose, self.constant) {
            return Err(source.error(offset, message));
        }
        let first = self.constant.into_iter().chain(self.compared).min();
        let message =
            "0 and 1 are read as FALSE and TRUE, as in NuSMV 2.4; later versions refuse this";
        Ok(first.map(|offset| Warning::at(source.line(offset), message.to_owned())))
    }
}

/// What all operations on one circuit share.
#[derive(Default)]
pub struct Workshop {
    pub gates: Gates,
    pub dialect: Dialect,
    /// Without it, failures are not tracked and cost no gates.
    pub failures: Option<Failures>,
}

impl Workshop {
    pub fn at<'w>(&'w mut self, source: &'w Source<'w>, offset: usize) -> Operation<'w> {
        let Workshop { gates, dialect, failures } = self;
        Operation {
            gates,
            dialect,
            failures: failures.as_mut(),
            source,
            offset,
            passed: Vec::new(),
        }
    }
}

pub struct Operation<'w> {
    pub gates: &'w mut Gates,
    dialect: &'w mut Dialect,
    failures: Option<&'w mut Failures>,
    source: &'w Source<'w>,
    offset: usize,
    /// The failures of its result so far, each with the signal that is true where it counts.
    passed: Vec<(Signal, Failure)>,
}

impl Operation<'_> {
    pub fn error(&self, message: impl Into<String>) -> ReadError {
        self.source.error(self.offset, message)
    }

    pub fn too_large(&self, message: impl Into<String>) -> ReadError {
        self.source.too_large(self.offset, message)
    }

    pub fn mismatch(&self, one: &Scalar, other: &Scalar) -> ReadError {
        self.error(format!("the types do not match: {one} and {other}"))
    }

    /// The result has no value where the condition holds.
    pub fn fail_if(
        &mut self,
        condition: impl FnOnce(&mut Gates) -> Signal,
        message: impl FnOnce() -> String,
    ) {
        let Some(failures) = &mut self.failures else { return };
        let failure = failures
            .raise(condition(self.gates), || Cause { offset: self.offset, message: message() });
        self.pass(Signal::TRUE, failure);
    }

    pub fn occurs(&self, failure: Option<Failure>) -> Signal {
        self.failures.as_ref().map_or(Signal::FALSE, |failures| failures.occurs(failure))
    }

    /// An operand's failure counts where the guard is true.
    pub fn pass(&mut self, guard: Signal, failure: Option<Failure>) {
        self.passed.extend(failure.map(|failure| (guard, failure)));
    }

    /// Passes on the failures of conjuncts, except where another conjunct is false and has not failed.
    pub fn pass_unless_false(&mut self, conjuncts: &[(Signal, Option<Failure>)]) {
        let Some(failures) = self.failures.as_deref() else { return };
        if conjuncts.iter().any(|(_, failure)| failure.is_some()) {
            let open = conjuncts
                .iter()
                .map(|&(value, failure)| self.gates.or(value, failures.occurs(failure)));
            let open: Vec<_> = open.collect();
            let is_open = self.gates.all(open);
            conjuncts.iter().for_each(|&(_, failure)| self.pass(is_open, failure));
        }
    }

    /// The failure of the result.
    pub fn finish(self) -> Option<Failure> {
        self.failures?.pass(self.gates, self.passed)
    }

    pub fn boolean(&mut self, value: &Scalar) -> Result<Signal, ReadError> {
        let number = match value {
            Scalar::Boolean(signal) => return Ok(*signal),
            Scalar::Word { .. } => None,
            _ if value.has_symbols() => None,
            _ => Some(self.integer(value)?).filter(|number| 0 <= number.low && number.high <= 1),
        };
        let number =
            number.ok_or_else(|| self.error(format!("expected a boolean, found {value}")))?;
        if number.as_constant().is_some() {
            self.dialect.constant.get_or_insert(self.offset);
        } else {
            self.note_loose("expected a boolean, found an integer");
        }
        Ok(self.gates.is_between(&number, 1, 1))
    }

    pub fn note_loose(&mut self, message: &'static str) {
        self.dialect.loose.get_or_insert((self.offset, message));
    }

    pub fn integer(&mut self, value: &Scalar) -> Result<Integer, ReadError> {
        match value {
            Scalar::Integer(number) => Ok(number.clone()),
            Scalar::Boolean(signal) => {
                self.note_loose("expected an integer, found a boolean");
                Ok(self.gates.of_bit(*signal))
            }
            Scalar::Listed(entries) if !value.has_symbols() => Ok(self.gates.of_listed(entries)),
            _ => Err(self.error(format!("expected an integer, found {value}"))),
        }
    }

    pub fn constant(&mut self, value: &Scalar) -> Result<i64, ReadError> {
        let number = self.integer_or_word(value)?;
        number
            .as_constant()
            .ok_or_else(|| self.error("expected a constant, found an expression that varies"))
    }

    pub fn integer_or_word(&mut self, value: &Scalar) -> Result<Integer, ReadError> {
        match value {
            Scalar::Word { bits, is_signed } => {
                let number = self.gates.of_word(bits, *is_signed);
                self.within_limit(number)
            }
            _ => self.integer(value),
        }
    }

    pub fn within_limit<T>(&self, result: Option<T>) -> Result<T, ReadError> {
        result.ok_or_else(|| self.too_large("this integer may be past the limit of 64 bits"))
    }

    pub fn width(&self, width: i64) -> Result<usize, ReadError> {
        let message = || format!("a word has from 1 to {MAX_WIDTH} bits, not {width}");
        match usize::try_from(width) {
            Ok(width @ 1..=MAX_WIDTH) => Ok(width),
            Ok(1..) => Err(self.too_large(message())),
            _ => Err(self.error(message())),
        }
    }

    /// The value, or the integer that it is if that is small enough to be listed among symbols.
    fn listable(&mut self, value: Scalar) -> Result<Scalar, ReadError> {
        if let Scalar::Listed(_) = value {
            return Ok(value);
        }
        let number = self.integer(&value)?;
        let count = number.high.abs_diff(number.low);
        if count >= MAX_LISTED {
            return Err(self.too_large(format!(
                "an integer among symbols is past the limit of {MAX_LISTED} values"
            )));
        }
        self.gates.spend(count as usize);
        Ok(Scalar::Integer(number))
    }

    /// The value whose signal is true. In each state exactly one is.
    pub fn select(&mut self, mut values: Vec<(Signal, Scalar)>) -> Result<Scalar, ReadError> {
        if values.len() == 1 {
            return Ok(values.remove(0).1);
        }
        let any = |test: fn(&Scalar) -> bool| {
            values.iter().map(|(_, value)| value).find(|value| test(value))
        };
        if let Some(model) = any(|value| matches!(value, Scalar::Word { .. })) {
            let words = values
                .iter()
                .map(|(guard, value)| Ok((*guard, self.same_word(model, value)?.to_vec())));
            let words = words.collect::<Result<_, ReadError>>()?;
            return Ok(self.gates.select_word(words, &model.domain()));
        }
        let is_no_bit = |value: &Scalar| match value {
            Scalar::Integer(number) => number.low < 0 || number.high > 1,
            _ => matches!(value, Scalar::Listed(_)),
        };
        if any(|value| matches!(value, Scalar::Boolean(_))).is_some() && any(is_no_bit).is_none() {
            let bits = values.iter().map(|(guard, value)| Ok((*guard, vec![self.boolean(value)?])));
            let bits = bits.collect::<Result<_, ReadError>>()?;
            return Ok(self.gates.select_word(bits, &Domain::Boolean));
        }
        let has_range =
            any(|value| matches!(value, Scalar::Integer(number) if number.low < number.high))
                .is_some();
        let has_list = any(|value| matches!(value, Scalar::Listed(_))).is_some();
        if any(Scalar::has_symbols).is_some() || has_list && !has_range {
            let values = values.into_iter().map(|(guard, own)| Ok((guard, self.listable(own)?)));
            let values = values.collect::<Result<_, ReadError>>()?;
            return Ok(self.gates.select_listed(values));
        }
        let numbers = values.iter().map(|(guard, value)| Ok((*guard, self.integer(value)?)));
        let numbers = numbers.collect::<Result<_, ReadError>>()?;
        Ok(self.gates.select_integer(numbers))
    }

    /// The bits of a value, if it is a word of the model's type.
    pub fn same_word<'v>(
        &self,
        model: &Scalar,
        value: &'v Scalar,
    ) -> Result<&'v [Signal], ReadError> {
        match (model, value) {
            (Scalar::Word { bits: own, is_signed: kind }, Scalar::Word { bits, is_signed })
                if own.len() == bits.len() && kind == is_signed =>
            {
                Ok(bits)
            }
            _ => Err(self.mismatch(model, value)),
        }
    }

    /// A symbol is unequal to every integer.
    pub fn equal(&mut self, one: &Scalar, other: &Scalar) -> Result<Signal, ReadError> {
        match (one, other) {
            (Scalar::Boolean(a), Scalar::Boolean(b)) => {
                Ok(self.gates.connect(Connective::Iff, *a, *b))
            }
            (Scalar::Boolean(bit), Scalar::Integer(number))
            | (Scalar::Integer(number), Scalar::Boolean(bit))
                if matches!(number.as_constant(), Some(0 | 1)) =>
            {
                self.dialect.compared.get_or_insert(self.offset);
                Ok(bit.negated_if(number.low == 0))
            }
            (Scalar::Word { bits, .. }, rest) | (rest, Scalar::Word { bits, .. }) => {
                self.same_word(one, other)?;
                Ok(self.gates.equal(bits, self.same_word(one, rest)?))
            }
            (Scalar::Listed(entries), Scalar::Listed(others)) => {
                Ok(self.gates.equal_listed(entries, others))
            }
            (Scalar::Listed(entries), rest) | (rest, Scalar::Listed(entries)) => {
                let number = self.integer(rest)?;
                Ok(self.gates.is_number(entries, &number))
            }
            _ => {
                let (one, other) = (self.integer(one)?, self.integer(other)?);
                Ok(self.gates.equal_integers(&one, &other))
            }
        }
    }
}
