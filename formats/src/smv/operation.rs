//! One use of an operator: what it works with, and how it converts its operands.

use std::rc::Rc;

use super::failure::{Cause, Failure, Failures};
use super::gates::Gates;
use super::lexer::Source;
use super::value::{Coded, Constant, Scalar};
use crate::system::Signal;
use crate::words::{self, Integer, MAX_WIDTH, Word};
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
                Ok(Integer::of_bit(*signal))
            }
            Scalar::Listed(entries) if !value.has_symbols() => {
                let cases =
                    self.cases(entries).into_iter().filter_map(
                        |(constant, guard)| match constant {
                            Constant::Number(number) => Some((guard, Integer::constant(number))),
                            Constant::Symbol(_) => None,
                        },
                    );
                Ok(self.select_integer(cases.collect()))
            }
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
                self.within_limit(Integer::of_word(bits, *is_signed))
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

    pub fn listed(&mut self, value: &Scalar) -> Result<Vec<(Signal, Coded)>, ReadError> {
        if let Scalar::Listed(entries) = value {
            return Ok(entries.clone());
        }
        let Integer { low, high, bits } = self.integer(value)?;
        if high.abs_diff(low) >= MAX_LISTED {
            return Err(self.too_large(format!(
                "an integer among symbols is past the limit of {MAX_LISTED} values"
            )));
        }
        self.gates.spend(high.abs_diff(low) as usize);
        let constants: Rc<[_]> = (low..=high).map(Constant::Number).collect();
        Ok(vec![(Signal::TRUE, Coded { constants, bits })])
    }

    /// Where the bits spell a position.
    pub fn is_at(&mut self, bits: &[Signal], position: usize) -> Signal {
        let matching = bits
            .iter()
            .enumerate()
            .rev()
            .map(|(own, bit)| bit.negated_if(position >> own & 1 == 0));
        self.gates.all(matching)
    }

    /// Each constant that a value may be, with the signal that is true where it is. One may come twice.
    pub fn cases(&mut self, entries: &[(Signal, Coded)]) -> Vec<(Constant, Signal)> {
        let mut cases = Vec::new();
        for (guard, Coded { constants, bits }) in entries {
            for (position, &constant) in constants.iter().enumerate() {
                let is_meant = self.is_at(bits, position);
                cases.push((constant, self.gates.and(*guard, is_meant)));
            }
        }
        cases
    }

    /// The word whose signal is true, or zeros if none is. No two are true at once.
    pub fn select_word(&mut self, words: Vec<(Signal, Word)>, width: usize) -> Word {
        let mut distinct = indexmap::IndexMap::<_, _, rustc_hash::FxBuildHasher>::default();
        for (guard, word) in words {
            let so_far = distinct.entry(word).or_insert(Signal::FALSE);
            *so_far = self.gates.or(*so_far, guard);
        }
        distinct.into_iter().fold(words::constant(0, width), |selected, (word, guard)| {
            self.gates.bitwise(&selected, &word, |gates, so_far, bit| {
                let own = gates.and(guard, bit);
                gates.or(so_far, own)
            })
        })
    }

    /// The number whose signal is true. In each state exactly one is.
    pub fn select_integer(&mut self, mut numbers: Vec<(Signal, Integer)>) -> Integer {
        numbers.retain(|(guard, _)| *guard != Signal::FALSE);
        let low = numbers.iter().map(|(_, number)| number.low).min().unwrap_or(0);
        let high = numbers.iter().map(|(_, number)| number.high).max().unwrap_or(0);
        let width = words::width_for(high.abs_diff(low).into());
        let aligned = numbers
            .iter()
            .map(|(guard, number)| (*guard, self.gates.above(number, low.into(), width)));
        let aligned = aligned.collect();
        Integer { low, high, bits: self.select_word(aligned, width) }
    }

    /// The value whose signal is true. In each state exactly one is.
    pub fn select(&mut self, mut values: Vec<(Signal, Scalar)>) -> Result<Scalar, ReadError> {
        if values.len() == 1 {
            return Ok(values.remove(0).1);
        }
        let any = |test: fn(&Scalar) -> bool| {
            values.iter().map(|(_, value)| value).find(|value| test(value))
        };
        if let Some(model @ Scalar::Word { bits, is_signed }) =
            any(|value| matches!(value, Scalar::Word { .. }))
        {
            let words = values
                .iter()
                .map(|(guard, value)| Ok((*guard, self.same_word(model, value)?.to_vec())));
            let words = words.collect::<Result<_, ReadError>>()?;
            return Ok(Scalar::Word {
                bits: self.select_word(words, bits.len()),
                is_signed: *is_signed,
            });
        }
        let is_no_bit = |value: &Scalar| match value {
            Scalar::Integer(number) => number.low < 0 || number.high > 1,
            _ => matches!(value, Scalar::Listed(_)),
        };
        if any(|value| matches!(value, Scalar::Boolean(_))).is_some() && any(is_no_bit).is_none() {
            let bits = values.iter().map(|(guard, value)| Ok((*guard, vec![self.boolean(value)?])));
            let bits = bits.collect::<Result<_, ReadError>>()?;
            return Ok(Scalar::Boolean(self.select_word(bits, 1)[0]));
        }
        let has_range =
            any(|value| matches!(value, Scalar::Integer(number) if number.low < number.high))
                .is_some();
        let has_list = any(|value| matches!(value, Scalar::Listed(_))).is_some();
        if any(Scalar::has_symbols).is_some() || has_list && !has_range {
            return self.select_listed(&values);
        }
        let numbers = values.iter().map(|(guard, value)| Ok((*guard, self.integer(value)?)));
        let numbers = numbers.collect::<Result<_, ReadError>>()?;
        Ok(Scalar::Integer(self.select_integer(numbers)))
    }

    fn select_listed(&mut self, values: &[(Signal, Scalar)]) -> Result<Scalar, ReadError> {
        let mut groups = indexmap::IndexMap::<_, Vec<_>, rustc_hash::FxBuildHasher>::default();
        for (guard, value) in values {
            for (inner, Coded { constants, bits }) in self.listed(value)? {
                self.gates.spend(constants.len() / 8);
                groups.entry(constants).or_default().push((self.gates.and(*guard, inner), bits));
            }
        }
        let entries = groups.into_iter().map(|(constants, mut words)| {
            let (guard, width) = (self.gates.any(words.iter().map(|own| own.0)), words[0].1.len());
            let bits =
                if words.len() == 1 { words.remove(0).1 } else { self.select_word(words, width) };
            (guard, Coded { constants, bits })
        });
        Ok(Scalar::Listed(entries.collect()))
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
            (Scalar::Boolean(a), Scalar::Boolean(b)) => Ok(self.gates.xnor(*a, *b)),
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
                let mut same = Signal::FALSE;
                self.gates.spend(entries.len() * others.len());
                for ((guard, coded), (other_guard, other)) in
                    entries.iter().flat_map(|a| others.iter().map(move |b| (a, b)))
                {
                    let is_equal = self.equal_coded(coded, other);
                    let here = self.gates.all([is_equal, *guard, *other_guard]);
                    same = self.gates.or(same, here);
                }
                Ok(same)
            }
            (Scalar::Listed(entries), rest) | (rest, Scalar::Listed(entries)) => {
                let (number, mut same) = (self.integer(rest)?, Signal::FALSE);
                for (guard, coded) in entries {
                    let is_equal = self.any_of(coded, |gates, constant| match constant {
                        Constant::Number(own) => gates.is_between(&number, own, own),
                        Constant::Symbol(_) => Signal::FALSE,
                    });
                    let here = self.gates.and(*guard, is_equal);
                    same = self.gates.or(same, here);
                }
                Ok(same)
            }
            _ => {
                let (one, other) = (self.integer(one)?, self.integer(other)?);
                Ok(self.gates.equal_integers(&one, &other))
            }
        }
    }

    fn equal_coded(&mut self, one: &Coded, other: &Coded) -> Signal {
        if one.constants == other.constants {
            return self.gates.equal(&one.bits, &other.bits);
        }
        let (short, long) =
            if one.constants.len() < other.constants.len() { (one, other) } else { (other, one) };
        self.any_of(short, |gates, constant| match long.constants.binary_search(&constant) {
            Ok(position) => {
                gates.equal(&long.bits, &words::constant(position as i128, long.bits.len()))
            }
            Err(_) => Signal::FALSE,
        })
    }

    /// Where a value is a constant whose test is true.
    pub fn any_of(
        &mut self,
        coded: &Coded,
        mut test: impl FnMut(&mut Gates, Constant) -> Signal,
    ) -> Signal {
        let mut any = Signal::FALSE;
        for (position, &constant) in coded.constants.iter().enumerate() {
            let passes = test(self.gates, constant);
            if self.gates.spend(1) && passes != Signal::FALSE {
                let is_meant = self.is_at(&coded.bits, position);
                let here = self.gates.and(passes, is_meant);
                any = self.gates.or(any, here);
            }
        }
        any
    }
}
