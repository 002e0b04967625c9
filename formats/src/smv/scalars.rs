//! The operators that take one value in each state and give one.

use super::gates::Gates;
use super::operation::Operation;
use super::syntax::{Arithmetic, Comparison, Connective, Function};
use super::value::Scalar;
use crate::ReadError;
use crate::system::Signal;
use crate::words::{self, Integer, Word};

fn unsigned(bits: Word) -> Scalar {
    Scalar::Word { bits, is_signed: false }
}

impl Operation<'_> {
    fn word<'v>(&self, value: &'v Scalar) -> Result<(&'v [Signal], bool), ReadError> {
        match value {
            Scalar::Word { bits, is_signed } => Ok((bits, *is_signed)),
            _ => Err(self.error(format!("expected a word, found {value}"))),
        }
    }

    pub fn not(&mut self, value: &Scalar) -> Result<Scalar, ReadError> {
        Ok(match *value {
            Scalar::Word { ref bits, is_signed } => {
                Scalar::Word { bits: self.gates.not(bits), is_signed }
            }
            _ => Scalar::Boolean(!self.boolean(value)?),
        })
    }

    pub fn bitwise(
        &mut self,
        connective: Connective,
        one: &Scalar,
        other: &Scalar,
    ) -> Result<Scalar, ReadError> {
        let ((bits, is_signed), other) = (self.word(one)?, self.same_word(one, other)?);
        Ok(Scalar::Word { bits: self.gates.bitwise(connective, bits, other), is_signed })
    }

    pub fn negate(&mut self, value: &Scalar) -> Result<Scalar, ReadError> {
        match *value {
            Scalar::Word { ref bits, is_signed } => {
                Ok(Scalar::Word { bits: self.gates.negate(bits), is_signed })
            }
            _ => self.arithmetic(Arithmetic::Subtract, &Scalar::number(0), value),
        }
    }

    pub fn arithmetic(
        &mut self,
        operator: Arithmetic,
        one: &Scalar,
        other: &Scalar,
    ) -> Result<Scalar, ReadError> {
        let zero_divisor = || "the divisor can be zero".to_owned();
        let divides = matches!(operator, Arithmetic::Divide | Arithmetic::Remainder);
        if let Scalar::Word { ref bits, is_signed } = *one {
            let other = self.same_word(one, other)?;
            if divides {
                self.fail_if(|gates| !gates.bits.any(other.iter().copied()), zero_divisor);
            }
            let bits = self.gates.on_two_words(operator, [bits, other], is_signed);
            return Ok(Scalar::Word { bits, is_signed });
        }
        let (one, other) = (self.integer(one)?, self.integer(other)?);
        if divides {
            self.fail_if(|gates| gates.is_between(&other, 0, 0), zero_divisor);
        }
        let result = self.gates.on_integers(operator, &one, &other);
        let result = self.within_limit(result)?;
        // NuSMV would wrap round without a word, and so answer otherwise than exact arithmetic.
        let overflows =
            |gates: &mut Gates| !gates.is_between(&result, i32::MIN.into(), i32::MAX.into());
        self.fail_if(overflows, || {
            "the result can overflow NuSMV's integers of 32 bits".to_owned()
        });
        Ok(Scalar::Integer(result))
    }

    fn less(&mut self, one: &Scalar, other: &Scalar) -> Result<Signal, ReadError> {
        if let Scalar::Word { bits, is_signed } = one {
            return Ok(self.gates.less(bits, self.same_word(one, other)?, *is_signed));
        }
        let (one, other) = (self.integer(one)?, self.integer(other)?);
        Ok(self.gates.less_integer(&one, &other))
    }

    pub fn compare(
        &mut self,
        comparison: Comparison,
        one: &Scalar,
        other: &Scalar,
    ) -> Result<Signal, ReadError> {
        let is_misfit = |a: &Scalar, b: &Scalar| a.has_only_symbols() && !b.has_symbols();
        Ok(match comparison {
            _ if is_misfit(one, other) || is_misfit(other, one) => {
                return Err(self.mismatch(one, other));
            }
            Comparison::Equal => self.equal(one, other)?,
            Comparison::Unequal => !self.equal(one, other)?,
            Comparison::Less => self.less(one, other)?,
            Comparison::AtMost => !self.less(other, one)?,
            Comparison::Greater => self.less(other, one)?,
            Comparison::AtLeast => !self.less(one, other)?,
        })
    }

    /// An amount out of range shifts every bit out.
    pub fn shift(
        &mut self,
        is_left: bool,
        value: &Scalar,
        amount: &Scalar,
    ) -> Result<Scalar, ReadError> {
        let (bits, is_signed) = self.word(value)?;
        let (width, needed) = (bits.len(), words::width_for(bits.len() as u128));
        let amount = match amount {
            Scalar::Word { bits, is_signed: false } => bits.clone(),
            _ => {
                // In two's complement a negative number is a very large amount.
                let number = self.integer(amount)?;
                let most = number.low.unsigned_abs().max(number.high.unsigned_abs());
                let length =
                    words::width_for(most.into()).max(needed) + usize::from(number.low < 0);
                self.gates.wrapped(&number, length)
            }
        };
        let length = amount.len().max(needed);
        let is_beyond = |gates: &mut Gates| {
            gates.less(
                &words::constant(width as i128, length),
                &words::resized(&amount, length, false),
                false,
            )
        };
        self.fail_if(is_beyond, || format!("the amount of this shift can be outside 0..{width}"));
        let bits = match is_left {
            true => self.gates.shift_left(bits, &amount),
            false => self.gates.shift_right(bits, &amount, is_signed),
        };
        Ok(Scalar::Word { bits, is_signed })
    }

    pub fn concatenate(&mut self, high: &Scalar, low: &Scalar) -> Result<Scalar, ReadError> {
        let (low, high) = (self.word(low)?.0, self.word(high)?.0);
        self.width((low.len() + high.len()) as i64)?;
        Ok(unsigned(self.gates.concatenate(high, low)))
    }

    pub fn slice(
        &mut self,
        value: &Scalar,
        high: &Scalar,
        low: &Scalar,
    ) -> Result<Scalar, ReadError> {
        let (bits, high, low) = (self.word(value)?.0, self.constant(high)?, self.constant(low)?);
        if low < 0 || high < low || high >= bits.len() as i64 {
            return Err(self.error(format!("{value} has no bits {high} down to {low}")));
        }
        Ok(unsigned(self.gates.slice(bits, low as usize, (high - low) as usize + 1)))
    }

    pub fn function(
        &mut self,
        function: Function,
        operands: &[Scalar],
    ) -> Result<Scalar, ReadError> {
        Ok(match (function, operands) {
            (Function::Abs, [value]) => {
                let (zero, number) = (Integer::constant(0), self.integer(value)?);
                let (is_negative, negated) = (
                    self.gates.less_integer(&number, &zero),
                    self.gates.on_integers(Arithmetic::Subtract, &zero, &number),
                );
                let negated = self.within_limit(negated)?;
                Scalar::Integer(self.gates.choose_integer(is_negative, [&negated, &number]))
            }
            (Function::Min | Function::Max, [one, other]) => {
                let takes_first = self.less(one, other)?.negated_if(function == Function::Max);
                let branches = vec![(takes_first, one.clone()), (!takes_first, other.clone())];
                self.gates.note_first(&[takes_first], &branches);
                self.select(branches)?
            }
            (Function::Count, _) => self.count(operands)?,
            (Function::Bool, [Scalar::Word { bits, is_signed: false }]) if bits.len() == 1 => {
                Scalar::Boolean(bits[0])
            }
            (Function::Bool, [value @ Scalar::Boolean(_)]) => value.clone(),
            (Function::Bool, [value]) => {
                let number = self.integer(value)?;
                Scalar::Boolean(!self.gates.is_between(&number, 0, 0))
            }
            (Function::ToInt, [Scalar::Boolean(bit)]) => Scalar::Integer(self.gates.of_bit(*bit)),
            (Function::ToInt, [value]) => Scalar::Integer(self.integer_or_word(value)?),
            (Function::Word1, [value]) => unsigned(vec![self.boolean(value)?]),
            (Function::Signed | Function::Unsigned, [value]) => Scalar::Word {
                bits: self.word(value)?.0.to_vec(),
                is_signed: function == Function::Signed,
            },
            (Function::SizeOf, [value]) => Scalar::number(self.word(value)?.0.len() as i64),
            (Function::Extend, [value, extra]) => {
                let ((bits, is_signed), extra) = (self.word(value)?, self.constant(extra)?);
                if extra < 0 {
                    return Err(
                        self.error("a word cannot be extended by a negative number of bits")
                    );
                }
                let width = self.width(extra.saturating_add(bits.len() as i64))?;
                Scalar::Word { bits: self.gates.resized(bits, width, is_signed), is_signed }
            }
            (Function::Resize, [value, width]) => {
                let ((old, is_signed), width) = (self.word(value)?, self.constant(width)?);
                // A signed word keeps its sign even where it is cut.
                let (width, kept) = (self.width(width)?, usize::from(is_signed));
                let mut bits = self.gates.resized(old, width - kept, is_signed);
                if is_signed {
                    let sign = self.gates.slice(old, old.len() - 1, 1);
                    bits = self.gates.concatenate(&sign, &bits);
                }
                Scalar::Word { bits, is_signed }
            }
            (Function::WordConstant { is_signed }, [value, width]) => {
                let (value, width) = (i128::from(self.constant(value)?), self.constant(width)?);
                let width = self.width(width)?;
                let digits = width - usize::from(is_signed || value < 0);
                if !matches!(value >> digits.min(127), 0 | -1) {
                    return Err(self.error(format!("{value} does not fit in {width} bits")));
                }
                Scalar::Word { bits: words::constant(value, width), is_signed }
            }
            _ => {
                return Err(
                    self.error(format!("this function does not take {} operands", operands.len()))
                );
            }
        })
    }

    fn count(&mut self, operands: &[Scalar]) -> Result<Scalar, ReadError> {
        let mut sum = Integer::constant(0);
        for operand in operands {
            let bit = self.boolean(operand)?;
            let bit = self.gates.of_bit(bit);
            let more = self.gates.on_integers(Arithmetic::Add, &sum, &bit);
            sum = self.within_limit(more)?;
        }
        Ok(Scalar::Integer(sum))
    }
}
