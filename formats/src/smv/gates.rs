//! The operators of a flat model. Each builds its circuit, and for an export adds its line to a [`Graph`].

use std::fmt::Display;

use super::circuits::Entries;
use super::graph::{Form, Graph, type_text};
use super::syntax::{Arithmetic, Connective};
use super::value::{Coded, Constant, Domain, Scalar};
use crate::system::{Signal, System};
use crate::words::{self, Integer, Word};
use crate::{ReadError, Stop};

#[derive(Default)]
pub struct Gates {
    /// What is built here directly has no line, so its result needs a [note](Gates::note).
    pub bits: words::Gates,
    pub graph: Option<Graph>,
}

type Gate = fn(&mut words::Gates, Signal, Signal) -> Signal;

fn gate(connective: Connective) -> (&'static str, Gate) {
    match connective {
        Connective::And => ("and", words::Gates::and),
        Connective::Or => ("or", words::Gates::or),
        Connective::Xor => ("xor", words::Gates::xor),
        Connective::Iff => ("xnor", words::Gates::xnor),
        Connective::Implies => ("implies", words::Gates::implies),
    }
}

fn sign_prefix(is_signed: bool) -> char {
    if is_signed { 's' } else { 'u' }
}

fn guards_of<T>(branches: &[(Signal, T)]) -> Form {
    Form::Guards(branches.iter().map(|branch| branch.0).collect())
}

impl Gates {
    pub fn system(&mut self) -> &mut System {
        &mut self.bits.system
    }

    pub fn spend(&mut self, operations: usize) -> bool {
        self.bits.spend(operations)
    }

    pub fn check(&self, stop: &Stop) -> Result<(), ReadError> {
        self.bits.check(stop)
    }

    /// Adds a line, whose operands and result are made only for an export.
    pub fn note<Operands: AsRef<[Form]>>(
        &mut self,
        operator: impl Display,
        forms: impl FnOnce() -> (Operands, Form),
    ) {
        if let Some(graph) = &mut self.graph {
            let (operands, result) = forms();
            graph.add(operator.to_string(), operands.as_ref(), result);
        }
    }

    fn on_words<const N: usize>(
        &mut self,
        operator: impl Display,
        operands: [&[Signal]; N],
        result: Word,
    ) -> Word {
        self.note(operator, || (operands.map(Form::from), result[..].into()));
        result
    }

    pub fn inputs(&mut self, width: usize) -> Word {
        let bits = self.bits.inputs(width);
        self.graph.iter_mut().for_each(|graph| graph.input(&bits));
        bits
    }

    /// Beside a constant, the result is a constant, the other operand or its negation.
    pub fn connect(&mut self, connective: Connective, one: Signal, other: Signal) -> Signal {
        let (operator, gate) = gate(connective);
        let result = gate(&mut self.bits, one, other);
        if one.node() != 0 && other.node() != 0 {
            self.note(operator, || ([one.into(), other.into()], result.into()));
        }
        result
    }

    pub fn and(&mut self, one: Signal, other: Signal) -> Signal {
        self.connect(Connective::And, one, other)
    }

    pub fn or(&mut self, one: Signal, other: Signal) -> Signal {
        self.connect(Connective::Or, one, other)
    }

    pub fn all(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        signals.into_iter().fold(Signal::TRUE, |all, signal| self.and(all, signal))
    }

    pub fn not(&mut self, word: &[Signal]) -> Word {
        self.on_words("not", [word], words::not(word))
    }

    pub fn bitwise(&mut self, connective: Connective, one: &[Signal], other: &[Signal]) -> Word {
        let (operator, gate) = gate(connective);
        let result = self.bits.bitwise(one, other, gate);
        self.on_words(operator, [one, other], result)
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
        self.on_words("neg", [word], result)
    }

    pub fn on_two_words(
        &mut self,
        operator: Arithmetic,
        [one, other]: [&[Signal]; 2],
        is_signed: bool,
    ) -> Word {
        let (operator, result) = match operator {
            Arithmetic::Add => ("add", self.bits.add(one, other)),
            Arithmetic::Subtract => ("sub", self.bits.subtract(one, other)),
            Arithmetic::Multiply => ("mul", self.bits.multiply(one, other)),
            Arithmetic::Divide => {
                let [quotient, _] = self.bits.divide(one, other, is_signed);
                (if is_signed { "sdiv" } else { "udiv" }, quotient)
            }
            Arithmetic::Remainder => {
                let [_, remainder] = self.bits.divide(one, other, is_signed);
                (if is_signed { "srem" } else { "urem" }, remainder)
            }
        };
        self.on_words(operator, [one, other], result)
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

    pub fn resized(&mut self, word: &[Signal], width: usize, is_signed: bool) -> Word {
        let result = words::resized(word, width, is_signed);
        self.on_words(format_args!("{}resize {width}", sign_prefix(is_signed)), [word], result)
    }

    pub fn slice(&mut self, word: &[Signal], lowest: usize, width: usize) -> Word {
        let result = word[lowest..lowest + width].to_vec();
        self.on_words(format_args!("slice {lowest} {width}"), [word], result)
    }

    pub fn concatenate(&mut self, high: &[Signal], low: &[Signal]) -> Word {
        self.on_words("concat", [high, low], [low, high].concat())
    }

    pub fn of_bit(&mut self, bit: Signal) -> Integer {
        let result = Integer::of_bit(bit);
        self.note("uint", || ([bit.into()], (&result).into()));
        result
    }

    pub fn of_word(&mut self, word: &[Signal], is_signed: bool) -> Option<Integer> {
        let result = Integer::of_word(word, is_signed)?;
        let operator = if is_signed { "sint" } else { "uint" };
        self.note(operator, || ([word.into()], (&result).into()));
        Some(result)
    }

    /// The number that a value of enumerations without symbols is.
    pub fn of_listed(&mut self, entries: &Entries) -> Integer {
        let number = |(constant, guard)| match constant {
            Constant::Number(number) => Some((guard, Integer::constant(number))),
            Constant::Symbol(_) => None,
        };
        let cases = self.bits.cases(entries).into_iter().filter_map(number).collect();
        let result = self.bits.select_integer(cases);
        self.note("number", || ([Form::Listed(entries.to_vec())], (&result).into()));
        result
    }

    /// The number modulo two to the width.
    pub fn wrapped(&mut self, number: &Integer, width: usize) -> Word {
        let result = self.bits.above(number, 0, width);
        self.note(format_args!("wrap {width}"), || ([number.into()], result[..].into()));
        result
    }

    /// `None` if a bound of the result does not fit in 64 bits.
    pub fn on_integers(
        &mut self,
        operator: Arithmetic,
        one: &Integer,
        other: &Integer,
    ) -> Option<Integer> {
        let (operator, result) = match operator {
            Arithmetic::Add => ("+", self.bits.sum(one, other)?),
            Arithmetic::Subtract => ("-", self.bits.difference(one, other)?),
            Arithmetic::Multiply => ("*", self.bits.product(one, other)?),
            Arithmetic::Divide => ("/", self.bits.division(one, other)?[0].clone()),
            Arithmetic::Remainder => ("mod", self.bits.division(one, other)?[1].clone()),
        };
        self.note(operator, || ([one.into(), other.into()], (&result).into()));
        Some(result)
    }

    pub fn equal_integers(&mut self, one: &Integer, other: &Integer) -> Signal {
        let result = self.bits.equal_integers(one, other);
        self.note("=", || ([one.into(), other.into()], result.into()));
        result
    }

    pub fn equal_listed(&mut self, one: &Entries, other: &Entries) -> Signal {
        let result = self.bits.equal_listed(one, other);
        self.note("=", || ([one, other].map(|own| Form::Listed(own.to_vec())), result.into()));
        result
    }

    pub fn is_number(&mut self, entries: &Entries, number: &Integer) -> Signal {
        let result = self.bits.is_number(entries, number);
        self.note("=", || ([Form::Listed(entries.to_vec()), number.into()], result.into()));
        result
    }

    pub fn less_integer(&mut self, one: &Integer, other: &Integer) -> Signal {
        let result = self.bits.less_integer(one, other);
        self.note("<", || ([one.into(), other.into()], result.into()));
        result
    }

    /// Both ends count.
    pub fn is_between(&mut self, number: &Integer, low: i64, high: i64) -> Signal {
        let result = self.bits.between(number, low, high);
        self.note(format_args!("between {low} {high}"), || ([number.into()], result.into()));
        result
    }

    pub fn is_listed_between(&mut self, entries: &Entries, low: i64, high: i64) -> Signal {
        let (span, cases) =
            (Constant::Number(low)..=Constant::Number(high), self.bits.cases(entries));
        let result =
            self.bits.any(cases.iter().filter(|own| span.contains(&own.0)).map(|own| own.1));
        let forms = || ([Form::Listed(entries.to_vec())], result.into());
        self.note(format_args!("between {low} {high}"), forms);
        result
    }

    /// Notes that these are the bits of a value in a type, or of the type's first if it is outside.
    pub fn note_fit(&mut self, value: impl FnOnce() -> Form, domain: &Domain, bits: &[Signal]) {
        if let Some(graph) = &mut self.graph {
            let result = domain.decode(bits.to_vec()).into();
            graph.add(format!("fit {}", type_text(domain)), &[value()], result);
        }
    }

    /// A value of the type, whatever the bits are: a spare code loses its highest bit.
    pub fn within(&mut self, code: &[Signal], domain: &Domain) -> Word {
        let (mut bits, is_in) = (code.to_vec(), self.bits.is_in(code, domain));
        if let Some(top) = bits.last_mut() {
            *top = self.bits.and(*top, is_in);
        }
        if let (Some(graph), Some(_)) = (&mut self.graph, domain.last_code()) {
            let result = domain.decode(bits.clone()).into();
            graph.add(format!("decode {}", type_text(domain)), &[code.into()], result);
        }
        bits
    }

    pub fn choose_integer(&mut self, condition: Signal, [then, other]: [&Integer; 2]) -> Integer {
        let result = self.bits.choose_integer(condition, then, other);
        self.note("if", || ([condition.into(), then.into(), other.into()], (&result).into()));
        result
    }

    /// One of two values of a type, by their bits.
    pub fn choose(&mut self, condition: Signal, codes: [&[Signal]; 2], domain: &Domain) -> Word {
        let result = self.bits.choose_word(condition, codes[0], codes[1]);
        let value = |bits: &[Signal]| Form::from(domain.decode(bits.to_vec()));
        self.note("if", || ([condition.into(), value(codes[0]), value(codes[1])], value(&result)));
        result
    }

    /// Notes that the guards tell the first true condition. The last one is true if there is none.
    pub fn note_first<T>(&mut self, conditions: &[Signal], branches: &[(Signal, T)]) {
        let operands = || conditions.iter().map(|&own| own.into()).collect::<Vec<_>>();
        self.note("first", || (operands(), guards_of(branches)));
    }

    /// Notes that the guards tell an index, among those of an array that it may be. Any further one is
    /// true where it is outside the array.
    pub fn note_index(&mut self, index: &Integer, [low, high]: [i64; 2], guards: &[Signal]) {
        let from = low.max(index.low);
        let count = (i128::from(high.min(index.high)) - i128::from(from) + 1).max(0);
        let forms = || ([index.into()], Form::Guards(guards.to_vec()));
        self.note(format_args!("index {low} {high} {from} {count}"), forms);
    }

    /// Notes that the guards are the inner ones of each choice in turn, under that choice's own.
    pub fn note_nest<T>(&mut self, choices: &[(Signal, Vec<Signal>)], all: &[(Signal, T)]) {
        if let (Some(graph), [_, _, ..]) = (&mut self.graph, choices) {
            let inner = choices.iter().map(|own| Form::Guards(own.1.clone()));
            let operands: Vec<_> = [guards_of(choices)].into_iter().chain(inner).collect();
            let sizes: String = choices.iter().map(|own| format!(" {}", own.1.len())).collect();
            graph.add(format!("nest{sizes}"), &operands, guards_of(all));
        }
    }

    /// Gives each guard a line, as a boolean.
    pub fn note_guards<T>(&mut self, branches: &[(Signal, T)]) {
        if let Some(graph) = &mut self.graph {
            let position = [guards_of(branches)];
            for (own, &(guard, _)) in branches.iter().enumerate() {
                graph.add(format!("between {own} {own}"), &position, guard.into());
            }
        }
    }

    /// The branch whose signal is true. In each state exactly one is.
    fn select<T>(
        &mut self,
        branches: Vec<(Signal, T)>,
        form: impl Fn(&T) -> Form,
        circuit: impl FnOnce(&mut words::Gates, Vec<(Signal, T)>) -> Scalar,
    ) -> Scalar {
        let values = branches.iter().map(|branch| form(&branch.1));
        let operands: Vec<_> = match self.graph {
            Some(_) => [guards_of(&branches)].into_iter().chain(values).collect(),
            None => Vec::new(),
        };
        let result = circuit(&mut self.bits, branches);
        self.note("select", || (operands, result.clone().into()));
        result
    }

    /// There is at least one, and the result has the type of the model.
    pub fn select_word(&mut self, words: Vec<(Signal, Word)>, model: &Domain) -> Scalar {
        let circuit =
            |bits: &mut words::Gates, all| model.decode(bits.select_word(all, model.width()));
        self.select(words, |word| word[..].into(), circuit)
    }

    pub fn select_integer(&mut self, numbers: Vec<(Signal, Integer)>) -> Scalar {
        self.select(
            numbers,
            |own| own.into(),
            |bits, all| Scalar::Integer(bits.select_integer(all)),
        )
    }

    /// Each is listed or an integer.
    pub fn select_listed(&mut self, values: Vec<(Signal, Scalar)>) -> Scalar {
        let entries = |(guard, value)| match value {
            Scalar::Integer(Integer { low, high, bits }) => {
                let constants = (low..=high).map(Constant::Number).collect();
                (guard, vec![(Signal::TRUE, Coded { constants, bits })])
            }
            Scalar::Listed(entries) => (guard, entries),
            _ => unreachable!("booleans are made integers, and words do not mix with symbols"),
        };
        self.select(
            values,
            |value| value.clone().into(),
            |bits, all| Scalar::Listed(bits.select_listed(all.into_iter().map(entries).collect())),
        )
    }
}
