//! The gates of a model, which can list each operator on words and integers for an export.
//!
//! `cpdl-verified` tests that the signals of each line are what arithmetic says, so the circuits in
//! `words` are not trusted. `docs/export.md` gives the lines.

use std::ops::{Deref, DerefMut};

use indexmap::IndexSet;

use crate::system::Signal;
use crate::words::{self, Integer, Word};

/// Its own methods hide those of [`words::Gates`] that do more than join bits.
#[derive(Default)]
pub struct Gates {
    pub bits: words::Gates,
    /// The operators so far, if they are wanted.
    pub listed: Option<IndexSet<String>>,
}

impl Deref for Gates {
    type Target = words::Gates;

    fn deref(&self) -> &words::Gates {
        &self.bits
    }
}

impl DerefMut for Gates {
    fn deref_mut(&mut self) -> &mut words::Gates {
        &mut self.bits
    }
}

/// An operand or a result.
enum Port<'a> {
    Bits(&'a [Signal]),
    Number(&'a Integer),
}

use Port::{Bits, Number};

impl Port<'_> {
    fn words(&self) -> String {
        let (bounds, bits) = match *self {
            Bits(bits) => (String::new(), bits),
            Number(Integer { low, high, bits }) => (format!(" {low} {high}"), &bits[..]),
        };
        let literal = |bit: &Signal| 2 * bit.node() + usize::from(bit.is_negated());
        bits.iter().fold(bounds, |words, bit| words + &format!(" {}", literal(bit)))
    }
}

impl Gates {
    fn list(&mut self, operator: &str, ports: &[Port]) {
        if let Some(listed) = &mut self.listed {
            let line = |line, port: &Port| line + " ;" + &*port.words();
            listed.insert(ports.iter().fold(operator.to_owned(), line));
        }
    }

    fn on_words(&mut self, operator: &str, [one, other]: [&[Signal]; 2], result: Word) -> Word {
        self.list(operator, &[Bits(one), Bits(other), Bits(&result)]);
        result
    }

    fn on_integers(
        &mut self,
        operator: &str,
        [one, other]: [&Integer; 2],
        result: Integer,
    ) -> Integer {
        self.list(operator, &[Number(one), Number(other), Number(&result)]);
        result
    }

    pub fn equal(&mut self, one: &[Signal], other: &[Signal]) -> Signal {
        let result = self.bits.equal(one, other);
        self.on_words("eq", [one, other], vec![result])[0]
    }

    pub fn less(&mut self, one: &[Signal], other: &[Signal], is_signed: bool) -> Signal {
        let result = self.bits.less(one, other, is_signed);
        self.on_words(if is_signed { "slt" } else { "ult" }, [one, other], vec![result])[0]
    }

    pub fn negate(&mut self, word: &[Signal]) -> Word {
        let result = self.bits.negate_if(Signal::TRUE, word);
        self.list("neg", &[Bits(word), Bits(&result)]);
        result
    }

    pub fn add(&mut self, one: &[Signal], other: &[Signal]) -> Word {
        let result = self.bits.add(one, other);
        self.on_words("add", [one, other], result)
    }

    pub fn subtract(&mut self, one: &[Signal], other: &[Signal]) -> Word {
        let result = self.bits.subtract(one, other);
        self.on_words("sub", [one, other], result)
    }

    pub fn multiply(&mut self, one: &[Signal], other: &[Signal]) -> Word {
        let result = self.bits.multiply(one, other);
        self.on_words("mul", [one, other], result)
    }

    pub fn divide(&mut self, one: &[Signal], other: &[Signal], is_signed: bool) -> [Word; 2] {
        let [quotient, remainder] = self.bits.divide(one, other, is_signed);
        let [first, second] = if is_signed { ["sdiv", "srem"] } else { ["udiv", "urem"] };
        [
            self.on_words(first, [one, other], quotient),
            self.on_words(second, [one, other], remainder),
        ]
    }

    pub fn shift_left(&mut self, word: &[Signal], amount: &[Signal]) -> Word {
        let result = self.bits.shift_left(word, amount);
        self.on_words("sll", [word, amount], result)
    }

    pub fn shift_right(&mut self, word: &[Signal], amount: &[Signal], is_signed: bool) -> Word {
        let fill = if is_signed { words::sign(word) } else { Signal::FALSE };
        let result = self.bits.shift_right(word, amount, fill);
        self.on_words(if is_signed { "sra" } else { "srl" }, [word, amount], result)
    }

    pub fn above(&mut self, number: &Integer, base: i128, width: usize) -> Word {
        let result = self.bits.above(number, base, width);
        self.list(&format!("above {base}"), &[Number(number), Bits(&result)]);
        result
    }

    pub fn sum(&mut self, one: &Integer, other: &Integer) -> Option<Integer> {
        let result = self.bits.sum(one, other)?;
        Some(self.on_integers("+", [one, other], result))
    }

    pub fn difference(&mut self, one: &Integer, other: &Integer) -> Option<Integer> {
        let result = self.bits.difference(one, other)?;
        Some(self.on_integers("-", [one, other], result))
    }

    pub fn product(&mut self, one: &Integer, other: &Integer) -> Option<Integer> {
        let result = self.bits.product(one, other)?;
        Some(self.on_integers("*", [one, other], result))
    }

    pub fn division(&mut self, one: &Integer, other: &Integer) -> Option<[Integer; 2]> {
        let [quotient, remainder] = self.bits.division(one, other)?;
        Some([
            self.on_integers("/", [one, other], quotient),
            self.on_integers("mod", [one, other], remainder),
        ])
    }

    pub fn choose_integer(
        &mut self,
        condition: Signal,
        then: &Integer,
        otherwise: &Integer,
    ) -> Integer {
        let result = self.bits.choose_integer(condition, then, otherwise);
        self.list("if", &[Bits(&[condition]), Number(then), Number(otherwise), Number(&result)]);
        result
    }

    pub fn equal_integers(&mut self, one: &Integer, other: &Integer) -> Signal {
        let result = self.bits.equal_integers(one, other);
        self.list("=", &[Number(one), Number(other), Bits(&[result])]);
        result
    }

    pub fn less_integer(&mut self, one: &Integer, other: &Integer) -> Signal {
        let result = self.bits.less_integer(one, other);
        self.list("<", &[Number(one), Number(other), Bits(&[result])]);
        result
    }

    /// Both ends count.
    pub fn is_between(&mut self, number: &Integer, low: i64, high: i64) -> Signal {
        if low == high {
            return self.equal_integers(number, &Integer::constant(low));
        }
        let is_below = self.less_integer(number, &Integer::constant(low));
        let is_above = self.less_integer(&Integer::constant(high), number);
        self.and(!is_below, !is_above)
    }
}
